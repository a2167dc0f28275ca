/*
 * fdt_write.c
 *	  Definitions as text, in the open-systems dialect.
 *
 * That dialect has no derived fields without an inverted list.  They are
 * written with the mainframe's keyword as an option: "S1,SUBFN=AA(1,4)".
 */
#include "fdt/field_rules.h"
#include "fdt/keywords.h"

/* Starts an item of a list that began at "start". */
static void
write_item(AdaBuffer *out, size_t start, const char *text)
{
	ada_buffer_printf(out, "%s%s", out->length > start ? "," : "", text);
}

static void
write_fixed_count(const AdaField *field, AdaBuffer *out)
{
	if (field->fixed_count > 0)
		ada_buffer_printf(out, "(%d)", field->fixed_count);
}

static void
write_options(const AdaField *field, uint32_t options, size_t start,
			  AdaBuffer *out)
{
	if (field->kind == ADA_PERIODIC_GROUP)
	{
		write_item(out, start, "PE");
		write_fixed_count(field, out);
	}
	for (const AdaKeyword *option = ada_option_keywords; option->word;
		 option++)
	{
		if ((options & option->value) == 0)
			continue;
		options &= ~(uint32_t) option->value;
		write_item(out, start, option->word);
		if (option->value == ADA_MU)
			write_fixed_count(field, out);
	}
	if (field->mask != ADA_MASK_NONE)
	{
		write_item(out, start, "DT=");
		ada_buffer_printf(out, "E(%s)", ada_masks[field->mask].name);
	}
	if (field->system_value != ADA_SY_NONE)
	{
		write_item(out, start, "SY=");
		ada_buffer_printf(
			out, "%s",
			ada_keyword_word(ada_system_keywords, field->system_value));
	}
}

static void
write_collation(const AdaField *field, AdaBuffer *out)
{
	ada_buffer_printf(out, "COLLATING(%s,'%s'", field->parts[0].parent_name,
					  field->locale ? field->locale : "");
	if (field->strength != 0)
		ada_buffer_printf(
			out, ",%s",
			ada_keyword_word(ada_strength_keywords, field->strength));
	ada_buffer_append_byte(out, ')');
}

static void
write_parts(const AdaField *field, AdaBuffer *out)
{
	for (int i = 0; i < field->nparts; i++)
		ada_buffer_printf(out, "%s%s(%d,%d)", i > 0 ? "," : "",
						  field->parts[i].parent_name, field->parts[i].from,
						  field->parts[i].to);
}

/* Leaves out all that ada_fdt_finish works out again. */
static void
write_derived(const AdaField *field, bool is_stored, AdaBuffer *out)
{
	size_t start = out->length;
	uint32_t implied = ADA_DE | ADA_INHERITED_OPTIONS;

	ada_buffer_printf(out, "%s", field->name);
	if (field->kind == ADA_SUPER && field->format != 0 &&
		field->format != ada_default_super_format(field))
		ada_buffer_printf(out, ",%c", field->format);
	write_options(field, field->options & ~implied, start, out);
	if (!ada_field_has(field, ADA_DE))
		write_item(out, start, field->kind == ADA_SUPER ? "SUPFN" : "SUBFN");
	if (is_stored && field->kind > ADA_SUPER && !field->has_old_keys)
		write_item(out, start, ADA_NEW_KEYS_WORD);
	ada_buffer_append_byte(out, '=');
	if (field->kind == ADA_PHONETIC)
		ada_buffer_printf(out, "PHON(%s)", field->parts[0].parent_name);
	else if (field->kind == ADA_COLLATION)
		write_collation(field, out);
	else
		write_parts(field, out);
}

static void
write_field(const AdaField *field, bool is_stored, AdaBuffer *out)
{
	size_t start = out->length;

	if (ada_field_is_derived(field))
	{
		write_derived(field, is_stored, out);
		return;
	}
	ada_buffer_printf(out, "%d,%s", field->level, field->name);
	if (field->kind == ADA_ELEMENTARY)
		ada_buffer_printf(out, ",%d,%c", field->length, field->format);
	write_options(field, field->options, start, out);
}

AdaFieldText
ada_field_text(AdaArena *arena, const AdaField *field)
{
	AdaBuffer line = {.arena = arena};
	AdaBuffer options = {.arena = arena};

	write_field(field, false, &line);
	write_options(field, field->options, 0, &options);
	return (AdaFieldText){ada_buffer_string(&line),
						  ada_buffer_string(&options)};
}

void
ada_fdt_write(const AdaFdt *fdt, AdaBuffer *out)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		write_field(fdt->fields[i], true, out);
		ada_buffer_append_byte(out, '\n');
	}
}
