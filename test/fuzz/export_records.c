/*
 * export_records.c
 *	  Fuzzes the detection and reading of exports.
 *
 * The input's first byte picks an FDT and its second the options that are
 * given; the rest is the export.  Whatever records come of it must come back
 * the same when they are written and read again.
 */
#include "adabas_core/export/json_text.h"
#include "test/fuzz/fuzz.h"
#include "test/unit/export_kit.h"

static const char *const fdts[] = {
	"1,AA,2,A\n1,AB,2,P",
	"1,AA,2,A,MU(2),NU\n1,GA,PE\n2,AB,1,U,NU\n2,AC,1,P,MU,NU\n1,AD,1,A,NC",
	"1,AA,0,A\n1,AB,0,A,LA\n1,AC,0,A,LB,NV\n1,AD,4,W\n1,AE,4,G", "1,AA,3,A",
	"1,AA,0,P,NC\n1,AB,2,B\n1,AC,0,W\n1,GA,PE(2)\n2,AD,2,F,NU"};

static const char *const given[] = {
	"",
	"encoding=IBM273",
	"record_structure=fixed encoding=ISO-8859-1",
	"record_structure=newline_separator",
	"record_structure=fixed format_buffer=AAC,AA1-3,';',GAC,AB1-N",
	"record_length=9 with_isn=true",
	"record_structure=rdw_header",
	"record_structure=variable_blocked count_bytes=4 null_indicators=true"};

static void
split_json(AdaArena *arena, AdaInput *input)
{
	AdaJsonSplitter *splitter = ada_json_splitter_create(arena, input);
	AdaReadStatus status = ADA_READ_RECORD;
	AdaExportRecord record;
	AdaError error;

	while (status == ADA_READ_RECORD || status == ADA_READ_BAD)
	{
		status = ada_json_next(splitter, &record, &error);
		if (status == ADA_READ_RECORD)
			REQUIRE(record.bytes.length > 0);
		else if (status != ADA_READ_END)
			fuzz_check_error(&error);
	}
}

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
		reading->layout.encoding, reading->layout.utf16 ? "UTF-16" : "UTF-8");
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
	if (ada_json_is_next(ada_input_of_bytes(arena, bytes)))
		split_json(arena, ada_input_of_bytes(arena, bytes));

	reading =
		kit_read(arena, fdt, given[data[1] % ADA_LENGTHOF(given)], bytes);
	if (reading.was_stopped || reading.nbad > 0)
		fuzz_check_error(&reading.error);
	if (reading.nrecords > 0)
		check_round_trip(arena, fdt, &reading);
	ada_arena_destroy(arena);
	return 0;
}
