/*
 * utf8.c
 *	  Reading, repairing and converting UTF-8.
 *
 * These run once per value, where iconv's cost per call would dominate.
 */
#include "base/utf8.h"

#define IS_SURROGATE(c) ((c) >= 0xD800 && (c) <= 0xDFFF)

int
ada_utf8_next(AdaBytes text, uint32_t *code_point)
{
	static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
	uint32_t c;
	size_t length;

	if (text.length == 0)
		return 0;
	c = text.data[0];
	if (c < 0x80)
	{
		*code_point = c;
		return 1;
	}
	length = c >= 0xF0 ? 4 : c >= 0xE0 ? 3 : 2;
	if (c < 0xC0 || c > 0xF4 || length > text.length)
		return 0;
	c &= 0x7F >> length;
	for (size_t i = 1; i < length; i++)
	{
		if ((text.data[i] & 0xC0) != 0x80)
			return 0;
		c = c << 6 | (text.data[i] & 0x3F);
	}
	if (c < smallest[length] || c > 0x10FFFF || IS_SURROGATE(c))
		return 0;
	*code_point = c;
	return (int) length;
}

void
ada_utf8_append(AdaBuffer *out, uint32_t code_point)
{
	static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
	int length = 1 + (code_point >= 0x80) + (code_point >= 0x800) +
				 (code_point >= 0x10000);
	uint8_t *bytes = ada_buffer_extend(out, length);

	for (int i = length - 1; i > 0; i--, code_point >>= 6)
		bytes[i] = 0x80 | (code_point & 0x3F);
	bytes[0] = lead[length] | code_point;
}

/* How many leading bytes are well formed and not X'00'? */
static size_t
regular_length(AdaBytes text)
{
	const uint64_t ones = 0x0101010101010101;
	size_t at = 0;

	for (; at + sizeof(uint64_t) <= text.length; at += sizeof(uint64_t))
	{
		uint64_t word;

		memcpy(&word, text.data + at, sizeof(word));
		if (((word - ones) | word) & (ones << 7))
			break;
	}
	while (at < text.length && text.data[at] != 0)
	{
		uint32_t c;
		int length = text.data[at] < 0x80
						 ? 1
						 : ada_utf8_next(ada_bytes_after(text, at), &c);

		if (length == 0)
			break;
		at += length;
	}
	return at;
}

bool
ada_utf8_is_regular(AdaBytes text)
{
	return regular_length(text) == text.length;
}

void
ada_utf8_repair(AdaBytes text, AdaBuffer *out)
{
	for (;;)
	{
		size_t regular = regular_length(text);

		ada_buffer_append(out, ada_bytes(text.data, regular));
		if (regular == text.length)
			return;
		ada_utf8_append(out, ADA_REPLACEMENT_CHARACTER);
		text = ada_bytes_after(text, regular + 1);
	}
}

static uint32_t
read_unit(const uint8_t *bytes, bool little_endian)
{
	return (uint32_t) bytes[little_endian] << 8 | bytes[!little_endian];
}

static void
append_unit(AdaBuffer *out, uint32_t unit, bool little_endian)
{
	uint8_t *bytes = ada_buffer_extend(out, 2);

	bytes[little_endian] = unit >> 8;
	bytes[!little_endian] = unit & 0xFF;
}

bool
ada_utf8_from_utf16(AdaBytes utf16, bool little_endian, AdaBuffer *out)
{
	if (utf16.length % 2 != 0)
		return false;
	for (size_t at = 0; at < utf16.length; at += 2)
	{
		uint32_t c = read_unit(utf16.data + at, little_endian);

		if (IS_SURROGATE(c))
		{
			uint32_t low;

			at += 2;
			if (c >= 0xDC00 || at == utf16.length)
				return false;
			low = read_unit(utf16.data + at, little_endian);
			if (low < 0xDC00 || low > 0xDFFF)
				return false;
			c = 0x10000 + ((c - 0xD800) << 10) + (low - 0xDC00);
		}
		ada_utf8_append(out, c);
	}
	return true;
}

bool
ada_utf8_to_utf16(AdaBytes text, bool little_endian, AdaBuffer *out)
{
	while (text.length > 0)
	{
		uint32_t c;
		int length = ada_utf8_next(text, &c);

		if (length == 0)
			return false;
		if (c >= 0x10000)
		{
			append_unit(out, 0xD800 + ((c - 0x10000) >> 10), little_endian);
			c = 0xDC00 + (c & 0x3FF);
		}
		append_unit(out, c, little_endian);
		text = ada_bytes_after(text, length);
	}
	return true;
}

size_t
ada_utf8_length_in_utf16(AdaBytes text)
{
	size_t units = 0;

	for (size_t i = 0; i < text.length; i++)
		units += ((text.data[i] & 0xC0) != 0x80) + (text.data[i] >= 0xF0);
	return units * 2;
}
