# shellcheck shell=bash
#
# A throw-away cluster with the extension, in a temporary folder.
#
# Nothing is installed into the PostgreSQL that PG_CONFIG names.  Its files are
# copied to the same paths under $WORK/stage, and the extension is installed
# there.  The copy works because a server finds its files relative to its program.
# A server that was fetched into $WORK is used as it is.

# The user that owns the cluster when root runs a script, since root cannot.
server_user() {
	id -un postgres 2>/dev/null || echo nobody
}

# as_server COMMAND...: as the user that owns the cluster
as_server() {
	local user

	if [ "$(id -u)" = 0 ]; then
		user=$(server_user)
		(cd "$WORK" && setpriv --reuid "$user" --regid "$(id -g "$user")" --init-groups env HOME="$WORK" "$@")
	else
		(cd "$WORK" && "$@")
	fi
}

# give_to_server PATH...
give_to_server() {
	[ "$(id -u)" != 0 ] || chown -R "$(server_user):" "$@"
}

remove_cluster() {
	if [ -f "$WORK/data/postmaster.pid" ]; then
		as_server pg_ctl stop -s -D "$WORK/data" -m immediate || true
	fi
	rm -rf "$WORK/data"
}

clean_up() {
	remove_cluster
	rm -rf "$WORK"
}

# make_work_folder: sets WORK, which the server can read and which goes on exit
make_work_folder() {
	WORK=$(mktemp -d "${TMPDIR:-/tmp}/adabas_fdw.XXXXXX")
	trap clean_up EXIT
	trap 'exit 130' INT TERM
	give_to_server "$WORK"
}

# Prints the root of the copy, or nothing if none is needed.
stage_root() {
	[[ $PG_CONFIG == "$WORK"/* ]] || echo "$WORK/stage"
}

# staged PG_CONFIG_OPTION: prints where the copy has that file or folder
staged() {
	echo "$(stage_root)$("$PG_CONFIG" "$1")"
}

# copy_server: without any adabas_fdw
copy_server() {
	local bindir

	bindir=$("$PG_CONFIG" --bindir)
	mkdir -p "$WORK/stage"
	rm -rf "$(staged --bindir)" "$(staged --pkglibdir)" "$(staged --sharedir)"

	# Programs and libpq may lie among the system's own, so they are picked by name.
	{
		find -L "$bindir" "$("$PG_CONFIG" --libdir)" -maxdepth 1 -type f \( -name postgres -o -name initdb -o \
			-name psql -o -name pgbench -o -name createdb -o -name vacuumdb -o -name 'pg_*' -o -name 'libpq.so.*' \) -print0
		find -L "$("$PG_CONFIG" --pkglibdir)" "$("$PG_CONFIG" --sharedir)" -type f ! -name 'adabas_fdw*' -print0
	} | sort -zu | xargs -0 cp --parents -t "$WORK/stage"
	chmod -R u+w "$WORK/stage"
	give_to_server "$WORK/stage"
	LD_LIBRARY_PATH=$(staged --libdir)${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
	export LD_LIBRARY_PATH
}

# stage_server: makes the copy, and puts its programs on PATH
stage_server() {
	[ -z "$(stage_root)" ] || copy_server
	PATH=$(staged --bindir):$PATH
}

# build_and_stage [MAKE_ARGUMENT...]: builds, and installs into a new copy of the server
# shellcheck disable=SC2120
build_and_stage() {
	make -s -j"$(nproc)" PG_CONFIG="$PG_CONFIG" "$@"
	stage_server
	(umask 022 && make -s install PG_CONFIG="$PG_CONFIG" DESTDIR="$(stage_root)" "$@")
}

# create_cluster [INITDB_OPTION...]: with a socket in $WORK, and points libpq at it
# shellcheck disable=SC2120
create_cluster() {
	unset PGDATA PGHOSTADDR PGSERVICE PGOPTIONS PGCLIENTENCODING
	export PGHOST=$WORK PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
	as_server initdb -D "$WORK/data" -U postgres -A trust -E UTF8 --locale C.UTF-8 --no-sync "$@" >/dev/null
	printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$WORK'" >>"$WORK/data/postgresql.conf"

	# Some builds look in their old place even when copied.  From 18 on, they can be told the new one.
	if [ -n "$(stage_root)" ] && [ "$(major_of "$PG_CONFIG")" -ge 18 ]; then
		printf '%s\n' "extension_control_path = '$(staged --sharedir)'" \
			"dynamic_library_path = '$(staged --pkglibdir)'" >>"$WORK/data/postgresql.conf"
	fi
}

# start_cluster [SETTING=VALUE]...: creates it first, if there is none
start_cluster() {
	[ -d "$WORK/data" ] || create_cluster
	printf '%s\n' "$@" >>"$WORK/data/postgresql.conf"
	as_server pg_ctl start -s -w -t 300 -D "$WORK/data" -l "$WORK/server.log" ${SERVER_PROGRAM:+-p "$SERVER_PROGRAM"}
}

stop_cluster() {
	as_server pg_ctl stop -s -t 300 -D "$WORK/data"
}
