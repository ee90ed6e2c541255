-- Shows that the packaged extensions load, plan their join and find the right pairs.
CREATE EXTENSION editdist_levenshtein CASCADE;
CREATE TABLE codes AS SELECT to_char(n, 'FM000') AS code FROM generate_series(0, 999) n;
ANALYZE codes;
CREATE VIEW pairs AS SELECT FROM codes a JOIN codes b ON editdist(a.code, b.code) <= 1;

DO $$
DECLARE
  plan text;
BEGIN
  EXECUTE 'EXPLAIN (FORMAT JSON) TABLE pairs' INTO plan;
  ASSERT plan LIKE '%EditDistanceJoin%', 'the join node is not in the plan';
  -- A code matches itself, and nine others at each of its three digits.
  ASSERT (SELECT count(*) FROM pairs) = 1000 * 28, 'the join has the wrong rows';
  ASSERT levenshtein('kitten', 'sitting') = 3, 'levenshtein has the wrong result';
END
$$;
