/*
 * load_internal.h
 *	  Shared by the files that load and unload.
 */
#ifndef ADABAS_LOAD_INTERNAL_H
#define ADABAS_LOAD_INTERNAL_H

#include "adabas/export.h"
#include "adabas/record.h"
#include "table/bound_table.h"
#include "table/mapping.h"

/* The path that stands for the client. */
#define CLIENT_PATH "-"

/* source.c: where an export's bytes come from. */
typedef struct Source
{
	const char *path;
	AdaInput *input; /* already unzipped */
	uint64 size;     /* 0 if it is not known */
	uint64 position;
	int file; /* or -1 for the client */

	StringInfoData message;
	bool is_in_round;
	uint64 round_start; /* the position at which it began */
	const char *lob_directory;
} Source;

extern void source_require_server_files(void);

/* Checks the privilege. */
extern Source *source_open(const char *path);

/* Lets the export's large objects come from files in a folder, or the
 * client's. */
extern void source_use_lob_directory(Source *source, const char *folder,
									 AdaExport *export);

/* The input need not have been read to its end. */
extern void source_close(Source *source);

/* table_source.c: all records of another table's file, with their ISNs. */
typedef struct TableSource TableSource;

/* The caller must be able to read every field of every record. */
extern TableSource *table_source_open(Oid relid, AdaRecordSource *records);
extern void table_source_close(TableSource *source);

/* field_privileges.c */
/* Like bound_table_reaches and bound_table_require, for an elementary field.
 */
extern bool export_reaches(const BoundTable *table, const AdaField *field,
						   AclMode privilege);
extern void export_require(const BoundTable *table, const AdaField *field,
						   AclMode privilege);

/* The elementary fields that are out of reach. */
extern List *export_denied_fields(const BoundTable *table, AclMode privilege);

/* Raises an error unless the caller may read whole records, with their ISNs.
 */
extern void export_require_all(const BoundTable *table);

/* misfits.c: telling the user of values that Adabas holds, but that are odd.
 */
typedef struct Misfits Misfits;

extern Misfits *misfits_begin(const TableMap *map, const AdaExport *export);
extern void misfits_count(Misfits *misfits, AdaBytes record);

/*
 * With "may_widen", a column of numbers that hides some is left out of the
 * report.  Returns such columns, which the caller must give a wider type.
 */
extern List *misfits_report(const Misfits *misfits, bool may_widen);

/* row_check.c */
typedef struct RowCheck RowCheck;

/*
 * NULL if the table takes whatever its file does.  Raises an error if no load
 * could honor the table.
 */
extern RowCheck *row_check_begin(Relation table, const TableMap *map);

/*
 * NULL if the record makes a valid row; otherwise the error that says why not,
 * in the current context.  Such an error ends any report of progress.
 */
extern ErrorData *row_check_record(RowCheck *check, const AdaRecord *record);
extern void row_check_end(RowCheck *check);

#endif /* ADABAS_LOAD_INTERNAL_H */
