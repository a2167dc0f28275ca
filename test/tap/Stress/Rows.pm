# Random pieces of SQL: new rows, conditions and assignments.
#
# A row is private to the connection that the column "owner" names, or shared if
# that is 0.  Nobody else writes a private row, so the same statement on file
# and twin changes the same rows even under READ COMMITTED.  Private and shared
# rows have the same values, and so meet in the inverted lists.
package Stress::Rows;

use strict;
use warnings;

use Exporter qw(import);
use Stress::Random qw(between chance one_of spread weighted);

our @EXPORT_OK = qw(size take_keys columns new_rows contested_id condition rows_of assignment change);

my %SIZES = (single => [ 1, 1 ], small => [ 2, 99 ], medium => [ 100, 1199 ], large => [ 1200, 30_000 ]);

sub size
{
	my ($name) = @_;

	return spread(@{ $SIZES{ $name // weighted(single => 20, small => 30, medium => 50, large => 0.3) } });
}

# The first and last of COUNT keys that have never been used.
sub take_keys
{
	my ($context, $count) = @_;
	my $keys = $context->{keys};
	my $first = $keys->{next};

	$keys->{next} += $count;
	push @{ $keys->{recent} }, $first;
	shift @{ $keys->{recent} } if @{ $keys->{recent} } > 10;
	return ($first, $first + $count - 1);
}

# A unique value that all connections compete for.  Other rows have k or -k.
sub contested_id
{
	return between(1, 30);
}

# Values from some stretch of a wide range.  A write of these touches only part
# of an inverted list, and not the same part as the write before it.
sub stretch
{
	my ($key) = @_;

	return between(0, 99_999) . " + $key * 7919 % " . spread(10, 100_000);
}

# The select list of the row whose key is the variable i.
sub columns
{
	my ($owner, $id) = @_;
	my $grp = one_of("'g" . between(0, 7) . "'", "'g' || i % 3", "'g' || i % 8", "'g' || i / 50 % 8");
	my $num = chance(0.6) ? stretch('i') : one_of('nullif(i % 50, 7)', 'i * 31 % 1000', between(0, 49), 'NULL');
	my $tags = one_of("ARRAY['t' || i % 3, 't' || i % 7]", "ARRAY['t' || i % 9]", "'{t0,t4,t8}'", "'{}'");
	my $note = one_of('NULL', "'n' || i % 100", "repeat(md5(i::text), CASE i % 200 WHEN 0 THEN 300 ELSE 1 END)");

	$tags = "ARRAY['t' || i % 9, 'u' || " . stretch('i') . ']' if chance(0.3);
	return sprintf 'i AS k, %s AS id, %d AS owner, (%s)::text AS grp, (%s)::int AS num, %s::text[] AS tags, '
	  . '(i %% 11)::int AS extra, (%s)::text AS note', $id // 'i', $owner, $grp, $num, $tags, $note;
}

# new_rows(CONTEXT, COUNT, OWNER, ID): a query.  The last two can be left out.
sub new_rows
{
	my ($context, $count, $owner, $id) = @_;
	my ($first, $last) = take_keys($context, $count);

	$owner //= chance(0.7) ? $context->{connection} : 0;
	return 'SELECT ' . columns($owner, $id) . " FROM generate_series($first, $last) i";
}

sub simple_condition
{
	my ($context) = @_;
	my ($grp, $num, $tag) = ('g' . between(0, 7), between(0, 49), 't' . between(0, 8));
	my $key = one_of(@{ $context->{keys}{recent} });

	return one_of(
		"grp = '$grp'",
		"grp >= '$grp'",
		"grp <> '$grp'",
		"grp = '$grp' AND num = $num",
		"num = $num",
		"num BETWEEN $num AND " . ($num + spread(1, 500)),
		'num > ' . between(0, 99_999),
		"num IN ($num, 1, 20)",
		'num IS NULL',
		'num IS NOT NULL',
		"'$tag' = ANY (tags)",
		"tags && '{$tag,t5}'",
		'extra = ' . between(0, 10),
		"id = $key",
		"id < 100",
		"k = $key",
		"k >= $key",
		"k BETWEEN $key AND " . ($key + spread(1, 5000)));
}

sub condition
{
	my ($context) = @_;
	my $condition = simple_condition($context);

	return 'true' if chance(0.1);
	$condition .= one_of(' AND ', ' OR ') . simple_condition($context) if chance(0.25);
	return "($condition)";
}

# rows_of(CONTEXT, OWNER, CONDITION): a condition for rows that may be written
sub rows_of
{
	my ($context, $owner, $condition) = @_;

	$condition //= 'id BETWEEN 1 AND ' . contested_id() if !$owner && chance(0.4);
	$condition //= chance(0.3) ? 'true' : condition($context);
	return join ' AND ', "owner = $owner", $condition, $context->{untouched} // ();
}

# Each new value depends only on the row itself, and cannot be a duplicate.
sub assignment
{
	my ($grp, $tag) = ('g' . between(0, 7), 't' . between(0, 8));

	return one_of(
		"grp = '$grp'",
		"grp = 'g' || (k + " . between(0, 7) . ') % 8',
		'num = (coalesce(num, 0) + 1) % 1000',
		'num = ' . stretch('k'),
		'num = NULL',
		"tags = tags[2:3] || '{$tag}'",
		"tags = '{}', extra = (extra + 1) % 11",
		'id = CASE WHEN abs(id) = k THEN -id ELSE id END',
		"grp = '$grp', num = k % 50, tags = '{$tag,t1}', extra = k % 7",
		"note = '$tag'");
}

# An UPDATE or DELETE up to its WHERE, as a function of the table's name.
sub change
{
	my $assignment = assignment();

	return chance(0.3) ? sub { "DELETE FROM $_[0]" } : sub { "UPDATE $_[0] SET $assignment" };
}

1;
