# pg_dump, pg_restore, pg_upgrade and rewriting the store keep records, ISNs,
# definitions and owners.
use strict;
use warnings;

use Bank qw(start_server create_accounts answers is_sound);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('backup');
my $folder = $node->basedir;

create_accounts($node, 2000);
append_to_file("$folder/linked.jsonl", qq({"isn": 3, "AA": "a"}\n{"isn": 7, "AA": "b"}\n{"isn": 1000, "AA": "c"}\n));
$node->safe_psql(
	'postgres', qq{
	SELECT adabas_add_descriptor('accounts', 'S1=AC(1,4),AA(1,4)', long_name => 'rank');
	CREATE MATERIALIZED VIEW moved AS SELECT count(*) FROM accounts WHERE branch = 'moved';
	CREATE ROLE keeper IN ROLE pg_read_server_files;
	CREATE ROLE dumper IN ROLE pg_read_all_data;
	GRANT USAGE ON FOREIGN SERVER bank TO keeper;
	GRANT CREATE ON SCHEMA public TO keeper;
	SET ROLE keeper;
	CREATE FOREIGN TABLE linked () SERVER bank OPTIONS (file '11', encoding 'IBM273', fdt '1,AA,4,A,DE,UQ',
		data_path '$folder/linked.jsonl');
	ALTER FOREIGN TABLE linked RENAME aa TO code;
	CREATE FOREIGN TABLE emptied (isn bigint, n int) SERVER bank;
	INSERT INTO emptied VALUES (50, 1);
	DELETE FROM emptied;
	CREATE FOREIGN TABLE dropped (n int) SERVER bank;
	INSERT INTO dropped VALUES (1);
	DROP FOREIGN TABLE dropped;
	CREATE TABLE parts (k int) PARTITION BY LIST (k);
	CREATE FOREIGN TABLE part PARTITION OF parts DEFAULT SERVER bank;
	INSERT INTO parts VALUES (5)});

sub contents
{
	my ($server, $database) = @_;

	return answers($server, $database) . $server->safe_psql(
		$database, q{
		SELECT dbid, file, name, owner, encoding, records, pending_changes, fdt FROM adabas_files ORDER BY file;
		SELECT * FROM adabas_fields ORDER BY file, position;
		SELECT relname, relowner::regrole FROM pg_class WHERE relkind = 'f' ORDER BY 1;
		SELECT * FROM linked ORDER BY isn;
		TABLE parts;
		TABLE moved});
}

my $original = contents($node, 'postgres');

is($node->safe_psql('postgres', 'SELECT * FROM linked ORDER BY isn'), "3|a\n7|b\n1000|c", 'a load keeps ISNs');

# Checks a copy, and then writes to it.
sub check_copy
{
	my ($server, $database, $how) = @_;

	is(contents($server, $database), $original, "$how keeps everything");
	is( $server->safe_psql(
			$database, q{
			UPDATE accounts SET branch = 'all';
			SET ROLE keeper;
			INSERT INTO linked (code) VALUES ('d') RETURNING isn;
			INSERT INTO linked (code) VALUES ('a') ON CONFLICT DO NOTHING RETURNING isn;
			INSERT INTO emptied (n) VALUES (1) RETURNING isn;
			SELECT adabas_reorder('linked') > 0;
			ALTER FOREIGN TABLE linked ADD COLUMN extra int}),
		"1001\n51\nt",
		"ISNs go on, keys are unique and the owner can change the file after $how");
	is_sound($server, "after $how", $database);
	return;
}

$node->safe_psql('postgres', 'CREATE DATABASE plain; CREATE DATABASE parallel');
$node->command_ok([ 'pg_dump', '-f', "$folder/plain.sql", 'postgres' ], 'plain dump');
$node->command_ok([ 'psql', '-Xq', '-v', 'ON_ERROR_STOP=1', '-f', "$folder/plain.sql", 'plain' ], 'plain restore');
check_copy($node, 'plain', 'a plain restore');

$node->command_ok([ 'pg_dump', '-Fd', '-j3', '--role=dumper', '-f', "$folder/archive", 'postgres' ], 'parallel dump');
$node->command_ok([ 'pg_restore', '--exit-on-error', '-j3', '-d', 'parallel', "$folder/archive" ], 'parallel restore');
check_copy($node, 'parallel', 'a parallel restore');

$node->command_ok([ 'pg_restore', '--clean', '--single-transaction', '-d', 'parallel', "$folder/archive" ],
	'restore over a database that has changed');
check_copy($node, 'parallel', 'a restore with --clean');

# One session remembers where it found the records, and another moves them.
my $session = $node->background_psql('postgres');
my $search = q{SELECT sum(isn * id) FROM accounts WHERE branch = 'b3'};

for my $command (
	'VACUUM FULL',
	'CLUSTER adabas_store.db1_file1_records USING db1_file1_records_pkey',
	'REINDEX SCHEMA CONCURRENTLY adabas_store')
{
	my $found = $session->query_safe($search);

	$node->safe_psql('postgres', $command);
	is($session->query_safe($search), $found, "an open session finds the same after $command");
	is(contents($node, 'postgres'), $original, 'and so does a new one');
}
$session->quit;

# The store stays closed in a database that grants everything by default.
is( $node->safe_psql(
		'template1', q{
		BEGIN;
		ALTER DEFAULT PRIVILEGES GRANT ALL ON SCHEMAS TO keeper;
		ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO PUBLIC;
		CREATE EXTENSION adabas_fdw;
		SELECT has_schema_privilege('keeper', 'adabas_store', 'USAGE, CREATE'),
			has_table_privilege('keeper', 'adabas_store.files', 'SELECT, UPDATE');
		ROLLBACK}),
	'f|f',
	'default privileges do not open the store');

my $new = PostgreSQL::Test::Cluster->new('upgraded');
my $bindir = $node->config_data('--bindir');

$node->safe_psql('postgres', 'DROP DATABASE plain; DROP DATABASE parallel');
$node->stop;
$new->init(extra => [ '-E', 'UTF8', '--no-locale' ]);
chdir $folder or BAIL_OUT("cannot enter $folder: $!");
command_ok(
	[
		'pg_upgrade', '--no-sync', '-b', $bindir, '-B', $bindir, '-d', $node->data_dir,
		'-D', $new->data_dir, '-s', $new->host, '-p', $node->port, '-P', $new->port
	],
	'pg_upgrade');
chdir '/' or BAIL_OUT("cannot leave $folder: $!");
$new->start;
check_copy($new, 'postgres', 'pg_upgrade');

done_testing();
