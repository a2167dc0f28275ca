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

-- A load takes the rows that an ordinary table takes, and rejects the others.
CREATE TYPE mood AS ENUM ('calm', 'cross');
CREATE DOMAIN even AS int CHECK (VALUE % 2 = 0);
CREATE TABLE ordinary (
	line int NOT NULL CHECK (line <> 3), word varchar(3), words varchar(3)[], price numeric(4, 2), prices numeric(4, 2)[],
	mood mood, even even, evens even[], id uuid);
CREATE FOREIGN TABLE strict () INHERITS (ordinary) SERVER load_checks;
CREATE TABLE lines AS SELECT * FROM string_to_table($${"line":1,"word":"abc","words":["a"],"price":99.99,"prices":[1],"mood":"calm","even":2,"evens":[4]}
{}
{"line":3}
{"line":4,"word":"abcd"}
{"line":5,"words":["a","abcd"]}
{"line":6,"price":100}
{"line":7,"prices":[1,100]}
{"line":8,"mood":"glad"}
{"line":9,"even":1}
{"line":10,"evens":[2,3]}
{"line":11,"id":"none"}
{"line":12}$$, E'\n') WITH ORDINALITY AS l(line, record_number);
CREATE FUNCTION inserts(line text) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
	INSERT INTO ordinary SELECT * FROM json_populate_record(NULL::ordinary, line::json);
	RETURN true;
EXCEPTION WHEN data_exception OR integrity_constraint_violation THEN
	RETURN false;
END $$;
SELECT convert_to(string_agg(line, E'\n' ORDER BY record_number), 'UTF8') AS export FROM lines \gset
CALL put(:'export');
SELECT * FROM adabas_load('strict', 'regress_checks');
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM adabas_load('strict', 'regress_checks', '{"on_error": "reject"}');
SELECT reason, detail, (reason IS NULL) = inserts(line) AS alike
FROM lines LEFT JOIN (SELECT * FROM adabas_rejects WHERE dbid = 403) AS r USING (record_number) ORDER BY record_number;
SELECT tableoid::regclass, * FROM ordinary ORDER BY line, tableoid;

-- So does the load of a new table, here with a type that is narrower than the field.
CALL put('\010\000JOHN0001\010\000JO  0002\010\000AL  0003');
CREATE FOREIGN TABLE narrow (aa varchar(2), ab int CHECK (ab < 3)) SERVER load_checks
	OPTIONS (fdt '1,AA,4,A%1,AB,4,U', data_path 'regress_checks');
CREATE FOREIGN TABLE narrow (aa varchar(2), ab int CHECK (ab < 3)) SERVER load_checks
	OPTIONS (fdt '1,AA,4,A%1,AB,4,U', data_path 'regress_checks', on_error 'reject');
TABLE narrow;

-- A partition gets no row that pruning would hide, even by an ISN that the load assigns.
CREATE TABLE whole (isn bigint, n int) PARTITION BY RANGE (isn);
CALL put('{"n":1}\012{"isn":50,"n":2}\012{"n":3}');
CREATE FOREIGN TABLE part PARTITION OF whole FOR VALUES FROM (1) TO (4) SERVER load_checks
	OPTIONS (data_path 'regress_checks', on_error 'reject');
SELECT * FROM adabas_load('part', 'regress_checks', '{"on_error": "reject"}');
SELECT * FROM whole ORDER BY isn;
SELECT * FROM adabas_verify('part');

-- A constraint cannot write, and an error that is not about the record stops any load.
CREATE FUNCTION meddle() RETURNS boolean LANGUAGE sql AS 'DELETE FROM part; SELECT true';
ALTER FOREIGN TABLE part ADD CHECK (meddle());
SELECT * FROM adabas_load('part', 'regress_checks', '{"on_error": "reject"}');

-- A generated column is refused, and the way round works.
CREATE FOREIGN TABLE doubled (n int, twice int GENERATED ALWAYS AS (n * 2) STORED) SERVER load_checks OPTIONS (file '20', encoding 'UTF-8');
SELECT * FROM adabas_load('doubled', 'regress_checks');
CREATE FOREIGN TABLE single (n int) SERVER load_checks OPTIONS (file '20');
SELECT * FROM adabas_load('single', 'regress_checks');
UPDATE doubled SET twice = DEFAULT;
SELECT * FROM doubled ORDER BY n;

-- A long append refuses duplicates wherever the first one is: in the file, among the records just read, or far back.
CREATE FOREIGN TABLE long (isn bigint, id int OPTIONS (descriptor 'unique'), kind int OPTIONS (descriptor 'true')) SERVER load_checks;
INSERT INTO long VALUES (9000, 2500, 0), (3000, -1, 0);
CREATE TABLE offered AS
  SELECT n, CASE n WHEN 700 THEN 699 WHEN 4500 THEN 5 WHEN 4000 THEN 10000 ELSE n END AS isn,
         CASE n WHEN 1200 THEN 1199 WHEN 4700 THEN 7 ELSE n END AS id, n % 7 AS kind
  FROM generate_series(1, 5000) n;
COPY (SELECT json_build_object('ISN', isn, 'AA', id, 'AB', kind) FROM offered ORDER BY n) TO :'path';
SET client_min_messages = error;
SELECT * FROM adabas_load('long', 'regress_checks', '{"on_error": "reject"}');
SET client_min_messages = warning;
SELECT n AS refused FROM offered WHERE (isn, id, kind) NOT IN (TABLE long) ORDER BY n;
SELECT count(*) FROM long WHERE kind = 3;
SELECT count(*) FROM offered WHERE kind = 3 AND n NOT IN (700, 1200, 2500, 3000, 4500, 4700);
SELECT * FROM adabas_verify('long');
INSERT INTO long (id) VALUES (-2) RETURNING isn;

-- So does the load of a new file.
SET client_min_messages = error;
CREATE FOREIGN TABLE long_anew () SERVER load_checks OPTIONS (fdt E'1,AA,4,F,DE,UQ\n1,AB,4,F,DE', data_path :'path', on_error 'reject');
SET client_min_messages = warning;
SELECT n AS refused FROM offered WHERE (isn, id, kind) NOT IN (TABLE long_anew) ORDER BY n;
SELECT * FROM adabas_verify('long_anew');

-- The end.
SELECT count(adabas_drop_file('load_checks', file)) > 0 AS dropped FROM adabas_files WHERE dbid = 403;
DROP SCHEMA load_checks CASCADE;
DROP SERVER load_checks;
DROP ROLE regress_owner, regress_loader;
COPY (SELECT WHERE false) TO PROGRAM 'rm regress_checks*';
