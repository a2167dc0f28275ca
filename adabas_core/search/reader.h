/*
 * reader.h
 *	  Finding and reading the records that match a criterion.
 *
 * This is the one path to records: SQL scans and direct calls both take it.
 * A NULL criterion matches every record.  The criterion and all that it
 * points to must last until the reader is started again or closed.
 */
#ifndef ADA_READER_H
#define ADA_READER_H

#include "search/criterion.h"

typedef struct AdaReader AdaReader;

extern AdaReader *ada_reader_open(AdaArena *arena, AdaFile *file);
extern void ada_reader_close(AdaReader *reader);

/* In order of ISN; ADA_PHYSICAL means in whatever order is quickest. */
extern void ada_reader_start(AdaReader *reader, const AdaCriterion *criterion,
							 AdaSequence sequence);

/*
 * In order of a descriptor's values that are in the set, then of occurrence
 * and ISN.  A record comes once for each of its values.  If "after" is not
 * NULL, reading resumes behind that place.
 */
typedef struct AdaLogicalPlace
{
	AdaBytes value;
	int occurrence;
	AdaIsn isn;
} AdaLogicalPlace;

extern void
ada_reader_start_logical(AdaReader *reader, const AdaCriterion *criterion,
						 const AdaField *descriptor, const AdaValueSet *values,
						 bool descending, const AdaLogicalPlace *after);

/*
 * Lets several readers of one state of a file share the work of an ISN list.
 * They cut it into the same portions, and "claim" hands each of the numbers 0,
 * 1, 2... to one of them.  Sharing a physical sequence is up to the store.
 */
typedef uint64_t (*AdaPortionClaim)(void *arg);

extern void ada_reader_share(AdaReader *reader, AdaPortionClaim claim,
							 void *arg);

/* The record is valid until the next call. */
extern bool ada_reader_next(AdaReader *reader, AdaRecord *record);

/* Where a logical read stands.  Valid until the next call. */
extern AdaLogicalPlace ada_reader_place(const AdaReader *reader);

/* One record by its ISN.  Ends the current reading. */
extern bool ada_reader_fetch(AdaReader *reader, AdaIsn isn, AdaRecord *record);

/* The ISNs that match.  Reads records only for what has no inverted list. */
extern AdaIsnList *ada_find(AdaArena *arena, AdaFile *file,
							const AdaCriterion *criterion);

#endif /* ADA_READER_H */
