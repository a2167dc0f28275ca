# Values that a column has no room for read as NULL, and named ones as infinity.
# Searches, counts and sorts must answer as an ordinary table of those rows.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('hidden');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub query
{
	my ($sql) = @_;
	return $node->safe_psql('postgres', "SET client_min_messages = error; $sql");
}

query('CREATE EXTENSION adabas_fdw; CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw');

# Each stored number, and what it reads as.
my %dates = (0 => undef, 101 => undef, -20240101 => undef, 20230228 => '2023-02-28', 20230230 => undef, 20230301 => '2023-03-01',
	20240229 => '2024-02-29', 99991231 => '9999-12-31', 99999999 => undef);
my %endless = (%dates, 99991231 => 'infinity', 99999999 => 'infinity');
my %days    = (0 => undef, -9999999 => undef, 738944 => '2023-03-01', 739309 => '2024-02-29', 99999999999 => undef);
my %numbers = (-99999999999 => undef, -5 => -5, 0 => 0, 7 => 7, 12345 => 12345, 2147483648 => undef);
my @days = ("'2023-03-01'", "'2024-02-29'", "'9999-12-31'", "'infinity'");
my @kinds = (
	[ '8,U,DT=E(DATE)', 'date',                          \%dates, @days ],
	[ '8,U',            "date OPTIONS (mask 'DATE')",    \%dates, @days ],
	[ '8,U,DT=E(DATE)', "date OPTIONS (infinity '99999999, 99991231')", \%endless, @days ],
	[ '4,P',            "date OPTIONS (mask 'NATDATE')", \%days,  @days ],
	[ '2,P',            'integer',                       \%numbers, 0, 7, 2147483648 ],
	[ '3,P',            'numeric(5)',                    \%numbers, 0, 7, 2147483648 ]);

my $folder = PostgreSQL::Test::Utils::tempdir;
my $tables = 0;

for my $kind (@kinds)
{
	my ($format, $type, $reads_as, @constants) = @$kind;
	my @stored = sort { $a <=> $b } keys %$reads_as;
	my @conditions = ('v IS NULL', 'v IS NOT NULL', "v BETWEEN $constants[0] AND $constants[1]", "v IN ($constants[0], $constants[2])");
	for my $constant (@constants)
	{
		push @conditions, map { "v $_ $constant" } '=', '<>', '<', '<=', '>', '>=', 'IS DISTINCT FROM';
		push @conditions, "NOT v > $constant", "v < $constant OR v IS NULL", "k = 'A' AND v >= $constant";
	}
	my $questions = join '', map { "SELECT \$\$$_\$\$, count(*), count(v), min(v), max(v) FROM t WHERE $_; SELECT isn FROM t WHERE $_ ORDER BY isn;" } @conditions;
	$questions .= "SELECT v FROM t ORDER BY v $_ LIMIT 5;" for 'ASC', 'DESC', 'NULLS FIRST', 'DESC NULLS LAST';
	$questions .= 'SELECT v, count(*) FROM t GROUP BY v ORDER BY v; SELECT min(v) FROM t; SELECT max(v) FROM t; SELECT count(DISTINCT v) FROM t;';

	my $path = "$folder/" . ++$tables;
	append_to_file($path, join '', map { qq({"AK":"A","AV":$_}\n) } @stored);
	my $rows = join ',', map { sprintf "(%d, 'A', %s)", $_ + 1, map { defined ? "'$_'" : 'NULL' } $reads_as->{ $stored[$_] } } 0 .. $#stored;
	my $expected = query("CREATE TEMP TABLE t (isn bigint, k text, v @{[ $type =~ s/ OPTIONS.*//r ]}); INSERT INTO t VALUES $rows; $questions");
	my $column = $type =~ /OPTIONS/ ? $type =~ s/\(/(field 'AV', /r : "$type OPTIONS (field 'AV')";

	for my $more ('', ',DE', ',DE,NC', '%S1=AK(1,1),AV(1,' . substr($format, 0, 1) . ')')
	{
		is( query(qq{BEGIN;
				CREATE FOREIGN TABLE t (isn bigint, k text OPTIONS (field 'AK'), v $column) SERVER hr
				  OPTIONS (fdt '1,AK,1,A%1,AV,$format$more', data_path '$path');
				SET enable_sort = off; $questions ROLLBACK}),
			$expected, "$format$more as $type");
	}
}

done_testing();
