/*
 * fdt_cards.c
 *	  The mainframe's ADACMP statements, amid job control.
 *
 *	  ADACMP FNDEF='01,AA,008,A,DE'       remark                    00000100
 *	  ADACMP SUPDE='S1=AA(1,4),-'
 *	  ADACMP       'AB(1,2)'
 */
#include "adabas_core/definition/reading.h"

typedef enum Statement
{
	AS_IT_IS = 1,
	SUBFN,
	PHONDE,
	COLDE,
	HYPDE
} Statement;

static const AdaKeyword statements[] = {
	{"FNDEF", AS_IT_IS}, {"SUBDE", AS_IT_IS}, {"SUPDE", AS_IT_IS},
	{"SUBFN", SUBFN},    {"SUPFN", SUBFN},    {"PHONDE", PHONDE},
	{"COLDE", COLDE},    {"HYPDE", HYPDE},    {NULL, 0}};

typedef struct CardReader
{
	AdaReading *reading;
	AdaLines lines;
	AdaBytes rest;         /* of the current card */
	AdaBuffer value;       /* of a statement, with its continuations */
	AdaBuffer translation; /* into the open-systems dialect */
} CardReader;

/*
 * Skips to the first parameter that has a value, past the names of the utility
 * and its function.  Returns its name; empty if the card has none.
 */
static AdaBytes
take_parameter_name(AdaBytes *card)
{
	for (;;)
	{
		AdaBytes word = ada_take_word(card);

		if (word.length == 0 || ada_accept(card, '='))
			return word;
		ada_accept(card, ',');
	}
}

bool
ada_line_is_card(AdaBytes line)
{
	return ada_word_is(take_parameter_name(&line), "FNDEF") ||
		   (ada_contains(line, ",FNDEF='") && !ada_contains(line, ";"));
}

static bool
bad_card(CardReader *reader, const char *message)
{
	ada_error_set(reader->reading->error, ADA_RSP_DEFINITION, ADA_CAUSE_NONE,
				  "%s", message);
	ada_error_detail(reader->reading->error, "The FDT has \"%s\" on line %d.",
					 ada_excerpt(reader->lines.line).text,
					 reader->lines.number);
	return false;
}

/* Moves past the opening quote on the next card. */
static bool
continue_value(CardReader *reader)
{
	while (ada_next_line(&reader->lines))
	{
		reader->rest = reader->lines.line;
		if (ada_is_one_of(ada_peek(&reader->rest), "*") ||
			reader->rest.length == 0)
			continue;
		ada_take_word(&reader->rest);
		if (ada_accept(&reader->rest, '\''))
			return true;
		break;
	}
	return bad_card(reader, "ADACMP statement lacks its continuation");
}

/* After the opening quote. */
static bool
take_quoted_value(CardReader *reader)
{
	for (;;)
	{
		bool is_closed = ada_contains(reader->rest, "'");
		AdaBytes piece = is_closed
							 ? ada_trim(ada_take_until(&reader->rest, '\''))
							 : ada_take_token(&reader->rest);
		bool continues =
			piece.length > 0 && piece.data[piece.length - 1] == '-';

		ada_buffer_append(&reader->value,
						  ada_columns(piece, 0, piece.length - continues));
		if (!continues)
			return is_closed ||
				   bad_card(reader,
							"ADACMP statement lacks its closing quote");
		if (!continue_value(reader))
			return false;
	}
}

static void
append_around(AdaBuffer *out, AdaBytes before, const char *text,
			  AdaBytes after)
{
	ada_buffer_append(out, before);
	ada_buffer_printf(out, "%s", text);
	ada_buffer_append(out, after);
}

static AdaBytes
translate(Statement statement, AdaBytes value, AdaBuffer *out)
{
	AdaBytes head;

	if (statement == AS_IT_IS)
		return value;
	if (statement == COLDE || statement == HYPDE)
		ada_take_until(&value, ','); /* the number of the user exit */
	head = ada_take_until(&value, statement == PHONDE ? '(' : '=');

	out->length = 0;
	if (statement == SUBFN)
		append_around(out, head, ",SUBFN=", value);
	else if (statement == PHONDE)
		append_around(out, head, "=PHON(", value);
	else
	{
		append_around(out, head,
					  statement == COLDE ? "=COLLATING(" : "=HYPER(", value);
		ada_buffer_append_byte(out, ')');
	}
	return ada_buffer_bytes(out);
}

static bool
define(CardReader *reader, Statement statement, int line)
{
	AdaReading *reading = reader->reading;
	int index = reading->fdt->nfields;

	if (!ada_read_definition(reading,
							 translate(statement,
									   ada_buffer_bytes(&reader->value),
									   &reader->translation),
							 line))
		return false;
	if (statement == COLDE && reading->fdt->nfields > index)
	{
		ada_error_set(
			reading->error, ADA_RSP_DEFINITION, ADA_CAUSE_UNSUPPORTED,
			"collation descriptor %s uses ICU's root collation instead of its user exit",
			reading->fdt->fields[index]->name);
		ada_reading_warn(reading);
	}
	return true;
}

static bool
read_statement(CardReader *reader, Statement statement)
{
	int line = reader->lines.number;

	reader->value.length = 0;
	if (!ada_accept(&reader->rest, '\''))
		ada_buffer_append(&reader->value, ada_take_token(&reader->rest));
	else if (!take_quoted_value(reader))
		return false;
	return define(reader, statement, line);
}

/*
 * Passes over a parameter that defines nothing, unless it is a misspelt one.
 */
static bool
skip_value(CardReader *reader)
{
	AdaBytes value;
	int level;

	if (!ada_accept(&reader->rest, '\''))
	{
		ada_take_word(&reader->rest);
		return true;
	}
	value = ada_take_until(&reader->rest, '\'');
	if (ada_take_number(&value, &level) && ada_accept(&value, ',') &&
		ada_is_letter(ada_peek(&value)))
		return bad_card(reader,
						"field definition is not introduced by FNDEF=");
	return true;
}

static bool
read_card(CardReader *reader)
{
	reader->rest = reader->lines.line;
	if (ada_is_one_of(ada_peek(&reader->rest), "/*;"))
		return true;
	for (;;)
	{
		Statement statement =
			ada_keyword_value(statements, take_parameter_name(&reader->rest));

		if (statement != 0 ? !read_statement(reader, statement)
						   : !skip_value(reader))
			return false;

		/* After a blank, the rest of a card is a remark. */
		if (!ada_starts_with(reader->rest, ","))
			return true;
		ada_take_bytes(&reader->rest, 1);
	}
}

bool
ada_read_cards(AdaReading *reading, AdaBytes text)
{
	CardReader reader = {.reading = reading, .lines = {.rest = text}};

	ada_buffer_init(&reader.value, reading->scratch);
	ada_buffer_init(&reader.translation, reading->scratch);
	while (ada_next_line(&reader.lines))
	{
		if (!read_card(&reader))
			return false;
	}
	return true;
}
