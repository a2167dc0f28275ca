# Text is stored as it was given or refused, in every code page, and a search
# finds what an ordinary table does, in every database encoding and collation.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('characters');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub create_database
{
	my ($encoding) = @_;

	$node->safe_psql('postgres', qq{CREATE DATABASE "$encoding" TEMPLATE template0 ENCODING '$encoding'});
	$node->safe_psql(
		$encoding, q{
		CREATE EXTENSION adabas_fdw;
		CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;

		-- A query's one value, or its SQLSTATE.
		CREATE FUNCTION outcome(query text) RETURNS text LANGUAGE plpgsql AS $$
		DECLARE result text;
		BEGIN
			EXECUTE query INTO result;
			RETURN result;
		EXCEPTION WHEN OTHERS THEN
			RETURN SQLSTATE;
		END $$;

		-- The conditions that the tables t and plain answer differently.
		CREATE FUNCTION differences(words text[]) RETURNS SETOF text LANGUAGE sql AS $$
			SELECT condition
			FROM unnest(words) word,
				unnest(ARRAY['aa = %L', 'aa <> %L', 'aa >= %L', 'aa ~<~ %L', 'aa IN (%L, ''z'')',
					'aa NOT IN (%L, ''z'')', 'aa LIKE %L', 'aa LIKE %L || ''%%''', 'aa NOT LIKE %L || ''%%''',
					'aa LIKE %L || ''_''', 'starts_with(aa, %L)', 'NOT starts_with(aa, %L)', 'ab = %L', 'ab <> %L',
					'%L = ANY (mu)', '%L <> ALL (mu)', 'mu @> ARRAY[%L]', 'mu && ARRAY[%L]']) form,
				format(form, word) condition,
				format('SELECT sum(isn * isn) FROM %%s WHERE %s', replace(condition, '%', '%%')) query
			WHERE outcome(format(query, 't')) IS DISTINCT FROM outcome(format(query, 'plain')) $$;

		CREATE FOREIGN TABLE t (isn bigint, aa text, ab text, mu text[]) SERVER s
			OPTIONS (file '1', fdt E'1,AA,0,A,DE\n1,AB,0,A\n1,MU,0,A,MU,DE');
		CREATE FOREIGN TABLE raw (aa bytea, ab bytea, mu bytea[]) SERVER s OPTIONS (file '1');
		CREATE TABLE plain (LIKE t)});
	return;
}

create_database('UTF8');

# Each page lacks the character, for which iconv has a substitute.
my %lacks = (IBM939 => 0xFC, IBM933 => 0xFC, IBM943 => 0xFC, 'EUC-JP' => 0xA5, SHIFT_JIS => 0x5C);
my $file = 10;
for my $page (sort keys %lacks)
{
	my $word = "'M' || chr($lacks{$page})";
	my $folder = PostgreSQL::Test::Utils::tempdir;
	my $fdt = q{E'1,AA,8,A,DE\n1,AW,8,W\nSP=AA(1,4),AA(5,8)'};

	$file++;
	$node->safe_psql(
		'UTF8', qq{
		CREATE FOREIGN TABLE f$file () SERVER s OPTIONS (file '$file', encoding '$page', fdt $fdt);
		INSERT INTO f$file (aa, aw) VALUES (U&'\\65E5\\672C', $word);
		CREATE FOREIGN TABLE u$file () SERVER s OPTIONS (file '1$file', fdt $fdt);
		INSERT INTO u$file (aa) VALUES ($word)});

	my $call = "SELECT response FROM adabas_call('s', file => $file, command =>";
	my $bytes = "substr(convert_to(rpad($word, 8), 'UTF8'), 1, 8)";
	my @cases = (
		[ "SELECT aa = U&'\\65E5\\672C' FROM f$file", 'true' ],
		[ "INSERT INTO f$file (aa) VALUES ($word) RETURNING aa", '22P05' ],
		[ "UPDATE f$file SET aa = aw RETURNING aa", '22P05' ],
		[ "SELECT count(*) FROM f$file WHERE aa = $word OR aa LIKE $word || '%'", '0' ],
		[ "SELECT count(*) FROM adabas_histogram('f$file', 'AA', $word)", '22P05' ],
		[ "SELECT count(*) FROM adabas_find('f$file', 'AA,8,W.', $bytes)", '22P05' ],
		[ "$call 'N1', format_buffer => 'AA,8,W.', record_buffer => $bytes)", '55' ],
		[ "$call 'L1', isn => 1, format_buffer => 'AW,8,A.')", '55' ],
		[ "SELECT adabas_unload('u$file', '$folder/out', jsonb_build_object('encoding', '$page'))", '22P05' ]);

	is($node->safe_psql('UTF8', "SELECT outcome(\$\$$_->[0]\$\$)"), $_->[1], "$page: $_->[0]") for @cases;
}

# The words of each encoding that Unicode lacks, or that have a second spelling
# on either side, or that begin a combined character; then Unicode to store.
my %databases = (
	WIN1252 => [ [qw(\x81 \xe4 a\x8d)], [qw(c3a4 c3a461)] ],
	WIN874 => [ [qw(\xdb \xa1)], [qw(e0b881)] ],
	EUC_JP =>
	  [ [qw(\xad\xf0 \xa2\xe2 \x8f\xa2\xc3 \xa9\xa1)], [qw(e28992 e2899261 c2a6 efbfa4 c2a661)] ],
	EUC_JIS_2004 => [
		[qw(\xa4\xab \xa4\xf7 \xab\xe0\xab\xe4 \xab\xe0 \xab\xe6)],
		[qw(e3818b e3818b61 e3818be3829a cba5 cba5cba9)]
	],
	EUC_TW => [ [qw(\xc4\xa1 \x8e\xa1\xc4\xa1)], [qw(e4b880 e4b88061)] ],
	SQL_ASCII => [ [qw(\xc3 \xc3\xa4 \xe4)], [qw(c3a4 c3a461 e4)] ]);

for my $encoding (sort keys %databases)
{
	my ($words, $stored) = @{ $databases{$encoding} };
	my $array = 'ARRAY[' . join(', ', map { "E'$_'" } @$words, 'a', '?') . ']';

	create_database($encoding);
	is( $node->safe_psql(
			$encoding, qq{
			INSERT INTO raw SELECT b, b, ARRAY[b]
				FROM unnest(string_to_array('@$stored 61 7a 3f ff', ' ')) hex, decode(hex, 'hex') b;
			INSERT INTO plain TABLE t;
			SELECT differences($array)}),
		'',
		"$encoding: searches agree with an ordinary table");
	is( $node->safe_psql(
			$encoding, qq{
			SELECT word::bytea FROM unnest($array) word
			WHERE outcome(format('INSERT INTO t (aa) VALUES (%L) RETURNING aa', word))
				NOT IN (word, '22P05', '22021')}),
		'',
		"$encoding: text is stored as given, or refused");
}

# Every character that these encodings can show is found under what it shows.
for my $encoding (qw(EUC_JP EUC_JIS_2004 EUC_TW))
{
	is( $node->safe_psql(
			$encoding, q{
			CREATE FUNCTION shown(c int) RETURNS bytea LANGUAGE plpgsql AS $$
			DECLARE utf8 bytea := decode(CASE WHEN c < 2048 THEN to_hex(49280 + c / 64 * 256 + c % 64)
				ELSE to_hex(14712960 + c / 4096 * 65536 + c / 64 % 64 * 256 + c % 64) END, 'hex');
			BEGIN
				PERFORM convert_from(utf8, 'UTF8');
				RETURN utf8;
			EXCEPTION WHEN data_exception THEN
				RETURN NULL;
			END $$;
			TRUNCATE t, plain;
			INSERT INTO raw (aa) SELECT b FROM generate_series(128, 65535) c, shown(c) b WHERE b IS NOT NULL;
			INSERT INTO plain TABLE t;
			SELECT count(*) > 5000, count(*) FILTER (WHERE n <> (SELECT count(*) FROM t WHERE t.aa = p.aa))
			FROM (SELECT aa, count(*) n FROM plain GROUP BY aa) p}),
		't|0',
		"$encoding: every character is found");
}

SKIP:
{
	skip 'the server has no ICU', 1
	  if $node->safe_psql('UTF8', q{SELECT count(*) FROM pg_collation WHERE collname = 'und-x-icu'}) == 0;

	# Before PostgreSQL 18, both tables refuse the patterns.
	is( $node->safe_psql(
			'UTF8', q{
			CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
			DROP FOREIGN TABLE t;
			DROP TABLE plain;
			CREATE FOREIGN TABLE t (isn bigint, aa text COLLATE caseless, ab text COLLATE caseless,
				mu text[] COLLATE caseless) SERVER s OPTIONS (file '1');
			INSERT INTO t (aa, ab, mu) SELECT w, w, ARRAY[w] FROM unnest(ARRAY['ab', 'AB', 'Abc', U&'\00E4b', 'z']) w;
			CREATE TABLE plain AS TABLE t;
			SELECT differences(ARRAY['a', 'ab', 'AB'])}),
		'',
		'a nondeterministic collation holds for comparisons and patterns');
}

done_testing();
