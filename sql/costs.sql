-- Plain costs: insert, delete, substitute and, if it is given, transpose.
SELECT editdist_weighted('GUMBO', 'GAMBOL', 2, 1, 1) AS dear_insertion,
       editdist_weighted('GAMBOL', 'GUMBO', 2, 1, 1) AS other_way,
       editdist_weighted('meal', 'mael', 1, 1, 1) AS no_transposition,
       editdist_weighted('meal', 'mael', 1, 1, 1, transpose_cost => 0.5) AS transposition;

-- Infinity forbids an edit, which gives the hamming and indel distances.
SELECT a, b, editdist_weighted(a, b, 'Infinity', 'Infinity', 1) AS hamming,
       editdist_weighted(a, b, 1, 1, 'Infinity') AS indel
FROM (VALUES ('karolin', 'kathrin'), ('kitten', 'sitting'), ('', '')) AS pair (a, b);

-- Rules price particular characters, in one direction.
CREATE TABLE confusions (source text, target text, cost float8);
INSERT INTO confusions VALUES ('0', 'O', 0.1), ('-', '', 0), ('', 'é', 0.25), ('1', '7', 'Infinity');
SELECT a, b, editdist_weighted(a, b, costs)
FROM (SELECT jsonb_build_object('rules', jsonb_agg(confusions)) AS costs FROM confusions) AS c,
     (VALUES ('B00K', 'BOOK'), ('BOOK', 'B00K'), ('a-b', 'ab'), ('caf', 'café'), ('1', '7'))
       AS pair (a, b);
DROP TABLE confusions;

-- The document may change from row to row. No rules at all, as from an empty table, are fine.
SELECT costs, editdist_weighted('ab', 'ba', costs)
FROM unnest('{"{}", "{\"transpose\": 0.5}", "{\"transpose\": 0.7}", "{\"rules\": null}", NULL}'::jsonb[])
       AS costs;

-- Large costs do not wrap round, and a sum too large for float8 does not pass for Infinity.
SELECT editdist_weighted('aaa', '', 2e9, 2e9, 2e9);
SELECT editdist_weighted('aaa', '', 1, 1e308, 1);

-- An error names the part at fault.
SELECT editdist_weighted('a', 'b', -1, 1, 1);
SELECT editdist_weighted('a', 'b', 1, 1, 1, 'NaN');
SELECT editdist_weighted('a', 'b', '{"insret": 1}');
SELECT editdist_weighted('a', 'b', '{"delete": "1"}');
\set VERBOSITY terse
SELECT editdist_weighted('a', 'b', '[1]');
SELECT editdist_weighted('a', 'b', '1');
SELECT editdist_weighted('a', 'b', '{"insert": null}');
SELECT editdist_weighted('a', 'b', '{"insert": [1]}');
SELECT editdist_weighted('a', 'b', '{"insert": 1e400}');
SELECT editdist_weighted('a', 'b', '{"insert": -1e-400}');
SELECT editdist_weighted('a', 'b', '{"rules": {}}');
SELECT editdist_weighted('a', 'b', '{"rules": [[]]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "a", "cost": 1}]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "a", "target": "", "price": 1}]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "ab", "target": "", "cost": 1}]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "a", "target": 0, "cost": 1}]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "", "target": "", "cost": 1}]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "a", "target": "", "cost": -1}]}');
SELECT editdist_weighted('a', 'b', '{"rules": [{"source": "a", "target": "", "cost": 1},
                                               {"source": "a", "target": "", "cost": 1}]}');
SELECT editdist_weighted('a', repeat('b', 12000001), 1, 1, 1);
