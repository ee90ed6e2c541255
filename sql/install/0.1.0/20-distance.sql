-- Distance and verification. Costs are for strings as long as a name.

CREATE FUNCTION editdist(a text, b text, metric text DEFAULT 'levenshtein')
  RETURNS integer AS 'MODULE_PATHNAME', 'editdist_distance'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist(text, text, text) IS
  'edit distance between a and b';

CREATE FUNCTION editdist_distance_operator(a text, b text)
  RETURNS integer AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_distance_operator(text, text) IS
  'implementation of the <~> operator';

CREATE OPERATOR <~> (
  LEFTARG = text,
  RIGHTARG = text,
  FUNCTION = editdist_distance_operator,
  COMMUTATOR = <~>
);
COMMENT ON OPERATOR <~> (text, text) IS 'Levenshtein distance';

CREATE FUNCTION editdist_bounded(a text, b text, k integer, metric text DEFAULT 'levenshtein')
  RETURNS integer AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION editdist_bounded(text, text, integer, text) IS
  'edit distance between a and b, or k + 1 if it is greater than k';

CREATE FUNCTION editdist_within(a text, b text, k integer, metric text DEFAULT 'levenshtein')
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION editdist_within(text, text, integer, text) IS
  'is the edit distance between a and b at most k?';

CREATE FUNCTION editdist_matches(a text, query editdist_query)
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION editdist_matches(text, editdist_query) IS
  'implementation of the ~= operator';

CREATE OPERATOR ~= (
  LEFTARG = text,
  RIGHTARG = editdist_query,
  FUNCTION = editdist_matches
);
COMMENT ON OPERATOR ~= (text, editdist_query) IS 'is within the distance that the query allows';

CREATE FUNCTION editdist_length_filter(a text, b text, k integer)
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION editdist_length_filter(text, text, integer) IS
  'do the lengths of a and b differ by at most k?';

CREATE FUNCTION editdist_similarity(a text, b text, metric text DEFAULT 'levenshtein')
  RETURNS float8 AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_similarity(text, text, text) IS
  'edit distance scaled from 1 for equal strings to 0 for nothing in common';

CREATE FUNCTION editdist_similar(
  a text, b text, min_similarity float8, metric text DEFAULT 'levenshtein')
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 8;
COMMENT ON FUNCTION editdist_similar(text, text, float8, text) IS
  'is editdist_similarity(a, b, metric) at least min_similarity?';


CREATE FUNCTION editdist_lcs_length(a text, b text)
  RETURNS integer AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_lcs_length(text, text) IS
  'length of the longest common subsequence of a and b';

CREATE FUNCTION editdist_jaro_winkler(a text, b text)
  RETURNS float8 AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_jaro_winkler(text, text) IS
  'Jaro-Winkler similarity of a and b, from 0 to 1';
