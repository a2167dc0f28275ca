--
-- Estimates, join methods, aggregates from the inverted lists, order, and parallel scans.
--
CREATE SCHEMA planner;
SET search_path = planner, public;
CREATE SERVER planner FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '22');

-- A server without ICU gets a stand-in, which the wrapper cannot take for "C" either.
DO $$
BEGIN
  CREATE COLLATION english (provider = icu, locale = 'en-US');
EXCEPTION WHEN feature_not_supported THEN
  CREATE COLLATION english (locale = 'C.UTF-8');
END $$;

CREATE FOREIGN TABLE ft (
  isn bigint, id int OPTIONS (descriptor 'unique'), dept text OPTIONS (descriptor 'true') COLLATE english,
  born date OPTIONS (descriptor 'true'), grade int OPTIONS (descriptor 'true'), note int) SERVER planner;

-- Half of the 20,000 records are in D0, and 100 in each of D1 to D100.
INSERT INTO ft (id, dept, born, grade, note)
  SELECT i, 'D' || CASE WHEN i % 2 = 0 THEN 0 ELSE i / 2 % 100 + 1 END, date '2000-01-01' + i % 1000, i % 5, i % 10
  FROM generate_series(1, 20000) i;

CREATE FUNCTION plan_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
  plan jsonb;
BEGIN
  EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) ' || query INTO plan;
  RETURN plan -> 0 -> 'Plan';
END $$;
CREATE FUNCTION estimates(VARIADIC conditions text[]) RETURNS TABLE (condition text, estimated text, actual float8)
  LANGUAGE sql AS $$
  SELECT c, p ->> 'Plan Rows', (p -> 'Actual Rows')::float8 FROM unnest(conditions) c, plan_of('SELECT * FROM ft WHERE ' || c) p $$;
CREATE FUNCTION work(VARIADIC queries text[]) RETURNS TABLE (query text, top text, command text, records_read text)
  LANGUAGE sql AS $$
  SELECT q, p ->> 'Node Type', s ->> 'Adabas Command', s ->> 'Records Read'
  FROM unnest(queries) q, plan_of(q) p, jsonb_path_query_first(p, 'strict $.** ? (@."Node Type" == "Foreign Scan")') s $$;

-- Before ANALYZE, the inverted lists know.
SELECT * FROM estimates('true', $$dept = 'D0'$$, $$dept = 'D7'$$, 'id = 5', 'id BETWEEN 101 AND 400', 'isn > 19000',
                        $$born < '2000-01-11'$$, $$dept = 'D0' AND grade = 1$$, 'grade IN (1, 2)');
SELECT plan_of('SELECT grade, count(note) FROM ft GROUP BY 1') ->> 'Plan Rows' AS groups;

-- A few rows probe a descriptor or the ISN; many read the file once.
CREATE TABLE few AS SELECT i * 1000 AS i FROM generate_series(1, 10) i;
CREATE TABLE many AS SELECT i FROM generate_series(1, 20000) i;
ANALYZE few, many;
SELECT * FROM work('SELECT note FROM few JOIN ft ON id = i', 'SELECT note FROM few JOIN ft ON isn = i',
                   'SELECT note FROM many JOIN ft ON id = i');
EXPLAIN (COSTS OFF) SELECT note FROM few JOIN ft ON id = i;

-- Aggregates that read no record
SELECT * FROM work('SELECT count(*) FROM ft', $$SELECT count(*) FROM ft WHERE dept = 'D0' AND grade = 1$$,
                   $$SELECT count(*) FROM ft WHERE dept LIKE '%7%'$$, 'SELECT dept, count(*) FROM ft GROUP BY 1',
                   'SELECT dept, count(*) FROM ft WHERE grade = 1 GROUP BY 1', 'SELECT DISTINCT grade FROM ft',
                   'SELECT min(dept), max(dept) FROM ft WHERE grade = 1', 'SELECT min(born), max(id) FROM ft',
                   'SELECT count(DISTINCT dept) FROM ft', 'SELECT sum(grade) FROM ft');
SELECT count(*), min(dept), max(dept), min(born), max(id), sum(grade) FROM ft;
SELECT grade, count(*) FROM ft WHERE dept = 'D0' GROUP BY 1 HAVING grade < 2 ORDER BY 1;
SELECT count(*), max(dept) FROM ft WHERE grade = 9;
EXPLAIN (COSTS OFF) SELECT dept, count(*) FROM ft WHERE grade = 1 GROUP BY 1;

-- READ LOGICAL, where its order is SQL's
SELECT * FROM work('SELECT * FROM ft ORDER BY born LIMIT 10', 'SELECT * FROM ft ORDER BY id DESC LIMIT 3',
                   'SELECT * FROM ft WHERE id > 500 ORDER BY id LIMIT 3', 'SELECT * FROM ft ORDER BY isn DESC LIMIT 2',
                   'SELECT * FROM ft ORDER BY dept COLLATE "C" LIMIT 4', 'SELECT * FROM ft ORDER BY dept LIMIT 4');
SELECT id FROM ft WHERE grade = 2 ORDER BY id DESC LIMIT 3;

-- A volatile function sees the rows that its own large statement has written.
CREATE FUNCTION so_far() RETURNS int VOLATILE LANGUAGE plpgsql
  AS 'DECLARE n int; BEGIN SELECT count(*) FROM ft WHERE grade = 7 INTO n; RETURN n; END';
BEGIN;
INSERT INTO ft (grade, note) SELECT 7, so_far() FROM generate_series(1, 300);
INSERT INTO ft (grade, note) SELECT 7, (SELECT so_far() WHERE i > 0) FROM generate_series(1, 300) i;
WITH more AS MATERIALIZED (SELECT so_far() FROM generate_series(1, 300)) INSERT INTO ft (grade, note) SELECT 7, * FROM more;
SELECT count(DISTINCT note), max(note) FROM ft WHERE grade = 7;
ROLLBACK;

-- That holds for constraints, and for COPY's WHERE.
BEGIN;
COPY ft (grade, note) FROM PROGRAM 'seq -f 7,%g 2000' CSV WHERE so_far() < 1000;
SELECT so_far();
ROLLBACK;
BEGIN;
COPY ft (grade, note) FROM PROGRAM 'seq -f 7,%g 2000' CSV WHERE note < 1000 OR so_far() < 1500;
SELECT so_far();
ROLLBACK;
BEGIN;
ALTER FOREIGN TABLE ft ADD CHECK (note < 1000 OR so_far() <= 1500);
\set VERBOSITY terse
INSERT INTO ft (grade, note) SELECT 7, i FROM generate_series(1, 2000) i;
\set VERBOSITY default
ROLLBACK;

-- What is never NULL counts like *.  A subquery is run for each record.
SELECT * FROM work('SELECT count(1), count(isn) FROM ft WHERE grade = 2');
SELECT count(1) = count(*), count(isn) = count(*), count(NULL::int) FROM ft WHERE grade = 2;
SELECT count(*) = (SELECT count(*) FROM ft) FROM (SELECT DISTINCT grade, (SELECT random() + grade) FROM ft) d;
SELECT count(DISTINCT (SELECT random() + grade)) = (SELECT count(grade) FROM ft) FROM ft;

-- ANALYZE samples; with 30,000 rows to a sample, it sees them all.
ANALYZE ft;
SELECT attname, n_distinct FROM pg_stats WHERE schemaname = 'planner' AND tablename = 'ft' ORDER BY 1;
SELECT * FROM estimates('note = 3');
SET default_statistics_target = 1;
ANALYZE ft;
RESET default_statistics_target;
SELECT reltuples FROM pg_class WHERE oid = 'ft'::regclass;
SELECT (histogram_bounds::text::int[])[1] < 2000 AND (histogram_bounds::text::int[])[2] > 18000 AS spread_out
FROM pg_stats WHERE schemaname = 'planner' AND attname = 'id';

-- Parallel scans, of all records and of an ISN list
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
EXPLAIN (COSTS OFF) SELECT count(*) FROM ft WHERE note = 3;
SELECT count(*) FROM ft WHERE note = 3;
EXPLAIN (COSTS OFF) SELECT sum(note) FROM ft WHERE dept = 'D0';
SELECT sum(note) FROM ft WHERE dept = 'D0';
SELECT * FROM work('SELECT count(*) FROM ft WHERE note = 3', $$SELECT sum(note) FROM ft WHERE dept = 'D0'$$);
SET enable_material = off;
SELECT * FROM (SELECT sum(note) FROM ft WHERE dept = 'D0') s RIGHT JOIN (VALUES (1), (2)) v (again) ON true;

SELECT adabas_drop_file('planner', 1);
SET client_min_messages = warning;
DROP SERVER planner CASCADE;
DROP SCHEMA planner CASCADE;
