# A file changes while a transaction has an older snapshot.  Its queries still
# find what it sees; what cannot be answered is a serialization failure.

setup
{
	CREATE SERVER s FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE t (isn bigint, id int OPTIONS (descriptor 'unique'),
		kind text OPTIONS (descriptor 'true'), n int) SERVER s;
	INSERT INTO t VALUES (1, 1, 'a', 10), (2, 2, 'a', 20), (3, 3, 'b', 30);
}

teardown
{
	SELECT adabas_drop_file('s', 1);
	DROP SERVER s CASCADE;
}

session old
step snapshot	{ BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1; }
step look
{
	SELECT (SELECT array_agg(id ORDER BY id) FROM t WHERE n >= 20) AS n_from_20,
		(SELECT count(*) FROM t WHERE n = 10) AS n_is_10,
		(SELECT id FROM t WHERE n = 30) AS n_is_30,
		ARRAY(SELECT n FROM t ORDER BY n DESC LIMIT 2) AS highest,
		(SELECT count(*) FROM t WHERE kind = 'a') AS kind_is_a,
		(SELECT count(*) FROM adabas_verify('t')) AS faults;
}
step histogram	{ SELECT value, quantity FROM adabas_histogram('t', 'n'); }
step write		{ UPDATE t SET n = 21, kind = 'b' WHERE id = 2; }
step own_invert	{ SELECT adabas_add_descriptor('t', 'n'); }
step own_column	{ ALTER FOREIGN TABLE t ADD COLUMN note text; }
step own_default	{ ALTER FOREIGN TABLE t ADD COLUMN grade int NOT NULL DEFAULT 1; SELECT sum(grade) FROM t; }
step own_fold	{ SELECT FROM adabas_reorder('t'); }
step reuse_id	{ INSERT INTO t VALUES (9, 1, 'a', 0); }
step reuse_isn	{ INSERT INTO t VALUES (1, 9, 'a', 0); }
step end		{ COMMIT; }

session new
step begin		{ BEGIN; }
step change		{ UPDATE t SET n = 40, kind = 'b' WHERE id = 1; }
step add		{ INSERT INTO t VALUES (4, 4, 'b', 50); }
step remove		{ DELETE FROM t WHERE id = 1; }
step invert		{ SELECT adabas_add_descriptor('t', 'n', is_unique => true); }
step release	{ SELECT adabas_release_descriptor('t', 'kind'); }
step derive		{ SELECT adabas_add_descriptor('t', 'S1=AB(1,1)'); }
step underive	{ SELECT adabas_release_descriptor('t', 'S1'); }
step restore	{ SELECT adabas_add_descriptor('t', 'kind'); }
step fold		{ SELECT FROM adabas_reorder('t'); }
step commit		{ COMMIT; }

permutation snapshot change invert look write look end look histogram
permutation snapshot invert histogram end
permutation snapshot change release look write look end look
permutation derive snapshot underive look end
permutation snapshot release change restore look write look end look

# Lists are built for all later snapshots, so not from an outdated one.
permutation snapshot change own_invert end
permutation snapshot invert own_column end
permutation snapshot fold own_invert end

# Nor can a default be given to records that the snapshot does not see.
permutation snapshot add own_default end own_default
permutation add snapshot own_default end

# Two records that one snapshot sees never share a key.
permutation snapshot remove reuse_id end reuse_id
permutation snapshot remove reuse_isn end reuse_isn

# A fold happens at commit, under a snapshot of its own, so it neither fails
# under an old one nor waits for a transaction that is still open.
permutation snapshot change fold own_fold look end look
permutation begin change fold own_fold commit look

# A change of the file waits for its writers, and they for it.
permutation begin change own_invert commit look histogram
permutation begin invert write commit look histogram
