/*
 * json_text.c
 *	  Cutting a JSON export into the texts of its records.
 *
 * In JSON Lines a record ends with its line, so a malformed one spoils no
 * other.  In the other forms it ends where its brackets balance.  The vendor's
 * REST server and Go client put the array of records in an envelope:
 *
 *	{"Records": [record, ...], "NrRecords": 2, "FileRecords": -1}
 */
#include "export/json_text.h"

#include <inttypes.h>

#include "base/utf8.h"
#include "fdt/scanner.h"

/* How far we look for the first characters. */
#define LOOK_AHEAD 4096

typedef struct Utf16Filter
{
	AdaInput *utf16;
	bool little_endian;
	AdaBuffer text;
} Utf16Filter;

struct AdaJsonSplitter
{
	AdaInput *input;
	uint64_t line;
	bool is_by_lines;
	bool is_in_array;
	bool knows_envelopes;
	bool is_in_envelope;
	bool saw_envelope;
};

/* Follows the strings and brackets of one record. */
typedef struct Scan
{
	size_t length;
	int64_t depth;
	int64_t deepest;
	bool is_in_string;
	bool is_escaped;
} Scan;

static bool
is_space(uint8_t byte)
{
	return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n' ||
		   byte == ADA_DOS_END_OF_FILE;
}

static size_t
read_utf16(void *arg, uint8_t *into, size_t room, AdaError *error)
{
	Utf16Filter *filter = arg;
	AdaInput *input = filter->utf16;
	AdaBytes units = ada_input_peek(input, 4);

	/* Leave room for UTF-8, and keep a surrogate pair together. */
	if (units.length >= 4)
	{
		units.length = ADA_MIN(units.length, room / 2) & ~(size_t) 1;
		if ((units.data[units.length - 2 + filter->little_endian] & 0xFC) ==
			0xD8)
			units.length -= 2;
	}
	filter->text.length = 0;
	if (ada_input_failed(input))
		*error = input->error;
	else if (!ada_utf8_from_utf16(units, filter->little_endian, &filter->text))
	{
		ada_error_set_because(error, ADA_RSP_EXPORT, ADA_CAUSE_CHARACTER,
							  "invalid UTF-16 after byte offset %" PRIu64,
							  input->offset);
		return 0;
	}
	ada_input_skip(input, units.length);
	memcpy(into, ada_buffer_bytes(&filter->text).data, filter->text.length);
	return filter->text.length;
}

/* JSON begins with ASCII, so UTF-16 shows even without its mark. */
static bool
is_utf16(AdaBytes bytes, bool little_endian)
{
	uint32_t first;

	if (bytes.length < 2)
		return false;
	first = ada_unsigned_read(bytes.data, 2, little_endian);
	return first == 0xFEFF || (first > 0 && first < 0x80);
}

/* The first two characters that are not blank, if they are ASCII. */
static void
find_opening(AdaBytes bytes, char opening[3])
{
	bool little_endian = is_utf16(bytes, true);
	size_t width = little_endian || is_utf16(bytes, false) ? 2 : 1;
	size_t at = ada_bytes_have_at(bytes, 0, ADA_BYTE_ORDER_MARK)
					? strlen(ADA_BYTE_ORDER_MARK)
					: 0;
	int count = 0;

	memset(opening, 0, 3);
	for (; at + width <= bytes.length && count < 2; at += width)
	{
		uint32_t c = ada_unsigned_read(bytes.data + at, width, little_endian);

		if (c >= 0x80 && c != 0xFEFF)
			return;
		if (c < 0x80 && !is_space(c))
			opening[count++] = (char) c;
	}
}

bool
ada_json_is_next(AdaInput *input)
{
	AdaBytes bytes = ada_input_peek(input, LOOK_AHEAD);
	char opening[3];

	/* A length prefix can spell "{", but not go on as a line of text does. */
	if (!is_utf16(bytes, true) && !is_utf16(bytes, false) &&
		memchr(bytes.data, 0, ADA_MIN(bytes.length, 8)) != NULL)
		return false;
	find_opening(bytes, opening);
	return strcmp(opening, "{\"") == 0 || strcmp(opening, "{}") == 0 ||
		   strcmp(opening, "[{") == 0 || strcmp(opening, "[]") == 0;
}

static AdaInput *
as_utf8(AdaArena *arena, AdaInput *input)
{
	AdaBytes bytes = ada_input_peek(input, 2);
	Utf16Filter *filter;

	if (!is_utf16(bytes, true) && !is_utf16(bytes, false))
		return input;
	filter = ada_alloc(arena, sizeof(Utf16Filter));
	filter->utf16 = input;
	filter->little_endian = is_utf16(bytes, true);
	filter->text = (AdaBuffer){.arena = arena};
	return ada_input_open(arena, read_utf16, filter);
}

/* Takes a word from the front, with the blanks before it. */
static bool
take_word(AdaBytes *rest, const char *word)
{
	AdaBytes bytes = *rest;

	while (bytes.length > 0 && is_space(bytes.data[0]))
		bytes = ada_bytes_after(bytes, 1);
	if (!ada_bytes_have_at(bytes, 0, word))
		return false;
	*rest = ada_bytes_after(bytes, strlen(word));
	return true;
}

/* Takes the members of an envelope that only count records, and their commas.
 */
static void
take_counts(AdaBytes *rest)
{
	take_word(rest, ",");
	while (take_word(rest, "\"NrRecords\"") ||
		   take_word(rest, "\"FileRecords\""))
	{
		while (rest->length > 0 && !ada_is_one_of(rest->data[0], ",{}[]"))
			*rest = ada_bytes_after(*rest, 1);
		take_word(rest, ",");
	}
}

/* Skips what stands before an envelope's records, or what follows them. */
static bool
skip_envelope(AdaJsonSplitter *splitter)
{
	AdaBytes bytes = ada_input_peek(splitter->input, LOOK_AHEAD);
	AdaBytes rest = bytes;

	if (!splitter->is_in_envelope && !take_word(&rest, "{"))
		return false;
	take_counts(&rest);
	if (splitter->is_in_envelope)
	{
		if (!take_word(&rest, "}"))
			return false;
	}
	else if (!take_word(&rest, "\"Records\"") || !take_word(&rest, ":") ||
			 !((splitter->is_in_array = take_word(&rest, "[")) ||
			   take_word(&rest, "null")))
		return false;
	splitter->is_in_envelope = !splitter->is_in_envelope;
	for (const uint8_t *byte = bytes.data; byte < rest.data; byte++)
		splitter->line += *byte == '\n';
	ada_input_skip(splitter->input, rest.data - bytes.data);
	return true;
}

/* Skips to the next record; files that were joined have marks between. */
static void
skip_gap(AdaJsonSplitter *splitter)
{
	AdaInput *input = splitter->input;

	for (;;)
	{
		AdaBytes bytes = ada_input_peek(input, strlen(ADA_BYTE_ORDER_MARK));
		int byte = bytes.length > 0 ? bytes.data[0] : 0;

		if (ada_bytes_have_at(bytes, 0, ADA_BYTE_ORDER_MARK))
		{
			ada_input_skip(input, strlen(ADA_BYTE_ORDER_MARK));
			continue;
		}
		if (splitter->knows_envelopes && !splitter->is_by_lines &&
			!splitter->is_in_array &&
			(byte == '{' || splitter->is_in_envelope) && !is_space(byte) &&
			skip_envelope(splitter))
		{
			splitter->saw_envelope = true;
			continue;
		}
		if (!splitter->is_by_lines &&
			byte == (splitter->is_in_array ? ']' : '['))
			splitter->is_in_array = byte == '[';
		else if (!is_space(byte) && !(byte == ',' && splitter->is_in_array))
			return;
		splitter->line += byte == '\n';
		ada_input_skip(input, 1);
	}
}

/* Does the first line hold an opening brace and nothing else? */
static bool
opens_alone(AdaBytes bytes)
{
	size_t at = 1;

	while (at < bytes.length && bytes.data[at] != '\n' &&
		   is_space(bytes.data[at]))
		at++;
	return ada_bytes_have_at(bytes, 0, "{") &&
		   ada_bytes_have_at(bytes, at, "\n");
}

AdaJsonSplitter *
ada_json_splitter_create(AdaArena *arena, AdaInput *input,
						 bool knows_envelopes)
{
	AdaJsonSplitter *splitter = ada_alloc(arena, sizeof(AdaJsonSplitter));

	splitter->input = as_utf8(arena, input);
	splitter->line = 1;
	splitter->knows_envelopes = knows_envelopes;
	skip_gap(splitter);
	splitter->is_by_lines =
		!splitter->is_in_array && !splitter->saw_envelope &&
		!opens_alone(ada_input_peek(splitter->input, LOOK_AHEAD));
	return splitter;
}

/* Goes on through the bytes; true once it has come to the record's end. */
static bool
scan_record(AdaJsonSplitter *splitter, Scan *scan, AdaBytes bytes)
{
	while (scan->length < bytes.length)
	{
		uint8_t byte = bytes.data[scan->length];

		if (splitter->is_by_lines && (byte == '\n' || byte == '\r'))
			return true;
		scan->length++;
		splitter->line += byte == '\n';
		if (scan->is_escaped)
			scan->is_escaped = false;
		else if (byte == '"')
			scan->is_in_string = !scan->is_in_string;
		else if (scan->is_in_string)
			scan->is_escaped = byte == '\\';
		else if (byte == '{' || byte == '[')
		{
			scan->depth++;
			scan->deepest = ADA_MAX(scan->deepest, scan->depth);
		}
		else if ((byte == '}' || byte == ']') && --scan->depth <= 0 &&
				 !splitter->is_by_lines)
			return true;
	}
	return false;
}

static AdaReadStatus
fail_fatally(const AdaJsonSplitter *splitter, AdaError *error)
{
	if (ada_input_failed(splitter->input))
		*error = splitter->input->error;
	else if (splitter->is_in_envelope && !splitter->is_in_array &&
			 splitter->input->window.length > 0)
		ada_error_set(
			error, ADA_RSP_EXPORT,
			"JSON export has more after its \"Records\" than their number");
	else
		ada_error_set(error, ADA_RSP_EXPORT,
					  "JSON export ends before its brackets close");
	return ADA_READ_FATAL;
}

AdaReadStatus
ada_json_next(AdaJsonSplitter *splitter, AdaExportRecord *record,
			  AdaError *error)
{
	AdaInput *input = splitter->input;
	Scan scan = {0};
	bool is_complete;

	ada_check_interrupts();
	skip_gap(splitter);
	*record =
		(AdaExportRecord){.number = splitter->line, .offset = input->offset};
	if (splitter->is_in_envelope && !splitter->is_in_array)
		return fail_fatally(splitter, error);
	do
		is_complete = scan_record(splitter, &scan,
								  ada_input_peek(input, scan.length + 1));
	while (!is_complete && !input->ended &&
		   scan.length <= ADA_MAX_JSON_LENGTH);

	if (scan.length > ADA_MAX_JSON_LENGTH)
	{
		ada_error_set_because(
			error, ADA_RSP_EXPORT, ADA_CAUSE_LIMIT,
			"JSON record is longer than the limit of %zu bytes",
			ADA_MAX_JSON_LENGTH);
		return ADA_READ_FATAL;
	}
	if (ada_input_failed(input) ||
		(!is_complete && !splitter->is_by_lines &&
		 (scan.length > 0 || splitter->is_in_array)))
		return fail_fatally(splitter, error);
	if (scan.length == 0)
		return ADA_READ_END;

	record->bytes = ada_bytes(input->window.data, scan.length);
	ada_input_skip(input, scan.length);
	if (scan.deepest <= ADA_MAX_JSON_DEPTH)
		return ADA_READ_RECORD;
	ada_error_set_because(error, ADA_RSP_DATA, ADA_CAUSE_LIMIT,
						  "JSON record is nested more than %d levels deep",
						  ADA_MAX_JSON_DEPTH);
	return ADA_READ_BAD;
}
