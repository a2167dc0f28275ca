/*
 * entries.c
 *	  The index entries that one record calls for.
 */
#include "index/entries.h"
#include "base/utf8.h"
#include "record/field_value.h"

#include <stdlib.h>

#define INSERTION_SORT_LIMIT 64

typedef struct Collection
{
	AdaEntries *entries;
	const AdaField *descriptor;
	const AdaField *parent; /* while its values are being inspected */
	bool is_irregular;
} Collection;

void
ada_entries_init(AdaEntries *entries, AdaArena *arena)
{
	*entries = (AdaEntries){0};
	entries->keys = (AdaBuffer){.arena = arena};
	entries->scratch = (AdaBuffer){.arena = arena};
}

bool
ada_value_is_claimed(const AdaField *descriptor, AdaBytes value)
{
	return ada_field_has(descriptor, ADA_UQ) && value.data != NULL &&
		   (value.length > 0 || !ada_field_has(descriptor, ADA_NU));
}

void
ada_claim_append(AdaBuffer *out, AdaEntryKey entry)
{
	ada_buffer_append(out, entry.key);
	if (entry.occurrence > 0)
	{
		ada_buffer_append_byte(out, entry.occurrence >> 8);
		ada_buffer_append_byte(out, entry.occurrence & 0xFF);
	}
}

AdaBytes
ada_key_of_claim(const AdaField *descriptor, AdaBytes claim)
{
	if (descriptor->periodic != NULL && !ada_field_has(descriptor, ADA_XI))
		claim.length -= sizeof(uint16_t);
	return claim;
}

void
ada_fail_duplicate(const AdaFdt *fdt, AdaBytes claim, AdaBuffer *scratch,
				   AdaError *error)
{
	const AdaField *descriptor = ada_key_descriptor(fdt, claim);
	AdaNumber space;

	ada_error_set_because(error, ADA_RSP_DUPLICATE, ADA_CAUSE_DUPLICATE,
						  "duplicate value in unique descriptor %s",
						  ada_field_label(descriptor).text);
	memcpy(error->field, descriptor->name, sizeof(error->field));

	/* A derived value may hold fields that the writer has no right to see. */
	if (ada_field_is_derived(descriptor))
		return;
	scratch->length = 0;
	ada_value_print(
		descriptor,
		ada_key_value(descriptor, ada_key_of_claim(descriptor, claim), &space),
		scratch);
	ada_error_detail(error, "Value \"%s\" already exists.",
					 ada_buffer_string(scratch));
}

/*
 * The key is the end of entries->keys, from "start" on.  That buffer may yet
 * move, so until all are collected a key's pointer holds its offset.
 */
static void
add_entry(AdaEntries *entries, AdaEntryList *list, size_t start,
		  int occurrence)
{
	ADA_RESERVE(entries->keys.arena, list->items, list->capacity,
				list->count + 1);
	list->items[list->count++] =
		(AdaEntryKey){ada_bytes((const void *) (uintptr_t) start,
								entries->keys.length - start),
					  occurrence};
}

static bool
is_malformed_text(const AdaField *field, AdaBytes value)
{
	return ada_field_is_text(field) &&
		   field->code_page->kind == ADA_PAGE_UTF8 &&
		   !ada_utf8_is_regular(value);
}

static bool
is_odd_uuid(const AdaField *field, AdaBytes value)
{
	const char *form = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
	bool is_odd = value.length != strlen(form);

	if (field->natural_type != 'U' || value.length == 0)
		return false;
	for (size_t i = 0; !is_odd && i < value.length; i++)
	{
		uint8_t c = value.data[i];

		is_odd = form[i] == '-' ? c != '-'
								: !ada_is_digit(c) && !(c >= 'a' && c <= 'f');
	}
	return is_odd;
}

static bool
is_long(const AdaField *field, AdaBytes value)
{
	AdaError ignored;

	return value.length > 0 && !ada_value_fits(field, value, &ignored);
}

static bool
collect_value(void *arg, AdaBytes value, int occurrence)
{
	Collection *collection = arg;
	AdaEntries *entries = collection->entries;
	const AdaField *descriptor = collection->descriptor;
	size_t start = entries->keys.length;

	value = ada_value_significant(descriptor, value);
	if (value.length > ADA_MAX_DESCRIPTOR_VALUE)
	{
		if (!ada_field_has(descriptor, ADA_TR))
			return false;
		value.length = ADA_MAX_DESCRIPTOR_VALUE;
		collection->is_irregular = true;
	}
	if (is_malformed_text(descriptor, value) ||
		is_odd_uuid(descriptor, value) ||
		(descriptor->kind == ADA_ELEMENTARY &&
		 ada_format_is_integer(descriptor->format) &&
		 (is_long(descriptor, value) ||
		  ada_value_breaks_mask(descriptor, value))))
		collection->is_irregular = true;

	ada_key_append(&entries->keys, descriptor, value);
	add_entry(entries, &entries->all, start, occurrence);
	if (ada_value_is_claimed(descriptor, value))
		add_entry(entries, &entries->unique, start,
				  ada_field_has(descriptor, ADA_XI) ? 0 : occurrence);
	return true;
}

static bool
inspect_parent_value(void *arg, AdaBytes value, int occurrence)
{
	Collection *collection = arg;
	const AdaField *parent = collection->parent;

	(void) occurrence;
	if (is_long(parent, value) ||
		(value.length > 0 && ada_field_is_text(parent) &&
		 (value.data[value.length - 1] == 0 ||
		  is_malformed_text(parent, value))))
		collection->is_irregular = true;
	return true;
}

static bool
collect_descriptor(AdaEntries *entries, const AdaField *descriptor,
				   AdaBytes record, AdaError *error)
{
	Collection collection = {entries, descriptor, NULL, false};

	if (!ada_visit_values(descriptor, record, &entries->scratch, collect_value,
						  &collection))
	{
		ada_error_set_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_LIMIT,
							  "value too long for descriptor %s",
							  ada_field_label(descriptor).text);
		ada_error_detail(error,
						 "A descriptor's value can have at most %d bytes.",
						 ADA_MAX_DESCRIPTOR_VALUE);
		return false;
	}
	for (int i = 0; descriptor->kind <= ADA_SUPER && i < descriptor->nparts;
		 i++)
	{
		collection.parent = descriptor->parts[i].parent;
		ada_visit_values(collection.parent, record, NULL, inspect_parent_value,
						 &collection);
	}
	if (collection.is_irregular)
	{
		size_t start = entries->keys.length;

		ada_key_append_tag(&entries->keys, descriptor->name,
						   ADA_KEY_IRREGULAR);
		add_entry(entries, &entries->all, start, 0);
	}
	return true;
}

static int
compare_entries(const void *a, const void *b)
{
	return ada_entry_key_compare(*(const AdaEntryKey *) a,
								 *(const AdaEntryKey *) b);
}

/* Most keys differ in the descriptor's name, which needs no call of memcmp. */
static inline int
compare_quickly(AdaEntryKey a, AdaEntryKey b)
{
	int order =
		(a.key.data[0] - b.key.data[0]) * 256 + a.key.data[1] - b.key.data[1];

	return order != 0 ? order : ada_entry_key_compare(a, b);
}

/* Descriptors come in order of name, so a list is all but sorted already. */
static void
finish_list(AdaEntryList *list, const AdaBuffer *keys)
{
	AdaEntryKey *items = list->items;
	int kept = 0;

	for (int i = 0; i < list->count; i++)
		items[i].key.data = keys->data + (uintptr_t) items[i].key.data;
	if (list->count > INSERTION_SORT_LIMIT)
		qsort(items, list->count, sizeof(AdaEntryKey), compare_entries);
	for (int i = 0; i < list->count; i++)
	{
		AdaEntryKey entry = items[i];
		int order = -1;
		int at = kept;

		while (at > 0 && (order = compare_quickly(items[at - 1], entry)) > 0)
			at--;
		if (order == 0)
			continue;
		for (int moved = kept++; moved > at; moved--)
			items[moved] = items[moved - 1];
		items[at] = entry;
	}
	list->count = kept;
}

bool
ada_entries_of_record(AdaEntries *entries, const AdaFdt *fdt,
					  const AdaField *only, AdaBytes record, AdaError *error)
{
	const AdaField *const *descriptors =
		only != NULL ? &only : fdt->descriptors;
	int count = only != NULL ? 1 : fdt->ndescriptors;

	entries->all.count = entries->unique.count = 0;
	entries->keys.length = 0;
	if (only == NULL)
	{
		ada_key_append(&entries->keys, &ada_all_records_field, ADA_EMPTY);
		add_entry(entries, &entries->all, 0, 0);
	}
	for (int i = 0; i < count; i++)
	{
		if (!collect_descriptor(entries, descriptors[i], record, error))
			return false;
	}
	finish_list(&entries->all, &entries->keys);
	finish_list(&entries->unique, &entries->keys);
	return true;
}

void
ada_entries_sort(AdaEntries *entries, AdaIsn isn, AdaSorter *sorter)
{
	const AdaEntryList *all = &entries->all;

	ADA_RESERVE(entries->keys.arena, entries->changes,
				entries->change_capacity, all->count);
	for (int i = 0; i < all->count; i++)
		entries->changes[i] = (AdaChange){
			all->items[i].key, ada_position(all->items[i].occurrence, isn), 1};
	ada_store_sort(sorter, entries->changes, all->count);
}
