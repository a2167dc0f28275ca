# Holds by direct calls: 145 for a record that another holds, 144 for an update
# without a hold, and waiting.

setup
{
	CREATE SERVER ch FOREIGN DATA WRAPPER adabas_fdw OPTIONS (dbid '604');
	CREATE FOREIGN TABLE held () SERVER ch OPTIONS (file '1', fdt '1,AA,1,A,DE');
	INSERT INTO held VALUES (1, 'a'), (2, 'a');
	CREATE FUNCTION run(command text, options text DEFAULT '', record bytea DEFAULT NULL,
						OUT response int, OUT isn bigint, OUT aa text) LANGUAGE sql AS $$
		SELECT response, isn, encode(record_buffer, 'escape')
		FROM adabas_call('ch', command, 1, 1, options => options, format_buffer => 'AA.',
						 record_buffer => record, search_buffer => 'AA.', value_buffer => 'a') $$;
}

teardown
{
	DROP FUNCTION run;
	DO $$ BEGIN PERFORM adabas_drop_file('ch', 1); END $$;
	SET client_min_messages = warning;
	DROP SERVER ch CASCADE;
}

session first
setup { BEGIN; }
step hold { SELECT * FROM run('HI'); }
step share { SELECT * FROM run('HI', 'S'); }
step for_update { SELECT aa FROM held WHERE isn = 1 FOR UPDATE; }
step update { SELECT * FROM run('A1', '', 'b'); }
step delete { SELECT * FROM run('E1'); }
step commit { COMMIT; }

session second
setup { BEGIN; }
step try_all { SELECT c, r.* FROM unnest(ARRAY['HI', 'L4', 'S4', 'A1', 'E1']) c, run(c, 'R', 'c') r; }
step try_share { SELECT * FROM run('L4', 'RS'); }
step try_sql { SELECT isn FROM held FOR UPDATE SKIP LOCKED; }
step read { SELECT * FROM run('L1'); }
step read_held { SELECT * FROM run('L4'); }
step find_held { SELECT * FROM run('S4'); }
step update_second { SELECT * FROM run('A1', '', 'c'); }
teardown { COMMIT; }

# Another's hold is no hold of ours, and the transaction goes on after 145.
permutation hold try_all update_second read try_sql commit read_held update_second
permutation for_update try_all commit

# Shared holds go together, and allow no update.
permutation share try_share update try_all commit

# Whoever waits gets the newest version, or finds that it has gone.
permutation hold read_held update commit update_second
permutation delete read_held commit
permutation hold update find_held commit
