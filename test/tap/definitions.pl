# Every valid sample of an FDT or a DDM defines a table that can be written and
# read, and the others are refused.
use strict;
use warnings;

use File::Basename;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

plan skip_all => 'ADABAS_SAMPLES is not set' unless $ENV{ADABAS_SAMPLES};

my $samples = $ENV{ADABAS_SAMPLES};
my %refusals = (
	'natls-invalid-level.NSD' => qr/ERROR:  invalid row in DDM.*on line 15/s,
	'natls-sql-ComplexSqlType.NSD' =>
	  qr/ERROR:  the DDM does not describe an Adabas file/);
my %warnings = (
	'employees-file9.fdt'   => qr/WARNING:  referential constraint HO/,
	'natls-CompleteDdm.NSD' => qr/WARNING:  hyperdescriptor AK/);

my $node = PostgreSQL::Test::Cluster->new('definitions');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

# round_trip() writes a value to each column but the system fields, and to an
# ordinary table too.  It returns the rows that both tables then have in common.
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER samples FOREIGN DATA WRAPPER adabas_fdw;

	CREATE FUNCTION sample_value(type regtype, number int) RETURNS text
	RETURN CASE WHEN type = 'text'::regtype THEN chr(65 + number % 26)
		WHEN type = 'bytea'::regtype THEN '\x0102'
		WHEN type::text ~ '^(date|timestamp)' THEN (date '2001-02-03' + number)::text
		ELSE (1 + number % 9)::text END;

	CREATE FUNCTION round_trip(tbl regclass) RETURNS bigint LANGUAGE plpgsql AS $$
	DECLARE
		names text;
		literals text;
		common bigint;
	BEGIN
		SELECT string_agg(quote_ident(attname), ', '),
			   string_agg(quote_literal(CASE
				   WHEN typelem = 0 THEN sample_value(atttypid, attnum)
				   ELSE repeat('{', depth) || to_json(sample_value(typelem, attnum)) ||
						repeat('}', depth) END), ', ')
		INTO names, literals
		FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
		JOIN pg_foreign_table ON ftrelid = attrelid
		JOIN adabas_fields f ON 'file=' || f.file = ANY (ftoptions)
			AND attname = coalesce(f.long_name, lower(f.short_name)),
		LATERAL (SELECT (f.options ~ 'MU')::int + (f.periodic_group IS NOT NULL)::int) d (depth)
		WHERE attrelid = tbl AND f.options !~ 'SY=';

		EXECUTE format('CREATE TEMPORARY TABLE ordinary (LIKE %s)', tbl);
		EXECUTE format('INSERT INTO ordinary (%s) VALUES (%s)', names, literals);
		EXECUTE format('INSERT INTO %s (%s) VALUES (%s)', tbl, names, literals);
		EXECUTE format('SELECT count(*) FROM (SELECT %2$s FROM %1$s
						INTERSECT SELECT %2$s FROM ordinary) both_have', tbl, names)
		INTO common;
		RETURN common;
	END $$;
});

my $tables = 0;

sub define
{
	my ($options) = @_;
	my $table = 'sample' . ++$tables;
	my (undef, undef, $messages) = $node->psql('postgres',
		"CREATE FOREIGN TABLE $table () SERVER samples OPTIONS ($options)");
	return ($table, $messages);
}

sub check_table
{
	my ($table, $name) = @_;
	is( $node->safe_psql(
			'postgres', qq{
			SELECT round_trip('$table');
			SELECT count(to_jsonb(t)) FROM $table t;
			SELECT count(*) FROM adabas_verify('$table')}),
		"1\n1\n0",
		"$name can be written and read");
	return;
}

for my $kind ('fdt', 'ddm')
{
	my @paths = glob "'$samples/$kind/*'";
	cmp_ok(scalar @paths, '>', 0, "there are samples in $kind");
	for my $path (@paths)
	{
		my $name = basename $path;
		my ($table, $messages) = define("${kind}_path '$path'");

		like($messages, $refusals{$name} // $warnings{$name} // qr/\A\z/,
			"messages for $name");
		check_table($table, $name) unless $refusals{$name};
	}
}

my ($table, $messages) = define(
	"fdt_path '$samples/fdt/TRAFFINE.fdt',
	 ddm_path '$samples/ddm/krixerx-TRAFFINE.NSD'");
is_deeply(
	[ $messages =~ /WARNING:  the DDM contradicts the FDT on field (\w+)/g ],
	[ 'AE', 'AR' ],
	'the two amounts that are longer in the DDM are reported');
check_table($table, 'an FDT with its DDM');

done_testing();
