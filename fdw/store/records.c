/*
 * records.c
 *	  Data Storage: reading records in sequence and by ISN.
 *
 * The address converter is the btree on ISN.  In front of it, each backend
 * remembers where it found an ISN last, in one table of bounded size for all
 * files.  Nothing ever invalidates such a hint: whatever row it leads to is
 * believed only if it is visible and has the ISN.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "store/store_internal.h"

/* At most 16 MB, allocated as ISNs are met. */
#define HINT_CHUNKS 1024
#define HINTS_PER_CHUNK 4096

/* A few look-ups do not repay the system call that makes hints safe. */
#define FETCHES_BEFORE_HINTS 3

#define PREFETCH_DISTANCE 8
#define PREFETCH_BYTES 192
#define PREFETCH_STEP 64

/* Block and offset; 0 for none. */
typedef uint32 Hint;

#define HINT_OFFSET_BITS 8
#define HINT_OFFSET_LIMIT (1 << HINT_OFFSET_BITS)

static Hint *hint_chunks[HINT_CHUNKS];

struct AdaRecordScan
{
	AdaStore *store;
	Relation table;
	TupleTableSlot *slot;
	struct varlena *detoasted;
	AdaBuffer deciphered;

	AdaSequence sequence;
	TableScanDesc physical;
	IndexScanDesc ranged;

	IndexScanDesc by_isn;
	ScanKeyData isn_key;
	uint64 fetches;
	BlockNumber nblocks; /* the table cannot shrink while we have it locked */
	AdaIsn last_isn;
	Hint last_hint;
};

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

/*
 * Both columns are NOT NULL and at fixed offsets, so there is nothing to
 * deform.
 */
typedef struct RecordRow
{
	int64 isn;
	struct varlena record;
} RecordRow;

static inline HeapTuple
row_in_slot(TupleTableSlot *slot)
{
	return ((HeapTupleTableSlot *) slot)->tuple;
}

static inline AdaIsn
isn_of_row(HeapTuple row)
{
	return (AdaIsn) ((RecordRow *) GETSTRUCT(row))->isn;
}

/* Returns whether the record may be read. */
static inline bool
read_row(AdaRecordScan *scan, HeapTuple row, AdaRecord *record)
{
	const Admission *admission = &scan->store->admission;
	struct varlena *bytes = &((RecordRow *) GETSTRUCT(row))->record;

	if (unlikely(VARATT_IS_EXTERNAL(bytes) || VARATT_IS_COMPRESSED(bytes)))
	{
		MemoryContext caller = MemoryContextSwitchTo(scan->store->context);

		if (scan->detoasted != NULL)
			pfree(scan->detoasted);
		scan->detoasted = NULL;
		scan->detoasted = bytes = detoast_attr(bytes);
		MemoryContextSwitchTo(caller);
	}
	record->isn = isn_of_row(row);
	record->bytes = bytes_of_varlena(bytes);
	if (unlikely(admission->cipher != NULL))
		record->bytes =
			cipher_open(admission->cipher, *record, &scan->deciphered);
	return likely(admission->criteria[FOR_READING] == NULL) ||
		   ada_criterion_matches(admission->criteria[FOR_READING], record,
								 &scan->store->scratch);
}

TupleTableSlot *
record_scan_slot(AdaRecordScan *scan)
{
	return scan->slot;
}

bool
record_scan_read_slot(AdaRecordScan *scan, AdaRecord *record)
{
	return read_row(scan, row_in_slot(scan->slot), record);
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
		if (read_row(scan, row, record))
			return true;
	}
	return false;
}

static inline Hint *
hint_for(const AdaRecordScan *scan, AdaIsn isn)
{
	/* Files start at different chunks, so that small ones do not collide. */
	uint32 chunk =
		(isn / HINTS_PER_CHUNK + RelationGetRelid(scan->table) * 307) %
		HINT_CHUNKS;

	if (unlikely(hint_chunks[chunk] == NULL))
		hint_chunks[chunk] = MemoryContextAllocZero(
			TopMemoryContext, sizeof(Hint) * HINTS_PER_CHUNK);
	return &hint_chunks[chunk][isn % HINTS_PER_CHUNK];
}

static bool
fetch_by_hint(AdaRecordScan *scan, AdaIsn isn, Hint hint)
{
	BlockNumber block = hint >> HINT_OFFSET_BITS;
	OffsetNumber offset = hint % HINT_OFFSET_LIMIT;
	bool call_again = false;
	ItemPointerData place;

	if (offset == InvalidOffsetNumber || block >= scan->nblocks)
		return false;
	ItemPointerSet(&place, block, offset);
	return table_index_fetch_tuple(scan->by_isn->xs_heapfetch, &place,
								   scan->store->snapshot, scan->slot,
								   &call_again, NULL) &&
		   isn_of_row(row_in_slot(scan->slot)) == isn;
}

/* Records are loaded in order, so a near ISN is likely to be a near row. */
static Hint
guess_from_neighbor(const AdaRecordScan *scan, AdaIsn isn)
{
	AdaIsn distance = isn - scan->last_isn;

	if (scan->last_hint == 0 ||
		distance >= HINT_OFFSET_LIMIT - scan->last_hint % HINT_OFFSET_LIMIT)
		return 0;
	return scan->last_hint + distance;
}

/* *hint is set to the start of the row's HOT chain, if a hint can say that. */
static bool
fetch_by_index(AdaRecordScan *scan, AdaIsn isn, Hint *hint)
{
	ItemPointerData root;
	BlockNumber block;
	OffsetNumber offset;

	scan->isn_key.sk_argument = Int64GetDatum(isn);
	index_rescan(scan->by_isn, &scan->isn_key, 1, NULL, 0);
	if (!next_from_index(scan, scan->by_isn, ForwardScanDirection, &root))
		return false;
	block = ItemPointerGetBlockNumber(&root);
	offset = ItemPointerGetOffsetNumber(&root);
	*hint = offset < HINT_OFFSET_LIMIT &&
					block <= PG_UINT32_MAX >> HINT_OFFSET_BITS
				? block << HINT_OFFSET_BITS | offset
				: 0;
	return true;
}

static bool
fetch_with_hints(AdaRecordScan *scan, AdaIsn isn)
{
	Hint *remembered = hint_for(scan, isn);
	Hint hint =
		*remembered != 0 ? *remembered : guess_from_neighbor(scan, isn);

	if (scan->nblocks == 0)
		scan->nblocks = RelationGetNumberOfBlocks(scan->table);
	if (!fetch_by_hint(scan, isn, hint) && !fetch_by_index(scan, isn, &hint))
		return false;
	*remembered = scan->last_hint = hint;
	scan->last_isn = isn;
	return true;
}

bool
ada_store_fetch_record(AdaRecordScan *scan, AdaIsn isn, AdaRecord *record)
{
	Hint unused;

	CHECK_FOR_INTERRUPTS();
	if (unlikely(scan->by_isn == NULL))
	{
		MemoryContext caller = MemoryContextSwitchTo(scan->store->context);

		scan->by_isn = begin_isn_scan(scan, 1);
		ScanKeyInit(&scan->isn_key, 1, BTEqualStrategyNumber, F_INT8EQ,
					(Datum) 0);
		MemoryContextSwitchTo(caller);
	}

	/* A wrong hint would put a predicate lock on somebody else's record. */
	if (++scan->fetches <= FETCHES_BEFORE_HINTS || IsolationIsSerializable()
			? !fetch_by_index(scan, isn, &unused)
			: !fetch_with_hints(scan, isn))
		return false;
	return record_scan_read_slot(scan, record);
}
