-- The distance counts characters, not bytes, and ignores collation.
SELECT a, b, editdist(a, b), b <~> a AS operator
FROM (VALUES ('kitten', 'sitting'), ('', 'abc'), ('a', 'A'), ('a ', 'a'), ('größe', 'grösse'),
             ('same', 'same')) AS pair (a, b);

-- The metrics, in any letter case. Under hamming, unequal lengths have no distance.
SELECT a, b, editdist(a, b, 'levenshtein') AS levenshtein, editdist(a, b, 'OSA') AS osa,
       editdist(a, b, 'damerau') AS damerau, editdist(a, b, 'indel') AS indel,
       editdist(a, b, metric => 'hamming') AS hamming
FROM (VALUES ('meal', 'mael'), ('CA', 'ABC'), ('karolin', 'kathrin')) AS pair (a, b);

-- A bound makes the answer cheaper.
SELECT k, editdist_bounded('kitten', 'sitting', k) AS bounded,
       editdist_within('kitten', 'sitting', k) AS within,
       editdist_length_filter('kitten', 'sitting', k) AS length_filter,
       editdist_bounded('kitten', 'sitting', k, 'hamming') AS hamming_bounded,
       editdist_within('kitten', 'sitting', k, 'hamming') AS hamming_within
FROM unnest('{0, 1, 2, 3, 2147483647}'::int[]) AS k;

-- Similarity runs from 0 to 1, and a threshold includes its own value.
SELECT a, b, metric, editdist_similarity(a, b, metric) AS similarity,
       editdist_similar(a, b, 0.8, metric) AS at_least_0_8,
       editdist_similar(a, b, 0, metric) AS at_least_0
FROM (VALUES ('smith', 'smyth', 'levenshtein'), ('xy', 'xyz', 'indel'), ('', '', 'osa'),
             ('abcd', 'abdc', 'damerau'), ('a', 'ab', 'hamming')) AS pair (a, b, metric);

-- Two other measures. Jaro-Winkler rewards a common prefix, but only above a Jaro of exactly 0.7.
SELECT a, b, editdist_lcs_length(a, b) AS lcs_length,
       round(editdist_jaro_winkler(a, b)::numeric, 4) AS jaro_winkler
FROM (VALUES ('martha', 'marhta'), ('dixon', 'dicksonx'), ('b', 'baaaaaabba'), ('größe', 'grösse'),
             ('abc', ''), ('', '')) AS pair (a, b);

-- There is no limit on length, and values may be compressed or stored out of line.
CREATE TABLE documents (id int, body text);
INSERT INTO documents VALUES
  (1, repeat('né', 50000)), (2, 'x' || repeat('né', 49999) || 'y'), (3, 'né');
SELECT a.id, b.id, editdist(a.body, b.body), editdist_bounded(a.body, b.body, 1) AS bounded,
       editdist_length_filter(a.body, b.body, 0) AS same_length,
       editdist_length_filter(a.body, b.body, 200000) AS near_length,
       a.body ~= editdist_query(b.body, 2) AS matches
FROM documents a JOIN documents b ON a.id < b.id
ORDER BY 1, 2;
DROP TABLE documents;

-- NULL gives NULL.
SELECT editdist(NULL, 'a') IS NULL AS a, editdist_within('a', 'b', NULL) IS NULL AS k,
       editdist('a', 'b', NULL) IS NULL AS metric;

-- Bad arguments.
SELECT editdist('a', 'b', 'jaro');
SELECT editdist('a', 'b', repeat('é', 1000));
SELECT editdist_within('a', 'b', -1);
SELECT editdist_similar('a', 'b', 1.5);
SELECT editdist_similar('a', 'b', 'NaN');
