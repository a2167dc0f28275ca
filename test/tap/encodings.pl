# Databases whose encoding is not UTF8.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('encodings');
$node->init(extra => [ '--encoding=LATIN1', '--no-locale' ]);
$node->start;
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (isn bigint, aa text, raw bytea OPTIONS (field 'AA'))
		SERVER s OPTIONS (fdt '1,AA,4,A,DE');
	INSERT INTO t (aa) VALUES (chr(228)), ('a?b'), ('z');
	INSERT INTO t (raw) VALUES ('\x610062')});

my %answers = (
	q{SELECT raw FROM t WHERE aa = chr(228)}                   => '\xc3a42020',
	q{SELECT ascii(aa) FROM t WHERE aa > 'z'}                  => '228',
	q{SELECT aa FROM t WHERE isn = 4}                          => 'a?b',
	q{SELECT isn FROM t WHERE aa = 'a?b' ORDER BY 1}           => "2\n4",
	q{SELECT count(*) FROM t WHERE aa LIKE 'a?%'}              => '2',
	q{SELECT count(*) FROM t GROUP BY aa ORDER BY aa LIMIT 1}  => '2');
is($node->safe_psql('postgres', $_), $answers{$_}, $_) for sort keys %answers;

my (undef, undef, $message) =
  $node->psql('postgres', q{INSERT INTO t (raw) VALUES ('\xe282ac') RETURNING aa});
like($message, qr/no equivalent in encoding "LATIN1".*ISN 5/s,
	'a character that the database lacks is an error that names the record');

$node->safe_psql('postgres', q{CREATE DATABASE ascii TEMPLATE template0 ENCODING 'SQL_ASCII'});
(undef, my $answer, $message) = $node->psql(
	'ascii', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (c text) SERVER s;
	INSERT INTO t VALUES (E'\xc3\xa4') RETURNING c::bytea;
	INSERT INTO t VALUES (E'\xe4')});
is($answer, '\xc3a4', 'SQL_ASCII keeps text that is UTF-8');
like($message, qr/invalid byte sequence for encoding "UTF8": 0xe4/, 'and refuses what would not read back');

done_testing();
