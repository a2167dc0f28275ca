# The random queries of sql/differential.sql, on live tables that adabas_serve serves from its files.
use strict;
use warnings;

use Adatcp::Server;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $ROUNDS = $ENV{LIVE_ROUNDS} // 4;

my $node = PostgreSQL::Test::Cluster->new('live_differential');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->append_conf('postgresql.conf', "jit = off\nsearch_path = 'differential, public'");
$node->start;

sub sql { return $node->safe_psql('postgres', $_[0]) }

my ($definitions, $spoiling) =
  slurp_file('sql/differential.sql') =~ /\A(.*?)^SELECT setseed.*?^(CREATE PROCEDURE spoil.*?)^ANALYZE/ms
  or die 'sql/differential.sql has changed its shape';
sql("CREATE EXTENSION adabas_fdw SCHEMA public; $definitions");

my $server = Adatcp::Server->new('--dbname', $node->connstr('postgres'), '--server=differential');

sql(qq{
	CREATE SERVER live FOREIGN DATA WRAPPER adabas_fdw OPTIONS (host '127.0.0.1', port '@{[ $server->port ]}', fetch_size '97');
	SELECT setseed(0.5);
	CREATE TABLE probes AS SELECT (r).* FROM (SELECT a_row() AS r FROM generate_series(1, 6) OFFSET 0) s});

my %encodings = (utf8 => 'UTF-8', ebcdic => 'IBM037', latin => 'ISO-8859-1');
for my $file (sort keys %encodings)
{
	sql("SELECT setseed(0.5); ALTER SEQUENCE serial RESTART; CALL create_pair('$file', '$encodings{$file}'); CALL add_rows('$file', 500)");
	sql(sql(qq{
		SELECT format('CREATE FOREIGN TABLE live_$file (%s) SERVER live OPTIONS (file %L%s)',
			string_agg(concat_ws(' ', attname, format_type(atttypid, atttypmod),
				(SELECT 'OPTIONS (' || string_agg(format('%s %L', option_name, option_value), ', ') || ')'
				 FROM pg_options_to_table(attfdwoptions)),
				'COLLATE ' || nullif(attcollation, 0)::regcollation), ', ' ORDER BY attnum),
			(SELECT file FROM adabas_files WHERE name = '$file'), CASE '$file' WHEN 'latin' THEN ', encoding ''ISO-8859-1''' END)
		FROM pg_attribute WHERE attrelid = '$file'::regclass AND attnum > 0}));
	sql("CREATE VIEW live_${file}_plain AS TABLE ${file}_plain");
}

for my $round (1 .. $ROUNDS)
{
	sql("$spoiling CALL spoil('latin', '\\x610062', U&'a\\FFFDb', 2); ANALYZE live_utf8, live_ebcdic") if $round == 1 + int($ROUNDS / 2);
	for my $file (sort keys %encodings)
	{
		sql(qq{
			SELECT setseed(0.01 * $round + 0.001 * length('$file'));
			CALL write_some('$file');
			CALL compare('live_$file', 'search', 70);
			CALL compare('live_$file', 'group', 4);
			CALL compare('live_$file', 'order', 4);
			CALL compare('live_$file', 'join', 4);
			CALL compare('live_$file', 'rows', 2)});
	}
}
is(sql('SELECT query FROM outcomes WHERE NOT agrees ORDER BY length(query) LIMIT 10'), '', 'every answer is that of an ordinary table');
is(sql(q{SELECT count(*) FROM outcomes WHERE kind <> 'write'}), $ROUNDS * 3 * 84, 'of all that were compared');

# It proves little unless the remote side did some of the work.
for ([ L1 => 3 ], [ L3 => 10 ], [ S2 => 100 ])
{
	cmp_ok(sql(qq{SELECT count(*) FROM outcomes WHERE plan ~ '"$_->[0]"'}), '>=', $_->[1], "some were read by $_->[0]");
}

done_testing();
