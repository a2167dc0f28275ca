/*
 * lists.c
 *	  FIND, FIND COUPLED, COMPARE, SORT and RELEASE, as functions of a table.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "functions/caller.h"

#define PORTION 256

PG_FUNCTION_INFO_V1(adabas_find);
PG_FUNCTION_INFO_V1(adabas_find_coupled);
PG_FUNCTION_INFO_V1(adabas_compare);
PG_FUNCTION_INFO_V1(adabas_sort);
PG_FUNCTION_INFO_V1(adabas_sort_isns);
PG_FUNCTION_INFO_V1(adabas_list);
PG_FUNCTION_INFO_V1(adabas_release_list);

static const struct
{
	const char *name;
	const char *option; /* of S8 */
} operators[] = {{"AND", "D"}, {"OR", "O"}, {"BUT NOT", "N"}};

static Datum
return_list(FunctionCallInfo fcinfo, const AdaResultList *list, bool backward)
{
	AdaResultPlace place = 0;
	AdaIsn isns[PORTION];
	int count;

	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	while ((count = ada_result_read(list, backward, &place, isns, PORTION)) >
		   0)
	{
		CHECK_FOR_INTERRUPTS();
		for (int i = 0; i < count; i++)
			return_isn(fcinfo, isns[i]);
	}
	return (Datum) 0;
}

/* Runs an S command, and saves its list if the argument "save_as" says so. */
static Datum
return_search(FunctionCallInfo fcinfo, Caller *caller, AdaCall *call,
			  int save_as)
{
	const AdaResultList *list;

	if (!PG_ARGISNULL(save_as))
	{
		call->command_id = string_argument(fcinfo, save_as);
		call->options = psprintf("HI%s", call->options);
	}
	call->isn_room = 0;
	list = caller_run(caller, call).list;
	caller_end(caller);
	return return_list(fcinfo, list, false);
}

/* Reads "order_by" and, after it, "descending".  False if neither asks. */
static bool
take_order(FunctionCallInfo fcinfo, int order_by, const BoundTable *table,
		   AdaCall *call)
{
	bool descending = boolean_argument(fcinfo, order_by + 1);
	Datum *names;
	int count = array_argument(fcinfo, order_by, &names);
	StringInfoData keys;

	if (count == 1 && names_isn(TextDatumGetCString(names[0])))
		count = 0;
	initStringInfo(&keys);
	for (int i = 0; i < count; i++)
		appendStringInfoString(
			&keys,
			bound_table_field(table, TextDatumGetCString(names[i]))->name);
	call->additions1 = count > 0 ? keys.data : "ISN";
	call->options = descending ? "D" : "";
	return count > 0 || descending;
}

static const AdaResultList *
saved_list(const Caller *caller, const char *name)
{
	const BoundTable *table = caller->tables[0];
	const AdaResultList *list =
		ada_session_list(caller->session, identity_of_file(table->file), name);

	if (list == NULL)
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
			errmsg("foreign table \"%s\" has no saved list \"%s\"",
				   table->map->name, string_from_engine(name)),
			errdetail(
				"A list belongs to the connection, the role and the file that it was saved for."));
	return list;
}

/* The name in an argument, of a list that exists, padded as in Additions 1. */
static const char *
list_argument(FunctionCallInfo fcinfo, int number, const Caller *caller)
{
	const char *name = string_argument(fcinfo, number);

	saved_list(caller, name);
	return psprintf("%-4.4s", name);
}

/* (tbl, search_buffer, value_buffer, order_by, descending, save_as) */
Datum
adabas_find(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 2, "S1");

	call.search_buffer = text_argument(fcinfo, 1);
	call.value_buffer = bytea_argument(fcinfo, 2);
	if (take_order(fcinfo, 3, caller.tables[0], &call))
		call.command = "S2";
	else
		call.additions1 = "";
	return return_search(fcinfo, &caller, &call, 5);
}

/* (tbl, other_tbl, isn, save_as) */
Datum
adabas_find_coupled(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 3, "S5");

	call.additions1 = psprintf(
		"%d", caller_add_table(&caller, PG_GETARG_OID(1))->file->number);
	call.isn = isn_argument(fcinfo, 2);
	return return_search(fcinfo, &caller, &call, 3);
}

static const char *
option_of_operator(const char *name)
{
	for (int i = 0; i < ADA_LENGTHOF(operators); i++)
	{
		if (pg_strcasecmp(operators[i].name, name) == 0)
			return operators[i].option;
	}
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("invalid list operator \"%s\"", name),
			errhint("Valid operators are AND, OR and BUT NOT."));
}

/* (tbl, first, operator, second, save_as) */
Datum
adabas_compare(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 4, "S8");
	const char *first = list_argument(fcinfo, 1, &caller);

	call.options = option_of_operator(TextDatumGetCString(PG_GETARG_DATUM(2)));
	call.additions1 =
		psprintf("%s%s", first, list_argument(fcinfo, 3, &caller));
	return return_search(fcinfo, &caller, &call, 4);
}

/* (tbl, list, order_by, descending, save_as) */
Datum
adabas_sort(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 2, "S9");

	call.additions4 = list_argument(fcinfo, 1, &caller);
	take_order(fcinfo, 2, caller.tables[0], &call);
	return return_search(fcinfo, &caller, &call, 4);
}

/* (tbl, isns, order_by, descending, save_as) */
Datum
adabas_sort_isns(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 2, "S9");
	Datum *elements;
	int count = array_argument(fcinfo, 1, &elements);
	AdaIsn *isns = palloc(sizeof(AdaIsn) * count);

	for (int i = 0; i < count; i++)
		isns[i] = isn_of_datum(elements[i]);
	call.isn_buffer = isns;
	call.isn_buffer_count = count;
	call.skips_missing = true;
	take_order(fcinfo, 2, caller.tables[0], &call);
	return return_search(fcinfo, &caller, &call, 4);
}

/* (tbl, list, descending) */
Datum
adabas_list(PG_FUNCTION_ARGS)
{
	const AdaResultList *list;
	Caller caller;

	require_arguments(fcinfo, 2);
	caller_begin_on_table(&caller, PG_GETARG_OID(0));
	list = saved_list(&caller, string_argument(fcinfo, 1));
	caller_end(&caller);
	return return_list(fcinfo, list, boolean_argument(fcinfo, 2));
}

/* (tbl, list) */
Datum
adabas_release_list(PG_FUNCTION_ARGS)
{
	Caller caller;
	AdaCall call = caller_begin_call(&caller, fcinfo, 1, "RC");

	if (!PG_ARGISNULL(1))
		call.command_id = list_argument(fcinfo, 1, &caller);
	caller_run(&caller, &call);
	caller_end(&caller);
	PG_RETURN_VOID();
}
