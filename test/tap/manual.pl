# The manual's SQL runs and gives the results that it shows, and its links lead
# somewhere.
#
# A page's "sql" blocks run in order, in one session.  The page has a database
# of its own, in which the examples are loaded as getting-started.md loads them.
# A "text" block right after an "sql" block is the whole result, and a "cobol"
# block is part of it.  A block that cannot run here follows the line
#
#   <!-- not run: the reason -->
use strict;
use warnings;

use File::Basename qw(basename dirname);
use File::Copy     qw(copy);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my @pages = ('README.md', 'examples/README.md', glob 'docs/*.md');

# These load the examples themselves.
my %starts_empty = map { $_ => 1 } 'README.md', 'docs/getting-started.md', 'docs/migration.md';

# Their SQL names files and tables that the examples do not have.
my %is_not_run = map { ("docs/$_.md" => 1) } qw(definitions);

my $END_OF_BLOCK = 'end of block';

# Stands for /data, which some pages write to.
my $data = PostgreSQL::Test::Utils::tempdir;

sub reset_data
{
	unlink glob "$data/*";
	copy($_, $data) or die "$_: $!" for glob 'examples/*';
	return;
}
reset_data();

my $node = PostgreSQL::Test::Cluster->new('manual');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub blocks_of
{
	my ($text) = @_;
	my @blocks;

	while ($text =~ /^(<!-- not run: [^\n]+\n)?```sql\n(.*?)^```\n(?:```(text|cobol)\n(.*?)^```\n)?/msg)
	{
		my %block = (sql => $2, kind => $3, shown => $4);

		next if defined $1;
		$block{sql} =~ s{'/data/}{'$data/}g;
		push @blocks, \%block;
	}
	return @blocks;
}

# PostgreSQL 18 gives the rows of a plan with decimals, which widens the heading.
sub tidy
{
	my ($text) = @_;

	$text =~ s/(actual rows=\d+)\.00/$1/g;
	$text =~ s/^ *QUERY PLAN *\n-+$//mg;
	return $text =~ s/^\(\d+ rows?\)$//mgr =~ s/[ ]+$//mgr =~ s/\n+/\n/gr =~ s/^\n|\n$//gr;
}

# psql indents the lines of a long value, and ends them with "+".
sub unwrap
{
	my ($text) = @_;
	return $text =~ s/^ | *\+$//mgr;
}

sub check_sql
{
	my ($page, @blocks) = @_;
	my $template = $starts_empty{$page} ? 'template1' : 'loaded';

	reset_data();
	$node->safe_psql('postgres', "DROP DATABASE IF EXISTS db; CREATE DATABASE db TEMPLATE $template");
	my ($status, $output, $messages) = $node->psql(
		'db',
		join('', map { "$_->{sql}\\echo $END_OF_BLOCK\n" } @blocks),
		extra_params => [ '-P', 'format=aligned', '-P', 'tuples_only=off' ]);
	is($status, 0, "$page: its SQL runs") or diag $messages;

	my @results = split /^$END_OF_BLOCK$/m, $output;
	for my $block (@blocks)
	{
		my $result = shift(@results) // '';
		my ($name) = split /\n/, $block->{sql};

		next unless defined $block->{kind};
		if ($block->{kind} eq 'text')
		{
			is(tidy($result), tidy($block->{shown}), "... $name");
		}
		else
		{
			like(unwrap($result), qr/\Q$block->{shown}\E/, "... $name");
		}
	}
	return;
}

sub prose_of
{
	my ($page) = @_;
	return slurp_file($page) =~ s/^```.*?^```$//msgr;
}

sub has_anchor
{
	my ($page, $anchor) = @_;
	return grep { $anchor eq lc($_) =~ s/[^\w -]//gr =~ tr/ /-/r } prose_of($page) =~ /^#+ (.*)/mg;
}

# The tests run from a copy that lacks the sources, so only pages are looked for.
sub broken_links
{
	my ($page) = @_;
	my @broken;

	for my $link (prose_of($page) =~ /\]\(((?:[\w.\/-]+\.md)?(?:#[\w-]+)?)\)/g)
	{
		my ($path, $anchor) = split /#/, $link;
		my $target = dirname($page) . '/' . ($path || basename($page));

		push @broken, $link unless -f $target && (!defined $anchor || has_anchor($target, $anchor));
	}
	return @broken;
}

my ($loading) = slurp_file('docs/getting-started.md') =~ /^## 2\. (.*?)^## /ms;
$node->safe_psql('postgres', 'CREATE DATABASE loaded');
$node->safe_psql('loaded', join '', map { $_->{sql} } blocks_of($loading));

for my $page (@pages)
{
	my @blocks = $is_not_run{$page} ? () : blocks_of(slurp_file($page));

	cmp_ok(scalar(grep { $_->{kind} } @blocks), '>', 0, "$page shows results") if $starts_empty{$page};
	check_sql($page, @blocks) if @blocks;
	is(join(' ', broken_links($page)), '', "$page: its links lead somewhere");
}

done_testing();
