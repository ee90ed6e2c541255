-- Makes companies (id, name, address): every distinct registrant of a block of MAC addresses.

CREATE EXTENSION editdist;
CREATE EXTENSION fuzzystrmatch;

CREATE TEMPORARY TABLE registry (kind text, block text, name text, address text);
\copy registry FROM '/usr/share/ieee-data/oui.csv' (FORMAT csv, HEADER, ENCODING 'UTF8')
\copy registry FROM '/usr/share/ieee-data/mam.csv' (FORMAT csv, HEADER, ENCODING 'UTF8')
\copy registry FROM '/usr/share/ieee-data/oui36.csv' (FORMAT csv, HEADER, ENCODING 'UTF8')
\copy registry FROM '/usr/share/ieee-data/iab.csv' (FORMAT csv, HEADER, ENCODING 'UTF8')

CREATE TABLE companies AS
SELECT row_number() OVER (ORDER BY name, address)::int AS id, name, address
FROM (SELECT DISTINCT
             btrim(regexp_replace(name, '\s+', ' ', 'g')) AS name,
             btrim(regexp_replace(address, '\s+', ' ', 'g')) AS address
      FROM registry) AS tidy
WHERE name <> '' AND address <> '';
VACUUM ANALYZE companies;

SELECT count(*) AS total FROM companies \gset
\echo '   ' :total companies
