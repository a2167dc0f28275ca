/*
 * converter.h
 *	  A code page as one of the two libraries has it.
 */
#ifndef ADA_CONVERTER_H
#define ADA_CONVERTER_H

#include "value/code_page.h"

typedef struct AdaConverter AdaConverter;

struct AdaConverter
{
	/* Appends UTF-8, with U+FFFD for X'00' and for what the page lacks. */
	void (*decode)(AdaConverter *converter, AdaBytes bytes, AdaBuffer *out);

	/* May succeed by writing a substitute, or nothing, for a character. */
	bool (*encode)(AdaConverter *converter, AdaBytes text, AdaBuffer *out);

	/* Of every byte that is a character by itself; else 0, as for X'00'. */
	uint32_t code_points[256];
	bool is_multibyte;

	/* The reverse of code_points, below U+0100.  Set by code_page.c. */
	uint8_t latin1_bytes[256];
};

static inline bool
ada_converter_is_ebcdic(const AdaConverter *converter)
{
	return converter->code_points[0x40] == ' ' &&
		   converter->code_points[0xF0] == '0';
}

/* These return NULL if the library has no page of that name. */
extern AdaConverter *ada_iconv_open(AdaArena *arena, const char *name);
extern AdaConverter *ada_icu_open(AdaArena *arena, const char *name);

/* IBM's number for a page of ICU; 0 if no number says all about it. */
extern int ada_icu_page_number(const AdaConverter *converter);

/* Leaves only the double bytes of a mixed page of ICU, without shifts. */
extern void ada_icu_keep_double_bytes(AdaConverter *converter);

/* code_page_names.c: also gives the name to store.  NULL if there is none. */
extern AdaConverter *ada_converter_named(AdaArena *arena, const char *name,
										 const char **stored_name);
extern bool ada_name_is_utf8(const char *name);

/* Likewise for the pages that have double bytes only. */
extern AdaConverter *ada_double_byte_converter_named(AdaArena *arena,
													 const char *name,
													 const char **stored_name);

#endif /* ADA_CONVERTER_H */
