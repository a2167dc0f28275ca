/*
 * maintenance.c
 *	  Verifying, reordering, inverting and dropping files.
 */
#include "postgres.h"

#include "access/relation.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "adabas_core/definition/definition.h"
#include "adabas_core/index/key.h"
#include "adabas_core/record/value_text.h"
#include "adabas_core/search/criterion.h"
#include "fdw/call/arguments.h"
#include "fdw/call/call.h"
#include "fdw/ddl/ddl.h"
#include "fdw/host.h"
#include "fdw/load/rejects.h"
#include "fdw/options.h"
#include "fdw/security/protection.h"
#include "fdw/store/relations.h"
#include "fdw/table/bound_table.h"

typedef struct Verification
{
	BoundTable *table;
	ReturnSetInfo *result;
	AdaBuffer text;
} Verification;

enum
{
	MISMATCH_DESCRIPTOR,
	MISMATCH_VALUE,
	MISMATCH_OCCURRENCE,
	MISMATCH_ISN,
	MISMATCH_PROBLEM,
	MISMATCH_COLUMNS
};

/* A value is shown only to those who may read its field. */
static void
report_mismatch(void *arg, AdaBytes key, int occurrence, AdaIsn isn,
				const char *problem)
{
	Verification *verification = arg;
	const AdaField *descriptor =
		ada_key_descriptor(verification->table->file->fdt, key);
	AdaBytes value = ADA_ABSENT;
	Datum values[MISMATCH_COLUMNS] = {0};
	bool nulls[MISMATCH_COLUMNS] = {false};
	AdaNumber space;

	if (descriptor != NULL && !ada_field_is_group(descriptor) &&
		bound_table_reaches(verification->table, descriptor, ACL_SELECT))
		value = ada_key_value(descriptor, key, &space);
	verification->text.length = 0;
	if (value.data != NULL)
		ada_value_print(descriptor, value, &verification->text);

	nulls[MISMATCH_DESCRIPTOR] = descriptor == NULL;
	nulls[MISMATCH_VALUE] = value.data == NULL;
	nulls[MISMATCH_OCCURRENCE] = occurrence == 0;
	nulls[MISMATCH_ISN] =
		!bound_table_reaches(verification->table, &ada_isn_field, ACL_SELECT);
	values[MISMATCH_DESCRIPTOR] =
		CStringGetTextDatum(descriptor != NULL ? descriptor->name : "");
	values[MISMATCH_VALUE] = datum_of_bytes(
		text_from_engine(ada_buffer_bytes(&verification->text)));
	values[MISMATCH_OCCURRENCE] = Int32GetDatum(occurrence);
	values[MISMATCH_ISN] = Int64GetDatum(isn);
	values[MISMATCH_PROBLEM] = CStringGetTextDatum(problem);
	tuplestore_putvalues(verification->result->setResult,
						 verification->result->setDesc, values, nulls);
}

PG_FUNCTION_INFO_V1(adabas_verify);

Datum
adabas_verify(PG_FUNCTION_ARGS)
{
	Verification verification = {NULL,
								 (ReturnSetInfo *) fcinfo->resultinfo,
								 {.arena = current_arena()}};

	/* No rows would pass for a clean bill of health. */
	require_arguments(fcinfo, 1);
	InitMaterializedSRF(fcinfo, 0);
	verification.table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT,
										  STORE_READ, GetActiveSnapshot());
	store_verify(verification.table->file, report_mismatch, &verification);
	bound_table_close(verification.table);
	return (Datum) 0;
}

PG_FUNCTION_INFO_V1(adabas_reorder);

/* Any writer folds anyway, so any writer may ask for it. */
Datum
adabas_reorder(PG_FUNCTION_ARGS)
{
	BoundTable *table;
	uint64 folded;

	require_arguments(fcinfo, 1);
	table = bound_table_open(PG_GETARG_OID(0), ACL_INSERT | ACL_UPDATE,
							 STORE_WRITE, NULL);
	folded = store_fold_all(table->file);
	bound_table_close(table);
	PG_RETURN_INT64((int64) folded);
}

/* Leaves the file unlocked: two who share a lock could not both raise it. */
static FileBinding
binding_of_table(Oid relid)
{
	Relation table = relation_open(relid, AccessShareLock);
	FileBinding binding;

	if (!table_is_ours(relid))
		ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
						errmsg("\"%s\" is not a foreign table of adabas_fdw",
							   RelationGetRelationName(table))));
	binding = mapping_binding(table);
	relation_close(table, NoLock);
	return binding;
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
		ereport(ERROR, (errcode(ERRCODE_UNDEFINED_COLUMN),
						errmsg("Adabas file has no field \"%s\"", name)));
	return fdt->fields[field->index];
}

static AdaField *
parse_derived(AdaFdt *fdt, const char *definition)
{
	int count = fdt->nfields;
	AdaError error;

	if (!ada_fdt_parse(fdt, text_to_engine(ada_bytes_of_string(definition)),
					   &error))
		raise_engine_error(&error);
	if (fdt->nfields != count + 1 || !ada_field_is_derived(fdt->fields[count]))
		ereport(
			ERROR,
			(errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			 errmsg("\"%s\" does not define one derived descriptor",
					definition),
			 errhint("Write it as in an FDT, such as S1=AA(1,4),AB(1,2).")));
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
	binding = binding_of_table(PG_GETARG_OID(0));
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
				ERROR,
				(errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				 errmsg("descriptor %s cannot be named \"%s\"", field->name,
						string_from_engine(name)),
				 errdetail(
					 "Only a new derived descriptor takes a name, and one that is not in use.")));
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
	binding = binding_of_table(PG_GETARG_OID(0));
	fdt = redefinition_begin(binding);
	field = field_named(fdt, PG_GETARG_OID(0),
						text_to_cstring(PG_GETARG_TEXT_PP(1)));
	if (!ada_field_has(field, ADA_DE))
		ereport(ERROR,
				(errcode(ERRCODE_WRONG_OBJECT_TYPE),
				 errmsg("field %s is not a descriptor",
						string_from_engine(ada_field_label(field).text))));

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
	call_check_file_lists(id, true);

	/* A file that is damaged, or whose key is lost, cannot be opened. */
	lock_own_file(id);
	relations_drop(id);
	catalog_delete_rows("files", id);
	protection_forget_file(id);
	rejects_forget(id.dbid, id.number);
	call_forget_file(id);
	PG_RETURN_VOID();
}
