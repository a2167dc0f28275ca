-- Loading and unloading JSON Lines.
CREATE SCHEMA exports_json;
SET search_path = exports_json, public;
SET datestyle = ISO;
SET timezone = UTC;
CREATE SERVER exports_json FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '402');

SELECT current_setting('data_directory') || '/regress_json' AS path \gset
CREATE PROCEDURE put(lines text, encoding name DEFAULT 'UTF8') LANGUAGE plpgsql AS $$
DECLARE
	object oid := lo_from_bytea(0, convert_to(lines, encoding));
BEGIN
	PERFORM lo_export(object, 'regress_json');
	PERFORM lo_unlink(object);
END $$;
CREATE VIEW written AS SELECT string_to_table(rtrim(pg_read_file('regress_json'), E'\n'), E'\n') AS line;

\set fdt '1,GA\n2,AA,8,A\n2,AB,4,P,NC\n1,PA,PE\n2,AC,3,P,NU\n2,AD,1,A,MU,NU\n1,AE,4,P'
SELECT $$DB: 000 FILE: 001  - STAFF                            DEFAULT SEQUENCE:

T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------
G 1 GA PERSON
  2 AA NAME                              A    8
  2 AB BIRTH                             D    6
P 1 PA INCOME
  2 AC AMOUNT                            P  3.2  N
M 2 AD GRADE                             A    1  N
  1 AE SCORE                             P  7.0
$$ AS ddm \gset

-- Short names, long names, and the form that to_json gives.
CALL put($${"ISN":3,"GA":{"AA":"Jürgen","AB":730484},"PA":[{"AC":12.34,"AD":["a","b"]},{"AC":-0.5}],"AE":7}

{"isn":7,"PERSON":{"NAME":"\u00c4\ud83d\ude00","birth":"1952-01-30"},"income":[null,{"amount":"12","grade":"c"}]}
{"name":"a\u0000b","birth":null,"amount":[1,2],"grade":[["x","y"],["z",null]],"score":1e3}
{}$$);
CREATE FOREIGN TABLE staff () SERVER exports_json
	OPTIONS (file '1', fdt :'fdt', ddm :'ddm', data_path 'regress_json');
SELECT * FROM staff ORDER BY isn;

-- Each style of unload loads to the same rows.
SELECT adabas_unload('staff', :'path', '{"format": "jsonl"}');
SELECT * FROM written;
CREATE FOREIGN TABLE short () SERVER exports_json
	OPTIONS (file '2', fdt :'fdt', ddm :'ddm', data_path 'regress_json', format 'jsonl');
SELECT adabas_unload('staff', :'path', '{"format": "jsonl", "json_names": "long"}');
SELECT * FROM written;
CREATE FOREIGN TABLE long () SERVER exports_json
	OPTIONS (file '3', ddm :'ddm', data_path 'regress_json', format 'jsonl');
SELECT json_agg(staff) AS rows FROM staff \gset
CALL put(:'rows');
CREATE FOREIGN TABLE plain () SERVER exports_json
	OPTIONS (file '4', ddm :'ddm', data_path 'regress_json', format 'jsonl');
SELECT count(*) AS same FROM (TABLE staff INTERSECT TABLE short INTERSECT TABLE long INTERSECT TABLE plain) AS rows;

-- A table of some of the fields unloads those, unless the file is one's own.
CREATE FOREIGN TABLE names (name text) SERVER exports_json OPTIONS (file '1');
CREATE ROLE regress_json IN ROLE pg_read_all_data, pg_write_server_files;
SET ROLE regress_json;
SELECT adabas_unload('names', :'path', '{"format": "jsonl", "with_isn": false}');
RESET ROLE;
DROP ROLE regress_json;
SELECT * FROM written;

-- Decimal places are not guessed, nor is a code page.
SET client_min_messages = warning;
TRUNCATE plain;
CALL put('{"AA":"Bär","AC":[123]}', 'LATIN1');
SELECT * FROM adabas_load('plain', 'regress_json');
SELECT * FROM adabas_load('plain', 'regress_json', '{"encoding": "ISO-8859-1", "on_error": "reject"}');
SELECT * FROM adabas_load('plain', 'regress_json', '{"encoding": "ISO-8859-1", "implied_decimals": true}');
SELECT * FROM adabas_load('plain', 'regress_json', '{"encoding": "ISO-8859-1", "implied_decimals": false}');
SELECT name, amount FROM plain;

-- Nothing is dropped or rounded in silence, and one bad line spoils no other.
CALL put($${"name":"x","nickname":"y"}
{"name":"x","AA":"y"}
{"name":"much too long"}
{"amount":[1.234]}
{"birth":"2001-02-29"}
{"birth":"2001-02-28T12:00:00"}
{"score":[1]}
{"person":{"score":1}}
{"isn":3}
{"isn":0}
{"name":"x"
{"name":"\ud83d"}
42
{"name":"good"}$$);
SELECT * FROM adabas_load('staff', 'regress_json');
SELECT * FROM adabas_load('staff', 'regress_json', '{"on_error": "reject"}');
SELECT reason, detail FROM adabas_rejects WHERE dbid = 402 ORDER BY record_number;

-- Bytes, floats and times come back.
\set fdt '1,AA,3,A,NV\n1,AB,10,B\n1,AC,4,G\n1,AD,8,G\n1,AE,20,U,DT=E(TIMESTAMP),TZ\n1,AF,6,U,DT=E(TIME)\n1,AG,29,U'
CALL put($${"AA":"\\x00ff","AB":"\\x0100","AC":0.1,"AD":"-Infinity","AE":"2014-09-12T10:20:52.4+02:00","AF":"08:20:52","AG":12345678901234567890123456789}$$);
CREATE FOREIGN TABLE kinds () SERVER exports_json OPTIONS (file '5', fdt :'fdt', data_path 'regress_json');
SELECT * FROM kinds;
SELECT adabas_unload('kinds', :'path', '{"format": "jsonl", "json_names": "long"}');
SELECT * FROM written;

-- The forms of ISO 8601 read as PostgreSQL reads them, and an offset is a time of day.
CREATE FOREIGN TABLE moments (given text, moment timestamptz) SERVER exports_json;
SELECT string_agg(json_build_object('given', t, 'moment', t)::text, E'\n') AS rows
FROM unnest('{2020-01-02T10:30, 2020-01-02 10:30Z, 2020-01-02T10:30+0100, 2020-01-02T10:30:15-05, 2020-01-02T10:30:15.5-03:30,
	1890-01-02T10:30:00+00:53:28, 2020-01-02T10:30+99:99, 2020-01-02T10:30+01:60, 2020-01-02T10:30+010, 2020-01-02T10}'::text[]) AS t \gset
CALL put(:'rows');
SELECT * FROM adabas_load('moments', 'regress_json', '{"on_error": "reject"}');
SELECT given, moment = given::timestamptz AS alike FROM moments;

-- A row loads as its own table shows it, and so does each style of unload.
CREATE FOREIGN TABLE mapped (
	number bigint OPTIONS (field 'isn'), price numeric(9, 2) OPTIONS (scale '2'), day date OPTIONS (field 'AB', mask 'DATE'),
	seen timestamptz OPTIONS (field 'AC', mask 'DATETIME'), flag boolean OPTIONS (field 'AD'), raw bytea OPTIONS (field 'AE'),
	one text OPTIONS (field 'two'), two text OPTIONS (field 'one'), lang text[], langs int OPTIONS (field 'lang(COUNT)'), doc jsonb
) SERVER exports_json OPTIONS (
	fdt '1,AA,5,P%1,AB,8,U%1,AC,14,U%1,AD,1,B%1,AE,2,A%1,AF,4,A%1,AG,4,A%1,AH,3,A,MU%1,AI,60,A',
	ddm E'  1 AA PRICE P 9\n  1 AB AB-DAY N 8\n  1 AC AC-SEEN N 14\n  1 AD AD-FLAG B 1\n  1 AE RAW A 2\n  1 AF ONE A 4\n  1 AG TWO A 4\nM 1 AH LANG A 3\n  1 AI DOC A 60');
CREATE TABLE ordinary (LIKE mapped);
INSERT INTO ordinary VALUES
	(5, 12, '2020-01-02', '2020-01-02 10:30+00', true, '\xff41', 'one', 'two', '{ENG,GER}', 2, '{"a": [1, "x\"", null], "b": {}}'),
	(9, 0.5, NULL, NULL, false, 'ab', '', '', '{}', 0, '"12"');
SET timezone = 'Europe/Berlin';
SELECT json_agg(ordinary) AS rows FROM ordinary \gset
CALL put(:'rows');
SELECT * FROM adabas_load('mapped', 'regress_json');
CREATE VIEW same AS SELECT count(*) FROM (TABLE mapped INTERSECT TABLE ordinary) AS rows;
TABLE same;
SELECT adabas_unload('mapped', :'path', '{"format": "jsonl", "json_names": "long"}');
SELECT * FROM written;
TRUNCATE mapped;
SELECT * FROM adabas_load('mapped', 'regress_json');
TABLE same;
SELECT adabas_unload('mapped', :'path', '{"format": "jsonl"}');
TRUNCATE mapped;
SELECT * FROM adabas_load('mapped', 'regress_json');
TABLE same;

-- What cannot be honored is refused.
ALTER FOREIGN TABLE mapped ADD first_lang text OPTIONS (field 'lang(1)');
CALL put('{"first_lang":"ENG"}');
SELECT * FROM adabas_load('mapped', 'regress_json');
ALTER FOREIGN TABLE mapped RENAME flag TO "AA";
SELECT adabas_unload('mapped', :'path', '{"format": "jsonl"}');

-- ISNs that stop ascending, long after the first records have been written.
CREATE TABLE shuffled AS SELECT CASE WHEN n <= 3000 THEN 2 * n ELSE 12001 - 2 * n END AS isn, n FROM generate_series(1, 6000) AS n;
COPY (SELECT to_json(shuffled) FROM shuffled ORDER BY n) TO :'path';
CREATE FOREIGN TABLE unordered (isn bigint, n int) SERVER exports_json OPTIONS (file '20', data_path 'regress_json');
SELECT count(*) AS found FROM shuffled AS s WHERE n = (SELECT n FROM unordered WHERE isn = s.isn);
SELECT count(*) AS mismatches FROM adabas_verify('unordered');

-- A DDM alone will do for JSON only.
CALL put('records');
CREATE FOREIGN TABLE t () SERVER exports_json OPTIONS (ddm :'ddm', data_path 'regress_json');

DROP SCHEMA exports_json CASCADE;
SELECT count(adabas_drop_file('exports_json', file)) FROM adabas_files WHERE dbid = 402;
DROP SERVER exports_json;
COPY (SELECT WHERE false) TO PROGRAM 'rm regress_json';
