/*
 * record.h
 *	  Reading compressed records, without copying.  record_builder.c draws the
 *layout.
 *
 * Every length is checked against the bytes at hand, so a damaged record ends
 * in ada_corrupted().
 */
#ifndef ADA_RECORD_H
#define ADA_RECORD_H

#include "record/field_value.h"

typedef uint32_t AdaIsn;

#define ADA_MAX_ISN UINT32_C(4294967294)

typedef struct AdaRecord
{
	AdaIsn isn;
	AdaBytes bytes;
} AdaRecord;

#define ADA_LONG_ITEM 0xC0
#define ADA_MAX_ABSENT_RUN 63

/* Consumes one item that is not a run of absent slots. */
static inline AdaBytes
ada_take_item(AdaBytes *bytes)
{
	size_t length = *ada_take_bytes(bytes, 1).data;

	if (length >= ADA_LONG_ITEM)
		length = ada_take_varint(bytes);
	return ada_take_bytes(bytes, length);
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

/* The slot of the record in which an elementary field or PE group lies. */
static inline int
ada_record_slot_of(const AdaField *field)
{
	return field->periodic != NULL ? field->periodic->slot : field->slot;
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

/* Visits every value of an elementary field, whatever its shape. */
typedef struct AdaValueWalk
{
	const AdaField *field;
	AdaItems occurrences; /* .taken is the current one, or 0 outside a PE */
	AdaItems values;      /* .taken is the current one, or 0 unless MU */
	AdaBytes single;
	bool has_single;
} AdaValueWalk;

/* "slot" is the record's slot ada_record_slot_of(field). */
extern void ada_walk_start(AdaValueWalk *walk, const AdaField *field,
						   AdaBytes slot);
extern bool ada_walk_next(AdaValueWalk *walk, AdaBytes *value);

/*
 * Random access, for callers that are not in a hurry.  Occurrences and values
 * count from 1; give 1 where the field does not repeat that way.  What lies
 * past the end is empty.
 */
extern AdaBytes ada_record_value(AdaBytes record, const AdaField *field,
								 int occurrence, int number);

#endif /* ADA_RECORD_H */
