# The SQL in the README and the getting-started page runs, and gives the
# results that they show.
use strict;
use warnings;

use Cwd qw(abs_path);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $examples = abs_path('examples');
my $node     = PostgreSQL::Test::Cluster->new('manual');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub tidy
{
	my ($text) = @_;
	return $text =~ s/^\(\d+ rows?\)$//mgr =~ s/[ ]+$//mgr =~ s/\n+/\n/gr =~ s/^\n|\n$//gr;
}

for my $page ('README.md', 'docs/getting-started.md')
{
	my $text    = slurp_file($page);
	my $results = 0;

	$node->safe_psql('postgres', 'DROP DATABASE IF EXISTS db; CREATE DATABASE db');

	# A "text" block right after an "sql" block is its result.
	while ($text =~ /^```sql\n(.*?)^```\n(?:\n?```text\n(.*?)^```\n)?/msg)
	{
		my ($sql, $shown) = ($1, $2);
		my ($first_line) = split /\n/, $sql;
		my ($status, $output, $messages) = $node->psql(
			'db', $sql =~ s{'/data/}{'$examples/}gr,
			extra_params => [ '-P', 'format=aligned', '-P', 'tuples_only=off' ]);

		is($status, 0, "$page: $first_line") or diag $messages;
		next unless defined $shown;
		is(tidy($output), tidy($shown), '... gives what the page shows');
		$results++;
	}
	cmp_ok($results, '>', 0, "$page shows results");
}

done_testing();
