/*
 * views.c
 *	  The functions behind adabas_files and adabas_fields.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/snapmgr.h"

#include "base/options.h"
#include "store/protection.h"
#include "store/relations.h"
#include "store/store.h"
#include "table/datum.h"

/*
 * Starts the result, and opens the file that the arguments name if the caller
 * may know of it.
 */
static AdaFile *
open_listed_file(FunctionCallInfo fcinfo)
{
	FileId id = {PG_GETARG_INT32(0), PG_GETARG_INT32(1)};
	AdaError error;

	InitMaterializedSRF(fcinfo, 0);
	if (!has_privs_of_role(GetUserId(), file_owner(id)) &&
		usable_servers(id.dbid) == NIL)
		return NULL;
	return store_try_open((FileBinding){InvalidOid, id}, GetUserId(),
						  STORE_INSPECT, GetActiveSnapshot(), &error);
}

static int64
size_on_disk(const FileDefinition *definition)
{
	int64 size = 0;

	for (StorePart part = 0; part < STORE_TABLES; part++)
		size += DatumGetInt64(DirectFunctionCall1(
			pg_total_relation_size,
			ObjectIdGetDatum(definition->relations[part])));
	return size;
}

PG_FUNCTION_INFO_V1(adabas_file_status);

Datum
adabas_file_status(PG_FUNCTION_ARGS)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	AdaFile *file = open_listed_file(fcinfo);

	if (file != NULL)
	{
		const FileDefinition *definition = store_definition(file);
		const Protection *protection = protection_of(definition);
		bool is_hidden = protection_hides_data(definition);
		Datum values[] = {
			ObjectIdGetDatum(file_owner(definition->id)),
			Int64GetDatum((int64) store_count_records(file)),
			Int64GetDatum((int64) store_count_changes(file)),
			Int64GetDatum(size_on_disk(definition)),
			Int32GetDatum(protection->levels[FOR_READING]),
			Int32GetDatum(protection->levels[FOR_UPDATING]),
			BoolGetDatum(protection->cipher_fingerprint.data != NULL)};
		bool nulls[lengthof(values)] = {false, is_hidden, is_hidden};

		tuplestore_putvalues(result->setResult, result->setDesc, values,
							 nulls);
		store_close(file);
	}
	return (Datum) 0;
}

static const char *
type_name_of(const AdaField *field)
{
	int32 typmod;
	Oid type;

	if (ada_field_is_group(field))
		return NULL;
	type = default_type(field, &typmod);
	return psprintf("%s%s", format_type_with_typemod(type, typmod),
					ada_field_repeats(field) ? "[]" : "");
}

/* The columns are those of the install script, as text; NULL is NULL. */
static HeapTuple
describe_field(const AdaField *field, AttInMetadata *columns)
{
	static const char *const kinds[] = {
		[ADA_ELEMENTARY] = "field",
		[ADA_GROUP] = "group",
		[ADA_PERIODIC_GROUP] = "periodic group",
		[ADA_SUB] = "subdescriptor",
		[ADA_SUPER] = "superdescriptor",
		[ADA_PHONETIC] = "phonetic descriptor",
		[ADA_COLLATION] = "collation descriptor"};
	AdaFieldText text = ada_field_text(current_arena(), field);
	bool is_group = ada_field_is_group(field);
	const char *values[] = {
		psprintf("%d", field->index + 1),
		field->name,
		field->long_name != NULL ? string_from_engine(field->long_name) : NULL,
		kinds[field->kind],
		ada_field_is_derived(field) ? NULL : psprintf("%d", field->level),
		is_group ? NULL : psprintf("%c", field->format),
		is_group ? NULL : psprintf("%d", field->length),
		is_group ? NULL : psprintf("%d", field->scale),
		text.options,
		ada_field_has(field, ADA_DE) ? "t" : "f",
		field->periodic != NULL ? field->periodic->name : NULL,
		type_name_of(field),
		text.line};

	return BuildTupleFromCStrings(columns, (char **) values);
}

PG_FUNCTION_INFO_V1(adabas_file_fields);

Datum
adabas_file_fields(PG_FUNCTION_ARGS)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	AdaFile *file = open_listed_file(fcinfo);
	AttInMetadata *columns = TupleDescGetAttInMetadata(result->setDesc);

	if (file == NULL)
		return (Datum) 0;
	for (int i = 0; i < file->fdt->nfields; i++)
		tuplestore_puttuple(result->setResult,
							describe_field(file->fdt->fields[i], columns));
	store_close(file);
	return (Datum) 0;
}
