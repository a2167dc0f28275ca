/*
 * export_records.c
 *	  Fuzzes the reading of exports whose layout is known, and of JSON.
 *
 * The input's first byte picks an FDT and its second a layout; the rest is the
 * export.  Detection is a thousand times slower, so it has its own target.
 */
#include "export/json_text.h"
#include "test/fuzz/export_fdts.h"
#include "test/fuzz/fuzz.h"
#include "test/unit/unit.h"

static size_t
read_bytes(void *rest, uint8_t *into, size_t room, AdaError *error)
{
	AdaBytes bytes =
		ada_take_bytes(rest, ADA_MIN(room, ((AdaBytes *) rest)->length));

	(void) error;
	if (bytes.length > 0)
		memcpy(into, bytes.data, bytes.length);
	return bytes.length;
}

static void
split_json(AdaArena *arena, AdaInput *input)
{
	AdaJsonSplitter *splitter = ada_json_splitter_create(arena, input, true);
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
read_with_layout(AdaArena *arena, int which, unsigned bits, AdaBytes bytes)
{
	static const AdaFdt *parsed[ADA_LENGTHOF(fdts)];
	AdaLayout layout = ada_unset_layout;
	AdaReadStatus status = ADA_READ_RECORD;
	AdaExportReader *reader;
	AdaError error;

	if (parsed[which] == NULL)
		parsed[which] = unit_fdt(ada_arena_create(NULL), fdts[which],
								 which % 2 ? "IBM037" : "UTF-8");
	layout.structure = (int) (bits >> 4) % (ADA_FIXED + 1);
	layout.with_isn = (bits & 1) != 0;
	layout.null_indicators = layout.fixed_occurrences = (bits & 2) != 0;
	layout.little_endian = layout.wide_encoding = (bits & 4) != 0;
	layout.count_bytes = bits & 8 ? 4 : 1;
	ada_layout_complete(&layout, parsed[which]->code_page);
	reader = ada_export_reader_create(
		arena, ada_input_open(arena, read_bytes, &bytes), parsed[which],
		&layout, &error);
	while (status == ADA_READ_RECORD || status == ADA_READ_BAD)
	{
		status = ada_export_reader_next(reader, &error);
		if (status == ADA_READ_BAD || status == ADA_READ_FATAL)
			fuzz_check_error(&error);
	}
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena;
	AdaBytes bytes;
	int which;

	if (size < 2)
		return 0;
	arena = ada_arena_create(NULL);
	bytes = ada_bytes(data + 2, size - 2);
	which = data[0] % ADA_LENGTHOF(fdts);
	if (ada_json_is_next(ada_input_of_bytes(arena, bytes)))
		split_json(arena, ada_input_of_bytes(arena, bytes));
	read_with_layout(arena, which, data[1], bytes);
	ada_arena_destroy(arena);
	return 0;
}
