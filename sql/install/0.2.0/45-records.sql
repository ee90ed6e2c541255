-- Deduplication and record linkage. These run a query of the caller's, so they are volatile and
-- parallel unsafe. They are not strict: id_type is always NULL, and any other NULL is an error.

CREATE FUNCTION editdist_dedupe(
    query text, min_score double precision DEFAULT 0.5, must_agree text[] DEFAULT '{}')
  RETURNS TABLE (id bigint, cluster bigint, partner bigint, score double precision, evidence jsonb)
  AS 'MODULE_PATHNAME'
  LANGUAGE C VOLATILE PARALLEL UNSAFE COST 100000 ROWS 10000;
COMMENT ON FUNCTION editdist_dedupe(text, double precision, text[]) IS
  'entity of each row of a query, with its best match and the evidence for it';

CREATE FUNCTION editdist_dedupe(
    query text, id_type anyelement,
    min_score double precision DEFAULT 0.5, must_agree text[] DEFAULT '{}')
  RETURNS TABLE (
    id anyelement, cluster anyelement, partner anyelement, score double precision, evidence jsonb)
  AS 'MODULE_PATHNAME', 'editdist_dedupe_typed'
  LANGUAGE C VOLATILE PARALLEL UNSAFE COST 100000 ROWS 10000;
COMMENT ON FUNCTION editdist_dedupe(text, anyelement, double precision, text[]) IS
  'entity of each row of a query whose ids are of another type than integer';

CREATE FUNCTION editdist_link(
    left_query text, right_query text, min_score double precision DEFAULT 0.5,
    must_agree text[] DEFAULT '{}', one_to_one boolean DEFAULT false)
  RETURNS TABLE (left_id bigint, right_id bigint, score double precision, evidence jsonb)
  AS 'MODULE_PATHNAME'
  LANGUAGE C VOLATILE PARALLEL UNSAFE COST 100000 ROWS 10000;
COMMENT ON FUNCTION editdist_link(text, text, double precision, text[], boolean) IS
  'best match of each row of one query among the rows of another, with the evidence for it';

CREATE FUNCTION editdist_link(
    left_query text, right_query text, id_type anyelement, min_score double precision DEFAULT 0.5,
    must_agree text[] DEFAULT '{}', one_to_one boolean DEFAULT false)
  RETURNS TABLE (left_id anyelement, right_id anyelement, score double precision, evidence jsonb)
  AS 'MODULE_PATHNAME', 'editdist_link_typed'
  LANGUAGE C VOLATILE PARALLEL UNSAFE COST 100000 ROWS 10000;
COMMENT ON FUNCTION editdist_link(text, text, anyelement, double precision, text[], boolean) IS
  'best matches between two queries whose ids are of another type than integer';

