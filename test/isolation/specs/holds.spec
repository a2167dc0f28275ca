# FOR UPDATE and FOR SHARE hold the records that they return, and no others.
# The expected output is an ordinary table's.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), state text OPTIONS (descriptor 'true'),
		n int) SERVER s;
	INSERT INTO t VALUES (1, 'new', 30), (2, 'new', 20), (3, 'new', 10);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session a
setup				{ BEGIN; }
step a_hold			{ SELECT * FROM t WHERE id = 1 FOR UPDATE; }
step a_share		{ SELECT * FROM t WHERE id = 1 FOR SHARE; }
step a_joined		{ SELECT t.id FROM t JOIN (VALUES (20), (40)) v (n) USING (n) FOR UPDATE OF t; }
step a_next			{ SELECT id FROM t WHERE state = 'new' ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED; }
step a_least		{ SELECT id FROM t WHERE state = 'new' ORDER BY n LIMIT 1 FOR UPDATE SKIP LOCKED; }
step a_change		{ UPDATE t SET n = n + 1 WHERE id = 1; }
step a_finish		{ UPDATE t SET state = 'done' WHERE id = 1; }
step a_remove		{ DELETE FROM t WHERE id = 1; }
step a_save			{ SAVEPOINT p; }
step a_undo			{ ROLLBACK TO p; }
step a_commit		{ COMMIT; }

session b
setup				{ BEGIN; }
step b_read			{ SELECT * FROM t WHERE id = 1; }
step b_hold			{ SELECT * FROM t WHERE state = 'new' ORDER BY id FOR UPDATE; }
step b_joined		{ SELECT t.*, o.id FROM t JOIN t o ON o.id = t.id + 1 ORDER BY t.id FOR UPDATE OF t; }
step b_share		{ SELECT * FROM t WHERE id = 1 FOR SHARE NOWAIT; }
step b_nowait		{ SELECT * FROM t WHERE id = 1 FOR UPDATE NOWAIT; }
step b_free			{ SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED; }
step b_update		{ UPDATE t SET n = n + 1 WHERE id = 1 RETURNING *; }
step b_take
{
	UPDATE t SET state = 'taken'
	WHERE id = (SELECT id FROM t WHERE state = 'new' ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING id;
}
step b_commit		{ COMMIT; }

permutation a_hold b_read b_update a_commit b_commit
permutation a_hold b_nowait a_commit b_commit
permutation a_hold b_share a_commit b_commit
permutation a_share b_share b_update a_commit b_commit
permutation a_change b_nowait a_commit b_commit
permutation a_change b_hold a_commit b_commit
permutation a_change b_joined a_commit b_commit
permutation a_finish b_hold a_commit b_commit
permutation a_remove b_hold a_commit b_commit
permutation a_joined b_free a_commit b_commit
permutation a_least b_free a_commit b_commit
permutation a_next b_take b_take b_take a_commit b_take b_commit
permutation a_save a_hold b_update a_undo b_commit a_commit
