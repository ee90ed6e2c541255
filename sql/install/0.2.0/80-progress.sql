-- Progress reporting.

CREATE FUNCTION editdist_get_progress()
  RETURNS TABLE (pid integer, command text, phase text, done bigint, total bigint)
  AS 'MODULE_PATHNAME'
  LANGUAGE C STABLE STRICT PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION editdist_get_progress() IS
  'implementation of the view editdist_progress';

CREATE VIEW editdist_progress AS
  SELECT pid, command, phase, done, total FROM editdist_get_progress();
COMMENT ON VIEW editdist_progress IS
  'running similarity joins, clusterings, deduplications and links';
GRANT SELECT ON editdist_progress TO PUBLIC;
