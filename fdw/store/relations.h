/*
 * relations.h
 *	  The relations that hold a file.
 */
#ifndef ADABAS_RELATIONS_H
#define ADABAS_RELATIONS_H

#include "store/catalog.h"

/* InvalidOid if it does not exist. */
extern Oid relation_of_file(FileId id, StorePart part);

/* Fills in FileDefinition.relations. */
extern void relations_look_up(FileId id, Oid *relations);

extern void describe_missing_file(FileId id, AdaError *error);
pg_noreturn extern void fail_missing_file(FileId id);

/*
 * PostgreSQL locks the type and constraints of a new relation against being
 * dropped, though nobody else can see them.  This gives up those locks, so
 * that hundreds of files fit into one transaction.
 */
extern void relation_spare_locks(Oid relid);

extern void relations_create(FileId id, Oid owner);
extern void relations_truncate(FileId id, bool restart_isns);
extern void relations_drop(FileId id);

/* The role that may drop and redefine the file. */
extern Oid file_owner(FileId id);
extern void require_file_owner(FileId id);

/* Locks exclusively a file that the caller must own, without reading it. */
extern void lock_own_file(FileId id);

/*
 * Brackets work that is done as the owner of the store, with a safe
 * search_path.  An error ends it too.  No user's code may run in between.
 */
typedef struct Privileged
{
	Oid user;
	int security_context;
	int guc_level;
} Privileged;

extern Privileged privileged_begin(void);
extern void privileged_end(Privileged saved);

/*
 * Runs a statement that way, and returns the number of rows that it touched.
 */
extern uint64 privileged_execute(const char *sql, int nargs, Oid *types,
								 Datum *values);

#endif /* ADABAS_RELATIONS_H */
