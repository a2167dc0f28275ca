/*
 * remote_definition.c
 *	  From a running Adabas's answer to LF to the text of an FDT.
 *
 * command/read_definitions.c draws the layout, which is that of option X.
 * Going through text leaves all checks of the definitions to the one parser.
 */
#include "network/remote.h"

#include "fdt/keywords.h"

#define FIRST_ROOM 8192
#define HEADER_LENGTH 16
#define PART_LENGTH 6

static int
number_at(AdaBytes bytes, size_t offset, size_t width)
{
	uint32_t number = ada_unsigned_read(bytes.data + offset, width,
										ada_remote_conventions.little_endian);

	return (int) ADA_MIN(number, INT32_MAX);
}

static bool
is_letter_or_digit(int byte)
{
	return ada_is_letter(byte) || ada_is_digit(byte);
}

static bool
take_name(AdaBytes entry, size_t offset, char name[3])
{
	if (offset + 2 > entry.length)
		return false;
	memcpy(name, entry.data + offset, 2);
	name[2] = '\0';
	return ada_is_letter(name[0]) && is_letter_or_digit(name[1]);
}

static uint32_t
options_of(uint8_t byte, const AdaOptionBits bits)
{
	uint32_t options = 0;

	for (int i = 0; i < 8; i++)
		options |= byte & 0x80 >> i ? bits[i] : 0;
	return options;
}

static bool
write_field(AdaBytes entry, AdaField *field, AdaBuffer *text)
{
	const uint8_t *bytes = entry.data;

	if (entry.length < 16 || bytes[8] > ADA_MASK_XTIMESTAMP ||
		bytes[10] > ADA_SY_SECUID)
		return false;
	field->level = bytes[7];
	if (bytes[4] == ' ')
		field->kind = field->level == 1 && (bytes[5] & ADA_LF_PERIODIC) != 0
						  ? ADA_PERIODIC_GROUP
						  : ADA_GROUP;
	else if (ada_is_letter(bytes[4]))
	{
		field->format = (char) bytes[4];
		field->length = number_at(entry, 12, 4);
		field->options = options_of(bytes[5], ada_lf_field_bits) |
						 options_of(bytes[6], ada_lf_more_bits) |
						 options_of(bytes[9], ada_lf_time_bits) |
						 (bytes[5] & ADA_LF_MULTIPLE ? ADA_MU : 0) |
						 (bytes[11] != 0 ? ADA_DELF : 0);
		field->mask = (AdaMask) bytes[8];
		field->system_value = (AdaSystemValue) bytes[10];
	}
	else
		return false;
	ada_buffer_append_string(text, ada_field_text(text->arena, field).line);
	return true;
}

static bool
write_parts(AdaBytes entry, AdaField *field, AdaBuffer *text)
{
	size_t count = entry.length >= 10 ? entry.data[9] : 0;
	uint32_t options;

	if (count == 0 || entry.length < 10 + count * PART_LENGTH ||
		!ada_is_letter(entry.data[4]))
		return false;
	options = options_of(entry.data[5], ada_lf_derived_bits);
	ada_buffer_append_string(text, field->name);
	if (count > 1)
		ada_buffer_printf(text, ",%c", entry.data[4]);
	ada_buffer_printf(text, "%s%s%s=", options & ADA_UQ ? ",UQ" : "",
					  options & ADA_XI ? ",XI" : "",
					  options & ADA_DE ? ""
					  : count > 1      ? ",SUPFN"
									   : ",SUBFN");
	for (size_t i = 0, offset = 10; i < count; i++, offset += PART_LENGTH)
	{
		char parent[3];

		if (!take_name(entry, offset, parent))
			return false;
		ada_buffer_printf(text, "%s%s(%d,%d)", i > 0 ? "," : "", parent,
						  number_at(entry, offset + 2, 2),
						  number_at(entry, offset + 4, 2));
	}
	return true;
}

/* The attributes are a bare locale, or are like 'de',PRIMARY. */
static void
take_attributes(AdaArena *arena, AdaBytes bytes, AdaField *field)
{
	char *locale = ada_string_copy(arena, bytes);
	char *end = locale += locale[0] == '\'';

	while (is_letter_or_digit(*end) || (*end != '\0' && strchr("_-@=", *end)))
		end++;
	for (const AdaKeyword *word = ada_strength_keywords; word->word; word++)
	{
		if (strstr(end, word->word) != NULL)
			field->strength = word->value;
	}
	*end = '\0';
	field->locale = locale;
}

/* A phonetic or collation descriptor. */
static bool
write_keyed(AdaBytes entry, AdaField *field, AdaBuffer *text)
{
	bool is_phonetic = entry.data[0] == 'P';
	AdaPart part = {0};
	AdaField keyed = *field;

	if (!take_name(entry, is_phonetic ? 10 : 8, part.parent_name) ||
		(!is_phonetic &&
		 (entry.length < 14 || entry.length - 14 < entry.data[13])))
		return false;
	keyed.kind = is_phonetic ? ADA_PHONETIC : ADA_COLLATION;
	keyed.options = ADA_DE;
	keyed.parts = &part;
	keyed.nparts = 1;
	if (!is_phonetic)
	{
		keyed.options |=
			(entry.data[5] & ADA_LF_WITHOUT_HE ? 0 : ADA_HE) |
			(options_of(entry.data[5], ada_lf_derived_bits) & ADA_UQ);
		take_attributes(text->arena,
						ada_bytes(entry.data + 14, entry.data[13]), &keyed);
	}
	ada_buffer_append_string(text, ada_field_text(text->arena, &keyed).line);
	return true;
}

/* As in a load, hyperdescriptors and referential constraints are skipped. */
static bool
write_entry(AdaBytes entry, AdaBuffer *text)
{
	AdaField field = {0};
	uint8_t type = entry.data[0];
	bool ok;

	if (type == 'H' || type == 'R')
		return true;
	ok = take_name(entry, 2, field.name) &&
		 (type == 'F'                  ? write_field(entry, &field, text)
		  : type == 'S' || type == 'T' ? write_parts(entry, &field, text)
		  : type == 'P' || type == 'C' ? write_keyed(entry, &field, text)
									   : false);
	ada_buffer_append_byte(text, '\n');
	return ok;
}

static bool
write_entries(AdaBytes bytes, AdaBuffer *text, AdaError *error)
{
	int count = bytes.length >= HEADER_LENGTH ? number_at(bytes, 6, 2) : 0;

	if (count == 0)
		return ada_fail_reply(error, "It defines no field.");
	bytes = ada_bytes_after(bytes, HEADER_LENGTH);
	for (int i = 1; i <= count; i++)
	{
		size_t length = bytes.length >= 2 ? bytes.data[1] : 0;

		if (length < 4 || length > bytes.length ||
			!write_entry(ada_take_bytes(&bytes, length), text))
			return ada_fail_reply(error, "Definition %d of %d is malformed.",
								  i, count);
	}
	return true;
}

bool
ada_remote_definition(AdaArena *arena, AdaLink *link, AdaRemoteFile *file,
					  AdaError *error)
{
	AdaFrame request = ada_remote_request("LF", file->number);
	AdaBuffer space = {.arena = arena};
	AdaBuffer text = {.arena = arena};
	AdaFrame reply;
	AdaBytes bytes;

	request.block.options[1] = 'X';
	request.block.isn = 1;
	ada_remote_send(&request, 'F', ada_bytes_of_string("."));
	ada_remote_expect(&request, 'R', FIRST_ROOM);
	if (!ada_remote_open(link, arena, false, error) ||
		!ada_remote_call(link, &request, &space, &reply, error))
		return false;
	bytes = ada_remote_received(&reply, 'R');
	if (!write_entries(bytes, &text, error))
		return false;
	file->fdt_text = ada_buffer_bytes(&text);
	file->is_in_ebcdic =
		link->is_mainframe || (bytes.data[5] & ADA_LF_SORTS_IN_EBCDIC) != 0;
	return true;
}
