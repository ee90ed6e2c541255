-- The type editdist_query: what stands to the right of a threshold operator.

CREATE TYPE editdist_query;

CREATE FUNCTION editdist_query_in(cstring)
  RETURNS editdist_query AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_query_in(cstring) IS
  'I/O';

CREATE FUNCTION editdist_query_out(editdist_query)
  RETURNS cstring AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_query_out(editdist_query) IS
  'I/O';

CREATE FUNCTION editdist_query_recv(internal)
  RETURNS editdist_query AS 'MODULE_PATHNAME'
  LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_query_recv(internal) IS
  'I/O';

CREATE FUNCTION editdist_query_send(editdist_query)
  RETURNS bytea AS 'MODULE_PATHNAME'
  LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_query_send(editdist_query) IS
  'I/O';

CREATE TYPE editdist_query (
  INPUT = editdist_query_in,
  OUTPUT = editdist_query_out,
  RECEIVE = editdist_query_recv,
  SEND = editdist_query_send,
  INTERNALLENGTH = VARIABLE,
  STORAGE = extended
);
COMMENT ON TYPE editdist_query IS
  'a string, a bound on the distance from it and a metric, written as jon~2 or jon~2,osa';

CREATE FUNCTION editdist_query(b text, k integer, metric text DEFAULT 'levenshtein')
  RETURNS editdist_query AS 'MODULE_PATHNAME', 'editdist_query_make'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_query(text, integer, text) IS
  'query for the strings within k edits of b';

