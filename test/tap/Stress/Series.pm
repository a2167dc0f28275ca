# A series of writes to private rows: all of it to the file, with no other
# statement in between, and before or after that all of it to the twin.
package Stress::Series;

use strict;
use warnings;

use Exporter qw(import);
use Stress::Random qw(between chance one_of spread);
use Stress::Rows qw(size take_keys columns new_rows rows_of change);
use Stress::Step qw(step block code);
use Stress::Writes qw(sides);

our @EXPORT_OK = qw(series);

# Each of these returns a function that makes a step for a given table.

sub insert
{
	my ($context) = @_;
	my $rows = new_rows($context, size(), $context->{connection});

	return sub { step("INSERT INTO $_[0] $rows") };
}

sub update_or_delete
{
	my ($context) = @_;
	my ($change, $rows) = (change(), rows_of($context, $context->{connection}));

	return sub { step($change->($_[0]) . " WHERE $rows") };
}

# From many single inserts to a few large ones.
sub inserts
{
	my ($context) = @_;
	my $each = chance(0.75) ? 1 : spread(2, 500);
	my $rounds = between(2, 2 + 500 / $each);
	my ($first) = take_keys($context, $each * $rounds);
	my $start = "$first + round * $each";
	my $rows = 'SELECT ' . columns($context->{connection}) . " FROM generate_series($start, $start + $each - 1) i";

	return sub {
		step("FOR round IN 0 .. $rounds - 1 LOOP INSERT INTO $_[0] $rows; END LOOP", count => $rounds);
	};
}

# A write whose result is read by the statement around it, not always to the end.
sub returning
{
	my ($context) = @_;
	my $write = one_of(\&insert, \&update_or_delete)->($context);
	my $form = one_of('FOR sink IN %s RETURNING k LOOP END LOOP', 'WITH w AS (%s RETURNING k) SELECT k FROM w LIMIT 1 INTO sink');

	return sub { step(sprintf $form, $write->($_[0])->{sql}) };
}

# Two writes in one statement.
sub pair
{
	my ($context) = @_;
	my @writes = (insert($context), one_of(\&insert, \&update_or_delete)->($context));

	@writes = reverse @writes if chance(0.5);
	return sub {
		my ($table) = @_;

		return step(sprintf 'WITH w AS (%s) %s', map { $_->($table)->{sql} } @writes);
	};
}

sub series
{
	my ($context) = @_;
	my @makers = (\&insert, \&insert, \&update_or_delete, \&update_or_delete, \&inserts, \&inserts, \&returning, \&pair);
	my @writes = map { one_of(@makers)->($context) } 1 .. between(2, 6);
	my @blocks;

	for my $table (sides($context))
	{
		my @steps = map { $_->($table) } @writes;

		push @blocks, block($context, "BEGIN\n" . code(@steps) . 'END', @steps);
	}
	return @blocks;
}

1;
