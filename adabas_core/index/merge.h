/*
 * merge.h
 *	  Changing the blocks of the inverted lists, for loads and folds alike.
 */
#ifndef ADA_MERGE_H
#define ADA_MERGE_H

#include "adabas/index.h"

typedef struct AdaMerge AdaMerge;

extern AdaMerge *ada_merge_begin(AdaArena *arena, AdaStore *store);

/*
 * Keys and positions ascend from call to call.  What the blocks cannot take,
 * such as the removal of an ISN whose addition we do not see yet, goes back
 * to the store as pending changes.
 */
extern void ada_merge_apply(AdaMerge *merge, const AdaChangeGroup *group);
extern void ada_merge_end(AdaMerge *merge);

/*
 * Writes the blocks and claims of descriptors that have none, from the entries
 * in the sorter, and closes that.  Fails on a duplicate.
 */
extern bool ada_build_lists(AdaArena *arena, AdaFile *file, AdaSorter *sorter,
							AdaError *error);

#endif /* ADA_MERGE_H */
