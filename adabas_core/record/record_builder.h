/*
 * record_builder.h
 *	  What only the engine does with a record builder.
 */
#ifndef ADA_RECORD_BUILDER_H
#define ADA_RECORD_BUILDER_H

#include "adabas/record.h"
#include "record/record.h"

/* Makes every field empty, or NULL if it is NC. */
extern void ada_builder_clear(AdaRecordBuilder *builder);

/* The values of an MU field.  The count can only be lowered. */
extern int ada_builder_count(const AdaRecordBuilder *builder,
							 const AdaField *field, int occurrence);
extern void ada_builder_cut(AdaRecordBuilder *builder, const AdaField *field,
							int occurrence, int count);

/* The occurrences of a PE group, up to ADA_MAX_OCCURRENCES. */
extern int ada_builder_occurrences(const AdaRecordBuilder *builder,
								   const AdaField *group);
extern void ada_builder_set_occurrences(AdaRecordBuilder *builder,
										const AdaField *group, int count);

/* ada_value_import and ada_builder_set in one. */
extern bool ada_builder_import(AdaRecordBuilder *builder,
							   const AdaField *field, int occurrence,
							   int number, char format,
							   const AdaConventions *conventions,
							   AdaBytes bytes, AdaError *error);

/* Valid until the builder changes. */
extern AdaBytes ada_builder_value(const AdaRecordBuilder *builder,
								  const AdaField *field, int occurrence,
								  int number);

/*
 * Compresses the builder into bytes that are valid until the next call.  An MU
 * field with NU loses its empty values, and a PE group of NU fields its
 * trailing empty occurrences.  Fails on NULL in an NN field.
 */
extern bool ada_builder_compress(AdaRecordBuilder *builder, AdaBytes *record,
								 AdaError *error);

#endif /* ADA_RECORD_BUILDER_H */
