# A client of ADATCP on loopback, which calls in the manner of the vendor's clients.
package Adatcp::Client;

use strict;
use warnings;

use Adatcp qw(frame data_frame read_frame parse_data);
use IO::Select;
use IO::Socket::INET;

sub open_socket
{
	my ($port) = @_;

	return IO::Socket::INET->new(PeerAddr => '127.0.0.1', PeerPort => $port) // die "cannot connect: $!";
}

# The order is "<" or ">", as for pack.  Returns nothing if the server refuses.
sub new
{
	my ($class, $port, $order) = @_;
	my $self = bless { socket => open_socket($port), order => $order // '<' }, $class;
	my $reply;

	local $SIG{PIPE} = 'IGNORE';
	syswrite($self->{socket}, frame(1, pack('x64 C C C x5', $self->{order} eq '<' ? 2 : 1, 1, 1)));
	$reply = read_frame($self->{socket});
	return $reply && $reply->{type} == 2 && length $reply->{bytes} == 112 ? $self : ();
}

# Takes fields of the control block, and buffers by their letters: bytes to send, or a reference to a size.
sub request
{
	my ($self, $command, %call) = @_;
	my @buffers;

	for my $type (grep { defined $call{$_} } qw(F R S V I M))
	{
		my $bytes = ref $call{$type} ? ''               : $call{$type};
		my $size  = ref $call{$type} ? ${ $call{$type} } : length $bytes;

		push @buffers, { type => $type, size => $size, sent => length $bytes, received => $size, bytes => $bytes };
	}
	return data_frame(7, $self->{order}, { response => 148, %call, command => $command }, @buffers);
}

sub start_call
{
	my ($self, @call) = @_;

	print { $self->{socket} } $self->request(@call);
	return;
}

sub has_reply_within
{
	my ($self, $seconds) = @_;

	return scalar IO::Select->new($self->{socket})->can_read($seconds);
}

sub finish_call
{
	my ($self) = @_;

	$self->has_reply_within($ENV{PG_TEST_TIMEOUT_DEFAULT} // 180) or die 'no reply';
	return parse_data(read_frame($self->{socket}) // die('the connection has ended'), $self->{order});
}

sub call
{
	my ($self, @call) = @_;

	$self->start_call(@call);
	return $self->finish_call;
}

sub response
{
	my ($self, @call) = @_;

	return $self->call(@call)->{response};
}

# The entries of a multifetch, each with its record.
sub batch_of
{
	my ($self, $reply) = @_;
	my ($count, @numbers) = unpack("L$self->{order}*", $reply->{M});
	my ($offset, @entries) = (0);

	for (1 .. $count)
	{
		my %entry;

		@entry{qw(length response isn isq)} = splice @numbers, 0, 4;
		push @entries, { %entry, R => substr($reply->{R}, $offset, $entry{length}) };
		$offset += $entry{length};
	}
	return @entries;
}

# Repeats a multifetch until the call or an entry has response 3, with the control block that came back.
sub read_all
{
	my ($self, $command, %call) = @_;
	my @entries;

	%call = (id => "\xFF" x 4, isl => 10, R => \100_000, M => \164, %call);
	while ((my $reply = $self->call($command, %call))->{response} != 3)
	{
		die "response $reply->{response}" if $reply->{response} != 0;
		push @entries, $self->batch_of($reply);
		return @entries[ 0 .. $#entries - 1 ] if $entries[-1]{response} == 3;
		@call{qw(id isn)} = ($reply->{id}, $entries[-1]{isn} + 1);
	}
	return @entries;
}

1;
