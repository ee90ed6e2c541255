-- Clusters from pairs.

CREATE FUNCTION editdist_components(a bigint[], b bigint[])
  RETURNS TABLE (id bigint, cluster bigint)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION editdist_components(bigint[], bigint[]) IS
  'connected components of the edges from a[i] to b[i], each named by its smallest id';
