# A psql process that runs one statement at a time, without making the test wait.
package Stress::Psql;

use strict;
use warnings;

use IPC::Open3 qw(open3);

sub new
{
	my ($class, $connstr) = @_;
	my $pid = open3(my $in, my $out, undef, qw(psql -XAtq -v VERBOSITY=verbose -o /dev/null -d), $connstr);

	$in->autoflush;
	return bless { pid => $pid, in => $in, out => $out, text => '' }, $class;
}

# The handle that becomes readable when there is something to receive.
sub handle
{
	my ($self) = @_;

	return $self->{out};
}

# If psql has gone, receive reports it.
sub submit
{
	my ($self, $sql) = @_;
	local $SIG{PIPE} = 'IGNORE';

	print { $self->{in} } "$sql;\n\\warn finished :SQLSTATE :ROW_COUNT\n";
	return;
}

# Nothing while the statement runs.  Then its SQLSTATE, or "lost" if the
# connection is, the number of rows, and the messages.
sub receive
{
	my ($self) = @_;
	my $length = sysread $self->{out}, $self->{text}, 65_536, length $self->{text};

	return { state => 'lost', rows => 0, messages => $self->{text} } if !$length;
	my ($messages, $state, $rows) = $self->{text} =~ /\A(.*)^finished (\w{5}) (\d+)\n\z/ms or return;

	$self->{text} = '';
	return { state => $state, rows => $rows, messages => $messages };
}

sub stop
{
	my ($self) = @_;
	local $SIG{PIPE} = 'IGNORE';

	kill 'KILL', $self->{pid};
	close $self->{in};
	close $self->{out};
	waitpid $self->{pid}, 0;
	return;
}

1;
