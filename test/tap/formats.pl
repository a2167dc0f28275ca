# The dump of each released storage format restores, answers like the ordinary
# tables in it, and takes writes.  A format from the future is refused.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('formats');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

sub query
{
	my ($sql) = @_;
	return $node->safe_psql('db', $sql);
}

# Queries on plain.TABLE, each of which TABLE must answer alike.
my @alike = (
	(map { "SELECT * FROM plain.$_" } qw(people cars many odd named assumed wages)),
	(   map { "SELECT isn FROM plain.people WHERE $_" } (
			q{id = 'P11'},          q{name = 'MOVED'},
			q{name LIKE 'M%'},      q{birth < '1970-01-01'},
			q{balance IS NULL},     q{balance BETWEEN -50 AND 50},
			q{grade < 0},           q{big > 0},
			q{ratio <= -0.5},       q{flags > 32768},
			q{seen > '2000-01-09'}, q{'GER' = ANY (lang)},
			q{currency[2] = 'USD'}, q{-5 = ANY (bonus)})),
	q{SELECT name, count(*) FROM plain.people GROUP BY name},
	q{SELECT isn FROM plain.cars WHERE ab = 'KÄFER'},
	q{SELECT n, count(*) FROM plain.many GROUP BY n},
	q{SELECT isn FROM plain.many WHERE n = 0},
	q{SELECT isn FROM plain.odd WHERE aa > 'AZ'},
	q{SELECT isn FROM plain.wages WHERE dept = 'SALE'});

# Searches by derived descriptors, and the conditions that they stand for.
my %finds = (
	q{'S1.', 'MA'}                         => q{name LIKE 'MA%'},
	q{'S2,8.', 'EURMAIER'}                 => q{'EUR' = ANY (currency) AND name = 'MAIER'},
	q{'S4.', 'G'}                          => q{'GER' = ANY (lang)},
	q{'PH,5.', 'MAYER'}                    => q{name IN ('MEYER', 'MAIER')},
	q{'CN,4.', 'jorg'}                     => q{first_name IN ('Jörg', 'JORG')},
	q{'S3.', '0111\125\360'}               => q{grade = 111 AND flags = 22000});

sub rows
{
	my ($sql) = @_;
	return query("SELECT q::text FROM ($sql) q ORDER BY 1") || BAIL_OUT("no rows from $sql");
}

sub check_answers
{
	is(rows(s/plain\.//r), rows($_), $_) for @alike;
	is( rows("SELECT isn FROM adabas_find('people', $_) isn"),
		rows("SELECT isn FROM plain.people WHERE $finds{$_}"),
		"adabas_find $_") for sort keys %finds;
	is(query("SELECT * FROM adabas_verify('$_')"), '', "$_ is sound") for qw(people cars many odd wages);
	return;
}

sub refusal
{
	my ($sql) = @_;
	return ($node->psql('db', $sql))[2];
}

# The keys of a collation descriptor depend on the version of ICU.  With another
# version than made the dump, the manual says to build the descriptor again.
my %icu_of_dump = ('test/formats/format_1.sql' => 72);

sub adapt_to_icu
{
	my ($dump) = @_;
	my ($libraries) = run_command([ 'ldd', $node->config_data('--pkglibdir') . '/adabas_fdw.so' ]);

	return if $libraries =~ /libicui18n\.so\.$icu_of_dump{$dump}\b/;
	is(query(q{SELECT * FROM adabas_verify('people') WHERE descriptor <> 'CN'}),
		'', 'another ICU affects only the collation descriptor');
	query(
		q{SELECT adabas_release_descriptor('people', 'CN');
		SELECT adabas_add_descriptor('people', $$CN=COLLATING(AC,'de',PRIMARY)$$)});
	return;
}

# An RDW and four bytes of EBCDIC, the first of which differs from page to page.
append_to_file($node->data_dir . '/disputed.rdw', "\0\x08\0\0\x4A\xC2\xC3\xC4");

my @dumps = glob 'test/formats/format_*.sql';
ok(@dumps, 'there are dumps');

for my $dump (@dumps)
{
	$node->safe_psql('postgres', 'DROP DATABASE IF EXISTS db; CREATE DATABASE db');
	$node->command_ok([ 'psql', '-X', '-q', '-v', 'ON_ERROR_STOP=1', '-d', 'db', '-f', $dump ], "$dump restores");
	cmp_ok(query('SELECT pending_changes FROM adabas_files WHERE dbid = 1 AND file = 1'),
		'>', 0, 'changes are pending');
	adapt_to_icu($dump);
	check_answers();

	is(query(q{SELECT count(*) FROM adabas_histogram('people', 'surname')}), 4, 'a second name finds its field');
	is(query(q{SELECT * FROM adabas_find_coupled('cars', 'people', 3)}), "1\n2", 'the coupling holds');
	like(query(q{SELECT encode(record, 'escape') FROM adabas_rejects}), qr/far too long/, 'the reject is kept');
	is(query(q{SELECT encode(adabas_read_user_data('open', 'BATCH'), 'escape')}), 'restart here', 'so is user data');
	is(query(q{SELECT name, user_id FROM adabas_checkpoints}), 'CP01|BATCH', 'and the checkpoint');

	like(refusal(q{SELECT adabas_load('named', 'disputed.rdw')}), qr/without its FDT/, 'a DDM still lays out no export');
	like(refusal(q{SELECT adabas_load('assumed', 'disputed.rdw')}), qr/cannot tell the encoding/,
		'an assumed code page is still in doubt');

	my $mapping = 'BEGIN; ALTER USER MAPPING FOR PUBLIC SERVER secret OPTIONS';
	is(query("$mapping (SET password 'SALES'); SELECT isn FROM wages"), "1\n3", 'a password limits by value');
	like(refusal("$mapping (SET password 'X'); TABLE wages"), qr/ERROR.*password/, 'a wrong one is refused');
	like(refusal("$mapping (SET cipher 'X'); TABLE wages"), qr/ERROR.*cipher/, 'so is a wrong cipher code');

	like(refusal(q{INSERT INTO people (id) VALUES ('P1')}), qr/duplicate/, 'unique values are claimed');
	like(refusal(q{INSERT INTO people (id, contract) VALUES ('X', '{-5}')}),
		qr/duplicate/, '... in any occurrence under XI');
	cmp_ok(query(q{BEGIN; INSERT INTO people (id) VALUES ('X') RETURNING isn}),
		'>', 90, 'the ISN of a deleted record is not given out again');

	my $writes = q{
		UPDATE plain.people SET name = 'MAIER', lang = lang || '{SPA}' WHERE grade > 1500;
		INSERT INTO plain.cars VALUES (4, 'P5', 'KÄFER');
		UPDATE plain.wages SET wage = wage * 2, dept = 'SALE';};
	query($writes . $writes =~ s/plain\.//gr . q{SELECT adabas_reorder('people')});
	check_answers();

	# W is silent only in the phonetic codes of release 1.0.
	my $finds_maier = q{SELECT count(*) > 0 FROM adabas_find('people', 'PH,6.', 'WMAIER')};
	is(query($finds_maier), 't', 'a stored phonetic descriptor keeps its codes');
	query(q{SELECT adabas_release_descriptor('people', 'PH'), adabas_add_descriptor('people', 'PH=PHON(AD)')});
	is(query($finds_maier), 'f', '... until it is added again');
	check_answers();
}

query('UPDATE adabas_store.files SET format_version = 999 WHERE dbid = 1 AND file = 2');
like(refusal($_), qr/ERROR.*has storage format 999.*HINT.*newer version/s, "a newer format refuses $_")
  for ('TABLE cars', 'DELETE FROM cars', 'TRUNCATE cars', q{SELECT adabas_reorder('cars')});
is(query('SELECT count(*) FROM people'), query('SELECT count(*) FROM plain.people'), 'the other files still open');

done_testing();
