-- A store that uses every feature.  The dump of a new storage format is taken
-- from this, once, in a UTF8 database, with reject.jsonl in the data directory:
--   psql -f source.sql
--   pg_dump --no-owner | grep -v '^\\\(un\)\?restrict' >format_N.sql
-- Each foreign table has a twin in the schema "plain", from which it is filled.
\set ON_ERROR_STOP on
CREATE EXTENSION adabas_fdw;
CREATE SCHEMA plain;
CREATE SERVER open FOREIGN DATA WRAPPER adabas_fdw;
CREATE SERVER secret FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '2');
CREATE USER MAPPING FOR PUBLIC SERVER secret OPTIONS (cipher '12345678', password 'MASTER');

-- Every format, option and kind of descriptor, and names from a DDM.
CREATE FOREIGN TABLE people () SERVER open OPTIONS (fdt $$
1,AA,8,A,DE,UQ
1,AB
 2,AC,20,W,NU
 2,AD,20,A,DE
1,AE,4,P,DE,NU
1,AF,5,P,DE,NC
1,AG,4,U,DE
1,AH,8,F,DE
1,AI,8,G,DE
1,AJ,2,B,DE
1,AK,0,A,NV,NB,NU
1,AL,0,A,LB,NU
1,AM,14,U,DT=E(DATETIME),NC,DE
1,AN,3,A,DE,NU,MU
1,AO,PE
 2,AP,3,A,DE,NU
 2,AQ,4,F,DE,UQ,XI,NU
 2,AR,3,P,DE,NU,MU
1,AS,1,B,FI
S1=AD(1,2)
S2=AP(1,3),AD(1,20)
S3=AG(1,4),AJ(1,2)
PH=PHON(AD)
CN=COLLATING(AC,'de',PRIMARY)
$$, ddm $$
DB: 001 FILE: 001  - PEOPLE
T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------
  1 AA ID                                A    8    U
G 1 AB FULL-NAME
  2 AC FIRST-NAME                        U   10  N
  2 AD NAME                              A   20    D
  1 AD SURNAME                           A   20    D
  1 AE BIRTH                             D    6  N D
  1 AF BALANCE                           P  7.2  M D
  1 AG GRADE                             N  4.0    D
  1 AH BIG                               I    8    D
  1 AI RATIO                             F    8    D
  1 AJ FLAGS                             B    2    D
  1 AK RAW                               B         DYNAMIC
  1 AL STORY                             A         DYNAMIC
  1 AM SEEN                              N 14.0  M D
M 1 AN LANG                              A    3  N D
P 1 AO INCOME
  2 AP CURRENCY                          A    3  N D
  2 AQ CONTRACT                          I    4  N D
M 2 AR BONUS                             P  5.0  N D
  1 AS ACTIVE                            L    1  F
  1 S1 INITIALS                          A    2    S
$$);
CREATE TABLE plain.people (LIKE people);
INSERT INTO plain.people
SELECT i * 3, 'P' || i, (ARRAY['Jörg', 'JORG', 'Иван', ''])[1 + i % 4], (ARRAY['MEYER', 'MAIER', 'ÅSTRÖM'])[1 + i % 3],
  CASE WHEN i % 5 > 0 THEN date '1960-02-29' + i * 400 END, CASE WHEN i % 4 > 0 THEN (i - 15) * 10.25 END,
  (i - 10) * 111, (i - 20) * 400000000000000000, (i - 12) / 8.0, i * 2000 % 65536,
  CASE WHEN i % 6 = 0 THEN '\x00ff20'::bytea ELSE '' END, repeat('story ', i % 11 / 10 * 50) || 'end',
  CASE WHEN i % 2 = 0 THEN timestamp '1999-12-31 23:59:59' + i * interval '1 day' END,
  (ARRAY['ENG', 'GER', 'FRE'])[1 : i % 4], (ARRAY['EUR', 'USD'])[1 : i % 3], (ARRAY[i, -i])[1 : i % 3],
  (ARRAY[[i, 7], [-5, NULL]])[1 : i % 3], i % 2 = 0
FROM generate_series(1, 30) i;
INSERT INTO people SELECT * FROM plain.people;
SELECT adabas_reorder('people');

-- A field and a descriptor that came later, and changes that are still pending.
ALTER FOREIGN TABLE people ADD note text;
ALTER TABLE plain.people ADD note text;
SELECT adabas_add_descriptor('people', 'S4=AN(1,1)', long_name => 'LANG-LETTER');
UPDATE people SET name = 'MOVED', note = 'later', lang = '{ITA}' WHERE id IN ('P2', 'P7');
UPDATE plain.people SET name = 'MOVED', note = 'later', lang = '{ITA}' WHERE id IN ('P2', 'P7');
DELETE FROM people WHERE id = 'P30';
DELETE FROM plain.people WHERE id = 'P30';

-- EBCDIC, a coupling, and a reject.
CREATE FOREIGN TABLE cars () SERVER open OPTIONS (fdt '1,AA,8,A,DE%1,AB,12,A,DE', encoding 'IBM273');
CREATE TABLE plain.cars (LIKE cars);
INSERT INTO plain.cars VALUES (1, 'P1', 'KÄFER'), (2, 'P1', 'ente'), (3, 'P4', '2CV');
INSERT INTO cars SELECT * FROM plain.cars;
SELECT adabas_couple('people', 'id', 'cars', 'aa');
SELECT * FROM adabas_load('cars', 'reject.jsonl', '{"on_error": "reject"}');

-- Lists in Roaring's format, one of them over two blocks, and the highest ISN.
CREATE FOREIGN TABLE many (isn bigint, n smallint OPTIONS (descriptor 'true')) SERVER open;
CREATE VIEW plain.many AS
  SELECT isn, (isn % 11 = 0)::int::smallint AS n FROM generate_series(63800::bigint, 65600) isn
  UNION ALL VALUES (4294967294, NULL::smallint);
INSERT INTO many SELECT * FROM plain.many;
SELECT adabas_reorder('many');

-- Text that SQL does not see as it is stored.
CREATE FOREIGN TABLE odd () SERVER open OPTIONS (fdt '1,AA,4,A,DE');
CREATE TABLE plain.odd (LIKE odd);
INSERT INTO plain.odd VALUES (1, U&'A\FFFDB'), (2, 'AZ');
SELECT response FROM unnest('{\\x41004220,\\x415a2020}'::bytea[]) value,
  adabas_call('open', 'N1', 4, format_buffer => 'AA.', record_buffer => value);

-- A file that a DDM alone defines, and one whose code page is only assumed.
CREATE FOREIGN TABLE named () SERVER open OPTIONS (ddm '  1 AA CODE A 4');
CREATE TABLE plain.named (LIKE named);
INSERT INTO plain.named VALUES (1, 'ABCD');
INSERT INTO named SELECT * FROM plain.named;
SELECT lo_from_bytea(0, '\x00080000c1c2c3c4') AS export \gset
SELECT lo_export(:export, 'assumed.rdw'), lo_unlink(:export);
CREATE FOREIGN TABLE assumed () SERVER open OPTIONS (fdt '1,AA,4,A', data_path 'assumed.rdw');
CREATE TABLE plain.assumed (LIKE assumed);
INSERT INTO plain.assumed VALUES (1, 'ABCD');

-- A cipher, and passwords with and without a limit by value.
CREATE FOREIGN TABLE wages (isn bigint, dept text OPTIONS (descriptor 'true', length '4'), wage numeric(9, 2)) SERVER secret;
CREATE TABLE plain.wages (LIKE wages);
INSERT INTO plain.wages VALUES (1, 'SALE', 1000.50), (2, 'TECH', 2000), (3, 'SALE', NULL);
INSERT INTO wages SELECT * FROM plain.wages;
SELECT adabas_set_password('wages', 'MASTER', 14, 14);
SELECT adabas_set_password('wages', 'SALES', 5, 0, read_search_buffer => 'AA.', read_value_buffer => 'SALE');
SELECT adabas_protect('wages', 5, 9);

SELECT adabas_connect('open', user_id => 'BATCH');
SELECT adabas_write_user_data('open', 'restart here');
SELECT adabas_checkpoint('open', 'CP01');
