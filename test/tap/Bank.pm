# What the tests of durability share: servers with the extension, a file of
# accounts, and a way to tell whether two copies of it answer alike.
package Bank;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;
use Test::More;

our @EXPORT_OK = qw(start_server create_accounts answers is_sound);

# start_server(NAME, SETTING...): with the extension and a server "bank"
sub start_server
{
	my ($name, @settings) = @_;
	my $node = PostgreSQL::Test::Cluster->new($name);

	$node->init(allows_streaming => 1, extra => [ '-E', 'UTF8', '--no-locale' ]);
	$node->append_conf('postgresql.conf',
		join("\n", 'log_statement = none', 'shared_buffers = 16MB', @settings));
	$node->start;
	$node->safe_psql('postgres',
		'CREATE EXTENSION adabas_fdw; CREATE SERVER bank FOREIGN DATA WRAPPER adabas_fdw');
	return $node;
}

# Accounts 1 to COUNT, with 100 each.  Some index changes are left pending.
sub create_accounts
{
	my ($node, $count) = @_;

	$node->safe_psql(
		'postgres', qq{
		CREATE FOREIGN TABLE accounts (isn bigint, id int OPTIONS (descriptor 'unique'),
			branch text OPTIONS (descriptor 'true'), balance int OPTIONS (descriptor 'true'),
			tags text[] OPTIONS (descriptor 'true'), note text) SERVER bank;
		INSERT INTO accounts (id, branch, balance, tags)
			SELECT i, 'b' || i % 7, 100, ARRAY['t' || i % 3, 'u' || i % 5] FROM generate_series(1, $count) i;
		UPDATE accounts SET branch = 'moved', tags = '{t1}' WHERE id <= 10;
		UPDATE accounts SET note = (SELECT string_agg(md5(i::text), '') FROM generate_series(1, 500) i)
			WHERE id = 1});
	return;
}

# The records, and answers from every kind of index.
sub answers
{
	my ($node, $database) = @_;

	return $node->safe_psql(
		$database // 'postgres', q{
		SELECT count(*), md5(string_agg(a::text, '' ORDER BY isn)) FROM accounts a;
		SELECT count(*) FROM accounts;
		SELECT id FROM accounts WHERE branch = 'moved' AND 't1' = ANY (tags) ORDER BY id;
		SELECT sum(id) FROM accounts WHERE branch = 'b3';
		SELECT isn FROM accounts WHERE id = 42;
		SELECT * FROM adabas_histogram('accounts', 'branch');
		SELECT * FROM adabas_histogram('accounts', 'tags')});
}

sub is_sound
{
	my ($node, $when, $database) = @_;

	return is($node->safe_psql($database // 'postgres', q{SELECT * FROM adabas_verify('accounts') LIMIT 10}),
		'', "adabas_verify finds nothing $when");
}

1;
