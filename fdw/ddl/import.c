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
#include "table/mapping.h"

static void
check_statement(const ImportForeignSchemaStmt *statement)
{
	ListCell *cell;

	if (strcmp(statement->remote_schema, "adabas") != 0)
		ereport(
			ERROR, errcode(ERRCODE_FDW_SCHEMA_NOT_FOUND),
			errmsg("schema \"%s\" is not present on foreign server \"%s\"",
				   statement->remote_schema, statement->server_name),
			errhint(
				"The files of an Adabas database are in the schema \"adabas\"."));
	foreach(cell, statement->options)
	{
		DefElem *option = lfirst(cell);
		bool value;

		if (strcmp(option->defname, "child_views") != 0)
			ereport(ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
					errmsg("invalid option \"%s\"", option->defname),
					errhint("Valid options in this context are: child_views"));
		if (!parse_bool(defGetString(option), &value))
			ereport(ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
					errmsg("%s requires a Boolean value", option->defname));
	}
}

/* PostgreSQL applies LIMIT TO and EXCEPT to what we return. */
static List *
import_schema(ImportForeignSchemaStmt *statement, Oid server)
{
	int dbid = server_dbid(server);
	List *commands = NIL;
	List *names = NIL;
	ListCell *cell;

	check_statement(statement);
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

/* What a view calls a column of its table, beside its own two. */
static const char *
name_in_view(const Column *column)
{
	bool is_taken = strcmp(column->name, "occurrence") == 0 ||
					strcmp(column->name, "value_number") == 0;

	return quote_identifier(
		psprintf("%s%s", column->name, is_taken ? "_" : ""));
}

/*
 * "subscripts" generate the occurrence o, and for an MU field in a PE group
 * the value v.
 */
static void
create_view(Oid relid, const char *suffix, const char *columns,
			const char *subscripts)
{
	ddl_execute(psprintf(
		"CREATE VIEW %s WITH (security_invoker) AS SELECT t.isn, o.i AS occurrence%s FROM %s AS t, %s",
		quote_qualified_identifier(
			get_namespace_name(get_rel_namespace(relid)),
			makeObjectName(get_rel_name(relid), suffix, NULL)),
		columns, qualified_name(relid), subscripts));
}

static char *
occurrences_of(const Column *column)
{
	return psprintf("pg_catalog.generate_subscripts(t.%s, 1) AS o (i)",
					quote_identifier(column->name));
}

static void
add_group_view(Oid relid, const TableMap *map, const AdaField *group)
{
	const Column *first = NULL;
	StringInfoData columns;

	initStringInfo(&columns);
	for (const Column *column = map->columns;
		 column < map->columns + map->ncolumns; column++)
	{
		if (column->source.field->periodic != group || column->dimensions != 1)
			continue;
		first = first != NULL ? first : column;
		appendStringInfo(&columns, ", t.%s[o.i] AS %s",
						 quote_identifier(column->name), name_in_view(column));
	}
	if (first != NULL)
		create_view(relid, default_column_name(group), columns.data,
					occurrences_of(first));
}

static void
add_values_view(Oid relid, const Column *column)
{
	const char *name = quote_identifier(column->name);

	if (column->dimensions == 1)
		create_view(relid, column->name,
					psprintf(", t.%s[o.i] AS %s", name, name_in_view(column)),
					occurrences_of(column));
	else
		create_view(
			relid, column->name,
			psprintf(", v.i AS value_number, t.%s[o.i][v.i] AS %s", name,
					 name_in_view(column)),
			psprintf(
				"%1$s, pg_catalog.generate_subscripts(t.%2$s, 2) AS v (i) WHERE t.%2$s[o.i][v.i] IS NOT NULL",
				occurrences_of(column), name));
}

/* The table has just been given its default columns. */
void
ddl_add_child_views(Oid relid)
{
	Relation table = table_open(relid, NoLock);
	const TableMap *map = mapping_get(
		table, catalog_lock_file(mapping_binding(table).id, AccessShareLock));

	table_close(table, NoLock);
	for (int i = 0; i < map->fdt->nslots; i++)
	{
		if (map->fdt->slots[i]->kind == ADA_PERIODIC_GROUP)
			add_group_view(relid, map, map->fdt->slots[i]);
	}
	for (int i = 0; i < map->ncolumns; i++)
	{
		if (map->columns[i].source.field->is_multiple)
			add_values_view(relid, &map->columns[i]);
	}
}

void
import_set_callbacks(FdwRoutine *routine)
{
	routine->ImportForeignSchema = import_schema;
}
