# A streaming standby answers searches and histograms, and takes writes once it
# is promoted.  Logical decoding gets through what writers leave in the WAL.
use strict;
use warnings;

use Bank qw(start_server create_accounts answers is_sound);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $primary = start_server('primary', 'wal_level = logical', 'autovacuum = off');
my $standby = PostgreSQL::Test::Cluster->new('standby');

$primary->backup('base');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;

sub replicate
{
	$primary->safe_psql('postgres', shift);
	$primary->wait_for_catchup($standby);
	return;
}

create_accounts($primary, 2000);
$primary->wait_for_catchup($standby);
is(answers($standby), answers($primary), 'the standby answers with changes pending');

# This session outlives the changes of definition below.
my $session = $standby->background_psql('postgres');
my $moved = q{SELECT quantity FROM adabas_histogram('accounts', 'branch', 'moved'::text, 'moved')};

is($session->query_safe("BEGIN ISOLATION LEVEL REPEATABLE READ; $moved"), 10, 'a transaction begins on the standby');
replicate(q{UPDATE accounts SET branch = 'moved' WHERE id <= 15});
is($session->query_safe("$moved; COMMIT; $moved"), "10\n15", 'it keeps its snapshot');

replicate(q{DELETE FROM accounts WHERE id > 1500; SELECT adabas_reorder('accounts'); VACUUM});
is(answers($standby), answers($primary), 'the standby answers after a fold');
replicate(q{ALTER FOREIGN TABLE accounts ADD COLUMN grade int OPTIONS (descriptor 'true') DEFAULT 3});
is($session->query_safe(q{SELECT value, quantity FROM adabas_histogram('accounts', 'grade')}),
	'3|1500', 'an open session learns of a new descriptor');
$session->quit;
is_sound($standby, 'on the standby');
for my $write ('DELETE FROM accounts', q{SELECT adabas_reorder('accounts')})
{
	like(($standby->psql('postgres', $write))[2], qr/read-only transaction/, "the standby refuses $write");
}

$primary->safe_psql('postgres', q{SELECT pg_create_logical_replication_slot('slot', 'test_decoding')});
replicate(q{INSERT INTO accounts (isn, id) VALUES (5000, -1), (5001, -1) ON CONFLICT DO NOTHING});
is( $primary->safe_psql(
		'postgres', q{
		SELECT substring(data FROM 'file1_(\w+: \w+)') FROM pg_logical_slot_get_changes('slot', NULL, NULL)
		WHERE data ~ 'file1_(records|claims)'}),
	"records: INSERT\nclaims: INSERT\nrecords: INSERT\nrecords: DELETE",
	'logical decoding sees one record stay, and one refused');

my $expected = answers($primary);

$primary->stop('immediate');
$standby->promote;
is(answers($standby), $expected, 'the promoted standby has everything');
is( $standby->safe_psql(
		'postgres', q{
		INSERT INTO accounts (id) VALUES (42), (-2) ON CONFLICT DO NOTHING RETURNING id, isn > 5000;
		UPDATE accounts SET branch = 'moved';} . $moved),
	"-2|t\n1502",
	'it takes writes');
is_sound($standby, 'after promotion');

done_testing();
