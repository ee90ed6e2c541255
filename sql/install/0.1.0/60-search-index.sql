-- The index for searches with k errors, and what the planner needs to choose it.

ALTER FUNCTION editdist_contains(text, text, integer, text) SUPPORT editdist_support;
ALTER FUNCTION editdist_contains_query(text, editdist_query) SUPPORT editdist_support;

ALTER OPERATOR @~ (text, editdist_query)
  SET (RESTRICT = editdist_scan_selectivity, JOIN = editdist_join_selectivity);

CREATE FUNCTION editdist_gin_search_extract_value(text, internal, internal)
  RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_search_extract_value(text, internal, internal) IS
  'GIN support: the keys of a value';

-- GIN wants a query declared as the indexed type, here and below. It is an editdist_query.
CREATE FUNCTION editdist_gin_search_extract_query(
    text, internal, smallint, internal, internal, internal, internal)
  RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_search_extract_query(
    text, internal, smallint, internal, internal, internal, internal) IS
  'GIN support: the keys to look up for a search';

CREATE FUNCTION editdist_gin_search_compare_prefix(bigint, bigint, smallint, internal)
  RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_search_compare_prefix(bigint, bigint, smallint, internal) IS
  'GIN support: compares the start of a key with a prefix';

CREATE FUNCTION editdist_gin_search_consistent(
    internal, smallint, text, integer, internal, internal, internal)
  RETURNS "char" AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_search_consistent(
    internal, smallint, text, integer, internal, internal, internal) IS
  'GIN support: whether a value with these keys may match a search';

CREATE OPERATOR CLASS gin_editdist_search_ops FOR TYPE text USING gin AS
  OPERATOR 1 @~ (text, editdist_query),
  FUNCTION 1 pg_catalog.btint8cmp(bigint, bigint),
  FUNCTION 2 editdist_gin_search_extract_value(text, internal, internal),
  FUNCTION 3 editdist_gin_search_extract_query(
    text, internal, smallint, internal, internal, internal, internal),
  FUNCTION 5 editdist_gin_search_compare_prefix(bigint, bigint, smallint, internal),
  FUNCTION 6 editdist_gin_search_consistent(
    internal, smallint, text, integer, internal, internal, internal),
  STORAGE bigint;
COMMENT ON OPERATOR CLASS gin_editdist_search_ops USING gin IS
  'finds the values that contain a pattern within k edits';
COMMENT ON OPERATOR FAMILY gin_editdist_search_ops USING gin IS
  'finds the values that contain a pattern within k edits';
