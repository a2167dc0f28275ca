-- Run this in psql, with the example's folder as the server sees it:
--   psql -v folder=/path/to/examples -f demo.sql
\set ECHO all
CREATE EXTENSION adabas_fdw;
CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;

-- One statement loads the folder. Each export is paired with its FDT and DDM, and
-- its layout is detected. One is as Linux writes them, the other in EBCDIC.
IMPORT FOREIGN SCHEMA adabas FROM SERVER hr INTO public OPTIONS (directory :'folder');

-- A search. Multiple-value fields such as LANG are arrays.
SELECT isn, first_name, name, birth, city, lang FROM employees
WHERE city IN ('LYON', 'KÖLN') AND 'ENG' = ANY (lang) ORDER BY isn;

-- It runs as an Adabas search buffer, and reads only the records that match.
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF)
SELECT first_name, name FROM employees
WHERE city IN ('LYON', 'KÖLN') AND 'ENG' = ANY (lang);

-- The members of a periodic group are arrays that line up. An MU field within
-- one has two dimensions.
SELECT name, currency, salary, bonus FROM employees WHERE personnel_id = '20010000';
SELECT name, income.* FROM employees,
  unnest(currency, salary) WITH ORDINALITY AS income (currency, salary, occurrence)
WHERE personnel_id = '20010000';

-- A join of two Adabas files with an ordinary table.
CREATE TABLE departments (dept text PRIMARY KEY, title text);
INSERT INTO departments VALUES ('SALE01', 'Home sales'), ('SALE02', 'Export sales'),
  ('TECH01', 'Research'), ('TECH02', 'Workshop'), ('FINA01', 'Accounts');
SELECT title, count(DISTINCT reg_num) AS vehicles, sum(cost) AS maintenance
FROM departments JOIN employees USING (dept) JOIN vehicles USING (personnel_id)
  LEFT JOIN unnest(maint_cost) AS cost ON true
GROUP BY title ORDER BY title;

-- A histogram comes from the inverted list, without reading a record.
SELECT value, quantity FROM adabas_histogram('employees', 'lang');
