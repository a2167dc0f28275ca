# What direct calls leave behind: log messages, and rows that a dump keeps.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('calls');
$node->init(allows_streaming => 'logical');
$node->start;
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE people () SERVER hr OPTIONS (file '1', fdt '1,AA,2,A,DE');
	CREATE FOREIGN TABLE cars () SERVER hr OPTIONS (file '2', fdt '1,AB,2,A,DE');
	INSERT INTO people VALUES (1, 'P1');
	INSERT INTO cars VALUES (5, 'P1'), (6, 'P2');
	SELECT adabas_couple('people', 'aa', 'cars', 'ab');
	SELECT adabas_checkpoint('hr', 'CP01', 'restart here');
	SELECT pg_create_logical_replication_slot('log', 'test_decoding');
	BEGIN; SELECT adabas_write_log('hr', 'undone'); ROLLBACK;
	SELECT adabas_write_log('hr', 'noted');
});

is( $node->safe_psql(
		'postgres', q{
		SELECT data FROM pg_logical_slot_get_changes('log', NULL, NULL)
		WHERE data LIKE 'message%'}),
	'message: transactional: 1 prefix: adabas_fdw, sz: 5 content:noted',
	'WRITE TO LOG is decoded once it commits');

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump.sql';
$node->command_ok([ 'pg_dump', '--file', $dump, 'postgres' ], 'dump');
$node->safe_psql('postgres', 'CREATE DATABASE restored');
$node->safe_psql('restored', slurp_file($dump));

my $kept = q{
	SELECT adabas_find_coupled('cars', 'people', 1),
		   encode(adabas_read_user_data('hr'), 'escape'),
		   (SELECT name FROM adabas_checkpoints)};
is( $node->safe_psql('restored', $kept),
	'5|restart here|CP01',
	'a dump keeps couplings, user data and checkpoints');

$node->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($node, 'base', has_streaming => 1);
$standby->start;
is( $standby->safe_psql('postgres', $kept),
	'5|restart here|CP01',
	'a standby reads them');
is( $standby->safe_psql(
		'postgres', q{
		SELECT response FROM unnest('{L1,L4,E1}'::text[]) command,
			adabas_call('hr', command, 1, 1)}),
	"0\n19\n19",
	'a standby refuses holds and writes with a response code');

done_testing();
