/*
 * value_set.h
 *	  Sets of a field's values, as ranges.
 */
#ifndef ADA_VALUE_SET_H
#define ADA_VALUE_SET_H

#include "adabas/store.h"

/*
 * The ranges are ascending, disjoint and not empty.  Their bounds are stored
 * values, which the set does not own.  A zeroed set is empty.
 */
typedef struct AdaValueSet
{
	AdaOrder order;
	AdaRange *ranges;
	int count;
	bool has_null;
} AdaValueSet;

typedef enum AdaComparator
{
	ADA_EQ,
	ADA_NE,
	ADA_LT,
	ADA_LE,
	ADA_GT,
	ADA_GE
} AdaComparator;

/* As a search buffer spells it. */
extern const char *ada_comparator_name(AdaComparator comparator);

/* Every value but NULL. */
extern AdaValueSet ada_set_of_all(AdaOrder order);

/* The values that compare so with this one. */
extern AdaValueSet ada_set_comparing(AdaArena *arena, AdaOrder order,
									 AdaComparator comparator, AdaBytes value);
extern AdaValueSet ada_set_of_range(AdaArena *arena, AdaOrder order,
									AdaRange range);

/* The byte strings that begin with a prefix. */
extern AdaValueSet ada_set_of_prefix(AdaArena *arena, AdaBytes prefix);

/* Takes at least one set. */
extern AdaValueSet ada_set_union(AdaArena *arena, const AdaValueSet *sets,
								 int count);
extern AdaValueSet ada_set_intersection(AdaArena *arena, const AdaValueSet *a,
										const AdaValueSet *b);

/* NULL changes sides too. */
extern AdaValueSet ada_set_complement(AdaArena *arena, const AdaValueSet *set);

/* Takes a significant value, or an absent one for NULL. */
extern bool ada_set_contains(const AdaValueSet *set, AdaBytes value);

extern bool ada_range_is_point(AdaOrder order, const AdaRange *range);

/* Is every range a single value? */
extern bool ada_set_is_points(const AdaValueSet *set);

#endif /* ADA_VALUE_SET_H */
