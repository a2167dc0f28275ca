/*
 * adabas_load.c
 *	  Loads local exports into a server, in one transaction.
 *
 * The server does all the reading and detecting, just as for its own files.
 * We send it CREATE FOREIGN TABLE or a call of adabas_load_from_client(), and
 * then the bytes.  A dry run is a short load that is rolled back.
 */
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "adabas/definition.h"
#include "common.h"
#include "session.h"

#define STANDARD_INPUT "-"
#define DRY_RUN_ROWS 3

/* What the statements need, quoted. */
typedef struct Names
{
	const char *schema; /* of the extension */
	const char *table;
} Names;

static int
open_file(const char *path)
{
	int file = strcmp(path, STANDARD_INPUT) == 0 ? STDIN_FILENO
												 : open(path, O_RDONLY);

	if (file < 0)
		fail(EXIT_FAILURE, "could not open \"%s\": %s", path, strerror(errno));
	return file;
}

/* As a bytea, since it is for the server to find out the text's encoding. */
static const char *
quote_definition(const char *path)
{
	unsigned char *bytes = allocated(malloc(ADA_MAX_DEFINITION_SIZE + 1));
	int file = open_file(path);
	size_t length = 0;
	const char *quoted;
	ssize_t more;

	while ((more = read(file, bytes + length,
						ADA_MAX_DEFINITION_SIZE + 1 - length)) > 0)
		length += more;
	if (more < 0)
		fail(EXIT_FAILURE, "could not read \"%s\": %s", path, strerror(errno));
	if (length > ADA_MAX_DEFINITION_SIZE)
		fail(EXIT_FAILURE, "\"%s\" is too long to hold definitions", path);
	quoted = quote_bytes(bytes, length);
	free(bytes);
	return quoted;
}

/* A name is read as in SQL: it can be qualified, and quotes keep its case. */
static const char *
quote_name(const char *name)
{
	return session_value(format_string(
		"SELECT pg_catalog.string_agg(pg_catalog.quote_ident(part), '.')"
		" FROM pg_catalog.unnest(pg_catalog.parse_ident(%s)) AS part",
		quote_literal(name)));
}

static Names
look_up_names(const Arguments *arguments)
{
	const char *schema =
		session_value("SELECT extnamespace::pg_catalog.regnamespace"
					  " FROM pg_catalog.pg_extension"
					  " WHERE extname OPERATOR(pg_catalog.=) 'adabas_fdw'");

	if (schema == NULL)
		fail(
			EXIT_FAILURE,
			"extension adabas_fdw is not in this database; a superuser can add it with CREATE EXTENSION");
	return (Names){schema, quote_name(arguments->table)};
}

static const char *
append(const char *list, const char *item)
{
	return format_string("%s%s%s", list, list[0] != '\0' ? ", " : "", item);
}

static const char *
table_options(const Arguments *arguments)
{
	const char *list = arguments->npaths > 0 ? "data_path '-'" : "";

	if (arguments->fdt_path != NULL)
		list =
			append(list, format_string("fdt %s",
									   quote_definition(arguments->fdt_path)));
	if (arguments->ddm_path != NULL)
		list =
			append(list, format_string("ddm %s",
									   quote_definition(arguments->ddm_path)));
	for (int i = 0; i < arguments->noptions; i++)
		list = append(
			list, format_string("%s %s", arguments->options[i].name,
								quote_literal(arguments->options[i].value)));
	return list;
}

/* Names and values in turn. */
static const char *
load_options(const Arguments *arguments)
{
	const char *list = "";

	for (int i = 0; i < arguments->noptions; i++)
	{
		const Option *option = &arguments->options[i];

		if (!option->defines)
			list = append(append(list, quote_literal(option->name)),
						  quote_literal(option->value));
	}
	return list;
}

static PGresult *
send_export(const char *sql, const char *path)
{
	int file = open_file(path);
	PGresult *result = session_query_with_file(sql, file, path);

	if (file != STDIN_FILENO)
		close(file);
	return result;
}

static long long
number_of(const char *text)
{
	return text != NULL ? strtoll(text, NULL, 10) : 0;
}

/* Returns the number of records loaded from the first export. */
static long long
create_table(const Arguments *arguments, Names names)
{
	const char *server = quote_name(arguments->server);
	const char *sql =
		format_string("CREATE FOREIGN TABLE %s () SERVER %s OPTIONS (%s)",
					  names.table, server, table_options(arguments));

	PQclear(arguments->npaths > 0 ? send_export(sql, arguments->paths[0])
								  : session_query(sql));
	return number_of(session_value(
		format_string("SELECT pg_catalog.count(*) FROM %s", names.table)));
}

static long long
add_export(const Arguments *arguments, Names names, const char *path)
{
	PGresult *result = send_export(
		format_string("CALL %s.adabas_load_from_client("
					  "%s::pg_catalog.regclass,"
					  " pg_catalog.jsonb_object(ARRAY[%s]::pg_catalog.text[]),"
					  " NULL::bigint, NULL::bigint)",
					  names.schema, quote_literal(names.table),
					  load_options(arguments)),
		path);
	long long loaded = number_of(PQgetvalue(result, 0, 0));

	PQclear(result);
	return loaded;
}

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

/*
 * The clauses that will pick the loaded rows from a table that has rows now.
 * Only their ISNs mark them, so this is NULL unless we may read those.
 */
static const char *
clauses_for_new_rows(Names names)
{
	const char *top_isn;

	if (session_value(format_string(
			"SELECT attname FROM pg_catalog.pg_attribute"
			" WHERE attrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass::pg_catalog.oid"
			" AND attname OPERATOR(pg_catalog.=) 'isn' AND attfdwoptions IS NULL"
			" AND pg_catalog.has_table_privilege(attrelid, 'SELECT')",
			quote_literal(names.table))) == NULL)
		return NULL;
	top_isn = session_value(format_string(
		"SELECT isn FROM ONLY %s ORDER BY isn DESC LIMIT 1", names.table));
	return top_isn == NULL
			   ? ""
			   : format_string(
					 "WHERE isn OPERATOR(pg_catalog.>) %s ORDER BY isn",
					 quote_literal(top_isn));
}

static void
print_preview(Names names, const char *new_rows)
{
	PGresult *columns = session_query(format_string(
		"SELECT attname, pg_catalog.format_type(atttypid, atttypmod)"
		" FROM pg_catalog.pg_attribute"
		" WHERE attrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass::pg_catalog.oid"
		" AND attnum OPERATOR(pg_catalog.>) 0 AND NOT attisdropped"
		" ORDER BY attnum",
		quote_literal(names.table)));
	PGresult *rows = NULL;

	printf("\ncolumns of %s:\n", names.table);
	print_beside_columns(columns, NULL, 0);

	if (new_rows != NULL)
		rows =
			session_query(format_string("SELECT * FROM ONLY %s %s LIMIT %d",
										names.table, new_rows, DRY_RUN_ROWS));
	for (int row = 0; row < PQntuples(rows); row++)
	{
		printf("\nrow %d:\n", row + 1);
		print_beside_columns(columns, rows, row);
	}
	printf("\n");
	PQclear(rows);
	PQclear(columns);
}

int
main(int argc, char **argv)
{
	static Arguments arguments;
	const char *new_rows = "";
	long long loaded = 0;
	Names names;

	setlocale(LC_CTYPE, "");
	parse_arguments(argc, argv, &arguments);
	if (!arguments.is_quiet)
		progress_enable();

	/* A mistyped name should not wait for the exports before it. */
	for (int i = 0; i < arguments.npaths; i++)
	{
		if (strcmp(arguments.paths[i], STANDARD_INPUT) != 0 &&
			access(arguments.paths[i], R_OK) != 0)
			open_file(arguments.paths[i]);
	}

	session_begin(&arguments);
	names = look_up_names(&arguments);
	if (creates_table(&arguments))
		loaded = create_table(&arguments, names);
	else if (arguments.is_dry_run)
		new_rows = clauses_for_new_rows(names);
	for (int i = creates_table(&arguments) ? 1 : 0; i < arguments.npaths; i++)
		loaded += add_export(&arguments, names, arguments.paths[i]);
	if (arguments.is_dry_run)
		print_preview(names, new_rows);
	session_end(!arguments.is_dry_run);

	if (!arguments.is_quiet)
		printf(arguments.is_dry_run
				   ? "dry run: tried %lld %s on %s, and kept nothing\n"
				   : "loaded %lld %s into %s\n",
			   loaded, loaded == 1 ? "record" : "records", names.table);
	return EXIT_SUCCESS;
}
