/*
 * load.c
 *	  Loading an export into a file: a new one, or through adabas_load().
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_trigger.h"
#include "commands/progress.h"
#include "pgstat.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "base/options.h"
#include "load/load.h"
#include "load/load_internal.h"

#define RECORDS_PER_REPORT 1024

struct LoadJob
{
	LoadOptions options;
	const char *path;
	Source *source;
	AdaExport *export;

	const BoundTable *table; /* NULL for a new file */
	List *denied;            /* fields that the caller may not give */
	bool isn_is_denied;

	Relation relation;
	AdaFile *file;
	RowCheck *check;    /* NULL if the table takes any record */
	ErrorData *refusal; /* why it did not take the current one */
	AdaWriter *writer;
	Misfits *misfits;
	uint64 loaded;
	uint64 rejected;
};

static LoadJob *
open_job(const char *path, LoadOptions options)
{
	LoadJob *job = palloc0(sizeof(LoadJob));

	job->options = options;
	job->path = path;
	job->source = source_open(path);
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

static void
set_code_page(AdaFdt *fdt, const AdaCodePage *page)
{
	AdaError error;

	fdt->code_page = page;
	if (!ada_fdt_finish(fdt, &error))
		raise_engine_error(&error);
}

LoadJob *
load_prepare(AdaFdt *fdt, List *options)
{
	LoadOptions parsed = load_options_parse(options);
	const char *path = option_value(options, "data_path");
	LoadJob *job;
	const char *encoding = parsed.layout.encoding != NULL
							   ? parsed.layout.encoding
							   : fdt->job_encoding;

	set_code_page(fdt, load_options_code_page(encoding, fdt->code_page));
	if (path == NULL)
		return NULL;
	job = open_job(path, parsed);
	detect_layout(job, fdt);
	if (job->export->code_page != NULL && encoding == NULL)
	{
		set_code_page(fdt, job->export->code_page);
		fdt->code_page_is_assumed = fdt->job_export_encoding == NULL;
	}
	return job;
}

static void
report_progress(const LoadJob *job)
{
	const int items[] = {
		PROGRESS_COPY_COMMAND,          PROGRESS_COPY_TYPE,
		PROGRESS_COPY_BYTES_TOTAL,      PROGRESS_COPY_BYTES_PROCESSED,
		PROGRESS_COPY_TUPLES_PROCESSED, PROGRESS_COPY_TUPLES_EXCLUDED};
	const int64 values[] = {PROGRESS_COPY_COMMAND_FROM,
							strcmp(job->path, CLIENT_PATH) == 0
								? PROGRESS_COPY_TYPE_PIPE
								: PROGRESS_COPY_TYPE_FILE,
							(int64) job->source->size,
							(int64) job->source->position,
							(int64) job->loaded,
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

/* A value that the caller may not give fails the load, rather than vanish. */
static void
check_privileges(const LoadJob *job, const AdaExportRecord *record)
{
	ListCell *cell;

	if (job->isn_is_denied && record->isn != 0)
		bound_table_require(job->table, &ada_isn_field, ACL_INSERT);
	foreach(cell, job->denied)
	{
		if (ada_builder_has_value(record->builder, lfirst(cell)))
			export_require(job->table, lfirst(cell), ACL_INSERT);
	}
}

static bool
table_takes(void *arg, const AdaRecord *record, AdaError *error)
{
	LoadJob *job = arg;

	job->refusal = row_check_record(job->check, record);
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
insert_record(LoadJob *job, const AdaExportRecord *record, AdaError *error)
{
	AdaIsn isn = record->isn;
	AdaRecord written;

	/* So a rejected record leaves a gap, and renumbers no other. */
	if (isn == 0 && job->table == NULL && job->export->code_page != NULL)
		isn = (AdaIsn) Min(record->number, ADA_MAX_ISN + 1);
	check_privileges(job, record);
	if (!ada_writer_insert(job->writer, isn, record->builder, &written, error))
	{
		ada_export_locate(job->export, error);
		return false;
	}
	misfits_count(job->misfits, written.bytes);
	return true;
}

/* The table's own error keeps its SQLSTATE and the name of its constraint. */
static void
fail_record(const LoadJob *job, const AdaError *error)
{
	if (job->refusal == NULL)
		raise_engine_error(error);
	job->refusal->detail = pstrdup(printable(error->detail));
	ReThrowError(job->refusal);
}

/* False at the end. */
static bool
load_next(LoadJob *job)
{
	const AdaExportRecord *record = &job->export->record;
	AdaError error;
	AdaReadStatus status = ada_export_read(job->export, &error);

	if (status == ADA_READ_END)
		return false;
	if (status == ADA_READ_RECORD && insert_record(job, record, &error))
		job->loaded++;
	else if (status == ADA_READ_FATAL || !job->options.rejects)
		fail_record(job, &error);
	else
	{
		rejects_keep(store_definition(job->file), job->path, record, &error);
		job->rejected++;
	}
	return job->loaded + job->rejected != job->options.max_records;
}

static void
load_records(LoadJob *job)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas export record", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(context);

	do
	{
		MemoryContextReset(context);
		job->refusal = NULL;
		if ((job->loaded + job->rejected) % RECORDS_PER_REPORT == 0)
			report_progress(job);
	} while (load_next(job));
	report_progress(job);
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(context);
}

static void
run_job(LoadJob *job, Relation relation, AdaFile *file, bool fresh)
{
	const TableMap *map = mapping_get(relation, store_definition(file));
	AdaJsonOptions json = load_options_for_json(&job->options, map);
	AdaError error;

	job->relation = relation;
	job->file = file;
	job->check = row_check_begin(relation, map);
	job->misfits = misfits_begin(map, job->export);
	if (!ada_export_start(job->export, file->fdt, &json, &error))
		raise_engine_error(&error);

	begin_progress(job);
	if (fresh)
		store_begin_load(file);
	job->writer = ada_writer_create(
		current_arena(), file,
		(AdaWriterOptions){.check = job->check != NULL ? table_takes : NULL,
						   .check_arg = job,
						   .fills_new_file = fresh});
	load_records(job);
	source_close(job->source);
	if (!ada_writer_finish(job->writer, &error))
		raise_engine_error(&error);
	if (fresh)
		store_end_load(file);
	pgstat_progress_end_command();
	if (job->check != NULL)
		row_check_end(job->check);

	if (job->rejected > 0)
		ereport(
			WARNING,
			errmsg("rejected " UINT64_FORMAT " of " UINT64_FORMAT " records",
				   job->rejected, job->loaded + job->rejected),
			errhint(
				"The file's owner finds them in the view adabas_rejects, with the reasons."));
}

static bool
has_unique_descriptor(const AdaFdt *fdt)
{
	for (int i = 0; i < fdt->ndescriptors; i++)
	{
		if (ada_field_has(fdt->descriptors[i], ADA_UQ))
			return true;
	}
	return false;
}

List *
load_run(LoadJob *job, Oid relid, AdaFile *file, bool may_widen)
{
	Relation relation = table_open(relid, NoLock);

	/* The fast way finds a duplicate too late to reject its record. */
	run_job(job, relation, file,
			!(job->options.rejects && has_unique_descriptor(file->fdt)));
	table_close(relation, NoLock);
	return misfits_report(job->misfits, may_widen);
}

/* A load goes past triggers, which only the table's owner could disable. */
static void
check_triggers(Relation relation)
{
	const TriggerDesc *triggers = relation->trigdesc;

	for (int i = 0; triggers != NULL && i < triggers->numtriggers; i++)
	{
		if (TRIGGER_FOR_INSERT(triggers->triggers[i].tgtype) &&
			!owns_relation(RelationGetRelid(relation)))
			ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
					errmsg("must be owner of foreign table %s to load into it",
						   RelationGetRelationName(relation)),
					errdetail("A load would not fire trigger \"%s\".",
							  triggers->triggers[i].tgname));
	}
}

static void
find_denied_fields(LoadJob *job, const BoundTable *table)
{
	const AdaFdt *fdt = table->map->fdt;

	job->table = table;
	job->isn_is_denied =
		!bound_table_reaches(table, &ada_isn_field, ACL_INSERT);
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (fdt->fields[i]->kind == ADA_ELEMENTARY &&
			!export_reaches(table, fdt->fields[i], ACL_INSERT))
			job->denied = lappend(job->denied, fdt->fields[i]);
	}
}

LoadCounts
load_append(const BoundTable *table, const char *path, LoadOptions options)
{
	LoadJob *job;

	check_triggers(table->relation);
	job = open_job(path, options);
	find_denied_fields(job, table);
	detect_layout(job, table->file->fdt);
	run_job(job, table->relation, table->file, false);
	misfits_report(job->misfits, false);
	return (LoadCounts){job->loaded, job->rejected};
}
