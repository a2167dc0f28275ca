/*
 * fdt.c
 *	  Building a field definition table, and finding its fields.
 */

#include <stdio.h>

#include "fdt/field_rules.h"
#include "fdt/keywords.h"

AdaFdt *
ada_fdt_create(AdaArena *arena)
{
	AdaFdt *fdt = ada_alloc(arena, sizeof(AdaFdt));

	fdt->arena = arena;
	fdt->code_page = &ada_utf8_page;
	return fdt;
}

AdaField *
ada_fdt_add(AdaFdt *fdt, int index)
{
	ADA_RESERVE(fdt->arena, fdt->fields, fdt->capacity, fdt->nfields + 1);
	memmove(&fdt->fields[index + 1], &fdt->fields[index],
			(fdt->nfields - index) * sizeof(AdaField *));
	fdt->nfields++;
	fdt->fields[index] = ada_alloc(fdt->arena, sizeof(AdaField));
	return fdt->fields[index];
}

void
ada_fdt_remove(AdaFdt *fdt, int index)
{
	fdt->nfields--;
	memmove(&fdt->fields[index], &fdt->fields[index + 1],
			(fdt->nfields - index) * sizeof(AdaField *));
}

AdaField *
ada_fdt_field(const AdaFdt *fdt, const char *name)
{
	if (name[0] == '\0' || name[1] == '\0' || name[2] != '\0')
		return NULL;
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (memcmp(fdt->fields[i]->name, name, 2) == 0)
			return fdt->fields[i];
	}
	return NULL;
}

static bool
names_match(const char *a, const char *b, bool exactly)
{
	return exactly ? strcmp(a, b) == 0
				   : ada_names_match(ada_bytes_of_string(a),
									 ada_bytes_of_string(b));
}

static AdaField *
find_long_name(const AdaFdt *fdt, const char *name, bool exactly)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		AdaField *field = fdt->fields[i];

		if (field->long_name && names_match(field->long_name, name, exactly))
			return field;
		for (int j = 0; j < field->naliases; j++)
		{
			if (names_match(field->aliases[j], name, exactly))
				return field;
		}
	}
	return NULL;
}

AdaField *
ada_fdt_long_name(const AdaFdt *fdt, const char *name)
{
	return find_long_name(fdt, name, true);
}

AdaField *
ada_fdt_lookup(const AdaFdt *fdt, const char *name)
{
	AdaField *field = ada_fdt_long_name(fdt, name);

	if (field == NULL)
		field = ada_fdt_field(fdt, name);
	if (field == NULL)
		field = find_long_name(fdt, name, false);
	for (int i = 0; field == NULL && i < fdt->nfields; i++)
	{
		if (names_match(fdt->fields[i]->name, name, false))
			field = fdt->fields[i];
	}
	return field;
}

bool
ada_fdt_unused_name(const AdaFdt *fdt, char name[3])
{
	bool taken[ADA_SHORT_NAMES] = {false};

	for (int i = 0; i < fdt->nfields; i++)
	{
		int number = ada_short_name_number(fdt->fields[i]->name);

		if (number >= 0)
			taken[number] = true;
	}
	for (int number = 0; number < ADA_SHORT_NAMES; number++)
	{
		ada_short_name_of(number, name);
		if (!taken[number] && !ada_short_name_is_reserved(name))
			return true;
	}
	return false;
}

AdaField *
ada_fdt_add_named(AdaFdt *fdt, int index, const char *wanted)
{
	char name[3] = "";
	AdaField *field;

	if (wanted != NULL && ada_fdt_field(fdt, wanted) == NULL)
		memcpy(name, wanted, 2);
	else if (!ada_fdt_unused_name(fdt, name))
		return NULL;
	field = ada_fdt_add(fdt, index);
	memcpy(field->name, name, sizeof(name));
	return field;
}

AdaLabel
ada_field_label(const AdaField *field)
{
	AdaLabel label;

	if (field->long_name != NULL)
		snprintf(label.text, sizeof(label.text), "%s (%.63s)", field->name,
				 field->long_name);
	else
		snprintf(label.text, sizeof(label.text), "%s", field->name);
	return label;
}

size_t
ada_field_max_length(const AdaField *field)
{
	if (field->length > 0)
		return field->length;
	if (ada_field_has(field, ADA_LB) || field->kind == ADA_COLLATION)
		return ADA_MAX_RECORD_LENGTH;
	if (ada_field_has(field, ADA_LA))
		return ADA_MAX_LA_LENGTH;
	return ada_format_limit(field->format);
}
