/*
 * job.c
 *	  Bringing records into a table's file: what a load and a sync share.
 */
#include "postgres.h"

#include "catalog/pg_trigger.h"
#include "commands/progress.h"
#include "pgstat.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/host.h"
#include "load/job.h"

#define RECORDS_PER_REPORT 1024

static LoadJob *
create_job(const BoundTable *table, const char *path, LoadOptions options)
{
	LoadJob *job = palloc(sizeof(LoadJob));

	*job = (LoadJob){.options = options, .path = path, .table = table};
	if (table == NULL)
		return job;
	job->isn_is_denied =
		!bound_table_reaches(table, &ada_isn_field, ACL_INSERT);
	job->denied = export_denied_fields(table, ACL_INSERT);
	return job;
}

static void
detect_layout(LoadJob *job, const AdaFdt *fdt)
{
	static const char *const origins[] = {[ADA_DETECTED] = "detected",
										  [ADA_FROM_JOB] = "the job gives",
										  [ADA_ASSUMED] = "assumed"};
	AdaError error;

	job->export = ada_export_open(current_arena(), job->source->input, fdt,
								  &job->options.layout, &error);
	if (job->export == NULL && error.cause == ADA_CAUSE_NO_FDT &&
		job->table != NULL)
		ada_error_hint(
			&error,
			"This file was defined by a DDM alone. Create a table with the FDT too, or list the export's fields in option \"format_buffer\". An unload of this file loads back as JSON Lines, or into a new table with the FDT that adabas_files shows.");
	if (job->export == NULL)
		raise_engine_error(&error);
	if (job->export->is_empty)
		ereport(WARNING, errmsg("export is empty"));
	for (int i = 0; i < ADA_ORIGINS && !job->export->is_empty; i++)
	{
		if (job->export->options[i] != NULL)
			ereport(NOTICE,
					errmsg("%s %s", origins[i],
						   string_from_engine(job->export->options[i])));
	}
	if (job->options.lob_directory != NULL)
		source_use_lob_directory(job->source, job->options.lob_directory,
								 job->export);
}

LoadJob *
job_of_export(const BoundTable *table, const char *path, LoadOptions options,
			  const AdaFdt *fdt)
{
	LoadJob *job = create_job(table, path, options);

	job->source = source_open(path);
	detect_layout(job, fdt);
	return job;
}

LoadJob *
job_of_table(const BoundTable *table, Oid source, LoadOptions options)
{
	LoadJob *job = create_job(table, get_rel_name(source), options);
	AdaRecordSource records;

	job->source_table = table_source_open(source, &records);
	job->export = ada_export_of_records(current_arena(), records);
	return job;
}

static void
report_progress(const LoadJob *job)
{
	const Source *source =
		job->source != NULL ? job->source : &(Source){.file = -1};
	const int items[] = {
		PROGRESS_COPY_COMMAND,          PROGRESS_COPY_TYPE,
		PROGRESS_COPY_BYTES_TOTAL,      PROGRESS_COPY_BYTES_PROCESSED,
		PROGRESS_COPY_TUPLES_PROCESSED, PROGRESS_COPY_TUPLES_EXCLUDED};
	const int64 values[] = {PROGRESS_COPY_COMMAND_FROM,
							source->file < 0 ? PROGRESS_COPY_TYPE_PIPE
											 : PROGRESS_COPY_TYPE_FILE,
							(int64) source->size,
							(int64) source->position,
							(int64) (job->read - job->rejected),
							(int64) job->rejected};

	pgstat_progress_update_multi_param(lengthof(items), items, values);
}

static void
begin_progress(const LoadJob *job)
{
	pgstat_progress_start_command(PROGRESS_COMMAND_COPY,
								  RelationGetRelid(job->relation));
	report_progress(job);
}

void
job_start(LoadJob *job, Relation relation, AdaFile *file)
{
	const TableMap *map = mapping_get(relation, store_definition(file));
	AdaJsonOptions json = load_options_for_json(&job->options, map);
	AdaError error;

	job->relation = relation;
	job->file = file;
	job->check = row_check_begin(relation, map);
	if (!ada_export_start(job->export, file->fdt, &json, &error))
		raise_engine_error(&error);
	job->misfits = misfits_begin(map, job->export);
	begin_progress(job);
}

AdaReadStatus
job_read(LoadJob *job)
{
	AdaReadStatus status = ADA_READ_END;
	AdaError error;

	if (job->options.max_records == 0 || job->read < job->options.max_records)
		status = ada_export_read(job->export, &error);
	if (status == ADA_READ_END || job->read % RECORDS_PER_REPORT == 0)
		report_progress(job);
	job->read += status != ADA_READ_END;

	/* All records after a cut would seem to be missing. */
	if (status == ADA_READ_FATAL ||
		(status == ADA_READ_BAD && job->export->record.is_cut &&
		 job->options.delete_missing))
		raise_engine_error(&error);
	if (status == ADA_READ_BAD)
		job_reject(job, &job->export->record, &error);
	return status;
}

bool
job_table_takes(void *arg, const AdaRecord *record, AdaError *error)
{
	LoadJob *job = arg;

	job->refusal =
		job->check != NULL ? row_check_record(job->check, record) : NULL;
	if (job->refusal != NULL)
	{
		ada_error_set(error, ADA_RSP_CONVERSION, "%s",
					  string_to_engine(job->refusal->message));
		if (job->refusal->detail != NULL)
			ada_error_detail(error, "%s",
							 string_to_engine(job->refusal->detail));
		begin_progress(job);
	}
	return job->refusal == NULL;
}

static bool
is_empty(void *arg, AdaBytes value, int occurrence)
{
	return value.length == 0;
}

/* A value that the caller may not give fails the load, rather than vanish. */
void
job_require_insert(const LoadJob *job, AdaBytes record, bool names_isn)
{
	ListCell *cell;

	if (job->isn_is_denied && names_isn)
		bound_table_require(job->table, &ada_isn_field, ACL_INSERT);
	foreach(cell, job->denied)
	{
		if (!ada_visit_values(lfirst(cell), record, NULL, is_empty, NULL))
			export_require(job->table, lfirst(cell), ACL_INSERT);
	}
}

/* The table's own error keeps its SQLSTATE and the name of its constraint. */
void
job_reject(LoadJob *job, const AdaExportRecord *record, const AdaError *error)
{
	if (!job->options.rejects && job->refusal == NULL)
		raise_engine_error(error);
	if (!job->options.rejects)
	{
		job->refusal->detail = pstrdup(printable(error->detail));
		ReThrowError(job->refusal);
	}
	rejects_keep(store_definition(job->file), job->path, record, error);
	job->rejected++;
}

void
job_end(LoadJob *job)
{
	if (job->source != NULL)
		source_close(job->source);
	else
		table_source_close(job->source_table);
	pgstat_progress_end_command();
	if (job->check != NULL)
		row_check_end(job->check);
	if (job->rejected > 0)
		ereport(
			WARNING,
			errmsg("rejected " UINT64_FORMAT " of " UINT64_FORMAT " records",
				   job->rejected, job->read),
			errhint(
				"The file's owner finds them in the view adabas_rejects, with the reasons."));
}

void
job_require_no_triggers(Relation relation, int events)
{
	const TriggerDesc *triggers = relation->trigdesc;

	for (int i = 0; triggers != NULL && i < triggers->numtriggers; i++)
	{
		if ((triggers->triggers[i].tgtype & events) != 0 &&
			!owns_relation(RelationGetRelid(relation)))
			ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
					errmsg("must be owner of foreign table %s to load into it",
						   RelationGetRelationName(relation)),
					errdetail("A load would not fire trigger \"%s\".",
							  triggers->triggers[i].tgname));
	}
}
