-- Searching text for whole words.

CREATE FUNCTION editdist_contains_words(
  haystack text, pattern text, k integer, metric text DEFAULT 'levenshtein')
  RETURNS boolean AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 SUPPORT editdist_support;
COMMENT ON FUNCTION editdist_contains_words(text, text, integer, text) IS
  'is some run of whole words of haystack within k edits of pattern?';

CREATE FUNCTION editdist_search_words(
  haystack text, pattern text, k integer, metric text DEFAULT 'levenshtein',
  overlapping boolean DEFAULT false)
  RETURNS TABLE (start_pos integer, end_pos integer, distance integer, match text)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 5;
COMMENT ON FUNCTION editdist_search_words(text, text, integer, text, boolean) IS
  'runs of whole words of haystack within k edits of pattern, left to right';
