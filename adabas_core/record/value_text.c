/*
 * value_text.c
 *	  Stored values as people read and write them.
 */

#include "base/utf8.h"
#include "record/record.h"

static void
print_bytes(AdaBytes bytes, AdaBuffer *out)
{
	ada_buffer_printf(out, "\\x");
	for (size_t i = 0; i < bytes.length; i++)
		ada_buffer_printf(out, "%02x", bytes.data[i]);
}

static size_t
part_length(const AdaPart *part)
{
	return part->to - part->from + 1;
}

static bool
shows_as_text(const AdaPart *part)
{
	return ada_field_is_text(part->parent) || part->parent->format == 'U';
}

/* Reads a part that holds the low-order end of a number. */
static bool
read_number_part(const AdaPart *part, AdaBytes bytes, AdaInteger *integer)
{
	char format = part->parent->format;

	if (part->from != 1 || !ada_format_is_integer(format))
		return false;
	while (bytes.length > 1 && bytes.data[0] == 0 &&
		   (format != 'F' || bytes.data[1] < 0x80))
		bytes = ada_bytes_after(bytes, 1);
	if (format == 'P')
		return ada_packed_read(bytes, integer);
	if (bytes.length >= sizeof(AdaInteger))
		return false;
	ada_number_to_integer(bytes, integer);
	if (format == 'B' && *integer < 0)
		*integer += (AdaInteger) 1 << (8 * bytes.length);
	return true;
}

static void
print_super(const AdaField *field, AdaBytes stored, AdaBuffer *out)
{
	size_t start = out->length;

	for (int i = 0; i < field->nparts; i++)
	{
		const AdaPart *part = &field->parts[i];
		AdaBytes bytes =
			ada_take_bytes(&stored, ADA_MIN(part_length(part), stored.length));
		AdaInteger integer;

		if (i > 0 && !(shows_as_text(part) && shows_as_text(part - 1)))
			ada_buffer_append_byte(out, ' ');
		if (shows_as_text(part))
			ada_code_page_decode(part->parent->code_page, bytes, out);
		else if (read_number_part(part, bytes, &integer))
			ada_integer_print(integer, part->parent->scale, out);
		else
			print_bytes(bytes, out);
	}
	while (out->length > start && out->data[out->length - 1] == ' ')
		out->length--;
}

void
ada_value_print(const AdaField *field, AdaBytes stored, AdaBuffer *out)
{
	AdaInteger integer;

	if (field->kind == ADA_SUPER)
		print_super(field, stored, out);
	else if (ada_field_is_text(field))
		ada_value_to_text(field, stored, out);
	else if (ada_field_order(field) == ADA_BY_FLOAT)
		ada_buffer_printf(out, "%.17g", ada_number_to_double(stored));
	else if (ada_field_order(field) == ADA_BY_INTEGER &&
			 ada_number_to_integer(stored, &integer))
		ada_integer_print(integer, field->scale, out);
	else
		print_bytes(stored, out);
}

/*
 * Consumes characters until the part is full.  They are encoded together,
 * since a character's bytes can depend on those before it.
 */
static bool
parse_text_part(const AdaPart *part, AdaBytes *text, AdaBuffer *out)
{
	size_t start = out->length;
	size_t end = start + part_length(part);
	AdaBytes taken = ada_bytes(text->data, 0);

	while (text->length > 0 && out->length < end)
	{
		uint32_t c;
		int length = ada_utf8_next(*text, &c);

		taken.length += ada_take_bytes(text, length).length;
		out->length = start;
		if (length == 0 ||
			!ada_code_page_encode(part->parent->code_page, taken, out))
			return false;
	}
	out->length = ADA_MIN(out->length, end);
	return true;
}

/* Consumes a number, and one blank on either side of it. */
static bool
parse_number_part(const AdaPart *part, bool follows_text, AdaBytes *text,
				  AdaBuffer *out)
{
	const uint8_t *blank;
	AdaInteger integer;
	AdaNumber number;
	AdaBytes word;

	if (follows_text && text->data[0] == ' ')
		ada_take_bytes(text, 1);
	blank = memchr(text->data, ' ', text->length);
	word = ada_take_bytes(text, blank ? (size_t) (blank - text->data)
									  : text->length);
	ada_take_bytes(text, blank != NULL);
	if (part->from != 1 || !ada_format_is_integer(part->parent->format) ||
		ada_integer_parse(word, part->parent->scale, &integer) !=
			ADA_DECIMAL_EXACT)
		return false;
	number = ada_number_of_integer(integer);
	ada_part_bytes(part, ada_number_bytes(&number), out);
	return true;
}

bool
ada_super_prefix_parse(const AdaField *field, AdaBytes text, AdaBuffer *out,
					   AdaError *error)
{
	for (int i = 0; i < field->nparts && text.length > 0; i++)
	{
		const AdaPart *part = &field->parts[i];

		if (shows_as_text(part)
				? !parse_text_part(part, &text, out)
				: !parse_number_part(part, i > 0 && shows_as_text(part - 1),
									 &text, out))
			return ada_fail(error, ADA_RSP_CONVERSION,
							"invalid value for part %s of superdescriptor %s",
							part->parent->name, ada_field_label(field).text);
	}
	return text.length == 0 ||
		   ada_fail_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_TOO_LONG,
							"value too long for superdescriptor %s",
							ada_field_label(field).text);
}
