/*
 * text_likeness.c
 *	  Judging whether values look like text, or like misread bytes.
 */
#include "export/ambiguity.h"

#include "base/utf8.h"
#include "fdt/keywords.h"
#include "record/field_value.h"
#include "value/code_page.h"

#define HIGH_VALUE 0xFF
#define EBCDIC_BLANK 0x40

AdaBytes
ada_without_filler(const AdaField *field, AdaBytes value)
{
	while (value.length > 0 &&
		   (value.data[value.length - 1] == field->code_page->blank ||
			value.data[value.length - 1] == 0 ||
			value.data[value.length - 1] == HIGH_VALUE))
		value.length--;
	return value;
}

/* Letters, digits and the blank. */
static bool
is_plain_ebcdic(uint8_t byte)
{
	int zone = byte >> 4;

	return byte == EBCDIC_BLANK ||
		   (zone >= 0x8 && zone != 0xB && (byte & 0xF) <= 9);
}

bool
ada_looks_like_text(const AdaCodePage *page, AdaBytes bytes)
{
	size_t plain = 0;

	for (size_t i = 0; i < bytes.length; i++)
	{
		uint8_t byte = bytes.data[i];

		if (byte < page->blank)
			return false;
		plain += page->is_ebcdic ? is_plain_ebcdic(byte)
								 : byte == ' ' || ada_is_letter(byte) ||
									   ada_is_digit(byte);
	}
	return plain * 2 >= bytes.length;
}

static bool
is_odd_ebcdic(AdaBytes value)
{
	size_t plain = 0;

	for (size_t i = 0; i < value.length; i++)
	{
		if (value.data[i] == ADA_SHIFT_OUT)
			return false;
		if (value.data[i] < EBCDIC_BLANK)
			return true;
		plain += is_plain_ebcdic(value.data[i]);
	}
	return plain * 2 < value.length;
}

static bool
is_odd_ascii(AdaBytes value)
{
	size_t like_ebcdic = 0;

	for (size_t i = 0; i < value.length; i++)
	{
		if (value.data[i] < ' ' && value.data[i] != '\t' &&
			value.data[i] != '\n' && value.data[i] != '\r')
			return true;
		like_ebcdic += is_plain_ebcdic(value.data[i]);
	}
	return value.data[value.length - 1] == EBCDIC_BLANK ||
		   (like_ebcdic * 2 > value.length && !ada_utf8_is_regular(value));
}

/* ASCII, or a letter of Latin-1. */
static bool
is_one_byte_character(uint32_t byte)
{
	return byte < 0x80 || (byte >= 0xC0 && byte <= 0xFF);
}

/*
 * Does it end in a pair of one-byte blanks?  Or do all its characters look
 * like two of Latin-1, or like one with its bytes swapped?
 */
static bool
is_odd_utf16(AdaBytes value)
{
	bool all_odd = true;
	uint32_t c = 0;

	for (int length; (length = ada_utf8_next(value, &c)) > 0;
		 value = ada_bytes_after(value, length))
		all_odd &= c >= 0x2000 && is_one_byte_character(c >> 8) &&
				   is_one_byte_character(c & 0xFF);
	return all_odd || c == 0x2020;
}

static void
judge_value(const AdaDecoder *decoder, const AdaField *field, AdaBytes stored,
			AdaTextLikeness *likeness)
{
	/* X'00' pads A fields, but in a W field it is half a blank. */
	AdaBytes value =
		field->format == 'A' ? ada_without_filler(field, stored) : stored;

	if (value.length == 0)
		return;
	likeness->values++;
	likeness->foreign +=
		field->format == 'A' &&
		value.data[value.length - 1] ==
			(field->code_page->is_ebcdic ? ' ' : EBCDIC_BLANK);

	/* Text is filled up with one kind of byte. */
	if (value.length < stored.length &&
		stored.data[value.length] != stored.data[stored.length - 1])
		likeness->odd++;
	else if (field->format == 'W')
		likeness->odd += !ada_utf8_is_regular(value) ||
						 (decoder->conventions.utf16 && is_odd_utf16(value));
	else
		likeness->odd += field->code_page->is_ebcdic ? is_odd_ebcdic(value)
													 : is_odd_ascii(value);
}

void
ada_judge_text(const AdaDecoder *decoder, AdaTextLikeness *likeness)
{
	for (int i = 0; i < decoder->fdt->nfields; i++)
	{
		const AdaField *field = decoder->fdt->fields[i];
		AdaBuilderWalk walk;

		if (field->kind != ADA_ELEMENTARY ||
			(!ada_field_is_text(field) && field->mask == ADA_MASK_NONE))
			continue;
		walk = ada_builder_walk(decoder->builder, field);
		while (ada_builder_walk_next(&walk))
		{
			if (ada_field_is_text(field))
				judge_value(decoder, field, walk.value, likeness);
			else
				likeness->bad_dates +=
					ada_value_breaks_mask(field, walk.value);
		}
	}
}
