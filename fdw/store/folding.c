/*
 * folding.c
 *	  Deciding when pending changes move into the blocks, and who moves them.
 *
 * A fold is an ordinary part of some writer's transaction.  It takes the
 * changes that its snapshot sees, and replaces the blocks that its snapshot
 * sees, so every other snapshot finds either both or neither.  That is sound
 * at any isolation level, provided those blocks are the newest.
 *
 * The gate makes sure of it.  It is a row among the blocks, with an empty key,
 * that every fold updates first.  Whoever cannot lock it at once, or finds it
 * updated since their snapshot, leaves the work to a later writer.
 *
 * After loads that ran side by side there may be no later writer.  So a large
 * writer folds once more as it commits: what it could not fold before, and
 * what others have had to leave while it held the gate.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "adabas_core/index/merge.h"
#include "fdw/store/store_internal.h"

/* A writer folds at most this many changes more than it wrote. */
#define FOLD_SHARE 10000

/* Others may commit large writes during a last fold, but not without end. */
#define MAX_LAST_FOLDS 4

/* The FileIds to fold at commit, in TopTransactionContext. */
static List *files_to_revisit;

/*
 * The last of our transactions that folded under a newer snapshot than its
 * statement's.
 */
static TransactionId folded_ahead;

static const AdaRange gate_key = {{{(const uint8_t *) "", 0}, true},
								  {{(const uint8_t *) "", 0}, true}};

/*
 * The statements that a rule adds go on under the snapshot of the first, yet
 * see all that their transaction has done.  After a fold under a newer
 * snapshot, they would see our blocks beside those that another fold had
 * replaced.  They then see two gates as well.
 */
void
store_check_snapshot(AdaStore *store)
{
	AdaKeyScan *scan;
	AdaBlock block;
	int gates = 0;

	if (!TransactionIdIsValid(folded_ahead) ||
		folded_ahead != GetTopTransactionIdIfAny())
		return;
	scan = ada_store_open_blocks(store);
	ada_store_seek_keys(scan, &gate_key, false);
	while (ada_store_next_block(scan, &block))
		gates++;
	ada_store_close_keys(scan);
	if (gates > 1)
		store_fail_to_serialize();
}

/* Moves on to the next command, but not past any other transaction. */
static void
see_own_writes(AdaStore *store, Snapshot base)
{
	CommandCounterIncrement();
	PushCopiedSnapshot(base);
	UpdateActiveSnapshotCommandId();
	store_set_snapshot(store, GetActiveSnapshot());
	PopActiveSnapshot();
	store->command = GetCurrentCommandId(true);
}

/*
 * A snapshot that is older than one of our own folds sees two versions of the
 * gate, and the older one cannot be locked.
 */
static TM_Result
try_gate(AdaStore *store, LockWaitPolicy policy)
{
	Relation blocks = store_table(store, STORE_BLOCKS);
	AdaKeyScan *scan = ada_store_open_blocks(store);
	TupleTableSlot *gate = table_slot_create(blocks, NULL);
	TM_Result result = TM_Invisible;
	TM_FailureData failure;
	AdaBlock block;

	ada_store_seek_keys(scan, &gate_key, false);
	while (ada_store_next_block(scan, &block))
	{
		ItemPointerData place = key_scan_slot(scan)->tts_tid;

		ExecClearTuple(gate);
		result = table_tuple_lock(blocks, &place, store->snapshot, gate,
								  store->command, LockTupleExclusive, policy,
								  0, &failure);
		if (result != TM_Ok)
			break;
	}
	if (result == TM_Ok)
	{
		HeapTuple row = ExecCopySlotHeapTuple(gate);

		update_heap_row(blocks, &gate->tts_tid, row, store->command);
		if (!HeapTupleIsHeapOnly(row))
			store_index_row(store, STORE_BLOCKS, row, UNIQUE_CHECK_YES);
	}
	ExecDropSingleTupleTableSlot(gate);
	ada_store_close_keys(scan);
	return result;
}

/* Under the store's snapshot or, after waiting, under a newer one. */
bool
store_take_gate(AdaStore *store, bool wait)
{
	store->reads_unobserved = true;
	for (;;)
	{
		TM_Result result =
			try_gate(store, wait ? LockWaitBlock : LockWaitSkip);

		if (result == TM_Ok || !wait)
			return result == TM_Ok;
		if (IsolationUsesXactSnapshot())
			store_fail_to_serialize();
		if (result != TM_Updated)
			ada_corrupted("fold gate");
		store_take_new_snapshot(store);
	}
}

static void
merge_deferred(AdaStore *store)
{
	AdaMerge *merge = ada_merge_begin(current_arena(), store);
	BatchGroup group;

	while (batch_next(store->deferred, &group))
		ada_merge_apply(merge, group.entry, group.deltas, group.count);
	ada_merge_end(merge);
}

static void
leave_deferred_pending(AdaStore *store)
{
	BatchGroup group;

	while (batch_next(store->deferred, &group))
	{
		for (const AdaDelta *delta = group.deltas;
			 delta < group.deltas + group.count; delta++)
		{
			AdaChange change = {
				group.entry.key,
				ada_position(group.entry.occurrence, delta->isn),
				delta->sum > 0 ? 1 : -1};

			for (int left = abs(delta->sum); left > 0; left--)
				store_write_change(store, &change);
		}
	}
}

static uint64
fold_if_free(FileId id)
{
	uint64 folded = 0;
	AdaError error;
	AdaFile *file = store_try_open((FileBinding){InvalidOid, id}, InvalidOid,
								   STORE_WRITE, NULL, &error);

	if (file == NULL)
		return 0;
	if (store_take_gate(file->store, false))
		folded =
			ada_fold(arena_of(file->store->context), file->store, UINT64_MAX);
	store_close(file);
	return folded;
}

static void
revisit_files(XactEvent event, void *arg)
{
	List *files = files_to_revisit;
	ListCell *cell;

	files_to_revisit = NIL;
	if (event != XACT_EVENT_PRE_COMMIT || XactReadOnly)
		return;
	foreach(cell, files)
	{
		for (int round = 0; round < MAX_LAST_FOLDS; round++)
		{
			if (fold_if_free(*(FileId *) lfirst(cell)) < FOLD_SHARE)
				break;
		}
	}
}

static void
revisit_at_commit(FileId id)
{
	static bool is_registered;
	MemoryContext caller;
	ListCell *cell;

	if (!is_registered)
		RegisterXactCallback(revisit_files, NULL);
	is_registered = true;
	foreach(cell, files_to_revisit)
	{
		if (memcmp(lfirst(cell), &id, sizeof(id)) == 0)
			return;
	}
	caller = MemoryContextSwitchTo(TopTransactionContext);
	files_to_revisit =
		lappend(files_to_revisit, memcpy(palloc(sizeof(id)), &id, sizeof(id)));
	MemoryContextSwitchTo(caller);
}

/* Stores deferred changes, and folds if that is due. */
void
store_finish_changes(AdaStore *store, bool wait)
{
	MemoryContext caller;
	bool has_gate;

	if (!store->fold_is_due && store->deferred == NULL)
		return;
	if (store->changes_written + store->changes_deferred >= FOLD_SHARE)
		revisit_at_commit(store->definition->id);
	caller = MemoryContextSwitchTo(store->context);
	store->defers_changes = false;

	/*
	 * An old snapshot is the safe one, but a large batch is worth finding the
	 * gate open.
	 */
	if (store->deferred != NULL)
	{
		store_take_new_snapshot(store);
		folded_ahead = GetTopTransactionId();
	}
	else
		see_own_writes(store, store->snapshot);
	has_gate = store_take_gate(store, wait && !IsolationUsesXactSnapshot());

	if (store->deferred != NULL)
	{
		/* Serializable readers notice a write by its pending changes. */
		if (has_gate && !IsolationIsSerializable())
			merge_deferred(store);
		else
			leave_deferred_pending(store);
		batch_free(store->deferred);
		store->deferred = NULL;
		see_own_writes(store, store->snapshot);
	}
	if (has_gate)
		ada_fold(current_arena(), store, store->changes_written + FOLD_SHARE);
	CommandCounterIncrement();
	store->fold_is_due = false;
	MemoryContextSwitchTo(caller);
}

uint64
store_fold_all(AdaFile *file)
{
	uint64 folded;

	folded_ahead = GetTopTransactionId();
	store_take_gate(file->store, true);
	folded = ada_fold(arena_of(file->store->context), file->store, UINT64_MAX);
	CommandCounterIncrement();
	return folded;
}
