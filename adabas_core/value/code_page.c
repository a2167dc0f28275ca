/*
 * code_page.c
 *	  Code pages, from iconv.
 *
 * A single-byte page is asked once about each of its bytes and is a table
 * from then on.  Other pages go through iconv for every value.
 */
#include "value/code_page.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/utf8.h"

#define NO_ICONV ((iconv_t) -1)

typedef struct AdaConverter
{
	iconv_t to_utf8;
	iconv_t from_utf8;
	uint32_t code_points[256]; /* 0: X'00', or not in the page */
	uint8_t latin1_bytes[256]; /* the reverse, below U+0100 */
} AdaConverter;

const AdaCodePage ada_utf8_page = {.name = "UTF-8",
								   .kind = ADA_PAGE_UTF8,
								   .is_one_to_one = true,
								   .blank = ' '};

/* IBM's numbers for pages that iconv knows by another name. */
static const struct
{
	int number;
	const char *name;
} numbered_pages[] = {
	{367, "ASCII"}, {923, "ISO-8859-15"}, {1208, "UTF-8"}, {65001, "UTF-8"}};

static void
close_converter(void *arg)
{
	AdaConverter *converter = arg;

	if (converter->to_utf8 != NO_ICONV)
		iconv_close(converter->to_utf8);
	if (converter->from_utf8 != NO_ICONV)
		iconv_close(converter->from_utf8);
	converter->to_utf8 = converter->from_utf8 = NO_ICONV;
}

/*
 * Converts as much as it can, and leaves the rest in *input.  Returns 0, or
 * the errno that stopped it.
 */
static int
convert_part(iconv_t descriptor, AdaBytes *input, AdaBuffer *out)
{
	char *from = (char *) input->data;
	size_t room = input->length * 8 + 16;
	char *to = (char *) ada_buffer_reserve(out, room);
	size_t result = iconv(descriptor, from != NULL ? &from : NULL,
						  &input->length, &to, &room);
	int failure = result == (size_t) -1 ? errno : result > 0 ? EILSEQ : 0;

	out->length = (uint8_t *) to - out->data;
	input->data = (const uint8_t *) from;
	return failure;
}

static void
leave_shift_state(iconv_t descriptor, AdaBuffer *out)
{
	convert_part(descriptor, &(AdaBytes){NULL, 0}, out);
}

static int
convert(iconv_t descriptor, AdaBytes *input, AdaBuffer *out)
{
	int failure;

	/* An error may have unwound through the last value. */
	iconv(descriptor, NULL, NULL, NULL, NULL);
	failure = convert_part(descriptor, input, out);
	leave_shift_state(descriptor, out);
	return failure;
}

static bool
open_converter(AdaConverter *converter, const char *name)
{
	close_converter(converter);

	/* A slash would ask iconv to drop or transliterate characters. */
	if (name[0] == '\0' || strchr(name, '/') != NULL)
		return false;
	converter->to_utf8 = iconv_open("UTF-8", name);
	converter->from_utf8 = iconv_open(name, "UTF-8");
	return converter->to_utf8 != NO_ICONV && converter->from_utf8 != NO_ICONV;
}

/* PostgreSQL says WIN1252 and EUC_JP, where iconv says CP1252 and EUC-JP. */
static const char *
open_by_name(AdaArena *arena, AdaConverter *converter, const char *name)
{
	char *spelled = ada_string_copy(arena, ada_bytes_of_string(name));

	if (open_converter(converter, spelled))
		return spelled;
	if (strncasecmp(spelled, "WIN", 3) == 0)
	{
		spelled++;
		spelled[0] = 'C';
		spelled[1] = 'P';
	}
	for (char *c = spelled; (c = strchr(c, '_')) != NULL;)
		*c = '-';
	return open_converter(converter, spelled) ? spelled : NULL;
}

/* Returns the name under which iconv has the page, or NULL. */
static const char *
open_by_name_or_number(AdaArena *arena, AdaConverter *converter,
					   const char *name)
{
	static const char *const prefixes[] = {"IBM", "CP"};
	size_t length = strlen(name);
	char spelled[16];
	int number;

	if (length == 0 || length > 5 || strspn(name, "0123456789") != length)
		return open_by_name(arena, converter, name);

	number = (int) strtol(name, NULL, 10);
	for (int i = 0; i < ADA_LENGTHOF(numbered_pages); i++)
	{
		if (numbered_pages[i].number == number &&
			open_converter(converter, numbered_pages[i].name))
			return numbered_pages[i].name;
	}
	for (int i = 0; i < ADA_LENGTHOF(prefixes); i++)
	{
		snprintf(spelled, sizeof(spelled), "%s%03d", prefixes[i], number);
		if (open_converter(converter, spelled))
			return ada_string_copy(arena, ada_bytes_of_string(spelled));
	}
	return NULL;
}

/* Fills the tables; false if a byte is not a whole character by itself. */
static bool
tabulate(AdaCodePage *page, AdaBuffer *scratch)
{
	AdaConverter *converter = page->converter;

	page->is_one_to_one = true;
	for (int byte = 1; byte < 256; byte++)
	{
		uint8_t input_byte = byte;
		AdaBytes input = ada_bytes(&input_byte, 1);
		uint32_t c = 0;
		int failure;

		scratch->length = 0;
		failure = convert(converter->to_utf8, &input, scratch);
		if (failure == EILSEQ)
			continue;
		if (failure != 0 || scratch->length == 0 ||
			(size_t) ada_utf8_next(ada_buffer_bytes(scratch), &c) !=
				scratch->length)
			return false;
		for (int earlier = 1; earlier < byte; earlier++)
		{
			if (converter->code_points[earlier] == c)
				page->is_one_to_one = false;
		}
		converter->code_points[byte] = c;
		if (c < 256)
			converter->latin1_bytes[c] = byte;
	}
	return true;
}

const AdaCodePage *
ada_code_page_open(AdaArena *arena, const char *name, AdaError *error)
{
	AdaCodePage *page = ada_alloc(arena, sizeof(AdaCodePage));
	AdaConverter *converter = ada_alloc(arena, sizeof(AdaConverter));
	AdaBytes sample = ada_bytes_of_string(" 0");
	AdaBuffer scratch;

	converter->to_utf8 = converter->from_utf8 = NO_ICONV;
	ada_arena_on_release(arena, close_converter, converter);
	page->converter = converter;
	page->name = open_by_name_or_number(arena, converter, name);
	if (page->name == NULL)
	{
		ada_error_set(error, ADA_RSP_DEFINITION, "unknown encoding \"%s\"",
					  name);
		ada_error_hint(
			error,
			"Give a name that \"iconv -l\" lists, such as IBM037 or ISO-8859-1, or a code page number.");
		return NULL;
	}
	if (strcasecmp(page->name, "UTF-8") == 0 ||
		strcasecmp(page->name, "UTF8") == 0)
		return &ada_utf8_page;

	scratch = (AdaBuffer){.arena = arena};
	if (convert(converter->from_utf8, &sample, &scratch) != 0 ||
		scratch.length != 2 ||
		(memcmp(scratch.data, " 0", 2) != 0 &&
		 memcmp(scratch.data, "\x40\xF0", 2) != 0))
	{
		ada_error_set_because(error, ADA_RSP_DEFINITION, ADA_CAUSE_UNSUPPORTED,
							  "encoding \"%s\" cannot be that of A fields",
							  name);
		ada_error_detail(
			error, "Its blank and digits are neither ASCII's nor EBCDIC's.");
		return NULL;
	}
	page->blank = scratch.data[0];
	page->is_ebcdic = page->blank == 0x40;
	page->kind = ADA_PAGE_SINGLE_BYTE;
	if (!tabulate(page, &scratch))
	{
		page->kind = ADA_PAGE_MULTIBYTE;
		page->is_one_to_one = false;
	}
	return page;
}

static void
decode_single_byte(const AdaConverter *converter, AdaBytes bytes,
				   AdaBuffer *out)
{
	uint8_t *ascii = ada_buffer_reserve(out, bytes.length);
	size_t at = 0;

	for (; at < bytes.length; at++)
	{
		uint32_t c = converter->code_points[bytes.data[at]];

		if (c == 0 || c >= 0x80)
			break;
		ascii[at] = c;
	}
	out->length += at;
	for (; at < bytes.length; at++)
	{
		uint32_t c = converter->code_points[bytes.data[at]];

		ada_utf8_append(out, c != 0 ? c : ADA_REPLACEMENT_CHARACTER);
	}
}

/*
 * Is the place between a shift-out and its shift-in, where EBCDIC has two
 * bytes to a character?
 */
static bool
is_shifted_out(const uint8_t *start, const uint8_t *place)
{
	while (place > start && place[-1] != ADA_SHIFT_OUT &&
		   place[-1] != ADA_SHIFT_IN)
		place--;
	return place > start && place[-1] == ADA_SHIFT_OUT;
}

static void
decode_multibyte(const AdaCodePage *page, AdaBytes bytes, AdaBuffer *out)
{
	iconv_t descriptor = page->converter->to_utf8;
	const uint8_t *start = bytes.data;

	/* An error may have unwound through the last value. */
	iconv(descriptor, NULL, NULL, NULL, NULL);
	while (bytes.length > 0)
	{
		AdaBytes run = ada_bytes(
			bytes.data, strnlen((const char *) bytes.data, bytes.length));
		size_t skipped = 1;

		ada_check_interrupts();
		convert_part(descriptor, &run, out);
		bytes = ada_bytes_after(bytes, run.data - bytes.data);
		if (bytes.length == 0)
			break;
		if (page->is_ebcdic && bytes.length > 1 &&
			bytes.data[1] != ADA_SHIFT_IN && is_shifted_out(start, bytes.data))
			skipped = 2;
		ada_utf8_append(out, ADA_REPLACEMENT_CHARACTER);
		bytes = ada_bytes_after(bytes, skipped);
	}
	leave_shift_state(descriptor, out);
}

void
ada_code_page_decode(const AdaCodePage *page, AdaBytes bytes, AdaBuffer *out)
{
	switch (page->kind)
	{
		case ADA_PAGE_UTF8:
			ada_utf8_repair(bytes, out);
			break;
		case ADA_PAGE_SINGLE_BYTE:
			decode_single_byte(page->converter, bytes, out);
			break;
		case ADA_PAGE_MULTIBYTE:
			decode_multibyte(page, bytes, out);
			break;
	}
}

bool
ada_decode_exactly(const AdaCodePage *page, AdaBytes bytes, AdaBuffer *out)
{
	size_t start = out->length;
	AdaBytes text;

	ada_code_page_decode(page, bytes, out);
	if (page->kind == ADA_PAGE_UTF8)
		return ada_utf8_is_regular(bytes);
	text = ada_bytes_after(ada_buffer_bytes(out), start);
	return memmem(text.data, text.length, ADA_REPLACEMENT_UTF8,
				  strlen(ADA_REPLACEMENT_UTF8)) == NULL;
}

/* The byte that stands for a character, or -1. */
static int
byte_for(const AdaConverter *converter, uint32_t c)
{
	if (c < 256)
		return c == 0 || converter->latin1_bytes[c] != 0
				   ? converter->latin1_bytes[c]
				   : -1;
	for (int byte = 1; byte < 256; byte++)
	{
		if (converter->code_points[byte] == c)
			return byte;
	}
	return -1;
}

/*
 * For a character that the page lacks, many converters write SUB, a look-alike
 * or nothing, and report success.  Only converting back shows that.
 */
static bool
encode_multibyte(const AdaConverter *converter, AdaBytes text, AdaBuffer *out)
{
	size_t start = out->length;
	AdaBytes rest = text;
	AdaBuffer back;
	bool is_exact;

	if (convert(converter->from_utf8, &rest, out) != 0)
		return false;
	rest = ada_bytes_after(ada_buffer_bytes(out), start);
	back = (AdaBuffer){.arena = ada_arena_create(out->arena)};
	is_exact = convert(converter->to_utf8, &rest, &back) == 0 &&
			   ada_bytes_equal(ada_buffer_bytes(&back), text);
	ada_arena_destroy(back.arena);
	return is_exact;
}

bool
ada_code_page_encode(const AdaCodePage *page, AdaBytes text, AdaBuffer *out)
{
	if (page->kind == ADA_PAGE_UTF8)
	{
		ada_buffer_append(out, text);
		return true;
	}
	if (page->kind == ADA_PAGE_MULTIBYTE)
		return encode_multibyte(page->converter, text, out);

	while (text.length > 0)
	{
		uint32_t c;
		int length = ada_utf8_next(text, &c);
		int byte = length > 0 ? byte_for(page->converter, c) : -1;

		if (byte < 0)
			return false;
		ada_buffer_append_byte(out, byte);
		text = ada_bytes_after(text, length);
	}
	return true;
}
