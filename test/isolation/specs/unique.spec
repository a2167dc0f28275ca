# A writer waits for the fate of a rival with the same unique value or ISN.
# With an ordinary table, only the wording of the errors differs.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (isn bigint, id int OPTIONS (descriptor 'unique'),
		code text OPTIONS (descriptor 'unique')) SERVER s;
	INSERT INTO t VALUES (1, 1, 'a'), (2, 2, 'b');
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session a
setup			{ BEGIN; }
step add		{ INSERT INTO t VALUES (5, 5, 'e'); }
step rename		{ UPDATE t SET code = 'e' WHERE id = 1; }
step remove		{ DELETE FROM t WHERE id = 1; }
step commit		{ COMMIT; }
step rollback	{ ROLLBACK; }

session b
step same_id	{ INSERT INTO t VALUES (6, 5, 'f'); }
step same_isn	{ INSERT INTO t VALUES (5, 6, 'f'); }
step old_code	{ INSERT INTO t VALUES (6, 6, 'a'); }
step ignore		{ INSERT INTO t VALUES (6, 6, 'e'), (7, 6, 'g') ON CONFLICT DO NOTHING RETURNING *; }
step update		{ UPDATE t SET code = 'e' WHERE id = 2; }
step show		{ SELECT * FROM t ORDER BY isn; }

permutation add same_id commit show
permutation add same_id rollback show
permutation add same_isn commit show
permutation add same_isn rollback show
permutation add ignore commit show
permutation add ignore rollback show
permutation rename update commit show
permutation rename old_code commit show
permutation remove old_code commit show
permutation remove old_code rollback show
