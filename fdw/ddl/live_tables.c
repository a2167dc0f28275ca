/*
 * live_tables.c
 *	  Creating tables for the files of a running Adabas, one by one or by
 *	  IMPORT FOREIGN SCHEMA.
 *
 * A DDM is replaced by the option "names".  So a dump needs neither the DDM
 * nor, to be restored, the database.
 */
#include "postgres.h"

#include "access/table.h"
#include "commands/defrem.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/varlena.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "live/live.h"
#include "load/load.h"

static bool
is_for_ddm(const char *name)
{
	return strncmp(name, "ddm", 3) == 0 && option_is_for_creation(name);
}

static void
fail_option(const char *name, const char *valid)
{
	ereport(ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
			errmsg("invalid option \"%s\" for a live server", name),
			errhint("Valid options in this context are: %s", valid));
}

/* The table must not be open while it is altered. */
static const LiveFile *
file_of(Oid relid)
{
	Relation table = table_open(relid, NoLock);
	const LiveFile *file = live_file(table);

	table_close(table, NoLock);
	return file;
}

void
ddl_create_live_table(Oid relid, bool has_columns)
{
	List *options = GetForeignTable(relid)->options;
	const AdaFdt *named = NULL;
	bool has_ddm = false;
	ListCell *cell;

	foreach(cell, options)
	{
		const char *name = lfirst_node(DefElem, cell)->defname;

		has_ddm |= is_for_ddm(name);
		if (option_is_for_creation(name) && !is_for_ddm(name) &&
			strcmp(name, "encoding") != 0)
			fail_option(name,
						"file, encoding, ddm, ddm_path, ddm_name, names");
	}
	if (has_ddm)
	{
		named = load_read_ddm(options, file_of(relid)->remote.fdt_text);
		replace_options(relid, options, is_for_ddm, "names",
						live_names_option(named));
	}
	if (!has_columns)
	{
		const AdaFdt *fdt = file_of(relid)->remote.fdt;

		add_default_columns(relid, fdt);
		add_column_comments(relid, named != NULL ? named : fdt);
	}
	ddl_check_columns(relid);
}

/* Adabas has no call that lists its files. */
static List *
file_numbers(List *options)
{
	const char *text = option_value(options, "files");
	List *numbers = NIL;
	List *items = NIL;
	ListCell *cell;
	bool is_valid = text != NULL && SplitGUCList(pstrdup(text), ',', &items) &&
					items != NIL;

	foreach(cell, is_valid ? items : NIL)
	{
		char *end;
		long number = strtol(lfirst(cell), &end, 10);

		is_valid &= *end == '\0' && number >= 1 && number <= MAX_FILE_NUMBER;
		numbers = list_append_unique_int(numbers, (int) number);
	}
	if (!is_valid)
		ereport(
			ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
			errmsg("option \"files\" must list the numbers of the files"),
			errhint(
				"A live server needs, for example, OPTIONS (files '11, 12')."));
	return numbers;
}

List *
import_live_files(const ImportForeignSchemaStmt *statement)
{
	List *commands = NIL;
	StringInfoData passed;
	ListCell *cell;

	initStringInfo(&passed);
	foreach(cell, statement->options)
	{
		DefElem *option = lfirst(cell);
		const char *name = option->defname;

		if (strcmp(name, "encoding") == 0 || strcmp(name, "ddm_path") == 0)
			appendStringInfo(&passed, ", %s %s", name,
							 quote_literal_cstr(defGetString(option)));
		else if (strcmp(name, "child_views") == 0)
			(void) option_require_boolean(option);
		else if (strcmp(name, "files") != 0)
			fail_option(name, "files, encoding, ddm_path, child_views");
	}
	foreach(cell, file_numbers(statement->options))
		commands = lappend(
			commands,
			psprintf(
				"CREATE FOREIGN TABLE file_%d () SERVER %s OPTIONS (file '%d'%s)",
				lfirst_int(cell), quote_identifier(statement->server_name),
				lfirst_int(cell), passed.data));
	return commands;
}
