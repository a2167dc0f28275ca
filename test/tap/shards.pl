# A partitioned table over two other servers, as docs/replicas.md sets it up.
use strict;
use warnings;

use Bank qw(start_server is_sound);
use PostgreSQL::Test::Utils;
use Test::More;

my $front = start_server('front');
my @shards = map { start_server("shard$_", "session_preload_libraries = 'auto_explain'", 'auto_explain.log_min_duration = 0') } 0, 1;

$front->safe_psql(
	'postgres', q{
	CREATE EXTENSION postgres_fdw;
	CREATE TABLE accounts (id int, branch text, tags text[]) PARTITION BY HASH (id);
	CREATE TABLE plain AS SELECT i AS id, 'b' || i % 7 AS branch, ARRAY['t' || i % 3] AS tags
		FROM generate_series(1, 600) i});
for my $i (0, 1)
{
	my ($host, $port) = ($shards[$i]->host, $shards[$i]->port);

	$shards[$i]->safe_psql(
		'postgres', q{
		CREATE FOREIGN TABLE accounts (id int OPTIONS (descriptor 'unique'), branch text OPTIONS (descriptor 'true'),
			tags text[] OPTIONS (descriptor 'true')) SERVER bank});
	$front->safe_psql(
		'postgres', qq{
		CREATE SERVER shard$i FOREIGN DATA WRAPPER postgres_fdw
			OPTIONS (host '$host', port '$port', dbname 'postgres', async_capable 'true', batch_size '1000');
		CREATE USER MAPPING FOR CURRENT_USER SERVER shard$i;
		CREATE FOREIGN TABLE accounts_$i PARTITION OF accounts FOR VALUES WITH (MODULUS 2, REMAINDER $i)
			SERVER shard$i OPTIONS (table_name 'accounts')});
}
$front->safe_psql('postgres', 'INSERT INTO accounts TABLE plain');

# The last two cannot be sent as they are, and go row by row.
for my $statement (
	q{SELECT id FROM %s WHERE branch = 'b3' AND 't1' = ANY (tags) ORDER BY id},
	q{SELECT branch, count(*) FROM %s GROUP BY branch ORDER BY branch},
	q{UPDATE %s SET branch = 'moved' WHERE id <= 20},
	q{DELETE FROM %s WHERE branch = 'b2'},
	q{UPDATE %s SET tags = '{x}' WHERE branch = 'b4' AND random() < 2},
	q{DELETE FROM %s WHERE id > 590 AND random() < 2})
{
	my @results = map {
		$front->safe_psql('postgres', "$statement; SELECT * FROM %s ORDER BY id" =~ s/%s/$_/gr)
	} 'accounts', 'plain';

	is($results[0], $results[1], sprintf $statement, 'accounts');
}
like(($front->psql('postgres', 'INSERT INTO accounts VALUES (1)'))[2],
	qr/duplicate value in unique descriptor/, 'a key that includes the partition key is unique across shards');

for my $shard (@shards)
{
	ok(slurp_file($shard->logfile) =~ /Search Buffer: A[BC],2,D,A[BC],2\./, $shard->name . ' builds the search buffer');
	is_sound($shard, 'on ' . $shard->name);
}

done_testing();
