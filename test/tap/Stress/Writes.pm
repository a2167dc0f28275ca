# Writes.  Each leaves file and twin with the same rows, whatever other
# connections do meanwhile, and takes the two in either order.
#
# Under READ COMMITTED two statements can find different shared rows.  So there
# one of the tables decides which rows change, and the other follows by key.
package Stress::Writes;

use strict;
use warnings;

use Exporter qw(import);
use List::Util qw(shuffle);
use Stress::Checks qw(on_file);
use Stress::Random qw(between chance one_of weighted);
use Stress::Rows qw(size take_keys columns new_rows contested_id rows_of assignment change);
use Stress::Step qw(step block code);

our @EXPORT_OK = qw(%WRITES sides insert follow);

# A table of the file and the twin, in random order.
sub sides
{
	my ($context) = @_;

	return map { $_ . $context->{file} } shuffle(weighted(file => 14, alias => 5, watched => 1), 'twin');
}

sub insert
{
	my ($context, $size) = @_;
	my $rows = new_rows($context, size($size));

	return map { step("INSERT INTO $_ $rows") } sides($context);
}

# New rows that are made from rows of the same table.
sub insert_select
{
	my ($context) = @_;
	my $count = size();
	my $before = (take_keys($context, $count))[0] - 1;
	my $rows = rows_of($context, $context->{connection});
	my $key = "$before + row_number() OVER (ORDER BY k)";

	return map {
		step("INSERT INTO $_ SELECT $key, $key, owner, grp, num, tags, extra, note FROM $_ WHERE $rows ORDER BY k LIMIT $count")
	} sides($context);
}

sub copy
{
	my ($context) = @_;
	my $path = "'$context->{folder}/rows$context->{connection}'";

	return step('COPY (' . new_rows($context, size()) . ") TO $path"), map { step("COPY $_ FROM $path") } sides($context);
}

sub load
{
	my ($context) = @_;
	my $path = "'$context->{folder}/rows$context->{connection}.jsonl'";
	my $rows = new_rows($context, size());

	return step("COPY (SELECT row_to_json(r) FROM ($rows) r) TO $path"),
	  shuffle(
		on_file($context, "SELECT adabas_load('file$context->{file}', $path, '{\"format\": \"jsonl\"}')"),
		step("INSERT INTO twin$context->{file} $rows"));
}

# The same UPDATE or DELETE on both.  One snapshot makes that safe for shared rows too.
sub change_both
{
	my ($context, $change) = @_;
	my $rows = rows_of($context, $context->{one_snapshot} && chance(0.4) ? 0 : $context->{connection});

	return map { step($change->($_) . " WHERE $rows") } sides($context);
}

sub update
{
	my ($context) = @_;
	my $assignment = assignment();

	return change_both($context, sub { "UPDATE $_[0] SET $assignment" });
}

# follow(CONTEXT, CHANGE, ROWS): one table changes the rows that the other has changed
sub follow
{
	my ($context, $change, $rows) = @_;
	my ($leader, $follower) = map { $change->($_) } sides($context);
	my $keys = one_of('= ANY (ARRAY(SELECT k FROM w))', 'IN (SELECT k FROM w)');

	return step("WITH w AS ($leader WHERE $rows RETURNING k) $follower WHERE k $keys");
}

sub lock_and_change
{
	my ($context) = @_;
	my ($table) = sides($context);
	my ($change, $rows) = (change(), rows_of($context, 0));
	my $lock = one_of('FOR UPDATE', 'FOR UPDATE', 'FOR SHARE', 'FOR UPDATE SKIP LOCKED', 'FOR UPDATE NOWAIT');
	my @steps = map { step($change->($_) . ' WHERE k = ANY (held)') } sides($context);

	return block($context,
		"DECLARE held bigint[] := ARRAY(SELECT k FROM $table WHERE $rows $lock); BEGIN\n" . code(@steps) . 'END', @steps);
}

# New rows, of which some want a unique value that may be taken.
sub contest
{
	my ($context, $count, $clause, @more) = @_;
	my $id = $count == 1 ? contested_id() : 'CASE WHEN i % 10 < 2 THEN 1 + i % 29 ELSE i END';
	my $table = one_of('file', 'alias') . $context->{file};
	my $rows = new_rows($context, $count, 0, $id);

	return step("WITH w AS (INSERT INTO $table $rows $clause RETURNING *) INSERT INTO twin$context->{file} TABLE w", @more);
}

# An insert that must fail at its last row, and leave nothing behind.
sub duplicate
{
	my ($context) = @_;
	my ($first, $last) = take_keys($context, 1 + size());
	my $columns = columns($context->{connection}, "CASE i WHEN $last THEN $first ELSE i END");

	return block($context,
		    "BEGIN INSERT INTO file$context->{file} SELECT $columns FROM generate_series($first, $last) i;\n"
		  . "PERFORM agree('duplicate', 'an error', 'none'); EXCEPTION WHEN unique_violation THEN NULL; END");
}

# Several writes in one statement.  No row is changed by two of them.
sub many_ctes
{
	my ($context) = @_;
	my @writes;

	for my $remainder (0 .. between(1, 2))
	{
		my $inserted = new_rows($context, size());
		my ($change, $rows) = (change(), rows_of($context, $context->{connection}) . " AND k % 3 = $remainder");
		my $inserts = chance(0.5);

		push @writes, map { $inserts ? "INSERT INTO $_ $inserted" : $change->($_) . " WHERE $rows" } sides($context);
	}
	my ($main, @others) = shuffle(@writes);

	return step('WITH ' . join(",\n", map { "w$_ AS ($others[$_])" } 0 .. $#others) . "\n$main");
}

# A write to a relation whose rules or triggers see to the twin.
sub through
{
	my ($context, $name, $owner) = @_;
	my $table = $name . $context->{file};

	return step("INSERT INTO $table " . new_rows($context, size())) if chance(0.4);
	return step(change()->($table) . ' WHERE ' . rows_of($context, $owner));
}

our %WRITES = (
	'single INSERT' => { weight => 8, make => sub { insert($_[0], 'single') } },
	'small INSERT' => { weight => 4, make => sub { insert($_[0], 'small') } },
	'medium INSERT' => { weight => 5, make => sub { insert($_[0], 'medium') } },
	'large INSERT' => { weight => 0.2, make => sub { insert($_[0], 'large') } },
	'INSERT from the file' => { weight => 1.5, make => \&insert_select },
	'INSERT by a trigger' => { weight => 1.5, make => sub { step("INSERT INTO inbox$_[0]{file} " . new_rows($_[0], size('medium'))) } },
	'COPY' => { weight => 2, make => \&copy },
	'adabas_load' => { weight => 1, make => \&load },
	'UPDATE' => { weight => 9, make => \&update },
	'DELETE' => { weight => 5, make => sub { change_both($_[0], sub { "DELETE FROM $_[0]" }) } },
	'change of shared rows' => { weight => 5, make => sub { follow($_[0], change(), rows_of($_[0], 0)) } },
	'change of locked rows' => { weight => 2, make => \&lock_and_change },
	'contested INSERT' => { weight => 1.5, make => sub { contest($_[0], 1, '', allows => ['23505']) } },
	'ON CONFLICT DO NOTHING' => { weight => 2, make => sub { contest($_[0], size(), 'ON CONFLICT DO NOTHING') } },
	'refused duplicate' => { weight => 1, make => \&duplicate },
	'writable CTEs' => { weight => 2, make => \&many_ctes },
	'rules' => { weight => 2, make => sub { through($_[0], 'ruled', $_[0]{connection}) } },
	'row triggers' => { weight => 2, make => sub { through($_[0], 'mirrored', one_of(0, $_[0]{connection})) } });

1;
