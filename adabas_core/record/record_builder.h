/*
 * record_builder.h
 *	  A record that is being put together or changed, in any order.
 *
 * Occurrences and values count from 1; give 1 where a field does not repeat
 * that way.  One builder serves many records without allocating again.
 */
#ifndef ADA_RECORD_BUILDER_H
#define ADA_RECORD_BUILDER_H

#include "record/record.h"

typedef struct AdaRecordBuilder AdaRecordBuilder;

extern AdaRecordBuilder *ada_builder_create(AdaArena *arena,
											const AdaFdt *fdt);

/* Makes every field empty, or NULL if it is NC. */
extern void ada_builder_clear(AdaRecordBuilder *builder);

/* Starts from a copy of a stored record. */
extern void ada_builder_load(AdaRecordBuilder *builder, AdaBytes record);

/*
 * Sets an elementary field to a copy of a stored value, if it fits.  Absent
 * means NULL, which only an NC field that is not MU keeps; others take it as
 * empty.  Skipped occurrences and values come into being empty.
 */
extern bool ada_builder_set(AdaRecordBuilder *builder, const AdaField *field,
							int occurrence, int number, AdaBytes value,
							AdaError *error);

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

/*
 * Compresses the builder into bytes that are valid until the next call.  An MU
 * field with NU loses its empty values, and a PE group of NU fields its
 * trailing empty occurrences.  Fails on NULL in an NN field.
 */
extern bool ada_builder_compress(AdaRecordBuilder *builder, AdaBytes *record,
								 AdaError *error);

#endif /* ADA_RECORD_BUILDER_H */
