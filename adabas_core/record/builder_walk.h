/*
 * builder_walk.h
 *	  Visiting every value that a builder has for an elementary field.
 */
#ifndef ADA_BUILDER_WALK_H
#define ADA_BUILDER_WALK_H

#include "record/record_builder.h"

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

#endif /* ADA_BUILDER_WALK_H */
