/*
 * column_checks.c
 *	  Holding a table's columns and their options against its file.
 */
#include "postgres.h"

#include "access/table.h"
#include "catalog/pg_type.h"
#include "foreign/foreign.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteHandler.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "live/live.h"

/* PostgreSQL computes a generated column before the record has its ISN. */
static void
check_generated(Relation table, const TableMap *map, AttrNumber attnum)
{
	Bitmapset *sources = NULL;

	pull_varattnos(build_column_default(table, attnum), 1, &sources);
	for (int i = 0; i < map->ncolumns; i++)
	{
		if (map->columns[i].kind == COLUMN_ISN &&
			bms_is_member(i + 1 - FirstLowInvalidHeapAttributeNumber, sources))
			ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
					errmsg("generated column \"%s\" cannot depend on the ISN",
						   map->columns[attnum - 1].name),
					errhint("Compute it in a view."));
	}
}

static void
check_virtual(Oid relid, const Column *column)
{
	if (GetForeignColumnOptions(relid, column->attnum) != NIL)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("virtual generated column \"%s\" cannot have options",
					   column->name),
				errdetail("It has no field in the Adabas file."),
				errhint("Declare the column STORED."));
}

/*
 * A dump gives a column its options only after the table has been created, and
 * turns check_function_bodies off because of just such forward references.
 */
void
ddl_check_columns(Oid relid)
{
	Relation table = table_open(relid, NoLock);
	const FileDefinition *definition =
		check_function_bodies ? definition_of_table(table) : NULL;

	if (!table_is_live(relid) &&
		option_value(GetForeignTable(relid)->options, "names") != NULL)
		ereport(ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
				errmsg("option \"names\" is only for live tables"));
	if (definition != NULL)
	{
		const TableMap *map = mapping_get(table, definition);

		for (int i = 0; i < map->ncolumns; i++)
		{
			if (column_is_virtual(relid, i + 1))
				check_virtual(relid, &map->columns[i]);
			else if (TupleDescAttr(RelationGetDescr(table), i)->attgenerated)
				check_generated(table, map, i + 1);
		}
	}
	table_close(table, NoLock);
}

const AdaField *
field_of_column(const AdaFdt *fdt, Oid relid, AttrNumber attnum)
{
	return field_expression_look_up(fdt, column_field_name(relid, attnum))
		.field;
}

bool
table_shows_field(const AdaFdt *fdt, Oid relid, AttrNumber except,
				  const AdaField *field)
{
	const char *name;

	for (AttrNumber attnum = 1;
		 (name = get_attname(relid, attnum, true)) != NULL; attnum++)
	{
		if (attnum != except && get_attnum(relid, name) == attnum &&
			field_of_column(fdt, relid, attnum) == field)
			return true;
	}
	return false;
}

void
note_uuid_column(AdaField *field, Oid relid, AttrNumber attnum)
{
	Oid type = getBaseType(get_atttype(relid, attnum));

	if ((type == UUIDOID || type == UUIDARRAYOID) &&
		field->kind == ADA_ELEMENTARY && ada_field_is_text(field) &&
		field->natural_type == 0)
		field->natural_type = 'U';
}

void
apply_descriptor_option(Oid relid, FileBinding binding, const AdaFdt *current,
						AttrNumber attnum)
{
	DescriptorOption option =
		option_descriptor(GetForeignColumnOptions(relid, attnum));
	const AdaField *field = field_of_column(current, relid, attnum);
	AdaFdt *fdt;

	if (field == NULL ||
		(ada_field_has(field, ADA_DE) == (option >= DESCRIPTOR_TRUE) &&
		 ada_field_has(field, ADA_UQ) == (option == DESCRIPTOR_UNIQUE)))
		return;
	fdt = redefinition_begin(binding);
	if (!ada_field_has(ada_fdt_field(fdt, field->name), ADA_DE))
		note_uuid_column(ada_fdt_field(fdt, field->name), relid, attnum);
	set_descriptor_options(ada_fdt_field(fdt, field->name),
						   option >= DESCRIPTOR_TRUE,
						   option == DESCRIPTOR_UNIQUE);
	redefinition_end(binding, fdt);
}

void
honour_descriptor_option(Oid relid, AttrNumber attnum)
{
	FileBinding binding = table_binding(relid);
	const AdaFdt *fdt = catalog_lock_file(binding.id, AccessShareLock)->fdt;
	const AdaField *field = field_of_column(fdt, relid, attnum);
	DescriptorOption option =
		option_descriptor(GetForeignColumnOptions(relid, attnum));

	if (field != NULL && option >= DESCRIPTOR_TRUE &&
		!ada_field_has(field, option == DESCRIPTOR_UNIQUE ? ADA_UQ : ADA_DE))
		apply_descriptor_option(relid, binding, fdt, attnum);
}
