/*
 * job.h
 *	  Bringing records into a table's file: what a load and a sync share.
 */
#ifndef ADABAS_JOB_H
#define ADABAS_JOB_H

#include "load/load.h"
#include "load/load_internal.h"

struct LoadJob
{
	LoadOptions options;
	const char *path;          /* or the name of the source table */
	Source *source;            /* of an export; else NULL */
	TableSource *source_table; /* else NULL */
	AdaExport *export;

	const BoundTable *table; /* NULL for a new file */
	List *denied;            /* fields that the caller may not give */
	bool isn_is_denied;

	Relation relation;
	AdaFile *file;
	RowCheck *check;    /* NULL if the table takes any record */
	ErrorData *refusal; /* why it did not take the current one */
	Misfits *misfits;
	uint64 read;
	uint64 rejected;
};

/* These check the privilege to read.  The table is NULL for a new file. */
extern LoadJob *job_of_export(const BoundTable *table, const char *path,
							  LoadOptions options, const AdaFdt *fdt);
extern LoadJob *job_of_table(const BoundTable *table, Oid source,
							 LoadOptions options);

extern void job_start(LoadJob *job, Relation relation, AdaFile *file);

/* Reads job->export->record.  A bad one is rejected before this returns. */
extern AdaReadStatus job_read(LoadJob *job);

/*
 * A writer's check, whose argument is the job: do the table's types and
 * constraints take the record?
 */
extern bool job_table_takes(void *arg, const AdaRecord *record,
							AdaError *error);

/* Raises an error unless the caller may insert it, with the ISN if that is
 * given. */
extern void job_require_insert(const LoadJob *job, AdaBytes record,
							   bool names_isn);

/* Sets a bad record aside, or raises its error. */
extern void job_reject(LoadJob *job, const AdaExportRecord *record,
					   const AdaError *error);

extern void job_end(LoadJob *job);

/* No trigger of these events fires, which only the table's owner may accept.
 */
extern void job_require_no_triggers(Relation relation, int events);

#endif /* ADABAS_JOB_H */
