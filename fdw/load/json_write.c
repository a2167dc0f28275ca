/*
 * json_write.c
 *	  From builders to JSON objects, nested by group.
 */
#include "postgres.h"

#include "utils/json.h"

#include "load/json_record.h"
#include "load/json_value.h"

typedef struct Line
{
	const JsonStyle *style;
	const AdaRecordBuilder *builder;
	StringInfo out;
} Line;

static void write_members(const Line *line, const AdaField *group,
						  int occurrence);

JsonStyle
json_style(const TableMap *map, const bool *is_hidden, bool with_isn,
		   bool long_names)
{
	const AdaFdt *fdt = map->fdt;
	const char **keys = (const char **) palloc0(sizeof(char *) * fdt->nfields);

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (!is_hidden[i] && !ada_field_is_derived(fdt->fields[i]))
			keys[i] = json_key_name(map, fdt->fields[i], long_names);
	}
	return (JsonStyle){fdt, keys, with_isn, long_names};
}

/* Writes a comma, unless an object or array has just begun. */
static void
separate(StringInfo out)
{
	char last = out->data[out->len - 1];

	if (last != '{' && last != '[')
		appendStringInfoChar(out, ',');
}

static void
write_item(const Line *line, const AdaField *field, int occurrence, int number)
{
	if (field->kind == ADA_ELEMENTARY)
	{
		json_value_write(
			field, ada_builder_value(line->builder, field, occurrence, number),
			line->style->long_names, line->out);
		return;
	}
	appendStringInfoChar(line->out, '{');
	write_members(line, field,
				  field->kind == ADA_PERIODIC_GROUP ? number : occurrence);
	appendStringInfoChar(line->out, '}');
}

static void
write_field(const Line *line, const AdaField *field, int occurrence)
{
	bool is_periodic = field->kind == ADA_PERIODIC_GROUP;
	int count;

	separate(line->out);
	escape_json(line->out, line->style->keys[field->index]);
	appendStringInfoChar(line->out, ':');
	if (!is_periodic && !field->is_multiple)
	{
		write_item(line, field, occurrence, 1);
		return;
	}
	count = is_periodic ? ada_builder_occurrences(line->builder, field)
						: ada_builder_count(line->builder, field, occurrence);
	appendStringInfoChar(line->out, '[');
	for (int number = 1; number <= count; number++)
	{
		ada_check_interrupts();
		separate(line->out);
		write_item(line, field, occurrence, number);
	}
	appendStringInfoChar(line->out, ']');
}

/* With no group, those of the record. */
static void
write_members(const Line *line, const AdaField *group, int occurrence)
{
	const AdaFdt *fdt = line->style->fdt;
	int level = group != NULL ? group->level + 1 : 1;

	for (int i = group != NULL ? group->index + 1 : 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		if (field->level < level && !ada_field_is_derived(field))
			return;
		if (field->level == level && line->style->keys[i] != NULL)
			write_field(line, field, occurrence);
	}
}

void
json_write(const JsonStyle *style, AdaIsn isn, const AdaRecordBuilder *builder,
		   StringInfo out)
{
	appendStringInfoChar(out, '{');
	if (style->with_isn)
		appendStringInfo(out, "\"%s\":%u", style->long_names ? "isn" : "ISN",
						 isn);
	write_members(&(Line){style, builder, out}, NULL, 1);
	appendStringInfoString(out, "}\n");
}
