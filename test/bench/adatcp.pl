# The clients for scripts/bench --adatcp.  They call file 1 of the server "adabas".
#
#   adatcp.pl read RECORDS      reads all fields of all records, and prints the milliseconds
#   adatcp.pl clients RECORDS   runs 100 clients at once, and prints their calls and errors
use strict;
use warnings;

use Adatcp::Client;
use Adatcp::Server;
use POSIX       ();
use Time::HiRes qw(time);

my $BATCH   = 1000;
my $CLIENTS = 100;
my $ROUNDS  = 50;
my $FORMAT  = 'ID,FN,NA,MN,MS,SX,BI,ALC,AL1-N,CI,ZI,CO,AC,PN,DP,JT,INC,CC1-N,SA1-N,BO1-NC,BO1-N(1-N),LD,LT,'
  . 'LBC,LB1-N,LAC,LA1-N.';

my ($mode, $records) = @ARGV;
my $server = Adatcp::Server->new('--server=adabas', '--writable');

sub read_everything
{
	my $start  = time;
	my $client = Adatcp::Client->new($server->port);
	my @call = (file => 1, id => 'READ', options => 'M', F => $FORMAT, R => \($BATCH * 1000), M => \(4 + $BATCH * 16));
	my $count = 0;

	while ((my $reply = $client->call('L2', @call, isl => $BATCH))->{response} == 0)
	{
		$count += unpack('V', $reply->{M});
	}
	die "read $count of $records records" if $count != $records;
	return sprintf("%d\n", 1000 * (time - $start));
}

# Each round finds, holds and updates a record.  Returns the number of wrong answers.
sub work
{
	my ($client) = @_;
	my $errors = 0;

	for (1 .. $ROUNDS)
	{
		my @record = (file => 1, isn => 1 + int rand $records);
		my $held   = $client->call('L4', @record, F => 'ID,PN.', R => \23);
		my $found  = $client->call('S1', file => 1, S => 'ID.', V => substr($held->{R}, 0, 8));

		$errors += grep { $_ != 0 } $held->{response}, $found->{isn} - $record[-1],
		  $client->response('A1', @record, F => 'ID,PN.', R => $held->{R}), $client->response('ET');
	}
	return $errors;
}

# All connect before any begins.
sub run_clients
{
	my @clients = map { Adatcp::Client->new($server->port) // die 'refused' } 1 .. $CLIENTS;
	my ($errors, @children) = (0);

	for my $client (@clients)
	{
		push @children, fork // die "cannot fork: $!";
		POSIX::_exit(eval { work($client) } // 1) if $children[-1] == 0;
	}
	for (@children)
	{
		waitpid($_, 0);
		$errors += $? >> 8 || $?;
	}
	return sprintf("%d %d\n", $CLIENTS * $ROUNDS * 4, $errors);
}

print $mode eq 'read' ? read_everything() : run_clients();
