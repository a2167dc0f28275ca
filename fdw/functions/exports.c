/*
 * exports.c
 *	  adabas_load, adabas_sync, adabas_sync_from and adabas_unload.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "functions/arguments.h"
#include "load/load.h"

PG_FUNCTION_INFO_V1(adabas_load);
PG_FUNCTION_INFO_V1(adabas_sync);
PG_FUNCTION_INFO_V1(adabas_sync_from);
PG_FUNCTION_INFO_V1(adabas_unload);

#define MAX_COUNTS 5

/* The function's result, which is a row of so many counts as it declares. */
static Datum
row_of_counts(FunctionCallInfo fcinfo, const uint64 counts[MAX_COUNTS])
{
	Datum values[MAX_COUNTS];
	bool nulls[MAX_COUNTS] = {false};
	TupleDesc columns;

	if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE ||
		columns->natts > MAX_COUNTS)
		elog(ERROR, "return type must be a row of counts");
	for (int i = 0; i < MAX_COUNTS; i++)
		values[i] = Int64GetDatum((int64) counts[i]);
	return HeapTupleGetDatum(
		heap_form_tuple(BlessTupleDesc(columns), values, nulls));
}

/* (tbl, path, options) */
Datum
adabas_load(PG_FUNCTION_ARGS)
{
	LoadOptions options = load_options_argument(fcinfo, 2, USE_APPEND);
	BoundTable *table;
	LoadCounts counts;

	require_arguments(fcinfo, 2);
	PreventCommandIfReadOnly("adabas_load()");
	table = bound_table_open(PG_GETARG_OID(0), ACL_INSERT, STORE_WRITE, NULL);
	counts =
		load_append(table, text_to_cstring(PG_GETARG_TEXT_PP(1)), options);
	bound_table_close(table);
	load_update_statistics(PG_GETARG_OID(0), counts.loaded);
	return row_of_counts(fcinfo,
						 (uint64[MAX_COUNTS]){counts.loaded, counts.rejected});
}

/* (tbl, path or source, options) */
static Datum
follow_source(FunctionCallInfo fcinfo, OptionUse use)
{
	LoadOptions options = load_options_argument(fcinfo, 2, use);
	SyncCounts counts;

	require_arguments(fcinfo, 2);
	PreventCommandIfReadOnly("adabas_sync()");
	counts =
		use == USE_SYNC
			? sync_table(PG_GETARG_OID(0),
						 text_to_cstring(PG_GETARG_TEXT_PP(1)), InvalidOid,
						 options)
			: sync_table(PG_GETARG_OID(0), NULL, PG_GETARG_OID(1), options);
	return row_of_counts(fcinfo,
						 (uint64[MAX_COUNTS]){counts.inserted, counts.updated,
											  counts.deleted, counts.unchanged,
											  counts.rejected});
}

Datum
adabas_sync(PG_FUNCTION_ARGS)
{
	return follow_source(fcinfo, USE_SYNC);
}

Datum
adabas_sync_from(PG_FUNCTION_ARGS)
{
	return follow_source(fcinfo, USE_SYNC_FROM);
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
