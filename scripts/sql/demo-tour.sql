-- What scripts/demo shows: the join, its plan and its time beside fuzzystrmatch, richer conditions,
-- best matches, and deduplication.

\pset footer off
-- One core for every query, so that the times compare.
SET max_parallel_workers_per_gather = 0;

\echo
\echo '==> Names that differ by one or two edits'
\set ECHO queries
SELECT a.name, b.name AS near_duplicate, editdist(a.name, b.name) AS distance
FROM companies a JOIN companies b ON a.id < b.id AND editdist(a.name, b.name) <= 2
WHERE lower(a.name) <> lower(b.name) AND length(a.name) BETWEEN 20 AND 36
GROUP BY a.name, b.name ORDER BY md5(a.name || b.name) LIMIT 6;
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
SELECT id, name FROM companies WHERE length(name) <= 255 ORDER BY id LIMIT 3000;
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

\echo '==> Arithmetic and OR are part of the same join: names 90% alike, or nearly the same address'
\timing on
\set ECHO queries
SELECT count(*) AS pairs FROM companies a JOIN companies b ON a.id < b.id
AND (1 - editdist(a.name, b.name)::float / greatest(length(a.name), length(b.name)) >= 0.9
     OR editdist(a.address, b.address) <= 3);
\set ECHO none
\timing off

\echo
\echo '==> The best match of each mistyped name, with no bound'
\set ECHO queries
SELECT typed, best.*
FROM unnest(ARRAY['Cisko Sistems Inc', 'Nintendoo Co Ltd', 'Rasberry Pie Foundation']) AS typed,
     LATERAL (SELECT name, editdist(name, typed) AS distance FROM companies
              ORDER BY distance, id LIMIT 1) AS best;
\set ECHO none

\echo '==> Deduplication in one call, with nothing to configure or label'
\set ECHO queries
CREATE TABLE entities AS SELECT * FROM editdist_dedupe('SELECT id, name, address FROM companies');
SELECT count(*) AS rows, count(DISTINCT cluster) AS entities FROM entities;
SELECT concat_ws(E'\n', a.name, b.name) AS names, concat_ws(E'\n', a.address, b.address) AS addresses,
       round(score::numeric, 2) AS score, evidence
FROM entities JOIN companies a USING (id) JOIN companies b ON b.id = partner
WHERE a.id < b.id AND lower(a.name) <> lower(b.name) AND lower(a.address) <> lower(b.address)
  AND greatest(length(a.name || a.address), length(b.name || b.address)) <= 64
ORDER BY md5(a.name) LIMIT 5;
\set ECHO none

\echo '==> For a file of your own: scripts/dedupe FILE.csv'
