--
-- Passwords, security by value, and ciphers.
--
CREATE SCHEMA security;
SET search_path = security, public;
CREATE SERVER security FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '25');
CREATE FOREIGN TABLE staff (
  isn bigint, id text OPTIONS (field 'ID', descriptor 'unique'), dept text OPTIONS (field 'DP', descriptor 'true', length '2'),
  grade int OPTIONS (field 'GR', descriptor 'true'), note text OPTIONS (field 'NO')) SERVER security;
INSERT INTO staff VALUES (1, 'a', 'HR', 1, 'one'), (2, 'b', 'HR', 2, 'two'), (3, 'c', 'IT', 0, 'three'), (4, 'd', 'IT', 2, 'four');
CREATE TABLE parent (grade int);
ALTER FOREIGN TABLE staff INHERIT parent;
ANALYZE staff, parent;

CREATE ROLE regress_clerk;
GRANT USAGE ON SCHEMA security TO regress_clerk;
GRANT USAGE ON FOREIGN SERVER security TO regress_clerk;
GRANT ALL ON staff TO regress_clerk;

-- Every way to the data, with what it gives or why it refuses.
CREATE FUNCTION every_path() RETURNS TABLE (path text, outcome text) LANGUAGE plpgsql AS $$
DECLARE
  query text;
BEGIN
  FOR path, query IN VALUES
    ('scan', $q$SELECT string_agg(note, ' ' ORDER BY isn) FROM staff$q$),
    ('count', 'SELECT count(*) FROM staff'),
    ('search', $q$SELECT count(*) FROM staff WHERE grade = 2$q$),
    ('unique', $q$SELECT count(*) FROM staff WHERE id IN ('a', 'c')$q$),
    ('isn', 'SELECT count(note) FROM staff WHERE isn IN (2, 3)'),
    ('order', 'SELECT max(id COLLATE "C") FROM staff'),
    ('group', $q$SELECT array_agg(g ORDER BY g) FROM (SELECT grade, count(*) FROM staff GROUP BY 1) g$q$),
    ('histogram', $q$SELECT array_agg(value) FROM adabas_histogram('staff', 'dept')$q$),
    ('find', $q$SELECT array_agg(f) FROM adabas_find('staff', 'GR,GE.', '\x00000000') f$q$),
    ('call', $q$SELECT response FROM adabas_call('security', 'L1', 1, isn => 3, format_buffer => 'DP.')$q$),
    ('verify', $q$SELECT count(*) FROM adabas_verify('staff')$q$),
    ('view', 'SELECT records FROM adabas_files WHERE dbid = 25 AND file = 1')
  LOOP
    BEGIN
      EXECUTE query INTO outcome;
    EXCEPTION WHEN insufficient_privilege THEN
      outcome := SQLERRM;
    END;
    RETURN NEXT;
  END LOOP;
END $$;

-- A NULL never leaves a file open in silence.
SELECT adabas_protect('staff', 5, NULL);
SELECT adabas_set_password('staff', NULL, 5, 5);
SELECT adabas_set_password('staff', 'P', 5, 5, read_value_buffer => 'HR');
SELECT adabas_drop_password('staff', NULL);
BEGIN;
SELECT adabas_protect('staff', 5, 5), adabas_set_password('staff', 'P', 5, 5, 'DP.', 'HR', NULL, NULL);
CREATE USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (password 'P');
SELECT isn, dept FROM staff;
ROLLBACK;

-- Only the owner protects a file.
SET ROLE regress_clerk;
SELECT adabas_protect('staff', 0, 1);
SELECT adabas_set_password('staff', 'mine', 14, 14);
RESET ROLE;
SELECT adabas_protect('staff', 16, 0);
SELECT adabas_set_password('staff', 'x', 15, 0);
SELECT adabas_set_password('staff', 'x', 1, 1, 'ZZ.');
SELECT adabas_set_password('staff', 'reader', 5, 0), adabas_set_password('staff', 'weak', 4, 14),
       adabas_set_password('staff', 'master', 14, 14),
       adabas_set_password('staff', 'people', 5, 9, 'DP.', 'HR', 'GR,LT.', '\x00000002');

-- Level 0 leaves reading open.
SELECT adabas_protect('staff', 0, 9);
SELECT count(*) FROM staff;
DELETE FROM staff;

-- A plan from before does not get past the check, nor does the owner.
PREPARE how_many AS SELECT count(*) FROM staff;
EXECUTE how_many;
SELECT adabas_protect('staff', 5, 9);
EXECUTE how_many;
SELECT count(*) AS statistics FROM pg_stats WHERE schemaname = 'security';
SELECT read_level, update_level, is_ciphered FROM adabas_files WHERE dbid = 25;
SELECT count(*) AS in_the_clear FROM adabas_store.passwords p WHERE p::text ~ ('master|' || encode('master', 'hex'));

SET ROLE regress_clerk;
SELECT * FROM every_path();
CREATE USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (password 'guess');
SELECT count(*) FROM staff;
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (SET password 'weak');
SELECT * FROM every_path() WHERE path IN ('scan', 'call');
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (SET password 'reader');
SELECT * FROM every_path();
UPDATE staff SET note = 'x';
SELECT isn FROM staff FOR UPDATE;
TRUNCATE staff;

-- Security by value: this password reads HR, and writes grades below 2.
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (SET password 'people');
SELECT * FROM every_path();
SELECT isn FROM staff WHERE 2 / grade > 1;
UPDATE staff SET note = 'changed' WHERE grade < 2 RETURNING isn;
UPDATE staff SET note = 'changed' WHERE isn = 2;
UPDATE staff SET grade = 2 WHERE isn = 1;
DELETE FROM staff WHERE isn = 2;
INSERT INTO staff VALUES (5, 'e', 'HR', 7, 'five');
SELECT response FROM adabas_call('security', 'E1', 1, isn => 2);
TRUNCATE staff;
RESET ROLE;

CREATE USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (password 'people');
SELECT adabas_unload('staff', current_setting('data_directory') || '/security.jsonl', '{"format": "jsonl"}');
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (SET password 'master');
SELECT * FROM staff ORDER BY isn;
ANALYZE staff;
SELECT adabas_drop_password('staff', 'master');
SELECT adabas_drop_password('staff', 'master');
SELECT count(*) FROM staff;

-- Parallel workers agree on the records, also if they have to read them all to know.
SELECT adabas_protect('staff', 0, 0);
INSERT INTO staff (grade, note) SELECT i % 10, CASE WHEN i % 3 = 0 THEN 'x' END FROM generate_series(1, 30000) i;
SELECT adabas_set_password('staff', 'master', 1, 0, 'NO,1.', 'x'), adabas_protect('staff', 1, 0);
BEGIN;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
SELECT count(note) FROM staff WHERE grade < 5;
COMMIT;

-- A file that is made under a mapping with a cipher code is ciphered.
SELECT adabas_drop_file('security', 1);
DROP FOREIGN TABLE staff;
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (DROP password, ADD cipher '12345678');
CREATE FOREIGN TABLE staff (
  isn bigint, id text OPTIONS (field 'ID', descriptor 'unique'), dept text OPTIONS (field 'DP', descriptor 'true', length '2'),
  grade int OPTIONS (field 'GR'), note text OPTIONS (field 'NO')) SERVER security;
INSERT INTO staff VALUES (1, 'a', 'HR', 1, 'secret'), (2, 'b', 'HR', 2, 'secret'), (3, 'c', 'IT', 0, 'secret');
INSERT INTO staff (isn) VALUES (4);
UPDATE staff SET note = 'secret too', grade = 2 WHERE isn = 3;
ALTER FOREIGN TABLE staff ALTER grade OPTIONS (ADD descriptor 'true');
SELECT * FROM every_path();
SELECT current_setting('data_directory') || '/security.jsonl' AS path \gset
COPY (VALUES ('{"grade": "secret"}')) TO :'path';
SELECT * FROM adabas_load('staff', :'path', '{"format": "jsonl", "on_error": "reject"}');
SELECT record_number, reason, record FROM adabas_rejects WHERE dbid = 25;
SELECT count(*) AS in_the_clear FROM adabas_store.db25_file1_records WHERE position('secret' IN record) > 0;

ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (SET cipher '12345679');
SELECT * FROM every_path();
INSERT INTO staff (id) VALUES ('z');
SELECT adabas_unload('staff', current_setting('data_directory') || '/security.jsonl', '{"format": "jsonl"}');
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (DROP cipher);
SELECT count(*) FROM staff;

-- A record that has been altered, or passed off as another, is noticed.
ALTER USER MAPPING FOR CURRENT_USER SERVER security OPTIONS (ADD cipher '12345678');
UPDATE adabas_store.db25_file1_records SET record = (SELECT record FROM adabas_store.db25_file1_records WHERE isn = 1) WHERE isn = 2;
SELECT note FROM staff WHERE isn = 2;
UPDATE adabas_store.db25_file1_records SET record = set_byte(record, 14, get_byte(record, 14) # 1) WHERE isn = 1;
SELECT note FROM staff WHERE isn = 1;

SELECT adabas_drop_file('security', 1);
SELECT (SELECT count(*) FROM adabas_store.protections WHERE dbid = 25) + (SELECT count(*) FROM adabas_store.passwords WHERE dbid = 25) AS left_behind;
SET client_min_messages = warning;
DROP SERVER security CASCADE;
DROP SCHEMA security CASCADE;
DROP ROLE regress_clerk;
