/*
 * profile.h
 *	  What is really in the fields of a file.
 */
#ifndef ADABAS_PROFILE_H
#define ADABAS_PROFILE_H

#include "table/bound_table.h"

/* A value is filled unless it is NULL or, in a field without NC, empty. */
typedef struct FieldProfile
{
	const AdaField *field;
	const Column *column; /* NULL if the table has none for it */
	uint64 filled;        /* records */
	uint64 distinct;
	bool distinct_is_estimate;
	const char *least; /* in SQL's order and spelling; or NULL */
	const char *greatest;
	int max_length;
	int max_occurrences; /* of an MU field, its values; else of its PE group */
	uint64 unreadable;   /* values */
} FieldProfile;

/* One for each elementary field that the caller may read, in one pass. */
extern List *profile_fields(const BoundTable *table);

#endif /* ADABAS_PROFILE_H */
