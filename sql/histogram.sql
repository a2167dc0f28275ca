--
-- adabas_histogram follows Adabas: stored order, no NULL, no suppressed values.
--
CREATE SCHEMA histogram;
SET search_path = histogram, public;
SET datestyle = iso;
CREATE SERVER histogram FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '24');
CREATE FOREIGN TABLE ft (
  name text OPTIONS (field 'NA'), city text OPTIONS (field 'CI'), amount numeric(5,2) OPTIONS (field 'AM', scale '2'),
  born date OPTIONS (field 'BO'), lang text[] OPTIONS (field 'LA'), currency text[] OPTIONS (field 'CU'),
  salary int[] OPTIONS (field 'SA'))
SERVER histogram OPTIONS (encoding '037', fdt '
  1,NA,8,A,DE,NU
  1,CI,4,A,DE
  1,AM,3,P,DE,NC
  1,BO,8,U,DE,NU,DT=E(DATE)
  1,LA,3,A,MU,NU,DE
  1,PE,PE
  2,CU,3,A,NU,DE
  2,SA,3,P,NU
  S1=NA(1,1)
  S2=CI(1,4),NA(1,8)
  S3=CU(1,3),SA(1,3)
  PH=PHON(NA)');
INSERT INTO ft VALUES
  ('ADAM', 'ROME', 1.5, '2000-01-01', '{ENG,ENG,GER}', '{EUR,USD}', '{100,5}'),
  ('adam', 'ROME', -1.5, '1999-12-31', '{ENG}', '{EUR,EUR}', '{100,100}'),
  ('ADAM', 'BERN', 0, NULL, '{}', '{USD}', '{20}'),
  ('4711', '', NULL, '2000-01-01', '{FRE}', '{}', '{}'),
  ('', '', 1.5, '2010-01-01', '{}', '{}', '{}');

-- In EBCDIC, lower case comes before upper case, and digits last.
SELECT * FROM adabas_histogram('ft', 'name');
SELECT * FROM adabas_histogram('ft', 'NA', descending => true);
SELECT * FROM adabas_histogram('ft', 'name', 'ADAM', '4711');
SELECT * FROM adabas_histogram('ft', 'name', to_value => 'A');
SELECT * FROM adabas_histogram('ft', 'name', 'Z', 'A');
SELECT quote_literal(value), quantity FROM adabas_histogram('ft', 'city');

-- A record counts once for each value, and in a PE group for each occurrence.
SELECT * FROM adabas_histogram('ft', 'lang');
SELECT * FROM adabas_histogram('ft', 'currency');

-- Numbers and dates, as text and typed
SELECT * FROM adabas_histogram('ft', 'amount');
SELECT * FROM adabas_histogram('ft', 'amount', '-1.499', '1e40');
SELECT value + 1 AS next_day, quantity FROM adabas_histogram('ft', 'born', date '2000-01-01', NULL);
SELECT pg_typeof(value), value FROM adabas_histogram('ft', 'amount', 0.001, NULL, true);

-- Derived descriptors
SELECT * FROM adabas_histogram('ft', 'S1');
SELECT * FROM adabas_histogram('ft', 'S2', 'BERN', 'ROME');
SELECT * FROM adabas_histogram('ft', 'S3');
SELECT * FROM adabas_histogram('ft', 'S3', 'USD 6');
SELECT * FROM adabas_histogram('ft', 'S3', '\xe4'::bytea, NULL);

-- It reads no record: it answers even when they are gone.
BEGIN;
DELETE FROM adabas_store.db24_file1_records;
SELECT sum(quantity) FROM adabas_histogram('ft', 'city');
ROLLBACK;

SELECT * FROM adabas_histogram('ft', 'salary');
SELECT * FROM adabas_histogram('ft', 'PH');
SELECT * FROM adabas_histogram('ft', 'nothing');
SELECT * FROM adabas_histogram('ft', 'amount', 'x');
SELECT * FROM adabas_histogram('ft', 'name', '€');
SELECT * FROM adabas_histogram('pg_class', 'relname');

SELECT adabas_drop_file('histogram', 1);
SET client_min_messages = warning;
DROP SERVER histogram CASCADE;
DROP SCHEMA histogram CASCADE;
