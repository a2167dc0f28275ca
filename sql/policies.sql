-- Row security of a parent table, and what an error may tell.
CREATE SCHEMA policies;
SET search_path = policies, public;
CREATE SERVER policies FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1503');
CREATE ROLE regress_policies;
GRANT USAGE ON SCHEMA policies TO regress_policies;
CREATE TABLE p (id int, kind text NOT NULL, n int CHECK (n > 0), code int) PARTITION BY RANGE (id);
CREATE TABLE low PARTITION OF p FOR VALUES FROM (1) TO (10);
CREATE FOREIGN TABLE high PARTITION OF p FOR VALUES FROM (10) TO (100) SERVER policies;
ALTER FOREIGN TABLE high ALTER code OPTIONS (descriptor 'unique');
INSERT INTO p VALUES (1, 'open', 1, 1), (2, 'open', 1, 2), (10, 'secret', 1, 10), (11, 'open', 1, 11);
ALTER TABLE p ENABLE ROW LEVEL SECURITY;
GRANT ALL ON p TO regress_policies;
CREATE POLICY reads ON p FOR SELECT USING (kind <> 'secret');
CREATE POLICY inserts ON p FOR INSERT WITH CHECK (kind IN ('open', 'inserted'));
CREATE POLICY updates ON p FOR UPDATE USING (true) WITH CHECK (kind IN ('open', 'updated'));
SET ROLE regress_policies;

-- A row that MERGE moves meets the UPDATE policies, and one that it inserts the INSERT policies.
PREPARE merge (text, text) AS
  MERGE INTO p USING (VALUES (1), (30), (2)) s (id) ON p.id = s.id AND p.id < 10
  WHEN MATCHED THEN UPDATE SET id = p.id + 20, kind = $1 WHEN NOT MATCHED THEN INSERT VALUES (s.id, $2, 1, s.id);
EXECUTE merge('inserted', 'inserted');
EXECUTE merge('updated', 'updated');
BEGIN;
EXECUTE merge('updated', 'inserted');
SELECT * FROM p ORDER BY id;
ROLLBACK;

-- The policies come before constraints and uniqueness, so a refused row learns nothing.
INSERT INTO p VALUES (12, 'secret', 1, 10);
INSERT INTO p VALUES (12, 'secret', 1, 10) ON CONFLICT DO NOTHING;
INSERT INTO p VALUES (12, NULL, 0, 10);
UPDATE p SET kind = 'inserted', code = 10 WHERE id = 11;
UPDATE p SET id = 12, kind = 'inserted', code = 10 WHERE id = 1;

-- Constraints come before uniqueness, even if the duplicate is going to be skipped.
INSERT INTO p VALUES (12, 'open', 0, 10) ON CONFLICT DO NOTHING;

-- A duplicate's value is not shown under row security.
RESET ROLE;
GRANT SELECT ON high TO regress_policies;
SET ROLE regress_policies;
INSERT INTO p VALUES (12, 'open', 1, 10);
RESET ROLE;

-- Nor without the right to read it, since the writer need not be its source.
CREATE FOREIGN TABLE g (id int, secret text,
  code text OPTIONS (descriptor 'unique') GENERATED ALWAYS AS (secret || id::text) STORED) SERVER policies;
INSERT INTO g VALUES (1, 'hidden'), (2, 'hidden');
ALTER FOREIGN TABLE g ALTER secret SET DEFAULT 'hidden';
GRANT SELECT (id), INSERT (id), UPDATE (id) ON g TO regress_policies;
SET ROLE regress_policies;
UPDATE g SET id = 1 WHERE id = 2;
INSERT INTO g (id) VALUES (1);
RESET ROLE;
GRANT SELECT (code) ON g TO regress_policies;
SET ROLE regress_policies;
UPDATE g SET id = 1 WHERE id = 2;
RESET ROLE;

SELECT count(adabas_drop_file('policies', file)) FROM generate_series(1, 2) file;
SET client_min_messages = warning;
DROP SCHEMA policies CASCADE;
DROP SERVER policies CASCADE;
DROP ROLE regress_policies;
