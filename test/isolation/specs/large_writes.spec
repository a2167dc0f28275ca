# Large writes that overlap leave no changes pending, whichever commits first.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true')) SERVER s;
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session a
setup			{ BEGIN; }
step a_write	{ INSERT INTO t SELECT i, 'a' FROM generate_series(1, 6000) i; }
step a_commit	{ COMMIT; }
step a_rollback	{ ROLLBACK; }

session b
setup			{ BEGIN; }
step b_write	{ INSERT INTO t SELECT -i, 'b' FROM generate_series(1, 7000) i; }
step b_commit	{ COMMIT; }
step check
{
	SELECT kind, count(*), (SELECT pending_changes FROM adabas_files) AS pending,
		(SELECT count(*) FROM adabas_verify('t')) AS faults
	FROM t GROUP BY kind ORDER BY kind;
}

permutation a_write b_write a_commit b_commit check
permutation a_write b_write b_commit a_commit check
permutation a_write b_write a_rollback b_commit check
