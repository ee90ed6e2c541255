-- Searching text with k errors. Costs and row counts are for a haystack of a few lines.

CREATE FUNCTION editdist_contains(
  haystack text, pattern text, k integer, metric text DEFAULT 'levenshtein')
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_contains(text, text, integer, text) IS
  'is some substring of haystack within k edits of pattern?';

CREATE FUNCTION editdist_contains_query(haystack text, query editdist_query)
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_contains_query(text, editdist_query) IS
  'implementation of @~ operator';

CREATE OPERATOR @~ (
  LEFTARG = text,
  RIGHTARG = editdist_query,
  FUNCTION = editdist_contains_query
);
COMMENT ON OPERATOR @~ (text, editdist_query) IS
  'has a substring within the distance that the query allows';

CREATE FUNCTION editdist_search(
  haystack text, pattern text, k integer, metric text DEFAULT 'levenshtein',
  overlapping boolean DEFAULT false)
  RETURNS TABLE (start_pos integer, end_pos integer, distance integer, match text)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 5;
COMMENT ON FUNCTION editdist_search(text, text, integer, text, boolean) IS
  'substrings of haystack within k edits of pattern, left to right';

CREATE FUNCTION editdist_best_match(
  haystack text, pattern text, metric text DEFAULT 'levenshtein',
  OUT start_pos integer, OUT end_pos integer, OUT distance integer, OUT match text)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION editdist_best_match(text, text, text) IS
  'the substring of haystack that is nearest to pattern';
