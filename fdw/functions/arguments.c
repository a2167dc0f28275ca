/*
 * arguments.c
 *	  The arguments and results of SQL functions.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/host.h"
#include "functions/arguments.h"

/* Our functions name all their arguments, and list the input ones first. */
static const char *
argument_name(FunctionCallInfo fcinfo, int number)
{
	HeapTuple function =
		SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(fcinfo->flinfo->fn_oid));
	Oid *types;
	char **names;
	char *modes;

	if (!HeapTupleIsValid(function))
		elog(ERROR, "cache lookup failed for function %u",
			 fcinfo->flinfo->fn_oid);
	get_func_arg_info(function, &types, &names, &modes);
	return names[number];
}

void
require_arguments(FunctionCallInfo fcinfo, int count)
{
	for (int i = 0; i < count; i++)
	{
		if (PG_ARGISNULL(i))
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
					errmsg("argument \"%s\" of %s() must not be null",
						   argument_name(fcinfo, i),
						   get_func_name(fcinfo->flinfo->fn_oid)));
	}
}

const char *
string_argument(FunctionCallInfo fcinfo, int number)
{
	return PG_ARGISNULL(number) ? ""
								: string_to_engine(TextDatumGetCString(
									  PG_GETARG_DATUM(number)));
}

AdaBytes
text_argument(FunctionCallInfo fcinfo, int number)
{
	return ada_bytes_of_string(string_argument(fcinfo, number));
}

AdaBytes
bytea_argument(FunctionCallInfo fcinfo, int number)
{
	return PG_ARGISNULL(number) ? ADA_ABSENT
								: bytes_of_datum(PG_GETARG_DATUM(number));
}

/* No record has the ISN that stands in for one out of range. */
AdaIsn
isn_of_datum(Datum datum)
{
	int64 isn = DatumGetInt64(datum);

	return isn >= 0 && isn <= ADA_MAX_ISN ? (AdaIsn) isn : ADA_MAX_ISN + 1;
}

AdaIsn
isn_argument(FunctionCallInfo fcinfo, int number)
{
	return PG_ARGISNULL(number) ? 0 : isn_of_datum(PG_GETARG_DATUM(number));
}

size_t
limit_argument(FunctionCallInfo fcinfo, int number)
{
	if (PG_ARGISNULL(number))
		return ADA_UNLIMITED;
	if (PG_GETARG_INT64(number) < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("argument \"%s\" of %s() must not be negative",
					   argument_name(fcinfo, number),
					   get_func_name(fcinfo->flinfo->fn_oid)));
	return PG_GETARG_INT64(number);
}

AdaIsn
isn_bound_argument(FunctionCallInfo fcinfo, int number)
{
	size_t bound = PG_ARGISNULL(number) ? 0 : limit_argument(fcinfo, number);

	return Min(bound, ADA_MAX_ISN + 1);
}

int
array_argument(FunctionCallInfo fcinfo, int number, Datum **elements)
{
	ArrayType *array;
	int16 length;
	bool by_value;
	char alignment;
	int count;

	if (PG_ARGISNULL(number))
		return 0;
	array = PG_GETARG_ARRAYTYPE_P(number);
	get_typlenbyvalalign(ARR_ELEMTYPE(array), &length, &by_value, &alignment);
	deconstruct_array(array, ARR_ELEMTYPE(array), length, by_value, alignment,
					  elements, NULL, &count);
	return count;
}

bool
boolean_argument(FunctionCallInfo fcinfo, int number)
{
	return !PG_ARGISNULL(number) && PG_GETARG_BOOL(number);
}

void
return_isn(FunctionCallInfo fcinfo, AdaIsn isn)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Datum value = Int64GetDatum(isn);
	bool is_null = false;

	tuplestore_putvalues(set->setResult, set->setDesc, &value, &is_null);
}
