-- Record layouts for COBOL, PL/I, FORTRAN and Ada.
CREATE SCHEMA generate;
SET search_path = generate, public;
CREATE SERVER generate FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '70');
\pset format unaligned
\pset tuples_only on

-- The file that the manual of Adabas Native SQL shows in each language.
CREATE FOREIGN TABLE finance () SERVER generate OPTIONS (file '1', fdt '
  1,AA,8,U,DE
  1,MC,PE(2) % 2,CC,18,A % 2,CL,4,U % 2,CB,4,U
  1,OC,7,A,MU(10) % 1,NW,8,U % 1,CR,2,U
  1,IP,PE(3) % 2,IC,25,A,MU(4) % 2,PA,6,U,MU(4)
  1,CG,16,A
  1,VC,PE(5) % 2,OV,1,A
  1,IV,15,A % 1,SV,7,U % 1,BK,20,A', ddm '
  1 AA PERSONNEL-NUMBER N 8
P 1 MC MAJOR-CREDIT
  2 CC CREDIT-CARD A 18
  2 CL CREDIT-LIMIT N 4
  2 CB CURRENT-BALANCE N 4
M 1 OC OIL-CREDIT A 7
  1 NW NET-WORTH N 8
  1 CR CREDIT-RATING N 2
P 1 IP INSURANCE-POLICY-TYPES
M 2 IC INSURANCE-COMPANY A 25
M 2 PA POLICY-AMOUNT N 6
  1 CG COLLEGE A 16
P 1 VC VACATION
  2 OV ON-VAC A 1
  1 IV INVESTMENT A 15
  1 SV SAVINGS N 7
  1 BK BANK A 20');
SELECT adabas_generate('finance', 'COBOL');
SELECT adabas_generate('finance', 'PL/I', cursor_name => 'PERS');
SELECT adabas_generate('finance', 'Ada', cursor_name => 'PERS');

-- Its FORTRAN example has synonyms, a count, and no OIL-CREDIT: 507 bytes.
CREATE FOREIGN TABLE synonyms () SERVER generate OPTIONS (file '1');
ALTER FOREIGN TABLE synonyms RENAME credit_card TO ccard;
ALTER FOREIGN TABLE synonyms RENAME credit_limit TO clim;
ALTER FOREIGN TABLE synonyms RENAME current_balance TO cbal;
ALTER FOREIGN TABLE synonyms RENAME insurance_company TO incom;
SELECT adabas_generate('synonyms', 'fortran', alias => 'FINANCE', fields => '{
  PERSONNEL-NUMBER, MAJOR-CREDIT, NET-WORTH, CREDIT-RATING,
  INSURANCE-POLICY-TYPES(COUNT), INSURANCE-POLICY-TYPES, COLLEGE, VACATION,
  INVESTMENT, SAVINGS, BANK}');

-- Options.
SELECT adabas_generate('finance', 'COBOL', '{oil_credit, vacation}',
                       prefix => 'F-', suffix => '-IN', indexed => true);
SELECT adabas_generate('finance', 'PL/I', '{savings}', static => true,
                       signed => true, alias => 'MY-MONEY');
SELECT adabas_generate('finance', 'FORTRAN', '{personnel_number}', name_length => 31);

-- Multiple-value expressions, with the suffixes of the precompiler's manual.
CREATE FOREIGN TABLE employees () SERVER generate OPTIONS (file '2', ddm '
  1 AA PERSONNEL-ID A 8
M 1 AZ LANG A 3
P 1 AQ INCOME
  2 AS SALARY P 7.2
M 2 AT BONUS P 9');
CREATE FUNCTION items(suffix text, VARIADIC fields text[]) RETURNS SETOF text
BEGIN ATOMIC
  SELECT regexp_replace(line, ' +', ' ', 'g')
  FROM string_to_table(adabas_generate('employees', 'COBOL', fields,
         '{"lang": 10, "income": 2, "bonus": 3}', suffix => suffix), E'\n') line
  WHERE line ~ '^ +0[3-5] '
  UNION ALL
  SELECT adabas_generate_format_buffer('employees', 'COBOL', fields,
                                       '{"lang": 10, "income": 2, "bonus": 3}');
END;
SELECT items('31', 'LANG');
SELECT items('32', 'LANG(7)');
SELECT items('34', 'LANG(1-5)', 'LANG(9-10)');
SELECT items('35', 'LANG(LAST)');
SELECT items('36', 'PERSONNEL-ID', 'LANG(1-LAST)');
SELECT items('4', 'LANG', 'LANG(COUNT)');
SELECT items('', 'LANG(11)');
SELECT items('', 'LANG(1-LAST)', 'PERSONNEL-ID');
SELECT items('', 'salary(COUNT)', 'salary', 'income(2)');
SELECT items('', 'bonus(1-2)(COUNT)', 'bonus', 'bonus(LAST)(2-3)');
SELECT adabas_generate_format_buffer('employees', 'Ada', '{lang}');

-- Every format; null indicators; names that a compiler would refuse.
CREATE FOREIGN TABLE "2 kinds" () SERVER generate OPTIONS (file '3', ddm '
  1 AA LENGTH I 1 M
  1 AB RANGE B 2
  1 AC #A--B F 8
  1 AD A-B B 10
  1 AE QUANTITY N 0.3
  1 AF A-NAME-THAT-IS-FAR-TOO-LONG-FOR-IT A');
SELECT adabas_generate('"2 kinds"', l) FROM unnest('{COBOL,PL1,FORTRAN,ADA}'::text[]) l;

-- A table's own columns are the default, whatever they show.
CREATE FOREIGN TABLE speakers (
  isn bigint, gone text OPTIONS (field 'AA'), second text OPTIONS (field 'LANG(2)'),
  languages int OPTIONS (field 'LANG(COUNT)')
) SERVER generate OPTIONS (file '2');
ALTER FOREIGN TABLE speakers DROP COLUMN gone;
SELECT adabas_generate('speakers', 'COBOL');

-- Refusals.
SELECT adabas_generate('finance', 'RPG');
SELECT adabas_generate('finance', 'Ada', indexed => true);
SELECT adabas_generate('finance', 'COBOL', static => true);
SELECT adabas_generate('finance', 'COBOL', name_length => 2);
SELECT adabas_generate('finance', 'COBOL', '{}');
SELECT adabas_generate('finance', 'COBOL', '{NULL}');
SELECT adabas_generate('finance', 'COBOL', '{wealth}');
SELECT adabas_generate('finance', 'COBOL', '{bank(2)}');
SELECT adabas_generate('finance', 'COBOL', occurrences => '{"bank": 2}');
SELECT adabas_generate('finance', 'COBOL', occurrences => '{"vacation": 0}');
SELECT adabas_generate('finance', 'COBOL', occurrences => '[2]');
SELECT adabas_generate('employees', 'COBOL', occurrences => '{"income": 65534, "bonus": 65534}');
SELECT adabas_generate('speakers', 'COBOL', '{personnel_id}');

CREATE ROLE regress_generate;
GRANT USAGE ON SCHEMA generate TO regress_generate;
GRANT SELECT (bank, credit_card) ON finance TO regress_generate;
SET ROLE regress_generate;
SELECT adabas_generate_format_buffer('finance', 'COBOL', '{bank, CC(1)}');
SELECT adabas_generate('finance', 'COBOL', '{major_credit}');
SELECT adabas_generate('finance', 'COBOL');
SELECT adabas_generate('employees', 'COBOL');
RESET ROLE;

SET client_min_messages = warning;
DROP SCHEMA generate CASCADE;
SELECT count(adabas_drop_file('generate', f)) FROM generate_series(1, 3) f;
DROP SERVER generate;
DROP ROLE regress_generate;
