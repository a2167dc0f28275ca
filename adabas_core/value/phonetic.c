/*
 * phonetic.c
 *	  The values of phonetic descriptors.
 *
 * Adabas's algorithm is not published, but is believed to be Koelner Phonetik
 * (Postel, 1969).  Release 1.0 used the consonant classes of Soundex, also for
 * the first letter.  The codes of both are stored: they must never change.
 */
#include "value/text_keys.h"

#include "base/utf8.h"

#define SIGNIFICANT_BYTES 20

#define VOWEL '0'
#define SILENT '-'

static char
soundex_class(uint32_t c)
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
ada_soundex_code(const AdaCodePage *page, AdaBytes name, AdaBuffer *out)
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
		char sound = soundex_class(c);

		text = ada_bytes_after(text, ADA_MAX(length, 1));
		if (sound == SILENT)
			continue;
		if (sound != previous && (sound != VOWEL || end == start))
			out->data[end++] = sound;
		previous = sound;
	}
	out->length = end;
}

/* The capital without its accent; 0 if it is no Latin letter. */
static char
plain_letter(uint32_t c)
{
	/* From U+00C0 to U+017F. */
	static const char accented[] =
		"AAAAAAACEEEEIIIIDNOOOOO OUUUUYTSAAAAAAACEEEEIIIIDNOOOOO OUUUUYTY"
		"AAAAAACCCCCCCCDDDDEEEEEEEEEEGGGGGGGGHHHHIIIIIIIIIIIIJJKKKLLLLLLL"
		"LLLNNNNNNNNNOOOOOOOORRRRRRSSSSSSSSTTTTTTUUUUUUUUUUUUWWYYYZZZZZZS";

	if (c == 0x1E9E) /* capital sharp s */
		return 'S';
	c = c >= 0xC0 && c < 0x180 ? (uint32_t) accented[c - 0xC0] : c & ~0x20U;
	return c >= 'A' && c <= 'Z' ? (char) c : 0;
}

static bool
is_among(char letter, const char *letters)
{
	return letter != 0 && strchr(letters, letter) != NULL;
}

/* "before" and "after" are the neighbouring letters, or 0 at the ends. */
static const char *
cologne_digits(char before, char letter, char after)
{
	static const char *const digits[] = {
		"0", "1", "8", "2", "0", "3", "4", "",  "0", "0", "4",  "5", "6",
		"6", "0", "1", "4", "7", "8", "2", "0", "3", "3", "48", "0", "8"};

	if (letter == 'P' && after == 'H')
		return "3";
	if ((is_among(letter, "DT") && is_among(after, "CSZ")) ||
		(letter == 'X' && is_among(before, "CKQ")))
		return "8";
	if (letter == 'C' && !is_among(before, "SZ") &&
		is_among(after, before == 0 ? "AHKLOQRUX" : "AHKOQUX"))
		return "4";
	return digits[letter - 'A'];
}

void
ada_cologne_code(const AdaCodePage *page, AdaBytes name, AdaBuffer *out)
{
	char letters[SIGNIFICANT_BYTES + 2] = "";
	size_t start = out->length;
	char previous = 0;
	int count = 0;
	AdaBytes text;

	name.length = ADA_MIN(name.length, SIGNIFICANT_BYTES);
	ada_code_page_decode(page, name, out);
	text = ada_bytes_after(ada_buffer_bytes(out), start);
	while (text.length > 0 && count < SIGNIFICANT_BYTES)
	{
		uint32_t c = 0;
		int length = ada_utf8_next(text, &c);

		text = ada_bytes_after(text, ADA_MAX(length, 1));
		if (plain_letter(c) != 0)
			letters[++count] = plain_letter(c);
	}
	out->length = start;
	for (int i = 1; letters[i] >= 'A' && letters[i] <= 'Z'; i++)
	{
		for (const char *digit =
				 cologne_digits(letters[i - 1], letters[i], letters[i + 1]);
			 *digit != '\0'; previous = *digit++)
		{
			if (*digit != previous && (*digit != VOWEL || previous == 0))
				ada_buffer_append_byte(out, *digit);
		}
	}
}
