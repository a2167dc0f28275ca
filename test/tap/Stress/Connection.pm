# One connection of the stress test: sends its steps in turn, judges each
# outcome, and recovers from errors.
package Stress::Connection;

use strict;
use warnings;

use List::Util qw(any);
use Stress::Checks qw(audit);
use Stress::Psql;
use Stress::Random qw(between chance);
use Stress::Step qw(step);
use Stress::Transactions qw(%TRANSACTIONS clean_up);
use Stress::Work qw(choose favourites prepare_statements);
use Test::More import => ['diag'];

# What can happen to any statement.
my %EXPECTED = (
	'40001' => 'serialization failure',
	'40P01' => 'deadlock',
	'55P03' => 'lock not available',
	'57014' => 'cancel',
	'lost' => 'lost connection');

# Warnings that a ROLLBACK was not needed, and that a backend ended before its signal.
my $HARMLESS = qr/25P01|42P01: skipping analyze|01000: PID \d+ is not a PostgreSQL/;

my $HISTORY = 25;

# new(RUN, NUMBER): RUN has the settings and the tallies; see stress.pl
sub new
{
	my ($class, $run, $number) = @_;
	my $first_key = $number * 10**10;

	return bless {
		run => $run,
		number => $number,
		keys => { next => $first_key, recent => [$first_key] },
		transactions => 0,
		history => []
	}, $class;
}

# All connections meet in the first file.  The others are quieter, since some
# things happen only to a writer who is alone.
sub some_file
{
	my ($self) = @_;
	my $files = $self->{run}{files};

	return 1 if chance(0.35);
	return chance(0.8) ? 2 + $self->{number} % ($files - 1) : between(2, $files);
}

sub context
{
	my ($self, $file) = @_;
	my $run = $self->{run};

	return {
		connection => $self->{number},
		keys => $self->{keys},
		file => $file // $self->some_file,
		files => $run->{files},
		folder => $run->{folder},
		favoured => { map { $_ => 1 } @{ $run->{wanted} } ? @{ $run->{wanted} } : favourites() },
		depth => 0
	};
}

# Each connection has its own series of transactions, however they interleave.
sub reseed
{
	my ($self) = @_;

	srand(($self->{run}{seed} * 1_000_003 + $self->{number} * 100_000_007 + $self->{transactions}) % 2**32);
	return;
}

sub audits
{
	my ($self) = @_;

	return map { audit($self->context($_)) } 1 .. $self->{run}{files};
}

# Connects, or connects again.  With "audit", begins by checking every file.
sub start
{
	my ($self, %options) = @_;

	$self->stop;
	$self->reseed;
	my @prepare = map { prepare_statements($self->context($_)) } 1 .. $self->{run}{files};

	$self->{psql} = Stress::Psql->new($self->{run}{connstr});
	$self->{queue} = [
		clean_up($self->context),
		(map { +{ %$_, insist => 1, count => 0, allows => ['42P05'] } } @prepare),
		$options{audit} ? $self->audits : ()
	];
	$self->send_next;
	return;
}

sub stop
{
	my ($self) = @_;

	$self->{psql}->stop if $self->{psql};
	delete $self->{psql};
	return;
}

# Undefined once the connection has stopped.
sub handle
{
	my ($self) = @_;

	return $self->{psql} && $self->{psql}->handle;
}

sub send_next
{
	my ($self) = @_;

	if (!@{ $self->{queue} })
	{
		return $self->stop if $self->{run}{ending};
		$self->{transactions}++;
		$self->{run}{transactions}++;
		$self->reseed;
		$self->{queue} = [ choose($self->context, \%TRANSACTIONS) ];
	}
	$self->{step} = shift @{ $self->{queue} };
	push @{ $self->{history} }, "$self->{step}{sql};";
	shift @{ $self->{history} } if @{ $self->{history} } > $HISTORY;
	$self->{psql}->submit($self->{step}{sql});
	return;
}

sub last_statements
{
	my ($self) = @_;

	return join "\n", "The last statements of connection $self->{number}:", @{ $self->{history} };
}

sub report
{
	my ($self, $messages) = @_;
	my $run = $self->{run};

	diag("Seed $run->{seed}, connection $self->{number}, after $run->{statements} statements:\n",
		$messages, $self->last_statements);
	$run->{failures}++;
	$run->{damaged} = 1 if $self->{step}{is_audit} && $messages =~ /ST001/;
	return;
}

sub tally_success
{
	my ($self, $rows) = @_;
	my ($run, $step) = @$self{qw(run step)};

	$run->{statements} += $step->{count};
	$run->{done}{$_}++ for @{ $step->{kinds} };
	if ($step->{sql} =~ /^(INSERT|UPDATE|DELETE|COPY)(?: INTO| FROM)? (?:file|alias)/)
	{
		$run->{rows}{$1} += $rows;
	}
	return;
}

# Goes back to the step's savepoint if it has one, or else gives up the transaction.
sub recover
{
	my ($self) = @_;
	my ($step, $queue) = @$self{qw(step queue)};

	if ($step->{rescue})
	{
		1 while (shift(@$queue)->{ends} // '') ne $step->{rescue};
		unshift @$queue, step("ROLLBACK TO $step->{rescue}");
		return;
	}
	@$queue = clean_up($self->context);
	return;
}

# To be called when the handle is readable.
sub proceed
{
	my ($self) = @_;
	my ($run, $step) = @$self{qw(run step)};
	my $outcome = $self->{psql}->receive or return;
	my ($state, $messages) = @$outcome{qw(state messages)};
	my $allowed = any { $_ eq $state } @{ $step->{allows} };

	$run->{sent}++;
	$self->{history}[-1] .= " -- $state" if $state ne '00000';
	$self->report($messages) if $messages =~ /^WARNING:  (?!$HARMLESS)/m;
	if ($state eq '00000' || ($step->{insist} && $allowed))
	{
		$self->tally_success($outcome->{rows});
	}
	elsif ($EXPECTED{$state} || $allowed)
	{
		$run->{errors}{ $EXPECTED{$state} // "SQLSTATE $state" }++;
		return $self->start if $state eq 'lost';
		$step->{insist} ? unshift @{ $self->{queue} }, $step : $self->recover;
	}
	else
	{
		# The audit tells whether the fault has left damage behind.
		$self->report($messages);
		return $self->start(audit => !$step->{is_audit});
	}
	$self->send_next;
	return;
}

1;
