/*
 * utf8.h
 *	  UTF-8, the encoding of W fields and of all text that leaves the engine.
 */
#ifndef ADA_UTF8_H
#define ADA_UTF8_H

#include "adabas/bytes.h"

#define ADA_REPLACEMENT_CHARACTER 0xFFFD
#define ADA_BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Unlike <ctype.h>, this does not depend on the locale. */
static inline bool
ada_is_digit(int c)
{
	return c >= '0' && c <= '9';
}

/* Do the string's bytes stand at the offset? */
static inline bool
ada_bytes_have_at(AdaBytes bytes, size_t offset, const char *expected)
{
	size_t length = strlen(expected);

	return bytes.length >= offset + length &&
		   memcmp(bytes.data + offset, expected, length) == 0;
}

/* The length of the first character, or 0 if it is malformed or missing. */
extern int ada_utf8_next(AdaBytes text, uint32_t *code_point);
extern void ada_utf8_append(AdaBuffer *out, uint32_t code_point);

/* Is the text well-formed UTF-8, and free of X'00'? */
extern bool ada_utf8_is_regular(AdaBytes text);

/* Appends the text with U+FFFD for each X'00' and each malformed byte. */
extern void ada_utf8_repair(AdaBytes text, AdaBuffer *out);

/* These append, and return false on malformed input. */
extern bool ada_utf8_from_utf16(AdaBytes utf16, bool little_endian,
								AdaBuffer *out);
extern bool ada_utf8_to_utf16(AdaBytes text, bool little_endian,
							  AdaBuffer *out);

/* The bytes that well-formed text takes in UTF-16. */
extern size_t ada_utf8_length_in_utf16(AdaBytes text);

#endif /* ADA_UTF8_H */
