/*
 * migration.c
 *	  adabas_profile and adabas_convert.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/snapmgr.h"

#include "ddl/convert.h"
#include "functions/arguments.h"
#include "load/load.h"
#include "load/profile.h"

PG_FUNCTION_INFO_V1(adabas_profile);
PG_FUNCTION_INFO_V1(adabas_convert);

static char *
text_of_count(uint64 count)
{
	return psprintf(UINT64_FORMAT, count);
}

/* The columns come as text; NULL is NULL. */
static void
return_row(FunctionCallInfo fcinfo, const char **values)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;

	tuplestore_puttuple(
		result->setResult,
		BuildTupleFromCStrings(TupleDescGetAttInMetadata(result->setDesc),
							   (char **) values));
}

Datum
adabas_profile(PG_FUNCTION_ARGS)
{
	BoundTable *table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT,
										 STORE_READ, GetActiveSnapshot());
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	foreach(cell, profile_fields(table))
	{
		const FieldProfile *profile = lfirst(cell);
		const char *values[] = {profile->field->name,
								profile->column != NULL ? profile->column->name
														: NULL,
								text_of_count(profile->filled),
								text_of_count(profile->distinct),
								profile->least,
								profile->greatest,
								text_of_count(profile->max_length),
								ada_field_repeats(profile->field)
									? text_of_count(profile->max_occurrences)
									: NULL,
								text_of_count(profile->unreadable),
								profile->distinct_is_estimate ? "t" : "f"};

		return_row(fcinfo, values);
	}
	bound_table_close(table);
	return (Datum) 0;
}

/* (tbl, schema_name, options) */
Datum
adabas_convert(PG_FUNCTION_ARGS)
{
	LoadOptions options = load_options_argument(fcinfo, 2, USE_CONVERT);
	BoundTable *table;
	ListCell *cell;

	require_arguments(fcinfo, 2);
	PreventCommandIfReadOnly("adabas_convert()");
	InitMaterializedSRF(fcinfo, 0);
	table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT, STORE_READ, NULL);
	foreach(cell, convert_table(table, NameStr(*PG_GETARG_NAME(1)),
								options.keeps_arrays))
	{
		const MadeTable *made = lfirst(cell);

		return_row(fcinfo,
				   (const char *[]){made->name, text_of_count(made->rows)});
	}
	bound_table_close(table);
	return (Datum) 0;
}
