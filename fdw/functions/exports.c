/*
 * exports.c
 *	  adabas_load and adabas_unload.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "functions/arguments.h"
#include "load/load.h"

PG_FUNCTION_INFO_V1(adabas_load);
PG_FUNCTION_INFO_V1(adabas_unload);

/* (tbl, path, options) */
Datum
adabas_load(PG_FUNCTION_ARGS)
{
	LoadOptions options = load_options_argument(fcinfo, 2, USE_APPEND);
	BoundTable *table;
	LoadCounts counts;
	TupleDesc columns;
	Datum values[2];
	bool nulls[2] = {false};

	require_arguments(fcinfo, 2);
	PreventCommandIfReadOnly("adabas_load()");
	if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");
	table = bound_table_open(PG_GETARG_OID(0), ACL_INSERT, STORE_WRITE, NULL);
	counts =
		load_append(table, text_to_cstring(PG_GETARG_TEXT_PP(1)), options);
	bound_table_close(table);

	values[0] = Int64GetDatum((int64) counts.loaded);
	values[1] = Int64GetDatum((int64) counts.rejected);
	PG_RETURN_DATUM(HeapTupleGetDatum(
		heap_form_tuple(BlessTupleDesc(columns), values, nulls)));
}

/* (tbl, path, options) */
Datum
adabas_unload(PG_FUNCTION_ARGS)
{
	LoadOptions options = load_options_argument(fcinfo, 2, USE_UNLOAD);
	BoundTable *table;
	const char *path;
	int64 records;

	require_arguments(fcinfo, 2);
	path = text_to_cstring(PG_GETARG_TEXT_PP(1));
	unload_check_path(path, &options.layout);
	table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT, STORE_READ, NULL);
	records = unload_table(table, path, &options);
	bound_table_close(table);
	PG_RETURN_INT64(records);
}
