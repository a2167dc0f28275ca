/*
 * catalog.h
 *	  The directory of files, and each backend's cache of their definitions.
 */
#ifndef ADABAS_CATALOG_H
#define ADABAS_CATALOG_H

#include "access/genam.h"
#include "storage/lockdefs.h"
#include "utils/snapshot.h"

#include "adabas/definition.h"
#include "base/binding.h"
#include "base/versions.h"
#include "store/tables.h"

#define STORE_FORMAT_VERSION 1

/* A file's relations.  relations.c has their columns. */
typedef enum StorePart
{
	STORE_RECORDS, /* a lock on this one is a lock on the file */
	STORE_CLAIMS,
	STORE_BLOCKS,
	STORE_CHANGES,
	STORE_SEQUENCE
} StorePart;

#define STORE_TABLES (STORE_CHANGES + 1)

/* Valid until the end of the transaction, even if it is outdated by then. */
typedef struct FileDefinition
{
	FileId id;
	uint64 generation; /* differs for each definition that a backend reads */
	const char *name;
	AdaFdt *fdt;
	Oid relations[STORE_SEQUENCE + 1];
	TransactionId xmin;                  /* of its row in the catalog */
	CommandId command;                   /* in which it was read */
	TransactionId storage_xmin;          /* of the records' row in pg_class */
	const struct Protection *protection; /* read when first needed */
} FileDefinition;

/* Locks a file and returns its newest definition, or NULL if there is none. */
extern const FileDefinition *catalog_lock_file(FileId id, LOCKMODE mode);

/* A private copy of the FDT as a snapshot shows it, or NULL. */
extern AdaFdt *catalog_read_fdt(FileId id, Snapshot snapshot);

/* The FileIds of all files, ascending. */
extern List *catalog_all_files(void);

/* Those of a database that a file has, or that a table still names. */
extern List *catalog_numbers_in_use(int dbid);

/*
 * Keeps others from creating the file until the transaction ends, and fails if
 * it exists.  Number 0 asks for the lowest one that is free.
 */
extern FileId catalog_reserve(FileId id);

/* The caller has reserved the file, or locked it exclusively. */
extern void catalog_insert(FileId id, const char *name, const AdaFdt *fdt);
extern void catalog_update(FileId id, const AdaFdt *fdt);

/* For any table of the store whose primary key begins with dbid and file. */
extern SysScanDesc catalog_scan(Relation table, FileId id, Snapshot snapshot);
extern void catalog_delete_rows(const char *name, FileId id);

#endif /* ADABAS_CATALOG_H */
