/*
 * json_write.c
 *	  From builders to JSON objects, nested by group.
 */
#include "export/json.h"

typedef struct Line
{
	AdaArena *scratch;
	const AdaJsonStyle *style;
	const AdaRecordBuilder *builder;
	AdaBuffer *out;
} Line;

static void write_members(const Line *line, const AdaField *group,
						  int occurrence);

/* Writes a comma, unless an object or array has just begun. */
static void
separate(AdaBuffer *out)
{
	uint8_t last = out->data[out->length - 1];

	if (last != '{' && last != '[')
		ada_buffer_append_byte(out, ',');
}

static void
write_item(const Line *line, const AdaField *field, int occurrence, int number)
{
	if (field->kind == ADA_ELEMENTARY)
	{
		ada_json_value_write(
			line->scratch, field,
			ada_builder_value(line->builder, field, occurrence, number),
			line->style->long_names, line->out);
		return;
	}
	ada_buffer_append_byte(line->out, '{');
	write_members(line, field,
				  field->kind == ADA_PERIODIC_GROUP ? number : occurrence);
	ada_buffer_append_byte(line->out, '}');
}

static void
write_field(const Line *line, const AdaField *field, int occurrence)
{
	bool is_periodic = field->kind == ADA_PERIODIC_GROUP;
	int count;

	separate(line->out);
	ada_json_write_string(ada_bytes_of_string(line->style->keys[field->index]),
						  line->out);
	ada_buffer_append_byte(line->out, ':');
	if (!is_periodic && !field->is_multiple)
	{
		write_item(line, field, occurrence, 1);
		return;
	}
	count = is_periodic ? ada_builder_occurrences(line->builder, field)
						: ada_builder_count(line->builder, field, occurrence);
	ada_buffer_append_byte(line->out, '[');
	for (int number = 1; number <= count; number++)
	{
		ada_check_interrupts();
		separate(line->out);
		write_item(line, field, occurrence, number);
	}
	ada_buffer_append_byte(line->out, ']');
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
ada_json_write(AdaArena *scratch, const AdaJsonStyle *style, AdaIsn isn,
			   const AdaRecordBuilder *builder, AdaBuffer *out)
{
	ada_buffer_append_byte(out, '{');
	if (style->with_isn)
		ada_buffer_printf(out, "\"%s\":%u", style->long_names ? "isn" : "ISN",
						  isn);
	write_members(&(Line){scratch, style, builder, out}, NULL, 1);
	ada_buffer_append_string(out, "}\n");
}
