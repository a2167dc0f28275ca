-- Each counterpart in docs/compatibility.md but PASSWORD and CIPHER, which security.sql runs.
CREATE SCHEMA native_sql;
SET search_path = native_sql, public;
\pset null -
\pset tuples_only on
\pset format unaligned

-- DBID, AUTODBID
CREATE SERVER ns FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '603');
CREATE FOREIGN TABLE personnel (
	isn bigint, id text OPTIONS (field 'AA'), name text OPTIONS (field 'AB'), lang text[] OPTIONS (field 'AC')
) SERVER ns OPTIONS (file '1', fdt E'1,AA,2,A,DE,UQ\n1,AB,5,A,DE,NU\n1,AC,3,A,MU,DE,NU');
CREATE FOREIGN TABLE automobiles (isn bigint, owner text OPTIONS (field 'AA'))
SERVER ns OPTIONS (file '2', fdt '1,AA,2,A,DE');

-- INSERT
INSERT INTO personnel VALUES
	(1, 'P1', 'SMITH', '{ENG,FRE,GER}'), (2, 'P2', 'ADAMS', '{ENG}'), (4, 'P4', 'SMITH', '{}'), (7, 'P7', 'JONES', '{FRE}');
INSERT INTO automobiles VALUES (1, 'P1'), (2, 'P7'), (3, 'P1');

-- FIND, with SAVE and ORDER BY
SELECT isn FROM personnel WHERE name = 'SMITH' ORDER BY isn;
SELECT adabas_find('personnel', 'AB.', 'SMITH', '{id}', true, save_as => 'SMI');
SELECT adabas_find('personnel', 'AC.', 'FRE', save_as => 'FRE');
-- FIND COUPLED, and several files in FROM
SELECT adabas_couple('personnel', 'id', 'automobiles', 'owner');
SELECT adabas_find_coupled('automobiles', 'personnel', 1);
SELECT adabas_find('automobiles', '/1/AB.', 'JONES');
SELECT a.isn FROM automobiles a JOIN personnel p ON p.id = a.owner WHERE p.name = 'JONES';
-- COMPARE, SORT, RELEASE
SELECT adabas_compare('personnel', 'SMI', 'OR', 'FRE', 'ANY');
SELECT adabas_sort('personnel', 'ANY', '{name,id}');
SELECT adabas_release_list('personnel', 'ANY');
SELECT adabas_list('personnel', 'ANY');
-- READ ISN, with SEQUENCE
SELECT name FROM personnel WHERE isn = 2;
SELECT adabas_read_isn('personnel', 2), adabas_read_isn('personnel', 3, sequence => true),
	   adabas_read_isn('personnel', 8, sequence => true);
SELECT adabas_read_isn('personnel', 3);
-- READ LOGICAL and READ PHYSICAL, with ISN
SELECT name FROM personnel WHERE name >= 'J' ORDER BY name DESC;
SELECT ARRAY(SELECT adabas_read_logical('personnel', 'name')),
	   ARRAY(SELECT adabas_read_logical('personnel', 'name', 'AB,1.', 'J')),
	   ARRAY(SELECT adabas_read_logical('personnel', 'name', 'AB.', 'SMITH', from_isn => 4)),
	   ARRAY(SELECT adabas_read_logical('personnel', 'name', from_isn => 1, descending => true, max_records => 2));
SELECT ARRAY(SELECT adabas_read_logical('personnel', 'name', value_buffer => 'J')),
	   ARRAY(SELECT isn FROM personnel WHERE name >= 'J' ORDER BY name, isn);
SELECT ARRAY(SELECT adabas_read_physical('personnel', 2)), ARRAY(SELECT adabas_read_physical('personnel', 3));
-- HISTOGRAM, GROUP BY
SELECT name, count(*) FROM personnel GROUP BY name ORDER BY name;
SELECT value, quantity FROM adabas_histogram('personnel', 'lang');

-- DECLARE, OPEN, FETCH, ISNSIZE, CLOSE
BEGIN;
DECLARE pers CURSOR FOR SELECT id FROM personnel ORDER BY id;
FETCH pers;
FETCH 2 FROM pers;
CLOSE pers;
-- HOLD, HOLD RETURN, RELEASE ISN
SAVEPOINT unheld;
SELECT id FROM personnel WHERE isn = 1 FOR UPDATE;
SELECT id FROM personnel WHERE isn = 2 FOR UPDATE NOWAIT;
ROLLBACK TO unheld;
SELECT response FROM adabas_call('ns', 'A1', 1, 1, format_buffer => '.');
-- UPDATE, and COMMIT WORK with user data
UPDATE personnel SET name = 'BAKER' WHERE isn = 2;
SELECT adabas_write_user_data('ns', 'first');
COMMIT;
-- DELETE, ROLLBACK WORK, READ USERDATA
BEGIN;
DELETE FROM personnel WHERE isn = 2;
SELECT adabas_write_user_data('ns', 'second');
ROLLBACK;
SELECT name, encode(adabas_read_user_data('ns'), 'escape') FROM personnel WHERE isn = 2;
SELECT adabas_write_user_data('ns', repeat('x', 2001)::bytea);

-- CONNECT, CHECKPOINT, DBCLOSE
SELECT adabas_connect('ns', read_files => '{1}', user_id => 'BATCH');
SELECT count(*) FROM personnel;
DELETE FROM personnel;
SELECT count(*) FROM automobiles;
SELECT adabas_checkpoint('ns', 'CP01', 'at one');
SELECT adabas_checkpoint('ns', 'before_batch');
SELECT adabas_checkpoint('ns', '');
SELECT name, user_id, lsn <= pg_current_wal_insert_lsn() FROM adabas_checkpoints WHERE dbid = 603;
SELECT encode(adabas_connect('ns', '{1}', '{2}', 'BATCH'), 'escape');
DELETE FROM automobiles WHERE isn = 3 RETURNING owner;
SELECT adabas_disconnect('ns', 'closed');
SELECT encode(adabas_read_user_data('ns', 'BATCH'), 'escape'), adabas_read_user_data('ns', 'NOBODY');
SELECT adabas_list('personnel', 'SMI');
SELECT adabas_connect('ns', time_zone => 'Nowhere');

-- COPY, GENERATE, PREFIX, SUFFIX, INDEXED, STATIC, alias, occurrences
SELECT adabas_generate('personnel', 'COBOL', '{lang}', '{"lang": 3}', prefix => 'P-', suffix => '-S', indexed => true)
	~ 'P-LANG-S +PIC X\(3\)\s+OCCURS 3\s+INDEXED BY';
SELECT adabas_generate('personnel', 'PL/I', '{name}', static => true, alias => 'PERSON') ~ 'DCL 1 PERSON STATIC';

-- TRACE
SET adabas_fdw.trace = on;
SET client_min_messages = log;
SELECT adabas_find('personnel', 'AA.', 'P7');
SELECT isn FROM personnel WHERE id = 'P7';
RESET client_min_messages;
RESET adabas_fdw.trace;

-- WHENEVER
DO $$
BEGIN
	INSERT INTO personnel (id) VALUES ('P1');
EXCEPTION WHEN unique_violation THEN
	RAISE NOTICE 'caught a duplicate';
END $$;

-- WRITE TO LOG.  test/tap/direct_calls.pl decodes the message.
BEGIN;
SELECT adabas_write_log('ns', 'note');
SELECT pg_current_xact_id_if_assigned() IS NOT NULL;
COMMIT;

-- MAXTIME, on a read that would never end
BEGIN;
SET LOCAL statement_timeout = '50ms';
SELECT pg_sleep(1000000) FROM personnel;
ROLLBACK;

-- MODE NOUPD
ALTER FOREIGN TABLE automobiles OPTIONS (ADD updatable 'false');
DELETE FROM automobiles;

-- Multiple-value expressions
CREATE FOREIGN TABLE languages (
	isn bigint, second text OPTIONS (field 'AC(2)'), two text[] OPTIONS (field 'AC(1-2)'),
	last text OPTIONS (field 'AC(LAST)'), rest text[] OPTIONS (field 'AC(2-LAST)'), n int OPTIONS (field 'AC(COUNT)')
) SERVER ns OPTIONS (file '1');
SELECT * FROM languages WHERE isn = 1;
PREPARE learn(int, text) AS UPDATE personnel SET lang[$1] = $2 WHERE isn = 7 RETURNING lang, lang[$1];
EXECUTE learn(2, 'ITA');
DEALLOCATE learn;

-- DBFIND, DBCONTROL
SET adabas_fdw.wildcard = '*';
SELECT * FROM adabas_dbfind('personnel', 'name', 1, 'S*', save_as => 'CH');
SELECT adabas_list('personnel', 'CH', descending => true);
RESET adabas_fdw.wildcard;

-- Every command
SELECT command, response, isn, quantity
FROM (VALUES ('OP', 0, NULL, NULL, NULL),
			 ('S1', 0, 'A', 'H', NULL), ('S2', 0, NULL, 'D', 'AA'), ('S4', 0, 'B', 'H', NULL), ('S5', 2, NULL, NULL, '2'),
			 ('S8', 0, NULL, 'N', 'A   B'), ('S9', 0, 'A', 'D', 'ISN'),
			 ('L1', 2, NULL, NULL, NULL), ('L2', 0, 'L2', NULL, NULL), ('L3', 0, 'L3', NULL, 'AB'),
			 ('L4', 3, NULL, 'I', NULL), ('L5', 0, 'L2', NULL, NULL), ('L6', 0, 'L3', NULL, 'AB'),
			 ('L9', 0, 'L9', NULL, 'AB'), ('LF', 0, NULL, 'S', NULL),
			 ('N2', 20, NULL, NULL, NULL), ('HI', 20, NULL, NULL, NULL), ('A1', 20, NULL, NULL, NULL),
			 ('E1', 20, NULL, NULL, NULL), ('N1', 0, NULL, NULL, NULL),
			 ('C1', 0, 'CP02', NULL, NULL), ('C5', 0, NULL, NULL, NULL), ('RE', 0, NULL, NULL, NULL),
			 ('RC', 0, NULL, NULL, NULL), ('CL', 0, NULL, NULL, NULL),
			 ('ET', 0, NULL, NULL, NULL), ('BT', 0, NULL, NULL, NULL), ('RI', 0, NULL, NULL, NULL))
		 v(command, given, id, options, additions1),
	 adabas_call('ns', command, 1, given, 0, id, options, additions1, 'AB.',
				 CASE command WHEN 'OP' THEN 'UPD=1.' ELSE 'YOUNG' END::bytea, 'AB.', 'SMITH');

SELECT adabas_drop_file('ns', 1), adabas_drop_file('ns', 2);
DELETE FROM adabas_store.user_data WHERE dbid = 603;
DELETE FROM adabas_store.checkpoints WHERE dbid = 603;
SET client_min_messages = warning;
DROP SERVER ns CASCADE;
DROP SCHEMA native_sql;
