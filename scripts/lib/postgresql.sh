# shellcheck shell=bash
#
# Chooses the PostgreSQL to build for, and fetches other majors for the tests.

# The majors that the project supports, oldest first.
MAJORS=(15 16 17 18)

# major_of PROGRAM: of a pg_config or a postgres
major_of() {
	"$1" --version | sed -E 's/^[^0-9]*([0-9]+).*/\1/'
}

# Prints the folder of programs of the newest supported server, if one is installed.
newest_installed() {
	local bindir major

	for bindir in "$(pg_config --bindir 2>/dev/null)" /usr/lib/postgresql/*/bin /usr/pgsql-*/bin /usr/local/pgsql/bin; do
		[ -x "$bindir/postgres" ] || continue
		major=$(major_of "$bindir/postgres")
		[[ " ${MAJORS[*]} " != *" $major "* ]] || echo "$major $bindir"
	done | sort -s -k1,1nr | sed -n '1s/^[0-9]* //p'
}

# is_from_debian BINDIR
is_from_debian() {
	has_apt && [[ $1 == /usr/lib/postgresql/*/bin ]]
}

# find_postgresql: sets PG_CONFIG, unless it is set, to the newest installed
# server or else the distribution's own.  Installs all that a build for it needs.
find_postgresql() {
	local bindir major file

	install_build_packages
	if [ -n "${PG_CONFIG:-}" ]; then
		bindir=$("$PG_CONFIG" --bindir) || die "PG_CONFIG must name a program pg_config."
	else
		if [ -z "$(newest_installed)" ] && has_apt; then
			install_packages postgresql
		fi
		bindir=$(newest_installed)
		[ -n "$bindir" ] || die "Found no PostgreSQL server of version ${MAJORS[0]} to ${MAJORS[-1]}." \
			"Please install one with its development files, or set PG_CONFIG to its pg_config."
	fi
	if is_from_debian "$bindir"; then
		major=$(basename "${bindir%/bin}")
		install_packages "postgresql-$major" "postgresql-server-dev-$major" libpq-dev
	fi

	# Some systems keep pg_config apart from the server's programs.
	[ ! -x "$bindir/pg_config" ] || PG_CONFIG=$bindir/pg_config
	PG_CONFIG=$(command -v "${PG_CONFIG:-pg_config}") || die "Please install PostgreSQL's development files: pg_config is missing."
	export PG_CONFIG
	[ "$(major_of "$PG_CONFIG")" -ge "${MAJORS[0]}" ] ||
		die "$PG_CONFIG is of $("$PG_CONFIG" --version), but ${MAJORS[0]} or later is needed."
	for file in "$bindir/postgres" "$bindir/psql" "$("$PG_CONFIG" --pgxs)" \
		"$("$PG_CONFIG" --includedir-server)/postgres.h" "$("$PG_CONFIG" --includedir)/libpq-fe.h"; do
		[ -e "$file" ] || die "Please install PostgreSQL's server, client and development files: $file is missing."
	done
}

# fetch_server MAJOR: installs conda-forge's PostgreSQL in the work folder, and
# prints the path of its pg_config
fetch_server() {
	local server=$WORK/servers/$1

	command -v micromamba >/dev/null || die "Please install micromamba, which fetches PostgreSQL $1 from conda-forge."
	echo "Fetching PostgreSQL $1" >&2
	(umask 022 && micromamba create -q -y -p "$server" --override-channels -c conda-forge "postgresql=$1" >&2) ||
		die "Could not fetch PostgreSQL $1."

	# We build with this machine's compiler and C library, not with theirs.
	sed -i 's/^CC = .*/CC = gcc/; s/^AR = .*/AR = ar/; s/ -Wmissing-variable-declarations//' "$server/lib/pgxs/src/Makefile.global"
	sed -i '/^#define .*XLOCALE/d' "$server/include/server/pg_config.h"
	rm -f "$server/include/iconv.h"
	echo "$server/bin/pg_config"
}

# pg_config_of MAJOR: prints PG_CONFIG if that is of this major, or else that of a fetched server
pg_config_of() {
	if [ "$(major_of "$PG_CONFIG")" = "$1" ]; then
		echo "$PG_CONFIG"
	else
		fetch_server "$1"
	fi
}
