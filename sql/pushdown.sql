--
-- What is pushed down, and the cases that other wrappers have got wrong.
--
CREATE SCHEMA pushdown;
SET search_path = pushdown, public;
CREATE SERVER pushdown FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '21');

CREATE FOREIGN TABLE ft (
  isn bigint, k text OPTIONS (field 'KK') COLLATE "C", two text OPTIONS (field 'TW'), aa text, ab text,
  nu int, nc int, amount numeric(7,2) OPTIONS (field 'AM', scale '2'), big numeric OPTIONS (field 'BI'),
  lang text[] OPTIONS (field 'LA') COLLATE "C", curr text[] OPTIONS (field 'CU'), salary int[] OPTIONS (field 'SA'))
SERVER pushdown OPTIONS (fdt '
  1,KK,10,A,DE
  1,TW,2,A,DE
  1,AA,2,A
  1,AB,2,A,NU
  1,NU,2,P,DE,NU
  1,NC,2,P,DE,NC
  1,AM,4,P,DE
  1,BI,29,U,DE
  1,LA,3,A,MU,NU,DE
  1,PE,PE
  2,CU,3,A,NU
  2,SA,3,P,NU
  S1=AA(1,2),AB(1,2)
  S2=CU(1,3),SA(1,3)');
CREATE TABLE plain (LIKE ft);
INSERT INTO plain VALUES
  (1, 'a', 'ab', 'X', 'Y', 0, NULL, 12.34, 0, '{}', '{}', '{}'),
  (2, 'B', 'a', 'X', '', 5, 1, 12.35, 99999999999999999999999999999, '{ENG,GER}', '{EUR}', '{-5}'),
  (3, 'ab', '', '', '', 2, 0, -12.34, 99999999999999999999999999998, '{A,Z}', '{EUR,USD}', '{7,5}'),
  (4, 'a%', 'B', 'Y', 'Y', -3, 2, 0, -1, '{FRE,FRE}', '{USD,EUR}', '{7,-7}'),
  (5, 'C9_', '', '', '', 0, NULL, 0, 0, '{GER}', '{}', '{}'),
  (6, 'C91', '', '', '', 7, 3, 0, 0, '{}', '{}', '{}'),
  (7, '/api/x', '', '', '', 7, 3, 0, 0, '{}', '{}', '{}'),
  (8, 'a b', '', '', '', 7, 3, 0, 0, '{}', '{}', '{}'),
  (9, 'a,b.''c', '', '', '', 7, 3, 0, 0, '{}', '{}', '{}');
INSERT INTO ft TABLE plain;

-- What the scan was asked, and how many records it read.
CREATE FUNCTION scan_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
  plan jsonb;
BEGIN
  EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) ' || query INTO plan;
  RETURN jsonb_path_query_first(plan, 'strict $.** ? (@."Node Type" == "Foreign Scan")');
END $$;

-- The ISNs that the ordinary table finds, and whether we find the same.
CREATE FUNCTION try(VARIADIC conditions text[])
  RETURNS TABLE (condition text, isns bigint[], same boolean, search_buffer text, rechecked boolean, read text)
  LANGUAGE plpgsql AS $$
DECLARE
  ours bigint[];
  scan jsonb;
BEGIN
  FOREACH condition IN ARRAY conditions LOOP
    EXECUTE format('SELECT ARRAY(SELECT isn FROM plain WHERE %s ORDER BY 1)', condition) INTO isns;
    EXECUTE format('SELECT ARRAY(SELECT isn FROM ft WHERE %s ORDER BY 1)', condition) INTO ours;
    scan := scan_of('SELECT k, aa FROM ft WHERE ' || condition);
    SELECT ours = isns, scan ->> 'Search Buffer', scan ? 'Filter', scan ->> 'Records Read' INTO same, search_buffer, rechecked, read;
    RETURN NEXT;
  END LOOP;
END $$;

-- Collations
CREATE COLLATION not_c (locale = 'C.UTF-8');
SELECT * FROM try($$k < 'B'$$, $$k COLLATE not_c < 'B'$$, $$k BETWEEN 'a' AND 'ab'$$);

-- ICU's collations, where the server has them.  An outcome that is shown is wrong.
SELECT EXISTS (SELECT FROM pg_collation WHERE collprovider = 'i' AND collname = 'en-US-x-icu') AS has_icu \gset
\if :has_icu
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
\endif
SELECT * FROM try($$k COLLATE "en-US-x-icu" < 'B'$$, $$k COLLATE caseless = 'b'$$) WHERE :'has_icu'
EXCEPT VALUES ($$k COLLATE "en-US-x-icu" < 'B'$$, '{1,3,4,7,8,9}'::bigint[], true, '(L001).', false, '6'),
              ($$k COLLATE caseless = 'b'$$, '{2}', true, '(L001).', false, '1');

-- Padding, length and punctuation
SELECT * FROM try($$k = 'ab '$$, $$two = 'abc'$$, $$two = 'ab'$$, $$two = ''$$, $$k = 'a,b.''c'$$);

-- LIKE
SELECT * FROM try($$k LIKE 'a\%'$$, $$k LIKE 'C9_'$$, $$k LIKE '/api/%'$$, $$k LIKE 'a %'$$, $$k ILIKE 'b%'$$,
                  $$k NOT LIKE 'a%'$$, $$k LIKE '%b%'$$, $$aa LIKE '%X'$$);

-- NULL
SELECT * FROM try('nc NOT IN (1, NULL)', 'nc NOT IN (1, 3)', $$nc <> ANY ('{1,3}')$$, $$nc <> ALL ('{}')$$,
                  'nc = ANY (NULL::int[])', 'nc = (SELECT NULL::int)', 'NOT (nc = 3 OR nu = 5)', 'nc IS NULL',
                  'nc IS NOT NULL', 'nu IS NULL');

-- Numbers
SELECT * FROM try('amount = 12.345', 'amount > 12.335', 'nu < 2.5', 'nu < 1000000', 'nu = 1000007',
                  'big = 99999999999999999999999999998', 'big < 1e40');

-- The empty values of an NU descriptor
SELECT * FROM try('nu = 0', 'nu < 3', 'nu <> 5');
SELECT nu FROM ft ORDER BY nu LIMIT 4;
SELECT count(*), count(nu), count(nc) FROM ft;

-- Superdescriptors serve only where no record lacks an entry, and never for a negative range.
SELECT * FROM try($$aa = 'X'$$, $$aa = 'X' AND ab = 'Y'$$, $$aa = 'X' AND ab = ''$$,
                  $$curr[1] = 'EUR' AND salary[1] > 0$$, $$curr[1] = 'EUR' AND salary[1] < 6$$,
                  $$curr[2] = 'EUR' AND salary[2] = -7$$, $$'EUR' = ANY (curr) AND 5 = ANY (salary)$$);

-- MU
SELECT * FROM try($$'FRE' = ANY (lang)$$, $$'F' <= ANY (lang) AND 'M' >= ANY (lang)$$, $$lang @> '{ENG,GER}'$$,
                  $$lang && '{ENG,GER}'$$, $$NOT 'GER' = ANY (lang)$$, $$lang[1] = 'GER'$$, $$lang @> '{}'$$);

-- The ISN
SELECT * FROM try('isn = 3', 'isn BETWEEN 2 AND 4', 'isn IN (1, 99) OR nu = 5', 'isn <> 1 AND nu = 0');
SELECT ctid, k, scan_of($$SELECT k FROM ft WHERE ctid = '(3,1)'$$) ->> 'Records Read' AS read FROM ft WHERE ctid = '(3,1)' OR ctid = '(4,2)';

-- A test that can fail is shown only the values that an ordinary scan would show it.
SELECT * FROM try('nu <> 0 AND 10 / nu > 1', $$nu > 0 AND substr('ab', 1, nu) = 'ab'$$);
DELETE FROM ft WHERE nu = 0;
SELECT isn FROM ft WHERE 10 / nu > 1 ORDER BY 1;
INSERT INTO ft SELECT * FROM plain WHERE nu = 0;

-- A function outside a security barrier sees nothing that the barrier hides.
CREATE FUNCTION tell(text) RETURNS boolean IMMUTABLE COST 0.001 LANGUAGE plpgsql
  AS $$BEGIN RAISE NOTICE 'saw %', $1; RETURN true; END$$;
CREATE VIEW barrier WITH (security_barrier) AS SELECT k FROM ft WHERE nu = 5;
SELECT * FROM barrier WHERE tell(k);

-- EXPLAIN
EXPLAIN (COSTS OFF) SELECT k, lang FROM ft WHERE k = 'ab' AND nu BETWEEN -1 AND 5;
EXPLAIN (COSTS OFF) SELECT salary FROM ft WHERE (k = 'a' OR (nu = 1 AND (nc = 2 OR two = 'B'))) AND lower(k) = 'a';
EXPLAIN (COSTS OFF) SELECT k FROM ft WHERE length(aa) = 1 AND nu > 0;
EXPLAIN (COSTS OFF) SELECT k FROM ft WHERE nu > 5 AND nu < 3;
SET adabas_fdw.pushdown = off;
EXPLAIN (COSTS OFF) SELECT count(*) FROM ft WHERE k = 'ab';
RESET adabas_fdw.pushdown;

SELECT array_agg(i) AS many FROM generate_series(3, 2000) i \gset
SELECT scan ->> 'Saved Lists' AS saved, (scan -> 'Actual Rows')::float8 AS rows FROM scan_of(format('SELECT k FROM ft WHERE nu = ANY (%L)', :'many')) scan;

-- It runs no function of the user's.
CREATE FUNCTION five() RETURNS int STABLE LANGUAGE sql AS 'SELECT nu FROM plain WHERE isn = 2';
LOAD 'auto_explain';
SET auto_explain.log_min_duration = 0;
SELECT k FROM ft WHERE nu = five();
RESET auto_explain.log_min_duration;
EXPLAIN (COSTS OFF) SELECT k FROM ft WHERE nu = five();

-- Parameters

PREPARE by_number(int) AS SELECT array_agg(isn ORDER BY isn) FROM ft WHERE nu = $1;
EXECUTE by_number(0);
EXECUTE by_number(5);
EXECUTE by_number(2);
EXECUTE by_number(-3);
EXECUTE by_number(1);
EXECUTE by_number(7);
SET plan_cache_mode = force_generic_plan;
EXECUTE by_number(NULL);
EXPLAIN (COSTS OFF) EXECUTE by_number(5);
PREPARE guarded(int) AS SELECT count(*) FROM ft WHERE $1 = 0 OR nu = 10 / $1;
EXECUTE guarded(0);
EXECUTE guarded(2);
RESET plan_cache_mode;
SELECT * FROM try('nu > (SELECT 5)', $$k = lower(current_setting('search_path'))$$);
SELECT v, isn FROM (VALUES ('a'), ('zz'), ('a b'), (NULL)) o (v), LATERAL (SELECT isn FROM ft WHERE k = v OFFSET 0) s;

-- Rescans, also after one was stopped early
SET enable_hashjoin = off;
SET enable_mergejoin = off;
SET enable_material = off;
SELECT p.isn, count(*) FROM plain p JOIN ft ON ft.nu = p.nu GROUP BY 1 ORDER BY 1;
SELECT isn, EXISTS (SELECT FROM ft WHERE ft.nu > p.nu) FROM plain p ORDER BY 1;

-- A join clause that cannot be pushed still holds, and LIMIT stays on top.
SELECT p.isn, ft.isn FROM plain p JOIN ft ON ft.nu = p.nu AND ft.isn + p.isn = 6 + 0 * random() ORDER BY 1;
SELECT isn FROM ft WHERE length(ab) = 1 AND isn > 1 LIMIT 1;
RESET enable_hashjoin;
RESET enable_mergejoin;
RESET enable_material;

-- Whole rows have every field.
SELECT (SELECT to_jsonb(ft) FROM ft WHERE isn = 3) = (SELECT to_jsonb(plain) FROM plain WHERE isn = 3) AS same;

SELECT adabas_drop_file('pushdown', 1);
SET client_min_messages = warning;
DROP SERVER pushdown CASCADE;
DROP SCHEMA pushdown CASCADE;
