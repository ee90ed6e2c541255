-- gin_editdist_ops, its option, and how the planner chooses it.
SELECT amvalidate(oid) FROM pg_opclass WHERE opcname = 'gin_editdist_ops';

CREATE TABLE customers (id int, name text, city varchar(40)) WITH (autovacuum_enabled = off);
INSERT INTO customers
SELECT n, left(md5(n::text), 12), left(md5((-n)::text), 9) FROM generate_series(1, 20000) n;
INSERT INTO customers VALUES
  (-1, 'Maria Garcia', 'Valencia'),
  (-2, 'Marla Garcia', 'VALENCIA'),
  (-3, 'Mraia Gracia', 'Palencia'),
  (-4, 'Li', NULL),
  (-5, '', ''),
  (-6, NULL, 'Valencia');
CREATE INDEX by_name ON customers USING gin (name gin_editdist_ops);
ANALYZE customers;

-- The operator, and the predicates that become it.
EXPLAIN (COSTS OFF) SELECT id FROM customers WHERE name ~= 'Maria Garcia~2';
EXPLAIN (COSTS OFF) SELECT id FROM customers WHERE editdist('Maria Garcia', name) <= 2;
SELECT id FROM customers WHERE name ~= 'Maria Garcia~2';
SELECT id FROM customers WHERE name ~= 'Maria Garcia~2,osa';
SELECT id FROM customers WHERE name ~= 'Maria Garcia~1,indel';
SELECT id FROM customers WHERE name ~= ANY ('{Marla Garcia~0, NULL, Lee~2}');
SELECT id FROM customers WHERE name ~= 'Maria Garcia~1' AND name ~= 'Marla Garcias~1';

-- Values with fewer characters than segments.
SELECT id FROM customers WHERE name ~= '~0';
SELECT id FROM customers WHERE name ~= 'i~1';

-- Beyond max_distance the index reads the values of the possible lengths, if they are few.
EXPLAIN (COSTS OFF) SELECT id FROM customers WHERE name ~= 'Lee~3';
SELECT id FROM customers WHERE name ~= 'Lee~3';
EXPLAIN (COSTS OFF) SELECT id FROM customers WHERE name ~= 'Maria Garcia~9';
SET enable_seqscan = off;
SELECT id FROM customers WHERE name ~= 'Maria Garcia~6';
SELECT count(*) FROM customers WHERE name ~= '~2147483647';
RESET enable_seqscan;

-- Of two indexes, the planner takes the one that was built for this k.
CREATE INDEX by_name_3 ON customers USING gin (name gin_editdist_ops (max_distance = 3));
EXPLAIN (COSTS OFF) SELECT id FROM customers WHERE name ~= 'Maria Garcia~3';
DROP INDEX by_name, by_name_3;

-- Each column has its own option.
CREATE INDEX by_both ON customers
  USING gin (name gin_editdist_ops (max_distance = 4), lower(city) gin_editdist_ops (max_distance = 1));
ANALYZE customers;
EXPLAIN (COSTS OFF) SELECT id FROM customers WHERE lower(city) ~= 'valencia~1';
SELECT id FROM customers WHERE lower(city) ~= 'valencia~1';
SELECT id FROM customers WHERE name ~= 'Maria Garcia~4' AND lower(city) ~= 'palencia~0';

-- Parameters.
SET plan_cache_mode = force_generic_plan;
PREPARE find (text) AS SELECT id FROM customers WHERE editdist_within(name, $1, 1);
EXPLAIN (COSTS OFF) EXECUTE find('Maria Garcia');
EXECUTE find('Maria Garcia');
EXECUTE find(NULL);
DEALLOCATE find;
RESET plan_cache_mode;

-- Bad options.
CREATE INDEX ON customers USING gin (name gin_editdist_ops (max_distance = -1));
CREATE INDEX ON customers USING gin (name gin_editdist_ops (max_distance = 8));
CREATE INDEX ON customers USING gin (name gin_editdist_ops (max_distance = 'two'));
CREATE INDEX ON customers USING gin (name gin_editdist_ops (distance = 2));

DROP TABLE customers;
