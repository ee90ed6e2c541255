-- gin_editdist_ops against a scan, after every kind of write.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
\ir lib/strings.sql
\ir lib/plans.sql

SELECT setseed(0.25) \gset

CREATE TEMP TABLE patterns AS
SELECT row_number() OVER () AS id, alphabet, pg_temp.random_text(size, alphabet) AS p
FROM unnest('{ab, abcdefghijklmnop, aé中😀文ß}'::text[]) AS alphabet,
     unnest('{0, 1, 2, 3, 5, 9, 14, 20, 40, 127, 256}'::int[]) AS size;

CREATE TEMP VIEW fresh AS
SELECT CASE WHEN random() > 0.03 THEN pg_temp.edited(p, n % 6, alphabet) END AS s
FROM patterns, generate_series(1, 6) AS n;

-- One index, with a column for each max_distance.
CREATE TEMP TABLE strings (
  id serial,
  s0 text,
  s2 text GENERATED ALWAYS AS (s0) STORED,
  s7 varchar GENERATED ALWAYS AS (s0) STORED);
INSERT INTO strings (s0) TABLE fresh;
CREATE INDEX segmented ON strings USING gin (
  s0 gin_editdist_ops (max_distance = 0), s2 gin_editdist_ops, s7 gin_editdist_ops (max_distance = 7));
-- These stay in the pending list.
INSERT INTO strings (s0) TABLE fresh;
UPDATE strings SET s0 = substr(s0, 2) WHERE id % 7 = 0;
DELETE FROM strings WHERE id % 11 = 0;
ANALYZE patterns, strings;

SET LOCAL enable_seqscan = off;
SET LOCAL enable_material = off;
SET LOCAL editdist.enable_join = off;
SET LOCAL jit = off;

CREATE FUNCTION pg_temp.agrees(source text, condition text) RETURNS SETOF text
LANGUAGE sql AS $$
  SELECT unnest(ARRAY[
    ok(pg_temp.plan_of(query || condition) LIKE '%segmented%', 'planned: ' || condition),
    bag_eq(query || condition, query || '(' || condition || ')::int = 1', 'same rows: ' || condition)])
  FROM format('SELECT p.id, t.id AS found FROM patterns p LEFT JOIN %s t ON ', source) AS query
$$;

SELECT plan(2 * (3 * 5 * 6 + 2 + 4) + 4);

SELECT pg_temp.agrees('strings', format('%s ~= editdist_query(p, %s, %L)', col, k, metric))
FROM unnest('{s0, s2, s7}'::text[]) AS col,
     unnest('{levenshtein, osa, damerau, indel, hamming}'::text[]) AS metric,
     unnest('{0, 1, 2, 4, 9, 2147483647}'::int[]) AS k;

SELECT pg_temp.agrees('strings', condition)
FROM unnest(ARRAY['s2 ~= editdist_query(p, 2) AND s2 ~= editdist_query(p || ''a'', 2, ''osa'')',
                  's0 ~= editdist_query(p, 3) AND s7 ~= editdist_query(substr(p, 2), 2)']) AS condition;

-- With a page for each row, and too many pages for work_mem, some bitmaps are lossy.
CREATE TEMP TABLE spread (id serial, s text, padding text DEFAULT repeat(' ', 900))
  WITH (fillfactor = 10);
INSERT INTO spread (s) SELECT pg_temp.random_text(3 + (n % 50 = 0)::int * (n / 50 % 4), 'ab')
FROM generate_series(1, 4000) AS n;
CREATE INDEX segmented_spread ON spread USING gin (s gin_editdist_ops);
SET LOCAL work_mem = '64kB';
SELECT pg_temp.agrees('spread', format('s ~= editdist_query(p, %s)', k))
FROM unnest('{2, 3, 9}'::int[]) AS k;
SELECT pg_temp.agrees('spread', 's ~= editdist_query(p, 2) AND s ~= editdist_query(p || ''a'', 3)');
RESET work_mem;

INSERT INTO strings (id, s0) VALUES (0, repeat('abcdefgé', 131072));
PREPARE near_megabyte (int) AS
  SELECT id FROM strings WHERE s2 ~= editdist_query('x' || repeat('abcdefgé', 131072) || 'y', $1);
SELECT is_empty('EXECUTE near_megabyte(1)', 'a megabyte that is too far is not found');
SELECT results_eq('EXECUTE near_megabyte(2)', 'VALUES (0)', 'a megabyte is found by a segment');
SELECT results_eq('EXECUTE near_megabyte(20)', 'VALUES (0)', 'a megabyte is found by its length');
SELECT throws_ok('CREATE INDEX ON spread USING gin (s gin_editdist_ops (max_distance = 8))',
                 '22023', NULL, 'max_distance has a range');

SELECT * FROM finish();
ROLLBACK;
