/*
 * bound_table.h
 *	  A foreign table with its open file, and who may reach what in it.
 *
 * A function that takes a table reaches only the fields that the table maps
 * whole, in columns on which the caller has the privilege.
 */
#ifndef ADABAS_BOUND_TABLE_H
#define ADABAS_BOUND_TABLE_H

#include "nodes/parsenodes.h"

#include "store/store.h"
#include "table/mapping.h"

typedef struct BoundTable
{
	Relation relation;
	FileBinding binding;
	AdaFile *file; /* NULL for a live table */
	const TableMap *map;
} BoundTable;

/* For the planner and executor, which have checked privileges themselves. */
extern BoundTable *bound_table_attach(Relation relation, Oid user,
									  StoreAccess access, Snapshot snapshot);
extern void bound_table_detach(BoundTable *table);

/*
 * For functions.  The caller must have the privilege on the table or on one of
 * its columns, unless it is ACL_NO_RIGHTS.  Any other privilege than SELECT
 * also needs an updatable table.  A stable function passes the active
 * snapshot, and a volatile one NULL.
 */
extern BoundTable *bound_table_open(Oid relid, AclMode privilege,
									StoreAccess access, Snapshot snapshot);
extern void bound_table_close(BoundTable *table);

/* The part of that which opens no file. */
extern Relation open_permitted_table(Oid relid, AclMode privilege);

/* Has the caller one of them, on the table or on one of its columns? */
extern bool has_any_privilege(Oid relid, AclMode privileges);
extern void require_any_privilege(Oid relid, AclMode privileges);

/*
 * Locks a table, but not its file, for a caller who is going to lock that
 * exclusively: two who shared a lock could not both raise it.
 */
extern FileBinding lock_table_binding(Oid relid);

/*
 * Takes ada_isn_field too, which is hidden only by a column for it that the
 * caller lacks.  A derived field is reached through its own column or through
 * all its parents, and a group through all its fields.
 */
extern bool bound_table_reaches(const BoundTable *table, const AdaField *field,
								AclMode privilege);
extern void bound_table_require(const BoundTable *table, const AdaField *field,
								AclMode privilege);

/* By column, long name or short name; the caller must be able to read it. */
extern const AdaField *bound_table_field(const BoundTable *table,
										 const char *name);

/* The first column that maps the whole field, or NULL. */
extern const Column *bound_table_column(const BoundTable *table,
										const AdaField *field);

/* Has it row triggers for UPDATE or DELETE? */
extern bool relation_has_row_triggers(Relation relation);

#endif /* ADABAS_BOUND_TABLE_H */
