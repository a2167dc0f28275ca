/*
 * sessions.c
 *	  CONNECT, DBCLOSE, user data, CHECKPOINT and WRITE TO LOG, as functions of
 *	  a server.
 */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "functions/caller.h"

PG_FUNCTION_INFO_V1(adabas_connect);
PG_FUNCTION_INFO_V1(adabas_disconnect);
PG_FUNCTION_INFO_V1(adabas_write_user_data);
PG_FUNCTION_INFO_V1(adabas_read_user_data);
PG_FUNCTION_INFO_V1(adabas_checkpoint);
PG_FUNCTION_INFO_V1(adabas_write_log);

/* Makes the call on the server in the first argument. */
static AdaBytes
run_on_server(FunctionCallInfo fcinfo, int required, const AdaCall *call)
{
	AdaBytes record_buffer;
	Caller caller;

	require_arguments(fcinfo, required);
	caller_begin_on_server(&caller, PG_GETARG_NAME(0));
	record_buffer = caller_run(&caller, call).record_buffer;
	caller_end(&caller);
	return record_buffer;
}

static Datum
return_bytes(FunctionCallInfo fcinfo, AdaBytes bytes)
{
	fcinfo->isnull = bytes.data == NULL;
	return datum_of_bytes(bytes);
}

static void
take_user_data(FunctionCallInfo fcinfo, int number, AdaCall *call)
{
	call->record_buffer = bytea_argument(fcinfo, number);
	call->options = PG_ARGISNULL(number) ? "" : "E";
}

static void
append_file_list(StringInfo items, const char *keyword,
				 FunctionCallInfo fcinfo, int number)
{
	Datum *files;
	int count = array_argument(fcinfo, number, &files);

	for (int i = 0; i < count; i++)
	{
		int file = DatumGetInt32(files[i]);

		if (file < 1 || file > MAX_FILE_NUMBER)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("file number %d is not from 1 to %d", file,
						   MAX_FILE_NUMBER));
		appendStringInfo(items, "%s%d,", i == 0 ? keyword : "", file);
	}
}

/* (server, read_files, update_files, user_id, time_zone) */
Datum
adabas_connect(PG_FUNCTION_ARGS)
{
	AdaCall call = plain_call("OP", 0);
	const char *zone = string_argument(fcinfo, 4);
	StringInfoData items;

	if (strchr(zone, '\'') != NULL)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("time zone \"%s\" is not known", string_from_engine(zone)));
	initStringInfo(&items);
	append_file_list(&items, "ACC=", fcinfo, 1);
	append_file_list(&items, "UPD=", fcinfo, 2);
	appendStringInfo(&items, "TZ='%s'.", zone);
	call.record_buffer = ada_bytes(items.data, items.len);
	call.options = PG_ARGISNULL(1) && PG_ARGISNULL(2) ? "E" : "RE";
	call.additions1 = string_argument(fcinfo, 3);
	return return_bytes(fcinfo, run_on_server(fcinfo, 1, &call));
}

/* (server, user_data) */
Datum
adabas_disconnect(PG_FUNCTION_ARGS)
{
	AdaCall call = plain_call("CL", 0);

	take_user_data(fcinfo, 1, &call);
	run_on_server(fcinfo, 1, &call);
	PG_RETURN_VOID();
}

/* (server, user_data) */
Datum
adabas_write_user_data(PG_FUNCTION_ARGS)
{
	AdaCall call = plain_call("ET", 0);

	call.keeps_transactions = true;
	take_user_data(fcinfo, 1, &call);
	run_on_server(fcinfo, 2, &call);
	PG_RETURN_VOID();
}

/* (server, user_id) */
Datum
adabas_read_user_data(PG_FUNCTION_ARGS)
{
	AdaCall call = plain_call("RE", 0);

	call.options = "I";
	call.additions1 = string_argument(fcinfo, 1);
	return return_bytes(fcinfo, run_on_server(fcinfo, 1, &call));
}

/* (server, name, user_data) */
Datum
adabas_checkpoint(PG_FUNCTION_ARGS)
{
	AdaCall call = plain_call("C1", 0);
	size_t length;

	require_arguments(fcinfo, 2);
	call.command_id = string_argument(fcinfo, 1);
	length = strlen(call.command_id);
	while (length > 0 && call.command_id[length - 1] == ' ')
		length--;
	if (length == 0 || length > ADA_COMMAND_ID_LENGTH)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("invalid checkpoint name \"%s\"",
				   string_from_engine(call.command_id)),
			errdetail("As in Adabas, a checkpoint's name has 1 to %d bytes.",
					  ADA_COMMAND_ID_LENGTH));
	take_user_data(fcinfo, 2, &call);
	run_on_server(fcinfo, 2, &call);
	PG_RETURN_VOID();
}

/* (server, user_data) */
Datum
adabas_write_log(PG_FUNCTION_ARGS)
{
	AdaCall call = plain_call("C5", 0);

	call.record_buffer = bytea_argument(fcinfo, 1);
	run_on_server(fcinfo, 2, &call);
	PG_RETURN_VOID();
}
