-- The join node against a nested loop, on near copies among NULLs, repeats and very short strings.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
\ir lib/strings.sql
\ir lib/plans.sql

SELECT setseed(0.25) \gset

CREATE TEMP TABLE strings AS
WITH base AS MATERIALIZED (
  SELECT alphabet, pg_temp.random_text(size, alphabet) AS value
  FROM unnest('{ab, abcdefghij, aé中😀, абвгд}'::text[]) AS alphabet,
       unnest('{0, 2, 5, 9, 13, 32, 70}'::int[]) AS size)
SELECT row_number() OVER () AS id,
       CASE WHEN random() > 0.03 THEN pg_temp.edited(value, n % 4, alphabet) END AS s
FROM base, generate_series(1, 16) AS n;
ANALYZE strings;

SELECT plan(5 * 5 * 2);

SELECT unnest(ARRAY[
  ok(pg_temp.plan_of(query || within) LIKE '%EditDistanceJoin%', 'planned: ' || within),
  bag_eq(query || within, query || plain, 'same pairs: ' || within)])
FROM unnest('{levenshtein, osa, damerau, indel, hamming}'::text[]) AS metric,
     unnest('{0, 1, 2, 3, 6}'::int[]) AS k,
     format('editdist_within(a.s, b.s, %s, %L)', k, metric) AS within,
     format('(ARRAY[editdist(a.s, b.s, %L)])[1] <= %s', metric, k) AS plain,
     text('SELECT a.id, b.id AS other, b.s FROM strings a JOIN strings b ON a.id < b.id AND ') AS query;

SELECT * FROM finish();
ROLLBACK;
