/*
 * load.c
 *	  Loading an export into a file: a new one, or through adabas_load().
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_trigger.h"
#include "commands/progress.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "base/arguments.h"
#include "base/host.h"
#include "base/options.h"
#include "detect/layout_detection.h"
#include "export/recode.h"
#include "load/field_privileges.h"
#include "load/json_record.h"
#include "load/load.h"
#include "load/rejects.h"
#include "load/row_check.h"
#include "load/source.h"
#include "record/builder_walk.h"
#include "search/criterion.h"
#include "store/bulk_load.h"

#define RECORDS_PER_REPORT 1024

struct LoadJob
{
	LoadOptions options;
	const char *path;
	Source *source;
	AdaExportReader *reader; /* NULL for JSON */
	JsonReader *json;
	AdaRecoder *recoder; /* if the file has another code page */

	const BoundTable *table; /* NULL for a new file */
	List *denied;            /* fields that the caller may not give */
	bool isn_is_denied;

	Relation relation;
	AdaFile *file;
	RowCheck *check;    /* NULL if the table takes any record */
	ErrorData *refusal; /* why it did not take the current one */
	AdaIsn top_isn;     /* of the checked records */
	BulkLoad *bulk;
	MemoryContext record_context;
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

static bool
is_json(const LoadJob *job)
{
	return ada_detect_format(source_input(job->source),
							 &job->options.layout) == ADA_JSONL;
}

/* Fields of one length in another order would load without any complaint. */
static void
require_known_order(const LoadJob *job, const AdaFdt *fdt)
{
	if (fdt->is_from_ddm && job->options.layout.format_buffer == NULL)
		ereport(
			ERROR,
			(errcode(ERRCODE_INVALID_TABLE_DEFINITION),
			 errmsg("a decompressed export cannot be loaded without its FDT"),
			 errdetail("A DDM can leave out, shorten and reorder fields."),
			 job->table == NULL
				 ? errhint("Give option \"fdt\" or \"fdt_path\" too.")
				 : errhint(
					   "This file was defined by a DDM alone. Create a table with the FDT too, or list the export's fields in option \"format_buffer\". An unload of this file loads back as JSON Lines, or into a new table with the FDT that adabas_files shows.")));
}

static void
detect_layout(LoadJob *job, const AdaFdt *fdt)
{
	AdaLayout layout = job->options.layout;
	bool is_empty = ada_input_peek(source_input(job->source), 1).length == 0;
	AdaError error;

	if (is_json(job))
	{
		layout.format = ADA_JSONL;
		ada_layout_complete(&layout, fdt->code_page);
	}
	else
	{
		require_known_order(job, fdt);
		job->reader = ada_detect_layout(
			current_arena(), source_input(job->source), fdt, &layout, &error);
		if (job->reader == NULL)
			raise_engine_error(&error);
		layout = job->reader->decoder->layout;
	}
	if (is_empty)
		ereport(WARNING, (errmsg("export is empty")));
	else
		load_options_report(&job->options, "detected", &layout, fdt);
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

	set_code_page(fdt, load_options_code_page(&parsed, fdt->code_page));
	if (path == NULL)
		return NULL;
	job = open_job(path, parsed);
	detect_layout(job, fdt);
	if (job->reader != NULL)
	{
		set_code_page(fdt, job->reader->decoder->fdt->code_page);
		fdt->code_page_is_assumed = parsed.layout.encoding == NULL;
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
							(int64) source_size(job->source),
							(int64) source_position(job->source),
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

static AdaReadStatus
read_record(LoadJob *job, AdaExportRecord *record, AdaError *error)
{
	MemoryContext caller;
	AdaReadStatus status;

	if (job->json == NULL)
	{
		status = ada_export_read(job->reader, error);
		*record = job->reader->record;

		/* So a rejected record leaves a gap, and renumbers no other. */
		if (record->isn == 0 && job->table == NULL)
			record->isn = (AdaIsn) Min(record->number, ADA_MAX_ISN + 1);
		return status;
	}
	caller = MemoryContextSwitchTo(job->record_context);
	status = json_read(job->json, record, error);
	MemoryContextSwitchTo(caller);
	return status;
}

static void
reject_record(LoadJob *job, const AdaExportRecord *record,
			  const AdaError *error)
{
	MemoryContext caller = MemoryContextSwitchTo(job->record_context);

	rejects_keep(store_definition(job->file), job->path, record, error);
	job->rejected++;
	MemoryContextSwitchTo(caller);
}

/* A value that the caller may not give fails the load, rather than vanish. */
static void
check_reach(const LoadJob *job, const AdaExportRecord *record)
{
	ListCell *cell;

	if (job->isn_is_denied && record->isn != 0)
		bound_table_require(job->table, &ada_isn_field, ACL_INSERT);
	foreach(cell, job->denied)
	{
		AdaBuilderWalk walk = ada_builder_walk(record->builder, lfirst(cell));

		while (ada_builder_walk_next(&walk))
		{
			if (walk.value.length > 0)
				export_require(job->table, walk.field, ACL_INSERT);
		}
	}
}

static bool
table_takes(LoadJob *job, const AdaRecord *record, AdaError *error)
{
	MemoryContext caller = MemoryContextSwitchTo(job->record_context);

	job->refusal = row_check_record(job->check, record);
	if (job->refusal != NULL)
	{
		ada_error_set(error, ADA_RSP_CONVERSION, ADA_CAUSE_NONE, "%s",
					  string_to_engine(job->refusal->message));
		if (job->refusal->detail != NULL)
			ada_error_detail(error, "%s",
							 string_to_engine(job->refusal->detail));
		begin_progress(job);
	}
	MemoryContextSwitchTo(caller);
	return job->refusal == NULL;
}

/*
 * A constraint can be about the ISN, so a record without one gets it first.
 * Should another backend take that ISN meanwhile, it gets the next.
 */
static bool
insert_checked(LoadJob *job, AdaIsn given, AdaRecordBuilder *builder,
			   AdaError *error)
{
	AdaRecord record = {given, ADA_ABSENT};

	do
	{
		if (given == 0)
			record.isn = job->table != NULL
							 ? ada_store_next_isn(job->file->store)
							 : job->top_isn + 1;
		if (!ada_builder_compress(builder, &record.bytes, error) ||
			!table_takes(job, &record, error))
			return false;
		if (bulk_insert(job->bulk, record.isn, builder, error))
		{
			job->top_isn = Max(job->top_isn, record.isn);
			return true;
		}
	} while (given == 0 && error->response == ADA_RSP_ISN &&
			 error->cause == ADA_CAUSE_DUPLICATE);
	return false;
}

static bool
insert_record(LoadJob *job, const AdaExportRecord *record, AdaError *error)
{
	AdaRecordBuilder *builder = record->builder;

	check_reach(job, record);
	if (job->recoder != NULL)
		builder = ada_recode(job->recoder, builder, error);
	if (builder != NULL &&
		(job->check != NULL
			 ? insert_checked(job, record->isn, builder, error)
			 : bulk_insert(job->bulk, record->isn, builder, error)))
		return true;
	if (job->json != NULL)
		json_locate(error, record);
	else
		ada_export_locate(error, record->number, record->offset, ADA_EMPTY);
	return false;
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
	AdaExportRecord record;
	AdaError error;
	AdaReadStatus status = read_record(job, &record, &error);

	if (status == ADA_READ_END)
		return false;
	if (status == ADA_READ_RECORD && insert_record(job, &record, &error))
		job->loaded++;
	else if (status == ADA_READ_FATAL || !job->options.rejects)
		fail_record(job, &error);
	else
		reject_record(job, &record, &error);
	return job->loaded + job->rejected != job->options.max_records;
}

static void
load_records(LoadJob *job)
{
	job->record_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas export record", ALLOCSET_DEFAULT_SIZES);
	do
	{
		MemoryContextReset(job->record_context);
		job->refusal = NULL;
		if ((job->loaded + job->rejected) % RECORDS_PER_REPORT == 0)
			report_progress(job);
	} while (load_next(job));
	report_progress(job);
	MemoryContextDelete(job->record_context);
}

static void
run_job(LoadJob *job, Relation relation, AdaFile *file, bool fresh)
{
	const TableMap *map = mapping_get(relation, store_definition(file));
	const AdaFdt *fdt = file->fdt;

	job->relation = relation;
	job->file = file;
	job->check = row_check_begin(relation, map);
	if (job->reader == NULL)
		job->json =
			json_reader_create(source_input(job->source), map, &job->options);
	else if (!ada_code_page_same(job->reader->decoder->fdt->code_page,
								 fdt->code_page))
		job->recoder = ada_recoder_create(current_arena(),
										  job->reader->decoder->fdt, fdt);

	begin_progress(job);
	job->bulk = bulk_begin(file, fresh);
	load_records(job);
	source_close(job->source);
	bulk_end(job->bulk);
	pgstat_progress_end_command();
	if (job->check != NULL)
		row_check_end(job->check);

	if (job->rejected > 0)
		ereport(
			WARNING,
			(errmsg("rejected " UINT64_FORMAT " of " UINT64_FORMAT " records",
					job->rejected, job->loaded + job->rejected),
			 errhint(
				 "The file's owner finds them in the view adabas_rejects, with the reasons.")));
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

void
load_run(LoadJob *job, Oid relid, AdaFile *file)
{
	Relation relation = table_open(relid, NoLock);

	/* The fast way finds a duplicate too late to reject its record. */
	run_job(job, relation, file,
			!(job->options.rejects && has_unique_descriptor(file->fdt)));
	table_close(relation, NoLock);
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
			ereport(
				ERROR,
				(errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				 errmsg("must be owner of foreign table %s to load into it",
						RelationGetRelationName(relation)),
				 errdetail("A load would not fire trigger \"%s\".",
						   triggers->triggers[i].tgname)));
	}
}

static void
limit_reach(LoadJob *job, const BoundTable *table)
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

PG_FUNCTION_INFO_V1(adabas_load);

Datum
adabas_load(PG_FUNCTION_ARGS)
{
	LoadOptions options = load_options_argument(fcinfo, 2, USE_APPEND);
	BoundTable *table;
	LoadJob *job;
	TupleDesc columns;
	Datum values[2];
	bool nulls[2] = {false};

	require_arguments(fcinfo, 2);
	PreventCommandIfReadOnly("adabas_load()");
	if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");
	table = bound_table_open(PG_GETARG_OID(0), ACL_INSERT, STORE_WRITE, NULL);
	check_triggers(table->relation);

	job = open_job(text_to_cstring(PG_GETARG_TEXT_PP(1)), options);
	limit_reach(job, table);
	detect_layout(job, table->file->fdt);
	run_job(job, table->relation, table->file, false);
	bound_table_close(table);

	values[0] = Int64GetDatum((int64) job->loaded);
	values[1] = Int64GetDatum((int64) job->rejected);
	PG_RETURN_DATUM(HeapTupleGetDatum(
		heap_form_tuple(BlessTupleDesc(columns), values, nulls)));
}
