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
