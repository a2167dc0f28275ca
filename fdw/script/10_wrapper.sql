-- complain if script is sourced in psql, rather than via CREATE EXTENSION
\echo Use "CREATE EXTENSION adabas_fdw" to load this file. \quit

CREATE FUNCTION adabas_fdw_handler() RETURNS fdw_handler
  AS 'MODULE_PATHNAME' LANGUAGE C STRICT;
COMMENT ON FUNCTION adabas_fdw_handler() IS 'handler of adabas_fdw';

CREATE FUNCTION adabas_fdw_validator(text[], oid) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C STRICT;
COMMENT ON FUNCTION adabas_fdw_validator(text[], oid) IS 'validator of adabas_fdw';

CREATE FOREIGN DATA WRAPPER adabas_fdw
  HANDLER adabas_fdw_handler VALIDATOR adabas_fdw_validator;
COMMENT ON FOREIGN DATA WRAPPER adabas_fdw IS 'Adabas files, kept in this database';

CREATE SCHEMA adabas_store;
COMMENT ON SCHEMA adabas_store IS 'records and inverted lists of Adabas files; not for direct use';

-- The C code knows these columns by position.
CREATE TABLE adabas_store.files (
  dbid integer NOT NULL,
  file integer NOT NULL,
  format_version integer NOT NULL,
  name text NOT NULL,
  encoding text NOT NULL,
  fdt text NOT NULL,
  names text[] NOT NULL,
  is_from_ddm boolean NOT NULL,
  encoding_is_assumed boolean NOT NULL,
  PRIMARY KEY (dbid, file)
) USING heap;
COMMENT ON TABLE adabas_store.files IS 'directory of Adabas files';
SELECT pg_catalog.pg_extension_config_dump('adabas_store.files', '');

CREATE FUNCTION adabas_store.ddl() RETURNS event_trigger
  AS 'MODULE_PATHNAME', 'adabas_fdw_ddl' LANGUAGE C;
COMMENT ON FUNCTION adabas_store.ddl() IS 'defines, loads and changes Adabas files after DDL';

CREATE EVENT TRIGGER adabas_fdw_ddl ON ddl_command_end
  WHEN TAG IN ('CREATE FOREIGN TABLE', 'ALTER FOREIGN TABLE', 'ALTER TABLE', 'IMPORT FOREIGN SCHEMA',
               -- These can rename a column of any relation.
               'ALTER VIEW', 'ALTER MATERIALIZED VIEW', 'ALTER TYPE')
  EXECUTE FUNCTION adabas_store.ddl();
ALTER EVENT TRIGGER adabas_fdw_ddl ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER adabas_fdw_ddl IS 'makes DDL on foreign tables of adabas_fdw take effect';

