-- Dividing a join among shards. Any left array and any right array share exactly one shard.

CREATE FUNCTION editdist_left_shards(value text, shards integer)
  RETURNS integer[] AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_left_shards(text, integer) IS
  'the shards, numbered from 1, that hold a row of the left side of a join';

CREATE FUNCTION editdist_right_shards(value text, shards integer)
  RETURNS integer[] AS 'MODULE_PATHNAME'
  LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION editdist_right_shards(text, integer) IS
  'the shards, numbered from 1, that hold a row of the right side of a join';
