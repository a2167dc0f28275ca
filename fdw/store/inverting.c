/*
 * inverting.c
 *	  Building and removing inverted lists, under an exclusive lock.
 */
#include "postgres.h"

#include "access/tableam.h"
#include "access/xact.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

/*
 * Lists are built once, for every later snapshot, so a transaction whose own
 * snapshot is out of date cannot build them.
 */
static void
require_current_snapshot(AdaStore *store)
{
	Relation table = store_table(store, STORE_RECORDS);
	TableScanDesc scan = table_beginscan(table, SnapshotAny, 0, NULL);
	TupleTableSlot *slot = table_slot_create(table, NULL);

	while (table_scan_getnextslot(scan, ForwardScanDirection, slot))
	{
		if (table_tuple_satisfies_snapshot(table, slot, store->snapshot) !=
			table_tuple_satisfies_snapshot(table, slot, SnapshotSelf))
			store_fail_to_serialize();
	}
	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
}

/*
 * Under an exclusive lock nobody else can fold.  But above READ COMMITTED
 * someone may have done so since our snapshot.
 */
static void
begin_rebuilding(AdaStore *store)
{
	HeapTuple gate = gate_read(store);

	Assert(store->access == STORE_EXCLUSIVE);
	if (IsolationUsesXactSnapshot())
		require_current_snapshot(store);
	else if (gate == NULL)
		ada_corrupted("gate");
	if (gate == NULL || !gate_update(store, gate, LockWaitSkip))
		store_fail_to_serialize();
	store_note_rebuilding(store);
}

static void
invert(AdaFile *file, const AdaField *descriptor)
{
	AdaError error;

	bulk_begin(file->store, STORE_CLAIMS, true);
	if (!ada_invert(current_arena(), file, descriptor, &error))
		raise_engine_error(&error);
	bulk_end(file->store, STORE_CLAIMS);
}

void
store_invert(AdaFile *file, const AdaField *descriptor)
{
	begin_rebuilding(file->store);
	invert(file, descriptor);
}

void
store_release(AdaFile *file, const char *name)
{
	begin_rebuilding(file->store);
	ada_release(current_arena(), file->store, name);
	store_take_new_snapshot(file->store);
}

void
store_rebuild(AdaFile *file)
{
	store_release(file, NULL);
	invert(file, NULL);
}
