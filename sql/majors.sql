-- What PostgreSQL 16, 17 and 18 added, on our tables.
--
-- Each statement runs on ordinary tables and on ours, so the output is the same on
-- every major: before its feature arrived, a statement fails on both.
CREATE SCHEMA majors;
CREATE SCHEMA majors_plain;
CREATE SERVER majors FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1501');
CREATE ROLE regress_majors_owner;
CREATE ROLE regress_majors_user;
GRANT ALL ON SCHEMA majors, majors_plain TO regress_majors_owner, regress_majors_user;
SET search_path = majors, public;
SET client_min_messages = warning;

CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true') COLLATE "C",
  n int OPTIONS (descriptor 'true'), tags int[] OPTIONS (descriptor 'true')) SERVER majors;
INSERT INTO t SELECT i, (ARRAY['a', 'A', 'b', NULL])[i % 4 + 1], nullif(i % 7 - 3, 2), ARRAY[i % 3, i % 5]
FROM generate_series(1, 400) i;
CREATE TABLE majors_plain.t AS TABLE t;

-- The rows of the last statement, or the SQLSTATE of the first that fails.  Nothing stays.
CREATE FUNCTION public.outcome(schema_name text, statements text[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  last int := cardinality(statements);
  rows text[] := '{}';
  r record;
BEGIN
  PERFORM set_config('search_path', schema_name || ', public', true);
  FOR i IN 1..last - 1 LOOP
    EXECUTE statements[i];
  END LOOP;
  FOR r IN EXECUTE statements[last] LOOP
    rows := rows || r::text;
  END LOOP;
  RAISE SQLSTATE 'DONE0';
EXCEPTION
  WHEN SQLSTATE 'DONE0' THEN RETURN ARRAY(SELECT unnest(rows) ORDER BY 1);
  WHEN OTHERS THEN RETURN SQLSTATE;
END $$;

-- From the given major on, the table must give rows (or the error "expected"), and so must we.
CREATE FUNCTION public.agrees(since int, expected text, VARIADIC statements text[]) RETURNS text LANGUAGE sql AS $$
  SELECT CASE WHEN current_setting('server_version_num')::int < since * 10000 THEN
                CASE WHEN plain !~ '^\{' AND ours !~ '^\{' THEN 'yes' ELSE 'not new in ' || since END
              WHEN plain !~ CASE expected WHEN 'rows' THEN '^\{.+\}' ELSE expected END THEN 'the table gives ' || plain
              WHEN ours = plain THEN 'yes'
              ELSE ours || ' instead of ' || plain END
  FROM outcome('majors_plain', statements) plain, outcome('majors', statements) ours $$;

-- For what an ordinary table has no counterpart of.
CREATE FUNCTION public.gives(since int, expected text, VARIADIC statements text[]) RETURNS text LANGUAGE sql AS $$
  SELECT CASE WHEN ours = expected OR (current_setting('server_version_num')::int < since * 10000 AND ours !~ '^\{')
              THEN 'yes' ELSE ours END
  FROM outcome('majors', statements) ours $$;

\pset tuples_only on
\pset format unaligned

-- 16: DISTINCT aggregates expect a sorted input, and redundant GROUP BY columns are dropped.
SELECT agrees(15, 'rows', 'SELECT count(DISTINCT abs(n)), count(DISTINCT n % 2) FROM t');
SELECT agrees(15, 'rows', 'SELECT string_agg(DISTINCT lower(kind), '','') FROM t');
SELECT agrees(15, 'rows', 'SELECT n, count(*) FROM t WHERE n = 1 GROUP BY n, n + 0');
SELECT agrees(15, 'rows', 'SELECT DISTINCT n, 1 FROM t WHERE n IN (1, 3)');

-- 16: a column says which outer joins can make it NULL.
SELECT agrees(15, 'rows', 'SELECT array_agg(n) FROM (SELECT t.n FROM generate_series(398, 403) i LEFT JOIN t ON id = i
  ORDER BY t.n NULLS FIRST) s');
SELECT agrees(15, 'rows', 'SELECT i FROM generate_series(398, 403) i LEFT JOIN t ON id = i WHERE t.n IS NULL');
SELECT agrees(15, 'rows', 'SELECT i, a.id, b.id FROM generate_series(396, 403) i LEFT JOIN t a ON a.id = i AND a.n > -3
  LEFT JOIN t b ON b.id = a.id - 1 AND b.kind IS NOT NULL');
SELECT agrees(15, 'rows', 'SELECT id FROM t WHERE tags[1] = 2 AND tags[3] IS NULL AND id < 20');

-- 16: privileges are kept apart from the range table.  A view still uses its owner's user mapping.
GRANT ALL ON t TO regress_majors_owner;
CREATE USER MAPPING FOR regress_majors_owner SERVER majors OPTIONS (password 'secret');
CREATE VIEW through AS TABLE t;
ALTER VIEW through OWNER TO regress_majors_owner;
GRANT ALL ON t, through TO regress_majors_user;
SELECT gives(15, expected, $$SELECT adabas_set_password('t', 'secret', 1, 1), adabas_protect('t', 1, 1)$$,
             'SET ROLE regress_majors_user', statement)
FROM (VALUES ('UPDATE through SET n = 9 WHERE id = 1 RETURNING n', '{(9)}'),
             ('INSERT INTO through (id) VALUES (500) RETURNING id', '{(500)}'),
             ('SELECT count(*) FROM through', '{(400)}'),
             ('UPDATE t SET n = 9 WHERE id = 1 RETURNING n', '42501'),
             ('INSERT INTO t (id) VALUES (500) RETURNING id', '42501')) v (statement, expected);
DROP VIEW through;
REVOKE ALL ON t FROM regress_majors_user;

-- 17: MERGE can read our tables, and route rows into them.  PostgreSQL refuses one as its target.
SELECT agrees(17, 'rows', 'CREATE TABLE m AS SELECT i AS id, 0 AS n FROM generate_series(398, 403) i',
  'MERGE INTO m USING (SELECT * FROM t WHERE id > 396) t ON m.id = t.id WHEN MATCHED THEN UPDATE SET n = t.n
   WHEN NOT MATCHED THEN INSERT VALUES (t.id, t.n) WHEN NOT MATCHED BY SOURCE THEN DELETE RETURNING merge_action(), m.*');
SELECT agrees(17, 'rows', 'CREATE TABLE p (LIKE t) PARTITION BY RANGE (id)',
  'CREATE TABLE low PARTITION OF p FOR VALUES FROM (MINVALUE) TO (1)', 'ALTER TABLE p ATTACH PARTITION t DEFAULT',
  $$INSERT INTO low VALUES (0, 'low', 0, '{}')$$,
  $$MERGE INTO p USING (VALUES (0), (600)) s (id) ON p.id = s.id AND p.id < 1 WHEN MATCHED THEN UPDATE SET id = 500
    WHEN NOT MATCHED THEN INSERT VALUES (s.id, 'new', 1, '{1}') RETURNING merge_action(), p.*$$);
SELECT gives(15, '0A000', 'MERGE INTO t USING (VALUES (1)) s (id) ON t.id = s.id WHEN MATCHED THEN DELETE', 'SELECT');
SELECT gives(17, '0A000', 'CREATE VIEW v AS TABLE t',
  'MERGE INTO v USING (VALUES (1)) s (id) ON v.id = s.id WHEN MATCHED THEN DELETE RETURNING v.id');

-- 17: MAINTAIN allows ANALYZE and adabas_reorder, but no reading.
SELECT agrees(17, 'rows', 'GRANT MAINTAIN ON t TO regress_majors_user', 'SET ROLE regress_majors_user', 'ANALYZE t',
  $$SELECT reltuples FROM pg_class WHERE oid = 't'::regclass$$);
SELECT gives(17, expected, 'GRANT MAINTAIN ON t TO regress_majors_user', 'SET ROLE regress_majors_user', statement)
FROM (VALUES ($$SELECT adabas_reorder('t') >= 0$$, '{(t)}'), ($$SELECT * FROM adabas_histogram('t', 'n')$$, '42501'),
             ($$SELECT * FROM adabas_verify('t')$$, '42501')) v (statement, expected);

-- 17: SET EXPRESSION computes a stored column anew.
SELECT agrees(17, 'rows', 'ALTER TABLE t ADD twice int GENERATED ALWAYS AS (2 * n) STORED',
  'ALTER TABLE t ALTER twice SET EXPRESSION AS (3 * n)', 'SELECT twice, count(*) FROM t GROUP BY 1');

-- 17: a table made with event triggers turned off says what it lacks.
SELECT gives(17, '55000', 'SET LOCAL event_triggers = off', 'CREATE FOREIGN TABLE unbound (id int) SERVER majors', 'TABLE unbound');

-- 18: RETURNING OLD and NEW
SELECT agrees(18, 'rows', $$INSERT INTO t VALUES (500, 'x', 1, '{1}') RETURNING old.*, new.*, old IS NULL$$);
SELECT agrees(18, 'rows', $$UPDATE t SET kind = 'x', tags = tags || 9 WHERE id < 4 RETURNING old.kind, old.tags, new.*, old$$);
SELECT agrees(18, 'rows', 'DELETE FROM t WHERE id < 4 RETURNING WITH (OLD AS o) o.*, new.id, o.tableoid::regclass');
SELECT agrees(18, 'rows', 'CREATE VIEW v AS SELECT id, n + 1 AS m, n FROM t', 'UPDATE v SET n = 10 WHERE id = 1 RETURNING old.m, new.m');

-- 18: a virtual generated column has no field.
\set virtual 'ALTER TABLE t ADD twice int GENERATED ALWAYS AS (2 * n) VIRTUAL'
SELECT agrees(18, 'rows', :'virtual', 'SELECT twice, t FROM t WHERE twice > 4 AND id < 30');
SELECT agrees(18, 'rows', :'virtual', 'ALTER TABLE t RENAME twice TO double', 'ANALYZE t',
  'UPDATE t SET n = 50 WHERE id = 1 RETURNING old.double, new.double');
SELECT agrees(18, 'rows', :'virtual', 'ALTER TABLE t ALTER twice SET EXPRESSION AS (3 * n)',
  $$INSERT INTO t VALUES (500, 'x', 4, '{}', DEFAULT) RETURNING *$$);
SELECT agrees(18, '23514', :'virtual', 'ALTER TABLE t ADD CHECK (twice < 100)', 'UPDATE t SET n = 50 RETURNING id');
SELECT gives(18, '{(a)}', 'CREATE FOREIGN TABLE g (a int, b int GENERATED ALWAYS AS (a + 1)) SERVER majors',
  $$SELECT long_name FROM adabas_fields WHERE dbid = 1501 AND file_name = 'g'$$);
SELECT gives(18, '{"(7,1,70)"}', 'CREATE FOREIGN TABLE g (isn bigint, a int, b int GENERATED ALWAYS AS (isn * 10)) SERVER majors',
  'INSERT INTO g VALUES (7, 1)', 'TABLE g');
SELECT gives(18, '0A000', $$ALTER TABLE t ADD twice int OPTIONS (descriptor 'true') GENERATED ALWAYS AS (2 * n)$$, 'SELECT');

-- A load checks a constraint on such a column.
SELECT current_setting('data_directory') || '/majors.jsonl' AS path \gset
SELECT format('SELECT * FROM adabas_load(''g'', %L, ''{"on_error": "reject"}'')', :'path') AS load,
       format('COPY (VALUES (''{"a": 1}''), (''{"a": 60}'')) TO %L', :'path') AS write \gset
SET client_min_messages = error;
SELECT gives(18, '{"(1,1)"}', :'write',
  'CREATE FOREIGN TABLE g (a int, b int GENERATED ALWAYS AS (2 * a) CHECK (b < 100)) SERVER majors', :'load');
SET client_min_messages = warning;

-- 18: NOT NULL is a constraint with a name, and a CHECK need not be enforced.
SELECT agrees(18, '23502', 'ALTER TABLE t ADD CONSTRAINT has_kind NOT NULL kind NOT VALID', 'INSERT INTO t (id) VALUES (500) RETURNING id');
SELECT agrees(18, 'rows', 'ALTER TABLE t ADD CONSTRAINT has_kind NOT NULL kind NOT VALID', 'SELECT count(*) FROM t WHERE kind IS NULL');
SELECT agrees(18, 'rows', 'ALTER TABLE t ADD CHECK (n < 5) NOT ENFORCED', 'UPDATE t SET n = 50 WHERE id = 1 RETURNING n');

-- 18: CREATE FOREIGN TABLE ... LIKE defines a new file.
SELECT gives(18, '{(400)}', 'CREATE FOREIGN TABLE copy (LIKE majors_plain.t) SERVER majors', 'INSERT INTO copy TABLE t',
  'SELECT count(*) FROM (TABLE copy INTERSECT TABLE t) s');

-- 18: plans count their disabled nodes.  Ours is never one, and an Agg above it can be.
CREATE FUNCTION plan_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
  plan jsonb;
BEGIN
  EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) ' || query INTO plan;
  RETURN plan -> 0 -> 'Plan';
END $$;
SET enable_seqscan = off;
SET enable_indexscan = off;
SET enable_hashagg = off;
SELECT p ->> 'Node Type', coalesce(p ->> 'Disabled', 'false'), (p ->> 'Actual Rows')::numeric::int, p ->> 'Records Read'
FROM plan_of('SELECT * FROM t WHERE id < 4') p;
SELECT plan_of('SELECT n, count(*) FROM t GROUP BY n') ->> 'Strategy';
RESET enable_seqscan;
RESET enable_indexscan;
RESET enable_hashagg;

-- 16 and 17: EXPLAIN of a plan whose parameters have no values, or come from other nodes
SELECT gives(16, '{"(\"  Adabas Command: S1\")","(\"  Format Buffer: AA.\")","(\"  Search Buffer: AC.\")","(\"  Value Buffer: $1\")","(\"Foreign Scan on t\")"}',
  'EXPLAIN (GENERIC_PLAN, COSTS OFF) SELECT id FROM t WHERE n = $1');
SELECT plan_of('SELECT id FROM t WHERE n = (SELECT 1)') ->> 'Value Buffer';

-- 18: a scan reads ahead.  It can be stopped early, started again, and left open meanwhile.
INSERT INTO t SELECT i, repeat('x', 200), i, '{}' FROM generate_series(1001, 21000) i;
INSERT INTO majors_plain.t SELECT * FROM t WHERE id > 1000;
SET adabas_fdw.pushdown = off;
SELECT agrees(15, 'rows', 'SELECT i, (SELECT count(*) FROM (SELECT FROM t WHERE id > i LIMIT 3000) s),
  (SELECT sum(id) FROM t WHERE n < i) FROM generate_series(0, 20000, 5000) i');
RESET adabas_fdw.pushdown;

SELECT adabas_drop_file('majors', 1);
DROP FUNCTION public.agrees, public.gives, public.outcome;
DROP SCHEMA majors, majors_plain CASCADE;
DROP SERVER majors CASCADE;
DROP ROLE regress_majors_owner, regress_majors_user;
