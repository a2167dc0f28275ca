/*
 * definition.c
 *	  From the texts that a site has to an FDT.
 */
#include "ddm/ddm.h"

static bool
read_ddm(AdaReading *reading)
{
	bool has_fdt = reading->source->fdt.data != NULL;
	AdaBytes text;
	AdaLines lines;
	AdaDdm ddm;

	if (!ada_decode_source(reading, "DDM", reading->source->ddm, &text) ||
		!ada_ddm_choose(reading, text, &lines) ||
		!ada_ddm_parse(reading, lines, &ddm) ||
		!(has_fdt ? ada_ddm_compare(reading, &ddm)
				  : ada_ddm_define(reading, &ddm)))
		return false;
	ada_name_columns(reading->fdt, &ddm);
	return true;
}

static bool
read_sources(AdaReading *reading)
{
	const AdaDefinitionSource *source = reading->source;
	AdaBytes text;

	if (source->fdt.data == NULL && source->ddm.data == NULL)
		return ada_bad_definition(reading->error,
								  "neither an FDT nor a DDM is given");
	if (source->fdt.data != NULL &&
		!(ada_decode_source(reading, "FDT", source->fdt, &text) &&
		  ada_read_fdt(reading, text)))
		return false;
	if (source->ddm.data != NULL)
		return read_ddm(reading);
	ada_name_twins(reading->fdt);
	return true;
}

AdaFdt *
ada_definition_read(AdaArena *arena, const AdaDefinitionSource *source,
					AdaError *error)
{
	AdaReading reading = {source, ada_arena_create(arena),
						  ada_fdt_create(arena), error};
	bool ok = read_sources(&reading);

	ada_arena_destroy(reading.scratch);
	return ok ? reading.fdt : NULL;
}
