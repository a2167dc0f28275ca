/*
 * fdt_parse.c
 *	  Definitions in the open-systems dialect.
 *
 *	  level,name[,PE[(n)]]
 *	  level,name,[length,]format[,option]...
 *	  name[,format][,option]...=parent(from,to)[,parent(from,to)]...
 *	  name=PHON(parent)
 *	  name[,length][,option]...=COLLATING(parent[,'locale'][,attribute]...)
 *
 * Items are told apart by position, since DE or PE can also name a field.
 * The readers of the other dialects translate their definitions into this one.
 */
#include "fdt/reading.h"

#define MAX_LOCALE_LENGTH 150

typedef struct Parser
{
	AdaArena *arena;
	AdaBytes rest;
	AdaField *field;
	AdaError *error;
} Parser;

static bool
expected(Parser *parser, const char *what)
{
	if (ada_trim(parser->rest).length == 0 || ada_peek(&parser->rest) == ';')
		return ada_bad_definition(
			parser->error, "field definition ends where %s is expected", what);
	return ada_bad_definition(
		parser->error, "field definition has \"%s\" where %s is expected",
		ada_excerpt(parser->rest).text, what);
}

static bool
expect(Parser *parser, char c)
{
	char quoted[] = {'"', c, '"', '\0'};

	return ada_accept(&parser->rest, c) || expected(parser, quoted);
}

static bool
parse_number(Parser *parser, int *number, const char *what)
{
	return ada_take_number(&parser->rest, number) || expected(parser, what);
}

static bool
parse_name(Parser *parser, char name[3])
{
	AdaBytes rest = parser->rest;
	AdaBytes word = ada_take_word(&rest);

	if (word.length != 2)
		return expected(parser, "a field name of two characters");
	memcpy(name, word.data, 2);
	parser->rest = rest;
	return true;
}

/* Returns the keyword's value, or 0. */
static int
parse_keyword(Parser *parser, const AdaKeyword *list, const char *what,
			  const char *plural)
{
	AdaBytes rest = parser->rest;
	int value = ada_keyword_value(list, ada_take_word(&rest));

	if (value != 0)
		parser->rest = rest;
	else
	{
		expected(parser, what);
		ada_keyword_hint(parser->error, plural, list);
	}
	return value;
}

/* The "(n)" that may follow MU or PE. */
static bool
parse_fixed_count(Parser *parser)
{
	if (!ada_accept(&parser->rest, '('))
		return true;
	if (!parse_number(parser, &parser->field->fixed_count, "a count"))
		return false;
	if (parser->field->fixed_count > ADA_MAX_OCCURRENCES)
		return ada_bad_definition(parser->error,
								  "field %s cannot repeat more than %d times",
								  parser->field->name, ADA_MAX_OCCURRENCES);
	return expect(parser, ')');
}

/* After DT: "=E(mask)", or "(mask)" as reports have it. */
static bool
parse_mask(Parser *parser)
{
	AdaBytes word;

	if (ada_accept(&parser->rest, '='))
		ada_accept_word(&parser->rest, "E");
	if (!expect(parser, '('))
		return false;
	word = ada_take_word(&parser->rest);
	parser->field->mask = ada_mask_named(word);
	if (parser->field->mask != ADA_MASK_NONE)
		return expect(parser, ')');
	ada_error_set(parser->error, ADA_RSP_DEFINITION,
				  "unknown date-time mask \"%s\"", ada_excerpt(word).text);
	ada_error_hint(
		parser->error,
		"Valid masks are DATE, TIME, DATETIME, TIMESTAMP, NATDATE, NATTIME, UNIXTIME and XTIMESTAMP.");
	return false;
}

static bool
parse_system_value(Parser *parser)
{
	if (!expect(parser, '='))
		return false;
	parser->field->system_value = parse_keyword(
		parser, ada_system_keywords, "a system value", "system values");
	return parser->field->system_value != ADA_SY_NONE;
}

static bool
parse_option(Parser *parser)
{
	int option;

	if (ada_accept_word(&parser->rest, "DT"))
		return parse_mask(parser);
	if (ada_accept_word(&parser->rest, "SY"))
		return parse_system_value(parser);
	if (ada_accept_word(&parser->rest, "PE"))
		return ada_bad_definition(
			parser->error,
			"periodic group %s cannot have a length or a format",
			parser->field->name);
	option = parse_keyword(parser, ada_option_keywords, "an option",
						   "options, besides DT= and SY=,");
	parser->field->options |= option == ADA_UQ ? ADA_UQ | ADA_DE : option;
	return option == ADA_MU ? parse_fixed_count(parser) : option != 0;
}

static bool
accept_format(Parser *parser)
{
	AdaBytes rest = parser->rest;
	AdaBytes word = ada_take_word(&rest);

	if (word.length != 1 || ada_format_limit(ada_upper(word.data[0])) == 0)
		return false;
	parser->field->format = ada_upper(word.data[0]);
	parser->rest = rest;
	return true;
}

static bool
parse_elementary(Parser *parser)
{
	if (ada_take_number(&parser->rest, &parser->field->length) ||
		ada_peek(&parser->rest) == ',')
	{
		if (!ada_accept(&parser->rest, ','))
			return expected(parser, "a comma and a format");
	}
	if (!accept_format(parser))
	{
		expected(parser, "a format");
		ada_error_hint(parser->error,
					   "Valid formats are A, B, F, G, P, U and W.");
		return false;
	}
	while (ada_accept(&parser->rest, ','))
	{
		if (!parse_option(parser))
			return false;
	}
	return true;
}

/* The one option that a group can have. */
static bool
accept_deletion(Parser *parser)
{
	AdaBytes rest = parser->rest;

	if (!ada_accept(&rest, ',') || !ada_accept_word(&rest, "DELF"))
		return false;
	parser->field->options |= ADA_DELF;
	parser->rest = rest;
	return true;
}

static bool
parse_stored(Parser *parser)
{
	AdaField *field = parser->field;

	if (!parse_number(parser, &field->level, "a level") ||
		!expect(parser, ',') || !parse_name(parser, field->name))
		return false;
	if (accept_deletion(parser) || !ada_accept(&parser->rest, ','))
	{
		field->kind = ADA_GROUP;
		return true;
	}
	if (!ada_accept_word(&parser->rest, "PE"))
		return parse_elementary(parser);
	field->kind = ADA_PERIODIC_GROUP;
	if (!parse_fixed_count(parser))
		return false;
	accept_deletion(parser);
	return true;
}

/* Appends a part that has a parent but no byte range yet. */
static bool
parse_parent(Parser *parser)
{
	AdaField *field = parser->field;

	if (field->nparts == ADA_MAX_PARTS)
		return ada_fail_because(parser->error, ADA_RSP_DEFINITION,
								ADA_CAUSE_LIMIT,
								"descriptor %s has more than %d parents",
								field->name, ADA_MAX_PARTS);
	if (field->parts == NULL)
		field->parts =
			ada_alloc(parser->arena, ADA_MAX_PARTS * sizeof(AdaPart));
	return parse_name(parser, field->parts[field->nparts++].parent_name);
}

static bool
parse_parts(Parser *parser)
{
	AdaField *field = parser->field;

	do
	{
		AdaPart *part;

		if (!parse_parent(parser) || !expect(parser, '('))
			return false;
		part = &field->parts[field->nparts - 1];
		if (!parse_number(parser, &part->from, "a byte position") ||
			!(ada_accept(&parser->rest, '-') || expect(parser, ',')) ||
			!parse_number(parser, &part->to, "a byte position") ||
			!expect(parser, ')'))
			return false;
	} while (ada_accept(&parser->rest, ','));
	field->kind = field->nparts > 1 ? ADA_SUPER : ADA_SUB;
	field->has_old_keys = false;
	return true;
}

/* After the opening quote. */
static bool
parse_locale(Parser *parser, AdaBuffer *locale)
{
	AdaBytes *rest = &parser->rest;

	while (rest->length > 0 && rest->data[0] != '\'' && rest->data[0] > ' ' &&
		   rest->data[0] <= '~')
		ada_buffer_append(locale, ada_take_bytes(rest, 1));
	return expect(parser, '\'');
}

/* ICU takes all attributes but the strength as keywords of the locale. */
static bool
parse_collation_attribute(Parser *parser, AdaBuffer *locale)
{
	static const char *const attributes[][2] = {
		{"UPPERFIRST", "colCaseFirst=upper"},
		{"LOWERFIRST", "colCaseFirst=lower"},
		{"SHIFTED", "colAlternate=shifted"},
		{"NON_IGNORABLE", "colAlternate=non-ignorable"},
		{"CASELEVEL", "colCaseLevel=yes"},
		{"NO_CASELEVEL", "colCaseLevel=no"},
		{"FRENCH", "colBackwards=yes"},
		{"NO_FRENCH", "colBackwards=no"},
		{"NORMALIZATION", "colNormalization=yes"},
		{"NO_NORMALIZATION", "colNormalization=no"}};

	for (int i = 0; i < ADA_LENGTHOF(attributes); i++)
	{
		if (ada_accept_word(&parser->rest, attributes[i][0]))
		{
			bool has_keywords = strchr(ada_buffer_string(locale), '@') != NULL;

			ada_buffer_printf(locale, "%c%s", has_keywords ? ';' : '@',
							  attributes[i][1]);
			return true;
		}
	}
	parser->field->strength = parse_keyword(
		parser, ada_strength_keywords, "a collation attribute", "strengths");
	return parser->field->strength != 0;
}

static bool
parse_collation(Parser *parser)
{
	AdaBuffer locale;

	locale = (AdaBuffer){.arena = parser->arena};
	parser->field->kind = ADA_COLLATION;
	if (!expect(parser, '(') || !parse_parent(parser))
		return false;
	while (ada_accept(&parser->rest, ','))
	{
		if (locale.length == 0 && ada_accept(&parser->rest, '\'')
				? !parse_locale(parser, &locale)
				: !parse_collation_attribute(parser, &locale))
			return false;
		if (locale.length > MAX_LOCALE_LENGTH)
			return ada_bad_definition(
				parser->error, "the locale of descriptor %s is too long",
				parser->field->name);
	}
	parser->field->locale = ada_buffer_string(&locale);
	return expect(parser, ')');
}

static bool
unsupported(Parser *parser, const char *what, const char *hint)
{
	ada_error_set_because(parser->error, ADA_RSP_DEFINITION,
						  ADA_CAUSE_UNSUPPORTED, "%s %s is not supported",
						  what, parser->field->name);
	ada_error_hint(parser->error, "%s", hint);
	return false;
}

/* What follows the "=". */
static bool
parse_derivation(Parser *parser)
{
	if (ada_accept_word(&parser->rest, "HYPER"))
		return unsupported(
			parser, "hyperdescriptor",
			"Its values come from a user exit. Search its parent fields instead.");
	if (ada_accept_word(&parser->rest, "REFINT"))
		return unsupported(parser, "referential constraint",
						   "Use a trigger to enforce it.");
	if (ada_accept_word(&parser->rest, "COLLATING"))
		return parse_collation(parser);
	if (!ada_accept_word(&parser->rest, "PHON"))
		return parse_parts(parser);
	parser->field->kind = ADA_PHONETIC;
	return expect(parser, '(') && parse_parent(parser) && expect(parser, ')');
}

/* Lengths and most options follow from the parents, so they are skipped. */
static bool
parse_derived_option(Parser *parser)
{
	AdaField *field = parser->field;
	int skipped;
	int option;

	if (accept_format(parser) || ada_take_number(&parser->rest, &skipped) ||
		ada_accept_word(&parser->rest, "PE"))
		return true;
	if (ada_accept_word(&parser->rest, "SUBFN") ||
		ada_accept_word(&parser->rest, "SUPFN"))
	{
		field->options &= ~(uint32_t) ADA_DE;
		return true;
	}
	if (ada_accept_word(&parser->rest, ADA_NEW_KEYS_WORD))
	{
		field->has_old_keys = false;
		return true;
	}
	option =
		parse_keyword(parser, ada_option_keywords, "an option", "options");
	field->options |= option & ADA_DERIVED_OPTIONS;
	return option != 0;
}

static bool
parse_derived(Parser *parser)
{
	parser->field->options = ADA_DE;
	parser->field->has_old_keys = true;
	if (!parse_name(parser, parser->field->name))
		return false;
	while (ada_accept(&parser->rest, ','))
	{
		if (!parse_derived_option(parser))
			return false;
	}
	return expect(parser, '=') && parse_derivation(parser);
}

/*
 * A remark may follow after a blank, as on mainframe cards.  But what looks
 * like more of the definition is a missing comma, and must not pass unseen.
 */
static bool
parse_end(Parser *parser, AdaBytes text)
{
	int next = ada_peek(&parser->rest);
	AdaBytes rest = parser->rest;
	AdaBytes word = ada_take_word(&rest);
	int number;

	if (parser->rest.length == 0 || next == ';')
		return true;
	if (parser->rest.data == text.data ||
		!ada_is_blank(parser->rest.data[-1]) || next == ',' || next == '=' ||
		word.length == 1 ||
		ada_keyword_value(ada_option_keywords, word) != 0 ||
		ada_word_is(word, "PE") || ada_starts_with(rest, "=") ||
		(word.length == 2 && ada_starts_with(rest, "(")) ||
		(word.length <= 5 && ada_is_number(word, &number)))
		return expected(parser, "a comma or the end of the line");
	return true;
}

/* To delete a derived field is to disable its descriptor. */
static void
disable_descriptor(AdaField *field)
{
	field->options &= ~(uint32_t) (ADA_DE | ADA_UQ | ADA_XI | ADA_DELD);
	if (ada_field_is_derived(field))
		field->options &= ~(uint32_t) ADA_DELF;
}

bool
ada_parse_definition(AdaFdt *fdt, AdaBytes text, int line, AdaError *error)
{
	AdaField field = {.line = line};
	Parser parser = {fdt->arena, text, &field, error};
	int first = ada_peek(&parser.rest);
	bool ok;

	if (parser.rest.length == 0 || first == ';')
		return true;
	if (fdt->nfields >= ADA_MAX_FIELDS)
		ok = ada_fail_because(error, ADA_RSP_DEFINITION, ADA_CAUSE_LIMIT,
							  "a file cannot have more than %d fields",
							  ADA_MAX_FIELDS);
	else
		ok = (ada_is_digit(first) ? parse_stored(&parser)
								  : parse_derived(&parser)) &&
			 parse_end(&parser, text);
	if (ada_field_has(&field, ADA_DELD) ||
		(ada_field_is_derived(&field) && ada_field_has(&field, ADA_DELF)))
		disable_descriptor(&field);
	if (ok)
		*ada_fdt_add(fdt, fdt->nfields) = field;
	else
		ada_error_detail(error, "The FDT has \"%s\" on line %d.",
						 ada_excerpt(text).text, line);
	return ok;
}

bool
ada_fdt_parse(AdaFdt *fdt, AdaBytes text, AdaError *error)
{
	AdaLines lines = {.rest = text};

	while (ada_next_line(&lines))
	{
		if (!ada_parse_definition(fdt, lines.line, lines.number, error))
			return false;
	}
	return true;
}
