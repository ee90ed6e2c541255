-- A query is a string, a bound and a metric.
SELECT editdist_query('jon', 2), editdist_query('jon', 2, 'OSA');

SELECT name, name ~= editdist_query('john', 1) AS levenshtein, name ~= 'john~1,osa' AS osa
FROM unnest('{john, jon, jhon, jane}'::text[]) AS name;

-- The text form splits at the last tilde, so the string needs no quoting.
SELECT typed::editdist_query
FROM unnest(ARRAY['~0', 'a~1~2', 'a,osa~3', ' é ~007,Indel', 'a~2147483647,levenshtein']) AS typed;

-- The binary form is the bound, the number of the metric and the string.
SELECT editdist_query_send('jon~258,damerau');

-- Queries can be stored.
CREATE TABLE watch_list (id int, query editdist_query);
INSERT INTO watch_list VALUES (1, 'smith~1'), (2, editdist_query(repeat('ab', 100000), 1));
SELECT id, 'smyth' ~= query AS short, repeat('ab', 100000) || 'c' ~= query AS long
FROM watch_list ORDER BY id;
DROP TABLE watch_list;

-- Bad input.
SELECT 'jon'::editdist_query;
SELECT 'jon~'::editdist_query;
SELECT 'jon~2x'::editdist_query;
SELECT 'jon~-1'::editdist_query;
SELECT 'jon~2147483648'::editdist_query;
SELECT 'jon~2,'::editdist_query;
SELECT editdist_query('jon', -1);
