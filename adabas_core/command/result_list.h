/*
 * result_list.h
 *	  What a search leaves behind: ISNs, ascending or sorted by descriptors.
 */
#ifndef ADA_RESULT_LIST_H
#define ADA_RESULT_LIST_H

#include "adabas/call.h"
#include "search/reader.h"

#define ADA_MAX_SORT_KEYS 3

extern AdaResultList ada_result_copy(AdaArena *arena,
									 const AdaResultList *list);

/* The place after an ISN, going forward.  False if the list lacks it. */
extern bool ada_result_place_after(const AdaResultList *list, AdaIsn isn,
								   AdaResultPlace *place);

/*
 * Sorts the ISNs that still have a record by the given fields, then by ISN.
 * An MU field counts with its lowest value, and no value is lowest of all.
 * With no fields, "descending" applies to the ISN.
 */
extern AdaResultList ada_result_sort(AdaArena *arena, AdaReader *reader,
									 const AdaIsnList *isns,
									 const AdaField *const *keys, int nkeys,
									 bool descending);

#endif /* ADA_RESULT_LIST_H */
