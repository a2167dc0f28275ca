/*
 * column_names.c
 *	  What a DDM adds to fields: the names, order and types of columns.
 */
#include "base/utf8.h"
#include "ddm/ddm.h"

/* With a suffix that makes it unique, a name still has at most 63 bytes. */
#define MAX_NAME_LENGTH 56

static bool
is_taken(const AdaFdt *fdt, const char *name)
{
	/* Every table has these columns already. */
	static const char *const reserved[] = {"isn",  "tableoid", "ctid", "xmin",
										   "xmax", "cmin",     "cmax"};

	ada_check_interrupts();
	for (int i = 0; i < ADA_LENGTHOF(reserved); i++)
	{
		if (strcmp(name, reserved[i]) == 0)
			return true;
	}
	return ada_fdt_long_name(fdt, name) != NULL;
}

static void
spell_as_column(AdaBytes name, AdaBuffer *out)
{
	while (name.length > 0)
	{
		uint32_t c;
		int length = ada_utf8_next(name, &c);

		if (length == 0 || out->length + length > MAX_NAME_LENGTH)
			break;
		name = ada_bytes_after(name, length);
		ada_utf8_append(out, ada_column_character(c));
	}
}

/* A name that is taken gets a number: "name_2". */
static void
set_long_name(AdaFdt *fdt, AdaField *field, AdaBytes wanted)
{
	AdaBuffer name;
	size_t stem;

	name = (AdaBuffer){.arena = fdt->arena};
	spell_as_column(wanted, &name);
	stem = name.length;
	for (int number = 2; is_taken(fdt, ada_buffer_string(&name)); number++)
	{
		/* Counting up from 2 for each of many namesakes would take long. */
		name.length = stem;
		ada_buffer_printf(&name, "_%d",
						  number < 10 ? number : number + field->index);
	}
	field->long_name = ada_buffer_string(&name);
}

static void
add_alias(AdaFdt *fdt, AdaField *field, AdaBytes wanted)
{
	AdaBuffer name;

	name = (AdaBuffer){.arena = fdt->arena};
	spell_as_column(wanted, &name);
	if (is_taken(fdt, ada_buffer_string(&name)))
		return;
	field->aliases = ada_resize(fdt->arena, field->aliases,
								(field->naliases + 1) * sizeof(char *));
	field->aliases[field->naliases++] = ada_buffer_string(&name);
}

static void
set_type(AdaField *field, const AdaDdmRow *row)
{
	if (!ada_ddm_row_gives_type(row, field))
		return;
	if (ada_is_one_of(row->format, "DTL"))
		field->natural_type = row->format;
	else
		field->scale = row->decimals;
}

/* In a transfer file, the row's own remark is the start of its comments. */
static const char *
description_of(AdaArena *arena, const AdaDdmRow *row)
{
	AdaBytes comments = ada_buffer_bytes(&row->comments);
	AdaBytes parts[] = {row->heading, row->remark, comments};
	AdaBuffer text = {.arena = arena};

	if (row->remark.length > 0 &&
		ada_bytes_equal(ada_columns(comments, 0, row->remark.length),
						row->remark))
		parts[1].length = 0;
	for (int i = 0; i < ADA_LENGTHOF(parts); i++)
	{
		if (parts[i].length > 0 && text.length > 0)
			ada_buffer_append_string(
				&text, text.length == row->heading.length ? ": " : " ");
		ada_buffer_append(&text, parts[i]);
	}
	for (size_t i = 0; i < row->heading.length; i++)
		text.data[i] = text.data[i] == '/' ? ' ' : text.data[i];
	return text.length > 0 ? ada_buffer_string(&text) : NULL;
}

typedef enum Claim
{
	OF_COLUMN,
	OF_GROUP_OR_DERIVED,
	OF_ALIAS
} Claim;

static void
name_fields(AdaFdt *fdt, const AdaDdm *ddm, Claim claim)
{
	int position = 0;

	for (const AdaDdmRow *row = ddm->rows; row < ddm->rows + ddm->nrows; row++)
	{
		AdaField *field = ada_fdt_field(fdt, row->name);

		if (field == NULL || row->is_indicator)
			continue;
		if (row != ada_ddm_main_row(ddm, field))
		{
			if (claim == OF_ALIAS)
				add_alias(fdt, field, row->long_name);
		}
		else if (field->kind != ADA_ELEMENTARY)
		{
			if (claim == OF_GROUP_OR_DERIVED)
				set_long_name(fdt, field, row->long_name);
		}
		else if (claim == OF_COLUMN)
		{
			set_long_name(fdt, field, row->long_name);
			set_type(field, row);
			field->description = description_of(fdt->arena, row);
			field->position = ada_field_is_in_use(field) ? ++position : 0;
		}
	}
}

void
ada_name_columns(AdaFdt *fdt, const AdaDdm *ddm)
{
	for (int i = 0; i < fdt->nfields; i++)
		fdt->fields[i]->position = 0;

	/* Where names clash, columns have the first claim. */
	name_fields(fdt, ddm, OF_COLUMN);
	name_fields(fdt, ddm, OF_GROUP_OR_DERIVED);
	name_fields(fdt, ddm, OF_ALIAS);
}

void
ada_name_twins(AdaFdt *fdt)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		AdaField *field = fdt->fields[i];
		AdaBytes name = ada_bytes(field->name, 2);

		for (int j = 0; j < fdt->nfields && field->long_name == NULL; j++)
		{
			if (j != i &&
				ada_names_match(name, ada_bytes(fdt->fields[j]->name, 2)))
				set_long_name(fdt, field, name);
		}
	}
}
