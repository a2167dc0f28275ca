/*
 * direct_call.c
 *	  A control block and its buffers: as arguments and a row in adabas_call,
 *	  and as frames of ADATCP in adabas_call_frame.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"

#include "functions/caller.h"

enum
{
	ARG_SERVER,
	ARG_COMMAND,
	ARG_FILE,
	ARG_ISN,
	ARG_ISN_LOWER_LIMIT,
	ARG_COMMAND_ID,
	ARG_OPTIONS,
	ARG_ADDITIONS1,
	ARG_FORMAT_BUFFER,
	ARG_RECORD_BUFFER,
	ARG_SEARCH_BUFFER,
	ARG_VALUE_BUFFER,
	ARG_ADDITIONS4,
	ARG_ISN_QUANTITY,
	ARG_ISN_BUFFER,
	ARG_RECORD_BUFFER_LENGTH,
	ARG_ISN_BUFFER_LENGTH
};

enum
{
	OUT_RESPONSE,
	OUT_SUBCODE,
	OUT_ISN,
	OUT_QUANTITY,
	OUT_RECORD_BUFFER,
	OUT_ISN_BUFFER,
	OUT_COLUMNS
};

PG_FUNCTION_INFO_V1(adabas_call);
PG_FUNCTION_INFO_V1(adabas_call_frame);
PG_FUNCTION_INFO_V1(adabas_call_message);

/* It may quote data, so only the role that made the call gets it. */
static AdaError last_error;
static Oid last_role;

static void
take_isn_buffer(FunctionCallInfo fcinfo, AdaCall *call)
{
	Datum *elements;
	int count = array_argument(fcinfo, ARG_ISN_BUFFER, &elements);
	AdaIsn *isns = palloc(sizeof(AdaIsn) * count);

	for (int i = 0; i < count; i++)
		isns[i] = isn_of_datum(elements[i]);
	call->isn_buffer = PG_ARGISNULL(ARG_ISN_BUFFER) ? NULL : isns;
	call->isn_buffer_count = count;
}

static AdaCall
call_of_arguments(FunctionCallInfo fcinfo)
{
	AdaCall call = {
		.command = string_argument(fcinfo, ARG_COMMAND),
		.file = PG_ARGISNULL(ARG_FILE) ? 0 : PG_GETARG_INT32(ARG_FILE),
		.isn = isn_argument(fcinfo, ARG_ISN),
		.isn_lower_limit = isn_bound_argument(fcinfo, ARG_ISN_LOWER_LIMIT),
		.isn_quantity = isn_bound_argument(fcinfo, ARG_ISN_QUANTITY),
		.command_id = string_argument(fcinfo, ARG_COMMAND_ID),
		.options = string_argument(fcinfo, ARG_OPTIONS),
		.additions1 = string_argument(fcinfo, ARG_ADDITIONS1),
		.additions4 = string_argument(fcinfo, ARG_ADDITIONS4),
		.format_buffer = text_argument(fcinfo, ARG_FORMAT_BUFFER),
		.record_buffer = bytea_argument(fcinfo, ARG_RECORD_BUFFER),
		.search_buffer = text_argument(fcinfo, ARG_SEARCH_BUFFER),
		.value_buffer = bytea_argument(fcinfo, ARG_VALUE_BUFFER),
		.record_room = limit_argument(fcinfo, ARG_RECORD_BUFFER_LENGTH),
		.isn_room = limit_argument(fcinfo, ARG_ISN_BUFFER_LENGTH),
	};

	take_isn_buffer(fcinfo, &call);
	return call;
}

static Datum
array_of_isns(const AdaCallResult *result)
{
	Datum *elements;

	if (result->isn_count > MaxArraySize / 2)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("too many ISNs for an array"),
				errhint("Set isn_buffer_length."));
	elements = palloc(sizeof(Datum) * result->isn_count);
	for (size_t i = 0; i < result->isn_count; i++)
		elements[i] = Int64GetDatum(result->isn_buffer[i]);
	return PointerGetDatum(construct_array(elements, (int) result->isn_count,
										   INT8OID, sizeof(int64),
										   FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

static Datum
row_of_result(FunctionCallInfo fcinfo, const AdaCallResult *result)
{
	Datum values[OUT_COLUMNS] = {
		[OUT_RESPONSE] = Int32GetDatum(result->error.response),
		[OUT_SUBCODE] = Int32GetDatum(result->error.subcode),
		[OUT_ISN] = result->isn > ADA_MAX_ISN && result->error.response != 0
						? PG_GETARG_DATUM(ARG_ISN)
						: Int64GetDatum(result->isn),
		[OUT_QUANTITY] = Int64GetDatum((int64) result->quantity),
		[OUT_RECORD_BUFFER] = datum_of_bytes(result->record_buffer),
		[OUT_ISN_BUFFER] = array_of_isns(result),
	};
	bool nulls[OUT_COLUMNS] = {
		[OUT_RECORD_BUFFER] = result->record_buffer.data == NULL,
		[OUT_ISN_BUFFER] = result->isn_buffer == NULL,
	};
	TupleDesc descriptor;

	if (get_call_result_type(fcinfo, NULL, &descriptor) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");
	return HeapTupleGetDatum(
		heap_form_tuple(BlessTupleDesc(descriptor), values, nulls));
}

Datum
adabas_call(PG_FUNCTION_ARGS)
{
	AdaCallResult result;
	Caller caller;
	AdaCall call;

	require_arguments(fcinfo, ARG_COMMAND + 1);
	call = call_of_arguments(fcinfo);
	caller_begin_on_server(&caller, PG_GETARG_NAME(ARG_SERVER));
	caller_try(&caller, &call, &result);
	caller_end(&caller);
	last_error = result.error;
	last_role = GetUserId();
	return row_of_result(fcinfo, &result);
}

static void
read_request(AdaBytes bytes, AdaFrame *frame)
{
	AdaError error;
	AdaFrameState state =
		ada_frame_read(bytes, ADA_MAX_FRAME_LENGTH, frame, &error);

	if (state == ADA_FRAME_MALFORMED)
		raise_engine_error(&error);
	if (frame->length != bytes.length || frame->type != ADA_DATA)
		ereport(ERROR, errcode(ERRCODE_PROTOCOL_VIOLATION),
				errmsg("argument is not one whole ADATCP frame with a call"));
}

/* (server, frame, encoding, max_reply_length) */
Datum
adabas_call_frame(PG_FUNCTION_ARGS)
{
	AdaBuffer reply = {.arena = current_arena()};
	AdaClientCall client;
	Caller caller;

	require_arguments(fcinfo, 4);
	read_request(bytea_argument(fcinfo, 1), &client.frame);
	client.encoding = string_argument(fcinfo, 2);
	client.reply_limit = Min(limit_argument(fcinfo, 3), ADA_MAX_FRAME_LENGTH);
	caller_begin_on_server(&caller, PG_GETARG_NAME(0));
	ada_serve_call(current_arena(), caller.session, &caller.host, &client);
	if (trace_enabled)
		trace_call(caller.dbid, &client.call, &client.result);
	caller_end(&caller);
	last_error = client.result.error;
	last_role = GetUserId();

	/* That is no response for the client, but a fault in our arguments. */
	if (last_error.response >= ADA_RSP_DEFINITION)
		raise_engine_error(&last_error);
	ada_buffer_extend(&reply, VARHDRSZ);
	ada_frame_write(&client.frame, &reply);
	SET_VARSIZE(reply.data, reply.length);
	PG_RETURN_BYTEA_P(reply.data);
}

Datum
adabas_call_message(PG_FUNCTION_ARGS)
{
	const char *sentences[] = {last_error.detail, last_error.hint};
	AdaBuffer text = {.arena = current_arena()};

	if (last_role != GetUserId() || last_error.response == ADA_RSP_OK)
		PG_RETURN_NULL();
	ada_code_page_decode(&ada_utf8_page,
						 ada_bytes_of_string(last_error.message), &text);
	for (int i = 0; i < ADA_LENGTHOF(sentences); i++)
	{
		if (sentences[i][0] == '\0')
			continue;
		ada_buffer_append(&text, ada_bytes("\n", 1));
		ada_code_page_decode(&ada_utf8_page, ada_bytes_of_string(sentences[i]),
							 &text);
	}
	return datum_of_bytes(text_from_engine(ada_buffer_bytes(&text)));
}
