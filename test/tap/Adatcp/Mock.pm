# Stands on loopback between a client and adabas_serve.  It records the requests, and can spoil the replies.
package Adatcp::Mock;

use strict;
use warnings;

use Adatcp qw(read_frame parse_data);
use Adatcp::Client;
use File::Temp;
use IO::Socket::INET;
use POSIX ();

# "spoil" gets a request's command, or "connect", and the reply's bytes.  It returns the pieces to send instead.  An
# undefined piece closes the connection.
sub new
{
	my ($class, $server_port, $spoil) = @_;
	my $listener = IO::Socket::INET->new(LocalAddr => '127.0.0.1', Listen => 10) // die "cannot listen: $!";
	my $self     = bless { port => $listener->sockport, log => File::Temp->new, parent => $$ }, $class;

	$self->{pid} = fork // die "cannot fork: $!";
	return $self if $self->{pid};
	local @SIG{qw(CHLD PIPE TERM)} = qw(IGNORE IGNORE DEFAULT);
	while (my $client = $listener->accept)
	{
		next if fork;
		eval { $self->relay($client, Adatcp::Client::open_socket($server_port), $spoil // sub { $_[1] }); 1 } or warn $@;
		POSIX::_exit(0);
	}
	return POSIX::_exit(0);
}

sub note
{
	my ($self, $line) = @_;

	open(my $log, '>>', $self->{log}->filename) or die $!;
	print $log "$line\n";
	return close $log;
}

sub relay
{
	my ($self, $client, $server, $spoil) = @_;

	while (my $request = read_frame($client))
	{
		$self->note(unpack('H*', $request->{bytes}));
		print $server $request->{bytes};
		for my $piece ($spoil->($request->{type} == 7 ? substr($request->{bytes}, 70, 2) : 'connect', read_frame($server)->{bytes}))
		{
			return if !defined $piece;
			print $client $piece;
		}
	}
	return;
}

sub port { return $_[0]{port} }

# Those since the last time.  A connect frame has the command "connect".
sub requests
{
	my ($self) = @_;

	open(my $log, '+<', $self->{log}->filename) or die $!;
	my @frames = map { pack('H*', s/\n//r) } <$log>;
	truncate($log, 0);
	close $log;
	return map {
		+{  unpack('x12 N', $_) == 7 ? %{ parse_data({ type => 7, bytes => $_ }, '<') } : (command => 'connect'),
			bytes => $_
		}
	} @frames;
}

sub DESTROY
{
	my ($self) = @_;

	return if $self->{parent} != $$;
	local $? = $?;
	kill 'KILL', $self->{pid};
	waitpid($self->{pid}, 0);
	return;
}

1;
