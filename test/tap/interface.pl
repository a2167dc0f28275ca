# Everything in test/interface.txt still exists, nothing public is missing from
# it, and every SQL object has a comment.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('interface');
$node->init;
$node->start;
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (a text) SERVER hr});

my @offered = split /\n/, $node->safe_psql(
	'postgres', q{
	SELECT FROM t;
	SELECT format('function %s(%s) %s', proname, pg_get_function_arguments(oid),
	              coalesce(pg_get_function_result(oid), 'void'))
	FROM pg_proc WHERE pronamespace = 'public'::regnamespace;
	SELECT format('column %s.%s %s', relname, attname, format_type(atttypid, atttypmod))
	FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
	WHERE relnamespace = 'public'::regnamespace AND relkind = 'v';
	SELECT 'setting ' || name FROM pg_settings WHERE name LIKE 'adabas\_fdw.%'});

# The options are those that the hint for a wrong one lists.
my %wrong_option = (
	server  => q{ALTER SERVER hr OPTIONS (wrong '1')},
	mapping => q{CREATE USER MAPPING FOR PUBLIC SERVER hr OPTIONS (wrong '1')},
	table   => q{ALTER FOREIGN TABLE t OPTIONS (wrong '1')},
	column  => q{ALTER FOREIGN TABLE t ALTER a OPTIONS (wrong '1')},
	import  => q{IMPORT FOREIGN SCHEMA adabas FROM SERVER hr INTO public OPTIONS (wrong '1')},
	load    => q{SELECT adabas_load('t', '/dev/null', '{"wrong": 1}')},
	sync    => q{SELECT adabas_sync('t', '/dev/null', '{"wrong": 1}')},
	convert => q{SELECT adabas_convert('t', 's', '{"wrong": 1}')},
	unload  => q{SELECT adabas_unload('t', '/dev/null', '{"wrong": 1}')});
for my $context (keys %wrong_option)
{
	my (undef, undef, $messages) = $node->psql('postgres', $wrong_option{$context});
	my ($list) = $messages =~ /^HINT: .*: (.*?)\.?$/m;

	push @offered, map { "option $context $_" } split /, /, $list;
}

my ($help) = run_command([ 'adabas_load', '--help' ]);
push @offered, map { "flag $_" } grep { defined } $help =~ /^  (?:(-[\w?]), )?(--[\w-]+)/mg;

($help) = run_command([ 'adabas_serve', '--help' ]);
push @offered, map { "flag adabas_serve $_" } grep { defined } $help =~ /^  (?:(-[\w?]), )?(--[\w-]+)/mg;

my %offered = map { $_ => 1 } grep { $_ ne '' } @offered;
my %listed  = map { $_ => 1 } grep { !/^#/ } split /\n/, slurp_file('test/interface.txt');

is(join("\n", sort grep { !$offered{$_} } keys %listed), '', 'nothing that was released is gone');
is(join("\n", sort grep { !$listed{$_} } keys %offered), '', 'all that is public is listed');

my $reference = slurp_file('docs/reference.md');
is( join(' ', grep { $reference !~ /\b\Q$_\E\b/ }
		  map { /^(?:function|column|setting) (adabas_(?!fdw_)(?:fdw\.)?\w+)/ ? $1 : () } sort keys %offered),
	'', 'the reference names every function, view and setting');

is( $node->safe_psql(
		'postgres', q{
		SELECT pg_describe_object(classid, objid, 0) FROM pg_depend d
		WHERE deptype = 'e' AND classid <> 'pg_type'::regclass
			AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'adabas_fdw')
			AND NOT EXISTS (SELECT FROM pg_description WHERE classoid = d.classid AND objoid = d.objid)}),
	'', 'every object has a comment');

done_testing();
