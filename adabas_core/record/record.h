/*
 * record.h
 *	  Walking through the values of a stored record.
 */
#ifndef ADA_RECORD_WALK_H
#define ADA_RECORD_WALK_H

#include "adabas/record.h"
#include "record/field_value.h"

#define ADA_MAX_ABSENT_RUN 63

/* Visits every value of an elementary field, whatever its shape. */
typedef struct AdaValueWalk
{
	const AdaField *field;
	AdaItems occurrences; /* .taken is the current one, or 0 outside a PE */
	AdaItems values;      /* .taken is the current one, or 0 unless MU */
	AdaBytes single;
	bool has_single;
} AdaValueWalk;

/* "slot" is the record's slot ada_record_slot_of(field). */
extern void ada_walk_start(AdaValueWalk *walk, const AdaField *field,
						   AdaBytes slot);
extern bool ada_walk_next(AdaValueWalk *walk, AdaBytes *value);

/*
 * Random access, for callers that are not in a hurry.  Occurrences and values
 * count from 1; give 1 where the field does not repeat that way.  What lies
 * past the end is empty.
 */
extern AdaBytes ada_record_value(AdaBytes record, const AdaField *field,
								 int occurrence, int number);

#endif /* ADA_RECORD_WALK_H */
