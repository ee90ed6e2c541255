-- Weighted distance.

CREATE FUNCTION editdist_weighted(a text, b text, insert_cost float8, delete_cost float8,
                                  substitute_cost float8, transpose_cost float8 DEFAULT 'Infinity')
  RETURNS float8 AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION editdist_weighted(text, text, float8, float8, float8, float8) IS
  'least cost of turning a into b, with a cost for each kind of edit';

CREATE FUNCTION editdist_weighted(a text, b text, costs jsonb)
  RETURNS float8 AS 'MODULE_PATHNAME', 'editdist_weighted_by_document'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION editdist_weighted(text, text, jsonb) IS
  'least cost of turning a into b, with costs for particular characters';
