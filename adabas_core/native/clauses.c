/*
 * clauses.c
 *	  Parsing the clauses and options of retrievals and writes.
 *
 * Programs have them in more than one order, so any order is taken.
 */
#include "native/parser.h"

#include <stddef.h>

#define MAX_FILES 16
#define MAX_SORT_KEYS 3

/* Sets of verbs */
#define VERB(name) (1 << ADA_SQL_##name)
#define LISTS (VERB(FIND) | VERB(FIND_COUPLED) | VERB(COMPARE) | VERB(SORT))
#define READS (VERB(READ_ISN) | VERB(READ_LOGICAL) | VERB(READ_PHYSICAL))
#define RETRIEVALS (LISTS | READS | VERB(HISTOGRAM))
#define WRITES (VERB(INSERT) | VERB(UPDATE) | VERB(DELETE))
#define ALL (RETRIEVALS | WRITES)

typedef enum OptionKind
{
	OPTION_FLAG,  /* sets a bool */
	OPTION_VALUE, /* these two set a word */
	OPTION_WORD,
	OPTION_YES_OR_NO
} OptionKind;

#define MEMBER(name) offsetof(AdaSqlStatement, name)
#define DROPPED 0

static const struct
{
	const char *keyword;
	OptionKind kind;
	int verbs;
	size_t member;
} options[] = {
	{"AUTODBID", OPTION_FLAG, ALL, DROPPED},
	{"CIPHER", OPTION_VALUE, ALL, MEMBER(cipher)},
	{"COND-NAME", OPTION_YES_OR_NO, ALL, DROPPED},
	{"DBID", OPTION_WORD, ALL, MEMBER(dbid)},
	{"HOLD", OPTION_FLAG, LISTS | READS | WRITES, MEMBER(holds)},
	{"INDEXED", OPTION_YES_OR_NO, ALL, DROPPED},
	{"ISN", OPTION_VALUE,
	 VERB(READ_LOGICAL) | VERB(READ_PHYSICAL) | VERB(INSERT), MEMBER(isn)},
	{"ISNSIZE", OPTION_VALUE, LISTS, DROPPED},
	{"MAXTIME", OPTION_VALUE, ALL, MEMBER(max_time)},
	{"PASSWORD", OPTION_WORD, ALL, MEMBER(password)},
	{"PREFIX", OPTION_WORD, ALL, MEMBER(prefix)},
	{"SAVE", OPTION_FLAG, LISTS, MEMBER(saves)},
	{"SEQUENCE", OPTION_FLAG, VERB(READ_ISN), MEMBER(takes_next_isn)},
	{"STATIC", OPTION_YES_OR_NO, ALL, DROPPED},
	{"SUFFIX", OPTION_WORD, ALL, MEMBER(suffix)},
	{"XDBID", OPTION_WORD, ALL, MEMBER(dbid)}};

static bool
verb_is_among(const AdaSqlParser *parser, int verbs)
{
	return (verbs & 1 << parser->statement->verb) != 0;
}

static void
parse_option_value(AdaSqlParser *parser, OptionKind kind, AdaSqlWord *value)
{
	ada_sql_expect(parser, "=");
	if (kind == OPTION_YES_OR_NO)
	{
		if (!ada_sql_take(parser, "Y") && !ada_sql_take(parser, "N"))
			ada_sql_fail(parser, "Y or N");
	}
	else if (kind == OPTION_VALUE)
		*value = ada_sql_expect_value(parser);
	else if (!ada_sql_take_value(parser, value))
		*value = ada_sql_expect_name(parser, "the option's value");
}

static void
parse_option(AdaSqlParser *parser)
{
	const char *start = ada_sql_here(parser);
	AdaSqlWord dropped;
	char *member;
	int i = 0;

	while (i < ADA_LENGTHOF(options) &&
		   !ada_sql_take(parser, options[i].keyword))
		i++;
	if (i == ADA_LENGTHOF(options))
	{
		ada_sql_fail(parser, "an option, such as HOLD or SAVE");
		return;
	}
	if (!verb_is_among(parser, options[i].verbs))
		ada_sql_fail_at(
			parser, start, ADA_CAUSE_NONE,
			"expected an option of this statement, which %s is not",
			options[i].keyword);
	member = options[i].member == DROPPED
				 ? (char *) &dropped
				 : (char *) parser->statement + options[i].member;
	if (options[i].kind == OPTION_FLAG)
		*(bool *) member = true;
	else
		parse_option_value(parser, options[i].kind, (AdaSqlWord *) member);
	if (options[i].member == MEMBER(holds))
		parser->statement->returns_if_held = ada_sql_take(parser, "RETURN");
}

static void
parse_options(AdaSqlParser *parser)
{
	bool has_autodbid = false;

	do
	{
		const char *start = ada_sql_here(parser);

		has_autodbid |= ada_sql_sees(parser, "AUTODBID");
		parse_option(parser);
		if (has_autodbid && parser->statement->holds)
			ada_sql_fail_at(parser, start, ADA_CAUSE_NONE,
							"expected only one of HOLD and AUTODBID");
	} while (ada_sql_take(parser, ",") ||
			 !(ada_sql_at_end(parser) || ada_sql_sees_clause(parser)));
}

static void
parse_declare(AdaSqlParser *parser)
{
	parser->statement->cursor = ada_sql_expect_cursor(parser);
	ada_sql_expect(parser, "CURSOR");
	if (ada_sql_sees(parser, "FOR") &&
		verb_is_among(parser, WRITES | VERB(READ_ISN)))
		ada_sql_fail(parser,
					 "no FOR, since this statement is about one record");
	parser->statement->has_for = ada_sql_take(parser, "FOR");
}

/* The items of SELECT or SET. */
static void
parse_items(AdaSqlParser *parser)
{
	AdaSqlField **link = &parser->statement->fields;
	int count = 0;

	do
	{
		if (++count > ADA_SQL_MAX_ITEMS)
			ada_sql_fail_at(parser, ada_sql_here(parser), ADA_CAUSE_LIMIT,
							"a clause can name at most %d fields",
							ADA_SQL_MAX_ITEMS);
		if (verb_is_among(parser, VERB(HISTOGRAM)) &&
			ada_sql_take(parser, "COUNT ( * )"))
			continue;
		*link = ada_sql_expect_field(
			parser, verb_is_among(parser, VERB(HISTOGRAM)) ? 0 : 2);
		if (verb_is_among(parser, WRITES) && ada_sql_take(parser, "="))
			(*link)->value = ada_sql_expect_value(parser);
		link = &(*link)->next;
	} while (ada_sql_take(parser, ","));
}

static void
parse_select(AdaSqlParser *parser)
{
	parser->statement->selects_all = ada_sql_take(parser, "*");
	if (!parser->statement->selects_all)
		parse_items(parser);
}

static void
parse_files(AdaSqlParser *parser)
{
	bool is_coupled = verb_is_among(parser, VERB(FIND_COUPLED));
	int room = verb_is_among(parser, VERB(FIND)) ? MAX_FILES : 1 + is_coupled;
	AdaSqlFile **link = &parser->statement->files;

	do
	{
		*link = ada_alloc(parser->arena, sizeof(AdaSqlFile));
		(*link)->name = ada_sql_expect_name(parser, "a file");
		if (!ada_sql_sees_clause(parser))
			ada_sql_take_name(parser, &(*link)->alias);
		link = &(*link)->next;
	} while (--room > 0 && ada_sql_take(parser, ","));
	if (is_coupled && room > 0)
		ada_sql_fail(parser, "a comma and the file that the ISN is in");
	if (verb_is_among(parser, VERB(FIND)) && ada_sql_sees(parser, ","))
		ada_sql_fail_at(parser, ada_sql_here(parser), ADA_CAUSE_LIMIT,
						"FROM can name at most %d files", MAX_FILES);
}

static AdaSqlWord
parse_list(AdaSqlParser *parser)
{
	AdaSqlWord cursor;
	bool is_quoted;

	ada_sql_expect(parser, "CURSOR =");
	is_quoted = ada_sql_take(parser, "'");
	cursor = ada_sql_expect_cursor(parser);
	if (is_quoted)
		ada_sql_expect(parser, "'");
	return cursor;
}

static const char *
parse_list_operator(AdaSqlParser *parser)
{
	static const char *const operators[] = {"AND", "OR", "BUT NOT"};

	for (int i = 0; i < ADA_LENGTHOF(operators); i++)
	{
		if (ada_sql_take(parser, operators[i]))
			return operators[i];
	}
	ada_sql_fail(parser, "AND, OR or BUT NOT");
	return NULL;
}

static void
parse_where(AdaSqlParser *parser)
{
	AdaSqlStatement *statement = parser->statement;

	if (verb_is_among(parser,
					  VERB(FIND) | VERB(READ_LOGICAL) | VERB(HISTOGRAM)))
		statement->criterion = ada_sql_parse_criterion(parser);
	else if (verb_is_among(parser, VERB(SORT)))
		statement->lists[0] = parse_list(parser);
	else if (verb_is_among(parser, VERB(COMPARE)))
	{
		statement->lists[0] = parse_list(parser);
		statement->list_operator = parse_list_operator(parser);
		statement->lists[1] = parse_list(parser);
	}
	else if (verb_is_among(parser, WRITES) && ada_sql_take(parser, "CURRENT"))
	{
		ada_sql_expect(parser, "OF");
		statement->current_of = ada_sql_expect_cursor(parser);
	}
	else
	{
		if (verb_is_among(parser, WRITES) && !ada_sql_sees(parser, "ISN"))
			ada_sql_fail(parser, "ISN or CURRENT OF");
		if (!ada_sql_take(parser, "ISN EQ"))
			ada_sql_expect(parser, "ISN =");
		statement->isn = ada_sql_expect_value(parser);
	}
}

static void
parse_order_by(AdaSqlParser *parser)
{
	AdaSqlStatement *statement = parser->statement;
	AdaSqlField **link = &statement->order_by;
	int room = verb_is_among(parser, LISTS) ? MAX_SORT_KEYS : 1;

	ada_sql_expect(parser, "BY");
	do
	{
		if (room-- == 0)
			ada_sql_fail(parser, verb_is_among(parser, LISTS)
									 ? "at most 3 descriptors"
									 : "only one descriptor");
		*link = ada_sql_expect_field(parser, 0);
		link = &(*link)->next;
	} while (ada_sql_take(parser, ","));
	statement->descending =
		ada_sql_take(parser, "DESC") || ada_sql_take(parser, "DESCENDING");
	if (!statement->descending && !ada_sql_take(parser, "ASC"))
		ada_sql_take(parser, "ASCENDING");
}

static void
parse_group_by(AdaSqlParser *parser)
{
	ada_sql_expect(parser, "BY");
	parser->statement->group_by = ada_sql_expect_field(parser, 0);
}

static const struct
{
	const char *keyword;
	const char *name;
	void (*parse)(AdaSqlParser *parser);
	int allowed_in;
	int needed_in;
} clauses[] = {
	{"DECLARE", "DECLARE", parse_declare, ALL, 0},
	{"SELECT", "SELECT", parse_select, RETRIEVALS, 0},
	{"FROM", "FROM", parse_files, RETRIEVALS | VERB(DELETE),
	 RETRIEVALS | VERB(DELETE)},
	{"WHERE", "WHERE", parse_where, ALL & ~VERB(READ_PHYSICAL),
	 (LISTS & ~VERB(FIND)) | VERB(READ_ISN) | VERB(UPDATE) | VERB(DELETE)},
	{"SET", "SET", parse_items, VERB(INSERT) | VERB(UPDATE), 0},
	{"OPTIONS", "OPTIONS", parse_options, ALL, 0},
	{"ORDER", "ORDER BY", parse_order_by,
	 VERB(FIND) | VERB(SORT) | VERB(READ_LOGICAL) | VERB(HISTOGRAM),
	 VERB(SORT) | VERB(READ_LOGICAL)},
	{"GROUP", "GROUP BY", parse_group_by, VERB(HISTOGRAM), VERB(HISTOGRAM)}};

bool
ada_sql_sees_clause(AdaSqlParser *parser)
{
	for (int i = 0; i < ADA_LENGTHOF(clauses); i++)
	{
		if (ada_sql_sees(parser, clauses[i].keyword))
			return true;
	}
	return false;
}

/* Takes one of the clauses that may still come, or fails with their names. */
static void
parse_clause(AdaSqlParser *parser, bool *is_seen)
{
	AdaBuffer expected = {.arena = parser->arena};

	for (int i = 0; i < ADA_LENGTHOF(clauses); i++)
	{
		if (is_seen[i] || !verb_is_among(parser, clauses[i].allowed_in))
			continue;
		if (ada_sql_take(parser, clauses[i].keyword))
		{
			is_seen[i] = true;
			clauses[i].parse(parser);
			return;
		}
		ada_buffer_printf(&expected, "%s%s", expected.length > 0 ? ", " : "",
						  clauses[i].name);
	}
	ada_buffer_printf(&expected, "%sEND-EXEC",
					  expected.length > 0 ? " or " : "");
	ada_sql_fail(parser, ada_buffer_string(&expected));
}

void
ada_sql_parse_clauses(AdaSqlParser *parser)
{
	bool is_seen[ADA_LENGTHOF(clauses)] = {false};

	if (verb_is_among(parser, VERB(INSERT)))
		ada_sql_expect(parser, "INTO");
	if (verb_is_among(parser, VERB(INSERT) | VERB(UPDATE)))
		parse_files(parser);
	while (!ada_sql_at_end(parser))
		parse_clause(parser, is_seen);
	for (int i = 0; i < ADA_LENGTHOF(clauses); i++)
	{
		if (!is_seen[i] && verb_is_among(parser, clauses[i].needed_in))
			ada_sql_fail(parser, clauses[i].name);
	}
	if (parser->statement->saves && parser->statement->cursor.text == NULL)
		ada_sql_fail(parser, "DECLARE, which names the list that SAVE keeps");
}
