-- adabas_call: commands, buffers and response codes.
CREATE SCHEMA direct_calls;
SET search_path = direct_calls, public;
CREATE SERVER dc FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '601');

CREATE FOREIGN TABLE one () SERVER dc OPTIONS (file '1', encoding 'IBM037', fdt $$
1,GA
 2,AA,8,A,DE,UQ,NU
 2,AB,2,P,DE,NU
1,AC,20,A,NU
1,MF,3,A,MU,DE,NU
1,GB,PE
 2,BA,1,B,DE,NU
 2,BB,5,P,NU
$$);
INSERT INTO one (isn, aa, ab, mf, ba, bb) VALUES
	(1, 'XY', 25, '{ABC,DEF}', '{4}', '{7}'),
	(2, '12345678', 2, '{ABC}', '{1,2,4}', '{}'),
	(5, 'Z', 100, '{}', '{}', '{}'),
	(7, 'EMPTY', 0, '{}', '{}', '{}');
\pset null -

-- Format buffers.
SELECT format, response, record_buffer
FROM unnest(ARRAY['AA,0,2X,AB,3,U.', 'MFC,MF1-3.', 'GBC,BA1-2,BB1,4,A.', 'AB,5,E7,''!''.',
				  'AA', 'ZZ.', 'AB,1,U.']) format,
	 adabas_call('dc', 'L1', 1, 1, format_buffer => format);
SELECT adabas_call_message();

-- More than any record buffer holds is refused before the first value, which would give 55.
CREATE FOREIGN TABLE nested () SERVER dc OPTIONS (file '22', fdt '1,PA,PE%2,AA,2,U,MU%2,AB,0,A,MU');
INSERT INTO nested (aa) VALUES ('{{10}}');
SELECT format, response
FROM unnest(ARRAY['AA1-2(1-2),1.', 'AA1-65534(1-65534),1.', 'AA1(1),1,AB1-65534(1-65534).']) format,
	 adabas_call('dc', 'L1', 22, 1, format_buffer => format);

-- Searches.
SELECT * FROM adabas_call('dc', 'S1', 1, search_buffer => 'AA,D,AB,3,U.',
						  value_buffer => '\xF1F2F3F4F5F6F7F8F0F0F2', format_buffer => 'MFN.');
SELECT adabas_call_message();
SELECT * FROM adabas_call('dc', 'S1', 1, search_buffer => 'AB.', value_buffer => '\x000C');
SELECT * FROM adabas_call('dc', 'S2', 1, search_buffer => 'AB,GT.', value_buffer => '\x000C',
						  additions1 => 'AB', options => 'D');
SELECT * FROM adabas_call('dc', 'S9', 1, isn_buffer => '{1,2,5}', additions1 => 'AA');

-- A list that overflows its buffer comes in parts.
SELECT c.* FROM generate_series(1, 2) n,
	adabas_call('dc', 'S1', 1 + 0 * n, command_id => 'PART', isn_buffer_length => 2,
				search_buffer => 'AB,GT.', value_buffer => '\x000C') c;

-- A read goes on in the next statement, and sees what was inserted ahead of it.
PREPARE next_by_ab AS SELECT response, isn, record_buffer
	FROM adabas_call('dc', 'L3', 1, command_id => 'AB', additions1 => 'AB', format_buffer => 'AB.');
EXECUTE next_by_ab;
INSERT INTO one (isn, aa, ab) VALUES (8, 'BEHIND', 1), (9, 'AHEAD', 3);
EXECUTE next_by_ab;
SELECT response FROM adabas_call('dc', 'RC', command_id => 'AB');
EXECUTE next_by_ab;
DEALLOCATE next_by_ab;
DELETE FROM one WHERE isn > 7;

-- A value alone is where a read starts.  With EQ, it is all that is read.
SELECT ARRAY(SELECT adabas_read_logical('one', 'ab', 'AB.', '\x025C')) AS from_25,
	ARRAY(SELECT adabas_read_logical('one', 'ab', 'AB,EQ.', '\x025C')) AS only_25,
	ARRAY(SELECT adabas_read_logical('one', 'ab', 'AB,EQ.', '\x025C', descending => true)) AS downward,
	ARRAY(SELECT isn FROM one WHERE ab = 25) AS by_sql;

SELECT c.* FROM generate_series(1, 3) n,
	adabas_call('dc', 'L9', 1 + 0 * n, command_id => 'MF', format_buffer => 'MF.') c;
SELECT * FROM adabas_call('dc', 'L2', 1, 1, command_id => 'ALL', options => 'M', format_buffer => 'AB.');

-- Conditions leave the transaction usable.
BEGIN;
SELECT command, file, given, response, subcode, isn
FROM (VALUES ('L1', 1, 3), ('L1', 1, -1), ('L1', 1, 99999999999), ('L1', 2, 1), ('L1', -1, 1),
			 ('XX', 1, 1), ('ET', 0, 0), ('L2', 1, 0), ('N2', 1, 1), ('A1', 1, 1), ('E1', 1, 0))
		 v(command, file, given),
	 adabas_call('dc', command, file, given, format_buffer => '.');
SELECT response FROM adabas_call('dc', 'N2', 1, 20, format_buffer => 'AA,1.', record_buffer => '\xE9');
SELECT adabas_call_message();
COMMIT;
SELECT count(*) FROM one;

-- Each call sees what the one before it wrote, within one statement.
SELECT command, response, isn, quantity, record_buffer
FROM (VALUES ('N2', 'AB.', '\x040C'::bytea), ('A1', 'AB.', '\x041C'), ('A1', 'MFN.', '\xC7C8C9'),
			 ('S1', 'AB,MF1-N.', NULL), ('E1', NULL, NULL), ('L1', NULL, NULL)) v(command, format, record),
	 adabas_call('dc', command, 1, 30, format_buffer => format, record_buffer => record,
				 search_buffer => 'AB.', value_buffer => '\x041C');

-- A hold ends with its transaction or savepoint, and FOR UPDATE is one.
PREPARE update_one AS SELECT response
	FROM adabas_call('dc', 'A1', 1, 1, format_buffer => 'AB.', record_buffer => '\x026C');
SELECT response FROM adabas_call('dc', 'HI', 1, 1);
EXECUTE update_one;
BEGIN;
SAVEPOINT before_hold;
SELECT response FROM adabas_call('dc', 'L4', 1, 1);
ROLLBACK TO before_hold;
EXECUTE update_one;
SELECT response FROM adabas_call('dc', 'HI', 1, 1, options => 'S');
EXECUTE update_one;
SAVEPOINT upgrade;
SELECT ab FROM one WHERE isn = 1 FOR UPDATE;
EXECUTE update_one;
SELECT isn FROM one WHERE ab = 26;
ROLLBACK;
SELECT ab FROM one WHERE isn = 1;

-- Writes can be forbidden.
BEGIN READ ONLY;
EXECUTE update_one;
ROLLBACK;
BEGIN;
ALTER SERVER dc OPTIONS (ADD updatable 'false');
EXECUTE update_one;
ROLLBACK;
DEALLOCATE update_one;

-- Emptying the file must be allowed first.
BEGIN;
SET LOCAL adabas_fdw.allow_refresh = on;
SELECT response FROM adabas_call('dc', 'E1', 1);
SELECT count(*) FROM one;
ROLLBACK;
SELECT * FROM adabas_verify('one');

-- Tracing.
SET adabas_fdw.trace = on;
SET client_min_messages = log;
SELECT response FROM adabas_call('dc', 'S1', 1, search_buffer => 'AB.', value_buffer => '\x025C',
								 format_buffer => E'AB.\n', additions4 => 'SECRET');
RESET client_min_messages;
RESET adabas_fdw.trace;

-- Mistakes in SQL are errors.
SELECT * FROM adabas_call('nowhere', 'L1');
SELECT * FROM adabas_call('dc', NULL);
SELECT * FROM adabas_call('dc', 'L1', 1, 1, record_buffer_length => -1);
SELECT * FROM adabas_call('dc', 'S9', 1, isn_buffer => '{1,NULL}');

SELECT adabas_drop_file('dc', 1), adabas_drop_file('dc', 22);
SET client_min_messages = warning;
DROP SERVER dc CASCADE;
DROP SCHEMA direct_calls;
