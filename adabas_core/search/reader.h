/*
 * reader.h
 *	  A reader's state, and how it narrows a search by the inverted lists.
 */
#ifndef ADA_READER_H
#define ADA_READER_H

#include "adabas/search.h"
#include "index/inverted_list.h"
#include "search/criterion.h"

/* One record by its ISN.  Ends the current reading. */
extern bool ada_reader_fetch(AdaReader *reader, AdaIsn isn, AdaRecord *record);

/* Where a logical read stands.  Valid until the next call. */
extern AdaLogicalPlace ada_reader_place(const AdaReader *reader);

typedef struct AdaCandidates
{
	AdaIsnList *isns;             /* NULL: all records */
	const AdaCriterion *residual; /* what is left to test on them; or NULL */
	bool may_not_exist;           /* the criterion has named them */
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

/* Opens it when it is first needed. */
extern AdaListCursor *ada_reader_cursor(AdaReader *reader);

/* The result lives in the given arena. */
extern AdaCandidates ada_search(AdaReader *reader, AdaArena *arena,
								const AdaCriterion *criterion,
								AdaSearchGoal goal);

/*
 * A search for reading that one short list narrows enough, as the probes of a
 * join do.  It puts the ISNs in the reader's portion, and builds no bitmap.
 * False if the criterion is not of that kind.
 */
extern bool ada_search_few(AdaReader *reader, const AdaCriterion *criterion,
						   AdaCandidates *candidates);

/* Puts the ISNs of the cursor's entry in the portion, which has room. */
extern void ada_reader_take_entry(AdaReader *reader);

/* The number of the file's records, counted once. */
extern uint64_t ada_reader_records(AdaReader *reader);

/*
 * Takes a test of a descriptor that does not repeat out of a criterion, so
 * that whoever goes through its values anyway can apply it.  Sets *own to that
 * test or to NULL, and returns the rest or NULL.
 */
extern const AdaCriterion *ada_search_split(AdaReader *reader, AdaArena *arena,
											const AdaCriterion *criterion,
											const AdaField *descriptor,
											const AdaCriterion **own);

/* Can the field be read through inverted lists? */
extern bool ada_has_lists(const AdaFile *file, const AdaField *field);

/* ISNs are taken off a list in portions of this many. */
#define ADA_PORTION 256

/* And records from the store in runs of up to this many. */
#define ADA_RUN 64

struct AdaReader
{
	AdaFile *file;
	AdaArena *arena;
	AdaListCursor *cursor;
	AdaIsnCollector *collector;
	AdaBuffer scratch;
	AdaRecordScan *records; /* opened when first needed */
	AdaArena *reading;      /* reset by each start */
	AdaReaderOptions options;
	uint64_t starts;
	uint64_t records_in_file; /* 0 until counted */
	AdaCandidates candidates;
	bool descending;

	/* The standing criterion is tested on records, until its lists pay. */
	uint64_t reads_in_vain;
	bool has_searched_standing;
	AdaCandidates standing;

	/* What is given instead of a record; absent if that has to be read. */
	AdaBytes stand_in;
	AdaBuffer stand_in_space;
	AdaBytes known[ADA_MAX_WANTED_FIELDS];

	/* The candidates are a sequence of the store's, or else ISNs. */
	bool is_sequence;
	AdaRecord run[ADA_RUN];
	int run_length;
	int run_taken;
	const AdaIsnList *list;
	int64_t from; /* where its next portion begins */
	AdaIsn portion[ADA_PORTION];
	int portion_length;
	int portion_taken;
	uint64_t portions_read;

	/* A logical read goes through one list for each entry. */
	bool is_logical;
	const AdaField *descriptor;
	AdaValueSet values;
	const AdaCriterion *own; /* what the criterion asks of those values */
	AdaIsnList *entry_isns;
	AdaLogicalPlace place;
	const AdaLogicalPlace *after;

	/* A histogram counts only these records, unless it is NULL. */
	const AdaIsnList *among;
	struct AdaGrouping *grouping;
	AdaArena *grouping_arena;
};

#endif /* ADA_READER_H */
