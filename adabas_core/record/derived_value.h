/*
 * derived_value.h
 *	  The values that a record has for a field, derived ones included.
 */
#ifndef ADA_DERIVED_VALUE_H
#define ADA_DERIVED_VALUE_H

#include "adabas/record.h"
#include "record/record.h"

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
