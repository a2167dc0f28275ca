/*
 * read_definitions.c
 *	  LF: the FDT, in the layouts that Adabas's clients read.
 *
 * Letters and numbers follow the call's conventions.  A width in brackets is
 * in bytes; all others are one.
 *
 * With no option:	count[4], then for each field that is not derived
 *		level name[2] length format options
 *
 * Option S:	length[2] count[2], then eight bytes at a time
 *		"F" name[2] options level length format more-options
 *		"S" name[2] options parent[2] from to
 *		"T" likewise; each further part is 0[4] parent[2] from to
 *		"P" name[2] options parent[2] 0[2]
 *		"C" name[2] options 0[2] parent[2]
 *
 * Options X and F:	length[4] 0 flags count[2] 0[8], then entries that begin
 *		kind size name[2] format options, and are padded to four bytes
 *		"F"	more-options level mask time-options system-value deleted length[4]
 *		"S", "T"	length[2] 0 parts, and parent[2] from[2] to[2] for each
 *		"P"	length[2] 0[2] parent[2]
 *		"C"	length[2] parent[2] 0[3] locale's-length locale
 */
#include "command/command.h"

#define NULL_SUPPRESSED 0x10
#define PARENT_OF_PHONETIC 0x04
#define PARENT_OF_SUB_OR_SUPER 0x02

#define MAX_LOCALE_LENGTH 200

const AdaOptionBits ada_lf_field_bits = {ADA_DE, ADA_FI, 0, ADA_NU,
										 0,      0,      0, ADA_UQ};
const AdaOptionBits ada_lf_derived_bits = {ADA_DE, ADA_XI, 0, ADA_NU,
										   0,      0,      0, ADA_UQ};
const AdaOptionBits ada_lf_more_bits = {ADA_NB, ADA_NV, ADA_HF, ADA_XI,
										ADA_LA, ADA_LB, ADA_NN, ADA_NC};
const AdaOptionBits ada_lf_time_bits = {0, ADA_CR, 0, 0, 0, 0, ADA_TR, ADA_TZ};

static const char kind_letters[] = {
	[ADA_ELEMENTARY] = 'F', [ADA_GROUP] = 'F', [ADA_PERIODIC_GROUP] = 'F',
	[ADA_SUB] = 'S',        [ADA_SUPER] = 'T', [ADA_PHONETIC] = 'P',
	[ADA_COLLATION] = 'C',
};

typedef struct Layout
{
	const AdaFdt *fdt;
	const AdaCodePage *page;
	bool little_endian;
	AdaBuffer out;
} Layout;

static void
set_number(Layout *layout, size_t offset, uint64_t number, int width)
{
	ada_unsigned_write(number, layout->out.data + offset, width,
					   layout->little_endian);
}

static void
put_number(Layout *layout, uint64_t number, int width)
{
	ada_buffer_extend(&layout->out, width);
	set_number(layout, layout->out.length - width, number, width);
}

static void
put_text(Layout *layout, const char *text, size_t length)
{
	ada_code_page_encode(layout->page, ada_bytes(text, length), &layout->out);
}

static void
put_format(Layout *layout, const AdaField *field)
{
	put_text(layout, field->format != 0 ? &field->format : " ", 1);
}

static int
bits_of(const AdaField *field, const AdaOptionBits bits)
{
	int byte = 0;

	for (int i = 0; i < 8; i++)
		byte = byte << 1 | ada_field_has(field, bits[i]);
	return byte;
}

static int
parent_bits(const AdaFdt *fdt, const AdaField *field)
{
	int byte = 0;

	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *child = fdt->fields[i];

		for (int p = 0; p < child->nparts && child->kind != ADA_COLLATION; p++)
		{
			if (child->parts[p].parent == field)
				byte |= child->kind == ADA_PHONETIC ? PARENT_OF_PHONETIC
													: PARENT_OF_SUB_OR_SUPER;
		}
	}
	return byte;
}

/* A phonetic descriptor is not marked as a descriptor, nor as suppressed. */
static int
derived_options(const AdaField *field)
{
	int byte = bits_of(field, ada_lf_derived_bits);

	if (field->kind == ADA_PHONETIC)
		return 0;
	for (int p = 0; p < field->nparts; p++)
	{
		if (ada_field_has(field->parts[p].parent, ADA_NU))
			byte |= NULL_SUPPRESSED;
	}
	return byte;
}

static void
put_options(Layout *layout, const AdaField *field)
{
	int byte = ada_field_is_derived(field)
				   ? derived_options(field)
				   : bits_of(field, ada_lf_field_bits) |
						 parent_bits(layout->fdt, field);

	if (field->is_multiple)
		byte |= ADA_LF_MULTIPLE;
	if (field->periodic != NULL || field->kind == ADA_PERIODIC_GROUP)
		byte |= ADA_LF_PERIODIC;
	if (field->kind == ADA_COLLATION && !ada_field_has(field, ADA_HE))
		byte |= ADA_LF_WITHOUT_HE;
	put_number(layout, byte, 1);
}

/* A length that one byte cannot hold appears as variable. */
static void
put_short_length(Layout *layout, const AdaField *field)
{
	put_number(layout, field->length <= UINT8_MAX ? field->length : 0, 1);
}

static void
put_part(Layout *layout, const AdaPart *part, int width)
{
	put_text(layout, part->parent_name, 2);
	put_number(layout, part->from, width);
	put_number(layout, part->to, width);
}

static void
put_plain(Layout *layout)
{
	int count = 0;

	put_number(layout, 0, 4);
	for (int i = 0; i < layout->fdt->nfields; i++)
	{
		const AdaField *field = layout->fdt->fields[i];

		if (ada_field_is_derived(field))
			continue;
		put_number(layout, field->level, 1);
		put_text(layout, field->name, 2);
		put_short_length(layout, field);
		put_format(layout, field);
		put_options(layout, field);
		count++;
	}
	set_number(layout, 0, count, 4);
}

static void
put_short_entry(Layout *layout, const AdaField *field)
{
	put_text(layout, &kind_letters[field->kind], 1);
	put_text(layout, field->name, 2);
	put_options(layout, field);
	if (!ada_field_is_derived(field))
	{
		put_number(layout, field->level, 1);
		put_short_length(layout, field);
		put_format(layout, field);
		put_number(layout, bits_of(field, ada_lf_more_bits), 1);
	}
	else if (field->kind == ADA_COLLATION)
	{
		put_number(layout, 0, 2);
		put_text(layout, field->parts[0].parent_name, 2);
	}
	else
	{
		for (int p = 0; p < field->nparts; p++)
		{
			put_number(layout, 0, p > 0 ? 4 : 0);
			put_part(layout, &field->parts[p], 1);
		}
	}
}

static void
put_long_details(Layout *layout, const AdaField *field)
{
	const char *locale = field->locale != NULL ? field->locale : "";
	size_t locale_length = strnlen(locale, MAX_LOCALE_LENGTH);

	if (!ada_field_is_derived(field))
	{
		put_number(layout, bits_of(field, ada_lf_more_bits), 1);
		put_number(layout, field->level, 1);
		put_number(layout, field->mask, 1);
		put_number(layout, bits_of(field, ada_lf_time_bits), 1);
		put_number(layout, field->system_value, 1);
		put_number(layout, ada_field_has(field, ADA_DELF), 1);
		put_number(layout, field->length, 4);
		return;
	}
	put_number(layout, field->length, 2);
	if (field->kind <= ADA_SUPER)
	{
		put_number(layout, 0, 1);
		put_number(layout, field->nparts, 1);
		for (int p = 0; p < field->nparts; p++)
			put_part(layout, &field->parts[p], 2);
		return;
	}
	put_number(layout, 0, field->kind == ADA_PHONETIC ? 2 : 0);
	put_text(layout, field->parts[0].parent_name, 2);
	if (field->kind == ADA_COLLATION)
	{
		put_number(layout, 0, 3);
		put_number(layout, locale_length, 1);
		put_text(layout, locale, locale_length);
	}
}

static void
put_long_entry(Layout *layout, const AdaField *field)
{
	AdaBuffer *out = &layout->out;
	size_t start = out->length;

	put_text(layout, &kind_letters[field->kind], 1);
	put_number(layout, 0, 1);
	put_text(layout, field->name, 2);
	put_format(layout, field);
	put_options(layout, field);
	put_long_details(layout, field);
	ada_buffer_fill(out, 0, (4 - out->length % 4) % 4);
	set_number(layout, start + 1, out->length - start, 1);
}

static void
put_structured(Layout *layout, bool is_long)
{
	const AdaFdt *fdt = layout->fdt;

	ada_buffer_fill(&layout->out, 0, is_long ? 16 : 4);
	for (int i = 0; i < fdt->nfields; i++)
		(is_long ? put_long_entry : put_short_entry)(layout, fdt->fields[i]);
	set_number(layout, 0, layout->out.length, is_long ? 4 : 2);
	set_number(layout, is_long ? 6 : 2, fdt->nfields, 2);
	if (is_long && layout->page != fdt->code_page)
		set_number(layout, 5, ADA_LF_SORTS_IN_EBCDIC, 1);
}

bool
ada_command_read_definitions(AdaCommand *command)
{
	const AdaFdt *fdt = command->file->fdt;
	const AdaConventions *conventions = &command->call->conventions;
	Layout layout = {fdt, ada_side_page(fdt->code_page, conventions),
					 conventions->little_endian, .out.arena = command->arena};
	bool is_long =
		ada_has_option(command, 'X') || ada_has_option(command, 'F');

	if (is_long || ada_has_option(command, 'S'))
		put_structured(&layout, is_long);
	else
		put_plain(&layout);
	if (!is_long && layout.out.length > UINT16_MAX)
		return ada_fail(command->error, ADA_RSP_BUFFER_TOO_SHORT,
						"the definitions of file %d need option X",
						command->file->number);
	return ada_command_put_bytes(command, ada_buffer_bytes(&layout.out));
}
