/*
 * items_format.c
 *	  The format buffer that fills a layout.
 */
#include "generate/items.h"

static AdaSpan
single(int number)
{
	return (AdaSpan){.first = number, .last = number};
}

/* Only at the very end of a buffer may a range stop short. */
static void
write_span(AdaSpan span, bool may_stop, AdaBuffer *out)
{
	if (span.first == 0)
		ada_buffer_append_byte(out, 'N');
	else if (span.is_open && may_stop)
		ada_buffer_printf(out, "%d-N", span.first);
	else if (span.first < span.last)
		ada_buffer_printf(out, "%d-%d", span.first, span.last);
	else
		ada_buffer_printf(out, "%d", span.first);
}

static bool
is_standard(const AdaItem *item)
{
	return item->kind == ADA_ITEM_VALUE && item->length == item->field->length;
}

static void
write_element(const AdaItem *item, AdaSpan occurrences, AdaSpan values,
			  AdaBuffer *out)
{
	const AdaField *field = item->field;
	bool has_values = field->is_multiple && item->kind == ADA_ITEM_VALUE;
	bool may_stop =
		item->kind == ADA_ITEM_VALUE && item->depth == 0 && item->nbounds == 1;

	ada_buffer_printf(out, "%s%s", field->name,
					  item->kind == ADA_ITEM_INDICATOR ? "S" : "");
	if (field->periodic != NULL)
		write_span(occurrences, may_stop, out);
	if (has_values)
	{
		ada_buffer_printf(out, "%s", field->periodic != NULL ? "(" : "");
		write_span(values, may_stop, out);
		ada_buffer_printf(out, "%s", field->periodic != NULL ? ")" : "");
	}
	if (item->kind == ADA_ITEM_COUNT)
		ada_buffer_append_byte(out, 'C');
	if (item->kind != ADA_ITEM_INDICATOR && !is_standard(item))
		ada_buffer_printf(out, ",%d,%c", item->length, item->buffer_format);
	ada_buffer_append_byte(out, ',');
}

static void
write_leaf(const AdaItemList *list, const AdaItem *item, AdaBuffer *out)
{
	AdaSpan occurrences = item->occurrences;

	if (item->kind == ADA_ITEM_GAP)
		ada_buffer_printf(out, "%dX,", item->length);
	else if (item->nbounds == 2 && list->language->is_column_major)
	{
		for (int i = item->values.first; i <= item->values.last; i++)
			write_element(item, occurrences, single(i), out);
	}
	else if (item->kind == ADA_ITEM_COUNT && item->nbounds == 1)
	{
		for (int i = occurrences.first; i <= occurrences.last; i++)
			write_element(item, single(i), item->values, out);
	}
	else
		write_element(item, occurrences, item->values, out);
}

/* Can the PE group's own name stand for these items? */
static bool
is_whole_group(const AdaField *group, const AdaItem *members, int nmembers)
{
	if (group->kind != ADA_PERIODIC_GROUP || nmembers != group->nmembers)
		return false;
	for (int i = 0; i < nmembers; i++)
	{
		if (members[i].field != group->members[i] ||
			!is_standard(&members[i]) || members[i].field->is_multiple ||
			!ada_field_is_in_use(members[i].field))
			return false;
	}
	return true;
}

/* Returns the number of the group's members, which follow it. */
static int
write_occurrences(const AdaItemList *list, const AdaItem *group,
				  AdaBuffer *out)
{
	const AdaItem *members = group + 1;
	int count = 0;

	while (members + count < list->items + list->nitems &&
		   members[count].depth > group->depth)
		count++;
	if (is_whole_group(group->field, members, count))
	{
		ada_buffer_printf(out, "%s", group->field->name);
		write_span(group->occurrences, false, out);
		ada_buffer_append_byte(out, ',');
		return count;
	}
	for (int i = group->occurrences.first; i <= group->occurrences.last; i++)
	{
		ada_check_interrupts();
		for (int j = 0; j < count; j++)
			write_element(&members[j], single(i), members[j].values, out);
	}
	return count;
}

void
ada_items_write_format(const AdaItemList *list, AdaBuffer *out)
{
	for (int i = 0; i < list->nitems; i++)
	{
		const AdaItem *item = &list->items[i];

		if (item->steps_occurrences)
			i += write_occurrences(list, item, out);
		else if (item->kind != ADA_ITEM_GROUP)
			write_leaf(list, item, out);
	}
	out->length--;
	ada_buffer_append_byte(out, '.');
}
