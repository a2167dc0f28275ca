/*
 * is_held.c
 *	  Does this transaction hold a record?
 *
 * The row's header knows, so we keep no list.  That way FOR UPDATE counts as a
 * hold, and rolling back to a savepoint ends one.
 */
#include "postgres.h"

#include "access/multixact.h"
#include "access/xact.h"
#include "storage/bufmgr.h"

#include "store/records.h"

static bool
is_locked_by_us(TransactionId xmax, uint16 infomask)
{
	MultiXactMember *members;
	int count;

	if ((infomask & HEAP_XMAX_INVALID) || HEAP_LOCKED_UPGRADED(infomask))
		return false;
	if (!(infomask & HEAP_XMAX_IS_MULTI))
		return HEAP_XMAX_IS_EXCL_LOCKED(infomask) &&
			   TransactionIdIsCurrentTransactionId(xmax);

	count = GetMultiXactIdMembers(xmax, &members, false,
								  HEAP_XMAX_IS_LOCKED_ONLY(infomask));
	for (int i = 0; i < count; i++)
	{
		if (members[i].status >= MultiXactStatusForNoKeyUpdate &&
			TransactionIdIsCurrentTransactionId(members[i].xid))
			return true;
	}
	return false;
}

static bool
row_is_held(BufferHeapTupleTableSlot *slot)
{
	HeapTupleHeaderData header;

	/* Others may be locking the row as we look. */
	LockBuffer(slot->buffer, BUFFER_LOCK_SHARE);
	memcpy(&header, slot->base.tuple->t_data, SizeofHeapTupleHeader);
	LockBuffer(slot->buffer, BUFFER_LOCK_UNLOCK);
	return TransactionIdIsCurrentTransactionId(
			   HeapTupleHeaderGetXmin(&header)) ||
		   is_locked_by_us(HeapTupleHeaderGetRawXmax(&header),
						   header.t_infomask);
}

bool
record_is_held(AdaFile *file, AdaIsn isn)
{
	AdaRecordScan *scan = ada_store_open_records(file->store);
	AdaRecord record;
	bool held = ada_store_fetch_record(scan, isn, &record) &&
				table_tuple_fetch_row_version(scan->table, &scan->place,
											  SnapshotAny, scan->slot) &&
				row_is_held((BufferHeapTupleTableSlot *) scan->slot);

	ada_store_close_records(scan);
	return held;
}
