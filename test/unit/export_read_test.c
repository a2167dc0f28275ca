/*
 * export_read_test.c
 *	  Reading and writing exports whose bytes are spelled out by hand.
 */
#include <zlib.h>

#include "adabas/value.h"
#include "export/json_text.h"
#include "test/unit/export_kit.h"

#define PAIR "1,AA,2,A\n1,AB,2,P"
#define PAIRS "1:AB|12;2:CD|-3"
#define PADDING "000000000000000000000000"

typedef struct Example
{
	const char *fdt;
	const char *options;
	const char *hex;
	const char *expected;
} Example;

/* Each is read with its options, and written back to the same bytes. */
static const Example two_way_examples[] = {
	{PAIR, "record_structure=elength_prefix", "0400 4142012C 0400 4344003D",
	 PAIRS},
	{PAIR, "record_structure=ilength_prefix byte_order=big",
	 "0006 4142012C 0006 4344003D", PAIRS},
	{PAIR, "record_structure=e4length_prefix",
	 "04000000 4142012C 04000000 4344003D", PAIRS},
	{PAIR, "record_structure=i4length_prefix with_isn=true",
	 "0C000000 03000000 4142012C 0C000000 E8030000 4344003D",
	 "3:AB|12;1000:CD|-3"},
	{PAIR, "record_structure=newline_separator", "4142012C 0A 4344003D 0A",
	 PAIRS},
	{PAIR, "record_structure=fixed", "4142012C 4344003D", PAIRS},
	{PAIR, "record_length=6", "4142012C 2020 4344003D 2020", PAIRS},
	{PAIR, "record_structure=rdw record_length=6 encoding=37",
	 "000A0000 C1C2012F 4040 000A0000 C3C4003D 4040", PAIRS},
	{PAIR, "record_structure=newline_separator record_length=5",
	 "4142012C 20 0A 4344003D 20 0A", PAIRS},
	{PAIR, "record_structure=rdw encoding=37",
	 "00080000 C1C2012F 00080000 C3C4003D", PAIRS},
	{PAIR, "record_structure=variable_blocked encoding=37",
	 "00140000 00080000 C1C2012F 00080000 C3C4003D", PAIRS},
	{PAIR, "record_structure=header encoding=37",
	 "C1C4C1C8 0020 C500 00000004 00000000 00000004" PADDING "C1C2012F",
	 "1:AB|12"},
	{PAIR, "record_structure=rdw_header encoding=37",
	 "00280000 C1C4C1C8 0020 C500 00000004 00000000 00000004" PADDING
	 "C1C2012F",
	 "1:AB|12"},

	/* The mainframe writes an empty MU or PE as count 1. */
	{"1,AA,2,A\n1,AB,2,A,MU,NU", "with_isn=true encoding=37",
	 "000D 0000 00000007 C1C2 01 4040", "7:AB|"},
	{"1,AA,2,A\n1,GA,PE\n2,AB,1,U", "encoding=37", "0008 0000 C1C2 01 F0",
	 "1:AB|"},
	{"1,AA,2,A\n1,GA,PE\n2,AB,1,U", "encoding=37 empty_count=0",
	 "0008 0000 C1C2 01 F0", "1:AB|1/0"},

	/* In a PE, a value stays in its place. */
	{"1,GA,PE\n2,AA,1,A,NU\n2,AB,1,P,MU", "count_bytes=2",
	 "0D000000 0300 61 0100 1C 20 0000 63 0100 2C", "1:1/a,2/,3/c|1/1,3/2"},
	{"1,GA,PE\n2,AA,1,A,NU", "", "04000000 03 612063", "1:1/a,2/,3/c"},
	{"1,AA,2,A,NC\n1,AB,1,P,NC", "null_indicators=true",
	 "07000000 0000 2020 FFFF 0C", "1:|NULL"},
	{"1,AA,1,A,MU(3)\n1,GA,PE(2)\n2,AB,1,U", "fixed_occurrences=true",
	 "05000000 616220 3730", "1:a,b|1/7"},
	{"1,AA,0,A\n1,AB,0,A,LA\n1,AC,0,A,LB", "",
	 "0C000000 036162 030063 060000006465", "1:ab|c|de"},
	{"1,AA,2,B\n1,AB,2,B,HF\n1,AC,2,F\n1,AD,4,G", "",
	 "0A000000 1801 0118 FBFF 0000C03F", "1:280|280|-5|1.5"},
	{"1,AA,4,G\n1,AB,6,W\n1,AC,3,W", "encoding=37",
	 "00110000 C276A000 00E400DF0020 004100", "1:-118.625|äß|A"},
	{"1,AA,6,W", "wide_encoding=UTF-16", "06000000 E400DF002000", "1:äß"},
	{"1,AA,6,W", "", "06000000 C3A4C39F2020", "1:äß"},
	{"1,AA,1,A", "encoding=037", "00050000 4A", "1:¢"},
	{"1,AA,1,A", "encoding=273", "00050000 4A", "1:Ä"},
	{"1,AA,1,A", "encoding=1252", "01000000 80", "1:€"},
	{"1,AA,1,A", "encoding=WIN1252", "01000000 80", "1:€"},
	{"1,AA,1,A", "encoding=ISO_8859_5", "01000000 B6", "1:Ж"},

	/* A count of 10 and the number 1 with a carriage return's byte. */
	{"1,AA,1,U,MU\n1,AB,1,B", "record_structure=newline_separator",
	 "0A 31323334353637383930 0D 0A", "1:1,2,3,4,5,6,7,8,9,0|13"},
	{PAIR, "record_structure=newline_separator format_buffer=AB,3,U,',',AA",
	 "303132 2C 4142 0A", "1:AB|12"}};

TEST(export_examples_both_ways)
{
	for (int i = 0; i < ADA_LENGTHOF(two_way_examples); i++)
	{
		const Example *example = &two_way_examples[i];
		Reading reading = kit_read(arena, example->fdt, example->options,
								   unit_hex(arena, example->hex));
		AdaError error;

		CHECK_TEXT(kit_show(arena, &reading), example->expected);
		CHECK_HEX(kit_write(arena, &reading, example->options, &error),
				  example->hex);
	}
}

static const Example one_way_examples[] = {
	{PAIR, "", "00050100 C1 00060300 C201 00050200 2F", "1:AB|12"},
	{PAIR, "", "000A0000 00060100 C1C2 8000000A 00060200 012F", "1:AB|12"},
	{PAIR, "",
	 "C1C4C1C8 0020 C300 00000000 00000000 00000003" PADDING "C1C201"
	 "C1C4C1C3 0020 C500 00000001 00000003 00000001" PADDING "2F",
	 "1:AB|12"},
	{"1,AA,2,A", "", "4142 0D0A 0D0A 4344 0D0A 1A", "1:AB;2:CD"},
	{"1,AA,2,A", "", "EFBBBF 4142 0A 4344 0A", "1:AB;2:CD"},
	{"1,AA,3,A", "with_isn=false", "EFBBBF 0A 434445 0A", "1:\uFEFF;2:CDE"},

	/* Padding after a valid number; ISNs that have lost their RDWs. */
	{PAIR, "", "000A0000 C1C2012F 4040 000A0000 C3C4003D 4040", PAIRS},
	{"1,AA,3,A", "",
	 "00000009 C1C2C3 0000000A C4C5C6 0000010A C7C8C9 0000010B D1D2D3",
	 "9:ABC;10:DEF;266:GHI;267:JKL"},

	/* A PC has put its own lengths before a mainframe's records. */
	{"1,AA,2,A\n1,AB,2,F", "byte_order=big", "0400 C1C2 0001", "1:AB|1"},
	{"1,AA,2,A\n1,AB,2,F", "", "0800 00000007 C1C2 0001", "7:AB|1"},

	/* With no text, the zones tell the platform and so the floats. */
	{"1,AA,2,U\n1,AB,4,G", "", "0006 F1F2 41180000", "1:12|1.5"},
	{"1,AA,2,U\n1,AB,4,G", "", "0006 3132 3FC00000", "1:12|1.5"},

	{"1,AA,2,A", "", "4142 0A 4344", "1:AB;2:CD"},
	{"1,AA,1,A,MU,NU", "", "04000000 03 612063", "1:a,c"},
	{"1,AA,2,A\n1,AB,2,A", "", "04000000 4142 FFFF", "1:AB|\uFFFD\uFFFD"},
	{"1,AA,1,P,NC", "null_indicators=true", "03000000 FFFF 40", "1:NULL"},
	{PAIR, "", "", ""}};

TEST(export_examples_one_way)
{
	for (int i = 0; i < ADA_LENGTHOF(one_way_examples); i++)
	{
		const Example *example = &one_way_examples[i];
		Reading reading = kit_read(arena, example->fdt, example->options,
								   unit_hex(arena, example->hex));

		CHECK_TEXT(kit_show(arena, &reading), example->expected);
		CHECK(reading.nbad == 0 && !reading.was_stopped);
	}
}

TEST(export_natural_time_takes_either_sign)
{
	Reading reading = kit_read(
		arena, "1,AA,7,P", "record_structure=fixed",
		unit_hex(arena, "0635776428524C 0635776428524F 0000000000000C"));
	AdaMoment moment;

	CHECK_TEXT(kit_show(arena, &reading), "1:635776428524;2:635776428524;3:0");

	/* 2014-09-12 08:20:52.4, and 2000-01-01 */
	CHECK(ada_moment_of_number(ADA_MASK_NATTIME, 635776428524, &moment));
	CHECK_INT(moment, 1410510052400000);
	CHECK(ada_moment_of_number(ADA_MASK_NATDATE, 730484, &moment));
	CHECK_INT(moment, 946684800000000);
}

static const struct
{
	const char *fdt;
	const char *options;
	const char *hex;
	int good;
	bool stops;
	const char *message;
	const char *detail;
} faults[] = {
	{"1,AA,3,P", "", "00070000 000C0C 00070000 00001C", 1, false,
	 "invalid packed decimal in field AA",
	 "Record 1, byte offset 4: 00 0C 0C."},
	{PAIR, "", "00080000 C1C2012F 00060100 C1C2 00060200 4040", 1, false,
	 "invalid packed decimal in field AB", "Record 2, byte offset 18: 40 40."},
	{PAIR, "", "0400 4142012C 0400 434400", 1, false,
	 "record ends within field AB",
	 "Record 2, byte offset 10: 00. Only 1 of 2 bytes are there."},
	{PAIR, "record_structure=elength_prefix",
	 "0400 4142012C 0500 4344003D21 0400 4142012C", 2, false,
	 "record has 1 more byte than its fields take",
	 "Record 2, byte offset 12: 21."},
	{PAIR, "record_structure=elength_prefix",
	 "0400 4142012C 4000 4344003D 0400 4142012C", 1, true,
	 "export ends within a record", "Record 2, byte offset 6."},
	{PAIR, "record_structure=e4length_prefix", "04000000 4142012C FFFFFF7F 41",
	 1, true, "record is longer than the limit of 1048576 bytes",
	 "Record 2, byte offset 8: FF FF FF 7F 41."},
	{PAIR, "record_structure=rdw", "00080000 C1C2012F 00080200 C1C2012F", 1,
	 true, "invalid order of segments in a spanned record", "byte offset 8"},
	{PAIR, "record_structure=variable_blocked", "00140000 00080000 C1C2012F",
	 1, true, "export ends within a record", "Record 2, byte offset 12."},
	{PAIR, "record_structure=fixed", "4142012C 434400", 1, true,
	 "record ends within field AB", "Record 2, byte offset 6"},
	{PAIR, "record_structure=rdw record_length=5",
	 "00090000 C1C2012F 40 00090000 C1C2012F C1", 1, false,
	 "record has 1 more byte than its fields take",
	 "Record 2, byte offset 17: C1."},
	{PAIR, "with_isn=true", "0800 00000000 4142012C", 0, false,
	 "ISN 0 is out of range", "Record 1, byte offset 2"},
	{"1,AA,1,A,NC", "null_indicators=true", "0300 0100 41", 0, false,
	 "invalid null indicator in field AA", "01 00"},
	{"1,AA,1,A,MU", "record_structure=fixed format_buffer=AAC,AA1-5",
	 "05 6162636465", 1, false, "", ""},
	{"1,AA,1,A,MU", "record_structure=fixed format_buffer=AAC,AA1-5",
	 "06 6162636465", 0, false, "field AA", "Record 1, byte offset"}};

TEST(export_faults_are_located)
{
	for (int i = 0; i < ADA_LENGTHOF(faults); i++)
	{
		Reading reading = kit_read(arena, faults[i].fdt, faults[i].options,
								   unit_hex(arena, faults[i].hex));

		CHECK_CONTAINS(reading.error.message, faults[i].message);
		CHECK_CONTAINS(reading.error.detail, faults[i].detail);
		CHECK_INT(reading.nrecords, faults[i].good);
		CHECK_INT(reading.was_stopped, faults[i].stops);
	}
}

TEST(export_writer_refuses_to_lose_data)
{
	AdaBuffer bytes = {.arena = arena};
	Reading reading;
	AdaError error;

	/* More than 191 occurrences are legal, and so are more than 255. */
	ada_buffer_append(&bytes, unit_hex(arena, "2E010000 2C01"));
	ada_buffer_fill(&bytes, 'x', 300);
	reading = kit_read(arena, "1,AA,1,A,MU", "", ada_buffer_bytes(&bytes));
	CHECK_INT(reading.nrecords, 1);
	CHECK_INT(ada_items(ada_find_slot(reading.records[0].bytes, 0)).count,
			  300);
	CHECK(ada_bytes_equal(kit_write(arena, &reading, "", &error),
						  ada_buffer_bytes(&bytes)));
	CHECK(kit_write(arena, &reading, "count_bytes=1", &error).data == NULL);
	CHECK_CONTAINS(error.message, "AA occurs 300 times");
	CHECK(kit_write(arena, &reading, "record_length=10", &error).data == NULL);
	CHECK_CONTAINS(error.message, "longer than the 10 bytes");

	reading = kit_read(arena, "1,AA,3,A", "", unit_hex(arena, "0300 410A42"));
	CHECK(kit_write(arena, &reading, "record_structure=newline_separator",
					&error)
			  .data == NULL);
	CHECK_CONTAINS(error.message, "line break");
}

/* Values that a mainframe's layout cannot hold, read from one that can. */
static const Example unfit_for_mainframes[] = {
	{"1,AA,2,A\n1,AB,1,U,MU", "empty_count=0", "00080000 C1C2 01F0", "1:AB|0"},
	{"1,AA,2,A\n1,GA,PE\n2,AB,1,U", "empty_count=0", "00080000 C1C2 01F0",
	 "1:AB|1/0"},
	{"1,AA,2,A\n1,AB,4,G", "float_format=ieee", "000A0000 C1C2 3F8CCCCD",
	 "1:AB|1.1000000238418579"},
	{"1,AA,2,A\n1,AB,8,G", "float_format=ieee",
	 "000E0000 C1C2 2D404BD984990E6F", "1:AB|9.9999999999999999e-91"}};

TEST(export_default_layout_keeps_every_value)
{
	for (int i = 0; i < ADA_LENGTHOF(unfit_for_mainframes); i++)
	{
		const Example *example = &unfit_for_mainframes[i];
		Reading reading = kit_read(arena, example->fdt, example->options,
								   unit_hex(arena, example->hex));
		AdaError error;
		Reading again = kit_read(arena, example->fdt, "",
								 kit_write(arena, &reading, "", &error));

		CHECK_TEXT(kit_show(arena, &again), example->expected);
		CHECK(
			ada_bytes_equal(again.records[0].bytes, reading.records[0].bytes));
	}
}

TEST(export_losses_are_named)
{
	static const char *const options[] = {
		"null_indicators 'true'", "empty_count '0'", "float_format 'ieee'"};
	Reading reading =
		kit_read(arena, "1,AA,1,U,NC\n1,AB,1,U,MU\n1,AC,4,G",
				 "record_structure=rdw empty_count=0 float_format=ieee",
				 unit_hex(arena, "000D0000 FFFFF0 01F0 3F8CCCCD"));
	AdaLayout layout =
		kit_layout(arena, "record_structure=rdw null_indicators=false");
	AdaExportNeeds needs = {0};
	AdaError warning;

	CHECK_TEXT(kit_show(arena, &reading), "1:NULL|0|1.1000000238418579");
	ada_export_survey(&needs, reading.fdt, &reading.records[0]);
	CHECK(!ada_export_next_loss(&reading.layout, &needs, &warning));
	ada_export_meet_needs(&layout, &needs);
	ada_layout_complete(&layout, reading.fdt->code_page);
	for (int i = 0; i < ADA_LENGTHOF(options); i++)
	{
		CHECK(ada_export_next_loss(&layout, &needs, &warning));
		CHECK_CONTAINS(warning.hint, options[i]);
	}
	CHECK(!ada_export_next_loss(&layout, &needs, &warning));
}

static void
append_gzip(AdaBuffer *out, AdaBytes bytes)
{
	z_stream stream = {.next_in = (uint8_t *) bytes.data,
					   .avail_in = bytes.length,
					   .avail_out = bytes.length + 64};

	stream.next_out = ada_buffer_reserve(out, stream.avail_out);
	CHECK_INT(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 1, 0),
			  Z_OK);
	CHECK_INT(deflate(&stream, Z_FINISH), Z_STREAM_END);
	out->length += stream.total_out;
	deflateEnd(&stream);
}

TEST(export_through_gzip)
{
	AdaBuffer zipped = {.arena = arena};
	Reading reading;

	append_gzip(&zipped, unit_hex(arena, "0400 4142012C 04"));
	append_gzip(&zipped, unit_hex(arena, "00 4344003D"));
	reading = kit_read(arena, PAIR, "", ada_buffer_bytes(&zipped));
	CHECK_TEXT(kit_show(arena, &reading), PAIRS);

	zipped.data[zipped.length - 6] ^= 1;
	reading = kit_read(arena, PAIR, "", ada_buffer_bytes(&zipped));
	CHECK_TEXT(reading.error.message,
			   "damaged gzip data: incorrect data check");

	zipped.length -= 8;
	reading = kit_read(arena, PAIR, "", ada_buffer_bytes(&zipped));
	CHECK_TEXT(reading.error.message, "damaged gzip data: it ends early");
}

/* As in "1={...} 3={...}", and then any error. */
static const char *
split_json(AdaArena *arena, AdaBytes bytes)
{
	AdaInput *input = ada_input_of_bytes(arena, bytes);
	AdaBuffer out = {.arena = arena};
	AdaJsonSplitter *splitter;
	AdaExportRecord record;
	AdaReadStatus status;
	AdaError error;

	CHECK_INT(ada_detect_format(input, &ada_unset_layout), ADA_JSONL);
	splitter = ada_json_splitter_create(arena, input, true);
	while ((status = ada_json_next(splitter, &record, &error)) ==
		   ADA_READ_RECORD)
		ada_buffer_printf(&out, "%d=%s ", (int) record.number,
						  ada_string_copy(arena, record.bytes));
	ada_buffer_printf(&out, "%s", status == ADA_READ_END ? "" : error.message);
	return ada_buffer_string(&out);
}

TEST(export_json_is_split_into_records)
{
	static const char *const cases[][2] = {
		{"\xEF\xBB\xBF{\"a\":1}\r\n\r\n{\"a\":\n{}",
		 "1={\"a\":1} 3={\"a\": 4={} "},
		{"[{\"a\":\"}\\\"\"},\n{}]\n", "1={\"a\":\"}\\\"\"} 2={} "},
		{"{\n\"a\":[]}{}", "1={\n\"a\":[]} 2={} "},
		{"[{},", "1={} JSON export ends before its brackets close"},
		{"{\"a\":[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[",
		 "JSON record is nested more than 32 levels deep"}};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
		CHECK_TEXT(split_json(arena, ada_bytes_of_string(cases[i][0])),
				   cases[i][1]);
	CHECK_TEXT(split_json(arena, unit_hex(arena, "FFFE 7B00 2200 3DD800DE")),
			   "1={\"😀 ");
	CHECK_TEXT(split_json(arena, unit_hex(arena, "007B 007D 000A")), "1={} ");
}
