/*
 * load.c
 *	  Loading an export into a file: a new one, or through adabas_load().
 */
#include "postgres.h"

#include "access/table.h"
#include "catalog/pg_trigger.h"
#include "utils/memutils.h"

#include "base/options.h"
#include "load/job.h"

static void
set_code_page(AdaFdt *fdt, const AdaCodePage *page)
{
	AdaError error;

	fdt->code_page = page;
	if (!ada_fdt_finish(fdt, &error))
		raise_engine_error(&error);
}

LoadJob *
load_prepare(AdaFdt *fdt, List *options, Oid source)
{
	LoadOptions parsed = load_options_parse(options);
	const char *path = option_value(options, "data_path");
	LoadJob *job;
	const char *encoding = parsed.layout.encoding != NULL
							   ? parsed.layout.encoding
							   : fdt->job_encoding;

	set_code_page(fdt, load_options_code_page(encoding, fdt->code_page));
	if (OidIsValid(source))
		return job_of_table(NULL, source, parsed);
	if (path == NULL)
		return NULL;
	job = job_of_export(NULL, path, parsed, fdt);
	if (job->export->code_page != NULL && encoding == NULL)
	{
		set_code_page(fdt, job->export->code_page);
		fdt->code_page_is_assumed = fdt->job_export_encoding == NULL;
	}
	return job;
}

static bool
check_record(void *arg, const AdaRecord *record, AdaError *error)
{
	LoadJob *job = arg;

	job_require_insert(job, record->bytes, job->export->record.isn != 0);
	return job_table_takes(job, record, error);
}

static void
insert_record(LoadJob *job, AdaWriter *writer)
{
	const AdaExportRecord *record = &job->export->record;
	AdaIsn isn = record->isn;
	AdaRecord written;
	AdaError error;

	/* So a rejected record leaves a gap, and renumbers no other. */
	if (isn == 0 && job->table == NULL && job->export->code_page != NULL)
		isn = (AdaIsn) Min(record->number, ADA_MAX_ISN + 1);
	if (ada_writer_insert(writer, isn, record->builder, &written, &error))
		misfits_count(job->misfits, written.bytes);
	else
	{
		ada_export_locate(job->export, record, &error);
		job_reject(job, record, &error);
	}
}

static void
run_job(LoadJob *job, Relation relation, AdaFile *file, bool fresh)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas export record", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller;
	AdaReadStatus status;
	AdaWriter *writer;
	AdaError error;

	job_start(job, relation, file);
	store_begin_load(file, fresh);
	writer = ada_writer_create(current_arena(), file,
							   (AdaWriterOptions){.check = check_record,
												  .check_arg = job,
												  .fills_new_file = fresh});
	caller = MemoryContextSwitchTo(context);
	while ((status = job_read(job)) != ADA_READ_END)
	{
		if (status == ADA_READ_RECORD)
			insert_record(job, writer);
		MemoryContextReset(context);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(context);
	if (!ada_writer_finish(writer, &error))
		raise_engine_error(&error);
	store_end_load(file);
	job_end(job);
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

	/* Building the lists finds a duplicate too late to reject its record. */
	run_job(job, relation, file,
			!(job->options.rejects && has_unique_descriptor(file->fdt)));
	table_close(relation, NoLock);
	return misfits_report(job->misfits, may_widen);
}

LoadCounts
load_append(const BoundTable *table, const char *path, LoadOptions options)
{
	LoadJob *job;

	job_require_no_triggers(table->relation, TRIGGER_TYPE_INSERT);
	job = job_of_export(table, path, options, table->file->fdt);
	run_job(job, table->relation, table->file, false);
	misfits_report(job->misfits, false);
	return (LoadCounts){job->read - job->rejected, job->rejected};
}
