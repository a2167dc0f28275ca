-- adabas_find, saved lists and coupling, and who may use them.
CREATE SCHEMA saved_lists;
SET search_path = saved_lists, public;
CREATE SERVER sl FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '602');

CREATE FOREIGN TABLE people (
	isn bigint, id text OPTIONS (field 'AA'), city text OPTIONS (field 'AB'), pay int OPTIONS (field 'AC')
) SERVER sl OPTIONS (file '1', fdt E'1,AA,2,A,DE,UQ\n1,AB,4,A,DE,NU\n1,AC,3,U,DE\n1,AD,1,A\nSP=AB(1,1),AC(1,3)');
CREATE FOREIGN TABLE cars (
	isn bigint, owner text OPTIONS (field 'AA'), make text OPTIONS (field 'AB')
) SERVER sl OPTIONS (file '2', encoding 'IBM037', fdt E'1,AA,2,A,DE,NU\n1,AB,4,A,DE');
INSERT INTO people VALUES (1, 'P1', 'ROME', 300), (2, 'P2', 'OSLO', 100), (3, 'P3', 'ROME', 200), (4, 'P4', '', 200);
INSERT INTO cars VALUES (1, 'P1', 'FIAT'), (2, 'P1', 'SAAB'), (3, 'P2', 'SAAB'), (4, '', 'FIAT');

SELECT ARRAY(SELECT adabas_find('people', 'AB.', 'ROME', save_as => 'ROME')) AS rome,
	   ARRAY(SELECT adabas_find('people', 'AC,LE.', '200', save_as => 'LOW')) AS low,
	   ARRAY(SELECT adabas_find('people', 'AB.', '    ')) AS suppressed,
	   ARRAY(SELECT adabas_find('people', 'AC,GT.', '000', '{pay,AB}')) AS sorted,
	   ARRAY(SELECT adabas_find('people', 'AC,GT.', '000', descending => true)) AS backward;
SELECT operator, ARRAY(SELECT adabas_compare('people', 'ROME', operator, 'LOW'))
FROM unnest('{AND,or,BUT NOT}'::text[]) operator;
SELECT ARRAY(SELECT adabas_sort('people', 'LOW', '{pay}', true, 'LOW')) AS sorted,
	   ARRAY(SELECT adabas_list('people', 'LOW')) AS again,
	   ARRAY(SELECT adabas_list('people', 'LOW', descending => true)) AS backward,
	   ARRAY(SELECT adabas_find('people', '(LOW),D,AB.', 'OSLO')) AS as_term;
SELECT isn FROM adabas_call('sl', 'L1', 1, command_id => 'LOW', options => 'N');

SELECT adabas_find('people', 'AB', 'ROME');
SELECT adabas_find('people', 'AB.', 'ROM');
SELECT adabas_find('people', 'AB.', 'ROME', '{id,city,pay,id}');
SELECT adabas_find('people', 'AB.', 'ROME', '{height}');
SELECT adabas_find('people', 'AB.', 'ROME', save_as => 'ROMANS');
SELECT adabas_compare('people', 'ROME', 'XOR', 'LOW');
SELECT adabas_find('pg_class', 'AB.', 'ROME');

-- A list belongs to its file, and is a snapshot.
SELECT adabas_list('cars', 'ROME');
BEGIN;
DELETE FROM people WHERE isn = 1;
SELECT ARRAY(SELECT adabas_list('people', 'ROME'));
ROLLBACK;

-- Coupling.
SELECT adabas_find_coupled('cars', 'people', 1);
SELECT adabas_couple('people', 'id', 'cars', 'make');
SELECT adabas_couple('people', 'id', 'people', 'id');
SELECT adabas_couple('people', 'id', 'cars', 'owner');
SELECT adabas_couple('cars', 'owner', 'people', 'id');
SELECT * FROM adabas_couplings WHERE dbid = 602;
SELECT ARRAY(SELECT adabas_find_coupled('cars', 'people', 1)) AS cars_of_1,
	   ARRAY(SELECT adabas_find_coupled('people', 'cars', 4)) AS owners_of_4,
	   ARRAY(SELECT adabas_find('people', '/1/AB,D,/2/AB.', 'ROME' || '\xE2C1C1C2'::bytea)) AS physical,
	   ARRAY(SELECT adabas_find('cars', '(2,AA,1,AA)/1/AC,LT.', '200')) AS soft;

-- Privileges.
CREATE ROLE regress_list_reader;
GRANT USAGE ON SCHEMA saved_lists TO regress_list_reader;
GRANT SELECT (isn, id, city) ON people TO regress_list_reader;
SELECT adabas_find('people', 'AD.', 'X');
SET ROLE regress_list_reader;
SELECT adabas_list('people', 'ROME');
SELECT adabas_find('people', 'AB.', 'OSLO', save_as => 'ROME');
SELECT adabas_find('people', 'AC.', '100');
SELECT adabas_find('people', 'SP.', 'O100');
SELECT adabas_find('people', 'AB.', 'ROME', '{pay}');
SELECT adabas_read_logical('people', 'pay');
SELECT adabas_find('people', '/2/AB.', '\xE2C1C1C2');
SELECT adabas_find_coupled('people', 'cars', 1);
SELECT * FROM adabas_call('sl', 'L1', 1, 1);
SELECT adabas_read_user_data('sl');
SELECT count(*) FROM adabas_couplings WHERE dbid = 602;
SET adabas_fdw.trace = on;
RESET ROLE;
SELECT ARRAY(SELECT adabas_list('people', 'ROME'));
GRANT SELECT ON cars TO regress_list_reader;
SET ROLE regress_list_reader;
SELECT adabas_find_coupled('people', 'cars', 1);
SELECT adabas_uncouple('people', 'cars');
RESET ROLE;

SELECT adabas_release_list('people', 'LOW');
SELECT adabas_list('people', 'LOW');

-- A new file under an old number has neither its lists nor its couplings.
SELECT adabas_drop_file('sl', 1);
CREATE FOREIGN TABLE newcomers () SERVER sl OPTIONS (file '1', fdt '1,AA,2,A,DE');
SELECT adabas_list('newcomers', 'ROME');
SELECT adabas_uncouple('newcomers', 'cars');

-- A read that takes several batches agrees with a sort.
INSERT INTO newcomers SELECT n, to_hex(n % 200) FROM generate_series(1, 25000) n;
SELECT ARRAY(SELECT adabas_read_logical('newcomers', 'aa')) =
	   ARRAY(SELECT n::bigint FROM generate_series(1, 25000) n ORDER BY to_hex(n % 200) COLLATE "C", n) AS logical,
	   ARRAY(SELECT adabas_find('newcomers', 'AA,GE.', '  ', '{aa}', true)) =
	   ARRAY(SELECT n::bigint FROM generate_series(1, 25000) n ORDER BY to_hex(n % 200) COLLATE "C" DESC, n) AS sorted,
	   (SELECT count(*) FROM adabas_read_physical('newcomers', 5, 20001)) AS physical;

SELECT adabas_drop_file('sl', 1), adabas_drop_file('sl', 2);
SET client_min_messages = warning;
DROP SERVER sl CASCADE;
DROP SCHEMA saved_lists;
DROP ROLE regress_list_reader;
