/*
 * translate.c
 *	  From a statement of Adabas Native SQL to the SQL that replaces it.
 */
#include "postgres.h"

#include "native/translator.h"
#include "table/sessions.h"

const AdaSqlStatement *
parse_native_sql(const char *text)
{
	AdaError error;
	const AdaSqlStatement *statement = ada_sql_parse(
		current_arena(), text_to_engine(ada_bytes_of_string(text)), &error);

	if (statement == NULL)
		raise_engine_error(&error);
	return statement;
}

/* The values of these options are left out, since two of them are secrets. */
static void
note_options(Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;

	if (statement->password.text != NULL)
		add_note(translator, "The password is an option of the user mapping.");
	if (statement->cipher.text != NULL)
		add_note(translator,
				 "The cipher code is an option of the user mapping.");
	if (statement->dbid.text != NULL)
		add_note(translator, "DBID is an option of the table's server.");
	if (statement->max_time.text != NULL)
		add_note(translator, "For MAXTIME, set statement_timeout.");
}

static void
note_parameters(Translator *translator)
{
	ListCell *cell;

	foreach(cell, translator->parameters)
	{
		const Parameter *parameter = lfirst(cell);

		add_note(translator,
				 psprintf(parameter->kind == PARAMETER_CURSOR
							  ? "$%d = the ISN that cursor %s read last"
							  : "$%d = :%s",
						  foreach_current_index(cell) + 1, parameter->name));
	}
}

/* A column's name can have a line break, which would end the comment. */
static const char *
with_notes(const List *notes, const char *command)
{
	List *lines = NIL;
	ListCell *cell;

	foreach(cell, notes)
	{
		char *line = psprintf("-- %s", (char *) lfirst(cell));

		for (char *c = line; (c = strpbrk(c, "\r\n")) != NULL;)
			*c = ' ';
		lines = lappend(lines, line);
	}
	if (command != NULL)
		lines = lappend(lines, psprintf("%s;", command));
	return joined(lines, "\n");
}

static const char *
command_of(Translator *translator)
{
	AdaSqlVerb verb = translator->statement->verb;

	translator->has_rows = verb <= ADA_SQL_DELETE;
	if (translator->request.purpose == TO_FETCH)
		return translate_fetch(translator);
	if (verb <= ADA_SQL_HISTOGRAM)
		return translate_retrieval(translator);
	if (verb <= ADA_SQL_DELETE)
		return translate_write(translator);
	return translate_session_statement(translator);
}

Translation *
translate_statement(TranslationRequest request)
{
	Translator translator = {.request = request,
							 .statement = request.statement};
	Translation *translation = palloc0(sizeof(Translation));
	const AdaSqlFile *file = request.statement->files;
	ListCell *cell;

	if (OidIsValid(request.cursor_table))
		attach_source(&translator, request.cursor_table)->written =
			file != NULL ? *file : (AdaSqlFile){0};
	for (; file != NULL && !OidIsValid(request.cursor_table);
		 file = file->next)
		add_source(&translator, file);
	translation->command = command_of(&translator);
	note_options(&translator);
	note_parameters(&translator);
	translation->text = with_notes(translator.notes, translation->command);
	translation->parameters = translator.parameters;
	translation->has_rows = translator.has_rows;
	if (translator.sources != NIL)
	{
		const BoundTable *table =
			((Source *) linitial(translator.sources))->table;

		translation->table = RelationGetRelid(table->relation);
		translation->dbid = table->binding.id.dbid;
		translation->file_identity = identity_of_file(table->file);
	}
	foreach(cell, translator.sources)
		bound_table_close(((Source *) lfirst(cell))->table);
	return translation;
}
