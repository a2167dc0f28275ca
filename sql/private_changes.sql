-- A transaction that has written much keeps its index changes to itself until it commits,
-- and finds them there as it would find rows.  The twin is an ordinary table.
CREATE SCHEMA private_changes;
SET search_path = private_changes, public;
CREATE SERVER private_changes FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1502');
CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'true'), kind text OPTIONS (descriptor 'true') COLLATE "C",
  tags int[] OPTIONS (descriptor 'true')) SERVER private_changes;
CREATE TABLE twin (LIKE t);
CREATE PROCEDURE on_both(statement text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE replace(statement, '@', 't');
  EXECUTE replace(statement, '@', 'twin');
END $$;
CREATE PROCEDURE add(first int, last int) LANGUAGE sql AS $$
  CALL on_both(format('INSERT INTO @ SELECT i, ''k'' || i %% 10, ARRAY[i %% 7, i %% 300] FROM generate_series(%s, %s) i', first, last)) $$;

-- The number of records, or the queries that differ
CREATE FUNCTION compare() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  query text;
  answers text[];
  differing text;
BEGIN
  FOREACH query IN ARRAY ARRAY[
    'SELECT count(*) FROM @', 'SELECT kind, count(*) FROM @ GROUP BY 1', 'SELECT id FROM @ WHERE kind = ''k3''',
    'SELECT id FROM @ WHERE id > 990 AND id <= 1500 AND 5 = ANY (tags)', 'SELECT count(*) FROM @ WHERE id <> 700',
    'SELECT array_agg(id) FROM (SELECT id FROM @ WHERE id < 2500 ORDER BY id DESC LIMIT 2000) s',
    'SELECT array_agg(kind) FROM (SELECT kind FROM @ ORDER BY kind DESC LIMIT 900) s']
  LOOP
    EXECUTE format('SELECT ARRAY[(SELECT md5(array_agg(q::text ORDER BY q::text)::text) FROM (%s) q),
                                 (SELECT md5(array_agg(q::text ORDER BY q::text)::text) FROM (%s) q)]',
                   replace(query, '@', 't'), replace(query, '@', 'twin')) INTO answers;
    IF answers[1] IS DISTINCT FROM answers[2] THEN
      differing := concat_ws('; ', differing, query);
    END IF;
  END LOOP;
  RETURN coalesce(differing, (SELECT 'damaged' FROM adabas_verify('t') LIMIT 1), (SELECT count(*) || ' alike' FROM twin));
END $$;
CREATE VIEW pending AS SELECT pending_changes FROM adabas_files WHERE dbid = 1502 AND file = 1;
\pset tuples_only on
\pset format unaligned

-- More than memory holds, on top of blocks and of rows that are pending
SET maintenance_work_mem = '1MB';
CALL add(1, 3000);
CALL add(3001, 3020);
BEGIN;
CALL add(4001, 16000);
SELECT compare();
CALL on_both('UPDATE @ SET kind = ''k3'', id = id + 1 WHERE id % 4 = 0');
CALL on_both('DELETE FROM @ WHERE id > 5000 OR id % 11 = 0');
SELECT compare();

-- Savepoints take them back, also after a reader has sorted them together with older ones.
SAVEPOINT s;
CALL add(1, 9000);
SELECT compare();
ROLLBACK TO s;
SELECT compare();

-- So they do with TRUNCATE, and with a descriptor that is released and added again.
TRUNCATE t, twin;
CALL add(1, 1000);
SELECT compare();
ROLLBACK TO s;
SELECT compare();
SELECT adabas_release_descriptor('t', 'kind');
CALL on_both('UPDATE @ SET kind = ''k9'' WHERE id % 2 = 1');
SELECT adabas_add_descriptor('t', 'kind');
SELECT compare();
ROLLBACK TO s;
SELECT compare();
SELECT adabas_drop_file('private_changes', 1);
ROLLBACK TO s;

-- A cursor sees none that came after it, and keeps its place while they are merged.
DECLARE ours CURSOR FOR SELECT id FROM t ORDER BY id DESC;
DECLARE theirs CURSOR FOR SELECT id FROM twin ORDER BY id DESC;
DO $$
DECLARE
  ours refcursor := 'ours';
  theirs refcursor := 'theirs';
  a int;
  b int;
BEGIN
  LOOP
    FETCH ours INTO a;
    FETCH theirs INTO b;
    ASSERT a IS NOT DISTINCT FROM b;
    EXIT WHEN a IS NULL;
    CONTINUE WHEN a % 20 <> 1;
    CALL add(a - 10, a - 5);
    PERFORM FROM t WHERE id = a;
  END LOOP;
END $$;
CLOSE ALL;

-- Parallel workers could not see them, so a plan runs without, even a cached one.
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
CREATE FUNCTION matches(int) RETURNS bigint STABLE PARALLEL SAFE LANGUAGE plpgsql
  AS 'BEGIN RETURN (SELECT count(*) FROM t WHERE id = $1); END';
SELECT count(*) FROM twin WHERE matches(id) = 0;
SELECT compare();

-- The commit folds them, even if the transaction may no longer write.
SET TRANSACTION READ ONLY;
COMMIT;
SELECT compare(), (TABLE pending);
PREPARE parallel AS SELECT count(*) FROM twin WHERE matches(id) = 0;
EXECUTE parallel;
BEGIN;
CALL add(20001, 24000);
EXECUTE parallel;
ROLLBACK;
RESET parallel_setup_cost;
RESET parallel_tuple_cost;
RESET min_parallel_table_scan_size;

-- A statement that fails while they are being sorted loses none of the earlier ones.
BEGIN;
CALL add(30001, 32000);
SAVEPOINT s;
SET LOCAL temp_file_limit = '16kB';
\set VERBOSITY sqlstate
INSERT INTO t (id) VALUES (1), (2) RETURNING (SELECT count(*) FROM t WHERE id = 5);
\set VERBOSITY default
ROLLBACK TO s;
SELECT compare();
COMMIT;
SELECT compare();

-- Any other sort that fails takes its temporary files with it, or the commit would warn of them.
BEGIN;
SAVEPOINT s;
SET LOCAL temp_file_limit = '16kB';
\set VERBOSITY sqlstate
SELECT adabas_repair('t');
\set VERBOSITY default
ROLLBACK TO s;
COMMIT;

-- A trigger that reads the file for each row, in a block that is rolled back for some
CREATE FUNCTION look() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  ASSERT (SELECT count(*) FROM t WHERE id > 40000) = NEW.id - 40001;
  BEGIN
    INSERT INTO t (id) VALUES (-1);
    ASSERT (SELECT count(*) FROM t WHERE id = -1) = 1;
    RAISE division_by_zero;
  EXCEPTION WHEN division_by_zero THEN
    RETURN NEW;
  END;
END $$;
CREATE TRIGGER look BEFORE INSERT ON t FOR EACH ROW WHEN (NEW.id > 40000) EXECUTE FUNCTION look();
CALL add(40001, 40600);
DROP TRIGGER look ON t;
SELECT compare();

-- The first write of a transaction is rolled back, and a file is dropped with changes unfolded.
BEGIN;
SAVEPOINT s;
CALL add(1, 1000);
ROLLBACK TO s;
CALL add(1, 500);
CREATE FOREIGN TABLE brief (id int OPTIONS (descriptor 'true')) SERVER private_changes;
INSERT INTO brief SELECT generate_series(1, 1000);
SELECT adabas_drop_file('private_changes', 2);
DROP FOREIGN TABLE brief;
COMMIT;
SELECT compare();

-- The commit has to read a definition that is stored out of line.
SELECT format('CREATE FOREIGN TABLE wide (id int OPTIONS (descriptor ''true''), %s) SERVER private_changes',
              string_agg(format('c%s text', md5(i::text)), ', ')) AS statement FROM generate_series(1, 150) i \gset
:statement;
BEGIN;
INSERT INTO wide (id) SELECT generate_series(1, 6000);
SELECT adabas_protect('wide', 0, 0);
COMMIT;
SELECT count(*) FROM wide WHERE id > 1000;

SELECT count(adabas_drop_file('private_changes', file)) FROM generate_series(1, 2) file;
SET client_min_messages = warning;
DROP SCHEMA private_changes CASCADE;
DROP SERVER private_changes CASCADE;
