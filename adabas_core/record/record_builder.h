/*
 * record_builder.h
 *	  A record that is being put together or changed, in any order.
 *
 * Occurrences and values count from 1; give 1 where a field does not repeat
 * that way.  One draft serves many records without allocating again.
 */
#ifndef ADA_RECORD_BUILDER_H
#define ADA_RECORD_BUILDER_H

#include "record/record.h"

typedef struct AdaDraft AdaDraft;

extern AdaDraft *ada_draft_create(AdaArena *arena, const AdaFdt *fdt);

/* Makes every field empty, or NULL if it is NC. */
extern void ada_draft_clear(AdaDraft *draft);

/* Starts from a copy of a stored record. */
extern void ada_draft_load(AdaDraft *draft, AdaBytes record);

/*
 * Sets an elementary field to a copy of a stored value, if it fits.  Absent
 * means NULL, which only an NC field that is not MU keeps; others take it as
 * empty.  Skipped occurrences and values come into being empty.
 */
extern bool ada_draft_set(AdaDraft *draft, const AdaField *field,
						  int occurrence, int number, AdaBytes value,
						  AdaError *error);

/* ada_value_import and ada_draft_set in one. */
extern bool ada_draft_import(AdaDraft *draft, const AdaField *field,
							 int occurrence, int number, char format,
							 const AdaConventions *conventions, AdaBytes bytes,
							 AdaError *error);

/* Valid until the draft changes. */
extern AdaBytes ada_draft_value(const AdaDraft *draft, const AdaField *field,
								int occurrence, int number);

/* The values of an MU field.  The count can only be lowered. */
extern int ada_draft_count(const AdaDraft *draft, const AdaField *field,
						   int occurrence);
extern void ada_draft_cut(AdaDraft *draft, const AdaField *field,
						  int occurrence, int count);

/* The occurrences of a PE group, up to ADA_MAX_OCCURRENCES. */
extern int ada_draft_occurrences(const AdaDraft *draft, const AdaField *group);
extern void ada_draft_set_occurrences(AdaDraft *draft, const AdaField *group,
									  int count);

/*
 * Compresses the draft into bytes that are valid until the next call.  An MU
 * field with NU loses its empty values, and a PE group of NU fields its
 * trailing empty occurrences.  Fails on NULL in an NN field.
 */
extern bool ada_draft_compress(AdaDraft *draft, AdaBytes *record,
							   AdaError *error);

#endif /* ADA_RECORD_BUILDER_H */
