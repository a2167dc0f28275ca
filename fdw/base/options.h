/*
 * options.h
 *	  The options of servers, user mappings, tables and columns.
 */
#ifndef ADABAS_OPTIONS_H
#define ADABAS_OPTIONS_H

#include "nodes/parsenodes.h"

#include "store/catalog.h"

/* The value of an option, or NULL. */
extern const char *option_value(List *options, const char *name);

/* The same for a number that the validator has passed. */
extern int option_integer(List *options, const char *name, int otherwise);
extern bool option_boolean(List *options, const char *name, bool otherwise);

pg_noreturn extern void option_fail_value(DefElem *option, const char *hint);

/* Is it one of those that CREATE FOREIGN TABLE uses up? */
extern bool option_is_for_creation(const char *name);

typedef enum DescriptorOption
{
	DESCRIPTOR_UNSET,
	DESCRIPTOR_FALSE,
	DESCRIPTOR_TRUE,
	DESCRIPTOR_UNIQUE
} DescriptorOption;

extern DescriptorOption option_descriptor(List *options);

extern bool server_is_ours(Oid server);
extern int server_dbid(Oid server);

/* Looks up one of our servers, on which the caller must have USAGE. */
extern Oid server_for_use(const char *name);

/* Those of a database on which the caller has USAGE. */
extern List *usable_servers(int dbid);

/* Is this a foreign table on one of our servers? */
extern bool table_is_ours(Oid relid);
extern void require_our_table(Oid relid);

/* The file that a table names.  Its number is 0 if the table names none. */
extern FileBinding table_binding(Oid relid);

/* The option "updatable" of the table, or else of its server. */
extern bool table_is_updatable(Oid relid);

/* The tables that name a file. */
extern List *tables_of_file(FileId id);

#endif /* ADABAS_OPTIONS_H */
