/*
 * ddm_choose.c
 *	  Finding one DDM in a text that may hold several.
 *
 * In source form and listings, a DDM starts at a title that names another DDM
 * or file than the last one did, since each page repeats the title.  In a
 * transfer file it starts at a "*C**" line, as do programs and other objects:
 *
 *	  offset  0     36       44    76
 *			  *C**  library  name  V for a DDM
 *			  *D04  at 4 the database, at 9 the file, in five characters each
 */
#include "ddm/ddm.h"

#define LINE_NUMBER_DIGITS 4
#define TAB_STOP 8

/* The file number of rows that come before any title. */
#define UNTITLED (-1)

typedef struct Candidate
{
	AdaBytes name;
	int file_number;
	AdaLines lines;
} Candidate;

typedef struct Contents
{
	AdaArena *arena;
	Candidate *ddms;
	int count;
	int capacity;
	bool is_open;         /* the last DDM has not ended yet */
	bool is_transfer;     /* a "*C**" line has been seen */
	bool is_complete;     /* the listing says that the last DDM is */
	AdaBytes listed_name; /* from a line above a title that has none */
} Contents;

/*
 * A print file has a control character in its first column.  "1" asks for a
 * new page, but is a level if a row has lost its indentation.
 */
static bool
has_carriage_control(AdaBytes line)
{
	AdaDdmRow row;

	if (line.length == 0 || !ada_is_one_of(line.data[0], "01+-") ||
		(line.length > 1 && ada_is_digit(line.data[1])))
		return false;
	return line.data[0] != '1' || !ada_ddm_parse_listed_row(line, &row) ||
		   ada_contains(line, " FILE:") ||
		   ada_ddm_parse_listed_row(ada_bytes_after(line, 1), &row);
}

AdaBytes
ada_ddm_line_content(AdaBytes line)
{
	AdaBytes rest;
	size_t digits = 0;

	if (has_carriage_control(line))
		line = ada_bytes_after(line, 1);
	rest = ada_trim(line);
	while (digits < rest.length && ada_is_digit(rest.data[digits]))
		digits++;
	return digits >= LINE_NUMBER_DIGITS ? ada_bytes_after(rest, digits) : line;
}

/* The online listing has no name in its title. */
static bool
parse_nameless_title(AdaBytes content, int *file_number)
{
	AdaBytes rest = ada_text_after(content, "FNR");

	ada_accept_word(&content, "DDM");
	if (!ada_accept_word(&content, "DBID") || rest.data == NULL)
		return false;
	while (ada_is_one_of(ada_peek(&rest), ":=."))
		ada_take_bytes(&rest, 1);
	return ada_take_number(&rest, file_number);
}

bool
ada_ddm_parse_title(AdaBytes content, int *file_number, AdaBytes *name)
{
	AdaBytes rest = ada_text_after(content, "FILE");
	int database;

	*name = ADA_EMPTY;
	if (parse_nameless_title(content, file_number))
		return true;
	if (!ada_accept_word(&content, "DB") || rest.data == NULL)
		return false;
	ada_accept(&content, ':');
	ada_accept(&rest, ':');
	if (!ada_take_number(&content, &database) ||
		!ada_take_number(&rest, file_number))
		return false;
	ada_accept(&rest, '-');
	*name = ada_take_token(&rest);
	return true;
}

static AdaBytes
expand_tabs(AdaArena *arena, AdaBytes line)
{
	AdaBuffer out;

	if (!ada_contains(line, "\t"))
		return line;
	out = (AdaBuffer){.arena = arena};
	for (size_t i = 0; i < ADA_MIN(line.length, 100); i++)
	{
		if (line.data[i] == '\t')
			ada_buffer_fill(&out, ' ', TAB_STOP - out.length % TAB_STOP);
		else
			ada_buffer_append_byte(&out, line.data[i]);
	}
	return ada_buffer_bytes(&out);
}

static Candidate *
last_ddm(const Contents *contents)
{
	return &contents->ddms[contents->count - 1];
}

/* "before" is the state of reading just before the line that ends it. */
static void
end_ddm(Contents *contents, AdaLines before)
{
	if (contents->is_open)
		last_ddm(contents)->lines.rest.length -= before.rest.length;
	contents->is_open = false;
}

static void
start_ddm(Contents *contents, Candidate ddm)
{
	end_ddm(contents, ddm.lines);
	ADA_RESERVE(contents->arena, contents->ddms, contents->capacity,
				contents->count + 1);
	contents->ddms[contents->count++] = ddm;
	contents->is_open = true;
	contents->is_complete = false;
}

static void
note_object(Contents *contents, AdaLines before, AdaBytes line)
{
	AdaBytes rest = ada_columns(line, 44, line.length);
	AdaBytes name = ada_columns(rest, 0, 32);

	contents->is_transfer = true;
	name = ada_take_token(&name);
	if (name.length > 0)
		rest = ada_bytes_after(rest, name.data + name.length - rest.data);
	if (ada_upper(ada_peek(&rest)) == 'V')
		start_ddm(contents, (Candidate){name, 0, before});
	else
		end_ddm(contents, before);
}

static void
note_title(Contents *contents, Candidate titled)
{
	Candidate *last = contents->is_open ? last_ddm(contents) : NULL;

	if (titled.name.length == 0)
		titled.name = contents->listed_name;
	contents->listed_name = ADA_EMPTY;
	if (contents->is_transfer)
	{
		if (last != NULL && last->file_number == 0)
			last->file_number = titled.file_number;
	}
	else if (last == NULL || contents->is_complete ||
			 last->file_number != titled.file_number ||
			 (titled.name.length > 0 &&
			  !ada_bytes_equal(last->name, titled.name)))
		start_ddm(contents, titled);
}

static bool
is_row(AdaBytes content)
{
	AdaDdmRow row;

	return ada_ddm_parse_listed_row(content, &row) && row.level >= 1 &&
		   row.level <= ADA_MAX_LEVEL && ada_ddm_row_storage(&row).length > 0;
}

static void
note_listed_line(Contents *contents, AdaLines before, AdaBytes content)
{
	Candidate titled = {.lines = before};
	AdaBytes name = ada_text_after(content, "LIST DDM ");

	if (ada_ddm_parse_title(content, &titled.file_number, &titled.name))
		note_title(contents, titled);
	else if (ada_contains(content, "DDM OUTPUT TERMINATED"))
		contents->is_complete = true;
	else if (name.data != NULL)
		contents->listed_name = ada_take_token(&name);
	else if (contents->count == 0 && !contents->is_transfer && is_row(content))
		start_ddm(contents, (Candidate){ADA_EMPTY, UNTITLED, before});
}

static void
note_line(Contents *contents, AdaLines before, AdaBytes line)
{
	if (ada_starts_with(line, "*C**"))
		note_object(contents, before, expand_tabs(contents->arena, line));
	else if (ada_starts_with(line, "*D04") && contents->is_open)
		ada_is_number(ada_columns(expand_tabs(contents->arena, line), 9, 5),
					  &last_ddm(contents)->file_number);
	else if (ada_word_is(line, "*E"))
		end_ddm(contents, before);
	else if (ada_starts_with(line, "*S**"))
		note_listed_line(contents, before,
						 ada_ddm_line_content(ada_bytes_after(line, 4)));
	else
		note_listed_line(contents, before, ada_ddm_line_content(line));
}

/* Counts the DDMs with that name and number, and gives the last of them. */
static int
count_matches(const Contents *contents, const char *name, int file_number,
			  AdaLines *lines)
{
	int count = 0;

	for (int i = 0; i < contents->count; i++)
	{
		const Candidate *ddm = &contents->ddms[i];

		if ((name == NULL ||
			 ada_names_match(ddm->name, ada_bytes_of_string(name))) &&
			(file_number == 0 || ddm->file_number == file_number))
		{
			*lines = ddm->lines;
			count++;
		}
	}
	return count;
}

static void
list_contents(const Contents *contents, AdaError *error)
{
	AdaBuffer list;

	list = (AdaBuffer){.arena = contents->arena};
	for (int i = 0; i < contents->count; i++)
	{
		const Candidate *ddm = &contents->ddms[i];

		if (list.length > ADA_TEXT_SIZE / 2)
		{
			ada_buffer_printf(&list, " and %d more", contents->count - i);
			break;
		}
		ada_buffer_printf(&list, "%s", i > 0 ? ", " : "");
		if (ddm->file_number == UNTITLED)
			ada_buffer_printf(&list, "rows without a title");
		else
			ada_buffer_printf(&list, "%s (file %d)",
							  ddm->name.length > 0
								  ? ada_excerpt(ddm->name).text
								  : "one without a name",
							  ddm->file_number);
	}
	ada_error_detail(error, "It holds %s.", ada_buffer_string(&list));
	ada_error_hint(error, "Choose one with option \"ddm_name\" or \"file\".");
}

static Contents
contents_of(AdaArena *arena, AdaBytes text)
{
	Contents contents = {.arena = arena};
	AdaLines all = {.rest = text};

	for (AdaLines before = all; ada_next_line(&all); before = all)
		note_line(&contents, before, all.line);
	return contents;
}

void
ada_list_ddms(AdaBytes text, AdaSections *sections)
{
	Contents contents = contents_of(sections->arena, text);

	for (int i = 0; i < contents.count; i++)
	{
		Candidate ddm = contents.ddms[i];
		AdaSection *section =
			ada_section_add(sections, ADA_MAX(ddm.file_number, 0));

		section->name = ddm.name;
		while (ada_next_line(&ddm.lines))
			ada_section_add_line(section, &ddm.lines);
	}
}

bool
ada_ddm_choose(AdaReading *reading, AdaBytes text, AdaLines *lines)
{
	const char *name = reading->source->ddm_name;
	Contents contents = contents_of(reading->scratch, text);
	int named;

	*lines = (AdaLines){.rest = text};

	/* Rows without a title still make a DDM. */
	if (!contents.is_transfer &&
		(contents.count == 0 || last_ddm(&contents)->file_number == UNTITLED))
		return true;
	if (contents.count == 0)
		return ada_bad_definition(reading->error,
								  "the transfer file holds no DDM");
	named = count_matches(&contents, name, 0, lines);
	if (named == 1 || count_matches(&contents, name,
									reading->source->file_number, lines) == 1)
		return true;
	if (named == 0)
		ada_error_set(reading->error, ADA_RSP_DEFINITION,
					  "the DDM file holds no DDM named \"%s\"", name);
	else
		ada_error_set(reading->error, ADA_RSP_DEFINITION,
					  "the DDM file holds several DDMs");
	list_contents(&contents, reading->error);
	return false;
}
