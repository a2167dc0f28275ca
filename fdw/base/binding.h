/*
 * binding.h
 *	  Which servers and tables are ours, and which files they stand for.
 */
#ifndef ADABAS_BINDING_H
#define ADABAS_BINDING_H

#include "nodes/pg_list.h"

#define MAX_DBID 65535
#define MAX_FILE_NUMBER 65535

/* That of a live table, whose file is in no database of the store. */
#define LIVE_DBID 0

typedef struct FileId
{
	int dbid;
	int number;
} FileId;

/* A file, as reached through a server. */
typedef struct FileBinding
{
	Oid server;
	FileId id;
} FileBinding;

extern bool server_is_ours(Oid server);

/* Does it stand for a running Adabas? */
extern bool server_is_live(Oid server);

/* Its database in the store.  Raises an error if it is live. */
extern int server_dbid(Oid server);

/* Looks up one of our servers, on which the caller must have USAGE. */
extern Oid server_for_use(const char *name);

/* Those of a database on which the caller has USAGE. */
extern List *usable_servers(int dbid);

/* Is this a foreign table on one of our servers? */
extern bool table_is_ours(Oid relid);
extern void require_our_table(Oid relid);

/* Is it one on a live server of ours? */
extern bool table_is_live(Oid relid);

/* The file that a table names.  Its number is 0 if the table names none. */
extern FileBinding table_binding(Oid relid);

/* The option "updatable" of the table, or else of its server; never live. */
extern bool table_is_updatable(Oid relid);

/* The tables of a database.  Appends the file number that each names. */
extern List *bound_tables(int dbid, List **numbers);

/* The tables that name a file. */
extern List *tables_of_file(FileId id);

#endif /* ADABAS_BINDING_H */
