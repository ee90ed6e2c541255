-- Enough different names that comparing all pairs is the slow way, and a few that are alike.
CREATE TABLE people (id int, name text, town text);
INSERT INTO people VALUES
  (1, 'Anna Müller', 'Bonn'), (2, 'Anna Muller', 'Bonn'), (3, 'Ana Mueller', 'Kiel'),
  (4, 'Jon Smith', 'Hull'), (5, 'John Smith', 'Hull'), (6, 'John Smith', 'York'),
  (7, '', NULL), (8, 'Al', NULL), (9, NULL, 'York');
INSERT INTO people SELECT n, md5(n::text), 'Ulm' FROM generate_series(10, 500) AS n;
ANALYZE people;

-- A threshold predicate between two tables needs no index and no special syntax.
EXPLAIN (COSTS OFF)
SELECT a.id, b.id FROM people a JOIN people b ON a.id < b.id AND editdist(a.name, b.name) <= 2;

SELECT a.name, b.name, editdist(a.name, b.name)
FROM people a JOIN people b ON a.id < b.id AND editdist(a.name, b.name) <= 2
ORDER BY a.id, b.id;

-- With the node off, a nested loop gives the same rows.
SET editdist.enable_join = off;
EXPLAIN (COSTS OFF)
SELECT a.id, b.id FROM people a JOIN people b ON a.id < b.id AND editdist_within(a.name, b.name, 2);
SELECT a.id, b.id FROM people a JOIN people b ON a.id < b.id AND editdist_within(a.name, b.name, 2)
ORDER BY 1, 2;
RESET editdist.enable_join;

-- A NULL bound matches nothing, and a bad bound or metric is an error, as in a nested loop.
SELECT count(*) FROM people a JOIN people b ON editdist_within(a.name, b.name, (SELECT NULL::int));
SELECT count(*) FROM people a JOIN people b ON editdist_within(a.name, b.name, -1);
SELECT count(*) FROM people a JOIN people b ON editdist(a.name, b.name, 'soundex') <= 1;

-- Any two strings are within the greatest bound.
SELECT count(*), count(*) = 499 * 499 AS all_pairs
FROM people a JOIN people b ON editdist_within(a.name, b.name, 2147483647);

DROP TABLE people;
