/*
 * code_page.h
 *	  The encoding of a file's A fields.
 */
#ifndef ADA_CODE_PAGE_H
#define ADA_CODE_PAGE_H

#include "adabas/error.h"
#include "adabas/value.h"

/* In EBCDIC, these shift to two bytes a character and back. */
#define ADA_SHIFT_OUT 0x0E
#define ADA_SHIFT_IN 0x0F

/*
 * A page such as 300, which has two bytes to every character and no shifts.
 * Its blank is X'4040', which reads as U+3000.  NULL for any other name.
 */
extern const AdaCodePage *ada_code_page_open_double_byte(AdaArena *arena,
														 const char *name);

/* The page as release 1.0 read it, when all pages came from iconv. */
extern const AdaCodePage *ada_code_page_of_release_1(AdaArena *arena,
													 const AdaCodePage *page);

/* Decodes; false if the text does not stand for all of the bytes. */
extern bool ada_decode_exactly(const AdaCodePage *page, AdaBytes bytes,
							   AdaBuffer *out);

#endif /* ADA_CODE_PAGE_H */
