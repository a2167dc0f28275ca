/*
 * table.c
 *	  Loading and syncing one table, in the session's transaction.
 *
 * The server does all the reading and detecting, just as for its own files.
 * We send it CREATE FOREIGN TABLE or a call of a procedure, and then the
 * bytes.
 */
#include "table.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "common.h"
#include "session.h"

#define STANDARD_INPUT "-"

int
open_file(const char *path)
{
	int file = strcmp(path, STANDARD_INPUT) == 0 ? STDIN_FILENO
												 : open(path, O_RDONLY);

	if (file < 0)
		fail(EXIT_FAILURE, "could not open \"%s\": %s", path, strerror(errno));
	return file;
}

const char *
quote_name(const char *name)
{
	return session_value(format_string(
		"SELECT pg_catalog.string_agg(pg_catalog.quote_ident(part), '.')"
		" FROM pg_catalog.unnest(pg_catalog.parse_ident(%s)) AS part",
		quote_literal(name)));
}

const char *
extension_schema(void)
{
	const char *schema =
		session_value("SELECT extnamespace::pg_catalog.regnamespace"
					  " FROM pg_catalog.pg_extension"
					  " WHERE extname OPERATOR(pg_catalog.=) 'adabas_fdw'");

	if (schema == NULL)
		fail(
			EXIT_FAILURE,
			"extension adabas_fdw is not in this database; a superuser can add it with CREATE EXTENSION");
	return schema;
}

bool
table_exists(const char *table)
{
	return session_value(format_string(
			   "SELECT ftrelid FROM pg_catalog.pg_foreign_table"
			   " WHERE ftrelid OPERATOR(pg_catalog.=) pg_catalog.to_regclass(%s)::pg_catalog.oid",
			   quote_literal(table))) != NULL;
}

static const char *
append(const char *list, const char *item)
{
	return format_string("%s%s%s", list, list[0] != '\0' ? ", " : "", item);
}

/* As a bytea, since it is for the server to find out the text's encoding. */
static const char *
append_definition(const char *list, const char *name, AdaBytes text)
{
	return text.data == NULL
			   ? list
			   : append(list,
						format_string("%s %s", name,
									  quote_bytes(text.data, text.length)));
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

/* The rows in adabas_rejects that this transaction has added for the table. */
static long long
count_rejects(const char *table)
{
	return number_of(session_value(format_string(
		"SELECT pg_catalog.count(*) FROM %s.adabas_rejects, pg_catalog.pg_foreign_table"
		" WHERE loaded_at OPERATOR(pg_catalog.>=) pg_catalog.now()"
		" AND ftrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass::pg_catalog.oid"
		" AND pg_catalog.concat('file=', file) OPERATOR(pg_catalog.=) ANY (ftoptions)",
		extension_schema(), quote_literal(table))));
}

Counts
table_create(const Arguments *arguments, const char *table, AdaBytes fdt,
			 AdaBytes ddm, int file_number, const char *export)
{
	const char *list = append_definition(
		append_definition(export != NULL ? "data_path '-'" : "", "fdt", fdt),
		"ddm", ddm);
	Counts counts = {0};
	const char *sql;

	if (file_number != 0)
		list = append(list, format_string("file '%d'", file_number));
	for (const Option *option = arguments->options;
		 option < arguments->options + arguments->noptions; option++)
	{
		if (option->kind != FLAG_SYNCS)
			list = append(list, format_string("%s %s", option->name,
											  quote_literal(option->value)));
	}
	sql = format_string("CREATE FOREIGN TABLE %s () SERVER %s OPTIONS (%s)",
						table, quote_name(arguments->server), list);
	PQclear(export != NULL ? send_export(sql, export) : session_query(sql));
	counts.inserted = number_of(session_value(
		format_string("SELECT pg_catalog.count(*) FROM %s", table)));
	counts.rejected = count_rejects(table);
	return counts;
}

Counts
table_take(const Arguments *arguments, const char *table, const char *export)
{
	const char *list = "";
	long long numbers[5] = {0};
	PGresult *result;

	for (const Option *option = arguments->options;
		 option < arguments->options + arguments->noptions; option++)
	{
		if (option->kind != FLAG_DEFINES)
			list = append(append(list, quote_literal(option->name)),
						  quote_literal(option->value));
	}
	result = send_export(
		format_string(
			"CALL %s.%s(%s::pg_catalog.regclass,"
			" pg_catalog.jsonb_object(ARRAY[%s]::pg_catalog.text[]), NULL, NULL%s)",
			extension_schema(),
			arguments->syncs ? "adabas_sync_from_client"
							 : "adabas_load_from_client",
			quote_literal(table), list,
			arguments->syncs ? ", NULL, NULL, NULL" : ""),
		export);
	for (int i = 0; i < PQnfields(result) && i < ADA_LENGTHOF(numbers); i++)
		numbers[i] = number_of(PQgetvalue(result, 0, i));
	PQclear(result);
	if (!arguments->syncs)
		return (Counts){.inserted = numbers[0], .rejected = numbers[1]};
	return (Counts){numbers[0], numbers[1], numbers[2], numbers[3],
					numbers[4]};
}

const char *
describe_changes(Counts counts)
{
	return format_string(
		"%lld inserted, %lld updated, %lld deleted, %lld unchanged",
		counts.inserted, counts.updated, counts.deleted, counts.unchanged);
}
