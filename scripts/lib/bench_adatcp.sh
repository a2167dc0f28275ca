# shellcheck shell=bash
#
# The rows of scripts/bench for adabas_serve.  They use that script's functions.

adatcp_clients() {
	# shellcheck disable=SC2154 # set by scripts/bench
	perl -I test/tap test/bench/adatcp.pl "$1" "$records"
}
read_served() { adatcp_clients read; }
read_copied() { milliseconds sql -c 'COPY (SELECT * FROM adabas) TO STDOUT'; }

# The table "adabas" must be loaded.
measure_adatcp() {
	local calls errors result

	printf '\n| ADATCP | Ours | COPY | Ratio | Target |\n|---|--:|--:|--:|--:|\n'
	compare read_served read_copied
	report 'Multifetch of all records, 1,000 at a time, ms' 2.0
	result=$(adatcp_clients clients)
	read -r calls errors <<<"$result"
	printf '\n100 clients at once made %d calls, with %d errors.\n' "$calls" "$errors"
	[ "$errors" = 0 ]
}

bench_adatcp() {
	load_adabas >/dev/null
	sql -c VACUUM
	measure_adatcp
}
