/*
 * criterion.h
 *	  What a search asks of a record.
 */
#ifndef ADA_CRITERION_H
#define ADA_CRITERION_H

#include "adabas/search.h"
#include "index/isn_list.h"
#include "index/value_set.h"

extern AdaCriterion *ada_criterion_of_isns(AdaArena *arena,
										   const AdaIsnList *isns);

/* Could a set take an irregular value otherwise than SQL takes its text? */
extern bool ada_compares_as_displayed(const AdaField *field,
									  const AdaValueSet *values);

/* Does one significant or absent value satisfy an ADA_MATCH_VALUES? */
extern bool ada_criterion_accepts(const AdaCriterion *criterion,
								  AdaBytes value, AdaBuffer *scratch);

#endif /* ADA_CRITERION_H */
