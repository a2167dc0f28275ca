-- Makes the two exports from the JSON Lines beside them. In a database that has
-- the extension, and with both folders as the server sees them:
--   psql -v folder=/path/to/examples -v output=/tmp -f make_exports.sql
BEGIN;
CREATE SERVER make_exports FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '255');

SELECT format(
  'CREATE FOREIGN TABLE %I () SERVER make_exports
   OPTIONS (fdt_path %L, ddm_path %L, data_path %L, encoding %L)',
  'source_' || name, stem || '.fdt', stem || '.ddm', rtrim(stem, 's') || '_records.jsonl', encoding)
FROM (VALUES ('employees', 'UTF-8'), ('vehicles', 'IBM037')) AS files (name, encoding),
  concat(:'folder', '/', name) AS stem \gexec

SELECT adabas_unload('source_employees', :'output' || '/employees.dcu',
  '{"record_structure": "e4length_prefix", "byte_order": "little", "with_isn": false}');
SELECT adabas_unload('source_vehicles', :'output' || '/vehicles.rdw',
  '{"record_structure": "rdw", "with_isn": true}');
ROLLBACK;
