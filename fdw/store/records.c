/*
 * records.c
 *	  Data Storage: reading records in sequence, and through the btree on ISN.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "store/records.h"

#define PREFETCH_DISTANCE 8
#define PREFETCH_BYTES 192
#define PREFETCH_STEP 64

AdaRecordScan *
ada_store_open_records(AdaStore *store)
{
	AdaRecordScan *scan =
		MemoryContextAllocZero(store->context, sizeof(AdaRecordScan));
	MemoryContext caller = MemoryContextSwitchTo(store->context);

	store_begin_reading(store);
	scan->store = store;
	scan->table = store_table(store, STORE_RECORDS);
	scan->slot = table_slot_create(scan->table, NULL);
	scan->deciphered.arena = current_arena();
	MemoryContextSwitchTo(caller);
	return scan;
}

void
ada_store_close_records(AdaRecordScan *scan)
{
	ExecDropSingleTupleTableSlot(scan->slot);
	if (BufferIsValid(scan->buffer))
		ReleaseBuffer(scan->buffer);
	if (scan->physical != NULL)
		table_endscan(scan->physical);
	if (scan->ranged != NULL)
		index_endscan(scan->ranged);
	if (scan->by_isn != NULL)
		index_endscan(scan->by_isn);
	if (scan->detoasted != NULL)
		pfree(scan->detoasted);
	if (scan->deciphered.data != NULL)
		pfree(scan->deciphered.data);
	pfree(scan);
}

HeapTuple
record_row(AdaStore *store, AdaRecord record)
{
	Cipher *cipher = store->admission.cipher;
	Datum values[] = {
		Int64GetDatum(record.isn),
		datum_of_bytes(cipher != NULL
						   ? cipher_seal(cipher, record, &store->scratch)
						   : record.bytes)};
	HeapTuple row = form_store_row(store_table(store, STORE_RECORDS), values,
								   lengthof(values));

	pfree(DatumGetPointer(values[1]));
	return row;
}

static inline HeapTuple
row_in_slot(TupleTableSlot *slot)
{
	return ((HeapTupleTableSlot *) slot)->tuple;
}

static inline bool
read_row(AdaRecordScan *scan, HeapTupleHeader row, AdaRecord *record)
{
	const Admission *admission = &scan->store->admission;
	struct varlena *bytes = &record_row_at(row)->record;

	if (unlikely(VARATT_IS_EXTERNAL(bytes) || VARATT_IS_COMPRESSED(bytes)))
	{
		MemoryContext caller = MemoryContextSwitchTo(scan->store->context);

		if (scan->detoasted != NULL)
			pfree(scan->detoasted);
		scan->detoasted = NULL;
		scan->detoasted = bytes = detoast_attr(bytes);
		MemoryContextSwitchTo(caller);
	}
	record->isn = (AdaIsn) record_row_at(row)->isn;
	record->bytes = bytes_of_varlena(bytes);
	if (unlikely(admission->cipher != NULL))
		record->bytes =
			cipher_open(admission->cipher, *record, &scan->deciphered);
	return likely(admission->criteria[FOR_READING] == NULL) ||
		   ada_criterion_matches(admission->criteria[FOR_READING], record,
								 &scan->store->scratch);
}

bool
record_scan_read_row(AdaRecordScan *scan, HeapTupleHeader row,
					 AdaRecord *record)
{
	return read_row(scan, row, record);
}

static IndexScanDesc
begin_isn_scan(AdaRecordScan *scan, int nkeys)
{
	AdaStore *store = scan->store;
	MemoryContext caller = MemoryContextSwitchTo(store->context);
	IndexScanDesc result =
		begin_index_scan(scan->table, store_index(store, STORE_RECORDS),
						 store->snapshot, nkeys);

	MemoryContextSwitchTo(caller);
	return result;
}

static void
seek_physical(AdaRecordScan *scan)
{
	AdaStore *store = scan->store;

	if (scan->physical != NULL)
		table_rescan(scan->physical, NULL);
	else if (store->shared_scan != NULL && !store->is_finding_readable)
		scan->physical =
			table_beginscan_parallel(scan->table, store->shared_scan);
	else
		scan->physical =
			table_beginscan(scan->table, store->snapshot, 0, NULL);
}

void
ada_store_seek_records(AdaRecordScan *scan, AdaSequence sequence, AdaIsn low,
					   AdaIsn high)
{
	MemoryContext caller = MemoryContextSwitchTo(scan->store->context);
	ScanKeyData keys[2];

	scan->sequence = sequence;
	if (sequence == ADA_PHYSICAL)
		seek_physical(scan);
	else
	{
		if (scan->ranged == NULL)
			scan->ranged = begin_isn_scan(scan, 2);
		ScanKeyInit(&keys[0], 1, BTGreaterEqualStrategyNumber, F_INT8GE,
					Int64GetDatum(low));
		ScanKeyInit(&keys[1], 1, BTLessEqualStrategyNumber, F_INT8LE,
					Int64GetDatum(high));
		index_rescan(scan->ranged, keys, 2, NULL, 0);
	}
	MemoryContextSwitchTo(caller);
}

/*
 * A btree scan keeps what it allocates, so it must not run in the caller's
 * context.
 */
static bool
next_from_index(AdaRecordScan *scan, IndexScanDesc index,
				ScanDirection direction, ItemPointer root)
{
	MemoryContext caller = MemoryContextSwitchTo(scan->store->context);
	bool found = false;

	while (!found && index_getnext_tid(index, direction) != NULL)
	{
		CHECK_FOR_INTERRUPTS();
		*root = index->xs_heaptid;
		found = index_fetch_heap(index, scan->slot);
	}
	MemoryContextSwitchTo(caller);
	return found;
}

/*
 * A scan that filters spends most of its time waiting for rows to reach the
 * CPU.
 */
static inline void
prefetch_rows(HeapScanDesc heap)
{
	int current = (int) heap->rs_cindex;
	int last = Min(current + PREFETCH_DISTANCE, (int) heap->rs_ntuples - 1);
	Page page = BufferGetPage(heap->rs_cbuf);

	if (!(heap->rs_base.rs_flags & SO_ALLOW_PAGEMODE))
		return;
	for (int i = current == 0 ? 0 : current + PREFETCH_DISTANCE; i <= last;
		 i++)
	{
		const char *row = (const char *) PageGetItem(
			page, PageGetItemId(page, heap->rs_vistuples[i]));

		for (int offset = 0; offset < PREFETCH_BYTES; offset += PREFETCH_STEP)
			__builtin_prefetch(row + offset);
	}
}

static inline HeapTuple
next_row(AdaRecordScan *scan)
{
	ScanDirection direction = scan->sequence == ADA_DESCENDING
								  ? BackwardScanDirection
								  : ForwardScanDirection;
	ItemPointerData root;

	if (scan->sequence == ADA_PHYSICAL)
	{
		HeapTuple row = heap_getnext(scan->physical, direction);

		if (row != NULL)
			prefetch_rows((HeapScanDesc) scan->physical);
		return row;
	}
	return next_from_index(scan, scan->ranged, direction, &root)
			   ? row_in_slot(scan->slot)
			   : NULL;
}

bool
ada_store_next_record(AdaRecordScan *scan, AdaRecord *record)
{
	HeapTuple row;

	while ((row = next_row(scan)) != NULL)
	{
		if (read_row(scan, row->t_data, record))
			return true;
	}
	return false;
}

bool
record_scan_find(AdaRecordScan *scan, AdaIsn isn, ItemPointer root)
{
	ScanKeyData key;

	if (scan->by_isn == NULL)
		scan->by_isn = begin_isn_scan(scan, 1);
	ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_INT8EQ, Int64GetDatum(isn));
	index_rescan(scan->by_isn, &key, 1, NULL, 0);
	return next_from_index(scan, scan->by_isn, ForwardScanDirection, root);
}
