/*
 * ddm_parse.c
 *	  The lines of one DDM, in source form, listed or from a transfer file.
 *
 * Between the rows stand comments, indented lines that continue a row, and in
 * a listing whatever the site prints atop each page.  A line that is none of
 * these is taken for such a page title if a heading follows before the next
 * row, and is an error otherwise.
 */
#include "ddm/ddm.h"

#define CONTINUATION_INDENT 6

typedef struct DdmParser
{
	AdaReading *reading;
	AdaDdm *ddm;
	AdaLines lines;
	AdaLines stray; /* the first unknown line since a row, if its number > 0 */
} DdmParser;

static bool
bad_line(const DdmParser *parser, const AdaLines *lines, const char *message)
{
	return ada_bad_line(parser->reading, "DDM", lines, message);
}

static bool
bad_row(const DdmParser *parser, const AdaLines *lines)
{
	bad_line(parser, lines, "invalid row in DDM");
	ada_error_hint(
		parser->reading->error,
		"A row has a type (G, M, P or blank), a level from 1 to 7, a short name, a long name, a format and a length.");
	return false;
}

static bool
not_adabas(const DdmParser *parser)
{
	bad_line(parser, &parser->lines,
			 "the DDM does not describe an Adabas file");
	parser->reading->error->cause = ADA_CAUSE_UNSUPPORTED;
	return false;
}

static AdaDdmRow *
last_row(const DdmParser *parser)
{
	return parser->ddm->nrows > 0 ? &parser->ddm->rows[parser->ddm->nrows - 1]
								  : NULL;
}

static bool
add_row(DdmParser *parser, AdaDdmRow *row)
{
	AdaDdm *ddm = parser->ddm;

	if (parser->stray.number > 0 && ddm->nrows > 0)
		return bad_row(parser, &parser->stray);
	parser->stray.number = 0;
	if (row->type == 'C') /* names a coupled file */
		return true;
	if (strcmp(row->name, "I_") == 0) /* an indicator of an SQL column */
		return not_adabas(parser);
	if (row->level < 1 || row->level > ADA_MAX_LEVEL ||
		ada_short_name_number(row->name) < 0)
		return bad_row(parser, &parser->lines);
	if (!ada_is_one_of(row->type, "GP") &&
		ada_ddm_row_storage(row).format == 0)
	{
		bad_line(parser, &parser->lines, "row of DDM has no valid format");
		ada_error_hint(parser->reading->error,
					   "Valid formats are A, B, D, F, I, L, N, P, T and U.");
		return false;
	}
	if (row->decimals > ada_format_limit('U'))
		return bad_line(parser, &parser->lines,
						"row of DDM has too many decimal places");
	if (ddm->nrows == ADA_MAX_DDM_ROWS)
		return ada_fail_because(
			parser->reading->error, ADA_RSP_DEFINITION, ADA_CAUSE_LIMIT,
			"a DDM cannot have more than %d rows", ADA_MAX_DDM_ROWS);
	ADA_RESERVE(parser->reading->scratch, ddm->rows, ddm->capacity,
				ddm->nrows + 1);
	row->line = parser->lines.number;
	row->comments.arena = parser->reading->scratch;
	ddm->rows[ddm->nrows++] = *row;
	return true;
}

/* A line of stars or dashes, such as the one that ends a DDM, is no remark. */
static void
add_remark(AdaDdmRow *row, AdaBytes text)
{
	if (row->lists_parents || ada_is_one_of(ada_peek(&text), "*-") ||
		text.length == 0)
		return;
	if (row->comments.length > 0)
		ada_buffer_append_byte(&row->comments, ' ');
	ada_buffer_append(&row->comments, text);
}

static void
continue_row(AdaDdmRow *row, AdaBytes content)
{
	AdaBytes value = content;
	AdaBytes key = ada_take_word(&value);

	if (!ada_starts_with(value, "=") && !ada_word_is(key, "DY"))
		add_remark(row, content);
	else if (ada_word_is(key, "OPTIONS"))
		row->is_long_alpha = ada_contains(value, "LA");
	else if (ada_word_is(key, "HD"))
		row->heading = ada_trim(ada_bytes_after(value, 1));
}

/* Looks for "SOURCE FIELD(S)", and then for "LONG-NAME(from-to)". */
static void
read_comment(DdmParser *parser, AdaBytes comment)
{
	AdaDdmRow *row = last_row(parser);
	AdaDdmParent parent = {0};

	if (row == NULL)
		return;
	ada_accept(&comment, '*');
	if (!row->lists_parents)
	{
		row->lists_parents =
			row->descriptor != 0 && ada_contains(comment, "SOURCE FIELD");
		add_remark(row, comment);
		return;
	}
	if (row->nparents == ADA_MAX_PARTS)
		return;
	parent.long_name = ada_trim(ada_take_until(&comment, '('));
	if (!(ada_take_number(&comment, &parent.from) &&
		  ada_accept(&comment, '-') &&
		  ada_take_number(&comment, &parent.to)) &&
		(row->descriptor != 'P' || row->nparents > 0))
		return;
	if (row->parents == NULL)
		row->parents = ada_alloc(parser->reading->scratch,
								 ADA_MAX_PARTS * sizeof(AdaDdmParent));
	row->parents[row->nparents++] = parent;
}

static bool
is_heading(AdaBytes content)
{
	AdaBytes name;
	int file_number;

	return ada_ddm_parse_title(content, &file_number, &name) ||
		   ada_accept_word(&content, "TYL") ||
		   (ada_accept_word(&content, "T") && ada_accept_word(&content, "L"));
}

/* Does it start like "M 2 AB", "X AB" or "1 ABC"? */
static bool
resembles_row(AdaBytes content)
{
	AdaBytes first = ada_take_token(&content);
	AdaBytes second = ada_take_token(&content);

	if (first.length == 0 || first.length > 2 || second.length == 0)
		return false;
	if (second.length == 1)
		second = ada_take_token(&content);
	return (second.length == 2 ||
			(second.length == 3 && ada_is_digit(first.data[0]))) &&
		   ada_is_letter(second.data[0]);
}

/*
 * Does it go on like "AB SALARY   P 7.2", whatever became of its level?  A
 * remark can have such words too, but does not set them in columns or end
 * there.
 */
static bool
has_name_and_format(AdaBytes content)
{
	AdaBytes name = ada_take_token(&content);
	AdaBytes long_name;
	AdaBytes format;
	AdaBytes next;
	bool has_length;
	bool in_columns;

	if (name.length == 1)
		name = ada_take_token(&content);
	long_name = ada_take_token(&content);
	format = ada_take_token(&content);
	if (name.length < 2 || name.length > 4 || format.length != 1 ||
		!ada_is_letter(name.data[name.length - 2]) ||
		(name.length > 2 && !ada_is_digit(name.data[name.length - 3])) ||
		!ada_is_letter(format.data[0]))
		return false;
	in_columns = format.data > long_name.data + long_name.length + 1;
	has_length = ada_is_digit(ada_peek(&content));
	if (has_length)
		ada_take_token(&content);
	next = ada_take_token(&content);
	return has_length + in_columns + (next.length <= 1) >= 2;
}

/* "HD=...", "EM=...", "DY", "OPTIONS=LB", or more of a remark. */
static bool
is_continuation(AdaBytes content)
{
	AdaBytes rest = content;
	AdaBytes word = ada_take_word(&rest);

	return ada_starts_with(rest, "=") || ada_word_is(word, "DY") ||
		   ada_trim(ada_columns(content, 0, CONTINUATION_INDENT)).length ==
			   0 ||
		   ada_starts_with(content, "\t");
}

static bool
read_other_line(DdmParser *parser, AdaBytes content)
{
	AdaBytes rest = content;

	if (is_heading(content))
		parser->stray.number = 0;
	else if (ada_accept_word(&rest, "TYPE") && ada_accept(&rest, ':'))
		return ada_starts_with(ada_trim(rest), "ADA") || not_adabas(parser);
	else if (ada_starts_with(ada_trim(content), "SQLTYPE="))
		return not_adabas(parser);
	else if (has_name_and_format(content) ||
			 (resembles_row(content) && !is_continuation(content)))
		return bad_row(parser, &parser->lines);
	else if (is_continuation(content))
	{
		if (last_row(parser) != NULL)
			continue_row(last_row(parser), content);
	}
	else if (parser->stray.number == 0)
		parser->stray = parser->lines;
	return true;
}

static bool
read_content(DdmParser *parser, AdaBytes content)
{
	AdaBytes rest = content;
	int first = ada_peek(&rest);
	AdaDdmRow row;

	if (first == '*' || ada_contains(content, "SOURCE FIELD(S)"))
		read_comment(parser, content);
	else if (ada_ddm_parse_listed_row(content, &row) &&
			 (row.format != 0 || row.type != 0 || !is_continuation(content)))
		return add_row(parser, &row);
	else if (first != 0 && !ada_is_one_of(first, "-=/"))
		return read_other_line(parser, content);
	return true;
}

/* Newer transfer files hold the source form, older ones a terser one. */
static bool
read_line(DdmParser *parser, AdaBytes line)
{
	AdaDdmRow row;

	if (!ada_starts_with(line, "*S**"))
		return read_content(parser, ada_ddm_line_content(line));
	line = ada_bytes_after(line, strlen("*S**"));
	if (ada_ddm_parse_transfer_row(line, &row))
		return add_row(parser, &row);
	if (!read_content(parser, ada_ddm_line_content(line)))
		return false;
	return parser->stray.number != parser->lines.number ||
		   bad_row(parser, &parser->lines);
}

/* For a DDM that was typed in lower case throughout. */
static void
capitalize_names(const AdaDdm *ddm, const AdaFdt *fdt)
{
	for (int i = 0; i < ddm->nrows; i++)
	{
		if (ada_has_capital(ddm->rows[i].name))
			return;
	}
	for (int i = 0; i < ddm->nrows; i++)
	{
		if (ada_fdt_field(fdt, ddm->rows[i].name) == NULL)
			ada_capitalize(ddm->rows[i].name);
	}
}

bool
ada_ddm_parse(AdaReading *reading, AdaLines lines, AdaDdm *ddm)
{
	DdmParser parser = {.reading = reading, .ddm = ddm, .lines = lines};

	*ddm = (AdaDdm){0};
	while (ada_next_line(&parser.lines))
	{
		if (!read_line(&parser, parser.lines.line))
			return false;
	}
	capitalize_names(ddm, reading->fdt);
	ada_ddm_mark_indicators(ddm);
	if (ddm->nrows > 0)
		return true;
	ada_error_set(reading->error, ADA_RSP_DEFINITION,
				  "the DDM defines no fields");
	ada_error_hint(
		reading->error,
		"Give a DDM's source (.NSD), its listing or a SYSTRANS file. An FDT goes in fdt or fdt_path.");
	return false;
}
