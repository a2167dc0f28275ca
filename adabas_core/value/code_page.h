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

/* The same, but false if that text does not stand for all of the bytes. */
extern bool ada_decode_exactly(const AdaCodePage *page, AdaBytes bytes,
							   AdaBuffer *out);

#endif /* ADA_CODE_PAGE_H */
