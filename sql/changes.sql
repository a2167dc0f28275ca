--
-- Changing a file that has records, and importing files.
--
CREATE SCHEMA changes;
SET search_path = changes, public;
CREATE SERVER changes FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '304');

CREATE FOREIGN TABLE t (id int, name text OPTIONS (length '8'), city text OPTIONS (length '4'), lang text[],
  pay int[] OPTIONS (periodic 'job')) SERVER changes;
INSERT INTO t VALUES (1, 'Ann', 'Bonn', '{de,en}', '{10,20}'), (2, 'Bob', 'Bonn', '{en}', '{}'),
  (3, 'Ann', 'Rome', '{}', '{30}');
CREATE VIEW descriptors AS SELECT short_name, long_name, definition FROM adabas_fields
  WHERE dbid = 304 AND file = 1 AND is_descriptor ORDER BY position;

-- New fields are empty in old records, unless they have a default.
ALTER FOREIGN TABLE t ADD COLUMN note text OPTIONS (descriptor 'true'), ADD COLUMN grade int NOT NULL DEFAULT 7,
  ADD COLUMN tags text[], ADD COLUMN title text[] OPTIONS (periodic 'job'), ADD COLUMN isn bigint;
UPDATE t SET note = 'new', title[2] = 'boss' WHERE id = 1;
SELECT * FROM t ORDER BY id;
SELECT count(*) FROM t WHERE note IS NULL;
ALTER FOREIGN TABLE t ADD COLUMN needed int NOT NULL;
BEGIN;
ALTER FOREIGN TABLE t ADD COLUMN undone int DEFAULT 1;
ROLLBACK;
SELECT long_name FROM adabas_fields WHERE dbid = 304 AND long_name IN ('needed', 'undone', 'grade');

-- Defaults, as an ordinary table gives them.
CREATE DOMAIN seven AS int DEFAULT 7;
CREATE DOMAIN present AS int NOT NULL;
CREATE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
BEGIN;
ALTER FOREIGN TABLE t ADD one int NOT NULL DEFAULT 1, ADD two int NOT NULL DEFAULT 2, ADD three seven;
SELECT DISTINCT one, two, three FROM t;
CREATE TRIGGER veto BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION veto();
ALTER FOREIGN TABLE t ADD four int NOT NULL DEFAULT 4;
ROLLBACK;
ALTER FOREIGN TABLE t ADD four present;
ALTER FOREIGN TABLE t ADD four int DEFAULT 4, ALTER four SET DEFAULT 5;
ALTER FOREIGN TABLE t ADD four bigint GENERATED ALWAYS AS (isn * 4) STORED;

-- A new field takes no name that a column may be using, and default names stay unique.
BEGIN;
CREATE FOREIGN TABLE short () SERVER changes OPTIONS (file '9', fdt '1,AA,4,A');
CREATE FOREIGN TABLE short_too () SERVER changes OPTIONS (file '9');
INSERT INTO short VALUES (1, 'kept');
ALTER FOREIGN TABLE short RENAME aa TO name;
ALTER FOREIGN TABLE short ADD ac int DEFAULT 3, ADD aa text DEFAULT 'new';
CREATE FOREIGN TABLE short_anew () SERVER changes OPTIONS (file '9');
TABLE short;
TABLE short_too;
TABLE short_anew;
ROLLBACK;

-- A table that binds to a file can ask more of a descriptor, never less.
BEGIN;
CREATE FOREIGN TABLE asks (id int OPTIONS (descriptor 'unique')) SERVER changes OPTIONS (file '1');
CREATE FOREIGN TABLE modest (name text) SERVER changes OPTIONS (file '1');
ALTER FOREIGN TABLE modest ADD id int OPTIONS (descriptor 'true');
INSERT INTO modest VALUES ('Dan', 1);
ROLLBACK;

-- A narrower type shows a value whole or not at all.
BEGIN;
UPDATE t SET note = 'ab   ' WHERE id = 1;
ALTER FOREIGN TABLE t ALTER note TYPE varchar(2), ALTER pay TYPE numeric(2, 1)[];
SAVEPOINT narrowed;
SELECT note FROM t WHERE id = 1;
ROLLBACK TO narrowed;
SELECT pay FROM t WHERE id = 1;
ROLLBACK;

-- A dropped column leaves its field in the file.
ALTER FOREIGN TABLE t DROP COLUMN grade;
ALTER FOREIGN TABLE t ADD COLUMN rank int OPTIONS (field 'grade'), ADD COLUMN id2 int OPTIONS (field 'id');
ALTER FOREIGN TABLE t ADD COLUMN IF NOT EXISTS id int;
SELECT id, id2, rank FROM t ORDER BY id;
ALTER FOREIGN TABLE t ADD COLUMN nowhere int OPTIONS (field 'ZZ');
ALTER FOREIGN TABLE t ALTER COLUMN lang TYPE int;

-- The column option "descriptor".
ALTER FOREIGN TABLE t ALTER COLUMN name OPTIONS (ADD descriptor 'unique');
ALTER FOREIGN TABLE t ALTER COLUMN name OPTIONS (ADD descriptor 'true'), ALTER COLUMN id OPTIONS (ADD descriptor 'unique');
SELECT value, quantity FROM adabas_histogram('t', 'name');
INSERT INTO t (id) VALUES (1);
ALTER FOREIGN TABLE t ALTER COLUMN id OPTIONS (SET descriptor 'true'), ALTER COLUMN note OPTIONS (DROP descriptor);
INSERT INTO t (id, name, city) VALUES (1, 'Cy', 'Oslo');
TABLE descriptors;

-- The functions, also for MU, PE and derived descriptors.
SELECT adabas_add_descriptor('t', 'lang'), adabas_add_descriptor('t', 'pay'),
  adabas_add_descriptor('t', 'S1=AC(1,4),AB(1,8)', true, 'city_name'), adabas_add_descriptor('t', 'S2=AB(1,1)');
TABLE descriptors;
SELECT * FROM adabas_histogram('t', 'lang') UNION ALL SELECT * FROM adabas_histogram('t', 'pay')
  UNION ALL SELECT * FROM adabas_histogram('t', 'city_name') UNION ALL SELECT * FROM adabas_histogram('t', 'S2');
UPDATE t SET city = 'Bonn' WHERE id = 3;
SELECT * FROM adabas_verify('t');
PREPARE by_name AS SELECT name, count(*) FROM t WHERE name < 'C' GROUP BY name ORDER BY name;
EXECUTE by_name;
SELECT adabas_release_descriptor('t', 'city_name'), adabas_release_descriptor('t', 'name');
UPDATE t SET city = 'Bonn' WHERE id = 3;
EXECUTE by_name;
TABLE descriptors;
SELECT * FROM adabas_verify('t');

-- Mistakes change nothing.
SELECT adabas_add_descriptor('t', 'S1=AC(1,4),AB(1,8)', true);
SELECT adabas_add_descriptor('t', 'S3=ZZ(1,4)');
SELECT adabas_add_descriptor('t', 'S2=AB(1,2)');
SELECT adabas_add_descriptor('t', 'S3=AB(1,2)', long_name => 'city');
SELECT adabas_add_descriptor('t', 'job');
SELECT adabas_add_descriptor('t', 'isn');
SELECT adabas_add_descriptor('t', NULL);
SELECT adabas_add_descriptor('descriptors', 'name');
SELECT adabas_release_descriptor('t', 'name');
ALTER FOREIGN TABLE t OPTIONS (ADD fdt '1,AA,1,A');
SELECT count(*) FROM descriptors;

-- Renames break nothing, even when columns trade names, and whichever command does it.
ALTER SERVER changes RENAME TO renamed;
ALTER FOREIGN TABLE t RENAME TO people;
ALTER FOREIGN TABLE people RENAME name TO x;
ALTER VIEW people RENAME city TO name;
ALTER TYPE people RENAME ATTRIBUTE note TO city;
ALTER TABLE people RENAME lang TO speaks;
ALTER FOREIGN TABLE people ADD COLUMN lang text[];
SELECT x, name, city, speaks, lang FROM people ORDER BY isn;
SELECT value, quantity FROM adabas_histogram('people', 'speaks');
ALTER SERVER renamed RENAME TO changes;

-- Through a parent, each partition's file changes.
CREATE TABLE parts (k int) PARTITION BY LIST (k);
CREATE FOREIGN TABLE part PARTITION OF parts FOR VALUES IN (1) SERVER changes;
INSERT INTO parts VALUES (1);
ALTER TABLE parts ADD COLUMN v text DEFAULT 'filled';
ALTER TABLE parts RENAME v TO w;
SELECT * FROM parts;

-- IMPORT FOREIGN SCHEMA names each table as its file was first named.
CREATE FOREIGN TABLE "Odd Name" (id int, lang text[], pay int[] OPTIONS (periodic 'job'),
  title text[] OPTIONS (periodic 'job'), bonus int[][] OPTIONS (periodic 'job')) SERVER changes;
INSERT INTO "Odd Name" VALUES (1, '{de,en}', '{10,20}', '{clerk}', '{{1,NULL},{2,3}}'), (2, '{}', '{}', '{}', '{}');
CREATE VIEW imported AS SELECT relname, relkind FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE nspname = 'imported' ORDER BY 1;
BEGIN;
CREATE SCHEMA imported;
SAVEPOINT empty;
IMPORT FOREIGN SCHEMA adabas FROM SERVER changes INTO imported;
TABLE imported;
SELECT * FROM imported.t WHERE isn = 1;
ROLLBACK TO empty;
IMPORT FOREIGN SCHEMA adabas EXCEPT (t, "Odd Name") FROM SERVER changes INTO imported;
TABLE imported;
ROLLBACK TO empty;
IMPORT FOREIGN SCHEMA adabas LIMIT TO ("Odd Name") FROM SERVER changes INTO imported OPTIONS (child_views 'true');
TABLE imported;
TABLE imported."Odd Name_lang";
TABLE imported."Odd Name_job";
TABLE imported."Odd Name_bonus";
ROLLBACK;
IMPORT FOREIGN SCHEMA other FROM SERVER changes INTO changes;
IMPORT FOREIGN SCHEMA adabas FROM SERVER changes INTO changes OPTIONS (child_view 'true');

-- Names of fields need not suit a view.
CREATE FOREIGN TABLE awkward (occurrence text[], value_number int[][] OPTIONS (periodic 'g')) SERVER changes;
INSERT INTO awkward VALUES ('{a}', '{{5}}');
DROP FOREIGN TABLE awkward;
IMPORT FOREIGN SCHEMA adabas LIMIT TO (awkward) FROM SERVER changes INTO changes OPTIONS (child_views 'true');
TABLE awkward_occurrence;
TABLE awkward_value_number;

SET client_min_messages = warning;
-- A NULL is an error, where a strict function would do nothing.
SELECT adabas_drop_file('changes', NULL);
SELECT adabas_release_descriptor(NULL, 'name');
SELECT adabas_reorder(NULL);
SELECT * FROM adabas_verify(NULL);

SELECT count(adabas_drop_file('changes', file)) FROM adabas_files WHERE dbid = 304;
DROP SCHEMA changes CASCADE;
DROP SERVER changes CASCADE;
