-- Queries that the Adabas files must answer as their ordinary twins do.  The
-- search path decides which are asked.
TABLE people ORDER BY isn;
TABLE cars ORDER BY isn;
TABLE many ORDER BY isn;
TABLE odd ORDER BY isn;
TABLE named ORDER BY isn;
TABLE assumed ORDER BY isn;
TABLE wages ORDER BY isn;
TABLE ledger ORDER BY isn;

SELECT isn FROM people WHERE name = 'MOVED' ORDER BY 1;
SELECT isn FROM people WHERE name LIKE 'MA%' AND 'GER' = ANY (lang) ORDER BY 1;
SELECT isn FROM people WHERE birth < '1970-01-01' OR balance IS NULL ORDER BY 1;
SELECT isn FROM people WHERE currency[2] = 'USD' AND -5 = ANY (bonus) ORDER BY 1;
SELECT name, count(*) FROM people GROUP BY 1 ORDER BY 1;
SELECT isn FROM cars WHERE ab = 'KÄFER';
SELECT n, count(*) FROM many GROUP BY 1 ORDER BY 1;
SELECT isn FROM odd WHERE aa > 'AZ';
SELECT isn FROM wages WHERE dept = 'SALE' ORDER BY 1;
SELECT count(*) FROM ledger;
SELECT isn FROM ledger WHERE id IN (1, 2, 3, 42, 5001, 5002) ORDER BY 1;
SELECT isn FROM ledger WHERE branch = 'b3' AND 't1' = ANY (tags) ORDER BY 1;
SELECT branch, count(*) FROM ledger GROUP BY 1 ORDER BY 1;
