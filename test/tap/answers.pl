# What a real Adabas answered on the sample file, from both of its exports.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

plan skip_all => 'ADABAS_SAMPLES is not set' unless $ENV{ADABAS_SAMPLES};

my $samples = "$ENV{ADABAS_SAMPLES}/employees";
my $node    = PostgreSQL::Test::Cluster->new('answers');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

# The ways to ask each question.  buffer() gives text in the file's encoding.
my %queries = (
	'FIND NAME = SMITH: count' => [
		q{SELECT count(*) FROM adabas_find('e', 'AE,5.', buffer('SMITH'))},
		q{SELECT count(*) FROM e WHERE name = 'SMITH'}
	],
	'FIND NAME = SMITH: first five FIRST-NAMEs in ISN order' => [
		q{SELECT array_to_string(ARRAY(SELECT first_name FROM e WHERE name = 'SMITH' ORDER BY isn LIMIT 5), ' ')}
	],
	'FIND NAME > ADAM AND NAME < AECKERLE: count' => [
		q{SELECT count(*) FROM adabas_find('e', 'AE,4,GT,D,AE,8,LT.', buffer('ADAMAECKERLE'))},
		q{SELECT count(*) FROM e WHERE name > 'ADAM' AND name < 'AECKERLE'}
	],
	'HISTOGRAM NAME from U to W: number of values' =>
	  [q{SELECT count(*) FROM adabas_histogram('e', 'NAME', 'U', 'W')}],
	'HISTOGRAM NAME from U to W: VAN DUYN, VETTER' => [
		q{SELECT string_agg(quantity::text, ' ') FROM adabas_histogram('e', 'NAME', 'U', 'W')
		  WHERE value IN ('VAN DUYN', 'VETTER')}
	],
	'HISTOGRAM DEPT at VENT07' =>
	  [q{SELECT quantity FROM adabas_histogram('e', 'DEPT', 'VENT07') LIMIT 1}],
	'HISTOGRAM DEPARTMENT (S1): first five' => [
		q{SELECT array_to_string(ARRAY(SELECT value || ' ' || quantity FROM adabas_histogram('e', 'DEPARTMENT') LIMIT 5), ', ')}
	],
	'HISTOGRAM CURRENCY-SALARY (S3): first row' => [
		q{SELECT format('%s, occurrence %s, quantity %s', value, occurrence, quantity)
		  FROM adabas_histogram('e', 'CURRENCY-SALARY') LIMIT 1}
	]);

my (undef, @answers) = split /\n/, slurp_file("$samples/answers.tsv");
my %buffers = (
	'employees-linux.dcu'     => q{convert_to($1, 'UTF8')},
	'employees-mainframe.rdw' => q{(SELECT string_agg(set_byte('\x00', 0,
		CASE WHEN c < 'J' THEN 128 WHEN c < 'S' THEN 135 ELSE 143 END + ascii(c)), '')
		FROM regexp_split_to_table($1, '') AS c)});

for my $export (sort keys %buffers)
{
	$node->safe_psql('postgres', 'DROP DATABASE IF EXISTS db; CREATE DATABASE db');
	$node->safe_psql(
		'db', qq{
		CREATE EXTENSION adabas_fdw;
		CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
		CREATE FUNCTION buffer(text) RETURNS bytea LANGUAGE sql RETURN $buffers{$export};
		CREATE FOREIGN TABLE e () SERVER hr OPTIONS (
			fdt_path '$samples/employees.fdt', ddm_path '$samples/employees.ddm',
			data_path '$samples/$export', encoding '@{[ $export =~ /mainframe/ ? 'IBM037' : 'UTF-8' ]}')});
	$node->restart;
	for (@answers)
	{
		my ($question, $answer) = split /\t/;
		fail("no query for $question") unless $queries{$question};
		is($node->safe_psql('db', $_), $answer, "$export: $question")
		  for @{ $queries{$question} };
	}
}

done_testing();
