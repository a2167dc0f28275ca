# The example's exports match their readable source, and the demo's answers
# match what that source says.
use strict;
use warnings;

use Cwd qw(abs_path);
use File::Compare;
use JSON::PP;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $folder  = abs_path('examples');
my $scratch = PostgreSQL::Test::Utils::tempdir;
my $node    = PostgreSQL::Test::Cluster->new('examples');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub run_script
{
	my ($name) = @_;
	return $node->safe_psql('postgres', slurp_file("$folder/$name"),
		extra_params => [ '-v', "folder=$folder", '-v', "output=$scratch" ]);
}

my $output    = run_script('demo.sql');
my @employees = map { decode_json($_) } split /\n/,
  slurp_file("$folder/employee_records.jsonl");
my ($matches, %speakers);
for my $employee (@employees)
{
	$speakers{$_}++ for @{ $employee->{lang} };
	$matches += grep { $_ eq 'ENG' } @{ $employee->{lang} }
	  if $employee->{city} =~ /^(LYON|K.LN)$/;
}
like($output, qr/Search Buffer: .*Records Read: $matches$/ms,
	'the search reads just the records that match');
like($output, qr/^$_\|$speakers{$_}$/m, "the histogram counts $_")
  for sort keys %speakers;
like($output, qr/^JOLIVET\|GBP\|69500\.00\|2$/m, 'occurrences line up');

run_script('make_exports.sql');
is(compare("$folder/$_", "$scratch/$_"), 0, "$_ is up to date")
  for 'employees.dcu', 'vehicles.rdw';

done_testing();
