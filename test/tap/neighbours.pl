# The store beside other parts of PostgreSQL: logical replication, other
# extensions, and the lock table.
use strict;
use warnings;

use Bank qw(start_server);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $publisher = start_server('publisher', 'wal_level = logical');
my $subscriber = PostgreSQL::Test::Cluster->new('subscriber');

sub error_of
{
	my ($node, $sql) = @_;

	return ($node->psql('postgres', $sql))[2];
}

$publisher->safe_psql(
	'postgres', q{
	CREATE FOREIGN TABLE e (id int OPTIONS (descriptor 'true')) SERVER bank;
	INSERT INTO e SELECT generate_series(1, 100);
	CREATE TABLE plain (id int)});
$publisher->backup('base');
$subscriber->init_from_backup($publisher, 'base');
$subscriber->start;
$publisher->safe_psql('postgres', 'CREATE PUBLICATION everything FOR ALL TABLES');
$subscriber->safe_psql('postgres',
	sprintf q{CREATE SUBSCRIPTION s CONNECTION '%s dbname=postgres' PUBLICATION everything WITH (copy_data = false)},
	$publisher->connstr);

$subscriber->safe_psql('postgres', 'CREATE FOREIGN TABLE n (id int) SERVER bank');
for my $sql ('INSERT INTO e VALUES (0)', q{SELECT adabas_reorder('e')}, 'CREATE FOREIGN TABLE n (id int) SERVER bank')
{
	like(error_of($publisher, $sql), qr/while a publication includes it/, "the publisher refuses $sql");
}
$publisher->safe_psql('postgres', 'INSERT INTO plain VALUES (1)');
$publisher->wait_for_catchup('s');
is($subscriber->safe_psql('postgres', 'SELECT count(*) FROM e; TABLE plain'),
	"100\n1", 'the subscriber keeps its file, and ordinary tables go on replicating');
$subscriber->safe_psql('postgres', 'DROP SUBSCRIPTION s');
$subscriber->stop;

$publisher->safe_psql('postgres', 'DROP PUBLICATION everything; CREATE PUBLICATION own FOR TABLES IN SCHEMA public');
is(error_of($publisher, 'INSERT INTO e VALUES (0)'), '', 'a publication of other schemas is no obstacle');

SKIP:
{
	my $folder = $publisher->safe_psql('postgres', q{SELECT setting FROM pg_config WHERE name = 'SHAREDIR'}) . '/extension';

	skip 'no extension can be installed here', 2 if !-w $folder;
	append_to_file("$folder/adabas_test_app.control", "requires = 'adabas_fdw'\ndefault_version = '1'\n");
	append_to_file("$folder/adabas_test_app--1.sql", 'CREATE FOREIGN TABLE codes (id int) SERVER bank');
	append_to_file("$folder/adabas_test_app--2.sql", q{CREATE FOREIGN TABLE codes (id int) SERVER bank OPTIONS (file '1')});
	like(
		error_of($publisher, 'CREATE EXTENSION adabas_test_app'),
		qr/cannot create an Adabas file in the script of an extension/,
		'an extension cannot create a file, which a dump would lose');
	is($publisher->safe_psql('postgres', q{CREATE EXTENSION adabas_test_app VERSION '2'; SELECT count(*) FROM codes}),
		101, 'it can bind a table to one');
	unlink glob "$folder/adabas_test_app*";
}

# The test's own settings would make the lock table smaller than it is by default.
$publisher->append_conf('postgresql.conf', "max_connections = 100\nmax_wal_senders = 10\nmax_prepared_transactions = 0");
$publisher->restart;
is( $publisher->safe_psql(
		'postgres', q{
		DO $$ BEGIN FOR i IN 1..500 LOOP
			EXECUTE format('CREATE FOREIGN TABLE f%s (id int OPTIONS (descriptor ''unique'')) SERVER bank', i);
			EXECUTE format('INSERT INTO f%s VALUES (1)', i);
		END LOOP; END $$;
		SELECT count(*) FROM adabas_files WHERE records = 1}),
	500,
	'one transaction can create and fill 500 files');

done_testing();
