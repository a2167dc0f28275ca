--
-- Statements whose effect must be the same as on an ordinary table.
--
CREATE SCHEMA executor;
SET search_path = executor, public;
CREATE SERVER executor FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '302');

-- Runs each statement on the foreign table "ft" and on its twin, and compares
-- both what it returns and what it leaves.
CREATE SCHEMA executor_twin;
CREATE FUNCTION compare(VARIADIC statements text[]) RETURNS TABLE (same boolean, outcome text)
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
  statement text;
  side text;
  outcomes text[];
  line record;
  lines text[];
BEGIN
  FOREACH statement IN ARRAY statements LOOP
    outcomes := '{}';
    FOREACH side IN ARRAY '{executor,executor_twin}'::text[] LOOP
      PERFORM set_config('search_path', side || ', executor', true);
      lines := '{}';
      IF statement ~ '^(SELECT|WITH)|RETURNING' THEN
        FOR line IN EXECUTE statement LOOP
          lines := lines || line::text;
        END LOOP;
      ELSE
        EXECUTE statement;
      END IF;
      outcomes := outcomes || (array_to_string(ARRAY(SELECT unnest(lines) ORDER BY 1), ' ') || ' -> ' ||
        array_to_string(ARRAY(SELECT ft::text FROM ft ORDER BY 1), ' '));
    END LOOP;
    RETURN QUERY VALUES (outcomes[1] = outcomes[2], outcomes[2]);
  END LOOP;
END $$;
\pset format unaligned

CREATE FOREIGN TABLE ft (gone int, k int OPTIONS (descriptor 'true'), v text) SERVER executor;
CREATE TABLE executor_twin.ft (gone int, k int, v text);

-- A dropped column, whole rows and tableoid.
SELECT * FROM compare(
  $$INSERT INTO ft VALUES (0, 1, 'a'), (0, 2, NULL)$$,
  $$ALTER TABLE ft DROP COLUMN gone$$,
  $$SELECT count(ft.*) FROM ft$$,
  $$INSERT INTO ft VALUES (3, 'c') RETURNING ft, k * 2, tableoid = 'ft'::regclass$$,
  $$ANALYZE ft$$,
  $$SELECT i, ft, ft IS NULL FROM generate_series(2, 4) i LEFT JOIN ft ON k = i$$,
  $$SELECT a, b FROM ft a FULL JOIN ft b ON a.k = b.k + 2$$,
  $$SELECT k FROM ft WHERE tableoid = 'ft'::regclass AND k > 1$$,
  $$SELECT count(*) FROM ft WHERE tableoid = 0$$,
  $$UPDATE ft SET v = 'b' WHERE k = 2 RETURNING to_jsonb(ft), upper(v)$$,
  $$DELETE FROM ft WHERE k = 3 RETURNING ft, k + 1, tableoid = 'ft'::regclass$$);

-- A statement does not see its own writes, and touches each row once.  Equal rows stay two.
SELECT * FROM compare(
  $$INSERT INTO ft SELECT * FROM ft$$,
  $$UPDATE ft SET k = k + 1 WHERE k > 0$$,
  $$UPDATE ft SET k = k + 1 FROM (VALUES (2), (2)) o (i) WHERE k = i RETURNING k$$,
  $$UPDATE ft SET k = 9 WHERE ctid = (SELECT ctid FROM ft WHERE v = 'a' LIMIT 1)$$,
  $$DELETE FROM ft WHERE false$$,
  $$DELETE FROM ft USING (VALUES (9), (9)) o (i) WHERE k = i RETURNING k$$,
  $$UPDATE ft SET (k, v) = (SELECT max(k) + 1, min(v) FROM ft) WHERE v = 'a'$$,
  $$WITH moved AS (DELETE FROM ft WHERE k = 4 RETURNING *)
    INSERT INTO ft SELECT k + 1, v FROM moved RETURNING k, (SELECT count(*) FROM ft WHERE k = 4)$$,
  $$WITH once AS (UPDATE ft SET k = 1 WHERE k = 5 RETURNING k) SELECT count(*) FROM once, ft WHERE ft.k = 5$$);

-- The same past the size at which a statement writes its index entries in one batch.
SELECT * FROM compare(
  $$DO 'BEGIN FOR i IN 1..10 LOOP INSERT INTO ft (k) SELECT k FROM ft; END LOOP;
        UPDATE ft SET k = k + 1 WHERE k > 0;
        INSERT INTO ft SELECT -count(*), k::text FROM ft GROUP BY k;
        DELETE FROM ft WHERE k > 0; END'$$);

-- A function that searches the file sees the rows that its statement has written so far.
CREATE FUNCTION zeros() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN count(*) FROM ft WHERE k = 0; END';
SELECT * FROM compare(
  $$DO 'BEGIN TRUNCATE ft;
        INSERT INTO ft SELECT 0, zeros() FROM generate_series(1, 400);
        DELETE FROM ft WHERE v <> ''399''; END'$$);

-- A trigger or a generated column changes a field that the UPDATE does not name.
CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.k := OLD.k + 100; RETURN NEW; END';
SELECT * FROM compare(
  $$ALTER TABLE ft ADD COLUMN twice int GENERATED ALWAYS AS (k * 2) STORED$$,
  $$UPDATE ft SET k = 4 RETURNING twice$$,
  $$CREATE TRIGGER mark BEFORE UPDATE ON ft FOR EACH ROW EXECUTE FUNCTION mark()$$,
  $$UPDATE ft SET v = 'marked' RETURNING *$$,
  $$SELECT v FROM ft WHERE k = 104$$,
  $$DROP TRIGGER mark ON ft$$);

-- Rules, views and inheritance.
SELECT * FROM compare(
  $$CREATE VIEW small AS SELECT k, v FROM ft WHERE k < 10 WITH CHECK OPTION$$,
  $$INSERT INTO small VALUES (1, 'view')$$,
  $$UPDATE small SET k = k + 1 RETURNING *$$,
  $$CREATE TABLE parent (k int)$$,
  $$ALTER TABLE ft INHERIT parent$$,
  $$UPDATE parent SET k = k + 1 RETURNING *$$,
  $$CREATE RULE copy AS ON DELETE TO parent DO ALSO INSERT INTO ft VALUES (-OLD.k, 'rule')$$,
  $$DELETE FROM parent WHERE k = 3$$);
\pset format aligned
INSERT INTO small VALUES (10, 'outside');
SELECT * FROM adabas_verify('ft');

-- A table that shows a few fields leaves the others alone.
CREATE FOREIGN TABLE wide (id int, name text, lang text[], pay int[] OPTIONS (periodic 'job'),
  title text[] OPTIONS (periodic 'job')) SERVER executor;
CREATE FOREIGN TABLE narrow (id int, second text OPTIONS (field 'lang(2)'), pay int[])
  SERVER executor OPTIONS (file '2');
INSERT INTO wide VALUES (1, 'Ann', '{a,b,c}', '{1,2}', '{x,y}');
UPDATE narrow SET id = 2, second = 'B', pay = '{5}';
SELECT * FROM wide;

-- A cached plan, after its file was dropped and defined anew.
SET plan_cache_mode = force_generic_plan;
CREATE FOREIGN TABLE first () SERVER executor OPTIONS (file '9', fdt '1,AA,4,A,DE
  1,AB,4,F,DE');
INSERT INTO first (aa, ab) VALUES ('a', 1), ('B', 2), ('3', 3);
PREPARE find(text) AS SELECT aa, ab FROM first WHERE aa > $1 ORDER BY aa;
PREPARE tally AS SELECT count(*), min(aa) FROM first WHERE ab > 1;
PREPARE add AS INSERT INTO first (aa, ab) VALUES ('a', 10), ('B', 20), ('3', 30);
EXECUTE find('9');
EXECUTE tally;
SELECT adabas_drop_file('executor', 9);
EXECUTE find('9');
EXECUTE add;
CREATE FOREIGN TABLE second () SERVER executor OPTIONS (file '9', encoding 'IBM037', fdt '1,AB,3,P
  1,AA,8,A,DE');
EXECUTE find('9');
EXECUTE add;
EXECUTE find('9');
EXECUTE tally;
RESET plan_cache_mode;
SET client_min_messages = warning;
DROP SCHEMA executor_twin CASCADE;

SET client_min_messages = warning;
SELECT count(adabas_drop_file('executor', file)) FROM adabas_files WHERE dbid = 302;
DROP SCHEMA executor CASCADE;
DROP SERVER executor CASCADE;
