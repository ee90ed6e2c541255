-- Folding, with options.

CREATE FUNCTION editdist_fold(value text, VARIADIC options text[]) RETURNS text
  AS 'MODULE_PATHNAME', 'editdist_fold_with_options'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_fold(text, text[]) IS
  'folded value, also without Arabic and Hebrew marks, punctuation or word order';

