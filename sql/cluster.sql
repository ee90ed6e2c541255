CREATE TABLE people (id int, town text, name text);
INSERT INTO people VALUES
  (1, 'Hull', 'Jon'), (2, 'Hull', 'Mary'), (3, 'Hull', 'Joan'), (4, 'Hull', NULL), (5, 'Hull', 'Jean'),
  (6, 'York', 'Mray'), (7, 'York', 'Jon'), (8, 'York', 'Jean'), (9, 'York', 'Mary'), (10, 'York', '');

-- Clusters are numbered as they first appear. Joan links Jon to Jean, but only where she is.
SELECT id, town, name,
       editdist_cluster(name, 1) OVER (ORDER BY id) AS anywhere,
       editdist_cluster(name, 1) OVER (PARTITION BY town ORDER BY id) AS in_town,
       editdist_cluster(name, 1, 'osa') OVER (ORDER BY id) AS osa,
       editdist_cluster(name, 0) OVER (ORDER BY id) AS equal,
       editdist_cluster(name, k => 2147483647, metric => 'hamming') OVER (ORDER BY id) AS by_length,
       editdist_cluster(name, NULL) OVER (ORDER BY id) AS no_bound
FROM people ORDER BY id;

-- The frame does not matter, and k may differ between partitions.
SELECT id, name,
       editdist_cluster(name, (town = 'York')::int * 2)
         OVER (PARTITION BY town ORDER BY id ROWS CURRENT ROW) AS cluster
FROM people ORDER BY id;

-- Within a partition it may not.
SELECT editdist_cluster(name, id) OVER () FROM people;
SELECT editdist_cluster(name, 1, CASE WHEN id < 9 THEN 'osa' END) OVER () FROM people;
SELECT editdist_cluster(name, -1) OVER () FROM people;

-- A least similarity allows longer strings more edits.
SELECT name, editdist_cluster_similar(name, 0.75) OVER (ORDER BY id) AS cluster FROM people ORDER BY id;
SELECT editdist_cluster_similar(name, 1.5) OVER () FROM people;
SELECT editdist_cluster_similar(name, id / 100.0) OVER () FROM people;

DROP TABLE people;
