/*
 * value_test.c
 *	  Numbers, dates, code pages and compressed records.
 */
#include "adabas/value.h"
#include "base/utf8.h"
#include "index/key.h"
#include "record/field_value.h"
#include "record/record.h"
#include "test/unit/memory_store.h"
#include "test/unit/unit.h"

static const char *
printed(AdaArena *arena, const AdaField *field, AdaBytes stored)
{
	AdaBuffer text = {.arena = arena};

	ada_value_print(field, stored, &text);
	return ada_buffer_string(&text);
}

/* The value that bytes of a format stand for, or the response code. */
static const char *
imported(AdaArena *arena, char format, const char *hex)
{
	const AdaField *field = unit_fdt(arena, "1,AA,15,P", "UTF-8")->fields[0];
	AdaBuffer stored = {.arena = arena};
	AdaError error;

	if (ada_value_import(field, format, &ada_default_conventions,
						 unit_hex(arena, hex), &stored, &error))
		return printed(arena, field, ada_buffer_bytes(&stored));
	stored.length = 0;
	ada_buffer_printf(&stored, "response %d", error.response);
	return ada_buffer_string(&stored);
}

TEST(values_take_every_sign)
{
	static const struct
	{
		char format;
		const char *bytes;
		const char *value;
	} cases[] = {{'F', "00000005", "5"},
				 {'F', "FFFFFFFB", "-5"},
				 {'B', "FFFFFFFB", "4294967291"},
				 {'P', "123A", "123"},
				 {'P', "123C", "123"},
				 {'P', "123E", "123"},
				 {'P', "123F", "123"},
				 {'P', "123B", "-123"},
				 {'P', "123D", "-123"},
				 {'P', "000D", "0"},
				 {'U', "F1F2A3", "123"},
				 {'U', "F1F2C3", "123"},
				 {'U', "F1F2E3", "123"},
				 {'U', "F1F2F3", "123"},
				 {'U', "F1F2B3", "-123"},
				 {'U', "F1F2D3", "-123"},
				 {'U', "313233", "123"},
				 {'U', "31323374", "-1234"},
				 {'P', "1239", "response 52"},
				 {'P', "000C0C", "response 52"},
				 {'P', "4040", "response 52"},
				 {'U', "404040", "response 52"},
				 {'U', "F1D2F3", "response 52"},
				 {'U', "F1FA", "response 52"},
				 {'F', "000000", "response 55"},
				 {'G', "00000000", "response 55"}};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
		CHECK_TEXT(imported(arena, cases[i].format, cases[i].bytes),
				   cases[i].value);
}

static AdaInteger
random_integer(uint64_t *seed)
{
	AdaInteger integer = 0;

	for (uint32_t digits = unit_random(seed, ADA_MAX_DIGITS + 1); digits > 0;
		 digits--)
		integer = integer * 10 + unit_random(seed, 10);
	return unit_random(seed, 2) ? integer : -integer;
}

TEST(values_keep_their_order_when_stored_and_as_keys)
{
	const AdaField *field =
		unit_fdt(arena, "1,AA,15,P,DE", "UTF-8")->fields[0];
	AdaBuffer keys[2] = {{.arena = arena}, {.arena = arena}};
	uint64_t seed = 1;

	for (int round = 0; round < 20000; round++)
	{
		AdaInteger integers[2] = {random_integer(&seed),
								  random_integer(&seed)};
		int expected =
			(integers[0] > integers[1]) - (integers[0] < integers[1]);
		AdaNumber numbers[2];
		int order;

		for (int i = 0; i < 2; i++)
		{
			uint8_t bytes[ADA_MAX_DIGITS];
			AdaInteger back;

			numbers[i] = ada_number_of_integer(integers[i]);
			CHECK(
				ada_number_to_integer(ada_number_bytes(&numbers[i]), &back) &&
				back == integers[i]);
			CHECK(ada_packed_write(back, i, bytes, 15) &&
				  ada_packed_read(ada_bytes(bytes, 15), &back) &&
				  back == integers[i]);
			CHECK(ada_unpacked_write(back, i, bytes, 29) &&
				  ada_unpacked_read(ada_bytes(bytes, 29), &back) &&
				  back == integers[i]);
			keys[i].length = 0;
			ada_key_append(&keys[i], field, ada_number_bytes(&numbers[i]));
		}
		order = ada_number_compare(ada_number_bytes(&numbers[0]),
								   ada_number_bytes(&numbers[1]));
		CHECK_INT((order > 0) - (order < 0), expected);
		order = ada_bytes_compare(ada_buffer_bytes(&keys[0]),
								  ada_buffer_bytes(&keys[1]));
		CHECK_INT((order > 0) - (order < 0), expected);
	}
}

TEST(values_of_decimal_text_round_down)
{
	static const struct
	{
		const char *text;
		AdaDecimalFit fit;
		int hundredths;
	} cases[] = {{"12.34", ADA_DECIMAL_EXACT, 1234},
				 {"-.5", ADA_DECIMAL_EXACT, -50},
				 {"1e3", ADA_DECIMAL_EXACT, 100000},
				 {"12.345", ADA_DECIMAL_INEXACT, 1234},
				 {"-12.345", ADA_DECIMAL_INEXACT, -1235},
				 {"1e-999999999999", ADA_DECIMAL_INEXACT, 0},
				 {"0e999999999", ADA_DECIMAL_EXACT, 0}};
	AdaInteger integer;

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		CHECK_INT(
			ada_integer_parse(ada_bytes_of_string(cases[i].text), 2, &integer),
			cases[i].fit);
		CHECK_INT(integer, cases[i].hundredths);
	}
	CHECK_INT(ada_integer_parse(ada_bytes_of_string("1e99"), 0, &integer),
			  ADA_DECIMAL_TOO_LARGE);
	CHECK_INT(ada_integer_parse(ada_bytes_of_string("."), 0, &integer),
			  ADA_DECIMAL_MALFORMED);
	CHECK_INT(ada_integer_parse(ada_bytes_of_string("1.2.3"), 0, &integer),
			  ADA_DECIMAL_MALFORMED);
}

static int64_t
under_mask(AdaMask from, int64_t number, AdaMask to)
{
	AdaInteger result;
	AdaMoment moment;
	bool exact;

	return ada_moment_of_number(from, number, &moment) &&
				   ada_number_of_moment(to, moment, &result, &exact)
			   ? (int64_t) result
			   : -1;
}

TEST(values_of_natural_dates_and_times)
{
	CHECK_INT(under_mask(ADA_MASK_NATDATE, 365, ADA_MASK_DATE), 10101);
	CHECK_INT(under_mask(ADA_MASK_NATDATE, 712981, ADA_MASK_DATE), 19520130);
	CHECK_INT(under_mask(ADA_MASK_DATE, 20000101, ADA_MASK_NATDATE), 730484);
	CHECK_INT(under_mask(ADA_MASK_NATTIME, 635812935348, ADA_MASK_DATETIME),
			  20141024142534);
	CHECK_INT(under_mask(ADA_MASK_DATETIME, 19691231235958, ADA_MASK_UNIXTIME),
			  -2);
	CHECK_INT(under_mask(ADA_MASK_DATETIME, 20010909014640, ADA_MASK_UNIXTIME),
			  1000000000);
	CHECK_INT(under_mask(ADA_MASK_DATE, 19000229, ADA_MASK_DATE), -1);
	CHECK_INT(under_mask(ADA_MASK_TIME, 246000, ADA_MASK_TIME), -1);
	for (int day = 365; day <= 3652423; day += 17)
		CHECK_INT(under_mask(ADA_MASK_DATE,
							 under_mask(ADA_MASK_NATDATE, day, ADA_MASK_DATE),
							 ADA_MASK_NATDATE),
				  day);
}

static const char *
decoded(AdaArena *arena, const char *encoding, const char *hex)
{
	AdaBuffer text = {.arena = arena};
	AdaError error;
	const AdaCodePage *page = ada_code_page_open(arena, encoding, &error);

	CHECK_OK(page, error);
	ada_code_page_decode(page, unit_hex(arena, hex), &text);
	return ada_buffer_string(&text);
}

TEST(values_in_code_pages)
{
	AdaError error;

	CHECK_TEXT(decoded(arena, "37", "C1 4A"), "A¢");
	CHECK_TEXT(decoded(arena, "273", "C1 4A"), "AÄ");
	CHECK_TEXT(decoded(arena, "1141", "9F"), "€");
	CHECK_TEXT(decoded(arena, "1252", "80 81 00 41"),
			   "€" ADA_REPLACEMENT_UTF8 ADA_REPLACEMENT_UTF8 "A");
	CHECK_TEXT(decoded(arena, "SHIFT_JIS", "41 82A0 00 82"),
			   "Aあ" ADA_REPLACEMENT_UTF8 ADA_REPLACEMENT_UTF8);
	CHECK_TEXT(
		decoded(arena, "utf8", "C3A4 EDA080"),
		"ä" ADA_REPLACEMENT_UTF8 ADA_REPLACEMENT_UTF8 ADA_REPLACEMENT_UTF8);
	CHECK_TEXT(decoded(arena, "930", "0E 4562 FEFE 4566 0F C1"),
			   "日" ADA_REPLACEMENT_UTF8 "本A");
	CHECK(ada_code_page_open(arena, "UTF-16", &error) == NULL);
	CHECK(ada_code_page_open(arena, "ASCII//IGNORE", &error) == NULL);
	CHECK(ada_code_page_open(arena, "klingon", &error) == NULL);
	CHECK_CONTAINS(error.message, "klingon");
}

static AdaBytes
encoded(AdaArena *arena, const char *encoding, const char *text)
{
	AdaBuffer bytes = {.arena = arena};

	return ada_code_page_encode(
			   unit_fdt(arena, "1,AA,8,A", encoding)->code_page,
			   ada_bytes_of_string(text), &bytes)
			   ? ada_buffer_bytes(&bytes)
			   : ADA_ABSENT;
}

TEST(values_are_encoded_exactly_or_refused)
{
	static const char *const pages[] = {
		"IBM930", "IBM932",  "IBM933",      "IBM935", "IBM937", "IBM939",
		"IBM943", "IBM1388", "IBM1399",     "EUC-JP", "EUC-KR", "SHIFT_JIS",
		"BIG5",   "GBK",     "ISO-2022-JP", "IBM037"};

	CHECK_HEX(encoded(arena, "930", "日本A"), "0E 4562 4566 0F C1");
	CHECK(encoded(arena, "939", "Müller").data == NULL);
	CHECK(encoded(arena, "EUC-JP", "¥").data == NULL);
	for (int i = 0; i < ADA_LENGTHOF(pages); i++)
	{
		const AdaCodePage *page =
			unit_fdt(arena, "1,AA,8,A", pages[i])->code_page;
		AdaBuffer text = {.arena = arena};
		AdaBuffer bytes = {.arena = arena};
		AdaBuffer back = {.arena = arena};
		int accepted = 0;

		/* The last are Unicode's tags, which iconv drops. */
		for (uint32_t c = 1; c < 0xE0080;
			 c += c < 0x3100 || c >= 0xE0000 ? 1 : 101)
		{
			text.length = bytes.length = back.length = 0;
			ada_utf8_append(&text, c);
			ada_buffer_append_byte(&text, 'A');
			if (!ada_code_page_encode(page, ada_buffer_bytes(&text), &bytes))
				continue;
			ada_code_page_decode(page, ada_buffer_bytes(&bytes), &back);
			CHECK_TEXT(ada_buffer_string(&back), ada_buffer_string(&text));
			accepted++;
		}
		CHECK(accepted > 200);
	}
}

TEST(values_of_format_a_become_wide_exactly)
{
	const AdaField *field = unit_fdt(arena, "1,AA,8,W", "1252")->fields[0];
	AdaBuffer stored = {.arena = arena};
	AdaError error;

	CHECK_OK(ada_value_import(field, 'A', &ada_default_conventions,
							  unit_hex(arena, "80 41 20 00"), &stored, &error),
			 error);
	CHECK_HEX(ada_buffer_bytes(&stored), "E282AC 41");
	CHECK(!ada_value_import(field, 'A', &ada_default_conventions,
							unit_hex(arena, "81 41"), &stored, &error));
	CHECK_INT(error.response, 55);
}

static AdaBytes
compressed(AdaArena *arena, const AdaFdt *fdt, const char *fields)
{
	AdaRecordBuilder *builder = ada_builder_create(arena, fdt);
	AdaBytes record;
	AdaError error;

	memory_builder_set(arena, fdt, builder, fields);
	CHECK_OK(ada_builder_compress(builder, &record, &error), error);
	return record;
}

TEST(records_are_laid_out_as_drawn)
{
	const AdaFdt *fdt = unit_fdt(
		arena,
		"1,AA,8,A\n1,AB,4,P\n1,AC,2,U,NC\n1,MF,3,A,MU,NU\n1,GB,PE\n2,BA,1,B,NU\n2,BB,1,A,NU",
		"UTF-8");

	CHECK_HEX(compressed(arena, fdt, "AA=;AB=0"), "");
	CHECK_HEX(compressed(arena, fdt, "AA=XY  ;AB=-129"), "025859 02FF7F");
	CHECK_HEX(compressed(arena, fdt, "AC=0"), "C2 00");
	CHECK_HEX(compressed(arena, fdt, "MF=A,,C"), "C3 05 02 0141 0143");
	CHECK_HEX(compressed(arena, fdt, "BA=200|0|0|0;BB=||C|"),
			  "C4 0A 03 03 0200C8 00 03 C1 0143");
}

TEST(records_take_the_most_occurrences)
{
	const AdaFdt *fdt =
		unit_fdt(arena, "1,GB,PE\n2,BA,2,B\n2,BB,2,B,MU", "UTF-8");
	AdaRecordBuilder *builder = ada_builder_create(arena, fdt);
	AdaBytes record;
	AdaError error;

	for (int i = 1; i <= ADA_MAX_OCCURRENCES; i++)
	{
		AdaNumber number = ada_number_of_integer(i);

		CHECK_OK(ada_builder_set(builder, fdt->fields[1], i, 1,
								 ada_number_bytes(&number), &error),
				 error);
		CHECK_OK(ada_builder_set(builder, fdt->fields[2], 300, i,
								 ada_number_bytes(&number), &error),
				 error);
	}
	CHECK(!ada_builder_set(builder, fdt->fields[1], ADA_MAX_OCCURRENCES + 1, 1,
						   ADA_EMPTY, &error));
	CHECK_OK(ada_builder_compress(builder, &record, &error), error);
	CHECK_INT(ada_items(ada_find_slot(record, fdt->fields[0]->slot)).count,
			  ADA_MAX_OCCURRENCES);
	CHECK_INT(ada_number_to_int64(
				  ada_record_value(record, fdt->fields[2], 300, 65534)),
			  65534);
	CHECK_INT(ada_number_to_int64(
				  ada_record_value(record, fdt->fields[1], 65534, 1)),
			  65534);
	CHECK_INT(ada_number_to_int64(
				  ada_record_value(record, fdt->fields[2], 300, 40000)),
			  40000);
}

typedef struct Gathering
{
	const AdaField *field;
	AdaBuffer bytes;
} Gathering;

static bool
gather(void *arg, AdaBytes value, int occurrence)
{
	Gathering *gathering = arg;
	AdaError error;

	return ada_value_export(gathering->field, gathering->field->format,
							gathering->field->length, &ada_default_conventions,
							value, &gathering->bytes, &error);
}

/* All values of the last field of the FDT, one after another. */
static AdaBytes
derived(AdaArena *arena, const char *definitions, const char *fields)
{
	const AdaFdt *fdt = unit_fdt(arena, definitions, "IBM037");
	Gathering gathering = {fdt->fields[fdt->nfields - 1], {.arena = arena}};

	CHECK(ada_visit_values(gathering.field, compressed(arena, fdt, fields),
						   &(AdaBuffer){.arena = arena}, gather, &gathering));
	return ada_buffer_bytes(&gathering.bytes);
}

TEST(descriptors_are_derived_from_byte_positions)
{
	const char *super =
		"1,LN,20,A,NU\n1,ID,4,B,NU\n1,AG,3,U\nSP=LN(1,4),ID(3,4),AG(2,3)";

	CHECK_HEX(derived(arena, "1,PF,6,P\nSB=PF(4,6)", "PF=243182655"),
			  "0002431F");
	CHECK_HEX(derived(arena, "1,PF,6,P\nSB=PF(4,6)", "PF=-78426281448"),
			  "0784262D");
	CHECK_HEX(derived(arena, "1,PF,6,P\nSB=PF(1,3)", "PF=243182655"),
			  "82655F");
	CHECK_HEX(derived(arena, super, "LN=FLEMING;ID=8790339;AG=43"),
			  "C6D3C5D4 0086 F0F4");
	CHECK_HEX(derived(arena, super, "LN=FLEMING;ID=324;AG=43"),
			  "C6D3C5D4 0000 F0F4");
	CHECK_HEX(derived(arena, super, "LN=FLEMING;ID=0;AG=43"), "");
	CHECK_HEX(derived(arena, "1,LN,8,A\n1,FN,8,A,MU\nSP=LN(1,4),FN(1,1)",
					  "LN=WILSON;FN=JOHN,SONNY"),
			  "E6C9D3E2D1 E6C9D3E2E2");
	CHECK_HEX(derived(arena, "1,GB,PE\n2,AR,1,A\n2,AS,2,P\nSP=AR(1,1),AS(1,3)",
					  "AR=A|B;AS=5|-5"),
			  "C1 00005F C2 00005D");
}
