# Files as sites send them.  Each case has an FDT, options, the bytes of an
# export, and either the rows that it must give or what its error must say.
use strict;
use warnings;

use File::Path qw(make_path);
use IPC::Run;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $scratch = PostgreSQL::Test::Utils::tempdir;
my $node    = PostgreSQL::Test::Cluster->new('dirty');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->append_conf('postgresql.conf', "timezone = 'UTC'");
$node->start;
$node->safe_psql('postgres',
	'CREATE EXTENSION adabas_fdw; CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw');

my $files = 0;

sub put
{
	my ($bytes, $name) = @_;
	my $path = "$scratch/" . ($name // ++$files);
	append_to_file($path, $bytes);
	return $path;
}

sub hex_bytes
{
	my ($digits) = @_;
	return pack 'H*', $digits =~ s/ //gr;
}

# Returns the rows, joined by ";", and the messages.
sub load
{
	my ($fdt, $options, $bytes, %more) = @_;
	my $path = put($bytes);
	my (undef, $rows, $messages) = $node->psql(
		'postgres', qq{
		BEGIN;
		CREATE FOREIGN TABLE t (@{[ $more{columns} // '' ]}) SERVER hr OPTIONS (
		  fdt \$\$$fdt\$\$, data_path '$path' @{[ $options ? ", $options" : '' ]});
		@{[ $more{query} // 'TABLE t' ]};
		ROLLBACK});
	return ($rows =~ s/\n/;/gr, $messages);
}

sub gives
{
	my ($name, $fdt, $options, $bytes, $expected, %more) = @_;
	my ($rows, $messages) = load($fdt, $options, $bytes, %more);
	is($rows, $expected, $name) or diag $messages;
	like($messages, $more{says}, "$name: what it says") if $more{says};
	return;
}

sub refuses
{
	my ($name, $fdt, $options, $bytes, $expected) = @_;
	my ($rows, $messages) = load($fdt, $options, $bytes);
	like($messages, qr/ERROR:.*$expected/s, $name) or diag $rows;
	return;
}

my $ebcdic = "encoding '037'";

sub job
{
	my ($parameters, @fields) = @_;
	return join "\n", "ADACMP COMPRESS $parameters", map { "ADACMP FNDEF='$_'" } @fields;
}

# Code pages
my $spanish = job('FILE=7,FACODE=284', '01,AA,5,A');
gives('FACODE', $spanish, '', hex_bytes('00090000 D4E47BD6E9'), '1|MUÑOZ', says => qr/the job gives encoding 'IBM284'/);
gives('the option goes before FACODE', $spanish, $ebcdic, hex_bytes('00090000 D4E47BD6E9'), '1|MU#OZ');
gives('UACODE', job('FACODE=273,UACODE=819', '01,AA,3,A'), '', hex_bytes('0300 42C452'), '1|BÄR;IBM273',
	query => 'TABLE t; SELECT encoding FROM adabas_files');
refuses('ASCII against FACODE', $spanish, '', $_, qr/FACODE/) for "MUNOZ\nPEREZ\n", "\5\0RUIZ \5\0DIAZ ";
gives('a page that nothing names is assumed', '1,AA,2,A', '', hex_bytes('00060000 C1C2'), '1|AB',
	says => qr/detected record_structure 'rdw'(?:(?!IBM037).)*\n.*assumed encoding 'IBM037'/);
gives('UTF-8 by its number', '1,AA,4,W', "wide_encoding '4091'", "\4\0\xC3\x84B ", '1|ÄB');
gives('double bytes', '1,AA,6,W', "wide_encoding '300'", hex_bytes('000A0000 4565 4567 4040'), '1|山川');

# Slots beyond a count
for (
	[ '1,AA,2,A,MU',    'AAC,AA1-3.', '000B0000 02 C1C2 C3C4 0000', '1|{AB,CD}' ],
	[ '1,AA,2,A,MU,NU', 'AAC,AA1-3.', '000B0000 01 C1C2 C3C4 C5C6', '1|{AB}' ],
	[ '1,AA,2,B,MU',    'AA1-2,AAC.', '00090000 0007 4040 01',      '1|{7}' ],
	[ '1,AA,2,P,MU',    'AAC,AA1-2.', '00090000 00 4040 4040',      '1|{}' ],
	[ '1,GA,PE%2,AA,2,A%2,AB,2,P', 'GAC,GA1-2.', '000D0000 01 C1C2 012C C3C4 034C', '1|{AB}|{12}' ],
	[ '1,GA,PE%2,AA,2,A%2,AB,2,P', 'GAC,GA1-2.', '000D0000 01 C1C2 012C 4040 4040', '1|{AB}|{12}' ],
	[   '1,GA,PE%2,AA,1,P,MU', 'GAC,AA1C,1,U,AA1(1-2),AA2C,1,U,AA2(1-2).',
		'000B0000 01 F1 7C 40 40 40 40', '1|{{7}}' ])
{
	my ($fdt, $list, $digits, $expected) = @$_;
	gives("$list of $digits", $fdt, "$ebcdic, format_buffer '$list'", hex_bytes($digits), $expected);
}

# Deleted fields, and FDTs that are too long
gives("a deleted field of $_ bytes", "1,AA,4,A%1,AB,$_,A,NU,DELF%1,AC,4,A", $ebcdic,
	hex_bytes('00100000 00000007 C1C2C3C4 E6E7E8E9 00100000 00000008 C5C6C7C8 E2E3E4E5'),
	'7|ABCD|WXYZ;8|EFGH|STUV', query => 'SELECT isn, aa, ac FROM t') for 2, 4, 6;
refuses('half an RDW', '1,AA,4,A%1,AB,2,A%1,AC,4,A', $ebcdic,
	hex_bytes('000C0000 C1C2C3C4 E6E7E8E9 000C0000 C5C6C7C8 E2E3E4E5'), qr/does not fit the FDT.*an RDW/s);
refuses("an ISN in an FDT that is $_ bytes too long", "1,AA,4,A%1,AB,$_,A%1,AC,4,A", $ebcdic,
	hex_bytes('00100000 00000007 C1C2C3C4 E6E7E8E9 00100000 00000008 C5C6C7C8 E2E3E4E5'), qr/does not fit the FDT/) for 4, 6;

# Local times
my $time = '01,AA,14,U,DT=E(DATETIME),TZ';
my $noon = 'F2F0F2F4F0F7F0F1F1F2F0F0F0F0';
my $twice = 'F2F0F2F4F1F0F2F7F0F2F3F0F0F0';
my $ten  = '1|2024-07-01 10:00:00+00';
gives('TZ', job("TZ='Europe/Berlin'", $time), '', hex_bytes("00120000 $noon"), $ten);
gives('TZ and DST', job("TZ='Europe/Berlin',DST", $time), $_, hex_bytes("00140000 $noon 0E10"), $ten) for '', "format_buffer 'AA,AAD.'";
gives('the hour that comes twice', $time, "time_zone 'Europe/Berlin'", hex_bytes("00140000 $twice 0E10 00140000 $twice 0000"),
	'1|2024-10-27 00:30:00+00;2|2024-10-27 01:30:00+00');
gives('UTC is assumed', $time, '', hex_bytes("00120000 $noon"), '1|2024-07-01 12:00:00+00', says => qr/assumed .*time_zone 'UTC'/);
refuses('offsets without a zone', $time, $_, hex_bytes("00140000 $noon 0E10"), qr/time_zone/) for '', "format_buffer 'AA,AAD.'";
refuses('an offset is no ISN', '1,AK,2,A%1,AA,4,F,DT=E(UNIXTIME),TZ', $ebcdic, hex_bytes('000C0000 D2F1 66829A40 0E10'), qr/time_zone/);
refuses('an offset that the zone lacks', $time, "time_zone 'Etc/GMT-1'", hex_bytes("00140000 $noon 0E10"), qr/does not exist in the time zone/);
gives('the end of time', $time, "time_zone 'America/New_York'", "99991231235959\n", '1|9999-12-31 23:59:59+00');
refuses('a zone that is none', $time, "time_zone 'Nowhere'", hex_bytes("00120000 $noon"), qr/unknown time zone/);
gives('local times in JSON', $time, "time_zone 'Europe/Berlin'", qq({"AA":20240701120000}\n{"AA":"2024-07-01T12:00:00Z"}\n), "$ten;2|2024-07-01 12:00:00+00");
gives('local times come back', $time, "time_zone 'Europe/Berlin'", hex_bytes("00140000 $twice 0E10"), lc "1;00140000${twice}0E10",
	query => qq{SELECT adabas_unload('t', '$scratch/local', '{"time_zone": "Europe/Berlin", "daylight_offsets": true}');
		SELECT encode(pg_read_binary_file('$scratch/local'), 'hex')});

# Values that Adabas holds
my $date = '1,AA,2,A%1,AB,8,U,DT=E(DATE)';
my $dates = "K120240229\nK299999999\nK320230230\n";
gives('dates outside their mask', $date, '', $dates, '1|K1|2024-02-29;2|K2|;3|K3|', says => qr/field AB has 2 values outside its mask DATE/);
gives('as integers', $date, '', $dates, 'K1|20240229;K2|99999999;K3|20230230', columns => 'aa text, ab integer', says => qr/AB has 2 values/);
gives('in JSON', $date, '', qq({"AA":"K2","AB":99999999}\n), '1|K2|');
gives('through an UPDATE and an unload', $date, '', $dates, "3;X 20240229;X 99999999;X 20230230;",
	query => qq{UPDATE t SET aa = 'X'; SELECT adabas_unload('t', '$scratch/dates', '{"record_structure": "newline_separator"}');
		SELECT pg_read_file('$scratch/dates')});
gives('in an array', '1,AB,8,U,MU,DT=E(DATE)', '', qq({"AB":[99999999,20240229]}\n), qq(1;{"ISN":1,"AB":[99999999,20000101]};),
	query => qq{UPDATE t SET ab[2] = '2000-01-01'; SELECT adabas_unload('t', '$scratch/array.jsonl'); SELECT pg_read_file('$scratch/array.jsonl')});
gives('infinity', $date, '', $dates, '2024-02-29;infinity;', columns => "ab date OPTIONS (infinity '99999999')", says => qr/AB has 1 value /);
gives('long text', '1,AA,3,A', "$ebcdic, format_buffer 'AA,6.'", hex_bytes('000A0000 C1C2C3C4C540'), '1|ABCDE', says => qr/AA has 1 value beyond its standard length/);
gives('a long number', '1,AA,2,P', "$ebcdic, format_buffer 'AA,4,P.'", hex_bytes('00080000 0012345C'), '1|12345');
gives('one that needs a wider column', '1,AA,2,P%1,AB,2,P,MU', '', qq({"AA":123456789012,"AB":[1,-123456789012]}\n), '1|123456789012|{1,-123456789012}');
gives('long text in an array', '1,AA,3,A,MU', '', qq({"AA":["ABCDE","F"]}\n), '1|{ABCDE,G}', query => "UPDATE t SET aa[2] = 'G' RETURNING *");
gives('a superdescriptor does not cut it', '1,AA,3,A%1,AB,1,A%S1=AA(1,3),AB(1,1)', '', qq({"AA":"ABCDE","AB":"X"}\n{"AA":"ABC","AB":"X"}\n), '2',
	query => "SELECT isn FROM t WHERE aa = 'ABC' AND ab = 'X'");
refuses('FI keeps its limit', '1,AA,3,A,FI', '', qq({"AA":"ABCDE"}\n), qr/too long/);
refuses('so does the format', '1,AA,3,A', '', '{"AA":"' . 'x' x 254 . qq("}\n), qr/too long/);

gives('long bytes', '1,AA,9,B%1,AB,1,A,NV', '', qq({"AA":{"hex":"0102030405060708090a"},"AB":{"hex":"4142"}}\n),
	q(1;1;{"ISN":1,"AA":"\\\\x0102030405060708090a","AB":"\\\\x4142"};),
	query => qq{SELECT isn FROM t WHERE ab = '\\x4142'; SELECT adabas_unload('t', '$scratch/bytes.jsonl'); SELECT pg_read_file('$scratch/bytes.jsonl')});
gives('in two dimensions', '1,GA,PE%2,AA,8,U,MU,DT=E(DATE)', '', qq({"AA":[[20240101,99991231,20230230]]}\n), '{{20000101,99991231,20230230}}',
	columns => "aa date[] OPTIONS (infinity '99999999, 99991231'), n int[] OPTIONS (field 'AA')",
	query => "UPDATE t SET aa[1][1] = '2000-01-01'; SELECT n FROM t");

# Text exports
gives('short lines that add up to a record', '1,AA,1,A%1,AB,6,W', "short_records 'true'", "XAB\nYCD\n", '1|X|AB;2|Y|CD');
my $lines = "001ABCDEF\n002AB\n003\n";
refuses('short lines', '1,AA,3,U%1,AB,6,A', '', $_, qr/trailing blanks.*short_records/) for $lines, "002ABCDE\n", "001ABCDEF\n" x 5 . "002A\n";
gives('short lines, with the option', '1,AA,3,U%1,AB,6,A', "short_records 'true'", $lines, '1|1|ABCDEF;2|2|AB;3|3|');
gives('a line that has lost all', '1,AA,2,A', "short_records 'true'", $_, '1|AB;2|;3|C') for "AB\n\nC\n", "AB\n\nC";
gives('signs as letters', '1,AA,3,U%1,AB,5,U', '', "12L0000{\n01A9999R\n", '1|-123|0;2|11|-99999');
refuses('but not beside packed numbers', '1,AA,3,U%1,AB,1,P', '', "\4\00012L\x1C", qr/binary mode/);
refuses('blank numbers', '1,AA,3,U%1,AB,2,A', '', "   AB\n 12CD\n", qr/blank_numbers/);
gives('blank numbers, with the option', '1,AA,3,U%1,AB,2,A', "blank_numbers 'true'", "   AB\n 12CD\n", '1|0|AB;2|12|CD');
gives('blank packed numbers', '1,AA,2,P%1,AB,2,A', "blank_numbers 'true'", hex_bytes('00080000 4040 C1C2'), '1|0|AB');

# Framing
gives("framed as $_", '1,AA,3,A', $ebcdic, hex_bytes($_), '1|ABC;2|DEF')
  for '00030000 C1C2C3 00030000 C4C5C6', '00000300 C1C2C3 00000300 C4C5C6', '00000700 C1C2C3 00000700 C4C5C6',
  '00070000 C1C2C3 00070000 C4C5C6 1A', 'C1C2C3 C4C5C6 1A', '0003 C1C2C3 0003 C4C5C6 1A';
for my $records ('00070000 C1C2C3 00070000 C4C5C6', 'C1C2C3 C4C5C6')
{
	for my $zeros (1, 6, 18, 3_000_000)
	{
		my $bytes = hex_bytes($records) . "\0" x $zeros;
		refuses("$zeros zeros after $records", '1,AA,3,A', $ebcdic, $bytes, qr/zero_fill/);
		gives("$zeros zeros as fill", '1,AA,3,A', "$ebcdic, zero_fill 'true'", $bytes, '1|ABC;2|DEF');
	}
}
gives('zeros as records', '1,AA,3,A', "$ebcdic, $_", hex_bytes('C1C2C3 C4C5C6 000000'), '1|ABC;2|DEF;3|') for "zero_fill 'false'", "record_structure 'fixed'";
refuses('zeros before more records', '1,AA,3,A', "$ebcdic, zero_fill 'true', record_structure 'rdw'",
	hex_bytes('00070000 C1C2C3') . "\0" x 3_000_000 . hex_bytes('00070000 C4C5C6'), qr/record descriptor word/);

# JSON
my $bolt = '{"ISN":3,"GA":[{"AA":"BOLT"}],"AM":["M6"]}';
my $parts = '1,GA%2,AA,4,A%1,AM,2,A,MU';
gives('the vendor\'s JSON', $parts, '', $_, '3|BOLT|{M6}')
  for qq({"Records":[$bolt],"NrRecords":1,"FileRecords":-1}), qq({"NrRecords":"1","Records":[$bolt]}\n),
  qq({\n "Records"\n :\n [\n$bolt\n]\n,\n"NrRecords"\n:\n1\n}\n), qq({"Records":null}\n{"Records":[{"ISN":3,"GA":{"AA":"BOLT"},"AM":["M6"]}]});
gives('much of it on one line', $parts, '', '{"Records":[' . join(',', map { qq({"ISN":$_}) } 1 .. 100_000) . ']}', '100000', query => 'SELECT count(*) FROM t');
refuses('one that is cut', $parts, '', $_, qr/ends before/) for qq({"Records":[$bolt), qq({"Records":[$bolt]);
refuses('a plain group twice', $parts, '', '{"GA":[{"AA":"A"},{"AA":"B"}]}', qr/invalid value for field GA/);
my $day = '1,AA,8,U,DT=E(DATE)';
gives("the date $_", $day, '', qq({"AA":"$_"}\n), '1|1996-11-01') for '1996/11/01', '1996.11.1', '1 Nov 1996', '01-NOV-1996', 'November 1, 1996', '1996-Nov-01';
gives('a date with a time', '1,AA,14,U,DT=E(DATETIME)', '', qq({"AA":"1996/11/01 08:30:05"}\n), '1|1996-11-01 08:30:05');
refuses("the date $_", $day, '', qq({"AA":"$_"}\n), qr/invalid value/) for '1 Nov 96', '31 Nov 1996', '1 Novel 1996', 'Nov Nov 1996';
refuses('a date with two readings', $day, '', qq({"AA":"01/11/1996"}\n), qr/date_order/);
gives("date_order $_->[0]", $day, "date_order '$_->[0]'", qq({"AA":"01/11/1996"}\n), $_->[1]) for [ 'dmy', '1|1996-11-01' ], [ 'mdy', '1|1996-01-11' ];

# Times of day and store clocks
gives('Natural\'s T as a time', '1,AA,7,P', "$ebcdic, ddm '  1 AA OPENS                             T   12'", hex_bytes('000B0000 0000000306000C'),
	'08:30:00;00:00:00;23:59:59.9', columns => 'opens time', query => "INSERT INTO t VALUES ('00:00'), ('23:59:59.9'); TABLE t");
gives('a store clock', '1,AA,8,B,DE', $ebcdic, hex_bytes('000C0000 B361183F48000000 000C0000 B361183F48000FFF'),
	'2000-01-01 00:00:00;2000-01-01 00:00:00', columns => "aa timestamp OPTIONS (mask 'STCK')", query => "SELECT aa FROM t WHERE aa = '2000-01-01'");
refuses('an FDT cannot have that mask', '1,AA,8,B,DT=E(STCK)', '', "\0", qr/STCK/);

# Large objects in files of their own
my $objects = '1,AA,2,A%1,AB,0,A,LB,NU';
my $folder = "lob_directory '$scratch/lob'";

sub naming
{
	my (@names) = @_;
	return join '', map { pack 'v/a', 'K1' . pack('V', 4 + length) . $_ } @names;
}

make_path("$scratch/lob/more");
put('one', 'lob/1.dat');
put('two', 'lob/more/2.dat');
put('secret', 'secret');
symlink "$scratch/secret", "$scratch/lob/link.dat" or BAIL_OUT("symlink: $!");
gives('names without the option', $objects, '', naming('lob/1.dat'), '1|K1|lob/1.dat', says => qr/WARNING:.*file names.*lob_directory/s);
unlike((load($objects, '', naming('lob/1.dat', 'Dear Sir.')))[1], qr/WARNING/, 'no warning beside other text');
my $named = naming('1.dat', 'lob/1.dat', '', 'C:\\site\\lob\\more\\2.dat');
gives('objects from a folder', $objects, $folder, $named, '1|K1|one;2|K1|one;3|K1|;4|K1|two');
symlink "$scratch/lob", "$scratch/objects" or BAIL_OUT("symlink: $!");
gives('a folder that is a link', $objects, "lob_directory '$scratch/objects/'", naming('/site/objects/1.dat'), '1|K1|one');

my @client = ('adabas_load', '-q', '-d', $node->connstr('postgres'), '--server=hr', '--fdt=' . put($objects), "--lob-directory=$scratch/lob");
command_ok([ @client, '--table=through_client', put($named x 2) ], 'objects through the client');
is($node->safe_psql('postgres', q{SELECT string_agg(ab, ',' ORDER BY isn) FROM through_client}), 'one,one,,two,one,one,,two', 'all arrive');
for my $name ('../secret', "$scratch/secret", 'link.dat', 'more/../../secret', 'more', 'missing.dat')
{
	refuses("the object $name" =~ s/\Q$scratch//r, $objects, $folder, naming($name), qr/could not read large object/);
	command_fails_like([ @client, '--table=other', put(naming($name)) ], qr/could not read large object/, 'nor through the client');
}

done_testing();
