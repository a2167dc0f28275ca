/*
 * create.c
 *	  What CREATE FOREIGN TABLE sets off.
 *
 * It defines a file, loads it, adds the columns, and replaces the options that
 * did so by "file".  A dump therefore holds a plain binding, and a restore
 * loads nothing twice.
 */
#include "postgres.h"

#include "access/table.h"
#include "commands/extension.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "load/load.h"
#include "store/relations.h"

static List *
column_numbers(Oid relid)
{
	Relation table = table_open(relid, NoLock);
	List *attnums = NIL;

	for (int i = 0; i < RelationGetNumberOfAttributes(table); i++)
	{
		if (!TupleDescAttr(RelationGetDescr(table), i)->attisdropped &&
			!column_is_virtual(relid, i + 1))
			attnums = lappend_int(attnums, i + 1);
	}
	table_close(table, NoLock);
	return attnums;
}

static AdaFdt *
fdt_of_columns(Oid relid, List *attnums)
{
	AdaFdt *fdt = ada_fdt_create(current_arena());
	List *fields = NIL;
	ListCell *attnum;
	ListCell *field;

	foreach(attnum, attnums)
		fields = lappend(fields, define_field_for_column(fdt, false, relid,
														 lfirst_int(attnum)));
	if (fdt->nfields == 0)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_TABLE_DEFINITION),
			errmsg("foreign table \"%s\" does not say what its Adabas file is",
				   get_rel_name(relid)),
			errhint(
				"Give it columns, an FDT or a DDM to define a file, or the option \"file\" to use one that exists."));
	finish_fdt(fdt);
	forboth(attnum, attnums, field, fields)
	{
		if (lfirst(field) != NULL)
			tie_column_to_field(fdt, relid, lfirst_int(attnum), lfirst(field));
	}
	return fdt;
}

/* Columns that come with an FDT can make descriptors of its fields. */
static void
apply_descriptor_options(AdaFdt *fdt, Oid relid, List *attnums)
{
	ListCell *cell;

	foreach(cell, attnums)
	{
		DescriptorOption option = option_descriptor(
			GetForeignColumnOptions(relid, lfirst_int(cell)));
		const AdaField *field = field_of_column(fdt, relid, lfirst_int(cell));

		if (field != NULL)
			note_uuid_column(fdt->fields[field->index], relid,
							 lfirst_int(cell));
		if (option != DESCRIPTOR_UNSET && field != NULL)
			set_descriptor_options(fdt->fields[field->index],
								   option != DESCRIPTOR_FALSE,
								   option == DESCRIPTOR_UNIQUE);
	}
	finish_fdt(fdt);
}

static bool
has_creation_options(List *options)
{
	ListCell *cell;

	foreach(cell, options)
	{
		if (option_is_for_creation(lfirst_node(DefElem, cell)->defname))
			return true;
	}
	return false;
}

/* Default columns go by the standard length, which a value can exceed. */
static void
widen_columns(Oid relid, List *columns)
{
	ListCell *cell;

	foreach(cell, columns)
	{
		const Column *column = lfirst(cell);

		ddl_execute(
			psprintf("ALTER FOREIGN TABLE %s ALTER COLUMN %s TYPE numeric%s",
					 qualified_name(relid), quote_identifier(column->name),
					 column->dimensions > 0 ? "[]" : ""));
	}
}

/* The columns are checked before the load, which may take hours. */
static void
create_file(Oid relid, List *options, List *attnums)
{
	FileBinding binding = table_binding(relid);
	Oid source = table_to_copy(options);
	bool is_defined_by_columns;
	AdaFdt *fdt;
	LoadJob *job;

	/* A restore would run the script again, and then meet the dumped file. */
	if (creating_extension)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg(
				"cannot create an Adabas file in the script of an extension"),
			errdetail("A dump of the database could not be restored."),
			errhint(
				"Create the file outside the script. The script can bind a table to it with the option \"file\"."));
	fdt = OidIsValid(source) ? load_copy_definition(source)
							 : load_read_definitions(options);
	is_defined_by_columns = fdt == NULL;
	if (is_defined_by_columns)
		fdt = fdt_of_columns(relid, attnums);
	else
		apply_descriptor_options(fdt, relid, attnums);
	binding.id = catalog_reserve(binding.id);
	job = load_prepare(fdt, options, source);

	relations_create(binding.id, GetUserId());
	catalog_insert(binding.id, get_rel_name(relid), fdt);
	protection_init_file(binding);
	replace_options(relid, options, option_is_for_creation, "file",
					psprintf("%d", binding.id.number));
	if (attnums == NIL && OidIsValid(source) && column_numbers(source) != NIL)
		add_columns_like(relid, source);
	else if (attnums == NIL)
		add_default_columns(relid, fdt);
	ddl_check_columns(relid);
	if (!is_defined_by_columns)
		add_column_comments(relid, fdt);
	if (job != NULL)
	{
		AdaFile *file =
			store_open(binding, GetUserId(), STORE_EXCLUSIVE, NULL);
		List *narrow = load_run(job, relid, file, attnums == NIL);

		store_close(file);
		widen_columns(relid, narrow);
		load_update_statistics(relid, UINT64_MAX);
	}
}

static void
bind_through_ddm(Oid relid, List *options, const FileDefinition *definition)
{
	AdaFdt *view = load_read_view(options, definition->fdt);
	ListCell *cell;

	replace_options(relid, options, option_is_for_creation, "file",
					psprintf("%d", definition->id.number));
	if (column_numbers(relid) == NIL)
		add_default_columns(relid, view);
	foreach(cell, column_numbers(relid))
		apply_view_to_column(view, definition->fdt, relid, lfirst_int(cell));
	add_column_comments(relid, view);
}

static void
create_stored_table(Oid relid)
{
	List *options = GetForeignTable(relid)->options;
	FileBinding binding = table_binding(relid);
	List *attnums = column_numbers(relid);
	bool may_be_view = options_ask_for_view(options);
	bool creates = binding.id.number == 0 ||
				   (has_creation_options(options) && !may_be_view);
	const FileDefinition *definition =
		creates ? NULL : catalog_lock_file(binding.id, AccessShareLock);
	ListCell *cell;

	if (creates || (may_be_view && definition == NULL))
	{
		create_file(relid, options, attnums);
		return;
	}
	if (may_be_view)
		bind_through_ddm(relid, options, definition);
	else if (definition != NULL && attnums == NIL)
	{
		add_default_columns(relid, definition->fdt);
		add_column_comments(relid, definition->fdt);
	}
	ddl_check_columns(relid);
	foreach(cell, definition != NULL ? attnums : NIL)
		honour_descriptor_option(relid, lfirst_int(cell));
}

void
ddl_create_table(Oid relid)
{
	if (table_is_live(relid))
		ddl_create_live_table(relid, column_numbers(relid) != NIL);
	else
		create_stored_table(relid);
}
