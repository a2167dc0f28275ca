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

-- Following a source, knowing the data, and leaving

CREATE FUNCTION adabas_sync(tbl regclass, path text, options jsonb DEFAULT '{}',
  OUT inserted bigint, OUT updated bigint, OUT deleted bigint, OUT unchanged bigint, OUT rejected bigint)
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_sync IS 'makes a table''s file equal to an export on the server';

CREATE PROCEDURE adabas_sync_from_client(tbl regclass, options jsonb,
  OUT inserted bigint, OUT updated bigint, OUT deleted bigint, OUT unchanged bigint, OUT rejected bigint)
BEGIN ATOMIC
  SELECT * FROM adabas_sync(tbl, '-'::text, options);
END;
COMMENT ON PROCEDURE adabas_sync_from_client IS
  'makes a table''s file equal to an export that the client program adabas_load sends';

CREATE FUNCTION adabas_sync_from(tbl regclass, source regclass, options jsonb DEFAULT '{}',
  OUT inserted bigint, OUT updated bigint, OUT deleted bigint, OUT unchanged bigint, OUT rejected bigint)
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_sync_from IS 'makes a table''s file equal to that of another table';

CREATE FUNCTION adabas_profile(tbl regclass)
  RETURNS TABLE (short_name text, column_name text, filled bigint, distinct_values bigint, min_value text,
                 max_value text, max_length integer, max_occurrences integer, unreadable bigint,
                 distinct_is_estimate boolean)
  AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT ROWS 50;
COMMENT ON FUNCTION adabas_profile IS 'what is really in each field of a table''s file';

CREATE FUNCTION adabas_convert(tbl regclass, schema_name name, options jsonb DEFAULT '{}')
  RETURNS TABLE (table_name text, row_count bigint)
  AS 'MODULE_PATHNAME' LANGUAGE C ROWS 5;
COMMENT ON FUNCTION adabas_convert IS 'copies a table into ordinary parent and child tables, which need no extension';

-- ADATCP

CREATE FUNCTION adabas_call_frame(server name, frame bytea, encoding text DEFAULT 'ISO-8859-1',
                                  max_reply_length integer DEFAULT 67108864)
  RETURNS bytea
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_call_frame IS 'answers a call that adabas_serve has received';

-- Adabas Native SQL as text, and the functions that its translations need

CREATE FUNCTION adabas_translate(statement text) RETURNS text
  AS 'MODULE_PATHNAME' LANGUAGE C STRICT;
COMMENT ON FUNCTION adabas_translate(text) IS 'the SQL that replaces a statement of Adabas Native SQL';

CREATE FUNCTION adabas_exec(statement text, variables jsonb DEFAULT '{}') RETURNS SETOF jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C ROWS 1;
COMMENT ON FUNCTION adabas_exec(text, jsonb) IS 'runs a statement of Adabas Native SQL';

CREATE FUNCTION adabas_sort_isns(tbl regclass, isns bigint[], order_by text[] DEFAULT NULL,
                                 descending boolean DEFAULT false, save_as text DEFAULT NULL) RETURNS SETOF bigint
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_sort_isns(regclass, bigint[], text[], boolean, text)
  IS 'makes a list of the given ISNs, ordered by up to three descriptors';

CREATE FUNCTION adabas_value_buffer(tbl regclass, field text, search_values text[]) RETURNS bytea
  AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT;
COMMENT ON FUNCTION adabas_value_buffer(regclass, text, text[])
  IS 'values of a field as a value buffer, for search terms of length 0';

CREATE FUNCTION adabas_derived_values(tbl regclass, field text, isn bigint) RETURNS text[]
  AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT;
COMMENT ON FUNCTION adabas_derived_values(regclass, text, bigint)
  IS 'the values that one record has for a subdescriptor or superdescriptor';
