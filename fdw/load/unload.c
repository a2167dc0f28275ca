/*
 * unload.c
 *	  Writing an export to a file on the server.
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
#include "utils/rel.h"

#include "base/host.h"
#include "load/load.h"
#include "load/load_internal.h"

typedef struct Unload
{
	const BoundTable *table;
	const char *path;
	FILE *file; /* opened when the first bytes come */
	int64 records;
	int64 written;
} Unload;

/* By AdaField.index: those that the caller does not reach. */
static bool *
hidden_fields(const BoundTable *table)
{
	const AdaFdt *fdt = table->map->fdt;
	bool *is_hidden = palloc0(sizeof(bool) * fdt->nfields);
	StringInfoData names;

	initStringInfo(&names);
	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		is_hidden[i] = field->kind == ADA_ELEMENTARY &&
					   !export_reaches(table, field, ACL_SELECT);
		if (is_hidden[i])
			append_item(&names, ", ", field->name);
	}
	if (names.len > 0)
		ereport(
			WARNING,
			errmsg("export will lack the values of these fields: %s",
				   names.data),
			errdetail(
				"Foreign table \"%s\" does not map them, or you may not read them.",
				table->map->name));
	return is_hidden;
}

static bool
hides_isns(const BoundTable *table, const AdaLayout *layout)
{
	if (layout->with_isn == true)
		bound_table_require(table, &ada_isn_field, ACL_SELECT);
	if (layout->with_isn != ADA_UNSET ||
		bound_table_reaches(table, &ada_isn_field, ACL_SELECT))
		return false;
	ereport(WARNING, errmsg("export will lack the ISNs"),
			errdetail("You may not read them."));
	return true;
}

static void
report_layout(void *arg, const char *options)
{
	ereport(NOTICE, errmsg("writing %s", string_from_engine(options)));
}

static void
fail_writing(const Unload *unload)
{
	ereport(ERROR, errcode_for_file_access(),
			errmsg("could not write file \"%s\": %m", unload->path));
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
	pgstat_progress_start_command(PROGRESS_COMMAND_COPY,
								  RelationGetRelid(unload->table->relation));
	pgstat_progress_update_param(PROGRESS_COPY_COMMAND,
								 PROGRESS_COPY_COMMAND_TO);
	pgstat_progress_update_param(PROGRESS_COPY_TYPE, PROGRESS_COPY_TYPE_FILE);
}

static void
write_bytes(void *arg, AdaBytes bytes, int records)
{
	Unload *unload = arg;

	if (unload->file == NULL)
		open_output(unload);
	if (fwrite(bytes.data, 1, bytes.length, unload->file) != bytes.length)
		fail_writing(unload);
	unload->written += (int64) bytes.length;
	unload->records += records;
	pgstat_progress_update_param(PROGRESS_COPY_BYTES_PROCESSED,
								 unload->written);
	pgstat_progress_update_param(PROGRESS_COPY_TUPLES_PROCESSED,
								 unload->records);
}

/* Half an export would look like a whole one, so a failure leaves none. */
int64
unload_table(const BoundTable *table, const char *path,
			 const LoadOptions *options)
{
	Unload *unload = palloc0(sizeof(Unload));
	AdaUnload request = {.layout = options->layout,
						 .json = load_options_for_json(options, table->map),
						 .report_layout = report_layout,
						 .warn = warn_of_engine_error,
						 .write = write_bytes,
						 .arg = unload};

	*unload = (Unload){.table = table, .path = path};
	request.is_hidden = hidden_fields(table);
	request.hides_isns = hides_isns(table, &options->layout);
	PG_TRY();
	{
		AdaError error;

		if (!ada_unload(current_arena(), table->file, &request, &error))
			raise_engine_error(&error);
		if (FreeFile(unload->file) != 0)
			fail_writing(unload);
	}
	PG_CATCH();
	{
		struct stat status;

		if (unload->file != NULL && lstat(path, &status) == 0 &&
			S_ISREG(status.st_mode))
			unlink(path);
		PG_RE_THROW();
	}
	PG_END_TRY();
	pgstat_progress_end_command();
	return unload->records;
}

static bool
has_suffix(const char *path, const char *suffix)
{
	const char *dot = strrchr(path, '.');

	return dot != NULL && pg_strcasecmp(dot, suffix) == 0;
}

void
unload_check_path(const char *path, AdaLayout *layout)
{
	if (!has_privs_of_role(GetUserId(), ROLE_PG_WRITE_SERVER_FILES))
		ereport(
			ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg(
				"must be superuser or have privileges of the pg_write_server_files role to write a file on the server"));

	/* It would be relative to the data directory. */
	if (!is_absolute_path(path))
		ereport(ERROR, errcode(ERRCODE_INVALID_NAME),
				errmsg("relative path not allowed for an unload"));

	/* A file should hold what its name says. */
	if (has_suffix(path, ".gz"))
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("an unload cannot be compressed"),
			errhint(
				"Leave out \".gz\", and run gzip on the file afterwards."));
	if (layout->format == ADA_UNSET &&
		(has_suffix(path, ".jsonl") || has_suffix(path, ".ndjson") ||
		 has_suffix(path, ".json")))
		layout->format = ADA_JSONL;
}
