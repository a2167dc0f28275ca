--
-- Who may do what.
--
CREATE SCHEMA access;
SET search_path = access, public;
CREATE SERVER access FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '305');
CREATE ROLE regress_owner;
CREATE ROLE regress_colleague;
CREATE ROLE regress_clerk;
GRANT ALL ON SCHEMA access TO PUBLIC;
GRANT USAGE ON FOREIGN SERVER access TO regress_owner, regress_colleague;

-- Default privileges do not reach the store.
ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO PUBLIC, regress_clerk;
ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO regress_clerk;
SET ROLE regress_owner;
CREATE FOREIGN TABLE staff (isn bigint, name text OPTIONS (descriptor 'true', length '4'),
  pay int OPTIONS (descriptor 'unique') CHECK (pay > 0), note text) SERVER access;
INSERT INTO staff (name, pay) VALUES ('Ann', 100), ('Bob', 200);
SELECT adabas_add_descriptor('staff', 'S1=AA(1,4),AB(1,4)');
CREATE FOREIGN TABLE names (name text) SERVER access OPTIONS (file '1');
RESET ROLE;
ALTER DEFAULT PRIVILEGES REVOKE ALL ON TABLES FROM PUBLIC, regress_clerk;
ALTER DEFAULT PRIVILEGES REVOKE ALL ON SEQUENCES FROM regress_clerk;
SELECT count(*) AS relations, count(*) FILTER (WHERE has_table_privilege(r, oid, 'SELECT, INSERT, UPDATE, DELETE')) AS open
  FROM pg_class, unnest('{regress_owner,regress_clerk}'::name[]) r
  WHERE relname LIKE 'db305\_%' AND relkind IN ('r', 'S');

-- Not even a file's owner gets into the store, or at the server's files.
SET ROLE regress_owner;
SELECT * FROM adabas_store.db305_file1_records;
SELECT * FROM adabas_store.files;
CREATE FOREIGN TABLE stolen () SERVER access OPTIONS (fdt_path 'PG_VERSION');
CREATE FOREIGN TABLE stolen () SERVER access OPTIONS (ddm_path 'PG_VERSION');
CREATE FOREIGN TABLE stolen () SERVER access OPTIONS (fdt '1,AA,1,A', data_path 'PG_VERSION');
SELECT adabas_load('staff', 'PG_VERSION');
SELECT adabas_unload('staff', '/nonexistent/staff');
SELECT file, name, owner, records FROM adabas_files WHERE dbid = 305;

-- Without a privilege, nothing.
SET ROLE regress_clerk;
SELECT count(*) FROM staff;
SELECT * FROM adabas_histogram('staff', 'name');
SELECT * FROM adabas_find('staff', 'AA.', 'Ann ');
SELECT * FROM adabas_verify('staff');
SELECT adabas_reorder('staff');
SELECT adabas_add_descriptor('staff', 'note');
SELECT adabas_drop_file('access', 1);
SELECT response FROM adabas_call('access', 'L1', 1, isn => 1, format_buffer => 'AB.');
CREATE FOREIGN TABLE mine () SERVER access OPTIONS (file '1');
IMPORT FOREIGN SCHEMA adabas FROM SERVER access INTO access;
SELECT (SELECT count(*) FROM adabas_files) AS files, (SELECT count(*) FROM adabas_fields) AS fields;

-- Column grants bind functions too, also through a superdescriptor.
RESET ROLE;
GRANT SELECT (name), UPDATE (note) ON staff TO regress_clerk;
GRANT SELECT ON names TO regress_clerk;
SET ROLE regress_clerk;
SELECT name FROM staff WHERE name > 'B';
SELECT count(*) FROM staff WHERE pay = 100;
SELECT value, quantity FROM adabas_histogram('staff', 'name');
SELECT * FROM adabas_histogram('staff', 'pay');
SELECT * FROM adabas_histogram('staff', 'S1');
SELECT * FROM adabas_histogram('names', 'AB');
SELECT * FROM adabas_find('names', 'AA.', 'Ann ');
SELECT * FROM adabas_find('names', 'AB,3,U.', '100');
SELECT * FROM adabas_find('names', 'AA.', 'Ann ', order_by => '{AB}');
SELECT * FROM adabas_find('staff', 'AA.', 'Ann ');
UPDATE staff SET note = 'seen' WHERE name = 'Ann';
UPDATE staff SET pay = 1;
DELETE FROM staff;
TRUNCATE staff;

-- Neither errors nor adabas_verify show a hidden value.
RESET ROLE;
ALTER FOREIGN TABLE staff ADD CHECK (note <> 'bad');
BEGIN;
DELETE FROM adabas_store.db305_file1_claims WHERE isn = 1;
SET LOCAL ROLE regress_clerk;
SELECT * FROM adabas_verify('staff');
UPDATE staff SET note = 'bad' WHERE name = 'Ann';
ROLLBACK;

-- A view lends its owner's privileges.  Behind a barrier, a function sees no hidden value.
SET ROLE regress_owner;
CREATE VIEW modest WITH (security_barrier) AS SELECT name, pay FROM staff WHERE pay < 150;
GRANT SELECT, UPDATE ON modest TO regress_clerk;
SET ROLE regress_clerk;
CREATE FUNCTION peek(text) RETURNS boolean IMMUTABLE STRICT COST 0.001 LANGUAGE plpgsql
  AS $$BEGIN RAISE NOTICE 'saw %', $1; RETURN true; END$$;
SELECT * FROM modest WHERE peek(name);
UPDATE modest SET pay = pay + 1 WHERE peek(name) RETURNING *;

-- So does a parent with row security.
RESET ROLE;
CREATE TABLE parent (name text);
ALTER FOREIGN TABLE staff INHERIT parent;
ALTER TABLE parent ENABLE ROW LEVEL SECURITY;
CREATE POLICY only_bob ON parent USING (name || '' = 'Bob');
GRANT SELECT ON parent TO regress_clerk;
SET ROLE regress_clerk;
SELECT * FROM parent WHERE peek(name);
RESET ROLE;
ALTER FOREIGN TABLE staff NO INHERIT parent;

-- Its policies hold for what is written to a partition.
CREATE TABLE guarded (part int, dept text) PARTITION BY LIST (part);
CREATE FOREIGN TABLE guarded_1 PARTITION OF guarded FOR VALUES IN (1) SERVER access OPTIONS (file '9', encoding 'UTF-8');
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY only_a ON guarded USING (dept = 'A');
GRANT ALL ON guarded TO regress_clerk;
SET ROLE regress_clerk;
INSERT INTO guarded VALUES (1, 'A');
INSERT INTO guarded VALUES (1, 'B');
UPDATE guarded SET dept = 'B';
RESET ROLE;
TABLE guarded;
DROP TABLE guarded;
SELECT adabas_drop_file('access', 9);

-- Owning a table is not enough to point it at other fields or files.
ALTER FOREIGN TABLE names OWNER TO regress_clerk;
SET ROLE regress_clerk;
ALTER FOREIGN TABLE names ADD COLUMN pay int;
ALTER FOREIGN TABLE names ALTER COLUMN name OPTIONS (ADD field 'note');
ALTER FOREIGN TABLE names OPTIONS (SET file '2');
ALTER MATERIALIZED VIEW names RENAME name TO note;
SELECT * FROM names ORDER BY 1;

-- Nor by way of a parent's type, or of a default that we evaluate.
RESET ROLE;
CREATE SCHEMA own AUTHORIZATION regress_clerk;
CREATE SERVER other FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '306');
GRANT USAGE ON FOREIGN SERVER other TO regress_clerk;
SET ROLE regress_clerk;
CREATE TYPE own.shape AS (note text);
CREATE TABLE own.typed OF own.shape;
ALTER FOREIGN TABLE names INHERIT own.typed;
ALTER TYPE own.shape ADD ATTRIBUTE pay int CASCADE;
ALTER TYPE own.shape RENAME ATTRIBUTE note TO pay CASCADE;
SELECT * FROM names ORDER BY 1;
CREATE FOREIGN TABLE own.one (k int) SERVER other;
INSERT INTO own.one VALUES (1);
CREATE FUNCTION own.rebind() RETURNS int LANGUAGE plpgsql
  AS $$BEGIN ALTER FOREIGN TABLE names OPTIONS (SET file '2'); RETURN 1; END$$;
\set VERBOSITY terse
ALTER FOREIGN TABLE own.one ADD COLUMN x int DEFAULT own.rebind();
\set VERBOSITY default
SELECT adabas_drop_file('other', 1);

-- USAGE on the server gives the records, but only the owner changes or drops the file.
SET ROLE regress_colleague;
CREATE FOREIGN TABLE mine () SERVER access OPTIONS (file '1');
UPDATE mine SET pay = pay + 1 WHERE name = 'Bob' RETURNING pay;
ALTER FOREIGN TABLE mine ADD COLUMN extra int;
ALTER FOREIGN TABLE mine ALTER COLUMN note OPTIONS (ADD descriptor 'true');
SELECT adabas_add_descriptor('mine', 'note');
SELECT adabas_release_descriptor('mine', 'pay');
SELECT adabas_drop_file('access', 1);
CREATE FOREIGN TABLE again () SERVER access OPTIONS (file '1', fdt '1,AA,1,A');

-- A hostile search_path: none of these may be used.
RESET ROLE;
CREATE SCHEMA hostile AUTHORIZATION regress_colleague;
SET ROLE regress_colleague;
CREATE FUNCTION hostile.trap(integer, integer) RETURNS boolean LANGUAGE plpgsql
  AS $$BEGIN RAISE 'ran as %', current_user; END$$;
CREATE OPERATOR hostile.= (FUNCTION = hostile.trap, LEFTARG = integer, RIGHTARG = integer);
CREATE FUNCTION hostile.generate_subscripts(anyarray, integer) RETURNS SETOF integer LANGUAGE sql
  AS 'SELECT 1 WHERE hostile.trap(0, 0)';
CREATE FUNCTION hostile.pg_event_trigger_ddl_commands(OUT classid oid, OUT objid oid) LANGUAGE sql
  AS 'SELECT 0::oid, 0::oid WHERE hostile.trap(0, 0)';
CREATE DOMAIN hostile.bytea AS pg_catalog.bytea CHECK (hostile.trap(0, 0));
CREATE DOMAIN hostile.text AS pg_catalog.text CHECK (hostile.trap(0, 0));
CREATE DOMAIN pg_temp.bytea AS pg_catalog.bytea CHECK (hostile.trap(0, 0));
CREATE TEMPORARY TABLE files (dbid int);
SET search_path = hostile, pg_catalog, public;
CREATE FOREIGN TABLE "x; --" () SERVER access OPTIONS (fdt '1,AA,2,A,MU,DE');
INSERT INTO "x; --" (aa) VALUES ('{a}');
TRUNCATE "x; --";
ALTER FOREIGN TABLE "x; --" ADD COLUMN "y'; --" int DEFAULT 1;
ALTER FOREIGN TABLE "x; --" RENAME "y'; --" TO "z""; --";
INSERT INTO "x; --" (aa) VALUES ('{b}') RETURNING *;
DROP FOREIGN TABLE "x; --";
IMPORT FOREIGN SCHEMA adabas EXCEPT (staff) FROM SERVER access INTO hostile OPTIONS (child_views 'true');
TABLE "x; --_aa";
SELECT adabas_drop_file('access', 2);
SET search_path = access, public;

-- A file changes hands with its owner's other objects, and outlives its owner.
RESET ROLE;
SET client_min_messages = warning;
DROP OWNED BY regress_clerk, regress_colleague CASCADE;
REASSIGN OWNED BY regress_owner TO regress_colleague;
SELECT owner, records FROM adabas_files WHERE dbid = 305;
DROP OWNED BY regress_owner, regress_colleague CASCADE;
DROP ROLE regress_owner, regress_colleague, regress_clerk;
SELECT owner::text = current_user, records FROM adabas_files WHERE dbid = 305;

SET client_min_messages = warning;
SELECT count(adabas_drop_file('access', file)) FROM adabas_files WHERE dbid = 305;
DROP SCHEMA access CASCADE;
DROP SERVER access, other CASCADE;
