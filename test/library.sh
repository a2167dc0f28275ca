#!/usr/bin/env bash
#
# Builds the engine as a library, without PostgreSQL, and runs the example that
# uses it.  Speaks the Test Anything Protocol.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib/tap.sh
. scripts/lib/tap.sh

make -s -j"$(nproc)" -f adabas_core/library.mk

# The JSON Lines have the same people.
check 'the example prints the names and cities of an export' \
	"$(sed -E 's/.*"name":"([^"]*)".*"city":"([^"]*)".*/\1 \2/' examples/employee_records.jsonl)" \
	"$(build/library/print_export examples/employees.{fdt,dcu} | sed -E 's/.* AD=(.*) AE=.* AF=(.*) AG=.*/\1 \2/')"
check 'it refuses the export of another file' refused \
	"$(build/library/print_export examples/vehicles.fdt examples/employees.dcu 2>/dev/null || echo refused)"
done_testing
