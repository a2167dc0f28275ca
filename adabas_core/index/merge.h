/*
 * merge.h
 *	  Changing the blocks of the inverted lists, for loads and folds alike.
 *
 * The caller sees to it that one merge runs on a file at a time, and that the
 * store shows the newest blocks.
 */
#ifndef ADA_MERGE_H
#define ADA_MERGE_H

#include "index/key.h"

/* The sum of the signs of all changes to one ISN in one entry. */
typedef struct AdaDelta
{
	AdaIsn isn;
	int32_t sum;
} AdaDelta;

typedef struct AdaMerge AdaMerge;

extern AdaMerge *ada_merge_begin(AdaArena *arena, AdaStore *store);

/*
 * Entries and ISNs ascend from call to call.  What the blocks cannot take,
 * such as the removal of an ISN whose addition we do not see yet, goes back
 * to the store as pending changes.
 */
extern void ada_merge_apply(AdaMerge *merge, AdaEntryKey entry,
							const AdaDelta *deltas, int count);
extern void ada_merge_end(AdaMerge *merge);

/* Moves all the pending changes that the store shows into the blocks. */
extern void ada_fold(AdaArena *arena, AdaStore *store);

/* All keys of one descriptor.  The bounds point into "space". */
extern AdaRange ada_keys_of_descriptor(AdaBuffer *space, const char *name);

/* Removes the blocks and pending changes of one descriptor, or of all. */
extern void ada_release_lists(AdaStore *store, const AdaRange *keys);

#endif /* ADA_MERGE_H */
