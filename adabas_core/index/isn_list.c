/*
 * isn_list.c
 *	  Sets of ISNs, in memory and as stored.
 *
 * A stored list of up to INLINE_LIMIT ISNs is a varint for each: its distance
 * from the one before.  A longer one is a bitmap, as in portable_bitmap.c.
 *
 * CRoaring allocates with malloc.  A bitmap either belongs to an arena, or
 * lives between two lines with no call to the host between them.
 *
 * Only what CRoaring has from 0.2 to 5 is used.  That excludes its iterators,
 * which were renamed.
 */
#include "index/isn_list.h"

#include <roaring/roaring.h>
#include <stdlib.h>

#include "index/isn_list.h"

#define INLINE_LIMIT 128

/* As many as there can be containers, which filling a window has to count. */
#define WINDOW_LIMIT 65536

/* A union may use this many bitsets of 8 kB, and one more per so many ISNs. */
#define FREE_BITSETS 128
#define ISNS_PER_BITSET 512

/*
 * A bitmap with more bytes than this for each ISN has only a few ISNs in each
 * container.  Sorting those among the loose ones is quicker than uniting.
 */
#define SPARSE_BYTES 3

/* A collector sorts its loose ISNs when it has this many. */
#define LOOSE_LIMIT (1 << 18)
#define RADIX_BITS 11
#define INSERTION_SORT_LIMIT 48

/* A copy of a list's ISNs from "low" up to but not including "end". */
typedef struct Window
{
	int64_t low;
	int64_t end;
	AdaIsn *isns;
	int count;
	int capacity;
} Window;

struct AdaIsnList
{
	AdaArena *arena;
	roaring_bitmap_t *bitmap;
	Window window; /* where it was last read */
};

/* Room for ISNs that are being read. */
typedef struct Portion
{
	AdaIsn *isns;
	int count;
	int room;
} Portion;

struct AdaIsnCollector
{
	AdaArena *arena;
	AdaIsnList *united; /* in Roaring's lazy state */
	uint64_t nunited;   /* with repeats */
	AdaIsn highest;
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

	list->arena = arena;
	ada_arena_on_release(arena, release_list, list);
	return list;
}

static roaring_bitmap_t *
bitmap_to_change(AdaIsnList *list)
{
	list->window.end = 0;
	return list->bitmap;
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
	roaring_bitmap_clear(bitmap_to_change(list));
}

void
ada_isns_add(AdaIsnList *list, AdaIsn isn)
{
	roaring_bitmap_add(bitmap_to_change(list), isn);
}

void
ada_isns_remove(AdaIsnList *list, AdaIsn isn)
{
	roaring_bitmap_remove(bitmap_to_change(list), isn);
}

void
ada_isns_and(AdaIsnList *list, const AdaIsnList *other)
{
	if (list != other)
		roaring_bitmap_and_inplace(bitmap_to_change(list), other->bitmap);
}

void
ada_isns_or(AdaIsnList *list, const AdaIsnList *other)
{
	if (list != other)
		roaring_bitmap_or_inplace(bitmap_to_change(list), other->bitmap);
}

void
ada_isns_but_not(AdaIsnList *list, const AdaIsnList *other)
{
	if (list == other)
		ada_isns_clear(list);
	else
		roaring_bitmap_andnot_inplace(bitmap_to_change(list), other->bitmap);
}

void
ada_isns_remove_range(AdaIsnList *list, AdaIsn low, AdaIsn high)
{
	if (low <= high)
		roaring_bitmap_remove_range_closed(bitmap_to_change(list), low, high);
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

static bool
add_to_portion(uint32_t isn, void *arg)
{
	Portion *portion = arg;

	portion->isns[portion->count++] = isn;
	return portion->count < portion->room;
}

/* Makes the window begin at "from", or end there if the read descends. */
static void
move_window(AdaIsnList *list, AdaIsn from, bool descending)
{
	Window *window = &list->window;
	uint64_t rank = roaring_bitmap_rank(list->bitmap, from);
	uint64_t first = descending ? 0 : rank - ada_isns_contains(list, from);
	uint64_t left = descending ? rank : ada_isns_count(list) - first;
	int count = (int) ADA_MIN(left, WINDOW_LIMIT);

	window->end = 0;
	ADA_RESERVE(list->arena, window->isns, window->capacity, count);
	if (count > 0 && !roaring_bitmap_range_uint32_array(
						 list->bitmap, descending ? rank - count : first,
						 count, window->isns))
		ada_out_of_memory();
	window->count = count;
	if (descending)
	{
		window->low = left > WINDOW_LIMIT ? window->isns[0] : 0;
		window->end = (int64_t) from + 1;
	}
	else
	{
		window->low = from;
		window->end = left > WINDOW_LIMIT ? window->isns[count - 1] + 1
										  : (int64_t) UINT32_MAX + 1;
	}
}

/* How many of the window's ISNs are below the bound? */
static int
count_below(const Window *window, int64_t bound)
{
	int low = 0;
	int high = window->count;

	while (low < high)
	{
		int middle = (low + high) / 2;

		if (window->isns[middle] < bound)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* Most lists are read from their start, once, and never need a window. */
int
ada_isns_read(const AdaIsnList *list, AdaIsn from, bool descending,
			  AdaIsn *isns, int room)
{
	const Window *window = &list->window;
	Portion portion = {isns, 0, room};
	int64_t next = from;

	if (room > 0 && !descending && from == 0)
	{
		roaring_iterate(list->bitmap, add_to_portion, &portion);
		return portion.count;
	}
	while (portion.count < room && next >= 0 && next <= UINT32_MAX)
	{
		int at;
		int count;

		if (next < window->low || next >= window->end)
			move_window((AdaIsnList *) list, next, descending);
		at = count_below(window, next + descending);
		count = ADA_MIN(room - portion.count,
						descending ? at : window->count - at);
		for (int i = 0; descending && i < count; i++)
			isns[portion.count + i] = window->isns[at - 1 - i];
		if (!descending && count > 0)
			memcpy(isns + portion.count, window->isns + at,
				   sizeof(AdaIsn) * count);
		portion.count += count;
		next = descending ? window->low - 1 : window->end;
	}
	return portion.count;
}

void
ada_isns_store(const AdaIsn *isns, uint32_t count, AdaBuffer *out)
{
	if (count > INLINE_LIMIT)
		ada_bitmap_write(isns, count, out);
	else
	{
		for (uint32_t i = 0; i < count; i++)
			ada_buffer_append_varint(out, isns[i] - (i > 0 ? isns[i - 1] : 0));
	}
}

void
ada_isns_load(AdaBytes stored, uint32_t count, AdaIsn *isns)
{
	AdaIsn isn = 0;

	if (count <= INLINE_LIMIT)
	{
		for (uint32_t i = 0; i < count; i++)
			isns[i] = isn += ada_take_varint(&stored);
	}
	else if (!ada_bitmap_read(stored, count, isns))
		ada_corrupted("ISN list");
}

/* CRoaring's reader is quicker, but may expect the machine's byte order. */
static roaring_bitmap_t *
load_bitmap(AdaBytes stored, uint32_t count)
{
	roaring_bitmap_t *bitmap = NULL;

	if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
		bitmap = roaring_bitmap_portable_deserialize_safe(
			(const char *) stored.data, stored.length);
	else
	{
		AdaIsn *isns = malloc(sizeof(AdaIsn) * count);

		if (isns == NULL)
			ada_out_of_memory();
		if (ada_bitmap_read(stored, count, isns))
			bitmap = roaring_bitmap_of_ptr(count, isns);
		free(isns);
	}
	if (bitmap == NULL)
		ada_corrupted("ISN list");
	return bitmap;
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
	bitmap = load_bitmap(stored, count);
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

/*
 * Uniting is quickest if each container that both have becomes a bitset.  But
 * with ISNs that lie far apart, that would take 8 kB for every few of them.
 */
static void
unite_with(AdaIsnCollector *collector, const roaring_bitmap_t *bitmap)
{
	AdaIsn highest = roaring_bitmap_maximum(bitmap);

	collector->highest = ADA_MAX(collector->highest, highest);
	collector->nunited += roaring_bitmap_get_cardinality(bitmap);
	roaring_bitmap_lazy_or_inplace(collector->united->bitmap, bitmap,
								   collector->highest >> 16 <
									   FREE_BITSETS + collector->nunited /
														  ISNS_PER_BITSET);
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
		unite_with(collector, bitmap);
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
	unite_with(collector, list->bitmap);
}

void
ada_collector_add_stored(AdaIsnCollector *collector, AdaBytes stored,
						 uint32_t count)
{
	if (count <= INLINE_LIMIT || stored.length > SPARSE_BYTES * (size_t) count)
		ada_isns_load(stored, count, extend_loose(collector, (int) count));
	else
		unite(collector, load_bitmap(stored, count));
}

void
ada_collector_finish(AdaIsnCollector *collector, AdaIsnList *list)
{
	roaring_bitmap_t *spare = bitmap_to_change(list);

	unite_loose(collector);
	roaring_bitmap_repair_after_lazy(collector->united->bitmap);
	list->bitmap = collector->united->bitmap;
	collector->united->bitmap = spare;
	collector->nunited = collector->highest = 0;
	if (!roaring_bitmap_is_empty(spare))
		roaring_bitmap_clear(spare);
}
