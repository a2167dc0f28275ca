/*
 * writes.c
 *	  Data Storage: holding and writing records.
 *
 * A hold is the row lock.  A duplicate must come back as an answer, not as an
 * error, both for ON CONFLICT DO NOTHING and for response code 198.  So the
 * rows that can be refused go in speculatively, as they do for ON CONFLICT.
 * Each is confirmed before the next is tried, because logical decoding fails
 * on a transaction that has two speculations open.  When one is refused, those
 * before it are withdrawn.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/snapmgr.h"

#include "store/records.h"

static const LockTupleMode lock_modes[] = {
	[ADA_HOLD_KEY_SHARE] = LockTupleKeyShare,
	[ADA_HOLD_SHARE] = LockTupleShare,
	[ADA_HOLD_UPDATE] = LockTupleNoKeyExclusive,
	[ADA_HOLD_EXCLUSIVE] = LockTupleExclusive};

static void
fail_changed_meanwhile(void)
{
	ereport(
		ERROR, errcode(ERRCODE_TRIGGERED_DATA_CHANGE_VIOLATION),
		errmsg(
			"record to be changed was already modified by an operation triggered by the current command"),
		errhint(
			"Consider using an AFTER trigger instead of a BEFORE trigger to propagate changes to other rows."));
}

static AdaHoldResult
explain_lock_failure(AdaStore *store, TM_Result result,
					 const TM_FailureData *failure)
{
	switch (result)
	{
		case TM_WouldBlock:
			return ADA_HOLD_BUSY;
		case TM_SelfModified:
			if (failure->cmax != store->command &&
				store->access >= STORE_WRITE)
				fail_changed_meanwhile();
			return ADA_HOLD_WRITTEN;
		case TM_Updated:
		case TM_Deleted:
			if (IsolationUsesXactSnapshot())
				ereport(
					ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
					errmsg("could not serialize access due to concurrent %s",
						   result == TM_Updated ? "update" : "delete"));
			return ADA_HOLD_GONE;
		default:
			elog(ERROR, "unexpected result of table_tuple_lock: %d", result);
	}
}

AdaHoldResult
ada_store_hold(AdaStore *store, AdaIsn isn, AdaHoldMode mode, bool wait,
			   AdaRecord *record)
{
	uint8 flags = TUPLE_LOCK_FLAG_LOCK_UPDATE_IN_PROGRESS;
	TM_FailureData failure;
	TupleTableSlot *slot;
	TM_Result result;

	if (store->hold_scan == NULL)
		store->hold_scan = ada_store_open_records(store);
	if (!ada_store_fetch_record(store->hold_scan, isn, record))
		return ADA_HOLD_GONE;

	if (!IsolationUsesXactSnapshot())
		flags |= TUPLE_LOCK_FLAG_FIND_LAST_VERSION;
	store->held = store->hold_scan->place;
	slot = ExecClearTuple(store->hold_scan->slot);
	result = table_tuple_lock(
		store_table(store, STORE_RECORDS), &store->held, store->snapshot, slot,
		store->command, lock_modes[mode], wait ? LockWaitBlock : LockWaitSkip,
		flags, &failure);
	if (result != TM_Ok)
		return explain_lock_failure(store, result, &failure);
	if (!record_scan_read_row(
			store->hold_scan,
			ExecFetchSlotHeapTuple(slot, false, NULL)->t_data, record))
		return ADA_HOLD_GONE;
	return failure.traversed ? ADA_HELD_NEWER : ADA_HELD;
}

/* The i-th row that a write adds; ADA_CONFLICT_ON_ISN is the record's own. */
static StorePart
part_of_row(int i)
{
	return i == ADA_CONFLICT_ON_ISN ? STORE_RECORDS : STORE_CLAIMS;
}

/* Adds the i-th row, unless the index suspects a duplicate. */
static bool
try_to_insert(AdaStore *store, const AdaWrite *write, int i, ItemPointer place)
{
	StorePart part = part_of_row(i);
	Relation table = store_table(store, part);
	TransactionId xid = GetCurrentTransactionId();
	HeapTuple row = part == STORE_RECORDS ? record_row(store, write->record)
										  : claim_row(store, write->claims[i],
													  write->record.isn);
	uint32 token = SpeculativeInsertionLockAcquire(xid);
	bool is_unique;

	HeapTupleHeaderSetSpeculativeToken(row->t_data, token);
	heap_insert(table, row, store->command, HEAP_INSERT_SPECULATIVE, NULL);
	*place = row->t_self;
	is_unique = store_index_row(store, part, row, UNIQUE_CHECK_PARTIAL);
	if (is_unique)
		heap_finish_speculative(table, place);
	else
		heap_abort_speculative(table, place);
	SpeculativeInsertionLockRelease(xid);
	heap_freetuple(row);
	return is_unique;
}

/*
 * Takes back a row that this command has added.  Only a later command can
 * delete it, and a snapshot of that very command would still see it.  So the
 * next command does, and the transaction steps over that one.
 */
static void
withdraw(AdaStore *store, StorePart part, ItemPointer place)
{
	CommandId next = store->command + 1;

	do
	{
		(void) GetCurrentCommandId(true);
		CommandCounterIncrement();
	} while (GetCurrentCommandId(false) <= next);
	if (delete_heap_row(store_table(store, part), place, next) != TM_Ok)
		elog(ERROR, "could not withdraw a row of a refused record");
}

/* Finds the rows that have the same key as the i-th. */
static IndexScanDesc
scan_rivals(AdaStore *store, const AdaWrite *write, int i, Snapshot snapshot)
{
	StorePart part = part_of_row(i);
	IndexScanDesc scan = begin_index_scan(
		store_table(store, part), store_index(store, part), snapshot, 1);
	ScanKeyData key;

	if (part == STORE_RECORDS)
		ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_INT8EQ,
					Int64GetDatum(write->record.isn));
	else
		ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_BYTEAEQ,
					datum_of_bytes(write->claims[i]));
	index_rescan(scan, &key, 1, NULL, 0);
	return scan;
}

static bool
is_ours_or_visible(AdaStore *store, Relation table, TupleTableSlot *slot)
{
	HeapTuple row = ExecFetchSlotHeapTuple(slot, false, NULL);

	return TransactionIdIsCurrentTransactionId(
			   HeapTupleHeaderGetXmin(row->t_data)) ||
		   table_tuple_satisfies_snapshot(table, slot, store->snapshot);
}

/* Is there a rival for good?  If its fate is open, waits and returns false. */
static bool
rival_stays(AdaStore *store, const AdaWrite *write, int conflict)
{
	Relation table = store_table(store, part_of_row(conflict));
	TupleTableSlot *slot = table_slot_create(table, NULL);
	SnapshotData dirty;
	IndexScanDesc scan;
	ItemPointerData place;
	TransactionId rival;
	bool found;

	InitDirtySnapshot(dirty);
	scan = scan_rivals(store, write, conflict, &dirty);
	found = index_getnext_slot(scan, ForwardScanDirection, slot);
	place = slot->tts_tid;
	store->conflict_is_invisible =
		found && !is_ours_or_visible(store, table, slot);
	ExecDropSingleTupleTableSlot(slot);
	index_endscan(scan);
	if (!found)
		return false;

	rival = TransactionIdIsValid(dirty.xmin) ? dirty.xmin : dirty.xmax;
	if (!TransactionIdIsValid(rival))
		return true;
	if (dirty.speculativeToken != 0)
		SpeculativeInsertionWait(dirty.xmin, dirty.speculativeToken);
	else
		XactLockTableWait(rival, table, &place, XLTW_InsertIndexUnique);
	return false;
}

/*
 * A look-up by ISN or by unique value stops at one record.  So a transaction
 * cannot take a key from a record that it goes on seeing, because another has
 * deleted that since its snapshot.  SnapshotAny leaves no predicate lock.
 */
static void
require_unseen_key(AdaStore *store, const AdaWrite *write, int i)
{
	Relation table = store_table(store, part_of_row(i));
	TupleTableSlot *slot = table_slot_create(table, NULL);
	IndexScanDesc scan = scan_rivals(store, write, i, SnapshotAny);

	while (index_getnext_slot(scan, ForwardScanDirection, slot))
	{
		HeapTupleHeader row =
			ExecFetchSlotHeapTuple(slot, false, NULL)->t_data;

		/* Its xmax is settled: had it been open, we would have waited. */
		if (table_tuple_satisfies_snapshot(table, slot, store->snapshot) &&
			!TransactionIdIsCurrentTransactionId(
				HeapTupleHeaderGetXmin(row)) &&
			!TransactionIdIsCurrentTransactionId(
				HeapTupleHeaderGetUpdateXid(row)))
			ereport(
				ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not serialize access due to concurrent delete"));
	}
	ExecDropSingleTupleTableSlot(slot);
	index_endscan(scan);
}

/* Returns false if another record has the key of the i-th row for good. */
static bool
insert_unique(AdaStore *store, const AdaWrite *write, int i, ItemPointer place)
{
	while (!try_to_insert(store, write, i, place))
	{
		CHECK_FOR_INTERRUPTS();
		if (rival_stays(store, write, i))
			return false;
	}
	if (IsolationUsesXactSnapshot())
		require_unseen_key(store, write, i);
	return true;
}

/* Adds the record of an insert and the claims of any write: all, or none. */
static bool
insert_rows(AdaStore *store, const AdaWrite *write, int *conflict)
{
	int first = write->kind == ADA_INSERT ? ADA_CONFLICT_ON_ISN : 0;
	ItemPointerData *places =
		palloc(sizeof(ItemPointerData) * (write->nclaims - first));
	int end = first;

	while (end < write->nclaims &&
		   insert_unique(store, write, end, &places[end - first]))
		end++;
	for (int i = first; end < write->nclaims && i < end; i++)
		withdraw(store, part_of_row(i), &places[i - first]);
	pfree(places);
	*conflict = end;
	return end == write->nclaims;
}

/* We hold the row, so only a constraint's function can get in the way. */
static void
replace_held(AdaStore *store, const AdaWrite *write)
{
	Relation table = store_table(store, STORE_RECORDS);
	TM_Result result;

	if (write->kind == ADA_DELETE)
	{
		result = delete_heap_row(table, &store->held, store->command);
		store->top_deleted = Max(store->top_deleted, write->record.isn);
	}
	else
	{
		HeapTuple row = record_row(store, write->record);

		result = update_heap_row(table, &store->held, row, store->command);
		if (result == TM_Ok && !HeapTupleIsHeapOnly(row))
			store_index_row(store, STORE_RECORDS, row, UNIQUE_CHECK_YES);
		heap_freetuple(row);
	}
	if (result == TM_SelfModified)
		fail_changed_meanwhile();
	if (result != TM_Ok)
		elog(ERROR, "unexpected result of changing a held record: %d", result);
}

bool
ada_store_write(AdaStore *store, const AdaWrite *write, int *conflict)
{
	if (!bulk_try_to_add(store, write) && !insert_rows(store, write, conflict))
	{
		store->top_is_known &= *conflict != ADA_CONFLICT_ON_ISN;
		return false;
	}
	for (int i = 0; i < write->nreleases; i++)
		store_release_claim(store, write->releases[i]);
	if (write->kind == ADA_UPDATE || write->kind == ADA_DELETE)
		replace_held(store, write);
	store->top_isn = Max(store->top_isn, write->record.isn);
	return true;
}
