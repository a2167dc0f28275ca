/*
 * value_set.h
 *	  Sets of a field's values, as ranges.
 */
#ifndef ADA_VALUE_SET_H
#define ADA_VALUE_SET_H

#include "adabas/index.h"
#include "adabas/store.h"

/* As a search buffer spells it. */
extern const char *ada_comparator_name(AdaComparator comparator);

extern AdaValueSet ada_set_of_range(AdaArena *arena, AdaOrder order,
									AdaRange range);

/* Takes a significant value, or an absent one for NULL. */
extern bool ada_set_contains(const AdaValueSet *set, AdaBytes value);

extern bool ada_range_is_point(AdaOrder order, const AdaRange *range);

/* Is every range a single value? */
extern bool ada_set_is_points(const AdaValueSet *set);

#endif /* ADA_VALUE_SET_H */
