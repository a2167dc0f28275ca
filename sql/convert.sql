-- Comments, profiles, and conversion to ordinary tables.
CREATE SCHEMA site;
SET search_path = site, public;
SET datestyle = ISO;
CREATE SERVER site FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1402');
SELECT $$1,AA,4,A,DE,UQ
1,AB,6,A,DE,UQ,NU
1,AC,8,U,NU,DT=E(DATE)
1,AD,2,A,MU,NU,DE,UQ
1,PA,PE
2,AE,3,P,NU,DE,UQ
2,AF,2,U,MU,NU
1,AG,0,A,LB,DE,TR,NU
1,AH,2,F,NC
1,AI,1,A
S1=AA(1,2),AB(1,6)
S2=AA(1,4),AE(1,3)
PH=PHON(AB)$$ AS fdt, $$DB: 000 FILE: 001  - STAFF                            DEFAULT SEQUENCE:

T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------
  1 AA ID                                A    4    D it's the key
       HD=STAFF/NUMBER
       EM=XX-XX
  1 AB A";DROP                           A    6  N D
*      first line
*      second line
  1 AC BORN                              N    8  N
M 1 AD OCCURRENCE                        A    2  N D
P 1 PA INCOME
  2 AE AMOUNT                            P  3.2  N D
M 2 AF GRADE                             N    2  N
  1 AG NOTE                              A       N D
  1 AH RANK                              I    2
  1 S1 ID-NAME                           A    8    S
*      -------- SOURCE FIELD(S) -------
*      ID(1-2)
******DDM OUTPUT TERMINATED******
$$ AS ddm \gset
CREATE FOREIGN TABLE staff () SERVER site OPTIONS (fdt :'fdt', ddm :'ddm', encoding 'IBM037');
SELECT attname, col_description(attrelid, attnum) FROM pg_attribute WHERE attrelid = 'staff'::regclass AND attnum > 0 ORDER BY attnum;

CREATE FOREIGN TABLE raw (aa text, ac numeric, ai text) SERVER site OPTIONS (file '1');
INSERT INTO staff VALUES
	(1, 'A1', 'anna', '1970-01-31', '{x,y,x}', '{1.5,2}', '{{1,2,3},{4,NULL,NULL}}', repeat('é', 3000), 0),
	(2, '22', '', NULL, '{}', '{2,0,3}', '{}', '', NULL),
	(5, 'b3', '', '2000-12-01', '{z}', '{}', '{}', 'short', -10);
UPDATE raw SET ac = 99999999, ai = 'h' WHERE aa = '22';

-- The range is SQL's, though EBCDIC has digits after letters.
SELECT short_name, column_name, filled, distinct_values, distinct_is_estimate, left(min_value, 10) AS min,
	left(max_value, 10) AS max, max_length, max_occurrences, unreadable FROM adabas_profile('staff');
CREATE FOREIGN TABLE narrow (ab varchar(2), ah boolean, ag uuid) SERVER site OPTIONS (file '1');
SELECT column_name, unreadable FROM adabas_profile('narrow') WHERE column_name IS NOT NULL;
CREATE ROLE regress_profiler;
GRANT USAGE ON SCHEMA site TO regress_profiler;
GRANT SELECT (rank) ON staff TO regress_profiler;
SET ROLE regress_profiler;
SELECT short_name FROM adabas_profile('staff');
SELECT short_name FROM adabas_profile('raw');
RESET ROLE;

CREATE FOREIGN TABLE many (listed int OPTIONS (descriptor 'true'), other int) SERVER site;
INSERT INTO many SELECT g % 20000, g % 20000 FROM generate_series(1, 30000) g;
SELECT column_name, distinct_is_estimate, distinct_values = 20000 OR distinct_is_estimate AND abs(distinct_values - 20000) < 600 AS is_right
FROM adabas_profile('many');

SELECT * FROM adabas_convert('staff', 'Plain');
SELECT isn, id, "a"";drop", born, length(note), rank FROM "Plain".staff ORDER BY isn;
SELECT * FROM "Plain".staff_income ORDER BY 1, 2;
SELECT * FROM "Plain".staff_occurrence ORDER BY 1, 2;
SELECT * FROM "Plain".staff_grade ORDER BY 1, 2, 3;
SELECT tablename, regexp_replace(indexdef, 'CREATE (UNIQUE )?.* USING ', '\1') AS index FROM pg_indexes WHERE schemaname = 'Plain' ORDER BY 1, 2;
SELECT conrelid::regclass::text, pg_get_constraintdef(oid) FROM pg_constraint
WHERE connamespace = '"Plain"'::regnamespace AND contype = 'f' ORDER BY 1;
SELECT obj_description('"Plain".staff_income'::regclass), col_description('"Plain".staff'::regclass, 2);
INSERT INTO "Plain".staff (isn, id, "a"";drop") VALUES (6, 'c', '');
INSERT INTO "Plain".staff (isn, id, "a"";drop") VALUES (7, 'd', 'anna');
SELECT * FROM adabas_convert('staff', 'Plain');

SET client_min_messages = error;
SELECT * FROM adabas_convert('staff', 'wide', '{"layout": "arrays"}');
SELECT count(*) FROM (TABLE wide.staff INTERSECT TABLE staff) same;
SELECT regexp_replace(indexdef, '.* USING ', '') AS index FROM pg_indexes WHERE schemaname = 'wide' AND indexdef LIKE '%gin%' ORDER BY 1;

-- Long names that are cut to the same, and a table without a column for the ISN.
SELECT repeat('t', 60) AS t, repeat('c', 61) || '_1' AS c1, repeat('c', 61) || '_2' AS c2 \gset
CREATE FOREIGN TABLE :t (:c1 int[], :c2 json[]) SERVER site;
INSERT INTO :t VALUES ('{7}', '{1,2}');
SELECT * FROM adabas_convert(:'t', 'wide');
TABLE wide.:t;

DROP OWNED BY regress_profiler;
DROP ROLE regress_profiler;
SELECT adabas_drop_file('site', file) FROM adabas_files WHERE dbid = 1402 \g /dev/null
DROP SCHEMA site, wide, "Plain" CASCADE;
DROP SERVER site;
