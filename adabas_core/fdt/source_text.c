/*
 * source_text.c
 *	  From the bytes of an FDT or DDM to lines of UTF-8.
 *
 * These files reach us through FTP, editors and mail.  The bytes tell whether
 * a text is Unicode, or of the family of ASCII or EBCDIC.  Which page of the
 * family it is, and so how long names are spelled, follows from the data's.
 */
#include "base/utf8.h"
#include "fdt/reading.h"

#define SAMPLE_SIZE 4096
#define RDW_LENGTH 4
#define EBCDIC_LINE_FEED 0x25
#define EBCDIC_NEXT_LINE 0x15
#define NEXT_LINE 0x85

static bool
skip_mark(AdaBytes *bytes, const char *mark, size_t length)
{
	if (!ada_bytes_equal(ada_columns(*bytes, 0, length),
						 ada_bytes(mark, length)))
		return false;
	*bytes = ada_bytes_after(*bytes, length);
	return true;
}

/* Is every second byte from "first" zero, by and large? */
static bool
mostly_zero(AdaBytes bytes, size_t first)
{
	size_t seen = 0;
	size_t zeros = 0;

	for (size_t i = first; i < ADA_MIN(bytes.length, SAMPLE_SIZE); i += 2)
	{
		seen++;
		zeros += bytes.data[i] == 0;
	}
	return zeros * 4 > seen * 3;
}

static void
decode_utf32(AdaBytes bytes, bool little_endian, AdaBuffer *out)
{
	for (size_t at = 0; at + 4 <= bytes.length; at += 4)
	{
		uint32_t c = 0;

		for (int i = 0; i < 4; i++)
			c = c << 8 | bytes.data[at + (little_endian ? 3 - i : i)];
		ada_utf8_append(out, c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF)
								 ? c
								 : ADA_REPLACEMENT_CHARACTER);
	}
}

/* False if the bytes are neither UTF-16 nor UTF-32. */
static bool
decode_wide(AdaBytes bytes, AdaBuffer *out)
{
	bool little_endian = skip_mark(&bytes, "\xFF\xFE\0\0", 4);

	if (little_endian || skip_mark(&bytes, "\0\0\xFE\xFF", 4))
	{
		decode_utf32(bytes, little_endian, out);
		return true;
	}
	if (skip_mark(&bytes, "\xFF\xFE", 2))
		return ada_utf8_from_utf16(bytes, true, out);
	if (skip_mark(&bytes, "\xFE\xFF", 2))
		return ada_utf8_from_utf16(bytes, false, out);
	little_endian = mostly_zero(bytes, 1);
	return little_endian != mostly_zero(bytes, 0) &&
		   ada_utf8_from_utf16(bytes, little_endian, out);
}

/* Blanks, commas and digits abound in definitions, whatever the language. */
static bool
is_ebcdic(AdaBytes bytes)
{
	int64_t lead = 0;

	for (size_t i = 0; i < bytes.length; i++)
	{
		uint8_t c = bytes.data[i];

		lead += c == 0x40 || c == 0x6B || (c >= 0xF0 && c <= 0xF9);
		lead -= c == ' ' || c == ',' || ada_is_digit(c);
	}
	return lead > 0 && !ada_utf8_is_regular(bytes);
}

/* Turns records into lines, if a binary transfer kept their RDWs. */
static AdaBytes
unwrap_records(AdaArena *arena, AdaBytes bytes)
{
	AdaBytes rest = bytes;
	AdaBuffer lines;

	lines = (AdaBuffer){.arena = arena};
	while (rest.length >= RDW_LENGTH && rest.data[2] == 0 && rest.data[3] == 0)
	{
		size_t length = rest.data[0] << 8 | rest.data[1];

		if (length < RDW_LENGTH || length > rest.length)
			break;
		ada_buffer_append(
			&lines,
			ada_bytes_after(ada_take_bytes(&rest, length), RDW_LENGTH));
		ada_buffer_append_byte(&lines, EBCDIC_LINE_FEED);
	}
	return rest.length == 0 ? ada_buffer_bytes(&lines) : bytes;
}

/* Turns the records of a card deck or a print file into lines. */
static AdaBytes
split_records(AdaArena *arena, AdaBytes bytes)
{
	static const size_t widths[] = {80, 133, 121};
	AdaBuffer lines;

	if (memchr(bytes.data, EBCDIC_LINE_FEED, bytes.length) != NULL ||
		memchr(bytes.data, EBCDIC_NEXT_LINE, bytes.length) != NULL)
		return bytes;
	lines = (AdaBuffer){.arena = arena};
	for (int i = 0; i < ADA_LENGTHOF(widths); i++)
	{
		if (bytes.length % widths[i] != 0)
			continue;
		while (bytes.length > 0)
		{
			ada_buffer_append(&lines, ada_take_bytes(&bytes, widths[i]));
			ada_buffer_append_byte(&lines, EBCDIC_LINE_FEED);
		}
		return ada_buffer_bytes(&lines);
	}
	return bytes;
}

/* The page that the user or the job names for the data; or NULL. */
static const AdaCodePage *
named_page(const AdaReading *reading, bool ebcdic)
{
	const char *names[] = {reading->source->encoding,
						   reading->fdt->job_encoding};

	for (int i = 0; i < ADA_LENGTHOF(names); i++)
	{
		const AdaCodePage *page =
			names[i] != NULL ? ada_code_page_open(reading->scratch, names[i],
												  reading->error)
							 : NULL;

		if (page != NULL && page->is_ebcdic == ebcdic)
			return page;
	}
	return NULL;
}

/*
 * A Western text has usually passed through Windows, whatever page the data
 * has.  Other scripts cannot have.
 */
static const AdaCodePage *
page_of_text(const AdaReading *reading, bool ebcdic)
{
	const AdaCodePage *page = named_page(reading, ebcdic);
	AdaBytes a_with_ring = ada_bytes_of_string("\xC3\xA5");

	if (page != NULL &&
		(ebcdic ||
		 !ada_code_page_encode(page, a_with_ring,
							   &(AdaBuffer){.arena = reading->scratch})))
		return page;
	return ada_code_page_open(reading->scratch, ebcdic ? "IBM037" : "CP1252",
							  reading->error);
}

/* Either byte ends a line, though some pages take one for something else. */
static void
decode_ebcdic(const AdaCodePage *page, AdaBytes bytes, AdaBuffer *out)
{
	size_t start = 0;

	for (size_t at = 0; at <= bytes.length; at++)
	{
		if (at < bytes.length && bytes.data[at] != EBCDIC_LINE_FEED &&
			bytes.data[at] != EBCDIC_NEXT_LINE)
			continue;
		ada_check_interrupts();
		ada_code_page_decode(page, ada_columns(bytes, start, at - start), out);
		ada_buffer_append_byte(out, '\n');
		start = at + 1;
	}
}

static bool
decode_narrow(AdaReading *reading, AdaBytes bytes, AdaBuffer *out)
{
	const AdaCodePage *page;
	bool ebcdic;

	skip_mark(&bytes, ADA_BYTE_ORDER_MARK, strlen(ADA_BYTE_ORDER_MARK));
	while (bytes.length > 0 && bytes.data[bytes.length - 1] == 0 &&
		   bytes.data[0] != 0)
		bytes.length--;
	ebcdic = is_ebcdic(bytes);
	if (ebcdic)
		bytes = split_records(reading->scratch,
							  unwrap_records(reading->scratch, bytes));
	if (memchr(bytes.data, 0, bytes.length) != NULL)
		return false;
	if (ada_utf8_is_regular(bytes) && !ebcdic)
	{
		ada_buffer_append(out, bytes);
		return true;
	}
	page = page_of_text(reading, ebcdic);
	if (page != NULL && ebcdic)
		decode_ebcdic(page, bytes, out);
	else if (page != NULL)
		ada_code_page_decode(page, bytes, out);
	return page != NULL;
}

/* What word processors and printers put in, as the parsers want it; or 0. */
static uint32_t
plain_character(uint32_t c)
{
	static const uint32_t plain[][2] = {
		{'\t', '\t'},   {'\n', '\n'},  {'\r', '\r'},  {NEXT_LINE, '\n'},
		{0x2028, '\n'}, {0x00A0, ' '}, {0x202F, ' '}, {0x2018, '\''},
		{0x2019, '\''}, {0x2013, '-'}, {0x200B, 0},   {0xFEFF, 0}};

	if (c >= ' ' && c < 0x7F)
		return c;
	for (int i = 0; i < ADA_LENGTHOF(plain); i++)
	{
		if (plain[i][0] == c)
			return plain[i][1];
	}
	return c < 0xA0 ? 0 : c;
}

/* A capture of a terminal has colours, as in ESC [ 3 2 m. */
static void
skip_escape_sequence(AdaBytes *text)
{
	ada_take_bytes(text, 2);
	while (text->length > 0 && ada_is_one_of(text->data[0], "0123456789;?"))
		ada_take_bytes(text, 1);
	if (text->length > 0 && ada_is_letter(text->data[0]))
		ada_take_bytes(text, 1);
}

static AdaBytes
tidy(AdaArena *arena, AdaBytes text)
{
	AdaBuffer out;

	out = (AdaBuffer){.arena = arena};
	while (text.length > 0)
	{
		uint32_t c = 0;
		int length = ada_utf8_next(text, &c);

		if (ada_starts_with(text, "\x1B["))
			skip_escape_sequence(&text);
		else
			text = ada_bytes_after(text, ADA_MAX(length, 1));
		c = plain_character(c);
		if (c != 0)
			ada_utf8_append(&out, c);
		if (c == '\n')
			ada_check_interrupts();
	}
	return ada_buffer_bytes(&out);
}

static bool
not_text(const char *what, AdaBytes bytes, AdaError *error)
{
	const uint8_t *nul = memchr(bytes.data, 0, bytes.length);

	ada_error_set(error, ADA_RSP_DEFINITION, "the %s is not a text file",
				  what);
	if (nul != NULL)
		ada_error_detail(error, "It has a zero byte at offset %td.",
						 nul - bytes.data);
	ada_error_hint(
		error,
		"Unpack it if it is compressed, and check that it is not the export.");
	return false;
}

bool
ada_decode_source(AdaReading *reading, const char *what, AdaBytes bytes,
				  AdaBytes *text)
{
	AdaError *error = reading->error;
	AdaBuffer decoded;

	if (bytes.length > ADA_MAX_DEFINITION_SIZE)
		return ada_fail_because(error, ADA_RSP_DEFINITION, ADA_CAUSE_LIMIT,
								"the %s is larger than %zu MB", what,
								ADA_MAX_DEFINITION_SIZE >> 20);
	decoded = (AdaBuffer){.arena = reading->scratch};
	if (!decode_wide(bytes, &decoded))
	{
		decoded.length = 0;
		if (!decode_narrow(reading, bytes, &decoded))
			return not_text(what, bytes, error);
	}
	*text = tidy(reading->scratch, ada_buffer_bytes(&decoded));
	return true;
}
