--
-- PostgreSQL database dump
--


-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: adabas_fdw; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS adabas_fdw WITH SCHEMA public;


--
-- Name: EXTENSION adabas_fdw; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON EXTENSION adabas_fdw IS 'Query Adabas data with SQL, from an engine inside the extension';


--
-- Name: plain; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA plain;


--
-- Name: db1_file1_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db1_file1_owner AS (
);


--
-- Name: db1_file2_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db1_file2_owner AS (
);


--
-- Name: db1_file3_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db1_file3_owner AS (
);


--
-- Name: db1_file4_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db1_file4_owner AS (
);


--
-- Name: db1_file5_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db1_file5_owner AS (
);


--
-- Name: db1_file6_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db1_file6_owner AS (
);


--
-- Name: db2_file1_owner; Type: TYPE; Schema: adabas_store; Owner: -
--

CREATE TYPE adabas_store.db2_file1_owner AS (
);


--
-- Name: open; Type: SERVER; Schema: -; Owner: -
--

CREATE SERVER open FOREIGN DATA WRAPPER adabas_fdw;


--
-- Name: secret; Type: SERVER; Schema: -; Owner: -
--

CREATE SERVER secret FOREIGN DATA WRAPPER adabas_fdw OPTIONS (
    dbid '2'
);


--
-- Name: USER MAPPING public SERVER secret; Type: USER MAPPING; Schema: -; Owner: -
--

CREATE USER MAPPING FOR public SERVER secret OPTIONS (
    cipher '12345678',
    password 'MASTER'
);


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: db1_file1_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file1_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db1_file1_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file1_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db1_file1_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db1_file1_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file1_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db1_file1_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db1_file1_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file1_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db1_file1_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file1_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db1_file1_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db1_file1_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db1_file1_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db1_file1_isn OWNED BY adabas_store.db1_file1_records.isn;


--
-- Name: db1_file2_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file2_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db1_file2_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file2_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db1_file2_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db1_file2_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file2_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db1_file2_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db1_file2_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file2_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db1_file2_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file2_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db1_file2_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db1_file2_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db1_file2_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db1_file2_isn OWNED BY adabas_store.db1_file2_records.isn;


--
-- Name: db1_file3_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file3_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db1_file3_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file3_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db1_file3_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db1_file3_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file3_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db1_file3_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db1_file3_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file3_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db1_file3_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file3_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db1_file3_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db1_file3_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db1_file3_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db1_file3_isn OWNED BY adabas_store.db1_file3_records.isn;


--
-- Name: db1_file4_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file4_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db1_file4_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file4_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db1_file4_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db1_file4_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file4_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db1_file4_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db1_file4_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file4_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db1_file4_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file4_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db1_file4_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db1_file4_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db1_file4_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db1_file4_isn OWNED BY adabas_store.db1_file4_records.isn;


--
-- Name: db1_file5_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file5_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db1_file5_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file5_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db1_file5_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db1_file5_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file5_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db1_file5_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db1_file5_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file5_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db1_file5_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file5_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db1_file5_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db1_file5_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db1_file5_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db1_file5_isn OWNED BY adabas_store.db1_file5_records.isn;


--
-- Name: db1_file6_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file6_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db1_file6_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file6_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db1_file6_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db1_file6_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file6_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db1_file6_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db1_file6_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db1_file6_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db1_file6_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db1_file6_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db1_file6_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db1_file6_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db1_file6_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db1_file6_isn OWNED BY adabas_store.db1_file6_records.isn;


--
-- Name: db2_file1_blocks; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db2_file1_blocks (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    directory bytea NOT NULL,
    lists bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0.05');
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN key SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN directory SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN directory SET STORAGE MAIN;
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN lists SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_blocks ALTER COLUMN lists SET STORAGE EXTERNAL;


--
-- Name: db2_file1_changes; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db2_file1_changes (
    key bytea NOT NULL,
    "position" bigint NOT NULL,
    sign smallint NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000', vacuum_index_cleanup='on', vacuum_truncate=off);
ALTER TABLE ONLY adabas_store.db2_file1_changes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_changes ALTER COLUMN "position" SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_changes ALTER COLUMN sign SET STATISTICS 0;


--
-- Name: db2_file1_claims; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db2_file1_claims (
    key bytea NOT NULL,
    isn bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY adabas_store.db2_file1_claims ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_claims ALTER COLUMN isn SET STATISTICS 0;


--
-- Name: db2_file1_records; Type: TABLE; Schema: adabas_store; Owner: -
--

CREATE TABLE adabas_store.db2_file1_records (
    isn bigint NOT NULL,
    record bytea NOT NULL
);
ALTER TABLE ONLY adabas_store.db2_file1_records ALTER COLUMN isn SET STATISTICS 0;
ALTER TABLE ONLY adabas_store.db2_file1_records ALTER COLUMN record SET STATISTICS 0;


--
-- Name: db2_file1_isn; Type: SEQUENCE; Schema: adabas_store; Owner: -
--

CREATE SEQUENCE adabas_store.db2_file1_isn
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: db2_file1_isn; Type: SEQUENCE OWNED BY; Schema: adabas_store; Owner: -
--

ALTER SEQUENCE adabas_store.db2_file1_isn OWNED BY adabas_store.db2_file1_records.isn;


--
-- Name: assumed; Type: TABLE; Schema: plain; Owner: -
--

CREATE TABLE plain.assumed (
    isn bigint,
    aa text
);


--
-- Name: cars; Type: TABLE; Schema: plain; Owner: -
--

CREATE TABLE plain.cars (
    isn bigint,
    aa text,
    ab text
);


--
-- Name: many; Type: VIEW; Schema: plain; Owner: -
--

CREATE VIEW plain.many AS
 SELECT isn.isn,
    ((((isn.isn % (11)::bigint) = 0))::integer)::smallint AS n
   FROM generate_series((63800)::bigint, (65600)::bigint) isn(isn)
UNION ALL
 SELECT "*VALUES*".column1 AS isn,
    "*VALUES*".column2 AS n
   FROM (VALUES ('4294967294'::bigint,NULL::smallint)) "*VALUES*";


--
-- Name: named; Type: TABLE; Schema: plain; Owner: -
--

CREATE TABLE plain.named (
    isn bigint,
    code text
);


--
-- Name: odd; Type: TABLE; Schema: plain; Owner: -
--

CREATE TABLE plain.odd (
    isn bigint,
    aa text
);


--
-- Name: people; Type: TABLE; Schema: plain; Owner: -
--

CREATE TABLE plain.people (
    isn bigint,
    id text,
    first_name text,
    name text,
    birth date,
    balance numeric(9,2),
    grade integer,
    big bigint,
    ratio double precision,
    flags integer,
    raw bytea,
    story text,
    seen timestamp without time zone,
    lang text[],
    currency text[],
    contract integer[],
    bonus integer[],
    active boolean,
    note text
);


--
-- Name: wages; Type: TABLE; Schema: plain; Owner: -
--

CREATE TABLE plain.wages (
    isn bigint,
    dept text,
    wage numeric(9,2)
);


--
-- Name: assumed; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.assumed (
    isn bigint,
    aa text
)
SERVER open
OPTIONS (
    file '6'
);


--
-- Name: cars; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.cars (
    isn bigint,
    aa text,
    ab text
)
SERVER open
OPTIONS (
    file '2'
);


--
-- Name: many; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.many (
    isn bigint,
    n smallint
)
SERVER open
OPTIONS (
    file '3'
);
ALTER FOREIGN TABLE public.many ALTER COLUMN n OPTIONS (
    descriptor 'true'
);


--
-- Name: named; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.named (
    isn bigint,
    code text
)
SERVER open
OPTIONS (
    file '5'
);


--
-- Name: odd; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.odd (
    isn bigint,
    aa text
)
SERVER open
OPTIONS (
    file '4'
);


--
-- Name: people; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.people (
    isn bigint,
    id text,
    first_name text,
    name text,
    birth date,
    balance numeric(9,2),
    grade integer,
    big bigint,
    ratio double precision,
    flags integer,
    raw bytea,
    story text,
    seen timestamp without time zone,
    lang text[],
    currency text[],
    contract integer[],
    bonus integer[],
    active boolean,
    note text
)
SERVER open
OPTIONS (
    file '1'
);


--
-- Name: wages; Type: FOREIGN TABLE; Schema: public; Owner: -
--

CREATE FOREIGN TABLE public.wages (
    isn bigint,
    dept text,
    wage numeric(9,2)
)
SERVER secret
OPTIONS (
    file '1'
);
ALTER FOREIGN TABLE public.wages ALTER COLUMN dept OPTIONS (
    descriptor 'true',
    length '4'
);


--
-- Data for Name: checkpoints; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.checkpoints (dbid, name, user_id, written_at, lsn) FROM stdin;
1	CP01	BATCH	2026-12-20 21:10:48.949318+00	0/1AFADC0
\.


--
-- Data for Name: couplings; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.couplings (dbid, file, descriptor, other_file, other_descriptor) FROM stdin;
1	1	AA	2	AA
1	2	AA	1	AA
\.


--
-- Data for Name: db1_file1_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file1_blocks (key, "position", directory, lists) FROM stdin;
\\x232301	90	\\x03232301001e1e	\\x030303030303030303030303030303030303030303030303030303030303
\\x4141015039	27	\\x054141015031000101064141015031300001010641410150313100010106414101503132000101064141015031330001010641410150313400010106414101503135000101064141015031360001010641410150313700010106414101503138000101064141015031390001010541410150320001010641410150323000010106414101503231000101064141015032320001010641410150323300010106414101503234000101064141015032350001010641410150323600010106414101503237000101064141015032380001010641410150323900010105414101503300010106414101503330000101054141015034000101054141015035000101054141015036000101054141015037000101054141015038000101054141015039000101	\\x031e2124272a2d30333639063c3f4245484b4e515457095a0c0f1215181b
\\x414401c385535452c3964d	87	\\x084144014d41494552000a0a084144014d45594552000a0a0b414401c385535452c3964d000a0a	\\x030909090909090909090909090909090909090906090909090909090909
\\x414501830b19ed	87	\\x044145018000060607414501830aee2d00010107414501830aefbd00010107414501830af14d00010107414501830af2dd00010107414501830af5fd00010107414501830af78d00010107414501830af91d00010107414501830afaad00010107414501830afdcd00010107414501830aff5d00010107414501830b00ed00010107414501830b027d00010107414501830b059d00010107414501830b072d00010107414501830b08bd00010107414501830b0a4d00010107414501830b0d6d00010107414501830b0efd00010107414501830b108d00010107414501830b121d00010107414501830b153d00010107414501830b16cd00010107414501830b185d00010107414501830b19ed000101	\\x0f0f0f0f0f0f0306090c1215181b2124272a303336393f4245484e515457
\\x414602	84	\\x064146017ec7f2000101064146017ecbf3000101064146017ecff4000101064146017ed7f6000101064146017edbf7000101064146017edff8000101064146017ee7fa000101064146017eebfb000101064146017eeffc000101064146017ef7fe000101064146017efbff00010104414601800001010641460182080200010106414601820c03000101064146018210040001010641460182180600010106414601821c07000101064146018220080001010641460182280a00010106414601822c0b0001010641460182300c0001010641460182380e00010106414601823c0f00010103414602000707	\\x0306090f12151b1e21272a2d3336393f42454b4e51575a0c0c0c0c0c0c0c
\\x4147018208ac	90	\\x064147017efc19000101064147017efc88000101064147017efcf7000101064147017efd66000101064147017efdd5000101064147017efe44000101064147017efeb3000101064147017eff22000101054147017f91000101044147018000010105414701816f000101064147018200de0001010641470182014d000101064147018201bc0001010641470182022b0001010641470182029a0001010641470182030900010106414701820378000101064147018203e700010106414701820456000101064147018204c500010106414701820534000101064147018205a30001010641470182061200010106414701820681000101064147018206f00001010641470182075f000101064147018207ce0001010641470182083d000101064147018208ac000101	\\x0306090c0f1215181b1e2124272a2d303336393c3f4245484b4e5154575a
\\x414801883782dace9d900000	90	\\x0c41480178968760443b0800000001010c414801789c147625b13000000001010c41480178a1a18c07275800000001010c41480178a72ea1e89d8000000001010c41480178acbbb7ca13a800000001010c41480178b248cdab89d000000001010c41480178b7d5e38cfff800000001010c41480178bd62f96e762000000001010c41480178c2f00f4fec4800000001010c41480178c87d2531627000000001010c41480178ce0a3b12d89800000001010c41480178d39750f44ec000000001010c41480178d92466d5c4e800000001010c41480178deb17cb73b1000000001010c41480178e43e9298b13800000001010c41480178e9cba87a276000000001010c41480178ef58be5b9d8800000001010c41480178f4e5d43d13b000000001010c41480178fa72ea1e89d8000000010104414801800001010c41480188058d15e1762800000001010c414801880b1a2bc2ec5000000001010c4148018810a741a4627800000001010c4148018816345785d8a000000001010c414801881bc16d674ec800000001010c41480188214e8348c4f000000001010c4148018826db992a3b1800000001010c414801882c68af0bb14000000001010c4148018831f5c4ed276800000001010c414801883782dace9d900000000101	\\x0306090c0f1215181b1e2124272a2d303336393c3f4245484b4e5154575a
\\x414901c002000000000000	90	\\x0b4149014009ffffffffffff0001010b414901400bffffffffffff0001010b414901400dffffffffffff0001010b414901400fffffffffffff0001010b4149014013ffffffffffff0001010b4149014017ffffffffffff0001010b414901401bffffffffffff0001010b414901401fffffffffffff0001010b4149014027ffffffffffff0001010b414901402fffffffffffff0001010b414901403fffffffffffff0001010b41490180000000000000000001010b414901bfc00000000000000001010b414901bfd00000000000000001010b414901bfd80000000000000001010b414901bfe00000000000000001010b414901bfe40000000000000001010b414901bfe80000000000000001010b414901bfec0000000000000001010b414901bff00000000000000001010b414901bff20000000000000001010b414901bff40000000000000001010b414901bff60000000000000001010b414901bff80000000000000001010b414901bffa0000000000000001010b414901bffc0000000000000001010b414901bffe0000000000000001010b414901c0000000000000000001010b414901c0010000000000000001010b414901c002000000000000000101	\\x0306090c0f1215181b1e2124272a2d303336393c3f4245484b4e5154575a
\\x414a018300ea60	90	\\x06414a018207d000010106414a01820fa000010106414a0182177000010106414a01821f4000010106414a0182271000010106414a01822ee000010106414a018236b000010106414a01823e8000010106414a0182465000010106414a01824e2000010106414a018255f000010106414a01825dc000010106414a0182659000010106414a01826d6000010106414a0182753000010106414a01827d0000010107414a01830084d000010107414a0183008ca000010107414a018300947000010107414a0183009c4000010107414a018300a41000010107414a018300abe000010107414a018300b3b000010107414a018300bb8000010107414a018300c35000010107414a018300cb2000010107414a018300d2f000010107414a018300dac000010107414a018300e29000010107414a018300ea60000101	\\x0306090c0f1215181b1e2124272a2d303336393c3f4245484b4e5154575a
\\x414d02	87	\\x0a414d01861230a2fd3f370001010a414d01861230a31bc3b70001010a414d01861230a33a48370001010a414d01861230a358ccb70001010a414d01861230a37751370001010a414d01861230a395d5b70001010a414d01861230a3b45a370001010a414d01861230a3d2deb70001010a414d01861230a3f163370001010a414d01861230a40fe7b70001010a414d01861230a42e6c370001010a414d01861230a44cf0b70001010a414d01861230a46b75370001010a414d01861230a489f9b70001010a414d01861230a4a87e3700010103414d02000f0f	\\x060c12181e242a30363c42484e545a030606060606060606060606060606
\\x414e01474552	90	\\x06414e01454e4700171706414e0146524500070706414e01474552000f0f	\\x0303030603030603030603030603030603030603030603090c0c0c0c0c0c060309030903090309030903090309
\\x415001555344	8589934679	\\x0641500145555201141406415001555344020a0a	\\x030306030603060306030603060306030603060306090909090909090909
\\x415101811d	4294967383	\\x054151017fe3020101054151017fe6020101054151017fe9020101054151017fec020101054151017fef020101054151017ff2020101054151017ff5020101054151017ff8020101054151017ffb020101054151017ffe02010105415101810101010105415101810201010105415101810401010105415101810501010105415101810701010105415101810801010105415101810a01010105415101810b01010105415101810d01010105415101810e01010105415101811001010105415101811101010105415101811301010105415101811401010105415101811601010105415101811701010105415101811901010105415101811a01010105415101811c01010105415101811d010101	\\x574e453c332a21180f0603060c0f15181e21272a3033393c42454b4e5457
\\x415201811d	4294967383	\\x054152017ffb020a0a05415201810101010105415201810201010105415201810401010105415201810501010105415201810701141405415201810801010105415201810a01010105415201810b01010105415201810d01010105415201810e01010105415201811001010105415201811101010105415201811301010105415201811401010105415201811601010105415201811701010105415201811901010105415201811a01010105415201811c01010105415201811d010101	\\x0609090909090909090903060c0f0303060306030603060306030603060306030603181e21272a3033393c42454b4e5457
\\x434e0161460e0678	90	\\x07434e013c464c36000f0f08434e0161460e0678000808	\\x030903090309030903090309030903060c0c0c0c0c0c0c
\\x5048013536	90	\\x085048013032333635000a0a055048013536001414	\\x060909090909090909090306030603060306030603060306030603060306
\\x533101c385	87	\\x055331014d41000a0a055331014d45000a0a05533101c385000a0a	\\x030909090909090909090909090909090909090906090909090909090909
\\x533201555344c385535452c3964d202020202020202020202020	8589934679	\\x1a5332014555524d41494552202020202020202020202020202020010a0a1a533201455552c385535452c3964d202020202020202020202020010a0a1a533201555344c385535452c3964d202020202020202020202020020a0a	\\x030909090909090909090609090909090909090906090909090909090909
\\x53330132323230ea60	90	\\x09533301303030304e20000101095333013031313155f00001010953330130313171465000010109533301303232325dc000010109533301303232723e8000010109533301303333336590000101095333013033337336b000010109533301303434346d6000010109533301303434742ee0000101095333013035353575300001010953330130353575271000010109533301303636367d0000010109533301303636761f40000101095333013037373784d00001010953330130373777177000010109533301303838388ca000010109533301303838780fa000010109533301303939399470000101095333013039397907d000010109533301313131309c400001010953330131323231a4100001010953330131333332abe00001010953330131343433b3b00001010953330131353534bb800001010953330131363635c3500001010953330131373736cb200001010953330131383837d2f00001010953330131393938dac00001010953330132313039e2900001010953330132323230ea60000101	\\x1e211b241827152a122d0f300c3309360639033c3f4245484b4e5154575a
\\x	0	\\x	\\x
\\x53340147	90	\\x045334014500171704533401460007070453340147000f0f	\\x0303030603030603030603030603030603030603030603090c0c0c0c0c0c060309030903090309030903090309
\.


--
-- Data for Name: db1_file1_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file1_changes (key, "position", sign) FROM stdin;
\\x4144014d4f564544	6	1
\\x414401c385535452c3964d	6	-1
\\x414e01454e47	6	-1
\\x414e01474552	6	-1
\\x414e01495441	6	1
\\x5048013032333635	6	-1
\\x504801353133	6	1
\\x5331014d4f	6	1
\\x533101c385	6	-1
\\x5332014555524d4f564544202020202020202020202020202020	4294967302	1
\\x533201455552c385535452c3964d202020202020202020202020	4294967302	-1
\\x5332015553444d4f564544202020202020202020202020202020	8589934598	1
\\x533201555344c385535452c3964d202020202020202020202020	8589934598	-1
\\x53340145	6	-1
\\x53340147	6	-1
\\x53340149	6	1
\\x4144014d41494552	21	-1
\\x4144014d4f564544	21	1
\\x414e01454e47	21	-1
\\x414e01465245	21	-1
\\x414e01474552	21	-1
\\x414e01495441	21	1
\\x504801353133	21	1
\\x5048013536	21	-1
\\x5331014d41	21	-1
\\x5331014d4f	21	1
\\x5332014555524d41494552202020202020202020202020202020	4294967317	-1
\\x5332014555524d4f564544202020202020202020202020202020	4294967317	1
\\x53340145	21	-1
\\x53340146	21	-1
\\x53340147	21	-1
\\x53340149	21	1
\\x232301	90	-1
\\x414101503330	90	-1
\\x4144014d45594552	90	-1
\\x41450180	90	-1
\\x414601823c0f	90	-1
\\x4147018208ac	90	-1
\\x414801883782dace9d900000	90	-1
\\x414901c002000000000000	90	-1
\\x414a018300ea60	90	-1
\\x414d01861230a4a87e37	90	-1
\\x414e01454e47	90	-1
\\x414e01474552	90	-1
\\x434e0161460e0678	90	-1
\\x5048013536	90	-1
\\x5331014d45	90	-1
\\x53330132323230ea60	90	-1
\\x53340145	90	-1
\\x53340147	90	-1
\.


--
-- Data for Name: db1_file1_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file1_claims (key, isn) FROM stdin;
\\x4141015031	3
\\x4151018101	3
\\x4141015032	6
\\x4151017ffe	6
\\x4151018102	6
\\x4141015033	9
\\x4141015034	12
\\x4151018104	12
\\x4141015035	15
\\x4151017ffb	15
\\x4151018105	15
\\x4141015036	18
\\x4141015037	21
\\x4151018107	21
\\x4141015038	24
\\x4151017ff8	24
\\x4151018108	24
\\x4141015039	27
\\x414101503130	30
\\x415101810a	30
\\x414101503131	33
\\x4151017ff5	33
\\x415101810b	33
\\x414101503132	36
\\x414101503133	39
\\x415101810d	39
\\x414101503134	42
\\x4151017ff2	42
\\x415101810e	42
\\x414101503135	45
\\x414101503136	48
\\x4151018110	48
\\x414101503137	51
\\x4151017fef	51
\\x4151018111	51
\\x414101503138	54
\\x414101503139	57
\\x4151018113	57
\\x414101503230	60
\\x4151017fec	60
\\x4151018114	60
\\x414101503231	63
\\x414101503232	66
\\x4151018116	66
\\x414101503233	69
\\x4151017fe9	69
\\x4151018117	69
\\x414101503234	72
\\x414101503235	75
\\x4151018119	75
\\x414101503236	78
\\x4151017fe6	78
\\x415101811a	78
\\x414101503237	81
\\x414101503238	84
\\x415101811c	84
\\x414101503239	87
\\x4151017fe3	87
\\x415101811d	87
\.


--
-- Data for Name: db1_file1_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file1_records (isn, record) FROM stdin;
3	\\x025031044a4f5247054d41494552030aee2d02c7f202fc1908968760443b08000002bff60207d0c103656e64c1050103454e470e010c034555520101050201010107
9	\\x025033c1054d45594552030af14d02cff402fcf708a1a18c072758000002bff2021770c103656e64c10d0303454e470347455203465245
12	\\x025034054ac3b67267054d41494552030af2ddc102fd6608a72ea1e89d80000002bff0021f40c103656e64061230a31bc3b7c10e010c0345555201040502010401070101
15	\\x025035044a4f524708c385535452c3964dc102d7f602fdd508acbbb7ca13a8000002bfec022710c103656e64c1050103454e4719020c0345555201050502010501070a0355534401fb030101fb
18	\\x02503608d098d0b2d0b0d0bd054d45594552030af5fd02dbf702fe4408b248cdab89d0000002bfe8022ee00300ff2003656e64061230a33a4837090203454e4703474552c10101
24	\\x025038054ac3b6726708c385535452c3964d030af91dc102ff2208bd62f96e7620000002bfe0023e80c103656e64061230a358ccb7c119020c0345555201080502010801070a0355534401f8030101fb0101
27	\\x025039044a4f5247054d45594552030afaad02e7fa019108c2f00f4fec48000002bfd8024650c103656e64c1050103454e47
30	\\x0350313008d098d0b2d0b0d0bd054d41494552c102ebfbc108c87d25316270000002bfd0024e20c1c0af0273746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f727920656e64061230a3775137090203454e47034745520e010c03455552010a0502010a01070101
33	\\x03503131c108c385535452c3964d030afdcd02effc016f08ce0a3b12d898000002bfc00255f0c103656e64c10d0303454e47034745520346524519020c03455552010b0502010b01070a0355534401f5030101fb
36	\\x03503132054ac3b67267054d45594552030aff5dc10200de08d39750f44ec00000c1025dc00300ff2003656e64061230a395d5b7c20101
39	\\x03503133044a4f5247054d41494552030b00ed02f7fe02014d08d92466d5c4e80000023fc0026590c103656e64c1050103454e470e010c03455552010d0502010d0107
42	\\x0350313408d098d0b2d0b0d0bd08c385535452c3964d030b027d02fbff0201bc08deb17cb73b100000023fd0026d60c103656e64061230a3b45a37090203454e470347455219020c03455552010e0502010e01070a0355534401f2030101fb0101
45	\\x03503135c1054d45594552c10002022b08e43e9298b1380000023fd8027530c103656e64c10d0303454e470347455203465245
48	\\x03503136054ac3b67267054d41494552030b059dc102029a08e9cba87a27600000023fe0027d00c103656e64061230a3d2deb7c10e010c0345555201100502011001070101
51	\\x03503137044a4f524708c385535452c3964d030b072d02080202030908ef58be5b9d880000023fe4030084d0c103656e64c1050103454e4719020c0345555201110502011101070a0355534401ef030101fb
54	\\x0350313808d098d0b2d0b0d0bd054d45594552030b08bd020c0302037808f4e5d43d13b00000023fe803008ca00300ff2003656e64061230a3f16337090203454e4703474552c10101
57	\\x03503139c1054d41494552030b0a4d0210040203e708fa72ea1e89d80000023fec03009470c103656e64c10d0303454e4703474552034652450e010c034555520113050201130107
60	\\x03503230054ac3b6726708c385535452c3964dc2020456c1023ff003009c40c103656e64061230a40fe7b7c119020c0345555201140502011401070a0355534401ec030101fb0101
63	\\x03503231044a4f5247054d45594552030b0d6d0218060204c508058d15e176280000023ff20300a410c1c0af0273746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f72792073746f727920656e64c1050103454e47
66	\\x0350323208d098d0b2d0b0d0bd054d41494552030b0efd021c07020534080b1a2bc2ec500000023ff40300abe0c103656e64061230a42e6c37090203454e47034745520e010c0345555201160502011601070101
69	\\x03503233c108c385535452c3964d030b108d0220080205a30810a741a462780000023ff60300b3b0c103656e64c10d0303454e47034745520346524519020c0345555201170502011701070a0355534401e9030101fb
72	\\x03503234054ac3b67267054d45594552030b121dc10206120816345785d8a00000023ff80300bb800300ff2003656e64061230a44cf0b7c20101
75	\\x03503235044a4f5247054d41494552c102280a020681081bc16d674ec80000023ffa0300c350c103656e64c1050103454e470e010c034555520119050201190107
78	\\x0350323608d098d0b2d0b0d0bd08c385535452c3964d030b153d022c0b0206f008214e8348c4f00000023ffc0300cb20c103656e64061230a46b7537090203454e470347455219020c03455552011a0502011a01070a0355534401e6030101fb0101
81	\\x03503237c1054d45594552030b16cd02300c02075f0826db992a3b180000023ffe0300d2f0c103656e64c10d0303454e470347455203465245
84	\\x03503238054ac3b67267054d41494552030b185dc10207ce082c68af0bb140000001400300dac0c103656e64061230a489f9b7c10e010c03455552011c0502011c01070101
87	\\x03503239044a4f524708c385535452c3964d030b19ed02380e02083d0831f5c4ed276800000240010300e290c103656e64c1050103454e4719020c03455552011d0502011d01070a0355534401e3030101fb
6	\\x02503208d098d0b2d0b0d0bd054d4f564544030aefbd02cbf302fc88089c147625b130000002bff4020fa0c103656e64061230a2fd3f3705010349544119020c0345555201020502010201070a0355534401fe030101fb0101056c61746572
21	\\x025037c1054d4f564544030af78d02dff802feb308b7d5e38cfff8000002bfe40236b0c103656e64c10501034954410e010c034555520107050201070107c1056c61746572
\.


--
-- Data for Name: db1_file2_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file2_blocks (key, "position", directory, lists) FROM stdin;
\\x	0	\\x	\\x
\.


--
-- Data for Name: db1_file2_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file2_changes (key, "position", sign) FROM stdin;
\\x232301	1	1
\\x414101d7f1	1	1
\\x414201d24ac6c5d9	1	1
\\x232301	2	1
\\x414101d7f1	2	1
\\x4142018595a385	2	1
\\x232301	3	1
\\x414101d7f4	3	1
\\x414201f2c3e5	3	1
\.


--
-- Data for Name: db1_file2_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file2_claims (key, isn) FROM stdin;
\.


--
-- Data for Name: db1_file2_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file2_records (isn, record) FROM stdin;
1	\\x02d7f105d24ac6c5d9
2	\\x02d7f1048595a385
3	\\x02d7f403f2c3e5
\.


--
-- Data for Name: db1_file3_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file3_blocks (key, "position", directory, lists) FROM stdin;
\\x232301	4294967294	\\x03232301000105	\\xfeffffff0f
\\x232301	65535	\\x0323230100c80d0f	\\x3b300000010000c706010038f9c706
\\x232301	65600	\\x03232301004143	\\x80800401010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101
\\x41410180	65535	\\x044141018000aa0c8305	\\x3b30000001000029069e0039f9090044f909004ff909005af9090065f9090070f909007bf9090086f9090091f909009cf90900a7f90900b2f90900bdf90900c8f90900d3f90900def90900e9f90900f4f90900fff909000afa090015fa090020fa09002bfa090036fa090041fa09004cfa090057fa090062fa09006dfa090078fa090083fa09008efa090099fa0900a4fa0900affa0900bafa0900c5fa0900d0fa0900dbfa0900e6fa0900f1fa0900fcfa090007fb090012fb09001dfb090028fb090033fb09003efb090049fb090054fb09005ffb09006afb090075fb090080fb09008bfb090096fb0900a1fb0900acfb0900b7fb0900c2fb0900cdfb0900d8fb0900e3fb0900eefb0900f9fb090004fc09000ffc09001afc090025fc090030fc09003bfc090046fc090051fc09005cfc090067fc090072fc09007dfc090088fc090093fc09009efc0900a9fc0900b4fc0900bffc0900cafc0900d5fc0900e0fc0900ebfc0900f6fc090001fd09000cfd090017fd090022fd09002dfd090038fd090043fd09004efd090059fd090064fd09006ffd09007afd090085fd090090fd09009bfd0900a6fd0900b1fd0900bcfd0900c7fd0900d2fd0900ddfd0900e8fd0900f3fd0900fefd090009fe090014fe09001ffe09002afe090035fe090040fe09004bfe090056fe090061fe09006cfe090077fe090082fe09008dfe090098fe0900a3fe0900aefe0900b9fe0900c4fe0900cffe0900dafe0900e5fe0900f0fe0900fbfe090006ff090011ff09001cff090027ff090032ff09003dff090048ff090053ff09005eff090069ff090074ff09007fff09008aff090095ff0900a0ff0900abff0900b6ff0900c1ff0900ccff0900d7ff0900e2ff0900edff0900f8ff0700
\\x414102	4294967294	\\x0441410180003b3d05414101810100a401e00203414102000105	\\x808004010201010101010101010102010101010101010101020101010101010101010201010101010101010102010101010101010101020101010101013a3000000200000000009d0001000500180000005401000038f943f94ef959f964f96ff97af985f990f99bf9a6f9b1f9bcf9c7f9d2f9ddf9e8f9f3f9fef909fa14fa1ffa2afa35fa40fa4bfa56fa61fa6cfa77fa82fa8dfa98faa3faaefab9fac4facffadafae5faf0fafbfa06fb11fb1cfb27fb32fb3dfb48fb53fb5efb69fb74fb7ffb8afb95fba0fbabfbb6fbc1fbccfbd7fbe2fbedfbf8fb03fc0efc19fc24fc2ffc3afc45fc50fc5bfc66fc71fc7cfc87fc92fc9dfca8fcb3fcbefcc9fcd4fcdffceafcf5fc00fd0bfd16fd21fd2cfd37fd42fd4dfd58fd63fd6efd79fd84fd8ffd9afda5fdb0fdbbfdc6fdd1fddcfde7fdf2fdfdfd08fe13fe1efe29fe34fe3ffe4afe55fe60fe6bfe76fe81fe8cfe97fea2feadfeb8fec3fecefed9fee4feeffefafe05ff10ff1bff26ff31ff3cff47ff52ff5dff68ff73ff7eff89ff94ff9fffaaffb5ffc0ffcbffd6ffe1ffecfff7ff02000d00180023002e003900feffffff0f
\\x	0	\\x	\\x
\.


--
-- Data for Name: db1_file3_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file3_changes (key, "position", sign) FROM stdin;
\.


--
-- Data for Name: db1_file3_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file3_claims (key, isn) FROM stdin;
\.


--
-- Data for Name: db1_file3_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file3_records (isn, record) FROM stdin;
63800	\\x0101
63801	\\x00
63802	\\x00
63803	\\x00
63804	\\x00
63805	\\x00
63806	\\x00
63807	\\x00
63808	\\x00
63809	\\x00
63810	\\x00
63811	\\x0101
63812	\\x00
63813	\\x00
63814	\\x00
63815	\\x00
63816	\\x00
63817	\\x00
63818	\\x00
63819	\\x00
63820	\\x00
63821	\\x00
63822	\\x0101
63823	\\x00
63824	\\x00
63825	\\x00
63826	\\x00
63827	\\x00
63828	\\x00
63829	\\x00
63830	\\x00
63831	\\x00
63832	\\x00
63833	\\x0101
63834	\\x00
63835	\\x00
63836	\\x00
63837	\\x00
63838	\\x00
63839	\\x00
63840	\\x00
63841	\\x00
63842	\\x00
63843	\\x00
63844	\\x0101
63845	\\x00
63846	\\x00
63847	\\x00
63848	\\x00
63849	\\x00
63850	\\x00
63851	\\x00
63852	\\x00
63853	\\x00
63854	\\x00
63855	\\x0101
63856	\\x00
63857	\\x00
63858	\\x00
63859	\\x00
63860	\\x00
63861	\\x00
63862	\\x00
63863	\\x00
63864	\\x00
63865	\\x00
63866	\\x0101
63867	\\x00
63868	\\x00
63869	\\x00
63870	\\x00
63871	\\x00
63872	\\x00
63873	\\x00
63874	\\x00
63875	\\x00
63876	\\x00
63877	\\x0101
63878	\\x00
63879	\\x00
63880	\\x00
63881	\\x00
63882	\\x00
63883	\\x00
63884	\\x00
63885	\\x00
63886	\\x00
63887	\\x00
63888	\\x0101
63889	\\x00
63890	\\x00
63891	\\x00
63892	\\x00
63893	\\x00
63894	\\x00
63895	\\x00
63896	\\x00
63897	\\x00
63898	\\x00
63899	\\x0101
63900	\\x00
63901	\\x00
63902	\\x00
63903	\\x00
63904	\\x00
63905	\\x00
63906	\\x00
63907	\\x00
63908	\\x00
63909	\\x00
63910	\\x0101
63911	\\x00
63912	\\x00
63913	\\x00
63914	\\x00
63915	\\x00
63916	\\x00
63917	\\x00
63918	\\x00
63919	\\x00
63920	\\x00
63921	\\x0101
63922	\\x00
63923	\\x00
63924	\\x00
63925	\\x00
63926	\\x00
63927	\\x00
63928	\\x00
63929	\\x00
63930	\\x00
63931	\\x00
63932	\\x0101
63933	\\x00
63934	\\x00
63935	\\x00
63936	\\x00
63937	\\x00
63938	\\x00
63939	\\x00
63940	\\x00
63941	\\x00
63942	\\x00
63943	\\x0101
63944	\\x00
63945	\\x00
63946	\\x00
63947	\\x00
63948	\\x00
63949	\\x00
63950	\\x00
63951	\\x00
63952	\\x00
63953	\\x00
63954	\\x0101
63955	\\x00
63956	\\x00
63957	\\x00
63958	\\x00
63959	\\x00
63960	\\x00
63961	\\x00
63962	\\x00
63963	\\x00
63964	\\x00
63965	\\x0101
63966	\\x00
63967	\\x00
63968	\\x00
63969	\\x00
63970	\\x00
63971	\\x00
63972	\\x00
63973	\\x00
63974	\\x00
63975	\\x00
63976	\\x0101
63977	\\x00
63978	\\x00
63979	\\x00
63980	\\x00
63981	\\x00
63982	\\x00
63983	\\x00
63984	\\x00
63985	\\x00
63986	\\x00
63987	\\x0101
63988	\\x00
63989	\\x00
63990	\\x00
63991	\\x00
63992	\\x00
63993	\\x00
63994	\\x00
63995	\\x00
63996	\\x00
63997	\\x00
63998	\\x0101
63999	\\x00
64000	\\x00
64001	\\x00
64002	\\x00
64003	\\x00
64004	\\x00
64005	\\x00
64006	\\x00
64007	\\x00
64008	\\x00
64009	\\x0101
64010	\\x00
64011	\\x00
64012	\\x00
64013	\\x00
64014	\\x00
64015	\\x00
64016	\\x00
64017	\\x00
64018	\\x00
64019	\\x00
64020	\\x0101
64021	\\x00
64022	\\x00
64023	\\x00
64024	\\x00
64025	\\x00
64026	\\x00
64027	\\x00
64028	\\x00
64029	\\x00
64030	\\x00
64031	\\x0101
64032	\\x00
64033	\\x00
64034	\\x00
64035	\\x00
64036	\\x00
64037	\\x00
64038	\\x00
64039	\\x00
64040	\\x00
64041	\\x00
64042	\\x0101
64043	\\x00
64044	\\x00
64045	\\x00
64046	\\x00
64047	\\x00
64048	\\x00
64049	\\x00
64050	\\x00
64051	\\x00
64052	\\x00
64053	\\x0101
64054	\\x00
64055	\\x00
64056	\\x00
64057	\\x00
64058	\\x00
64059	\\x00
64060	\\x00
64061	\\x00
64062	\\x00
64063	\\x00
64064	\\x0101
64065	\\x00
64066	\\x00
64067	\\x00
64068	\\x00
64069	\\x00
64070	\\x00
64071	\\x00
64072	\\x00
64073	\\x00
64074	\\x00
64075	\\x0101
64076	\\x00
64077	\\x00
64078	\\x00
64079	\\x00
64080	\\x00
64081	\\x00
64082	\\x00
64083	\\x00
64084	\\x00
64085	\\x00
64086	\\x0101
64087	\\x00
64088	\\x00
64089	\\x00
64090	\\x00
64091	\\x00
64092	\\x00
64093	\\x00
64094	\\x00
64095	\\x00
64096	\\x00
64097	\\x0101
64098	\\x00
64099	\\x00
64100	\\x00
64101	\\x00
64102	\\x00
64103	\\x00
64104	\\x00
64105	\\x00
64106	\\x00
64107	\\x00
64108	\\x0101
64109	\\x00
64110	\\x00
64111	\\x00
64112	\\x00
64113	\\x00
64114	\\x00
64115	\\x00
64116	\\x00
64117	\\x00
64118	\\x00
64119	\\x0101
64120	\\x00
64121	\\x00
64122	\\x00
64123	\\x00
64124	\\x00
64125	\\x00
64126	\\x00
64127	\\x00
64128	\\x00
64129	\\x00
64130	\\x0101
64131	\\x00
64132	\\x00
64133	\\x00
64134	\\x00
64135	\\x00
64136	\\x00
64137	\\x00
64138	\\x00
64139	\\x00
64140	\\x00
64141	\\x0101
64142	\\x00
64143	\\x00
64144	\\x00
64145	\\x00
64146	\\x00
64147	\\x00
64148	\\x00
64149	\\x00
64150	\\x00
64151	\\x00
64152	\\x0101
64153	\\x00
64154	\\x00
64155	\\x00
64156	\\x00
64157	\\x00
64158	\\x00
64159	\\x00
64160	\\x00
64161	\\x00
64162	\\x00
64163	\\x0101
64164	\\x00
64165	\\x00
64166	\\x00
64167	\\x00
64168	\\x00
64169	\\x00
64170	\\x00
64171	\\x00
64172	\\x00
64173	\\x00
64174	\\x0101
64175	\\x00
64176	\\x00
64177	\\x00
64178	\\x00
64179	\\x00
64180	\\x00
64181	\\x00
64182	\\x00
64183	\\x00
64184	\\x00
64185	\\x0101
64186	\\x00
64187	\\x00
64188	\\x00
64189	\\x00
64190	\\x00
64191	\\x00
64192	\\x00
64193	\\x00
64194	\\x00
64195	\\x00
64196	\\x0101
64197	\\x00
64198	\\x00
64199	\\x00
64200	\\x00
64201	\\x00
64202	\\x00
64203	\\x00
64204	\\x00
64205	\\x00
64206	\\x00
64207	\\x0101
64208	\\x00
64209	\\x00
64210	\\x00
64211	\\x00
64212	\\x00
64213	\\x00
64214	\\x00
64215	\\x00
64216	\\x00
64217	\\x00
64218	\\x0101
64219	\\x00
64220	\\x00
64221	\\x00
64222	\\x00
64223	\\x00
64224	\\x00
64225	\\x00
64226	\\x00
64227	\\x00
64228	\\x00
64229	\\x0101
64230	\\x00
64231	\\x00
64232	\\x00
64233	\\x00
64234	\\x00
64235	\\x00
64236	\\x00
64237	\\x00
64238	\\x00
64239	\\x00
64240	\\x0101
64241	\\x00
64242	\\x00
64243	\\x00
64244	\\x00
64245	\\x00
64246	\\x00
64247	\\x00
64248	\\x00
64249	\\x00
64250	\\x00
64251	\\x0101
64252	\\x00
64253	\\x00
64254	\\x00
64255	\\x00
64256	\\x00
64257	\\x00
64258	\\x00
64259	\\x00
64260	\\x00
64261	\\x00
64262	\\x0101
64263	\\x00
64264	\\x00
64265	\\x00
64266	\\x00
64267	\\x00
64268	\\x00
64269	\\x00
64270	\\x00
64271	\\x00
64272	\\x00
64273	\\x0101
64274	\\x00
64275	\\x00
64276	\\x00
64277	\\x00
64278	\\x00
64279	\\x00
64280	\\x00
64281	\\x00
64282	\\x00
64283	\\x00
64284	\\x0101
64285	\\x00
64286	\\x00
64287	\\x00
64288	\\x00
64289	\\x00
64290	\\x00
64291	\\x00
64292	\\x00
64293	\\x00
64294	\\x00
64295	\\x0101
64296	\\x00
64297	\\x00
64298	\\x00
64299	\\x00
64300	\\x00
64301	\\x00
64302	\\x00
64303	\\x00
64304	\\x00
64305	\\x00
64306	\\x0101
64307	\\x00
64308	\\x00
64309	\\x00
64310	\\x00
64311	\\x00
64312	\\x00
64313	\\x00
64314	\\x00
64315	\\x00
64316	\\x00
64317	\\x0101
64318	\\x00
64319	\\x00
64320	\\x00
64321	\\x00
64322	\\x00
64323	\\x00
64324	\\x00
64325	\\x00
64326	\\x00
64327	\\x00
64328	\\x0101
64329	\\x00
64330	\\x00
64331	\\x00
64332	\\x00
64333	\\x00
64334	\\x00
64335	\\x00
64336	\\x00
64337	\\x00
64338	\\x00
64339	\\x0101
64340	\\x00
64341	\\x00
64342	\\x00
64343	\\x00
64344	\\x00
64345	\\x00
64346	\\x00
64347	\\x00
64348	\\x00
64349	\\x00
64350	\\x0101
64351	\\x00
64352	\\x00
64353	\\x00
64354	\\x00
64355	\\x00
64356	\\x00
64357	\\x00
64358	\\x00
64359	\\x00
64360	\\x00
64361	\\x0101
64362	\\x00
64363	\\x00
64364	\\x00
64365	\\x00
64366	\\x00
64367	\\x00
64368	\\x00
64369	\\x00
64370	\\x00
64371	\\x00
64372	\\x0101
64373	\\x00
64374	\\x00
64375	\\x00
64376	\\x00
64377	\\x00
64378	\\x00
64379	\\x00
64380	\\x00
64381	\\x00
64382	\\x00
64383	\\x0101
64384	\\x00
64385	\\x00
64386	\\x00
64387	\\x00
64388	\\x00
64389	\\x00
64390	\\x00
64391	\\x00
64392	\\x00
64393	\\x00
64394	\\x0101
64395	\\x00
64396	\\x00
64397	\\x00
64398	\\x00
64399	\\x00
64400	\\x00
64401	\\x00
64402	\\x00
64403	\\x00
64404	\\x00
64405	\\x0101
64406	\\x00
64407	\\x00
64408	\\x00
64409	\\x00
64410	\\x00
64411	\\x00
64412	\\x00
64413	\\x00
64414	\\x00
64415	\\x00
64416	\\x0101
64417	\\x00
64418	\\x00
64419	\\x00
64420	\\x00
64421	\\x00
64422	\\x00
64423	\\x00
64424	\\x00
64425	\\x00
64426	\\x00
64427	\\x0101
64428	\\x00
64429	\\x00
64430	\\x00
64431	\\x00
64432	\\x00
64433	\\x00
64434	\\x00
64435	\\x00
64436	\\x00
64437	\\x00
64438	\\x0101
64439	\\x00
64440	\\x00
64441	\\x00
64442	\\x00
64443	\\x00
64444	\\x00
64445	\\x00
64446	\\x00
64447	\\x00
64448	\\x00
64449	\\x0101
64450	\\x00
64451	\\x00
64452	\\x00
64453	\\x00
64454	\\x00
64455	\\x00
64456	\\x00
64457	\\x00
64458	\\x00
64459	\\x00
64460	\\x0101
64461	\\x00
64462	\\x00
64463	\\x00
64464	\\x00
64465	\\x00
64466	\\x00
64467	\\x00
64468	\\x00
64469	\\x00
64470	\\x00
64471	\\x0101
64472	\\x00
64473	\\x00
64474	\\x00
64475	\\x00
64476	\\x00
64477	\\x00
64478	\\x00
64479	\\x00
64480	\\x00
64481	\\x00
64482	\\x0101
64483	\\x00
64484	\\x00
64485	\\x00
64486	\\x00
64487	\\x00
64488	\\x00
64489	\\x00
64490	\\x00
64491	\\x00
64492	\\x00
64493	\\x0101
64494	\\x00
64495	\\x00
64496	\\x00
64497	\\x00
64498	\\x00
64499	\\x00
64500	\\x00
64501	\\x00
64502	\\x00
64503	\\x00
64504	\\x0101
64505	\\x00
64506	\\x00
64507	\\x00
64508	\\x00
64509	\\x00
64510	\\x00
64511	\\x00
64512	\\x00
64513	\\x00
64514	\\x00
64515	\\x0101
64516	\\x00
64517	\\x00
64518	\\x00
64519	\\x00
64520	\\x00
64521	\\x00
64522	\\x00
64523	\\x00
64524	\\x00
64525	\\x00
64526	\\x0101
64527	\\x00
64528	\\x00
64529	\\x00
64530	\\x00
64531	\\x00
64532	\\x00
64533	\\x00
64534	\\x00
64535	\\x00
64536	\\x00
64537	\\x0101
64538	\\x00
64539	\\x00
64540	\\x00
64541	\\x00
64542	\\x00
64543	\\x00
64544	\\x00
64545	\\x00
64546	\\x00
64547	\\x00
64548	\\x0101
64549	\\x00
64550	\\x00
64551	\\x00
64552	\\x00
64553	\\x00
64554	\\x00
64555	\\x00
64556	\\x00
64557	\\x00
64558	\\x00
64559	\\x0101
64560	\\x00
64561	\\x00
64562	\\x00
64563	\\x00
64564	\\x00
64565	\\x00
64566	\\x00
64567	\\x00
64568	\\x00
64569	\\x00
64570	\\x0101
64571	\\x00
64572	\\x00
64573	\\x00
64574	\\x00
64575	\\x00
64576	\\x00
64577	\\x00
64578	\\x00
64579	\\x00
64580	\\x00
64581	\\x0101
64582	\\x00
64583	\\x00
64584	\\x00
64585	\\x00
64586	\\x00
64587	\\x00
64588	\\x00
64589	\\x00
64590	\\x00
64591	\\x00
64592	\\x0101
64593	\\x00
64594	\\x00
64595	\\x00
64596	\\x00
64597	\\x00
64598	\\x00
64599	\\x00
64600	\\x00
64601	\\x00
64602	\\x00
64603	\\x0101
64604	\\x00
64605	\\x00
64606	\\x00
64607	\\x00
64608	\\x00
64609	\\x00
64610	\\x00
64611	\\x00
64612	\\x00
64613	\\x00
64614	\\x0101
64615	\\x00
64616	\\x00
64617	\\x00
64618	\\x00
64619	\\x00
64620	\\x00
64621	\\x00
64622	\\x00
64623	\\x00
64624	\\x00
64625	\\x0101
64626	\\x00
64627	\\x00
64628	\\x00
64629	\\x00
64630	\\x00
64631	\\x00
64632	\\x00
64633	\\x00
64634	\\x00
64635	\\x00
64636	\\x0101
64637	\\x00
64638	\\x00
64639	\\x00
64640	\\x00
64641	\\x00
64642	\\x00
64643	\\x00
64644	\\x00
64645	\\x00
64646	\\x00
64647	\\x0101
64648	\\x00
64649	\\x00
64650	\\x00
64651	\\x00
64652	\\x00
64653	\\x00
64654	\\x00
64655	\\x00
64656	\\x00
64657	\\x00
64658	\\x0101
64659	\\x00
64660	\\x00
64661	\\x00
64662	\\x00
64663	\\x00
64664	\\x00
64665	\\x00
64666	\\x00
64667	\\x00
64668	\\x00
64669	\\x0101
64670	\\x00
64671	\\x00
64672	\\x00
64673	\\x00
64674	\\x00
64675	\\x00
64676	\\x00
64677	\\x00
64678	\\x00
64679	\\x00
64680	\\x0101
64681	\\x00
64682	\\x00
64683	\\x00
64684	\\x00
64685	\\x00
64686	\\x00
64687	\\x00
64688	\\x00
64689	\\x00
64690	\\x00
64691	\\x0101
64692	\\x00
64693	\\x00
64694	\\x00
64695	\\x00
64696	\\x00
64697	\\x00
64698	\\x00
64699	\\x00
64700	\\x00
64701	\\x00
64702	\\x0101
64703	\\x00
64704	\\x00
64705	\\x00
64706	\\x00
64707	\\x00
64708	\\x00
64709	\\x00
64710	\\x00
64711	\\x00
64712	\\x00
64713	\\x0101
64714	\\x00
64715	\\x00
64716	\\x00
64717	\\x00
64718	\\x00
64719	\\x00
64720	\\x00
64721	\\x00
64722	\\x00
64723	\\x00
64724	\\x0101
64725	\\x00
64726	\\x00
64727	\\x00
64728	\\x00
64729	\\x00
64730	\\x00
64731	\\x00
64732	\\x00
64733	\\x00
64734	\\x00
64735	\\x0101
64736	\\x00
64737	\\x00
64738	\\x00
64739	\\x00
64740	\\x00
64741	\\x00
64742	\\x00
64743	\\x00
64744	\\x00
64745	\\x00
64746	\\x0101
64747	\\x00
64748	\\x00
64749	\\x00
64750	\\x00
64751	\\x00
64752	\\x00
64753	\\x00
64754	\\x00
64755	\\x00
64756	\\x00
64757	\\x0101
64758	\\x00
64759	\\x00
64760	\\x00
64761	\\x00
64762	\\x00
64763	\\x00
64764	\\x00
64765	\\x00
64766	\\x00
64767	\\x00
64768	\\x0101
64769	\\x00
64770	\\x00
64771	\\x00
64772	\\x00
64773	\\x00
64774	\\x00
64775	\\x00
64776	\\x00
64777	\\x00
64778	\\x00
64779	\\x0101
64780	\\x00
64781	\\x00
64782	\\x00
64783	\\x00
64784	\\x00
64785	\\x00
64786	\\x00
64787	\\x00
64788	\\x00
64789	\\x00
64790	\\x0101
64791	\\x00
64792	\\x00
64793	\\x00
64794	\\x00
64795	\\x00
64796	\\x00
64797	\\x00
64798	\\x00
64799	\\x00
64800	\\x00
64801	\\x0101
64802	\\x00
64803	\\x00
64804	\\x00
64805	\\x00
64806	\\x00
64807	\\x00
64808	\\x00
64809	\\x00
64810	\\x00
64811	\\x00
64812	\\x0101
64813	\\x00
64814	\\x00
64815	\\x00
64816	\\x00
64817	\\x00
64818	\\x00
64819	\\x00
64820	\\x00
64821	\\x00
64822	\\x00
64823	\\x0101
64824	\\x00
64825	\\x00
64826	\\x00
64827	\\x00
64828	\\x00
64829	\\x00
64830	\\x00
64831	\\x00
64832	\\x00
64833	\\x00
64834	\\x0101
64835	\\x00
64836	\\x00
64837	\\x00
64838	\\x00
64839	\\x00
64840	\\x00
64841	\\x00
64842	\\x00
64843	\\x00
64844	\\x00
64845	\\x0101
64846	\\x00
64847	\\x00
64848	\\x00
64849	\\x00
64850	\\x00
64851	\\x00
64852	\\x00
64853	\\x00
64854	\\x00
64855	\\x00
64856	\\x0101
64857	\\x00
64858	\\x00
64859	\\x00
64860	\\x00
64861	\\x00
64862	\\x00
64863	\\x00
64864	\\x00
64865	\\x00
64866	\\x00
64867	\\x0101
64868	\\x00
64869	\\x00
64870	\\x00
64871	\\x00
64872	\\x00
64873	\\x00
64874	\\x00
64875	\\x00
64876	\\x00
64877	\\x00
64878	\\x0101
64879	\\x00
64880	\\x00
64881	\\x00
64882	\\x00
64883	\\x00
64884	\\x00
64885	\\x00
64886	\\x00
64887	\\x00
64888	\\x00
64889	\\x0101
64890	\\x00
64891	\\x00
64892	\\x00
64893	\\x00
64894	\\x00
64895	\\x00
64896	\\x00
64897	\\x00
64898	\\x00
64899	\\x00
64900	\\x0101
64901	\\x00
64902	\\x00
64903	\\x00
64904	\\x00
64905	\\x00
64906	\\x00
64907	\\x00
64908	\\x00
64909	\\x00
64910	\\x00
64911	\\x0101
64912	\\x00
64913	\\x00
64914	\\x00
64915	\\x00
64916	\\x00
64917	\\x00
64918	\\x00
64919	\\x00
64920	\\x00
64921	\\x00
64922	\\x0101
64923	\\x00
64924	\\x00
64925	\\x00
64926	\\x00
64927	\\x00
64928	\\x00
64929	\\x00
64930	\\x00
64931	\\x00
64932	\\x00
64933	\\x0101
64934	\\x00
64935	\\x00
64936	\\x00
64937	\\x00
64938	\\x00
64939	\\x00
64940	\\x00
64941	\\x00
64942	\\x00
64943	\\x00
64944	\\x0101
64945	\\x00
64946	\\x00
64947	\\x00
64948	\\x00
64949	\\x00
64950	\\x00
64951	\\x00
64952	\\x00
64953	\\x00
64954	\\x00
64955	\\x0101
64956	\\x00
64957	\\x00
64958	\\x00
64959	\\x00
64960	\\x00
64961	\\x00
64962	\\x00
64963	\\x00
64964	\\x00
64965	\\x00
64966	\\x0101
64967	\\x00
64968	\\x00
64969	\\x00
64970	\\x00
64971	\\x00
64972	\\x00
64973	\\x00
64974	\\x00
64975	\\x00
64976	\\x00
64977	\\x0101
64978	\\x00
64979	\\x00
64980	\\x00
64981	\\x00
64982	\\x00
64983	\\x00
64984	\\x00
64985	\\x00
64986	\\x00
64987	\\x00
64988	\\x0101
64989	\\x00
64990	\\x00
64991	\\x00
64992	\\x00
64993	\\x00
64994	\\x00
64995	\\x00
64996	\\x00
64997	\\x00
64998	\\x00
64999	\\x0101
65000	\\x00
65001	\\x00
65002	\\x00
65003	\\x00
65004	\\x00
65005	\\x00
65006	\\x00
65007	\\x00
65008	\\x00
65009	\\x00
65010	\\x0101
65011	\\x00
65012	\\x00
65013	\\x00
65014	\\x00
65015	\\x00
65016	\\x00
65017	\\x00
65018	\\x00
65019	\\x00
65020	\\x00
65021	\\x0101
65022	\\x00
65023	\\x00
65024	\\x00
65025	\\x00
65026	\\x00
65027	\\x00
65028	\\x00
65029	\\x00
65030	\\x00
65031	\\x00
65032	\\x0101
65033	\\x00
65034	\\x00
65035	\\x00
65036	\\x00
65037	\\x00
65038	\\x00
65039	\\x00
65040	\\x00
65041	\\x00
65042	\\x00
65043	\\x0101
65044	\\x00
65045	\\x00
65046	\\x00
65047	\\x00
65048	\\x00
65049	\\x00
65050	\\x00
65051	\\x00
65052	\\x00
65053	\\x00
65054	\\x0101
65055	\\x00
65056	\\x00
65057	\\x00
65058	\\x00
65059	\\x00
65060	\\x00
65061	\\x00
65062	\\x00
65063	\\x00
65064	\\x00
65065	\\x0101
65066	\\x00
65067	\\x00
65068	\\x00
65069	\\x00
65070	\\x00
65071	\\x00
65072	\\x00
65073	\\x00
65074	\\x00
65075	\\x00
65076	\\x0101
65077	\\x00
65078	\\x00
65079	\\x00
65080	\\x00
65081	\\x00
65082	\\x00
65083	\\x00
65084	\\x00
65085	\\x00
65086	\\x00
65087	\\x0101
65088	\\x00
65089	\\x00
65090	\\x00
65091	\\x00
65092	\\x00
65093	\\x00
65094	\\x00
65095	\\x00
65096	\\x00
65097	\\x00
65098	\\x0101
65099	\\x00
65100	\\x00
65101	\\x00
65102	\\x00
65103	\\x00
65104	\\x00
65105	\\x00
65106	\\x00
65107	\\x00
65108	\\x00
65109	\\x0101
65110	\\x00
65111	\\x00
65112	\\x00
65113	\\x00
65114	\\x00
65115	\\x00
65116	\\x00
65117	\\x00
65118	\\x00
65119	\\x00
65120	\\x0101
65121	\\x00
65122	\\x00
65123	\\x00
65124	\\x00
65125	\\x00
65126	\\x00
65127	\\x00
65128	\\x00
65129	\\x00
65130	\\x00
65131	\\x0101
65132	\\x00
65133	\\x00
65134	\\x00
65135	\\x00
65136	\\x00
65137	\\x00
65138	\\x00
65139	\\x00
65140	\\x00
65141	\\x00
65142	\\x0101
65143	\\x00
65144	\\x00
65145	\\x00
65146	\\x00
65147	\\x00
65148	\\x00
65149	\\x00
65150	\\x00
65151	\\x00
65152	\\x00
65153	\\x0101
65154	\\x00
65155	\\x00
65156	\\x00
65157	\\x00
65158	\\x00
65159	\\x00
65160	\\x00
65161	\\x00
65162	\\x00
65163	\\x00
65164	\\x0101
65165	\\x00
65166	\\x00
65167	\\x00
65168	\\x00
65169	\\x00
65170	\\x00
65171	\\x00
65172	\\x00
65173	\\x00
65174	\\x00
65175	\\x0101
65176	\\x00
65177	\\x00
65178	\\x00
65179	\\x00
65180	\\x00
65181	\\x00
65182	\\x00
65183	\\x00
65184	\\x00
65185	\\x00
65186	\\x0101
65187	\\x00
65188	\\x00
65189	\\x00
65190	\\x00
65191	\\x00
65192	\\x00
65193	\\x00
65194	\\x00
65195	\\x00
65196	\\x00
65197	\\x0101
65198	\\x00
65199	\\x00
65200	\\x00
65201	\\x00
65202	\\x00
65203	\\x00
65204	\\x00
65205	\\x00
65206	\\x00
65207	\\x00
65208	\\x0101
65209	\\x00
65210	\\x00
65211	\\x00
65212	\\x00
65213	\\x00
65214	\\x00
65215	\\x00
65216	\\x00
65217	\\x00
65218	\\x00
65219	\\x0101
65220	\\x00
65221	\\x00
65222	\\x00
65223	\\x00
65224	\\x00
65225	\\x00
65226	\\x00
65227	\\x00
65228	\\x00
65229	\\x00
65230	\\x0101
65231	\\x00
65232	\\x00
65233	\\x00
65234	\\x00
65235	\\x00
65236	\\x00
65237	\\x00
65238	\\x00
65239	\\x00
65240	\\x00
65241	\\x0101
65242	\\x00
65243	\\x00
65244	\\x00
65245	\\x00
65246	\\x00
65247	\\x00
65248	\\x00
65249	\\x00
65250	\\x00
65251	\\x00
65252	\\x0101
65253	\\x00
65254	\\x00
65255	\\x00
65256	\\x00
65257	\\x00
65258	\\x00
65259	\\x00
65260	\\x00
65261	\\x00
65262	\\x00
65263	\\x0101
65264	\\x00
65265	\\x00
65266	\\x00
65267	\\x00
65268	\\x00
65269	\\x00
65270	\\x00
65271	\\x00
65272	\\x00
65273	\\x00
65274	\\x0101
65275	\\x00
65276	\\x00
65277	\\x00
65278	\\x00
65279	\\x00
65280	\\x00
65281	\\x00
65282	\\x00
65283	\\x00
65284	\\x00
65285	\\x0101
65286	\\x00
65287	\\x00
65288	\\x00
65289	\\x00
65290	\\x00
65291	\\x00
65292	\\x00
65293	\\x00
65294	\\x00
65295	\\x00
65296	\\x0101
65297	\\x00
65298	\\x00
65299	\\x00
65300	\\x00
65301	\\x00
65302	\\x00
65303	\\x00
65304	\\x00
65305	\\x00
65306	\\x00
65307	\\x0101
65308	\\x00
65309	\\x00
65310	\\x00
65311	\\x00
65312	\\x00
65313	\\x00
65314	\\x00
65315	\\x00
65316	\\x00
65317	\\x00
65318	\\x0101
65319	\\x00
65320	\\x00
65321	\\x00
65322	\\x00
65323	\\x00
65324	\\x00
65325	\\x00
65326	\\x00
65327	\\x00
65328	\\x00
65329	\\x0101
65330	\\x00
65331	\\x00
65332	\\x00
65333	\\x00
65334	\\x00
65335	\\x00
65336	\\x00
65337	\\x00
65338	\\x00
65339	\\x00
65340	\\x0101
65341	\\x00
65342	\\x00
65343	\\x00
65344	\\x00
65345	\\x00
65346	\\x00
65347	\\x00
65348	\\x00
65349	\\x00
65350	\\x00
65351	\\x0101
65352	\\x00
65353	\\x00
65354	\\x00
65355	\\x00
65356	\\x00
65357	\\x00
65358	\\x00
65359	\\x00
65360	\\x00
65361	\\x00
65362	\\x0101
65363	\\x00
65364	\\x00
65365	\\x00
65366	\\x00
65367	\\x00
65368	\\x00
65369	\\x00
65370	\\x00
65371	\\x00
65372	\\x00
65373	\\x0101
65374	\\x00
65375	\\x00
65376	\\x00
65377	\\x00
65378	\\x00
65379	\\x00
65380	\\x00
65381	\\x00
65382	\\x00
65383	\\x00
65384	\\x0101
65385	\\x00
65386	\\x00
65387	\\x00
65388	\\x00
65389	\\x00
65390	\\x00
65391	\\x00
65392	\\x00
65393	\\x00
65394	\\x00
65395	\\x0101
65396	\\x00
65397	\\x00
65398	\\x00
65399	\\x00
65400	\\x00
65401	\\x00
65402	\\x00
65403	\\x00
65404	\\x00
65405	\\x00
65406	\\x0101
65407	\\x00
65408	\\x00
65409	\\x00
65410	\\x00
65411	\\x00
65412	\\x00
65413	\\x00
65414	\\x00
65415	\\x00
65416	\\x00
65417	\\x0101
65418	\\x00
65419	\\x00
65420	\\x00
65421	\\x00
65422	\\x00
65423	\\x00
65424	\\x00
65425	\\x00
65426	\\x00
65427	\\x00
65428	\\x0101
65429	\\x00
65430	\\x00
65431	\\x00
65432	\\x00
65433	\\x00
65434	\\x00
65435	\\x00
65436	\\x00
65437	\\x00
65438	\\x00
65439	\\x0101
65440	\\x00
65441	\\x00
65442	\\x00
65443	\\x00
65444	\\x00
65445	\\x00
65446	\\x00
65447	\\x00
65448	\\x00
65449	\\x00
65450	\\x0101
65451	\\x00
65452	\\x00
65453	\\x00
65454	\\x00
65455	\\x00
65456	\\x00
65457	\\x00
65458	\\x00
65459	\\x00
65460	\\x00
65461	\\x0101
65462	\\x00
65463	\\x00
65464	\\x00
65465	\\x00
65466	\\x00
65467	\\x00
65468	\\x00
65469	\\x00
65470	\\x00
65471	\\x00
65472	\\x0101
65473	\\x00
65474	\\x00
65475	\\x00
65476	\\x00
65477	\\x00
65478	\\x00
65479	\\x00
65480	\\x00
65481	\\x00
65482	\\x00
65483	\\x0101
65484	\\x00
65485	\\x00
65486	\\x00
65487	\\x00
65488	\\x00
65489	\\x00
65490	\\x00
65491	\\x00
65492	\\x00
65493	\\x00
65494	\\x0101
65495	\\x00
65496	\\x00
65497	\\x00
65498	\\x00
65499	\\x00
65500	\\x00
65501	\\x00
65502	\\x00
65503	\\x00
65504	\\x00
65505	\\x0101
65506	\\x00
65507	\\x00
65508	\\x00
65509	\\x00
65510	\\x00
65511	\\x00
65512	\\x00
65513	\\x00
65514	\\x00
65515	\\x00
65516	\\x0101
65517	\\x00
65518	\\x00
65519	\\x00
65520	\\x00
65521	\\x00
65522	\\x00
65523	\\x00
65524	\\x00
65525	\\x00
65526	\\x00
65527	\\x0101
65528	\\x00
65529	\\x00
65530	\\x00
65531	\\x00
65532	\\x00
65533	\\x00
65534	\\x00
65535	\\x00
65536	\\x00
65537	\\x00
65538	\\x0101
65539	\\x00
65540	\\x00
65541	\\x00
65542	\\x00
65543	\\x00
65544	\\x00
65545	\\x00
65546	\\x00
65547	\\x00
65548	\\x00
65549	\\x0101
65550	\\x00
65551	\\x00
65552	\\x00
65553	\\x00
65554	\\x00
65555	\\x00
65556	\\x00
65557	\\x00
65558	\\x00
65559	\\x00
65560	\\x0101
65561	\\x00
65562	\\x00
65563	\\x00
65564	\\x00
65565	\\x00
65566	\\x00
65567	\\x00
65568	\\x00
65569	\\x00
65570	\\x00
65571	\\x0101
65572	\\x00
65573	\\x00
65574	\\x00
65575	\\x00
65576	\\x00
65577	\\x00
65578	\\x00
65579	\\x00
65580	\\x00
65581	\\x00
65582	\\x0101
65583	\\x00
65584	\\x00
65585	\\x00
65586	\\x00
65587	\\x00
65588	\\x00
65589	\\x00
65590	\\x00
65591	\\x00
65592	\\x00
65593	\\x0101
65594	\\x00
65595	\\x00
65596	\\x00
65597	\\x00
65598	\\x00
65599	\\x00
65600	\\x00
4294967294	\\x
\.


--
-- Data for Name: db1_file4_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file4_blocks (key, "position", directory, lists) FROM stdin;
\\x	0	\\x	\\x
\.


--
-- Data for Name: db1_file4_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file4_changes (key, "position", sign) FROM stdin;
\\x232301	1	1
\\x414100	1	1
\\x414101410042	1	1
\\x232301	2	1
\\x414101415a	2	1
\.


--
-- Data for Name: db1_file4_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file4_claims (key, isn) FROM stdin;
\.


--
-- Data for Name: db1_file4_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file4_records (isn, record) FROM stdin;
1	\\x03410042
2	\\x02415a
\.


--
-- Data for Name: db1_file5_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file5_blocks (key, "position", directory, lists) FROM stdin;
\\x	0	\\x	\\x
\.


--
-- Data for Name: db1_file5_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file5_changes (key, "position", sign) FROM stdin;
\\x232301	1	1
\.


--
-- Data for Name: db1_file5_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file5_claims (key, isn) FROM stdin;
\.


--
-- Data for Name: db1_file5_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file5_records (isn, record) FROM stdin;
1	\\x0441424344
\.


--
-- Data for Name: db1_file6_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file6_blocks (key, "position", directory, lists) FROM stdin;
\\x	0	\\x	\\x
\\x232301	1	\\x03232301000101	\\x01
\.


--
-- Data for Name: db1_file6_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file6_changes (key, "position", sign) FROM stdin;
\.


--
-- Data for Name: db1_file6_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file6_claims (key, isn) FROM stdin;
\.


--
-- Data for Name: db1_file6_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db1_file6_records (isn, record) FROM stdin;
1	\\x04c1c2c3c4
\.


--
-- Data for Name: db2_file1_blocks; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db2_file1_blocks (key, "position", directory, lists) FROM stdin;
\\x	0	\\x	\\x
\.


--
-- Data for Name: db2_file1_changes; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db2_file1_changes (key, "position", sign) FROM stdin;
\\x232301	1	1
\\x41410153414c45	1	1
\\x232301	2	1
\\x41410154454348	2	1
\\x232301	3	1
\\x41410153414c45	3	1
\.


--
-- Data for Name: db2_file1_claims; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db2_file1_claims (key, isn) FROM stdin;
\.


--
-- Data for Name: db2_file1_records; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.db2_file1_records (isn, record) FROM stdin;
1	\\xbaf1a885a8804bc6cf882483a7364cad57fcaf12f54a710c2095f7c83dec84dd8f2a12650c
2	\\x8e5089cda3d8c30c6123df58384ba5f52f1dfe8d284da1876f253e1db1cb3dd99efff146db
3	\\xf6f19be915ee21b2c15926fe342ea265de3a0d953faa26b6e1f0f8fd353a33602b
\.


--
-- Data for Name: files; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.files (dbid, file, format_version, name, encoding, fdt, names, is_from_ddm, encoding_is_assumed) FROM stdin;
1	1	1	people	UTF-8	1,AA,8,A,DE,UQ\n1,AB\n2,AC,20,W,NU\n2,AD,20,A,DE\n1,AE,4,P,DE,NU\n1,AF,5,P,DE,NC\n1,AG,4,U,DE\n1,AH,8,F,DE\n1,AI,8,G,DE\n1,AJ,2,B,DE\n1,AK,0,A,NU,NB,NV\n1,AL,0,A,NU,LB\n1,AM,14,U,DE,NC,DT=E(DATETIME)\n1,AN,3,A,DE,NU,MU\n1,AO,PE\n2,AP,3,A,DE,NU\n2,AQ,4,F,DE,UQ,XI,NU\n2,AR,3,P,DE,NU,MU\n1,AS,1,B,FI\nS1=AD(1,2)\nS2=AP(1,3),AD(1,20)\nS3=AG(1,4),AJ(1,2)\nPH=PHON(AD)\nCN=COLLATING(AC,'de',PRIMARY)\n1,AT,0,A,NC,LB,NB\nS4=AN(1,1)\n	{{AA,id,0,"",1},{AB,full_name,0,"",0},{AC,first_name,0,"",2},{AD,name,0,"",3},{AD,surname,0,"",3},{AE,birth,0,D,4},{AF,balance,2,"",5},{AG,grade,0,"",6},{AH,big,0,"",7},{AI,ratio,0,"",8},{AJ,flags,0,"",9},{AK,raw,0,"",10},{AL,story,0,"",11},{AM,seen,0,"",12},{AN,lang,0,"",13},{AO,income,0,"",0},{AP,currency,0,"",14},{AQ,contract,0,"",15},{AR,bonus,0,"",16},{AS,active,0,L,17},{S1,initials,0,"",0},{S2,"",0,"",0},{S3,"",0,"",0},{PH,"",0,"",0},{CN,"",0,"",0},{AT,note,0,"",18},{S4,LANG-LETTER,0,"",0}}	f	f
1	2	1	cars	IBM273	1,AA,8,A,DE\n1,AB,12,A,DE\n	{{AA,"",0,"",1},{AB,"",0,"",2}}	f	f
1	3	1	many	UTF-8	1,AA,2,F,DE,NC\n	{{AA,n,0,"",1}}	f	f
1	4	1	odd	UTF-8	1,AA,4,A,DE\n	{{AA,"",0,"",1}}	f	f
1	5	1	named	UTF-8	1,AA,4,A\n	{{AA,code,0,"",1}}	t	f
1	6	1	assumed	IBM037	1,AA,4,A\n	{{AA,"",0,"",1}}	f	t
2	1	1	wages	UTF-8	1,AA,4,A,DE,NC\n1,AB,5,P,NC\n	{{AA,dept,0,"",1},{AB,wage,2,"",2}}	f	f
\.


--
-- Data for Name: passwords; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.passwords (dbid, file, fingerprint, read_level, read_search, read_values, update_level, update_search, update_values) FROM stdin;
2	1	\\x04ee493a0755795c9e087b15e3c11461dafa0a2c29f33db8b51f43bd6e58c808	14		\\x	14		\\x
2	1	\\x12337586595f4f568c77e58aaface09703554b32943da93be2fb66ba23c59ca3	5	AA.	\\x53414c45	0		\\x
\.


--
-- Data for Name: protections; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.protections (dbid, file, salt, iterations, read_level, update_level, cipher_fingerprint) FROM stdin;
2	1	\\x776d7e6462316a122c5db216128aa0be	100000	5	9	\\xe0b2ed53a1a53d7e7ab8d0d17adb0a26107b30a08bfe09f677608b87830074b1
\.


--
-- Data for Name: rejects; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.rejects (dbid, file, loaded_at, loaded_by, source, record_number, byte_offset, reason, detail, record) FROM stdin;
1	2	2026-12-20 21:10:48.744051+00	postgres	reject.jsonl	1	0	value too long for field AA	Line 1. It has 26 bytes, and there is room for 8.	\\x7b224141223a2266617220746f6f206c6f6e6720666f7220746865206669656c64227d
\.


--
-- Data for Name: user_data; Type: TABLE DATA; Schema: adabas_store; Owner: -
--

COPY adabas_store.user_data (dbid, user_id, data) FROM stdin;
1	BATCH	\\x726573746172742068657265
\.


--
-- Data for Name: assumed; Type: TABLE DATA; Schema: plain; Owner: -
--

COPY plain.assumed (isn, aa) FROM stdin;
1	ABCD
\.


--
-- Data for Name: cars; Type: TABLE DATA; Schema: plain; Owner: -
--

COPY plain.cars (isn, aa, ab) FROM stdin;
1	P1	KÄFER
2	P1	ente
3	P4	2CV
\.


--
-- Data for Name: named; Type: TABLE DATA; Schema: plain; Owner: -
--

COPY plain.named (isn, code) FROM stdin;
1	ABCD
\.


--
-- Data for Name: odd; Type: TABLE DATA; Schema: plain; Owner: -
--

COPY plain.odd (isn, aa) FROM stdin;
1	A�B
2	AZ
\.


--
-- Data for Name: people; Type: TABLE DATA; Schema: plain; Owner: -
--

COPY plain.people (isn, id, first_name, name, birth, balance, grade, big, ratio, flags, raw, story, seen, lang, currency, contract, bonus, active, note) FROM stdin;
3	P1	JORG	MAIER	1961-04-04	-143.50	-999	-7600000000000000000	-1.375	2000	\\x	end	\N	{ENG}	{EUR}	{1}	{{1,7}}	f	\N
9	P3		MEYER	1963-06-13	-123.00	-777	-6800000000000000000	-1.125	6000	\\x	end	\N	{ENG,GER,FRE}	{}	{}	{}	f	\N
12	P4	Jörg	MAIER	1964-07-17	\N	-666	-6400000000000000000	-1	8000	\\x	end	2000-01-04 23:59:59	{}	{EUR}	{4}	{{4,7}}	t	\N
15	P5	JORG	ÅSTRÖM	\N	-102.50	-555	-6000000000000000000	-0.875	10000	\\x	end	\N	{ENG}	{EUR,USD}	{5,-5}	{{5,7},{-5,NULL}}	f	\N
18	P6	Иван	MEYER	1966-09-25	-92.25	-444	-5600000000000000000	-0.75	12000	\\x00ff20	end	2000-01-06 23:59:59	{ENG,GER}	{}	{}	{}	t	\N
24	P8	Jörg	ÅSTRÖM	1968-12-03	\N	-222	-4800000000000000000	-0.5	16000	\\x	end	2000-01-08 23:59:59	{}	{EUR,USD}	{8,-8}	{{8,7},{-5,NULL}}	t	\N
27	P9	JORG	MEYER	1970-01-07	-61.50	-111	-4400000000000000000	-0.375	18000	\\x	end	\N	{ENG}	{}	{}	{}	f	\N
30	P10	Иван	MAIER	\N	-51.25	0	-4000000000000000000	-0.25	20000	\\x	story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story end	2000-01-10 23:59:59	{ENG,GER}	{EUR}	{10}	{{10,7}}	t	\N
33	P11		ÅSTRÖM	1972-03-17	-41.00	111	-3600000000000000000	-0.125	22000	\\x	end	\N	{ENG,GER,FRE}	{EUR,USD}	{11,-11}	{{11,7},{-5,NULL}}	f	\N
36	P12	Jörg	MEYER	1973-04-21	\N	222	-3200000000000000000	0	24000	\\x00ff20	end	2000-01-12 23:59:59	{}	{}	{}	{}	t	\N
39	P13	JORG	MAIER	1974-05-26	-20.50	333	-2800000000000000000	0.125	26000	\\x	end	\N	{ENG}	{EUR}	{13}	{{13,7}}	f	\N
42	P14	Иван	ÅSTRÖM	1975-06-30	-10.25	444	-2400000000000000000	0.25	28000	\\x	end	2000-01-14 23:59:59	{ENG,GER}	{EUR,USD}	{14,-14}	{{14,7},{-5,NULL}}	t	\N
45	P15		MEYER	\N	0.00	555	-2000000000000000000	0.375	30000	\\x	end	\N	{ENG,GER,FRE}	{}	{}	{}	f	\N
48	P16	Jörg	MAIER	1977-09-07	\N	666	-1600000000000000000	0.5	32000	\\x	end	2000-01-16 23:59:59	{}	{EUR}	{16}	{{16,7}}	t	\N
51	P17	JORG	ÅSTRÖM	1978-10-12	20.50	777	-1200000000000000000	0.625	34000	\\x	end	\N	{ENG}	{EUR,USD}	{17,-17}	{{17,7},{-5,NULL}}	f	\N
54	P18	Иван	MEYER	1979-11-16	30.75	888	-800000000000000000	0.75	36000	\\x00ff20	end	2000-01-18 23:59:59	{ENG,GER}	{}	{}	{}	t	\N
57	P19		MAIER	1980-12-20	41.00	999	-400000000000000000	0.875	38000	\\x	end	\N	{ENG,GER,FRE}	{EUR}	{19}	{{19,7}}	f	\N
60	P20	Jörg	ÅSTRÖM	\N	\N	1110	0	1	40000	\\x	end	2000-01-20 23:59:59	{}	{EUR,USD}	{20,-20}	{{20,7},{-5,NULL}}	t	\N
63	P21	JORG	MEYER	1983-02-28	61.50	1221	400000000000000000	1.125	42000	\\x	story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story story end	\N	{ENG}	{}	{}	{}	f	\N
66	P22	Иван	MAIER	1984-04-03	71.75	1332	800000000000000000	1.25	44000	\\x	end	2000-01-22 23:59:59	{ENG,GER}	{EUR}	{22}	{{22,7}}	t	\N
69	P23		ÅSTRÖM	1985-05-08	82.00	1443	1200000000000000000	1.375	46000	\\x	end	\N	{ENG,GER,FRE}	{EUR,USD}	{23,-23}	{{23,7},{-5,NULL}}	f	\N
72	P24	Jörg	MEYER	1986-06-12	\N	1554	1600000000000000000	1.5	48000	\\x00ff20	end	2000-01-24 23:59:59	{}	{}	{}	{}	t	\N
75	P25	JORG	MAIER	\N	102.50	1665	2000000000000000000	1.625	50000	\\x	end	\N	{ENG}	{EUR}	{25}	{{25,7}}	f	\N
78	P26	Иван	ÅSTRÖM	1988-08-20	112.75	1776	2400000000000000000	1.75	52000	\\x	end	2000-01-26 23:59:59	{ENG,GER}	{EUR,USD}	{26,-26}	{{26,7},{-5,NULL}}	t	\N
81	P27		MEYER	1989-09-24	123.00	1887	2800000000000000000	1.875	54000	\\x	end	\N	{ENG,GER,FRE}	{}	{}	{}	f	\N
84	P28	Jörg	MAIER	1990-10-29	\N	1998	3200000000000000000	2	56000	\\x	end	2000-01-28 23:59:59	{}	{EUR}	{28}	{{28,7}}	t	\N
87	P29	JORG	ÅSTRÖM	1991-12-03	143.50	2109	3600000000000000000	2.125	58000	\\x	end	\N	{ENG}	{EUR,USD}	{29,-29}	{{29,7},{-5,NULL}}	f	\N
6	P2	Иван	MOVED	1962-05-09	-133.25	-888	-7200000000000000000	-1.25	4000	\\x	end	2000-01-02 23:59:59	{ITA}	{EUR,USD}	{2,-2}	{{2,7},{-5,NULL}}	t	later
21	P7		MOVED	1967-10-30	-82.00	-333	-5200000000000000000	-0.625	14000	\\x	end	\N	{ITA}	{EUR}	{7}	{{7,7}}	f	later
\.


--
-- Data for Name: wages; Type: TABLE DATA; Schema: plain; Owner: -
--

COPY plain.wages (isn, dept, wage) FROM stdin;
1	SALE	1000.50
2	TECH	2000.00
3	SALE	\N
\.


--
-- Name: db1_file1_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db1_file1_isn', 90, true);


--
-- Name: db1_file2_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db1_file2_isn', 1, false);


--
-- Name: db1_file3_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db1_file3_isn', 1, false);


--
-- Name: db1_file4_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db1_file4_isn', 2, true);


--
-- Name: db1_file5_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db1_file5_isn', 1, false);


--
-- Name: db1_file6_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db1_file6_isn', 1, true);


--
-- Name: db2_file1_isn; Type: SEQUENCE SET; Schema: adabas_store; Owner: -
--

SELECT pg_catalog.setval('adabas_store.db2_file1_isn', 1, false);


--
-- Name: db1_file1_blocks db1_file1_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file1_blocks
    ADD CONSTRAINT db1_file1_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db1_file1_claims db1_file1_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file1_claims
    ADD CONSTRAINT db1_file1_claims_pkey PRIMARY KEY (key);


--
-- Name: db1_file1_records db1_file1_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file1_records
    ADD CONSTRAINT db1_file1_records_pkey PRIMARY KEY (isn);


--
-- Name: db1_file2_blocks db1_file2_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file2_blocks
    ADD CONSTRAINT db1_file2_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db1_file2_claims db1_file2_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file2_claims
    ADD CONSTRAINT db1_file2_claims_pkey PRIMARY KEY (key);


--
-- Name: db1_file2_records db1_file2_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file2_records
    ADD CONSTRAINT db1_file2_records_pkey PRIMARY KEY (isn);


--
-- Name: db1_file3_blocks db1_file3_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file3_blocks
    ADD CONSTRAINT db1_file3_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db1_file3_claims db1_file3_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file3_claims
    ADD CONSTRAINT db1_file3_claims_pkey PRIMARY KEY (key);


--
-- Name: db1_file3_records db1_file3_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file3_records
    ADD CONSTRAINT db1_file3_records_pkey PRIMARY KEY (isn);


--
-- Name: db1_file4_blocks db1_file4_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file4_blocks
    ADD CONSTRAINT db1_file4_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db1_file4_claims db1_file4_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file4_claims
    ADD CONSTRAINT db1_file4_claims_pkey PRIMARY KEY (key);


--
-- Name: db1_file4_records db1_file4_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file4_records
    ADD CONSTRAINT db1_file4_records_pkey PRIMARY KEY (isn);


--
-- Name: db1_file5_blocks db1_file5_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file5_blocks
    ADD CONSTRAINT db1_file5_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db1_file5_claims db1_file5_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file5_claims
    ADD CONSTRAINT db1_file5_claims_pkey PRIMARY KEY (key);


--
-- Name: db1_file5_records db1_file5_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file5_records
    ADD CONSTRAINT db1_file5_records_pkey PRIMARY KEY (isn);


--
-- Name: db1_file6_blocks db1_file6_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file6_blocks
    ADD CONSTRAINT db1_file6_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db1_file6_claims db1_file6_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file6_claims
    ADD CONSTRAINT db1_file6_claims_pkey PRIMARY KEY (key);


--
-- Name: db1_file6_records db1_file6_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db1_file6_records
    ADD CONSTRAINT db1_file6_records_pkey PRIMARY KEY (isn);


--
-- Name: db2_file1_blocks db2_file1_blocks_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db2_file1_blocks
    ADD CONSTRAINT db2_file1_blocks_pkey PRIMARY KEY (key, "position") WITH (fillfactor='25');


--
-- Name: db2_file1_claims db2_file1_claims_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db2_file1_claims
    ADD CONSTRAINT db2_file1_claims_pkey PRIMARY KEY (key);


--
-- Name: db2_file1_records db2_file1_records_pkey; Type: CONSTRAINT; Schema: adabas_store; Owner: -
--

ALTER TABLE ONLY adabas_store.db2_file1_records
    ADD CONSTRAINT db2_file1_records_pkey PRIMARY KEY (isn);


--
-- Name: db1_file1_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db1_file1_changes_key_position_idx ON adabas_store.db1_file1_changes USING btree (key, "position");


--
-- Name: db1_file2_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db1_file2_changes_key_position_idx ON adabas_store.db1_file2_changes USING btree (key, "position");


--
-- Name: db1_file3_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db1_file3_changes_key_position_idx ON adabas_store.db1_file3_changes USING btree (key, "position");


--
-- Name: db1_file4_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db1_file4_changes_key_position_idx ON adabas_store.db1_file4_changes USING btree (key, "position");


--
-- Name: db1_file5_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db1_file5_changes_key_position_idx ON adabas_store.db1_file5_changes USING btree (key, "position");


--
-- Name: db1_file6_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db1_file6_changes_key_position_idx ON adabas_store.db1_file6_changes USING btree (key, "position");


--
-- Name: db2_file1_changes_key_position_idx; Type: INDEX; Schema: adabas_store; Owner: -
--

CREATE INDEX db2_file1_changes_key_position_idx ON adabas_store.db2_file1_changes USING btree (key, "position");


--
-- PostgreSQL database dump complete
--


