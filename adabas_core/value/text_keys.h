/*
 * text_keys.h
 *	  The values of collation and phonetic descriptors.
 */
#ifndef ADA_TEXT_KEYS_H
#define ADA_TEXT_KEYS_H

#include "adabas/error.h"
#include "value/code_page.h"

typedef struct AdaCollator AdaCollator;

/* Strength runs from 1 (primary) to 5 (identical); 0 is the locale's. */
extern AdaCollator *ada_collator_open(AdaArena *arena, const char *locale,
									  int strength, AdaError *error);

/* Appends the sort key of a UTF-8 text. */
extern void ada_collator_key(AdaCollator *collator, AdaBytes text,
							 AdaBuffer *out);

/* Append a code that names which sound alike share: today's, and 1.0's. */
extern void ada_cologne_code(const AdaCodePage *page, AdaBytes name,
							 AdaBuffer *out);
extern void ada_soundex_code(const AdaCodePage *page, AdaBytes name,
							 AdaBuffer *out);

#endif /* ADA_TEXT_KEYS_H */
