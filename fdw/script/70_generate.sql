
-- Record layouts for programs

CREATE FUNCTION adabas_generate(
    tbl regclass, language text,
    fields text[] DEFAULT NULL, occurrences jsonb DEFAULT '{}',
    prefix text DEFAULT '', suffix text DEFAULT '',
    indexed boolean DEFAULT false, static boolean DEFAULT false,
    signed boolean DEFAULT false, alias text DEFAULT NULL,
    cursor_name text DEFAULT NULL, name_length integer DEFAULT NULL)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C STABLE;
COMMENT ON FUNCTION adabas_generate IS
    'declarations of a record buffer in COBOL, PL/I, FORTRAN or Ada';

CREATE FUNCTION adabas_generate_format_buffer(
    tbl regclass, language text,
    fields text[] DEFAULT NULL, occurrences jsonb DEFAULT '{}')
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C STABLE;
COMMENT ON FUNCTION adabas_generate_format_buffer IS
    'format buffer that fills the record buffer of adabas_generate';
