# Under READ COMMITTED a writer follows a record to its newest version, and
# tests its conditions again.  The expected output is an ordinary table's.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (id int OPTIONS (descriptor 'unique'), kind text OPTIONS (descriptor 'true'),
		n int, twice int GENERATED ALWAYS AS (n * 2) STORED) SERVER s;
	INSERT INTO t VALUES (1, 'a', 10), (2, 'a', 20), (3, 'b', 30);
	CREATE TABLE amounts (id int, kind text, n int);
	INSERT INTO amounts VALUES (1, 'a', 100), (1, 'b', 1000), (2, 'a', 200);
	CREATE FUNCTION report() RETURNS trigger LANGUAGE plpgsql AS $$
	BEGIN
		RAISE NOTICE '% % of %: %', TG_WHEN, TG_OP, OLD.id, OLD.n;
		RETURN coalesce(NEW, OLD);
	END $$;
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
	DROP TABLE amounts;
	DROP FUNCTION report;
}

session a
step begin		{ BEGIN; }
step add		{ UPDATE t SET n = n + 1 WHERE id = 1; }
step move		{ UPDATE t SET kind = 'b' WHERE id = 1; }
step remove		{ DELETE FROM t WHERE id = 1; }
step change_amounts	{ UPDATE amounts SET n = 7 WHERE id = 1; }
step commit		{ COMMIT; }
step rollback	{ ROLLBACK; }
step triggers
{
	CREATE TRIGGER b BEFORE UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION report();
	CREATE TRIGGER a AFTER UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION report();
}

session b
step by_key		{ UPDATE t SET n = n + 5 WHERE id = 1 RETURNING *; }
step by_kind	{ UPDATE t SET n = n + 5 WHERE kind = 'a'; }
step by_filter	{ UPDATE t SET n = n + 5 WHERE n % 2 = 0; }
step by_join	{ UPDATE t SET n = t.n + a.n FROM amounts a WHERE a.id = t.id AND a.kind = t.kind; }
step by_self	{ UPDATE t SET n = t.n + o.n FROM t o WHERE t.id = 1 AND o.id = t.id + 2; }
step by_count	{ UPDATE t SET n = n + (SELECT count(*) FROM t o WHERE o.kind = t.kind) WHERE id = 1; }
step from_file	{ UPDATE amounts a SET n = a.n + t.n FROM t WHERE t.id = a.id AND t.kind = a.kind RETURNING a.*; }
step delete		{ DELETE FROM t WHERE kind = 'a' AND id = 1 RETURNING *; }
step show		{ SELECT * FROM t WHERE kind IN ('a', 'b') ORDER BY id; }

permutation begin add by_key commit show
permutation begin add by_key rollback show
permutation begin move by_key commit show
permutation begin remove by_key commit show
permutation begin move by_kind commit show
permutation begin add by_filter commit show
permutation begin add by_join commit show
permutation begin move by_join commit show
permutation begin add by_self commit show
permutation begin move by_count commit show
permutation begin change_amounts from_file commit
permutation begin add delete commit show
permutation begin move delete commit show
permutation triggers begin add by_key commit show
permutation triggers begin move by_kind commit show
permutation triggers begin add by_filter commit show
permutation triggers begin add by_join commit show
permutation triggers begin add delete commit show
permutation triggers begin remove by_key commit show
