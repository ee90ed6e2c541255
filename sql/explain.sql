-- A script lists the edits from left to right.
SELECT * FROM editdist_script('sitting', 'kitten');
SELECT * FROM editdist_script('größe', 'grösse');
SELECT * FROM editdist_script('same', 'same');

-- Each metric has its own edits.
SELECT metric, script.*
FROM unnest('{levenshtein, osa, indel, hamming}'::text[]) AS metric,
     editdist_script('meal', 'mael', metric) AS script;

-- An untyped third argument is a metric; costs go by name.
SELECT * FROM editdist_script('meal', 'mael', 'osa');
SELECT * FROM editdist_script('B0-OK', 'BOKO', costs => '{"transpose": 0.5, "rules": [
  {"source": "0", "target": "O", "cost": 0.1}, {"source": "-", "target": "", "cost": 0}]}');

-- Some pairs have no script.
SELECT * FROM editdist_script('CA', 'ABC', 'damerau');
SELECT * FROM editdist_script('a', 'bc', 'hamming');
SELECT * FROM editdist_script('ab', 'b', costs => '{"delete": "Infinity"}');
SELECT * FROM editdist_script('ab', '', costs => '{"delete": 1e308}');

-- In an alignment, ops tells a gap from a hyphen.
SELECT a, b, alignment.*
FROM (VALUES ('hallo', 'shell'), ('mathematician', 'multiplication'), ('e-mail', 'émail'), ('', ''))
       AS pair (a, b),
     editdist_align(a, b) AS alignment;

-- Every optimal alignment.
SELECT * FROM editdist_alignments('moon', 'mond');
SELECT * FROM editdist_alignments('babda', 'abcca');

-- There may be astronomically many, and only those asked for are found.
SELECT count(*) FROM editdist_alignments(repeat('a', 400), repeat('a', 200));
SELECT count(*) FROM editdist_alignments('moon', 'mond', max_count => 0);
SELECT count(*)
FROM (SELECT editdist_alignments(repeat('a', 400), repeat('a', 200), 2147483647) LIMIT 3) AS few;
SELECT * FROM editdist_alignments('moon', 'mond', -1);
SELECT * FROM editdist_alignments(repeat('a', 20000), repeat('b', 20000));
