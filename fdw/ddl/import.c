/*
 * import.c
 *	  IMPORT FOREIGN SCHEMA, and the child views that it can add.
 *
 * Each file becomes a table without columns, which the event trigger fills in
 * as it does for any other.
 */
#include "postgres.h"

#include "access/table.h"
#include "commands/defrem.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "ddl/parts.h"
#include "live/live.h"
#include "load/load.h"
#include "store/relations.h"

static void
check_schema(const ImportForeignSchemaStmt *statement)
{
	if (strcmp(statement->remote_schema, "adabas") != 0)
		ereport(
			ERROR, errcode(ERRCODE_FDW_SCHEMA_NOT_FOUND),
			errmsg("schema \"%s\" is not present on foreign server \"%s\"",
				   statement->remote_schema, statement->server_name),
			errhint(
				"The files of an Adabas database are in the schema \"adabas\"."));
}

static void
check_options(const ImportForeignSchemaStmt *statement)
{
	ListCell *cell;

	foreach(cell, statement->options)
	{
		const char *name = lfirst_node(DefElem, cell)->defname;

		load_options_require(USE_FOLDER, name);
		if (option_is_for_creation(name) &&
			option_value(statement->options, "directory") == NULL)
			ereport(ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
					errmsg("option \"%s\" needs option \"directory\"", name));
	}
	(void) load_options_parse(statement->options);
}

static List *
import_stored_files(ImportForeignSchemaStmt *statement, int dbid)
{
	List *commands = NIL;
	List *names = NIL;
	ListCell *cell;

	check_options(statement);
	if (option_value(statement->options, "directory") != NULL)
		return import_folder(statement, dbid);
	foreach(cell, catalog_all_files())
	{
		FileId id = *(FileId *) lfirst(cell);
		const FileDefinition *file =
			id.dbid == dbid ? catalog_lock_file(id, AccessShareLock) : NULL;
		char *name;

		if (file == NULL)
			continue;
		name = pstrdup(file->name);
		if (list_member(names, makeString(name)))
			name = makeObjectName(name, NULL, psprintf("%d", file->id.number));
		names = lappend(names, makeString(name));
		commands = lappend(
			commands,
			psprintf(
				"CREATE FOREIGN TABLE %s () SERVER %s OPTIONS (file '%d')",
				quote_identifier(name),
				quote_identifier(statement->server_name), file->id.number));
	}
	return commands;
}

/* PostgreSQL applies LIMIT TO and EXCEPT to what we return. */
static List *
import_schema(ImportForeignSchemaStmt *statement, Oid server)
{
	check_schema(statement);
	return server_is_live(server)
			   ? import_live_files(statement)
			   : import_stored_files(statement, server_dbid(server));
}

void
ddl_add_child_views(Oid relid)
{
	Relation table = table_open(relid, NoLock);
	const TableMap *map = mapping_get(table, definition_of_table(table));
	List *parts = parts_of_table(table, map, false);
	Oid schema = RelationGetNamespace(table);
	ListCell *cell;

	table_close(table, NoLock);
	for_each_from(cell, parts, 1)
	{
		const char *name = part_name(lfirst(cell), map->name, schema);

		ddl_execute(psprintf(
			"CREATE VIEW %s WITH (security_invoker) AS %s",
			quote_qualified_identifier(get_namespace_name(schema), name),
			part_query(lfirst(cell))));
		relation_spare_locks(get_relname_relid(name, schema));
	}
}

void
import_set_callbacks(FdwRoutine *routine)
{
	routine->ImportForeignSchema = import_schema;
}
