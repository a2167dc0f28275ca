-- Small writes, which can be repeated.  The search path decides whether they go
-- to the Adabas files or to their ordinary twins.
UPDATE people SET name = 'MAIER', lang = lang || '{SPA}' WHERE isn = (SELECT min(isn) FROM people WHERE name = 'MEYER');
UPDATE wages SET wage = wage * 2, dept = CASE dept WHEN 'SALE' THEN 'TECH' ELSE 'SALE' END WHERE isn < 3;
UPDATE ledger SET branch = branch || 'x', tags = tags[2:] || '{t1}' WHERE id <= 20;
DELETE FROM ledger WHERE id = (SELECT min(id) FROM ledger);
INSERT INTO ledger SELECT max(isn) + 1, max(id) + 1, 'b3', '{new}', 'later' FROM ledger;
