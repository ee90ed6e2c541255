-- Folding.

CREATE FUNCTION editdist_fold(value text) RETURNS text
  AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION editdist_fold(text) IS
  'value without case, accents, invisible characters or stray white space';

-- Stable, because an upgrade of utf8proc changes it.
CREATE FUNCTION editdist_unicode_version() RETURNS text
  AS 'MODULE_PATHNAME'
  LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION editdist_unicode_version() IS
  'version of Unicode that editdist_fold follows';
