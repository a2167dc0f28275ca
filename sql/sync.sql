-- Following a source.  After each sync, the table must equal an ordinary one.
CREATE SCHEMA sync;
SET search_path = sync, public;
CREATE SERVER sync FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1401');
CREATE TABLE wanted (isn bigint, id int, code text, pay int, tags text[]);
CREATE FOREIGN TABLE staff (isn bigint, id int OPTIONS (field 'AA'), code text OPTIONS (field 'AB'),
	pay int OPTIONS (field 'AC') CHECK (pay < 900), tags text[] OPTIONS (field 'AD'))
	SERVER sync OPTIONS (fdt E'1,AA,4,F,DE,UQ\n1,AB,4,A,DE,UQ,NU\n1,AC,2,P,DE\n1,AD,2,A,MU,NU,DE');
CREATE VIEW names AS SELECT id, code FROM staff;
CREATE PROCEDURE put(bytes bytea) LANGUAGE plpgsql AS $$
DECLARE
	object oid := lo_from_bytea(0, bytes);
BEGIN
	PERFORM lo_export(object, 'regress_sync');
	PERFORM lo_unlink(object);
END $$;
CREATE PROCEDURE export(extra text DEFAULT '', hidden text DEFAULT '') LANGUAGE plpgsql AS $$
DECLARE
	lines text := (SELECT string_agg((to_jsonb(w) - hidden)::text, E'\n' ORDER BY md5(w::text)) FROM wanted w);
BEGIN
	CALL put(convert_to(concat(lines, E'\n', extra), 'UTF8'));
END $$;
CREATE VIEW faults AS SELECT
	(SELECT count(*) FROM ((TABLE staff EXCEPT ALL TABLE wanted) UNION ALL (TABLE wanted EXCEPT ALL TABLE staff)) d) AS differences,
	(SELECT count(*) FROM adabas_verify('staff')) AS mismatches;
SET client_min_messages = warning;

INSERT INTO wanted SELECT g, g, 'c' || g, g % 100, ARRAY['t' || g % 7] FROM generate_series(1, 300) g;
CALL export();
SELECT * FROM adabas_sync('staff', 'regress_sync');
TABLE faults;
SELECT reltuples, (SELECT count(*) FROM pg_stats WHERE schemaname = 'sync' AND tablename = 'staff') AS columns
FROM pg_class WHERE oid = 'staff'::regclass;

-- Unchanged records are not written.
CREATE TABLE places AS SELECT isn, ctid AS place FROM adabas_store.db1401_file1_records;
UPDATE wanted SET pay = 555, tags = '{x,y}' WHERE isn <= 3;
DELETE FROM wanted WHERE isn IN (10, 11);
INSERT INTO wanted VALUES (1000, 10, 'c11', 1, '{}');
CALL export();
SELECT * FROM adabas_sync('staff', 'regress_sync');
TABLE faults;
SELECT count(*) FROM places p JOIN adabas_store.db1401_file1_records r USING (isn) WHERE place <> r.ctid;

-- Unique values move along a chain, and in a circle.
UPDATE wanted SET id = id + 1, code = CASE code WHEN 'c1' THEN 'c2' WHEN 'c2' THEN 'c1' ELSE code END;
CALL export();
SELECT * FROM adabas_sync('staff', 'regress_sync');
TABLE faults;

-- By key.  Records keep their ISNs, and a new one gets the next.
UPDATE wanted SET pay = 7 WHERE id = 21;
DELETE FROM wanted WHERE id = 31;
INSERT INTO wanted VALUES (1001, 5000, '', 0, '{}');
CALL export(hidden => 'isn');
SELECT * FROM adabas_sync('staff', 'regress_sync');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"key": "pay"}');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"key": "code"}');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"key": "id"}');
TABLE faults;

-- Only the changes.
UPDATE wanted SET pay = 8 WHERE id = 21;
CALL put('{"id": 21, "code": "c20", "pay": 8, "tags": ["t6"]}');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"key": "id", "delete_missing": false}');
TABLE faults;

-- None of these changes anything.
CALL put('');
SELECT * FROM adabas_sync('staff', 'regress_sync');
CALL export('{"isn": 2000, "pay": "many"}');
SELECT * FROM adabas_sync('staff', 'regress_sync');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"max_records": 5}');
CALL export('{"isn": 5, "id": 9000}');
SELECT * FROM adabas_sync('staff', 'regress_sync');
CALL export('{"isn": 2000, "id": 21}');
SELECT * FROM adabas_sync('staff', 'regress_sync');
CALL export('{"isn": 2000, "id": 9000, "pay": 950}');
SELECT * FROM adabas_sync('staff', 'regress_sync');
SELECT adabas_unload('staff', current_setting('data_directory') || '/regress_sync', '{"record_structure": "rdw"}');
SELECT substr(pg_read_binary_file('regress_sync'), 1, 4001) AS cut \gset
CALL put(:'cut');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"on_error": "reject", "record_structure": "rdw"}');
TABLE faults;

-- A rejected record is not missing: 40 is bad before it names its ISN, 41 wants
-- a value that stays with another, and 42 breaks the constraint.  43 is missing.
CREATE TABLE spared AS SELECT * FROM wanted WHERE isn IN (40, 41, 42);
DELETE FROM wanted WHERE isn BETWEEN 40 AND 43;
CALL export(E'{"pay": "many", "isn": 40}\n{"isn": 41, "id": 21}\n{"isn": 42, "id": 43, "pay": 950}');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"on_error": "reject"}');
INSERT INTO wanted TABLE spared;
TABLE faults;
SELECT reason FROM adabas_rejects WHERE dbid = 1401 ORDER BY record_number;

-- If a rejected record cannot be told, any missing one may be it.
DELETE FROM wanted WHERE isn = 50;
CALL export('{"isn": oops}');
SELECT * FROM adabas_sync('staff', 'regress_sync', '{"on_error": "reject"}');

-- From a table with another code page, and its columns in another order.
CREATE FOREIGN TABLE one (name text, n int, days date[]) SERVER sync OPTIONS (encoding 'IBM273');
CREATE FOREIGN TABLE two (days date[], n int, name text) SERVER sync;
INSERT INTO one VALUES ('Köln', 1, '{2020-02-29}'), (NULL, NULL, '{}');
SELECT * FROM adabas_sync_from('two', 'one');
SELECT count(*) FROM (SELECT name, n, days FROM two INTERSECT TABLE one) same;
SELECT * FROM adabas_sync_from('two', 'one');
SELECT * FROM adabas_sync_from('staff', 'one');

-- It needs the privileges of what it does.
CREATE ROLE regress_syncer;
GRANT USAGE ON SCHEMA sync TO regress_syncer;
GRANT SELECT, UPDATE (n) ON two TO regress_syncer;
UPDATE one SET n = 2 WHERE n = 1;
SET ROLE regress_syncer;
SELECT * FROM adabas_sync_from('two', 'one');
SELECT * FROM adabas_sync('two', 'regress_sync');
RESET ROLE;
GRANT ALL ON one TO regress_syncer;
SET ROLE regress_syncer;
SELECT * FROM adabas_sync_from('two', 'one');
BEGIN; UPDATE one SET name = 'x'; SELECT * FROM adabas_sync_from('two', 'one'); ROLLBACK;
BEGIN; INSERT INTO one (n) VALUES (3); SELECT * FROM adabas_sync_from('two', 'one'); ROLLBACK;
BEGIN; DELETE FROM one WHERE n = 2; SELECT * FROM adabas_sync_from('two', 'one'); ROLLBACK;
RESET ROLE;
DROP OWNED BY regress_syncer;
DROP ROLE regress_syncer;
SELECT adabas_drop_file('sync', file) FROM adabas_files WHERE dbid = 1401 \g /dev/null
DROP SCHEMA sync CASCADE;
DROP SERVER sync;
