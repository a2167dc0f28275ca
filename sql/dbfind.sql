-- DBFIND: modes, arguments, status values and chains.
CREATE SCHEMA dbfind;
SET search_path = dbfind, public;
CREATE SERVER dbfind FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '71');
\pset format unaligned
\pset tuples_only on

CREATE FOREIGN TABLE parts () SERVER dbfind OPTIONS (file '1', ddm '
  1 AA PART-NO A 6 N D
  1 AB STOCK I 2 D
  1 AC PRICE P 3.2 D
M 1 AD BIN A 2 N D
  1 AE REMARK A 10');
INSERT INTO parts (isn, part_no, stock, price, bin) VALUES
  (1, 'ABD', 5, 1.50, '{X2,X1}'), (2, 'ABC', -3, 0.99, '{X1}'),
  (3, 'AB', 300, 1.50, '{Y1}'), (4, 'ABC@', 5, 12, '{}'), (5, 'B*', 0, -1, '{X3}'),
  (6, 'ABC', 7, 0, '{}'), (7, '', 1, 0, '{}'), (8, 'AB C', 2, 0, '{}');

-- A structured argument.
CREATE FUNCTION arg(type bytea, first bytea, second bytea DEFAULT '', version int DEFAULT 0)
RETURNS bytea
RETURN type || int2send(version::int2) || int2send(length(first)::int2) ||
       int2send(length(second)::int2) || first || second;

-- Status, count, last and first record, then the whole chain.
CREATE FUNCTION find(item text, mode int, argument bytea, tbl regclass DEFAULT 'parts')
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  found record := adabas_dbfind(tbl, item, mode, argument, 'CH');
BEGIN
  ASSERT found = adabas_dbfind(tbl, item, mode, argument);
  RETURN found::text || CASE WHEN found.status < 0 THEN ''
                        ELSE ' ' || ARRAY(SELECT adabas_list(tbl, 'CH'))::text END;
END $$;

-- Simple arguments.  A super-chain runs in order of the keys.
SELECT find('part_no', 1, 'ABC');
SELECT find('PART-NO;', 1, 'ABC   ');
SELECT find('2', 1, 'AB@ignored');
SELECT ARRAY(SELECT adabas_list('parts', 'CH', descending => true));
SELECT find('AA', 1, 'AB @');
SELECT find('part_no', 1, '@');
SELECT find('part_no', 1, '      ');
SELECT find('part_no', 1, 'ABC   X');
SELECT find('part_no', 10, 'ABC@');
SELECT find('part_no', 21, 'ABC@');
SELECT find('part_no', 21, 'Z@');
SELECT find('stock', 1, int2send(5::int2));
SELECT find('price', 10, '\x00150f');
SELECT find('bin', 1, 'X@');

-- Structured arguments.
SELECT type, find('part_no', 4, arg(type::bytea, 'ABC@  '))
FROM unnest('{"= ","< ",<=,"> ",>=,@@,"@ ",@*}'::text[]) type;
SELECT find('part_no', 4, arg('\x4000', 'ABD@'));
SELECT find('part_no', 4, arg('@C', 'AB C'));
SELECT find('part_no', 4, arg('PK', 'ABC@'));
SELECT find('part_no', 4, arg('PK', 'ABC') || 'slack');
SELECT find('part_no', 4, arg('[]', 'ABC', 'ABD'));
SELECT find('part_no', 4, arg('[]', 'ABD', 'ABC'));
SELECT find('stock', 4, arg('[]', int2send(-3::int2), int2send(2::int2)));
SELECT find('stock', 24, arg('> ', int2send(5::int2)));
SELECT find('price', 4, arg('< ', '\x00150c'));

-- Errors are status values, and leave a saved chain alone.
SELECT find('part_no', 2, 'ABC');
SELECT find('stock', 21, '\x0005');
SELECT find('remark', 1, 'ABC');
SELECT find('colour', 1, 'ABC');
SELECT find('isn', 1, '\x01');
SELECT find('part_no', 4, 'ABC');
SELECT find('part_no', 4, arg('= ', 'ABC', version => 1));
SELECT find('part_no', 4, arg('= ', 'ABC', 'ABD'));
SELECT find('part_no', 4, arg('[]', 'ABC', 'B'));
SELECT find('part_no', 4, arg('<>', 'ABC'));
SELECT find('part_no', 4, substr(arg('= ', 'ABC'), 1, 10));
SELECT find('stock', 4, arg('PK', '\x00'));
SELECT find('stock', 4, arg('@@', '\x0040'));
SELECT find('stock', 1, '\x000005');
SELECT find('price', 1, '\x404040');
SELECT ARRAY(SELECT adabas_list('parts', 'CH'));
SELECT adabas_dbfind('parts', 'part_no', 1, NULL) IS NULL;

-- The wildcard can be set.
SET adabas_fdw.wildcard = '*';
SELECT find('part_no', 1, 'ABC*');
SELECT find('part_no', 1, 'ABC@');
SELECT find('part_no', 4, arg('@ ', 'ABD*'));
SET adabas_fdw.wildcard = '**';
RESET adabas_fdw.wildcard;

-- Keys and wildcards are in the file's encoding, and the search type in ASCII.
CREATE FOREIGN TABLE host () SERVER dbfind
  OPTIONS (file '2', fdt '1,AA,2,A,DE', encoding 'IBM037');
INSERT INTO host (isn, aa) VALUES (1, 'A1'), (2, 'AB'), (3, 'B');
SELECT find('aa', 1, '\xc17c', 'host');
SELECT find('aa', 4, arg('@*', '\xc25c'), 'host');

CREATE ROLE regress_dbfind;
GRANT USAGE ON SCHEMA dbfind TO regress_dbfind;
GRANT SELECT (isn, part_no) ON parts TO regress_dbfind;
SET ROLE regress_dbfind;
SELECT adabas_dbfind('parts', 'part_no', 1, 'ABD');
SELECT adabas_dbfind('parts', 'stock', 1, '\x0005');
SELECT adabas_dbfind('host', 'aa', 1, '\x7c');
RESET ROLE;

SET client_min_messages = warning;
DROP SCHEMA dbfind CASCADE;
SELECT count(adabas_drop_file('dbfind', f)) FROM generate_series(1, 2) f;
DROP SERVER dbfind;
DROP ROLE regress_dbfind;
