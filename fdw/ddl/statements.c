/*
 * statements.c
 *	  Running the SQL that a definition calls for.
 */
#include "postgres.h"

#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/options.h"
#include "ddl/ddl.h"

bool ddl_is_own_command;

uint64
execute_as_caller(const char *sql)
{
	uint64 rows;
	int result;

	SPI_connect();
	result = SPI_execute(sql, false, 0);
	if (result < 0)
		elog(ERROR, "could not execute \"%s\": %s", sql,
			 SPI_result_code_string(result));
	rows = SPI_processed;
	SPI_finish();
	return rows;
}

void
ddl_execute(const char *sql)
{
	bool was_own_command = ddl_is_own_command;

	ddl_is_own_command = true;
	PG_TRY();
	{
		execute_as_caller(sql);
	}
	PG_FINALLY();
	{
		ddl_is_own_command = was_own_command;
	}
	PG_END_TRY();
}

void
replace_options(Oid relid, List *options, bool (*is_dropped)(const char *),
				const char *name, const char *value)
{
	StringInfoData sql;
	ListCell *cell;

	initStringInfo(&sql);
	appendStringInfo(&sql, "ALTER FOREIGN TABLE %s OPTIONS (%s %s %s",
					 qualified_name(relid),
					 option_value(options, name) != NULL ? "SET" : "ADD", name,
					 quote_literal_cstr(value));
	foreach(cell, options)
	{
		const char *other = lfirst_node(DefElem, cell)->defname;

		if (is_dropped(other))
			appendStringInfo(&sql, ", DROP \"%s\"", other);
	}
	appendStringInfoChar(&sql, ')');
	ddl_execute(sql.data);
}

const char *
qualified_name(Oid relid)
{
	return quote_qualified_identifier(
		get_namespace_name(get_rel_namespace(relid)), get_rel_name(relid));
}
