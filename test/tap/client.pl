# The client program, as a role that cannot read the server's files; and the
# progress of a load, which a pipe lets us catch halfway.
use strict;
use warnings;

use IO::Compress::Gzip qw(gzip);
use IO::Handle;
use IPC::Run;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $scratch = PostgreSQL::Test::Utils::tempdir;
my $node    = PostgreSQL::Test::Cluster->new('client');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE ROLE clerk LOGIN;
	GRANT USAGE ON FOREIGN SERVER hr TO clerk;
	GRANT CREATE ON SCHEMA public TO clerk;
});

sub put
{
	my ($name, $bytes) = @_;
	append_to_file("$scratch/$name", $bytes);
	return "$scratch/$name";
}

sub records
{
	my ($first, $last) = @_;
	return join '', map { pack 'v A250 A6', 256, "NAME$_", sprintf '%06d', $_ }
	  $first .. $last;
}

sub query
{
	my ($sql) = @_;
	return $node->safe_psql('postgres', $sql);
}

# The FDT is in UTF-16, which no SQL string could carry.
my $fdt = put('fdt', pack 'v*', 0xFEFF, unpack 'C*',
	"1,AA,250,A\r\n1,AB,6,U,DE,UQ\r\n");
my $small = put('small', records(1, 3));
my @client = ('adabas_load', '-d', $node->connstr('postgres'), '-U', 'clerk');
my @create = (@client, '--server', 'hr', '--fdt', $fdt, '--table');

command_like([ 'adabas_load', $_ ], qr/--record-structure=/, $_) for '--help', '-?';
program_version_ok('adabas_load');
command_checks_all([ 'adabas_load', '--tabel=t' ],
	2, [], [qr/invalid option "--tabel=t"/], 'an unknown flag');
command_checks_all([ @client, '--table=t', '--fdt', $fdt ],
	2, [], [qr/needs --server/], 'no server');
command_checks_all([ @create, 't', "$scratch/missing" ],
	1, [], [qr/could not open/], 'a missing export');

command_like(
	[ @create, 't', '--dry-run', $small ],
	qr/record_structure 'elength_prefix'.*ab +integer.*row 1:.*aa +NAME1.*kept nothing/s,
	'a dry run shows layout, columns and rows');
is(query(q{SELECT to_regclass('t') IS NULL, count(*) FROM adabas_files}),
	't|0', 'and keeps nothing');

# More than one round of the protocol, and then a second export.
my $large = put('large', records(4, 70_000));
gzip($small => "$scratch/small.gz") or die 'cannot gzip';
command_like(
	[ @create, 'public."Odd; \'Name"', $large, "$scratch/small.gz" ],
	qr/loaded 70000 records/, 'two exports');
is(query(q{SELECT count(*), sum(ab) FROM "Odd; 'Name" WHERE aa = 'NAME' || ab}),
	'70000|2450035000', 'all their records arrive');

command_like(
	[ @create, 'few', '--max-records=2', '--with-isn=false', $large ],
	qr/loaded 2 records into few/,
	'a load can stop early');

command_checks_all(
	[ @create, 't', $small, "$scratch/small.gz" ],
	1, [], [qr/small\.gz: ERROR: +duplicate value.*Record 1, byte offset 0/s],
	'a failure in the second export names it');
is(query(q{SELECT to_regclass('t') IS NULL}), 't', 'undoes the first');

command_like(
	[ @client, '--table=few', '--dry-run', '--max-records=1', $small ],
	qr/row 1:\n +isn +3\n +aa +NAME1\n +ab +1\n\ndry run: tried 1 record/,
	'a dry run on a table with rows shows the new ones, and heeds --max-records');

# The first export leaves the EBCDIC page open, and the second depends on it.
my @mainframe = map { put("rdw$_", pack 'n x2 a250 a6', 260, chr($_) . "\xC2\xC3\xC4" . "\x40" x 246, "\xF0" x 6) } 0xC1, 0x4A;
command_checks_all([ @create, 't', @mainframe ],
	1, [], [qr/rdw74: ERROR: +cannot tell the encoding/], 'a code page that was guessed stays a guess');

my $dirty = put('dirty', records(1, 1) . pack('v A256', 256, 'BAD'));
command_checks_all(
	[ @client, '--table=few', '--on-error=reject', $dirty ],
	0,
	[qr/loaded 1 record into few/],
	[qr/dirty: WARNING: +rejected 1 of 2 records/],
	'adding to a table, with rejects');
is(query('SELECT loaded_by, source, length(record) FROM adabas_rejects'),
	'clerk|-|256', 'the bad record is kept');
query('CREATE DATABASE restored');
$node->safe_psql('restored',
	(run_command([ 'pg_dump', $node->connstr('postgres') ]))[0]);
is($node->safe_psql('restored', 'SELECT length(record) FROM adabas_rejects'),
	'256', 'and survives a dump');

# JSON is Unicode, whatever the database's encoding.
query(q{CREATE DATABASE latin ENCODING LATIN1 TEMPLATE template0});
$node->safe_psql('latin',
	'CREATE EXTENSION adabas_fdw; CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw');
command_ok(
	[
		'adabas_load', '-d', $node->connstr('latin'), '-shr', '-tt', '--fdt', $fdt,
		put('json', qq({"AA":"\\u00e4\xC3\xB6"}\n))
	],
	'JSON into a Latin-1 database');
is($node->safe_psql('latin', q{SELECT convert_to(aa, 'LATIN1') FROM t}),
	'\xe4f6', 'keeps its characters');

{
	local $ENV{PGHOST}     = $node->host;
	local $ENV{PGPORT}     = $node->port;
	local $ENV{PGDATABASE} = 'postgres';
	my ($json, $output) = (qq({"AA":"piped","AB":9}\n), '');

	IPC::Run::run([ 'adabas_load', '-qt', 'few', '-' ],
		'<', \$json, '>&', \$output);
	is($output . query('SELECT aa FROM few WHERE ab = 9'),
		'piped', 'the environment, the standard input and --quiet');
}

# The pipe stays open, so the load waits for more.
my ($pipe, $errors) = (IO::Handle->new, '');
my $waiting = IPC::Run::start([ @create, 't', '-' ],
	'<pipe', $pipe, '>', "$scratch/output", '2>', \$errors);
$pipe->blocking(1);
$pipe->printflush(records(1, 20_000));
ok( $node->poll_query_until(
		'postgres', q{
		SELECT tuples_processed > 0 AND bytes_processed > 0 FROM pg_stat_progress_copy}),
	'a load reports its progress');
$waiting->signal('INT');
$waiting->finish;
is($waiting->full_result(0) >> 8, 130, 'Ctrl-C ends the program');
like($errors, qr/canceled/, 'which says so');
is(query(q{SELECT to_regclass('t') IS NULL}), 't', 'and keeps nothing');

SKIP:
{
	skip 'IO::Pty is missing', 1 unless eval { require IO::Pty; };
	my $screen = '';

	IPC::Run::run([ @create, 't', $small ], '>pty>', \$screen);
	like($screen, qr/\[#+\] 100%/, 'a terminal gets a progress bar');
}

done_testing();
