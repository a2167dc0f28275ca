--
-- INSERT, UPDATE, DELETE, COPY FROM and TRUNCATE.
--
CREATE SCHEMA writes;
SET search_path = writes, public;
CREATE SERVER writes FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '301');
SET datestyle = iso;

CREATE FOREIGN TABLE staff (
  isn bigint, id text OPTIONS (descriptor 'unique'), name text OPTIONS (descriptor 'true'), n integer,
  lang text[] OPTIONS (descriptor 'true'),
  currency text[] OPTIONS (periodic 'income'), salary int[] OPTIONS (periodic 'income', descriptor 'true'),
  bonus int[][] OPTIONS (periodic 'income')
) SERVER writes;

-- ISNs are given or assigned, and never assigned twice.
INSERT INTO staff (id, name, n) VALUES ('a', 'Ann', 1), ('b', 'Bob', NULL) RETURNING isn, id, n;
INSERT INTO staff (isn, id) VALUES (10, 'c'), (NULL, 'd'), (5, 'e') RETURNING isn, id;
INSERT INTO staff (isn, id) VALUES (20, 'f');
DELETE FROM staff WHERE isn >= 10 RETURNING isn, id;
INSERT INTO staff (id) VALUES ('g') RETURNING isn;

-- Arrays write MU and PE fields, whole or by subscript.
UPDATE staff SET lang = '{ENG,GER}', currency = '{EUR,USD}', salary = '{100,200,300}', bonus = '{{1,2},{3,NULL}}'
  WHERE id = 'a' RETURNING lang, currency, salary, bonus;
UPDATE staff SET lang[3] = 'FRE', salary[2] = 250, bonus[2][2] = 4 WHERE id = 'a' RETURNING lang, salary, bonus;
UPDATE staff SET lang = array_remove(lang, 'GER'), currency = '{CHF}', salary = '{7}', bonus = '{}'
  WHERE id = 'a' RETURNING lang, currency, salary, bonus;
UPDATE staff SET lang = NULL WHERE id = 'b' RETURNING lang;
SELECT id FROM staff WHERE 'FRE' = ANY (lang) AND salary[1] = 7;
SELECT id FROM staff WHERE 'GER' = ANY (lang) OR 250 = ANY (salary);

-- Unique descriptors.  NULLs are distinct.
INSERT INTO staff (id) VALUES ('a');
\echo :SQLSTATE
INSERT INTO staff (isn, id) VALUES (5, 'z');
\echo :SQLSTATE
UPDATE staff SET id = 'a' WHERE id = 'b';
INSERT INTO staff (id) VALUES ('y'), ('y');
INSERT INTO staff (isn, id) VALUES (30, NULL), (31, NULL);
UPDATE staff SET id = 'B' WHERE id = 'b';
INSERT INTO staff (isn, id) VALUES (32, 'a'), (5, 'h'), (33, 'b'), (34, 'b'), (32, 'h')
  ON CONFLICT DO NOTHING RETURNING isn, id;
SELECT isn, id FROM staff ORDER BY isn;

-- No command, however soon after, sees a refused record.  This one is toasted.
CREATE FOREIGN TABLE pairs (a int OPTIONS (descriptor 'unique'), b int OPTIONS (descriptor 'unique'), c text)
  SERVER writes;
CREATE FUNCTION count_pairs() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN count(c) FROM pairs; END';
BEGIN;
INSERT INTO pairs VALUES (1, 1, '');
INSERT INTO pairs SELECT 2, 1, string_agg(md5(i::text), '') FROM generate_series(1, 500) i ON CONFLICT DO NOTHING;
SELECT a, b FROM pairs;
INSERT INTO pairs VALUES (2, 1, ''), (2, 2, ''), (3, 2, ''), (3, 3, '') ON CONFLICT DO NOTHING
  RETURNING a, b, count_pairs();
COMMIT;
SELECT * FROM adabas_verify('pairs');

-- What does not fit is an error with the usual SQLSTATE.
CREATE FOREIGN TABLE fixed () SERVER writes OPTIONS (encoding 'IBM037', fdt '
  1,AA,3,A
  1,AB,2,P
  1,AC,1,B
  1,AD,2,A,NC,NN
  1,AE,2,A,MU,NU
  1,AF,PE
  2,AG,2,A,NU
  1,AH,0,A,LA,DE');
CREATE FOREIGN TABLE typed (price numeric(5,2), amount numeric, clock time, day date, code varchar(3),
  n int NOT NULL DEFAULT 1 CHECK (n > 0)) SERVER writes;
CREATE FUNCTION try(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE statement;
  RETURN 'done';
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || SQLERRM;
END $$;
\pset format unaligned
SELECT s, try(s) FROM (VALUES
  ($$INSERT INTO fixed (aa, ab, ac, ad) VALUES ('abc', -999, 255, 'x')$$),
  ($$UPDATE fixed SET aa = 'abcd'$$),
  ($$UPDATE fixed SET aa = U&'\20AC'$$),
  ($$UPDATE fixed SET ab = 1000$$),
  ($$UPDATE fixed SET ac = 256$$),
  ($$UPDATE fixed SET ac = -1$$),
  ($$UPDATE fixed SET ad = NULL$$),
  ($$INSERT INTO fixed (aa) VALUES ('a')$$),
  ($$UPDATE fixed SET ae = '{a,abc}'$$),
  ($$UPDATE fixed SET ae = '{{a},{b}}'$$),
  ($$UPDATE fixed SET ae = '[0:1]={a,b}'$$),
  ($$UPDATE fixed SET ag[65535] = 'a'$$),
  ($$UPDATE fixed SET ah = repeat('a', 3000)$$),
  ($$UPDATE fixed SET isn = 2$$),
  ($$INSERT INTO fixed (isn, ad) VALUES (0, 'x')$$),
  ($$INSERT INTO fixed (isn, ad) VALUES (4294967296, 'x')$$),
  ($$INSERT INTO typed (price) VALUES (1000)$$),
  ($$INSERT INTO typed (amount) VALUES (1.5)$$),
  ($$INSERT INTO typed (amount) VALUES ('NaN')$$),
  ($$INSERT INTO typed (clock) VALUES ('12:00:00.5')$$),
  ($$INSERT INTO typed (day) VALUES ('infinity')$$),
  ($$INSERT INTO typed (code) VALUES ('abcd')$$),
  ($$INSERT INTO typed (n) VALUES (NULL)$$),
  ($$INSERT INTO typed (n) VALUES (0)$$)) v (s);
\pset format aligned
SELECT * FROM fixed;
SELECT * FROM typed;

-- RETURNING shows what is stored: NULL is the empty value, and NU drops empty MU values.
UPDATE fixed SET aa = NULL, ab = NULL, ae = '{a,"",c}', ag = '{a,"",c}' RETURNING aa IS NULL, ab, ae, ag;

-- System fields override what is given.  CR keeps the first value.
CREATE FOREIGN TABLE stamped () SERVER writes OPTIONS (fdt '
  1,AA,4,F
  1,AB,20,A,SY=JOBNAME,CR
  1,AC,20,A,SY=JOBNAME
  1,AD,20,A,MU,SY=JOBNAME
  1,AE,63,A,SY=OPUSER
  1,AF,20,U,DT=E(TIMESTAMP),TZ,SY=TIME');
SET application_name = first;
INSERT INTO stamped (aa, ab) VALUES (1, 'forged') RETURNING ab, ac, ad, ae = current_user, af = statement_timestamp();
SET application_name = second;
UPDATE stamped SET aa = 2, ab = 'forged' RETURNING ab, ac, ad, af = statement_timestamp();
RESET application_name;

-- Savepoints, together with an ordinary table.
CREATE TABLE plain (id text);
TRUNCATE staff;
BEGIN;
INSERT INTO staff (id, name) VALUES ('a', 'kept');
INSERT INTO plain VALUES ('a');
SAVEPOINT p;
INSERT INTO staff (id, name) SELECT i, 'undone' FROM generate_series(1, 1000) i;
UPDATE staff SET id = 'b', name = 'undone' WHERE id = 'a';
DELETE FROM plain;
ROLLBACK TO p;
INSERT INTO staff (id, name) VALUES ('b', 'kept'), ('a', 'undone');
ROLLBACK TO p;
INSERT INTO staff (id, name) VALUES ('b', 'kept');
COMMIT;
BEGIN;
DELETE FROM staff;
DELETE FROM plain;
ROLLBACK;
SELECT id, name, id IN (TABLE plain) FROM staff ORDER BY id;
SELECT value, quantity FROM adabas_histogram('staff', 'name');

-- COPY keeps all rows or none.  TRUNCATE keeps the ISNs that were used, unless told otherwise.
TRUNCATE staff RESTART IDENTITY;
COPY staff (id, name, lang, salary) FROM stdin (FORMAT csv);
a,Ann,"{ENG,GER}","{1,2}"
b,,,
\.
COPY staff (id) FROM stdin;
c
a
\.
SELECT isn, id, name, lang, salary FROM staff ORDER BY isn;
INSERT INTO staff (isn, id) VALUES (70, 'z');
TRUNCATE staff;
INSERT INTO staff (id) VALUES ('a') RETURNING isn;

-- Row triggers.
CREATE FUNCTION watch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE NOTICE '% %: % to %, with % records', TG_WHEN, TG_OP, OLD.name, NEW.name,
    (SELECT count(*) FROM staff WHERE name > '');
  NEW.name := upper(NEW.name);
  RETURN CASE WHEN TG_OP = 'DELETE' THEN OLD WHEN NEW.name <> 'SKIP' THEN NEW END;
END $$;
CREATE TRIGGER b BEFORE INSERT OR UPDATE OR DELETE ON staff FOR EACH ROW EXECUTE FUNCTION watch();
CREATE TRIGGER a AFTER INSERT OR UPDATE OR DELETE ON staff FOR EACH ROW EXECUTE FUNCTION watch();
INSERT INTO staff (id, name) VALUES ('b', 'bob'), ('c', 'skip'), ('d', 'dan') RETURNING id, name;
UPDATE staff SET name = 'rob' WHERE id = 'b' RETURNING name;
DELETE FROM staff WHERE id = 'b' RETURNING name;
DROP FUNCTION watch CASCADE;

-- A trigger must not change a record that its statement has yet to change.
CREATE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE staff SET n = 0 WHERE id > OLD.id;
  RETURN NEW;
END $$;
CREATE TRIGGER b BEFORE UPDATE ON staff FOR EACH ROW EXECUTE FUNCTION meddle();
UPDATE staff SET n = 1;
DROP FUNCTION meddle CASCADE;
SELECT * FROM adabas_verify('staff');

-- Routing into partitions, one with another column order.
CREATE TABLE parts (k int, v text) PARTITION BY RANGE (k);
CREATE TABLE local PARTITION OF parts FOR VALUES FROM (0) TO (10);
CREATE FOREIGN TABLE low PARTITION OF parts FOR VALUES FROM (10) TO (20) SERVER writes;
CREATE FOREIGN TABLE high (v text OPTIONS (descriptor 'unique'), gone int, k int) SERVER writes;
ALTER FOREIGN TABLE high DROP COLUMN gone;
ALTER TABLE parts ATTACH PARTITION high FOR VALUES FROM (20) TO (30);
INSERT INTO parts VALUES (1, 'a'), (11, 'b'), (21, 'c') RETURNING tableoid::regclass, *;
COPY parts FROM stdin;
12	d
22	e
\.
INSERT INTO parts VALUES (23, 'e'), (24, 'f') ON CONFLICT DO NOTHING RETURNING parts;
UPDATE parts SET k = CASE k WHEN 1 THEN 20 ELSE k + 1 END RETURNING tableoid::regclass, *;
DELETE FROM parts WHERE v IN ('d', 'e') RETURNING *;
INSERT INTO low VALUES (5, 'outside');
UPDATE parts SET k = 5 WHERE v = 'b';
SELECT tableoid::regclass, * FROM parts ORDER BY k;
TRUNCATE parts;
SELECT count(*) FROM parts;

-- No setting rounds what is stored.
CREATE FOREIGN TABLE places (p point) SERVER writes;
SET extra_float_digits = -10;
INSERT INTO places VALUES ('(1.23456789012,0)');
RESET extra_float_digits;
TABLE places;

-- Where writes are forbidden.
ALTER SERVER writes OPTIONS (ADD updatable 'false');
ALTER FOREIGN TABLE typed OPTIONS (ADD updatable 'true');
INSERT INTO typed DEFAULT VALUES;
INSERT INTO staff (id) VALUES ('x');
UPDATE staff SET n = 1;
DELETE FROM staff;
TRUNCATE staff;
INSERT INTO parts VALUES (11, 'x');
SELECT adabas_reorder('staff');
ALTER SERVER writes OPTIONS (DROP updatable);
SELECT adabas_connect('writes', read_files => '{1}');
TRUNCATE staff;
SELECT adabas_add_descriptor('staff', 'n');
SELECT adabas_drop_file('writes', 1);
SELECT adabas_disconnect('writes');
SET default_transaction_read_only = on;
SELECT adabas_reorder('staff');
SELECT adabas_add_descriptor('staff', 'n');
SELECT adabas_drop_file('writes', 1);
RESET default_transaction_read_only;

SET client_min_messages = warning;
SELECT count(adabas_drop_file('writes', file)) FROM adabas_files WHERE dbid = 301;
DROP SCHEMA writes CASCADE;
DROP SERVER writes CASCADE;
