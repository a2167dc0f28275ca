/*
 * reads.c
 *	  READ ISN, READ PHYSICAL and READ LOGICAL, as functions that give ISNs.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "functions/caller.h"

#define BATCH 10000

PG_FUNCTION_INFO_V1(adabas_read_isn);
PG_FUNCTION_INFO_V1(adabas_read_physical);
PG_FUNCTION_INFO_V1(adabas_read_logical);

/* False at the end of the file. */
static bool
read_on(Caller *caller, const AdaCall *call, AdaCallResult *result)
{
	if (!caller_try(caller, call, result) &&
		result->error.response != ADA_RSP_END)
		raise_engine_error(&result->error);
	return result->error.response == ADA_RSP_OK;
}

/* The read has a session to itself, so it takes none of the user's names. */
static Datum
return_sequence(FunctionCallInfo fcinfo, Caller *caller, AdaCall *call,
				size_t limit)
{
	MemoryContext batch = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas read", ALLOCSET_DEFAULT_SIZES);
	AdaCallResult result;

	session_check_file_lists(caller->tables[0]->binding.id, false);
	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	caller->session = ada_session_create(current_arena());
	call->command_id = "READ";
	call->starts_at_isn = true;
	for (bool has_more = true; has_more && limit > 0;)
	{
		MemoryContext outer = MemoryContextSwitchTo(batch);

		call->isn_lower_limit = Min(limit, BATCH);
		has_more = read_on(caller, call, &result);
		for (size_t i = 1; i < result.isn_count;
			 i += ADA_FETCHED_WIDTH, limit--)
			return_isn(fcinfo, result.isn_buffer[i + ADA_FETCHED_ISN]);
		MemoryContextSwitchTo(outer);
		MemoryContextReset(batch);
	}
	caller_end(caller);
	return (Datum) 0;
}

/* (tbl, isn, sequence) */
Datum
adabas_read_isn(PG_FUNCTION_ARGS)
{
	AdaCallResult result;
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 2, "L1");

	call.isn = isn_bound_argument(fcinfo, 1);
	call.options = boolean_argument(fcinfo, 2) ? "I" : "";
	fcinfo->isnull = !read_on(&caller, &call, &result);
	caller_end(&caller);
	PG_RETURN_INT64(result.isn);
}

/* (tbl, from_isn, max_records) */
Datum
adabas_read_physical(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 1, "L2");

	call.isn = isn_bound_argument(fcinfo, 1);
	call.options = "M";
	return return_sequence(fcinfo, &caller, &call, limit_argument(fcinfo, 2));
}

/*
 * (tbl, descriptor, search_buffer, value_buffer, from_isn, descending,
 * max_records)
 */
Datum
adabas_read_logical(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 2, "L3");
	const AdaField *descriptor = bound_table_field(
		caller.tables[0], TextDatumGetCString(PG_GETARG_DATUM(1)));

	if (descriptor->periodic != NULL)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("cannot order by field %s, which is in a periodic group",
				   descriptor->name));
	call.additions1 = descriptor->name;
	call.search_buffer = text_argument(fcinfo, 2);
	call.value_buffer = bytea_argument(fcinfo, 3);

	/* L3 would ignore a value that no search buffer describes. */
	if (call.search_buffer.length == 0 && call.value_buffer.length > 0)
		call.search_buffer = ada_bytes_of_string(
			psprintf("%s,%zu.", descriptor->name, call.value_buffer.length));
	call.isn = isn_bound_argument(fcinfo, 4);
	call.options = boolean_argument(fcinfo, 5) ? "MD" : "MA";
	return return_sequence(fcinfo, &caller, &call, limit_argument(fcinfo, 6));
}
