
-- Loading and unloading

CREATE FUNCTION adabas_load(tbl regclass, path text, options jsonb DEFAULT '{}',
	OUT loaded bigint, OUT rejected bigint)
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_load IS
	'add the records of an export on the server to a table''s file';

-- A procedure, because a query would describe its result to the client before
-- it could ask for the data.
CREATE PROCEDURE adabas_load_from_client(tbl regclass, options jsonb,
	OUT loaded bigint, OUT rejected bigint)
BEGIN ATOMIC
	SELECT * FROM adabas_load(tbl, '-'::text, options);
END;
COMMENT ON PROCEDURE adabas_load_from_client IS
	'add the records of an export that the client program adabas_load sends';

CREATE FUNCTION adabas_unload(tbl regclass, path text, options jsonb DEFAULT '{}')
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_unload IS
	'write a table''s records to a file on the server, decompressed or as JSON Lines';

-- fdw/load/rejects.c relies on the order of these columns, and on there being
-- no index.
CREATE TABLE adabas_store.rejects (
	dbid integer NOT NULL,
	file integer NOT NULL,
	loaded_at timestamptz NOT NULL,
	loaded_by text NOT NULL,
	source text NOT NULL,
	record_number bigint NOT NULL,
	byte_offset bigint NOT NULL,
	reason text NOT NULL,
	detail text NOT NULL,
	record bytea NOT NULL
);
ALTER TABLE adabas_store.rejects REPLICA IDENTITY FULL;
REVOKE ALL ON adabas_store.rejects FROM PUBLIC;
SELECT pg_catalog.pg_extension_config_dump('adabas_store.rejects', '');
COMMENT ON TABLE adabas_store.rejects IS 'the rows behind the view adabas_rejects';

-- A bad record holds every field, so no privilege on a table is enough.  Nor is
-- being named in loaded_by, since a name can pass to another role.
CREATE VIEW adabas_rejects WITH (security_barrier) AS
SELECT * FROM adabas_store.rejects AS r
WHERE EXISTS (
	SELECT FROM pg_catalog.pg_type AS t
	JOIN pg_catalog.pg_namespace AS n ON n.oid = t.typnamespace
	WHERE n.nspname = 'adabas_store'
		AND t.typname = pg_catalog.format('db%s_file%s_owner', r.dbid, r.file)::name
		AND pg_catalog.pg_has_role(t.typowner, 'USAGE'));
GRANT SELECT, DELETE ON adabas_rejects TO PUBLIC;
COMMENT ON VIEW adabas_rejects IS
	'bad records that a load with on_error ''reject'' set aside; for the file''s owner';
