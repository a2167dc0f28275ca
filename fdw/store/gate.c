/*
 * gate.c
 *	  The row that whoever changes a file's blocks updates first.
 *
 * It lies among the blocks, with an empty key.  The update succeeds only under
 * a snapshot that sees the last change to the blocks, and keeps the next one
 * out until the transaction has ended.
 */
#include "postgres.h"

#include "access/tableam.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

/* A scan under the store's own snapshot would leave a predicate lock. */
HeapTuple
gate_read(AdaStore *store)
{
	Relation blocks = store_table(store, STORE_BLOCKS);
	TupleTableSlot *slot = table_slot_create(blocks, NULL);
	HeapTuple gate = NULL;
	SnapshotData unvacuumed;
	IndexScanDesc scan;
	ScanKeyData key;

	InitNonVacuumableSnapshot(unvacuumed, GlobalVisTestFor(blocks));
	scan = begin_index_scan(blocks, store_index(store, STORE_BLOCKS),
							&unvacuumed, 1);
	ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_BYTEAEQ,
				datum_of_bytes(ADA_EMPTY));
	index_rescan(scan, &key, 1, NULL, 0);
	while (gate == NULL &&
		   index_getnext_slot(scan, ForwardScanDirection, slot))
	{
		if (table_tuple_satisfies_snapshot(blocks, slot, store->snapshot))
			gate = ExecCopySlotHeapTuple(slot);
	}
	ExecDropSingleTupleTableSlot(slot);
	index_endscan(scan);
	return gate;
}

bool
gate_update(AdaStore *store, HeapTuple gate, LockWaitPolicy policy)
{
	Relation blocks = store_table(store, STORE_BLOCKS);
	TupleTableSlot *slot = table_slot_create(blocks, NULL);
	ItemPointerData place = gate->t_self;
	TM_FailureData failure;
	TM_Result result =
		table_tuple_lock(blocks, &place, store->snapshot, slot, store->command,
						 LockTupleExclusive, policy, 0, &failure);

	ExecDropSingleTupleTableSlot(slot);
	if (result != TM_Ok)
		return false;
	if (update_heap_row(blocks, &place, gate, store->command) != TM_Ok)
		elog(ERROR, "could not update the gate of an Adabas file");
	if (!HeapTupleIsHeapOnly(gate))
		store_index_row(store, STORE_BLOCKS, gate, UNIQUE_CHECK_YES);
	return true;
}
