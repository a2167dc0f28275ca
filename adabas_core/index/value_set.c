/*
 * value_set.c
 *	  Sets of a field's values, as ranges.
 */
#include "index/value_set.h"
#include "record/field_value.h"

#include <stdlib.h>

#define NO_BOUND ((AdaBound){ADA_ABSENT, false})

const char *
ada_comparator_name(AdaComparator comparator)
{
	static const char *const names[] = {"EQ", "NE", "LT", "LE", "GT", "GE"};

	return names[comparator];
}

/* Orders two lower bounds (side -1) or two upper ones (side 1). */
static int
compare_bounds(AdaOrder order, int side, AdaBound a, AdaBound b)
{
	int result;

	if (a.value.data == NULL || b.value.data == NULL)
		return side * ((a.value.data == NULL) - (b.value.data == NULL));
	result = ada_value_compare(order, a.value, b.value);
	return result != 0 ? result : side * (a.inclusive - b.inclusive);
}

static bool
is_empty(AdaOrder order, AdaRange range)
{
	int result;

	if (range.low.value.data == NULL || range.high.value.data == NULL)
		return false;
	result = ada_value_compare(order, range.low.value, range.high.value);
	return result > 0 ||
		   (result == 0 && !(range.low.inclusive && range.high.inclusive));
}

static AdaBound
other_side(AdaBound bound)
{
	return (AdaBound){bound.value, !bound.inclusive};
}

static AdaValueSet
with_room(AdaArena *arena, AdaOrder order, int room)
{
	return (AdaValueSet){order, ada_alloc(arena, sizeof(AdaRange) * room), 0,
						 false};
}

static void
append_range(AdaValueSet *set, AdaRange range)
{
	if (!is_empty(set->order, range))
		set->ranges[set->count++] = range;
}

AdaValueSet
ada_set_of_all(AdaOrder order)
{
	static AdaRange unbounded;

	return (AdaValueSet){order, &unbounded, 1, false};
}

AdaValueSet
ada_set_of_range(AdaArena *arena, AdaOrder order, AdaRange range)
{
	AdaValueSet set = with_room(arena, order, 1);

	append_range(&set, range);
	return set;
}

AdaValueSet
ada_set_comparing(AdaArena *arena, AdaOrder order, AdaComparator comparator,
				  AdaBytes value)
{
	AdaValueSet set = with_room(arena, order, 2);
	AdaBound bound = {value, comparator == ADA_EQ || comparator == ADA_LE ||
								 comparator == ADA_GE};

	if (comparator == ADA_EQ)
		set.ranges[set.count++] = (AdaRange){bound, bound};
	if (comparator == ADA_NE || comparator == ADA_LT || comparator == ADA_LE)
		set.ranges[set.count++] = (AdaRange){NO_BOUND, bound};
	if (comparator == ADA_NE || comparator == ADA_GT || comparator == ADA_GE)
		set.ranges[set.count++] = (AdaRange){bound, NO_BOUND};
	return set;
}

AdaValueSet
ada_set_of_prefix(AdaArena *arena, AdaBytes prefix)
{
	AdaRange range = {{prefix, true}, NO_BOUND};

	while (prefix.length > 0 && prefix.data[prefix.length - 1] == 0xFF)
		prefix.length--;
	if (prefix.length > 0)
	{
		uint8_t *successor = (uint8_t *) ada_string_copy(arena, prefix);

		successor[prefix.length - 1]++;
		range.high.value = ada_bytes(successor, prefix.length);
	}
	return ada_set_of_range(arena, ADA_BY_BYTES, range);
}

/* qsort passes no context, so each range carries its order. */
typedef struct SortedRange
{
	AdaRange range;
	AdaOrder order;
} SortedRange;

static int
compare_starts(const void *a, const void *b)
{
	const SortedRange *x = a;
	const SortedRange *y = b;

	return compare_bounds(x->order, -1, x->range.low, y->range.low);
}

/* Is there no value between the end of one range and the start of the next? */
static bool
touches(AdaOrder order, AdaBound high, AdaBound low)
{
	return high.value.data == NULL || low.value.data == NULL ||
		   is_empty(order, (AdaRange){other_side(high), other_side(low)});
}

AdaValueSet
ada_set_union(AdaArena *arena, const AdaValueSet *sets, int count)
{
	AdaOrder order = sets[0].order;
	SortedRange *sorted;
	AdaValueSet result;
	int total = 0;

	if (count == 1)
		return sets[0];
	for (int i = 0; i < count; i++)
	{
		total += sets[i].count;
		if (sets[i].count > 0)
			order = sets[i].order;
	}
	result = with_room(arena, order, total);
	sorted = ada_alloc(arena, sizeof(SortedRange) * total);
	total = 0;
	for (int i = 0; i < count; i++)
	{
		result.has_null |= sets[i].has_null;
		for (int r = 0; r < sets[i].count; r++)
			sorted[total++] = (SortedRange){sets[i].ranges[r], order};
	}
	qsort(sorted, total, sizeof(SortedRange), compare_starts);

	for (int i = 0; i < total; i++)
	{
		AdaRange range = sorted[i].range;
		AdaBound *end = i > 0 ? &result.ranges[result.count - 1].high : NULL;

		if (end == NULL || !touches(order, *end, range.low))
			result.ranges[result.count++] = range;
		else if (compare_bounds(order, 1, range.high, *end) > 0)
			*end = range.high;
	}
	return result;
}

AdaValueSet
ada_set_intersection(AdaArena *arena, const AdaValueSet *a,
					 const AdaValueSet *b)
{
	AdaValueSet result = with_room(arena, a->order, a->count + b->count);

	result.has_null = a->has_null && b->has_null;
	for (int i = 0, j = 0; i < a->count && j < b->count;)
	{
		AdaRange x = a->ranges[i];
		AdaRange y = b->ranges[j];
		bool x_ends_first = compare_bounds(a->order, 1, x.high, y.high) < 0;

		append_range(&result,
					 (AdaRange){compare_bounds(a->order, -1, x.low, y.low) > 0
									? x.low
									: y.low,
								x_ends_first ? x.high : y.high});
		if (x_ends_first)
			i++;
		else
			j++;
	}
	return result;
}

AdaValueSet
ada_set_complement(AdaArena *arena, const AdaValueSet *set)
{
	AdaValueSet result = with_room(arena, set->order, set->count + 1);
	AdaBound low = NO_BOUND;

	result.has_null = !set->has_null;
	for (int i = 0; i < set->count; i++)
	{
		AdaRange range = set->ranges[i];

		if (range.low.value.data != NULL)
			append_range(&result, (AdaRange){low, other_side(range.low)});
		if (range.high.value.data == NULL)
			return result;
		low = other_side(range.high);
	}
	append_range(&result, (AdaRange){low, NO_BOUND});
	return result;
}

bool
ada_set_contains(const AdaValueSet *set, AdaBytes value)
{
	AdaBytes first = set->count == 1 ? set->ranges[0].low.value : ADA_ABSENT;
	int low = 0;
	int high = set->count;

	if (value.data == NULL)
		return set->has_null;

	/*
	 * The commonest set is one value, which most others differ from in length
	 * or first byte.
	 */
	if (first.length > 0 && set->order != ADA_BY_FLOAT &&
		first.data == set->ranges[0].high.value.data &&
		first.length == set->ranges[0].high.value.length)
		return value.length == first.length &&
			   value.data[0] == first.data[0] &&
			   memcmp(value.data, first.data, value.length) == 0;
	while (low < high)
	{
		int middle = (low + high) / 2;
		const AdaRange *range = &set->ranges[middle];

		if (range->low.value.data != NULL &&
			ada_value_compare(set->order, value, range->low.value) <
				(int) !range->low.inclusive)
			high = middle;
		else if (range->high.value.data != NULL &&
				 ada_value_compare(set->order, value, range->high.value) >=
					 (int) range->high.inclusive)
			low = middle + 1;
		else
			return true;
	}
	return false;
}

bool
ada_range_is_point(AdaOrder order, const AdaRange *range)
{
	return range->low.value.data != NULL && range->high.value.data != NULL &&
		   ada_value_compare(order, range->low.value, range->high.value) == 0;
}

bool
ada_set_is_points(const AdaValueSet *set)
{
	for (int i = 0; i < set->count; i++)
	{
		if (!ada_range_is_point(set->order, &set->ranges[i]))
			return false;
	}
	return true;
}
