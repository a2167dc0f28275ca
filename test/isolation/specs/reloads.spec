# A statement whose snapshot is from before a reload, or before a column got its
# default, never gives rows that the file did not hold.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int, kind text OPTIONS (descriptor 'true')) SERVER s;
	CREATE FOREIGN TABLE second () SERVER s OPTIONS (file '1');
	INSERT INTO t VALUES (1, 'old'), (2, 'old'), (3, 'old');

	-- A cached plan takes its locks before its snapshot.
	CREATE FUNCTION by_t() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT count(*) FROM t); END';
	CREATE FUNCTION by_second() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT count(*) FROM second); END';
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP FUNCTION by_t, by_second;
	DROP SERVER s CASCADE;
}

session a
step by_t		{ SELECT by_t(); }
step by_second	{ SELECT by_second(); }
step histogram	{ SELECT value, quantity FROM adabas_histogram('t', 'kind'); }
step listing	{ SELECT records FROM adabas_files; }
step find		{ SELECT count(*) FROM adabas_find('second', 'AB,3,A.', 'new'); }
step call		{ SELECT quantity FROM adabas_call('s', 'S1', 1, search_buffer => 'AB,3,A.', value_buffer => 'new'); }
step copy		{ COPY second (id) FROM PROGRAM 'echo 9'; }
step analyze	{ ANALYZE second; SELECT reltuples FROM pg_class WHERE oid = 'second'::regclass; }
step snapshot	{ BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1; }
step insert		{ INSERT INTO t VALUES (4, 'own'); }
step read		{ SELECT * FROM t ORDER BY id; }
step end		{ COMMIT; }

session b
setup			{ BEGIN; }
step reload		{ TRUNCATE t; INSERT INTO t VALUES (1, 'new'), (2, 'new'); }
step recreate
{
	SELECT adabas_drop_file('s', 1);
	CREATE FOREIGN TABLE anew (id int, kind text OPTIONS (descriptor 'true')) SERVER s OPTIONS (file '1', encoding 'UTF-8');
}
step compact	{ CLUSTER adabas_store.db1_file1_records USING db1_file1_records_pkey; }
step add_column	{ ALTER FOREIGN TABLE t ADD grade int; UPDATE t SET grade = 7 WHERE id = 1; }
step add_default	{ ALTER FOREIGN TABLE t ADD grade int NOT NULL DEFAULT 7; }
step commit		{ COMMIT; }

# These wait before they take the snapshot that they read with.
permutation by_t reload by_t commit
permutation reload find commit
permutation reload call commit
permutation reload copy commit by_t
permutation reload analyze commit

# These cannot.
permutation by_second reload by_second commit by_second
permutation reload histogram commit histogram
permutation reload listing commit listing
permutation by_t recreate by_t commit

# New storage with the old rows in it is no reload.
permutation by_t compact by_t commit

permutation snapshot add_column commit read end
permutation snapshot add_default commit insert read end read
