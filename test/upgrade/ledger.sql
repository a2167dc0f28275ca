-- Goes with test/formats/source.sql: a larger ciphered file and its ordinary
-- twin, which writes.sql then leaves with pending changes.
CREATE FOREIGN TABLE ledger (
  isn bigint, id int OPTIONS (descriptor 'unique'), branch text OPTIONS (descriptor 'true'),
  tags text[] OPTIONS (descriptor 'true'), note text) SERVER secret;
CREATE TABLE plain.ledger (LIKE ledger);
INSERT INTO plain.ledger
  SELECT i, i, 'b' || i % 7, ARRAY['t' || i % 3, 'u' || i % 5], repeat(md5(i::text), 1 + i / 5000 * 500)
  FROM generate_series(1, 5000) i;
INSERT INTO ledger TABLE plain.ledger;
