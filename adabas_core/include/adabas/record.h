/*
 * record.h
 *	  The values of fields, and reading and building compressed records.
 *
 * The stored form of
 *	  A  is its bytes in the file's code page, less trailing blanks unless NB;
 *	  W  is UTF-8, likewise;
 *	  B, F, G, P, U  is in value.h;
 *	  a superdescriptor, phonetic or collation value  is all its bytes.
 * So an empty value has no bytes.  NULL is ADA_ABSENT.
 */
#ifndef ADA_RECORD_H
#define ADA_RECORD_H

#include "adabas/definition.h"

/*
 * How the other side writes its values.  All false is the convention of SQL
 * functions.  Blanks, signs and zones follow the file's code page.
 */
typedef struct AdaConventions
{
	bool little_endian; /* B unless HF; F, G, UTF-16 */
	bool ibm_floats;
	bool utf16;                   /* W values */
	const AdaCodePage *wide_page; /* or else these have its double bytes */

	/* It speaks ASCII even to a file in EBCDIC; or NULL. */
	struct AdaAsciiSide *ascii_side;

	/* What is read, though Adabas would not write it. */
	bool
		blank_numbers; /* a P of blanks, and blanks before the digits of a U */
	bool letter_signs; /* a U that ends as EBCDIC's signed digits look as text
						*/
} AdaConventions;

extern const AdaConventions ada_default_conventions;

/*
 * Appends the stored form of bytes in the given format.  It does not ask
 * whether the field can hold it.  By default, format W is UTF-8.
 */
extern bool ada_value_import(const AdaField *field, char format,
							 const AdaConventions *conventions, AdaBytes bytes,
							 AdaBuffer *out, AdaError *error);

/*
 * Appends a stored value as exactly "length" bytes of the given format, or
 * fails: nothing is cut.  Length 0 asks for as few bytes as it needs, with no
 * prefix.  ADA_WITH_LENGTH asks for the same after a length that counts
 * itself, as a variable value has it.  An absent value appears as an empty
 * one.
 */
#define ADA_WITH_LENGTH SIZE_MAX

extern bool ada_value_export(const AdaField *field, char format, size_t length,
							 const AdaConventions *conventions,
							 AdaBytes stored, AdaBuffer *out, AdaError *error);

/*
 * Appends text as it is, numbers with their decimal places, and bytes as \x
 * and hexadecimal digits.  A superdescriptor shows its parts in turn: text and
 * unpacked digits as they are, other numbers in decimal between blanks.
 */
extern void ada_value_print(const AdaField *field, AdaBytes stored,
							AdaBuffer *out);

/*
 * The part of a stored value that counts in comparisons.  Records keep the
 * X'00' that some programs pad text with, but it is padding all the same.
 */
static inline AdaBytes
ada_value_significant(const AdaField *field, AdaBytes stored)
{
	if (stored.length > 0 && stored.data[stored.length - 1] == 0 &&
		ada_field_is_text(field))
	{
		uint8_t blank =
			ada_field_has(field, ADA_NB) ? 0 : field->code_page->blank;

		while (stored.length > 0 && (stored.data[stored.length - 1] == 0 ||
									 stored.data[stored.length - 1] == blank))
			stored.length--;
	}
	return stored;
}

/*
 * Reading a record, without copying.  It has a slot for each PE group, and for
 * each elementary field outside them; record_builder.c draws the layout. Every
 * length is checked, so a damaged record ends in ada_corrupted().
 */
typedef uint32_t AdaIsn;

#define ADA_MAX_ISN UINT32_C(4294967294)

typedef struct AdaRecord
{
	AdaIsn isn;
	AdaBytes bytes;
} AdaRecord;

#define ADA_LONG_ITEM 0xC0

/* Consumes one item that is not a run of absent slots. */
static inline AdaBytes
ada_take_item(AdaBytes *bytes)
{
	size_t length = bytes->length > 0 ? bytes->data[0] : ADA_LONG_ITEM;
	AdaBytes item = ada_bytes(bytes->data + 1, length);

	if (__builtin_expect(length < ADA_LONG_ITEM && length < bytes->length, 1))
	{
		*bytes = ada_bytes_after(*bytes, length + 1);
		return item;
	}
	ada_take_bytes(bytes, 1);
	return ada_take_bytes(
		bytes, length < ADA_LONG_ITEM ? length : ada_take_varint(bytes));
}

/* Finds the first "count" slots of a record or of an occurrence. */
static inline void
ada_split_slots(AdaBytes bytes, int count, AdaBytes *slots)
{
	int slot = 0;

	while (slot < count && bytes.length > 0)
	{
		if (bytes.data[0] <= ADA_LONG_ITEM)
			slots[slot++] = ada_take_item(&bytes);
		else
		{
			for (int run = bytes.data[0] - ADA_LONG_ITEM;
				 run > 0 && slot < count; run--)
				slots[slot++] = ADA_ABSENT;
			bytes = ada_bytes_after(bytes, 1);
		}
	}
	while (slot < count)
		slots[slot++] = ADA_ABSENT;
}

/* Finds one slot of a record or of an occurrence. */
static inline AdaBytes
ada_find_slot(AdaBytes bytes, int slot)
{
	while (slot >= 0 && bytes.length > 0)
	{
		if (bytes.data[0] <= ADA_LONG_ITEM)
		{
			AdaBytes item = ada_take_item(&bytes);

			if (slot-- == 0)
				return item;
		}
		else
		{
			slot -= bytes.data[0] - ADA_LONG_ITEM;
			bytes = ada_bytes_after(bytes, 1);
		}
	}
	return ADA_ABSENT;
}

/* What a slot, or a value in an MU field's slot, means to its field. */
static inline AdaBytes
ada_slot_value(const AdaField *field, AdaBytes slot)
{
	return slot.data != NULL || ada_field_has(field, ADA_NC) ? slot
															 : ADA_EMPTY;
}

/* The values in an MU field's slot, or the occurrences in a PE group's. */
typedef struct AdaItems
{
	int count; /* in all */
	int taken;
	AdaBytes rest;
} AdaItems;

/* Starts on the items of a slot, which may be absent. */
static inline AdaItems
ada_items(AdaBytes slot)
{
	AdaItems items = {0, 0, slot};

	if (slot.length > 0)
	{
		uint32_t count = ada_take_varint(&items.rest);

		if (count > ADA_MAX_OCCURRENCES || count > items.rest.length)
			ada_corrupted("record");
		items.count = (int) count;
	}
	return items;
}

static inline bool
ada_items_next(AdaItems *items, AdaBytes *item)
{
	if (items->taken == items->count)
		return false;
	items->taken++;
	*item = ada_take_item(&items->rest);
	return true;
}

/*
 * Random access, for callers that are not in a hurry.  Occurrences and values
 * count from 1; give 1 where the field does not repeat that way.  What lies
 * past the end is empty.
 */
extern AdaBytes ada_record_value(AdaBytes record, const AdaField *field,
								 int occurrence, int number);

/* Returns false to stop.  The occurrence is 0 outside a PE group. */
typedef bool (*AdaValueVisitor)(void *arg, AdaBytes value, int occurrence);

/*
 * Visits the stored values of an elementary field, NULL and empty ones too,
 * or those of a derived field that no NU or NC parent suppresses.  Returns
 * false if the visitor stopped it.
 */
extern bool ada_visit_values(const AdaField *field, AdaBytes record,
							 AdaBuffer *scratch, AdaValueVisitor visit,
							 void *arg);

/*
 * Putting a record together or changing one, in any order.  Occurrences and
 * values count from 1; give 1 where a field does not repeat that way.
 */
typedef struct AdaRecordBuilder AdaRecordBuilder;

/* One builder serves many records without allocating again. */
extern AdaRecordBuilder *ada_builder_create(AdaArena *arena,
											const AdaFdt *fdt);

/* Starts from a copy of a stored record, or afresh if that is absent. */
extern void ada_builder_load(AdaRecordBuilder *builder, AdaBytes record);

/*
 * Sets an elementary field to a copy of a stored value, if it fits the
 * standard length or the field already had it when the builder was loaded.
 * Absent means NULL, which only an NC field that is not MU keeps; others take
 * it as empty.  Skipped occurrences and values come into being empty.
 */
extern bool ada_builder_set(AdaRecordBuilder *builder, const AdaField *field,
							int occurrence, int number, AdaBytes value,
							AdaError *error);

/*
 * Empties a range of values in a range of occurrences, as far as they exist.
 * Values at the end of an MU field are removed.
 */
extern void ada_builder_erase(AdaRecordBuilder *builder, const AdaField *field,
							  int first_occurrence, int last_occurrence,
							  int first_value, int last_value);

/*
 * Gives each PE group of which a member was replaced as a whole just the
 * occurrences that its members need.  "replaced" goes by AdaField.index, and
 * has 1 more than the occurrences that such a member was given; else 0.
 */
extern void ada_builder_settle(AdaRecordBuilder *builder, const AdaFdt *fdt,
							   const int *replaced);

/*
 * Compresses the builder into bytes that are valid until the next call.  An MU
 * field with NU loses its empty values, and a PE group of NU fields its
 * trailing empty occurrences.  Fails on NULL in an NN field.
 */
extern bool ada_builder_compress(AdaRecordBuilder *builder, AdaBytes *record,
								 AdaError *error);

#endif /* ADA_RECORD_H */
