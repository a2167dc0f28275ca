--
-- Random queries and writes, on Adabas files and on ordinary tables with the
-- same rows.  The rows are made for the ordinary table, never read from ours.
--
CREATE SCHEMA differential;
SET search_path = differential, public;
SET client_min_messages = warning;
SET jit = off;
CREATE SERVER differential FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '20');

-- A server without ICU gets stand-ins, which the wrapper cannot take for "C" either.
DO $$
BEGIN
  CREATE COLLATION english (provider = icu, locale = 'en-US');
  CREATE COLLATION german (provider = icu, locale = 'de');
  CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
EXCEPTION WHEN feature_not_supported THEN
  CREATE COLLATION english (locale = 'C.UTF-8');
  CREATE COLLATION german FROM english;
  CREATE COLLATION caseless FROM english;
END $$;

CREATE FUNCTION pick(VARIADIC choices text[]) RETURNS text LANGUAGE sql
  RETURN choices[1 + floor(random() * cardinality(choices))::int];
CREATE FUNCTION up_to(n int) RETURNS int LANGUAGE sql
  RETURN floor(random() * (n + 1));

--
-- Values that the fields keep as they are.
--
CREATE FUNCTION a_word() RETURNS text LANGUAGE sql
  RETURN pick('', '', 'a', 'B', 'ab', 'Ab', 'a b', 'abc', 'abd', 'b', 'ä', 'Äb', 'é', 'z', 'ÿ', '0', '9',
              'a%', 'a_', 'a\', 'a,b', 'a.', 'o''', ' a', E'a\t', 'w' || up_to(400));
CREATE FUNCTION a_code() RETURNS text LANGUAGE sql
  RETURN pick('EUR', 'USD', 'eur', 'É', 'F', 'M', 'Z9', 'A');
CREATE FUNCTION a_number() RETURNS int LANGUAGE sql
  RETURN pick('0', '0', '1', '-1', '2', '5', '127', '128', '-128', '-129', '255', '256', '999', '-999',
              (up_to(600) - 300)::text)::int;
CREATE FUNCTION a_big_number() RETURNS numeric LANGUAGE sql
  RETURN pick('0', '7', repeat('9', 29), '-' || repeat('9', 29), repeat('9', 28) || '8',
              '9223372036854775807', '9223372036854775808', '-9223372036854775809')::numeric;
CREATE FUNCTION a_float() RETURNS float8 LANGUAGE sql
  RETURN pick('0', '-0', '0.1', '0.5', '-2.5', '1e30', 'NaN', 'Infinity', '-Infinity', a_number()::text)::float8;
CREATE FUNCTION a_date() RETURNS date LANGUAGE sql
  RETURN pick('0001-01-01', '1969-12-31', '2000-02-29', '9999-12-31', (date '1999-12-20' + up_to(40))::text)::date;
CREATE FUNCTION or_null(value anyelement) RETURNS anyelement LANGUAGE sql
  AS 'SELECT CASE WHEN random() > 0.15 THEN value END';

CREATE TABLE shape (
  isn bigint, id text COLLATE "C", name text COLLATE "C", city text COLLATE english,
  note text COLLATE "C", padded text COLLATE "C", wide varchar(8) COLLATE german,
  n int, m smallint, amount numeric(7,2), big numeric, f float8, r real, born date, stamp timestamp, flag boolean,
  lang text[] COLLATE "C", codes int[], curr text[] COLLATE english, salary int[], bonus int[][]);
CREATE SEQUENCE serial;

CREATE FUNCTION a_row() RETURNS shape LANGUAGE plpgsql AS $$
DECLARE
  number int := nextval('serial');
  occurrences int := up_to(3);
  widths int[] := ARRAY(SELECT up_to(2) FROM generate_series(1, occurrences));
  width int := (SELECT max(w) FROM unnest(widths) w);
BEGIN
  RETURN ROW(number * 61, 'k' || number, a_word(), a_word(), or_null(a_word()),
    or_null(a_word() || pick('', '', ' ')), a_word(),
    a_number(), a_number(), or_null(a_number() / 100.0), a_big_number(), or_null(a_float()), a_float(),
    or_null(a_date()), or_null(a_date() + up_to(2) * interval '1 hour 1 second'), or_null(random() < 0.5),
    ARRAY(SELECT a_code() FROM generate_series(1, up_to(3))),
    ARRAY(SELECT a_number() FROM generate_series(1, up_to(3))),
    ARRAY(SELECT CASE WHEN random() < 0.1 THEN '' ELSE a_code() END FROM generate_series(1, occurrences)),
    ARRAY(SELECT a_number() FROM generate_series(1, occurrences)),
    CASE WHEN width > 0 THEN
      ARRAY(SELECT ARRAY(SELECT CASE WHEN i <= w THEN a_number() END FROM generate_series(1, width) i) FROM unnest(widths) w)
    ELSE '{}' END)::shape;
END $$;

CREATE PROCEDURE create_pair(name text, encoding text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('CREATE TABLE %I (LIKE shape)', name || '_plain');
  EXECUTE format($sql$
    CREATE FOREIGN TABLE %I (
      isn bigint, id text OPTIONS (field 'ID') COLLATE "C", name text OPTIONS (field 'NA') COLLATE "C",
      city text OPTIONS (field 'CI') COLLATE english, note text OPTIONS (field 'NO') COLLATE "C",
      padded text OPTIONS (field 'PA') COLLATE "C", wide varchar(8) OPTIONS (field 'WI') COLLATE german,
      n int OPTIONS (field 'NN'), m smallint OPTIONS (field 'MM'), amount numeric(7,2) OPTIONS (field 'AM', scale '2'),
      big numeric OPTIONS (field 'BI'), f float8 OPTIONS (field 'FF'), r real OPTIONS (field 'RR'),
      born date OPTIONS (field 'BO', mask 'NATDATE'), stamp timestamp OPTIONS (field 'ST'), flag boolean OPTIONS (field 'FL'),
      lang text[] OPTIONS (field 'LA') COLLATE "C", codes int[] OPTIONS (field 'CO'),
      curr text[] OPTIONS (field 'CU') COLLATE english, salary int[] OPTIONS (field 'SA'), bonus int[][] OPTIONS (field 'BN'))
    SERVER differential OPTIONS (encoding %L, fdt '
      1,ID,8,A,DE,UQ
      1,NA,8,A,DE,NU
      1,CI,8,A,DE
      1,NO,8,A,NC
      1,PA,0,A,NB,NC,DE
      1,WI,16,W,NU,DE
      1,NN,3,P,DE,NU
      1,MM,4,U
      1,AM,4,P,NC,DE
      1,BI,29,U,DE
      1,FF,8,G,NC,DE
      1,RR,4,G
      1,BO,4,P,DE,NU
      1,ST,14,U,NC,DE,DT=E(DATETIME)
      1,FL,1,B,NC,DE
      1,LA,3,A,MU,NU,DE
      1,CO,4,F,MU
      1,PE,PE
      2,CU,3,A,DE
      2,SA,3,P,NU
      2,BN,3,P,MU,DE
      S1=NO(1,2)
      S2=MM(1,4),NA(1,8)
      S3=CU(1,3),SA(1,3)
      S4=NO(1,8),CU(1,3)
      S5=CO(1,4),CI(1,8)
      S6=MM(1,1)
      S7=CI(1,8),NN(1,3)')$sql$, name, encoding);
END $$;

--
-- Conditions.
--
CREATE FUNCTION literal(value text, type text) RETURNS text LANGUAGE sql
  RETURN format(CASE WHEN random() < 0.2 THEN '(SELECT %L::%s)' ELSE '%L::%s' END,
                CASE WHEN random() > 0.02 THEN value END, type);

CREATE FUNCTION a_value(kind text) RETURNS text LANGUAGE sql RETURN
  CASE kind
    WHEN 'word' THEN pick(a_word(), a_word(), a_word(), a_word() || ' ', 'abcdefghijk', '€', U&'a\FFFDb', 'k' || up_to(900))
    WHEN 'code' THEN pick(a_code(), a_code(), a_code(), '', 'EU', 'EURO')
    WHEN 'int' THEN pick(a_number()::text, a_number()::text, a_number()::text, '100000', '-2000000000')
    WHEN 'isn' THEN pick((up_to(900) * 61)::text, up_to(80000)::text, '0', '-1', '4294967296')
    WHEN 'decimal' THEN pick((a_number() / 100.0)::text, (a_number() / 1000.0)::text, a_number()::text,
                             a_big_number()::text, '2.5', '1e40', '-1e40', 'NaN')
    WHEN 'float' THEN a_float()::text
    WHEN 'date' THEN pick(a_date()::text, a_date()::text, 'infinity', '-infinity', '0044-03-15 BC', '20000-01-01')
    WHEN 'timestamp' THEN pick((a_date() + up_to(2) * interval '1 hour 1 second')::text, a_date() || ' 00:00:00.5', 'infinity')
  END;

CREATE FUNCTION type_of(kind text) RETURNS text LANGUAGE sql RETURN
  CASE kind WHEN 'word' THEN 'text' WHEN 'code' THEN 'text' WHEN 'isn' THEN 'bigint'
            WHEN 'decimal' THEN 'numeric' WHEN 'float' THEN 'float8' ELSE kind END;
CREATE FUNCTION a_constant(kind text) RETURNS text LANGUAGE sql
  RETURN literal(a_value(kind), type_of(kind));
CREATE FUNCTION an_array(kind text) RETURNS text LANGUAGE sql
  RETURN literal(ARRAY(SELECT CASE WHEN random() > 0.05 THEN a_value(kind) END FROM generate_series(1, up_to(3)))::text,
                 type_of(kind) || '[]') || '::' || type_of(kind) || '[]';
CREATE FUNCTION an_operator() RETURNS text LANGUAGE sql
  RETURN pick('=', '=', '=', '<>', '<', '<=', '>', '>=');

CREATE FUNCTION a_scalar_test() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  subject text[] := string_to_array(pick(
    'isn:isn', 'id:word', 'name:word', 'name:word', 'city:word', 'note:word', 'padded:word', 'wide:word',
    'city COLLATE "C":word', 'name COLLATE caseless:word', 'wide COLLATE "C":word',
    'n:int', 'n:decimal', 'm:int', 'm:decimal', 'amount:decimal', 'amount:int', 'big:decimal', 'f:float', 'r:float',
    'born:date', 'born:timestamp', 'stamp:timestamp', 'stamp:date',
    'curr[1]:code', 'curr[2]:code', 'salary[2]:int', 'salary[(SELECT 1)]:int', 'salary[0]:int',
    'lang[2]:code', 'bonus[2][1]:int'), ':');
BEGIN
  RETURN format(pick('%1$s %2$s %3$s', '%1$s %2$s %3$s', '%1$s %2$s %3$s', '%3$s %2$s (%1$s)',
                     '(%1$s) BETWEEN %3$s AND %4$s', '(%1$s) NOT BETWEEN %3$s AND %4$s',
                     '%1$s IN (%3$s, %4$s)', '%1$s NOT IN (%3$s, %4$s)', '%1$s %2$s ANY (%5$s)', '%1$s %2$s ALL (%5$s)',
                     '%1$s IS NULL', '%1$s IS NOT NULL', '(%1$s %2$s %3$s) IS NOT TRUE', '%1$s IS DISTINCT FROM %3$s'),
                subject[1], an_operator(), a_constant(subject[2]), a_constant(subject[2]), an_array(subject[2]));
END $$;

CREATE FUNCTION a_pattern_test() RETURNS text LANGUAGE sql
  RETURN format('%s %s %s', pick('name', 'city', 'note', 'padded', 'wide', 'curr[1]'),
                pick('LIKE', 'LIKE', 'LIKE', 'NOT LIKE', 'ILIKE', '^@'),
                literal(pick('a%', 'ab%', 'a %', 'a', 'a\%', 'a\_%', 'a_', '%b', '%', '', 'ä%', 'ÿ%', 'w1%', 'w_1%', 'E%', '€%', 'a\\'), 'text'));

CREATE FUNCTION an_array_test() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  subject text[] := string_to_array(pick('lang:code', 'curr:code', 'codes:int', 'salary:int', 'bonus:int'), ':');
BEGIN
  RETURN format(pick('%3$s %2$s ANY (%1$s)', '%3$s %2$s ANY (%1$s)', '%3$s %2$s ALL (%1$s)',
                     '%1$s @> %4$s', '%1$s && %4$s', '%4$s <@ %1$s', '%1$s <@ %4$s'),
                subject[1], an_operator(), a_constant(subject[2]), an_array(subject[2]));
END $$;

-- Conditions on the parents of a sub- or superdescriptor.
CREATE FUNCTION a_parents_test() RETURNS text LANGUAGE sql
  RETURN format(pick('(m = %1$s AND name %3$s %4$s)', '(m IN (%1$s, %2$s) AND name LIKE ''a%%'')',
                     '(curr[2] = %5$s AND salary[2] %3$s %1$s)', '(%5$s = ANY (curr) AND %1$s = ANY (salary))',
                     '(curr[1] = %5$s AND salary[1] BETWEEN 1 AND %1$s)', '(note = %4$s AND %5$s = ANY (curr))',
                     '(note %3$s %4$s AND curr[2] = %5$s)', '(%1$s = ANY (codes) AND city = %4$s)',
                     '(city = %4$s AND n %3$s %1$s)', '(m BETWEEN %1$s AND %2$s AND name > '''')'),
                a_constant('int'), a_constant('int'), an_operator(), a_constant('word'), a_constant('code'));

CREATE FUNCTION an_other_test() RETURNS text LANGUAGE sql
  RETURN format(pick('flag', 'NOT flag', 'flag IS NOT TRUE', 'lower(name) = %1$s', 'upper(city) > %1$s', 'name ~ ''^.b''',
                     'length(padded) = 2', 'n %% 3 = 1', 'coalesce(amount, 0) = 0', 'n < m', 'name = city COLLATE "C"',
                     'cardinality(lang) = 2', '%1$s IS NULL', 'name ~>=~ %1$s', 'born < current_date - 9000',
                     'extract(year FROM born) = 2000', 'f::text = ''-0'''), a_constant('word'));

CREATE FUNCTION a_condition(depth int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  dice float8 := random();
BEGIN
  IF depth > 0 AND random() < 0.6 THEN
    RETURN format(pick('(%s AND %s)', '(%s AND %s)', '(%s OR %s)', '(%s OR %s)', '(NOT (%s) AND %s)', 'NOT (%s OR %s)'),
                  a_condition(depth - 1), a_condition(depth - 1));
  END IF;
  RETURN CASE WHEN dice < 0.55 THEN a_scalar_test() WHEN dice < 0.65 THEN a_pattern_test()
              WHEN dice < 0.8 THEN an_array_test() WHEN dice < 0.93 THEN a_parents_test() ELSE an_other_test() END;
END $$;

--
-- Queries, in which %1$I is the table.  Each gives rows that can be compared as text.
--
CREATE TYPE shade AS ENUM ('red', 'Green', 'blue', 'b');
CREATE DOMAIN tag AS text;
CREATE DOMAIN grade AS int CHECK (VALUE < 1000);

-- For keys of other types.  "loose" is a char(4) too, but no descriptor.
CREATE FUNCTION a_typed_value(key text) RETURNS text LANGUAGE sql RETURN
  CASE key
    WHEN 'token' THEN quote_literal(md5(up_to(60)::text)) || '::uuid'
    WHEN 'shade' THEN quote_literal(pick('red', 'Green', 'blue', 'b')) || '::shade'
    WHEN 'grade' THEN a_number()::text
    ELSE quote_literal(pick(a_word(), a_word() || ' ', 'abcdef', 'ab    ')) || pick('', '', '::char(4)', '::bpchar', '::text', '::varchar')
  END;
CREATE FUNCTION a_typed_query() RETURNS text LANGUAGE sql BEGIN ATOMIC
  SELECT replace(replace(replace(replace(
    pick('SELECT id, @key FROM %1$I WHERE @key @op @value', 'SELECT @key FROM %1$I WHERE @key = @value',
         'SELECT id FROM %1$I WHERE @key IN (@value, (SELECT @key FROM typed_probes ORDER BY id LIMIT 1))',
         'SELECT @key, count(*) FROM %1$I WHERE @key @op @value GROUP BY 1', 'SELECT count(*) FROM %1$I WHERE @key @op @value',
         'SELECT @key, shade, count(*) FROM %1$I GROUP BY 1, 2',
         'SELECT row_number() OVER (), * FROM (SELECT @key FROM %1$I WHERE @key @op @value ORDER BY 1 LIMIT 200) s',
         'SELECT o.id, t.id, t.@key FROM typed_probes o JOIN %1$I t USING (@key)',
         'SELECT o.id, t.id FROM typed_probes o JOIN %1$I t ON t.code = o.@text',
         'SELECT id FROM typed_probes o WHERE EXISTS (SELECT FROM %1$I WHERE @key = o.@key)'),
    '@text', pick('label', 'tag', 'loose')), '@op', an_operator()), '@key', key), '@value', replace(a_typed_value(key), '%', '%%'))
  FROM pick('code', 'code', 'loose', 'label', 'token', 'shade', 'tag', 'grade') key;
END;

CREATE FUNCTION a_query(kind text) RETURNS text LANGUAGE sql RETURN
  replace(replace(replace(CASE kind
    WHEN 'search' THEN 'SELECT isn FROM %1$I WHERE @where'
    WHEN 'typed' THEN a_typed_query()
    WHEN 'rows' THEN 'SELECT t FROM %1$I t WHERE isn %% 7 = 0 AND @where'
    WHEN 'count' THEN 'SELECT count(*) FROM %1$I WHERE @where'
    WHEN 'group' THEN pick('SELECT @column, count(*), count(1), count(isn), count(@column) FROM %1$I WHERE @where GROUP BY 1',
                           'SELECT @column::text > ''a'', count(*), min(@column) FROM %1$I WHERE @where GROUP BY 1 HAVING count(*) > 1',
                           'SELECT DISTINCT @column FROM %1$I WHERE @where',
                           'SELECT count(DISTINCT @column) FROM %1$I WHERE @where',
                           'SELECT min(@column), max(city), count(*), sum(n) FROM %1$I WHERE @where',
                           'SELECT max(@column) FROM %1$I WHERE @where')
    WHEN 'groups' THEN pick('SELECT @column, @other, count(*) FROM %1$I WHERE @where GROUP BY 1, 2',
                            'SELECT DISTINCT @other, flag, @column FROM %1$I WHERE @where',
                            'SELECT flag, min(@column), count(@other) FROM %1$I WHERE @where GROUP BY 1')
    WHEN 'values' THEN pick('SELECT isn, @column FROM %1$I WHERE @where', 'SELECT @column FROM %1$I',
                            'SELECT isn, n FROM %1$I WHERE n = 5 AND @where', 'SELECT name FROM %1$I WHERE name = ''ab'' AND @where')
    WHEN 'keys' THEN pick('SELECT o.isn, t.isn, t.m FROM probes o JOIN %1$I t USING (@column) WHERE t.isn IN (SELECT isn FROM %1$I WHERE @where)',
                          'SELECT isn, m FROM %1$I WHERE @column IN (SELECT @column FROM probes) AND @where',
                          'SELECT isn FROM probes o WHERE NOT EXISTS (SELECT FROM %1$I WHERE @column = o.@column AND @where)',
                          'SELECT o.isn, t.isn, t.m FROM probes o LEFT JOIN (SELECT * FROM %1$I WHERE @where) t USING (@column)',
                          'SELECT (SELECT sum(m) FROM %1$I WHERE @column = o.@column AND @where) FROM probes o, generate_series(1, 20)')
    WHEN 'order' THEN format('SELECT row_number() OVER (), * FROM (SELECT @column FROM %%1$I WHERE @where ORDER BY 1 %s NULLS %s LIMIT %s) s',
                             pick('ASC', 'DESC'), pick('FIRST', 'LAST'), pick('1', '20', '300'))
    WHEN 'join' THEN format('SELECT o.isn, t.isn FROM (SELECT * FROM probes) o LEFT JOIN LATERAL (SELECT isn FROM %%1$I WHERE %s AND @where OFFSET 0) t ON true',
                            pick('id = o.id', 'name = o.name', 'isn = o.isn', 'amount = o.amount', 'born > o.born', 'o.n = ANY (bonus)',
                                 'lang && o.lang', 'm = o.m AND name = o.name', 'city < o.city', 'padded LIKE o.name || ''%%'''))
    END,
    '@column', pick('isn', 'id', 'name', 'city', 'padded', 'wide', 'n', 'amount', 'big', 'born', 'stamp')),
    '@other', pick('name', 'city', 'padded', 'n', 'amount', 'born', 'flag')),
    '@where', CASE WHEN kind IN ('group', 'groups', 'order') AND random() < 0.3 THEN 'true'
                   ELSE replace(a_condition(CASE WHEN kind = 'search' THEN up_to(5) ELSE up_to(1) END), '%', '%%') END);

CREATE TABLE outcomes (file text, kind text, query text, agrees boolean, plan text, has_rows boolean);

CREATE FUNCTION plan_of(query text, OUT plan text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE 'EXPLAIN (COSTS OFF, FORMAT JSON) ' || query INTO plan;
END $$;

CREATE PROCEDURE compare(file text, kind text, times int) LANGUAGE plpgsql AS $$
DECLARE
  digest constant text := 'SELECT md5(string_agg(q::text, ''|'' ORDER BY q::text COLLATE "C")) FROM (%s) q';
  query text;
  ours text;
  theirs text;
BEGIN
  FOR i IN 1..times LOOP
    query := a_query(kind);
    IF kind IN ('keys', 'typed') THEN
      PERFORM set_config(method, (method = chosen)::text, true)
      FROM unnest('{enable_nestloop,enable_hashjoin,enable_mergejoin}'::text[]) method,
           pick('enable_nestloop', 'enable_hashjoin', 'enable_mergejoin') chosen;
    END IF;
    EXECUTE format(digest, format(query, file)) INTO ours;
    EXECUTE format(digest, format(query, file || '_plain')) INTO theirs;
    INSERT INTO outcomes VALUES (file, kind, format(query, file), ours IS NOT DISTINCT FROM theirs,
                                 plan_of(format(query, file)), theirs IS NOT NULL);
  END LOOP;
  RESET enable_nestloop;
  RESET enable_hashjoin;
  RESET enable_mergejoin;
END $$;

--
-- Writes.
--
CREATE PROCEDURE add_rows(file text, how_many int) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('WITH r AS MATERIALIZED (SELECT a_row() AS r FROM generate_series(1, $1)),
                       p AS (INSERT INTO %I SELECT (r).* FROM r) INSERT INTO %I SELECT (r).* FROM r', file || '_plain', file)
    USING how_many;
END $$;

CREATE PROCEDURE write_some(file text) LANGUAGE plpgsql AS $$
DECLARE
  new shape := a_row();
  condition text := replace(a_condition(1), '%', '%%');
  statement text;
  counts bigint[] := '{0,0}';
  touched bigint;
BEGIN
  statement := pick(
    'DELETE FROM %I WHERE isn %% 23 = ' || up_to(22) || ' AND ',
    'UPDATE %I SET id = ''u'' || isn, n = -n, m = m / 2 WHERE ',
    'UPDATE %I SET name = ($1).name, amount = ($1).amount, born = ($1).born, note = ($1).note WHERE isn %% 9 = ' || up_to(8) || ' AND ',
    'UPDATE %I SET lang = ($1).lang, codes = codes[2:] || ($1).codes[1:1] WHERE isn %% 5 = ' || up_to(4) || ' AND ',
    'UPDATE %I SET curr = ($1).curr, salary = ($1).salary, bonus = ($1).bonus WHERE isn %% 11 = ' || up_to(10) || ' AND ') || condition;
  FOR i IN 1..2 LOOP
    EXECUTE format(statement, file || (ARRAY['', '_plain'])[i]) USING new;
    GET DIAGNOSTICS touched = ROW_COUNT;
    counts[i] := touched;
  END LOOP;
  INSERT INTO outcomes VALUES (file, 'write', statement, counts[1] = counts[2], '', counts[2] > 0);
  CALL add_rows(file, up_to(12));
END $$;

CREATE PROCEDURE run_rounds(file text, rounds int) LANGUAGE plpgsql AS $$
BEGIN
  FOR round IN 1..rounds LOOP
    CALL write_some(file);
    BEGIN
      CALL write_some(file);
      IF random() < 0.3 THEN
        PERFORM adabas_reorder(file::regclass);
      END IF;
      IF random() < 0.4 THEN
        RAISE SQLSTATE 'U0001';
      END IF;
    EXCEPTION WHEN SQLSTATE 'U0001' THEN
      NULL;
    END;
    CALL compare(file, 'search', 40);
    CALL compare(file, 'count', 8);
    CALL compare(file, 'group', 8);
    CALL compare(file, 'groups', 2);
    CALL compare(file, 'values', 3);
    CALL compare(file, 'keys', 4);
    CALL compare(file, 'order', 6);
    CALL compare(file, 'join', 2);
    CALL compare(file, 'rows', 1);
    IF round % 3 = 0 THEN
      COMMIT;
    END IF;
  END LOOP;
END $$;

SELECT setseed(0.25);
CREATE TABLE probes AS SELECT (r).* FROM (SELECT a_row() AS r FROM generate_series(1, 6) OFFSET 0) s;
CALL create_pair('utf8', 'UTF-8');
CALL create_pair('ebcdic', 'IBM037');
ALTER SEQUENCE serial RESTART;
CALL add_rows('utf8', 1200);
CALL run_rounds('utf8', 25);
ALTER SEQUENCE serial RESTART;
CALL add_rows('ebcdic', 1200);
CALL run_rounds('ebcdic', 25);

-- Then text that does not decode: padded with X'00', with X'00' inside, and with a stray byte.
CREATE PROCEDURE spoil(file text, bytes bytea, shown text, remainder int) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('CREATE FOREIGN TABLE raw (isn bigint, na bytea, no bytea, ci bytea) SERVER differential OPTIONS (file %L)',
                 (SELECT f.file FROM adabas_files f WHERE dbid = 20 AND name = spoil.file));
  UPDATE raw SET na = bytes, no = bytes, ci = bytes WHERE isn % 29 = remainder;
  EXECUTE format('UPDATE %I SET name = $1, note = $1, city = $1 WHERE isn %% 29 = $2', file || '_plain') USING shown, remainder;
  DROP FOREIGN TABLE raw;
END $$;
CALL spoil('utf8', '\x61620000', 'ab', 1);
CALL spoil('utf8', '\x610062', U&'a\FFFDb', 2);
CALL spoil('utf8', '\x61c362', U&'a\FFFDb', 3);
CALL spoil('utf8', '\x0000', '', 4);
CALL spoil('utf8', '\x80', U&'\FFFD', 5);
CALL spoil('ebcdic', '\x81820040', 'ab', 1);
CALL spoil('ebcdic', '\x810082', U&'a\FFFDb', 2);
ANALYZE utf8, ebcdic;
CALL run_rounds('utf8', 8);
CALL run_rounds('ebcdic', 4);

-- Keys of other types, in one file and in two partitions.
CREATE TABLE typed_plain (id int, code char(4), loose char(4), label varchar(8), token uuid, shade shade, tag tag, grade grade);
INSERT INTO typed_plain
SELECT i, or_null(a_word()), or_null(a_word()), a_word() || pick('', ' '), or_null(md5(up_to(60)::text)::uuid),
       or_null(pick('red', 'Green', 'blue', 'b')::shade), a_word(), or_null(a_number())
FROM generate_series(1, 3000) i;
CREATE TABLE typed_probes AS SELECT * FROM typed_plain WHERE id <= 8;
CREATE VIEW parts_plain AS TABLE typed_plain;
CREATE TABLE parts (LIKE typed_plain) PARTITION BY RANGE (id);
SELECT format(replace($$CREATE FOREIGN TABLE %I (id int, code char(4) @, loose char(4), label varchar(8) @, token uuid @, shade shade @,
                tag tag @, grade grade @) SERVER differential$$, '@', $$OPTIONS (descriptor 'true')$$), name)
FROM unnest('{typed,part_1,part_2}'::text[]) name \gexec
ALTER TABLE parts ATTACH PARTITION part_1 FOR VALUES FROM (1) TO (1000);
ALTER TABLE parts ATTACH PARTITION part_2 DEFAULT;
INSERT INTO typed TABLE typed_plain;
INSERT INTO parts TABLE typed_plain;
ANALYZE typed, parts, typed_plain, typed_probes;
CALL compare('typed', 'typed', 400);
CALL compare('parts', 'typed', 200);

-- Another table on the file may spell a uuid in another way, or pad a char(n).
CREATE FOREIGN TABLE respelled (id int, code text, token text) SERVER differential OPTIONS (file '3');
UPDATE respelled SET token = CASE id % 2 WHEN 0 THEN upper(token) ELSE replace(token, '-', '') END, code = rpad(code, 4) WHERE id % 5 = 0;
CALL compare('typed', 'typed', 300);

-- Child views, against the same view of the ordinary table.
CREATE SCHEMA children;
IMPORT FOREIGN SCHEMA adabas LIMIT TO (utf8) FROM SERVER differential INTO children OPTIONS (child_views 'true');
CREATE TABLE langs AS SELECT isn, occurrence, value FROM utf8_plain, unnest(lang) WITH ORDINALITY u (value, occurrence);
SELECT condition, ours = theirs AS agrees, plan ~ 'Search Buffer' AS is_searched
FROM unnest(ARRAY[$$@ = 'EUR'$$, $$@ IN ('F', 'É')$$, $$@ < 'F'$$, $$@ LIKE 'E%'$$, $$@ <> 'EUR'$$, $$@ IS NULL$$]) condition,
     query_to_xml('SELECT isn, occurrence, la AS lang FROM children.utf8_la WHERE ' || replace(condition, '@', 'la COLLATE "C"') || ' ORDER BY 1, 2', true, true, '') a,
     query_to_xml('SELECT isn, occurrence, value AS lang FROM langs WHERE ' || replace(condition, '@', 'value') || ' ORDER BY 1, 2', true, true, '') b,
     plan_of('SELECT * FROM children.utf8_la WHERE ' || replace(condition, '@', 'la')) plan,
     LATERAL (SELECT a::text, b::text) answers (ours, theirs);
DROP SCHEMA children CASCADE;

-- And in parallel.
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
CALL compare('utf8', 'search', 40);
CALL compare('utf8', 'count', 40);
CALL compare('utf8', 'keys', 40);

SELECT file, query FROM outcomes WHERE NOT agrees LIMIT 10;
SELECT kind, count(*) AS compared FROM outcomes WHERE kind <> 'write' GROUP BY 1 ORDER BY 1;
SELECT * FROM adabas_verify('utf8') UNION ALL SELECT * FROM adabas_verify('ebcdic') UNION ALL SELECT * FROM adabas_verify('typed');

-- It proves little unless the engine did the work.
SELECT what, file, count(*) FILTER (WHERE plan ~ present AND plan !~ absent) >= share * count(*) AS often_enough
FROM outcomes JOIN (VALUES
  ('searched', 'search', 'Search Buffer|"none"', '^$', 0.75),
  ('searched with nothing left to filter', 'search', 'Search Buffer|"none"', '"Filter"', 0.55),
  ('through a saved list', 'search', 'Saved Lists', '^$', 0.15),
  ('through a derived descriptor', 'search', '"Search Buffer": "[^"]*\mS[1-7]', '^$', 0.03),
  ('counted by the engine', 'count', '"Table"', '^$', 0.5),
  ('grouped by the inverted lists', 'group', '"L9"|"L3"', '^$', 0.5),
  ('read in order', 'order', '"L3"|"L1"', '^$', 0.2),
  ('grouped by several lists', 'groups', '"L9"', '^$', 0.3),
  ('searched by value', 'typed', '"Search Buffer": "A', '^$', 0.3),
  ('probed', 'join', '\$\d', '^$', 0.6)) AS expectation (what, kind, present, absent, share) USING (kind)
GROUP BY what, file, share ORDER BY 1, 2;
SELECT kind, avg(has_rows::int) > 0.5 AS mostly_with_rows FROM outcomes GROUP BY 1 ORDER BY 1;
SELECT count(*) >= 10 AS keys_in_one_search FROM outcomes WHERE plan ~ 'Adabas Keys';
SELECT count(*) >= 20 AS in_parallel FROM outcomes WHERE plan ~ '"Parallel Aware": true';

SELECT count(adabas_drop_file('differential', file)) FROM (SELECT file FROM adabas_files WHERE dbid = 20) f;
DROP SERVER differential CASCADE;
DROP SCHEMA differential CASCADE;
