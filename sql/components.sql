-- Every id on an edge gets the smallest id that it is connected to.
SELECT * FROM editdist_components('{5, 3, 10, 7}', '{3, 9, -2, 7}');
SELECT * FROM editdist_components('{9223372036854775807}', '{-9223372036854775808}');

-- An edge with a NULL end is skipped whole.
SELECT * FROM editdist_components('{1, NULL, 3, 5}', '{2, 2, NULL, 6}');

-- No edges, no rows. An aggregate over no pairs gives NULL arrays.
SELECT * FROM editdist_components('{}', '{}');
SELECT * FROM editdist_components(NULL, NULL);

-- Elements pair up by position.
SELECT * FROM editdist_components('[0:1]={1, 3}', '[7:8]={2, 4}');

-- A long chain, given from its far end.
SELECT count(*), min(cluster), max(cluster)
FROM (SELECT array_agg(n) AS a, array_agg(n + 1) AS b FROM generate_series(100000, 1, -1) n) e,
     editdist_components(a, b);

-- Bad arguments.
SELECT * FROM editdist_components('{1, 2}', '{1}');
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM editdist_components('{1, 2, 3, 4}', '{{1, 2}, {3, 4}}');
\echo :LAST_ERROR_SQLSTATE
