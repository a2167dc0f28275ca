/*
 * export_detection.c
 *	  Fuzzes the detection and reading of exports.
 *
 * The input's first byte picks an FDT and its second the options that are
 * given; the rest is the export.  Whatever records come of it must come back
 * the same when they are written and read again.
 */
#include "test/fuzz/export_fdts.h"
#include "test/fuzz/fuzz.h"
#include "test/unit/export_kit.h"

static const char *const given[] = {
	"",
	"encoding=IBM273",
	"record_structure=fixed encoding=ISO-8859-1",
	"record_structure=newline_separator",
	"record_structure=fixed format_buffer=AAC,AA1-3,';',GAC,AB1-N",
	"record_length=9 with_isn=true",
	"record_structure=rdw_header",
	"record_structure=newline_separator record_length=9",
	"byte_order=big encoding=ISO-8859-1",
	"record_structure=variable_blocked count_bytes=4 null_indicators=true"};

static void
check_round_trip(AdaArena *arena, const char *fdt, const Reading *reading)
{
	AdaBuffer options = {.arena = arena};
	AdaError error;
	AdaBytes written;
	Reading again;

	ada_buffer_printf(
		&options,
		"record_structure=rdw byte_order=big with_isn=true count_bytes=2 "
		"null_indicators=true fixed_occurrences=false empty_count=0 "
		"encoding=%s wide_encoding=%s",
		reading->layout.encoding,
		reading->layout.wide_encoding ? "UTF-16" : "UTF-8");
	written = kit_write(arena, reading, ada_buffer_string(&options), &error);
	REQUIRE(written.data != NULL);
	again = kit_read(arena, fdt, ada_buffer_string(&options), written);
	REQUIRE(strcmp(kit_show(arena, &again), kit_show(arena, reading)) == 0);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena;
	AdaBytes bytes;
	const char *fdt;
	Reading reading;

	if (size < 2)
		return 0;
	arena = ada_arena_create(NULL);
	bytes = ada_bytes(data + 2, size - 2);
	fdt = fdts[data[0] % ADA_LENGTHOF(fdts)];
	reading =
		kit_read(arena, fdt, given[data[1] % ADA_LENGTHOF(given)], bytes);
	if (reading.was_stopped || reading.nbad > 0)
		fuzz_check_error(&reading.error);
	if (reading.nrecords > 0)
		check_round_trip(arena, fdt, &reading);
	ada_arena_destroy(arena);
	return 0;
}
