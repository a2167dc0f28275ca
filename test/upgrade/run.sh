#!/usr/bin/env bash
#
# Release 1.0 writes data on the oldest major of PostgreSQL.  This tree must find
# it whole there, before and after ALTER EXTENSION UPDATE, and on the newest major
# after pg_upgrade and after a dump and restore.  Speaks the Test Anything Protocol.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/lib.sh
. scripts/lib.sh
# shellcheck source=scripts/lib/tap.sh
. scripts/lib/tap.sh

RELEASE_1_0=6e9052cf75440db78792eebed42a62f20ed6a19c

sql() {
	psql -X -q -At -v ON_ERROR_STOP=1 "$@" 2>&1
}

# on_twins PSQL_ARGUMENT...: with the ordinary tables in place of the Adabas files
on_twins() {
	PGOPTIONS='-c search_path=plain' sql "$@"
}

write_to_both() {
	sql -f test/upgrade/writes.sql
	on_twins -f test/upgrade/writes.sql
}

extension_version() {
	sql -c "SELECT extversion FROM pg_extension WHERE extname = 'adabas_fdw'"
}

# objects DATABASE: the extension's objects, with their privileges and comments.
# pg_dump shows them only for a binary upgrade, whose bookkeeping is left out here.
objects() {
	pg_dump --schema-only --binary-upgrade -d "$1" |
		grep -vE "^--|^$|binary_upgrade_(set_|create_empty)|relfrozenxid|^WHERE oid = '[0-9]+';|^.(un)?restrict"
	sql -d "$1" -c "SELECT extversion, extconfig::regclass[], extcondition FROM pg_extension WHERE extname = 'adabas_fdw'"
}

# check_answers WHEN
check_answers() {
	local expected

	expected=$(on_twins -f test/upgrade/answers.sql)
	check "the files answer like their twins $1" "$expected" "$(sql -f test/upgrade/answers.sql)"
	check "adabas_verify finds nothing $1" '' \
		"$(sql -c 'SELECT * FROM pg_foreign_table, adabas_verify(ftrelid::regclass) LIMIT 10')"
}

# check_data WHEN: for the data as release 1.0 left it.  Writes to it.
check_data() {
	check_answers "$1"
	check "definitions, descriptors and passwords are kept $1" "$kept" "$(sql -f test/upgrade/kept.sql)"
	check "a wrong cipher code is refused $1" 1 "$(sql -c BEGIN \
		-c "ALTER USER MAPPING FOR PUBLIC SERVER secret OPTIONS (SET cipher 'X')" -c 'TABLE ledger' | grep -c '^ERROR.*cipher')"
	check "the ISN of a deleted record is not given out again $1" t \
		"$(sql -c BEGIN -c "INSERT INTO people (id) VALUES ('X') RETURNING isn > 90")"
	write_to_both
	check_answers "$1, with more writes"
	sql -c 'SELECT adabas_reorder(ftrelid::regclass) FROM pg_foreign_table' -o /dev/null
	check_answers "$1, with all changes folded"
}

# Release 1.0 damages the inverted lists when a write has waited for a reload.
damage_file() {
	sql -c 'CREATE EXTENSION adabas_fdw' -c 'CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw' \
		-c "CREATE FOREIGN TABLE e (id int OPTIONS (descriptor 'true'), kind text OPTIONS (descriptor 'true')) SERVER hr"
	sql -c BEGIN -c 'TRUNCATE e' -c "INSERT INTO e SELECT 10 * i, 'b' FROM generate_series(1, 10000) i" \
		-c 'DO $$ BEGIN WHILE NOT EXISTS (SELECT FROM pg_locks WHERE NOT granted) LOOP PERFORM pg_sleep(0.01); END LOOP; END $$' \
		-c COMMIT &
	until [ -n "$(sql -c "SELECT 1 FROM pg_locks WHERE relation = 'e'::regclass AND mode = 'AccessExclusiveLock'")" ]; do
		sleep 0.05
	done
	sql -c "DO \$\$ BEGIN
		INSERT INTO e SELECT -i, 'bulk' FROM generate_series(1, 1000) i;
		FOR i IN 1..1000 LOOP INSERT INTO e VALUES (100 * i + 1, 'single'); END LOOP;
	END \$\$"
	wait $!
}

check_repair() {
	local search='SELECT count(*) FROM generate_series(1, 1000) i WHERE (SELECT count(*) FROM e WHERE id = 100 * i + 1) = 1'

	sql -c 'ALTER EXTENSION adabas_fdw UPDATE'
	check 'the damage that release 1.0 did is found' '1|damaged' "$(sql -c 'SELECT file, status FROM adabas_verify_files()')"
	check 'and repaired' '1|repaired' "$(sql -c 'SELECT file, status FROM adabas_repair_files()')"
	check 'every record is found again' 1000 "$(sql -c "$search" -c 'SELECT * FROM adabas_verify_files()')"
}

# check_update WHEN: for a cluster that still has the SQL objects of 1.0
check_update() {
	local fresh

	check "the extension is still at 1.0 $1" 1.0 "$(extension_version)"
	sql -c 'CREATE DATABASE updated TEMPLATE postgres' -c 'CREATE DATABASE fresh'
	check_data "$1"

	sql -d updated -c 'ALTER EXTENSION adabas_fdw UPDATE'
	PGDATABASE=updated check_data "$1 and the update"

	sql -d empty -c 'ALTER EXTENSION adabas_fdw UPDATE'
	sql -d fresh -c 'CREATE EXTENSION adabas_fdw'
	fresh=$(objects fresh)
	[[ $fresh == *'CREATE FUNCTION'* && $fresh == *'COMMENT ON'* && $fresh == *GRANT* ]] || die "The dump lacks the extension's objects."
	check "the update gives the objects of a new installation $1" "$fresh" "$(objects empty)"
	remove_cluster
}

git cat-file -e "$RELEASE_1_0" 2>/dev/null || skip_all 'this is no git checkout that has release 1.0'
find_postgresql
make_work_folder

# Both servers are fetched, so that they are of one date.  pg_upgrade can fail if
# the old server has a later minor release than the new one.
oldest=$(fetch_server "${MAJORS[0]}")
newest=$(fetch_server "${MAJORS[-1]}")

# Release 1.0 writes the data.  It is built without optimization, to save time.
PG_CONFIG=$oldest
old_programs=$(staged --bindir)
mkdir "$WORK/release"
git archive "$RELEASE_1_0" | tar -x -C "$WORK/release"
build_and_stage -C "$WORK/release" EXTRA_CFLAGS='-O0 -g0 -w'
start_cluster fsync=off client_min_messages=error
install -m 644 "$WORK/release/test/formats/reject.jsonl" "$WORK/data/"
sql -f "$WORK/release/test/formats/source.sql" -f test/upgrade/ledger.sql -o /dev/null
write_to_both
sql -c 'CREATE DATABASE empty' -c '\c empty' -c 'CREATE EXTENSION adabas_fdw'
sql -c 'CREATE DATABASE damaged'
PGDATABASE=damaged damage_file
kept=$(sql -f test/upgrade/kept.sql)

# adabas_files hides the count for a ciphered file, so this looks at the tables of release 1.0.
check 'release 1.0 leaves changes pending, in the ciphered files too' 't|t|t' "$(sql -c 'SELECT
	EXISTS (TABLE adabas_store.db1_file1_changes),
	EXISTS (TABLE adabas_store.db2_file1_changes),
	EXISTS (TABLE adabas_store.db2_file2_changes)')"
"$("$newest" --bindir)/pg_dump" --format custom -f "$WORK/dump"
stop_cluster
mv "$WORK/data" "$WORK/original"

build_and_stage
cp -a "$WORK/original" "$WORK/data"
start_cluster
PGDATABASE=damaged check_repair
check_update 'with the new library'

PG_CONFIG=$newest
build_and_stage

# --link comes last, since it uses up the original.
for mode in copy link; do
	create_cluster --no-data-checksums
	as_server pg_upgrade "--$mode" --no-sync -b "$old_programs" -d original -D data >"$WORK/pg_upgrade.log" ||
		die "$(tail -n 10 "$WORK"/data/pg_upgrade_output.d/*/log/pg_upgrade_dump_*.log "$WORK/pg_upgrade.log")"
	start_cluster fsync=off client_min_messages=error
	check_update "after pg_upgrade --$mode"
done

start_cluster fsync=off client_min_messages=error
pg_restore --exit-on-error -d postgres "$WORK/dump"
check 'a restore creates the current version' "$(sed -n "s/^default_version = '\(.*\)'/\1/p" adabas_fdw.control)" \
	"$(extension_version)"
check_data 'after a dump and restore'
done_testing
