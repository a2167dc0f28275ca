/*
 * source.c
 *	  Taking a statement out of a program's lines.
 *
 * A line in COBOL's columns has these parts:
 *
 *	1-6		a sequence number, or any other text
 *	7		an indicator: * / and D for a comment, - for a continuation
 *	8-72	code
 *	73-		any text
 *
 * Whoever pastes a statement often begins in the middle of its first line, so
 * each line is judged by itself.  One whose start looks like code is code.
 */
#include "native/source.h"

#include "base/utf8.h"

#define INDICATOR_COLUMN 7
#define LAST_CODE_COLUMN 72
#define CARD_WIDTH 80
#define TAB_WIDTH 8

#define NOT_SIGN 0xAC

typedef struct Cell
{
	uint32_t character;
	int column;
} Cell;

typedef struct Reader
{
	AdaArena *arena;
	AdaBytes rest;

	int line;
	Cell *cells; /* of that line */
	int ncells;
	int cell_capacity;

	bool has_margins; /* EXEC was seen in column 8 or beyond */
	uint32_t quote;   /* that began the constant at hand; or 0 */
	bool is_in_comment;
	int last_column; /* of the code in the line before */

	AdaBuffer text;
	AdaSqlPlace *places;
	int place_capacity;
	bool has_remarks;
} Reader;

/* Editors and browsers leave spaces that do not break, and DOS a final ^Z. */
static bool
is_space(uint32_t c)
{
	return c <= ' ' || c == 0x85 || c == 0xA0 || c == 0x3000 || c == 0xFEFF;
}

/*
 * A source that was written in UTF-8 may have its columns counted in bytes, as
 * a compiler counts them.  A full card with a remark shows that.
 */
static void
count_columns_in_bytes(Reader *reader, AdaBytes line)
{
	int column = 1;

	if (line.length != CARD_WIDTH || line.data[LAST_CODE_COLUMN - 1] != ' ' ||
		memchr(line.data, '\t', line.length) != NULL)
		return;
	for (int i = 0; i < reader->ncells; i++)
	{
		uint32_t c;

		reader->cells[i].column = column;
		column += ada_utf8_next(ada_bytes_after(line, column - 1), &c);
	}
}

static void
read_line(Reader *reader)
{
	AdaBytes line = ada_bytes(reader->rest.data, 0);
	int column = 1;

	ada_check_interrupts();
	reader->line++;
	reader->ncells = 0;
	while (reader->rest.length > 0)
	{
		uint32_t c;

		ada_take_bytes(&reader->rest, ada_utf8_next(reader->rest, &c));
		if (c == '\r' && reader->rest.length > 0 && *reader->rest.data == '\n')
			continue;
		if (c == '\n' || c == '\r')
			break;
		ADA_RESERVE(reader->arena, reader->cells, reader->cell_capacity,
					reader->ncells + 1);
		reader->cells[reader->ncells++] = (Cell){c, column};
		column += c == '\t' ? TAB_WIDTH - (column - 1) % TAB_WIDTH : 1;
		if (!is_space(c))
			line.length = reader->rest.data - line.data;
	}
	count_columns_in_bytes(reader, line);
}

static uint32_t
character_at(const Reader *reader, int index)
{
	return index < reader->ncells ? reader->cells[index].character : ' ';
}

/* The index of the first character that is in this column or beyond it. */
static int
index_of_column(const Reader *reader, int column)
{
	int index = 0;

	while (index < reader->ncells && reader->cells[index].column < column)
		index++;
	return index;
}

static uint32_t
character_in_column(const Reader *reader, int column)
{
	int index = index_of_column(reader, column);

	return index < reader->ncells && reader->cells[index].column == column &&
				   !is_space(character_at(reader, index))
			   ? character_at(reader, index)
			   : ' ';
}

static int
skip_spaces(const Reader *reader, int index)
{
	while (index < reader->ncells && is_space(character_at(reader, index)))
		index++;
	return index;
}

static void
put(Reader *reader, uint32_t c, int index)
{
	size_t start = reader->text.length;

	ada_utf8_append(&reader->text, c);
	ADA_RESERVE(reader->arena, reader->places, reader->place_capacity,
				(int) reader->text.length);
	while (start < reader->text.length)
		reader->places[start++] = (AdaSqlPlace){reader->line, index + 1};
}

/* Leaves out PL/I's comments, and those that COBOL begins with "*>". */
static void
put_code(Reader *reader, int index, int end)
{
	for (; index < end; index++)
	{
		uint32_t c = character_at(reader, index);
		uint32_t next = character_at(reader, index + 1);

		if (reader->quote != 0)
		{
			put(reader, c, index);
			reader->quote = c == reader->quote ? 0 : reader->quote;
		}
		else if (reader->is_in_comment ? c == '*' && next == '/'
									   : c == '/' && next == '*')
		{
			reader->is_in_comment = !reader->is_in_comment;
			put(reader, ' ', index++);
		}
		else if (reader->is_in_comment)
			continue;
		else if (c == '*' && next == '>')
			break;
		else
		{
			put(reader, is_space(c) ? ' ' : c == NOT_SIGN ? '^' : c, index);
			reader->quote = c == '\'' || c == '"' ? c : 0;
		}
	}
	reader->last_column = end > 0 ? reader->cells[end - 1].column : 0;
	put(reader, reader->quote != 0 ? '\n' : ' ', end);
}

/*
 * Joins a line to the one before, and returns where its code goes on.  A
 * constant runs to column 72, and goes on after a quote.
 */
static int
continue_line(Reader *reader, int index)
{
	AdaBuffer *text = &reader->text;

	index = skip_spaces(reader, index);
	if (reader->quote == 0)
	{
		while (text->length > 0 && text->data[text->length - 1] == ' ')
			text->length--;
		return index;
	}
	text->length--;
	for (int i = reader->last_column; i < LAST_CODE_COLUMN; i++)
		put(reader, ' ', index);
	return index + (character_at(reader, index) == reader->quote);
}

static bool
has_exec_at(const Reader *reader, int index)
{
	const char *exec = "exec";

	while (*exec != '\0' &&
		   (character_at(reader, index) | 0x20) == (uint32_t) *exec)
		index++, exec++;
	return *exec == '\0' && is_space(character_at(reader, index));
}

/* Are the first six columns something other than code? */
static bool
has_margin(Reader *reader, uint32_t indicator)
{
	int end = index_of_column(reader, INDICATOR_COLUMN);
	int digits = 0;

	if (indicator == ' ' && has_exec_at(reader, skip_spaces(reader, end)))
		reader->has_margins = true;
	for (int i = 0; i < end; i++)
		digits += ada_is_digit(character_at(reader, i));
	if (skip_spaces(reader, 0) >= end || digits == INDICATOR_COLUMN - 1)
		return true;
	return (reader->has_margins || digits > 0) && indicator < 0x80 &&
		   strchr(" *-/Dd", (int) indicator) != NULL;
}

static bool
is_comment_line(const Reader *reader, uint32_t indicator, bool with_margin)
{
	uint32_t next = character_in_column(reader, INDICATOR_COLUMN + 1);

	if (reader->is_in_comment)
		return false;
	if (!with_margin)
		return indicator == '*' ||
			   character_at(reader, skip_spaces(reader, 0)) == '*';
	return indicator == '*' || (indicator == '/' && next != '*') ||
		   ((indicator == 'D' || indicator == 'd') && next == ' ');
}

/*
 * A line that is wider than a card, and merely indented, is in free form.  One
 * with no margin is cut only before a sequence number, as PL/I has it.
 */
static int
end_of_code(Reader *reader, bool with_margin)
{
	int end = index_of_column(reader, LAST_CODE_COLUMN + 1);
	bool fits = skip_spaces(reader, index_of_column(reader, CARD_WIDTH + 1)) ==
				reader->ncells;
	bool is_indented =
		skip_spaces(reader, 0) >= index_of_column(reader, INDICATOR_COLUMN);

	if (!with_margin)
		return fits && ada_is_digit(character_in_column(reader, CARD_WIDTH))
				   ? end
				   : reader->ncells;
	if (character_in_column(reader, LAST_CODE_COLUMN - 1) == ' ' &&
		character_in_column(reader, LAST_CODE_COLUMN) == ' ' &&
		character_in_column(reader, LAST_CODE_COLUMN + 1) != ' ')
	{
		reader->has_remarks = true;
		return end;
	}
	return fits || !is_indented ? end : reader->ncells;
}

static void
put_columns(Reader *reader)
{
	uint32_t indicator = character_in_column(reader, INDICATOR_COLUMN);
	bool with_margin = has_margin(reader, indicator);
	int start = with_margin ? index_of_column(reader, INDICATOR_COLUMN) : 0;

	if (is_comment_line(reader, indicator, with_margin))
		return;
	if (with_margin && indicator == '-')
		start = continue_line(reader, start + 1);
	put_code(reader, start, end_of_code(reader, with_margin));
}

AdaSqlSource
ada_sql_source(AdaArena *arena, AdaBytes text, bool is_in_columns)
{
	Reader reader = {.arena = arena, .rest = text, .text.arena = arena};

	if (ada_bytes_have_at(text, 0, ADA_BYTE_ORDER_MARK))
		ada_take_bytes(&reader.rest, strlen(ADA_BYTE_ORDER_MARK));
	do
	{
		read_line(&reader);
		if (is_in_columns)
			put_columns(&reader);
		else
			put_code(&reader, 0, reader.ncells);
	} while (reader.rest.length > 0);
	put(&reader, '\0', reader.ncells);
	return (AdaSqlSource){(const char *) reader.text.data, reader.places,
						  reader.has_remarks};
}
