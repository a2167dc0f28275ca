--
-- What keeps records and what removes them; folding; finding damage.
--
CREATE SCHEMA storage;
SET search_path = storage, public;
CREATE SERVER storage FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '303');

CREATE FOREIGN TABLE t (isn bigint, id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true'))
  SERVER storage;
INSERT INTO t VALUES (3, 1, 'a'), (7, 2, 'a'), (1000, 3, 'b');
CREATE VIEW pending AS SELECT pending_changes FROM adabas_files WHERE dbid = 303 AND file = 1;

-- A drop or TRUNCATE that is rolled back leaves every record.
BEGIN;
TRUNCATE t RESTART IDENTITY;
INSERT INTO t (id, kind) VALUES (1, 'c') RETURNING isn;
ROLLBACK;
BEGIN;
SELECT adabas_drop_file('storage', 1);
CREATE FOREIGN TABLE other () SERVER storage OPTIONS (file '1', fdt '1,AA,1,A');
SELECT count(*) FROM other;
ROLLBACK;
INSERT INTO t (id, kind) VALUES (4, 'b');
SELECT * FROM t WHERE kind IN ('a', 'b', 'c') ORDER BY isn;

-- Dropping a table or a server deletes nothing.
DROP SERVER storage CASCADE;
CREATE SERVER storage FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '303');
CREATE FOREIGN TABLE t () SERVER storage OPTIONS (file '1');
SELECT count(*) FROM t;

-- A file that is in use stays as it is.
BEGIN;
DECLARE c CURSOR FOR SELECT * FROM t;
SAVEPOINT p;
SELECT adabas_drop_file('storage', 1);
ROLLBACK TO p;
SELECT adabas_release_descriptor('t', 'kind');
ROLLBACK;

-- Dropping the file and creating it again leaves no record.
SELECT adabas_drop_file('storage', 1);
SELECT adabas_drop_file('storage', 1);
SELECT count(*) FROM t;
SELECT count(*) FROM pg_class WHERE relname LIKE 'db303\_%';
DROP FOREIGN TABLE t;
CREATE FOREIGN TABLE t (isn bigint, id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true'))
  SERVER storage;
INSERT INTO t (id, kind) VALUES (1, 'a') RETURNING isn;

-- A record has an entry in each descriptor and in the list of all records.
TABLE pending;
SELECT adabas_reorder('t');
TABLE pending;

-- Single-row writes fold by themselves at every level: these make 5,000 changes each time.
CREATE PROCEDURE churn(level text) LANGUAGE plpgsql AS $$
BEGIN
  PERFORM set_config('default_transaction_isolation', level, false);
  COMMIT;
  ASSERT current_setting('transaction_isolation') = level;
  FOR i IN 1..1000 LOOP
    INSERT INTO t (id, kind) SELECT max(id) + 1, 'new' FROM t;
    UPDATE t SET kind = level WHERE kind = 'new';
    COMMIT;
  END LOOP;
  RESET default_transaction_isolation;
END $$;
CALL churn('read committed');
SELECT pending_changes < 1500 FROM pending;
CALL churn('repeatable read');
SELECT pending_changes < 1500 FROM pending;
CALL churn('serializable');
SELECT pending_changes < 1500 FROM pending;

-- So do large ones, in one transaction, with or without a trigger.
BEGIN ISOLATION LEVEL SERIALIZABLE;
UPDATE t SET kind = upper(kind);
CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER pass BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION pass();
UPDATE t SET kind = initcap(kind);
COMMIT;
TABLE pending;
SELECT value, quantity FROM adabas_histogram('t', 'kind');
SELECT * FROM adabas_verify('t');

-- adabas_verify finds each kind of damage.
TRUNCATE t;
INSERT INTO t VALUES (1, 10, 'a'), (2, 20, 'b');
SELECT adabas_reorder('t');
INSERT INTO t VALUES (3, 30, 'c');
CREATE VIEW faults AS SELECT * FROM adabas_verify('t') ORDER BY isn, descriptor, problem;
BEGIN;
SAVEPOINT sound;
DELETE FROM adabas_store.db303_file1_records WHERE isn = 1;
TABLE faults;
ROLLBACK TO sound;
DELETE FROM adabas_store.db303_file1_blocks WHERE key LIKE 'AB%';
TABLE faults;
ROLLBACK TO sound;
DELETE FROM adabas_store.db303_file1_changes WHERE key LIKE 'AB%';
TABLE faults;
ROLLBACK TO sound;
INSERT INTO adabas_store.db303_file1_changes SELECT * FROM adabas_store.db303_file1_changes WHERE key LIKE 'AB%';
TABLE faults;
ROLLBACK TO sound;
UPDATE adabas_store.db303_file1_claims SET isn = 9 WHERE isn = 2;
TABLE faults;
ROLLBACK TO sound;
UPDATE adabas_store.db303_file1_blocks SET position = 1 WHERE key LIKE 'AB%';
TABLE faults;
ROLLBACK TO sound;

-- Bytes that make no sense are an error or a mismatch.
UPDATE adabas_store.db303_file1_blocks SET directory = '\xffffffff' WHERE key LIKE 'AB%';
TABLE faults;
ROLLBACK TO sound;
UPDATE adabas_store.db303_file1_records SET record = '\xffffffff' WHERE isn = 1;
TABLE faults;
ROLLBACK;

-- Releasing a descriptor and adding it again repairs it.
UPDATE adabas_store.db303_file1_blocks SET directory = '\xffffffff' WHERE key LIKE 'AB%';
SELECT adabas_release_descriptor('t', 'kind'), adabas_add_descriptor('t', 'kind');
TABLE faults;

-- A damaged file can be dropped.
UPDATE adabas_store.files SET fdt = 'nonsense' WHERE dbid = 303;
SELECT adabas_drop_file('storage', 1);

SET client_min_messages = warning;
SELECT count(adabas_drop_file('storage', file)) FROM adabas_files WHERE dbid = 303;
DROP SCHEMA storage CASCADE;
DROP SERVER storage CASCADE;
