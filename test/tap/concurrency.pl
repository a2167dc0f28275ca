# Eight clients transfer, insert and delete at every isolation level, while the
# store is folded, vacuumed and reindexed.
use strict;
use warnings;

use Bank qw(start_server create_accounts is_sound);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('concurrency', 'deadlock_timeout = 100ms');

create_accounts($node, 100);
$node->safe_psql(
	'postgres', q{
	CREATE TABLE ledger (id int, amount int);
	INSERT INTO ledger SELECT id, balance FROM accounts;
	CREATE FUNCTION expect(holds boolean, what text) RETURNS void LANGUAGE plpgsql
		AS 'BEGIN ASSERT holds, what; END'});

# A weight, and the script.  Every change of a balance goes to the ledger too.
my %scripts = (
	transfer => [
		10, q{
		\set a random(1, 50)
		\set b random(51, 100)
		\set amount random(1, 9)
		\set undo random(1, 10)
		BEGIN;
		UPDATE accounts SET balance = balance - :amount, branch = 'b' || :amount WHERE id = :a;
		UPDATE accounts SET balance = balance + :amount, tags[2] = 'u' || :amount WHERE id = :b;
		INSERT INTO ledger VALUES (:a, - :amount), (:b, :amount);
		\if :undo = 1
		ROLLBACK;
		\else
		COMMIT;
		\endif
		}
	],
	insert => [
		5, q{
		\set id random(101, 120)
		INSERT INTO accounts (id, branch, balance, tags) VALUES (:id, 'b1', 0, '{t1}') ON CONFLICT DO NOTHING;
		}
	],
	delete => [
		3, q{
		\set id random(101, 120)
		DELETE FROM accounts WHERE id = :id;
		}
	],
	batch => [
		1, q{
		\set first 1000 * (:client_id + 1)
		BEGIN;
		DELETE FROM accounts WHERE id BETWEEN :first AND :first + 999;
		SAVEPOINT p;
		INSERT INTO accounts (id, branch, balance) SELECT :first + i, 'b1', 1 FROM generate_series(1, 150) i;
		ROLLBACK TO p;
		INSERT INTO accounts (id, branch, balance) SELECT :first + i, 'b1', 0 FROM generate_series(1, 150) i;
		COMMIT;
		}
	],
	check => [
		2, q{
		SELECT expect((SELECT sum(balance) FROM accounts) = 10000, 'total of the records'),
			expect((SELECT sum(value::int * quantity) FROM adabas_histogram('accounts', 'balance')) = 10000,
				'total of the histogram'),
			expect((SELECT count(*) FROM accounts WHERE branch = 'b1') =
				(SELECT count(*) FILTER (WHERE branch || isn = 'b1' || isn) FROM accounts), 'count'),
			expect(NOT EXISTS (SELECT FROM adabas_verify('accounts')), 'verify');
		}
	]);
my @files;

for my $name (sort keys %scripts)
{
	my $path = $node->basedir . "/$name.sql";

	append_to_file($path, $scripts{$name}[1]);
	push @files, '--file', "$path\@$scripts{$name}[0]";
}

my $upkeep = q{
	VACUUM;
	REINDEX SCHEMA CONCURRENTLY adabas_store;
	SELECT adabas_reorder('accounts');
};

for my $level ('read committed', 'repeatable read', 'serializable')
{
	local $ENV{PGOPTIONS} = '-c default_transaction_isolation=' . $level =~ s/ /\\ /r;
	my ($out, $err) = ('', '');
	my $entries = $node->safe_psql('postgres', 'SELECT count(*) FROM ledger');

	# READ COMMITTED must get by without a second try.
	my $pgbench = IPC::Run::start(
		[
			'pgbench', '--no-vacuum', '--client=8', '--transactions=250',
			'--max-tries=' . ($level eq 'read committed' ? 1 : 1_000_000), @files, $node->connstr('postgres')
		],
		'>', \$out, '2>', \$err);

	$node->poll_query_until('postgres', "SELECT count(*) > $entries FROM ledger") or BAIL_OUT('pgbench does not start');
	$node->safe_psql('postgres', "SET default_transaction_isolation = 'read committed'; $upkeep");
	ok($pgbench->finish, "no client fails under $level") or diag($err);
	like($out, qr{actually processed: 2000/2000}, 'all transactions are processed');
	is( $node->safe_psql(
			'postgres', q{
			SELECT sum(balance), count(*) - count(DISTINCT id + 0 * isn),
				count(*) FILTER (WHERE balance <> (SELECT sum(amount) FROM ledger l WHERE l.id = a.id))
			FROM accounts a}),
		'10000|0|0',
		'the total is conserved, no key is there twice, and no update is lost');
	is_sound($node, "after $level");
}

done_testing();
