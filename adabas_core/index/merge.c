/*
 * merge.c
 *	  Changing the blocks of the inverted lists.
 *
 * A merge rewrites only the blocks that changes fall into.  A change belongs
 * to the first block that does not end before it, or failing that to its
 * descriptor's last block.  Within a block, entries that do not change are
 * copied without being decoded.
 */
#include "index/merge.h"

#include "index/block.h"
#include "index/isn_list.h"

struct AdaMerge
{
	AdaArena *arena;
	AdaStore *store;
	AdaKeyScan *blocks;
	AdaBlockWriter *writer;
	AdaBuffer bounds;

	/* A copy of the block being replaced. */
	bool in_block;
	bool is_open_ended; /* it takes all else of its descriptor */
	AdaBuffer last_key;
	AdaPosition last_position;
	AdaBuffer directory_bytes;
	AdaBuffer lists;
	AdaDirectory directory;
	int next_piece;

	/* The entry being changed, with its old ISNs. */
	bool in_entry;
	AdaBuffer key;
	int occurrence;
	AdaIsn *isns;
	int nisns;
	int capacity;
	int next_isn;
};

AdaMerge *
ada_merge_begin(AdaArena *arena, AdaStore *store)
{
	AdaMerge *merge = ada_alloc(arena, sizeof(AdaMerge));

	merge->arena = arena;
	merge->store = store;
	merge->blocks = ada_store_open_blocks(store);
	merge->writer = ada_block_writer_create(arena, store);
	merge->bounds = (AdaBuffer){.arena = arena};
	merge->last_key = (AdaBuffer){.arena = arena};
	merge->directory_bytes = (AdaBuffer){.arena = arena};
	merge->lists = (AdaBuffer){.arena = arena};
	merge->key = (AdaBuffer){.arena = arena};
	return merge;
}

/* The bounds point into "space". */
static AdaRange
keys_of_descriptor(AdaBuffer *space, const char *name)
{
	space->length = 0;
	ada_key_append_tag(space, name, ADA_KEY_END);
	return (AdaRange){{ada_bytes(space->data, ADA_KEY_NAME_LENGTH), true},
					  {ada_buffer_bytes(space), false}};
}

static int
compare_with_end(AdaBytes key, AdaPosition position, AdaBytes last_key,
				 AdaPosition last_position)
{
	int order = ada_bytes_compare(key, last_key);

	return order != 0
			   ? order
			   : (position > last_position) - (position < last_position);
}

static void
leave_entry(AdaMerge *merge)
{
	if (!merge->in_entry)
		return;
	while (merge->next_isn < merge->nisns)
		ada_block_add_isn(merge->writer, merge->isns[merge->next_isn++]);
	ada_block_end_entry(merge->writer);
	merge->in_entry = false;
}

/* Copies the pieces before an entry, or all if it is NULL. */
static void
copy_pieces(AdaMerge *merge, const AdaEntryKey *before)
{
	for (; merge->next_piece < merge->directory.count; merge->next_piece++)
	{
		const AdaPiece *piece = &merge->directory.pieces[merge->next_piece];

		if (before != NULL &&
			ada_entry_key_compare(piece->entry, *before) >= 0)
			break;
		ada_block_copy_piece(
			merge->writer, piece,
			ada_piece_list(piece, ada_buffer_bytes(&merge->lists)));
	}
}

static void
leave_block(AdaMerge *merge)
{
	leave_entry(merge);
	copy_pieces(merge, NULL);
	ada_block_flush(merge->writer);
	merge->directory.count = merge->next_piece = 0;
}

/* Takes over the block that the scan stands on. */
static void
take_block(AdaMerge *merge, const AdaBlock *block)
{
	leave_block(merge);
	ada_buffer_assign(&merge->last_key, block->last_key);
	merge->last_position = block->last_position;
	ada_directory_parse(
		&merge->directory, merge->arena,
		ada_buffer_assign(&merge->directory_bytes, block->directory));
	ada_buffer_assign(&merge->lists, ada_store_block_lists(merge->blocks));
	ada_store_remove_current(merge->blocks);
}

/* Moves to the block that a change belongs to. */
static void
enter_block(AdaMerge *merge, AdaBytes key, AdaPosition position)
{
	AdaBytes last_key = ada_buffer_bytes(&merge->last_key);
	bool same_descriptor = merge->in_block && memcmp(key.data, last_key.data,
													 ADA_KEY_NAME_LENGTH) == 0;
	AdaRange all_keys;
	AdaBlock block;

	if (same_descriptor &&
		(merge->is_open_ended ||
		 compare_with_end(key, position, last_key, merge->last_position) <= 0))
		return;

	/*
	 * Within a list that spans blocks, the scan stands just before the rest.
	 */
	all_keys = keys_of_descriptor(&merge->bounds, (const char *) key.data);
	if (!same_descriptor || !ada_bytes_equal(key, last_key))
		ada_store_seek_keys(merge->blocks,
							&(AdaRange){{key, true}, all_keys.high}, false);
	merge->in_block = true;
	merge->is_open_ended = false;
	while (ada_store_next_block(merge->blocks, &block))
	{
		if (compare_with_end(key, position, block.last_key,
							 block.last_position) <= 0)
		{
			take_block(merge, &block);
			return;
		}
	}

	merge->is_open_ended = true;
	ada_store_seek_keys(merge->blocks, &all_keys, true);
	if (!ada_store_next_block(merge->blocks, &block))
	{
		leave_block(merge);
		ada_buffer_assign(&merge->last_key, key);
	}
	else if (!same_descriptor ||
			 compare_with_end(block.last_key, block.last_position, last_key,
							  merge->last_position) != 0)
		take_block(merge, &block);
}

static void
enter_entry(AdaMerge *merge, AdaEntryKey entry)
{
	const AdaPiece *piece;

	if (merge->in_entry && entry.occurrence == merge->occurrence &&
		ada_bytes_equal(entry.key, ada_buffer_bytes(&merge->key)))
		return;
	leave_entry(merge);
	copy_pieces(merge, &entry);

	merge->in_entry = true;
	ada_buffer_assign(&merge->key, entry.key);
	merge->occurrence = entry.occurrence;
	merge->nisns = merge->next_isn = 0;
	ada_block_begin_entry(merge->writer, entry);
	if (merge->next_piece == merge->directory.count)
		return;

	piece = &merge->directory.pieces[merge->next_piece];
	if (ada_entry_key_compare(piece->entry, entry) == 0)
	{
		merge->next_piece++;
		merge->nisns = (int) piece->count;
		ADA_RESERVE(merge->arena, merge->isns, merge->capacity, merge->nisns);
		ada_isns_load(ada_piece_list(piece, ada_buffer_bytes(&merge->lists)),
					  piece->count, merge->isns);
	}
}

static void
apply_delta(AdaMerge *merge, AdaBytes key, AdaDelta delta)
{
	AdaIsn isn = ada_position_isn(delta.position);
	int sum = delta.sum;

	while (merge->next_isn < merge->nisns &&
		   merge->isns[merge->next_isn] < isn)
		ada_block_add_isn(merge->writer, merge->isns[merge->next_isn++]);
	if (merge->next_isn < merge->nisns && merge->isns[merge->next_isn] == isn)
	{
		merge->next_isn++;
		sum++;
	}
	if (sum > 0)
	{
		ada_block_add_isn(merge->writer, isn);
		sum--;
	}
	while (sum != 0)
	{
		AdaChange rest = {key, delta.position, sum > 0 ? 1 : -1};

		ada_store_add_changes(merge->store, &rest, 1);
		sum -= rest.sign;
	}
}

void
ada_merge_apply(AdaMerge *merge, const AdaChangeGroup *group)
{
	const AdaDelta *delta = group->deltas;
	const AdaDelta *end = delta + group->count;

	ada_check_interrupts();
	while (delta < end)
	{
		AdaPosition limit = UINT64_MAX;

		enter_block(merge, group->key, delta->position);
		enter_entry(merge, (AdaEntryKey){group->key, ada_position_occurrence(
														 delta->position)});
		if (!merge->is_open_ended &&
			ada_bytes_equal(group->key, ada_buffer_bytes(&merge->last_key)))
			limit = merge->last_position;
		for (; delta < end && delta->position <= limit; delta++)
			apply_delta(merge, group->key, *delta);
	}
}

void
ada_merge_end(AdaMerge *merge)
{
	leave_block(merge);
	ada_store_close_keys(merge->blocks);
}

void
ada_fold(AdaArena *arena, AdaStore *store)
{
	AdaMerge *merge = ada_merge_begin(arena, store);
	AdaKeyScan *changes = ada_store_open_changes(store);
	AdaBuffer key = {.arena = arena};
	AdaChange change;
	bool more;

	ada_store_seek_keys(changes, &ada_all_keys, false);
	more = ada_store_next_change(changes, &change);
	while (more)
	{
		AdaDelta delta = {change.position, 0};
		AdaChangeGroup group = {ada_buffer_assign(&key, change.key), &delta,
								1};

		do
		{
			delta.sum += change.sign;
			ada_store_remove_current(changes);
			more = ada_store_next_change(changes, &change);
		} while (more && change.position == delta.position &&
				 ada_bytes_equal(change.key, group.key));
		if (group.key.length < ADA_KEY_HEADER_LENGTH)
			ada_corrupted("index key");
		if (delta.sum != 0)
			ada_merge_apply(merge, &group);
	}
	ada_store_close_keys(changes);
	ada_merge_end(merge);
}

void
ada_release(AdaArena *arena, AdaStore *store, const char *descriptor)
{
	AdaBuffer space = {.arena = arena};
	AdaRange keys = descriptor != NULL ? keys_of_descriptor(&space, descriptor)
									   : ada_all_keys;
	AdaKeyScan *blocks = ada_store_open_blocks(store);
	AdaKeyScan *changes = ada_store_open_changes(store);
	AdaBlock block;
	AdaChange change;

	ada_store_seek_keys(blocks, &keys, false);
	while (ada_store_next_block(blocks, &block))
		ada_store_remove_current(blocks);
	ada_store_seek_keys(changes, &keys, false);
	while (ada_store_next_change(changes, &change))
		ada_store_remove_current(changes);
	ada_store_close_keys(blocks);
	ada_store_close_keys(changes);
	ada_store_remove_claims(store, &keys);
}
