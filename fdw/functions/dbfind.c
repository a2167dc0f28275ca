/*
 * dbfind.c
 *	  adabas_dbfind.
 *
 * What DBFIND reports through its status is a status here too, with a notice
 * that gives the reason.  Only a lack of privileges is an error.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/host.h"
#include "functions/dbfind.h"
#include "table/bound_table.h"
#include "table/sessions.h"

enum
{
	ARG_TABLE,
	ARG_ITEM,
	ARG_MODE,
	ARG_ARGUMENT,
	ARG_SAVE_AS
};

static char *wildcard = "@";

static bool
check_wildcard(char **value, void **extra pg_attribute_unused(),
			   GucSource source pg_attribute_unused())
{
	if (strlen(*value) == 1 && (*value)[0] > ' ' && (*value)[0] <= '~')
		return true;
	GUC_check_errdetail("The wildcard is one visible ASCII character.");
	return false;
}

void
dbfind_define_settings(void)
{
	DefineCustomStringVariable(
		"adabas_fdw.wildcard", "Sets the wildcard character of adabas_dbfind.",
		NULL, &wildcard, "@", PGC_USERSET, 0, check_wildcard, NULL, NULL);
}

static bool
names_field(const BoundTable *table, const char *name)
{
	AttrNumber attnum = get_attnum(RelationGetRelid(table->relation), name);

	if (attnum > 0)
		return table->map->columns[attnum - 1].kind != COLUMN_ISN;
	return ada_fdt_lookup(table->map->fdt, string_to_engine(name)) != NULL;
}

/* An item is a name that may end in ";" or a blank, or a column's number. */
static const AdaField *
find_item(const BoundTable *table, const char *item)
{
	const char *name = item;

	if (!names_field(table, name))
		name = pnstrdup(item, strcspn(item, "; "));
	if (!names_field(table, name) &&
		strspn(name, "0123456789") == strlen(name))
	{
		long number = strtol(name, NULL, 10);

		if (number >= 1 && number <= table->map->ncolumns &&
			table->map->columns[number - 1].kind != COLUMN_NO_FIELD)
			name = table->map->columns[number - 1].name;
	}
	return names_field(table, name) ? bound_table_field(table, name) : NULL;
}

static AdaDbfindStatus
dbfind(FunctionCallInfo fcinfo, const BoundTable *table,
	   AdaDbfindResult *result)
{
	const char *item = text_to_cstring(PG_GETARG_TEXT_PP(ARG_ITEM));
	AdaDbfindRequest request = {
		.item = find_item(table, item),
		.mode = PG_GETARG_INT32(ARG_MODE),
		.argument = bytes_of_datum(PG_GETARG_DATUM(ARG_ARGUMENT)),
		.wildcard = wildcard[0],
		.wants_chain = !PG_ARGISNULL(ARG_SAVE_AS)};
	AdaDbfindStatus status = ADA_DBFIND_BAD_ITEM;
	AdaError error;

	if (request.item != NULL)
		status =
			ada_dbfind(current_arena(), table->file, &request, result, &error);
	else
		ada_error_set(&error, ADA_RSP_DESCRIPTOR, "there is no item \"%s\"",
					  string_to_engine(item));
	if (status < 0)
		report_engine_error(NOTICE, &error);
	else if (request.wants_chain)
		session_save_list(table->file,
						  text_to_cstring(PG_GETARG_TEXT_PP(ARG_SAVE_AS)),
						  &result->chain);
	return status;
}

PG_FUNCTION_INFO_V1(adabas_dbfind);

Datum
adabas_dbfind(PG_FUNCTION_ARGS)
{
	AdaDbfindResult result = {0};
	BoundTable *table;
	TupleDesc row;
	Datum values[4];
	bool nulls[4] = {false};

	for (int i = 0; i < ARG_SAVE_AS; i++)
	{
		if (PG_ARGISNULL(i))
			PG_RETURN_NULL();
	}
	if (get_call_result_type(fcinfo, NULL, &row) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");

	table = bound_table_open(PG_GETARG_OID(ARG_TABLE), ACL_SELECT, STORE_READ,
							 NULL);
	bound_table_require(table, &ada_isn_field, ACL_SELECT);
	values[0] = Int32GetDatum(dbfind(fcinfo, table, &result));
	values[1] = Int64GetDatum((int64) result.quantity);
	values[2] = Int64GetDatum(result.last_isn);
	values[3] = Int64GetDatum(result.first_isn);
	bound_table_close(table);
	PG_RETURN_DATUM(HeapTupleGetDatum(
		heap_form_tuple(BlessTupleDesc(row), values, nulls)));
}
