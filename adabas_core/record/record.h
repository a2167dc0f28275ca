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

/* "slot" is the record's slot field->record_slot. */
extern void ada_walk_start(AdaValueWalk *walk, const AdaField *field,
						   AdaBytes slot);
extern bool ada_walk_next(AdaValueWalk *walk, AdaBytes *value);

/*
 * derived_value.c: the values that a record has for a field, derived ones
 * included.
 */

/*
 * The same for a derived field.  With "keeps_empty", the empty value of an NU
 * parent takes part like any other.
 */
extern bool ada_visit_derived(const AdaField *field, AdaBytes record,
							  bool keeps_empty, AdaBuffer *scratch,
							  AdaValueVisitor visit, void *arg);

/* Appends the bytes that a stored value of its parent gives a part. */
extern void ada_part_bytes(const AdaPart *part, AdaBytes parent_value,
						   AdaBuffer *out);

/*
 * Replaces "out" with the value that a sub-, phonetic or collation descriptor
 * derives from a stored value of its parent.
 */
extern AdaBytes ada_derive_value(const AdaField *field, AdaBytes parent_value,
								 AdaBuffer *out);

#endif /* ADA_RECORD_WALK_H */
