/*
 * fdt_read.c
 *	  An FDT in whichever dialect it comes.
 *
 * A definition that is skipped shifts every later field of an export.  So all
 * readers pass over titles and the like, but stop at a line that resembles a
 * definition without being one.
 */
#include "fdt/reading.h"

static bool
is_comment(AdaBytes line)
{
	static const char *const starts[] = {
		";", "*", "#", "//", "/*", "--", "END_OF_FIELDS"};

	return ada_starts_with_any(ada_trim(line), starts, ADA_LENGTHOF(starts));
}

/* Is there a "1,AA," in it, after whatever? */
static bool
has_level_and_name(AdaBytes line)
{
	AdaBytes head = ada_trim(ada_take_until(&line, ','));

	return head.length > 0 && ada_is_digit(head.data[head.length - 1]) &&
		   ada_trim(ada_take_until(&line, ',')).length == 2;
}

/* Or a ",8,A"? */
static bool
has_length_and_format(AdaBytes line)
{
	int length;

	ada_take_until(&line, ',');
	while (line.length > 0)
	{
		if (ada_is_number(ada_take_until(&line, ','), &length))
		{
			AdaBytes rest = line;
			AdaBytes format = ada_take_word(&rest);

			if (format.length == 1 && ada_is_letter(format.data[0]))
				return true;
		}
	}
	return false;
}

/* Does the line start like "1,", "x,AA", "1 AA", "AA,8" or "S1="? */
static bool
starts_like_definition(AdaBytes line)
{
	AdaBytes first = ada_take_word(&line);
	int separator = ada_peek(&line);
	AdaBytes second;
	int level;

	if (first.length > 2)
		return false;
	if (separator == ',' || (separator == '=' && first.length == 2))
		return true;
	if (ada_is_one_of(separator, ";.:|"))
		ada_take_bytes(&line, 1);
	second = ada_take_word(&line);
	return ada_is_number(first, &level) && second.length == 2 &&
		   ada_is_letter(second.data[0]);
}

/* The REST interface joins definitions with "%". */
static bool
read_line(AdaReading *reading, AdaBytes line, int number)
{
	const uint8_t *comment = memchr(line.data, ';', line.length);

	do
	{
		const uint8_t *join = memchr(line.data, '%', line.length);
		AdaBytes text = join != NULL && (comment == NULL || join < comment)
							? ada_take_until(&line, '%')
							: ada_take_bytes(&line, line.length);

		/* A spreadsheet fills short rows up with commas. */
		while (text.length > 0 && text.data[text.length - 1] == ',')
			text = ada_trim(ada_columns(text, 0, text.length - 1));
		if (!ada_read_definition(reading, text, number))
			return false;
	} while (line.length > 0);
	return true;
}

static bool
read_plain(AdaReading *reading, AdaBytes text)
{
	AdaLines lines = {.rest = text};

	while (ada_next_line(&lines))
	{
		bool is_title = reading->fdt->nfields == 0 &&
						!starts_like_definition(lines.line) &&
						!has_level_and_name(lines.line) &&
						!has_length_and_format(lines.line);

		if (is_title || is_comment(lines.line))
			continue;
		if (!read_line(reading, lines.line, lines.number))
			return false;
	}
	return true;
}

typedef enum Dialect
{
	PLAIN,
	CARDS,
	REPORT
} Dialect;

static Dialect
dialect_of(AdaBytes text)
{
	AdaLines lines = {.rest = text};

	while (ada_next_line(&lines))
	{
		if (is_comment(lines.line))
			continue;
		if (ada_line_is_card(lines.line))
			return CARDS;
		if (ada_line_is_report_heading(lines.line))
			return REPORT;
	}
	return PLAIN;
}

/* A faulty one counts too, if most of its lines look like definitions. */
static bool
is_plain_fdt(AdaReading *reading, AdaBytes text)
{
	AdaLines lines = {.rest = text};
	int lead = 0;

	if (read_plain(reading, text))
		return reading->fdt->nfields > 0;
	while (ada_next_line(&lines))
	{
		if (ada_trim(lines.line).length > 0 && !is_comment(lines.line))
			lead += has_level_and_name(lines.line) ? 2 : -1;
	}
	return lead > 0;
}

void
ada_list_fdts(AdaReading *reading, AdaBytes text, AdaSections *sections)
{
	Dialect dialect = dialect_of(text);

	if (dialect == CARDS)
		ada_list_cards(reading, text, sections);
	else if (dialect == REPORT)
		ada_list_report(text, sections);
	else if (is_plain_fdt(reading, text))
		ada_section_add(sections, 0);
}

/*
 * Lower-case names are distinct from upper-case ones only where a site asked
 * for that.  An FDT with no capital in any name was just typed that way.
 */
static void
capitalize_names(AdaFdt *fdt)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (ada_has_capital(fdt->fields[i]->name))
			return;
	}
	for (int i = 0; i < fdt->nfields; i++)
	{
		ada_capitalize(fdt->fields[i]->name);
		for (int j = 0; j < fdt->fields[i]->nparts; j++)
			ada_capitalize(fdt->fields[i]->parts[j].parent_name);
	}
}

/* A group without members is a field that lost its length and format. */
static bool
check_groups(const AdaFdt *fdt, AdaError *error)
{
	int next_level = 0;

	for (int i = fdt->nfields - 1; i >= 0; i--)
	{
		const AdaField *field = fdt->fields[i];

		if (field->kind == ADA_GROUP && next_level <= field->level)
		{
			ada_error_set(error, ADA_RSP_DEFINITION, "group %s has no fields",
						  field->name);
			ada_error_detail(error, "The definition is on line %d.",
							 field->line);
			ada_error_hint(error,
						   "An elementary field needs a length and a format.");
			return false;
		}
		if (!ada_field_is_derived(field))
			next_level = field->level;
	}
	return true;
}

/*
 * A deleted group takes its members with it.  No export has values for them,
 * so nothing may demand a value, or a unique one.
 */
static void
spread_deletions(AdaFdt *fdt)
{
	int deleted_level = ADA_MAX_LEVEL;

	for (int i = 0; i < fdt->nfields; i++)
	{
		AdaField *field = fdt->fields[i];

		if (ada_field_is_derived(field))
			continue;
		if (field->level <= deleted_level)
			deleted_level =
				ada_field_has(field, ADA_DELF) ? field->level : ADA_MAX_LEVEL;
		else
			field->options |= ADA_DELF;
		if (ada_field_has(field, ADA_DELF))
			field->options &= ~(uint32_t) (ADA_DE | ADA_UQ | ADA_XI | ADA_NN);
	}
	for (int i = 0; i < fdt->nfields; i++)
	{
		AdaField *field = fdt->fields[i];

		for (int p = 0; p < field->nparts && ada_field_has(field, ADA_UQ); p++)
		{
			const AdaField *parent =
				ada_fdt_field(fdt, field->parts[p].parent_name);

			if (parent != NULL && ada_field_has(parent, ADA_DELF))
				field->options &= ~(uint32_t) (ADA_UQ | ADA_XI);
		}
	}
}

static bool
no_definitions(AdaBytes text, AdaError *error)
{
	ada_error_set(error, ADA_RSP_DEFINITION, "the FDT defines no fields");
	if (ada_contains(text, "DEFAULT SEQUENCE") || ada_contains(text, "*S**"))
		ada_error_hint(error,
					   "This looks like a DDM. Give it as ddm or ddm_path.");
	else
		ada_error_hint(
			error,
			"Give lines such as \"1,AA,8,A,DE\", ADACMP statements or an ADAREP report.");
	return false;
}

bool
ada_read_fdt(AdaReading *reading, AdaBytes text)
{
	static bool (*const readers[])(AdaReading *,
								   AdaBytes) = {[PLAIN] = read_plain,
												[CARDS] = ada_read_cards,
												[REPORT] = ada_read_report};
	AdaFdt *fdt = reading->fdt;

	if (ada_contains(text, "DEFAULT SEQUENCE:") &&
		ada_contains(text, "T L DB"))
		return no_definitions(text, reading->error);
	if (!readers[dialect_of(text)](reading, text))
		return false;
	if (fdt->nfields == 0)
		return no_definitions(text, reading->error);
	capitalize_names(fdt);
	spread_deletions(fdt);
	return ada_fdt_finish(fdt, reading->error) &&
		   check_groups(fdt, reading->error);
}
