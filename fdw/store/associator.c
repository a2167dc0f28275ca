/*
 * associator.c
 *	  The rows of the inverted lists: blocks and pending changes.
 *
 * Both tables begin with (key, position), and are read through their btree on
 * those two.  A scan of the changes also gives the private ones of this
 * transaction.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

/*
 * Nobody counts the pending changes.  As they pile up they fill pages, so a
 * fold is due each time the table has grown by this many.
 */
#define PAGES_PER_FOLD 4

/* Beyond so many, a transaction keeps its changes to a file private. */
#define CHANGES_AS_ROWS 500

/* So that planning takes no longer as changes pile up, dead or alive. */
#define CHANGES_PER_ESTIMATE 500

enum
{
	COLUMN_KEY,
	COLUMN_POSITION,
	COLUMN_DIRECTORY,
	COLUMN_SIGN = COLUMN_DIRECTORY,
	COLUMN_LISTS,
	COLUMN_COUNT
};

struct AdaKeyScan
{
	AdaStore *store;
	Relation table;
	IndexScanDesc index;
	TupleTableSlot *slot;
	ScanDirection direction;
	SnapshotData unvacuumed; /* see open_keys */
	uint64 row_limit;        /* for one seek */
	uint64 rows_left;
	AdaBuffer bounds[2];
	struct varlena *detoasted[COLUMN_COUNT];

	/* The next change of each kind, and which of the two was given out. */
	SorterScan *private_scan; /* NULL if there are only rows */
	AdaChangeGroup group;
	int next_delta;
	AdaChange row_change;
	AdaChange private_change;
	bool has_row;
	bool has_private;
	bool row_is_used;
	bool private_is_used;
};

/*
 * An index scan under an MVCC snapshot leaves predicate locks, and does not
 * say how many rows it stepped over.  Where that matters, the index gives all
 * rows that anyone may still see, and we pick ours.
 */
static AdaKeyScan *
open_keys(AdaStore *store, StorePart part)
{
	MemoryContext caller = MemoryContextSwitchTo(store->context);
	AdaKeyScan *scan = palloc0(sizeof(AdaKeyScan));

	store_begin_reading(store);
	scan->store = store;
	scan->table = store_table(store, part);
	scan->slot = table_slot_create(scan->table, NULL);
	scan->row_limit = UINT64_MAX;
	if (store->reads_unobserved)
		InitNonVacuumableSnapshot(scan->unvacuumed,
								  GlobalVisTestFor(scan->table));
	scan->index = begin_index_scan(
		scan->table, store_index(store, part),
		store->reads_unobserved ? &scan->unvacuumed : store->snapshot, 2);
	scan->bounds[0].arena = scan->bounds[1].arena = current_arena();
	MemoryContextSwitchTo(caller);
	return scan;
}

AdaKeyScan *
ada_store_open_blocks(AdaStore *store)
{
	return open_keys(store, STORE_BLOCKS);
}

AdaKeyScan *
ada_store_open_changes(AdaStore *store)
{
	AdaKeyScan *scan = open_keys(store, STORE_CHANGES);
	const WrittenFile *written = written_file_find(store);
	MemoryContext caller = MemoryContextSwitchTo(store->context);

	if (store->skips_change_rows)
		scan->row_limit = 0;
	if (store->access != STORE_ESTIMATE)
		scan->private_scan = private_changes_begin_scan(store);
	else
	{
		scan->row_limit = CHANGES_PER_ESTIMATE;
		store->has_skipped_changes |=
			written != NULL && has_private_changes(written);
	}
	MemoryContextSwitchTo(caller);
	return scan;
}

static inline void
forget_row(AdaKeyScan *scan)
{
	for (int i = 0; i < COLUMN_COUNT; i++)
	{
		if (unlikely(scan->detoasted[i] != NULL))
			pfree(scan->detoasted[i]);
		scan->detoasted[i] = NULL;
	}
}

void
ada_store_close_keys(AdaKeyScan *scan)
{
	forget_row(scan);
	ExecDropSingleTupleTableSlot(scan->slot);
	index_endscan(scan->index);
	if (scan->private_scan != NULL)
		sorter_end_scan(scan->private_scan);
	for (int i = 0; i < 2; i++)
	{
		if (scan->bounds[i].data != NULL)
			pfree(scan->bounds[i].data);
	}
	pfree(scan);
}

static Datum
bound_datum(AdaBuffer *space, AdaBytes key)
{
	space->length = 0;
	ada_buffer_extend(space, VARHDRSZ);
	ada_buffer_append(space, key);
	SET_VARSIZE(space->data, space->length);
	return PointerGetDatum(space->data);
}

void
ada_store_seek_keys(AdaKeyScan *scan, const AdaRange *keys, bool descending)
{
	ScanKeyData scan_keys[2];

	ScanKeyInit(&scan_keys[0], 1,
				keys->low.inclusive ? BTGreaterEqualStrategyNumber
									: BTGreaterStrategyNumber,
				keys->low.inclusive ? F_BYTEAGE : F_BYTEAGT,
				bound_datum(&scan->bounds[0], keys->low.value));
	ScanKeyInit(&scan_keys[1], 1,
				keys->high.inclusive ? BTLessEqualStrategyNumber
									 : BTLessStrategyNumber,
				keys->high.inclusive ? F_BYTEALE : F_BYTEALT,
				bound_datum(&scan->bounds[1], keys->high.value));
	index_rescan(scan->index, scan_keys, 2, NULL, 0);
	scan->direction =
		descending ? BackwardScanDirection : ForwardScanDirection;
	scan->rows_left = scan->row_limit;
	if (scan->private_scan != NULL)
	{
		sorter_seek(scan->private_scan, keys, descending);
		scan->group.count = scan->next_delta = 0;
		scan->row_is_used = scan->private_is_used = true;
	}
}

static bool
next_row(AdaKeyScan *scan)
{
	MemoryContext caller = MemoryContextSwitchTo(scan->store->context);
	bool found;

	forget_row(scan);
	do
	{
		CHECK_FOR_INTERRUPTS();
		found = index_getnext_slot(scan->index, scan->direction, scan->slot);
		if (found && unlikely(scan->rows_left == 0))
		{
			scan->store->has_skipped_changes = true;
			found = false;
		}
		scan->rows_left -= found;
	} while (found && scan->store->reads_unobserved &&
			 !table_tuple_satisfies_snapshot(scan->table, scan->slot,
											 scan->store->snapshot));
	MemoryContextSwitchTo(caller);
	if (found)
		slot_getallattrs(scan->slot);
	return found;
}

static inline AdaBytes
column_bytes(AdaKeyScan *scan, int column)
{
	struct varlena *value =
		(struct varlena *) DatumGetPointer(scan->slot->tts_values[column]);

	if (likely(!VARATT_IS_EXTERNAL(value) && !VARATT_IS_COMPRESSED(value)))
		return bytes_of_varlena(value);
	if (scan->detoasted[column] == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(scan->store->context);

		scan->detoasted[column] = detoast_attr(value);
		MemoryContextSwitchTo(caller);
	}
	return bytes_of_varlena(scan->detoasted[column]);
}

bool
ada_store_next_block(AdaKeyScan *scan, AdaBlock *block)
{
	if (!next_row(scan))
		return false;
	block->last_key = column_bytes(scan, COLUMN_KEY);
	block->last_position =
		DatumGetInt64(scan->slot->tts_values[COLUMN_POSITION]);
	block->directory = column_bytes(scan, COLUMN_DIRECTORY);
	return true;
}

AdaBytes
ada_store_block_lists(AdaKeyScan *scan)
{
	return column_bytes(scan, COLUMN_LISTS);
}

static bool
next_row_change(AdaKeyScan *scan, AdaChange *change)
{
	if (!next_row(scan))
		return false;
	change->key = column_bytes(scan, COLUMN_KEY);
	change->position = DatumGetInt64(scan->slot->tts_values[COLUMN_POSITION]);
	change->sign = DatumGetInt16(scan->slot->tts_values[COLUMN_SIGN]);
	return true;
}

static bool
next_private_change(AdaKeyScan *scan, AdaChange *change)
{
	AdaChangeGroup *group = &scan->group;
	const AdaDelta *delta;

	if (scan->next_delta == group->count)
	{
		scan->next_delta = 0;
		if (!sorter_next(scan->private_scan, group))
			return false;
	}
	delta = &group->deltas[ScanDirectionIsForward(scan->direction)
							   ? scan->next_delta
							   : group->count - 1 - scan->next_delta];
	scan->next_delta++;
	*change = (AdaChange){group->key, delta->position, delta->sum};
	return true;
}

static bool
row_comes_first(const AdaKeyScan *scan)
{
	const AdaChange *row = &scan->row_change;
	const AdaChange *private = &scan->private_change;
	int order;

	if (!scan->has_row || !scan->has_private)
		return scan->has_row;
	order = ada_bytes_compare(row->key, private->key);
	return (order != 0 ? order < 0 : row->position < private->position) ==
		   ScanDirectionIsForward(scan->direction);
}

bool
ada_store_next_change(AdaKeyScan *scan, AdaChange *change)
{
	if (likely(scan->private_scan == NULL))
		return next_row_change(scan, change);
	if (scan->row_is_used)
		scan->has_row = next_row_change(scan, &scan->row_change);
	if (scan->private_is_used)
		scan->has_private = next_private_change(scan, &scan->private_change);
	scan->row_is_used = row_comes_first(scan);
	scan->private_is_used = !scan->row_is_used && scan->has_private;
	*change = scan->row_is_used ? scan->row_change : scan->private_change;
	return scan->has_row || scan->has_private;
}

uint64
store_count_changes(AdaFile *file)
{
	AdaKeyScan *scan = ada_store_open_changes(file->store);
	AdaChange change;
	uint64 count = 0;

	ada_store_seek_keys(scan, &ada_all_keys, false);
	while (ada_store_next_change(scan, &change))
		count++;
	ada_store_close_keys(scan);
	return count;
}

/*
 * A private change is undone by its opposite, which a rollback can take back.
 * At commit there is no need, since all of them are about to be forgotten.
 */
void
ada_store_remove_current(AdaKeyScan *scan)
{
	const AdaChange *private = &scan->private_change;

	if (!scan->private_is_used)
		simple_heap_delete(scan->table, &scan->slot->tts_tid);
	else if (!store_is_committing)
		private_changes_add(
			scan->store,
			&(AdaChange){private->key, private->position, -private->sign}, 1);
}

void
ada_store_add_block(AdaStore *store, const AdaBlock *block, AdaBytes lists)
{
	Datum values[] = {datum_of_bytes(block->last_key),
					  Int64GetDatum(block->last_position),
					  datum_of_bytes(block->directory), datum_of_bytes(lists)};

	store_insert_row(store, STORE_BLOCKS, values, lengthof(values));
	pfree(DatumGetPointer(values[COLUMN_KEY]));
	pfree(DatumGetPointer(values[COLUMN_DIRECTORY]));
	pfree(DatumGetPointer(values[COLUMN_LISTS]));
}

void
store_write_change(AdaStore *store, const AdaChange *change)
{
	Datum values[] = {datum_of_bytes(change->key),
					  Int64GetDatum(change->position),
					  Int16GetDatum(change->sign)};
	ItemPointerData place =
		store_insert_row(store, STORE_CHANGES, values, lengthof(values));

	pfree(DatumGetPointer(values[COLUMN_KEY]));
	if (ItemPointerGetOffsetNumber(&place) == FirstOffsetNumber &&
		ItemPointerGetBlockNumber(&place) % PAGES_PER_FOLD ==
			PAGES_PER_FOLD - 1)
	{
		WrittenFile *written = written_file_of(store);

		written->fold = Max(written->fold, FOLD_DUE);
	}
}

/*
 * A serializable transaction keeps nothing private, because its conflicts with
 * readers are found through the rows that it writes.
 */
void
ada_store_add_changes(AdaStore *store, const AdaChange *changes, int count)
{
	if (count == 0)
		return;
	if ((written_file_of(store)->changes += count) > CHANGES_AS_ROWS &&
		!IsolationIsSerializable() && commit_is_ahead())
		private_changes_add(store, changes, count);
	else
	{
		for (int i = 0; i < count; i++)
			store_write_change(store, &changes[i]);
	}
}
