-- Searching against its definition, on seeded random strings.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
\ir lib/strings.sql
SELECT plan(8);
DO $$ BEGIN PERFORM setseed(0.25); END $$;

CREATE TEMP TABLE cases AS
WITH patterns AS MATERIALIZED (
  SELECT n, alphabet, metric, pg_temp.random_text(1 + n % 8, alphabet) AS pattern
  FROM unnest('{ab, abcdefgh, aéß中😀}'::text[]) alphabet,
       unnest('{levenshtein, osa, hamming}'::text[]) metric, generate_series(1, 40) n)
SELECT row_number() OVER () AS id, pattern, n % 5 AS k, metric,
       pg_temp.edited(pattern, n % 3, alphabet) || pg_temp.random_text(1 + n % 7, alphabet)
         || pg_temp.edited(pattern, n % 4, alphabet) AS haystack
FROM patterns;

CREATE TEMP TABLE candidates AS
SELECT *, row_number() OVER (PARTITION BY id
                             ORDER BY distance, length(match) DESC, start_pos) AS rank
FROM (SELECT DISTINCT ON (id, end_pos) id, k, start_pos, end_pos, distance, match
      FROM cases, generate_series(1, length(haystack)) end_pos,
           generate_series(1, end_pos) start_pos,
           substr(haystack, start_pos, end_pos - start_pos + 1) match,
           editdist(pattern, match, metric) distance
      WHERE distance IS NOT NULL
      ORDER BY id, end_pos, distance, start_pos) nearest;

CREATE TEMP TABLE taken AS
SELECT id, found.* FROM cases, editdist_search(haystack, pattern, k, metric) found;

SELECT bag_eq(
  'SELECT id, found.* FROM cases, editdist_search(haystack, pattern, k, metric, true) found',
  'SELECT id, start_pos, end_pos, distance, match FROM candidates WHERE distance <= k',
  'overlapping gives every candidate within k');

-- Only the greedy selection satisfies this equation.
SELECT bag_eq(
  'TABLE taken',
  $$SELECT id, start_pos, end_pos, distance, match FROM candidates c
    WHERE distance <= k AND NOT EXISTS (
      SELECT FROM taken JOIN candidates better USING (id, start_pos, end_pos)
      WHERE id = c.id AND better.rank < c.rank
        AND start_pos <= c.end_pos AND c.start_pos <= end_pos)$$,
  'a candidate is taken unless it overlaps a better one that is');

SELECT bag_eq(
  $$SELECT id, best.* FROM cases, editdist_best_match(haystack, pattern, metric) best
    WHERE best IS NOT NULL$$,
  'SELECT id, start_pos, end_pos, distance, match FROM candidates WHERE rank = 1',
  'the best match is the first in rank');

SELECT set_eq('SELECT id FROM cases WHERE editdist_contains(haystack, pattern, k, metric)',
              'SELECT id FROM taken', 'editdist_contains says whether there is a match');
SELECT set_eq('SELECT id FROM cases WHERE haystack @~ editdist_query(pattern, k, metric)',
              'SELECT id FROM taken', 'so does @~');

CREATE TEMP TABLE stored AS SELECT repeat('né ', 400000) || 'needle' AS haystack;
SELECT results_eq($$SELECT found.* FROM stored, editdist_search(haystack, 'neadle', 1) found$$,
                  $$VALUES (1200001, 1200006, 1, 'needle')$$,
                  'positions count characters in a long compressed value');

SELECT throws_ok($$SELECT editdist_contains('a', '', -1)$$, '22023', NULL, 'a negative k');
SELECT throws_ok($$SELECT '' @~ '~1,indel'$$, '22023', NULL, 'a metric that cannot search');

SELECT finish();
ROLLBACK;
