# The stress test's server: sets it up, kills it, and tells whether it crashed.
package Stress::Server;

use strict;
use warnings;

use Bank qw(start_server);
use Exporter qw(import);
use PostgreSQL::Test::Utils qw(slurp_file);
use Time::HiRes qw(sleep);

our @EXPORT_OK = qw(set_up kill_server crashes);

sub set_up
{
	my ($files) = @_;

	# A twin's statistics are always out of date, and must not keep it from using its key.
	my $node = start_server(
		'stress', 'max_connections = 40', 'max_prepared_transactions = 20', 'shared_buffers = 64MB',
		'max_wal_size = 256MB', 'deadlock_timeout = 50ms', 'lock_timeout = 1s', 'autovacuum_naptime = 2s',
		'enable_seqscan = off', 'jit = off', 'check_function_bodies = off',
		'client_min_messages = warning', 'restart_after_crash = off',
		'log_min_messages = log', 'log_checkpoints = off');

	$node->safe_psql('postgres', slurp_file('test/stress/common.sql'));
	$node->safe_psql('postgres', slurp_file('test/stress/file.sql') =~ s/\{n\}/$_/gr) for 1 .. $files;
	return $node;
}

# The parent of a process, or 0 if the process has ended.
sub parent_of
{
	my ($pid) = @_;

	open my $file, '<', "/proc/$pid/stat" or return 0;
	my $status = <$file> // '';

	close $file;
	return $status =~ /.*\) [^ZX] (\d+)/s ? $1 : 0;
}

# Sends SIGKILL to all of the server's processes, so that none can clean up.
sub kill_server
{
	my ($node) = @_;
	my ($postmaster) = slurp_file($node->data_dir . '/postmaster.pid') =~ /\A(\d+)/;

	kill 'STOP', $postmaster;
	my @children = grep { parent_of($_) == $postmaster } map { m{(\d+)$} } glob '/proc/[0-9]*';

	kill 'KILL', @children;
	$node->kill9;
	for (1 .. 100 * $PostgreSQL::Test::Utils::timeout_default)
	{
		last if !grep { parent_of($_) } $postmaster, @children;
		sleep 0.01;
	}

	# A postmaster that nobody has reaped would still seem to hold its locks.
	unlink $node->data_dir . '/postmaster.pid', $node->host . '/.s.PGSQL.' . $node->port . '.lock';
	return;
}

# What the log says of crashes.  Those of kill_server leave no trace there.
sub crashes
{
	my ($node) = @_;

	return join '', slurp_file($node->logfile) =~ /^(.*(?:was terminated by signal|PANIC:|TRAP:).*\n.*\n?)/mg;
}

1;
