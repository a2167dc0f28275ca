/*
 * fdt_finish.c
 *	  Checking the definitions against each other, and linking them.
 *
 * Every backend does this once for each file that it uses, so the work is
 * linear in the number of fields.
 */
#include "fdt/field_rules.h"
#include "fdt/keywords.h"

#include <stdlib.h>

typedef struct Linker
{
	AdaFdt *fdt;
	AdaError *error;
	uint16_t by_name[ADA_SHORT_NAMES]; /* index in the FDT, plus one */
	int deepest_level;                 /* that the next field may have */
	AdaField *periodic;                /* the PE group that is still open */
	const AdaField **free_members;     /* room for all groups' members */
} Linker;

static bool
register_name(Linker *linker, AdaField *field)
{
	int number = ada_short_name_number(field->name);

	if (number < 0 || ada_short_name_is_reserved(field->name))
	{
		ada_error_set(linker->error, ADA_RSP_DEFINITION,
					  "invalid field name \"%s\"", field->name);
		ada_error_hint(
			linker->error,
			"A name is a letter and then a letter or a digit. E0 to E9 are reserved.");
		return false;
	}
	if (linker->by_name[number] != 0)
		return ada_fail_because(linker->error, ADA_RSP_DEFINITION,
								ADA_CAUSE_DUPLICATE,
								"field %s is defined twice", field->name);
	linker->by_name[number] = (uint16_t) (field->index + 1);
	return true;
}

static bool
check_level(Linker *linker, const AdaField *field)
{
	int limit = ADA_MAX_LEVEL - ada_field_is_group(field);

	if (field->kind == ADA_PERIODIC_GROUP && field->level != 1)
		return ada_bad_definition(linker->error,
								  "periodic group %s is not at level 1",
								  ada_field_label(field).text);
	if (field->level < 1 || field->level > limit)
		return ada_bad_definition(
			linker->error, "level %d of %s is not between 1 and %d",
			field->level, ada_field_label(field).text, limit);
	if (field->level > linker->deepest_level)
		return ada_bad_definition(
			linker->error,
			"field %s is at level %d, but in no group of level %d",
			ada_field_label(field).text, field->level, field->level - 1);
	linker->deepest_level = field->level + ada_field_is_group(field);
	return true;
}

static void
assign_slot(Linker *linker, AdaField *field)
{
	AdaFdt *fdt = linker->fdt;

	if (field->level == 1)
		linker->periodic = NULL;
	field->periodic = linker->periodic;
	field->is_multiple = ada_field_has(field, ADA_MU);
	if (field->kind == ADA_GROUP)
		return;
	if (linker->periodic != NULL)
	{
		field->slot = linker->periodic->nmembers++;
		field->record_slot = linker->periodic->slot;
		*linker->free_members++ = field;
		return;
	}
	field->slot = field->record_slot = fdt->nslots;
	fdt->slots[fdt->nslots++] = field;
	if (field->kind == ADA_PERIODIC_GROUP)
	{
		field->members = linker->free_members;
		field->nmembers = 0;
		linker->periodic = field;
	}
}

static bool
place_field(Linker *linker, AdaField *field)
{
	if (!register_name(linker, field))
		return false;
	if (ada_field_is_derived(field))
		return true;
	if (!check_level(linker, field))
		return false;
	assign_slot(linker, field);
	return ada_field_is_group(field) ||
		   ada_check_elementary(field, linker->error);
}

static bool
link_parent(Linker *linker, const AdaField *field, AdaPart *part)
{
	int number = ada_short_name_number(part->parent_name);

	if (number < 0 || linker->by_name[number] == 0)
		return ada_bad_definition(
			linker->error, "parent %s of descriptor %s is not defined",
			part->parent_name, ada_field_label(field).text);
	part->parent = linker->fdt->fields[linker->by_name[number] - 1];
	if (part->parent->kind != ADA_ELEMENTARY)
		return ada_bad_definition(
			linker->error,
			"parent %s of descriptor %s is not an elementary field",
			ada_field_label(part->parent).text, ada_field_label(field).text);
	return true;
}

static bool
link_derived(Linker *linker, AdaField *field)
{
	if (field->nparts < 1 || field->nparts > ADA_MAX_PARTS)
		return ada_bad_definition(
			linker->error, "descriptor %s must have from 1 to %d parents",
			ada_field_label(field).text, ADA_MAX_PARTS);
	for (int i = 0; i < field->nparts; i++)
	{
		if (!link_parent(linker, field, &field->parts[i]))
			return false;
	}
	return ada_complete_derived(linker->fdt, field, linker->error);
}

/*
 * Runs once every field is placed, since a parent may follow its descriptor.
 */
static bool
complete_field(Linker *linker, AdaField *field)
{
	AdaFdt *fdt = linker->fdt;

	if (ada_field_is_derived(field) && !link_derived(linker, field))
		return false;
	if (field->kind == ADA_PERIODIC_GROUP && field->nmembers == 0)
		return ada_bad_definition(linker->error,
								  "periodic group %s has no fields",
								  ada_field_label(field).text);
	field->file_code_page = fdt->code_page;
	field->code_page = field->format == 'W' ? &ada_utf8_page : fdt->code_page;
	if (ada_field_has(field, ADA_DE))
		fdt->descriptors[fdt->ndescriptors++] = field;
	return true;
}

static bool
for_each_field(Linker *linker, bool (*step)(Linker *, AdaField *))
{
	for (int i = 0; i < linker->fdt->nfields; i++)
	{
		AdaField *field = linker->fdt->fields[i];

		field->index = i;
		if (step(linker, field))
			continue;
		if (field->line > 0)
			ada_error_detail(linker->error, "The definition is on line %d.",
							 field->line);
		return false;
	}
	return true;
}

static int
compare_names(const void *a, const void *b)
{
	return strcmp((*(const AdaField *const *) a)->name,
				  (*(const AdaField *const *) b)->name);
}

static void
assign_default_positions(AdaFdt *fdt)
{
	int position = 0;

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (fdt->fields[i]->position != 0)
			return;
	}
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (ada_field_is_in_use(fdt->fields[i]))
			fdt->fields[i]->position = ++position;
	}
}

bool
ada_fdt_finish(AdaFdt *fdt, AdaError *error)
{
	Linker linker = {.fdt = fdt, .error = error, .deepest_level = 1};
	size_t list_size = (fdt->nfields + 1) * sizeof(AdaField *);

	/* There are just ADA_MAX_FIELDS valid names, which enforces that limit. */
	fdt->slots = ada_alloc(fdt->arena, list_size);
	fdt->nslots = 0;
	fdt->descriptors = ada_alloc(fdt->arena, list_size);
	fdt->ndescriptors = 0;
	linker.free_members = ada_alloc(fdt->arena, list_size);
	if (!for_each_field(&linker, place_field) ||
		!for_each_field(&linker, complete_field))
		return false;
	qsort(fdt->descriptors, fdt->ndescriptors, sizeof(AdaField *),
		  compare_names);
	assign_default_positions(fdt);
	return true;
}
