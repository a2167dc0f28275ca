/*
 * native_sql.c
 *	  adabas_translate and adabas_exec, and two functions that translations
 *	  call for the values of fields.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"

#include "base/host.h"
#include "functions/arguments.h"
#include "native/program.h"
#include "native/program_values.h"

PG_FUNCTION_INFO_V1(adabas_translate);
PG_FUNCTION_INFO_V1(adabas_exec);
PG_FUNCTION_INFO_V1(adabas_value_buffer);
PG_FUNCTION_INFO_V1(adabas_derived_values);

/* (statement) */
Datum
adabas_translate(PG_FUNCTION_ARGS)
{
	return CStringGetTextDatum(program_translate(
		TextDatumGetCString(PG_GETARG_DATUM(0)), fcinfo->flinfo->fn_oid));
}

/* (statement, variables) */
Datum
adabas_exec(PG_FUNCTION_ARGS)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	Jsonb *variables = DatumGetJsonbP(
		PG_ARGISNULL(1) ? datum_of_text(JSONBOID, "{}") : PG_GETARG_DATUM(1));
	bool is_null = false;
	Jsonb *row;

	require_arguments(fcinfo, 1);
	if (!JB_ROOT_IS_OBJECT(variables))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("variables must be a JSON object"));
	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	row = program_run(TextDatumGetCString(PG_GETARG_DATUM(0)), variables,
					  fcinfo->flinfo->fn_oid);
	if (row != NULL)
		tuplestore_putvalues(result->setResult, result->setDesc,
							 &(Datum){JsonbPGetDatum(row)}, &is_null);
	return (Datum) 0;
}

/* (tbl, field, search_values) */
Datum
adabas_value_buffer(PG_FUNCTION_ARGS)
{
	BoundTable *table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT,
										 STORE_INSPECT, GetActiveSnapshot());
	const char *name = TextDatumGetCString(PG_GETARG_DATUM(1));
	const AdaField *field = bound_table_field(table, name);
	AttrNumber attnum = get_attnum(PG_GETARG_OID(0), name);
	const Column *column =
		attnum > 0 ? &table->map->columns[attnum - 1] : NULL;
	AdaBuffer buffer = {.arena = current_arena()};
	const Conversion *conversion;
	Datum *values;
	int count = array_argument(fcinfo, 2, &values);

	if (ada_field_is_group(field))
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("group %s cannot be searched", field_label(field)));

	/* These are searched by the text that their keys are made of. */
	if (field->kind > ADA_SUPER && !ada_field_has(field, ADA_HE))
		field = field->parts[0].parent;
	if (column == NULL || column->conversion.field != field)
		column = bound_table_column(table, field);
	conversion = conversion_of(column, field);
	for (int i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		append_search_value(conversion, TextDatumGetCString(values[i]),
							&buffer);
	}
	bound_table_close(table);
	return datum_of_bytes(ada_buffer_bytes(&buffer));
}

typedef struct DerivedValues
{
	const Conversion *conversion;
	ArrayBuildState *texts;
} DerivedValues;

static bool
add_derived_value(void *arg, AdaBytes value, int occurrence)
{
	DerivedValues *values = arg;
	bool is_null;
	Datum datum = datum_of_value(values->conversion, value, &is_null);

	if (!is_null)
		datum = CStringGetTextDatum(
			string_of_datum(datum, values->conversion->type));
	accumArrayResult(values->texts, datum, is_null, TEXTOID,
					 CurrentMemoryContext);
	return true;
}

/* (tbl, field, isn) */
Datum
adabas_derived_values(PG_FUNCTION_ARGS)
{
	BoundTable *table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT,
										 STORE_READ, GetActiveSnapshot());
	const AdaField *field =
		bound_table_field(table, TextDatumGetCString(PG_GETARG_DATUM(1)));
	DerivedValues values = {
		.texts = initArrayResult(TEXTOID, CurrentMemoryContext, false)};
	AdaBuffer scratch = {.arena = current_arena()};
	AdaNumber isn = ada_number_of_integer(isn_argument(fcinfo, 2));
	AdaReader *reader;
	AdaRecord record;

	bound_table_require(table, &ada_isn_field, ACL_SELECT);
	if (!ada_field_is_derived(field))
		ereport(
			ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
			errmsg("field %s is not derived from others", field_label(field)));
	values.conversion = conversion_of(NULL, field);
	reader = ada_reader_open(current_arena(), table->file);
	ada_reader_start(reader,
					 ada_criterion_of_values(
						 current_arena(), &ada_isn_field, 0,
						 ada_set_comparing(current_arena(), ADA_BY_INTEGER,
										   ADA_EQ, ada_number_bytes(&isn))),
					 ADA_ASCENDING);
	if (ada_reader_next(reader, &record))
		ada_visit_values(field, record.bytes, &scratch, add_derived_value,
						 &values);
	ada_reader_close(reader);
	bound_table_close(table);
	return makeArrayResult(values.texts, CurrentMemoryContext);
}
