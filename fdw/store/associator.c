/*
 * associator.c
 *	  The rows of the inverted lists: blocks and pending changes.
 *
 * Both tables begin with (key, position), and are read through their btree on
 * those two.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "adabas_core/index/key.h"
#include "fdw/store/store_internal.h"

/*
 * Nobody counts the pending changes.  As they pile up they fill pages, so a
 * fold is due from whoever begins every so-manyth page.
 */
#define PAGES_PER_FOLD 4

/* A writer that may defer its changes begins to after this many. */
#define CHANGES_BEFORE_DEFERRING 500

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
	bool checks_visibility; /* itself, lest the index scan be observed */
	AdaBuffer bounds[2];
	struct varlena *detoasted[COLUMN_COUNT];
};

static AdaKeyScan *
open_keys(AdaStore *store, StorePart part)
{
	MemoryContext caller = MemoryContextSwitchTo(store->context);
	AdaKeyScan *scan = palloc0(sizeof(AdaKeyScan));

	scan->store = store;
	scan->table = store_table(store, part);
	scan->slot = table_slot_create(scan->table, NULL);
	scan->checks_visibility =
		store->reads_unobserved && IsolationIsSerializable();
	scan->index = begin_index_scan(
		scan->table, store_index(store, part),
		scan->checks_visibility ? SnapshotAny : store->snapshot, 2);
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
	return open_keys(store, STORE_CHANGES);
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
	} while (found && scan->checks_visibility &&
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

bool
ada_store_next_change(AdaKeyScan *scan, AdaChange *change)
{
	if (!next_row(scan))
		return false;
	change->key = column_bytes(scan, COLUMN_KEY);
	change->position = DatumGetInt64(scan->slot->tts_values[COLUMN_POSITION]);
	change->sign = DatumGetInt16(scan->slot->tts_values[COLUMN_SIGN]);
	return true;
}

TupleTableSlot *
key_scan_slot(AdaKeyScan *scan)
{
	return scan->slot;
}

void
ada_store_remove_current(AdaKeyScan *scan)
{
	simple_heap_delete(scan->table, &scan->slot->tts_tid);
}

void
ada_store_add_block(AdaStore *store, const AdaBlock *block, AdaBytes lists)
{
	Datum values[] = {datum_of_bytes(block->last_key),
					  Int64GetDatum(block->last_position),
					  datum_of_bytes(block->directory), datum_of_bytes(lists)};

	store_insert_row(store, STORE_BLOCKS, values);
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
	ItemPointerData place = store_insert_row(store, STORE_CHANGES, values);

	pfree(DatumGetPointer(values[COLUMN_KEY]));
	store->changes_written++;
	if (store->changes_written >= CHANGES_BEFORE_DEFERRING ||
		(ItemPointerGetOffsetNumber(&place) == FirstOffsetNumber &&
		 ItemPointerGetBlockNumber(&place) % PAGES_PER_FOLD ==
			 PAGES_PER_FOLD - 1))
		store->fold_is_due = true;
}

void
ada_store_add_change(AdaStore *store, const AdaChange *change)
{
	if (!store->defers_changes ||
		store->changes_written < CHANGES_BEFORE_DEFERRING)
	{
		store_write_change(store, change);
		return;
	}
	if (store->deferred == NULL)
		store->deferred = batch_create(store->context);
	store->changes_deferred++;
	batch_add(
		store->deferred,
		(AdaEntryKey){change->key, ada_position_occurrence(change->position)},
		ada_position_isn(change->position), change->sign);
}
