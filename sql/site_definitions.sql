-- Definitions as sites send them, further DDMs over a file, and the limits of buffers.
CREATE SCHEMA site_definitions;
SET search_path = site_definitions, public;
CREATE SERVER sd FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '1301');

-- A DDM in code page 277: "1 AA LØN N 3", "1 AB NØGLE A 2", "1 AC ÅR N 4".
CREATE FOREIGN TABLE danish () SERVER sd OPTIONS (file '1', encoding '277',
	ddm '\xF140C1C140D37CD540D540F325F140C1C240D57CC7D3C540C140F225F140C1C3405BD940D540F4');
TABLE danish;

-- Writing, searching and reading share IBM's table.
CREATE FOREIGN TABLE swedish (aa text, raw bytea OPTIONS (field 'AA')) SERVER sd
	OPTIONS (file '2', encoding 'ibm-278', fdt '1,AA,4,A,DE');
INSERT INTO swedish (aa) VALUES ('RENÉ'), ('REN\');
SELECT aa, raw, encoding FROM swedish, adabas_files WHERE aa = 'RENÉ' AND dbid = 1301 AND file = 2;

-- A deleted field is remembered, and has no column.
CREATE FOREIGN TABLE thinned () SERVER sd
	OPTIONS (file '3', fdt '1,AA,4,A,DE,DELD%1,AB,4,A,UQ,NU,DELF%1,AC,8,A,NU,SY=SECUID');
SELECT short_name, options FROM adabas_fields WHERE dbid = 1301 AND file = 3 ORDER BY 1;
INSERT INTO thinned (aa) VALUES ('ONE'), ('TWO') RETURNING aa, ac <> '' AS has_user;
SELECT * FROM thinned LIMIT 0;

-- Further DDMs give their own names, decimal places and dates.
CREATE FOREIGN TABLE parts () SERVER sd OPTIONS (file '90', fdt '1,AA,4,A%1,AB,5,U%1,AC,4,P%1,AD,2,P,MU', ddm $$
  1 AA PRICE                             A    4
  1 AB STOCK                             N  4.1
  1 AC DAY                               P    7
M 1 AD SIZES                             P    3
$$);
INSERT INTO parts VALUES (1, 'S001', 1234.5, 730484, '{15,25}');
CREATE FOREIGN TABLE priced () SERVER sd OPTIONS (file '90', ddm $$
  1 AC SINCE                             D    6
  1 AB PRICE                             N  3.2
$$);
CREATE FOREIGN TABLE listed (whole integer, second numeric OPTIONS (field 'width(2)'), day integer) SERVER sd
	OPTIONS (file '90', ddm $$
  1 AB WHOLE                             N    5
M 1 AD WIDTH                             P  2.1
$$);
SELECT * FROM priced WHERE price = 123.45;
TABLE listed;
UPDATE priced SET price = 1.5;
TABLE parts;
SELECT ftoptions FROM pg_foreign_table WHERE ftrelid = 'priced'::regclass;
CREATE FOREIGN TABLE stranger () SERVER sd OPTIONS (file '90', ddm '1 ZZ OTHER A 1');
CREATE FOREIGN TABLE again () SERVER sd OPTIONS (file '90', fdt '1,AA,4,A', ddm '1 AA NAME A 4');

-- Phonetic descriptors, defined with the file or added later.
CREATE FOREIGN TABLE names () SERVER sd OPTIONS (file '4', fdt '1,AA,10,A,DE%1,AB,2,U,DE%1,AC,2,U,NC%PH=PHON(AA)');
INSERT INTO names (aa, ab) VALUES ('SMITH', 1), ('SCHMIDT', 2), ('KANT', 3), ('GANT', 4);
SELECT adabas_add_descriptor('names', 'P2=PHON(AA)');
SELECT search, array_agg(aa ORDER BY aa)
FROM unnest(ARRAY['PH.', 'P2.']) search, adabas_find('names', search, 'SMITH     ') found, names
WHERE isn = found GROUP BY 1 ORDER BY 1;

-- Buffers work up to their limits, and SQL has none.
SELECT connector, terms, response, quantity
FROM unnest(ARRAY['O', 'R', 'D', 'Y']) connector, unnest(ARRAY[20000, 20001]) terms,
	 adabas_call('sd', 'S1', 4, search_buffer => repeat('AB,' || connector || ',', terms - 1) || 'AB.',
				 value_buffer => repeat('02', terms)::bytea);
SELECT adabas_call_message();
SELECT elements, response, length(record_buffer)
FROM unnest(ARRAY[50000, 50001]) elements,
	 adabas_call('sd', 'L1', 4, 1, format_buffer => repeat('AC,', elements - 1) || 'ACS.');
SELECT response FROM adabas_call('sd', 'L1', 4, 1, format_buffer => '(AB=' || repeat('9,', 50000) || '1)AA.');
SELECT count(*) FROM names WHERE aa = ANY (ARRAY(SELECT n::text FROM generate_series(1, 100000) n) || '{KANT}');

SELECT count(adabas_drop_file('sd', file)) FROM unnest(ARRAY[1, 2, 3, 4, 90]) file;
SET client_min_messages = warning;
DROP SERVER sd CASCADE;
DROP SCHEMA site_definitions;
