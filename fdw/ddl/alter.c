/*
 * alter.c
 *	  What ALTER FOREIGN TABLE sets off.
 *
 * Adding a column can add a field, and the option "descriptor" inverts or
 * releases one.  Nothing here ever removes data from a file.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "foreign/foreign.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "load/load.h"

/*
 * A column is new to the file if its name finds no field, or one that the
 * table shows already, as after a rename.  Returns whether a field was added.
 */
static bool
add_column(Oid relid, FileBinding binding, const AdaFdt *current,
		   AttrNumber attnum)
{
	List *options = GetForeignColumnOptions(relid, attnum);
	const AdaField *field = field_of_column(current, relid, attnum);
	AdaFdt *fdt;

	if (column_is_virtual(relid, attnum) ||
		option_value(options, "field") != NULL ||
		names_isn(column_field_name(relid, attnum)) ||
		(field != NULL && !table_shows_field(current, relid, attnum, field)))
	{
		honour_descriptor_option(relid, attnum);
		return false;
	}
	fdt = redefinition_begin(binding);
	field = define_field_for_column(fdt, true, relid, attnum);
	redefinition_end(binding, fdt);
	tie_column_to_field(fdt, relid, attnum, field);
	return true;
}

static bool
mentions_option(Node *changes, const char *name)
{
	ListCell *cell;

	foreach(cell, (List *) changes)
	{
		if (strcmp(lfirst_node(DefElem, cell)->defname, name) == 0)
			return true;
	}
	return false;
}

static void
check_table_options(Oid relid)
{
	ForeignTable *table = GetForeignTable(relid);
	ListCell *cell;

	foreach(cell, table->options)
	{
		const char *name = lfirst_node(DefElem, cell)->defname;

		/* A live table has no file that could keep its encoding. */
		if (option_is_for_creation(name) &&
			!(table_is_live(relid) && strcmp(name, "encoding") == 0))
			ereport(
				ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
				errmsg(
					"option \"%s\" can be given only in CREATE FOREIGN TABLE",
					name),
				errhint("adabas_load() adds records to a file that exists."));
	}
}

/*
 * Does it choose a file or a field?  That takes what CREATE FOREIGN TABLE
 * does.
 */
static bool
changes_binding(const AlterTableCmd *command)
{
	return command->subtype == AT_AddColumn ||
		   (command->subtype == AT_GenericOptions &&
			(mentions_option(command->def, "file") ||
			 mentions_option(command->def, "names"))) ||
		   (command->subtype == AT_AlterColumnGenericOptions &&
			mentions_option(command->def, "field"));
}

/* IF NOT EXISTS and inheritance let ADD COLUMN name one that was there. */
static bool
is_new_column(Oid relid, AttrNumber attnum)
{
	HeapTuple row = SearchSysCacheCopy2(ATTNUM, ObjectIdGetDatum(relid),
										Int16GetDatum(attnum));

	return TransactionIdIsCurrentTransactionId(
		HeapTupleHeaderGetXmin(row->t_data));
}

/* We come too late to know the default that the records should get. */
static void
check_defaults_stay(Oid relid, List *commands, List *added)
{
	ListCell *cell;

	foreach(cell, commands)
	{
		AlterTableCmd *command = lfirst(cell);

		if (command->subtype == AT_ColumnDefault &&
			list_member_int(added, get_attnum(relid, command->name)))
			ereport(
				ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg(
					"cannot add column \"%s\" and change its default in one command",
					command->name),
				errhint("Use two commands."));
	}
}

void
ddl_alter_table(Oid relid, List *commands)
{
	FileBinding binding = table_binding(relid);
	List *added = NIL;
	List *regenerated = NIL;
	ListCell *cell;

	foreach(cell, commands)
	{
		AlterTableCmd *command = lfirst(cell);
		const char *column = command->subtype == AT_AddColumn
								 ? castNode(ColumnDef, command->def)->colname
								 : command->name;
		AttrNumber attnum =
			column != NULL ? get_attnum(relid, column) : InvalidAttrNumber;
		const FileDefinition *definition;

		if (command->subtype == AT_GenericOptions)
			check_table_options(relid);
		if (changes_binding(command))
			server_for_use(GetForeignServer(binding.server)->servername);

		/* During a restore, the file is yet to come. */
		definition =
			attnum > 0 ? catalog_lock_file(binding.id, AccessShareLock) : NULL;
		if (definition == NULL)
			continue;
		if (command->subtype == AT_AddColumn && is_new_column(relid, attnum) &&
			add_column(relid, binding, definition->fdt, attnum))
			added = lappend_int(added, attnum);
		if (command->subtype == AT_SetExpression &&
			!column_is_virtual(relid, attnum))
			regenerated = list_append_unique_int(regenerated, attnum);
		if (command->subtype == AT_AlterColumnGenericOptions &&
			mentions_option(command->def, "descriptor"))
			apply_descriptor_option(relid, binding, definition->fdt, attnum);
	}
	check_defaults_stay(relid, commands, added);
	ddl_check_columns(relid);
	if (!table_is_live(relid))
		fill_in_defaults(relid, list_union_int(added, regenerated));
}

/* A column that found its field by name goes on using the old name. */
void
ddl_rename_column(Oid relid, const char *old_name, const char *new_name)
{
	AttrNumber attnum = get_attnum(relid, new_name);

	if (attnum > 0 && !column_is_virtual(relid, attnum) &&
		option_value(GetForeignColumnOptions(relid, attnum), "field") == NULL)
		set_field_option(relid, new_name, old_name);
}
