/*
 * ascii_side.c
 *	  Exchanging the values of an EBCDIC file with a program that speaks ASCII.
 *
 * Numbers and W values are stored alike in every file.  That leaves text, and
 * the text and the unpacked digits within superdescriptors.
 */
#include "record/ascii_side.h"

#include "value/code_page.h"

#define ASCII_ZONE 0x30
#define ASCII_MINUS_ZONE 0x70
#define EBCDIC_ZONE 0xF0
#define EBCDIC_MINUS_ZONE 0xD0

typedef struct Recoding
{
	AdaAsciiSide *side;
	const AdaCodePage *from;
	const AdaCodePage *to;
} Recoding;

AdaField
ada_side_field(const AdaAsciiSide *side, const AdaField *field)
{
	AdaField seen = *field;

	seen.file_code_page = side->page;
	if (field->code_page == field->file_code_page)
		seen.code_page = side->page;
	return seen;
}

static bool
is_filler(const AdaAsciiSide *side, uint8_t byte)
{
	return byte == 0 || (byte == 0xFF && side->keeps_high_values);
}

/* Fillers are no characters, and pass as they are. */
static bool
recode_text(const Recoding *recoding, AdaBytes text)
{
	AdaAsciiSide *side = recoding->side;

	while (text.length > 0)
	{
		size_t length = 0;

		while (length < text.length && !is_filler(side, text.data[length]))
			length++;
		side->utf8.length = 0;
		if (length == 0)
			ada_buffer_append(&side->recoded, ada_take_bytes(&text, 1));
		else if (!ada_decode_exactly(recoding->from,
									 ada_take_bytes(&text, length),
									 &side->utf8) ||
				 !ada_code_page_encode(recoding->to,
									   ada_buffer_bytes(&side->utf8),
									   &side->recoded))
			return false;
	}
	return true;
}

static void
recode_digits(const Recoding *recoding, AdaBytes digits)
{
	bool to_ebcdic = recoding->to->is_ebcdic;

	for (size_t i = 0; i < digits.length; i++)
	{
		int zone = digits.data[i] & 0xF0;
		int digit = digits.data[i] & 0x0F;

		if (digit <= 9 && zone == (to_ebcdic ? ASCII_ZONE : EBCDIC_ZONE))
			zone = to_ebcdic ? EBCDIC_ZONE : ASCII_ZONE;
		else if (digit <= 9 &&
				 zone == (to_ebcdic ? ASCII_MINUS_ZONE : EBCDIC_MINUS_ZONE))
			zone = to_ebcdic ? EBCDIC_MINUS_ZONE : ASCII_MINUS_ZONE;
		else if (digits.data[i] == recoding->from->blank)
			zone = recoding->to->blank;
		ada_buffer_append_byte(&recoding->side->recoded, zone | digit);
	}
}

/* Each part has to keep its width. */
static bool
recode_parts(const Recoding *recoding, const AdaField *field, AdaBytes value)
{
	AdaBuffer *out = &recoding->side->recoded;

	for (int i = 0; i < field->nparts; i++)
	{
		const AdaPart *part = &field->parts[i];
		size_t width =
			ADA_MIN(value.length, (size_t) (part->to - part->from + 1));
		size_t end = out->length + width;
		AdaBytes bytes = ada_take_bytes(&value, width);

		if (part->parent->format == 'U')
			recode_digits(recoding, bytes);
		else if (part->parent->format != 'A' ||
				 !ada_field_is_text(part->parent))
			ada_buffer_append(out, bytes);
		else if (!recode_text(recoding, bytes))
			return false;
		while (out->length > end &&
			   out->data[out->length - 1] == recoding->to->blank)
			out->length--;
		if (out->length > end)
			return false;
		ada_buffer_fill(out, recoding->to->blank, end - out->length);
	}
	ada_buffer_append(out, value);
	return true;
}

bool
ada_side_recode(AdaAsciiSide *side, const AdaField *field, bool to_ascii,
				AdaBytes *value, AdaError *error)
{
	Recoding recoding = {side, to_ascii ? field->file_code_page : side->page,
						 to_ascii ? side->page : field->file_code_page};

	if (field->kind != ADA_SUPER && field->format != 'A')
		return true;
	side->recoded.length = 0;
	if (field->kind == ADA_SUPER ? !recode_parts(&recoding, field, *value)
								 : !recode_text(&recoding, *value))
		return ada_fail_because(
			error, ADA_RSP_CONVERSION, ADA_CAUSE_CHARACTER,
			"value of field %s cannot be converted from encoding \"%s\" to \"%s\"",
			ada_field_label(field).text, recoding.from->name,
			recoding.to->name);
	*value = ada_buffer_bytes(&side->recoded);
	return true;
}
