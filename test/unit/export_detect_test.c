/*
 * export_detect_test.c
 *	  Detection, its diagnoses, and round trips of random records.
 */
#include "base/utf8.h"
#include "test/unit/export_kit.h"

#define STAFF                                                                 \
	"1,AA,8,A\n1,AB,4,P,NC\n1,AC,6,A,MU,NU\n1,GA,PE\n2,AD,3,U,NU\n"           \
	"2,AE,3,P,MU,NU\n1,AF,0,A\n1,AG,12,W"

static const char *const structures[] = {"elength_prefix",
										 "e4length_prefix",
										 "ilength_prefix",
										 "i4length_prefix",
										 "rdw",
										 "newline_separator",
										 "rdw_header",
										 "header",
										 "variable_blocked",
										 "fixed"};

static AdaBytes
must_write(AdaArena *arena, const Reading *reading, const char *options)
{
	AdaError error;
	AdaBytes bytes = kit_write(arena, reading, options, &error);

	CHECK_OK(bytes.data != NULL, error);
	return bytes;
}

static AdaBytes
staff_export(AdaArena *arena, const char *options)
{
	uint64_t seed = 5;
	Reading made = kit_random_records(arena, STAFF, "IBM037", 30, &seed);

	return must_write(arena, &made, options);
}

/* Whatever the layout, detection finds it and the records come back. */
TEST(export_random_layouts_are_detected)
{
	uint64_t seed = 1;

	for (int round = 0; round < 120; round++)
	{
		AdaArena *scratch = ada_arena_create(arena);
		const char *structure = structures[round % ADA_LENGTHOF(structures)];
		bool is_ebcdic = unit_random(&seed, 2);
		Reading made = kit_random_records(
			scratch, STAFF, is_ebcdic ? "IBM037" : "UTF-8", 12, &seed);
		AdaBuffer options = {.arena = scratch};
		Reading read;

		ada_buffer_printf(&options, "record_structure=%s", structure);
		ada_buffer_printf(&options, " with_isn=%u", unit_random(&seed, 2));
		ada_buffer_printf(&options, " count_bytes=%d",
						  1 << unit_random(&seed, 3));
		ada_buffer_printf(&options, " wide_encoding=%s",
						  unit_random(&seed, 2) ? "UTF-8" : "UTF-16");
		ada_buffer_printf(&options, " byte_order=%s",
						  is_ebcdic || unit_random(&seed, 2) ? "big"
															 : "little");
		read = kit_read(
			scratch, STAFF,
			strcmp(structure, "fixed") == 0 ? "record_structure=fixed" : "",
			must_write(scratch, &made, ada_buffer_string(&options)));
		CHECK_TEXT(kit_show(scratch, &read), kit_show(scratch, &made));
		CHECK_CONTAINS(read.options, structure);
		ada_arena_destroy(scratch);
	}
}

TEST(export_long_records_are_spanned)
{
	static const char *const options[] = {
		"record_structure=rdw", "record_structure=variable_blocked",
		"record_structure=header", "record_structure=rdw_header",
		"record_structure=i4length_prefix"};
	const char *fdt = "1,AA,0,A,LB\n1,AB,2,P";
	uint64_t seed = 2;
	Reading made = kit_random_records(arena, fdt, "IBM037", 30, &seed);
	AdaError error;

	for (int i = 0; i < ADA_LENGTHOF(options); i++)
	{
		Reading read =
			kit_read(arena, fdt, "", must_write(arena, &made, options[i]));

		CHECK_OK(read.nrecords == made.nrecords, read.error);
		for (int r = 0; r < read.nrecords; r++)
			CHECK(
				ada_bytes_equal(read.records[r].bytes, made.records[r].bytes));
	}
	CHECK(kit_write(arena, &made, "record_structure=elength_prefix", &error)
			  .data == NULL);
	CHECK_CONTAINS(error.message, "65535 bytes");
}

static AdaError
refusal(AdaArena *arena, const char *fdt, const char *options, AdaBytes bytes)
{
	Reading reading = kit_read(arena, fdt, options, bytes);

	CHECK(reading.was_stopped);
	return reading.error;
}

TEST(export_ambiguity_is_not_guessed)
{
	AdaError error =
		refusal(arena, "1,AA,4,A", "", unit_hex(arena, "00080000 4AC2C3C4"));

	CHECK_TEXT(error.message, "cannot tell the encoding of the export");
	CHECK_CONTAINS(error.detail, "\"¢BCD\" in IBM037, \"ÄBCD\" in IBM273");
	CHECK_CONTAINS(error.hint, "\"encoding\"");

	error = refusal(arena, "1,AA,4,A", "", unit_hex(arena, "0400 42E47220"));
	CHECK_CONTAINS(error.detail, "\"Bär\" in ISO-8859-1");

	error = refusal(arena, "1,AA,2,A\n1,AB,2,B", "",
					unit_hex(arena, "4120 0100 4220 0200"));
	CHECK_CONTAINS(error.detail, "Field AB is \"1\" with byte_order 'little', "
								 "but \"256\" with byte_order 'big'.");
}

/* Each is refused with a hint, and read as expected once that is followed. */
static const struct
{
	const char *fdt;
	const char *hex;
	const char *options;
	const char *hint;
	const char *better;
	const char *expected;
} questions[] = {
	{"1,AA,2,A", "0600 49443031 4142", "", "with_isn 'true'", "with_isn=true",
	 "825246793:AB"},
	{"1,AA,2,A", "000A0000 C9C4F0F1 C1C2", "", "FDT belongs", "with_isn=true",
	 "3385127153:AB"},
	{"1,AA,4,A", "00080000 C1C24040", "encoding=latin1", "such as IBM037",
	 "encoding=37", "1:AB"},
	{"1,AA,4,A", "00080000 C1C24040", "encoding=UTF-8", "such as IBM037", "",
	 "1:AB"},
	{"1,AA,4,A", "0400 41422020", "encoding=037", "such as UTF-8", "", "1:AB"},
	{"1,AA,3,A", "C1C2C3 404040 C4C5C6 404040", "", "record_length '6'",
	 "record_length=6", "1:ABC;2:DEF"},
	{"1,AA,2,A", "00090000 C1C2 404040", "",
	 "record_structure 'rdw' and record_length '5'",
	 "record_structure=rdw record_length=5", "1:AB"},
	{"1,AA,2,A\n1,AB,2,F", "0400 C1C2 0001", "", "\"byte_order\"",
	 "byte_order=little", "1:AB|256"},
	{"1,AA,7,A", "000B0000 0E45574575 0FC1", "", "\"encoding\"",
	 "encoding=930", "1:東京A"},
	{"1,AA,8,W", "0800 4DFC6C6C65722020 0800 4D65696572202020", "",
	 "wide_encoding 'UTF-8'", "wide_encoding=UTF-8", "1:M\uFFFDller;2:Meier"},
	{"1,AA,6,W", "0600 4DFC6C6C6572", "", "\"wide_encoding\"",
	 "wide_encoding=UTF-8", "1:M\uFFFDller"}};

TEST(export_questions_name_their_option)
{
	for (int i = 0; i < ADA_LENGTHOF(questions); i++)
	{
		AdaBytes bytes = unit_hex(arena, questions[i].hex);
		Reading reading =
			kit_read(arena, questions[i].fdt, questions[i].better, bytes);

		CHECK_CONTAINS(
			refusal(arena, questions[i].fdt, questions[i].options, bytes).hint,
			questions[i].hint);
		CHECK_TEXT(kit_show(arena, &reading), questions[i].expected);
	}
}

/* A hundred records, of which the first few are two bytes too long. */
static AdaBytes
export_with_bad_start(AdaArena *arena, int nbad)
{
	AdaBuffer bytes = {.arena = arena};

	for (int i = 0; i < 100; i++)
		ada_buffer_append(&bytes,
						  unit_hex(arena, i < nbad ? "0600 4142001C 7878"
												   : "0400 4142001C"));
	return ada_buffer_bytes(&bytes);
}

TEST(export_bad_start_hides_no_layout)
{
	const char *fdt = "1,AA,2,A\n1,AB,2,P";
	Reading reading =
		kit_read(arena, fdt, "", export_with_bad_start(arena, 20));
	AdaError error = refusal(arena, fdt, "", export_with_bad_start(arena, 70));

	CHECK_INT(reading.nrecords, 80);
	CHECK_INT(reading.nbad, 20);
	CHECK_CONTAINS(error.detail, "record_structure 'elength_prefix'");
	CHECK_CONTAINS(error.hint, "set record_structure");
}

TEST(export_converted_signs_are_named)
{
	CHECK_CONTAINS(kit_read(arena, "1,AA,2,A,NV\n1,AB,3,U", "",
							ada_bytes_of_string("AB12J\nCD123\n"))
					   .error.hint,
				   "text mode");
}

TEST(export_ambiguity_beyond_the_sample_is_noticed)
{
	const char *fdt = "1,AA,250,A\n1,AB,2,B";
	AdaBuffer bytes = {.arena = arena};
	uint8_t *last = NULL;

	for (int i = 0; i < 6000; i++)
	{
		ada_buffer_append_byte(&bytes, 'x');
		ada_buffer_fill(&bytes, ' ', 249);
		ada_buffer_fill(&bytes, 0, 2);
		last = bytes.data + bytes.length - 252;
	}
	CHECK_INT(kit_read(arena, fdt, "", ada_buffer_bytes(&bytes)).nrecords,
			  6000);

	last[250] = 1;
	CHECK_CONTAINS(refusal(arena, fdt, "", ada_buffer_bytes(&bytes)).detail,
				   "Record 6000, byte offset 1511748. Field AB is \"1\"");
	last[250] = 0;
	last[1] = 0xE4;
	CHECK_CONTAINS(refusal(arena, fdt, "", ada_buffer_bytes(&bytes)).detail,
				   "Record 6000, byte offset 1511748. With its byte E4");
}

TEST(export_assumed_code_page_stays_in_doubt)
{
	/* MÜLLER in page 273. */
	AdaBytes bytes = unit_hex(arena, "000A0000 D45AD3D3C5D9");
	AdaFdt *fdt = unit_fdt(arena, "1,AA,6,A", "IBM037");
	AdaError error;

	CHECK_OK(ada_detect_layout(arena, ada_input_of_bytes(arena, bytes), fdt,
							   &ada_unset_layout, &error),
			 error);
	fdt->code_page_is_assumed = true;
	CHECK(!ada_detect_layout(arena, ada_input_of_bytes(arena, bytes), fdt,
							 &ada_unset_layout, &error));
	CHECK_CONTAINS(error.detail, "\"M!LLER\" in IBM037, \"MÜLLER\" in IBM273");
}

/* Converts every byte from EBCDIC to Latin-1, as a text transfer does. */
static void
convert_as_text(AdaArena *arena, uint8_t *bytes, size_t length)
{
	const AdaCodePage *page = unit_fdt(arena, "1,AA,1,A", "IBM037")->code_page;
	AdaBuffer text = {.arena = arena};

	for (size_t i = 0; i < length; i++)
	{
		uint32_t c = 0;

		text.length = 0;
		ada_code_page_decode(page, ada_bytes(bytes + i, 1), &text);
		ada_utf8_next(ada_buffer_bytes(&text), &c);
		bytes[i] = bytes[i] == 0 ? 0 : c;
	}
}

TEST(export_ftp_damage_is_named)
{
	static const char *const converted[] = {
		"record_structure=rdw", "record_structure=newline_separator",
		"record_structure=fixed"};
	AdaBytes bytes = staff_export(arena, "record_structure=fixed");

	CHECK_TEXT(refusal(arena, STAFF, "", bytes).message,
			   "export has lost its record headers");
	CHECK_CONTAINS(refusal(arena, STAFF, "record_structure=rdw", bytes).hint,
				   "quote site rdw");

	for (int i = 0; i < ADA_LENGTHOF(converted); i++)
	{
		bytes = staff_export(arena, converted[i]);
		convert_as_text(arena, (uint8_t *) bytes.data, bytes.length);
		CHECK_TEXT(refusal(arena, STAFF, "", bytes).message,
				   "export was damaged by a transfer in text mode");
	}

	/* The same with the RDWs spared. */
	bytes = staff_export(arena, "record_structure=rdw");
	for (size_t at = 0, length; at < bytes.length; at += length)
	{
		length = ada_unsigned_read(bytes.data + at, 2, false);
		convert_as_text(arena, (uint8_t *) bytes.data + at + 4, length - 4);
	}
	CHECK_CONTAINS(refusal(arena, STAFF, "", bytes).message, "text mode");
}

TEST(export_added_carriage_returns_are_named)
{
	AdaBytes record = unit_hex(arena, "0400 4142 0D0A01");
	AdaBuffer bytes = {.arena = arena};

	for (int i = 0; i < 5; i++)
		ada_buffer_append(&bytes, record);
	CHECK_CONTAINS(
		refusal(arena, "1,AA,2,A\n1,AB,2,B", "", ada_buffer_bytes(&bytes))
			.detail,
		"carriage return");
}

TEST(export_misfits_are_named)
{
	AdaBytes bytes = staff_export(arena, "with_isn=true");
	AdaError error = refusal(arena, STAFF "\n1,AH,5,A", "", bytes);

	CHECK_TEXT(error.message,
			   "export does not fit the FDT: record ends within field AH");
	CHECK_CONTAINS(error.detail, "record_structure 'rdw', with_isn 'true'");
	CHECK_CONTAINS(
		refusal(arena, STAFF, "record_structure=elength_prefix", bytes).hint,
		"it fits record_structure 'rdw', with_isn 'true'");

	CHECK_CONTAINS(refusal(arena, "1,AA,8,A\n1,AB,9,A,NU\n1,AC,4,P", "",
						   unit_hex(arena, "000E0000 00000001 03C1C2 C1 021F "
										   "000C0000 00000002 02C1 02C2"))
					   .message,
				   "compressed records");
	CHECK_CONTAINS(
		refusal(arena, STAFF, "", ada_bytes_of_string("PK\3\4...")).message,
		"zip archive");
	CHECK_CONTAINS(
		refusal(arena, STAFF, "", ada_bytes_of_string("a,b\n1,2\n")).hint,
		"COPY");
	CHECK_TEXT(
		refusal(arena, STAFF, "", unit_hex(arena, "FEFDFCFB FA")).message,
		"cannot tell the layout of the export");
}

static const char *
employees_fdt(AdaArena *arena)
{
	return ada_string_copy(arena,
						   unit_sample(arena, "employees/employees.fdt"));
}

TEST(export_employees_come_back_byte_for_byte)
{
	const char *fdt = employees_fdt(arena);
	AdaBytes ascii = unit_sample(arena, "employees/employees-linux.dcu");
	AdaBytes ebcdic = unit_sample(arena, "employees/employees-mainframe.rdw");
	Reading from_ascii = kit_read(arena, fdt, "", ascii);
	Reading from_ebcdic = kit_read(arena, fdt, "encoding=IBM037", ebcdic);

	CHECK_INT(from_ascii.nrecords, 1107);
	CHECK_TEXT(kit_show(arena, &from_ebcdic), kit_show(arena, &from_ascii));
	CHECK(ada_bytes_equal(must_write(arena, &from_ascii, ""), ascii));
	CHECK(ada_bytes_equal(must_write(arena, &from_ebcdic, "with_isn=true"),
						  ebcdic));
	CHECK_CONTAINS(refusal(arena, fdt, "", ebcdic).message, "encoding");
}

TEST(export_adabck_is_named)
{
	CHECK_CONTAINS(
		refusal(
			arena, employees_fdt(arena), "",
			unit_sample(arena, "compressed/adabck-7.4.0-data-designer.BCK001"))
			.message,
		"ADABCK backup");
}
