/*
 * hidden_values.h
 *	  Searching beside values that a column shows as NULL for lack of room.
 */
#ifndef ADABAS_HIDDEN_VALUES_H
#define ADABAS_HIDDEN_VALUES_H

#include "adabas/search.h"
#include "table/mapping.h"

/*
 * Takes a criterion that was worked out as if the column showed every value,
 * and corrects it so that hidden values match if "nulls_match", and else not.
 * False if its set is now too wide, so that SQL has to test each value.
 */
extern bool correct_for_hidden_values(AdaReader *reader, const Column *column,
									  AdaCriterion *criterion,
									  bool nulls_match);

/* The test that this may give a criterion.  Its argument is the conversion. */
extern bool is_shown_value(void *arg, AdaBytes value);

/* Those that read as NULL, or those that do not, leaving gaps aside. */
extern AdaValueSet values_shown_as(const Conversion *conversion, bool null);

/* Does a value between two that are shown read as NULL? */
extern bool lists_have_gaps(AdaReader *reader, const Column *column);

#endif /* ADABAS_HIDDEN_VALUES_H */
