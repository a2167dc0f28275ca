# shellcheck shell=bash
#
# What the scripts share: installing packages, building, and a throw-away
# cluster.  Source it from the top of the tree.
#
# Nothing is installed into the system's PostgreSQL.  The extension is staged in
# a temporary folder, which Debian's setting extension_destdir points to.

PG_CONFIG=${PG_CONFIG:-/usr/lib/postgresql/15/bin/pg_config}
# shellcheck disable=SC2034 # used by the scripts that source this
BUILD_PACKAGES=(make gcc libc6-dev postgresql postgresql-server-dev-15 libpq-dev
	libroaring-dev libicu-dev libssl-dev zlib1g-dev)

# install_packages PACKAGE...: those that are missing
install_packages() {
	local missing=() package sudo=()

	for package in "$@"; do
		dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
			missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	[ "$(id -u)" = 0 ] || sudo=(sudo)
	echo "Installing ${missing[*]}"
	"${sudo[@]}" apt-get update -qq
	"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# as_server COMMAND...: as the user that owns the cluster, since root cannot
as_server() {
	if [ "$(id -u)" = 0 ]; then
		(cd "$WORK" && setpriv --reuid postgres --regid postgres --init-groups env HOME="$WORK" "$@")
	else
		(cd "$WORK" && "$@")
	fi
}

# give_to_server PATH...
give_to_server() {
	[ "$(id -u)" != 0 ] || chown -R postgres: "$@"
}

clean_up() {
	if [ -f "$WORK/data/postmaster.pid" ]; then
		as_server pg_ctl stop -s -D "$WORK/data" -m immediate || true
	fi
	rm -rf "$WORK"
}

# make_work_folder: sets WORK, which the server can read and which goes on exit
make_work_folder() {
	WORK=$(mktemp -d "${TMPDIR:-/tmp}/adabas_fdw.XXXXXX")
	trap clean_up EXIT
	trap 'exit 130' INT TERM
	give_to_server "$WORK"
}

# build_and_stage: builds, installs under $WORK/stage, and puts the programs on PATH
build_and_stage() {
	local bindir

	bindir=$("$PG_CONFIG" --bindir)
	make -s -j"$(nproc)" PG_CONFIG="$PG_CONFIG"
	(umask 022 && make -s install PG_CONFIG="$PG_CONFIG" DESTDIR="$WORK/stage")
	export PATH=$WORK/stage$bindir:$bindir:$PATH
}

# start_cluster [SETTING=VALUE]...: on a socket in $WORK, and points libpq at it
start_cluster() {
	unset PGDATA PGHOSTADDR PGSERVICE PGOPTIONS PGCLIENTENCODING
	export PGHOST=$WORK PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
	as_server initdb -D "$WORK/data" -U postgres -A trust -E UTF8 --locale C.UTF-8 --no-sync >/dev/null
	printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$WORK'" \
		"extension_destdir = '$WORK/stage'" "$@" >>"$WORK/data/postgresql.conf"
	as_server pg_ctl start -s -w -t 300 -D "$WORK/data" -l "$WORK/server.log" ${SERVER_PROGRAM:+-p "$SERVER_PROGRAM"}
}
