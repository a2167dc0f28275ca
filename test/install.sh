#!/usr/bin/env bash
#
# Installs the last commit in each way that the README gives, into a folder of
# its own, and runs the main job from there.  Speaks the Test Anything Protocol.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib.sh
. scripts/lib.sh

if ! git rev-parse -q --verify HEAD >/dev/null 2>&1; then
	echo '1..0 # SKIP not a git checkout'
	exit
fi
install_packages "${BUILD_PACKAGES[@]}" unzip
make_work_folder
bindir=$("$PG_CONFIG" --bindir)
PATH=$bindir:$PATH
number=0

# check NAME EXPECTED ACTUAL
check() {
	number=$((number + 1))
	if [ "$2" = "$3" ]; then
		echo "ok $number - $1"
	else
		printf 'not ok %d - %s\n# expected %s, got %s\n' $number "$1" "$2" "$3"
	fi
}

# main_job NAME: with what is installed under $WORK/stage
main_job() {
	local count

	createdb "$1"
	psql -X -q -d "$1" -c 'CREATE EXTENSION adabas_fdw' -c 'CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw'
	(cd "$WORK/examples" &&
		"$WORK/stage$bindir/adabas_load" -q -d "$1" -s hr -t employees --fdt employees.fdt --ddm employees.ddm employees.dcu)
	count=$(psql -X -At -d "$1" -c "SELECT count(*) FROM employees WHERE city = 'LYON'")
	check "the $1 loads and searches the example" "$(grep -c '"LYON"' examples/employees.jsonl)" "$count"
}

cp -r examples "$WORK/"
start_cluster fsync=off
umask 022

git clone -q "file://$PWD" "$WORK/clone" 2>/dev/null
make -s -C "$WORK/clone" -j"$(nproc)" PG_CONFIG="$PG_CONFIG"
make -s -C "$WORK/clone" PG_CONFIG="$PG_CONFIG" install DESTDIR="$WORK/stage"
make -s -C "$WORK/clone" PG_CONFIG="$PG_CONFIG" dist
check 'make dist packs META.json' 1 "$(unzip -l "$WORK"/clone/adabas_fdw-*.zip | grep -c '/META.json$')"
mv "$WORK/clone" "$WORK/moved"
main_job clone

package=$("$WORK/moved/scripts/package" | tail -n 1)
rm -r "$WORK/stage"
dpkg-deb --extract "$WORK/moved/$package" "$WORK/stage"
rm -rf "$WORK/moved"
main_job package
echo "1..$number"
