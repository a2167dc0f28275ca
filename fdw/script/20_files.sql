-- These two give nothing for a file that the caller may not know of.
CREATE FUNCTION adabas_store.file_status(dbid integer, file integer)
  RETURNS TABLE (owner regrole, records bigint, pending_changes bigint, size bigint,
                 read_level integer, update_level integer, is_ciphered boolean)
  AS 'MODULE_PATHNAME', 'adabas_file_status' LANGUAGE C STABLE STRICT ROWS 1;
COMMENT ON FUNCTION adabas_store.file_status(integer, integer) IS 'behind the view adabas_files';

CREATE FUNCTION adabas_store.file_fields(dbid integer, file integer)
  RETURNS TABLE ("position" integer, short_name text, long_name text, kind text, level integer,
                 format text, length integer, scale integer, options text, is_descriptor boolean,
                 periodic_group text, type text, definition text)
  AS 'MODULE_PATHNAME', 'adabas_file_fields' LANGUAGE C STABLE STRICT ROWS 50;
COMMENT ON FUNCTION adabas_store.file_fields(integer, integer) IS 'behind the view adabas_fields';

CREATE VIEW adabas_files WITH (security_barrier) AS
  SELECT f.dbid, f.file, f.name, s.owner, f.encoding, s.records, s.pending_changes, s.size,
         s.read_level, s.update_level, s.is_ciphered, f.format_version, f.fdt
  FROM adabas_store.files f, adabas_store.file_status(f.dbid, f.file) s;
COMMENT ON VIEW adabas_files IS 'Adabas files that you own, or reach through a server';

CREATE VIEW adabas_fields WITH (security_barrier) AS
  SELECT f.dbid, f.file, f.name AS file_name, d.*
  FROM adabas_store.files f, adabas_store.file_fields(f.dbid, f.file) d;
COMMENT ON VIEW adabas_fields IS 'fields and descriptors of the files in adabas_files';

GRANT SELECT ON adabas_files, adabas_fields TO PUBLIC;

CREATE FUNCTION adabas_histogram(tbl regclass, descriptor text, from_value text DEFAULT NULL,
                                 to_value text DEFAULT NULL, descending boolean DEFAULT false)
  RETURNS TABLE (value text, quantity bigint, occurrence integer)
  AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION adabas_histogram(regclass, text, text, text, boolean)
  IS 'values of a descriptor as text, with their numbers of records';

CREATE FUNCTION adabas_histogram(tbl regclass, descriptor text, from_value anyelement,
                                 to_value anyelement, descending boolean DEFAULT false)
  RETURNS TABLE (value anyelement, quantity bigint, occurrence integer)
  AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION adabas_histogram(regclass, text, anyelement, anyelement, boolean)
  IS 'values of a descriptor in the type of the bounds, with their numbers of records';

CREATE FUNCTION adabas_verify(tbl regclass)
  RETURNS TABLE (descriptor text, value text, occurrence integer, isn bigint, problem text)
  AS 'MODULE_PATHNAME' LANGUAGE C STABLE;
COMMENT ON FUNCTION adabas_verify(regclass) IS 'mismatches between records and inverted lists';

CREATE FUNCTION adabas_reorder(tbl regclass) RETURNS bigint
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_reorder(regclass) IS 'folds all pending index changes, and counts them';

CREATE FUNCTION adabas_add_descriptor(tbl regclass, definition text, is_unique boolean DEFAULT false,
                                      long_name text DEFAULT NULL) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_add_descriptor(regclass, text, boolean, text)
  IS 'inverts a field, or a derived descriptor written as in an FDT';

CREATE FUNCTION adabas_release_descriptor(tbl regclass, descriptor text) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_release_descriptor(regclass, text) IS 'removes the inverted list of a descriptor';

CREATE FUNCTION adabas_drop_file(server name, file integer) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_drop_file(name, integer) IS 'deletes a file with all its records';

