-- The search index against a scan, after every kind of write.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
\ir lib/strings.sql
\ir lib/plans.sql

SELECT setseed(0.5) \gset

CREATE TEMP TABLE patterns AS
SELECT row_number() OVER () AS id, alphabet, pg_temp.random_text(size, alphabet) AS p
FROM unnest('{ab, abcdefghijklmnop, aé中😀文ß, абвгдежз}'::text[]) AS alphabet,
     unnest('{0, 1, 2, 3, 4, 6, 8, 9, 12, 14, 19, 70}'::int[]) AS size;

CREATE TEMP VIEW fresh AS
SELECT CASE WHEN random() > 0.03
            THEN pg_temp.random_text(n % 3, alphabet) || pg_temp.edited(p, n % 4, alphabet)
                 || pg_temp.random_text(n % 2, alphabet) END AS s
FROM patterns, generate_series(1, 12) AS n;

CREATE TEMP TABLE haystacks (id serial, s text);
INSERT INTO haystacks (s) TABLE fresh;
CREATE INDEX searched ON haystacks USING gin (s gin_editdist_search_ops);
-- These stay in the pending list.
INSERT INTO haystacks (s) TABLE fresh;
UPDATE haystacks SET s = reverse(s) WHERE id % 7 = 0;
DELETE FROM haystacks WHERE id % 11 = 0;
ANALYZE patterns, haystacks;

SET LOCAL enable_seqscan = off;
SET LOCAL enable_material = off;
SET LOCAL jit = off;

SELECT plan(3 * 5 * 2 * 2 + 3);

SELECT unnest(ARRAY[
  ok(pg_temp.plan_of(query || indexed) LIKE '%searched%', 'planned: ' || indexed),
  bag_eq(query || indexed, query || plain, 'same rows: ' || indexed)])
FROM unnest('{levenshtein, osa, hamming}'::text[]) AS metric,
     unnest('{0, 1, 2, 3, 2147483647}'::int[]) AS k,
     unnest(ARRAY['editdist_contains(s, p, %s, %L)', 's @~ editdist_query(p, %s, %L)']) AS spelling,
     format(spelling, k, metric) AS indexed,
     format('editdist_contains(s || '''', p, %s, %L)', k, metric) AS plain,
     format('SELECT p.id, h.id AS found FROM patterns p LEFT JOIN haystacks h ON %s',
            CASE WHEN k > 3 THEN 'p.id < 4 AND ' END) AS query;

-- Random characters, so that it has too many distinct grams for a key each.
INSERT INTO haystacks
SELECT 0, string_agg(chr(19968 + (random() * 5000)::int), '') || 'the last words'
FROM generate_series(1, 270000);
SELECT results_eq($$SELECT id FROM haystacks WHERE s @~ 'the lost words~1'$$, 'VALUES (0)',
                  'an oversized value is found');
SELECT is_empty($$SELECT id FROM haystacks WHERE editdist_contains(s, repeat('xyz', 350000), 2)$$,
                'a pattern of a megabyte is answered');
SELECT throws_ok($$SELECT id FROM haystacks WHERE s @~ 'nowhere at all~1,indel'$$, '22023', NULL,
                 'an unsupported metric is an error, even with no candidate');

SELECT * FROM finish();
ROLLBACK;
