/*
 * format_buffer.c
 *	  Fuzzes format buffers, and the record buffers that they describe.
 *
 * The input is a byte of options, a format buffer, a newline, and a record
 * buffer.  The format is tried under every use.
 */
#include "format/format_buffer.h"

#include "test/fuzz/fuzz.h"
#include "test/unit/unit.h"

#define ROOM 20000

static const char definitions[] =
	"1,GA\n2,AA,8,A,NU\n2,AB,2,P\n1,MF,3,A,MU,NU\n1,MH,1,U,MU\n"
	"1,GB,PE\n2,BA,1,B\n2,BB,5,P,NC\n1,GC,PE\n2,CA,7,W,NU\n2,CB,2,A,MU,NU\n"
	"1,NA,4,A,NC\n1,VB,0,B\n1,LA,0,W,LA,NU\n1,L1,0,A,LB,MU,NB,NV,NU\n"
	"1,FX,8,F\n1,GX,8,G\n1,ND,4,P,NC,DT=E(NATDATE)\n"
	"1,TS,10,P,DT=E(XTIMESTAMP),TZ\n"
	"SP=AA(1,2),AB(1,2)\nSN=AB(1,2),BA(1,1)\nSM=CB(1,1)\nPH=PHON(AA)\n";

static const char sample_format[] = "AA,2,AB,1,B,MF1-2,BA2,CB1(1-2),L11,*.";
static const char sample_buffer[] = "XY7ABCDEF4aabblong";

static AdaFormatBuffer *
parse(AdaArena *arena, const AdaFdt *fdt, const AdaFormatOptions *options,
	  AdaBytes text)
{
	AdaError error;
	AdaFormatBuffer *format =
		ada_format_buffer_parse(arena, fdt, text, options, &error);

	if (format == NULL)
		fuzz_check_error(&error);
	return format;
}

static bool
apply(AdaArena *arena, const AdaFdt *fdt, const AdaFormatOptions *options,
	  AdaBytes text, AdaBytes buffer, AdaRecordBuilder *builder)
{
	AdaError error;
	AdaFormatOutcome outcome;
	AdaFormatBuffer *format = parse(arena, fdt, options, text);
	size_t length;

	if (format == NULL ||
		!ada_format_buffer_apply(format, buffer, builder, &outcome, &error))
		return false;
	REQUIRE(outcome.consumed <= buffer.length);
	REQUIRE(!ada_format_buffer_fixed_length(format, &length) ||
			length == outcome.consumed);
	return true;
}

static void
read_record(AdaArena *arena, const AdaFdt *fdt,
			const AdaFormatOptions *options, AdaBytes text, AdaBytes record)
{
	AdaBuffer out = {.arena = arena};
	AdaError error;
	AdaFormatBuffer *format = parse(arena, fdt, options, text);
	size_t length;

	if (format == NULL ||
		!ada_format_buffer_read(format, record, ROOM, &out, &error))
		return;
	REQUIRE(out.length <= ROOM);
	REQUIRE(!ada_format_buffer_fixed_length(format, &length) ||
			length == out.length);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static AdaArena *lasting;
	static AdaFdt *fdts[2];
	static AdaTimeZone *zone;
	const uint8_t *newline =
		size > 1 ? memchr(data + 1, '\n', size - 1) : NULL;
	AdaFormatOptions options = {.use = ADA_FORMAT_UPDATE};
	AdaArena *arena;
	const AdaFdt *fdt;
	AdaRecordBuilder *builder;
	AdaBytes text;
	AdaBytes record;
	AdaError error;

	if (newline == NULL)
		return 0;
	if (lasting == NULL)
	{
		lasting = ada_arena_create(NULL);
		fdts[0] = unit_fdt(lasting, definitions, "UTF-8");
		fdts[1] = unit_fdt(lasting, definitions, "IBM037");
		zone = ada_time_zone_open(lasting, "Europe/Berlin");
	}
	arena = ada_arena_create(lasting);
	fdt = fdts[data[0] & 1];
	text = ada_bytes(data + 1, newline - data - 1);
	builder = ada_builder_create(arena, fdt);
	REQUIRE(apply(arena, fdt, &options, ada_bytes_of_string(sample_format),
				  ada_bytes_of_string(sample_buffer), builder));

	options.use = data[0] & 2 ? ADA_FORMAT_LOAD : ADA_FORMAT_UPDATE;
	options.conventions = (AdaConventions){.little_endian = data[0] & 4,
										   .ibm_floats = data[0] & 8,
										   .utf16 = data[0] & 16};
	options.zone = data[0] & 32 ? zone : NULL;
	apply(arena, fdt, &options, text,
		  ada_bytes(newline + 1, data + size - newline - 1), builder);
	options.use = data[0] & 2 ? ADA_FORMAT_UNLOAD : ADA_FORMAT_READ;
	if (ada_builder_compress(builder, &record, &error))
		read_record(arena, fdt, &options, text, record);
	ada_arena_destroy(arena);
	return 0;
}
