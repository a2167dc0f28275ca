# Random mixes of checks, writes and upkeep, nested in blocks, loops, functions,
# savepoints, open cursors and running statements.
#
# A context says where the work will run:
#
#   connection    the connection's number
#   keys          its next unused key, and some recent ones
#   file, files   the file's number, and how many there are
#   folder        where to put exports
#   favoured      kinds of work to prefer
#   depth         how deeply the work is nested
#   one_snapshot  above READ COMMITTED
#   in_code       in PL/pgSQL
#   can_commit    in a procedure that may commit here
#   in_use        a cursor or an outer statement has the file open
#   counting      inside the code of a countdown; see common.sql
#   untouched     an outer statement is writing; a condition for the other rows
package Stress::Work;

use strict;
use warnings;

use Exporter qw(import);
use Stress::Checks qw(%CHECKS compare cursor_query);
use Stress::Random qw(between chance one_of spread weighted);
use Stress::Rows qw(size take_keys columns condition rows_of assignment change);
use Stress::Series qw(series);
use Stress::Step qw(step query enclose code body block quote);
use Stress::Upkeep qw(%UPKEEP);
use Stress::Writes qw(%WRITES sides);

our @EXPORT_OK = qw(%WORK choose favourites work prepare_statements);
our %WORK;

my $MAX_DEPTH = 3;

# choose(CONTEXT, KINDS): the steps of one of those kinds that fit the context
sub choose
{
	my ($context, $kinds) = @_;
	my %weights;

	for my $name (keys %$kinds)
	{
		my $kind = $kinds->{$name};

		next if $kind->{if} && !$context->{ $kind->{if} };
		next if $kind->{unless} && $context->{ $kind->{unless} };
		next if $kind->{nests} && $context->{depth} >= $MAX_DEPTH;
		$weights{$name} = $context->{favoured}{$name} ? 80 : $kind->{weight};
	}
	my $name = weighted(%weights);
	my @steps = $kinds->{$name}{make}->($context);

	push @{ $steps[-1]{kinds} }, $name;
	return @steps;
}

# A few kinds of work for one transaction to consist of, mostly.  An even mix of
# all kinds would hardly ever repeat one, or nest the same two again and again.
sub favourites
{
	my %nesting = map { $_ => 1 } grep { $WORK{$_}{nests} } keys %WORK;
	my %writes = map { $_ => sqrt $WORK{$_}{weight} } grep { $_ ne 'large INSERT' } keys %WRITES, 'series of writes';
	my %all = map { $_ => $WORK{$_}{weight} } keys %WORK;

	return if chance(0.3);
	return (map { weighted(%writes) } 1 .. between(1, 2)), (map { weighted(%nesting) } 1 .. between(0, 2)), weighted(%all);
}

# work(CONTEXT, CHANGE...): a few pieces of work, one level deeper
sub work
{
	my ($outer, %changes) = @_;
	my $context = { %$outer, depth => $outer->{depth} + 1, %changes };

	return map { choose($context, \%WORK) } 1 .. spread(1, $context->{depth} == 1 ? 6 : 3);
}

sub do_block
{
	my ($context) = @_;
	my @steps = work($context, in_code => 1, can_commit => 0);

	return enclose('DO ' . body(@steps), @steps);
}

sub function
{
	my ($context) = @_;
	my $name = "function_$context->{connection}_$context->{depth}";
	my @steps = work($context, in_code => 1, can_commit => 0);

	return step("CREATE OR REPLACE FUNCTION $name() RETURNS void VOLATILE LANGUAGE plpgsql AS " . body(@steps)),
	  { %{ enclose("SELECT $name()", @steps) }, is_query => 1 };
}

sub sql_function
{
	my ($context) = @_;
	my $name = "function_$context->{connection}_$context->{depth}";
	my @steps = map { choose({ %$context, in_code => 0 }, \%WRITES) } 1 .. between(1, 4);
	my $body = quote(join '', map { "$_->{sql};\n" } @steps);

	return step("CREATE OR REPLACE FUNCTION $name() RETURNS void VOLATILE LANGUAGE sql AS $body"),
	  { %{ enclose("SELECT $name()", @steps) }, is_query => 1 };
}

# The work may never run, so it is not counted.
sub at_commit
{
	my ($context) = @_;
	my @steps = work($context, in_code => 1, can_commit => 0, in_use => 1);
	my $allowed = join ' OR ', map { "SQLSTATE '$_'" } map { @{ $_->{allows} } } @steps;

	@steps = step("BEGIN\n" . code(@steps) . "EXCEPTION WHEN $allowed THEN NULL; END") if $allowed;
	return step('INSERT INTO at_commit VALUES (' . quote('DO ' . body(@steps)) . ')');
}

sub exception_block
{
	my ($context) = @_;
	my @steps = work($context, in_code => 1, can_commit => 0);
	my $raise = chance(0.6) ? "RAISE SQLSTATE 'ST000';" : '';

	return block($context, "BEGIN\n" . code(@steps) . "$raise EXCEPTION WHEN SQLSTATE 'ST000' THEN NULL; END", @steps);
}

sub savepoint
{
	my ($context) = @_;
	my $name = "savepoint_$context->{depth}";
	my @steps = work($context);

	$_->{rescue} //= $name for @steps;
	return step("SAVEPOINT $name"), @steps, step(one_of('RELEASE', 'ROLLBACK TO') . " $name", ends => $name);
}

# Single writes by the hundred, with other work at one of the rounds.
sub loop
{
	my ($context) = @_;
	my ($first, $last) = take_keys($context, spread(10, 1500));
	my $columns = columns($context->{connection});
	my @round = map { step("INSERT INTO $_ SELECT $columns") } sides($context);

	for (1 .. between(0, 2))
	{
		my $change = change();
		my $key = one_of('i', $first, "$first + (i - $first) / 2");

		push @round, map { step($change->($_) . " WHERE k = $key") } sides($context);
	}
	my $round = code(@round);
	my @once = chance(0.5) ? work($context, in_code => 1) : ();

	$round = "BEGIN\n${round}IF i % 5 = 0 THEN RAISE SQLSTATE 'ST000'; END IF; EXCEPTION WHEN SQLSTATE 'ST000' THEN END;\n"
	  if chance(0.15);
	$round .= 'IF i = ' . between($first, $last) . " THEN\n" . code(@once) . "END IF;\n" if @once;
	my $step = block($context,
		"DECLARE i bigint := $first; BEGIN WHILE i <= $last LOOP\n${round}i := i + 1; END LOOP; END", @once);

	$step->{count} += @round * ($last - $first + 1);
	return $step;
}

# Single writes to the rows that a running query returns.
sub loop_over_query
{
	my ($context) = @_;
	my $change = change();
	my $rows = rows_of($context, $context->{connection});
	my $round = code(map { step($change->($_) . ' WHERE k = r.k') } sides($context));

	return block($context,
		"DECLARE r record; BEGIN FOR r IN SELECT k FROM file$context->{file} WHERE $rows LIMIT 300 LOOP\n${round}END LOOP; END");
}

sub cursor
{
	my ($context) = @_;
	my ($name, $query) = ("cursor_$context->{depth}", cursor_query($context));
	my @steps = map {
		(chance(0.7) ? step('MOVE FORWARD ' . spread(1, 500) . " FROM $name") : (), work($context, in_use => 1, can_commit => 0))
	} 1 .. between(1, 2);

	push @steps, step("MOVE FORWARD ALL FROM $name"), step("CLOSE $name");
	return step("DECLARE $name NO SCROLL CURSOR FOR $query"), @steps if !$context->{in_code};
	return block($context, "DECLARE $name refcursor; BEGIN OPEN $name NO SCROLL FOR $query;\n" . code(@steps) . 'END', @steps);
}

# midway(CONTEXT, CALLS, STEP, CHANGE...): runs work at one of the step's calls of countdown()
sub midway
{
	my ($context, $calls, $step, @changes) = @_;
	my @steps = work($context, in_code => 1, can_commit => 0, in_use => 1, counting => 1, @changes);

	push @{ $step->{allows} }, map { @{ $_->{allows} } } @steps;
	return query("SELECT start_countdown($calls, " . quote('DO ' . body(@steps)) . ')'), $step,
	  { %{ enclose('SELECT countdown(finish => true)', @steps) }, is_query => 1 };
}

sub inside_query
{
	my ($context) = @_;
	my $query = 'SELECT * FROM TABLE WHERE ' . condition($context);

	return midway($context, spread(1, 300), compare($context, 'interrupted search', $query, "$query AND countdown()"));
}

# A write that calls countdown(): for each row, or before the first.  WRITE gives
# its text for a table, and ends in a condition.
sub interrupted
{
	my ($context, $write) = @_;
	my $plain = $write->("file$context->{file}");

	return one_of(
		step($write->("watched$context->{file}")),
		step("$plain AND countdown()"),
		query("WITH w AS ($plain RETURNING countdown()) SELECT count(*) FROM w"),
		query("WITH w AS ($plain RETURNING k) SELECT count(countdown()) FROM w"),
		query("WITH w AS ($plain) SELECT countdown(finish => true)"));
}

sub inside_insert
{
	my ($context) = @_;
	my $count = size();
	my ($first, $last) = take_keys($context, $count);
	my $rows = 'SELECT ' . columns($context->{connection}) . " FROM generate_series($first, $last) i";

	return step("INSERT INTO twin$context->{file} $rows"),
	  midway(
		$context, between(1, $count),
		interrupted($context, sub { "INSERT INTO $_[0] $rows WHERE true" }),
		untouched => "k NOT BETWEEN $first AND $last");
}

sub inside_change
{
	my ($context) = @_;
	my ($change, $rows) = (change(), rows_of($context, $context->{connection}) . ' AND k % 2 = 0');

	return step($change->("twin$context->{file}") . " WHERE $rows"),
	  midway(
		$context, spread(1, 300),
		interrupted($context, sub { $change->($_[0]) . " WHERE $rows" }),
		untouched => 'k % 2 = 1');
}

# The statements that a connection prepares for a file, once.
sub prepare_statements
{
	my ($context) = @_;
	my $n = $context->{file};
	my $rows = 'SELECT ' . columns($context->{connection}) . ' FROM generate_series($1, $2) i';
	my $update = 'SET ' . assignment() . " WHERE owner = $context->{connection} AND num = \$1";
	my $search = compare($context, 'prepared search', 'SELECT * FROM TABLE WHERE num = $1');

	return step("PREPARE search_$n (int) AS $search->{sql}"), map {
		(step("PREPARE insert_$_ (bigint, bigint) AS INSERT INTO $_ $rows"), step("PREPARE update_$_ (int) AS UPDATE $_ $update"))
	} "file$n", "twin$n";
}

sub execute
{
	my ($context) = @_;
	my ($n, $num) = ($context->{file}, between(0, 49));
	my ($first, $last) = take_keys($context, size());

	return (map { (step("EXECUTE insert_$_ ($first, $last)"), step("EXECUTE update_$_ ($num)")) } "file$n", "twin$n"),
	  step("EXECUTE search_$n ($num)");
}

sub setting
{
	return step(
		'SET LOCAL '
		  . one_of(
			"maintenance_work_mem = '1MB'",
			"work_mem = '64kB'",
			'plan_cache_mode = force_generic_plan',
			'enable_hashjoin = off',
			'enable_sort = off',
			'parallel_setup_cost = 0'));
}

%WORK = (
	%CHECKS, %WRITES, %UPKEEP,
	'series of writes' => { weight => 10, make => \&series },
	'DO block' => { weight => 4, make => \&do_block, nests => 1 },
	'volatile function' => { weight => 3, make => \&function, nests => 1 },
	'SQL function' => { weight => 2, make => \&sql_function, nests => 1 },
	'deferred trigger' => { weight => 2, make => \&at_commit, nests => 1 },
	'exception block' => { weight => 4, make => \&exception_block, nests => 1 },
	'savepoint' => { weight => 8, make => \&savepoint, nests => 1, unless => 'in_code' },
	'loop of single writes' => { weight => 4, make => \&loop, nests => 1 },
	'loop over a query' => { weight => 2, make => \&loop_over_query },
	'cursor' => { weight => 4, make => \&cursor, nests => 1 },
	'work inside a query' => { weight => 2, make => \&inside_query, nests => 1, unless => 'counting' },
	'work inside an INSERT' => { weight => 2, make => \&inside_insert, nests => 1, unless => 'counting' },
	'work inside a change' => { weight => 2, make => \&inside_change, nests => 1, unless => 'counting' },
	'prepared statements' => { weight => 4, make => \&execute, unless => 'in_code' },
	'COMMIT in a procedure' => { weight => 20, make => sub { step('COMMIT') }, if => 'can_commit' },
	'planner and memory settings' => { weight => 2, make => \&setting },
	'pause' => { weight => 3, make => sub { query('SELECT pg_sleep(' . spread(2, 100) / 1000 . ')') } });

1;
