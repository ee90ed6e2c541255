\echo Use "CREATE EXTENSION editdist_levenshtein CASCADE" to load this file. \quit

-- A second name for editdist_support, which may be in any schema.
CREATE FUNCTION editdist_internal_levenshtein_support(internal)
  RETURNS internal AS 'MODULE_PATHNAME', 'editdist_support'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_internal_levenshtein_support(internal) IS
  'planner support for levenshtein and levenshtein_less_equal';

CREATE FUNCTION levenshtein(a text, b text)
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_levenshtein'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 SUPPORT editdist_internal_levenshtein_support;
COMMENT ON FUNCTION levenshtein(text, text) IS
  'Levenshtein distance between a and b';

CREATE FUNCTION levenshtein(a text, b text, insert_cost integer, delete_cost integer,
                            substitute_cost integer)
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_levenshtein_with_costs'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50 SUPPORT editdist_internal_levenshtein_support;
COMMENT ON FUNCTION levenshtein(text, text, integer, integer, integer) IS
  'least cost of turning a into b';

CREATE FUNCTION levenshtein_less_equal(a text, b text, max_d integer)
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_levenshtein_less_equal'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 SUPPORT editdist_internal_levenshtein_support;
COMMENT ON FUNCTION levenshtein_less_equal(text, text, integer) IS
  'Levenshtein distance between a and b, or max_d + 1 if it is greater than max_d';

CREATE FUNCTION levenshtein_less_equal(a text, b text, insert_cost integer, delete_cost integer,
                                       substitute_cost integer, max_d integer)
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_levenshtein_less_equal_with_costs'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20 SUPPORT editdist_internal_levenshtein_support;
COMMENT ON FUNCTION levenshtein_less_equal(text, text, integer, integer, integer, integer) IS
  'least cost of turning a into b, or max_d + 1 if it is greater than max_d';
