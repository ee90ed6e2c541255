-- Clusters by similarity.

CREATE FUNCTION editdist_cluster_similar(value text, min_similarity double precision,
                                         metric text DEFAULT 'levenshtein')
  RETURNS bigint AS 'MODULE_PATHNAME'
  LANGUAGE C WINDOW IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION editdist_cluster_similar(text, double precision, text) IS
  'number of the connected component of "this similar" that holds the value, in its window partition';

