-- What the planner needs to recognise threshold predicates.

CREATE FUNCTION editdist_support(internal)
  RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_support(internal) IS 'planner support for threshold predicates';

ALTER FUNCTION editdist(text, text, text) SUPPORT editdist_support;
ALTER FUNCTION editdist_distance_operator(text, text) SUPPORT editdist_support;
ALTER FUNCTION editdist_bounded(text, text, integer, text) SUPPORT editdist_support;
ALTER FUNCTION editdist_within(text, text, integer, text) SUPPORT editdist_support;
ALTER FUNCTION editdist_matches(text, editdist_query) SUPPORT editdist_support;
ALTER FUNCTION editdist_length_filter(text, text, integer) SUPPORT editdist_support;
ALTER FUNCTION editdist_similarity(text, text, text) SUPPORT editdist_support;
ALTER FUNCTION editdist_similar(text, text, float8, text) SUPPORT editdist_support;

CREATE FUNCTION editdist_scan_selectivity(internal, oid, internal, integer)
  RETURNS float8 AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_scan_selectivity(internal, oid, internal, integer) IS
  'restriction selectivity of the operators on editdist_query';

CREATE FUNCTION editdist_join_selectivity(internal, oid, internal, smallint, internal)
  RETURNS float8 AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_join_selectivity(internal, oid, internal, smallint, internal) IS
  'join selectivity of the operators on editdist_query';

ALTER OPERATOR ~= (text, editdist_query)
  SET (RESTRICT = editdist_scan_selectivity, JOIN = editdist_join_selectivity);

CREATE FUNCTION editdist_bound(value float8, is_strict boolean)
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_bound_from_float'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_bound(float8, boolean) IS
  'for the planner: the greatest distance that is at most, or strictly below, a value';

CREATE FUNCTION editdist_bound(value numeric, is_strict boolean)
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_bound_from_numeric'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_bound(numeric, boolean) IS
  'for the planner: the greatest distance that is at most, or strictly below, a value';

CREATE FUNCTION editdist_min_similarity(value float8, is_strict boolean)
  RETURNS float8 AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_min_similarity(float8, boolean) IS
  'for the planner: the least similarity that is at least, or strictly above, a value';

CREATE FUNCTION editdist_effective_bound(bound integer, k integer)
  RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_effective_bound(integer, integer) IS
  'for the planner: the greatest distance at which editdist_bounded(a, b, k) is at most bound';

CREATE FUNCTION editdist_similarity_query(b text, min_similarity float8, metric text)
  RETURNS editdist_query AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_similarity_query(text, float8, text) IS
  'for the planner: a query that every string similar to b matches';

CREATE FUNCTION editdist_min_length(query editdist_query)
  RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_min_length(editdist_query) IS
  'for the planner: the length of the shortest string that matches a query';

CREATE FUNCTION editdist_max_length(query editdist_query)
  RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_max_length(editdist_query) IS
  'for the planner: the length of the longest string that matches a query';

