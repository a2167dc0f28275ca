/*
 * code_page.c
 *	  Text in a code page, to UTF-8 and back.
 *
 * A single-byte page is one table, for reading, writing and searching.  Other
 * pages go through their library for every value.
 */
#include "value/code_page.h"

#include "base/utf8.h"
#include "value/converter.h"

const AdaCodePage ada_utf8_page = {.name = "UTF-8",
								   .kind = ADA_PAGE_UTF8,
								   .is_one_to_one = true,
								   .blank = ' '};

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

static AdaCodePage *
page_of(AdaArena *arena, const char *name, AdaConverter *converter)
{
	AdaCodePage *page = ada_alloc(arena, sizeof(AdaCodePage));

	page->name = name;
	page->converter = converter;
	page->kind =
		converter->is_multibyte ? ADA_PAGE_MULTIBYTE : ADA_PAGE_SINGLE_BYTE;
	page->is_ebcdic = ada_converter_is_ebcdic(converter);
	page->blank = page->is_ebcdic ? 0x40 : ' ';
	page->is_one_to_one = !converter->is_multibyte;
	for (int byte = 1; byte < 256; byte++)
	{
		uint32_t c = converter->code_points[byte];

		if (c == 0)
			continue;
		if (c < 256 ? converter->latin1_bytes[c] != 0
					: byte_for(converter, c) != byte)
			page->is_one_to_one = false;
		if (c < 256)
			converter->latin1_bytes[c] = byte;
	}
	return page;
}

static bool
suits_a_fields(AdaArena *arena, AdaConverter *converter)
{
	AdaBuffer sample = {.arena = arena};

	return ada_converter_is_ebcdic(converter) ||
		   (converter->encode(converter, ada_bytes_of_string(" 0"), &sample) &&
			sample.length == 2 && memcmp(sample.data, " 0", 2) == 0);
}

const AdaCodePage *
ada_code_page_open(AdaArena *arena, const char *name, AdaError *error)
{
	const char *stored_name;
	AdaConverter *converter;

	if (ada_name_is_utf8(name))
		return &ada_utf8_page;
	converter = ada_converter_named(arena, name, &stored_name);
	if (converter != NULL && suits_a_fields(arena, converter))
		return page_of(arena, stored_name, converter);
	if (converter != NULL || ada_code_page_open_double_byte(arena, name))
	{
		ada_error_set_because(error, ADA_RSP_DEFINITION, ADA_CAUSE_UNSUPPORTED,
							  "encoding \"%s\" cannot be that of A fields",
							  name);
		ada_error_detail(
			error, "Its blank and digits are neither ASCII's nor EBCDIC's.");
		return NULL;
	}
	ada_error_set(error, ADA_RSP_DEFINITION, "unknown encoding \"%s\"", name);
	ada_error_hint(
		error,
		"Give the number of a code page, or a name that ICU or iconv knows, such as IBM037 or ISO-8859-1.");
	return NULL;
}

const AdaCodePage *
ada_code_page_open_double_byte(AdaArena *arena, const char *name)
{
	const char *stored_name;
	AdaConverter *converter =
		ada_double_byte_converter_named(arena, name, &stored_name);

	return converter != NULL ? page_of(arena, stored_name, converter) : NULL;
}

const AdaCodePage *
ada_code_page_of_release_1(AdaArena *arena, const AdaCodePage *page)
{
	AdaConverter *converter =
		page->is_ebcdic ? ada_iconv_open(arena, page->name) : NULL;

	return converter != NULL ? page_of(arena, page->name, converter) : page;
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
			page->converter->decode(page->converter, bytes, out);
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

/*
 * For a character that the page lacks, many converters write SUB, a look-alike
 * or nothing, and report success.  Only converting back shows that.
 */
static bool
encode_multibyte(const AdaCodePage *page, AdaBytes text, AdaBuffer *out)
{
	size_t start = out->length;
	AdaBuffer back;
	AdaBuffer wanted;
	bool is_exact;

	if (!page->converter->encode(page->converter, text, out))
		return false;
	wanted = back = (AdaBuffer){.arena = ada_arena_create(out->arena)};
	page->converter->decode(
		page->converter, ada_bytes_after(ada_buffer_bytes(out), start), &back);
	ada_utf8_repair(text, &wanted);
	is_exact =
		ada_bytes_equal(ada_buffer_bytes(&back), ada_buffer_bytes(&wanted));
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
		return encode_multibyte(page, text, out);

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
