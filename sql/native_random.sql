-- Seeded random statements of Native SQL give what adabas_find and the other
-- counterparts give, in UTF-8 and in EBCDIC.  So do their translations.
CREATE SCHEMA native_random;
SET search_path = native_random, public;
\pset tuples_only on
\pset format unaligned
SET datestyle = ISO;
SELECT setseed(0.17);
CREATE SERVER nr FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '617');
\set fdt '1,AA,2,A,DE\n1,AB,2,A,DE,NU\n1,AC,2,A,DE,NU,MU\n1,AD,2,U,DE,NU\n1,AE,2,U,DE,NC\n1,AF,2,A,NU\n1,PG,PE\n2,AG,2,A,DE,NU\n2,AH,2,U,NU,MU\n1,AI,2,U,DE,MU\n1,AJ,8,U,DE,DT=E(DATE)\n1,AK,7,U,DE,NU,DT=E(NATDATE)\n1,AL,7,U,DE,DT=E(NATDATE)\nS1=AA(1,2),AB(1,2)\nS2=AB(1,1)\nPH=PHON(AB)'
CREATE FOREIGN TABLE utf8 () SERVER nr OPTIONS (file '1', fdt :'fdt');
CREATE FOREIGN TABLE ebcdic () SERVER nr OPTIONS (file '2', fdt :'fdt', encoding 'IBM037');

-- Each field, with its values as a value buffer has them.
CREATE TABLE fields (name text, vals text[], sorts boolean, periodic boolean);
\set texts '{"  ","A ",AB,"B ",a1,"1 ",Z9,"'' "}'
\set numbers '{00,01,02,10,55,99}'
\set days '{0000000,0730000,0730001,0740000}'
INSERT INTO fields VALUES
	('AA', :'texts', true, false), ('AB', :'texts', true, false), ('AC', :'texts', true, false),
	('AD', :'numbers', true, false), ('AE', :'numbers', true, false), ('AF', :'texts', false, false),
	('AG', :'texts', false, true), ('AH', :'numbers', false, true), ('AI', :'numbers', true, false),
	('AJ', '{00000000,19990000,19991231,20000101,99999999}', true, false),
	('AK', :'days', true, false), ('AL', :'days', true, false),
	('S1', '{"    ","A A ","A AB",ABAB,"a11 ","Z9  "}', true, false), ('S2', '{" ",A,a,1}', true, false),
	('PH', :'texts', false, false);

CREATE FUNCTION roll(n int) RETURNS int RETURN floor(random() * n)::int;
CREATE FUNCTION one_of(a text[]) RETURNS text LANGUAGE plpgsql AS $$ BEGIN RETURN a[1 + roll(cardinality(a))]; END $$;
CREATE FUNCTION val(field text) RETURNS text RETURN (SELECT one_of(vals) FROM fields WHERE name = field);
CREATE FUNCTION vals(field text, n int) RETURNS text[] RETURN ARRAY(SELECT val(field) FROM generate_series(1, n));
CREATE FUNCTION stored(tbl text, value text) RETURNS bytea RETURN CASE tbl WHEN 'utf8' THEN convert_to(value, 'UTF8') ELSE
	decode((SELECT string_agg(substr('40c1c2e9817df0f1f2f3f4f5f6f7f8f9', 2 * strpos(' ABZa''0123456789', c) - 1, 2), '' ORDER BY n)
			FROM string_to_table(value, NULL) WITH ORDINALITY AS s (c, n)), 'hex') END;

CREATE FOREIGN TABLE raw (
	isn bigint, aa text, ab text, ac text[], ad int, ae int, af text, ag text[], ah int[], ai int[], aj int, ak int, al int
) SERVER nr OPTIONS (file '1');
CREATE TABLE records AS
SELECT 2 * i, val('AA') AS aa, val('AB') AS ab, vals('AC', roll(4)) AS ac, val('AD')::int AS ad, nullif(val('AE')::int, 55) AS ae,
	   val('AF') AS af, vals('AG', roll(3)) AS ag, ARRAY[vals('AH', 2), vals('AH', 2)]::int[] AS ah,
	   vals('AI', roll(3))::int[] AS ai, val('AJ')::int AS aj, val('AK')::int AS ak, val('AL')::int AS al
FROM generate_series(1, 24) i;
INSERT INTO raw TABLE records;
ALTER FOREIGN TABLE raw OPTIONS (SET file '2');
INSERT INTO raw TABLE records;

-- A part of a statement, with its variables, and the same as buffers.
CREATE TYPE term AS (sql text, variables jsonb, search text, value text);

CREATE FUNCTION add_value(t term, sql text, search text, value text) RETURNS term LANGUAGE plpgsql AS $$
DECLARE
	name text := 'WS-' || roll(1000000000);
	is_variable boolean := roll(2) = 0;
BEGIN
	RETURN (t.sql || sql || CASE WHEN is_variable THEN ':' || name ELSE quote_literal(value) END,
			t.variables || CASE WHEN is_variable THEN jsonb_build_object(name, value) ELSE '{}' END,
			t.search || search, t.value || value);
END $$;

CREATE FUNCTION random_term(tbl text, field text, forms text[]) RETURNS term LANGUAGE plpgsql AS $$
DECLARE
	occurrence text := CASE WHEN (SELECT periodic FROM fields WHERE name = field) THEN one_of('{"",1,2}') ELSE '' END;
	item text := field || CASE occurrence WHEN '' THEN '' ELSE '(' || occurrence || ')' END;
	name text := field || occurrence;
	form text := CASE field WHEN 'PH' THEN 'EQ' ELSE one_of(forms) END;
	ends text[] := ARRAY(SELECT v FROM unnest(vals(field, 2)) v ORDER BY stored(tbl, v));
	t term := (item, '{}'::jsonb, ''::text, ''::text);
BEGIN
	IF form = 'IN' THEN
		t := add_value(add_value(t, ' IN (', name, val(field)), ', ', ',O,' || name, val(field));
		t.sql := t.sql || ')';
	ELSIF form IN ('BETWEEN', 'EXCEPT') THEN
		t := add_value(add_value(t, ' BETWEEN ', name, ends[1]), ' AND ', ',S,' || name, ends[2]);
		IF form = 'EXCEPT' THEN
			t := add_value(t, one_of(ARRAY[' BUT NOT ', ' AND ' || item || ' NOT = ']), ',N,' || name, val(field));
		END IF;
	ELSE
		t := add_value(t, ' ' || form || ' ', name || ',' || form, val(field));
	END IF;
	RETURN t;
END $$;

CREATE FUNCTION fetch_all(declaration text, variables jsonb) RETURNS SETOF jsonb LANGUAGE plpgsql AS $$
BEGIN
	PERFORM adabas_exec(declaration);
	PERFORM adabas_exec('OPEN C1', variables);
	LOOP
		RETURN QUERY SELECT * FROM adabas_exec('FETCH C1');
		EXIT WHEN NOT FOUND;
	END LOOP;
	PERFORM adabas_exec('CLOSE C1');
END $$;

-- Runs the query of a translation, with the values that its comments ask for.
CREATE FUNCTION run_translation(statement text, variables jsonb) RETURNS SETOF jsonb LANGUAGE plpgsql AS $$
DECLARE
	sql text := adabas_translate(statement);
	arguments text := (SELECT '(' || string_agg(quote_literal(variables ->> m[1]), ', ') || ')'
					   FROM regexp_matches(sql, '-- \$\d+ = :(\S+)', 'g') m);
	result record;
BEGIN
	EXECUTE 'PREPARE translation AS ' || regexp_replace(sql, 'DECLARE .* HOLD FOR', '');
	FOR result IN EXECUTE 'EXECUTE translation' || coalesce(arguments, '') LOOP
		RETURN NEXT to_jsonb(result);
	END LOOP;
	DEALLOCATE translation;
END $$;

CREATE TABLE trials (verb text, statement text, variables jsonb, expected text[]);
DO $$
DECLARE
	tbl text;
	a term;
	b term;
	keys text[];
	down boolean;
	is_and boolean;
	start int;
	bounds text[];
BEGIN
	FOR i IN 1..400 LOOP
		tbl := one_of('{utf8,ebcdic}');
		down := roll(2) = 0;
		keys := ARRAY(SELECT name FROM fields WHERE sorts ORDER BY random() LIMIT roll(3));
		a := random_term(tbl, one_of(ARRAY(SELECT name FROM fields)), '{EQ,NE,LT,LE,GT,GE,IN,BETWEEN,EXCEPT}');
		FOR j IN 1..roll(3) LOOP
			b := random_term(tbl, one_of(ARRAY(SELECT name FROM fields)), '{EQ,NE,LT,LE,GT,GE,IN,BETWEEN,EXCEPT}');
			is_and := roll(2) = 0;
			a := (a.sql || CASE WHEN is_and THEN ' AND ' ELSE ' OR ' END || b.sql, a.variables || b.variables,
				  a.search || CASE WHEN is_and THEN ',D,' ELSE ',R,' END || b.search, a.value || b.value);
		END LOOP;
		INSERT INTO trials
		SELECT 'FIND', format('FROM %s WHERE %s', tbl, a.sql) ||
				   coalesce(' ORDER BY ' || nullif(array_to_string(keys, ', '), '') || CASE WHEN down THEN ' DESC' ELSE '' END, ''),
			   a.variables, ARRAY(SELECT adabas_find(tbl, a.search || '.', stored(tbl, a.value), keys, down AND keys <> '{}'));
		CONTINUE WHEN keys = '{}' OR i % 2 = 0;

		a := random_term(tbl, keys[1], '{GE,LE,GT,EQ,BETWEEN}');
		start := CASE roll(4) WHEN 0 THEN roll(50) END;
		IF roll(4) = 0 THEN
			a := (NULL::text, '{}'::jsonb, NULL::text, NULL::text);
		END IF;
		INSERT INTO trials
		SELECT 'READ LOGICAL', concat('FROM ', tbl, ' WHERE ' || a.sql, ' OPTIONS ISN = ' || start, ' ORDER BY ', keys[1],
									  CASE WHEN down THEN ' DESCENDING' END),
			   a.variables, ARRAY(SELECT adabas_read_logical(tbl, keys[1], a.search || '.', stored(tbl, a.value), start, down));

		bounds := CASE WHEN keys[1] < 'AJ' AND roll(3) > 0 THEN vals(keys[1], 2) END;
		INSERT INTO trials
		SELECT 'HISTOGRAM', concat('SELECT ', keys[1], ', COUNT(*) FROM ', tbl, ' WHERE ' || keys[1] || ' BETWEEN :LOW AND ' || quote_literal(bounds[2]),
								   ' GROUP BY ', keys[1], CASE WHEN down THEN ' ORDER BY ' || keys[1] || ' DESC' END),
			   jsonb_build_object('LOW', bounds[1]),
			   ARRAY(SELECT concat(value, '*', quantity) FROM adabas_histogram(tbl, keys[1], bounds[1], bounds[2], down));
	END LOOP;
END $$;

CREATE FUNCTION shown(result jsonb) RETURNS text
RETURN coalesce(result ->> 'isn', (SELECT concat(value, '*', result ->> 'quantity') FROM jsonb_each_text(result - 'quantity')));

-- None of these may give a row.
SELECT 'cursor', * FROM trials
WHERE expected <> ARRAY(SELECT shown(r) FROM fetch_all(verb || ' DECLARE C1 CURSOR FOR ' || statement, variables) r);
SELECT 'one record', * FROM trials
WHERE expected[1:1] <> ARRAY(SELECT shown(r) FROM adabas_exec(verb || ' ' || statement, variables) r);

-- In SQL, a parameter for a date is a date, so these leave out day numbers.
SELECT 'translation', * FROM trials
WHERE CASE WHEN statement !~ 'A[KL].*:' THEN
	expected <> ARRAY(SELECT shown(r) FROM run_translation(verb || ' DECLARE C1 CURSOR FOR ' || statement, variables) r) END;

-- The trials find something, and take both ways.
SELECT verb, count(*) FILTER (WHERE cardinality(expected) BETWEEN 1 AND 23) > 50,
	   count(*) FILTER (WHERE adabas_translate(verb || ' ' || statement) ~ 'adabas_') > 15,
	   count(*) FILTER (WHERE adabas_translate(verb || ' ' || statement) !~ 'adabas_') > 15
FROM trials GROUP BY verb ORDER BY verb;

SELECT adabas_drop_file('nr', 1), adabas_drop_file('nr', 2);
SET client_min_messages = warning;
DROP SERVER nr CASCADE;
DROP SCHEMA native_random CASCADE;
