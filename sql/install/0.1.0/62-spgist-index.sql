-- The trie index.

CREATE FUNCTION editdist_spgist_compress(value text)
  RETURNS text AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_spgist_compress(text) IS 'SP-GiST support';
-- SP-GiST wants a key declared as text, but its bytes are valid in no encoding. An index needs no
-- privilege to call its support functions.
REVOKE EXECUTE ON FUNCTION editdist_spgist_compress(text) FROM PUBLIC;

CREATE FUNCTION editdist_spgist_choose(internal, internal)
  RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_spgist_choose(internal, internal) IS 'SP-GiST support';

CREATE FUNCTION editdist_spgist_inner_consistent(internal, internal)
  RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_spgist_inner_consistent(internal, internal) IS 'SP-GiST support';

CREATE FUNCTION editdist_spgist_leaf_consistent(internal, internal)
  RETURNS boolean AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_spgist_leaf_consistent(internal, internal) IS 'SP-GiST support';

CREATE OPERATOR CLASS spgist_editdist_ops FOR TYPE text USING spgist AS
  OPERATOR 1 ~= (text, editdist_query),
  OPERATOR 2 <~> (text, text) FOR ORDER BY pg_catalog.integer_ops,
  FUNCTION 1 pg_catalog.spg_text_config(internal, internal),
  FUNCTION 2 editdist_spgist_choose(internal, internal),
  FUNCTION 3 pg_catalog.spg_text_picksplit(internal, internal),
  FUNCTION 4 editdist_spgist_inner_consistent(internal, internal),
  FUNCTION 5 editdist_spgist_leaf_consistent(internal, internal),
  FUNCTION 6 editdist_spgist_compress(text);
COMMENT ON OPERATOR CLASS spgist_editdist_ops USING spgist IS
  'exact index for threshold predicates with any k, and for nearest neighbours';
COMMENT ON OPERATOR FAMILY spgist_editdist_ops USING spgist IS
  'exact index for threshold predicates with any k, and for nearest neighbours';

