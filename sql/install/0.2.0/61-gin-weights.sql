-- How the planner tells a lookup in gin_editdist_ops which segments many values share.

CREATE FUNCTION editdist_internal_weigh(query editdist_query, weights bytea)
  RETURNS bytea AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_internal_weigh(editdist_query, bytea) IS
  'for the planner: a query, with how common each of its segments is';

CREATE FUNCTION editdist_internal_matches(a text, weighted_query bytea)
  RETURNS boolean AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION editdist_internal_matches(text, bytea) IS
  'implementation of ~=# operator';

CREATE OPERATOR ~=# (LEFTARG = text, RIGHTARG = bytea, FUNCTION = editdist_internal_matches);
COMMENT ON OPERATOR ~=# (text, bytea) IS
  'for the planner: ~= on a result of editdist_internal_weigh';

ALTER OPERATOR FAMILY gin_editdist_ops USING gin ADD OPERATOR 2 ~=# (text, bytea);
