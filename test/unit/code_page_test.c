/*
 * code_page_test.c
 *	  The tables and names of code pages, and the keys that are made from text.
 */
#include <unicode/ucnv.h>

#include "record/record.h"
#include "test/unit/unit.h"
#include "value/converter.h"

#define LACKING ADA_REPLACEMENT_UTF8

static const AdaCodePage *
page_named(AdaArena *arena, const char *name)
{
	AdaError error;
	const AdaCodePage *page = ada_code_page_open(arena, name, &error);

	CHECK_OK(page, error);
	return page;
}

static const char *
text_of(AdaArena *arena, const AdaCodePage *page, AdaBytes bytes)
{
	AdaBuffer text = {.arena = arena};

	ada_code_page_decode(page, bytes, &text);
	return ada_buffer_string(&text);
}

static void
check_both_ways(AdaArena *arena, const AdaCodePage *page, const char *hex,
				const char *text)
{
	AdaBuffer bytes = {.arena = arena};

	CHECK_TEXT(text_of(arena, page, unit_hex(arena, hex)), text);
	CHECK(ada_code_page_encode(page, ada_bytes_of_string(text), &bytes));
	CHECK_HEX(ada_buffer_bytes(&bytes), hex);
}

TEST(code_pages_have_the_published_tables)
{
	static const char *const cases[][3] = {
		{"278", "D9C5D5E0 71", "RENÉ\\"},
		{"OSF10020116", "E0", "É"},
		{"871", "4AEED9 C0", "ÞÓRþ"},
		{"875", "416A42", "Α|Β"},
		{"285", "C1A1C2", "A¯B"},
		{"290", "8162", "ｱa"},
		{"838", "DF738F", "ไทย"},
		{"5026", "0E456545670F", "山川"},
		{"5035", "81 0E456545670F", "a山川"},
		{"1027", "5962 0E C1",
		 "ｱｲ\x0E"
		 "A"},
		{"924", "9F 4A 6A B0 BA BB B7B8B9 BE9D ADBD", "€ÝŠ¢¬šŒœŸŽž[]"},
		{"EDF041", "BBBCBD FBFD FF 4A6A 63 59 9F 15", "[\\]{}~`^Äß¤\n"},
		{"EDF04F", "9F 79 D0 B7 BB", "€šŠŒ["},
		{"37", "25 15", "\n\xC2\x85"},
		{"1047", "25 15", "\n\xC2\x85"},
		{"ibm-1047-s390", "15 25", "\n\xC2\x85"},
		{"850", "1A 1C 7F 84",
		 "\x1A\x1C\x7F"
		 "ä"},
		{"CP949", "5C 8141", "\\갂"},
		{"5348", "80", "€"}};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
		check_both_ways(arena, page_named(arena, cases[i][0]), cases[i][1],
						cases[i][2]);
	CHECK_TEXT(text_of(arena, page_named(arena, "1399"),
					   unit_hex(arena, "C1 41 00 C2 0E45")),
			   "A" LACKING LACKING "B" LACKING);
}

TEST(code_pages_have_one_name_each)
{
	static const char *const cases[][2] = {{"37", "IBM037"},
										   {"IBM-037", "IBM037"},
										   {"cp37", "IBM037"},
										   {"ebcdic-cp-us", "IBM037"},
										   {"ibm-273", "IBM273"},
										   {"IBM01140", "IBM1140"},
										   {"CCSID01141", "IBM1141"},
										   {"CSIBM1143", "IBM1143"},
										   {"5026", "IBM930"},
										   {"IBM00924", "IBM924"},
										   {"osd_ebcdic_df04_1", "EDF041"},
										   {"274", "IBM274"},
										   {"EBCDIC-UK", "EBCDIC-UK"},
										   {"1252", "CP1252"},
										   {"WIN1252", "CP1252"},
										   {"ibm-850", "IBM850"},
										   {"EUC_JP", "EUC-JP"},
										   {"LATIN1", "LATIN1"},
										   {"923", "ISO-8859-15"},
										   {"4091", "UTF-8"}};
	static const char *const refused[] = {
		"", "0", "IBM", "37x", "300", "1200", "99999999999999999999"};
	AdaError error;

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		CHECK_TEXT(page_named(arena, cases[i][0])->name, cases[i][1]);
		CHECK_TEXT(page_named(arena, cases[i][1])->name, cases[i][1]);
	}
	for (int i = 0; i < ADA_LENGTHOF(refused); i++)
		CHECK(ada_code_page_open(arena, refused[i], &error) == NULL);
}

/* Also under the name that is stored, and with every byte written back. */
TEST(code_pages_in_ebcdic_all_agree_with_icu)
{
	int pages = 0;

	for (int i = 0; i < ucnv_countAvailable(); i++)
	{
		const char *name = ucnv_getAvailableName(i);
		AdaConverter *icu = ada_icu_open(arena, name);
		const AdaCodePage *page;

		if (icu == NULL || !ada_converter_is_ebcdic(icu))
			continue;
		pages++;
		page = page_named(arena, page_named(arena, name)->name);
		CHECK(page->is_ebcdic);
		for (int number = 1; number < 256; number++)
		{
			uint8_t byte = number;
			const char *text = text_of(arena, page, ada_bytes(&byte, 1));
			AdaBuffer wanted = {.arena = arena};
			AdaBuffer back = {.arena = arena};

			icu->decode(icu, ada_bytes(&byte, 1), &wanted);
			CHECK_TEXT(text, ada_buffer_string(&wanted));
			if (!page->is_one_to_one || strcmp(text, LACKING) == 0)
				continue;
			CHECK(
				ada_code_page_encode(page, ada_bytes_of_string(text), &back));
			CHECK(back.length == 1 && back.data[0] == byte);
		}
	}
	CHECK(pages > 60);
	CHECK(page_named(arena, "924")->is_one_to_one);
	CHECK(page_named(arena, "EDF041")->is_one_to_one);
	CHECK(page_named(arena, "EDF04F")->is_one_to_one);
}

TEST(code_pages_of_double_bytes)
{
	const AdaCodePage *page = ada_code_page_open_double_byte(arena, "300");
	AdaBuffer text = {.arena = arena};
	AdaBuffer bytes = {.arena = arena};

	check_both_ways(arena, page, "4565 4567 4040", "山川\xE3\x80\x80");
	CHECK(!ada_code_page_encode(page, ada_bytes_of_string("山A川"), &bytes));
	CHECK(!ada_decode_exactly(page, unit_hex(arena, "4565 45"), &text));
	CHECK(ada_code_page_open_double_byte(arena, "930") == NULL);

	/* Longer than one step of the conversion. */
	text.length = bytes.length = 0;
	for (int i = 0; i < 50000; i++)
		ada_buffer_printf(&text, "山");
	CHECK(ada_code_page_encode(page, ada_buffer_bytes(&text), &bytes));
	CHECK_INT(bytes.length, 100000);
}

/* The value of the FDT's second field, for a value of its first. */
static const char *
key_of(AdaArena *arena, const char *definitions, const char *encoding,
	   const char *text)
{
	AdaFdt *fdt = unit_fdt(arena, definitions, encoding);
	AdaBuffer value = {.arena = arena};
	AdaBuffer key = {.arena = arena};

	CHECK(ada_code_page_encode(fdt->code_page, ada_bytes_of_string(text),
							   &value));
	ada_derive_value(fdt->fields[1], ada_buffer_bytes(&value), &key);
	return ada_buffer_string(&key);
}

TEST(phonetic_codes_are_koelner_phonetik)
{
	static const char *const cases[][2] = {{"SMITH", "862"},
										   {"SCHMIDT", "862"},
										   {"KANT", "462"},
										   {"GANT", "462"},
										   {"Wikipedia", "3412"},
										   {"Müller-Lüdenscheidt", "65752682"},
										   {"Breschnew", "17863"},
										   {"Christoph", "47823"},
										   {"Celle", "85"},
										   {"Xaver", "4837"},
										   {"Marcks", "6748"},
										   {"Heinz", "068"},
										   {"Ötzi", "08"},
										   {"Strauß", "8278"},
										   {"12 -", ""}};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		CHECK_TEXT(
			key_of(arena, "1,AA,20,A\nPH,V2=PHON(AA)", "273", cases[i][0]),
			cases[i][1]);
		CHECK_TEXT(
			key_of(arena, "1,AA,40,W\nPH,V2=PHON(AA)", "UTF-8", cases[i][0]),
			cases[i][1]);
	}
	CHECK_TEXT(key_of(arena, "1,AA,20,A\nPH,V2=PHON(AA)", "870", "Łukasz"),
			   "548");
}

/* Release 1.0 read the byte of É in page 278 as a backslash. */
TEST(keys_of_release_1_stay_as_they_were)
{
	const char *phonetic = "1,AA,20,A\nPH=PHON(AA)";
	const char *collation = "1,AA,20,A\nCN=COLLATING(AA,'sv')";

	CHECK_TEXT(key_of(arena, phonetic, "37", "SMITH"), "253");
	CHECK_TEXT(key_of(arena, phonetic, "37", "KANT"), "253");
	CHECK_TEXT(key_of(arena, phonetic, "37", "ÉMIL"), "054");
	CHECK_TEXT(key_of(arena, phonetic, "278", "ÉMIL"), "54");
	CHECK_TEXT(key_of(arena, collation, "278", "É"),
			   key_of(arena, collation, "37", "\\"));
	CHECK_TEXT(
		key_of(arena, "1,AA,20,A\nCN,V2=COLLATING(AA,'sv')", "278", "É"),
		key_of(arena, collation, "37", "É"));
}
