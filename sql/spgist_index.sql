CREATE TABLE words (word text);
INSERT INTO words VALUES ('receive'), ('recipe'), ('relieve'), ('deceive'), ('reçu'), (''), (NULL);
INSERT INTO words SELECT md5(n::text) FROM generate_series(1, 3000) AS n;
CREATE INDEX ON words USING spgist (word spgist_editdist_ops);
VACUUM ANALYZE words;
SET enable_seqscan = off;
SET enable_bitmapscan = off;

-- Any threshold predicate becomes a query on the index.
EXPLAIN (COSTS OFF) SELECT word FROM words WHERE editdist('recieve', word, 'osa') <= 2;
SELECT word FROM words WHERE editdist('recieve', word, 'osa') <= 2 ORDER BY word;

-- A similarity becomes the loosest bound that it allows, and is tested again.
EXPLAIN (COSTS OFF) SELECT word FROM words WHERE editdist_similar(word, 'recieve', 0.75);
SELECT word FROM words WHERE editdist_similar(word, 'recieve', 0.75) ORDER BY word;

-- Nearest neighbours, for one value and for each row of another table.
SELECT word, word <~> 'recu' AS distance FROM words ORDER BY word <~> 'recu' LIMIT 2;
SELECT typed, word
FROM unnest('{releive, decieved}'::text[]) AS typed,
     LATERAL (SELECT word FROM words ORDER BY typed <~> word LIMIT 1) AS best;

-- Values are limited to 256 kB.
INSERT INTO words VALUES (repeat('x', 262145));

DROP TABLE words;
