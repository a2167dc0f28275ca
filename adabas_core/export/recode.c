/*
 * recode.c
 *	  Carrying records from one FDT to another, which may have another code
 *	  page.
 *
 * Blanks, signs, zones and literals all follow an FDT's code page.  So an
 * export in another page is read or written under a twin of the FDT, and only
 * its text is then carried from one builder to the other.
 */
#include "export/recode.h"

#include <strings.h>

#include "fdt/field_rules.h"
#include "value/code_page.h"

struct AdaRecoder
{
	const AdaFdt *from;
	const AdaField **targets; /* by the index of a field in "from" */
	AdaRecordBuilder *result;
	AdaBuffer text;
	AdaBuffer value;
};

bool
ada_code_page_same(const AdaCodePage *a, const AdaCodePage *b)
{
	return strcasecmp(a->name, b->name) == 0;
}

const AdaFdt *
ada_fdt_in_code_page(AdaArena *arena, const AdaFdt *fdt,
					 const AdaCodePage *page, AdaError *error)
{
	AdaFdt *twin = ada_fdt_create(arena);

	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];
		AdaField *copy = ada_fdt_add(twin, i);

		*copy = *field;
		copy->members = NULL;
		copy->parts = ada_alloc(arena, sizeof(AdaPart) * field->nparts);
		for (int p = 0; p < field->nparts; p++)
			copy->parts[p] = field->parts[p];
	}
	twin->code_page = page;
	twin->is_from_ddm = fdt->is_from_ddm;
	twin->code_page_is_assumed = fdt->code_page_is_assumed;
	return ada_fdt_finish(twin, error) ? twin : NULL;
}

bool
ada_value_to_exact_text(const AdaField *field, AdaBytes stored, AdaBuffer *out)
{
	return ada_decode_exactly(field->code_page,
							  ada_value_significant(field, stored), out);
}

/* Tables that were defined by their columns have short names by chance. */
static const AdaField *
counterpart(const AdaField *field, const AdaFdt *fdt)
{
	const AdaField *named = field->long_name != NULL
								? ada_fdt_long_name(fdt, field->long_name)
								: NULL;

	return named != NULL ? named : ada_fdt_field(fdt, field->name);
}

static bool
holds_the_same(const AdaField *a, const AdaField *b)
{
	bool has_types = a->long_name != NULL && b->long_name != NULL;

	return a->kind == b->kind && a->is_multiple == b->is_multiple &&
		   (a->periodic == NULL) == (b->periodic == NULL) &&
		   ada_field_order(a) == ada_field_order(b) &&
		   ada_field_is_text(a) == ada_field_is_text(b) &&
		   (!has_types ||
			(a->scale == b->scale && ada_field_mask(a) == ada_field_mask(b)));
}

bool
ada_recoder_check(const AdaRecoder *recoder, AdaError *error)
{
	for (int i = 0; i < recoder->from->nfields; i++)
	{
		const AdaField *field = recoder->from->fields[i];
		const AdaField *target = recoder->targets[i];
		bool is_shared = false;

		if (field->kind != ADA_ELEMENTARY && field->kind != ADA_PERIODIC_GROUP)
			continue;
		for (int other = 0; other < i; other++)
			is_shared |= recoder->targets[other] == target &&
						 recoder->from->fields[other]->kind == field->kind;
		if (target == NULL || is_shared || !holds_the_same(field, target))
		{
			ada_error_set(
				error, ADA_RSP_DEFINITION,
				"field %s of the source has no counterpart in the table's file",
				ada_field_label(field).text);
			ada_error_detail(
				error,
				"That takes a field of the same name, with the same kind of values and the same decimal places.");
			return false;
		}
	}
	return true;
}

AdaRecoder *
ada_recoder_create(AdaArena *arena, const AdaFdt *from, const AdaFdt *to)
{
	AdaRecoder *recoder = ada_alloc(arena, sizeof(AdaRecoder));

	recoder->from = from;
	recoder->targets = ada_alloc(arena, sizeof(AdaField *) * from->nfields);
	for (int i = 0; i < from->nfields; i++)
		recoder->targets[i] = counterpart(from->fields[i], to);
	recoder->result = ada_builder_for_export(arena, to);
	recoder->text = (AdaBuffer){.arena = arena};
	recoder->value = (AdaBuffer){.arena = arena};
	return recoder;
}

static bool
recode_text(AdaRecoder *recoder, const AdaField *field, AdaBytes *value,
			AdaError *error)
{
	recoder->text.length = recoder->value.length = 0;
	if (!ada_value_to_exact_text(field, *value, &recoder->text))
		return ada_fail_because(
			error, ADA_RSP_CONVERSION, ADA_CAUSE_CHARACTER,
			"field %s has bytes that are no characters in encoding \"%s\"",
			ada_field_label(field).text, field->code_page->name);
	if (!ada_value_from_text(recoder->targets[field->index],
							 ada_buffer_bytes(&recoder->text), &recoder->value,
							 error))
		return false;
	*value = ada_buffer_bytes(&recoder->value);
	return true;
}

static bool
recode_field(AdaRecoder *recoder, const AdaRecordBuilder *builder,
			 const AdaField *field, AdaError *error)
{
	bool is_text =
		ada_field_is_text(field) &&
		!ada_code_page_same(field->code_page,
							recoder->targets[field->index]->code_page);
	AdaBuilderWalk walk = ada_builder_walk(builder, field);

	while (ada_builder_walk_next(&walk))
	{
		if (is_text && walk.value.length > 0 &&
			!recode_text(recoder, field, &walk.value, error))
			return false;
		if (!ada_builder_set(recoder->result, recoder->targets[field->index],
							 walk.occurrence, walk.number, walk.value, error))
			return false;
	}
	return true;
}

AdaRecordBuilder *
ada_recode(AdaRecoder *recoder, const AdaRecordBuilder *builder,
		   AdaError *error)
{
	ada_builder_clear(recoder->result);
	for (int i = 0; i < recoder->from->nfields; i++)
	{
		const AdaField *field = recoder->from->fields[i];

		if (field->kind == ADA_PERIODIC_GROUP)
			ada_builder_set_occurrences(
				recoder->result, recoder->targets[i],
				ada_builder_occurrences(builder, field));
		else if (field->kind == ADA_ELEMENTARY &&
				 !recode_field(recoder, builder, field, error))
			return NULL;
	}
	return recoder->result;
}
