-- Is the pattern in there, give or take k edits?
SELECT editdist_contains('call Jon Smyth today', 'John Smith', 2) AS two,
       editdist_contains('call Jon Smyth today', 'John Smith', 1) AS one,
       'call Jhon Smith today' @~ editdist_query('John Smith', 1, 'osa') AS swapped,
       'call Jon Smith today' @~ 'John Smith~1,hamming' AS shifted;

-- Each end position has one candidate. By default, the best of those that overlap is kept.
SELECT * FROM editdist_search('surgery', 'survey', 2, overlapping => true);
SELECT * FROM editdist_search('surgery', 'survey', 2);
SELECT * FROM editdist_search('colour, color and collar', 'color', 2);
SELECT * FROM editdist_search('aaaaaaa', 'aaa', 1);
SELECT * FROM editdist_search('GATTACAGATCACA', 'GATTACA', 1, 'hamming');

-- Positions count characters.
SELECT * FROM editdist_best_match('été à Zürich!', 'Zurich');

-- The pattern may change from row to row.
SELECT pattern, found.*
FROM unnest('{meal, mael, lame}'::text[]) pattern,
     editdist_best_match('a meal', pattern, 'osa') found;

-- Empty strings, and k past the length of the pattern.
SELECT haystack, pattern, metric,
       editdist_contains(haystack, pattern, 2147483647, metric) AS contains,
       (SELECT count(*) FROM editdist_search(haystack, pattern, 2147483647, metric)) AS matches,
       editdist_best_match(haystack, pattern, metric) AS best
FROM (VALUES ('', ''), ('xyz', ''), ('', 'ab'), ('x', 'ab'), ('xyz', 'ab')) v (haystack, pattern),
     unnest('{levenshtein, hamming}'::text[]) metric;

-- A result larger than work_mem spills.
SET work_mem = '64kB';
SELECT count(*), max(end_pos) FROM editdist_search(repeat('é', 300000), 'éeé', 1);
RESET work_mem;

-- Bad arguments.
SELECT editdist_contains('a', 'b', -1);
SELECT editdist_search('a', 'b', -1);
SELECT editdist_search('a', 'b', 1, 'damerau');
SELECT editdist_best_match('', '', 'indel');
SELECT editdist_contains('a', 'b', 1, 'soundex');
SELECT 'a' @~ editdist_query('b', 1, 'damerau');
