/*
 * block_cache.h
 *	  Copies of the blocks that a reader probes again and again.
 */
#ifndef ADA_BLOCK_CACHE_H
#define ADA_BLOCK_CACHE_H

#include "index/block.h"

typedef struct AdaBlockCache AdaBlockCache;

/* It serves one state of a file, in about so many bytes. */
extern AdaBlockCache *ada_block_cache_create(AdaArena *arena, size_t limit);

/* False once it has filled up without paying for itself. */
extern bool ada_block_cache_is_open(const AdaBlockCache *cache);

/* The block must be the first that a search for the key has found. */
extern void ada_block_cache_add(AdaBlockCache *cache, AdaBytes key,
								AdaBytes directory, const AdaDirectory *parsed,
								AdaBytes lists);

/*
 * For a descriptor outside PE groups.  False unless all that the blocks have
 * of the key is known here.  Then piece->count is 0 if they have nothing.
 */
extern bool ada_block_cache_find(AdaBlockCache *cache, AdaBytes key,
								 AdaPiece *piece, AdaBytes *lists);

#endif /* ADA_BLOCK_CACHE_H */
