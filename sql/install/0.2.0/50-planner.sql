-- What the planner needs for conditions with arithmetic or costs.

-- Planning a call of a function with support loads the library, and so installs its hooks.
ALTER FUNCTION editdist_weighted(text, text, float8, float8, float8, float8)
  SUPPORT editdist_support;
ALTER FUNCTION editdist_weighted(text, text, jsonb) SUPPORT editdist_support;

CREATE FUNCTION editdist_internal_query(formula bytea, metric text, VARIADIC inputs "any")
  RETURNS editdist_query AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION editdist_internal_query(bytea, text, "any") IS
  'for the planner: a query that every string matches which passes a formula with a pattern';

