-- Loading and unloading decompressed exports, bad records, and who may do what.
CREATE SCHEMA exports;
SET search_path = exports, public;
SET datestyle = ISO;
CREATE SERVER exports FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '401');

-- One scratch file in the data directory serves all the cases.
SELECT current_setting('data_directory') || '/regress_export' AS path \gset
CREATE PROCEDURE put(hex text) LANGUAGE plpgsql AS $$
DECLARE
	object oid := lo_from_bytea(0, decode(hex, 'hex'));
BEGIN
	PERFORM lo_export(object, 'regress_export');
	PERFORM lo_unlink(object);
END $$;
CREATE VIEW written AS SELECT pg_read_binary_file('regress_export', 0, 1000, true) AS bytes;

-- Options are checked.
CREATE FOREIGN TABLE t () SERVER exports OPTIONS (fdt '1,AA,2,A', record_structure 'vb');
CREATE FOREIGN TABLE t () SERVER exports OPTIONS (fdt '1,AA,2,A', on_error 'ignore');
CREATE FOREIGN TABLE t () SERVER exports OPTIONS (fdt '1,AA,2,A', encoding 'klingon');
CREATE FOREIGN TABLE t () SERVER exports OPTIONS (fdt '1,AA,2,A', fdt_path 'regress_export');
CREATE FOREIGN TABLE t () SERVER exports OPTIONS (fdt '1,AA,2,A', data_path 'regress_missing');

-- A mainframe export: ISNs 3, 7 and 1000; the second record's MU is empty.
\set fdt '1,AA,2,A,DE,UQ\n1,AB,2,A,MU,NU\n1,AC,2,P'
CALL put('0011 0000 00000003 C1C1 02 E7E7 E8E8 012F'
		 '000F 0000 00000007 C1C2 01 4040 003D'
		 '000F 0000 000003E8 4AC3 01 E9E9 000F');
CREATE FOREIGN TABLE t () SERVER exports OPTIONS (file '1', fdt :'fdt', data_path 'regress_export');
CREATE FOREIGN TABLE t () SERVER exports
	OPTIONS (file '1', fdt :'fdt', data_path 'regress_export', encoding '273');
SELECT * FROM t ORDER BY isn;

-- It comes back the same, and can be written for another platform.
SELECT bytes AS before FROM written \gset
SELECT adabas_unload('t', :'path');
SELECT bytes = :'before' AS same FROM written;
SELECT adabas_unload('t', :'path', '{"encoding": "ISO-8859-1", "with_isn": false, "record_structure": "elength_prefix"}');
SELECT * FROM written;
SELECT adabas_unload('t', :'path', '{"encoding": "ISO-8859-1", "with_isn": false, "record_structure": "newline_separator", "format_buffer": "AA,'';'',AC,3,A"}');
SELECT convert_from(bytes, 'LATIN1') FROM written;

-- A failed unload leaves no file.
SELECT adabas_unload('t', :'path', '{"encoding": "ASCII"}');
SELECT bytes IS NULL AS gone FROM written;
SELECT adabas_unload('t', 'regress_export');
SELECT adabas_unload('t', :'path', '{"on_error": "reject"}');
SELECT adabas_unload('t', :'path', '[]');

-- Appending converts the encoding, and goes on from the highest ISN.
CALL put('0500 D646 00 045C');
SELECT * FROM adabas_load('t', 'regress_export', '{"encoding": "ISO-8859-1"}');
SELECT * FROM t WHERE aa = 'ÖF';
CALL put('');
SELECT * FROM adabas_load('t', 'regress_export');
BEGIN READ ONLY;
SELECT * FROM adabas_load('t', 'regress_export');
ROLLBACK;
SELECT * FROM adabas_load('t', '-');

-- Bad records: blanks in a packed field, a unique value again, and a cut end.
CALL put('0500 4141 00 001C  0500 4242 00 2020  0500 4141 00 003C  0500 4444 00 004C  0500 4545 00 00');
CREATE FOREIGN TABLE dirty () SERVER exports OPTIONS (file '2', fdt :'fdt', data_path 'regress_export');
SELECT to_regclass('dirty') AS table_left, count(*) AS files_left FROM adabas_files WHERE dbid = 401 AND file = 2;
CREATE FOREIGN TABLE dirty () SERVER exports
	OPTIONS (file '2', fdt :'fdt', data_path 'regress_export', on_error 'reject');
SELECT * FROM dirty ORDER BY isn;
SELECT file, source, record_number, byte_offset, reason, record FROM adabas_rejects WHERE dbid = 401;
SET client_min_messages = warning;
SELECT * FROM adabas_load('dirty', 'regress_export', '{"on_error": "reject", "max_records": 2}');

-- NULLs and long arrays get the layout that they need.
CREATE FOREIGN TABLE wide () SERVER exports OPTIONS (file '3', fdt E'1,AA,2,P,NC\n1,AB,2,F,MU');
INSERT INTO wide (aa, ab) SELECT NULL, array_agg(n) FROM generate_series(1, 300) AS n;
INSERT INTO wide (aa, ab) VALUES (0, '{0}');
RESET client_min_messages;
SELECT adabas_unload('wide', :'path');
CREATE FOREIGN TABLE wide_again () SERVER exports
	OPTIONS (file '4', fdt E'1,AA,2,P,NC\n1,AB,2,F,MU', data_path 'regress_export');
SELECT isn, aa, cardinality(ab) FROM wide_again ORDER BY isn;
SELECT count(*) AS differing FROM (TABLE wide EXCEPT TABLE wide_again) AS rows;
SET client_min_messages = warning;

-- So do values that the mainframe's layout cannot hold.
\set fdt '1,AA,2,A\n1,AB,4,F,MU\n1,GA,PE\n2,AC,2,A\n1,AD,4,G\n1,AE,8,G'
CREATE FOREIGN TABLE ebcdic () SERVER exports OPTIONS (fdt :'fdt', encoding 'IBM037');
INSERT INTO ebcdic (aa, ab, ac, ad, ae) VALUES ('A', '{0}', '{""}', 1.1, 1e-90), ('B', '{}', '{}', 0, 0);
SELECT adabas_unload('ebcdic', :'path');
CREATE FOREIGN TABLE ebcdic_again () SERVER exports OPTIONS (fdt :'fdt', data_path 'regress_export');
SELECT * FROM ebcdic_again ORDER BY isn;

-- A layout that is asked for stands, with a warning of what it loses.
SELECT adabas_unload('wide', :'path', '{"null_indicators": false}');
DELETE FROM ebcdic_again WHERE aa = 'A';
SELECT adabas_unload('ebcdic_again', :'path', '{"record_structure": "rdw"}');
UPDATE ebcdic SET ae = 0;
SELECT adabas_unload('ebcdic', :'path', '{"record_structure": "rdw"}');
SELECT adabas_unload('ebcdic', :'path', '{"record_structure": "rdw", "empty_count": 0, "float_format": "ieee"}');

-- Server files take a role, and tables a privilege.
CREATE ROLE regress_exports;
GRANT USAGE, CREATE ON SCHEMA exports TO regress_exports;
GRANT USAGE ON FOREIGN SERVER exports TO regress_exports;
GRANT SELECT (isn, aa), INSERT (aa) ON dirty TO regress_exports;
SET ROLE regress_exports;
CREATE FOREIGN TABLE mine () SERVER exports OPTIONS (fdt_path 'regress_export');
CREATE FOREIGN TABLE mine () SERVER exports OPTIONS (fdt '1,AA,2,A', data_path 'regress_export');
SELECT * FROM adabas_load('dirty', 'regress_export');
SELECT adabas_unload('dirty', :'path');
RESET ROLE;
GRANT pg_read_server_files, pg_write_server_files TO regress_exports;
SET ROLE regress_exports;
SELECT * FROM adabas_load('t', 'regress_export');
SELECT adabas_unload('t', :'path');

-- An unload shows no field that the caller may not read, in any format.
SELECT adabas_unload('dirty', :'path', '{"format_buffer": "AA,AC,3,U", "record_structure": "fixed"}');
RESET ROLE;
SELECT convert_from(bytes, 'UTF8') FROM written;

-- A load takes no value for a field that the caller may not insert.
CALL put('0500 5858 00 001C');
SET ROLE regress_exports;
SELECT * FROM adabas_load('dirty', 'regress_export');
RESET ROLE;
CALL put('0500 5858 00 000C  0500 5959 00 FFFF');
SET ROLE regress_exports;
SELECT * FROM adabas_load('dirty', 'regress_export', '{"on_error": "reject"}');

-- Rejects are for the file's owner alone.
SELECT count(*) FROM adabas_rejects;
DELETE FROM adabas_rejects;
RESET ROLE;
DELETE FROM adabas_rejects WHERE loaded_by = 'regress_exports' RETURNING record;
SELECT count(*) FROM adabas_rejects WHERE dbid = 401;

-- Only the owner can load past a trigger.
CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER audit BEFORE INSERT ON dirty FOR EACH ROW EXECUTE FUNCTION audit();
SET ROLE regress_exports;
SELECT * FROM adabas_load('dirty', 'regress_export');
RESET ROLE;

DROP SCHEMA exports CASCADE;
SELECT count(adabas_drop_file('exports', file)) FROM generate_series(1, 4) AS file;
SELECT count(*) AS rejects_left FROM adabas_rejects WHERE dbid = 401;
DROP SERVER exports;
DROP ROLE regress_exports;
COPY (SELECT WHERE false) TO PROGRAM 'rm regress_export';
