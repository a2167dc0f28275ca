/*
 * items.c
 *	  From field expressions to the items of a record buffer.
 *
 * Names follow the precompiler's rules:
 *	  LANG, LANG(1-5), LANG(LAST)	LANG
 *	  LANG(7)						LANG-7
 *	  LANG(9-10)					LANG-9-10
 *	  LANG(COUNT)					C-LANG
 * with the user's prefix and suffix directly around LANG.
 */
#include "generate/items.h"

#include "fdt/keywords.h"

#define MAX_ITEMS 20000
#define COUNT_LENGTH 2
#define INDICATOR_LENGTH 2

static void
append_span_name(AdaSpan span, AdaBuffer *name)
{
	if (span.first == 0 || (span.is_array && span.first == 1))
		return;
	ada_buffer_printf(name, "-%d", span.first);
	if (span.is_open)
		ada_buffer_printf(name, "-LAST");
	else if (span.is_array)
		ada_buffer_printf(name, "-%d", span.last);
}

/* "role" is what precedes the name, such as "C-". */
static const char *
name_item(AdaItemList *list, const char *role, const AdaSelection *selection)
{
	const AdaGenerateOptions *options = list->options;
	const AdaField *field = selection->field;
	AdaBuffer spans = {.arena = list->arena};

	if (!selection->is_named_as_is &&
		selection->counted != ADA_COUNTS_OCCURRENCES)
	{
		if (ada_has_occurrences(field))
			append_span_name(selection->occurrences, &spans);
		if (field->is_multiple && selection->counted == ADA_COUNTS_NOTHING)
			append_span_name(selection->values, &spans);
	}
	return ada_item_name(list, "%s%.63s%s%.63s%s", role, options->prefix,
						 selection->name, options->suffix,
						 ada_buffer_string(&spans));
}

static void
append_item(AdaItemList *list, AdaItem item)
{
	ADA_RESERVE(list->arena, list->items, list->capacity, list->nitems + 1);
	list->items[list->nitems++] = item;
}

static void
add_bound(AdaItem *item, AdaSpan span)
{
	if (span.is_array)
		item->bounds[item->nbounds++] = ada_span_size(span);
}

/* Widens a binary number to a size that the language has, if there is one. */
static void
choose_binary(const AdaLanguage *language, AdaItem *item)
{
	int needed =
		item->length + (item->format == 'B' && !language->has_unsigned);
	int length = 2;

	while (length < needed)
		length *= 2;
	if (length > 8)
	{
		item->format = 'A';
		return;
	}
	item->length = length;
	if (!language->has_unsigned)
		item->format = item->buffer_format = 'F';
}

static void
choose_representation(const AdaLanguage *language, AdaItem *item)
{
	const AdaField *field = item->field;
	AdaOrder order = ada_field_order(field);
	bool is_decimal = field->format == 'P' || field->format == 'U';

	item->format = item->buffer_format = field->format;
	item->length =
		(int) ADA_MIN(ada_field_max_length(field), ADA_MAX_LA_LENGTH);
	if (order == ADA_BY_BYTES || (is_decimal && !language->has_structures))
		item->format = 'A';
	else if (field->format == 'B' || field->format == 'F')
		choose_binary(language, item);
	else if (is_decimal)
	{
		item->scale = field->scale;
		while (ada_item_digits(item) < item->scale)
			item->length++;
	}
}

/* "is_stepped" says that a group around the item repeats for it. */
static void
add_leaf(AdaItemList *list, AdaItem item, const AdaSelection *selection,
		 bool is_stepped)
{
	item.field = selection->field;
	item.occurrences = selection->occurrences;
	item.values = selection->values;
	if (ada_has_occurrences(item.field) && !is_stepped &&
		selection->counted != ADA_COUNTS_OCCURRENCES)
		add_bound(&item, item.occurrences);
	if (item.field->is_multiple && item.kind == ADA_ITEM_VALUE)
		add_bound(&item, item.values);
	if (item.kind == ADA_ITEM_VALUE)
		choose_representation(list->language, &item);
	if (selection->counted == ADA_COUNTS_OCCURRENCES && item.field->periodic)
		item.field = item.field->periodic;
	append_item(list, item);
}

static void
add_value(AdaItemList *list, const AdaSelection *selection, int depth,
		  bool is_stepped)
{
	const AdaField *field = selection->field;
	AdaItem value = {.kind = ADA_ITEM_VALUE,
					 .depth = depth,
					 .name = name_item(list, "", selection)};

	if (field->kind == ADA_ELEMENTARY && ada_field_has(field, ADA_NC) &&
		!ada_field_has(field, ADA_NN | ADA_MU))
		add_leaf(list,
				 (AdaItem){.kind = ADA_ITEM_INDICATOR,
						   .depth = depth,
						   .name = name_item(list, "S-", selection),
						   .format = 'F',
						   .length = INDICATOR_LENGTH,
						   .buffer_format = 'F'},
				 selection, is_stepped);
	add_leaf(list, value, selection, is_stepped);
}

static void
add_group_item(AdaItemList *list, const AdaSelection *selection,
			   const char *role, int depth, bool is_stepping)
{
	AdaItem group = {.kind = ADA_ITEM_GROUP,
					 .depth = depth,
					 .name = name_item(list, role, selection),
					 .field = selection->field,
					 .occurrences = selection->occurrences,
					 .steps_occurrences = is_stepping};

	if (is_stepping)
		add_bound(&group, selection->occurrences);
	append_item(list, group);
}

static bool
needs_steps(const AdaItemList *list, const AdaSelection *selection)
{
	return list->language->has_structures &&
		   ada_has_occurrences(selection->field) &&
		   selection->occurrences.is_array;
}

static void
add_group(AdaItemList *list, const AdaSelection *selection)
{
	bool is_stepping = needs_steps(list, selection);
	int depth = 0;

	/* This gives a name to all the occurrences together. */
	if (is_stepping)
		add_group_item(list, selection, "G-", depth++, false);
	add_group_item(list, selection, "", depth++, is_stepping);
	for (int i = 0; i < selection->nmembers; i++)
	{
		AdaSelection member = selection->members[i];

		member.occurrences = selection->occurrences;
		add_value(list, &member, depth, is_stepping);
	}
}

static void
add_selection(AdaItemList *list, const AdaSelection *selection)
{
	const AdaField *field = selection->field;

	if (selection->counted != ADA_COUNTS_NOTHING)
		add_leaf(list,
				 (AdaItem){.kind = ADA_ITEM_COUNT,
						   .depth = 0,
						   .name = name_item(
							   list, selection->is_named_as_is ? "" : "C-",
							   selection),
						   .format = 'B',
						   .length = COUNT_LENGTH,
						   .buffer_format = 'B'},
				 selection, false);
	else if (ada_field_is_group(field))
		add_group(list, selection);
	else if (needs_steps(list, selection) && field->is_multiple &&
			 selection->values.is_array)
	{
		/* A level of a structure takes one bound only. */
		add_group_item(list, selection, "G-", 0, true);
		add_value(list, selection, 1, true);
	}
	else
		add_value(list, selection, 0, false);
}

static bool
is_open(const AdaSelection *selection)
{
	return (ada_has_occurrences(selection->field) &&
			selection->occurrences.is_open) ||
		   (selection->field->is_multiple && selection->values.is_open);
}

static bool
check_selection(const AdaSelection *selection, bool is_last, AdaError *error)
{
	const AdaField *field = selection->field;

	if (field->kind == ADA_PHONETIC || field->kind == ADA_COLLATION)
		return ada_fail(error, ADA_RSP_FORMAT_CONTENT,
						"descriptor %s cannot be in a record buffer",
						ada_field_label(field).text);
	if (is_open(selection) && !is_last)
	{
		ada_error_set(
			error, ADA_RSP_FORMAT_CONTENT,
			"a range of field %s that ends in LAST must be the last item",
			ada_field_label(field).text);
		ada_error_detail(error,
						 "Adabas fills it only as far as there are values.");
		return false;
	}
	return true;
}

/*
 * Puts a gap before each number that would not start at a multiple of its
 * size.
 */
static void
align(AdaItemList *list)
{
	AdaItem *items = list->items;
	int nitems = list->nitems;
	size_t offset = 0;

	list->items = NULL;
	list->nitems = list->capacity = 0;
	for (int i = 0; i < nitems; i++)
	{
		AdaItem item = items[i];
		int gap = item.kind == ADA_ITEM_GROUP || item.format == 'A'
					  ? 0
					  : (int) (-offset % item.length);

		if (gap > 0)
			append_item(list, (AdaItem){.kind = ADA_ITEM_GAP,
										.depth = item.depth,
										.length = gap});
		append_item(list, item);
		offset += gap + ada_item_repeats(&item) * item.length;
	}
}

/* Gives offsets and sizes to an item and its members; returns the next one. */
static int
measure(AdaItemList *list, int index, size_t offset)
{
	AdaItem *item = &list->items[index];
	size_t size = item->length;
	int next = index + 1;

	while (next < list->nitems && list->items[next].depth > item->depth)
	{
		const AdaItem *member = &list->items[next];

		next = measure(list, next, offset + size);
		size += member->size;
	}
	item->offset = offset;
	item->size = ADA_MIN(size * ada_item_repeats(item), ADA_MAX_RECORD_LENGTH);
	return next;
}

static bool
too_large(AdaError *error)
{
	ada_error_set_because(error, ADA_RSP_FORMAT_CONTENT, ADA_CAUSE_LIMIT,
						  "the record buffer is too large");
	ada_error_detail(error, "It can have %d bytes and %d items.",
					 ADA_MAX_DECLARED_LENGTH, MAX_ITEMS);
	ada_error_hint(error, "Choose fewer fields, or fewer occurrences.");
	return false;
}

static void
name_record(AdaItemList *list)
{
	static const char *const status_names[ADA_STATUS_FIELDS] = {
		"ISN", "QUANTITY", "RESPONSE-CODE"};

	for (int i = 0; i < ADA_STATUS_FIELDS; i++)
		list->status_names[i] = ada_item_name(list, "%s", status_names[i]);
	list->record_name = ada_item_name(list, "%s", list->options->record_name);
}

bool
ada_items_build(AdaItemList *list, const AdaSelection *selections,
				int nselections, AdaError *error)
{
	if (nselections == 0)
		return ada_fail(error, ADA_RSP_FORMAT_CONTENT,
						"a record buffer needs at least one field");
	name_record(list);
	for (int i = 0; i < nselections; i++)
	{
		if (!check_selection(&selections[i], i == nselections - 1, error))
			return false;
		add_selection(list, &selections[i]);
		if (list->nitems > MAX_ITEMS)
			return too_large(error);
	}
	if (list->language->aligns_numbers)
		align(list);
	for (int i = 0; i < list->nitems;)
	{
		const AdaItem *item = &list->items[i];

		i = measure(list, i, list->size);
		list->size += item->size;
	}
	return list->size <= ADA_MAX_DECLARED_LENGTH || too_large(error);
}
