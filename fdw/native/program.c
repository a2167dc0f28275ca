/*
 * program.c
 *	  Running statements of Native SQL, and keeping their cursors.
 *
 * As in Adabas, OPEN makes a list of ISNs, and each FETCH reads one record as
 * it is then.  So a cursor holds nothing that ends with a transaction, and
 * each FETCH checks privileges anew.  Like a saved list, a cursor belongs to
 * the connection and the role, and a rollback leaves it alone.
 *
 * A statement may fire a trigger that runs another.  So a cursor is never
 * freed, and nothing that it points to is used while a translation runs.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "native/program.h"
#include "native/run.h"
#include "table/sessions.h"

typedef struct Cursor
{
	struct Cursor *next;
	Oid role;
	char name[ADA_COMMAND_ID_LENGTH + 1];

	/* Of the statement that declared it. */
	char *text;
	Jsonb *variables;
	bool saves;
	Oid table;
	int dbid;
	uint64 file_identity;

	/* While it is open.  The rows are ISNs, or those of a histogram. */
	MemoryContext context;
	Jsonb *open_variables;
	Rows rows;
	size_t fetched;

	int64 isn; /* of the record that it read last; or 0 */
} Cursor;

/* One call of program_run. */
typedef struct Step
{
	const char *text;
	const AdaSqlStatement *statement;
	Jsonb *variables;
	Oid function;
} Step;

static Cursor *cursors;

static Cursor *
find_cursor(const AdaSqlWord *name)
{
	Cursor *cursor = cursors;

	while (cursor != NULL && (cursor->role != GetUserId() ||
							  strcmp(cursor->name, name->text) != 0))
		cursor = cursor->next;
	return cursor;
}

static Cursor *
declared_cursor(const AdaSqlWord *name)
{
	Cursor *cursor = find_cursor(name);

	if (cursor == NULL)
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_CURSOR),
			errmsg("cursor \"%s\" is not declared", printable(name->text)),
			errdetail(
				"A cursor belongs to the connection and the role that declared it."));
	return cursor;
}

pg_noreturn static void
fail_cursor(const Cursor *cursor, const char *state)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_CURSOR_STATE),
			errmsg("cursor \"%s\" %s", printable(cursor->name), state));
}

static Jsonb *
copy_jsonb(MemoryContext context, const Jsonb *jsonb)
{
	return memcpy(MemoryContextAlloc(context, VARSIZE(jsonb)), jsonb,
				  VARSIZE(jsonb));
}

static void
close_cursor(Cursor *cursor)
{
	if (cursor->context != NULL)
		MemoryContextDelete(cursor->context);
	cursor->context = NULL;
	cursor->rows = (Rows){0};
	cursor->fetched = 0;
	cursor->isn = 0;
}

static void
release_saved_list(const Cursor *cursor, Oid function)
{
	AdaSqlStatement release = {.verb = ADA_SQL_RELEASE,
							   .cursor.text = cursor->name};
	const Translation *translation;

	if (get_rel_name(cursor->table) == NULL ||
		ada_session_list(session_of_database(cursor->dbid),
						 cursor->file_identity, cursor->name) == NULL)
		return;
	translation = translate_statement(
		(TranslationRequest){&release, TO_RUN, function, cursor->table, true});
	run_translation(translation, bind_variables(translation, NIL, 0), false,
					CurrentMemoryContext);
}

static void
set_file(Cursor *cursor, const Translation *translation)
{
	cursor->table = translation->table;
	cursor->dbid = translation->dbid;
	cursor->file_identity = translation->file_identity;
}

static Cursor *
declare_cursor(const Step *step, const Translation *translation)
{
	const AdaSqlWord *name = &step->statement->cursor;
	char *text = MemoryContextStrdup(TopMemoryContext, step->text);
	Jsonb *variables = copy_jsonb(TopMemoryContext, step->variables);
	Cursor *cursor = find_cursor(name);

	if (cursor == NULL)
	{
		cursor = MemoryContextAlloc(TopMemoryContext, sizeof(Cursor));
		*cursor = (Cursor){.next = cursors, .role = GetUserId()};
		strlcpy(cursor->name, name->text, sizeof(cursor->name));
		cursors = cursor;
	}
	else
	{
		close_cursor(cursor);
		pfree(cursor->text);
		pfree(cursor->variables);
	}
	cursor->text = text;
	cursor->variables = variables;
	cursor->saves = step->statement->saves;
	set_file(cursor, translation);
	return cursor;
}

static Translation *
translate_step(const Step *step, const AdaSqlStatement *statement,
			   Purpose purpose, const Cursor *cursor)
{
	if (cursor != NULL && get_rel_name(cursor->table) == NULL)
		fail_cursor(cursor, "reads a table that was dropped");
	return translate_statement(
		(TranslationRequest){statement, purpose, step->function,
							 cursor != NULL ? cursor->table : InvalidOid,
							 cursor != NULL && cursor->saves});
}

/* An ISN means nothing in another file, even one that took the same number. */
static void
require_same_file(const Cursor *cursor, const Translation *translation)
{
	if (translation->file_identity != cursor->file_identity)
		fail_cursor(cursor, psprintf("does not read the file of table \"%s\"",
									 get_rel_name(translation->table)));
}

/* Returns the row, if there is one. */
static Jsonb *
run_for_row(const Translation *translation, const List *variables, int64 isn)
{
	Rows rows = run_translation(translation,
								bind_variables(translation, variables, isn),
								false, CurrentMemoryContext);

	return rows.count > 0 ? DatumGetJsonbP(rows.values[0]) : NULL;
}

/* A new list takes the place of one that was saved under the same name. */
static void
forget_older_list(const Step *step, const Cursor *cursor,
				  const AdaSqlStatement *statement)
{
	if (statement->verb <= ADA_SQL_SORT && !statement->saves)
		release_saved_list(cursor, step->function);
}

static void
open_cursor(const Step *step, Cursor *cursor, const AdaSqlStatement *statement)
{
	bool has_isns = statement->verb != ADA_SQL_HISTOGRAM;
	Translation *translation =
		translate_step(step, statement, has_isns ? TO_LIST : TO_RUN, NULL);
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas cursor", ALLOCSET_START_SMALL_SIZES);
	Jsonb *variables = copy_jsonb(context, step->variables);
	Rows rows;

	close_cursor(cursor);
	rows = run_translation(
		translation,
		bind_variables(translation, list_make2(variables, cursor->variables),
					   0),
		has_isns, context);
	set_file(cursor, translation);
	forget_older_list(step, cursor, statement);
	close_cursor(cursor);
	MemoryContextSetParent(context, TopMemoryContext);
	cursor->context = context;
	cursor->open_variables = variables;
	cursor->rows = rows;
}

/* It skips records that are gone.  After an error it tries the same again. */
static Jsonb *
fetch(const Step *step, Cursor *cursor, const AdaSqlStatement *statement)
{
	const Translation *translation;
	MemoryContext attempt;
	Jsonb *row = NULL;

	if (cursor->context == NULL)
		fail_cursor(cursor, "is not open");
	translation = translate_step(step, statement, TO_FETCH, cursor);
	require_same_file(cursor, translation);
	attempt = AllocSetContextCreate(CurrentMemoryContext, "Adabas fetch",
									ALLOCSET_DEFAULT_SIZES);
	cursor->isn = 0;
	while (row == NULL && cursor->fetched < cursor->rows.count)
	{
		int64 isn = DatumGetInt64(cursor->rows.values[cursor->fetched]);
		MemoryContext caller;

		CHECK_FOR_INTERRUPTS();
		MemoryContextReset(attempt);
		caller = MemoryContextSwitchTo(attempt);
		row = run_for_row(translation,
						  list_make3(step->variables, cursor->open_variables,
									 cursor->variables),
						  isn);
		MemoryContextSwitchTo(caller);
		cursor->fetched++;
		cursor->isn = row != NULL ? isn : 0;
	}
	return row;
}

/* A histogram was read whole when it was opened. */
static Jsonb *
fetch_value(Cursor *cursor)
{
	if (cursor->context == NULL)
		fail_cursor(cursor, "is not open");
	if (cursor->fetched >= cursor->rows.count)
		return NULL;
	return copy_jsonb(CurrentMemoryContext,
					  DatumGetJsonbP(cursor->rows.values[cursor->fetched++]));
}

static Jsonb *
run_cursor_statement(const Step *step)
{
	Cursor *cursor = declared_cursor(&step->statement->cursor);
	AdaSqlVerb verb = step->statement->verb;
	const AdaSqlStatement *declaration;

	if (verb == ADA_SQL_CLOSE || verb == ADA_SQL_RELEASE)
	{
		release_saved_list(cursor, step->function);
		close_cursor(cursor);
		return NULL;
	}
	declaration = parse_native_sql(cursor->text);
	if (!declaration->has_for)
		fail_cursor(cursor, "was declared without FOR");
	if (verb == ADA_SQL_OPEN)
	{
		open_cursor(step, cursor, declaration);
		return NULL;
	}
	return declaration->verb == ADA_SQL_HISTOGRAM
			   ? fetch_value(cursor)
			   : fetch(step, cursor, declaration);
}

/* In a join with the table, the list might not be made if the file is empty.
 */
static Jsonb *
run_saving(const Step *step)
{
	Cursor *cursor = declare_cursor(
		step, translate_step(step, step->statement, TO_RUN, NULL));

	open_cursor(step, cursor, step->statement);
	return fetch(step, cursor, step->statement);
}

static bool
needs_record(const AdaSqlStatement *statement)
{
	AdaSqlVerb verb = statement->verb;

	return verb == ADA_SQL_UPDATE || verb == ADA_SQL_DELETE ||
		   verb == ADA_SQL_HOLD ||
		   (verb == ADA_SQL_READ_ISN && !statement->takes_next_isn);
}

static int64
isn_of_row(Jsonb *row)
{
	const JsonbValue *isn =
		row != NULL ? getKeyJsonValueFromContainer(&row->root, "isn", 3, NULL)
					: NULL;

	return isn != NULL && isn->type == jbvNumeric
			   ? DatumGetInt64(DirectFunctionCall1(
					 numeric_int8, NumericGetDatum(isn->val.numeric)))
			   : 0;
}

/* A statement that acts where it stands, on at most one record. */
static Jsonb *
run_single(const Step *step)
{
	const AdaSqlStatement *statement = step->statement;
	bool is_hold = statement->verb == ADA_SQL_HOLD;
	const AdaSqlWord *at =
		is_hold ? &statement->cursor : &statement->current_of;
	const Cursor *current = at->text != NULL ? declared_cursor(at) : NULL;
	const Translation *translation =
		translate_step(step, statement, TO_RUN, is_hold ? current : NULL);
	int64 isn = current != NULL ? current->isn : 0;
	Jsonb *row;

	if (translation->command == NULL)
		return NULL;
	if (statement->verb >= ADA_SQL_INSERT && statement->verb <= ADA_SQL_DELETE)
		PreventCommandIfReadOnly("a Native SQL statement that writes");
	if (current != NULL && isn == 0)
		fail_cursor(current, "is not at a record");
	if (current != NULL && statement->verb != ADA_SQL_INSERT)
		require_same_file(current, translation);
	row = run_for_row(translation, list_make1(step->variables), isn);
	if (row == NULL && needs_record(statement))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("foreign table \"%s\" has no record with ISN %s%s",
					   get_rel_name(translation->table),
					   statement->isn.is_variable ? ":" : "",
					   current != NULL ? psprintf(INT64_FORMAT, isn)
									   : printable(statement->isn.text)),
				errdetail("Adabas gives response 113."));
	if (statement->verb <= ADA_SQL_DELETE && statement->cursor.text != NULL)
	{
		Cursor *cursor = declare_cursor(step, translation);

		forget_older_list(step, cursor, statement);
		cursor->isn = isn_of_row(row);
	}
	return row;
}

const char *
program_translate(const char *text, Oid function)
{
	Step step = {text, parse_native_sql(text), NULL, function};
	AdaSqlVerb verb = step.statement->verb;
	const Cursor *cursor = verb == ADA_SQL_CLOSE || verb == ADA_SQL_HOLD ||
								   verb == ADA_SQL_RELEASE
							   ? find_cursor(&step.statement->cursor)
							   : NULL;

	if (cursor != NULL && get_rel_name(cursor->table) == NULL)
		cursor = NULL;
	return translate_step(&step, step.statement, TO_SHOW, cursor)->text;
}

Jsonb *
program_run(const char *text, Jsonb *variables, Oid function)
{
	Step step = {text, parse_native_sql(text), variables, function};

	switch (step.statement->verb)
	{
		case ADA_SQL_COMMIT:
		case ADA_SQL_DBCLOSE:
		case ADA_SQL_RELEASE_ISN:
		case ADA_SQL_ROLLBACK:
			ereport(
				ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg(
					"a function cannot end a transaction or release a hold"),
				errdetail("Run the SQL in the hint instead."),
				errhint("%s", program_translate(text, function)));
			return NULL;
		case ADA_SQL_OPEN:
		case ADA_SQL_FETCH:
		case ADA_SQL_CLOSE:
		case ADA_SQL_RELEASE:
			return run_cursor_statement(&step);
		default:
			if (!step.statement->has_for)
				return step.statement->saves ? run_saving(&step)
											 : run_single(&step);
			declare_cursor(
				&step, translate_step(&step, step.statement, TO_RUN, NULL));
			return NULL;
	}
}
