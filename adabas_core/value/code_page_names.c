/*
 * code_page_names.c
 *	  Which table the name of a code page stands for.
 *
 * EBCDIC pages come from ICU, since some of iconv's differ from IBM's.  For
 * the other pages iconv comes first: ICU follows IBM's PC tables, which
 * exchange three control characters, and gives names such as CP949 to other
 * pages than Windows does.  Each library supplies what the other lacks.
 */
#include "value/converter.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define MAX_NUMBER 99999

/* A list of these ends with byte 0. */
typedef struct Change
{
	uint8_t byte;
	uint16_t code_point;
} Change;

/* From Latin-1 to Latin-9, on top of either of the next two. */
static const Change latin9_changes[] = {
	{0x9D, 0x017E}, {0x9F, 0x20AC}, {0xB7, 0x0152}, {0xB8, 0x0153},
	{0xB9, 0x0178}, {0xBE, 0x017D}, {0, 0}};

/* From IBM's table ibm-924_P100-1998. */
static const Change changes_for_924[] = {{0x4A, 0xDD},   {0x6A, 0x0160},
										 {0xB0, 0xA2},   {0xBA, 0xAC},
										 {0xBB, 0x0161}, {0, 0}};

/* From the tables OSD_EBCDIC_DF04_1 and _15, as Apache's iconv has them. */
static const Change bs2000_changes[] = {
	{0x04, 0x85}, {0x08, 0x87}, {0x14, 0x8F}, {0x15, 0x0A}, {0x17, 0x97},
	{0x1A, 0x9C}, {0x1B, 0x9D}, {0x25, 0x92}, {0x4A, 0x60}, {0x5F, 0x9F},
	{0x6A, 0x5E}, {0x79, 0xA8}, {0xA1, 0xAF}, {0xB0, 0xA2}, {0xBA, 0xAC},
	{0xBB, 0x5B}, {0xBC, 0x5C}, {0xBD, 0x5D}, {0xC0, 0xF9}, {0xD0, 0xA6},
	{0xDD, 0xDB}, {0xE0, 0xD9}, {0xFB, 0x7B}, {0xFD, 0x7D}, {0xFF, 0x7E},
	{0, 0}};
static const Change bs2000_latin9_changes[] = {
	{0x79, 0x0161}, {0xD0, 0x0160}, {0, 0}};

/* Pages that neither library has: the single bytes of another, changed. */
typedef struct DerivedPage
{
	const char *name;
	const char *alias;
	const char *base;
	const Change *changes[3];
} DerivedPage;

static const DerivedPage derived_pages[] = {
	{"IBM833", NULL, "IBM933", {NULL}},
	{"IBM836", NULL, "IBM935", {NULL}},
	{"IBM1027", NULL, "IBM939", {NULL}},
	{"IBM28709", NULL, "IBM937", {NULL}},
	{"IBM924",
	 "ebcdic-Latin9--euro",
	 "IBM1047",
	 {changes_for_924, latin9_changes}},
	{"EDF041", "OSD_EBCDIC_DF04_1", "IBM037", {bs2000_changes}},
	{"EDF04F",
	 "OSD_EBCDIC_DF04_15",
	 "IBM037",
	 {bs2000_changes, bs2000_latin9_changes, latin9_changes}}};

typedef struct NumberedPage
{
	int number;
	const char *name;
} NumberedPage;

/* Pages that iconv knows by another name. */
static const NumberedPage renamed_pages[] = {
	{367, "ASCII"}, {923, "ISO-8859-15"}, {0, NULL}};

/* Pages of double bytes only, and the mixed pages that have them. */
static const NumberedPage double_byte_pages[] = {
	{300, "IBM930"},   {4396, "IBM930"},   {834, "IBM933"},
	{835, "IBM937"},   {837, "IBM935"},    {4930, "IBM1364"},
	{4933, "IBM1388"}, {16684, "IBM1390"}, {0, NULL}};

static const char *
name_in(const NumberedPage *pages, int number)
{
	while (pages->name != NULL && pages->number != number)
		pages++;
	return pages->name;
}

/* The number in 37, IBM-037, cp37 and the like; or 0. */
static int
number_in(const char *name)
{
	/* The last has it in hexadecimal. */
	static const char *const prefixes[] = {"",      "IBM",   "CP",
										   "CSIBM", "CCSID", "OSF1002"};

	for (int i = 0; i < ADA_LENGTHOF(prefixes); i++)
	{
		bool is_hex = i == ADA_LENGTHOF(prefixes) - 1;
		const char *digits = name;
		char *end;
		long number;

		if (strncasecmp(name, prefixes[i], strlen(prefixes[i])) != 0)
			continue;
		digits += strlen(prefixes[i]);
		digits += i > 0 && strspn(digits, "-_ ") > 0;
		number = strtol(digits, &end, is_hex ? 16 : 10);
		if (*digits >= '0' && *end == '\0' && number <= MAX_NUMBER)
			return (int) number;
	}
	return 0;
}

static const char *
numbered_name(AdaArena *arena, const char *prefix, int number)
{
	char name[16];

	snprintf(name, sizeof(name), "%s%03d", prefix, number);
	return ada_string_copy(arena, ada_bytes_of_string(name));
}

bool
ada_name_is_utf8(const char *name)
{
	int number = number_in(name);

	/* IBM's, Adabas's and Microsoft's numbers. */
	return number == 1208 || number == 4091 || number == 65001 ||
		   strcasecmp(name, "UTF-8") == 0 || strcasecmp(name, "UTF8") == 0 ||
		   strcasecmp(name, "UTF_8") == 0;
}

static AdaConverter *
open_derived(AdaArena *arena, const DerivedPage *page)
{
	AdaConverter *converter = ada_icu_open(arena, page->base);

	if (converter == NULL)
		return NULL;
	converter->is_multibyte = false;
	converter->code_points[ADA_SHIFT_OUT] = ADA_SHIFT_OUT;
	converter->code_points[ADA_SHIFT_IN] = ADA_SHIFT_IN;
	for (int i = 0; i < ADA_LENGTHOF(page->changes); i++)
	{
		for (const Change *change = page->changes[i];
			 change != NULL && change->byte != 0; change++)
			converter->code_points[change->byte] = change->code_point;
	}
	return converter;
}

/* However it was spelled, the page is then called IBM037 or the like. */
static AdaConverter *
open_ebcdic(AdaArena *arena, const char *name, const char **stored_name)
{
	AdaConverter *converter;

	for (int i = 0; i < ADA_LENGTHOF(derived_pages); i++)
	{
		const DerivedPage *page = &derived_pages[i];

		*stored_name = page->name;
		if (strcasecmp(name, page->name) == 0 ||
			(page->alias != NULL && strcasecmp(name, page->alias) == 0))
			return open_derived(arena, page);
	}
	converter = ada_icu_open(arena, name);
	if (converter == NULL || !ada_converter_is_ebcdic(converter))
		return NULL;
	*stored_name =
		ada_icu_page_number(converter) > 0
			? numbered_name(arena, "IBM", ada_icu_page_number(converter))
			: name;
	return converter;
}

/* PostgreSQL says WIN1252 and EUC_JP, where iconv says CP1252 and EUC-JP. */
static const char *
spelled_for_iconv(AdaArena *arena, const char *name)
{
	char *spelled = ada_string_copy(arena, ada_bytes_of_string(name));

	if (strncasecmp(spelled, "WIN", 3) == 0)
	{
		spelled++;
		spelled[0] = 'C';
		spelled[1] = 'P';
	}
	for (char *c = spelled; (c = strchr(c, '_')) != NULL;)
		*c = '-';
	return spelled;
}

static AdaConverter *
open_with_iconv(AdaArena *arena, const char *name, int number,
				const char **stored_name)
{
	bool is_bare = number > 0 && name[0] <= '9';
	const char *spellings[] = {
		is_bare ? NULL : name, is_bare ? NULL : spelled_for_iconv(arena, name),
		name_in(renamed_pages, number),
		number > 0 ? numbered_name(arena, "IBM", number) : NULL,
		number > 0 ? numbered_name(arena, "CP", number) : NULL};
	AdaConverter *converter = NULL;

	for (int i = 0; i < ADA_LENGTHOF(spellings) && converter == NULL; i++)
	{
		*stored_name = spellings[i];
		if (spellings[i] != NULL)
			converter = ada_iconv_open(arena, spellings[i]);
	}
	return converter;
}

AdaConverter *
ada_converter_named(AdaArena *arena, const char *name,
					const char **stored_name)
{
	int number = number_in(name);
	const char *given = ada_string_copy(arena, ada_bytes_of_string(name));
	const char *for_icu =
		number > 0 ? numbered_name(arena, "IBM", number) : given;
	AdaConverter *converter = NULL;

	/* The first use of either library is slow, so begin with the likelier. */
	if (name[0] > '9' && strncasecmp(name, "IBM", 3) != 0)
		converter = open_with_iconv(arena, given, number, stored_name);
	if (converter == NULL || ada_converter_is_ebcdic(converter))
		converter = open_ebcdic(arena, for_icu, stored_name);
	if (converter == NULL)
		converter = open_with_iconv(arena, given, number, stored_name);
	if (converter != NULL)
		return converter;
	*stored_name = for_icu;
	return ada_icu_open(arena, for_icu);
}

AdaConverter *
ada_double_byte_converter_named(AdaArena *arena, const char *name,
								const char **stored_name)
{
	const char *mixed = name_in(double_byte_pages, number_in(name));
	AdaConverter *converter = mixed ? ada_icu_open(arena, mixed) : NULL;

	if (converter == NULL)
		return NULL;
	ada_icu_keep_double_bytes(converter);
	*stored_name = numbered_name(arena, "IBM", number_in(name));
	return converter;
}
