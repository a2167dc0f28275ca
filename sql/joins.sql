--
-- Scans that a join runs more than once.
--
CREATE SCHEMA joins;
SET search_path = joins, public;
CREATE SERVER joins FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '315');
CREATE FOREIGN TABLE items (batch int OPTIONS (descriptor 'true'), side int OPTIONS (descriptor 'true'), n int) SERVER joins;
INSERT INTO items SELECT i / 300, i % 2, i FROM generate_series(1, 42000) i;
ANALYZE items;

-- Each rescan has new workers, and the leader has to divide the records as they do.
-- The pause lets the workers take part.
BEGIN;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL enable_material = off;
CREATE FUNCTION pause(int) RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE COST 10000
  AS 'BEGIN PERFORM pg_sleep(0.001); RETURN true; END';
SELECT * FROM generate_series(1, 3) round
  LEFT JOIN (SELECT count(n), sum(n) FROM items WHERE batch = (SELECT 3) AND side = 1 AND pause(n)) totals ON true;
COMMIT;

SET client_min_messages = warning;
SELECT adabas_drop_file('joins', 1);
DROP SCHEMA joins CASCADE;
DROP SERVER joins CASCADE;
