/*
 * phonetic.h
 *	  The values of phonetic descriptors.
 */
#ifndef ADA_PHONETIC_H
#define ADA_PHONETIC_H

#include "value/code_page.h"

/* Appends a code that names which sound alike share. */
extern void ada_phonetic_code(const AdaCodePage *page, AdaBytes name,
							  AdaBuffer *out);

#endif /* ADA_PHONETIC_H */
