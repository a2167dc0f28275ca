/*
 * phonetic.c
 *	  The values of phonetic descriptors.
 *
 * Adabas's algorithm is not published.  This one uses the consonant classes of
 * Soundex, but codes the first letter too and does not stop after four, so
 * that CARL finds KARL while SCHMIDT does not find SCHMIDTBAUER.  The codes
 * are stored: they must never change.
 */
#include "value/text_keys.h"

#include "base/utf8.h"

#define SIGNIFICANT_BYTES 20

#define VOWEL '0'
#define SILENT '-'

static char
sound_of(uint32_t c)
{
	static const char letters[] = "0123012-02245501262301-202";

	if (c < 0x80)
	{
		c &= ~0x20U;
		return c >= 'A' && c <= 'Z' ? letters[c - 'A'] : SILENT;
	}
	if (c == 0xDF || (c | 0x20) == 0xE7) /* sharp s, c with cedilla */
		return '2';
	if ((c | 0x20) == 0xF1) /* n with tilde */
		return '5';
	return c >= 0xC0 && c <= 0xFF ? VOWEL : SILENT;
}

void
ada_phonetic_code(const AdaCodePage *page, AdaBytes name, AdaBuffer *out)
{
	size_t start = out->length;
	size_t end = start;
	char previous = SILENT;
	AdaBytes text;

	/* Decode into the output, and overwrite that with the shorter code. */
	name.length = ADA_MIN(name.length, SIGNIFICANT_BYTES);
	ada_code_page_decode(page, name, out);
	text = ada_bytes_after(ada_buffer_bytes(out), start);
	while (text.length > 0)
	{
		uint32_t c = 0;
		int length = ada_utf8_next(text, &c);
		char sound = sound_of(c);

		text = ada_bytes_after(text, ADA_MAX(length, 1));
		if (sound == SILENT)
			continue;
		if (sound != previous && (sound != VOWEL || end == start))
			out->data[end++] = sound;
		previous = sound;
	}
	out->length = end;
}
