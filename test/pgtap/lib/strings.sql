-- Random strings, which follow setseed(), and the metrics by their plain recurrences.

CREATE FUNCTION pg_temp.random_text(size int, alphabet text) RETURNS text
LANGUAGE sql VOLATILE AS $$
  SELECT coalesce(string_agg(substr(alphabet, 1 + floor(random() * length(alphabet))::int, 1), ''),
                  '')
  FROM generate_series(1, size)
$$;

-- Applies that many insertions, deletions, substitutions and transpositions.
CREATE FUNCTION pg_temp.edited(value text, edits int, alphabet text) RETURNS text
LANGUAGE plpgsql VOLATILE AS $$
DECLARE
  place int;
BEGIN
  FOR edit IN 1..edits LOOP
    place := 1 + floor(random() * (length(value) + 1));
    value := CASE floor(random() * 4)
      WHEN 0 THEN overlay(value PLACING pg_temp.random_text(1, alphabet) FROM place FOR 0)
      WHEN 1 THEN overlay(value PLACING '' FROM place FOR 1)
      WHEN 2 THEN overlay(value PLACING pg_temp.random_text(1, alphabet) FROM place)
      ELSE overlay(value PLACING reverse(substr(value, place, 2)) FROM place)
    END;
  END LOOP;
  RETURN value;
END
$$;

CREATE FUNCTION pg_temp.reference_distance(a text, b text, metric text) RETURNS int
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  x text[] := string_to_array(a, NULL);
  y text[] := string_to_array(b, NULL);
  m int := length(a);
  n int := length(b);
  d int[] := array_fill(0, ARRAY[m + 1, n + 1], ARRAY[0, 0]);
  substitution int := CASE metric WHEN 'indel' THEN 2 ELSE 1 END;
  -- The last row that matched each column, and the last column that matched this row.
  p int[] := array_fill(NULL::int, ARRAY[n]);
  q int;
BEGIN
  IF metric = 'hamming' THEN
    RETURN (SELECT count(*) FILTER (WHERE s <> t) FROM unnest(x, y) AS u (s, t) HAVING m = n);
  END IF;
  FOR i IN 0..m LOOP
    q := NULL;
    FOR j IN 0..n LOOP
      d[i][j] := least(i + j, d[i - 1][j] + 1, d[i][j - 1] + 1,
                       d[i - 1][j - 1] + (x[i] <> y[j])::int * substitution);
      IF metric = 'damerau' OR (metric = 'osa' AND p[j] = i - 1 AND q = j - 1) THEN
        d[i][j] := least(d[i][j], d[p[j] - 1][q - 1] + (i - p[j] - 1) + 1 + (j - q - 1));
      END IF;
      IF x[i] = y[j] THEN
        p[j] := i;
        q := j;
      END IF;
    END LOOP;
  END LOOP;
  RETURN d[m][n];
END
$$;
