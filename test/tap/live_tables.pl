# Live tables, read from adabas_serve: their answers, their calls, and copies of them.
use strict;
use warnings;

use Adatcp::Mock;
use Adatcp::Server;
use Cwd qw(getcwd);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $examples = getcwd() . '/examples';
my $node     = PostgreSQL::Test::Cluster->new('live_tables');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub sql { return $node->safe_psql('postgres', $_[0]) }

sub error_of
{
	my (undef, undef, $messages) = $node->psql('postgres', $_[0]);

	return $messages;
}

sql(qq{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE employees () SERVER hr OPTIONS (file '11',
		fdt_path '$examples/employees.fdt', ddm_path '$examples/employees.ddm', data_path '$examples/employees.dcu');
	CREATE FOREIGN TABLE vehicles () SERVER hr OPTIONS (file '12', encoding 'IBM037',
		fdt_path '$examples/vehicles.fdt', data_path '$examples/vehicles.rdw');
	CREATE FOREIGN TABLE odd () SERVER hr OPTIONS (file '13', fdt '
		1,ID,4,F,DE,UQ
		1,NA,4,A,DE,NU
		1,NB,2,U,DE
		1,NN,2,A,NC,NN
		1,TS,8,F,NC,DT=E(XTIMESTAMP),TZ
		1,LO,0,A,LB,NV,NU,NB
		1,PG,PE
		2,PA,2,A,NU
		2,PM,2,B,MU,NU,DE
		2,PC,2,P,NC
		1,PH,PE
		2,HA,2,A,NU
		2,HB,2,A,NU
		CN=COLLATING(NA,''de'')
		SP=NA(1,2),NB(1,2)');
	INSERT INTO odd (isn, id, na, nb, nn) SELECT 3 * i, i, 'n' || i % 50, i % 7, 'x' FROM generate_series(1, 3000) i;
	UPDATE odd SET ts = '2020-07-01 12:00:00.5+02', lo = repeat('0123456789', 300000)::bytea, pa = '{a,b}', pc = '{NULL,0}',
		ha = '{a,"",""}', hb = '{"","",c}' WHERE id = 1;
	UPDATE odd SET pm = ARRAY(SELECT ARRAY[i, i + 1] FROM generate_series(1, 200) i) WHERE id = 2});

my $server = Adatcp::Server->new('--dbname', $node->connstr('postgres'), '--server=hr', '--writable');
my $mock   = Adatcp::Mock->new($server->port);

sql(qq{
	CREATE SERVER live FOREIGN DATA WRAPPER adabas_fdw OPTIONS (host '127.0.0.1', port '@{[ $mock->port ]}', dbid '1');
	CREATE FOREIGN TABLE live_employees () SERVER live OPTIONS (file '11', ddm_path '$examples/employees.ddm');
	IMPORT FOREIGN SCHEMA adabas FROM SERVER live INTO public OPTIONS (files '12, 13', child_views 'true');
	ALTER FOREIGN TABLE file_12 RENAME TO live_vehicles;
	ALTER FOREIGN TABLE file_13 RENAME TO live_odd});

# "@" stands before the name of a table.
sub is_as_stored
{
	my ($query, $prefix) = @_;
	my $digest = "SELECT count(*), md5(string_agg(q::text, '' ORDER BY q::text)) FROM ($query) q";
	my $wanted = sql($digest =~ s/@//gr);

	die "no rows: $query" if $wanted =~ /^0/;
	return is(sql($digest =~ s/@/$prefix \/\/ 'live_'/ger), $wanted, $query);
}

sub columns_of
{
	return sql(qq{SELECT attname, format_type(atttypid, atttypmod) FROM pg_attribute
		WHERE attrelid = '$_[0]'::regclass AND attnum > 0 ORDER BY attnum});
}

is(columns_of("live_$_"), columns_of($_), "the columns of $_") for qw(employees vehicles odd);
is_as_stored("TABLE \@$_") for qw(employees vehicles odd);
is_as_stored($_)
  for 'SELECT ha FROM @odd WHERE id = 1', 'SELECT count(*) FROM @odd',
  'SELECT isn FROM @odd WHERE isn IN (2, 3, 9) OR isn BETWEEN 100 AND 200 OR isn > 8990',
  'SELECT isn FROM @odd WHERE id = ANY (ARRAY(SELECT generate_series(5, 2000, 2)))',
  q{SELECT isn FROM @employees WHERE city = 'KÖLN' AND 'ENG' = ANY (lang)},
  'SELECT a.id, b.id FROM @odd a JOIN @odd b ON b.id = a.id + 1 WHERE a.nb = 3 AND a.id < 100',
  q{SELECT row_number() OVER (), * FROM adabas_histogram('@employees', 'name', 'C', 'N', descending => true)},
  q{SELECT * FROM adabas_histogram('@employees', 'birth', date '1970-01-01', NULL)},
  q{SELECT * FROM adabas_histogram('@odd', 'PM', '3', '9')}, q{SELECT * FROM adabas_histogram('@odd', 'SP', 'n1', 'n2')},
  q{SELECT row_number() OVER (), * FROM adabas_histogram('@vehicles', 'AA')};
is(sql('SELECT count(*) FROM file_13_pg WHERE isn = 6'), 200, 'IMPORT makes child views');

# The calls of a session, each as its command, options and buffers.
sub calls_of
{
	my ($statements) = @_;

	$mock->requests;
	sql($statements);
	return $mock->requests;
}

sub outline
{
	return join ' ', map {
		join ':', grep { $_ ne '' } $_->{command}, ($_->{options} // '') =~ tr/ \0//dr,
		  join '', map { $_->{type} } @{ $_->{buffers} // [] }
	} @_;
}

# What the vendor's Go client sends for the same reads, as its source has it.
my $START    = 'connect OP:FR LF:X:FR';
my %go_calls = (
	'true'                   => 'L2:M:FRM ' x 4 . 'RC',
	'isn = 6'                => 'L1:FR RC',
	'isn > 8000'             => 'L1:MI:FRM RC',
	q{na = 'n7'}             => 'L3:MA:FRSVM L3:MA:FRSVM RC',
	'id = 7'                 => 'L3:MA:FRSVM RC',
	q{na = 'n7' AND nb < 3}  => 'S2:H:FRSVM L1:MN:FRSVM L1:MN:FRSVM RC',
	q{na = 'n7' AND id < 0}  => 'S2:H:FRSVM RC');
sql(q{CREATE FOREIGN TABLE small () SERVER hr OPTIONS (file '14', fdt '1,ID,4,F,DE,UQ
	1,NA,4,A,DE,NU
	1,NB,2,U,DE');
	INSERT INTO small SELECT isn, id, na, nb FROM odd;
	CREATE FOREIGN TABLE live_small () SERVER live OPTIONS (file '14')});
is(outline(calls_of("SELECT nb FROM live_small WHERE $_")), "$START $go_calls{$_}", "the calls for $_") for sort keys %go_calls;
is(outline(calls_of(q{SELECT adabas_histogram('live_small', 'nb')})), "$START L9:MA:FRM L9:MA:FRM RC", 'and for a histogram');

my ($connect, $open, undef, $first, $second, $release) = calls_of(q{SELECT nb FROM live_small WHERE na = 'n7'});
is_deeply([ unpack('a8 N N x88 C3', $connect->{bytes}) ], [ 'ADATCP01', 112, 1, 2, 1, 1 ], 'the connect frame');
is($open->{R}, 'ACC.', 'the session only has access');
is_deeply(
	[ @$first{qw(version length response id dbid file isn isl options add1 F S V)} ],
	[ 'F2', 192, 148, "\xFF" x 4, 1, 14, 0, 1000, 'MA      ', 'NA      ', 'NA,0,A,NB,0,U.', 'NA,2,A,EQ.', 'n7' ],
	'a control block, and buffers that name only the needed fields');
is_deeply(
	[ map { [ @$_{qw(length version location sent received)} ] } @{ $first->{buffers} }[ 3, 4 ] ],
	[ [ 48, 'G2', 'I', 2, 2 ], [ 48, 'G2', 'I', 0, 16_004 ] ],
	'their descriptions');
is($release->{id}, $second->{id}, 'the generated command ID is released');
is( outline(calls_of('SELECT FROM live_small LIMIT 1; SELECT FROM live_small WHERE id = 1')),
	"$START L2:M:FRM RC LF:X:FR L3:MA:FRSVM RC",
	'also after a LIMIT, and the connection is used again');

sub search_of
{
	my ($search) = sql("EXPLAIN SELECT FROM $_[0]") =~ /Search Buffer: (.*)/;

	return $search // 'none';
}

my %searches = (
	q{live_odd WHERE na = ''}                      => 'none',
	q{live_odd WHERE na < 'n2'}                    => 'none',
	q{live_odd WHERE na LIKE 'n2%'}                => 'NA,2,A,S,NA,2,A.',
	q{live_odd WHERE ts IS NULL}                   => 'none',
	q{live_odd WHERE nb = 0}                       => 'NB,2,U,EQ.',
	q{live_odd WHERE nb = 1 OR isn = 3}            => 'none',
	q{live_odd WHERE nb = 1 AND isn > 3}           => 'NB,2,U,EQ.',
	q{live_odd WHERE (id = 1 OR na = 'a') AND nb = 1} => 'ID,4,F,EQ,D,NB,2,U,EQ,R,NA,1,A,EQ,D,NB,2,U,EQ.',
	q{live_vehicles WHERE aa > 'A'}                => 'none',
	q{live_vehicles WHERE aa = 'A'}                => 'AA,1,A,EQ.');
is(search_of($_), $searches{$_}, "the search for $_") for sort keys %searches;

my $join = 'SELECT nb FROM (VALUES (5), (6), (-1)) v (n) JOIN live_small ON id = n';
like(sql("EXPLAIN ANALYZE $join"), qr/Nested Loop.*Search Buffer: ID,EQ\..*Records Read: 2/s, 'a join probes by key');
sql('ANALYZE live_small');
is(sql(q{SELECT reltuples, n_distinct FROM pg_class, pg_stats WHERE relname = 'live_small' AND tablename = relname AND attname = 'nb'}),
	'3000|7', 'ANALYZE');
is(sql("$join; SET plan_cache_mode = force_generic_plan; PREPARE p AS SELECT count(*) FROM live_small WHERE na = \$1;
	EXECUTE p ('n1'); EXECUTE p (''); EXECUTE p (NULL)"), "5\n6\n60\n0\n0", 'probes and parameters');
is(sql(q{PREPARE p AS SELECT count(*) FROM live_small WHERE nb = 1; EXECUTE p;
	SELECT FROM adabas_release_descriptor('small', 'nb'); EXECUTE p}), "429\n429", 'a change of the file is noticed');

is(sql(q{CREATE TABLE own AS SELECT 5 AS id, 0 AS nb;
	UPDATE own SET nb = l.nb FROM live_small l WHERE l.id = own.id; SELECT own.nb FROM own, live_small LIMIT 1 FOR UPDATE OF own}),
	5, 'a live table can feed an UPDATE, and be joined to rows that are locked');

$mock->requests;
like(error_of($_), qr/live (table|server)|does not allow/, "refused: $_")
  for 'INSERT INTO live_small (id) VALUES (0)', 'UPDATE live_small SET id = 0', 'DELETE FROM live_small', 'TRUNCATE live_small',
  'SELECT FROM live_small FOR UPDATE', q{SELECT adabas_call('live', 'L1', 11, 1)}, q{SELECT adabas_drop_file('live', 11)},
  q{SELECT adabas_sync_from('live_small', 'small')}, q{SELECT adabas_protect('live_small', 1, 1)},
  q{SELECT adabas_add_descriptor('live_small', 'nb')}, q{SELECT adabas_verify('live_small')},
  q{CREATE FOREIGN TABLE t () SERVER live OPTIONS (file '1', fdt '1,AA,1,A')};
is(join(' ', grep { !/connect|OP|LF/ } map { $_->{command} } $mock->requests), '', 'none of those has reached the database');

sql(q{CREATE ROLE clerk; GRANT USAGE ON FOREIGN DATA WRAPPER adabas_fdw TO clerk; GRANT USAGE ON FOREIGN SERVER live TO clerk;
	GRANT CREATE ON SCHEMA public TO clerk; GRANT USAGE ON FOREIGN SERVER hr TO clerk; GRANT SELECT (isn, id) ON live_small TO clerk});
my %refusals = (
	q{SET ROLE clerk; CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw OPTIONS (host '127.0.0.1')} => qr/pg_read_server_files/,
	q{SET ROLE clerk; CREATE FOREIGN TABLE t () SERVER hr OPTIONS (copy_of 'live_small')} => qr/permission denied for field NA/,
	q{SET ROLE clerk; SELECT adabas_histogram('live_small', 'na')}                        => qr/permission denied for field NA/,
	q{ALTER SERVER hr OPTIONS (port '1')}                                                 => qr/needs option "host"/,
	q{ALTER SERVER live OPTIONS (sslmode 'prefer')}                                       => qr/verify-full/,
	q{ALTER FOREIGN TABLE live_small OPTIONS (names 'NB:99=n')}                           => qr/invalid item "NB:99=n"/,
	q{CREATE FOREIGN TABLE t () SERVER live}                                              => qr/needs the option "file"/,
	q{CREATE FOREIGN TABLE t () SERVER live OPTIONS (file '99')}                          => qr/response 17.*does not exist/s,
	q{CREATE FOREIGN TABLE t (zz text) SERVER live OPTIONS (file '14')}                   => qr/no field "zz"/,
	q{CREATE FOREIGN TABLE t () SERVER hr OPTIONS (copy_of 'small', fdt '1,AA,1,A')}      => qr/invalid option "fdt"/,
	q{IMPORT FOREIGN SCHEMA adabas FROM SERVER live INTO public}                          => qr/must list the numbers/);
like(error_of($_), $refusals{$_}, "refused: $_") for sort keys %refusals;
is(sql('REVOKE USAGE ON FOREIGN SERVER hr FROM clerk; SET ROLE clerk; SELECT count(*) FROM adabas_files'),
	0, 'USAGE on a live server opens no stored file');

for my $source (qw(live_employees live_vehicles live_odd odd))
{
	my $table = $source =~ s/live_//r;

	sql("CREATE FOREIGN TABLE copy_$source () SERVER hr OPTIONS (copy_of '$source')");
	is_as_stored("TABLE \@$table", "copy_$source" =~ s/$table$//r);
	is( sql("SELECT short_name, long_name, scale, definition FROM adabas_fields WHERE file_name = 'copy_$source'"),
		sql("SELECT short_name, long_name, scale, definition FROM adabas_fields WHERE file_name = '$table'"),
		"a copy of $source has its definition");
}
is(sql(q{SELECT count(*) FROM adabas_verify('copy_live_odd')}), 0, 'and sound indexes');
sql(q{DELETE FROM odd WHERE id IN (7, 8); UPDATE odd SET nb = 99 WHERE id = 9; INSERT INTO odd (isn, id, nn) VALUES (1, 0, 'y')});
is(sql(q{SELECT * FROM adabas_sync_from('copy_live_odd', 'live_odd')}), '1|1|2|2997|0', 'adabas_sync_from follows a live file');
is_as_stored('TABLE @odd', 'copy_live_');

SKIP:
{
	skip 'ADABAS_SAMPLES is not set', 1 unless $ENV{ADABAS_SAMPLES};

	my $samples = "$ENV{ADABAS_SAMPLES}/employees";
	sql(qq{
		CREATE FOREIGN TABLE sample () SERVER hr OPTIONS (file '21', encoding 'IBM037', fdt_path '$samples/employees.fdt',
			ddm_path '$samples/employees.ddm', data_path '$samples/employees-mainframe.rdw');
		CREATE FOREIGN TABLE live_sample () SERVER live OPTIONS (file '21', ddm_path '$samples/employees.ddm')});
	is_as_stored('TABLE @sample');
}

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump.sql';
$node->command_ok([ 'pg_dump', '--schema-only', '--file', $dump, 'postgres' ], 'dump');
sql('CREATE DATABASE restored');
$mock->requests;
$node->safe_psql('restored', slurp_file($dump));
is(scalar $mock->requests, 0, 'a restore needs no running database');
is($node->safe_psql('restored', 'TABLE live_employees'), sql('TABLE employees ORDER BY isn'), 'and keeps the names');

done_testing();
