# shellcheck shell=bash
#
# For tests in shell that speak the Test Anything Protocol.

checks=0

# check NAME EXPECTED ACTUAL
check() {
	checks=$((checks + 1))
	if [ "$2" = "$3" ]; then
		echo "ok $checks - $1"
	else
		echo "not ok $checks - $1"
		diff -u --label expected --label got <(echo "$2") <(echo "$3") | sed -n '1,40s/^/# /p' || true
	fi
}

# skip REASON: in place of a check
skip() {
	checks=$((checks + 1))
	echo "ok $checks # SKIP $1"
}

# skip_all REASON
skip_all() {
	echo "1..0 # SKIP $1"
	exit
}

done_testing() {
	echo "1..$checks"
}
