-- What scripts/demo shows: near-duplicates, the plan, the time beside fuzzystrmatch, and clusters.

\pset footer off
-- One core for every query, so that the times compare.
SET max_parallel_workers_per_gather = 0;

\echo
\echo '==> Names that differ by one or two edits'
\set ECHO queries
SELECT a.name, b.name AS near_duplicate, editdist(a.name, b.name) AS distance
FROM companies a JOIN companies b ON a.id < b.id AND editdist(a.name, b.name) <= 2
WHERE lower(a.name) <> lower(b.name) AND length(a.name) BETWEEN 20 AND 36
GROUP BY a.name, b.name ORDER BY md5(a.name || b.name) LIMIT 10;
\set ECHO none

\echo '==> Addresses that differ by up to three edits'
\set ECHO queries
SELECT a.address, b.address AS near_duplicate
FROM companies a JOIN companies b ON a.id < b.id AND editdist(a.address, b.address) <= 3
WHERE lower(a.address) <> lower(b.address) AND length(a.address) BETWEEN 30 AND 45
GROUP BY a.address, b.address ORDER BY md5(a.address || b.address) LIMIT 5;
\set ECHO none

\echo '==> The plan, with no index and no setting'
\set ECHO queries
EXPLAIN (COSTS OFF)
SELECT a.id, b.id
FROM companies a JOIN companies b ON a.id < b.id AND editdist(a.name, b.name) <= 2;
\set ECHO none

\echo '==> All pairs of names within two edits, beside fuzzystrmatch (a few seconds)'
-- fuzzystrmatch compares every pair, so it gets a sample. It refuses more than 255 characters.
CREATE TEMPORARY TABLE sample AS
SELECT id, name FROM companies WHERE length(name) <= 255 ORDER BY id LIMIT 5000;
ANALYZE sample;

CREATE FUNCTION pg_temp.timed(query text, OUT pairs bigint, OUT milliseconds numeric)
LANGUAGE plpgsql AS $$
DECLARE
    started timestamptz := clock_timestamp();
BEGIN
    EXECUTE query INTO pairs;
    milliseconds := round(1000 * extract(epoch FROM clock_timestamp() - started)::numeric, 1);
END
$$;

SELECT method, names, pairs, milliseconds
FROM (VALUES
    ('fuzzystrmatch, sample', (SELECT count(*) FROM sample),
     'SELECT count(*) FROM sample a JOIN sample b
      ON a.id < b.id AND levenshtein_less_equal(a.name, b.name, 2) <= 2'),
    ('editdist, sample', (SELECT count(*) FROM sample),
     'SELECT count(*) FROM sample a JOIN sample b
      ON a.id < b.id AND editdist(a.name, b.name) <= 2'),
    ('editdist, whole table', (SELECT count(*) FROM companies),
     'SELECT count(*) FROM companies a JOIN companies b
      ON a.id < b.id AND editdist(a.name, b.name) <= 2')
) AS runs (method, names, query), pg_temp.timed(query);

\echo '==> Clusters: spellings of one name, after folding and up to two edits'
-- The first word is a blocking key. Without it "JMI Electronics" chains to "Kaga Electronics".
\set ECHO queries
SELECT count(DISTINCT name) AS spellings, string_agg(DISTINCT name, E'\n') AS names
FROM (SELECT name, word, editdist_cluster(folded, 2) OVER (PARTITION BY word ORDER BY id) AS cluster
      FROM companies, editdist_fold(name) AS folded, split_part(folded, ' ', 1) AS word) AS c
GROUP BY word, cluster ORDER BY spellings DESC, word, cluster LIMIT 4;
\set ECHO none
