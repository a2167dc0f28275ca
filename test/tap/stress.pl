# Several connections run random work against Adabas files and ordinary twins,
# while the server is killed now and then.  Under any one snapshot, a file must
# answer as its twin does.
#
#   STRESS_SEED         decides each connection's work, but not how they interleave
#   STRESS_STATEMENTS   how many statements must succeed
#   STRESS_KILLS        how often the server is killed
#   STRESS_CONNECTIONS  how many connections work at once, up to 20
#   STRESS_FAILURES     after how many failures to stop
#
# A statement is one that is sent to the server, or one that a block or function
# of the test runs, once for each round of a loop.  Those on the twins count too.
# Those in triggers, rules and blocks that fail do not.
use strict;
use warnings;

use IO::Select;
use PostgreSQL::Test::Utils;
use Stress::Connection;
use Stress::Server qw(set_up kill_server crashes);
use Stress::Transactions qw(%TRANSACTIONS);
use Stress::Work qw(%WORK);
use Test::More;

my $statements = $ENV{STRESS_STATEMENTS} // 100_000;
my $kills = $ENV{STRESS_KILLS} // 3;
my $max_failures = $ENV{STRESS_FAILURES} // 1;
my $files = 4;
my $node = set_up($files);

# What the connections share.
my $run = {
	seed => $ENV{STRESS_SEED} // 1,
	files => $files,
	connstr => $node->connstr('postgres'),
	folder => $node->basedir,
	wanted => [],        # kinds of work to prefer
	ending => 0,         # whether to begin no more transactions
	transactions => 0,
	sent => 0,
	statements => 0,
	kills => 0,
	done => {},          # successes, by kind of work
	rows => {},          # rows written by plain statements, by command
	errors => {},        # expected errors, by name
	failures => 0,
	damaged => 0         # whether committed data is wrong
};
my @connections = map { Stress::Connection->new($run, $_) } 1 .. $ENV{STRESS_CONNECTIONS} // 6;
my @kinds = sort(keys %WORK, keys %TRANSACTIONS);

sub give_up
{
	my ($why) = @_;

	diag(join "\n", "Seed $run->{seed}, after $run->{statements} statements:", $why, map { $_->last_statements } @connections);
	$run->{failures}++;
	return 0;
}

# Lets each connection that has an answer go on.  False if none can.
sub proceed
{
	my @open = grep { $_->handle } @connections or return 0;
	my %ready = map { $_ => 1 }
	  IO::Select->new(map { $_->handle } @open)->can_read($PostgreSQL::Test::Utils::timeout_default);

	return give_up('No connection gets an answer.') if !%ready;
	$_->proceed for grep { $ready{ $_->handle } } @open;
	return give_up('The server has crashed.') if !-e $node->data_dir . '/postmaster.pid';
	return !$run->{damaged} && $run->{failures} < $max_failures;
}

sub kill_and_restart
{
	kill_server($node);
	$_->stop for @connections;
	$node->start;
	$run->{kills}++;
	$_->start(audit => $_ == $connections[0]) for @connections;
	return;
}

# The kinds of work that have yet to succeed, or to have their effect.
sub missing_work
{
	return (grep { !$run->{done}{$_} } @kinds),
	  $run->{done}{'COMMIT in a procedure'} ? () : 'procedure',
	  $run->{errors}{cancel} ? () : 'pg_cancel_backend',
	  $run->{errors}{'lost connection'} ? () : 'pg_terminate_backend';
}

# Works until the statements and kills are done, and then until each kind of work
# has succeeded.  It gives up after 2000 transactions that bring it no nearer.
sub work
{
	my ($limit, $counted) = (2000, 0);

	$_->start for @connections;
	while (proceed())
	{
		my $share = $run->{statements} / $statements;

		if ($run->{kills} < $kills && $share >= ($run->{kills} + 1) / ($kills + 1))
		{
			kill_and_restart();
		}
		elsif ($share >= 1)
		{
			$run->{wanted} = [ missing_work() ];
			$run->{ending} = 1 if !@{ $run->{wanted} };
		}
		$limit = $run->{transactions} + 2000 if $share < 1 && $run->{statements} > $counted;
		$counted = $run->{statements};
		$run->{ending} = 1 if $run->{transactions} > $limit;
	}
	return;
}

# With the server at rest, no error is expected.
sub final_audit
{
	my $sql = join '', map { "$_->{sql};\n" } $connections[0]->audits;
	my $prepared = $node->safe_psql('postgres', 'SELECT gid FROM pg_prepared_xacts');

	$node->safe_psql('postgres', "COMMIT PREPARED '$_'") for split /\n/, $prepared;
	return ($node->psql('postgres', $sql))[2];
}

sub listed
{
	my ($counts) = @_;

	return join ', ', map { "$_ $counts->{$_}" } sort keys %$counts;
}

work();
$_->stop for @connections;

is($run->{failures}, 0, "seed $run->{seed}: no wrong answer and no unexpected error");
is(crashes($node), '', 'the server crashes only when it is killed');

kill_server($node) if -e $node->data_dir . '/postmaster.pid';
$node->kill9;
$node->start;
is(final_audit(), '', 'in the end each file is sound and equal to its twin');

SKIP:
{
	skip 'the run was cut short', 4 if $run->{failures};
	cmp_ok($run->{statements}, '>=', $statements, "$run->{statements} statements succeed, in $run->{sent} that are sent");
	is($run->{kills}, $kills, "the server recovers from $kills kills");
	is(join(', ', missing_work()), '', 'each kind of work succeeds');
	is(join(', ', grep { !$run->{rows}{$_} } qw(INSERT UPDATE DELETE)), '', 'writes find rows');
}
note('Work done: ' . listed($run->{done}));
note('Rows written by plain statements: ' . listed($run->{rows}));
note('Expected errors: ' . listed($run->{errors}));

done_testing();
