# A step is one statement, with what the test needs to know about it:
#
#   sql       its text
#   is_query  whether it returns a row, which PL/pgSQL must put somewhere
#   count     how many statements have run if it succeeds
#   kinds     the kinds of work that are done if it succeeds
#   allows    SQLSTATEs that it may raise, besides those that any statement may
#   rescue    the savepoint to go back to if it fails
#   ends      the savepoint whose work ends with it
#   insist    whether to repeat it until it succeeds
package Stress::Step;

use strict;
use warnings;

use Exporter qw(import);
use List::Util qw(sum0);

our @EXPORT_OK = qw(step query enclose code body block quote);

sub step
{
	my ($sql, %more) = @_;

	return { sql => $sql, count => 1, kinds => [], allows => [], %more };
}

sub query
{
	my ($sql, %more) = @_;

	return step($sql, is_query => 1, %more);
}

# enclose(SQL, STEP...): a step that runs each of the given steps once
sub enclose
{
	my ($sql, @steps) = @_;

	return step(
		$sql,
		count => 1 + sum0(map { $_->{count} } @steps),
		kinds => [ map { @{ $_->{kinds} } } @steps ],
		allows => [ map { @{ $_->{allows} } } @steps ]);
}

# The steps as statements of PL/pgSQL.
sub code
{
	my @steps = @_;

	return join '', map { $_->{sql} . ($_->{is_query} ? ' INTO sink' : '') . ";\n" } @steps;
}

# A string constant, with a dollar quote that the text does not contain.
sub quote
{
	my ($text) = @_;
	my $level = 0;

	$level++ while index($text, "\$q$level\$") >= 0;
	return "\$q$level\$$text\$q$level\$";
}

# The steps as the quoted body of a routine.
sub body
{
	my @steps = @_;

	return quote("#variable_conflict use_column\nDECLARE sink record; BEGIN\n" . code(@steps) . 'END');
}

# block(CONTEXT, TEXT, STEP...): a step for PL/pgSQL text that contains the steps
sub block
{
	my ($context, $text, @steps) = @_;

	return enclose($context->{in_code} ? $text : 'DO ' . body(step($text)), @steps);
}

1;
