/*
 * index.h
 *	  A file's inverted lists: sets of values, and the upkeep of the lists.
 */
#ifndef ADA_INDEX_H
#define ADA_INDEX_H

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

/* Every value but NULL. */
extern AdaValueSet ada_set_of_all(AdaOrder order);

/* The values that compare so with this one. */
extern AdaValueSet ada_set_comparing(AdaArena *arena, AdaOrder order,
									 AdaComparator comparator, AdaBytes value);

/* The byte strings that begin with a prefix. */
extern AdaValueSet ada_set_of_prefix(AdaArena *arena, AdaBytes prefix);

/* A union takes at least one set. */
extern AdaValueSet ada_set_union(AdaArena *arena, const AdaValueSet *sets,
								 int count);
extern AdaValueSet ada_set_intersection(AdaArena *arena, const AdaValueSet *a,
										const AdaValueSet *b);

/* NULL changes sides too. */
extern AdaValueSet ada_set_complement(AdaArena *arena, const AdaValueSet *set);

/* A descriptor in a PE group has an entry for each value and occurrence. */
typedef struct AdaListEntry
{
	AdaBytes value; /* significant, or absent for NULL */
	int occurrence; /* 0 outside a PE group */
	uint64_t count;
} AdaListEntry;

/* A set of ISNs, which dies with its arena. */
typedef struct AdaIsnList AdaIsnList;

/*
 * For the next three, the caller sees to it that nobody else changes the
 * file's blocks meanwhile, and that the store shows the newest ones.
 */

/* Moves all the pending changes that the store shows into the blocks. */
extern void ada_fold(AdaArena *arena, AdaStore *store);

/*
 * Builds the lists and claims of a descriptor that has none, from the records.
 * NULL stands for all descriptors.  Fails on a duplicate or overlong value.
 */
extern bool ada_invert(AdaArena *arena, AdaFile *file,
					   const AdaField *descriptor, AdaError *error);

/* Removes the lists and claims under a short name; NULL stands for all. */
extern void ada_release(AdaArena *arena, AdaStore *store,
						const char *descriptor);

/* A difference between the records and the inverted lists. */
typedef struct AdaMismatch
{
	const AdaField *descriptor; /* NULL if the FDT has none for the list */
	AdaBytes value;             /* as stored; absent for NULL, or none */
	int occurrence;             /* 0 outside a PE group */
	AdaIsn isn;
	const char *problem;
} AdaMismatch;

typedef void (*AdaMismatchReport)(void *arg, const AdaMismatch *mismatch);

/* Reports each one.  Fails only on a record that no write could have stored.
 */
extern bool ada_verify(AdaArena *arena, AdaFile *file,
					   AdaMismatchReport report, void *arg, AdaError *error);

#endif /* ADA_INDEX_H */
