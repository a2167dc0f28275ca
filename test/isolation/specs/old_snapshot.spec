# Searches, counts and histograms are exact under an old snapshot, while others
# write, fold and vacuum.  The expected output is an ordinary table's, with
# GROUP BY for the histogram.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true')) SERVER s;
	INSERT INTO t SELECT i, chr(97 + i % 2) FROM generate_series(1, 1000) i;
	UPDATE t SET kind = 'c' WHERE id <= 3;
	CREATE VIEW answers AS SELECT
		(SELECT array_agg(id ORDER BY id) FROM t WHERE kind = 'c') AS search,
		(SELECT count(*) FROM t WHERE kind = 'a') AS count,
		(SELECT count(*) FROM t) AS total,
		(SELECT string_agg(value || quantity, ' ') FROM adabas_histogram('t', 'kind')) AS histogram,
		(SELECT count(*) FROM adabas_verify('t')) AS faults;
	CREATE VIEW ruled AS SELECT 0 AS id;
	CREATE RULE r AS ON INSERT TO ruled DO INSTEAD (
		INSERT INTO t SELECT i, 'a' FROM generate_series(2001, 2400) i
			WHERE (SELECT pg_advisory_xact_lock(NEW.id) IS NOT NULL);
		TABLE answers);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP VIEW ruled;
	DROP SERVER s CASCADE;
}

session reader
step snapshot	{ BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM t LIMIT 1; }
step cursor		{ BEGIN; DECLARE c CURSOR FOR TABLE answers; }
step fetch		{ FETCH c; }
step look		{ TABLE answers; }
step own_few	{ UPDATE t SET kind = 'c' WHERE id = 1000; }
step own_many	{ UPDATE t SET kind = 'e' WHERE id > 500; }
step own_fold	{ SELECT FROM adabas_reorder('t'); }
step by_rule	{ INSERT INTO ruled VALUES (1); }
step end		{ COMMIT; }

session writer
step begin		{ BEGIN; }
step few		{ DELETE FROM t WHERE id = 1; UPDATE t SET kind = 'c' WHERE id = 4; INSERT INTO t VALUES (0, 'd'); }
step many		{ UPDATE t SET kind = 'd' WHERE id BETWEEN 2 AND 500; }
step fold		{ SELECT FROM adabas_reorder('t'); }
step vacuum		{ VACUUM adabas_store.db1_file1_records, adabas_store.db1_file1_blocks, adabas_store.db1_file1_changes; }
step block		{ SELECT FROM pg_advisory_xact_lock(1); }
step commit		{ COMMIT; }

permutation snapshot few look fold look many vacuum look end look
permutation begin few fold snapshot look commit look end look
permutation snapshot few fold own_few look own_many look end look
permutation snapshot few own_many look own_fold look end look
permutation cursor few fold own_few own_fold own_many vacuum fetch look end

# The actions of a rule share a snapshot, from before the other's fold.
permutation begin block few fold by_rule commit look
