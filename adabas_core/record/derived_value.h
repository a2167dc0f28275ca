/*
 * derived_value.h
 *	  The values that a record has for a field, derived ones included.
 */
#ifndef ADA_DERIVED_VALUE_H
#define ADA_DERIVED_VALUE_H

#include "record/record.h"

/* Returns false to stop.  The occurrence is 0 outside a PE group. */
typedef bool (*AdaValueVisitor)(void *arg, AdaBytes value, int occurrence);

/*
 * Visits the stored values of an elementary field, NULL and empty ones too,
 * or those of a derived field that no NU or NC parent suppresses.  Returns
 * false if the visitor stopped it.
 */
extern bool ada_visit_values(const AdaField *field, AdaBytes record,
							 AdaBuffer *scratch, AdaValueVisitor visit,
							 void *arg);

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

#endif /* ADA_DERIVED_VALUE_H */
