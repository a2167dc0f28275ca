# What a connection does next, from outside a transaction until it is outside
# again.  Stress::Work describes the context.
package Stress::Transactions;

use strict;
use warnings;

use Exporter qw(import);
use List::Util qw(shuffle);
use Stress::Checks qw(audit cursor_query);
use Stress::Random qw(between chance one_of spread);
use Stress::Rows qw(rows_of);
use Stress::Series qw(series);
use Stress::Step qw(step query enclose body);
use Stress::Upkeep qw(%UPKEEP);
use Stress::Work qw(choose work);
use Stress::Writes qw(follow sides);

our @EXPORT_OK = qw(%TRANSACTIONS clean_up);

sub any_level
{
	return one_of('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE');
}

# begin(CONTEXT, LEVEL, STEP...): an open transaction with those steps, then random work
sub begin
{
	my ($context, $level, @first) = @_;

	return step("BEGIN ISOLATION LEVEL $level"), @first, work($context, one_snapshot => $level ne 'READ COMMITTED');
}

sub committed
{
	my ($context, $level, @first) = @_;

	return begin($context, $level, @first), step('COMMIT');
}

sub sleep_up_to
{
	my ($milliseconds) = @_;

	return query('SELECT pg_sleep(' . spread($milliseconds / 8, $milliseconds) / 1000 . ')');
}

# Nobody else ends a connection's prepared transaction, since that would change
# its private rows.  After an error it is not known whether there is one.
sub end_prepared
{
	my ($context, @more) = @_;

	return step(one_of('COMMIT', 'COMMIT', 'ROLLBACK') . " PREPARED 'stress$context->{connection}'", @more);
}

sub prepared
{
	my ($context) = @_;

	return begin($context, any_level()), step("PREPARE TRANSACTION 'stress$context->{connection}'"), sleep_up_to(400),
	  end_prepared($context);
}

# What to do after an error, and on a new connection.
sub clean_up
{
	my ($context) = @_;
	my @steps = (step('ROLLBACK'), step('CLOSE ALL'), end_prepared($context, allows => ['42704']));

	return map { +{ %$_, insist => 1, count => 0 } } @steps;
}

sub do_block
{
	my ($context) = @_;
	my @steps = work($context, in_code => 1);

	return enclose('DO ' . body(@steps), @steps);
}

sub procedure
{
	my ($context) = @_;
	my $name = "procedure_$context->{connection}";
	my @steps = work($context, in_code => 1, can_commit => 1);

	return step("CREATE OR REPLACE PROCEDURE $name() LANGUAGE plpgsql AS " . body(@steps)), enclose("CALL $name()", @steps);
}

sub held_cursor
{
	my ($context) = @_;
	my @open = (step('DECLARE held NO SCROLL CURSOR WITH HOLD FOR ' . cursor_query($context)));

	push @open, step('MOVE FORWARD ' . spread(1, 500) . ' FROM held') if chance(0.7);
	return committed({ %$context, in_use => 1 }, any_level(), @open), do_block($context),
	  step('MOVE FORWARD ALL FROM held'), step('CLOSE held');
}

# A pause in which a snapshot grows old, and then work on each file.  No lock is
# held during the pause, so that others can do anything to the files.
sub late_work
{
	my ($context, %changes) = @_;
	my @contexts = map { +{ %$context, %changes, file => $_, depth => 1 } } shuffle(1 .. $context->{files});

	return sleep_up_to(2000), map { chance(0.8) ? series($_) : work($_) } @contexts;
}

sub old_transaction
{
	my ($context) = @_;
	my $level = one_of('REPEATABLE READ', 'SERIALIZABLE');

	return step("BEGIN ISOLATION LEVEL $level"), late_work($context, one_snapshot => 1), step('COMMIT');
}

# Under READ COMMITTED, a running statement or an open cursor keeps its snapshot
# while the statements after it take newer ones.
sub old_statement
{
	my ($context) = @_;
	my @steps = late_work($context, in_code => 1);

	return enclose('DO ' . body(@steps), @steps);
}

sub old_cursor
{
	my ($context) = @_;

	return step('BEGIN'), step('DECLARE idle CURSOR FOR SELECT FROM at_commit'), late_work($context), step('COMMIT');
}

# Amid other work, upkeep often waits in vain for its locks or is rolled back.
sub upkeep
{
	my ($context) = @_;

	return step('BEGIN'), choose($context, \%UPKEEP), step('COMMIT');
}

sub timed_out
{
	my ($context) = @_;

	return committed($context, any_level(), step('SET LOCAL statement_timeout = ' . spread(2, 100)));
}

# Keeps the files from growing without end.
sub thin_out
{
	my ($context) = @_;
	my $delete = sub { "DELETE FROM $_[0]" };
	my $most = 'k % 7 <> ' . between(0, 6);

	return follow($context, $delete, rows_of($context, 0, $most)) if chance(0.25);
	return step('BEGIN'),
	  (map { step($delete->($_) . ' WHERE ' . rows_of($context, $context->{connection}, $most)) } sides($context)),
	  step('COMMIT');
}

sub signal_another
{
	my ($function) = @_;

	return step("SELECT $function(pid) FROM (SELECT pid FROM pg_stat_activity WHERE backend_type = 'client backend' "
		  . "AND state = 'active' AND pid <> pg_backend_pid() ORDER BY pid LIMIT 1 OFFSET "
		  . between(0, 7) . ') a');
}

our %TRANSACTIONS = (
	'READ COMMITTED' => { weight => 20, make => sub { committed($_[0], 'READ COMMITTED') } },
	'REPEATABLE READ' => { weight => 10, make => sub { committed($_[0], 'REPEATABLE READ') } },
	'SERIALIZABLE' => { weight => 6, make => sub { committed($_[0], 'SERIALIZABLE') } },
	'ROLLBACK' => { weight => 4, make => sub { (begin($_[0], any_level()), step('ROLLBACK')) } },
	'prepared transaction' => { weight => 4, make => \&prepared },
	'DO block as a transaction' => { weight => 10, make => \&do_block },
	'procedure' => { weight => 6, make => \&procedure },
	'cursor WITH HOLD' => { weight => 3, make => \&held_cursor },
	'upkeep' => { weight => 22, make => \&upkeep },
	'old snapshot of a transaction' => { weight => 3, make => \&old_transaction },
	'old snapshot of a statement' => { weight => 6, make => \&old_statement },
	'old snapshot of a cursor' => { weight => 5, make => \&old_cursor },
	'statement_timeout' => { weight => 3, make => \&timed_out },
	'DELETE of most rows' => { weight => 8, make => \&thin_out },
	'audit' => { weight => 16, make => \&audit },
	'VACUUM' => { weight => 0.7, make => sub { step('VACUUM (SKIP_LOCKED)') } },
	'CHECKPOINT' => { weight => 0.5, make => sub { step('CHECKPOINT') } },
	'pg_cancel_backend' => { weight => 3, make => sub { signal_another('pg_cancel_backend') } },
	'pg_terminate_backend' => { weight => 1.5, make => sub { signal_another('pg_terminate_backend') } });

1;
