/*
 * isns.c
 *	  Handing out ISNs.
 *
 * Sites link files by ISN, so none is given twice.  New ones come from a
 * sequence.  An insert that names its ISN leaves the sequence alone, because
 * a rollback could not take that back: instead the sequence catches up with
 * the highest record when it is next used, and with any record that is
 * deleted.  Two backends that do so at once may draw the same number; then
 * the unique index refuses one, and it draws again.
 */
#include "postgres.h"

#include "commands/sequence.h"
#include "storage/lmgr.h"
#include "utils/fmgrprotos.h"
#include "utils/snapmgr.h"

#include "store/relations.h"
#include "store/store_internal.h"

AdaIsn
store_highest_isn(AdaStore *store, int64 low)
{
	Relation table = store_table(store, STORE_RECORDS);
	IndexScanDesc scan = begin_index_scan(
		table, store_index(store, STORE_RECORDS), SnapshotSelf, 1);
	TupleTableSlot *slot = table_slot_create(table, NULL);
	AdaIsn isn = 0;
	ScanKeyData key;
	bool is_null;

	ScanKeyInit(&key, 1, BTGreaterEqualStrategyNumber, F_INT8GE,
				Int64GetDatum(low));
	index_rescan(scan, &key, 1, NULL, 0);
	if (index_getnext_slot(scan, BackwardScanDirection, slot))
		isn = DatumGetInt64(slot_getattr(slot, 1, &is_null));
	ExecDropSingleTupleTableSlot(slot);
	index_endscan(scan);
	return isn;
}

/* Sees to it that the sequence has passed an ISN. */
void
store_retire_isns(AdaStore *store, AdaIsn through)
{
	Datum sequence =
		ObjectIdGetDatum(store->definition->relations[STORE_SEQUENCE]);
	LOCAL_FCINFO(call, 1);
	Privileged saved;
	Datum last;

	if (through == 0)
		return;

	/* Of two backends that do this at once, the later must not set it back. */
	LockDatabaseObject(RelationRelationId, DatumGetObjectId(sequence), 0,
					   ExclusiveLock);
	saved = privileged_begin();
	InitFunctionCallInfoData(*call, NULL, 1, InvalidOid, NULL, NULL);
	call->args[0] = (NullableDatum){sequence, false};
	last = pg_sequence_last_value(call);
	if (call->isnull || DatumGetInt64(last) < through)
		DirectFunctionCall2(setval_oid, sequence, Int64GetDatum(through));
	privileged_end(saved);
	UnlockDatabaseObject(RelationRelationId, DatumGetObjectId(sequence), 0,
						 ExclusiveLock);
}

AdaIsn
ada_store_next_isn(AdaStore *store)
{
	Oid sequence = store->definition->relations[STORE_SEQUENCE];
	int64 isn = nextval_internal(sequence, false);

	/* Looking no lower spares us the dead rows of records that were deleted.
	 */
	if (!store->top_is_known)
	{
		AdaIsn highest = store_highest_isn(store, isn);

		store->top_isn = Max(store->top_isn, highest);
		store->top_is_known = true;
	}
	if (store->top_isn == ADA_MAX_ISN)
		return 0;
	if (isn <= store->top_isn)
	{
		store_retire_isns(store, store->top_isn);
		isn = nextval_internal(sequence, false);
	}
	return isn <= ADA_MAX_ISN ? (AdaIsn) isn : 0;
}
