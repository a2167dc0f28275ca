/*
 * record.c
 *	  Reading compressed records.
 */
#include "record/record.h"

static void
enter_slot(AdaValueWalk *walk, AdaBytes slot)
{
	if (walk->field->is_multiple)
		walk->values = ada_items(slot);
	else
	{
		walk->single = ada_slot_value(walk->field, slot);
		walk->has_single = true;
	}
}

void
ada_walk_start(AdaValueWalk *walk, const AdaField *field, AdaBytes slot)
{
	*walk = (AdaValueWalk){.field = field};
	if (field->periodic != NULL)
		walk->occurrences = ada_items(slot);
	else
		enter_slot(walk, slot);
}

bool
ada_walk_next(AdaValueWalk *walk, AdaBytes *value)
{
	for (;;)
	{
		AdaBytes occurrence;

		if (walk->has_single)
		{
			walk->has_single = false;
			*value = walk->single;
			return true;
		}
		if (ada_items_next(&walk->values, value))
			return true;
		if (!ada_items_next(&walk->occurrences, &occurrence))
			return false;
		enter_slot(walk, ada_find_slot(occurrence, walk->field->slot));
	}
}

static AdaBytes
nth_item(AdaBytes slot, int number)
{
	AdaItems items = ada_items(slot);
	AdaBytes item;

	while (ada_items_next(&items, &item))
	{
		if (items.taken == number)
			return item;
	}
	return ADA_ABSENT;
}

static AdaBytes
slot_of_field(AdaBytes record, const AdaField *field, int occurrence)
{
	if (field->periodic != NULL)
		record =
			nth_item(ada_find_slot(record, field->periodic->slot), occurrence);
	return ada_find_slot(record, field->slot);
}

AdaBytes
ada_record_value(AdaBytes record, const AdaField *field, int occurrence,
				 int number)
{
	AdaBytes slot = slot_of_field(record, field, occurrence);

	return ada_slot_value(field,
						  field->is_multiple ? nth_item(slot, number) : slot);
}
