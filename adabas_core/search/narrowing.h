/*
 * narrowing.h
 *	  Answering as much of a criterion as the inverted lists can.
 */
#ifndef ADA_NARROWING_H
#define ADA_NARROWING_H

#include "index/inverted_list.h"
#include "search/criterion.h"

/* Serves many searches of one file. */
typedef struct AdaSearcher
{
	AdaArena *arena;
	AdaFile *file;
	AdaListCursor *cursor; /* opened when first needed */
	AdaIsnCollector *collector;
	AdaBuffer scratch;
} AdaSearcher;

typedef struct AdaCandidates
{
	AdaIsnList *isns;             /* NULL: all records */
	const AdaCriterion *residual; /* what is left to test on them; or NULL */
} AdaCandidates;

typedef enum AdaSearchGoal
{
	/*
	 * The records will be read, so a list that costs more than it saves is
	 * left alone, and ISNs that the criterion names need not exist.
	 */
	ADA_FOR_READING,
	ADA_FOR_COUNTING
} AdaSearchGoal;

extern void ada_searcher_init(AdaSearcher *searcher, AdaArena *arena,
							  AdaFile *file);
extern void ada_searcher_close(AdaSearcher *searcher);
extern AdaListCursor *ada_searcher_cursor(AdaSearcher *searcher);

/* The result lives in the given arena. */
extern AdaCandidates ada_search(AdaSearcher *searcher, AdaArena *arena,
								const AdaCriterion *criterion,
								AdaSearchGoal goal);

/*
 * Takes a test of a descriptor that does not repeat out of a criterion, so
 * that whoever goes through its values anyway can apply it.  Sets *own to that
 * test or to NULL, and returns the rest or NULL.
 */
extern const AdaCriterion *ada_search_split(AdaSearcher *searcher,
											AdaArena *arena,
											const AdaCriterion *criterion,
											const AdaField *descriptor,
											const AdaCriterion **own);

/* Can the field be read through inverted lists? */
extern bool ada_has_lists(const AdaFile *file, const AdaField *field);

#endif /* ADA_NARROWING_H */
