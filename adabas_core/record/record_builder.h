/*
 * record_builder.h
 *	  What only the engine does with a record builder.
 */
#ifndef ADA_RECORD_BUILDER_H
#define ADA_RECORD_BUILDER_H

#include "adabas/record.h"
#include "record/record.h"

/* One that takes values beyond their standard length, as Adabas does. */
extern AdaRecordBuilder *ada_builder_for_export(AdaArena *arena,
												const AdaFdt *fdt);

/*
 * Likewise, for a record of which only some fields are known.  It keeps
 * occurrences that seem empty, and lets an NN field be NULL.
 */
extern AdaRecordBuilder *ada_builder_for_part(AdaArena *arena,
											  const AdaFdt *fdt);

extern bool ada_builder_has_long_value(const AdaRecordBuilder *builder);

/* Replaces "out" by a record of single values, for fields in order of slot. */
extern AdaBytes ada_record_of_values(const AdaField *const *fields,
									 const AdaBytes *values, int count,
									 AdaBuffer *out);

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

typedef struct AdaBuilderWalk
{
	const AdaRecordBuilder *builder;
	const AdaField *field;
	int occurrences;
	int occurrence; /* the current one; 1 outside a PE */
	int count;      /* of values in it */
	int number;     /* the current one; 1 unless MU */
	AdaBytes value;
} AdaBuilderWalk;

static inline AdaBuilderWalk
ada_builder_walk(const AdaRecordBuilder *builder, const AdaField *field)
{
	return (AdaBuilderWalk){
		.builder = builder,
		.field = field,
		.occurrences = field->periodic != NULL
						   ? ada_builder_occurrences(builder, field->periodic)
						   : 1};
}

static inline bool
ada_builder_walk_next(AdaBuilderWalk *walk)
{
	while (walk->number == walk->count)
	{
		if (walk->occurrence == walk->occurrences)
			return false;
		walk->occurrence++;
		walk->number = 0;
		walk->count = walk->field->is_multiple
						  ? ada_builder_count(walk->builder, walk->field,
											  walk->occurrence)
						  : 1;
	}
	walk->value = ada_builder_value(walk->builder, walk->field,
									walk->occurrence, ++walk->number);
	return true;
}

#endif /* ADA_RECORD_BUILDER_H */
