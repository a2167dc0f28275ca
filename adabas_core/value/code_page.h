/*
 * code_page.h
 *	  The encoding of a file's A fields.
 */
#ifndef ADA_CODE_PAGE_H
#define ADA_CODE_PAGE_H

#include "adabas/error.h"

/* In EBCDIC, these shift to two bytes a character and back. */
#define ADA_SHIFT_OUT 0x0E
#define ADA_SHIFT_IN 0x0F

typedef enum AdaCodePageKind
{
	ADA_PAGE_UTF8,
	ADA_PAGE_SINGLE_BYTE,
	ADA_PAGE_MULTIBYTE
} AdaCodePageKind;

typedef struct AdaCodePage
{
	const char *name; /* as iconv knows it */
	AdaCodePageKind kind;
	bool is_ebcdic;
	bool is_one_to_one; /* no character has two spellings */
	uint8_t blank;
	struct AdaConverter *converter; /* NULL for UTF-8 */
} AdaCodePage;

extern const AdaCodePage ada_utf8_page;

/* Takes iconv's or PostgreSQL's name, or a bare number such as 37 or 1252. */
extern const AdaCodePage *ada_code_page_open(AdaArena *arena, const char *name,
											 AdaError *error);

/* Appends UTF-8, with U+FFFD for X'00' and for bytes that the page lacks. */
extern void ada_code_page_decode(const AdaCodePage *page, AdaBytes bytes,
								 AdaBuffer *out);

/* The same, but false if that text does not stand for all of the bytes. */
extern bool ada_decode_exactly(const AdaCodePage *page, AdaBytes bytes,
							   AdaBuffer *out);

/* Appends UTF-8 text in the page's bytes; false unless they read back as it.
 */
extern bool ada_code_page_encode(const AdaCodePage *page, AdaBytes text,
								 AdaBuffer *out);

#endif /* ADA_CODE_PAGE_H */
