# SERIALIZABLE catches write skew, whether the transactions read records,
# counts or histograms, and wherever the index entries are at the time.  An
# ordinary table, with GROUP BY for the histogram, fails the same transactions.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), duty text OPTIONS (descriptor 'true'),
		n int) SERVER s;
	INSERT INTO t VALUES (1, 'on', 1), (2, 'on', 1);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session a
setup				{ BEGIN ISOLATION LEVEL SERIALIZABLE; }
step a_records		{ SELECT sum(n) FROM t; }
step a_key			{ SELECT n FROM t WHERE id = 4; }
step a_count		{ SELECT count(*) FROM t WHERE duty = 'on'; }
step a_histogram	{ SELECT value, quantity FROM adabas_histogram('t', 'duty'); }
step a_zero			{ UPDATE t SET n = 0 WHERE id = 1; }
step a_leave		{ UPDATE t SET duty = 'off' WHERE id = 1; }
step a_join			{ INSERT INTO t VALUES (3, 'on', 1); }
step a_many			{ INSERT INTO t SELECT i, CASE i WHEN 2000 THEN 'on' ELSE 'x' END FROM generate_series(10, 2000) i; }
step a_commit		{ COMMIT; }

session b
setup				{ BEGIN ISOLATION LEVEL SERIALIZABLE; }
step b_records		{ SELECT sum(n) FROM t; }
step b_key			{ SELECT n FROM t WHERE id = 3; }
step b_count		{ SELECT count(*) FROM t WHERE duty = 'on'; }
step b_histogram	{ SELECT value, quantity FROM adabas_histogram('t', 'duty'); }
step b_zero			{ UPDATE t SET n = 0 WHERE id = 2; }
step b_leave		{ UPDATE t SET duty = 'off' WHERE id = 2; }
step b_join			{ INSERT INTO t VALUES (4, 'on', 1); }
step b_commit		{ COMMIT; }

session c
step fold			{ SELECT FROM adabas_reorder('t'); }

permutation a_records b_records a_zero b_zero a_commit b_commit
permutation a_key b_key a_join b_join a_commit b_commit
permutation a_count b_count a_leave b_leave a_commit b_commit
permutation fold a_count b_count a_leave b_leave a_commit b_commit
permutation fold a_count b_count a_join b_join a_commit b_commit
permutation fold a_histogram b_histogram a_leave b_leave a_commit b_commit

# The read comes after the write that it misses.
permutation fold a_leave b_leave a_count b_count a_commit b_commit
permutation b_zero a_count a_join a_commit fold b_count b_leave b_commit

# A large statement, which at other levels writes no pending changes.
permutation fold a_count b_count b_join a_many a_commit b_commit

# No cycle, no failure.
permutation a_zero b_zero a_commit b_commit
permutation a_join b_join a_commit b_commit
permutation a_count b_join b_commit a_commit
