# The server is killed during writes, a load and a fold, and restarted with
# transactions prepared.
use strict;
use warnings;

use Bank qw(start_server create_accounts answers is_sound);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('recovery', 'max_prepared_transactions = 2');

sub query
{
	return $node->safe_psql('postgres', shift);
}

sub wait_for
{
	my ($condition) = @_;

	$node->poll_query_until('postgres', $condition) or BAIL_OUT("never true: $condition");
	return;
}

sub crash
{
	$node->stop('immediate');
	$node->start;
	return;
}

# Starts psql on a script; what it prints goes to a file of that name.
sub start_script
{
	my ($name, $sql) = @_;
	my $path = $node->basedir . "/$name";

	append_to_file("$path.sql", $sql);
	return IPC::Run::start([ 'psql', '-XAtq', '-v', 'ON_ERROR_STOP=1', '-f', "$path.sql", $node->connstr('postgres') ],
		'>', $path, '2>', "$path.err");
}

create_accounts($node, 1000);

# Each client commits rows in order, and prints each once it is acknowledged.
# One more may be on its way.
my @clients = (1, 2, 3);
query('CREATE TABLE opened (id int)');
my @writers = map {
	my $client = $_;
	start_script(
		"client$client",
		join '',
		map {
			"WITH o AS (INSERT INTO opened VALUES ($_)) "
			  . "INSERT INTO accounts (id, branch, tags) VALUES ($_, 'client$client', '{t1,new}') RETURNING id;\n"
		} ($client * 100_000 + 1 .. $client * 100_000 + 50_000))
} @clients;
wait_for(q{SELECT count(*) = 3 FROM adabas_histogram('accounts', 'branch') WHERE value ~ 'client' AND quantity > 300});
crash();
$_->finish for @writers;
for my $client (@clients)
{
	my $acknowledged = slurp_file($node->basedir . "/client$client");
	my $next = $client * 100_000 + 1 + ($acknowledged =~ tr/\n//);
	my $found = query("SELECT id FROM accounts WHERE branch = 'client$client' ORDER BY id") . "\n";

	ok($found eq $acknowledged || $found eq "$acknowledged$next\n",
		"client $client finds what was acknowledged, and nothing else");
}
is(query('SELECT count(*) FROM opened FULL JOIN accounts USING (id) WHERE id > 1000 AND (opened IS NULL OR isn IS NULL)'),
	0, 'an ordinary table has the same transactions');
is_sound($node, 'after a crash during writes');
is(query('INSERT INTO accounts (id) VALUES (0) RETURNING isn > (SELECT max(isn) FROM accounts)'),
	't', 'ISNs go on above all that were given');

# Two loads whose input never ends: into a new file, and into the old one.
my $before = answers($node);
my $fdt = $node->basedir . '/new.fdt';
my @loads;

append_to_file($fdt, "1,ID,4,F,DE,UQ\n");
for my $target ([ '--table=fresh', '--server=bank', "--fdt=$fdt" ], ['--table=accounts'])
{
	open my $load, '|-', 'adabas_load', '-q', '-d', $node->connstr('postgres'), '--format=jsonl', @$target, '-'
	  or BAIL_OUT("cannot run adabas_load: $!");
	$load->autoflush;
	print {$load} qq({"id": -$_}), ' ' x 200, "\n" for 1 .. 20_000;
	push @loads, $load;
}
wait_for('SELECT count(*) = 2 FROM pg_stat_progress_copy WHERE tuples_processed > 2000');
query('CHECKPOINT');
crash();
ok(!close $_, 'the client reports the failure') for @loads;
is(query(q{SELECT count(*), to_regclass('fresh') FROM adabas_files}), '1|', 'a killed load leaves neither file nor table');
is(answers($node), $before, 'a killed load adds nothing');
is_sound($node, 'after a crash during a load');

# A fold gets stuck at its last change, which someone has locked.
query(q{SELECT adabas_reorder('accounts'); UPDATE accounts SET branch = 'b1', tags = '{}' WHERE id BETWEEN 40 AND 60});
$before = answers($node);
my $pending = 'SELECT pending_changes FROM adabas_files';
my $changes = query($pending);
my $blocker = start_script('blocker', q{
	BEGIN;
	SELECT FROM adabas_store.db1_file1_changes ORDER BY key DESC, position DESC LIMIT 1 FOR UPDATE;
	SELECT pg_sleep(600)});
wait_for(q{SELECT count(*) = 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'});
my $folder = start_script('folder', q{SELECT adabas_reorder('accounts')});
wait_for(q{SELECT count(*) = 1 FROM pg_stat_activity WHERE wait_event = 'transactionid'});
query('CHECKPOINT');
crash();
$_->finish for $blocker, $folder;
is(answers($node), $before, 'a killed fold changes no answer');
is_sound($node, 'after a crash during a fold');
is(query(q{SELECT adabas_reorder('accounts')}), $changes, 'the next fold has all the changes to do');
crash();
is(answers($node) . query($pending), "${before}0", 'a fold that has committed is replayed');

# One prepared transaction has folded, and the other has made a file.
query(q{
	BEGIN;
	UPDATE accounts SET branch = 'prepared' WHERE id BETWEEN 1 AND 500;
	INSERT INTO accounts (id) VALUES (-1);
	INSERT INTO opened VALUES (-1);
	PREPARE TRANSACTION 'kept';
	BEGIN;
	DELETE FROM accounts WHERE id BETWEEN 501 AND 900;
	DELETE FROM opened WHERE id > 0;
	CREATE FOREIGN TABLE undone (id int) SERVER bank;
	PREPARE TRANSACTION 'undone'});
crash();
is(answers($node), $before, 'prepared writes are not seen');
for my $statement ('UPDATE accounts SET balance = 0 WHERE id = 1', 'INSERT INTO accounts (id) VALUES (-1)')
{
	like(($node->psql('postgres', "SET lock_timeout = '50ms'; $statement"))[2], qr/lock timeout/, "$statement waits");
}
query(q{
	UPDATE accounts SET branch = 'prepared' WHERE id BETWEEN 901 AND 1000;
	COMMIT PREPARED 'kept';
	ROLLBACK PREPARED 'undone'});
is( query(q{
		SELECT (SELECT count(*) FROM accounts WHERE branch = 'prepared'),
			(SELECT count(*) FROM accounts WHERE id BETWEEN -1 AND 1000),
			(SELECT min(id) < 0 AND max(id) > 0 FROM opened), (SELECT count(*) FROM adabas_files)}),
	'600|1002|t|1',
	'one is committed and the other rolled back, with their ordinary tables');
is_sound($node, 'after prepared transactions');

done_testing();
