-- gin_editdist_search_ops, and how the planner chooses it.
SELECT amvalidate(oid) FROM pg_opclass WHERE opcname = 'gin_editdist_search_ops';

CREATE TABLE notes (id int, body text, title varchar(40));
INSERT INTO notes SELECT n, 'ref ' || md5(n::text), md5((-n)::text) FROM generate_series(1, 20000) n;
INSERT INTO notes VALUES
  (-1, 'call Maria Garcia back', 'Quarterly Report'),
  (-2, 'Marla Garcia called', 'quartrely report'),
  (-3, '', ''),
  (-4, NULL, NULL);
CREATE INDEX by_body ON notes USING gin (body gin_editdist_search_ops);
CREATE INDEX by_title ON notes
  USING gin (title gin_editdist_search_ops, lower(title) gin_editdist_search_ops);
ANALYZE notes;

-- The operator and the function, on text, varchar and an expression.
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE body @~ 'Maria Garcia~1';
SELECT id FROM notes WHERE body @~ 'Maria Garcia~1';
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE editdist_contains(title, 'Quarterly', 1);
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE editdist_contains(lower(title), 'quarterly', 1, 'osa');
SELECT id FROM notes WHERE editdist_contains(lower(title), 'quarterly', 1, 'osa');
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE body COLLATE "C" @~ 'Maria Garcia~1';
SELECT id FROM notes WHERE body @~ ANY ('{Marla Garcia~0, NULL, Maria Garcia back~1}');

-- The index serves the haystack, and only a pattern that is the same for all its rows.
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE editdist_contains('Maria Garcia', body, 1);
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE editdist_contains(body, title, 1);

-- A pattern too short for its k makes every row a candidate, so a sequential scan is cheaper.
EXPLAIN (COSTS OFF) SELECT id FROM notes WHERE body @~ 'Maria~2';
SET enable_seqscan = off;
SELECT id FROM notes WHERE body @~ 'Maria~2';
SELECT count(*) FROM notes WHERE body @~ '~0';
RESET enable_seqscan;

-- Parameters.
SET plan_cache_mode = force_generic_plan;
PREPARE find (text, int) AS SELECT id FROM notes WHERE editdist_contains(body, $1, $2);
EXPLAIN (COSTS OFF) EXECUTE find('Maria Garcia', 1);
EXECUTE find('Maria Garcia', 1);
EXECUTE find(NULL, 1);
EXECUTE find('Maria Garcia', -1);
DEALLOCATE find;
RESET plan_cache_mode;

-- Patterns from another table: their statistics say whether they are long enough.
CREATE TABLE wanted (name text, initials text);
INSERT INTO wanted VALUES ('Maria Garcia', 'M.G'), ('Robert Smith', 'R.S'), ('Anna Kowalska', 'A.K');
ANALYZE wanted;
EXPLAIN (COSTS OFF) SELECT name, id FROM wanted JOIN notes ON editdist_contains(body, name, 1);
SELECT name, id FROM wanted JOIN notes ON editdist_contains(body, name, 1);
EXPLAIN (COSTS OFF) SELECT name, id FROM wanted JOIN notes ON editdist_contains(body, initials, 1);

-- Estimates follow the column's statistics.
CREATE FUNCTION estimated_rows(condition text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
  plan json;
BEGIN
  EXECUTE 'EXPLAIN (FORMAT JSON) SELECT FROM notes WHERE ' || condition INTO plan;
  RETURN plan -> 0 -> 'Plan' ->> 'Plan Rows';
END
$$;
SELECT estimated_rows($$body @~ 'reff ~1'$$) > 19000 AS nearly_all,
       estimated_rows($$body @~ 'ref a~0'$$) BETWEEN 800 AND 1600 AS a_sixteenth,
       estimated_rows($$editdist_contains(body, 'Maria Garcia', 1)$$) < 10 AS a_few;

DROP FUNCTION estimated_rows;
DROP TABLE notes, wanted;
