/*
 * reader.h
 *	  The state of a reader.
 */
#ifndef ADA_READER_H
#define ADA_READER_H

#include "adabas/search.h"
#include "search/criterion.h"
#include "search/narrowing.h"

/* Where a logical read stands.  Valid until the next call. */
extern AdaLogicalPlace ada_reader_place(const AdaReader *reader);

/* ISNs are taken off a list in portions of this many. */
#define ADA_PORTION 256

struct AdaReader
{
	AdaFile *file;
	AdaSearcher searcher;
	AdaRecordScan *records; /* opened when first needed */
	AdaArena *reading;      /* reset by each start */
	AdaCandidates candidates;
	bool descending;

	/* The list being read; NULL for a sequence of the store's. */
	const AdaIsnList *list;
	int64_t from; /* where its next portion begins */
	AdaIsn portion[ADA_PORTION];
	int portion_length;
	int portion_taken;
	uint64_t portions_read;
	AdaPortionClaim claim;
	void *claim_arg;

	/* A logical read goes through one list for each entry. */
	bool is_logical;
	AdaValueSet values;
	const AdaCriterion *own; /* what the criterion asks of those values */
	AdaIsnList *entry_isns;
	AdaLogicalPlace place;
	const AdaLogicalPlace *after;

	/* A histogram counts only these records, unless it is NULL. */
	const AdaIsnList *among;
};

#endif /* ADA_READER_H */
