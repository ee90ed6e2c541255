-- The distance functions against their definitions, on seeded random strings.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
CREATE EXTENSION IF NOT EXISTS fuzzystrmatch;
\ir lib/strings.sql
SELECT plan(16);
DO $$ BEGIN PERFORM setseed(0.25); END $$;

CREATE TEMP TABLE pairs AS
WITH originals AS MATERIALIZED (
  SELECT id, alphabet, pg_temp.random_text(CASE id % 40 WHEN 0 THEN 80 ELSE id % 13 END, alphabet) a
  FROM unnest('{ab, abcdefgh, aéß中😀}'::text[]) alphabet, generate_series(1, 100) id)
SELECT a, pg_temp.edited(a, id % 7 + length(a) / 8, alphabet) AS b FROM originals;

CREATE TEMP TABLE cases AS
SELECT a, b, metric, pg_temp.reference_distance(a, b, metric) AS d,
       CASE metric WHEN 'indel' THEN length(a || b) ELSE greatest(length(a), length(b)) END AS n
FROM pairs, unnest('{levenshtein, osa, damerau, indel, hamming}'::text[]) metric;

CREATE TEMP VIEW bounds AS
SELECT * FROM cases, unnest(ARRAY[0, 1, 2, 3, 4, greatest(d - 1, 0), coalesce(d, 5), 2147483647]) k;

CREATE TEMP VIEW similarities AS
SELECT *, CASE WHEN d IS NULL THEN 0 WHEN n = 0 THEN 1 ELSE (n - d)::float8 / n END AS s FROM cases;

SELECT is_empty('SELECT * FROM cases WHERE editdist(a, b, metric) IS DISTINCT FROM d', 'editdist');
SELECT is_empty($$
  SELECT * FROM bounds
  WHERE editdist_bounded(a, b, k, metric) <> least(d, k::bigint + 1, 2147483647)
$$, 'editdist_bounded');
SELECT is_empty($$
  SELECT * FROM bounds WHERE editdist_within(a, b, k, metric) <> coalesce(d <= k, false)
$$, 'editdist_within');
SELECT is_empty($$
  SELECT * FROM bounds
  WHERE (a ~= editdist_query(b, k, metric)::text::editdist_query) <> coalesce(d <= k, false)
$$, '~=, through the text form of the query');
SELECT is_empty($$
  SELECT * FROM bounds WHERE editdist_length_filter(a, b, k) <> (abs(length(a) - length(b)) <= k)
$$, 'editdist_length_filter');
SELECT is_empty($$
  SELECT * FROM similarities WHERE editdist_similarity(a, b, metric) <> s
$$, 'editdist_similarity');
SELECT is_empty($$
  SELECT * FROM similarities, unnest(ARRAY[0, s * (1 - 2e-16), s, least(s + 2e-16, 1), 0.7, 1]) t
  WHERE editdist_similar(a, b, t, metric) <> (s >= t)
$$, 'editdist_similar, at and around the threshold');
SELECT is_empty($$
  SELECT * FROM cases WHERE metric = 'indel' AND 2 * editdist_lcs_length(a, b) <> n - d
$$, 'editdist_lcs_length');
SELECT is_empty($$
  SELECT * FROM pairs
  WHERE editdist_jaro_winkler(a, b) <> editdist_jaro_winkler(
          translate(a, 'aéß中😀', '字wxyz'), translate(b, 'aéß中😀', '字wxyz'))
     OR (editdist_jaro_winkler(a, b) = 1) <> (a = b)
$$, 'editdist_jaro_winkler counts characters of any width, and gives 1 only to equal strings');

SELECT is_empty($$
  SELECT * FROM pairs x, pairs y
  WHERE x.a <~> y.b <> levenshtein(x.a, y.b) OR y.b <~> x.a <> levenshtein(x.a, y.b)
     OR editdist_bounded(x.a, y.b, 2) <> least(levenshtein(x.a, y.b), 3)
$$, 'either argument may be the one that repeats');

-- To the server a variable looks as stable as a constant.
CREATE FUNCTION pg_temp.wrong_in_a_loop() RETURNS int LANGUAGE plpgsql AS $$
DECLARE
  pair record;
  wrong int := 0;
BEGIN
  FOR pair IN SELECT a, b FROM pairs, generate_series(1, 3) ORDER BY a, b LOOP
    wrong := wrong + (editdist(pair.a, pair.b) <> levenshtein(pair.a, pair.b))::int;
  END LOOP;
  RETURN wrong;
END
$$;
SELECT is(pg_temp.wrong_in_a_loop(), 0, 'variables of PL/pgSQL may change between calls');

SELECT throws_ok(format('SELECT %s', call), '22023', NULL, call)
FROM unnest(ARRAY[$$editdist('a', 'b', 'jaro')$$, $$editdist_bounded('a', 'b', -1)$$,
                  $$editdist_length_filter('a', 'b', -1)$$, $$editdist_similar('a', 'b', -0.1)$$,
                  $$editdist_similar('a', 'b', 0, 'jaro')$$]) call;

SELECT * FROM finish();
ROLLBACK;
