# Work on a file as a whole.
#
# TRUNCATE is not MVCC-safe: an older snapshot finds the table empty.  So when
# the file is emptied or made anew, the twin is truncated in the same transaction.
package Stress::Upkeep;

use strict;
use warnings;

use Exporter qw(import);
use List::Util qw(shuffle);
use Stress::Checks qw(%CHECKS on_file);
use Stress::Random qw(between chance one_of);
use Stress::Step qw(step);
use Stress::Writes qw(%WRITES);

our @EXPORT_OK = qw(%UPKEEP);

# Rebuilding the inverted lists would hide damage, so they are verified first.
sub verify
{
	my ($context) = @_;

	return $CHECKS{adabas_verify}{make}->($context);
}

sub reload
{
	my ($context) = @_;

	return if chance(0.25);
	return map { $WRITES{ one_of('medium INSERT', 'COPY', 'adabas_load') }{make}->($context) } 1 .. between(1, 4);
}

sub empty
{
	my ($context) = @_;
	my $tables = join ', ', map { $_ . $context->{file} } shuffle('twin', one_of('file', 'alias'));

	return verify($context), step("TRUNCATE $tables " . one_of('', 'RESTART IDENTITY')), reload($context);
}

sub create_anew
{
	my ($context) = @_;
	my $n = $context->{file};

	return verify($context), step("TRUNCATE twin$n"), step("DROP VIEW ruled$n"),
	  step("DROP FOREIGN TABLE file$n, alias$n, watched$n, mirrored$n"),
	  on_file($context, "SELECT adabas_drop_file('bank', $n)"), step("CALL create_file$n()"), reload($context);
}

# The descriptor may be there already.
sub add_descriptor
{
	my ($context) = @_;
	my $definition = one_of('extra', 'S1=GR(1,4),NM(1,4)');

	return on_file($context, "SELECT adabas_add_descriptor('file$context->{file}', '$definition')",
		allows => [ '42710', '23505' ]);
}

# The descriptor may not be there.
sub release_descriptor
{
	my ($context) = @_;
	my $name = one_of('extra', 'S1');

	return on_file($context, "SELECT adabas_release_descriptor('file$context->{file}', '$name')",
		allows => [ '42703', '42809' ]);
}

sub invert_anew
{
	my ($context) = @_;
	my $arguments = "'file$context->{file}', '" . one_of('tags', 'owner') . "'";

	return verify($context), map { on_file($context, "SELECT adabas_${_}_descriptor($arguments)") } 'release', 'add';
}

sub reorder
{
	my ($context) = @_;

	return on_file($context, "SELECT adabas_reorder('file$context->{file}')");
}

# PostgreSQL refuses to change a table that the session is still reading.
sub when_idle
{
	my ($weight, $make) = @_;

	return { weight => $weight, make => $make, unless => 'in_use' };
}

our %UPKEEP = (
	'TRUNCATE and reload' => when_idle(1.5, \&empty),
	'dropped and created file' => when_idle(0.3, \&create_anew),
	'added descriptor' => when_idle(0.3, \&add_descriptor),
	'released descriptor' => when_idle(0.2, \&release_descriptor),
	'rebuilt descriptor' => when_idle(0.15, \&invert_anew),
	'adabas_reorder' => { weight => 1, make => \&reorder },
	'ANALYZE' => { weight => 0.3, make => sub { step("ANALYZE file$_[0]{file}, twin$_[0]{file}") } });

1;
