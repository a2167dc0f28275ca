/*
 * search_buffer.c
 *	  Parsing search buffers.
 *
 *	buffer		= term {"," connector "," term} "."
 *	connector	= S | N | O | D | R | Y
 *	term		= name [occurrence] {"," attribute}
 *				| name "S"
 *				| "(" command ID ")"
 *	attribute	= length | format | E(mask) | comparator
 *
 * All that can be known without the values is checked here, once.
 */
#include "search/search_buffer.h"

#include <ctype.h>
#include <strings.h>

/* Of response 60. */
#define SUBCODE_EARLY_END 1
#define SUBCODE_WORD 8

typedef struct Parser
{
	const AdaFdt *fdt;
	AdaSearchRules rules;
	AdaBytes text;
	size_t at;
	AdaBytes token;
	size_t token_offset;
	bool at_end; /* the token was followed by the period */
	AdaError *error;
} Parser;

static bool
locate(AdaError *error, size_t offset)
{
	ada_error_detail(error, "At character %zu of the search buffer.",
					 offset + 1);
	return false;
}

#define fail_at(parser, offset, response, ...)                                \
	(ada_error_set((parser)->error, (response), __VA_ARGS__),                 \
	 locate((parser)->error, (offset)))

static bool
fail_syntax(Parser *parser, const char *expected)
{
	AdaBytes token = parser->token;

	for (size_t i = 0; i < token.length; i++)
	{
		if (token.data[i] < ' ' || token.data[i] > '~')
			return fail_at(
				parser, parser->token_offset + i, ADA_RSP_SEARCH_SYNTAX,
				"invalid byte %02X in search buffer", token.data[i]);
	}
	ada_error_set(parser->error, ADA_RSP_SEARCH_SYNTAX,
				  "search buffer has \"%.*s\" where %s belongs",
				  (int) ADA_MIN(token.length, 20), (const char *) token.data,
				  expected);
	parser->error->subcode = SUBCODE_WORD;
	return locate(parser->error, parser->token_offset);
}

/* Reads up to the next comma or period outside parentheses. */
static bool
next_token(Parser *parser)
{
	const uint8_t *text = parser->text.data;
	bool in_parentheses = false;
	size_t at = parser->at;

	while (at < parser->text.length && text[at] == ' ')
		at++;
	parser->token_offset = at;
	for (; at < parser->text.length; at++)
	{
		if (text[at] == '(' || text[at] == ')')
			in_parentheses = text[at] == '(';
		else if (!in_parentheses && (text[at] == ',' || text[at] == '.'))
			break;
	}
	if (at == parser->text.length)
	{
		ada_error_set(parser->error, ADA_RSP_SEARCH_SYNTAX,
					  "search buffer does not end with a period");
		parser->error->subcode = SUBCODE_EARLY_END;
		return locate(parser->error, at);
	}

	parser->at = at + 1;
	parser->at_end = text[at] == '.';
	while (at > parser->token_offset && text[at - 1] == ' ')
		at--;
	parser->token =
		ada_bytes(text + parser->token_offset, at - parser->token_offset);
	return true;
}

static bool
token_is(AdaBytes token, const char *word)
{
	return token.length == strlen(word) &&
		   strncasecmp((const char *) token.data, word, token.length) == 0;
}

/* The token's one letter, if it is among these; else 0. */
static char
token_letter(AdaBytes token, const char *letters)
{
	int letter = token.length == 1 ? toupper(token.data[0]) : 0;

	return letter != 0 && strchr(letters, letter) != NULL ? (char) letter : 0;
}

static bool
token_number(AdaBytes token, size_t *number)
{
	*number = 0;
	for (size_t i = 0; i < token.length; i++)
	{
		if (token.data[i] < '0' || token.data[i] > '9')
			return false;
		*number = ADA_MIN(*number * 10 + (token.data[i] - '0'), INT32_MAX);
	}
	return token.length > 0;
}

static bool
token_comparator(AdaBytes token, AdaComparator *comparator)
{
	static const char *const symbols[] = {"=", "<>", "<", "<=", ">", ">="};

	for (int i = 0; i < ADA_LENGTHOF(symbols); i++)
	{
		if (token_is(token, ada_comparator_name(i)) ||
			token_is(token, symbols[i]))
		{
			*comparator = i;
			return true;
		}
	}
	return false;
}

/*
 * What the token has between an opening and a closing parenthesis; or absent.
 */
static AdaBytes
token_inside(AdaBytes token, const char *opening)
{
	size_t length = strlen(opening);

	if (token.length <= length || token.data[token.length - 1] != ')' ||
		!token_is(ada_bytes(token.data, length), opening))
		return ADA_ABSENT;
	return ada_bytes(token.data + length, token.length - length - 1);
}

const AdaField *
ada_search_value_field(const AdaField *field)
{
	if (field->kind == ADA_PHONETIC ||
		(field->kind == ADA_COLLATION && !ada_field_has(field, ADA_HE)))
		return field->parts[0].parent;
	return field;
}

/* What follows a field's name: nothing, "S", or an occurrence. */
static bool
parse_suffix(Parser *parser, AdaSearchTerm *term, AdaBytes suffix)
{
	const AdaField *field = term->field;
	size_t occurrence;

	if (suffix.length == 0)
		return true;
	if (token_is(suffix, "S"))
	{
		term->is_null_indicator = true;
		return ada_field_has(field, ADA_NC) ||
			   fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "field %s has no null indicator, since it is not NC",
					   ada_field_label(field).text);
	}
	if (!token_number(suffix, &occurrence))
		return fail_syntax(parser, "a field");
	if (field->periodic == NULL)
		return fail_at(
			parser, term->offset, ADA_RSP_SEARCH_CONTENT,
			"field %s has no occurrences, since it is not in a periodic group",
			ada_field_label(field).text);
	if (occurrence < 1 || occurrence > ADA_MAX_OCCURRENCES)
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "occurrence %zu of field %s is not from 1 to %d",
					   occurrence, ada_field_label(field).text,
					   ADA_MAX_OCCURRENCES);
	term->occurrence = (int) occurrence;
	return true;
}

static bool
parse_subject(Parser *parser, AdaSearchTerm *term)
{
	AdaBytes token = parser->token;
	AdaBytes command_id = token_inside(token, "(");
	char name[3] = "";

	term->offset = parser->token_offset;
	if (command_id.length > 0 && command_id.length <= ADA_COMMAND_ID_LENGTH)
	{
		memcpy(term->command_id, command_id.data, command_id.length);
		return true;
	}
	if (parser->rules == ADA_SQL_RULES && token_is(token, "ISN"))
	{
		term->field = &ada_isn_field;
		return true;
	}
	if (token.length < 2 || token.data[0] > 'z' || token.data[1] > 'z' ||
		!isalpha(token.data[0]) || !isalnum(token.data[1]))
		return fail_syntax(parser, "a field");

	memcpy(name, token.data, 2);
	term->field = ada_fdt_field(parser->fdt, name);
	if (term->field == NULL)
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "file has no field %s", name);
	if (ada_field_is_group(term->field))
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "group %s cannot be searched",
					   ada_field_label(term->field).text);
	return parse_suffix(parser, term, ada_bytes_after(token, 2));
}

/* Reads the attributes of a term, and the connector after them, if any. */
static bool
parse_attributes(Parser *parser, AdaSearchTerm *term, char *connector)
{
	bool takes_value = term->field != NULL && !term->is_null_indicator;
	int stage = 0; /* attributes come once each, in order */

	if (takes_value)
	{
		term->format = ada_search_value_field(term->field)->format;
		term->length = ada_search_value_field(term->field)->length;
	}
	for (*connector = 0; !parser->at_end;)
	{
		AdaBytes token;
		size_t length;

		if (!next_token(parser))
			return false;
		token = parser->token;
		*connector = token_letter(token, "SNODRY");
		if (*connector != 0)
			return !parser->at_end ||
				   fail_at(parser, parser->token_offset, ADA_RSP_SEARCH_SYNTAX,
						   "search buffer ends with connector %c", *connector);
		if (takes_value && stage < 1 && token_number(token, &length))
		{
			term->length = length;
			stage = 1;
		}
		else if (takes_value && stage < 2 &&
				 token_letter(token, "ABFGPUW") != 0)
		{
			term->format = token_letter(token, "ABFGPUW");
			stage = 2;
		}
		else if (takes_value && stage < 3 &&
				 ada_mask_named(token_inside(token, "E(")) != ADA_MASK_NONE)
		{
			term->mask = ada_mask_named(token_inside(token, "E("));
			stage = 3;
		}
		else if (term->field != NULL && stage < 4 &&
				 token_comparator(token, &term->comparator))
		{
			term->has_comparator = true;
			stage = 4;
		}
		else
			return fail_syntax(parser, takes_value && stage < 4
										   ? "an attribute or a connector"
										   : "a connector");
	}
	return true;
}

static bool
check_attributes(Parser *parser, const AdaSearchTerm *term)
{
	const AdaField *field = term->field;

	if (field == NULL)
		return true;
	if (term->is_null_indicator)
		return term->comparator <= ADA_NE ||
			   fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "null indicator of field %s takes only EQ and NE",
					   ada_field_label(field).text);
	if (!ada_format_converts(ada_search_value_field(field), term->format,
							 false))
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "field %s of format %c cannot be searched in format %c",
					   ada_field_label(field).text, field->format,
					   term->format);
	if (!ada_format_has_length(term->format, term->length))
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "invalid length %zu for format %c in field %s",
					   term->length, term->format,
					   ada_field_label(field).text);
	if (term->mask != ADA_MASK_NONE &&
		(ada_field_mask(field) == ADA_MASK_NONE ||
		 ada_field_order(field) != ADA_BY_INTEGER ||
		 (term->mask == ADA_MASK_TIME) !=
			 (ada_field_mask(field) == ADA_MASK_TIME)))
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "field %s cannot be searched under mask %s",
					   ada_field_label(field).text,
					   ada_masks[term->mask].name);
	if (field->kind == ADA_PHONETIC &&
		(term->comparator != ADA_EQ || term->connector == 'S'))
		return fail_at(
			parser, term->offset, ADA_RSP_SEARCH_CONTENT,
			"phonetic descriptor %s can be searched for equality only",
			ada_field_label(field).text);
	return true;
}

static bool
is_range_end(const AdaSearchTerm *term, AdaComparator open,
			 AdaComparator closed)
{
	return !term->is_null_indicator &&
		   (term->comparator == ADA_EQ || term->comparator == open ||
			term->comparator == closed);
}

/* S, N and O join values of one field. */
static bool
check_connector(Parser *parser, const AdaSearchTerm *before,
				const AdaSearchTerm *term)
{
	char connector = term->connector;

	if (connector != 'S' && connector != 'N' && connector != 'O')
		return true;
	if (term->field == NULL || term->field != before->field ||
		(connector != 'O' && term->occurrence != before->occurrence))
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "connector %c needs the same field on both sides",
					   connector);
	if (connector == 'S' &&
		(before->connector == 'S' || !is_range_end(before, ADA_GT, ADA_GE) ||
		 !is_range_end(term, ADA_LT, ADA_LE)))
		return fail_at(
			parser, term->offset, ADA_RSP_SEARCH_CONTENT,
			"connector S needs a lower bound before it and an upper bound after it");
	if (connector == 'N' && before->connector != 'S' &&
		before->connector != 'N')
		return fail_at(parser, term->offset, ADA_RSP_SEARCH_CONTENT,
					   "connector N must follow a range");
	return true;
}

bool
ada_search_has_room(int nterms, AdaError *error)
{
	if (nterms <= ADA_MAX_SEARCH_TERMS)
		return true;
	ada_error_set_because(error, ADA_RSP_SEARCH_CONTENT, ADA_CAUSE_LIMIT,
						  "search buffer has more than %d terms",
						  ADA_MAX_SEARCH_TERMS);
	ada_error_hint(error, "Search in several steps, or use a WHERE clause.");
	return false;
}

AdaSearchBuffer *
ada_search_buffer_parse(AdaArena *arena, const AdaFdt *fdt, AdaBytes text,
						AdaSearchRules rules, AdaError *error)
{
	AdaSearchBuffer *search = ada_alloc(arena, sizeof(AdaSearchBuffer));
	Parser parser = {.fdt = fdt, .rules = rules, .text = text, .error = error};
	int capacity = 0;
	char connector = 0;

	search->rules = rules;
	do
	{
		AdaSearchTerm *term;

		ada_check_interrupts();
		if (rules == ADA_ADABAS_RULES &&
			!ada_search_has_room(search->nterms + 1, error))
			return NULL;
		ADA_RESERVE(arena, search->terms, capacity, search->nterms + 1);
		term = &search->terms[search->nterms++];
		term->connector = connector;
		if (!next_token(&parser) || !parse_subject(&parser, term) ||
			!parse_attributes(&parser, term, &connector) ||
			!check_attributes(&parser, term) ||
			(search->nterms > 1 && !check_connector(&parser, term - 1, term)))
			return NULL;
	} while (connector != 0);
	return search;
}
