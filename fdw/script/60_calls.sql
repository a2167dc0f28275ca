-- Direct calls, and the counterparts of Adabas Native SQL's statements.

CREATE TABLE adabas_store.user_data (
  dbid integer,
  user_id text COLLATE "C",
  data bytea NOT NULL,
  PRIMARY KEY (dbid, user_id)
);
COMMENT ON TABLE adabas_store.user_data IS
  'the restart data that each Adabas user ID stored last';

CREATE TABLE adabas_store.checkpoints (
  dbid integer NOT NULL,
  name text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  written_at timestamptz NOT NULL,
  lsn pg_lsn NOT NULL
);
COMMENT ON TABLE adabas_store.checkpoints IS 'checkpoints that programs wrote';

CREATE TABLE adabas_store.couplings (
  dbid integer,
  file integer,
  descriptor text COLLATE "C" NOT NULL,
  other_file integer,
  other_descriptor text COLLATE "C" NOT NULL,
  PRIMARY KEY (dbid, file, other_file)
);
COMMENT ON TABLE adabas_store.couplings IS
  'pairs of coupled files, each in both directions';

SELECT pg_catalog.pg_extension_config_dump('adabas_store.user_data', '');
SELECT pg_catalog.pg_extension_config_dump('adabas_store.checkpoints', '');
SELECT pg_catalog.pg_extension_config_dump('adabas_store.couplings', '');

-- The CASE keeps the cast away from the options of other wrappers.
CREATE VIEW adabas_store.usable_databases AS
  SELECT CASE WHEN w.fdwhandler = 'adabas_fdw_handler()'::regprocedure
        THEN coalesce(o.option_value::integer, 1) END AS dbid
  FROM pg_catalog.pg_foreign_server s
  JOIN pg_catalog.pg_foreign_data_wrapper w ON w.oid = s.srvfdw
  LEFT JOIN pg_catalog.pg_options_to_table(s.srvoptions) o ON o.option_name = 'dbid'
  WHERE pg_catalog.has_server_privilege(s.oid, 'USAGE');
COMMENT ON VIEW adabas_store.usable_databases IS
  'the databases of the servers on which you have USAGE';

CREATE VIEW adabas_checkpoints WITH (security_barrier) AS
  SELECT * FROM adabas_store.checkpoints
  WHERE dbid IN (SELECT dbid FROM adabas_store.usable_databases);
COMMENT ON VIEW adabas_checkpoints IS 'checkpoints in the databases that you may use';

CREATE VIEW adabas_couplings WITH (security_barrier) AS
  SELECT * FROM adabas_store.couplings
  WHERE file < other_file AND dbid IN (SELECT dbid FROM adabas_store.usable_databases);
COMMENT ON VIEW adabas_couplings IS 'coupled files in the databases that you may use';

GRANT SELECT ON adabas_checkpoints, adabas_couplings TO PUBLIC;

CREATE FUNCTION adabas_call(
  server name, command text, file integer DEFAULT 0,
  isn bigint DEFAULT 0, isn_lower_limit bigint DEFAULT 0,
  command_id text DEFAULT NULL, options text DEFAULT NULL,
  additions1 text DEFAULT NULL,
  format_buffer text DEFAULT NULL, record_buffer bytea DEFAULT NULL,
  search_buffer text DEFAULT NULL, value_buffer bytea DEFAULT NULL,
  additions4 text DEFAULT NULL, isn_quantity bigint DEFAULT 0,
  isn_buffer bigint[] DEFAULT NULL,
  record_buffer_length bigint DEFAULT NULL,
  isn_buffer_length bigint DEFAULT NULL,
  OUT response integer, OUT subcode integer, OUT isn bigint,
  OUT quantity bigint, OUT record_buffer bytea, OUT isn_buffer bigint[])
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_call IS
  'runs an Adabas command, and returns its response code and buffers';

CREATE FUNCTION adabas_call_message() RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_call_message IS
  'explains the response code of the last adabas_call';

CREATE FUNCTION adabas_find(
  tbl regclass, search_buffer text, value_buffer bytea,
  order_by text[] DEFAULT NULL, descending boolean DEFAULT false,
  save_as text DEFAULT NULL) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_find IS
  'FIND: the ISNs that match a search buffer and a value buffer';

CREATE FUNCTION adabas_find_coupled(
  tbl regclass, other_tbl regclass, isn bigint,
  save_as text DEFAULT NULL) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C ROWS 10;
COMMENT ON FUNCTION adabas_find_coupled IS
  'FIND COUPLED: the ISNs that are coupled to a record of another file';

CREATE FUNCTION adabas_compare(
  tbl regclass, first text, operator text, second text,
  save_as text DEFAULT NULL) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_compare IS
  'COMPARE: combines two saved lists by AND, OR or BUT NOT';

CREATE FUNCTION adabas_sort(
  tbl regclass, list text, order_by text[],
  descending boolean DEFAULT false,
  save_as text DEFAULT NULL) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_sort IS
  'SORT: orders a saved list by up to three descriptors';

CREATE FUNCTION adabas_list(
  tbl regclass, list text,
  descending boolean DEFAULT false) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_list IS 'the ISNs of a saved list, in either direction';

CREATE FUNCTION adabas_release_list(tbl regclass, list text DEFAULT NULL) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_release_list IS
  'RELEASE: discards a saved list, or all those of a file';

CREATE FUNCTION adabas_read_isn(
  tbl regclass, isn bigint, sequence boolean DEFAULT false) RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_read_isn IS
  'READ ISN: the given ISN or, with sequence, the next higher one in use';

CREATE FUNCTION adabas_read_physical(
  tbl regclass, from_isn bigint DEFAULT NULL,
  max_records bigint DEFAULT NULL) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_read_physical IS
  'READ PHYSICAL: the ISNs of a file, from a given one';

CREATE FUNCTION adabas_read_logical(
  tbl regclass, descriptor text,
  search_buffer text DEFAULT NULL, value_buffer bytea DEFAULT NULL,
  from_isn bigint DEFAULT NULL, descending boolean DEFAULT false,
  max_records bigint DEFAULT NULL) RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_read_logical IS
  'READ LOGICAL: ISNs in the order of a descriptor, from a value or an ISN';

CREATE FUNCTION adabas_couple(
  tbl regclass, descriptor text,
  other_tbl regclass, other_descriptor text) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_couple IS 'couples two files by a descriptor of each';

CREATE FUNCTION adabas_uncouple(tbl regclass, other_tbl regclass) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_uncouple IS 'ends the coupling of two files';

CREATE FUNCTION adabas_connect(
  server name, read_files integer[] DEFAULT NULL,
  update_files integer[] DEFAULT NULL, user_id text DEFAULT NULL,
  time_zone text DEFAULT 'UTC') RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_connect IS
  'CONNECT: restricts this session to the listed files, and returns its user data';

CREATE FUNCTION adabas_disconnect(
  server name, user_data bytea DEFAULT NULL) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_disconnect IS
  'DBCLOSE: discards the file lists and saved lists of this session';

CREATE FUNCTION adabas_write_user_data(server name, user_data bytea) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_write_user_data IS
  'stores restart data, which commits with the transaction';

CREATE FUNCTION adabas_read_user_data(
  server name, user_id text DEFAULT NULL) RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_read_user_data IS 'READ USERDATA: the stored restart data';

CREATE FUNCTION adabas_checkpoint(
  server name, name text, user_data bytea DEFAULT NULL) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_checkpoint IS 'CHECKPOINT: adds a row to adabas_checkpoints';

CREATE FUNCTION adabas_write_log(server name, user_data bytea) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_write_log IS
  'WRITE TO LOG: emits a logical decoding message with the prefix adabas_fdw';
