-- The store's tables among event triggers, publications, tablespaces and superusers.
CREATE SCHEMA store_tables;
SET search_path = store_tables, public;
CREATE SERVER store_tables FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1504');
CREATE ROLE regress_store_tables;
GRANT ALL ON SCHEMA store_tables TO regress_store_tables;
GRANT USAGE ON FOREIGN SERVER store_tables TO regress_store_tables;

-- Event triggers hear of the foreign table, and of nothing behind it.
CREATE FUNCTION audit() RETURNS event_trigger LANGUAGE plpgsql AS $$
DECLARE
  command record;
BEGIN
  FOR command IN SELECT * FROM pg_event_trigger_ddl_commands() WHERE command_tag LIKE 'CREATE%' LOOP
    RAISE NOTICE '% %', command.command_tag, command.object_identity;
    IF command.command_tag = 'CREATE TABLE' THEN
      EXECUTE format('ALTER TABLE %s ADD COLUMN created_by text NOT NULL DEFAULT current_user', command.object_identity);
    END IF;
  END LOOP;
END $$;
CREATE EVENT TRIGGER regress_audit ON ddl_command_end EXECUTE FUNCTION audit();
CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true')) SERVER store_tables;
INSERT INTO t VALUES (1, 'a'), (2, 'b');
DROP EVENT TRIGGER regress_audit;

-- A table that has been altered all the same either works or is refused.
CREATE FUNCTION after(change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  result text;
BEGIN
  EXECUTE replace(change, '@', 'adabas_store.db1504_file1_');
  INSERT INTO t VALUES (3, 'c');
  PERFORM adabas_add_descriptor('t', 'S1=AB(1,1)'), adabas_set_password('t', 'p', 1, 1), adabas_protect('t', 0, 1);
  SELECT count(*) || ' found' INTO result FROM t WHERE kind >= 'b' AND id IN (2, 3);
  RAISE SQLSTATE 'DONE0';
EXCEPTION
  WHEN SQLSTATE 'DONE0' THEN RETURN result;
  WHEN object_not_in_prerequisite_state THEN RETURN SQLERRM;
END $$;
SELECT change, after(change) FROM unnest(ARRAY[
  'ALTER TABLE @records ADD x text DEFAULT ''x''', 'ALTER TABLE @claims ADD x text', 'ALTER TABLE @blocks ADD x text',
  'ALTER TABLE @changes ADD x text', 'ALTER TABLE adabas_store.files ADD x text', 'ALTER TABLE adabas_store.passwords ADD x text',
  'ALTER TABLE @records ADD x int NOT NULL DEFAULT 0', 'ALTER TABLE @records ALTER record DROP NOT NULL',
  'ALTER TABLE @records DROP record', 'ALTER TABLE @changes ALTER sign TYPE text', 'ALTER TABLE @blocks DROP lists',
  'ALTER TABLE adabas_store.files ALTER names DROP NOT NULL', 'CREATE INDEX odd ON adabas_store.files (lower(name))',
  'CREATE INDEX odd ON @records (isn) WHERE isn > 5', 'CREATE INDEX odd ON @changes (key DESC, position)']) change;

-- Nothing is written while a publication includes the store.
SET client_min_messages = error;
CREATE PUBLICATION regress_all FOR ALL TABLES WITH (publish = 'insert');
RESET client_min_messages;
INSERT INTO t VALUES (3, 'c');
\set VERBOSITY terse
SELECT adabas_reorder('t');
TRUNCATE t;
CREATE FOREIGN TABLE another (id int) SERVER store_tables;
ALTER FOREIGN TABLE t ADD note text;
SELECT adabas_protect('t', 1, 1);
SELECT adabas_checkpoint('store_tables', 'C1');
SELECT adabas_drop_file('store_tables', 1);
\set VERBOSITY default
SELECT * FROM t WHERE kind = 'a' FOR UPDATE;
SET adabas_fdw.allow_publication = on;
INSERT INTO t VALUES (3, 'c');
RESET adabas_fdw.allow_publication;

-- The setting need not last until the commit, which folds.
CREATE FUNCTION reorder() RETURNS bigint SET adabas_fdw.allow_publication = on
  RETURN adabas_reorder('t');
SELECT reorder() > 0 AS had_pending;
SELECT pending_changes FROM adabas_files WHERE dbid = 1504;
DROP PUBLICATION regress_all;

-- default_tablespace takes every relation of a new file, if its creator may use it.
SET allow_in_place_tablespaces = on;
CREATE TABLESPACE regress_store_tables LOCATION '';
SET default_tablespace = regress_store_tables;
SET ROLE regress_store_tables;
CREATE FOREIGN TABLE placed (id int) SERVER store_tables;
RESET ROLE;
GRANT CREATE ON TABLESPACE regress_store_tables TO regress_store_tables;
SET ROLE regress_store_tables;
CREATE FOREIGN TABLE placed (id int) SERVER store_tables;
RESET default_tablespace;
TRUNCATE placed;
RESET ROLE;
SELECT relkind, count(*), count(*) FILTER (WHERE relname LIKE 'db1504_file2_%') AS named
FROM pg_class WHERE reltablespace = (SELECT oid FROM pg_tablespace WHERE spcname = 'regress_store_tables') GROUP BY 1 ORDER BY 1;

-- Damage is found and repaired, in the caller's own files.
INSERT INTO t SELECT i, 'k' || i % 3 FROM generate_series(4, 5000) i;
INSERT INTO placed VALUES (1);
SELECT * FROM adabas_verify_files() WHERE dbid = 1504;
DELETE FROM adabas_store.db1504_file1_claims WHERE isn = 7;
UPDATE adabas_store.db1504_file1_blocks SET position = position + 1 WHERE key = 'AB\001k1';
DELETE FROM adabas_store.db1504_file1_blocks WHERE key = 'AB\001k2';
DELETE FROM adabas_store.db1504_file2_changes;
SET ROLE regress_store_tables;
SELECT * FROM adabas_verify_files();
SELECT adabas_repair('t');
SELECT adabas_repair('placed');
SELECT count(*) FROM placed;
RESET ROLE;
SELECT file, mismatches > 1000, status FROM adabas_repair_files() WHERE dbid = 1504;
SELECT * FROM adabas_verify_files() WHERE dbid = 1504;
SELECT kind, count(*) FROM t GROUP BY 1 ORDER BY 1;
INSERT INTO t VALUES (7, 'again');

-- A file that the caller's user mapping cannot open is named, not passed over.
SELECT adabas_set_password('t', 'secret', 1, 1), adabas_protect('t', 1, 1);
SELECT * FROM adabas_verify_files() WHERE dbid = 1504;
CREATE USER MAPPING FOR CURRENT_USER SERVER store_tables OPTIONS (password 'secret');
SELECT * FROM adabas_verify_files() WHERE dbid = 1504;

SELECT count(adabas_drop_file('store_tables', file)) FROM generate_series(1, 2) file;
SET client_min_messages = warning;
DROP SCHEMA store_tables CASCADE;
DROP SERVER store_tables CASCADE;
DROP TABLESPACE regress_store_tables;
DROP ROLE regress_store_tables;
