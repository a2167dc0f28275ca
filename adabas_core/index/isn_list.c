/*
 * isn_list.c
 *	  Sets of ISNs, in memory and as stored.
 *
 * A stored list of up to INLINE_LIMIT ISNs is a varint for each: its distance
 * from the one before.  A longer one is a bitmap in Roaring's portable format.
 *
 * CRoaring allocates with malloc.  A bitmap either belongs to an arena, or
 * lives between two lines with no call to the host between them.
 */
#include "adabas_core/index/isn_list.h"

#include <roaring/roaring.h>

#define INLINE_LIMIT 128

/* A collector sorts its loose ISNs when it has this many. */
#define LOOSE_LIMIT (1 << 18)
#define RADIX_BITS 11
#define INSERTION_SORT_LIMIT 48

struct AdaIsnList
{
	roaring_bitmap_t *bitmap;
};

struct AdaIsnCollector
{
	AdaArena *arena;
	AdaIsnList *united; /* in Roaring's lazy state */
	AdaIsn *loose;
	int nloose;
	int capacity;
	AdaIsn *spare; /* for sorting */
	int spare_capacity;
};

static roaring_bitmap_t *
checked(roaring_bitmap_t *bitmap)
{
	if (bitmap == NULL)
		ada_out_of_memory();
	return bitmap;
}

static void
release_list(void *arg)
{
	AdaIsnList *list = arg;

	if (list->bitmap != NULL)
		roaring_bitmap_free(list->bitmap);
}

static AdaIsnList *
allocate_list(AdaArena *arena)
{
	AdaIsnList *list = ada_alloc(arena, sizeof(AdaIsnList));

	ada_arena_on_release(arena, release_list, list);
	return list;
}

AdaIsnList *
ada_isns_create(AdaArena *arena)
{
	AdaIsnList *list = allocate_list(arena);

	list->bitmap = checked(roaring_bitmap_create());
	return list;
}

AdaIsnList *
ada_isns_copy(AdaArena *arena, const AdaIsnList *list)
{
	AdaIsnList *copy = allocate_list(arena);

	copy->bitmap = checked(roaring_bitmap_copy(list->bitmap));
	return copy;
}

void
ada_isns_clear(AdaIsnList *list)
{
	roaring_bitmap_clear(list->bitmap);
}

void
ada_isns_add(AdaIsnList *list, AdaIsn isn)
{
	roaring_bitmap_add(list->bitmap, isn);
}

void
ada_isns_remove(AdaIsnList *list, AdaIsn isn)
{
	roaring_bitmap_remove(list->bitmap, isn);
}

void
ada_isns_and(AdaIsnList *list, const AdaIsnList *other)
{
	if (list != other)
		roaring_bitmap_and_inplace(list->bitmap, other->bitmap);
}

void
ada_isns_or(AdaIsnList *list, const AdaIsnList *other)
{
	if (list != other)
		roaring_bitmap_or_inplace(list->bitmap, other->bitmap);
}

void
ada_isns_but_not(AdaIsnList *list, const AdaIsnList *other)
{
	if (list == other)
		ada_isns_clear(list);
	else
		roaring_bitmap_andnot_inplace(list->bitmap, other->bitmap);
}

void
ada_isns_remove_range(AdaIsnList *list, AdaIsn low, AdaIsn high)
{
	if (low <= high)
		roaring_bitmap_remove_range_closed(list->bitmap, low, high);
}

uint64_t
ada_isns_count(const AdaIsnList *list)
{
	return roaring_bitmap_get_cardinality(list->bitmap);
}

uint64_t
ada_isns_count_common(const AdaIsnList *a, const AdaIsnList *b)
{
	return roaring_bitmap_and_cardinality(a->bitmap, b->bitmap);
}

bool
ada_isns_contains(const AdaIsnList *list, AdaIsn isn)
{
	return roaring_bitmap_contains(list->bitmap, isn);
}

int
ada_isns_read(const AdaIsnList *list, AdaIsn from, bool descending,
			  AdaIsn *isns, int room)
{
	roaring_uint32_iterator_t iterator;
	int count = 0;

	roaring_init_iterator(list->bitmap, &iterator);
	if (!iterator.has_value)
		return 0;
	if (iterator.current_value < from)
		roaring_move_uint32_iterator_equalorlarger(&iterator, from);
	if (!descending)
		return (int) roaring_read_uint32_iterator(&iterator, isns, room);

	if (!iterator.has_value)
		roaring_init_iterator_last(list->bitmap, &iterator);
	else if (iterator.current_value > from)
		roaring_previous_uint32_iterator(&iterator);
	for (; count < room && iterator.has_value;
		 roaring_previous_uint32_iterator(&iterator))
		isns[count++] = iterator.current_value;
	return count;
}

void
ada_isns_store(const AdaIsn *isns, uint32_t count, AdaBuffer *out)
{
	roaring_bitmap_t *bitmap;
	size_t containers;

	if (count <= INLINE_LIMIT)
	{
		for (uint32_t i = 0; i < count; i++)
			ada_buffer_append_varint(out, isns[i] - (i > 0 ? isns[i - 1] : 0));
		return;
	}

	/* Reserve the most that it can take, while there is no bitmap to leak. */
	containers = ADA_MIN(count, (isns[count - 1] >> 16) - (isns[0] >> 16) + 1);
	ada_buffer_reserve(out, 16 + 16 * containers + 2 * (size_t) count);
	bitmap = checked(roaring_bitmap_of_ptr(count, isns));
	roaring_bitmap_run_optimize(bitmap);
	out->length += roaring_bitmap_portable_serialize(
		bitmap, (char *) out->data + out->length);
	roaring_bitmap_free(bitmap);
}

static roaring_bitmap_t *
load_bitmap(AdaBytes stored)
{
	roaring_bitmap_t *bitmap = roaring_bitmap_portable_deserialize_safe(
		(const char *) stored.data, stored.length);

	if (bitmap == NULL)
		ada_corrupted("ISN list");
	return bitmap;
}

void
ada_isns_load(AdaBytes stored, uint32_t count, AdaIsn *isns)
{
	roaring_uint32_iterator_t iterator;
	roaring_bitmap_t *bitmap;
	uint32_t found;

	if (count <= INLINE_LIMIT)
	{
		AdaIsn isn = 0;

		for (uint32_t i = 0; i < count; i++)
			isns[i] = isn += ada_take_varint(&stored);
		return;
	}
	bitmap = load_bitmap(stored);
	roaring_init_iterator(bitmap, &iterator);
	found = roaring_read_uint32_iterator(&iterator, isns, count);
	roaring_bitmap_free(bitmap);
	if (found != count)
		ada_corrupted("ISN list");
}

uint32_t
ada_isns_count_stored(AdaBytes stored, uint32_t count, const AdaIsnList *other)
{
	roaring_bitmap_t *bitmap;
	uint32_t common = 0;

	if (count <= INLINE_LIMIT)
	{
		AdaIsn isns[INLINE_LIMIT];

		ada_isns_load(stored, count, isns);
		for (uint32_t i = 0; i < count; i++)
			common += ada_isns_contains(other, isns[i]);
		return common;
	}
	bitmap = load_bitmap(stored);
	common = roaring_bitmap_and_cardinality(bitmap, other->bitmap);
	roaring_bitmap_free(bitmap);
	return common;
}

AdaIsnCollector *
ada_collector_create(AdaArena *arena)
{
	AdaIsnCollector *collector = ada_alloc(arena, sizeof(AdaIsnCollector));

	collector->arena = arena;
	collector->united = ada_isns_create(arena);
	return collector;
}

static void
insertion_sort(AdaIsn *isns, int count)
{
	for (int i = 1; i < count; i++)
	{
		AdaIsn isn = isns[i];
		int at = i;

		for (; at > 0 && isns[at - 1] > isn; at--)
			isns[at] = isns[at - 1];
		isns[at] = isn;
	}
}

/* Roaring takes ISNs in order an order of magnitude faster than at random. */
static const AdaIsn *
sort_loose(AdaIsnCollector *collector)
{
	const uint32_t mask = (1 << RADIX_BITS) - 1;
	AdaIsn *from = collector->loose;
	AdaIsn *to;
	AdaIsn all_bits = 0;

	if (collector->nloose <= INSERTION_SORT_LIMIT)
	{
		insertion_sort(from, collector->nloose);
		return from;
	}
	ADA_RESERVE(collector->arena, collector->spare, collector->spare_capacity,
				collector->nloose);
	to = collector->spare;
	for (int i = 0; i < collector->nloose; i++)
		all_bits |= from[i];
	for (int shift = 0; shift < 32 && all_bits >> shift != 0;
		 shift += RADIX_BITS)
	{
		uint32_t starts[(1 << RADIX_BITS) + 1] = {0};
		AdaIsn *sorted = to;

		for (int i = 0; i < collector->nloose; i++)
			starts[(from[i] >> shift & mask) + 1]++;
		for (uint32_t digit = 0; digit < mask; digit++)
			starts[digit + 1] += starts[digit];
		for (int i = 0; i < collector->nloose; i++)
			sorted[starts[from[i] >> shift & mask]++] = from[i];
		to = from;
		from = sorted;
	}
	return from;
}

/* Consumes the bitmap. */
static void
unite(AdaIsnCollector *collector, roaring_bitmap_t *bitmap)
{
	roaring_bitmap_t *united = collector->united->bitmap;

	if (roaring_bitmap_is_empty(united))
	{
		collector->united->bitmap = bitmap;
		bitmap = united;
	}
	else
		roaring_bitmap_lazy_or_inplace(united, bitmap, true);
	roaring_bitmap_free(bitmap);
}

static void
unite_loose(AdaIsnCollector *collector)
{
	if (collector->nloose > 0)
		unite(collector, checked(roaring_bitmap_of_ptr(
							 collector->nloose, sort_loose(collector))));
	collector->nloose = 0;
}

static AdaIsn *
extend_loose(AdaIsnCollector *collector, int count)
{
	if (collector->nloose + count > LOOSE_LIMIT)
		unite_loose(collector);
	ADA_RESERVE(collector->arena, collector->loose, collector->capacity,
				collector->nloose + count);
	collector->nloose += count;
	return collector->loose + collector->nloose - count;
}

void
ada_collector_add(AdaIsnCollector *collector, AdaIsn isn)
{
	*extend_loose(collector, 1) = isn;
}

void
ada_collector_add_list(AdaIsnCollector *collector, const AdaIsnList *list)
{
	roaring_bitmap_lazy_or_inplace(collector->united->bitmap, list->bitmap,
								   true);
}

void
ada_collector_add_stored(AdaIsnCollector *collector, AdaBytes stored,
						 uint32_t count)
{
	if (count <= INLINE_LIMIT)
		ada_isns_load(stored, count, extend_loose(collector, (int) count));
	else
		unite(collector, load_bitmap(stored));
}

void
ada_collector_finish(AdaIsnCollector *collector, AdaIsnList *list)
{
	roaring_bitmap_t *spare = list->bitmap;

	unite_loose(collector);
	roaring_bitmap_repair_after_lazy(collector->united->bitmap);
	list->bitmap = collector->united->bitmap;
	collector->united->bitmap = spare;
	if (!roaring_bitmap_is_empty(spare))
		roaring_bitmap_clear(spare);
}
