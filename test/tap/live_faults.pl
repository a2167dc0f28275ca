# Live tables over connections that go wrong: spoiled replies, silence, and TLS.
use strict;
use warnings;

use Adatcp qw(frame data_frame);
use Adatcp::Client;
use Adatcp::Mock;
use Adatcp::Server;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('live_faults');
$node->init;
$node->start;

sub sql { return $node->safe_psql('postgres', $_[0]) }

sql(q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE stored () SERVER hr OPTIONS (file '1', fdt '1,AA,2,P,DE');
	INSERT INTO stored VALUES (1, 1), (2, 2)});

my @connection = ('--dbname', $node->connstr('postgres'), '--server=hr');
my $server     = Adatcp::Server->new(@connection);

# Runs statements on a table "t" at that port, and returns their output and messages.
sub on_port
{
	my ($port, $options, $statements) = @_;
	my (undef, $output, $messages) = $node->psql(
		'postgres', qq{
		SET client_min_messages = error; SET check_function_bodies = off;
		DROP SERVER IF EXISTS live CASCADE;
		CREATE SERVER live FOREIGN DATA WRAPPER adabas_fdw OPTIONS (port '$port', @{[ $options =~ /host/ ? '' : "host '127.0.0.1'," ]} $options);
		CREATE FOREIGN TABLE t (isn bigint, aa int) SERVER live OPTIONS (file '1');
		@{[ $statements // 'SELECT sum(aa) FROM t' ]}}, on_error_stop => 0);

	return $output . $messages;
}

sub with_spoiled
{
	my ($command, $spoil, $options, $statements) = @_;
	my $mock = Adatcp::Mock->new($server->port, sub { $_[0] eq $command ? $spoil->($_[1]) : $_[1] });

	return on_port($mock->port, $options // q{dbid '1'}, $statements);
}

sub patch
{
	my ($offset, $bytes) = @_;

	return sub { my ($reply) = @_; substr($reply, $offset, length $bytes, $bytes); return $reply };
}

# In the reply to L2, the descriptions of F, R and M are followed by two records of two bytes, and the count.
my ($RECORDS, $COUNT, $ENTRY) = (400, 404, 408);
my @faults = (
	[ connect => sub { frame(3, "\0" x 72, 77) },       qr/refused the connection with ADATCP error 77/ ],
	[ connect => sub { ("SSH-2.0-other\r\n", undef) },  qr/malformed ADATCP frame.*begins with 53 53 48/s ],
	[ connect => sub { frame(2, '') },                  qr/connect frame has 112 bytes, not 40/ ],
	[ connect => sub { (undef) },                       qr/connection to Adabas failed.*needs TLS/s ],
	[ OP      => patch(74, pack('v', 200)),             qr/response 200.*security.*Logins are not supported/s ],
	[ OP      => patch(74, pack('v', 4711)),            qr/response 4711.*Messages and Codes/s ],
	[ LF      => patch(352 + 6, "\x09"),                qr/Definition 2 of 9 is malformed/ ],
	[ LF      => patch(352 + 18, ",\n"),                qr/Definition 1 of 1 is malformed/ ],
	[ LF      => patch(352 + 28, "\xFF\xFF"),           qr/ERROR: .*AA/ ],
	[ L2      => sub { (substr($_[0], 0, 300), undef) }, qr/connection to Adabas failed.*Only a part/s ],
	[ L2      => sub { frame(9, '', 5) },               qr/refused the call with ADATCP error 5/ ],
	[ L2      => sub { frame(8, "\0" x 24, 6) },        qr/refused the call with ADATCP error 6/ ],
	[ L2      => sub { frame(5, "\0" x 8) },            qr/frame of type 5 answers one of type 7/ ],
	[ L2      => patch(8, "\x7F"),                      qr/Its length \d+ is not from 40 to/ ],
	[ L2      => patch(56, "\x21"),                     qr/cannot have 33 buffers/ ],
	[ L2      => patch(70, 'E1'),                       qr/another command than L2/ ],
	[ L2      => patch(74, pack('v', 53)),              qr/response 53.*too long/s ],
	[ L2      => patch(304 + 4, 'V'),                   qr/buffers are not those of the call/ ],
	[ L2      => patch(304 + 32, "\x63"),               qr/buffers do not add up/ ],
	[ L2      => patch($RECORDS, "\x09"),               qr/ISN 1\. A record ends within field AA/ ],
	[ L2      => patch($RECORDS, "\0"),                 qr/Field AA has a length of 0/ ],
	[ L2      => patch($RECORDS + 1, ' '),              qr/invalid packed decimal in field AA.*ISN 1/s ],
	[ L2      => patch($COUNT, "\0"),                   qr/counts 0 entries/ ],
	[ L2      => patch($COUNT, "\xFF" x 4),             qr/counts 4294967295 entries, and has 2/ ],
	[ L2      => patch($ENTRY, "\x03"),                 qr/1 bytes more than were asked for/ ],
	[ L2      => patch($ENTRY, "\xFF\xFF"),             qr/record of 65535 bytes does not fit/ ],
	[ L2      => patch($ENTRY + 4, "\x37"),             qr/response 55/ ],
	[ L2      => patch($ENTRY + 8, "\0"),               qr/ISN 0 is invalid/ ]);
like(with_spoiled(@$_[ 0, 1 ]), $_->[2], "a spoiled reply to $_->[0]: $_->[2]") for @faults;

# Kinds of definition that a real Adabas has been seen to send, and that adabas_serve never does.
sub definitions
{
	my $entries = join '', map { pack('a C a* x!4', substr($_, 0, 1), length(pack('a* x!4', " $_")), substr($_, 1)) } @_;
	my $bytes   = pack('V x2 v x8', 16 + length $entries, scalar @_) . $entries;

	return data_frame(8, '<', { command => 'LF' }, { type => 'F', size => 1, sent => 1, received => 0, bytes => '' },
		{ type => 'R', size => 8192, sent => 0, received => length $bytes, bytes => $bytes });
}
my $real_kinds = definitions(
	pack('a4 C6 x V',     'FAAP', 0x82, 0,    1, 0, 0,    0, 2),
	pack('a4 C6 x V',     'FWWW', 0x92, 0,    1, 0, 0,    0, 50),
	pack('a4 C6 x V',     'FTCU', 0,    0,    1, 4, 0x40, 1, 20),
	pack('a4 C6 x V',     'FPG ', 0x08, 0,    1, 0, 0,    0, 0),
	pack('a4 C6 x V',     'FLOA', 0x38, 0xC4, 2, 0, 0,    0, 0),
	pack('a4 C v a2 v x C/a', 'CCNW', 0x90, 1144, 'WW', 1144, q{'de@collation=phonebook',PRIMARY}),
	pack('a4 C v x C (a2 v v)2', 'TS2A', 0x90, 42, 2, 'AA', 1, 2, 'WW', 1, 40),
	pack('a4 C v C x2 C a2', 'HHYA', 0x30, 20, 1, 1, 'AA'),
	pack('a3 V a4 V', 'RHO', 12, 'AAAA', 1));
is( with_spoiled(
		LF => sub { $real_kinds }, undef, q{
		CREATE FOREIGN TABLE u () SERVER live OPTIONS (file '1');
		SELECT string_agg(attname || ' ' || atttypid::regtype, ', ' ORDER BY attnum) FROM pg_attribute
		WHERE attrelid = 'u'::regclass AND attnum > 2}),
	'ww text, tc timestamp without time zone, lo bytea[]',
	'collations, hyperdescriptors and constraints are understood or skipped');

is(with_spoiled(L2 => sub { split //, $_[0] }), 3, 'a reply can come byte by byte');
is(with_spoiled(L2 => patch($ENTRY + 20, "\x03")), 1, 'and can end within a batch');
is(with_spoiled(L3 => patch(74, pack('v', 55)), undef, 'SELECT isn FROM t WHERE aa = 2'),
	2, 'a search value that is refused is done without');
like(
	with_spoiled(L1 => sub { length $_[0] > $ENTRY ? patch($ENTRY + 24, "\x01")->(@_) : $_[0] },
		undef, q{SELECT adabas_sync_from('stored', 't'); SELECT count(*) FROM stored}),
	qr/^2.*ISN 1 is invalid, or out of order/s,
	'a sync that meets a fault deletes nothing');

like(with_spoiled(OP => sub { () }, q{connect_timeout '1'}), qr/timed out.*"connect_timeout"/s, 'connecting times out');
like(with_spoiled(L2 => sub { () }, q{reply_timeout '1'}),   qr/timed out.*"reply_timeout"/s,   'so does a call');
like(
	with_spoiled(L2 => sub { () }, undef, q{SET statement_timeout = 1000; TABLE t; RESET statement_timeout; SELECT aa FROM t WHERE isn = 2}),
	qr/^2.*canceling statement/s,
	'a wait can be cancelled, and the next query works');
is(with_spoiled(RC => sub { ($_[0], undef) }, undef, 'SELECT sum(aa) FROM t; SELECT max(aa) FROM t'),
	"3\n2", 'a kept connection that the server has closed is replaced');

my $mock = Adatcp::Mock->new($server->port);
on_port($mock->port, q{dbid '1'}, q{SELECT 1 / (aa - 1) FROM t; TABLE t; TABLE t; ALTER SERVER live OPTIONS (SET dbid '2'); TABLE t});
is(scalar(grep { $_->{command} eq 'connect' } $mock->requests), 3, 'an error, and ALTER SERVER, each close the connection');
my $port = $mock->port;
undef $mock;
like(on_port($port, q{dbid '1'}), qr/could not connect to Adabas at "127.0.0.1", port $port.*file 1 of server "live"/s, 'no server');

my $keys = PostgreSQL::Test::Utils::tempdir;
for ([ root => () ], [ other => () ], [ server => 'root' ], [ client => 'root' ], [ stranger => 'other' ])
{
	my ($name, $signer) = @$_;

	system_or_bail(qw(openssl req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1),
		'-subj' => "/CN=$name", '-keyout' => "$keys/$name.key", '-out' => "$keys/$name.crt",
		$signer ? ('-CA' => "$keys/$signer.crt", '-CAkey' => "$keys/$signer.key", '-addext' => 'subjectAltName=IP:127.0.0.1') : ());
}
$server = Adatcp::Server->new(@connection, "--sslcert=$keys/server.crt", "--sslkey=$keys/server.key", "--sslrootcert=$keys/root.crt");

my $root     = "sslrootcert '$keys/root.crt'";
my $identity = "sslcert '$keys/client.crt', sslkey '$keys/client.key'";
my %outcomes = (
	"$root, $identity"                                        => qr/^3$/,
	"$root, $identity, host 'localhost'"                      => qr/could not verify.*mismatch/i,
	"$root, $identity, host 'localhost', sslmode 'verify-ca'" => qr/^3$/,
	$identity                                                 => qr/could not verify the certificate/,
	"$identity, sslmode 'require'"                            => qr/^3$/,
	"$identity, sslmode 'require', sslrootcert '$keys/other.crt'"        => qr/could not verify the certificate/,
	"$identity, sslrootcert '$keys/none.crt'"                            => qr/could not load the file of option "sslrootcert"/,
	"$root, sslcert '$keys/stranger.crt', sslkey '$keys/stranger.key'" => qr/connection to Adabas failed/,
	$root                                                     => qr/connection to Adabas failed/,
	"sslmode 'disable'"                                       => qr/connection to Adabas failed|malformed/);
like(on_port($server->port, $_), $outcomes{$_}, 'TLS with ' . s/\Q$keys\E//gr) for sort keys %outcomes;
ok($server->wait_for_log(qr/TLS handshake failed: peer did not return a certificate/), 'the server logs a refused client');

done_testing();
