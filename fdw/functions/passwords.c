/*
 * passwords.c
 *	  adabas_protect, adabas_set_password and adabas_drop_password.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "base/host.h"
#include "ddl/ddl.h"
#include "functions/arguments.h"

PG_FUNCTION_INFO_V1(adabas_protect);
PG_FUNCTION_INFO_V1(adabas_set_password);
PG_FUNCTION_INFO_V1(adabas_drop_password);

/* (tbl, read_level, update_level) */
Datum
adabas_protect(PG_FUNCTION_ARGS)
{
	require_arguments(fcinfo, 1 + PURPOSES);
	protection_set_levels(PG_GETARG_OID(0),
						  (int[]){PG_GETARG_INT32(1), PG_GETARG_INT32(2)});
	PG_RETURN_VOID();
}

static AdaBytes
buffer_argument(FunctionCallInfo fcinfo, int number)
{
	return PG_ARGISNULL(number) ? ADA_EMPTY
								: bytes_of_datum(PG_GETARG_DATUM(number));
}

/* (tbl, password, two levels, two pairs of search and value buffer) */
Datum
adabas_set_password(PG_FUNCTION_ARGS)
{
	Permission permissions[PURPOSES];

	require_arguments(fcinfo, 2 + PURPOSES);
	for (int i = 0; i < PURPOSES; i++)
		permissions[i] =
			(Permission){PG_GETARG_INT32(2 + i),
						 buffer_argument(fcinfo, 2 + PURPOSES + 2 * i),
						 buffer_argument(fcinfo, 3 + PURPOSES + 2 * i)};
	protection_set_password(
		PG_GETARG_OID(0), text_to_cstring(PG_GETARG_TEXT_PP(1)), permissions);
	PG_RETURN_VOID();
}

/* (tbl, password) */
Datum
adabas_drop_password(PG_FUNCTION_ARGS)
{
	require_arguments(fcinfo, 2);
	protection_drop_password(PG_GETARG_OID(0),
							 text_to_cstring(PG_GETARG_TEXT_PP(1)));
	PG_RETURN_VOID();
}
