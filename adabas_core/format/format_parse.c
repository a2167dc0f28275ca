/*
 * format_parse.c
 *	  The syntax of format buffers.
 *
 *	buffer	= [layout | guard layout {"," guard layout}] "."
 *	guard	= "(" name comparator constant {"," constant} ")" [","]
 *	layout	= element {"," element}
 *	element	= n "X" | 'text' | "C" | name "-" name
 *			| name ["S"|"L"|"D"] [range] ["(" range ")"] ["C" | segment] shape
 *	range	= index ["-" index]					index = n | "N"
 *	segment	= "(" (start | "*") "," length ["," length] ")"
 *	shape	= ["," (n | "*")] ["," format] ["," ("E" n | "E(" mask ")")]
 */
#include "fdt/keywords.h"
#include "format/format_element.h"

#define MAX_ELEMENTS 50000
#define MAX_FILLER_LENGTH 255

/* Of response 40. */
typedef enum SyntaxSubcode
{
	SUBCODE_EARLY_END = 1,
	SUBCODE_LITERAL_TOO_LONG = 3, /* or without an end */
	SUBCODE_EMPTY_LITERAL = 4,
	SUBCODE_DELIMITER = 5,
	SUBCODE_OPEN_CONDITION = 6,
	SUBCODE_EMPTY_CONDITION = 7,
	SUBCODE_WORD = 8,
	SUBCODE_EDIT_MASK = 9,
	SUBCODE_AFTER_NAME = 10,
	SUBCODE_INDEX = 11,
	SUBCODE_NUMBER = 12,
	SUBCODE_SEGMENT = 13,
	SUBCODE_DATE_MASK = 16
} SyntaxSubcode;

/* Of response 41. */
#define SUBCODE_GAP 1
#define SUBCODE_UNKNOWN_FIELD 4

typedef struct Parser
{
	AdaFormatBuffer *format;
	AdaBytes text;
	size_t at;
	int nelements;
	AdaError *error;
} Parser;

/* Longer spellings come first. */
static const struct
{
	const char *spelling;
	int accepted;
} comparators[] = {
	{"EQ", ADA_EQUAL},
	{"NE", ADA_LESS | ADA_GREATER},
	{"LT", ADA_LESS},
	{"LE", ADA_LESS | ADA_EQUAL},
	{"GT", ADA_GREATER},
	{"GE", ADA_GREATER | ADA_EQUAL},
	{"<>", ADA_LESS | ADA_GREATER},
	{"<=", ADA_LESS | ADA_EQUAL},
	{">=", ADA_GREATER | ADA_EQUAL},
	{"=", ADA_EQUAL},
	{"<", ADA_LESS},
	{">", ADA_GREATER},
};

static int
peek(const Parser *parser, size_t ahead)
{
	return parser->at + ahead < parser->text.length
			   ? parser->text.data[parser->at + ahead]
			   : 0;
}

static bool
is_among(int character, const char *characters)
{
	return character != 0 && strchr(characters, character) != NULL;
}

/* The length of the run of letters and digits that comes next. */
static size_t
word_length(const Parser *parser)
{
	size_t length = 0;

	while (ada_is_letter(peek(parser, length)) ||
		   ada_is_digit(peek(parser, length)))
		length++;
	return length;
}

static void
skip_blanks(Parser *parser)
{
	while (is_among(peek(parser, 0), " \t\r\n"))
		parser->at++;
}

static bool
take(Parser *parser, const char *spelling)
{
	size_t length = strlen(spelling);

	for (size_t i = 0; i < length; i++)
	{
		if (peek(parser, i) != spelling[i])
			return false;
	}
	parser->at += length;
	return true;
}

/* Takes punctuation, around which blanks mean nothing. */
static bool
take_mark(Parser *parser, const char *mark)
{
	skip_blanks(parser);
	if (!take(parser, mark))
		return false;
	skip_blanks(parser);
	return true;
}

/* Adds to the error that has been set. */
static bool
fail_with_subcode(Parser *parser, int subcode)
{
	parser->error->subcode = subcode;
	return false;
}

static bool
fail_syntax(Parser *parser, SyntaxSubcode subcode, const char *expected)
{
	ada_error_set(parser->error, ADA_RSP_FORMAT_SYNTAX,
				  "syntax error in format buffer at offset %zu", parser->at);
	ada_error_detail(parser->error, "Expected %s.", expected);
	if (parser->at == parser->text.length &&
		subcode != SUBCODE_LITERAL_TOO_LONG &&
		subcode != SUBCODE_OPEN_CONDITION)
		subcode = SUBCODE_EARLY_END;
	return fail_with_subcode(parser, subcode);
}

/* The values in conditions count too. */
static bool
count_element(Parser *parser)
{
	ada_check_interrupts();
	return ++parser->nelements <= MAX_ELEMENTS ||
		   ada_fail_because(
			   parser->error, ADA_RSP_FORMAT_CONTENT, ADA_CAUSE_LIMIT,
			   "format buffer has more than %d elements", MAX_ELEMENTS);
}

static bool
parse_number(Parser *parser, size_t least, size_t most, size_t *number)
{
	size_t start = parser->at;

	for (*number = 0; ada_is_digit(peek(parser, 0)); parser->at++)
		*number = ADA_MIN(*number * 10 + (peek(parser, 0) - '0'), most + 1);
	if (parser->at == start)
		return fail_syntax(parser, SUBCODE_NUMBER, "a number");
	if (*number >= least && *number <= most)
		return true;
	ada_error_set_because(
		parser->error, ADA_RSP_FORMAT_CONTENT, ADA_CAUSE_LIMIT,
		"number out of range in format buffer at offset %zu", start);
	ada_error_detail(parser->error, "It must be from %zu to %zu.", least,
					 most);
	return false;
}

static const AdaField *
field_ahead(const Parser *parser)
{
	char name[3] = {(char) peek(parser, 0), (char) peek(parser, 1), '\0'};

	return ada_fdt_field(parser->format->fdt, name);
}

static bool
parse_field(Parser *parser, const AdaField **field)
{
	if (!ada_is_letter(peek(parser, 0)) || word_length(parser) < 2)
		return fail_syntax(parser, SUBCODE_WORD, "a field name");
	*field = field_ahead(parser);
	if (*field == NULL)
	{
		ada_error_set(parser->error, ADA_RSP_FORMAT_CONTENT,
					  "unknown field %c%c in format buffer at offset %zu",
					  peek(parser, 0), peek(parser, 1), parser->at);
		return fail_with_subcode(parser, SUBCODE_UNKNOWN_FIELD);
	}
	parser->at += 2;
	return true;
}

/* Leaves the text in the scratch buffer.  Two quotes stand for one. */
static bool
parse_quoted(Parser *parser, AdaBytes *text)
{
	AdaBuffer *scratch = &parser->format->scratch;

	scratch->length = 0;
	if (!take(parser, "'"))
		return fail_syntax(parser, SUBCODE_WORD, "text in quotes");
	while (!take(parser, "'") || peek(parser, 0) == '\'')
	{
		if (parser->at == parser->text.length)
			return fail_syntax(parser, SUBCODE_LITERAL_TOO_LONG,
							   "a closing quote");
		ada_buffer_append_byte(scratch, parser->text.data[parser->at++]);
	}
	*text = ada_buffer_bytes(scratch);
	return true;
}

static bool
parse_literal(Parser *parser, AdaFormatElement *element)
{
	const AdaCodePage *page = ada_format_page(parser->format);
	AdaBuffer encoded = {.arena = parser->format->arena};
	AdaBytes text = ADA_EMPTY;

	if (!parse_quoted(parser, &text))
		return false;
	if (!ada_code_page_encode(page, text, &encoded))
		return ada_fail_because(
			parser->error, ADA_RSP_FORMAT_CONTENT, ADA_CAUSE_CHARACTER,
			"literal in format buffer at offset %zu has a character that encoding \"%s\" lacks",
			element->offset, page->name);
	if (encoded.length == 0 || encoded.length > MAX_FILLER_LENGTH)
	{
		ada_error_set(
			parser->error, ADA_RSP_FORMAT_SYNTAX,
			"literal in format buffer at offset %zu must have 1 to %d bytes",
			element->offset, MAX_FILLER_LENGTH);
		return fail_with_subcode(parser, encoded.length == 0
											 ? SUBCODE_EMPTY_LITERAL
											 : SUBCODE_LITERAL_TOO_LONG);
	}
	element->kind = ADA_ELEMENT_LITERAL;
	element->literal = ada_buffer_bytes(&encoded);
	element->length = encoded.length;
	return true;
}

static bool
parse_index(Parser *parser, size_t least, int *index)
{
	size_t number = ADA_INDEX_LAST;

	if (!take(parser, "N") &&
		!parse_number(parser, least, ADA_MAX_OCCURRENCES, &number))
		return false;
	*index = (int) number;
	return true;
}

static bool
parse_range(Parser *parser, AdaIndexRange *range)
{
	if (!parse_index(parser, 1, &range->first))
		return false;
	range->last = range->first;
	return range->first == ADA_INDEX_LAST || !take(parser, "-") ||
		   parse_index(parser, range->first, &range->last);
}

static bool
is_segment_ahead(const Parser *parser)
{
	Parser ahead = *parser;

	if (!take(&ahead, "("))
		return false;
	if (!take(&ahead, "*"))
		ahead.at += word_length(&ahead);
	return take_mark(&ahead, ",");
}

/* A second length is that of the bytes replaced, and must equal the first. */
static bool
parse_segment(Parser *parser, AdaFormatElement *element)
{
	AdaFormatBuffer *format = parser->format;
	size_t replaced;

	element->kind = ADA_ELEMENT_SEGMENT;
	element->has_length = true;
	take(parser, "(");
	element->is_piece = take(parser, "*");
	if (element->is_piece)
		element->segment_start = format->options.position + 1;
	else if (!parse_number(parser, 1, ADA_MAX_RECORD_LENGTH,
						   &element->segment_start))
		return false;
	if (!take_mark(parser, ","))
		return fail_syntax(parser, SUBCODE_SEGMENT, "a comma");
	if (!parse_number(parser, 1, ADA_MAX_RECORD_LENGTH, &element->length))
		return false;
	if (element->is_piece)
		format->piece_length = element->length;
	element->keeps_rest = !element->is_piece && !format->options.is_for_client;
	if (take_mark(parser, ","))
	{
		if (!parse_number(parser, element->length, element->length, &replaced))
			return false;
		element->keeps_rest = true;
	}
	return take_mark(parser, ")") ||
		   fail_syntax(parser, SUBCODE_SEGMENT, "\")\"");
}

/* A lone index belongs to the PE group if there is one, else to the MU. */
static bool
parse_indexes(Parser *parser, AdaFormatElement *element)
{
	bool is_periodic = element->field->periodic != NULL ||
					   element->field->kind == ADA_PERIODIC_GROUP;

	if (!ada_is_digit(peek(parser, 0)) && peek(parser, 0) != 'N')
		return true;
	if (!parse_range(parser,
					 is_periodic ? &element->occurrences : &element->values))
		return false;
	if (!is_periodic || is_segment_ahead(parser) || !take(parser, "("))
		return true;
	return parse_range(parser, &element->values) &&
		   (take(parser, ")") || fail_syntax(parser, SUBCODE_INDEX, "\")\""));
}

static bool
is_length_ahead(const Parser *parser)
{
	size_t length = word_length(parser);

	return ada_is_digit(peek(parser, 0)) &&
		   ada_is_digit(peek(parser, length - 1));
}

/* E1 to E15 are masks, unless the file has a field of that name. */
static bool
is_edit_mask_ahead(const Parser *parser)
{
	return peek(parser, 0) == 'E' && ada_is_digit(peek(parser, 1)) &&
		   field_ahead(parser) == NULL;
}

static bool
parse_mask(Parser *parser, AdaFormatElement *element)
{
	size_t number;

	if (!take(parser, "E("))
	{
		parser->at++;
		if (!parse_number(parser, 1, ADA_LAST_EDIT_MASK, &number))
		{
			parser->error->response = ADA_RSP_FORMAT_SYNTAX;
			return fail_with_subcode(parser, SUBCODE_EDIT_MASK);
		}
		element->edit_mask = (int) number;
		return true;
	}
	element->date_mask = ada_mask_named(
		ada_bytes(parser->text.data + parser->at, word_length(parser)));
	if (element->date_mask == ADA_MASK_NONE)
		return fail_syntax(parser, SUBCODE_DATE_MASK,
						   "the name of a date-time mask");
	parser->at += word_length(parser);
	return take(parser, ")") ||
		   fail_syntax(parser, SUBCODE_DATE_MASK, "\")\"");
}

/* A comma may lead to the shape, or to the next element. */
static bool
parse_shape(Parser *parser, AdaFormatElement *element)
{
	size_t end = parser->at;
	bool has_more = take_mark(parser, ",");

	if (has_more && !element->has_length &&
		(peek(parser, 0) == '*' || is_length_ahead(parser)))
	{
		element->has_length = true;
		element->is_unbounded = take(parser, "*");
		if (!element->is_unbounded &&
			!parse_number(parser, 0, ADA_MAX_RECORD_LENGTH, &element->length))
			return false;
		end = parser->at;
		has_more = take_mark(parser, ",");
	}
	if (has_more && word_length(parser) == 1 &&
		is_among(peek(parser, 0), "ABFGPUW"))
	{
		element->format = (char) peek(parser, 0);
		end = ++parser->at;
		has_more = take_mark(parser, ",");
	}
	if (has_more && (is_edit_mask_ahead(parser) ||
					 (peek(parser, 0) == 'E' && peek(parser, 1) == '(')))
		return parse_mask(parser, element);
	parser->at = end;
	return true;
}

static bool
parse_field_element(Parser *parser, AdaFormatElement *element)
{
	if (!parse_field(parser, &element->field))
		return false;
	if (take(parser, "-"))
	{
		element->kind = ADA_ELEMENT_MEMBERS;
		return parse_field(parser, &element->last_field) &&
			   parse_shape(parser, element);
	}
	element->kind = take(parser, "S")   ? ADA_ELEMENT_INDICATOR
					: take(parser, "L") ? ADA_ELEMENT_LENGTH
					: take(parser, "D") ? ADA_ELEMENT_DAYLIGHT
										: ADA_ELEMENT_VALUE;
	if (!parse_indexes(parser, element))
		return false;
	if (element->kind == ADA_ELEMENT_VALUE)
	{
		if (take(parser, "C"))
			element->kind = ADA_ELEMENT_COUNT;
		else if (is_segment_ahead(parser) && !parse_segment(parser, element))
			return false;
	}
	return parse_shape(parser, element);
}

static bool
parse_element(Parser *parser, AdaFormatChoice *choice)
{
	AdaFormatElement *element;

	if (!count_element(parser))
		return false;
	ADA_RESERVE(parser->format->arena, choice->elements, choice->capacity,
				choice->nelements + 1);
	element = &choice->elements[choice->nelements++];
	element->offset = parser->at;

	if (peek(parser, 0) == '\'')
		return parse_literal(parser, element);
	if (ada_is_digit(peek(parser, 0)))
	{
		element->kind = ADA_ELEMENT_GAP;
		return (parse_number(parser, 1, MAX_FILLER_LENGTH, &element->length) ||
				fail_with_subcode(parser, SUBCODE_GAP)) &&
			   (take(parser, "X") ||
				fail_syntax(parser, SUBCODE_WORD, "\"X\""));
	}
	if (word_length(parser) == 1 && take(parser, "C"))
	{
		element->kind = ADA_ELEMENT_COMPRESSED;
		return true;
	}
	return parse_field_element(parser, element);
}

/* Gives the constant's stored form. */
static bool
parse_constant(Parser *parser, const AdaField *field, AdaBytes *value)
{
	AdaBuffer stored = {.arena = parser->format->arena};
	AdaBytes text = ada_bytes_after(parser->text, parser->at);
	AdaInteger integer;
	AdaNumber number;

	if (ada_format_is_text(field->format))
	{
		if (!parse_quoted(parser, &text) ||
			!ada_value_from_text(field, text, &stored, parser->error))
			return false;
	}
	else
	{
		text.length = take(parser, "-");
		text.length += word_length(parser);
		if (ada_integer_parse(text, 0, &integer) != ADA_DECIMAL_EXACT)
			return fail_syntax(parser, SUBCODE_NUMBER, "an integer");
		parser->at += word_length(parser);
		number = field->format == 'G' ? ada_number_of_double((double) integer)
									  : ada_number_of_integer(integer);
		ada_buffer_append(&stored, ada_number_bytes(&number));
	}
	*value = ada_buffer_bytes(&stored);
	return true;
}

static bool
parse_guard(Parser *parser, AdaFormatChoice *choice)
{
	if (peek(parser, 0) == ')')
		return fail_syntax(parser, SUBCODE_EMPTY_CONDITION, "a condition");
	if (!parse_field(parser, &choice->guard))
		return false;
	if (choice->guard->kind != ADA_ELEMENTARY ||
		ada_field_repeats(choice->guard) ||
		ada_field_has(choice->guard, ADA_LA | ADA_LB))
		return ada_fail(parser->error, ADA_RSP_FORMAT_CONTENT,
						"field %s cannot select a format",
						ada_field_label(choice->guard).text);
	for (int i = 0; i < ADA_LENGTHOF(comparators) && !choice->accepted; i++)
	{
		if (take_mark(parser, comparators[i].spelling))
			choice->accepted = comparators[i].accepted;
	}
	if (!choice->accepted)
		return fail_syntax(parser, SUBCODE_WORD, "a comparator");
	do
	{
		if (!count_element(parser))
			return false;
		ADA_RESERVE(parser->format->arena, choice->values,
					choice->values_capacity, choice->nvalues + 1);
		if (!parse_constant(parser, choice->guard,
							&choice->values[choice->nvalues++]))
			return false;
	} while (take_mark(parser, ","));
	if (!take_mark(parser, ")"))
		return fail_syntax(parser, SUBCODE_OPEN_CONDITION, "\")\"");
	take_mark(parser, ",");
	return true;
}

static AdaFormatChoice *
add_choice(AdaFormatBuffer *format)
{
	ADA_RESERVE(format->arena, format->choices, format->capacity,
				format->nchoices + 1);
	return &format->choices[format->nchoices++];
}

/* As the "X" does in "AAX". */
static bool
follows_word(const Parser *parser)
{
	return ada_is_letter(parser->text.data[parser->at - 1]) &&
		   word_length(parser) == 1;
}

static bool
parse_buffer(Parser *parser)
{
	AdaFormatChoice *choice = add_choice(parser->format);

	if (take_mark(parser, "."))
		return true;
	if (take_mark(parser, "(") && !parse_guard(parser, choice))
		return false;
	while (parse_element(parser, choice))
	{
		if (!take_mark(parser, ","))
			return take(parser, ".") ||
				   (parser->at == parser->text.length &&
					!ada_format_is_for_call(parser->format)) ||
				   fail_syntax(parser,
							   follows_word(parser) ? SUBCODE_AFTER_NAME
													: SUBCODE_DELIMITER,
							   "a comma or a period");
		if (choice->guard != NULL && take_mark(parser, "("))
		{
			choice = add_choice(parser->format);
			if (!parse_guard(parser, choice))
				return false;
		}
	}
	return false;
}

AdaFormatBuffer *
ada_format_buffer_parse(AdaArena *arena, const AdaFdt *fdt, AdaBytes text,
						const AdaFormatOptions *options, AdaError *error)
{
	AdaFormatBuffer *format = ada_alloc(arena, sizeof(AdaFormatBuffer));
	Parser parser = {.format = format, .text = text, .error = error};

	format->arena = arena;
	format->fdt = fdt;
	format->options = *options;
	format->scratch = (AdaBuffer){.arena = arena};
	format->derived = (AdaBuffer){.arena = arena};
	if (!parse_buffer(&parser))
		return NULL;
	for (int i = 0; i < format->nchoices; i++)
	{
		if (!ada_format_check(format, &format->choices[i], error))
			return NULL;
	}
	return format;
}
