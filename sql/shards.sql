-- A left row and a right row share exactly one shard. Users store these numbers: they never change.
SELECT name, editdist_left_shards(name, 16) AS left_shards,
       editdist_right_shards(name, 16) AS right_shards
FROM unnest(ARRAY['Jon Smith', 'John Smith', 'Maria Garcia', 'Zoë', '', NULL]) AS name;

-- Any number of shards will do.
SELECT shards, editdist_left_shards('Jon Smith', shards) AS left_shards,
       editdist_right_shards('Jon Smith', shards) AS right_shards
FROM unnest(ARRAY[1, 2, 3, 4, 7, 17, 64]) AS shards;
SELECT cardinality(editdist_left_shards('Jon Smith', 2147483647)) AS left_copies,
       cardinality(editdist_right_shards(value => 'Jon Smith', shards => 2147483647)) AS right_copies;

CREATE TABLE codes AS SELECT id, left(md5(id::text), 3 + id % 4) AS code FROM generate_series(1, 1000) AS id;
CREATE TABLE codes_left AS SELECT unnest(editdist_left_shards(code, 7)) AS shard, * FROM codes;
CREATE TABLE codes_right AS SELECT unnest(editdist_right_shards(code, 7)) AS shard, * FROM codes;
ANALYZE codes, codes_left, codes_right;

-- The shard is an equality key of the ordinary node.
EXPLAIN (COSTS OFF)
SELECT a.id, b.id
FROM codes_left a JOIN codes_right b ON a.shard = b.shard AND a.id < b.id AND editdist(a.code, b.code) <= 2;

-- One assignment serves every bound and metric.
SELECT metric, k, count(*) AS pairs, bool_and(whole = 1 AND sharded = 1) AS each_once
FROM (VALUES ('levenshtein', 2), ('osa', 1), ('damerau', 2), ('indel', 3), ('hamming', 0)) AS t (metric, k),
LATERAL (
  SELECT count(*) FILTER (WHERE shard IS NULL) AS whole, count(shard) AS sharded
  FROM (SELECT NULL::int AS shard, a.id AS a, b.id AS b
        FROM codes a JOIN codes b ON a.id < b.id AND editdist(a.code, b.code, metric) <= k
        UNION ALL
        SELECT a.shard, a.id, b.id
        FROM codes_left a JOIN codes_right b
          ON a.shard = b.shard AND a.id < b.id AND editdist(a.code, b.code, metric) <= k) AS pairs
  GROUP BY a, b) AS counted
GROUP BY metric, k ORDER BY metric;

-- The right shards of any value hold each left row once.
SELECT count(*), count(DISTINCT id) FROM codes_left WHERE shard = ANY (editdist_right_shards('any', 7));

SELECT editdist_left_shards('Jon Smith', 0);
\echo :LAST_ERROR_SQLSTATE
SELECT editdist_right_shards('Jon Smith', -1);
\echo :LAST_ERROR_SQLSTATE

DROP TABLE codes, codes_left, codes_right;
