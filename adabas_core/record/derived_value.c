/*
 * derived_value.c
 *	  Deriving the values of sub-, super-, phonetic and collation descriptors.
 */
#include "record/record.h"

#include "value/text_keys.h"

/* Positions in text count from the left. */
static void
append_text_part(const AdaPart *part, AdaBytes value, AdaBuffer *out)
{
	size_t wanted = part->to - part->from + 1;

	value =
		ada_bytes_after(value, ADA_MIN(value.length, (size_t) part->from - 1));
	value.length = ADA_MIN(value.length, wanted);
	ada_buffer_append(out, value);
	ada_buffer_fill(out, part->parent->code_page->blank,
					wanted - value.length);
}

/*
 * Positions in numbers count from the right, and may lie left of the digits.
 */
static void
append_number_part(const AdaPart *part, AdaBytes value, AdaBuffer *out)
{
	const AdaField *parent = part->parent;
	uint8_t *bytes = ada_buffer_extend(out, part->to - part->from + 1);
	uint8_t digits[ADA_MAX_DIGITS];
	uint8_t filler = ada_number_is_negative(value) ? 0xFF : 0;

	if (parent->format == 'P' || parent->format == 'U')
	{
		bool ebcdic = parent->code_page->is_ebcdic;
		size_t length = ADA_MIN((size_t) part->to, sizeof(digits));
		AdaInteger integer;

		/* What does not fit lies left of the part. */
		ada_number_to_integer(value, &integer);
		if (parent->format == 'P')
			ada_packed_write(integer, true, digits,
							 length); /* signs F and D */
		else
			ada_unpacked_write(integer, ebcdic, digits, length);
		value = ada_bytes(digits, length);
		filler = parent->format == 'P' ? 0 : ebcdic ? 0xF0 : 0x30;
	}
	for (size_t position = part->to; position >= (size_t) part->from;
		 position--)
		*bytes++ = position <= value.length
					   ? value.data[value.length - position]
					   : filler;
}

void
ada_part_bytes(const AdaPart *part, AdaBytes parent_value, AdaBuffer *out)
{
	if (ada_format_is_text(part->parent->format))
		append_text_part(part, parent_value, out);
	else
		append_number_part(part, parent_value, out);
}

/* A slice of decimal digits, as a number with the sign of the whole. */
static AdaInteger
slice_digits(const AdaPart *part, AdaBytes value)
{
	bool packed = part->parent->format == 'P';
	int below = packed ? ADA_MAX(2 * part->from - 3, 0) : part->from - 1;
	int through = packed ? 2 * part->to - 1 : part->to;
	AdaInteger integer;

	ada_number_to_integer(value, &integer);
	return integer % ada_powers_of_ten[ADA_MIN(through, ADA_MAX_DIGITS)] /
		   ada_powers_of_ten[ADA_MIN(below, ADA_MAX_DIGITS)];
}

static void
derive_sub(const AdaField *field, AdaBytes value, AdaBuffer *out)
{
	const AdaPart *part = &field->parts[0];
	char format = part->parent->format;
	size_t skipped = 0;

	if (ada_format_is_text(format))
	{
		append_text_part(part, value, out);
		while (out->length > 0 &&
			   out->data[out->length - 1] == field->code_page->blank)
			out->length--;
	}
	else if (format == 'P' || format == 'U')
	{
		AdaNumber number = ada_number_of_integer(slice_digits(part, value));

		ada_buffer_append(out, ada_number_bytes(&number));
	}
	else
	{
		/* Unsigned: keep a leading zero only where the sign needs it. */
		ada_buffer_append_byte(out, 0);
		append_number_part(part, value, out);
		while (skipped < out->length && out->data[skipped] == 0 &&
			   (skipped + 1 == out->length || out->data[skipped + 1] < 0x80))
			skipped++;
		out->length -= skipped;
		memmove(out->data, out->data + skipped, out->length);
	}
}

static void
derive_collation_key(const AdaField *field, AdaBytes value, AdaBuffer *out)
{
	AdaBuffer text = {.arena = ada_arena_create(out->arena)};
	AdaField parent = *field->parts[0].parent;

	parent.code_page = field->key_code_page;
	ada_value_to_text(&parent, value, &text);
	ada_collator_key(field->collator, ada_buffer_bytes(&text), out);
	ada_arena_destroy(text.arena);
}

AdaBytes
ada_derive_value(const AdaField *field, AdaBytes parent_value, AdaBuffer *out)
{
	out->length = 0;
	if (field->kind == ADA_SUB)
		derive_sub(field, parent_value, out);
	else if (field->kind == ADA_COLLATION)
		derive_collation_key(field, parent_value, out);
	else if (field->has_old_keys)
		ada_soundex_code(field->key_code_page, parent_value, out);
	else
		ada_cologne_code(field->key_code_page, parent_value, out);
	return ada_buffer_bytes(out);
}

/* One visit to a derived field's values. */
typedef struct Derivation
{
	const AdaField *field;
	AdaBytes parents[ADA_MAX_PARTS]; /* each part's slot */
	AdaBuffer *scratch;
	AdaValueVisitor visit;
	void *arg;
	bool keeps_empty; /* an empty NU parent does not suppress the value */
} Derivation;

static bool
suppresses(const Derivation *derivation, const AdaField *parent,
		   AdaBytes value)
{
	return value.data == NULL ||
		   (ada_field_has(parent, ADA_NU) && !derivation->keeps_empty &&
			ada_value_significant(parent, value).length == 0);
}

/* "multiple" is the value at hand of the one parent that may be MU. */
static bool
visit_combination(Derivation *derivation, AdaBytes multiple, int occurrence)
{
	const AdaField *field = derivation->field;
	AdaBuffer *out = derivation->scratch;

	out->length = 0;
	for (int i = 0; i < field->nparts; i++)
	{
		const AdaField *parent = field->parts[i].parent;
		AdaBytes value = parent->is_multiple
							 ? multiple
							 : ada_slot_value(parent, derivation->parents[i]);

		if (suppresses(derivation, parent, value))
			return true;
		if (field->kind == ADA_SUPER)
			ada_part_bytes(&field->parts[i], value, out);
		else
			ada_derive_value(field, value, out);
		if (field->kind == ADA_SUB &&
			suppresses(derivation, parent, ada_buffer_bytes(out)))
			return true;
	}
	return derivation->visit(derivation->arg, ada_buffer_bytes(out),
							 occurrence);
}

static bool
visit_occurrence(Derivation *derivation, int occurrence)
{
	const AdaField *field = derivation->field;

	for (int i = 0; field->is_multiple && i < field->nparts; i++)
	{
		AdaItems values;
		AdaBytes value;

		if (!field->parts[i].parent->is_multiple)
			continue;
		values = ada_items(derivation->parents[i]);
		while (ada_items_next(&values, &value))
		{
			if (!visit_combination(derivation, value, occurrence))
				return false;
		}
		return true;
	}
	return visit_combination(derivation, ADA_ABSENT, occurrence);
}

/* Finds the parents that lie directly in a record or in an occurrence. */
static void
find_parents(Derivation *derivation, const AdaField *periodic, AdaBytes bytes)
{
	for (int i = 0; i < derivation->field->nparts; i++)
	{
		const AdaField *parent = derivation->field->parts[i].parent;

		if (parent->periodic == periodic)
			derivation->parents[i] = ada_find_slot(bytes, parent->slot);
		else if (periodic == NULL)
			derivation->parents[i] = ADA_ABSENT;
	}
}

bool
ada_visit_derived(const AdaField *field, AdaBytes record, bool keeps_empty,
				  AdaBuffer *scratch, AdaValueVisitor visit, void *arg)
{
	const AdaField *periodic = field->periodic;
	Derivation derivation;
	AdaItems occurrences;
	AdaBytes occurrence;

	derivation.field = field;
	derivation.scratch = scratch;
	derivation.visit = visit;
	derivation.arg = arg;
	derivation.keeps_empty = keeps_empty;
	find_parents(&derivation, NULL, record);
	if (periodic == NULL)
		return visit_occurrence(&derivation, 0);
	occurrences = ada_items(ada_find_slot(record, periodic->slot));
	while (ada_items_next(&occurrences, &occurrence))
	{
		find_parents(&derivation, periodic, occurrence);
		if (!visit_occurrence(&derivation, occurrences.taken))
			return false;
	}
	return true;
}

bool
ada_visit_values(const AdaField *field, AdaBytes record, AdaBuffer *scratch,
				 AdaValueVisitor visit, void *arg)
{
	AdaValueWalk walk;
	AdaBytes value;

	if (ada_field_is_derived(field))
		return ada_visit_derived(field, record, false, scratch, visit, arg);
	ada_walk_start(&walk, field, ada_find_slot(record, field->record_slot));
	while (ada_walk_next(&walk, &value))
	{
		if (!visit(arg, value, walk.occurrences.taken))
			return false;
	}
	return true;
}
