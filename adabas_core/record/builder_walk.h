/*
 * builder_walk.h
 *	  Visiting every value that a draft has for an elementary field.
 */
#ifndef ADA_BUILDER_WALK_H
#define ADA_BUILDER_WALK_H

#include "record/record_builder.h"

typedef struct AdaDraftWalk
{
	const AdaDraft *draft;
	const AdaField *field;
	int occurrences;
	int occurrence; /* the current one; 1 outside a PE */
	int count;      /* of values in it */
	int number;     /* the current one; 1 unless MU */
	AdaBytes value;
} AdaDraftWalk;

static inline AdaDraftWalk
ada_draft_walk(const AdaDraft *draft, const AdaField *field)
{
	return (AdaDraftWalk){
		.draft = draft,
		.field = field,
		.occurrences = field->periodic != NULL
						   ? ada_draft_occurrences(draft, field->periodic)
						   : 1};
}

static inline bool
ada_draft_walk_next(AdaDraftWalk *walk)
{
	while (walk->number == walk->count)
	{
		if (walk->occurrence == walk->occurrences)
			return false;
		walk->occurrence++;
		walk->number = 0;
		walk->count =
			walk->field->is_multiple
				? ada_draft_count(walk->draft, walk->field, walk->occurrence)
				: 1;
	}
	walk->value = ada_draft_value(walk->draft, walk->field, walk->occurrence,
								  ++walk->number);
	return true;
}

#endif /* ADA_BUILDER_WALK_H */
