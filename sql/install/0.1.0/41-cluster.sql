-- Clusters. The server calls a window function whatever is NULL, so STRICT would say nothing.

CREATE FUNCTION editdist_cluster(value text, k integer, metric text DEFAULT 'levenshtein')
  RETURNS bigint AS 'MODULE_PATHNAME'
  LANGUAGE C WINDOW IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION editdist_cluster(text, integer, text) IS
  'number of the connected component of "within k" that holds the value, in its window partition';

