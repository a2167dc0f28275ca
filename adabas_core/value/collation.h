/*
 * collation.h
 *	  Keys of collation descriptors, from ICU.
 */
#ifndef ADA_COLLATION_H
#define ADA_COLLATION_H

#include "adabas/error.h"

typedef struct AdaCollator AdaCollator;

/* Strength runs from 1 (primary) to 5 (identical); 0 is the locale's. */
extern AdaCollator *ada_collator_open(AdaArena *arena, const char *locale,
									  int strength, AdaError *error);

/* Appends the sort key of a UTF-8 text. */
extern void ada_collator_key(AdaCollator *collator, AdaBytes text,
							 AdaBuffer *out);

#endif /* ADA_COLLATION_H */
