/*
 * tables.h
 *	  Opening the store's tables, and forming their rows.
 *
 * They are ordinary tables, which a superuser or an event trigger can alter
 * and a publication can take in.  Our code reads them by position, without the
 * executor, so it has to refuse any that it would misread.
 */
#ifndef ADABAS_TABLES_H
#define ADABAS_TABLES_H

#include "access/htup.h"
#include "storage/lockdefs.h"
#include "utils/relcache.h"

#define STORE_SCHEMA "adabas_store"

/* adabas_fdw.allow_publication */
extern bool allow_publication;

extern Oid store_schema(void);

/* A relation in the store's schema, whoever the caller is. */
extern Oid store_table_oid(const char *name);

/*
 * Opens a table that all files share, such as "files".  A lock for writing
 * includes require_unpublished.
 */
extern Relation open_shared_table(const char *name, LOCKMODE mode);

/*
 * The table must begin with NOT NULL columns of these types, a list that ends
 * in InvalidOid.  Any further column must be one that can stay NULL.
 */
extern void require_columns(Relation table, const Oid *types);

/* It must be a plain btree on the table's first so many columns. */
extern void require_index(Relation index, int ncolumns);

/* Refuses to write a table that logical replication would copy. */
extern void require_unpublished(Relation table);

/* These two deal with the first "count" columns. */
extern HeapTuple form_store_row(Relation table, Datum *values, int count);
extern void deform_store_row(Relation table, HeapTuple row, Datum *values,
							 int count);

#endif /* ADABAS_TABLES_H */
