/*
 * ddm_define.c
 *	  Making an FDT from a DDM alone.
 *
 * The result holds all that a Natural program could store through the DDM.  It
 * need not have the layout of the file from which the DDM was generated.
 */
#include "ddm/ddm.h"

static void
set_storage(AdaField *field, const AdaDdmRow *row)
{
	AdaDdmStorage storage = ada_ddm_row_storage(row);
	bool is_long = storage.length == 0 ||
				   storage.length > ada_format_limit(storage.format);

	field->format = storage.format;
	field->length = storage.length;
	if (!is_long || !ada_is_one_of(storage.format, "AWB"))
		return;

	/* Adabas has no long B values; it keeps them as unconverted text. */
	if (storage.format == 'B')
	{
		field->format = 'A';
		field->options |= ADA_NV | ADA_NB;
	}
	field->length = 0;
	field->options |=
		row->is_long_alpha ||
				(storage.length > 0 && storage.length <= ADA_MAX_LA_LENGTH)
			? ADA_LA
			: ADA_LB;
}

static bool
is_longer(const AdaDdmRow *a, const AdaDdmRow *b)
{
	int a_length = ada_ddm_row_storage(a).length;
	int b_length = ada_ddm_row_storage(b).length;

	return b_length != 0 && (a_length == 0 || a_length > b_length);
}

/* Takes all the rows from "first" on that have its short name into account. */
static void
define_elementary(AdaField *field, const AdaDdm *ddm, const AdaDdmRow *first)
{
	const AdaDdmRow *longest = first;
	bool has_null_indicator = false;

	for (const AdaDdmRow *row = ddm->rows; row < ddm->rows + ddm->nrows; row++)
	{
		if (memcmp(row->name, first->name, 2) != 0)
			continue;
		if (row->is_indicator)
			has_null_indicator |= ada_starts_with(row->long_name, "N");
		else if (!ada_ddm_row_is_group(row) && is_longer(row, longest))
			longest = row;
	}
	set_storage(field, longest);
	if (has_null_indicator || longest->suppression == 'M')
		field->options |= ADA_NC;
	else if (longest->suppression == 'N')
		field->options |= ADA_NU;
	else if (longest->suppression == 'F' && field->length > 0)
		field->options |= ADA_FI;
	if (longest->type == 'M')
		field->options |= ADA_MU;
	if (ada_is_one_of(longest->descriptor, "DU"))
		field->options |=
			longest->descriptor == 'U' ? ADA_DE | ADA_UQ : ADA_DE;
}

/* Where a new member of the group goes. */
static int
end_of_group(const AdaFdt *fdt, const AdaField *group)
{
	int index = 0;

	while (fdt->fields[index] != group)
		index++;
	do
		index++;
	while (index < fdt->nfields && fdt->fields[index]->level > group->level);
	return index;
}

static AdaField *
add_field(AdaFdt *fdt, int index, const AdaDdmRow *row)
{
	AdaField *field = ada_fdt_add(fdt, index);

	memcpy(field->name, row->name, sizeof(field->name));
	field->line = row->line;
	return field;
}

/* A DDM may name a group twice, each time with some of its members. */
static void
define_stored_fields(AdaFdt *fdt, const AdaDdm *ddm)
{
	const AdaField *groups[ADA_MAX_LEVEL + 1] = {NULL};

	for (const AdaDdmRow *row = ddm->rows; row < ddm->rows + ddm->nrows; row++)
	{
		const AdaField *group = groups[row->level - 1];
		AdaField *field = ada_fdt_field(fdt, row->name);

		ada_check_interrupts();
		if (row->is_indicator || ada_ddm_row_is_derived(row))
			continue;
		if (field == NULL)
		{
			field = add_field(
				fdt, group ? end_of_group(fdt, group) : fdt->nfields, row);
			field->level = row->level;
			if (ada_ddm_row_is_group(row))
				field->kind =
					row->type == 'P' ? ADA_PERIODIC_GROUP : ADA_GROUP;
			else
				define_elementary(field, ddm, row);
		}
		for (int level = row->level; level <= ADA_MAX_LEVEL; level++)
			groups[level] = level == row->level && ada_field_is_group(field)
								? field
								: NULL;
	}
}

/* A view may keep a group and leave out all its members. */
static void
remove_empty_groups(AdaFdt *fdt)
{
	for (int i = fdt->nfields - 1; i >= 0; i--)
	{
		if (ada_field_is_group(fdt->fields[i]) &&
			(i == fdt->nfields - 1 ||
			 fdt->fields[i + 1]->level <= fdt->fields[i]->level))
			ada_fdt_remove(fdt, i);
	}
}

static const AdaField *
find_parent(const AdaFdt *fdt, const AdaDdm *ddm, AdaBytes long_name)
{
	for (int i = 0; i < ddm->nrows; i++)
	{
		if (ada_names_match(ddm->rows[i].long_name, long_name))
			return ada_fdt_field(fdt, ddm->rows[i].name);
	}
	return NULL;
}

/* NULL unless the DDM gives every parent. */
static AdaPart *
find_parts(AdaFdt *fdt, const AdaDdm *ddm, const AdaDdmRow *row)
{
	AdaPart *parts;

	if (row->nparents == 0)
		return NULL;
	parts = ada_alloc(fdt->arena, row->nparents * sizeof(AdaPart));
	for (int i = 0; i < row->nparents; i++)
	{
		const AdaDdmParent *given = &row->parents[i];
		const AdaField *parent = find_parent(fdt, ddm, given->long_name);

		ada_check_interrupts();
		if (parent == NULL || parent->kind != ADA_ELEMENTARY)
			return NULL;
		memcpy(parts[i].parent_name, parent->name, sizeof(parent->name));
		if (row->descriptor != 'P')
		{
			parts[i].from = given->from;
			parts[i].to = given->to;
		}
	}
	return parts;
}

static void
warn_left_out(AdaReading *reading, const AdaDdmRow *row)
{
	bool is_hyper = row->descriptor == 'H';

	ada_error_set_because(
		reading->error, ADA_RSP_DEFINITION, ADA_CAUSE_UNSUPPORTED,
		is_hyper
			? "hyperdescriptor %s (%s) is not supported"
			: "descriptor %s (%s) is left out because the DDM does not give its parent fields",
		row->name, ada_excerpt(row->long_name).text);
	ada_error_detail(reading->error, "It is on line %d of the DDM.",
					 row->line);
	if (!is_hyper)
		ada_error_hint(reading->error, "Give the file's FDT as well.");
	ada_reading_warn(reading);
}

static void
define_derived(AdaReading *reading, const AdaDdm *ddm, const AdaDdmRow *row)
{
	AdaFdt *fdt = reading->fdt;
	AdaPart *parts = row->descriptor == 'H' ? NULL : find_parts(fdt, ddm, row);
	AdaField *field;

	if (parts == NULL)
	{
		warn_left_out(reading, row);
		return;
	}
	field = add_field(fdt, fdt->nfields, row);
	field->kind = row->descriptor == 'P' ? ADA_PHONETIC : ADA_SUPER;
	field->parts = parts;
	field->nparts = row->nparents;
	if (row->descriptor != 'N')
		field->options = row->descriptor == 'U' ? ADA_DE | ADA_UQ : ADA_DE;
}

bool
ada_ddm_define(AdaReading *reading, const AdaDdm *ddm)
{
	AdaFdt *fdt = reading->fdt;

	define_stored_fields(fdt, ddm);
	remove_empty_groups(fdt);
	if (fdt->nfields == 0)
		return ada_bad_definition(reading->error,
								  "the DDM defines no elementary fields");
	for (const AdaDdmRow *row = ddm->rows; row < ddm->rows + ddm->nrows; row++)
	{
		if (ada_ddm_row_is_derived(row) && !row->is_indicator &&
			ada_fdt_field(fdt, row->name) == NULL)
			define_derived(reading, ddm, row);
	}
	return ada_fdt_finish(fdt, reading->error);
}
