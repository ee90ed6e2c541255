-- Costs, scripts and alignments against their definitions, on seeded random strings.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
\ir lib/strings.sql
SELECT plan(9);
DO $$ BEGIN PERFORM setseed(0.5); END $$;

CREATE TEMP TABLE pairs AS
WITH originals AS MATERIALIZED (
  SELECT id, alphabet, pg_temp.random_text(CASE id % 20 WHEN 0 THEN 400 ELSE id % 13 END, alphabet) a
  FROM unnest('{ab, abcdefgh, aéß中😀}'::text[]) alphabet, generate_series(1, 100) id)
SELECT a, pg_temp.edited(a, id % 7 + length(a) / 3, alphabet) AS b,
       jsonb_build_object(
         'insert', random(), 'delete', random(), 'transpose', random(),
         'rules', jsonb_build_array(
           jsonb_build_object('source', 'a', 'target', '', 'cost', random()),
           jsonb_build_object('source', right(alphabet, 1), 'target', 'a', 'cost', random())))
         AS costs
FROM originals;

-- From left to right, target_pos is where each edit falls in the string edited so far.
CREATE FUNCTION pg_temp.apply(value text, place int, source text, target text, a text) RETURNS text
LANGUAGE sql IMMUTABLE AS $$
  SELECT CASE WHEN substr(coalesce(value, a), place, length(source)) = source
              THEN overlay(coalesce(value, a) PLACING target FROM place FOR length(source))
              ELSE '?' END
$$;
CREATE AGGREGATE pg_temp.applied(int, text, text, text) (SFUNC = pg_temp.apply, STYPE = text);

SELECT is_empty($$
  SELECT a, b, metric FROM pairs, unnest('{levenshtein, osa, indel, hamming}'::text[]) metric
  WHERE CASE WHEN editdist(a, b, metric) IS NOT NULL THEN
    (SELECT (coalesce(pg_temp.applied(target_pos, source, target, a), a), coalesce(sum(cost), 0))
            <> (b, editdist(a, b, metric))
     FROM editdist_script(a, b, metric)) END
$$, 'a script turns a into b in as many edits as the distance');

SELECT is_empty($$
  SELECT a, b, costs FROM pairs
  WHERE (SELECT (coalesce(pg_temp.applied(target_pos, source, target, a), a), coalesce(sum(cost), 0))
                <> (b, editdist_weighted(a, b, costs))
         FROM editdist_script(a, b, costs))
$$, 'a weighted script turns a into b and adds up to exactly the distance');

SELECT is_empty($$
  SELECT a, b FROM pairs, editdist_script(a, b, 'osa')
  WHERE source <> substr(a, source_pos, length(source))
     OR target <> substr(b, target_pos, length(target))
$$, 'positions count characters');

SELECT is_empty($$
  SELECT a, b FROM pairs
  WHERE editdist_weighted(a, b, 0.5, 0.5, 0.5, 0.5) <> editdist(a, b, 'osa') / 2.0
     OR editdist_weighted(a, b, 1, 3, 2.5, 0.75) <> editdist_weighted(b, a, 3, 1, 2.5, 0.75)
     OR editdist_weighted(a, b, '{"rules": [{"source": "x", "target": "", "cost": 0}]}')
        <> editdist(a, b)
$$, 'weighted distances agree with the metrics and with their mirror images');

SELECT is_empty($$
  SELECT a, b FROM pairs,
    LATERAL (SELECT * FROM editdist_align(a, b) UNION ALL SELECT * FROM editdist_alignments(a, b)) x
  WHERE (replace(source, '-', ''), replace(target, '-', '')) <> (a, b)
     OR (length(source), length(target)) <> (length(ops), length(ops))
     OR length(replace(ops, '=', '')) <> editdist(a, b)
$$, 'alignments spell both strings and are optimal');

SELECT is(count(DISTINCT ops), 924::bigint, 'there are 12 choose 6 ways to delete half of 12 letters')
FROM editdist_alignments(repeat('a', 12), repeat('a', 6), 1000);

CREATE TEMP TABLE documents AS
SELECT price, jsonb_build_object('rules', jsonb_agg(
         jsonb_build_object('source', chr(code), 'target', '', 'cost', price))) AS costs
FROM generate_series(1, 2) price, generate_series(20000, 30000) code GROUP BY price;
SELECT is_empty($$
  SELECT price FROM documents, generate_series(20000, 20002) code
  WHERE editdist_weighted(chr(code), '', costs) <> price
$$, 'documents stored out of line are told apart');

SET LOCAL work_mem = '64kB';
SELECT is(count(*), 50000::bigint, 'a script spills past work_mem')
FROM editdist_script('', repeat('é', 50000));

SELECT throws_ok($$SELECT editdist_align(repeat('a', 12000001), '')$$, '54000', 'a is too long');

SELECT * FROM finish();
ROLLBACK;
