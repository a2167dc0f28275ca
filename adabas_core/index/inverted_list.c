/*
 * inverted_list.c
 *	  Reading the inverted lists: blocks, merged with pending changes.
 *
 * An ISN is in an entry if its presence in the blocks (0 or 1) and the signs
 * of its pending changes add up to 1.  A sum does not care in which order the
 * changes were made, or which of them have been folded.
 */
#include "index/inverted_list.h"

#include "index/block_cache.h"

/* Reading so many pending changes costs about as much as reading a block. */
#define CHANGES_PER_BLOCK 16

/* After seeking so many single values, a cursor prepares for many more. */
#define PROBES_BEFORE_CACHING 8

typedef enum Answer
{
	UNASKED,
	NO,
	YES
} Answer;

/* What holds of a descriptor for as long as the cursor lives. */
typedef struct Facts
{
	uint8_t has_changes; /* an Answer */
	uint8_t has_irregular;
} Facts;

typedef struct IsnArray
{
	AdaIsn *items;
	int count;
	int capacity;
} IsnArray;

struct AdaListCursor
{
	AdaArena *arena;
	const AdaFile *file;
	const AdaIsnList *readable; /* NULL for all records */
	uint64_t work;              /* in changes */
	uint64_t work_limit;

	/* What is being read: each range of the set, and NULL, is a stretch. */
	const AdaField *descriptor;
	AdaValueSet values;
	bool descending;
	bool with_isns;
	int stretches_begun;
	AdaBuffer bounds;
	AdaRange keys; /* of the current stretch */

	/* The two inputs. */
	AdaKeyScan *blocks;
	AdaDirectory directory;
	int next_piece; /* in the direction of reading */
	int end_piece;
	AdaKeyScan *changes;
	AdaChange change;
	bool has_change;
	bool is_last_block;
	bool feeds_cache; /* with the next block that is read */

	/* For many probes. */
	uint64_t probes;
	Facts *facts; /* by AdaField.index; made when first needed */
	AdaBlockCache *cache;
	AdaBytes cached_lists; /* of the directory; absent if the store has them */

	/* The current entry. */
	AdaBuffer key;
	AdaNumber number;
	AdaDirectory pieces; /* their offsets are into "lists" */
	AdaBuffer lists;
	IsnArray added;
	IsnArray removed;
	uint64_t count;
	int parts_given;
	IsnArray part;

	/* Made when first needed. */
	AdaIsnCollector *collector;
	AdaIsnList *spare_list;
};

AdaListCursor *
ada_lists_open(AdaArena *arena, AdaFile *file)
{
	AdaListCursor *cursor = ada_alloc(arena, sizeof(AdaListCursor));

	cursor->arena = arena;
	cursor->file = file;
	cursor->readable = ada_store_readable(file->store);
	cursor->blocks = ada_store_open_blocks(file->store);
	cursor->changes = ada_store_open_changes(file->store);
	cursor->bounds = (AdaBuffer){.arena = arena};
	cursor->key = (AdaBuffer){.arena = arena};
	cursor->lists = (AdaBuffer){.arena = arena};
	return cursor;
}

void
ada_lists_close(AdaListCursor *cursor)
{
	ada_store_close_keys(cursor->blocks);
	ada_store_close_keys(cursor->changes);
}

void
ada_lists_seek(AdaListCursor *cursor, const AdaField *descriptor,
			   const AdaValueSet *values, int flags)
{
	cursor->descriptor = descriptor;
	cursor->values = *values;
	cursor->descending = (flags & ADA_LISTS_DESCENDING) != 0;
	cursor->with_isns =
		(flags & ADA_LISTS_WITH_ISNS) != 0 || cursor->readable != NULL;
	cursor->stretches_begun = 0;
	cursor->work_limit = UINT64_MAX;
	cursor->next_piece = cursor->end_piece = 0;
	cursor->is_last_block = true;
	cursor->has_change = false;
}

void
ada_lists_set_budget(AdaListCursor *cursor, uint64_t blocks)
{
	if (blocks < UINT32_MAX)
		cursor->work_limit = cursor->work + blocks * CHANGES_PER_BLOCK;
}

bool
ada_lists_gave_up(const AdaListCursor *cursor)
{
	return cursor->work > cursor->work_limit;
}

static Facts *
facts_of(AdaListCursor *cursor, const AdaField *descriptor)
{
	if (cursor->facts == NULL)
		cursor->facts = ada_alloc(cursor->arena,
								  sizeof(Facts) * cursor->file->fdt->nfields);
	return &cursor->facts[descriptor->index];
}

static void
seek_changes(AdaListCursor *cursor, const AdaRange *keys)
{
	ada_store_seek_keys(cursor->changes, keys, cursor->descending);
	cursor->has_change =
		ada_store_next_change(cursor->changes, &cursor->change);
}

static void
seek_blocks(AdaListCursor *cursor)
{
	const char *name = cursor->descriptor->name;
	const uint8_t end_key[] = {name[0], name[1], ADA_KEY_END};
	AdaRange blocks = {cursor->keys.low,
					   {ada_bytes(end_key, sizeof(end_key)), false}};
	AdaBlock block;

	/*
	 * Blocks are known by their ends, so the one that spans the top lies above
	 * it.
	 */
	if (cursor->descending)
	{
		ada_store_seek_keys(
			cursor->blocks,
			&(AdaRange){{cursor->keys.high.value, false}, blocks.high}, false);
		if (ada_store_next_block(cursor->blocks, &block))
			blocks.high = (AdaBound){
				ada_buffer_assign(&cursor->key, block.last_key), true};
	}
	ada_store_seek_keys(cursor->blocks, &blocks, cursor->descending);
	cursor->next_piece = cursor->end_piece = 0;
	cursor->is_last_block = cursor->feeds_cache = false;
	cursor->cached_lists = ADA_ABSENT;
}

/* Positions both inputs on cursor->keys. */
static void
seek_inputs(AdaListCursor *cursor)
{
	seek_blocks(cursor);
	seek_changes(cursor, &cursor->keys);
}

/* Likewise, for one key of many. */
static void
probe_inputs(AdaListCursor *cursor)
{
	const char *name = cursor->descriptor->name;
	const uint8_t end_key[] = {name[0], name[1], ADA_KEY_END};
	Facts *facts = facts_of(cursor, cursor->descriptor);
	AdaDirectory *directory = &cursor->directory;

	if (cursor->cache == NULL)
		cursor->cache =
			ada_block_cache_create(cursor->arena, cursor->file->work_memory);
	ADA_RESERVE(cursor->arena, directory->pieces, directory->capacity, 1);
	if (ada_block_cache_find(cursor->cache, cursor->keys.low.value,
							 directory->pieces, &cursor->cached_lists))
	{
		cursor->next_piece = 0;
		cursor->end_piece = directory->pieces[0].count > 0;
		cursor->is_last_block = true;
		cursor->work++;
	}
	else
	{
		seek_blocks(cursor);
		cursor->feeds_cache = ada_block_cache_is_open(cursor->cache);
	}

	if (facts->has_changes == UNASKED)
	{
		seek_changes(
			cursor,
			&(AdaRange){{ada_bytes(end_key, ADA_KEY_NAME_LENGTH), true},
						{ada_bytes(end_key, sizeof(end_key)), false}});
		facts->has_changes = cursor->has_change ? YES : NO;
	}
	cursor->has_change = false;
	if (facts->has_changes == YES)
		seek_changes(cursor, &cursor->keys);
}

bool
ada_lists_has_room(const AdaListCursor *cursor)
{
	return cursor->cache == NULL || ada_block_cache_is_open(cursor->cache);
}

static void
seek_tag(AdaListCursor *cursor, AdaKeyTag tag)
{
	cursor->bounds.length = 0;
	ada_key_append_tag(&cursor->bounds, cursor->descriptor->name, tag);
	cursor->keys.low = cursor->keys.high =
		(AdaBound){ada_buffer_bytes(&cursor->bounds), true};
	seek_inputs(cursor);
}

static void
seek_range(AdaListCursor *cursor, const AdaRange *range)
{
	AdaBuffer *bounds = &cursor->bounds;
	bool has_low = range->low.value.data != NULL;
	size_t split;

	bounds->length = 0;
	if (has_low)
		ada_key_append(bounds, cursor->descriptor, range->low.value);
	else
		ada_key_append_tag(bounds, cursor->descriptor->name, ADA_KEY_VALUE);
	split = bounds->length;
	if (has_low && range->high.value.data != NULL &&
		ada_bytes_equal(range->low.value, range->high.value) &&
		!cursor->descending && cursor->descriptor->periodic == NULL &&
		++cursor->probes > PROBES_BEFORE_CACHING)
	{
		cursor->keys.low = cursor->keys.high =
			(AdaBound){ada_buffer_bytes(bounds), true};
		probe_inputs(cursor);
		return;
	}

	/* No upper bound gives the key of NULL, which is just past all values. */
	ada_key_append(bounds, cursor->descriptor, range->high.value);
	cursor->keys.low = (AdaBound){ada_bytes(bounds->data, split),
								  range->low.inclusive || !has_low};
	cursor->keys.high =
		(AdaBound){ada_bytes_after(ada_buffer_bytes(bounds), split),
				   range->high.inclusive && range->high.value.data != NULL};
	seek_inputs(cursor);
}

static bool
begin_stretch(AdaListCursor *cursor)
{
	int count = cursor->values.count + cursor->values.has_null;
	int stretch = cursor->stretches_begun;

	if (stretch >= count)
		return false;
	cursor->stretches_begun++;
	if (cursor->descending)
		stretch = count - 1 - stretch;
	if (stretch == cursor->values.count)
		seek_tag(cursor, ADA_KEY_NULL);
	else
		seek_range(cursor, &cursor->values.ranges[stretch]);
	return true;
}

/* How many pieces have a key below this one, or also equal to it? */
static int
count_pieces_below(const AdaDirectory *directory, AdaBytes key, bool or_equal)
{
	int low = 0;
	int high = directory->count;

	while (low < high)
	{
		int middle = (low + high) / 2;

		if (ada_bytes_compare(directory->pieces[middle].entry.key, key) <
			(int) or_equal)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static void
read_block(AdaListCursor *cursor)
{
	AdaDirectory *directory = &cursor->directory;
	const AdaRange *keys = &cursor->keys;
	AdaBlock block;
	int first;
	int end;

	ada_check_interrupts();
	if (!ada_store_next_block(cursor->blocks, &block))
	{
		cursor->is_last_block = true;
		return;
	}
	cursor->work += CHANGES_PER_BLOCK;
	ada_directory_parse(directory, cursor->arena, block.directory);
	if (cursor->feeds_cache && directory->count > 0)
		ada_block_cache_add(cursor->cache, keys->low.value, block.directory,
							directory, ada_store_block_lists(cursor->blocks));
	cursor->feeds_cache = false;
	first =
		count_pieces_below(directory, keys->low.value, !keys->low.inclusive);
	end =
		count_pieces_below(directory, keys->high.value, keys->high.inclusive);
	end = ADA_MAX(end, first);
	cursor->next_piece = cursor->descending ? end - 1 : first;
	cursor->end_piece = cursor->descending ? first - 1 : end;
	cursor->is_last_block =
		cursor->descending ? first > 0 : end < directory->count;
}

/* The next piece in the stretch, or NULL. */
static inline const AdaPiece *
peek_piece(AdaListCursor *cursor)
{
	while (cursor->next_piece == cursor->end_piece)
	{
		if (cursor->is_last_block)
			return NULL;
		read_block(cursor);
	}
	return &cursor->directory.pieces[cursor->next_piece];
}

static AdaEntryKey
entry_of_change(const AdaChange *change)
{
	return (AdaEntryKey){change->key,
						 ada_position_occurrence(change->position)};
}

static void
keep_piece(AdaListCursor *cursor, const AdaPiece *piece)
{
	AdaDirectory *kept = &cursor->pieces;

	ADA_RESERVE(cursor->arena, kept->pieces, kept->capacity, kept->count + 1);
	kept->pieces[kept->count] = *piece;
	kept->pieces[kept->count++].offset = cursor->lists.length;
	ada_buffer_append(
		&cursor->lists,
		ada_piece_list(piece, cursor->cached_lists.data != NULL
								  ? cursor->cached_lists
								  : ada_store_block_lists(cursor->blocks)));
}

/* Consumes the entry's pieces, of which there is one at least. */
static int64_t
take_pieces(AdaListCursor *cursor, AdaEntryKey entry)
{
	const AdaPiece *piece = peek_piece(cursor);
	int64_t count = 0;

	do
	{
		count += piece->count;
		if (cursor->with_isns)
			keep_piece(cursor, piece);
		cursor->next_piece += cursor->descending ? -1 : 1;

		/* An entry goes on only in another block. */
		if (cursor->next_piece != cursor->end_piece)
			break;
		piece = peek_piece(cursor);
	} while (piece != NULL && ada_entry_key_compare(piece->entry, entry) == 0);
	return count;
}

static int64_t
take_changes(AdaListCursor *cursor, AdaEntryKey entry)
{
	AdaChange *change = &cursor->change;
	int64_t count = 0;

	while (cursor->has_change && !ada_lists_gave_up(cursor) &&
		   ada_entry_key_compare(entry_of_change(change), entry) == 0)
	{
		AdaPosition position = change->position;
		IsnArray *isns;
		int sum = 0;

		do
		{
			sum += change->sign;
			cursor->work++;
			cursor->has_change =
				ada_store_next_change(cursor->changes, change);
		} while (cursor->has_change && change->position == position &&
				 ada_bytes_equal(change->key, entry.key));

		count += sum;
		if (sum == 0 || !cursor->with_isns)
			continue;
		isns = sum > 0 ? &cursor->added : &cursor->removed;
		ADA_RESERVE(cursor->arena, isns->items, isns->capacity,
					isns->count + 1);
		isns->items[isns->count++] = ada_position_isn(position);
	}
	return count;
}

static AdaBytes
kept_list(const AdaListCursor *cursor, const AdaPiece *piece)
{
	return ada_piece_list(piece, ada_buffer_bytes(&cursor->lists));
}

/* Whether they may be read or not. */
static int64_t
count_among(const AdaListCursor *cursor, const AdaIsnList *among)
{
	int64_t count = 0;

	for (int i = 0; i < cursor->pieces.count; i++)
	{
		const AdaPiece *piece = &cursor->pieces.pieces[i];

		count += ada_isns_count_stored(kept_list(cursor, piece), piece->count,
									   among);
	}
	for (int i = 0; i < cursor->added.count; i++)
		count += ada_isns_contains(among, cursor->added.items[i]);
	for (int i = 0; i < cursor->removed.count; i++)
		count -= ada_isns_contains(among, cursor->removed.items[i]);
	return ADA_MAX(count, 0);
}

bool
ada_lists_next(AdaListCursor *cursor, AdaListEntry *entry)
{
	for (;;)
	{
		const AdaPiece *piece = peek_piece(cursor);
		AdaEntryKey next;
		int64_t count = 0;

		if (piece == NULL && !cursor->has_change)
		{
			if (!begin_stretch(cursor))
				return false;
			continue;
		}
		if (piece != NULL && cursor->has_change)
		{
			int order = ada_entry_key_compare(
				piece->entry, entry_of_change(&cursor->change));

			if (cursor->descending ? order < 0 : order > 0)
				piece = NULL;
		}
		next = piece != NULL ? piece->entry : entry_of_change(&cursor->change);
		next.key = ada_buffer_assign(&cursor->key, next.key);

		cursor->pieces.count = cursor->added.count = cursor->removed.count = 0;
		cursor->lists.length = 0;
		if (piece != NULL)
			count += take_pieces(cursor, next);
		if (cursor->has_change)
			count += take_changes(cursor, next);
		if (ada_lists_gave_up(cursor))
			return false;
		if (cursor->readable != NULL)
			count = count_among(cursor, cursor->readable);
		if (count > 0)
		{
			entry->value =
				ada_key_value(cursor->descriptor, next.key, &cursor->number);
			entry->occurrence = next.occurrence;
			entry->count = cursor->count = count;
			cursor->parts_given = 0;
			return true;
		}
	}
}

static void
collect_all_but_removals(AdaListCursor *cursor, AdaIsnCollector *collector)
{
	for (int i = 0; i < cursor->pieces.count; i++)
	{
		const AdaPiece *piece = &cursor->pieces.pieces[i];

		ada_collector_add_stored(collector, kept_list(cursor, piece),
								 piece->count);
	}
	for (int i = 0; i < cursor->added.count; i++)
		ada_collector_add(collector, cursor->added.items[i]);
}

void
ada_lists_isns(AdaListCursor *cursor, AdaIsnList *list)
{
	if (cursor->collector == NULL)
		cursor->collector = ada_collector_create(cursor->arena);
	collect_all_but_removals(cursor, cursor->collector);
	ada_collector_finish(cursor->collector, list);
	for (int i = 0; i < cursor->removed.count; i++)
		ada_isns_remove(list, cursor->removed.items[i]);
	if (cursor->readable != NULL)
		ada_isns_and(list, cursor->readable);
}

static const AdaIsnList *
current_isns(AdaListCursor *cursor)
{
	if (cursor->spare_list == NULL)
		cursor->spare_list = ada_isns_create(cursor->arena);
	ada_lists_isns(cursor, cursor->spare_list);
	return cursor->spare_list;
}

int
ada_lists_next_part(AdaListCursor *cursor, const AdaIsn **isns)
{
	bool is_as_stored = cursor->added.count == 0 &&
						cursor->removed.count == 0 &&
						cursor->readable == NULL &&
						(!cursor->descending || cursor->pieces.count == 1);
	const AdaPiece *piece;
	IsnArray *part = &cursor->part;

	if (cursor->parts_given == (is_as_stored ? cursor->pieces.count : 1))
		return 0;
	piece = is_as_stored ? &cursor->pieces.pieces[cursor->parts_given] : NULL;
	cursor->parts_given++;
	part->count = (int) (is_as_stored ? piece->count : cursor->count);
	ADA_RESERVE(cursor->arena, part->items, part->capacity, part->count);
	*isns = part->items;
	if (!is_as_stored)
		return ada_isns_read(current_isns(cursor), 0, false, part->items,
							 part->count);
	ada_isns_load(kept_list(cursor, piece), piece->count, part->items);
	return part->count;
}

void
ada_lists_collect(AdaListCursor *cursor, AdaIsnCollector *collector)
{
	if (cursor->removed.count == 0 && cursor->readable == NULL)
		collect_all_but_removals(cursor, collector);
	else
		ada_collector_add_list(collector, current_isns(cursor));
}

uint64_t
ada_lists_count_among(AdaListCursor *cursor, const AdaIsnList *among)
{
	if (cursor->readable != NULL)
		return ada_isns_count_common(current_isns(cursor), among);
	return count_among(cursor, among);
}

uint64_t
ada_lists_blocks_read(const AdaListCursor *cursor)
{
	return cursor->work / CHANGES_PER_BLOCK;
}

/*
 * Reads the one entry that a descriptor has under a tag, and returns its
 * count.
 */
static uint64_t
read_tag(AdaListCursor *cursor, const AdaField *descriptor, AdaKeyTag tag,
		 int flags)
{
	AdaListEntry entry;

	ada_lists_seek(cursor, descriptor, &(AdaValueSet){0}, flags);
	seek_tag(cursor, tag);
	return ada_lists_next(cursor, &entry) ? entry.count : 0;
}

uint64_t
ada_lists_all_records(AdaListCursor *cursor, AdaIsnList *list)
{
	uint64_t count = read_tag(cursor, &ada_all_records_field, ADA_KEY_VALUE,
							  list != NULL ? ADA_LISTS_WITH_ISNS : 0);

	if (list != NULL && count > 0)
		ada_lists_isns(cursor, list);
	else if (list != NULL)
		ada_isns_clear(list);
	return count;
}

bool
ada_lists_has_irregular(AdaListCursor *cursor, const AdaField *descriptor)
{
	Facts *facts = facts_of(cursor, descriptor);

	if (facts->has_irregular == UNASKED)
		facts->has_irregular =
			read_tag(cursor, descriptor, ADA_KEY_IRREGULAR, 0) > 0 ? YES : NO;
	return facts->has_irregular == YES;
}
