/*
 * ddm_view.c
 *	  A table that shows an existing file through a further DDM.
 *
 * The file keeps its own names and types.  What this DDM says goes into the
 * options of the table's columns.
 */
#include "postgres.h"

#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "load/load.h"
#include "table/mapping.h"

bool
options_ask_for_view(List *options)
{
	ListCell *cell;

	foreach(cell, options)
	{
		const char *name = lfirst_node(DefElem, cell)->defname;

		if (option_is_for_creation(name) && strncmp(name, "ddm", 3) != 0 &&
			strcmp(name, "encoding") != 0)
			return false;
	}
	return option_value(options, "ddm") != NULL ||
		   option_value(options, "ddm_path") != NULL;
}

/* What the user has said stands. */
static void
supply_option(Oid relid, AttrNumber attnum, const char *name,
			  const char *value)
{
	if (option_value(GetForeignColumnOptions(relid, attnum), name) == NULL)
		set_column_option(relid, get_attname(relid, attnum, false), name,
						  value);
}

void
apply_view_to_column(const AdaFdt *view, const AdaFdt *stored, Oid relid,
					 AttrNumber attnum)
{
	const char *text = column_field_name(relid, attnum);
	FieldExpression source = field_expression_look_up(view, text);
	const AdaField *field = source.field;
	const AdaField *own;

	if (field == NULL || names_isn(text))
		return;
	own = ada_fdt_field(stored, field->name);

	/* The file's own DDM may have given the same name to another field. */
	set_field_option(
		relid, get_attname(relid, attnum, false),
		psprintf("%s%s", field->name,
				 ada_fdt_lookup(view, string_to_engine(text)) != NULL
					 ? ""
					 : text + field_expression_name_length(text)));
	if (field->position == 0 || field_expression_is_count(&source))
		return;
	if (field->scale != own->scale)
		supply_option(relid, attnum, "scale", psprintf("%d", field->scale));
	if (ada_field_mask(field) != ada_field_mask(own) &&
		ada_field_mask(field) != ADA_MASK_NONE)
		supply_option(relid, attnum, "mask",
					  field->natural_type == 'D' ? "NATDATE" : "NATTIME");
}
