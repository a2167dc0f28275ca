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

-- The name of an unload gives its format, unless an option does.
SELECT suffix, adabas_unload('named', :'path' || suffix, options), pg_read_binary_file(:'path' || suffix, 0, 1) = '{' AS is_json
FROM (VALUES ('.jsonl', NULL::jsonb), ('.ndjson', '{}'), ('.JSON', '{}'), ('.dcu', NULL), ('.json', '{"format": "decompressed"}')) AS v(suffix, options);
SELECT adabas_unload('named', :'path' || '.jsonl.gz');
SELECT * FROM adabas_load('named', 'regress_checks.jsonl', '{"with_isn": false}');
SELECT first, last FROM named;
SELECT adabas_unload('named', NULL);
SELECT * FROM adabas_load(NULL, 'regress_checks.jsonl');

-- A field that the DDM leaves out is loaded and unloaded by the file's owner alone.
CREATE ROLE regress_owner IN ROLE pg_read_server_files, pg_write_server_files;
CREATE ROLE regress_loader IN ROLE pg_read_server_files, pg_write_server_files;
GRANT ALL ON SCHEMA load_checks TO regress_owner, regress_loader;
GRANT USAGE ON FOREIGN SERVER load_checks TO regress_owner;
CALL put('\010\000JOHNDOE ');
SET ROLE regress_owner;
CREATE FOREIGN TABLE partial () SERVER load_checks OPTIONS (fdt '1,AA,4,A%1,AB,4,A', ddm '  1 AA FIRST A 4');
GRANT SELECT, INSERT ON partial TO regress_loader;
SELECT * FROM adabas_load('partial', 'regress_checks', NULL);
SELECT adabas_unload('partial', :'path' || '_owner.json');
SET ROLE regress_loader;
SELECT * FROM adabas_load('partial', 'regress_checks');
SELECT adabas_unload('partial', :'path' || '_loader.json');
RESET ROLE;
SELECT rtrim(pg_read_file('regress_checks_' || who || '.json'), E'\n') AS line FROM unnest('{owner,loader}'::text[]) AS who;

-- The end.
SELECT count(adabas_drop_file('load_checks', file)) > 0 AS dropped FROM adabas_files WHERE dbid = 403;
DROP SCHEMA load_checks CASCADE;
DROP SERVER load_checks;
DROP ROLE regress_owner, regress_loader;
COPY (SELECT WHERE false) TO PROGRAM 'rm regress_checks*';
