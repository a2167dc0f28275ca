--
-- Fields as columns: default types, other mappings, and multiple-value expressions.
--
CREATE SCHEMA types;
SET search_path = types, public;
SET datestyle = iso;
SET timezone = 'Europe/Berlin';
CREATE SERVER types FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '23');
CREATE FUNCTION columns_of(regclass) RETURNS TABLE (name name, type text, dimensions int) LANGUAGE sql
  AS 'SELECT attname, format_type(atttypid, atttypmod), attndims FROM pg_attribute WHERE attrelid = $1 AND attnum > 0 ORDER BY attnum';

CREATE FOREIGN TABLE every_format () SERVER types OPTIONS (file '1', fdt '
  1,AA,4,A
  1,AB,0,A,NB,NU
  1,AC,2,A,NV
  1,WA,8,W
  1,PA,5,P
  1,PB,6,P
  1,PC,10,P
  1,UA,9,U
  1,UB,18,U
  1,UC,19,U
  1,FA,1,F
  1,FB,4,F
  1,FC,8,F
  1,GA,4,G
  1,GB,8,G
  1,BA,3,B
  1,BB,4,B
  1,BC,8,B
  1,BD,9,B
  1,DA,8,U,DT=E(DATE)
  1,DB,6,U,DT=E(TIME)
  1,DC,14,U,DT=E(DATETIME)
  1,DD,8,B,DT=E(UNIXTIME),TZ
  1,NC,2,U,NC');
SELECT * FROM columns_of('every_format');

-- The extremes of each, then nothing at all
INSERT INTO every_format VALUES (1, 'ab  ', 'ab  ', '\x00ff', 'żółw', -999999999, 99999999999, -9999999999999999999,
  999999999, -999999999999999999, 9999999999999999999, -128, 2147483647, -9223372036854775808, 0.1, '-Infinity',
  16777215, 4294967295, 18446744073709551615, '\x010203040506070809',
  '2024-02-29', '23:59:59', '9999-12-31 23:59:59', '2020-06-01 12:00:00+00', 0);
INSERT INTO every_format (isn) VALUES (2);
SELECT a.key, a.value AS extreme, b.value AS empty
FROM every_format x, json_each(to_json(x)) WITH ORDINALITY a, every_format y, json_each(to_json(y)) b
WHERE x.isn = 1 AND y.isn = 2 AND a.key = b.key ORDER BY a.ordinality;

-- Any field shows its bytes, and numbers take other types.
CREATE FOREIGN TABLE recast (
  aa bytea, pa bytea, ua bytea, fa bytea, ga bytea, da int, cents numeric(9,2) OPTIONS (field 'PA', scale '2'),
  wider numeric(12,1) OPTIONS (field 'UA'), digits text OPTIONS (field 'PB'), flag boolean OPTIONS (field 'BA'))
SERVER types OPTIONS (file '1');
SELECT * FROM recast;
ALTER FOREIGN TABLE recast ADD COLUMN narrow smallint OPTIONS (field 'FB');
SELECT narrow FROM recast;

-- Natural's types come from the DDM.
CREATE FOREIGN TABLE natural_types () SERVER types OPTIONS (file '2', ddm $$
DB: 000 FILE: 002  - NATURAL-TYPES                    DEFAULT SEQUENCE:
T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------------------------
  1 AA DAY                               D    6
  1 AB MOMENT                            T   12
  1 AC IS-SET                            L    1
  1 AD UNIT-PRICE                        P  3.2
$$);
SELECT * FROM columns_of('natural_types');
CREATE FOREIGN TABLE natural_bytes (isn bigint, aa bytea, ab bytea, ac bytea, ad bytea) SERVER types OPTIONS (file '2');
INSERT INTO natural_bytes VALUES (1, '\x0730484c', '\x0635776428524c', '\x01', '\x01234d'),
                                 (2, '\x0712981f', '\x0635776428524f', '\x00', '\x01234f'),
                                 (3, '\x0000000c', '\x0000000000000c', '\x02', '\x00000c');
SELECT * FROM natural_types ORDER BY isn;
SELECT isn FROM natural_types WHERE day IS NULL AND moment IS NULL;
INSERT INTO natural_bytes (ad) VALUES ('\x000c0c');

-- X'00' at the end is padding; inside, like a byte that the encoding lacks, it is U+FFFD.
CREATE FOREIGN TABLE ascii_text (isn bigint, aa text, raw bytea OPTIONS (field 'AA')) SERVER types
  OPTIONS (file '3', fdt '1,AA,4,A,DE
                          1,AB,1,A', encoding 'ASCII');
INSERT INTO ascii_text (raw) VALUES ('\x61620000'), ('\x610062'), ('\x61ff');
SELECT isn, replace(aa, U&'\FFFD', '<FFFD>'), raw FROM ascii_text ORDER BY isn;
UPDATE ascii_text SET aa = aa;
SELECT raw FROM ascii_text ORDER BY isn;

-- Arrays, and parts of them
CREATE FOREIGN TABLE people (
  isn bigint, lang text[] OPTIONS (field 'LA'),
  currency text[] OPTIONS (periodic 'income'), salary int[] OPTIONS (periodic 'income'), bonus int[][] OPTIONS (periodic 'income'))
SERVER types OPTIONS (file '4', encoding 'UTF-8');
INSERT INTO people VALUES (1, '{ENG,GER,FRE}', '{EUR,USD}', '{100,200}', '{{1,2},{3,NULL}}'),
                          (2, '{}', '{EUR}', '{}', '{}'), (3, NULL, NULL, NULL, NULL);
SELECT * FROM people ORDER BY isn;
CREATE FOREIGN TABLE parts (
  isn bigint, second text OPTIONS (field 'LANG(2)'), last text OPTIONS (field 'lang(LAST)'),
  first_two text[] OPTIONS (field 'LA(1-2)'), rest text[] OPTIONS (field 'LANG(2-LAST)'), how_many int OPTIONS (field 'LANG(COUNT)'),
  last_salary int OPTIONS (field 'salary(LAST)'), incomes int OPTIONS (field 'income(COUNT)'),
  first_bonuses int[] OPTIONS (field 'bonus(1)'), one_bonus int OPTIONS (field 'bonus(2)(1)'),
  bonus_counts int[] OPTIONS (field 'bonus(1-LAST)(COUNT)'), income jsonb)
SERVER types OPTIONS (file '4');
SELECT isn, second, last, first_two, rest, how_many FROM parts ORDER BY isn;
SELECT isn, last_salary, incomes, first_bonuses, one_bonus, bonus_counts, income FROM parts ORDER BY isn;
EXPLAIN (COSTS OFF) SELECT * FROM parts;
SELECT isn FROM parts WHERE last = 'FRE' AND how_many = 3;
UPDATE parts SET second = 'ITA', one_bonus = 9 WHERE isn = 1;
UPDATE parts SET first_two = '{SPA,DUT}' WHERE isn = 2;
SELECT isn, lang, bonus FROM people ORDER BY isn;
UPDATE parts SET last = 'X';
UPDATE parts SET rest = '{X}';
UPDATE parts SET how_many = 9;
UPDATE parts SET first_two = '{A,B,C}';

-- MU(var) is a subscript, for reading, changing and appending.
PREPARE get_language(int) AS SELECT lang[$1] FROM people WHERE isn = 2;
PREPARE set_language(int, text) AS UPDATE people SET lang[$1] = $2 WHERE isn = 2 RETURNING lang;
EXECUTE get_language(2);
EXECUTE set_language(1, 'POR');
EXECUTE set_language(3, 'DAN');

-- A derived descriptor as a column
SELECT adabas_add_descriptor('people', 'S1=LA(1,1)', long_name => 'initial');
ALTER FOREIGN TABLE people ADD COLUMN initial text[];
SELECT isn, initial FROM people WHERE 'D' = ANY (initial);

-- Columns that define a file keep what an ordinary table would.
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE TABLE plain (t text, v varchar(3), c char(3), y bytea, s smallint, b bigint, n numeric(5,2), big numeric, r real,
                    ok boolean, d date, tm time, ts timestamp, tz timestamptz, u uuid, j jsonb, m mood);
INSERT INTO plain VALUES
  (repeat('long ', 9999), 'a ', 'a', '\x2000', -1, 1, 1.5, 1e28, '-0', false, '0044-03-15 BC', '00:00', '1970-01-01',
   '2020-01-01 00:00:00.000001+00', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"a": [1]}', 'glad'),
  ('', '', '', '', 0, 0, 0, 0, 0, true, '2000-01-01', '12:00', '1900-01-01', '1970-01-01 00:00+00', NULL, 'null', 'sad');
INSERT INTO plain DEFAULT VALUES;
CREATE FOREIGN TABLE kept () INHERITS (plain) SERVER types;
INSERT INTO kept SELECT * FROM ONLY plain;
SELECT count(*) AS same FROM ONLY plain p JOIN kept k ON p::text = k::text;

-- Mistakes
CREATE FOREIGN TABLE bad (nothing text) SERVER types OPTIONS (file '4');
CREATE FOREIGN TABLE bad (lang text) SERVER types OPTIONS (file '4');
CREATE FOREIGN TABLE bad (x text OPTIONS (field 'LANG(0)')) SERVER types OPTIONS (file '4');
CREATE FOREIGN TABLE bad (x text OPTIONS (field 'AA(1)')) SERVER types OPTIONS (file '1');
CREATE FOREIGN TABLE bad (income text) SERVER types OPTIONS (file '4');
CREATE FOREIGN TABLE bad (unit_price int) SERVER types OPTIONS (file '2');
CREATE FOREIGN TABLE bad (ua date) SERVER types OPTIONS (file '1');
CREATE FOREIGN TABLE bad (i interval) SERVER types;
CREATE FOREIGN TABLE bad (n numeric(30)) SERVER types;
CREATE FOREIGN TABLE bad () SERVER types;
CREATE FOREIGN TABLE bad (x text) SERVER types OPTIONS (file '0');
CREATE FOREIGN TABLE bad (x text) SERVER types OPTIONS (fiel '1');
CREATE FOREIGN TABLE bad (x text OPTIONS (descriptor 'maybe')) SERVER types;
CREATE FOREIGN TABLE bad (x text OPTIONS (index 'true')) SERVER types;
CREATE FOREIGN TABLE bad () SERVER types OPTIONS (file '1', fdt '1,AA,1,A');
CREATE SERVER bad FOREIGN DATA WRAPPER adabas_fdw OPTIONS (hots 'x');
SELECT file, name FROM adabas_files WHERE dbid = 23 ORDER BY 1;

-- Without the event trigger, a scan says what is wrong.
ALTER EVENT TRIGGER adabas_fdw_ddl DISABLE;
CREATE FOREIGN TABLE unbound (x text) SERVER types;
ALTER EVENT TRIGGER adabas_fdw_ddl ENABLE ALWAYS;
SELECT * FROM unbound;

SELECT count(adabas_drop_file('types', file)) FROM generate_series(1, 5) file;
SET client_min_messages = warning;
DROP SERVER types CASCADE;
DROP SCHEMA types CASCADE;
