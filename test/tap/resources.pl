# Work and memory follow what a query needs.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('resources');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE SERVER vault FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '2');
	CREATE USER MAPPING FOR CURRENT_USER SERVER vault OPTIONS (cipher '12345678')});

my $files = 20;
my $read_all = join '', map { "TABLE c$_;" } 1 .. $files;
$node->safe_psql('postgres', join '', map { "CREATE FOREIGN TABLE c$_ (id int) SERVER vault;" } 1 .. $files);
my (undef, undef, $messages) = $node->psql('postgres', 'SET client_min_messages = debug1;' . $read_all x 3);
is(scalar(() = $messages =~ /deriving a key/g), $files, 'a connection derives the key of each file once');

SKIP:
{
	skip 'the system does not tell the peak memory of a process', 4 if !-r '/proc/self/status';

	# Every 65,536 ISNs, there is one record for each value.
	my $count = 20_000;
	$node->safe_psql(
		'postgres', qq{
		CREATE FOREIGN TABLE sparse (isn bigint, k int OPTIONS (descriptor 'true'),
			j int OPTIONS (descriptor 'true')) SERVER hr;
		INSERT INTO sparse SELECT i * 32768::bigint, i % 2, i % 2 FROM generate_series(1, $count) i;
		SELECT adabas_reorder('sparse');
		CREATE FUNCTION peak_kb() RETURNS int LANGUAGE sql AS
			\$\$ SELECT substring(pg_read_file('/proc/self/status') FROM 'VmHWM:\\s*(\\d+)')::int \$\$});

	# A bitset of 8 kB for every two records would be 80 MB.
	my $sum = 32_768 * $count * ($count + 1) / 2;
	for my $source (
		'sparse WHERE k IN (0, 1)',
		'sparse WHERE k = 0 OR j = 1',
		q{adabas_find('sparse', 'AA,1,U,GE.', '0') AS found(isn)},
		'sparse WHERE abs(k) < 2')
	{
		is( $node->safe_psql(
				'postgres', qq{
				SET jit = off;
				SELECT peak_kb() AS before \\gset
				SELECT sum(isn) FROM $source;
				SELECT peak_kb() - :before < 40000}),
			"$sum\nt",
			"ISNs that lie far apart take little memory: $source");
	}
}

done_testing();
