# A whole site in one step: by IMPORT FOREIGN SCHEMA and by the client, under
# PostgreSQL's default settings.  Then a sync beside a reader, and leaving.
use strict;
use warnings;

use File::Basename qw(dirname);
use File::Copy     qw(copy);
use File::Path     qw(make_path);
use IO::Compress::Gzip qw(gzip);
use IPC::Run;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $scratch = PostgreSQL::Test::Utils::tempdir;
my $node    = PostgreSQL::Test::Cluster->new('folder');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->append_conf('postgresql.conf', "max_connections = 100\nlog_statement = none");
$node->start;

sub query { return $node->safe_psql('postgres', $_[0]); }
query('CREATE EXTENSION adabas_fdw; CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw');

sub put
{
	my ($path, $bytes) = @_;
	make_path(dirname("$scratch/$path"));
	unlink "$scratch/$path";
	append_to_file("$scratch/$path", $bytes);
	return;
}

sub export
{
	return join '', map { pack 'n x2 N A6', 14, $_, "ROW$_" } @_;
}

sub ddm
{
	my ($name, $file, $field) = @_;
	return sprintf "*C**%32s%-8s%-32sV S\n*D04%5d%5dA\n*S** 1AA%-32sA0060 D\n*E\n", '', 'LIB', $name, 1, $file, $field;
}

sub report
{
	my ($file, $name) = @_;
	return "File $file ($name)\n\n Level I Name I Length I Format I Options\n   1   I  AA  I    6   I    A   I DE\n\n";
}

sub import_folder
{
	my ($folder, $schema, $limit, $options) = @_;
	my (undef, undef, $messages) = $node->psql('postgres',
		"CREATE SCHEMA $schema; IMPORT FOREIGN SCHEMA adabas @{[ $limit // '' ]} FROM SERVER hr INTO $schema"
		  . " OPTIONS (directory '$scratch/$folder' @{[ $options // '' ]})");
	return $messages;
}

sub client
{
	my ($output, $messages);
	IPC::Run::run([ 'adabas_load', '-d', $node->connstr('postgres'), @_ ], '>', \$output, '2>', \$messages);
	return ($? >> 8, $output, $messages);
}

# Each table with its last column and the number of rows in its statistics.
sub tables_in
{
	return query(
		"SELECT string_agg(concat_ws(':', relname, attname, reltuples), ' ' ORDER BY relname)
		FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum = relnatts
		WHERE relkind = 'f' AND relnamespace = '$_[0]'::regnamespace");
}

# No extension says what a file is.
my $zipped;
gzip(\export(1 .. 2), \$zipped);
put('site/Alpha.1', "1,AA,6,A\n");
put('site/deep/er/ALPHA.2.gz', $zipped);
put('site/alpha.notes', "Exported on Friday.\n");
put('site/all.txt', "*H**\n" . ddm('BETA', 21, 'B-NAME') . ddm('GAMMA-RAY', 22, 'G-NAME') . ddm('GAMMA-VIEW', 22, 'V') . ddm('SPARE', 29, 'S'));
put('site/report.txt', report(21, 'SECOND') . report(22, 'GAMMA-RAY') . report(23, 'DELTA'));
put('site/beta.dat',   export(1 .. 3));
put('site/F0022.dat',  export(1 .. 4));
put('site/delta.dat',  qq({"AA": "x"}\n));
put('site/job.jcl',    join '', map { "ADACMP COMPRESS FILE=$_\nADACMP FNDEF='01,Z@{[ $_ - 30 ]},6,A'\n" } 31, 32);
put('site/file32.dat', export(1 .. 5));
put('site/orphan.dat', export(1));
put('site/lonely.fdt', "1,AA,6,A\n");
symlink "$scratch/site", "$scratch/site/deep/loop" or die $!;
my $site = 'alpha:aa:2 beta:b_name:3 delta:aa:1 file32:z2:5 gamma_ray:g_name:4';

my $messages = import_folder('site', 'one');
is(tables_in('one'), $site, 'files are paired by name, by their own name, and by number') or diag $messages;
is(join(' ', sort $messages =~ m{/(\w+\.\w+)" is not used}g), 'alpha.notes lonely.fdt orphan.dat', 'the others are listed');
is(query(q{SELECT string_agg(name || file, ' ' ORDER BY file) FROM adabas_files}),
	'alpha1 beta21 gamma_ray22 delta23 file3232', 'a file keeps its number');
import_folder('site', 'two', 'LIMIT TO (beta, alpha)', ", max_records '1'");
is(tables_in('two'), 'alpha:aa:1 beta:b_name:1', 'LIMIT TO and load options apply, and a number that is taken is replaced');

put('doubt/a.fdt', "1,AA,6,A\n");
put("doubt/$_",    export(1)) for qw(a.friday a.monday b.dat c.dat);
put("doubt/$_",    "1,AA,6,A\n") for qw(b.fdt old/b.fdt c.fdt);
like(import_folder('doubt', 'three'), qr/ERROR: +more than one export .*a\.friday.*a\.monday/, 'rival exports are named');
like(import_folder('doubt', 'four', 'EXCEPT (a)'), qr/ERROR: +more than one FDT .*b\.fdt.*old\/b\.fdt/, 'and rival FDTs');
put('bad/good.fdt', "1,AA,6,A\n");
put('bad/good.dat', export(1 .. 3));
put('bad/worse.fdt', "1,AA,6,A\n1,AB,6,Q\n");
put('bad/worse.dat', export(1));
like(import_folder('bad', 'five'), qr/ERROR: .*CONTEXT: +loading ".*worse\.dat"/s, 'a bad file is named');
is(tables_in('five'), '', '... and the whole import is undone');
like(import_folder('none', 'six'), qr/ERROR: +could not read ".*none"/, 'a missing folder');
is(query('CREATE ROLE clerk; GRANT USAGE ON FOREIGN SERVER hr TO clerk; GRANT CREATE ON SCHEMA public TO clerk'), '', 'a clerk');
like(($node->psql('postgres', "SET ROLE clerk; IMPORT FOREIGN SCHEMA adabas FROM SERVER hr INTO public OPTIONS (directory '$scratch')"))[2],
	qr/\A[^\n]*ERROR: +must be superuser or have privileges of the pg_read_server_files/, '... learns nothing of the server\'s folders');

# The client.
query(q{CREATE SERVER other FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '2'); CREATE SCHEMA mine; CREATE SCHEMA rest});
my @mine = ('--server', 'other', '--schema', 'mine');
my ($status, $output) = client(@mine, '--dry-run', "$scratch/site");
like($output, qr/F0022\.dat +mine\.gamma_ray .*would load as file 22, with FDT \S+report\.txt and DDM \S+all\.txt$/m, 'a dry run shows the plan');
is($status . tables_in('mine'), '0', '... and keeps nothing');
($status, $output) = client(@mine, '--jobs', 3, "$scratch/site");
is($status . tables_in('mine'), "0$site", 'the client loads the same tables');
like($output, qr/^file +table +records +rejects +time.*^\S+beta\.dat +mine\.beta +3 +0 +[\d.]+ s +loaded$/ms, '... and ends with a table');

my @rest = ('--server', 'other', '--schema', 'rest', "$scratch/bad");
($status, $output, $messages) = client(@rest);
is($status . tables_in('rest'), '1good:aa:3', 'it goes on past a bad file, and fails');
like($messages . $output, qr/worse\.dat: ERROR.*rest\.worse .*FAILED/s, '... and says which');
put('bad/worse.fdt', "1,AA,6,A,DE,UQ\n");
put('bad/worse.dat', export(1, 2, 2));
($status, $output) = client(@rest, '--on-error=reject');
like("$status$output", qr/^0.*rest\.good .*skipped.*rest\.worse +2 +1 /s, 'a second run skips what is there, and counts rejects');

# Monday's folder has no definitions.
put('monday/BETA.dat', export(2 .. 5));
($status, $output) = client(@mine, '--sync', '--dry-run', "$scratch/monday");
like($output, qr/mine\.beta .*2 inserted, 0 updated, 1 deleted, 2 unchanged/, 'a dry run of a sync gives the counts');
is(query('SELECT sum(isn) FROM mine.beta'), 6, '... and keeps nothing');
($status, $output) = client(@mine, '--sync', "$scratch/monday");
is($status . query('SELECT sum(isn) FROM mine.beta'), '014', 'a folder is synced');
($status, $output) = client('--table', 'mine.beta', '--sync', '--delete-missing=false', "$scratch/site/beta.dat");
like($output, qr/^synced mine\.beta: 1 inserted, 0 updated, 0 deleted, 2 unchanged, 0 rejected$/m, 'and so is one table');

query(q{ALTER SYSTEM SET max_prepared_transactions = 1});
$node->restart;
query("BEGIN; SELECT adabas_sync('mine.beta', '$scratch/site/beta.dat'); PREPARE TRANSACTION 'sync'");
is(query(q{SET lock_timeout = '5s'; SELECT count(*) FROM mine.beta WHERE b_name > ''}), 5, 'a reader does not wait for a sync, and sees the old state');
query(q{COMMIT PREPARED 'sync'});
is(query(q{SELECT count(*) FROM mine.beta WHERE b_name > ''}), 3, '... and then the new');

# Five hundred files in one transaction.
put("large/f$_.dat", pack('n x2 A6 C A2', 13, 'ROW', 1, 'MU')) for 1 .. 500;
put('large/all.jcl', join '', map { "ADACMP COMPRESS FILE=$_\nADACMP FNDEF='01,AA,6,A,DE,UQ'\nADACMP FNDEF='01,AB,2,A,MU'\n" } 1 .. 500);
query(q{ALTER SERVER hr OPTIONS (ADD dbid '3')});
is(import_folder('large', 'large', '', ", child_views 'true'") =~ s/^.*NOTICE.*\n?//mgr, '', '500 files load');
is(query('SELECT count(*) FROM adabas_files WHERE dbid = 3 AND records = 1') . query('SELECT ab FROM large.f500_ab'), '500MU', '... with their views');

# Leaving.
make_path("$scratch/example");
copy($_, "$scratch/example") for glob 'examples/*';
query(q{ALTER SERVER hr OPTIONS (SET dbid '4')});
import_folder('example', 'example', '', ", child_views 'true'");
query(q{SELECT adabas_convert('example.employees', 'plain'); CREATE DATABASE bare});
$node->command_ok([ 'pg_dump', '-n', 'plain', '-f', "$scratch/plain.sql", 'postgres' ], 'the converted schema is dumped');
$node->safe_psql('bare', slurp_file("$scratch/plain.sql"));
is($node->safe_psql('bare', "SELECT * FROM plain.$_ ORDER BY 1, 2, 3"), query("SELECT * FROM example.$_ ORDER BY 1, 2, 3"), "$_ is restored without the extension")
  for qw(employees_income employees_bonus employees_lang);

done_testing();
