-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION adabas_fdw UPDATE TO '1.1'" to load this file. \quit

-- Finding and repairing damaged inverted lists

CREATE FUNCTION adabas_verify_files()
  RETURNS TABLE (dbid integer, file integer, mismatches bigint, status text)
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_verify_files() IS 'those of your files that are damaged, or could not be checked';

CREATE FUNCTION adabas_repair_files()
  RETURNS TABLE (dbid integer, file integer, mismatches bigint, status text)
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_repair_files() IS 'repairs those of your files that are damaged';

CREATE FUNCTION adabas_repair(tbl regclass) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_repair(regclass) IS 'makes all inverted lists of a file anew, from its records';

COMMENT ON FUNCTION adabas_reorder(regclass) IS 'counts the pending index changes, and has the commit fold them';
