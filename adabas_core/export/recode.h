/*
 * recode.h
 *	  Carrying records from one FDT to another.
 */
#ifndef ADA_RECODE_H
#define ADA_RECODE_H

#include "record/record_builder.h"

/* The same fields, at the same indexes, in that code page. */
extern const AdaFdt *ada_fdt_in_code_page(AdaArena *arena, const AdaFdt *fdt,
										  const AdaCodePage *page,
										  AdaError *error);

extern bool ada_code_page_same(const AdaCodePage *a, const AdaCodePage *b);

/* ada_decode_exactly for a text value, less any padding. */
extern bool ada_value_to_exact_text(const AdaField *field, AdaBytes stored,
									AdaBuffer *out);

typedef struct AdaRecoder AdaRecoder;

/* Fields go together by long name, or else by short name. */
extern AdaRecoder *ada_recoder_create(AdaArena *arena, const AdaFdt *from,
									  const AdaFdt *to);

/* Has each field a counterpart?  A twin in another code page need not ask. */
extern bool ada_recoder_check(const AdaRecoder *recoder, AdaError *error);

/*
 * The result is valid until the next call.  Fails rather than lose a
 * character.
 */
extern AdaRecordBuilder *ada_recode(AdaRecoder *recoder,
									const AdaRecordBuilder *builder,
									AdaError *error);

#endif /* ADA_RECODE_H */
