
-- DBFIND

CREATE FUNCTION adabas_dbfind(
    tbl regclass, item text, mode integer, argument bytea,
    save_as text DEFAULT NULL,
    OUT status integer, OUT quantity bigint,
    OUT last_isn bigint, OUT first_isn bigint)
AS 'MODULE_PATHNAME' LANGUAGE C;
COMMENT ON FUNCTION adabas_dbfind IS
    'finds the chain of records with a key, a partial key or a range of keys';
