-- Scripts and alignments. Costs and row counts are for strings as long as a name.

CREATE FUNCTION editdist_script(a text, b text, metric text DEFAULT 'levenshtein')
  RETURNS TABLE (op text, source_pos integer, target_pos integer, source text, target text,
                 cost float8)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 5;
COMMENT ON FUNCTION editdist_script(text, text, text) IS
  'fewest edits that turn a into b, left to right';

CREATE FUNCTION editdist_script(a text, b text, costs jsonb)
  RETURNS TABLE (op text, source_pos integer, target_pos integer, source text, target text,
                 cost float8)
  AS 'MODULE_PATHNAME', 'editdist_script_by_document'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 200 ROWS 5;
COMMENT ON FUNCTION editdist_script(text, text, jsonb) IS
  'cheapest edits that turn a into b, left to right';

CREATE FUNCTION editdist_align(a text, b text, OUT source text, OUT ops text, OUT target text)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION editdist_align(text, text) IS
  'one optimal Levenshtein alignment of a and b';

CREATE FUNCTION editdist_alignments(a text, b text, max_count integer DEFAULT 100)
  RETURNS TABLE (source text, ops text, target text)
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 200 ROWS 10;
COMMENT ON FUNCTION editdist_alignments(text, text, integer) IS
  'optimal Levenshtein alignments of a and b, up to max_count of them';
