# Work grows in step with the rows, however they arrive.  It is counted in
# buffers, which do not depend on the machine's speed.
use strict;
use warnings;

use Bank qw(start_server);
use Test::More;

my $node = start_server('growth', 'autovacuum = off');

$node->safe_psql(
	'postgres', q{
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '2');
	CREATE FOREIGN TABLE e (id int OPTIONS (descriptor 'true'), kind text OPTIONS (descriptor 'true')) SERVER hr;
	CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
	CREATE VIEW buffers AS
		SELECT sum(heap_blks_hit + heap_blks_read + idx_blks_hit + idx_blks_read)
		FROM pg_statio_all_tables WHERE relname LIKE 'db2\_%'});

# How many buffers of the store the statements use, with their commits.
sub buffers_of
{
	my ($sql) = @_;

	return $node->safe_psql(
		'postgres', qq{
		SELECT sum AS before FROM buffers \\gset
		$sql;
		SELECT pg_stat_force_next_flush() \\gset
		SELECT sum - :before FROM buffers});
}

sub is_linear
{
	my ($name, $template) = @_;
	my @buffers;

	for my $rows (5000, 20_000)
	{
		$node->safe_psql('postgres', 'TRUNCATE e; SELECT pg_stat_force_next_flush()');
		push @buffers, buffers_of($template =~ s/ROWS/$rows/r);
	}
	cmp_ok($buffers[1] / $buffers[0], '<', 5.5, "four times the rows take four times the work: $name");
	return;
}

sub in_loop
{
	my ($step) = @_;

	return "DO \$\$ BEGIN FOR i IN 1..ROWS LOOP INSERT INTO e VALUES (i, 'k' || i % 10); $step END LOOP; END \$\$";
}

is_linear('one at a time', in_loop(''));
is_linear('with a search after each', in_loop('PERFORM FROM e WHERE id = i;'));
is_linear('with an update of each', in_loop(q{UPDATE e SET kind = 'new' WHERE id = i;}));
is_linear('serializable', 'BEGIN ISOLATION LEVEL SERIALIZABLE; ' . in_loop('') . '; COMMIT');

SKIP:
{
	skip 'the system does not tell how much a process has read', 1 if !-r '/proc/self/io';

	# A transaction's own changes are in temporary files, not in buffers.  Those
	# of this value come to fill 40 pages.
	my $rows = 40_000;
	my $bytes = $node->safe_psql(
		'postgres', qq{
		TRUNCATE e;
		CREATE FUNCTION bytes_read() RETURNS bigint LANGUAGE sql AS
			\$\$ SELECT substring(pg_read_file('/proc/self/io') FROM 'rchar: (\\d+)')::bigint \$\$;
		SET jit = off;
		BEGIN;
		INSERT INTO e SELECT i, 'common' FROM generate_series(1, $rows) i;
		SELECT count(*) AS found FROM e WHERE id = 1 \\gset
		SELECT bytes_read() AS before \\gset
		DO \$\$ BEGIN FOR i IN 1..100 LOOP PERFORM FROM e WHERE id = i AND kind = 'common'; END LOOP; END \$\$;
		SELECT (bytes_read() - :before) / 100;
		ROLLBACK});

	cmp_ok($bytes, '<', 10 * 8192, 'a search for one record does not read all the changes of a common value');
}

$node->safe_psql('postgres', 'CREATE TRIGGER pass BEFORE INSERT ON e FOR EACH ROW EXECUTE FUNCTION pass()');
is_linear('under a trigger', q{INSERT INTO e SELECT i, 'k' || i % 10 FROM generate_series(1, ROWS) i});
$node->safe_psql('postgres', 'DROP TRIGGER pass ON e');

my $old = $node->background_psql('postgres');

$old->query_safe('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
is_linear('beside an old snapshot', in_loop('COMMIT;'));

my $planning = q{DO $$ BEGIN EXECUTE 'EXPLAIN SELECT * FROM e WHERE id = 5'; END $$};
my $before = buffers_of($planning);

$node->safe_psql('postgres', in_loop('COMMIT;') =~ s/1\.\.ROWS/20001..60000/r . '; VACUUM');
cmp_ok(buffers_of($planning), '<=', $before + 10, 'planning does not grow with the rows that an old snapshot keeps');

# Each batch leaves 500 rows of changes, so folds that all read them would read
# 10 million.  They read 3.6 million, give or take half a million.
$node->safe_psql(
	'postgres', q{
	TRUNCATE e;
	SELECT pg_stat_force_next_flush();
	SELECT pg_stat_reset();
	DO $$ BEGIN FOR batch IN 1..200 LOOP
		INSERT INTO e SELECT batch * 3500 + i, 'k' || i % 10 FROM generate_series(1, 3500) i;
		COMMIT;
	END LOOP; END $$;
	SELECT pg_stat_force_next_flush()});
is( $node->safe_psql(
		'postgres', q{SELECT idx_tup_read < 7000000 FROM pg_stat_all_indexes WHERE relname = 'db2_file1_changes'}),
	't',
	'large batches beside an old snapshot do not each read what the earlier ones left');

# Some of what these take back is in blocks, and some in rows.
is( $node->safe_psql(
		'postgres', q{
		DO $$ BEGIN FOR round IN 1..4 LOOP
			UPDATE e SET kind = CASE round % 2 WHEN 1 THEN 'new' ELSE 'k' || id % 10 END WHERE id > 696500;
			COMMIT;
		END LOOP; END $$;
		SELECT count(*), (SELECT count(*) FROM adabas_verify('e')) FROM e WHERE kind = 'k3'}),
	'70000|0',
	'a fold of only some changes leaves the lists right');
$old->quit;

done_testing();
