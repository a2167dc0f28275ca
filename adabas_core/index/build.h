/*
 * build.h
 *	  Building inverted lists from scratch.
 */
#ifndef ADA_BUILD_H
#define ADA_BUILD_H

#include "adabas/index.h"

/*
 * Writes the blocks and claims of descriptors that have none, from the entries
 * in the sorter, and closes that.  Fails on a duplicate.
 */
extern bool ada_build_lists(AdaArena *arena, AdaFile *file, AdaSorter *sorter,
							AdaError *error);

#endif /* ADA_BUILD_H */
