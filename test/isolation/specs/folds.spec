# A snapshot sees all that its own transaction has done, even what rests on
# commits that it does not see.  No fold may be misled by that, nor mislead it.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'true'), kind text OPTIONS (descriptor 'true'), n int) SERVER s;
	INSERT INTO t SELECT i, 'a', i FROM generate_series(1, 1000) i;

	-- The statements of a rule share one snapshot.
	CREATE VIEW folding AS SELECT 0 AS id;
	CREATE RULE r AS ON INSERT TO folding DO INSTEAD (
		SELECT pg_advisory_xact_lock(1); INSERT INTO t SELECT -i, 'a' FROM generate_series(1, 4000) i;
		SELECT adabas_reorder('t'); SELECT count(*) FROM t);
	CREATE VIEW inverting AS SELECT 0 AS id;
	CREATE RULE r AS ON INSERT TO inverting DO INSTEAD (
		SELECT pg_advisory_xact_lock(1); SELECT adabas_add_descriptor('t', 'n');
		SELECT count(*) FROM t WHERE n > 0);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP VIEW folding, inverting;
	DROP SERVER s CASCADE;
}

session a
step write_both_ways
{
	DO $$ BEGIN
		INSERT INTO t SELECT -i, 'bulk' FROM generate_series(1, 1000) i;
		FOR i IN 1..1000 LOOP INSERT INTO t VALUES (100 * i + 1, 'single'); END LOOP;
	END $$;
}
step find_singles	{ SELECT count(*) FROM generate_series(1, 1000) i WHERE (SELECT count(*) FROM t WHERE id = 100 * i + 1) = 1; }
step fold_in_rule	{ INSERT INTO folding VALUES (1); }
step invert_in_rule	{ INSERT INTO inverting VALUES (1); }
step undo_inverting	{ BEGIN; INSERT INTO t VALUES (0, 'a'); SAVEPOINT s; SELECT adabas_add_descriptor('t', 'n'); ROLLBACK TO s; }
step rollback		{ ROLLBACK; }
step check			{ SELECT count(*), (SELECT count(*) FROM adabas_verify('t')) AS faults FROM t; }

session b
setup			{ BEGIN; }
step reload		{ TRUNCATE t; INSERT INTO t SELECT 10 * i, 'b' FROM generate_series(1, 10000) i; }
step fold		{ SELECT FROM pg_advisory_xact_lock(1); INSERT INTO t VALUES (9999, 'a', 1); SELECT FROM adabas_reorder('t'); }
step commit		{ COMMIT; }

permutation reload write_both_ways commit find_singles check
permutation fold fold_in_rule commit check
permutation fold invert_in_rule commit check
permutation undo_inverting fold invert_in_rule commit rollback check
