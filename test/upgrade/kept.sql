-- What has no ordinary twin, and must stay as release 1.0 showed it.
SELECT dbid, file, name, owner, encoding, records, fdt FROM adabas_files ORDER BY 1, 2;
SELECT * FROM adabas_histogram('people', 'surname');
SELECT * FROM adabas_histogram('ledger', 'tags');
SELECT * FROM adabas_find('people', 'S2,8.', 'EURMAIER');
SELECT * FROM adabas_find('people', 'PH,5.', 'MAYER');
SELECT * FROM adabas_find('people', 'CN,4.', 'jorg');
SELECT * FROM adabas_find_coupled('cars', 'people', 3);
SELECT record FROM adabas_rejects;
SELECT adabas_read_user_data('open', 'BATCH');
SELECT name, user_id FROM adabas_checkpoints;

BEGIN;
INSERT INTO people (id) VALUES ('P1') ON CONFLICT DO NOTHING RETURNING id;
ALTER USER MAPPING FOR PUBLIC SERVER secret OPTIONS (SET password 'SALES');
SELECT isn FROM wages ORDER BY 1;
ROLLBACK;
