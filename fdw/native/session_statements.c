/*
 * session_statements.c
 *	  Translating the statements that neither read nor write records.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_foreign_table.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"

#include "native/translator.h"

/* InvalidOid unless all our tables on the search path have the same server. */
static Oid
server_on_search_path(void)
{
	Relation catalog = table_open(ForeignTableRelationId, AccessShareLock);
	SysScanDesc scan =
		systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
	List *servers = NIL;
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		Form_pg_foreign_table table = (Form_pg_foreign_table) GETSTRUCT(row);

		if (server_is_ours(table->ftserver) &&
			RelationIsVisible(table->ftrelid))
			servers = list_append_unique_oid(servers, table->ftserver);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return list_length(servers) == 1 ? linitial_oid(servers) : InvalidOid;
}

/* If nothing tells the server, the variable :SERVER must. */
static const char *
server_sql(Translator *translator)
{
	const AdaSqlWord variable = {
		.text = "SERVER", .is_variable = true, .line = 1, .position = 1};
	Oid server =
		translator->sources != NIL
			? ((Source *) linitial(translator->sources))->table->binding.server
			: server_on_search_path();

	return OidIsValid(server)
			   ? quote_literal_cstr(GetForeignServer(server)->servername)
			   : parameter_sql(translator, PARAMETER_VALUE, &variable, NAMEOID,
							   NULL);
}

static const char *
named_argument(Translator *translator, const char *name,
			   const AdaSqlWord *word)
{
	return word->text != NULL
			   ? psprintf(", %s => %s", name, text_sql(translator, word))
			   : "";
}

/* A call on the server, with the statement's user data if it has any. */
static const char *
server_call(Translator *translator, const char *function,
			const char *arguments)
{
	const AdaSqlStatement *statement = translator->statement;
	const char *server = server_sql(translator);
	const char *call;

	if (statement->user_data.text != NULL)
		arguments = psprintf("%s, convert_to(%s, 'UTF8')", arguments,
							 text_sql(translator, &statement->user_data));
	call = call_sql(translator, function, NULL,
					psprintf("%s%s", server, arguments));
	translator->has_rows = statement->into.text != NULL;
	if (!translator->has_rows)
		return psprintf("SELECT %s", call);
	add_note(translator,
			 psprintf("user_data goes to :%s", text_of(&statement->into)));
	return psprintf("SELECT convert_from(%s, 'UTF8') AS user_data", call);
}

static const char *
file_list(const Translator *translator, const char *name, bool is_updated)
{
	List *numbers = NIL;
	ListCell *cell;

	foreach(cell, translator->sources)
	{
		const Source *source = lfirst(cell);

		if (source->written.is_updated == is_updated)
			numbers =
				lappend(numbers, psprintf("%d", source->table->file->number));
	}
	return numbers != NIL
			   ? psprintf(", %s => '{%s}'", name, joined(numbers, ","))
			   : "";
}

static const char *
generate_sql(Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;
	const char *prefix =
		named_argument(translator, "prefix", &statement->prefix);
	const char *suffix =
		named_argument(translator, "suffix", &statement->suffix);

	translator->has_rows = true;
	return psprintf(
		"SELECT %s AS declarations",
		call_sql(translator, "adabas_generate", linitial(translator->sources),
				 psprintf("'%s'%s%s", statement->is_pl1 ? "PL/I" : "COBOL",
						  prefix, suffix)));
}

static const char *
release_sql(Translator *translator)
{
	const char *list = text_sql(translator, &translator->statement->cursor);

	if (translator->sources != NIL)
		return psprintf("SELECT %s",
						call_sql(translator, "adabas_release_list",
								 linitial(translator->sources), list));
	add_note(translator,
			 psprintf("Call adabas_release_list(table, %s), with the table "
					  "that the cursor reads.",
					  list));
	return NULL;
}

static const char *
only_note(Translator *translator, const char *note)
{
	add_note(translator, note);
	return NULL;
}

static const char *
translate_cursor_statement(Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;
	const char *cursor = quote_identifier(sql_name_of(&statement->cursor));

	switch (statement->verb)
	{
		case ADA_SQL_OPEN:
			return only_note(
				translator,
				psprintf(
					"OPEN needs no counterpart: run the DECLARE of %s here, "
					"which opens it.",
					cursor));
		case ADA_SQL_FETCH:
			return psprintf("FETCH %s", cursor);
		case ADA_SQL_CLOSE:
			return translator->request.cursor_saves
					   ? psprintf("CLOSE %s;\n%s", cursor,
								  release_sql(translator))
					   : psprintf("CLOSE %s", cursor);
		case ADA_SQL_HOLD:
			translator->has_rows = true;
			if (translator->sources != NIL)
				return translate_fetch(translator);
			return only_note(
				translator,
				psprintf("Add FOR UPDATE%s to the query of cursor %s.",
						 statement->returns_if_held ? " NOWAIT" : "", cursor));
		case ADA_SQL_RELEASE:
			return release_sql(translator);
		case ADA_SQL_RELEASE_ISN:
			add_note(translator, "Set this savepoint before the hold. "
								 "All changes since then are undone too.");
			return psprintf("ROLLBACK TO SAVEPOINT %s", cursor);
		default:
			return only_note(translator,
							 "SAVE and RESTORE need no counterpart: the "
							 "connection keeps cursors and lists.");
	}
}

const char *
translate_session_statement(Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;

	switch (statement->verb)
	{
		case ADA_SQL_BEGIN:
			return only_note(translator,
							 "BEGIN needs no counterpart: it only marks where "
							 "the precompiler puts its declarations.");
		case ADA_SQL_CHECKPOINT:
			return server_call(
				translator, "adabas_checkpoint",
				psprintf(", %s", text_sql(translator, &statement->user)));
		case ADA_SQL_COMMIT:
			if (statement->user_data.text == NULL)
				return "COMMIT";
			return psprintf(
				"%s;\nCOMMIT",
				server_call(translator, "adabas_write_user_data", ""));
		case ADA_SQL_CONNECT:
			return server_call(
				translator, "adabas_connect",
				psprintf(
					"%s%s%s", file_list(translator, "read_files", false),
					file_list(translator, "update_files", true),
					named_argument(translator, "user_id", &statement->user)));
		case ADA_SQL_DBCLOSE:
			return psprintf("%s;\nCOMMIT",
							server_call(translator, "adabas_disconnect", ""));
		case ADA_SQL_GENERATE:
			return generate_sql(translator);
		case ADA_SQL_READ_USERDATA:
			return server_call(
				translator, "adabas_read_user_data",
				named_argument(translator, "user_id", &statement->user));
		case ADA_SQL_ROLLBACK:
			if (statement->files != NULL)
				add_note(translator, "WITHOUT has no counterpart: this undoes "
									 "the changes to every file.");
			return "ROLLBACK";
		case ADA_SQL_TRACE_OFF:
			return "SET adabas_fdw.trace = off";
		case ADA_SQL_TRACE_ON:
			return "SET adabas_fdw.trace = on";
		case ADA_SQL_WHENEVER:
			return only_note(translator,
							 "WHENEVER needs no counterpart: a statement that "
							 "fails raises an error, which an EXCEPTION block "
							 "can catch.");
		case ADA_SQL_WRITE_TO_LOG:
			return server_call(translator, "adabas_write_log", "");
		default:
			return translate_cursor_statement(translator);
	}
}
