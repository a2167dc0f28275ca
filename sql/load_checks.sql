-- What a load checks beyond the export itself, and what an unload writes.
CREATE SCHEMA load_checks;
SET search_path = load_checks, public;
SET client_min_messages = warning;
CREATE SERVER load_checks FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '403');

SELECT current_setting('data_directory') || '/regress_checks' AS path \gset
CREATE PROCEDURE put(bytes bytea) LANGUAGE plpgsql AS $$
DECLARE
	object oid := lo_from_bytea(0, bytes);
BEGIN
	PERFORM lo_export(object, 'regress_checks');
	PERFORM lo_unlink(object);
END $$;

-- A DDM need not have the order of the FDT, so it lays out no later export either.
CREATE FOREIGN TABLE named () SERVER load_checks OPTIONS (ddm E'  1 AB LAST A 4\n  1 AA FIRST A 4');
ALTER FOREIGN TABLE named ALTER last OPTIONS (descriptor 'true');
CALL put('\010\000JOHNDOE ');
SELECT * FROM adabas_load('named', 'regress_checks');
SELECT * FROM adabas_load('named', 'regress_checks', '{"format_buffer": "AA,AB"}');
SELECT first, last FROM named;

-- A code page that was detected stays in doubt, and one that was given does not.
CALL put('\x00080000 c1c2c3c4');
CREATE FOREIGN TABLE assumed () SERVER load_checks OPTIONS (fdt '1,AA,4,A', data_path 'regress_checks');
CREATE FOREIGN TABLE given () SERVER load_checks OPTIONS (fdt '1,AA,4,A', data_path 'regress_checks', encoding 'IBM273');
CALL put('\x00080000 4ac2c3c4');
SELECT * FROM adabas_load('assumed', 'regress_checks');
SELECT * FROM adabas_load('assumed', 'regress_checks', '{"encoding": "IBM273"}');
SELECT * FROM adabas_load('given', 'regress_checks');
SELECT assumed.aa, given.aa FROM assumed JOIN given USING (isn) ORDER BY isn;

-- The end.
SELECT count(adabas_drop_file('load_checks', file)) > 0 AS dropped FROM adabas_files WHERE dbid = 403;
DROP SCHEMA load_checks CASCADE;
DROP SERVER load_checks;
COPY (SELECT WHERE false) TO PROGRAM 'rm regress_checks*';
