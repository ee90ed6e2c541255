-- Seeded mutations of a cost document: each is refused as 22023 or gives a distance, and which of
-- the two follows from the documented format.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
SELECT plan(4);
DO $$ BEGIN PERFORM setseed(0.25); END $$;

CREATE FUNCTION pg_temp.any_of(choices jsonb) RETURNS jsonb
LANGUAGE sql VOLATILE AS $$ SELECT choices -> floor(random() * jsonb_array_length(choices))::int $$;

-- Sets, adds or removes one value, at any depth.
CREATE FUNCTION pg_temp.mutated(document jsonb) RETURNS jsonb
LANGUAGE plpgsql VOLATILE AS $$
DECLARE
  key text := pg_temp.any_of('["insert", "delete", "substitute", "transpose", "rules", "source",
                               "target", "cost", "cost", "Cost", "", "é"]') #>> '{}';
  place text := floor(random() * 4);
  path text[] := CASE floor(random() * 3)
    WHEN 0 THEN ARRAY[key] WHEN 1 THEN ARRAY['rules', place] ELSE ARRAY['rules', place, key] END;
  value jsonb := pg_temp.any_of('[0, 0.5, 7, 1e300, 1e400, 1e-400, -1, -1e-400, "Infinity", "NaN",
    "1", "", "a", "b", "é", "😀", "ab", null, true, [], [[]], [1], {}, {"cost": 1},
    {"source": "a", "target": "b", "cost": 2}, {"source": "", "target": "中", "cost": 0}]');
BEGIN
  IF random() < 0.02 THEN RETURN value; END IF;
  IF jsonb_typeof(document) <> 'object' THEN RETURN document; END IF;
  IF jsonb_typeof(document #> path[:2]) = 'array' THEN path := path[:2]; END IF;
  RETURN CASE WHEN random() < 0.2 THEN document #- path ELSE jsonb_set(document, path, value) END;
END
$$;

CREATE FUNCTION pg_temp.is_cost(value jsonb) RETURNS boolean
LANGUAGE sql AS $$
  SELECT CASE jsonb_typeof(value)
    WHEN 'number' THEN value::numeric BETWEEN 0 AND 1e308 ELSE value = '"Infinity"' END
$$;

CREATE FUNCTION pg_temp.is_rule(rule jsonb) RETURNS boolean
LANGUAGE sql AS $$
  SELECT CASE WHEN jsonb_typeof(rule) = 'object' AND rule ?& '{source, target, cost}' THEN
    rule - '{source, target, cost}'::text[] = '{}' AND pg_temp.is_cost(rule -> 'cost')
    AND rule -> 'source' <> rule -> 'target'
    AND (SELECT bool_and(jsonb_typeof(rule -> side) = 'string' AND length(rule ->> side) <= 1)
         FROM unnest('{source, target}'::text[]) side)
  ELSE false END
$$;

CREATE FUNCTION pg_temp.is_document(document jsonb) RETURNS boolean
LANGUAGE sql AS $$
  SELECT CASE WHEN jsonb_typeof(document) = 'object' THEN (
    SELECT bool_and(CASE
      WHEN key IN ('insert', 'delete', 'substitute', 'transpose') THEN pg_temp.is_cost(value)
      WHEN key = 'rules' AND jsonb_typeof(value) = 'array' THEN (
        SELECT count(*) = count(DISTINCT (rule -> 'source', rule -> 'target'))
                            FILTER (WHERE pg_temp.is_rule(rule))
        FROM jsonb_array_elements(value) rule)
      ELSE key = 'rules' AND value = 'null' END) IS NOT FALSE
    FROM jsonb_each(document))
  ELSE false END
$$;

-- Any other error fails the whole file.
CREATE FUNCTION pg_temp.distance_or_null(document jsonb) RETURNS float8
LANGUAGE plpgsql AS $$
BEGIN
  RETURN editdist_weighted('abé😀', 'ba中', document);
EXCEPTION WHEN invalid_parameter_value THEN
  RETURN NULL;
END
$$;

CREATE TEMP TABLE outcomes AS
WITH RECURSIVE mutants (generation, document) AS (
  SELECT 0, '{"insert": 1, "transpose": 0.5, "rules": [{"source": "a", "target": "b", "cost": 0.1},
              {"source": "é", "target": "", "cost": "Infinity"}]}'::jsonb
  FROM generate_series(1, 1000)
  UNION ALL
  SELECT generation + 1, pg_temp.mutated(document) FROM mutants WHERE generation < 3)
SELECT document, pg_temp.is_document(document) AS is_valid,
       pg_temp.distance_or_null(document) AS distance
FROM (SELECT DISTINCT document FROM mutants) distinct_mutants;

SELECT is_empty('SELECT document FROM outcomes WHERE is_valid AND (distance >= 0) IS NOT TRUE',
                'a valid document gives a distance');
SELECT is_empty('SELECT document FROM outcomes WHERE is_valid IS NOT TRUE AND distance IS NOT NULL',
                'any other is refused');
SELECT cmp_ok(count(*) FILTER (WHERE is_valid), '>', 25::bigint, 'many are valid') FROM outcomes;
SELECT cmp_ok(count(*) FILTER (WHERE NOT is_valid), '>', 500::bigint, 'many are not') FROM outcomes;

SELECT * FROM finish();
ROLLBACK;
