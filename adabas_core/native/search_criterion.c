/*
 * search_criterion.c
 *	  Parsing the search criterion of a Native SQL statement.
 *
 *	criterion	= all {OR all}
 *	all			= term {AND term}
 *	term		= "(" criterion ")" | SETID "=" value
 *				| field comparator value | field "=" file "." field
 *				| field IN "(" value {"," value} ")" | field IS [NOT] NULL
 *				| field BETWEEN value AND value {exception}
 *	exception	= AND field NOT "=" value
 *				| AND field NOT BETWEEN value AND value
 *				| BUT NOT value [AND value]
 */
#include "native/parser.h"

#include <strings.h>

/* A sign comes before those that it begins with. */
static const struct
{
	const char *phrase;
	AdaSqlTermKind kind;
} comparators[] = {
	{"<>", ADA_TERM_NE}, {"!=", ADA_TERM_NE},    {"^=", ADA_TERM_NE},
	{"NE", ADA_TERM_NE}, {"NOT =", ADA_TERM_NE}, {"NOT EQ", ADA_TERM_NE},
	{"<=", ADA_TERM_LE}, {"LE", ADA_TERM_LE},    {">=", ADA_TERM_GE},
	{"GE", ADA_TERM_GE}, {"<", ADA_TERM_LT},     {"LT", ADA_TERM_LT},
	{">", ADA_TERM_GT},  {"GT", ADA_TERM_GT},    {"=", ADA_TERM_EQ},
	{"EQ", ADA_TERM_EQ}};

static AdaSqlTerm *
make_term(AdaSqlParser *parser, AdaSqlTermKind kind)
{
	AdaSqlTerm *term = ada_alloc(parser->arena, sizeof(AdaSqlTerm));

	term->kind = kind;
	return term;
}

static AdaSqlWord *
parse_value(AdaSqlParser *parser)
{
	AdaSqlWord *value = ada_alloc(parser->arena, sizeof(AdaSqlWord));

	*value = ada_sql_expect_value(parser);
	return value;
}

static void
parse_range(AdaSqlParser *parser, AdaSqlTerm *term)
{
	term->kind = ADA_TERM_BETWEEN;
	term->values = parse_value(parser);
	ada_sql_expect(parser, "AND");
	term->values->next = parse_value(parser);
}

static bool
are_alike(AdaSqlWord a, AdaSqlWord b)
{
	return a.text == NULL || b.text == NULL ? a.text == b.text
											: strcasecmp(a.text, b.text) == 0;
}

/* Takes "AND field NOT", if that is the field of the range before it. */
static bool
take_same_field_not(AdaSqlParser *parser, const AdaSqlField *field)
{
	AdaSqlParser ahead = *parser;
	const AdaSqlField *next;

	if (!ada_sql_take(&ahead, "AND"))
		return false;
	next = ada_sql_expect_field(&ahead, 1);
	if (!ada_sql_take(&ahead, "NOT") || !are_alike(next->file, field->file) ||
		!are_alike(next->name, field->name) ||
		!are_alike(next->indexes[0].first, field->indexes[0].first))
		return false;
	*parser = ahead;
	return true;
}

static bool
sees_and_value(const AdaSqlParser *parser)
{
	AdaSqlParser ahead = *parser;
	AdaSqlWord value;

	return ada_sql_take(&ahead, "AND") && ada_sql_take_value(&ahead, &value);
}

static AdaSqlTerm *
parse_exception(AdaSqlParser *parser, const AdaSqlField *field)
{
	bool is_short = ada_sql_take(parser, "BUT");
	AdaSqlTerm *term;

	if (is_short)
		ada_sql_expect(parser, "NOT");
	else if (!take_same_field_not(parser, field))
		return NULL;
	term = make_term(parser, ADA_TERM_EQ);
	if (ada_sql_take(parser, "BETWEEN"))
	{
		parse_range(parser, term);
		return term;
	}
	if (!ada_sql_take(parser, "=") && !ada_sql_take(parser, "EQ") && !is_short)
		ada_sql_fail(parser, "\"=\" or BETWEEN");
	term->values = parse_value(parser);
	if (is_short && sees_and_value(parser) && ada_sql_take(parser, "AND"))
	{
		term->kind = ADA_TERM_BETWEEN;
		term->values->next = parse_value(parser);
	}
	return term;
}

static bool
take_other_field(AdaSqlParser *parser, AdaSqlTerm *term)
{
	AdaSqlParser ahead = *parser;
	AdaSqlWord value;

	if (ada_sql_take_value(&ahead, &value))
		return false;
	term->other_field = ada_sql_expect_field(&ahead, 0);
	if (term->other_field->file.text == NULL)
		return false;
	*parser = ahead;
	return true;
}

static void
parse_comparison(AdaSqlParser *parser, AdaSqlTerm *term)
{
	for (int i = 0; i < ADA_LENGTHOF(comparators); i++)
	{
		if (!ada_sql_take(parser, comparators[i].phrase))
			continue;
		term->kind = comparators[i].kind;
		if (term->kind == ADA_TERM_EQ && take_other_field(parser, term))
			term->kind = ADA_TERM_LINK;
		else
			term->values = parse_value(parser);
		return;
	}
	ada_sql_fail(parser, "a comparison such as \"=\", or BETWEEN, IN or IS");
}

static AdaSqlTerm *
parse_test(AdaSqlParser *parser)
{
	AdaSqlTerm *term = make_term(parser, ADA_TERM_EQ);

	term->field = ada_sql_expect_field(parser, 1);
	if (ada_sql_take(parser, "BETWEEN"))
	{
		AdaSqlTerm **link = &term->operands;

		parse_range(parser, term);
		while ((*link = parse_exception(parser, term->field)) != NULL)
			link = &(*link)->next;
	}
	else if (ada_sql_take(parser, "IN"))
	{
		AdaSqlWord **link = &term->values;

		ada_sql_expect(parser, "(");
		do
		{
			*link = parse_value(parser);
			link = &(*link)->next;
		} while (ada_sql_take(parser, ","));
		ada_sql_expect(parser, ")");
	}
	else if (ada_sql_take(parser, "IS"))
	{
		term->kind =
			ada_sql_take(parser, "NOT") ? ADA_TERM_NOT_NULL : ADA_TERM_NULL;
		ada_sql_expect(parser, "NULL");
	}
	else
		parse_comparison(parser, term);
	return term;
}

static AdaSqlTerm *
parse_term(AdaSqlParser *parser)
{
	const char *start = ada_sql_here(parser);
	AdaSqlTerm *term;

	if (ada_sql_take(parser, "SETID ="))
	{
		term = make_term(parser, ADA_TERM_SETID);
		term->values = parse_value(parser);
		return term;
	}
	if (!ada_sql_take(parser, "("))
		return parse_test(parser);
	if (++parser->depth > ADA_SQL_MAX_DEPTH)
		ada_sql_fail_at(parser, start, ADA_CAUSE_LIMIT,
						"parentheses can be nested at most %d deep",
						ADA_SQL_MAX_DEPTH);
	term = ada_sql_parse_criterion(parser);
	ada_sql_expect(parser, ")");
	parser->depth--;
	return term;
}

static AdaSqlTerm *
parse_connective(AdaSqlParser *parser, AdaSqlTermKind kind)
{
	AdaSqlTerm *term = make_term(parser, kind);
	AdaSqlTerm **link = &term->operands;

	ada_check_stack_depth();
	do
	{
		*link = kind == ADA_TERM_OR ? parse_connective(parser, ADA_TERM_AND)
									: parse_term(parser);
		link = &(*link)->next;
	} while (ada_sql_take(parser, kind == ADA_TERM_OR ? "OR" : "AND"));
	return term->operands->next != NULL ? term : term->operands;
}

AdaSqlTerm *
ada_sql_parse_criterion(AdaSqlParser *parser)
{
	return parse_connective(parser, ADA_TERM_OR);
}
