# The sample exports: each loads to the expected rows, and unloads to the same
# bytes.
use strict;
use warnings;

use IO::Compress::Gzip qw(gzip);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

plan skip_all => 'ADABAS_SAMPLES is not set' unless $ENV{ADABAS_SAMPLES};

my $samples = "$ENV{ADABAS_SAMPLES}/employees";
my $scratch = PostgreSQL::Test::Utils::tempdir;
my $node    = PostgreSQL::Test::Cluster->new('exports');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;
$node->safe_psql(
	'postgres', slurp_file("$samples/expected.sql") . qq{
	COPY expected FROM '$samples/expected.copy';
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
});

my $tables = 0;

# Returns the new table's name, and what the server had to say.
sub load
{
	my ($path, %options) = @_;
	my $table = 'employees' . ++$tables;
	my $list = join '', map { ", $_ '$options{$_}'" } sort keys %options;
	my (undef, undef, $messages) = $node->psql(
		'postgres', qq{
		CREATE FOREIGN TABLE $table () SERVER hr OPTIONS (
			fdt_path '$samples/employees.fdt', ddm_path '$samples/employees.ddm',
			data_path '$path' $list)});
	return ($table, $messages);
}

sub has_expected_rows
{
	my ($table, $name) = @_;
	return is(
		$node->safe_psql(
			'postgres', qq{
			SELECT (SELECT count(*) FROM $table),
				(SELECT count(*) FROM (TABLE expected EXCEPT TABLE $table) AS missing)}),
		'1107|0',
		"$name has the expected rows");
}

sub unload
{
	my ($table, %options) = @_;
	my $list = join ', ', map { qq{"$_": "$options{$_}"} } keys %options;
	$node->safe_psql('postgres',
		"SELECT adabas_unload('$table', '$scratch/unload', '{$list}')");
	return "$scratch/unload";
}

sub same_bytes
{
	my ($path, $expected, $name) = @_;
	return ok(slurp_file($path) eq slurp_file($expected), "$name comes back");
}

my $linux     = "$samples/employees-linux.dcu";
my $mainframe = "$samples/employees-mainframe.rdw";
my %mainframe_options =
  (record_structure => 'rdw', with_isn => 'true', encoding => 'IBM037');
my ($table, $messages);

($table) = load($linux, record_structure => 'e4length_prefix');
has_expected_rows($table, 'the Linux export');
same_bytes(unload($table, record_structure => 'e4length_prefix'),
	$linux, 'the Linux export');
same_bytes(unload($table, %mainframe_options),
	$mainframe, 'the Linux export, as the mainframe\'s,');

($table) = load($mainframe, %mainframe_options);
has_expected_rows($table, 'the mainframe export');
same_bytes(unload($table, %mainframe_options),
	$mainframe, 'the mainframe export');

($table, $messages) = load($linux);
like(
	$messages,
	qr/NOTICE: +detected record_structure 'e4length_prefix', with_isn 'false', byte_order 'little'/,
	'detection reports the Linux layout');
has_expected_rows($table, 'the detected Linux export');

($table, $messages) = load($mainframe);
like(
	$messages,
	qr/cannot tell the encoding.*in IBM037, .* in IBM273/s,
	'the mainframe export has bytes on which the pages disagree');

gzip($mainframe => "$scratch/export.gz") or die 'cannot gzip';
($table, $messages) = load("$scratch/export.gz", encoding => '37');
like($messages, qr/detected record_structure 'rdw', with_isn 'true'/,
	'detection reports the mainframe layout');
has_expected_rows($table, 'the gzipped mainframe export');

($table) = load("$samples/employees.jsonl");
has_expected_rows($table, 'JSON Lines');
is( $node->safe_psql(
		'postgres', sprintf q{
		SELECT count(*) FROM ROWS FROM (
			string_to_table(rtrim(pg_read_file('%s'), E'\n'), E'\n'),
			string_to_table(rtrim(pg_read_file('%s'), E'\n'), E'\n')) AS lines (ours, theirs)
		WHERE ours::jsonb = theirs::jsonb},
		unload($table, format => 'jsonl'),
		"$samples/employees.jsonl"),
	'1107',
	'JSON Lines come back');
($table) = load(unload($table, format => 'jsonl', json_names => 'long'));
has_expected_rows($table, 'JSON Lines with long names');

append_to_file("$scratch/short", substr(slurp_file($linux), 0, -1));
($table, $messages) = load("$scratch/short");
like(
	$messages,
	qr/record ends within field AZ \(lang\).*Record 1107, byte offset 310553/s,
	'a last record that is short by one byte is located');
is($node->safe_psql('postgres', "SELECT to_regclass('$table') IS NULL"),
	't', 'and nothing is kept');

done_testing();
