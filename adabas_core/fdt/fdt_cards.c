/*
 * fdt_cards.c
 *	  The mainframe's ADACMP statements, amid job control.
 *
 *	  ADACMP FNDEF='01,AA,008,A,DE'       remark                    00000100
 *	  ADACMP SUPDE='S1=AA(1,4),-'
 *	  ADACMP       'AB(1,2)'
 */
#include "fdt/job.h"

typedef enum Statement
{
	FNDEF = 1,
	SUBDE,
	SUBFN,
	PHONDE,
	COLDE,
	HYPDE
} Statement;

static const AdaKeyword statements[] = {
	{"FNDEF", FNDEF}, {"SUBDE", SUBDE}, {"SUPDE", SUBDE},
	{"SUBFN", SUBFN}, {"SUPFN", SUBFN}, {"PHONDE", PHONDE},
	{"COLDE", COLDE}, {"HYPDE", HYPDE}, {NULL, 0}};

/* A statement waits until it is known which steps are wanted. */
typedef struct Definition
{
	Statement statement;
	AdaBytes value;
	int line;
	int step;
} Definition;

typedef struct CardReader
{
	AdaReading *reading;
	AdaLines lines;
	AdaBytes rest;         /* of the current card */
	AdaBuffer value;       /* of a statement, with its continuations */
	AdaBuffer translation; /* into the open-systems dialect */
	AdaJob job;
	Definition *definitions;
	int ndefinitions;
	int capacity;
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

/* A print file has one in its first column.  "0" and "1" pass for words. */
static AdaBytes
without_carriage_control(AdaBytes line)
{
	return line.length > 0 && ada_is_one_of(line.data[0], "+-")
			   ? ada_bytes_after(line, 1)
			   : line;
}

bool
ada_line_is_card(AdaBytes line)
{
	AdaBytes card = without_carriage_control(line);

	return ada_word_is(take_parameter_name(&card), "FNDEF") ||
		   (ada_contains(line, ",FNDEF='") && !ada_contains(line, ";"));
}

static bool
bad_card(CardReader *reader, const char *message)
{
	return ada_bad_line(reader->reading, "FDT", &reader->lines, message);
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

	if (statement == FNDEF || statement == SUBDE)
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
define(CardReader *reader, const Definition *definition)
{
	AdaReading *reading = reader->reading;
	Statement statement = definition->statement;
	int index = reading->fdt->nfields;

	if (!ada_read_definition(
			reading,
			translate(statement, definition->value, &reader->translation),
			definition->line))
		return false;
	if (statement == COLDE && reading->fdt->nfields > index)
	{
		ada_error_set_because(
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
	AdaArena *arena = reader->reading->scratch;
	int line = reader->lines.number;
	int step = reader->job.nsteps - 1;

	reader->value.length = 0;
	if (!ada_accept(&reader->rest, '\''))
		ada_buffer_append(&reader->value, ada_take_token(&reader->rest));
	else if (!take_quoted_value(reader))
		return false;
	reader->job.steps[step].has_fields |= statement == FNDEF;
	ADA_RESERVE(arena, reader->definitions, reader->capacity,
				reader->ndefinitions + 1);
	reader->definitions[reader->ndefinitions++] = (Definition){
		statement, ada_bytes_copy(arena, ada_buffer_bytes(&reader->value)),
		line, step};
	return true;
}

/* Passes over the value of a parameter that defines nothing. */
static void
skip_value(AdaBytes *card)
{
	if (ada_accept(card, '\''))
		ada_take_until(card, '\'');
	else if (ada_accept(card, '('))
		ada_take_until(card, ')');
	else
	{
		/* A time zone has names like America/Port-au-Prince. */
		do
			ada_take_word(card);
		while (card->length > 1 && ada_is_one_of(card->data[0], "/+-") &&
			   !ada_is_blank(card->data[1]) &&
			   ada_take_bytes(card, 1).length > 0);
	}
}

static bool
take_short_name(AdaBytes *text)
{
	AdaBytes word = ada_take_word(text);

	return word.length == 2 && ada_is_letter(word.data[0]);
}

/* Does the text start like "FNDEF='", whatever became of the "="? */
static bool
starts_like_statement(AdaBytes text)
{
	return ada_keyword_value(statements, ada_take_word(&text)) != 0 &&
		   ada_is_one_of(ada_peek(&text), "=:'");
}

/* Like "01,AB", but not "1,LU=8"; or like "S1=AA(1"? */
static bool
starts_like_value(AdaBytes text)
{
	int number;

	if (ada_take_number(&text, &number))
		return number <= ADA_MAX_LEVEL && ada_accept(&text, ',') &&
			   take_short_name(&text) && ada_peek(&text) != '=';
	return take_short_name(&text) && ada_accept(&text, '=') &&
		   take_short_name(&text) && ada_accept(&text, '(');
}

/* Fails if a definition seems to start in the bytes about to be skipped. */
static bool
check_skipped(CardReader *reader, AdaBytes text, size_t skipped)
{
	for (size_t i = 0; i < skipped; i++)
	{
		int before = i > 0 ? text.data[i - 1] : ' ';
		AdaBytes rest = ada_bytes_after(text, i);

		/* Numbers and names within a list are those of SORT and the like. */
		if (ada_is_blank(text.data[i]) || ada_is_letter(before) ||
			ada_is_digit(before) || ada_is_one_of(before, ",(") ||
			!(starts_like_statement(rest) || starts_like_value(rest)))
			continue;
		bad_card(reader, "definition is not introduced by FNDEF= or its like");
		ada_error_hint(
			reader->reading->error,
			"Write ADACMP FNDEF='01,AA,008,A', with commas between parameters. Begin a comment with \"*\".");
		return false;
	}
	return true;
}

static bool
read_card(CardReader *reader)
{
	AdaBytes *rest = &reader->rest;

	*rest = ada_trim(reader->lines.line);
	ada_job_note_control(&reader->job, *rest);
	if (ada_is_one_of(ada_peek(rest), "/*;#") || ada_starts_with(*rest, "--"))
		return true;
	*rest = without_carriage_control(*rest);
	ada_job_note_card(&reader->job, *rest);
	for (;;)
	{
		AdaBytes parameter = *rest;
		Statement statement =
			ada_keyword_value(statements, take_parameter_name(rest));

		if (statement == 0)
			skip_value(rest);
		else if (!read_statement(reader, statement))
			return false;

		/* After a blank the rest is a remark, which may quote a definition. */
		if (!ada_starts_with(*rest, ","))
		{
			if (statement == 0)
				return check_skipped(reader, parameter, parameter.length);
			return !starts_like_statement(*rest) ||
				   check_skipped(reader, *rest, rest->length);
		}
		if (statement == 0 &&
			!check_skipped(reader, parameter, parameter.length - rest->length))
			return false;
		ada_take_bytes(rest, 1);
	}
}

static bool
read_deck(CardReader *reader, AdaReading *reading, AdaBytes text)
{
	*reader = (CardReader){.reading = reading, .lines = {.rest = text}};
	reader->job.arena = reader->value.arena = reader->translation.arena =
		reading->scratch;
	while (ada_next_line(&reader->lines))
	{
		if (!read_card(reader))
			return false;
	}
	return true;
}

void
ada_list_cards(AdaReading *reading, AdaBytes text, AdaSections *sections)
{
	CardReader reader;

	read_deck(&reader, reading, text);
	ada_job_list(&reader.job, sections);
	if (sections->count == 0)
		ada_section_add(sections, 0);
}

bool
ada_read_cards(AdaReading *reading, AdaBytes text)
{
	CardReader reader;

	if (!read_deck(&reader, reading, text) ||
		!ada_job_choose(reading, &reader.job))
		return false;
	for (int i = 0; i < reader.ndefinitions; i++)
	{
		if (reader.job.steps[reader.definitions[i].step].is_chosen &&
			!define(&reader, &reader.definitions[i]))
			return false;
	}
	return true;
}
