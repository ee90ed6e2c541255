CREATE TABLE customers (id int, name varchar(40), zip int, slack int);
INSERT INTO customers VALUES
  (1, 'Jon Smith', 10, 0), (2, 'Mary Jones', 20, 2), (3, 'Ludwig Boltzmann', 30, 3), (4, NULL, 10, 1);
CREATE TABLE orders (id int, name text, zip int);
INSERT INTO orders VALUES
  (1, 'John Smith', 10), (2, 'Jon Smith', 99), (3, 'Mray Jones', 20), (4, 'Ludvig Bolzman', 30);
INSERT INTO customers SELECT n, md5(n::text), n, 1 FROM generate_series(101, 400) AS n;
INSERT INTO orders SELECT n, upper(md5(n::text) || 'zz'), n % 3 FROM generate_series(401, 700) AS n;
ANALYZE customers, orders;

-- Shows the node's own lines of the plan, and then the rows.
CREATE FUNCTION pg_temp.show(query text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  line text;
BEGIN
  FOR line IN EXECUTE 'EXPLAIN (COSTS OFF) ' || query LOOP
    IF line !~ 'Seq Scan' THEN RETURN NEXT line; END IF;
  END LOOP;
  RETURN QUERY EXECUTE format('SELECT q::text FROM (%s) q WHERE q.id < 100 ORDER BY 1', query);
END
$$;
\pset format unaligned
\pset tuples_only on

-- A left join keeps the rows that match nothing, NULLs included.
SELECT pg_temp.show($$SELECT c.id, o.name FROM customers c LEFT JOIN orders o
                      ON editdist(c.name, o.name, 'osa') < 2$$);

-- Semi and anti joins.
SELECT pg_temp.show($$SELECT c.id FROM customers c
                      WHERE EXISTS (SELECT FROM orders o WHERE (c.name <~> o.name) <= 1)$$);
SELECT pg_temp.show($$SELECT c.id FROM customers c
                      WHERE NOT EXISTS (SELECT FROM orders o WHERE (c.name <~> o.name) <= 1)$$);

-- A similarity, and a bound for each row.
SELECT pg_temp.show($$SELECT c.id, o.name FROM customers c JOIN orders o
                      ON editdist_similarity(c.name, o.name) >= 0.9$$);
SELECT pg_temp.show($$SELECT c.id, o.name FROM customers c JOIN orders o
                      ON o.name ~= editdist_query(c.name, c.slack)$$);

-- An equality becomes part of the key, and the more selective predicate drives.
SET enable_hashjoin = off;
SET enable_mergejoin = off;
SELECT pg_temp.show($$SELECT c.id, o.name FROM customers c JOIN orders o
                      ON editdist(c.name, o.name) <= 40 AND c.zip = o.zip
                         AND editdist(lower(c.name), lower(o.name)) <= 2$$);
RESET enable_hashjoin;
RESET enable_mergejoin;

-- A condition that reads no row is tested once.
SELECT pg_temp.show($$SELECT c.id FROM customers c JOIN orders o ON editdist(c.name, o.name) <= 1
                      WHERE current_setting('work_mem') = ''$$);

-- Two tiny tables are not worth the node.
SELECT pg_temp.show($$SELECT a.id FROM (VALUES (1, 'ab'), (2, 'xy')) a (id, s)
                      JOIN (VALUES ('abc'), ('b')) b (s) ON editdist(a.s, b.s) <= 1$$);

-- Against a constant, a btree on the length narrows the scan.
CREATE INDEX ON orders (length(name));
ANALYZE orders;
SELECT pg_temp.show($$SELECT id FROM orders WHERE editdist(name, 'Jon Smith') <= 1$$);
SELECT pg_temp.show($$SELECT id FROM orders WHERE editdist_length_filter('Jon Smith', name, 1)$$);
SELECT pg_temp.show($$SELECT id FROM orders WHERE editdist_similar(name, 'Jon Smith', 0.8)$$);

DROP TABLE customers, orders;
