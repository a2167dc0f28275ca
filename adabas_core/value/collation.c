/*
 * collation.c
 *	  Keys of collation descriptors, from ICU.
 */
#include "value/text_keys.h"

#include <unicode/ucol.h>
#include <unicode/uiter.h>

#define KEY_STEP 128

struct AdaCollator
{
	UCollator *icu;
};

static void
close_collator(void *arg)
{
	AdaCollator *collator = arg;

	if (collator->icu != NULL)
		ucol_close(collator->icu);
}

AdaCollator *
ada_collator_open(AdaArena *arena, const char *locale, int strength,
				  AdaError *error)
{
	static const UColAttributeValue strengths[] = {
		UCOL_DEFAULT,  UCOL_PRIMARY,    UCOL_SECONDARY,
		UCOL_TERTIARY, UCOL_QUATERNARY, UCOL_IDENTICAL};
	AdaCollator *collator = ada_alloc(arena, sizeof(AdaCollator));
	UErrorCode status = U_ZERO_ERROR;

	ada_arena_on_release(arena, close_collator, collator);
	collator->icu = ucol_open(locale, &status);
	ucol_setAttribute(collator->icu, UCOL_STRENGTH, strengths[strength],
					  &status);
	if (U_FAILURE(status))
	{
		ada_error_set(error, ADA_RSP_DEFINITION,
					  "could not open collation \"%s\": %s", locale,
					  u_errorName(status));
		return NULL;
	}
	return collator;
}

void
ada_collator_key(AdaCollator *collator, AdaBytes text, AdaBuffer *out)
{
	UCharIterator iterator;
	uint32_t state[2] = {0, 0};
	int32_t length;

	uiter_setUTF8(&iterator, (const char *) text.data, (int32_t) text.length);
	do
	{
		UErrorCode status = U_ZERO_ERROR;

		ada_check_interrupts();
		length = ucol_nextSortKeyPart(collator->icu, &iterator, state,
									  ada_buffer_reserve(out, KEY_STEP),
									  KEY_STEP, &status);
		if (U_FAILURE(status))
			ada_out_of_memory();
		out->length += length;
	} while (length == KEY_STEP);
}
