/*
 * words.c
 *	  The keywords, names and values of Native SQL.
 *
 * No keyword is reserved, since a site's fields can have any name.  What a
 * word is depends on where it stands.
 */
#include "fdt/keywords.h"
#include "native/parser.h"

#include <stdarg.h>
#include <stdio.h>

#define DIGITS "0123456789"
#define MAX_CURSOR_LENGTH 4
#define MAX_SHOWN_LENGTH 40

static bool
is_name_character(char c)
{
	return ada_is_letter(c) || (uint8_t) c >= 0x80 ||
		   (c != '\0' && strchr(DIGITS "-_#$@&/", c) != NULL);
}

static size_t
name_length(const char *text)
{
	size_t length = 0;

	while (is_name_character(text[length]))
		length++;
	return length;
}

const char *
ada_sql_here(AdaSqlParser *parser)
{
	parser->at += strspn(parser->at, " ");
	return parser->has_failed ? "" : parser->at;
}

static AdaSqlPlace
place_of(const AdaSqlParser *parser, const char *at)
{
	return parser->source.places[at - parser->source.text];
}

void
ada_sql_fail_at(AdaSqlParser *parser, const char *place, AdaCause cause,
				const char *format, ...)
{
	char reason[ADA_TEXT_SIZE];
	va_list args;

	if (parser->has_failed)
		return;
	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	ada_error_set_because(&parser->error, ADA_RSP_STATEMENT, cause,
						  "%s at line %d, position %d: %s",
						  cause == ADA_CAUSE_LIMIT ? "limit exceeded"
												   : "syntax error",
						  place_of(parser, place).line,
						  place_of(parser, place).position, reason);
	parser->has_failed = true;
}

void
ada_sql_fail(AdaSqlParser *parser, const char *expected)
{
	const char *at = ada_sql_here(parser);
	int length = (int) ADA_MAX(name_length(at), 1);

	if (*at == '\0')
		ada_sql_fail_at(parser, at, ADA_CAUSE_NONE,
						"expected %s, but the text ends", expected);
	else
		ada_sql_fail_at(parser, at, ADA_CAUSE_NONE,
						"expected %s, but found \"%.*s\"", expected,
						ADA_MIN(length, MAX_SHOWN_LENGTH), at);
}

/* What follows the phrase; or NULL. */
static const char *
after_phrase(const char *at, const char *phrase)
{
	for (; *phrase != '\0'; phrase++)
	{
		if (*phrase == ' ')
			at += strspn(at, " ");
		else if (ada_upper(*at++) != *phrase ||
				 (is_name_character(*phrase) &&
				  !is_name_character(phrase[1]) && is_name_character(*at)))
			return NULL;
	}
	return at;
}

bool
ada_sql_sees(AdaSqlParser *parser, const char *phrase)
{
	return after_phrase(ada_sql_here(parser), phrase) != NULL;
}

bool
ada_sql_take(AdaSqlParser *parser, const char *phrase)
{
	const char *after = after_phrase(ada_sql_here(parser), phrase);

	if (after == NULL)
		return false;
	parser->at = after;
	parser->words_taken++;
	return true;
}

/* Word by word, so that an error points to the one that is wrong. */
void
ada_sql_expect(AdaSqlParser *parser, const char *phrase)
{
	while (*phrase != '\0')
	{
		int length = (int) strcspn(phrase, " ");
		char word[MAX_SHOWN_LENGTH];

		snprintf(word, sizeof(word), "%.*s", length, phrase);
		if (!ada_sql_take(parser, word))
		{
			if (!is_name_character(*phrase))
				snprintf(word, sizeof(word), "\"%.*s\"", length, phrase);
			ada_sql_fail(parser, word);
		}
		phrase += length + (phrase[length] == ' ');
	}
}

bool
ada_sql_at_end(AdaSqlParser *parser)
{
	return *ada_sql_here(parser) == '\0' || ada_sql_sees(parser, "END-EXEC") ||
		   ada_sql_sees(parser, ";") || ada_sql_sees(parser, ".");
}

static AdaSqlWord
take_characters(AdaSqlParser *parser, size_t length)
{
	AdaSqlPlace place = place_of(parser, parser->at);
	AdaSqlWord word = {
		.text = ada_string_copy(parser->arena, ada_bytes(parser->at, length)),
		.line = place.line,
		.position = place.position};

	ada_check_interrupts();
	parser->at += length;
	parser->words_taken++;
	return word;
}

/* Two quotes within it stand for one. */
static AdaSqlWord
take_quoted(AdaSqlParser *parser)
{
	const char *start = parser->at;
	AdaSqlWord word = take_characters(parser, 1);
	AdaBuffer text = {.arena = parser->arena};
	const char *at = parser->at;

	for (; *at != '\0' && (at[0] != *start || at[1] == *start); at++)
	{
		at += *at == *start;
		ada_buffer_append_byte(&text, *at);
	}
	if (*at == '\0')
		ada_sql_fail_at(
			parser, start, ADA_CAUSE_NONE,
			"expected a closing quote for the text that begins here");
	else
		parser->at = at + 1;
	word.text = ada_buffer_string(&text);
	word.is_quoted = true;
	return word;
}

bool
ada_sql_take_name(AdaSqlParser *parser, AdaSqlWord *name)
{
	const char *at = ada_sql_here(parser);

	if (*at == '"')
		*name = take_quoted(parser);
	else if (is_name_character(*at) && !ada_sql_at_end(parser))
		*name = take_characters(parser, name_length(at));
	else
		return false;
	return true;
}

AdaSqlWord
ada_sql_expect_name(AdaSqlParser *parser, const char *what)
{
	AdaSqlWord name = {.text = ""};

	if (ada_sql_sees(parser, "FROM") || ada_sql_sees(parser, "WHERE") ||
		!ada_sql_take_name(parser, &name))
		ada_sql_fail(parser, what);
	return name;
}

AdaSqlWord
ada_sql_expect_cursor(AdaSqlParser *parser)
{
	const char *at = ada_sql_here(parser);
	size_t length = name_length(at);
	AdaSqlWord cursor = {.text = ""};

	if (length == 0 || length > MAX_CURSOR_LENGTH ||
		strcspn(at, "@#$") < length)
	{
		ada_sql_fail(parser, "a cursor name of 1 to 4 letters and digits");
		return cursor;
	}
	cursor = take_characters(parser, length);
	for (char *c = (char *) cursor.text; *c != '\0'; c++)
		*c = ada_upper(*c);
	return cursor;
}

/* It may be qualified and subscripted, as in REC.CODES(2). */
static AdaSqlWord
take_variable(AdaSqlParser *parser)
{
	const char *name = parser->at + 1;
	size_t length = name_length(name);
	AdaSqlWord word;

	if (length == 0)
		ada_sql_fail_at(
			parser, name, ADA_CAUSE_NONE,
			"expected the name of a variable right after the colon");
	while (name[length] == '.' && is_name_character(name[length + 1]))
		length += 1 + name_length(name + length + 1);
	if (name[length] == '(' &&
		name[length + 1 + name_length(name + length + 1)] == ')')
		length += 2 + name_length(name + length + 1);
	word = take_characters(parser, 1 + length);
	word.text++;
	word.is_variable = true;
	return word;
}

/* As in 12, -12 and 12.5; or 0 if the text begins with no number. */
static size_t
number_length(const char *text)
{
	size_t sign = *text == '-' || *text == '+';
	size_t length = sign + strspn(text + sign, DIGITS);

	if (text[length] == '.' && strspn(text + length + 1, DIGITS) > 0)
		length += 1 + strspn(text + length + 1, DIGITS);
	return length > sign && !is_name_character(text[length]) ? length : 0;
}

bool
ada_sql_take_value(AdaSqlParser *parser, AdaSqlWord *value)
{
	const char *at = ada_sql_here(parser);

	if (*at == '\'' || *at == '"')
		*value = take_quoted(parser);
	else if (*at == ':')
		*value = take_variable(parser);
	else if (number_length(at) > 0)
		*value = take_characters(parser, number_length(at));
	else
		return false;
	return true;
}

AdaSqlWord
ada_sql_expect_value(AdaSqlParser *parser)
{
	AdaSqlWord value = {.text = ""};

	if (!ada_sql_take_value(parser, &value))
		ada_sql_fail(parser, "a constant or a :variable");
	return value;
}

/* Returns its value, which is at least "least". */
static int
expect_occurrence(AdaSqlParser *parser, int least, AdaSqlWord *word)
{
	const char *at = ada_sql_here(parser);
	size_t length = strspn(at, DIGITS);
	char expected[MAX_SHOWN_LENGTH];
	int number = 0;

	for (size_t i = 0; i < length && number <= ADA_MAX_OCCURRENCES; i++)
		number = number * 10 + (at[i] - '0');
	snprintf(expected, sizeof(expected), "an index from %d to %d", least,
			 ADA_MAX_OCCURRENCES);
	if (number < least || number > ADA_MAX_OCCURRENCES)
		ada_sql_fail(parser, expected);
	else
		*word = take_characters(parser, length);
	return number;
}

static AdaSqlIndexKind
parse_index(AdaSqlParser *parser, AdaSqlIndex *index)
{
	int first;

	if (ada_sql_take(parser, "COUNT"))
		return ADA_INDEX_COUNT;
	if (ada_sql_take(parser, "LAST"))
		return ADA_INDEX_LAST;
	if (ada_sql_sees(parser, ":"))
	{
		index->first = take_variable(parser);
		return ADA_INDEX_ONE;
	}
	first = expect_occurrence(parser, 1, &index->first);

	/* Anywhere else, a hyphen is part of a name. */
	if (*ada_sql_here(parser) != '-')
		return ADA_INDEX_ONE;
	parser->at++;
	if (ada_sql_take(parser, "LAST"))
		return ADA_INDEX_TO_LAST;
	expect_occurrence(parser, first, &index->last);
	return ADA_INDEX_RANGE;
}

AdaSqlField *
ada_sql_expect_field(AdaSqlParser *parser, int indexes)
{
	AdaSqlField *field = ada_alloc(parser->arena, sizeof(AdaSqlField));

	field->name = ada_sql_expect_name(parser, "a field");
	if (parser->at[0] == '.' &&
		(is_name_character(parser->at[1]) || parser->at[1] == '"') &&
		ada_sql_take(parser, "."))
	{
		field->file = field->name;
		field->name = ada_sql_expect_name(parser, "a field");
	}
	for (int i = 0; i < indexes && ada_sql_take(parser, "("); i++)
	{
		field->indexes[i].kind = parse_index(parser, &field->indexes[i]);
		ada_sql_expect(parser, ")");
	}
	return field;
}
