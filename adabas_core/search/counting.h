/*
 * counting.h
 *	  Counting the records that match a criterion: in all, or by value.
 *
 * A NULL criterion matches every record.  Records are read only for what has
 * no inverted list.
 */
#ifndef ADA_COUNTING_H
#define ADA_COUNTING_H

#include "search/search.h"

extern uint64_t ada_count(AdaSearcher *searcher, AdaArena *arena,
						  const AdaCriterion *criterion);

/* Uses the searcher's cursor until its last entry has been read. */
typedef struct AdaTally
{
	AdaListCursor *cursor;
	const AdaCriterion *own;
	const AdaIsnList *among;
} AdaTally;

extern void ada_tally_start(AdaTally *tally, AdaSearcher *searcher,
							AdaArena *arena, const AdaCriterion *criterion,
							const AdaField *descriptor);

/* Gives the values that some matching record has, NULL last. */
extern bool ada_tally_next(AdaTally *tally, AdaListEntry *entry);

#endif /* ADA_COUNTING_H */
