# An adabas_serve on a free port of loopback, which ends with its object.
package Adatcp::Server;

use strict;
use warnings;

use File::Temp;
use Time::HiRes qw(sleep);

sub new
{
	my ($class, @arguments) = @_;
	my $self = bless { log => File::Temp->new, parent => $$ }, $class;

	$self->{pid} = fork // die "cannot fork: $!";
	if ($self->{pid} == 0)
	{
		delete $ENV{PGAPPNAME};
		open(STDERR, '>>', $self->{log}->filename) or die $!;
		exec('adabas_serve', '--listen=127.0.0.1:0', @arguments) or die "cannot run adabas_serve: $!";
	}
	($self->{port}) = $self->wait_for_log(qr/listening on 127\.0\.0\.1:(\d+)/);
	return $self;
}

sub port { return $_[0]{port} }

sub wait_for_log
{
	my ($self, $pattern) = @_;
	my $text;

	for (1 .. 3000)
	{
		open(my $file, '<', $self->{log}->filename) or die $!;
		$text = join '', <$file>;
		close $file;
		my @found = $text =~ $pattern;
		return @found if @found;
		sleep 0.02;
	}
	die "the log of adabas_serve lacks $pattern: $text";
}

# Returns the program's status.
sub stop
{
	my ($self) = @_;

	kill 'TERM', $self->{pid};
	waitpid(delete $self->{pid}, 0);
	return $?;
}

sub DESTROY
{
	my ($self) = @_;

	local $? = $?;
	$self->stop if $self->{pid} && $self->{parent} == $$;
	return;
}

1;
