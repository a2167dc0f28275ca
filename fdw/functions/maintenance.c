/*
 * maintenance.c
 *	  Reordering, inverting and dropping files.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "functions/arguments.h"
#include "load/load.h"
#include "store/call_tables.h"
#include "store/relations.h"
#include "table/bound_table.h"
#include "table/sessions.h"

PG_FUNCTION_INFO_V1(adabas_reorder);

/* Any writer folds anyway, so any writer may ask for it. */
Datum
adabas_reorder(PG_FUNCTION_ARGS)
{
	BoundTable *table;
	uint64 folded;

	require_arguments(fcinfo, 1);
	table = bound_table_open(PG_GETARG_OID(0),
							 ACL_INSERT | ACL_UPDATE | ACL_MAINTAIN,
							 STORE_WRITE, NULL);
	folded = store_count_changes(table->file);
	store_request_fold(table->file);
	bound_table_close(table);
	PG_RETURN_INT64((int64) folded);
}

static AdaField *
field_named(const AdaFdt *fdt, Oid relid, const char *name)
{
	AttrNumber attnum = get_attnum(relid, name);
	const AdaField *field =
		field_expression_look_up(
			fdt, attnum > 0 ? column_field_name(relid, attnum) : name)
			.field;

	if (field == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("Adabas file has no field \"%s\"", name));
	return fdt->fields[field->index];
}

static AdaField *
parse_derived(AdaFdt *fdt, const char *definition)
{
	int count = fdt->nfields;

	parse_fdt(fdt, text_to_engine(ada_bytes_of_string(definition)));
	if (fdt->nfields != count + 1 || !ada_field_is_derived(fdt->fields[count]))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("\"%s\" does not define one derived descriptor",
					   definition),
				errhint("Write it as in an FDT, such as S1=AA(1,4),AB(1,2)."));
	fdt->fields[count]->has_old_keys = false;
	return fdt->fields[count];
}

PG_FUNCTION_INFO_V1(adabas_add_descriptor);

Datum
adabas_add_descriptor(PG_FUNCTION_ARGS)
{
	const char *definition;
	FileBinding binding;
	AdaField *field;
	AdaFdt *fdt;

	require_arguments(fcinfo, 2);
	binding = lock_table_binding(PG_GETARG_OID(0));
	definition = text_to_cstring(PG_GETARG_TEXT_PP(1));
	fdt = redefinition_begin(binding);
	field = strchr(definition, '=') != NULL
				? parse_derived(fdt, definition)
				: field_named(fdt, PG_GETARG_OID(0), definition);
	set_descriptor_options(field, true,
						   ada_field_has(field, ADA_UQ) ||
							   boolean_argument(fcinfo, 2));
	if (!PG_ARGISNULL(3))
	{
		const char *name =
			string_to_engine(text_to_cstring(PG_GETARG_TEXT_PP(3)));

		/* Columns find their fields by name. */
		if (!ada_field_is_derived(field) ||
			ada_fdt_lookup(fdt, name) != NULL || names_isn(name) ||
			name[0] == '\0')
			ereport(
				ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("descriptor %s cannot be named \"%s\"", field->name,
					   string_from_engine(name)),
				errdetail(
					"Only a new derived descriptor takes a name, and one that is not in use."));
		field->long_name = name;
	}
	redefinition_end(binding, fdt);
	PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(adabas_release_descriptor);

Datum
adabas_release_descriptor(PG_FUNCTION_ARGS)
{
	FileBinding binding;
	AdaFdt *fdt;
	AdaField *field;
	bool is_shown = false;
	ListCell *cell;

	require_arguments(fcinfo, 2);
	binding = lock_table_binding(PG_GETARG_OID(0));
	fdt = redefinition_begin(binding);
	field = field_named(fdt, PG_GETARG_OID(0),
						text_to_cstring(PG_GETARG_TEXT_PP(1)));
	if (!ada_field_has(field, ADA_DE))
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("field %s is not a descriptor", field_label(field)));

	/* A derived field that a column shows stays, without its inverted list. */
	foreach(cell,
			ada_field_is_derived(field) ? tables_of_file(binding.id) : NIL)
		is_shown |=
			table_shows_field(fdt, lfirst_oid(cell), InvalidAttrNumber, field);
	if (ada_field_is_derived(field) && !is_shown)
		ada_fdt_remove(fdt, field->index);
	else
		set_descriptor_options(field, false, false);
	redefinition_end(binding, fdt);
	PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(adabas_drop_file);

Datum
adabas_drop_file(PG_FUNCTION_ARGS)
{
	FileId id;

	require_arguments(fcinfo, 2);
	PreventCommandIfReadOnly("adabas_drop_file()");
	id.dbid = server_dbid(server_for_use(NameStr(*PG_GETARG_NAME(0))));
	id.number = PG_GETARG_INT32(1);
	session_check_file_lists(id, true);

	/* A file that is damaged, or whose key is lost, cannot be opened. */
	lock_own_file(id);
	relations_drop(id);
	catalog_delete_rows("files", id);
	protection_forget_file(id);
	rejects_forget(id.dbid, id.number);
	coupling_remove(id, 0);
	PG_RETURN_VOID();
}
