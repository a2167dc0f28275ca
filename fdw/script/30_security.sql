-- Passwords and ciphers.  fdw/security/protection.c knows these columns by position.

CREATE TABLE adabas_store.protections (
  dbid integer NOT NULL,
  file integer NOT NULL,
  salt bytea NOT NULL,
  iterations integer NOT NULL,
  read_level integer NOT NULL,
  update_level integer NOT NULL,
  cipher_fingerprint bytea NOT NULL,
  PRIMARY KEY (dbid, file)
) USING heap;
COMMENT ON TABLE adabas_store.protections IS 'protection levels of files, and which are ciphered';
SELECT pg_catalog.pg_extension_config_dump('adabas_store.protections', '');

CREATE TABLE adabas_store.passwords (
  dbid integer NOT NULL,
  file integer NOT NULL,
  fingerprint bytea NOT NULL,
  read_level integer NOT NULL,
  read_search text NOT NULL,
  read_values bytea NOT NULL,
  update_level integer NOT NULL,
  update_search text NOT NULL,
  update_values bytea NOT NULL,
  PRIMARY KEY (dbid, file, fingerprint)
) USING heap;
COMMENT ON TABLE adabas_store.passwords IS 'hashed passwords of files, and what each allows';
SELECT pg_catalog.pg_extension_config_dump('adabas_store.passwords', '');

CREATE FUNCTION adabas_protect(tbl regclass, read_level integer, update_level integer) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_protect IS 'sets the levels that a password needs to read and to update a file';

CREATE FUNCTION adabas_set_password(tbl regclass, password text, read_level integer, update_level integer,
                                    read_search_buffer text DEFAULT NULL, read_value_buffer bytea DEFAULT NULL,
                                    update_search_buffer text DEFAULT NULL, update_value_buffer bytea DEFAULT NULL)
  RETURNS void AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_set_password IS 'adds a password to a file, or changes what it allows';

CREATE FUNCTION adabas_drop_password(tbl regclass, password text) RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_drop_password IS 'removes a password from a file';

