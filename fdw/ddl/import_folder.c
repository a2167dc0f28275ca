/*
 * import_folder.c
 *	  IMPORT FOREIGN SCHEMA from a folder of exports.
 *
 * The engine pairs the files.  Each export becomes the CREATE FOREIGN TABLE
 * that a user would have written, with its own definitions inline.
 */
#include "postgres.h"

#include "commands/defrem.h"
#include "utils/builtins.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "load/load.h"

static AdaFolder *
plan_folder(List *options, int dbid)
{
	List *numbers = catalog_numbers_in_use(dbid);
	int *taken = palloc(sizeof(int) * list_length(numbers));
	AdaFolder *folder;
	AdaError error;

	for (int i = 0; i < list_length(numbers); i++)
		taken[i] = list_nth_int(numbers, i);
	folder = ada_folder_plan(
		current_arena(), option_value(options, "directory"),
		&(AdaFolderOptions){option_value(options, "encoding"),
							option_value(options, "lob_directory"), taken,
							list_length(numbers)},
		&error);
	if (folder == NULL)
		raise_engine_error(&error);
	return folder;
}

static void
append_definition(StringInfo sql, const char *name, AdaBytes text)
{
	if (text.data == NULL)
		return;
	appendStringInfo(sql, ", %s E'\\\\x", name);
	enlargeStringInfo(sql, (int) (2 * text.length));
	sql->len += (int) hex_encode((const char *) text.data, text.length,
								 sql->data + sql->len);
	appendStringInfoChar(sql, '\'');
}

static char *
command_for(const ImportForeignSchemaStmt *statement, const char *name,
			const AdaFolderTable *table)
{
	StringInfoData sql;
	ListCell *cell;

	pg_verifymbstr(table->export_path, (int) strlen(table->export_path),
				   false);
	initStringInfo(&sql);
	appendStringInfo(
		&sql,
		"CREATE FOREIGN TABLE %s () SERVER %s OPTIONS (file '%d', data_path %s",
		quote_identifier(name), quote_identifier(statement->server_name),
		table->file_number, quote_literal_cstr(table->export_path));
	append_definition(&sql, "fdt", table->fdt);
	append_definition(&sql, "ddm", table->ddm);
	foreach(cell, statement->options)
	{
		DefElem *option = lfirst(cell);

		if (option_is_for_creation(option->defname))
			appendStringInfo(&sql, ", %s %s",
							 quote_identifier(option->defname),
							 quote_literal_cstr(defGetString(option)));
	}
	appendStringInfoChar(&sql, ')');
	return sql.data;
}

List *
import_folder(ImportForeignSchemaStmt *statement, int dbid)
{
	const AdaFolder *folder = plan_folder(statement->options, dbid);
	List *commands = NIL;
	int found = 0;

	for (int i = 0; i < folder->nunused; i++)
		ereport(NOTICE, errmsg("file \"%s\" is not used: %s",
							   printable(folder->unused[i].path),
							   folder->unused[i].reason));
	for (const AdaFolderTable *table = folder->tables;
		 table < folder->tables + folder->ntables; table++)
	{
		const char *name = string_from_engine(table->name);

		found += table->is_defined;
		if (!IsImportableForeignTable(name, statement))
			continue;
		if (table->doubt != NULL && table->is_defined)
			ereport(
				ERROR, errcode(ERRCODE_AMBIGUOUS_ALIAS),
				errmsg("%s", printable(table->doubt)),
				errhint(
					"Rename or remove all but one, or leave the table out with EXCEPT."));
		if (table->is_defined)
			commands = lappend(commands, command_for(statement, name, table));
		else
			ereport(
				WARNING,
				errmsg("file \"%s\" is not used: no FDT or DDM goes with it",
					   printable(table->export_path)));
	}
	if (found == 0)
		ereport(
			ERROR, errcode(ERRCODE_NO_DATA_FOUND),
			errmsg("directory \"%s\" has no export with a definition",
				   option_value(statement->options, "directory")),
			errhint(
				"An export goes with the FDT and the DDM that have its name before the first dot, or its file number."));
	return commands;
}
