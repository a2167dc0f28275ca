/*
 * coupling.c
 *	  Coupling two files, and parting them.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "functions/caller.h"
#include "store/relations.h"

#define MAX_PARTNERS 18

PG_FUNCTION_INFO_V1(adabas_couple);
PG_FUNCTION_INFO_V1(adabas_uncouple);

static void
begin_as_owner(Caller *caller, Oid relid, Oid other_relid)
{
	const BoundTable *table = caller_begin_on_table(caller, relid);
	const BoundTable *other = caller_add_table(caller, other_relid);

	PreventCommandIfReadOnly("a change to the coupling of Adabas files");
	require_file_owner(table->binding.id);
	require_file_owner(other->binding.id);
	if (table->file->number == other->file->number)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("a file cannot be coupled to itself"));
}

static const AdaField *
coupling_descriptor(const BoundTable *table, Datum name)
{
	const AdaField *field =
		bound_table_field(table, TextDatumGetCString(name));

	if (!ada_field_has(field, ADA_DE) || field->periodic != NULL ||
		field->kind > ADA_SUPER)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("cannot couple by field %s of foreign table \"%s\"",
				   field->name, table->map->name),
			errdetail(
				"It must be a descriptor, subdescriptor or superdescriptor outside a periodic group."));
	if (coupling_count(table->binding.id) >= MAX_PARTNERS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("file %d is coupled to %d files already",
					   table->file->number, MAX_PARTNERS));
	return field;
}

/* (tbl, descriptor, other_tbl, other_descriptor) */
Datum
adabas_couple(PG_FUNCTION_ARGS)
{
	const AdaField *field;
	const AdaField *other;
	char names[2][3];
	Caller caller;
	FileId id;
	int other_file;

	require_arguments(fcinfo, 4);
	begin_as_owner(&caller, PG_GETARG_OID(0), PG_GETARG_OID(2));
	id = caller.tables[0]->binding.id;
	other_file = caller.tables[1]->file->number;
	if (coupling_find(id, other_file, names[0], names[1]))
		ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
				errmsg("files %d and %d are already coupled", id.number,
					   other_file));
	field = coupling_descriptor(caller.tables[0], PG_GETARG_DATUM(1));
	other = coupling_descriptor(caller.tables[1], PG_GETARG_DATUM(3));
	if (field->format != other->format || field->length != other->length ||
		ada_field_order(field) != ada_field_order(other))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("coupled descriptors must have one length and format"),
				errdetail("Field %s is %d,%c, and field %s is %d,%c.",
						  field->name, field->length, field->format,
						  other->name, other->length, other->format));
	coupling_add(id, field->name, other_file, other->name);
	caller_end(&caller);
	PG_RETURN_VOID();
}

/* (tbl, other_tbl) */
Datum
adabas_uncouple(PG_FUNCTION_ARGS)
{
	Caller caller;

	require_arguments(fcinfo, 2);
	begin_as_owner(&caller, PG_GETARG_OID(0), PG_GETARG_OID(1));
	if (!coupling_remove(caller.tables[0]->binding.id,
						 caller.tables[1]->file->number))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("files %d and %d are not coupled",
					   caller.tables[0]->file->number,
					   caller.tables[1]->file->number));
	caller_end(&caller);
	PG_RETURN_VOID();
}
