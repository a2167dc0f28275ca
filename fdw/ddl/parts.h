/*
 * parts.h
 *	  A table without its arrays, and a child for each thing that repeats.
 *
 * Child views and converted tables are both made from these queries.
 */
#ifndef ADABAS_PARTS_H
#define ADABAS_PARTS_H

#include "table/mapping.h"

typedef struct PartColumn
{
	const char *name;
	const char *expression;
	const Column *column; /* NULL for a key that the table lacks */
} PartColumn;

typedef struct Part
{
	const char *suffix; /* of its name; NULL for the parent */
	List *columns;      /* of PartColumn */
	int nkeys;          /* the ISN, and in a child the columns after it */
	const PartColumn *isn;
	const char *from; /* all that follows FROM */
} Part;

/* The parent comes first.  If it keeps the arrays, there is no child. */
extern List *parts_of_table(Relation table, const TableMap *map,
							bool keeps_arrays);

extern char *part_query(const Part *part);

/* The table's name and the suffix, cut to fit and numbered if that is taken.
 */
extern char *part_name(const Part *part, const char *table, Oid schema);

#endif /* ADABAS_PARTS_H */
