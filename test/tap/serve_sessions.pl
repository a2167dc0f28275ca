# The transactions, holds, privileges and limits of adabas_serve's clients.
use strict;
use warnings;

use Adatcp qw(frame data_frame read_frame);
use Adatcp::Client;
use Adatcp::Server;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

local $SIG{PIPE} = 'IGNORE';

my $node = PostgreSQL::Test::Cluster->new('serve_sessions');
$node->init;
$node->append_conf('postgresql.conf', 'deadlock_timeout = 100ms');
$node->start;

sub sql { return $node->safe_psql('postgres', $_[0]) }

sql(q{
	CREATE SCHEMA "Odd one";
	CREATE EXTENSION adabas_fdw SCHEMA "Odd one";
	CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t () SERVER hr OPTIONS (file '1', fdt '1,AA,1,A');
	INSERT INTO t SELECT i, 'a' FROM generate_series(1, 100) i});

my @connection = ('--dbname', $node->connstr('postgres'), '--server=hr');
my $server     = Adatcp::Server->new(@connection, '--writable');
my ($one, $two) = map { Adatcp::Client->new($server->port) } 1, 2;

sub write_value
{
	my ($client, $isn, $value) = @_;

	return $client->response('A1', file => 1, isn => $isn, options => 'H', F => 'AA.', R => $value);
}

sub value_of { return sql("SELECT aa FROM t WHERE isn = $_[0]") }

# Those of some records that are held.
sub held
{
	my (@isns) = @_;

	return sql(
		"SELECT unnest('{@{[ join ',', @isns ]}}'::int[]) EXCEPT
		 SELECT * FROM (SELECT isn FROM t FOR UPDATE SKIP LOCKED) free ORDER BY 1") =~ tr/\n/ /r;
}

sub wait_for_backends
{
	my ($count, $condition) = @_;

	return $node->poll_query_until('postgres',
		"SELECT count(*) = $count FROM pg_stat_activity WHERE application_name = 'adabas_serve' AND $condition");
}

write_value($one, 1, 'b');
is(value_of(1), 'a', 'a write is private');
is(unpack('V', $one->call('ET', options => ' E', F => '', R => 'restart')->{id}), 1, 'ET numbers the transaction');
is(value_of(1),                                'b',       'and commits');
is($two->call('RE', F => '', R => \99)->{R}, 'restart', 'with its user data');
write_value($one, 1, 'c');
$one->call('BT');
$one->call('CL');
is(value_of(1), 'b', 'BT backs out');
write_value($one, 1, 'c');
$one->call('CL');
is(value_of(1), 'c', 'CL commits');
write_value($one, 1, 'd');
is($one->response('OP', F => '', R => 'UPD=1.'), 9, 'OP in a transaction backs it out');
$one->call('ET');
is(value_of(1), 'c', 'for good');
$one->call('L2', file => 1, id => 'READ');
ok(wait_for_backends(0, 'xact_start IS NOT NULL'), 'a read keeps no transaction open');

is($one->response('A1', file => 1, isn => 1, F => 'AA.', R => 'x'), 144, 'an update needs a hold');
$one->call('HI', file => 1, isn => $_) for 1 .. 3;
is($two->response('L4', file => 1, isn => 1, options => 'R'), 145, 'a hold keeps others out');
$one->call('RI', file => 1, isn => 3);
is(held(1 .. 3), '1 2', 'RI releases the latest hold');
$one->call('RI', file => 1, isn => $_) for 1, 2;
is(held(1 .. 3), '', 'and earlier ones once the later are released');
$one->call('L4', file => 1, isn => 1);
is($one->response('A1', file => 1, isn => 1, F => 'AA.', R => 'e'), 0, 'a hold allows an update');
$one->call('HI', file => 1, isn => $_) for 2 .. 90;
$one->call('RI', file => 1, isn => 90);
is(held(1, 2, 89), '1 2 89', 'RI of one among many loses no other hold');
$one->call('RI');
is(held(1, 2, 89, 90), '1', 'RI of all keeps what was written');
$one->call('L4', file => 1, isn => 4, options => '  C');
$one->call('L5', file => 1, isn => 4, options => '  Q', id => 'SHAR') for 1, 2;
is(held(4 .. 6), '6', 'shared holds last for the call, or until the next read');
$two->start_call('L4', file => 1, isn => 1, F => 'AA.', R => \1);
ok(wait_for_backends(1, q{wait_event_type = 'Lock'}), 'a hold waits');
$one->call('ET');
is($two->finish_call->{R}, 'e', 'and then sees the commit');

write_value($one, 2, 'f');
$two->start_call('HI', file => 1, isn => 2);
wait_for_backends(1, q{wait_event_type = 'Lock' AND query_start < now() - interval '0.5 s'});
is($one->response('HI', file => 1, isn => 1), 145, 'a deadlock refuses the hold');
is(write_value($one, 1, 'f'), 9, 'but in a write it backs out');
is($two->finish_call->{response}, 0, 'which lets the other go on');

write_value($one, 3, 'g');
$one->start_call('HI', file => 1, isn => 1);
wait_for_backends(1, q{wait_event_type = 'Lock'});
close $one->{socket};
ok(wait_for_backends(1, 'true'), 'a client that leaves while it waits loses its session');
is(value_of(3) . held(3), 'a', 'and its transaction');

$one = Adatcp::Client->new($server->port);
write_value($one, 3, 'h');
syswrite($one->{socket}, frame(4, "\0" x 8));
is(length read_frame($one->{socket})->{bytes}, 48, 'a disconnect is answered');
is(value_of(3) . held(3),                      'a', 'after backing out');

# Each of these costs only its own connection.
my $good = $two->request('L1', file => 1, isn => 1, F => 'AA.', R => \1);
sub patched { my $bytes = $good; substr($bytes, $_[0], length $_[1], $_[1]); return $bytes }
my %malformed = (
	'another protocol'    => "GET / HTTP/1.0\r\n\r\n",
	'a length of 4 GB'    => patched(8,  "\xFF" x 4),
	'a length of 0'       => patched(8,  "\0" x 4),
	'an unknown type'     => patched(15, "\x63"),
	'a second connect'    => frame(1, "\0" x 72),
	'no control block'    => frame(7, 'DATA0001'),
	'too many buffers'    => patched(56,       "\xFF" x 4),
	'more sent than room' => patched(256 + 24, "\x09"),
	'missing contents'    => patched(256 + 16, pack('Q< Q<', 99, 99)));
for my $fault (sort keys %malformed)
{
	my $socket = Adatcp::Client->new($server->port)->{socket};

	syswrite($socket, $malformed{$fault});
	is(read_frame($socket)->{type}, 9, "$fault gets an error frame");
	ok(!read_frame($socket), 'and ends the connection');
}
my $slow = Adatcp::Client->new($server->port);
syswrite($slow->{socket}, $good, 100);
syswrite($two->{socket}, $good x 2);
is(join('', map { $two->finish_call->{R} } 1, 2), 'ee', 'calls can come back to back, while another client is slow');
syswrite($slow->{socket}, $_) for split //, substr($good, 100);
is($slow->finish_call->{R}, 'e', 'or byte by byte');
syswrite($two->{socket}, data_frame(7, '<', { command => 'L1', file => 1, isn => 1 },
	{ type => 'F', size => 9, sent => 3, received => 9, bytes => 'AA.unused' },
	{ type => 'R', size => 1, sent => 0, received => 1, bytes => '' }));
is($two->finish_call->{R}, 'e', 'a buffer can come whole, though less is said to be sent');

write_value($two, 1, 'i');
$slow->start_call('HI', file => 1, isn => 1);
wait_for_backends(1, q{wait_event_type = 'Lock'});
is($server->stop,         0,   'SIGTERM ends the program cleanly');
is(value_of(1) . held(1), 'e', 'after backing out');

$server = Adatcp::Server->new(@connection, '--max-connections=2', '--max-frame-size=1');
($one, $two) = map { Adatcp::Client->new($server->port) } 1, 2;
ok(!Adatcp::Client->new($server->port), 'connections are limited');
is($one->response('OP', F => ' ', R => 'UPD.'), 0, 'without --writable, a client can open');
is_deeply(
	[   (map { $one->response($_, file => 1, isn => 1, options => 'H', F => 'AA.', R => 'x') } qw(N1 A1 E1 HI L4 C5 L1)),
		$one->response('ET', options => ' E', R => 'x')
	],
	[ (19) x 6, 0, 19 ],
	'but only read');
is($one->response('L1', file => 1, isn => 1, F => 'AA,2000000.', R => \2_000_000), 53, 'a reply is limited');
syswrite($one->{socket}, patched(8, pack('N', 2_000_000)));
is(read_frame($one->{socket})->{type}, 9, 'and so is a request');
sql(q{SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE application_name = 'adabas_serve'});
is($two->response('L1', file => 1, isn => 1), 148, 'the loss of PostgreSQL has its response');

$server = Adatcp::Server->new(@connection, '--writable', '--idle-timeout=2');
($one, $two) = map { Adatcp::Client->new($server->port) } 1, 2;
syswrite($two->{socket}, $good, 100);
write_value($one, 1, 'j');
ok(!read_frame($_->{socket}), 'an idle or slow client is disconnected') for $one, $two;
is(value_of(1) . held(1), 'e', 'and backed out');

sql('CREATE ROLE clerk LOGIN; GRANT USAGE ON SCHEMA "Odd one" TO clerk');
$node->command_fails_like([ 'adabas_serve', @connection, '--username=clerk' ],
	qr/permission denied for foreign server hr/, 'the role needs USAGE on the server');
sql('GRANT USAGE ON FOREIGN SERVER hr TO clerk');
$server = Adatcp::Server->new(@connection, '--username=clerk');
$one    = Adatcp::Client->new($server->port);
sql('REVOKE USAGE ON FOREIGN SERVER hr FROM clerk');
is($one->response('L1', file => 1, isn => 1), 200, 'at each call');

my %refusals = (
	'--listen=0.0.0.0:0' => qr/not a loopback address.*--no-authentication/,
	'--listen=*:0'       => qr/not a loopback address/,
	'--listen=60001'     => qr/HOST:PORT/,
	'--server=none'      => qr/server "none" does not exist/,
	'--encoding=none'    => qr/unknown encoding "none"/,
	'--dbname=template1' => qr/lacks the extension/,
	'--sslkey=key'       => qr/go together/,
	'--idle-timeout=0'   => qr/takes a number from 1/);
$node->command_fails_like([ 'adabas_serve', @connection, $_ ], $refusals{$_}, "$_ is refused") for sort keys %refusals;

done_testing();
