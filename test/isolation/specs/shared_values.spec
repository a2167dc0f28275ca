# Writers of different records do not wait for each other, although they share
# descriptor values, write enough to fold, or meet a fold that is still open.
# No step may wait.  The expected output is an ordinary table's.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true'),
		tags text[] OPTIONS (descriptor 'true')) SERVER s;
	INSERT INTO t SELECT i, 'old', ARRAY['x'] FROM generate_series(1, 2000) i;
	INSERT INTO t VALUES (0, 'old', ARRAY['x']);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session a
setup			{ BEGIN; }
step a_one		{ UPDATE t SET kind = 'new', tags = ARRAY['y'] WHERE id = 1; INSERT INTO t VALUES (-1, 'new', ARRAY['y']); }
step a_many		{ UPDATE t SET kind = 'new', tags = ARRAY['y'] WHERE id BETWEEN 10 AND 999; }
step a_fold		{ SELECT FROM adabas_reorder('t'); }
step a_commit	{ COMMIT; }
step a_rollback	{ ROLLBACK; }

session b
setup			{ BEGIN; }
step b_one		{ DELETE FROM t WHERE id = 0; INSERT INTO t VALUES (-2, 'new', ARRAY['x', 'y']); }
step b_many		{ UPDATE t SET kind = 'new', tags = ARRAY['x', 'y'] WHERE id >= 1000; }
step b_commit	{ COMMIT; }
step check
{
	SELECT kind, count(*), (SELECT count(*) FROM t WHERE tags @> ARRAY['y']) AS y,
		(SELECT count(*) FROM adabas_verify('t')) AS faults
	FROM t GROUP BY kind ORDER BY kind;
}

permutation a_one b_one a_commit b_commit check
permutation a_many b_many b_one a_one b_commit a_commit check
permutation a_fold b_one b_many b_commit a_one a_commit check
permutation a_many b_many a_rollback b_one b_commit check
