/*
 * fdt_report.c
 *	  The tables that ADAREP and the online services print.
 *
 *	  Level I Name I Length I Format I Options      I Flags
 *	    1   I  ZB  I    8   I    B   I DE,MU        I
 *	        I      I        I        I DT(DATETIME) I
 *
 *	  Type  I Name I Length I Format I Options      I Parent field(s)
 *	  SUPER I  S2  I   26   I    A   I NU           I AO ( 1 -  6 )
 *	        I      I        I        I              I AE ( 1 - 20 )
 *
 * No name, format or option is a lone "I", so that is always a rule, and the
 * widths of the columns do not matter.
 */
#include "fdt/reading.h"

enum
{
	LEVEL_OR_TYPE,
	NAME,
	LENGTH,
	FORMAT,
	OPTIONS,
	PARENTS,
	NCELLS
};

typedef enum EntryType
{
	NO_ENTRY,
	FIELD,
	SLICES,
	PHONETIC,
	COLLATION,
	HYPER,
	CONSTRAINT
} EntryType;

static const AdaKeyword entry_types[] = {
	{"SUB", SLICES},         {"SUPER", SLICES},
	{"PHON", PHONETIC},      {"PHONETIC", PHONETIC},
	{"COL", COLLATION},      {"COLL", COLLATION},
	{"HYPER", HYPER},        {"PRIMARY", CONSTRAINT},
	{"FOREIGN", CONSTRAINT}, {NULL, 0}};

/* The rows of one entry are gathered into an open-systems definition. */
typedef struct ReportReader
{
	AdaReading *reading;
	EntryType type;
	int line;
	bool has_format;
	uint32_t deletions; /* ADA_DELF and ADA_DELD */
	AdaBuffer row;      /* the current line without its marks of deletion */
	AdaBuffer head;     /* up to the options */
	AdaBuffer parents;  /* what goes after the "=", or in its parentheses */
} ReportReader;

/* A "|" needs no blanks around it. */
static AdaBytes
take_token_or_rule(AdaBytes *line)
{
	size_t length = 0;

	if (ada_peek(line) == '|')
		return ada_take_bytes(line, 1);
	while (length < line->length && !ada_is_one_of(line->data[length], " \t|"))
		length++;
	return ada_take_bytes(line, length);
}

/* Returns the number of rules.  Cells that the line lacks are empty. */
static int
split_cells(AdaBytes line, AdaBytes cells[NCELLS])
{
	const uint8_t *start = line.data;
	int count = 0;

	for (int i = 0; i < NCELLS; i++)
		cells[i] = ADA_EMPTY;
	while (count < NCELLS && line.length > 0)
	{
		AdaBytes token = take_token_or_rule(&line);

		if (token.length == 1 && ada_is_one_of(token.data[0], "Ii|!"))
		{
			cells[count++] = ada_trim(ada_bytes(start, token.data - start));
			start = line.data;
		}
	}
	if (count < NCELLS)
		cells[count] = ada_trim(ada_bytes(start, line.data - start));
	return count;
}

bool
ada_line_is_report_heading(AdaBytes line)
{
	AdaBytes cells[NCELLS];

	return split_cells(line, cells) >= OPTIONS &&
		   ada_contains(cells[LEVEL_OR_TYPE], "LEV") &&
		   ada_word_is(cells[NAME], "NAME");
}

static void
append_item(AdaBuffer *list, AdaBytes item)
{
	if (list->length > 0)
		ada_buffer_append_byte(list, ',');
	ada_buffer_append(list, item);
}

static void
add_option(ReportReader *reader, AdaBytes option)
{
	/* Members repeat their group's PE; CK marks no property of the data. */
	if (option.length == 0 || ada_word_is(option, "CK") ||
		(ada_word_is(option, "PE") && reader->has_format))
		return;
	if (reader->type == FIELD ||
		(ada_keyword_value(ada_option_keywords, option) &
		 ADA_DERIVED_OPTIONS) != 0)
		append_item(&reader->head, option);
}

/* Options are parted by commas or blanks. */
static void
add_options(ReportReader *reader, AdaBytes cell)
{
	while (cell.length > 0)
	{
		AdaBytes token = ada_take_token(&cell);

		while (token.length > 0)
			add_option(reader, ada_take_until(&token, ','));
	}
}

/* "AO ( 1 - 6 ) A", where the last is the parent's format. */
static void
add_slices(ReportReader *reader, AdaBytes cell)
{
	while (ada_contains(cell, ")"))
	{
		ada_accept(&cell, ',');
		append_item(&reader->parents, ada_take_until(&cell, ')'));
		ada_buffer_append_byte(&reader->parents, ')');
	}
}

/* "AE" or "PH = PHON(AE)"; "BC de@collation=phonebook PRIMARY". */
static void
add_parent_and_attributes(ReportReader *reader, AdaBytes cell)
{
	AdaBuffer *parents = &reader->parents;

	if (parents->length == 0)
	{
		if (ada_contains(cell, "("))
			ada_take_until(&cell, '(');
		ada_buffer_append(parents, ada_take_word(&cell));
	}
	while (reader->type == COLLATION && cell.length > 0)
	{
		AdaBytes token = ada_take_token(&cell);

		while (token.length > 0)
		{
			AdaBytes item = ada_take_until(&token, ',');

			item = ada_take_until(&item, ')');
			if (item.length == 0)
				continue;
			if (parents->length == 2 && item.data[0] >= 'a' &&
				ada_keyword_value(ada_strength_keywords, item) == 0)
				ada_buffer_printf(parents, ",'%s'", ada_excerpt(item).text);
			else
				append_item(parents, item);
		}
	}
}

static void
continue_entry(ReportReader *reader, const AdaBytes *cells)
{
	add_options(reader, cells[OPTIONS]);
	if (reader->type == SLICES)
		add_slices(reader, cells[PARENTS]);
	else if (reader->type == PHONETIC || reader->type == COLLATION)
		add_parent_and_attributes(reader, cells[PARENTS]);
}

static bool
end_entry(ReportReader *reader)
{
	static const char *const openings[] = {[SLICES] = "=",
										   [PHONETIC] = "=PHON(",
										   [COLLATION] = "=COLLATING(",
										   [HYPER] = "=HYPER(",
										   [CONSTRAINT] = "=REFINT("};
	EntryType type = reader->type;

	reader->type = NO_ENTRY;
	if (type == NO_ENTRY)
		return true;
	if (reader->deletions & ADA_DELF)
		append_item(&reader->head, ada_bytes_of_string("DELF"));
	else if (reader->deletions != 0 && (type != FIELD || reader->has_format))
		append_item(&reader->head, ada_bytes_of_string("DELD"));
	if (type != FIELD)
		ada_buffer_printf(&reader->head, "%s%s%s", openings[type],
						  ada_buffer_string(&reader->parents),
						  type == SLICES ? "" : ")");
	return ada_read_definition(reader->reading,
							   ada_buffer_bytes(&reader->head), reader->line);
}

/* A report has other tables too, such as that of the file's extents. */
static EntryType
entry_type(const AdaBytes *cells)
{
	EntryType type = ada_keyword_value(entry_types, cells[LEVEL_OR_TYPE]);
	int number;

	if (type != NO_ENTRY)
		return cells[NAME].length == 2 ? type : NO_ENTRY;
	if (cells[NAME].length == 0 || !ada_is_letter(cells[NAME].data[0]))
		return NO_ENTRY;
	return ada_is_number(cells[LEVEL_OR_TYPE], &number) ||
				   (cells[NAME].length == 2 && cells[FORMAT].length <= 1)
			   ? FIELD
			   : NO_ENTRY;
}

static void
start_entry(ReportReader *reader, const AdaBytes *cells)
{
	AdaBuffer *head = &reader->head;
	AdaBytes level = cells[LEVEL_OR_TYPE];
	AdaBytes after_control = level;

	/* In a print file, a carriage control digit may precede the level. */
	ada_take_token(&after_control);
	if (after_control.length > 0)
		level = ada_trim(after_control);

	head->length = reader->parents.length = 0;
	reader->deletions = 0;
	reader->has_format = cells[FORMAT].length > 0;
	if (reader->type == FIELD)
		append_item(head, level);
	append_item(head, cells[NAME]);
	if (reader->type == FIELD && reader->has_format)
		append_item(head, cells[LENGTH]);
	if (reader->type <= SLICES && reader->has_format)
		append_item(head, cells[FORMAT]);
}

/* The next token, past what may be left of a rule. */
static AdaBytes
take_cell(AdaBytes *line)
{
	AdaBytes token = take_token_or_rule(line);

	return token.length == 1 && ada_is_one_of(token.data[0], "Iil|!:")
			   ? take_token_or_rule(line)
			   : token;
}

/* Does it start like "1 AB 8 A", "1 AB PE" or "SUPER S1 9 A"? */
static bool
resembles_row(AdaBytes line)
{
	AdaBytes first = take_cell(&line);
	AdaBytes name = take_cell(&line);
	AdaBytes length = take_cell(&line);
	AdaBytes format = take_cell(&line);
	int number;

	if (name.length != 2 || !ada_is_letter(name.data[0]))
		return false;
	if (ada_keyword_value(entry_types, first) != NO_ENTRY)
		return true;
	return ada_is_number(first, &number) && number <= ADA_MAX_LEVEL &&
		   (length.length == 0 || ada_word_is(length, "PE") ||
			(ada_is_number(length, &number) && format.length == 1));
}

/* Takes a mark of deletion, if the text starts with one; else returns 0. */
static uint32_t
take_deletion(AdaBytes *text)
{
	static const AdaKeyword marks[] = {{"DELF", ADA_DELF},
									   {"DELETED", ADA_DELF},
									   {"DELD", ADA_DELD},
									   {"DISABLED", ADA_DELD},
									   {NULL, 0}};
	uint32_t deletion = ada_keyword_value(marks, ada_take_word(text));

	if (deletion == 0 || ada_accept_word(text, "FIELD"))
		return deletion;
	return ada_accept_word(text, "DESCRIPTOR") ? ADA_DELD : deletion;
}

/* Reports differ in the cell that has these marks, so blank them anywhere. */
static AdaBytes
without_deletions(ReportReader *reader, AdaBytes line, uint32_t *deletions)
{
	uint8_t *copy = ada_buffer_reserve(&reader->row, line.length + 1);
	AdaBytes rest = line;

	memcpy(copy, line.data, line.length);
	while (ada_peek(&rest) != 0)
	{
		const uint8_t *start = rest.data;
		uint32_t deletion = take_deletion(&rest);

		if (rest.data == start)
			ada_take_bytes(&rest, 1);
		if (deletion == 0)
			continue;
		*deletions |= deletion;
		if (start > line.data && ada_is_one_of(start[-1], "(*") &&
			ada_accept(&rest, start[-1] == '(' ? ')' : '*'))
			start--;
		memset(copy + (start - line.data), ' ', rest.data - start);
	}
	return ada_bytes(copy, line.length);
}

static bool
read_row(ReportReader *reader, const AdaLines *lines)
{
	uint32_t deletions = 0;
	AdaBytes line = without_deletions(reader, lines->line, &deletions);
	AdaBytes cells[NCELLS];
	EntryType type;

	/* Titles and page headings can stand between the rows of one entry. */
	if (split_cells(line, cells) < LENGTH)
		return !resembles_row(line) ||
			   ada_bad_line(reader->reading, "FDT", lines,
							"row of the report lacks its rules");
	if (ada_word_is(cells[NAME], "NAME"))
		return true;
	if (cells[LEVEL_OR_TYPE].length > 0 || cells[NAME].length > 0)
	{
		type = entry_type(cells);
		if (!end_entry(reader))
			return false;
		if (type == NO_ENTRY)
			return true;
		reader->type = type;
		reader->line = lines->number;
		start_entry(reader, cells);
	}
	reader->deletions |= deletions;
	if (reader->type != NO_ENTRY)
		continue_entry(reader, cells);
	return true;
}

/*
 * Notes the number in a title such as "File 11 (EMPLOYEES)" or "FILE NUMBER =
 * 11", but not in a line that names a related file, such as "LOB file 14".
 * Returns what follows the number; absent if there is none.
 */
static AdaBytes
note_file_number(AdaBytes line, int *number)
{
	static const AdaKeyword relations[] = {
		{"LOB", 1},     {"BASE", 1},       {"ANCHOR", 1},
		{"COUPLED", 1}, {"NEXT", 1},       {"PRIMARY", 1},
		{"FOREIGN", 1}, {"REFERENCED", 1}, {NULL, 0}};

	while (ada_peek(&line) != 0)
	{
		AdaBytes word = ada_take_word(&line);

		if (word.length == 0)
			ada_take_bytes(&line, 1);
		if (ada_word_is(word, "DATA"))
			ada_accept_word(&line, "BASE");
		if (ada_keyword_value(relations, word) != 0)
			break;
		if (!ada_word_is(word, "FILE") && !ada_word_is(word, "FNR"))
			continue;
		if (!ada_accept_word(&line, "NUMBER") && !ada_accept_word(&line, "NO"))
			ada_accept_word(&line, "NR");
		while (ada_is_one_of(ada_peek(&line), ":=.#"))
			ada_take_bytes(&line, 1);
		if (ada_take_number(&line, number))
			return line;
	}
	return ADA_ABSENT;
}

/* From " (EMPLOYEES )" or ", NAME = EMPLOYEES"; else empty. */
static AdaBytes
name_in_title(AdaBytes rest)
{
	AdaBytes name = ada_accept(&rest, '(') ? ada_take_until(&rest, ')')
										   : ada_text_after(rest, "NAME");

	if (name.data == NULL)
		return ADA_EMPTY;
	while (ada_is_one_of(ada_peek(&name), ":=."))
		ada_take_bytes(&name, 1);
	name = ada_take_token(&name);
	return ada_take_until(&name, ',');
}

static AdaSection *
find_section(const AdaSections *sections, int number)
{
	for (int i = 0; i < sections->count; i++)
	{
		if (sections->items[i].file_number == number)
			return &sections->items[i];
	}
	return NULL;
}

/* A file's lines can lie apart, as each page may repeat its title. */
void
ada_list_report(AdaBytes text, AdaSections *sections)
{
	AdaLines lines = {.rest = text};
	AdaSection *section = NULL;
	AdaBytes name = ADA_EMPTY;
	int current = 0;

	while (ada_next_line(&lines))
	{
		int previous = current;
		AdaBytes title = note_file_number(lines.line, &current);

		if (current != previous)
		{
			section = find_section(sections, current);
			name = ADA_EMPTY;
		}
		if (title.data != NULL && name.length == 0)
			name = name_in_title(title);
		if (section == NULL && ada_line_is_report_heading(lines.line))
			section = ada_section_add(sections, current);
		if (section == NULL)
			continue;
		if (section->name.length == 0)
			section->name = name;
		ada_section_add_line(section, &lines);
	}
}

/* Leaves the lines of the wanted file, if the report is on several. */
static bool
choose_file(AdaReading *reading, AdaBytes *text)
{
	AdaSections sections = {.arena = reading->scratch};
	int wanted = reading->source->file_number;

	ada_list_report(*text, &sections);
	if (sections.count < 2)
		return true;
	if (wanted != 0 && find_section(&sections, wanted) != NULL)
	{
		*text = ada_buffer_bytes(&find_section(&sections, wanted)->text);
		return true;
	}
	ada_error_set(reading->error, ADA_RSP_DEFINITION,
				  "the report has the FDTs of several files");
	ada_error_detail(reading->error, "The first is file %d, the last file %d.",
					 sections.items[0].file_number,
					 sections.items[sections.count - 1].file_number);
	ada_error_hint(reading->error,
				   "Set option \"file\" to the number of one.");
	return false;
}

bool
ada_read_report(AdaReading *reading, AdaBytes text)
{
	ReportReader reader = {.reading = reading};
	AdaLines lines = {.rest = text};

	if (!choose_file(reading, &lines.rest))
		return false;
	reader.head.arena = reader.row.arena = reader.parents.arena =
		reading->scratch;
	while (ada_next_line(&lines))
	{
		if (!read_row(&reader, &lines))
			return false;
	}
	return end_entry(&reader);
}
