/*
 * event_trigger.c
 *	  Noticing DDL on our foreign tables.
 *
 * A wrapper has no callback for DDL, so an event trigger looks at what each
 * command has done, while it can still be refused.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "commands/event_trigger.h"
#include "executor/spi.h"
#include "foreign/foreign.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "store/relations.h"

/* A change to a composite type reaches the tables of that type, and so on. */
static List *
descendants_of(Oid relid)
{
	List *tables = NIL;
	Relation catalog;
	SysScanDesc scan;
	ScanKeyData key;
	HeapTuple row;

	if (get_rel_relkind(relid) != RELKIND_COMPOSITE_TYPE)
		return find_all_inheritors(relid, NoLock, NULL);
	catalog = table_open(RelationRelationId, AccessShareLock);
	ScanKeyInit(&key, Anum_pg_class_reloftype, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(get_rel_type_id(relid)));
	scan = systable_beginscan(catalog, InvalidOid, false, NULL, 1, &key);
	while ((row = systable_getnext(scan)) != NULL)
		tables = list_concat(
			tables, find_all_inheritors(((Form_pg_class) GETSTRUCT(row))->oid,
										NoLock, NULL));
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return tables;
}

/*
 * Those that the command names, with their children if it can have reached
 * them.
 */
static List *
affected_tables(bool with_children)
{
	MemoryContext caller = CurrentMemoryContext;
	List *tables = NIL;
	List *ours = NIL;
	ListCell *cell;

	SPI_connect();
	if (SPI_execute(
			"SELECT classid, objid FROM pg_catalog.pg_event_trigger_ddl_commands()",
			true, 0) != SPI_OK_SELECT)
		elog(ERROR, "could not list the DDL commands");
	MemoryContextSwitchTo(caller);
	for (uint64 i = 0; i < SPI_processed; i++)
	{
		bool is_null;
		Oid catalog = DatumGetObjectId(SPI_getbinval(
			SPI_tuptable->vals[i], SPI_tuptable->tupdesc, 1, &is_null));
		Oid relid = DatumGetObjectId(SPI_getbinval(
			SPI_tuptable->vals[i], SPI_tuptable->tupdesc, 2, &is_null));

		if (catalog == RelationRelationId && !is_null)
			tables = list_concat_unique_oid(
				tables,
				with_children ? descendants_of(relid) : list_make1_oid(relid));
	}
	SPI_finish();

	foreach(cell, tables)
	{
		if (table_is_ours(lfirst_oid(cell)))
			ours = lappend_oid(ours, lfirst_oid(cell));
	}
	return ours;
}

/*
 * The commands of an ALTER TABLE that concern us, and reach children or do
 * not.
 */
static List *
relevant_commands(const AlterTableStmt *statement, bool reach_children)
{
	List *commands = NIL;
	ListCell *cell;

	foreach(cell, statement->cmds)
	{
		AlterTableType type = lfirst_node(AlterTableCmd, cell)->subtype;

		if (reach_children
				? type == AT_AddColumn || type == AT_AlterColumnType ||
					  type == AT_ColumnDefault || type == AT_SetExpression
				: type == AT_AlterColumnGenericOptions ||
					  type == AT_GenericOptions)
			commands = lappend(commands, lfirst(cell));
	}
	return commands;
}

/*
 * Options come first, since they say which file and fields the rest is about.
 */
static void
after_alter(const AlterTableStmt *statement)
{
	for (int reach_children = false; reach_children <= true; reach_children++)
	{
		List *commands = relevant_commands(statement, reach_children);
		ListCell *cell;

		foreach(cell, commands != NIL ? affected_tables(reach_children) : NIL)
			ddl_alter_table(lfirst_oid(cell), commands);
	}
}

static void
describe_import(void *arg)
{
	errcontext("loading %s", (const char *) arg);
}

/* Among many, the messages of a load must say which one they are about. */
static void
after_import(List *options)
{
	ListCell *cell;

	foreach(cell, affected_tables(false))
	{
		MemoryContext context = AllocSetContextCreate(
			CurrentMemoryContext, "Adabas import", ALLOCSET_DEFAULT_SIZES);
		MemoryContext caller = MemoryContextSwitchTo(context);
		Oid relid = lfirst_oid(cell);
		const char *path =
			option_value(GetForeignTable(relid)->options, "data_path");
		ErrorContextCallback callback = {error_context_stack, describe_import,
										 NULL};

		if (path != NULL)
		{
			callback.arg = psprintf("\"%s\" into foreign table \"%s\"", path,
									get_rel_name(relid));
			ereport(NOTICE, errmsg("loading %s", (char *) callback.arg));
			error_context_stack = &callback;
		}
		ddl_create_table(relid);
		relation_spare_locks(relid);
		if (option_boolean(options, "child_views", false))
			ddl_add_child_views(relid);
		error_context_stack = callback.previous;
		MemoryContextSwitchTo(caller);
		MemoryContextDelete(context);
	}
}

static void
after_create(void)
{
	ListCell *cell;

	foreach(cell, affected_tables(false))
		ddl_create_table(lfirst_oid(cell));
}

static void
after_rename(const RenameStmt *statement)
{
	ListCell *cell;

	foreach(cell, statement->renameType == OBJECT_COLUMN ||
						  statement->renameType == OBJECT_ATTRIBUTE
					  ? affected_tables(true)
					  : NIL)
		ddl_rename_column(lfirst_oid(cell), statement->subname,
						  statement->newname);
}

void
ddl_after_command(Node *statement)
{
	if (ddl_is_own_command || IsBinaryUpgrade)
		return;
	if (IsA(statement, CreateForeignTableStmt))
		after_create();
	else if (IsA(statement, ImportForeignSchemaStmt))
	{
		ImportForeignSchemaStmt *import =
			(ImportForeignSchemaStmt *) statement;

		if (server_is_ours(get_foreign_server_oid(import->server_name, false)))
			after_import(import->options);
	}
	else if (IsA(statement, AlterTableStmt))
		after_alter((AlterTableStmt *) statement);
	else if (IsA(statement, RenameStmt))
		after_rename((RenameStmt *) statement);
}
