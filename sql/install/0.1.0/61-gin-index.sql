-- The GIN index for threshold predicates.

CREATE FUNCTION editdist_gin_options(internal)
  RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_options(internal) IS
  'GIN support: declares the option max_distance';

CREATE FUNCTION editdist_gin_extract_value(text, internal, internal)
  RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_extract_value(text, internal, internal) IS
  'GIN support: a key for each segment of a value';

-- GIN wants a query declared as the indexed type, here and below. It is an editdist_query.
CREATE FUNCTION editdist_gin_extract_query(
    text, internal, smallint, internal, internal, internal, internal)
  RETURNS internal AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_extract_query(
    text, internal, smallint, internal, internal, internal, internal) IS
  'GIN support: the ranges of keys to read for a query';

CREATE FUNCTION editdist_gin_compare_range(bigint, bigint, smallint, internal)
  RETURNS integer AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_compare_range(bigint, bigint, smallint, internal) IS
  'GIN support: whether a key is in a range and may belong to a match';

CREATE FUNCTION editdist_gin_consistent(
    internal, smallint, text, integer, internal, internal, internal)
  RETURNS "char" AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_gin_consistent(
    internal, smallint, text, integer, internal, internal, internal) IS
  'GIN support: whether a value with these keys may match a query';

CREATE OPERATOR CLASS gin_editdist_ops FOR TYPE text USING gin AS
  OPERATOR 1 ~= (text, editdist_query),
  FUNCTION 1 pg_catalog.btint8cmp(bigint, bigint),
  FUNCTION 2 editdist_gin_extract_value(text, internal, internal),
  FUNCTION 3 editdist_gin_extract_query(
    text, internal, smallint, internal, internal, internal, internal),
  FUNCTION 5 editdist_gin_compare_range(bigint, bigint, smallint, internal),
  FUNCTION 6 editdist_gin_consistent(
    internal, smallint, text, integer, internal, internal, internal),
  FUNCTION 7 editdist_gin_options(internal),
  STORAGE bigint;
COMMENT ON OPERATOR CLASS gin_editdist_ops USING gin IS
  'finds the values within k edits of a string, fastest up to max_distance';
COMMENT ON OPERATOR FAMILY gin_editdist_ops USING gin IS
  'finds the values within k edits of a string, fastest up to max_distance';
