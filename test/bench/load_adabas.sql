-- Loads the export :work/:export as file :file, into the table :table, with :more options.
CALL create_adabas_table(:'table', format('file %L, fdt_path %L, data_path %L', :'file', :'work' || '/staff.fdt', :'work' || '/' || :'export') || :'more');
