# REPEATABLE READ fails on a record that has changed since its snapshot, and on
# no other.  The expected output is an ordinary table's.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true'),
		n int) SERVER s;
	INSERT INTO t VALUES (1, 'a', 10), (2, 'a', 20);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session a
step begin		{ BEGIN; }
step change		{ UPDATE t SET n = 11, kind = 'b' WHERE id = 1; }
step remove		{ DELETE FROM t WHERE id = 1; }
step hold		{ SELECT id FROM t WHERE id = 1 FOR UPDATE; }
step add		{ INSERT INTO t VALUES (3, 'a', 30); }
step commit		{ COMMIT; }
step rollback	{ ROLLBACK; }

session b
setup			{ BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM t; }
step update		{ UPDATE t SET n = n + 1 WHERE id = 1; }
step other		{ UPDATE t SET kind = 'b' WHERE id = 2; }
step delete		{ DELETE FROM t WHERE kind = 'a'; }
step share		{ SELECT * FROM t WHERE id = 1 FOR SHARE; }
step ignore		{ INSERT INTO t VALUES (3, 'c', 0) ON CONFLICT DO NOTHING; }
step again		{ DELETE FROM t WHERE id = 2; INSERT INTO t VALUES (2, 'c', 0), (2, 'd', 0) ON CONFLICT DO NOTHING; }
step show		{ SELECT * FROM t WHERE kind IN ('a', 'b', 'c') ORDER BY id; }
step end		{ COMMIT; }

permutation change update end show
permutation begin change update commit end
permutation begin change update rollback end show
permutation begin hold update commit end show
permutation remove update end
permutation change delete end
permutation change share end
permutation change add other show end show
permutation add ignore end
permutation again show end
