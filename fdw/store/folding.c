/*
 * folding.c
 *	  Moving pending changes into the blocks, as a transaction commits.
 *
 * By then the transaction has run its last statement, so none of its own
 * snapshots will ever meet the result.  It folds under a new snapshot, after
 * it has updated the gate: a row among the blocks, with an empty key.  That
 * update succeeds only if the snapshot sees the last fold, and keeps the next
 * one out until this one has ended.  docs/architecture.md has the whole
 * argument.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/latch.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "index/merge.h"
#include "store/store_internal.h"

/* So many changes repay a fold, whatever garbage it has to step over. */
#define CHANGES_WORTH_ANY_FOLD 10000

/* One pause for the gate takes about as long as writing so many rows. */
#define PAUSE_MILLISECONDS 10
#define CHANGES_PER_PAUSE 2000

static bool is_committing;

bool
store_is_committing(void)
{
	return is_committing;
}

/* A copy of the gate as the store's snapshot sees it, or NULL. */
HeapTuple
store_read_gate(AdaStore *store)
{
	static const AdaRange gate_key = {{{(const uint8_t *) "", 0}, true},
									  {{(const uint8_t *) "", 0}, true}};
	AdaKeyScan *scan = ada_store_open_blocks(store);
	HeapTuple gate = NULL;
	AdaBlock block;

	ada_store_seek_keys(scan, &gate_key, false);
	if (ada_store_next_block(scan, &block))
		gate = ExecCopySlotHeapTuple(key_scan_slot(scan));
	ada_store_close_keys(scan);
	return gate;
}

static bool
update_gate(AdaStore *store, HeapTuple gate, LockWaitPolicy policy)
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

/*
 * Until vacuum may remove what the last fold left, a fold does not help:
 * readers would step over the same changes, dead instead of alive, and so
 * would every later fold.
 */
static bool
last_fold_is_settled(AdaStore *store, HeapTuple gate)
{
	TransactionId xid = HeapTupleHeaderGetXmin(gate->t_data);

	return !TransactionIdIsNormal(xid) ||
		   TransactionIdIsCurrentTransactionId(xid) ||
		   GlobalVisCheckRemovableXid(store_table(store, STORE_BLOCKS), xid);
}

/*
 * Only adabas_reorder waits for the gate without limit, since a prepared
 * transaction may hold it.  A writer waits no longer than it would take to
 * leave its changes pending.
 */
static bool
win_gate(AdaStore *store, const WrittenFile *written)
{
	bool must_fold = written->fold == FOLD_REQUESTED;
	uint64 pauses = written->changes / CHANGES_PER_PAUSE;

	for (;;)
	{
		HeapTuple gate;

		store_set_snapshot(store, GetLatestSnapshot());
		gate = store_read_gate(store);
		if (gate == NULL)
			ada_corrupted("gate");
		if (!must_fold && written->changes < CHANGES_WORTH_ANY_FOLD &&
			!last_fold_is_settled(store, gate))
			return false;
		if (update_gate(store, gate, must_fold ? LockWaitBlock : LockWaitSkip))
			return true;
		if (must_fold)
			continue;
		if (pauses-- == 0)
			return false;
		(void) WaitLatch(MyLatch,
						 WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH,
						 PAUSE_MILLISECONDS, PG_WAIT_EXTENSION);
		ResetLatch(MyLatch);
	}
}

static void
leave_pending(AdaStore *store)
{
	BatchScan *scan = private_changes_begin_scan(store);
	BatchGroup group;

	while (scan != NULL && batch_next(scan, &group))
	{
		for (int i = 0; i < group.count; i++)
			store_write_change(
				store, &(AdaChange){group.entry.key,
									ada_position(group.entry.occurrence,
												 group.deltas[i].isn),
									group.deltas[i].sum});
	}
}

static void
commit_file(const WrittenFile *written)
{
	MemoryContext caller;
	AdaStore *store;

	if ((written->fold == FOLD_NOT_DUE && !has_private_changes(written)) ||
		!SearchSysCacheExists1(RELOID, ObjectIdGetDatum(written->records)))
		return;
	PushActiveSnapshot(GetTransactionSnapshot());
	store = store_open((FileBinding){InvalidOid, written->id}, InvalidOid,
					   STORE_WRITE, NULL)
				->store;
	store->reads_unobserved = true;
	caller = MemoryContextSwitchTo(store->context);
	if (win_gate(store, written))
		ada_fold(current_arena(), store);
	else
		leave_pending(store);
	MemoryContextSwitchTo(caller);
	store_close(&store->file);
	PopActiveSnapshot();
}

static void
end_transaction(XactEvent event, void *arg)
{
	ListCell *cell;

	is_committing =
		event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE;
	foreach(cell, is_committing ? written_files_in_order() : NIL)
		commit_file(lfirst(cell));
	written_files_forget(event == XACT_EVENT_ABORT);
}

void
store_init(void)
{
	RegisterXactCallback(end_transaction, NULL);
	private_changes_install_hook();
}

void
store_request_fold(AdaFile *file)
{
	written_file_of(file->store)->fold = FOLD_REQUESTED;
}

/*
 * Under an exclusive lock nobody else can fold.  But above READ COMMITTED
 * someone may have done so since our snapshot.
 */
void
store_begin_rebuilding(AdaStore *store)
{
	HeapTuple gate;

	Assert(store->access == STORE_EXCLUSIVE);
	gate = store_read_gate(store);
	if (gate == NULL && !IsolationUsesXactSnapshot())
		ada_corrupted("gate");
	if (gate == NULL || !update_gate(store, gate, LockWaitSkip))
		store_fail_to_serialize();
}
