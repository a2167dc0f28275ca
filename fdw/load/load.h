/*
 * load.h
 *	  Loading and unloading files.
 *
 * Options are lists of DefElem.  These functions raise errors.
 */
#ifndef ADABAS_LOAD_H
#define ADABAS_LOAD_H

#include "nodes/parsenodes.h"

#include "adabas/export.h"
#include "adabas/store.h"
#include "load/load_options.h"
#include "store/catalog.h"
#include "table/bound_table.h"

/* The name of the n-th option that is used once, at creation; then NULL. */
extern const char *load_option_name(int n);

/* Is it one of those that CREATE FOREIGN TABLE uses up? */
extern bool option_is_for_creation(const char *name);

/* Checks one such option's value, and the privilege that a path needs. */
extern void load_validate_option(DefElem *option);

/* The definitions that the options give, finished; NULL if they give none. */
extern AdaFdt *load_read_definitions(List *options);

/* A copy of a file's FDT, with the names and types of the options' DDM. */
extern AdaFdt *load_read_view(List *options, const AdaFdt *stored);

/* The FDT of that text, with the names and types of the options' DDM. */
extern AdaFdt *load_read_ddm(List *options, AdaBytes fdt_text);

/* table_source.c: a copy of the FDT of a table that the caller may copy. */
extern AdaFdt *load_copy_definition(Oid relid);

typedef struct LoadJob LoadJob;

/*
 * Settles the code page of a file that is yet to be created, and finishes the
 * FDT again.  The data is that of a source table, or else of the options'
 * export. Returns NULL if there is neither.
 */
extern LoadJob *load_prepare(AdaFdt *fdt, List *options, Oid source);

/*
 * Loads the data into that file, which is new and empty, through its table. If
 * the caller may widen columns, returns those that lack room for some number.
 */
extern List *load_run(LoadJob *job, Oid relid, AdaFile *file, bool may_widen);

typedef struct LoadCounts
{
	uint64 loaded;
	uint64 rejected;
} LoadCounts;

/* Adds an export's records to the file of a table that is open for writing. */
extern LoadCounts load_append(const BoundTable *table, const char *path,
							  LoadOptions options);

typedef struct SyncCounts
{
	uint64 inserted;
	uint64 updated;
	uint64 deleted;
	uint64 unchanged;
	uint64 rejected;
} SyncCounts;

/* sync.c: follows the export at a path or, if that is NULL, a source table. */
extern SyncCounts sync_table(Oid relid, const char *path, Oid source,
							 LoadOptions options);

/* statistics.c: analyzes a table of the caller's, if that many outdate it. */
extern void load_update_statistics(Oid relid, uint64 changed_records);

/* unload.c: raises an error unless the caller may write that file. */
extern void unload_check_path(const char *path, AdaLayout *layout);

/* Returns the number of records. */
extern int64 unload_table(const BoundTable *table, const char *path,
						  const LoadOptions *options);

/* rejects.c */
/* "source" is the path that the record came from. */
extern void rejects_keep(const FileDefinition *definition, const char *source,
						 const AdaExportRecord *record, const AdaError *error);

/* For a file that is being dropped. */
extern void rejects_forget(int dbid, int file);

#endif /* ADABAS_LOAD_H */
