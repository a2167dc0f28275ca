-- Makes :records rows, and writes them to the folder :work both for COPY and as an export.
CREATE EXTENSION file_fdw;
CREATE EXTENSION postgres_fdw;
CREATE EXTENSION fuzzystrmatch;
CREATE EXTENSION pg_prewarm;
CREATE SERVER adabas FOREIGN DATA WRAPPER adabas_fdw;

CREATE TABLE shape (
  isn bigint, personnel_id text, first_name text, name text, middle_name text, mar_stat text, sex text, birth date,
  address_line text[], city text, zip text, country text, area_code text, phone text, dept text, job_title text,
  curr_code text[], salary int[], bonus int[][], leave_due int, leave_taken int, leave_start int[], leave_end int[],
  lang text[]);

CREATE FUNCTION below(n int) RETURNS int LANGUAGE sql RETURN floor(random() * n);
CREATE FUNCTION word(n int) RETURNS text LANGUAGE sql IMMUTABLE
  RETURN translate(lpad(n::text, 5, '0'), '0123456789', 'AEBDKLMORT');

SELECT setseed(0.5) \gset
\set rows :work '/staff.copy'
\set export :work '/staff.dcu'
\set fdt :work '/staff.fdt'
COPY (
SELECT i::bigint, lpad((i * 7919::bigint % 9999991)::text, 8, '0'), word(first_name) || 'A',
       word(name) || (ARRAY['SON', 'ER', 'MANN', 'EZ', 'INI', 'SKI', 'ARD', 'OV', 'BERG', 'TON'])[name % 10 + 1],
       CASE WHEN middle % 3 = 0 THEN word(middle) ELSE '' END, substr('MSDW', 1 + below(4), 1), substr('MF', 1 + below(2), 1),
       date '1950-01-01' + below(18000), (ARRAY[below(200) || ' ' || word(below(9999)) || ' STREET', 'FLAT ' || below(99)])[:1 + below(2)],
       'PORT ' || word(below(100)), (10000 + below(89999))::text, (ARRAY['USA', 'D', 'F', 'UK', 'E'])[1 + below(5)],
       (100 + below(899))::text, (1000000 + below(8999999))::text,
       substr(word(dept / 25 * 37), 2) || lpad((dept % 25)::text, 2, '0'), 'SPECIALIST ' || word(below(10)),
       array_fill((ARRAY['USD', 'EUR', 'GBP'])[1 + below(3)], ARRAY[incomes]),
       (ARRAY[salary, salary - 900, salary - 2100, salary - 3000])[:incomes],
       CASE WHEN middle % 2 = 0 THEN array_fill(100 + below(4000), ARRAY[incomes, 1]) ELSE '{}' END,
       20 + below(11), below(21), (ARRAY[19990101 + below(27), 19990701 + below(27)])[:leaves],
       (ARRAY[19990201 + below(27), 19990801 + below(27)])[:leaves],
       (ARRAY[(ARRAY['ENG', 'ENG', 'GER', 'FRE', 'SPA'])[1 + below(5)], (ARRAY['ITA', 'DAN', 'DUT', 'POR', 'RUS', 'CHI'])[1 + below(6)]])[:1 + below(2)]
FROM (SELECT i, below(3000) AS first_name, below(20000) AS name, below(3000) AS middle, below(1000) AS dept,
             1 + below(4) AS incomes, 20000 + 100 * below(900) AS salary, 1 + below(2) AS leaves
      FROM generate_series(1, :records) i OFFSET 0) draws
) TO :'rows';

CREATE PROCEDURE create_adabas_table(name text, options text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('CREATE FOREIGN TABLE %I (%s) SERVER adabas OPTIONS (%s)', name,
    (SELECT string_agg(format('%I %s OPTIONS (field %L)', attname, format_type(atttypid, NULL), field), ', ' ORDER BY attnum)
     FROM unnest('{isn,ID,FN,NA,MN,MS,SX,BI,AL,CI,ZI,CO,AC,PN,DP,JT,CC,SA,BO,LD,LT,LS,LE,LA}'::text[]) WITH ORDINALITY f (field, n)
     JOIN pg_attribute ON attrelid = 'shape'::regclass AND attnum = n), options);
END $$;

CALL create_adabas_table('source', format('fdt_path %L', :'fdt'));
COPY source FROM :'rows';
SELECT adabas_unload('source', :'export', '{"record_structure": "e4length_prefix", "with_isn": false}') \gset
SELECT adabas_drop_file('adabas', 1) \gset
DROP FOREIGN TABLE source;

CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
CREATE FOREIGN TABLE by_file_fdw () INHERITS (shape) SERVER files OPTIONS (filename :'rows');
CREATE SERVER loopback FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host :'work', dbname :'DBNAME', fetch_size '10000');
CREATE USER MAPPING FOR CURRENT_USER SERVER loopback;
CREATE FOREIGN TABLE by_postgres_fdw () INHERITS (shape) SERVER loopback OPTIONS (table_name 'plain');

CREATE TABLE wanted AS
  SELECT lpad((i * (:records / 1000) * 7919::bigint % 9999991)::text, 8, '0') AS id FROM generate_series(1, 1000) i;
ANALYZE wanted;

CREATE FOREIGN TABLE singles (id int OPTIONS (descriptor 'true'), kind text OPTIONS (descriptor 'true'))
  SERVER adabas OPTIONS (file '9', encoding 'UTF-8');
CREATE TABLE plain_singles (LIKE singles);
CREATE INDEX ON plain_singles (id);
CREATE INDEX ON plain_singles (kind);
