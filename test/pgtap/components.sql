-- Components against the transitive closure, on seeded random graphs.
BEGIN;
CREATE EXTENSION IF NOT EXISTS pgtap;
CREATE EXTENSION IF NOT EXISTS editdist;
SELECT plan(1);
DO $$ BEGIN PERFORM setseed(0.5); END $$;

CREATE TEMP TABLE edges AS
SELECT graph, nullif((random() * 60)::bigint - 30, 7) << 58 AS a,
       nullif((random() * 60)::bigint - 30, 8) << 58 AS b
FROM generate_series(1, 60) graph, generate_series(1, graph);

SELECT bag_eq(
  $$ SELECT graph, id, cluster
     FROM (SELECT graph, array_agg(a) a, array_agg(b) b FROM edges GROUP BY graph) e,
          editdist_components(a, b) $$,
  $$ WITH RECURSIVE arcs AS (
       SELECT graph, x, y FROM edges, LATERAL (VALUES (a, b), (b, a)) v (x, y)
       WHERE a IS NOT NULL AND b IS NOT NULL),
     reach AS (
       SELECT * FROM arcs
       UNION
       SELECT r.graph, r.x, s.y FROM reach r JOIN arcs s ON (s.graph, s.x) = (r.graph, r.y))
     SELECT graph, x, min(y) FROM reach GROUP BY graph, x $$,
  'each id gets the smallest id that it reaches');

SELECT * FROM finish();
ROLLBACK;
