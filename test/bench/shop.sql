-- A shop with :records * 0.6 order lines, twice: as ordinary tables in the schema "plain",
-- and as Adabas files in "ours".  Keys and dates are indexed on both sides.
CREATE SCHEMA plain;
CREATE SCHEMA ours;
CREATE SERVER shop FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '2');
SET search_path = plain, public;
SELECT :records * 15 / 100 AS orders, :records * 15 / 1000 AS clients, :records / 50 AS articles, :records / 1000 AS vendors,
       setseed(0.25) \gset

CREATE FUNCTION public.one_of(VARIADIC words text[]) RETURNS text LANGUAGE sql
  RETURN words[1 + floor(random() * cardinality(words))::int];
CREATE FUNCTION public.up_to(n int) RETURNS int LANGUAGE sql RETURN 1 + floor(random() * n);
CREATE FUNCTION public.remark(length int) RETURNS text LANGUAGE sql
  RETURN left(concat_ws(' ', one_of('call', 'fragile', 'late', 'gift', 'repeat'), one_of('first', 'order', 'claim', 'box', 'door'),
                        repeat(md5(random()::text), 3)), length);

CREATE TABLE land AS SELECT i AS land_id, ('LAND ' || i)::char(20) AS land, ('ZONE ' || i % 5)::char(20) AS zone
  FROM generate_series(1, 25) i;
CREATE TABLE vendor AS SELECT i AS vendor_id, ('VENDOR ' || i)::char(20) AS vendor, up_to(25) AS land_id,
    (up_to(1000000) / 100.0)::numeric(15,2) AS credit, remark(70)::varchar(100) AS note
  FROM generate_series(1, :vendors) i;
CREATE TABLE client AS SELECT i AS client_id, ('CLIENT ' || i)::varchar(20) AS client, up_to(25) AS land_id,
    (9 + up_to(25) || '-' || 1000000 + up_to(999999))::char(15) AS phone, (up_to(1100000) / 100.0 - 1000)::numeric(15,2) AS balance,
    one_of('FARM', 'HOME', 'SCHOOL', 'SHOP', 'WORKS')::char(10) AS trade, remark(90)::varchar(120) AS note
  FROM generate_series(1, :clients) i;
CREATE TABLE article AS SELECT i AS article_id,
    concat_ws(' ', 'tint' || up_to(90), 'tint' || up_to(90), 'tint' || up_to(90), 'tint' || up_to(90))::varchar(50) AS article,
    ('MAKE ' || up_to(25))::char(10) AS make, up_to(50) AS size, ('PACK ' || up_to(40))::char(10) AS pack,
    concat_ws(' ', one_of('OFFER', 'PLAIN', 'FINE', 'HEAVY', 'LIGHT', 'BASIC'), 'LINE' || up_to(5),
              one_of('OAK', 'IRON', 'CLAY', 'WOOL', 'GLASS'))::varchar(25) AS kind
  FROM generate_series(1, :articles) i;
CREATE TABLE stock AS SELECT a AS article_id, 1 + (a + n * (:vendors / 4)) % :vendors AS vendor_id, up_to(9999) AS held,
    (up_to(100000) / 100.0)::numeric(15,2) AS cost, remark(100)::varchar(200) AS note
  FROM generate_series(1, :articles) a, generate_series(0, 3) n ORDER BY a;
CREATE TABLE orders AS SELECT i * 4 AS order_id, up_to(:clients / 3) * 3 - up_to(2) AS client_id,
    date '2015-01-01' + up_to(2400) AS placed, one_of('D', 'O')::char(1) AS state,
    (up_to(40000000) / 100.0)::numeric(15,2) AS total, ('RANK ' || up_to(5))::char(15) AS urgency, remark(50)::varchar(80) AS note
  FROM generate_series(1, :orders) i;
CREATE TABLE line AS SELECT order_id, n AS place, article_id,
    1 + (article_id + (up_to(4) - 1) * (:vendors / 4)) % :vendors AS vendor_id,
    up_to(50)::numeric(15,2) AS amount, (up_to(9000000) / 100.0)::numeric(15,2) AS price,
    (up_to(11) / 100.0 - 0.01)::numeric(15,2) AS rebate, one_of('K', 'K', 'R', 'X')::char(1) AS fate,
    sent, placed + 29 + up_to(61) AS promised, sent + up_to(30) AS arrived,
    one_of('BIKE', 'BOAT', 'COURIER', 'PLANE', 'POST', 'TRAIN', 'VAN')::char(10) AS way, remark(30)::varchar(44) AS note
  FROM (SELECT order_id, placed, n, up_to(:articles) AS article_id, placed + up_to(121) AS sent
        FROM orders, generate_series(1, 1 + abs(hashint4(order_id)) % 7) n OFFSET 0) draws;

-- Keys of other types.
CREATE TYPE public.shade AS ENUM ();
SELECT format('ALTER TYPE public.shade ADD VALUE %L', 's' || i) FROM generate_series(0, 999) i \gexec
CREATE DOMAIN public.tag AS text CHECK (VALUE <> '');
CREATE TABLE keyed AS SELECT i AS by_integer, ('c' || i)::char(10) AS by_char, ('v' || i)::varchar(10) AS by_varchar,
    md5(i::text)::uuid AS by_uuid, ('d' || i)::tag AS by_domain, ('s' || i % 1000)::shade AS by_enum, remark(60) AS note
  FROM generate_series(1, :orders) i;
CREATE TABLE public.some_keys AS SELECT * FROM keyed ORDER BY random() LIMIT 1000;

DO $$
DECLARE
  t record;
BEGIN
  FOR t IN
    SELECT relname, string_agg(format('%I %s%s', attname, format_type(atttypid, atttypmod),
                                      CASE WHEN is_unique THEN $o$ OPTIONS (descriptor 'unique')$o$
                                           WHEN is_indexed THEN $o$ OPTIONS (descriptor 'true')$o$ END), ', ' ORDER BY attnum) AS columns,
           string_agg(format('CREATE %s INDEX ON plain.%I (%I);', CASE WHEN is_unique THEN 'UNIQUE' END, relname, attname), '')
             FILTER (WHERE is_indexed) AS indexes
    FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0,
         LATERAL (SELECT attname ~ '_id$|^by_' OR atttypid = 'date'::regtype,
                         attname ~ '^by_[^e]' OR attname = rtrim(relname, 's') || '_id') k (is_indexed, is_unique)
    WHERE relnamespace = 'plain'::regnamespace AND relkind = 'r' GROUP BY 1
  LOOP
    EXECUTE t.indexes;
    EXECUTE format('CREATE FOREIGN TABLE ours.%1$I (%2$s) SERVER shop; INSERT INTO ours.%1$I TABLE plain.%1$I', t.relname, t.columns);
  END LOOP;
END $$;

-- A repeating field, against a child table.
CREATE SERVER club FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '3');
CREATE FOREIGN TABLE public.member (isn bigint, note text, sport text[] OPTIONS (descriptor 'true')) SERVER club;
INSERT INTO public.member SELECT i, remark(60), ARRAY['s' || up_to(500), 's' || 500 + up_to(500)] FROM generate_series(1, :orders) i;
IMPORT FOREIGN SCHEMA adabas FROM SERVER club INTO ours OPTIONS (child_views 'true');
CREATE TABLE member_sport AS TABLE ours.member_sport;
CREATE INDEX ON member_sport (sport);

-- Few values in each column, and two partitions.
CREATE TABLE visit (year int, land_id int, way text, fate text) PARTITION BY LIST (year);
CREATE TABLE ours.visit (LIKE visit) PARTITION BY LIST (year);
SELECT format('CREATE TABLE visit_%1$s PARTITION OF visit FOR VALUES IN (%1$s)', year),
       format($$CREATE FOREIGN TABLE ours.visit_%1$s (year int, land_id int OPTIONS (descriptor 'true'),
                  way text OPTIONS (descriptor 'true'), fate text OPTIONS (descriptor 'true')) SERVER shop$$, year),
       format('ALTER TABLE ours.visit ATTACH PARTITION ours.visit_%1$s FOR VALUES IN (%1$s)', year)
  FROM generate_series(2020, 2021) year \gexec
INSERT INTO visit SELECT 2020 + place % 2, up_to(25), way, fate FROM line;
INSERT INTO ours.visit TABLE visit;
SELECT format('CREATE INDEX ON visit (%I)', unnest('{land_id,way,fate}'::text[])) \gexec

-- The tables of pgbench, at its scale 5.
CREATE TABLE branches AS SELECT i AS bid, 0 AS balance, ''::char(88) AS filler FROM generate_series(1, 5) i;
CREATE TABLE tellers AS SELECT i AS tid, (i + 9) / 10 AS bid, 0 AS balance, ''::char(84) AS filler FROM generate_series(1, 50) i;
CREATE TABLE accounts AS SELECT i AS aid, (i + 99999) / 100000 AS bid, 0 AS balance, ''::char(84) AS filler FROM generate_series(1, 500000) i;
CREATE TABLE history (tid int, bid int, aid int, delta int, changed timestamp);
CREATE FOREIGN TABLE ours.history (tid int, bid int, aid int, delta int, changed timestamp) SERVER shop;
SELECT format('ALTER TABLE %I ADD PRIMARY KEY (%I)', name, key),
       format($$CREATE FOREIGN TABLE ours.%I (%I int OPTIONS (descriptor 'unique'), %s balance int, filler char(88)) SERVER shop$$,
              name, key, CASE WHEN key <> 'bid' THEN 'bid int,' END),
       format('INSERT INTO ours.%1$I TABLE %1$I', name)
  FROM (VALUES ('branches', 'bid'), ('tellers', 'tid'), ('accounts', 'aid')) t (name, key) \gexec

VACUUM ANALYZE;
SELECT format('ANALYZE %s', oid::regclass) FROM pg_class WHERE relnamespace = 'ours'::regnamespace AND relkind IN ('f', 'p') \gexec

-- The quickest of so many runs on each side, in turn.  The answers must be equal.
CREATE FUNCTION public.race(query text, rounds int, workers int, OUT ours float8, OUT plain float8) LANGUAGE plpgsql
  SET search_path = public AS $$
DECLARE
  answers text[] := '{}';
  times float8[] := '{Infinity,Infinity}';
  answer text;
  start timestamptz;
BEGIN
  PERFORM set_config('max_parallel_workers_per_gather', workers::text, true);
  FOR round IN 0 .. 2 * rounds + 1 LOOP
    PERFORM set_config('search_path', (ARRAY['ours', 'plain'])[round % 2 + 1] || ', public', true);
    IF round < 2 THEN
      EXECUTE format('SELECT md5(string_agg(q::text, '''' ORDER BY q::text)) FROM (%s) q', query) INTO answer;
      answers[round + 1] := answer;
      CONTINUE;
    END IF;
    start := clock_timestamp();
    EXECUTE query;
    times[round % 2 + 1] := least(times[round % 2 + 1], extract(epoch FROM clock_timestamp() - start) * 1000);
  END LOOP;
  IF answers[1] IS DISTINCT FROM answers[2] OR answers[1] IS NULL THEN
    RAISE 'the answers differ, or are empty: %', query;
  END IF;
  ours := times[1];
  plain := times[2];
END $$;
CREATE TABLE public.reports (number serial, name text, query text);
CREATE TABLE public.tasks (number serial, name text, target numeric, query text);
