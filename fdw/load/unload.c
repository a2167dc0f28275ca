/*
 * unload.c
 *	  adabas_unload(): a file's records, in ISN order, as an export.
 *
 * Fields that the caller does not reach are emptied in each record before any
 * format sees it, so no format buffer or superdescriptor can show them.
 */
#include "postgres.h"

#include <sys/stat.h>
#include <unistd.h>

#include "catalog/pg_authid.h"
#include "commands/progress.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/fd.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "base/arguments.h"
#include "base/host.h"
#include "export/export_writer.h"
#include "export/recode.h"
#include "load/field_privileges.h"
#include "load/json_record.h"
#include "record/builder_walk.h"
#include "search/criterion.h"

typedef struct Unload
{
	LoadOptions options;
	BoundTable *table;
	const AdaFdt *fdt;
	bool *is_hidden; /* by AdaField.index */
	bool hides_any;
	AdaRecordBuilder *builder;
	AdaExportNeeds needs;

	JsonStyle style;
	AdaExportWriter *writer; /* NULL for JSON */
	AdaRecoder *recoder;     /* if the export has another code page */
	AdaBuffer bytes;

	const char *path;
	FILE *file;
	int64 records;
	int64 written;
} Unload;

static bool
hides_all_members(const Unload *unload, const AdaField *group)
{
	const AdaFdt *fdt = unload->fdt;

	for (int i = group->index + 1;
		 i < fdt->nfields && fdt->fields[i]->level > group->level; i++)
	{
		if (!unload->is_hidden[i])
			return false;
	}
	return true;
}

static void
find_hidden_fields(Unload *unload)
{
	const AdaFdt *fdt = unload->fdt;
	StringInfoData names;

	unload->is_hidden = palloc0(sizeof(bool) * fdt->nfields);
	initStringInfo(&names);
	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		unload->is_hidden[i] =
			field->kind == ADA_ELEMENTARY &&
			!export_reaches(unload->table, field, ACL_SELECT);
		if (unload->is_hidden[i])
			appendStringInfo(&names, "%s%s", names.len > 0 ? ", " : "",
							 field->name);
	}
	for (int i = fdt->nfields - 1; i >= 0; i--)
	{
		if (ada_field_is_group(fdt->fields[i]))
			unload->is_hidden[i] = hides_all_members(unload, fdt->fields[i]);
	}
	unload->hides_any = names.len > 0;
	if (unload->hides_any)
		ereport(
			WARNING,
			(errmsg("export will lack the values of these fields: %s",
					names.data),
			 errdetail(
				 "Foreign table \"%s\" does not map them, or you may not read them.",
				 unload->table->map->name)));
}

/* NULL would break NN, and make the export need null indicators. */
static void
hide_field(AdaRecordBuilder *builder, const AdaField *field)
{
	AdaBuilderWalk walk = ada_builder_walk(builder, field);
	AdaError ignored;

	for (int occurrence = 1; occurrence <= walk.occurrences; occurrence++)
	{
		if (field->is_multiple)
			ada_builder_cut(builder, field, occurrence, 0);
		else
			ada_builder_set(builder, field, occurrence, 1, ADA_EMPTY,
							&ignored);
	}
}

static void
raise_for_record(AdaError *error, const AdaRecord *record)
{
	ada_error_detail(error, "The record has ISN %u.%s%s", record->isn,
					 error->detail[0] != '\0' ? " " : "", error->detail);
	raise_engine_error(error);
}

/* The record less what is hidden, and in the export's code page. */
static AdaRecord
adapt_record(Unload *unload, AdaRecord record)
{
	AdaRecordBuilder *builder = unload->builder;
	AdaError error;

	if (!unload->hides_any && unload->recoder == NULL)
		return record;
	ada_builder_load(builder, record.bytes);
	for (int i = 0; i < unload->fdt->nfields; i++)
	{
		const AdaField *field = unload->fdt->fields[i];

		if (unload->is_hidden[i] && field->kind == ADA_PERIODIC_GROUP)
			ada_builder_set_occurrences(builder, field, 0);
		else if (unload->is_hidden[i] && field->kind == ADA_ELEMENTARY)
			hide_field(builder, field);
	}
	if (unload->recoder != NULL)
	{
		builder = ada_recode(unload->recoder, builder, &error);
		if (builder == NULL)
			raise_for_record(&error, &record);
	}
	if (!ada_builder_compress(builder, &record.bytes, &error))
		raise_for_record(&error, &record);
	return record;
}

static void
visit_records(Unload *unload, void (*visit)(Unload *, const AdaRecord *))
{
	AdaRecordScan *scan = ada_store_open_records(unload->table->file->store);
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas export record", ALLOCSET_DEFAULT_SIZES);
	AdaRecord record;

	ada_store_seek_records(scan, ADA_ASCENDING, 0, ADA_MAX_ISN);
	while (ada_store_next_record(scan, &record))
	{
		MemoryContext caller = MemoryContextSwitchTo(context);

		CHECK_FOR_INTERRUPTS();
		record = adapt_record(unload, record);
		visit(unload, &record);
		MemoryContextSwitchTo(caller);
		MemoryContextReset(context);
	}
	ada_store_close_records(scan);
	MemoryContextDelete(context);
}

static void
survey_record(Unload *unload, const AdaRecord *record)
{
	ada_export_survey(&unload->needs, unload->fdt, record);
}

/* Options that were left out get what the records need to come back whole. */
static void
prepare_decompressed(Unload *unload, AdaLayout *layout)
{
	const AdaFdt *fdt = unload->fdt;
	const AdaCodePage *page =
		load_options_code_page(&unload->options, fdt->code_page);
	AdaError error;

	visit_records(unload, survey_record);
	ada_export_meet_needs(layout, &unload->needs);
	ada_layout_complete(layout, page);

	if (!ada_code_page_same(page, fdt->code_page))
	{
		fdt = ada_fdt_in_code_page(current_arena(), fdt, page, &error);
		if (fdt == NULL)
			raise_engine_error(&error);
		unload->recoder =
			ada_recoder_create(current_arena(), unload->fdt, fdt);
	}
	unload->writer =
		ada_export_writer_create(current_arena(), fdt, layout, &error);
	if (unload->writer == NULL)
		raise_engine_error(&error);
	load_options_report(&unload->options, "writing", layout, fdt);
	while (ada_export_next_loss(layout, &unload->needs, &error))
		report_engine_error(WARNING, &error);
}

static void
prepare(Unload *unload)
{
	AdaLayout layout = unload->options.layout;

	unload->fdt = unload->table->map->fdt;
	unload->builder = ada_builder_create(current_arena(), unload->fdt);
	unload->bytes = (AdaBuffer){.arena = current_arena()};
	find_hidden_fields(unload);
	if (layout.with_isn == true)
		bound_table_require(unload->table, &ada_isn_field, ACL_SELECT);
	else if (layout.with_isn == ADA_UNSET &&
			 !bound_table_reaches(unload->table, &ada_isn_field, ACL_SELECT))
	{
		ereport(WARNING, (errmsg("export will lack the ISNs"),
						  errdetail("You may not read them.")));
		layout.with_isn = false;
	}

	if (layout.format != ADA_JSONL)
		prepare_decompressed(unload, &layout);
	else
		unload->style =
			json_style(unload->table->map, unload->is_hidden,
					   layout.with_isn != false, unload->options.long_names);
}

static void
fail_writing(const Unload *unload)
{
	ereport(ERROR, (errcode_for_file_access(),
					errmsg("could not write file \"%s\": %m", unload->path)));
}

static void
write_bytes(Unload *unload, AdaBytes bytes)
{
	if (fwrite(bytes.data, 1, bytes.length, unload->file) != bytes.length)
		fail_writing(unload);
	unload->written += (int64) bytes.length;
	pgstat_progress_update_param(PROGRESS_COPY_BYTES_PROCESSED,
								 unload->written);
}

static void
write_record(Unload *unload, const AdaRecord *record)
{
	StringInfoData line;
	AdaError error;

	if (unload->writer == NULL)
	{
		initStringInfo(&line);
		ada_builder_load(unload->builder, record->bytes);
		json_write(&unload->style, record->isn, unload->builder, &line);
		write_bytes(unload, ada_bytes(line.data, line.len));
	}
	else
	{
		if (!ada_export_write(unload->writer, record, &unload->bytes, &error))
			raise_for_record(&error, record);
		write_bytes(unload, ada_buffer_bytes(&unload->bytes));
		unload->bytes.length = 0;
	}
	pgstat_progress_update_param(PROGRESS_COPY_TUPLES_PROCESSED,
								 ++unload->records);
}

static void
write_records(Unload *unload)
{
	pgstat_progress_start_command(PROGRESS_COMMAND_COPY,
								  RelationGetRelid(unload->table->relation));
	pgstat_progress_update_param(PROGRESS_COPY_COMMAND,
								 PROGRESS_COPY_COMMAND_TO);
	pgstat_progress_update_param(PROGRESS_COPY_TYPE, PROGRESS_COPY_TYPE_FILE);
	visit_records(unload, write_record);
	if (unload->writer != NULL)
		ada_export_finish(unload->writer, &unload->bytes);
	write_bytes(unload, ada_buffer_bytes(&unload->bytes));
	if (FreeFile(unload->file) != 0)
		fail_writing(unload);
	pgstat_progress_end_command();
}

/* Like COPY TO, makes a file that others can read. */
static void
open_output(Unload *unload)
{
	mode_t old_mask = umask(S_IWGRP | S_IWOTH);

	PG_TRY();
	{
		unload->file = AllocateFile(unload->path, PG_BINARY_W);
	}
	PG_FINALLY();
	{
		umask(old_mask);
	}
	PG_END_TRY();
	if (unload->file == NULL)
		fail_writing(unload);
}

/* Half an export would look like a whole one, so a failure leaves none. */
static void
write_file(Unload *unload)
{
	open_output(unload);
	PG_TRY();
	{
		write_records(unload);
	}
	PG_CATCH();
	{
		struct stat status;

		if (lstat(unload->path, &status) == 0 && S_ISREG(status.st_mode))
			unlink(unload->path);
		PG_RE_THROW();
	}
	PG_END_TRY();
}

static void
check_path(const char *path)
{
	if (!has_privs_of_role(GetUserId(), ROLE_PG_WRITE_SERVER_FILES))
		ereport(
			ERROR,
			(errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			 errmsg(
				 "must be superuser or have privileges of the pg_write_server_files role to write a file on the server")));

	/* It would be relative to the data directory. */
	if (!is_absolute_path(path))
		ereport(ERROR, (errcode(ERRCODE_INVALID_NAME),
						errmsg("relative path not allowed for an unload")));
}

static bool
has_suffix(const char *path, const char *suffix)
{
	const char *dot = strrchr(path, '.');

	return dot != NULL && pg_strcasecmp(dot, suffix) == 0;
}

/* A file should hold what its name says. */
static void
heed_suffix(const char *path, AdaLayout *layout)
{
	if (has_suffix(path, ".gz"))
		ereport(
			ERROR,
			(errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			 errmsg("an unload cannot be compressed"),
			 errhint(
				 "Leave out \".gz\", and run gzip on the file afterwards.")));
	if (layout->format == ADA_UNSET &&
		(has_suffix(path, ".jsonl") || has_suffix(path, ".ndjson") ||
		 has_suffix(path, ".json")))
		layout->format = ADA_JSONL;
}

PG_FUNCTION_INFO_V1(adabas_unload);

Datum
adabas_unload(PG_FUNCTION_ARGS)
{
	Unload *unload = palloc0(sizeof(Unload));

	require_arguments(fcinfo, 2);
	unload->path = text_to_cstring(PG_GETARG_TEXT_PP(1));
	check_path(unload->path);
	unload->options = load_options_argument(fcinfo, 2, USE_UNLOAD);
	heed_suffix(unload->path, &unload->options.layout);
	unload->table =
		bound_table_open(PG_GETARG_OID(0), ACL_SELECT, STORE_READ, NULL);
	prepare(unload);
	write_file(unload);
	bound_table_close(unload->table);
	PG_RETURN_INT64(unload->records);
}
