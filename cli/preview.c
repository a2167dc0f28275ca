/*
 * preview.c
 *	  What a dry run shows of a table: its columns, and the first new rows.
 */
#include "common.h"
#include "session.h"
#include "table.h"

#define DRY_RUN_ROWS 3

/* Prints each column's name, and its type or its value in a row. */
static void
print_beside_columns(const PGresult *columns, const PGresult *rows, int row)
{
	int width = 0;

	for (int i = 0; i < PQntuples(columns); i++)
	{
		if (PQgetlength(columns, i, 0) > width)
			width = PQgetlength(columns, i, 0);
	}
	for (int i = 0; i < PQntuples(columns); i++)
		printf("  %-*s  %s\n", width, PQgetvalue(columns, i, 0),
			   rows == NULL                ? PQgetvalue(columns, i, 1)
			   : PQgetisnull(rows, row, i) ? "(null)"
										   : PQgetvalue(rows, row, i));
}

const char *
clauses_for_new_rows(const char *table)
{
	const char *top_isn;

	if (session_value(format_string(
			"SELECT attname FROM pg_catalog.pg_attribute"
			" WHERE attrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass::pg_catalog.oid"
			" AND attname OPERATOR(pg_catalog.=) 'isn' AND attfdwoptions IS NULL"
			" AND pg_catalog.has_table_privilege(attrelid, 'SELECT')",
			quote_literal(table))) == NULL)
		return NULL;
	top_isn = session_value(format_string(
		"SELECT isn FROM ONLY %s ORDER BY isn DESC LIMIT 1", table));
	return top_isn == NULL
			   ? ""
			   : format_string(
					 "WHERE isn OPERATOR(pg_catalog.>) %s ORDER BY isn",
					 quote_literal(top_isn));
}

void
print_preview(const char *table, const char *new_rows)
{
	PGresult *columns = session_query(format_string(
		"SELECT attname, pg_catalog.format_type(atttypid, atttypmod)"
		" FROM pg_catalog.pg_attribute"
		" WHERE attrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass::pg_catalog.oid"
		" AND attnum OPERATOR(pg_catalog.>) 0 AND NOT attisdropped"
		" ORDER BY attnum",
		quote_literal(table)));
	PGresult *rows = NULL;

	printf("\ncolumns of %s:\n", table);
	print_beside_columns(columns, NULL, 0);

	if (new_rows != NULL)
		rows = session_query(format_string("SELECT * FROM ONLY %s %s LIMIT %d",
										   table, new_rows, DRY_RUN_ROWS));
	for (int row = 0; row < PQntuples(rows); row++)
	{
		printf("\nrow %d:\n", row + 1);
		print_beside_columns(columns, rows, row);
	}
	printf("\n");
	PQclear(rows);
	PQclear(columns);
}
