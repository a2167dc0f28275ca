/*
 * convert.h
 *	  From a foreign table to ordinary ones.
 */
#ifndef ADABAS_CONVERT_H
#define ADABAS_CONVERT_H

#include "ddl/parts.h"
#include "table/bound_table.h"

typedef struct MadeTable
{
	const Part *part;
	const char *name;
	Oid relid;
	uint64 rows;
} MadeTable;

/* Returns them all, the parent first.  Creates the schema if need be. */
extern List *convert_table(const BoundTable *table, const char *schema,
						   bool keeps_arrays);

/* convert_indexes.c: the keys, and an index for each descriptor. */
extern void convert_add_indexes(const BoundTable *table, List *made,
								List *profiles);

#endif /* ADABAS_CONVERT_H */
