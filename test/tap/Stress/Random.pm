# Random choices.  They all come from rand, so srand decides them.
package Stress::Random;

use strict;
use warnings;

use Exporter qw(import);
use List::Util qw(sum);

our @EXPORT_OK = qw(between chance one_of spread weighted);

sub between
{
	my ($low, $high) = @_;

	return $low + int rand($high - $low + 1);
}

sub chance
{
	my ($probability) = @_;

	return rand() < $probability;
}

sub one_of
{
	my @choices = @_;

	return $choices[ rand @choices ];
}

# Like between, but each order of magnitude is as likely as the next.
sub spread
{
	my ($low, $high) = @_;

	return int($low * (($high + 1) / $low)**rand());
}

# weighted(NAME => WEIGHT, ...): one of the names
sub weighted
{
	my %weights = @_;
	my @names = sort keys %weights;
	my $rest = rand sum(values %weights);

	for my $name (@names)
	{
		return $name if ($rest -= $weights{$name}) < 0;
	}
	return $names[-1];
}

1;
