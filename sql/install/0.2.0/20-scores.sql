-- Similarities that are not scaled from one edit distance.

-- Planning a call of a function with support loads the library, and so installs its hooks.
ALTER FUNCTION editdist_jaro_winkler(text, text) SUPPORT editdist_support;

CREATE FUNCTION editdist_jaro(a text, b text)
  RETURNS float8 AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10 SUPPORT editdist_support;
COMMENT ON FUNCTION editdist_jaro(text, text) IS 'Jaro similarity of a and b, from 0 to 1';

CREATE FUNCTION editdist_word_similarity(a text, b text)
  RETURNS float8 AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20 SUPPORT editdist_support;
COMMENT ON FUNCTION editdist_word_similarity(text, text) IS
  'similarity of the words of a and b in any order, from 0 to 1';
