/*
 * statements.c
 *	  Running the SQL that a definition calls for.
 */
#include "postgres.h"

#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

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

const char *
qualified_name(Oid relid)
{
	return quote_qualified_identifier(
		get_namespace_name(get_rel_namespace(relid)), get_rel_name(relid));
}
