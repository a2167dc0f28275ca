#!/usr/bin/env bash
#
# Installs the last commit in each way that the README gives, into a folder of
# its own, and runs the main job from there.  Speaks the Test Anything Protocol.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib.sh
. scripts/lib.sh
# shellcheck source=scripts/lib/tap.sh
. scripts/lib/tap.sh

git rev-parse -q --verify HEAD >/dev/null 2>&1 || skip_all 'not a git checkout'
find_postgresql
install_packages unzip
make_work_folder

# main_job NAME: with what is installed under $WORK/stage
main_job() {
	local count

	createdb "$1"
	psql -X -q -d "$1" -c 'CREATE EXTENSION adabas_fdw' -c 'CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw'
	(cd "$WORK/examples" &&
		"$(staged --bindir)/adabas_load" -q -d "$1" -s hr -t employees --fdt employees.fdt --ddm employees.ddm employees.dcu)
	count=$(psql -X -At -d "$1" -c "SELECT count(*) FROM employees WHERE city = 'LYON'")
	check "the $1 loads and searches the example" "$(grep -c '"LYON"' examples/employee_records.jsonl)" "$count"
}

cp -r examples "$WORK/"
stage_server
start_cluster fsync=off
umask 022

git clone -q "file://$PWD" "$WORK/clone" 2>/dev/null
make -s -C "$WORK/clone" -j"$(nproc)" PG_CONFIG="$PG_CONFIG"
make -s -C "$WORK/clone" PG_CONFIG="$PG_CONFIG" install DESTDIR="$WORK/stage"
make -s -C "$WORK/clone" PG_CONFIG="$PG_CONFIG" dist
check 'make dist packs META.json' 1 "$(unzip -l "$WORK"/clone/adabas_fdw-*.zip | grep -c '/META.json$')"
mv "$WORK/clone" "$WORK/moved"
main_job clone

if is_from_debian "$("$PG_CONFIG" --bindir)"; then
	# dpkg must find the system's libpq, not the staged copy.
	package=$WORK/moved/$(env -u LD_LIBRARY_PATH "$WORK/moved/scripts/package")
	check 'the package is named after the major' "postgresql-$(major_of "$PG_CONFIG")-adabas-fdw" \
		"$(dpkg-deb --field "$package" Package)"
	check 'it can be installed beside that of another major' '' \
		"$(dpkg-deb --fsys-tarfile "$package" | tar -t | grep -vE "/\$|[/-]$(major_of "$PG_CONFIG")[/-]")"
	stop_cluster
	stage_server
	dpkg-deb --extract "$package" "$WORK/stage"
	rm -rf "$WORK/moved"
	start_cluster
	main_job package
else
	skip 'this PostgreSQL is not from a Debian package'
fi
done_testing
