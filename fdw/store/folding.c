/*
 * folding.c
 *	  Moving pending changes into the blocks, as a transaction commits.
 *
 * By then the transaction has run its last statement, so none of its own
 * snapshots will meet the result.  It folds under a new snapshot, after it has
 * updated the gate.  docs/architecture.md has the whole argument.
 *
 * Only another extension's callback can still run a statement.  To that, the
 * fold is like any rebuilding of the lists; see old_snapshots.c.
 */
#include "postgres.h"

#include "access/xact.h"
#include "common/pg_prng.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "storage/latch.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "store/store_internal.h"

/* So many changes repay a fold, whatever old blocks it has to step over. */
#define CHANGES_WORTH_ANY_FOLD 10000

/* So many repay reading one page of the table of changes, dead or alive. */
#define CHANGES_WORTH_A_PAGE 100

/* One pause for the gate takes about as long as writing so many rows. */
#define PAUSE_MILLISECONDS 10
#define CHANGES_PER_PAUSE 2000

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
 * A large writer folds its private changes even so.  It takes in the rows too
 * only as often as it repays reading them all.  Chance decides that, because
 * nothing is shared in which writers could add up their work.
 */
static bool
repays_reading_rows(AdaStore *store, const WrittenFile *written)
{
	BlockNumber pages =
		RelationGetNumberOfBlocks(store_table(store, STORE_CHANGES));

	return pg_prng_uint64_range(&pg_global_prng_state, 0, pages) <=
		   written->changes / CHANGES_WORTH_A_PAGE;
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
		bool is_timely;

		CHECK_FOR_INTERRUPTS();
		store_set_snapshot(store, GetLatestSnapshot());
		gate = gate_read(store);
		if (gate == NULL)
			ada_corrupted("gate");
		is_timely = must_fold || last_fold_is_settled(store, gate);
		if (!is_timely && written->changes < CHANGES_WORTH_ANY_FOLD)
			return false;
		store->skips_change_rows =
			!is_timely && !repays_reading_rows(store, written);
		if (gate_update(store, gate, must_fold ? LockWaitBlock : LockWaitSkip))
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
	SorterScan *scan = private_changes_begin_scan(store);
	AdaChangeGroup group;

	while (scan != NULL && sorter_next(scan, &group))
	{
		for (int i = 0; i < group.count; i++)
			store_write_change(store, &(AdaChange){group.key,
												   group.deltas[i].position,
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
	{
		store_note_rebuilding(store);
		ada_fold(current_arena(), store);
	}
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

	store_callback_is_in_time = true;
	store_is_committing =
		event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE;
	if (!store_is_committing)
	{
		written_files_forget();
		return;
	}
	foreach(cell, written_files_in_order())
		commit_file(lfirst(cell));
	private_changes_discard();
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
