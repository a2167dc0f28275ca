/*
 * statement.c
 *	  Parsing a statement of Adabas Native SQL: its delimiters, its verb, and
 *	  all that follows a verb that has no clauses.
 */
#include "base/utf8.h"
#include "native/parser.h"

static void
parse_cursor(AdaSqlParser *parser)
{
	parser->statement->cursor = ada_sql_expect_cursor(parser);
}

static void
parse_hold(AdaSqlParser *parser)
{
	parse_cursor(parser);
	parser->statement->holds = true;
	parser->statement->returns_if_held = ada_sql_take(parser, "RETURN");
}

static void
parse_begin(AdaSqlParser *parser)
{
	if (!ada_sql_at_end(parser))
		ada_sql_expect(parser, "DECLARE SECTION");
}

/* An optional "keyword = value". */
static void
parse_setting(AdaSqlParser *parser, const char *keyword, AdaSqlWord *value)
{
	if (!ada_sql_take(parser, keyword))
		return;
	ada_sql_expect(parser, "=");
	*value = ada_sql_expect_value(parser);
}

static void
parse_user_data(AdaSqlParser *parser)
{
	parse_setting(parser, "USERDATA", &parser->statement->user_data);
}

static void
parse_checkpoint(AdaSqlParser *parser)
{
	ada_sql_expect(parser, "USER =");
	parser->statement->user = ada_sql_expect_value(parser);
	parse_user_data(parser);
}

static void
parse_commit(AdaSqlParser *parser)
{
	ada_sql_take(parser, "WORK");
	parse_user_data(parser);
}

static AdaSqlFile *
parse_file(AdaSqlParser *parser)
{
	AdaSqlFile *file = ada_alloc(parser->arena, sizeof(AdaSqlFile));

	file->name = ada_sql_expect_name(parser, "a file");
	return file;
}

static void
parse_rollback(AdaSqlParser *parser)
{
	ada_sql_take(parser, "WORK");
	if (ada_sql_take(parser, "WITHOUT"))
		parser->statement->files = parse_file(parser);
}

static void
parse_into(AdaSqlParser *parser)
{
	ada_sql_expect(parser, "INTO");
	if (!ada_sql_sees(parser, ":"))
		ada_sql_fail(parser, "a :variable");
	parser->statement->into = ada_sql_expect_value(parser);
}

static void
parse_read_user_data(AdaSqlParser *parser)
{
	parse_into(parser);
	parse_setting(parser, "USERID", &parser->statement->user);
}

static void
parse_write_to_log(AdaSqlParser *parser)
{
	ada_sql_expect(parser, "TO LOG USERDATA =");
	parser->statement->user_data = ada_sql_expect_value(parser);
}

/* Options of which no list is known: any "keyword [= word]". */
static void
parse_open_options(AdaSqlParser *parser)
{
	while (!ada_sql_at_end(parser))
	{
		AdaSqlWord dropped;
		AdaSqlWord *value =
			ada_sql_sees(parser, "PREFIX")   ? &parser->statement->prefix
			: ada_sql_sees(parser, "SUFFIX") ? &parser->statement->suffix
											 : &dropped;

		ada_sql_expect_name(parser, "an option");
		if (ada_sql_take(parser, "=") && !ada_sql_take_value(parser, value))
			*value = ada_sql_expect_name(parser, "the option's value");
	}
}

static void
parse_connect(AdaSqlParser *parser)
{
	AdaSqlStatement *statement = parser->statement;
	AdaSqlFile **link = &statement->files;

	ada_sql_take_value(parser, &statement->user);
	if (ada_sql_take(parser, "IDENTIFIED BY"))
		statement->password = ada_sql_expect_value(parser);
	for (;;)
	{
		bool is_updated =
			ada_sql_take(parser, "UPD") || ada_sql_take(parser, "EXU");

		if (!is_updated && !ada_sql_take(parser, "ACC"))
			break;
		ada_sql_expect(parser, "=");
		do
		{
			*link = parse_file(parser);
			(*link)->is_updated = is_updated;
			link = &(*link)->next;
		} while (ada_sql_take(parser, ","));
	}
	if (ada_sql_take(parser, "AND USERDATA"))
		parse_into(parser);
	if (ada_sql_take(parser, "OPTIONS"))
		parse_open_options(parser);
}

static void
parse_generate(AdaSqlParser *parser)
{
	ada_sql_expect(parser, "FILE =");
	parser->statement->files = parse_file(parser);
	parse_open_options(parser);
}

static void
parse_whenever(AdaSqlParser *parser)
{
	ada_sql_expect(parser, "SQLERROR");
	if (ada_sql_take(parser, "GOTO") || ada_sql_take(parser, "GO TO"))
		ada_sql_expect_name(parser, "a label");
	else if (!ada_sql_take(parser, "CONTINUE"))
		ada_sql_fail(parser, "CONTINUE or GO TO");
}

/* A phrase comes before those that it begins with. */
static const struct
{
	const char *phrase;
	AdaSqlVerb verb;
	void (*parse)(AdaSqlParser *parser);
} verbs[] = {
	{"BEGIN", ADA_SQL_BEGIN, parse_begin},
	{"CHECKPOINT", ADA_SQL_CHECKPOINT, parse_checkpoint},
	{"CLOSE", ADA_SQL_CLOSE, parse_cursor},
	{"COMMIT", ADA_SQL_COMMIT, parse_commit},
	{"COMPARE ISN LISTS", ADA_SQL_COMPARE, ada_sql_parse_clauses},
	{"COMPARE ISN", ADA_SQL_COMPARE, ada_sql_parse_clauses},
	{"COMPARE", ADA_SQL_COMPARE, ada_sql_parse_clauses},
	{"CONNECT", ADA_SQL_CONNECT, parse_connect},
	{"COPY", ADA_SQL_GENERATE, parse_generate},
	{"DBCLOSE", ADA_SQL_DBCLOSE, parse_user_data},
	{"DELETE", ADA_SQL_DELETE, ada_sql_parse_clauses},
	{"FETCH", ADA_SQL_FETCH, parse_cursor},
	{"FIND COUPLED", ADA_SQL_FIND_COUPLED, ada_sql_parse_clauses},
	{"FIND", ADA_SQL_FIND, ada_sql_parse_clauses},
	{"GENERATE", ADA_SQL_GENERATE, parse_generate},
	{"HISTOGRAM", ADA_SQL_HISTOGRAM, ada_sql_parse_clauses},
	{"HOLD", ADA_SQL_HOLD, parse_hold},
	{"INSERT", ADA_SQL_INSERT, ada_sql_parse_clauses},
	{"OPEN", ADA_SQL_OPEN, parse_cursor},
	{"READ ISN", ADA_SQL_READ_ISN, ada_sql_parse_clauses},
	{"READ LOGICAL", ADA_SQL_READ_LOGICAL, ada_sql_parse_clauses},
	{"READ PHYSICAL SEQUENCE", ADA_SQL_READ_PHYSICAL, ada_sql_parse_clauses},
	{"READ PHYSICAL", ADA_SQL_READ_PHYSICAL, ada_sql_parse_clauses},
	{"READ USERDATA", ADA_SQL_READ_USERDATA, parse_read_user_data},
	{"READ", ADA_SQL_READ_PHYSICAL, ada_sql_parse_clauses},
	{"RELEASE ISN", ADA_SQL_RELEASE_ISN, parse_cursor},
	{"RELEASE", ADA_SQL_RELEASE, parse_cursor},
	{"RESTORE", ADA_SQL_SAVE, parse_cursor},
	{"ROLLBACK", ADA_SQL_ROLLBACK, parse_rollback},
	{"SAVE", ADA_SQL_SAVE, parse_cursor},
	{"SORT ISN LISTS", ADA_SQL_SORT, ada_sql_parse_clauses},
	{"SORT ISN", ADA_SQL_SORT, ada_sql_parse_clauses},
	{"SORT", ADA_SQL_SORT, ada_sql_parse_clauses},
	{"TRACE OFF", ADA_SQL_TRACE_OFF, NULL},
	{"TRACE ON", ADA_SQL_TRACE_ON, NULL},
	{"UPDATE", ADA_SQL_UPDATE, ada_sql_parse_clauses},
	{"WHENEVER", ADA_SQL_WHENEVER, parse_whenever},
	{"WRITE", ADA_SQL_WRITE_TO_LOG, parse_write_to_log}};

static void
parse_statement(AdaSqlParser *parser)
{
	for (int i = 0; i < ADA_LENGTHOF(verbs); i++)
	{
		if (!ada_sql_take(parser, verbs[i].phrase))
			continue;
		parser->statement->verb = verbs[i].verb;
		if (verbs[i].parse != NULL)
			verbs[i].parse(parser);
		return;
	}
	if (ada_sql_take(parser, "TRACE"))
		ada_sql_fail(parser, "ON or OFF");
	if (!ada_sql_sees_clause(parser))
		ada_sql_fail(parser, "a statement, such as FIND or FETCH");
	parser->statement->verb = ADA_SQL_FIND;
	ada_sql_parse_clauses(parser);
}

static AdaSqlParser
parse_block(AdaArena *arena, AdaSqlSource source)
{
	AdaSqlParser parser = {.arena = arena,
						   .source = source,
						   .at = source.text,
						   .statement =
							   ada_alloc(arena, sizeof(AdaSqlStatement))};
	bool has_exec = ada_sql_take(&parser, "EXEC");

	if (has_exec)
		ada_sql_expect(&parser, "ADABAS");
	parse_statement(&parser);
	if (!ada_sql_at_end(&parser))
		ada_sql_fail(&parser, "END-EXEC");
	parser.statement->is_pl1 = has_exec && ada_sql_sees(&parser, ";");
	ada_sql_take(&parser, "END-EXEC");
	if (!ada_sql_take(&parser, "."))
		ada_sql_take(&parser, ";");
	if (*ada_sql_here(&parser) != '\0')
		ada_sql_fail(&parser, "nothing after the end of the statement");
	return parser;
}

/*
 * Nothing says whether a text is in COBOL's columns, so it is read both ways.
 * Free form goes first, since it drops nothing, unless the text has remarks in
 * column 73 that could pass for code.  If both fail, the error is that of the
 * reading that got further.
 */
AdaSqlStatement *
ada_sql_parse(AdaArena *arena, AdaBytes text, AdaError *error)
{
	AdaSqlSource free_form;
	AdaSqlSource columns;
	AdaSqlParser first;
	AdaSqlParser second;

	if (text.length > ADA_SQL_MAX_LENGTH)
	{
		ada_error_set_because(error, ADA_RSP_STATEMENT, ADA_CAUSE_LIMIT,
							  "statement is longer than %d bytes",
							  ADA_SQL_MAX_LENGTH);
		return NULL;
	}
	if (!ada_utf8_is_regular(text))
	{
		ada_error_set_because(error, ADA_RSP_STATEMENT, ADA_CAUSE_CHARACTER,
							  "statement is not valid UTF-8");
		return NULL;
	}
	free_form = ada_sql_source(arena, text, false);
	columns = ada_sql_source(arena, text, true);
	first = parse_block(arena, columns.has_remarks ? columns : free_form);
	if (!first.has_failed)
		return first.statement;
	second = parse_block(arena, columns.has_remarks ? free_form : columns);
	if (!second.has_failed)
		return second.statement;
	*error =
		second.words_taken > first.words_taken ? second.error : first.error;
	return NULL;
}
