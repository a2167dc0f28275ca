/*
 * block_cache.c
 *	  Copies of the blocks that a reader probes again and again.
 *
 * The inner side of a join looks up one key after another.  With the block at
 * hand, that takes no descent of the store's btree.  And with a mark at every
 * few pieces, it does not take parsing the whole directory.
 */
#include "index/block_cache.h"

#define PIECES_PER_MARK 4

/* A full cache starts over if it has had so many hits for each block. */
#define HITS_THAT_PAY 2

/* Where a piece begins in the directory, and its list in the lists. */
typedef struct Mark
{
	uint64_t start; /* of its key */
	uint32_t piece;
	uint32_t list;
} Mark;

typedef struct Block
{
	AdaBytes directory;
	AdaBytes lists;
	AdaBytes first_key;
	AdaBytes last_key;
	bool has_all_of_first; /* no earlier block ends with that key */
	int nmarks;
	Mark marks[];
} Block;

typedef struct Entry
{
	uint64_t start; /* of the block's last key */
	Block *block;
} Entry;

struct AdaBlockCache
{
	AdaArena *arena; /* of all that follows */
	size_t limit;
	size_t size;
	uint64_t hits;
	Entry *entries; /* in order of key */
	int count;
	int capacity;
	int last_found;
};

AdaBlockCache *
ada_block_cache_create(AdaArena *arena, size_t limit)
{
	AdaBlockCache *cache = ada_alloc(arena, sizeof(AdaBlockCache));

	cache->arena = ada_arena_create(arena);
	cache->limit = limit;
	return cache;
}

bool
ada_block_cache_is_open(const AdaBlockCache *cache)
{
	return cache->size < cache->limit;
}

/* The first eight bytes as a number, which decides most comparisons. */
static inline uint64_t
start_of(AdaBytes key)
{
	uint64_t start = 0;

	for (size_t i = 0; i < ADA_MIN(key.length, sizeof(start)); i++)
		start |= (uint64_t) key.data[i] << (56 - 8 * i);
	return start;
}

static inline bool
ends_before(const Entry *entry, AdaBytes key, uint64_t start)
{
	return entry->start != start
			   ? entry->start < start
			   : ada_bytes_compare(entry->block->last_key, key) < 0;
}

/* The number of blocks that end before the key.  Keys often come in order. */
static int
count_blocks_before(const AdaBlockCache *cache, AdaBytes key, uint64_t start)
{
	int low = cache->last_found;
	int high = cache->count;

	if (low < high && !ends_before(&cache->entries[low], key, start) &&
		(low == 0 || ends_before(&cache->entries[low - 1], key, start)))
		return low;
	for (low = 0; low < high;)
	{
		int middle = (low + high) / 2;

		if (ends_before(&cache->entries[middle], key, start))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static Block *
copy_block(AdaBlockCache *cache, AdaBytes directory,
		   const AdaDirectory *parsed, AdaBytes lists)
{
	int nmarks = (parsed->count + PIECES_PER_MARK - 1) / PIECES_PER_MARK;
	size_t size = sizeof(Block) + sizeof(Mark) * nmarks;
	Block *block =
		ada_resize(cache->arena, NULL, size + directory.length + lists.length);
	uint8_t *bytes = (uint8_t *) block + size;
	AdaBytes first = parsed->pieces[0].entry.key;
	AdaBytes last = parsed->pieces[parsed->count - 1].entry.key;

	*block = (Block){
		.directory = ada_bytes(memcpy(bytes, directory.data, directory.length),
							   directory.length),
		.lists = ada_bytes(
			memcpy(bytes + directory.length, lists.data, lists.length),
			lists.length),
		.first_key =
			ada_bytes(bytes + (first.data - directory.data), first.length),
		.last_key =
			ada_bytes(bytes + (last.data - directory.data), last.length),
		.nmarks = nmarks};
	for (int i = 0; i < nmarks; i++)
	{
		const AdaPiece *piece = &parsed->pieces[(size_t) i * PIECES_PER_MARK];
		AdaBytes key = piece->entry.key;

		/* The key's length stands before it, in one byte or two. */
		block->marks[i] =
			(Mark){start_of(key),
				   key.data - directory.data - (key.length < 0x80 ? 1 : 2),
				   piece->offset};
	}
	cache->size += size + directory.length + lists.length;
	return block;
}

void
ada_block_cache_add(AdaBlockCache *cache, AdaBytes key, AdaBytes directory,
					const AdaDirectory *parsed, AdaBytes lists)
{
	AdaBytes last_key = parsed->pieces[parsed->count - 1].entry.key;
	uint64_t start = start_of(last_key);
	int at = count_blocks_before(cache, last_key, start);

	if (at == cache->count ||
		!ada_bytes_equal(cache->entries[at].block->last_key, last_key))
	{
		ADA_RESERVE(cache->arena, cache->entries, cache->capacity,
					cache->count + 1);
		memmove(cache->entries + at + 1, cache->entries + at,
				sizeof(Entry) * (cache->count++ - at));
		cache->entries[at] =
			(Entry){start, copy_block(cache, directory, parsed, lists)};
	}
	cache->entries[at].block->has_all_of_first |=
		ada_bytes_compare(key, cache->entries[at].block->first_key) <= 0;
	if (cache->size >= cache->limit &&
		cache->hits >= (uint64_t) cache->count * HITS_THAT_PAY)
	{
		ada_arena_reset(cache->arena);
		*cache = (AdaBlockCache){.arena = cache->arena, .limit = cache->limit};
	}
}

/* The last mark that is not after the key. */
static const Mark *
find_mark(const Block *block, AdaBytes key, uint64_t start)
{
	int low = 0;
	int high = block->nmarks - 1;

	while (low < high)
	{
		int middle = (low + high + 1) / 2;
		const Mark *mark = &block->marks[middle];
		bool is_after = mark->start > start;

		if (mark->start == start)
		{
			AdaBytes rest = ada_bytes_after(block->directory, mark->piece);

			is_after =
				ada_bytes_compare(
					ada_take_bytes(&rest, ada_take_varint(&rest)), key) > 0;
		}
		if (is_after)
			high = middle - 1;
		else
			low = middle;
	}
	return &block->marks[low];
}

/* The last key of a block may go on in the next, so it is not served. */
bool
ada_block_cache_find(AdaBlockCache *cache, AdaBytes key, AdaPiece *piece,
					 AdaBytes *lists)
{
	uint64_t start = start_of(key);
	int at = cache->last_found = count_blocks_before(cache, key, start);
	const Block *block = at < cache->count ? cache->entries[at].block : NULL;
	const Mark *mark;
	AdaBytes rest;

	if (block == NULL ||
		(cache->entries[at].start == start &&
		 ada_bytes_equal(key, block->last_key)) ||
		(start <= block->marks[0].start &&
		 ada_bytes_compare(key, block->first_key) <
			 (int) !block->has_all_of_first))
		return false;
	mark = find_mark(block, key, start);
	rest = ada_bytes_after(block->directory, mark->piece);
	*lists = block->lists;
	cache->hits++;
	*piece = (AdaPiece){.offset = mark->list};
	for (int i = 0; i < PIECES_PER_MARK && rest.length > 0; i++)
	{
		ada_take_piece(&rest, piece->offset + piece->length, piece);
		if (piece->entry.key.length == key.length &&
			piece->entry.key.data[key.length - 1] ==
				key.data[key.length - 1] &&
			ada_bytes_equal(piece->entry.key, key))
			return true;
	}
	piece->count = 0;
	return true;
}
