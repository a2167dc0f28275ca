# What adabas_serve answers to the calls that the vendor's clients make.
use strict;
use warnings;

use Adatcp::Client;
use Adatcp::Server;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $NEW_ID = "\xFF" x 4;

my $node = PostgreSQL::Test::Cluster->new('serve_calls');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub sql { return $node->safe_psql('postgres', $_[0]) }

# File 1 is in ISO-8859-1, and file 2 has the same records in EBCDIC.
my $fdt = join "\n", '1,ID,4,B,DE,UQ', '1,NA,8,A,DE', '1,FX,2,F,DE', '1,GG,8,G', '1,PK,3,P,NC', '1,UN,2,U',
  '1,UT,2,U,NU', '1,HI,2,B,HF', '1,MU,3,A,MU,NU', '1,WI,0,W', '1,LO,0,A,LB,NU,NB', 'H1=UN(1,2),UT(1,2)',
  'S2=NA(1,4),UN(1,2)';
sql('CREATE EXTENSION adabas_fdw; CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw');
for ([ 1, 'ISO-8859-1' ], [ 2, 'IBM273' ])
{
	my ($file, $encoding) = @$_;

	sql(qq{
		CREATE FOREIGN TABLE t$file () SERVER hr OPTIONS (file '$file', fdt '$fdt', encoding '$encoding');
		INSERT INTO t$file (isn, id, na, fx, gg, pk, un, ut, hi, mu, wi)
		SELECT i, 1000 + i, (ARRAY['ADAM', 'SMITH', U&'M\\00DCLLER'])[i % 3 + 1], i - 20, 1.5, nullif(i, 2), i, i % 2, 258,
			'{AB,C}', U&'\\20AC'
		FROM generate_series(1, 25) i});
}

my $server = Adatcp::Server->new('--dbname', $node->connstr('postgres'), '--server=hr', '--writable');

sub isns { return join ' ', map { $_->{isn} } @_ }

sub isns_where
{
	my ($condition) = @_;

	return sql("SELECT isn FROM t1 WHERE $condition") =~ tr/\n/ /r;
}

for my $order ('<', '>')
{
	for my $file (1, 2)
	{
		my $client = Adatcp::Client->new($server->port, $order);
		my $label  = "order $order, file $file";
		my $reply  = $client->call('OP', F => ' ', R => 'UPD.');

		is($reply->{isl} >> 24, $order eq '<' ? 0x21 : 0x20, "$label: OP names open systems");
		cmp_ok($reply->{isq} >> 24, '>=', 6, "$label: and a version");

		$reply = $client->call('LF', file => $file, options => ' X', F => '.', R => \8192);
		is_deeply(
			[ unpack("L$order x2 S$order x8 a C a2 a C x6 L$order", $reply->{R}) ],
			[ length $reply->{R}, 13, 'F', 16, 'ID', 'B', 0x81, 4 ],
			"$label: LF X");
		is( substr($reply->{R}, -24),
			pack("a C a2 a C S$order x C (a2 S$order S$order)2 x2", 'T', 24, 'S2', 'A', 0x80, 6, 2, 'NA', 1, 4, 'UN', 1, 2),
			"$label: its superdescriptor");
		is(unpack("x2 S$order", $client->call('LF', file => $file, options => ' S', R => \999)->{R}), 13, "$label: LF S");

		my $format = 'ID,NA,FX,GG,PK,UN,HI,MUC,4,B,MU1-2,WI,LO,0,2X,S2.';
		my $record = pack("L$order A8 s$order d$order H6 A2 n L$order A3 A3 C a3 L$order A2 A6",
			1005, "M\xDCLLER", -15, 1.5, '00005C', '05', 258, 2, 'AB', 'C', 4, "\xE2\x82\xAC", 4, '', "M\xDCLL05");
		$reply = $client->call('L1', file => $file, isn => 5, F => $format, R => \200);
		is(unpack('H*', $reply->{R}), unpack('H*', $record), "$label: a record in the client's order and encoding");

		substr($record, 0, 4, pack("L$order", 2000));
		$reply = $client->call('N1', file => $file, options => ' I', F => $format =~ s/,S2//r, R => $record);
		is($client->call('L1', file => $file, isn => $reply->{isn}, F => $format, R => \200)->{R},
			$record, "$label: N1 takes it back");
		is($client->response('BT'), 0, "$label: BT");

		$reply = $client->call('S1', file => $file, S => 'FX,S,FX,D,ID,GT.', I => \400,
			V => pack("s$order s$order L$order", -2, 1, 1018));
		is("@{[ unpack qq{L$order*}, $reply->{I} ]}", isns_where('fx BETWEEN -2 AND 1 AND id > 1018 ORDER BY 1'),
			"$label: a search by numbers");
		is($client->call('S1', file => $file, S => 'S2.', V => "M\xDCLL05")->{isn}, 5, "$label: by a superdescriptor");
		is($client->call('S1', file => $file, S => 'NA,2,S,NA,2.', V => "S\0S\xFF")->{isq}, 9, "$label: by a prefix");
	}
}

my $client = Adatcp::Client->new($server->port);
my @read   = (file => 1, F => 'ID.');

is(isns($client->read_all('L2', @read, options => 'M')),  isns_where('true ORDER BY 1'), 'physical order');
is(isns($client->read_all('L1', @read, options => 'MI')), isns_where('true ORDER BY 1'), 'ISN order');
is_deeply(
	[ map { [ @$_{qw(isn response)} ] }
		  $client->batch_of($client->call('L1', @read, id => $NEW_ID, options => 'MI', isn => 25, isl => 10, R => \40, M => \164)) ],
	[ [ 25, 0 ], [ 0, 3 ] ],
	'it ends for a client that asks for the last record again');
is( isns($client->read_all('L3', @read, options => 'MA', add1 => 'NA      ')),
	isns_where('true ORDER BY na, isn'),
	'logical order, though the ISN changes between calls');
is( isns($client->read_all('L3', @read, options => 'MA', add1 => 'NA', S => 'NA,8,A,EQ.', V => 'ADAM    ')),
	isns_where(q{na = 'ADAM' ORDER BY 1}),
	'an explicit EQ reads one value');
is( join(' ', map { "$_->{R}$_->{isq}" } $client->read_all('L9', file => 1, options => 'MA', add1 => 'NA', F => 'NA.')),
	"ADAM    8 M\xDCLLER  8 SMITH   9",
	'a histogram');

my $reply = $client->call('S2', @read, id => $NEW_ID, options => 'HD', add1 => 'FX', R => \40, S => 'NA,5.', V => 'SMITH', M => \164);
is($reply->{isq}, 9, 'S2 counts');
is( isns($client->read_all('L1', @read, id => $reply->{id}, options => 'MN')),
	isns_where(q{na = 'SMITH' ORDER BY fx DESC}),
	'its saved list is read from the first ISN');
is($client->call('S1', @read, id => 'NODE', R => \4, S => 'NA,4.', V => 'ADAM', I => \4)->{isn}, 3, 'S1 reads the first record');
is($client->call('L1', @read, id => 'NODE', options => ' N', R => \4)->{isn},                   6, 'and L1 the second');
$client->call('S1', @read, id => 'NONE', R => \4, S => 'NA,1.', V => '?', I => \4);
is($client->response('L1', @read, id => 'NONE', options => ' N', R => \4), 3, 'an empty list is at its end');

for my $format ('NA,4.', 'ID.')
{
	my @batch = $client->batch_of(
		$client->call('L3', file => 1, id => 'SORT', options => 'MA', add1 => 'NA', F => $format, R => \400, M => \1604));

	is_deeply(
		[ scalar @batch, $batch[0]{R}, $batch[-1]{response} ],
		[ 26, $format eq 'ID.' ? pack('V', 1003) : 'ADAM', 3 ],
		"a read that a short batch ends can start again, with format $format");
}
is_deeply(
	[ map { $client->call('L2', @read, id => pack('V', $_), R => \4)->{isn} } 1, 256, 1, 256 ],
	[ 1, 1, 2, 2 ],
	'command IDs can be binary');

is($client->call('L1', file => 1, isn => 2, F => 'NA,1,PK,H1,4,A.', R => \99)->{R},
	"M\0\0\x0C0200", 'text is cut, NULL is empty, and a superdescriptor shows an empty parent');
is(sql(q{SELECT response FROM unnest('{NA\,1.,PK.}'::text[]) f, adabas_call('hr', 'L1', 1, 2, format_buffer => f)}),
	"55\n55", 'adabas_call still refuses the first two');

$reply = $client->call('L1', file => 1, isn => 1, F => 'ZZ.', R => \9, rest => "\0" x 36 . 'user area');
is_deeply([ @$reply{qw(response subcode add2_subcode isn)} ], [ 41, 4, 4, 1 ], 'a subcode is in Additions 2 too');
like($reply->{rest}, qr/user area/, 'the user area comes back');
is($client->response('L1', @read, isn => 1,       R => \3), 53,  'a record buffer that is too short');
is($client->response('L1', @read, isn => 2**32 + 1, R => \4), 113, 'an ISN beyond 32 bits');
is($client->response('L1', file => 99, isn => 1), 17, 'a missing file');
is($client->response("\xFF\0"),                   22, 'an unknown command');
$reply = $client->call('N1', @read, R => pack('V', 1001));
is("@$reply{qw(response error_field)}", '98 ID', 'a duplicate has the response of open systems');

for my $file (1, 2)
{
	my $object = join '', map { "piece $_, \xDC " } 1 .. 1000;
	my @record = (file => $file, isn => 1);
	my ($position, $streamed) = (0, '');

	$client->call('A1', @record, options => 'H', F => 'LO,0.', R => pack('V', 20_004) . '-' x 20_000);
	for (my $start = 0; $start < length $object; $start += 4096)
	{
		my $piece = substr($object, $start, 4096);

		$client->call('A1', @record, F => sprintf('LO(%d,%d).', $start + 1, length $piece), R => $piece);
	}
	while (($reply = $client->call('L1', @record, options => ' L', isl => $position, F => 'LOL,4,LO(*,5000).', R => \5004))
		->{response} == 0)
	{
		$streamed = substr($streamed . substr($reply->{R}, 4), 0, unpack('V', $reply->{R}));
		$position = $reply->{isl};
	}
	is($reply->{response}, 3, "file $file: a stream ends with response 3");
	ok($streamed eq $object, "file $file: a large object is replaced and read in pieces");
	is($client->call('A1', @record, options => ' L', isl => 3, F => 'LO(*,2).', R => 'XY')->{isl}, 5, "file $file: A1 moves on");
	$client->call('A1', @record, F => 'LO(1,1,1).', R => 'P');
	$client->call('ET');
	is(sql("SELECT lo FROM t$file WHERE isn = 1"), 'PieXY', "file $file: only a second length keeps the rest");
}

is( sql(q{SELECT response, encode(record_buffer, 'escape') FROM unnest('{0,3,6}'::int[]) place,
		adabas_call('hr', 'L1', 1, 1, place, options => 'L', format_buffer => 'LO(*,3).')}),
	"0|Pie\n0|XY \n3|", 'adabas_call reads pieces too');

my $ended = $client->call('L2', @read, id => $NEW_ID, isn => 24, R => \4)->{id};
is_deeply([ map { $client->response('L2', @read, id => $ended, R => \4) } 1, 2 ], [ 3, 0 ], 'a generated ID can be used again');

$client->call('RC');
my $outer = $client->call('L2', @read, id => $NEW_ID, R => \4)->{id};
my $idle  = $client->call('L2', @read, id => $NEW_ID, R => \4)->{id};
for my $round (1 .. 2)
{
	$client->call('L2', @read, id => $NEW_ID, R => \4) for 1 .. 600;
	is($client->call('L2', @read, id => $outer, R => \4)->{isn}, $round + 1, 'a generated ID that is in use survives');
}
is($client->response('L2', @read, id => $idle, R => \4), 21, 'one that was dropped does not start again');
$client->call('L2', @read, id => sprintf('%04d', $_), R => \4) for 1 .. 1000;
is($client->response('L2', @read, id => 'MORE', R => \4), 46, 'named IDs are limited');
is($client->response('CL', options => 'MAX', id => '0001', isl => 10), 0, 'CL ignores stray options');
is($client->response('L2', @read, id => 'MORE', R => \4),              0, 'and releases them');

SKIP:
{
	skip 'ADABAS_SAMPLES is not set', 4 unless $ENV{ADABAS_SAMPLES};

	my $samples = "$ENV{ADABAS_SAMPLES}/employees";
	my %answer  = map { split /\t/ } split /\n/, slurp_file("$samples/answers.tsv");

	for ([ 11, 'linux.dcu', 'UTF-8' ], [ 12, 'mainframe.rdw', 'IBM037' ])
	{
		my ($file, $export, $encoding) = @$_;

		sql(qq{CREATE FOREIGN TABLE e$file () SERVER hr OPTIONS (file '$file', encoding '$encoding',
			fdt_path '$samples/employees.fdt', data_path '$samples/employees-$export')});
		my @smiths = $client->read_all('L3', file => $file, options => 'MA', add1 => 'AE', F => 'AC,20,A.',
			S => 'AE,5,A,EQ.', V => 'SMITH');
		is(scalar @smiths, $answer{'FIND NAME = SMITH: count'}, "$export: as many as a real Adabas found");
		is( join(' ', map { unpack 'A*', $_->{R} } @smiths[ 0 .. 4 ]),
			$answer{'FIND NAME = SMITH: first five FIRST-NAMEs in ISN order'},
			"$export: and the same");
	}
}

done_testing();
