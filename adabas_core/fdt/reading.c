/*
 * reading.c
 *	  What the readers of all dialects share: warnings, errors, new fields.
 */
#include "fdt/reading.h"

void
ada_reading_warn(const AdaReading *reading)
{
	if (reading->source->warn != NULL)
		reading->source->warn(reading->source->warn_arg, reading->error);
}

bool
ada_bad_line(const AdaReading *reading, const char *what,
			 const AdaLines *lines, const char *message)
{
	ada_error_set(reading->error, ADA_RSP_DEFINITION, "%s", message);
	ada_error_detail(reading->error, "The %s has \"%s\" on line %d.", what,
					 ada_excerpt(lines->line).text, lines->number);
	return false;
}

bool
ada_read_definition(AdaReading *reading, AdaBytes text, int line)
{
	AdaFdt *fdt = reading->fdt;

	if (ada_parse_definition(fdt, text, line, reading->error))
	{
		if (fdt->nfields > 0)
			fdt->fields[fdt->nfields - 1]->has_old_keys = false;
		return true;
	}
	if (reading->error->cause != ADA_CAUSE_UNSUPPORTED)
		return false;
	ada_reading_warn(reading);
	return true;
}

AdaSection *
ada_section_add(AdaSections *sections, int file_number)
{
	ADA_RESERVE(sections->arena, sections->items, sections->capacity,
				sections->count + 1);
	sections->items[sections->count] =
		(AdaSection){ADA_EMPTY, file_number, {.arena = sections->arena}, 0};
	return &sections->items[sections->count++];
}

void
ada_section_add_line(AdaSection *section, const AdaLines *lines)
{
	ada_buffer_fill(&section->text, '\n', lines->number - 1 - section->lines);
	ada_buffer_append(&section->text, lines->line);
	ada_buffer_append_byte(&section->text, '\n');
	section->lines = lines->number;
}
