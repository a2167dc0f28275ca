# Queries that fail if the file gives a wrong answer.  Each asks file and twin
# in one statement, and so under one snapshot.
package Stress::Checks;

use strict;
use warnings;

use Exporter qw(import);
use Stress::Random qw(one_of spread);
use Stress::Rows qw(condition);
use Stress::Step qw(query);

our @EXPORT_OK = qw(%CHECKS audit compare cursor_query on_file);

# While a statement is halfway through the file, the twin is ahead of it.  Then
# the file's searches are compared with its own records.
sub reference
{
	my ($context) = @_;

	return $context->{untouched} ? "(SELECT * FROM file$context->{file} OFFSET 0)" : "twin$context->{file}";
}

sub subject
{
	my ($context) = @_;

	return one_of('file', 'file', 'alias') . $context->{file};
}

# A table's name that is passed to a function is looked up without a lock, so
# the table could be dropped before the call.  Naming the twin first prevents it.
sub on_file
{
	my ($context, $sql, @more) = @_;

	return query("WITH locked AS (SELECT FROM twin$context->{file}) $sql", @more);
}

sub digest
{
	my ($query) = @_;

	return "(SELECT count(*) || ' rows with hash ' || coalesce(sum(hashtext(q::text)), 0) FROM ($query) q)";
}

# compare(CONTEXT, WHAT, QUERY, FILE'S QUERY): TABLE stands for either table
sub compare
{
	my ($context, $what, $query, $of_file) = @_;
	my ($reference, $subject) = (reference($context), subject($context));
	my $expected = digest($query =~ s/TABLE/$reference t/gr);
	my $found = digest(($of_file // $query) =~ s/TABLE/$subject t/gr);

	return query("SELECT agree('$what', $expected, $found)");
}

# A query to read bit by bit.  It keeps a running total that the file's rows
# add to and the twin's take from, and its last row fails unless that is zero.
sub cursor_query
{
	my ($context) = @_;
	my $condition = condition($context);
	my $order = one_of('', '', 'ORDER BY num', 'ORDER BY k DESC');
	my ($reference, $subject) = (reference($context), subject($context));

	return
	    "SELECT agree('cursor', '0', CASE WHEN hash IS NULL THEN coalesce(sum(hash) OVER w, 0) ELSE 0 END::text) FROM ("
	  . "(SELECT hashtext(t::text)::bigint AS hash FROM $subject t WHERE $condition $order) UNION ALL "
	  . "SELECT -hashtext(t::text)::bigint FROM $reference t WHERE $condition UNION ALL SELECT NULL) q "
	  . 'WINDOW w AS (ROWS UNBOUNDED PRECEDING)';
}

sub scan
{
	my ($context) = @_;

	return compare($context, 'scan', 'SELECT * FROM TABLE');
}

sub search
{
	my ($context) = @_;

	return compare($context, 'search', 'SELECT ' . one_of('*', 'k') . ' FROM TABLE WHERE ' . condition($context));
}

sub count
{
	my ($context) = @_;
	my $aggregate = one_of('count(*)', 'count(*)', 'count(num), min(num), max(num), sum(num)', 'count(DISTINCT grp)');

	return compare($context, 'count', "SELECT $aggregate FROM TABLE WHERE " . condition($context));
}

sub group_by
{
	my ($context) = @_;
	my ($column, $condition) = (one_of(qw(grp num owner extra)), one_of('true', condition($context)));

	return compare($context, 'GROUP BY', "SELECT $column, count(*) FROM TABLE WHERE $condition GROUP BY 1");
}

sub order_by
{
	my ($context) = @_;
	my ($column, $condition) = (one_of(qw(k id num extra)), one_of('true', condition($context)));
	my $order = one_of('ASC', 'DESC') . ' LIMIT ' . spread(1, 2000);

	return compare($context, 'ORDER BY', "SELECT ARRAY(SELECT $column FROM TABLE WHERE $condition ORDER BY 1 $order)");
}

sub histogram
{
	my ($context) = @_;
	my $column = one_of(qw(grp num tags id));
	my $values = $column eq 'tags' ? 'DISTINCT k, unnest(tags)' : "k, $column";

	return compare(
		$context, 'histogram',
		"SELECT v::text, count(*) FROM (SELECT $values AS v FROM TABLE) s WHERE v IS NOT NULL GROUP BY v",
		"SELECT value, quantity FROM adabas_histogram('file$context->{file}', '$column')");
}

sub verify
{
	my ($context, $what) = @_;

	$what //= 'adabas_verify';
	return on_file($context,
		    "SELECT agree('$what', '0 mismatches', count(*) || ' mismatches' || coalesce(' such as ' || min(v::text), '')) "
		  . "FROM adabas_verify('file$context->{file}') v");
}

# All that must hold for committed data.  To be run outside a transaction.
sub audit
{
	my ($context) = @_;
	my @steps = (
		verify($context, 'committed inverted lists'),
		compare($context, 'committed records', 'SELECT * FROM TABLE'),
		compare($context, 'committed keys', 'SELECT k FROM TABLE WHERE k > 0'),
		compare($context, 'committed unique values', 'SELECT DISTINCT id FROM TABLE', 'SELECT id FROM TABLE'));

	$_->{is_audit} = 1 for @steps;
	return @steps;
}

our %CHECKS = (
	'scan' => { weight => 2, make => \&scan },
	'search' => { weight => 8, make => \&search },
	'count' => { weight => 6, make => \&count },
	'GROUP BY' => { weight => 3, make => \&group_by },
	'ORDER BY' => { weight => 3, make => \&order_by },
	'histogram' => { weight => 3, make => \&histogram },
	'adabas_verify' => { weight => 1.5, make => \&verify });

1;
