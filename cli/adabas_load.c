/*
 * adabas_load.c
 *	  Loads local exports into a server, or makes its tables follow them.
 *
 * One table is loaded in one transaction.  A dry run is rolled back.
 */
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "adabas/definition.h"
#include "common.h"
#include "session.h"
#include "table.h"

static AdaBytes
read_definition(const char *path)
{
	unsigned char *bytes;
	size_t length = 0;
	ssize_t more;
	int file;

	if (path == NULL)
		return ADA_ABSENT;
	bytes = allocated(malloc(ADA_MAX_DEFINITION_SIZE + 1));
	file = open_file(path);
	while ((more = read(file, bytes + length,
						ADA_MAX_DEFINITION_SIZE + 1 - length)) > 0)
		length += more;
	if (more < 0)
		fail(EXIT_FAILURE, "could not read \"%s\": %s", path, strerror(errno));
	if (length > ADA_MAX_DEFINITION_SIZE)
		fail(EXIT_FAILURE, "\"%s\" is too long to hold definitions", path);
	return ada_bytes(bytes, length);
}

/* Returns what to tell the user once it is committed. */
static const char *
load_table(const Arguments *arguments, const char *table)
{
	const char *new_rows = "";
	long long loaded = 0;

	if (creates_table(arguments))
		loaded = table_create(
					 arguments, table, read_definition(arguments->fdt_path),
					 read_definition(arguments->ddm_path), 0,
					 arguments->npaths > 0 ? arguments->paths[0] : NULL)
					 .inserted;
	else if (arguments->is_dry_run)
		new_rows = clauses_for_new_rows(table);
	for (int i = creates_table(arguments) ? 1 : 0; i < arguments->npaths; i++)
		loaded += table_take(arguments, table, arguments->paths[i]).inserted;
	if (arguments->is_dry_run)
		print_preview(table, new_rows);
	return format_string(arguments->is_dry_run
							 ? "dry run: tried %lld %s on %s, and kept nothing"
							 : "loaded %lld %s into %s",
						 loaded, loaded == 1 ? "record" : "records", table);
}

static const char *
sync_table(const Arguments *arguments, const char *table)
{
	Counts counts = table_take(arguments, table, arguments->paths[0]);

	return format_string(
		"%s %s: %s, %lld rejected",
		arguments->is_dry_run ? "dry run, which kept nothing, on" : "synced",
		table, describe_changes(counts), counts.rejected);
}

int
main(int argc, char **argv)
{
	static Arguments arguments;
	const char *outcome;
	const char *table;

	setlocale(LC_CTYPE, "");
	parse_arguments(argc, argv, &arguments);
	if (!arguments.is_quiet)
		progress_enable(true);
	if (arguments.table == NULL)
		return load_folder(&arguments);

	/* A mistyped name should not wait for the exports before it. */
	for (int i = 0; i < arguments.npaths; i++)
	{
		if (access(arguments.paths[i], R_OK) != 0)
			open_file(arguments.paths[i]);
	}

	session_begin(&arguments, NULL);
	extension_schema();
	table = quote_name(arguments.table);
	outcome =
		arguments.syncs && (!creates_table(&arguments) || table_exists(table))
			? sync_table(&arguments, table)
			: load_table(&arguments, table);
	session_end(!arguments.is_dry_run);
	if (!arguments.is_quiet)
		puts(outcome);
	return EXIT_SUCCESS;
}
