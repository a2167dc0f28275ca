# shellcheck shell=bash
# shellcheck disable=SC2154,SC2034 # variables shared with scripts/bench
#
# The rows of scripts/bench for reports, keys of each type and pgbench's kinds
# of transaction.  They use that script's functions.

# race_all TABLE: for each of its queries, the times without workers and with two
race_all() {
	sql -c "SET work_mem = '64MB'" -c "CREATE TABLE ${1}_times AS
		SELECT number, name, workers, ours, plain, ours / plain AS ratio
		FROM (VALUES (0), (2)) w (workers), $1,
			LATERAL race(query, $rounds, workers)" \
		-c "SELECT format('| %s | %s | %s | %s | %s |', name, round(a.ours::numeric, 2), round(a.plain::numeric, 2),
			round(a.ratio::numeric, 2), round(b.ratio::numeric, 2)) || coalesce(' ' || (to_jsonb($1) ->> 'target') || ' |', '')
		FROM $1 JOIN ${1}_times a USING (number, name) JOIN ${1}_times b USING (number, name)
		WHERE a.workers = 0 AND b.workers = 2 ORDER BY number"
}

# mixed NAME TARGET PROTOCOL: pgbench draws each transaction's side at random.  The script is on stdin.
mixed() {
	local script round results

	script=$(cat)
	echo "${script//@./ours.}" >"$WORK/ours.sql"
	echo "${script//@./plain.}" >"$WORK/plain.sql"
	results=$(for ((round = 0; round < rounds; round++)); do
		PGOPTIONS='-c synchronous_commit=off' pgbench -n -M "$3" -c 2 -T 1 -f "$WORK/ours.sql" -f "$WORK/plain.sql" \
			--log --log-prefix="$WORK/times" >/dev/null
		awk '{ sum[$4] += $3; count[$4]++ } END { a = sum[0] / count[0]; b = sum[1] / count[1];
			printf "%.3g %.3g %.3g\n", a / 1000, b / 1000, a / b }' "$WORK"/times.*
		rm "$WORK"/times.*
	done)
	take_medians "$results"
	report "$1, $3" "$2"
}

measure_transactions() {
	local protocol key

	printf '\n| Transaction, ms | Ours | Table | Ratio | Target |\n|---|--:|--:|--:|--:|\n'
	for key in 'integer = :n' "char = ('c' || :n)::char(10)" "varchar = 'v' || :n" 'uuid = md5(:n::text)::uuid' "domain = 'd' || :n"; do
		printf '\\set n random(1, %d)\nSELECT note FROM @.keyed WHERE by_%s;\n' $((records * 15 / 100)) "$key" |
			mixed "Look-up by ${key%% *}" 1.15 prepared
	done
	for protocol in simple prepared; do
		printf '\\set aid random(1, 500000)\nSELECT balance FROM @.accounts WHERE aid = :aid;\n' | mixed select-only 1.1 $protocol
		mixed tpcb-like 1.2 $protocol <test/bench/transfer.sql
	done
}

bench_shop() {
	sql -f test/bench/shop.sql -c '\copy public.reports (name, query) FROM test/bench/reports.tsv' \
		-c '\copy public.tasks (name, target, query) FROM test/bench/tasks.tsv' >/dev/null
	printf '\n| Report | Ours, ms | Table, ms | Ratio | With workers |\n|---|--:|--:|--:|--:|\n'
	race_all reports
	sql -c "SELECT format('With %s workers: geometric mean %s (target 0.8), worst %s (target 1.5)', workers,
		round(exp(avg(ln(ratio)))::numeric, 2), round(max(ratio)::numeric, 2)) FROM reports_times GROUP BY workers ORDER BY workers"
	printf '\n| Query | Ours, ms | Table, ms | Ratio | With workers | Target |\n|---|--:|--:|--:|--:|--:|\n'
	race_all tasks
	measure_transactions
}
