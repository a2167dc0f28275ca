/*
 * record_places.c
 *	  Fetching records by ISN, mostly without a descent of the btree.
 *
 * Each backend remembers where it found an ISN last, in one table of bounded
 * size for all files.  Failing that, it guesses: a load puts the records in
 * order, so a page's first ISN tells how far away another lies.  Nothing ever
 * invalidates a hint or checks a guess beforehand.  Whatever row they lead to
 * is believed only if it is visible and has the ISN.
 */
#include "postgres.h"

#include <math.h>

#include "access/xact.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "utils/memutils.h"

#include "store/records.h"

/* At most 16 MB, allocated as ISNs are met. */
#define HINT_CHUNKS 1024
#define HINTS_PER_CHUNK 4096

/* A connection that fetches fewer would not repay that memory. */
#define FETCHES_BEFORE_HINTS 2000

#define PAGES_PER_GUESS 4
#define MAX_CREDIT 16
#define COST_OF_MISS 4

/* Block and offset; 0 for none. */
typedef uint32 Hint;

#define HINT_OFFSET_BITS 8
#define HINT_OFFSET_LIMIT (1 << HINT_OFFSET_BITS)

static Hint *hint_chunks[HINT_CHUNKS];
static uint64 fetches;

/* Files start at different chunks, so that small ones do not collide. */
static inline Hint **
chunk_for(const AdaRecordScan *scan, AdaIsn isn)
{
	return &hint_chunks[(isn / HINTS_PER_CHUNK +
						 RelationGetRelid(scan->table) * 307) %
						HINT_CHUNKS];
}

static inline void
remember(const AdaRecordScan *scan, AdaIsn isn, BlockNumber block,
		 OffsetNumber offset)
{
	Hint **chunk = chunk_for(scan, isn);

	if (unlikely(*chunk == NULL) && fetches >= FETCHES_BEFORE_HINTS)
		*chunk = MemoryContextAllocZero(TopMemoryContext,
										sizeof(Hint) * HINTS_PER_CHUNK);
	if (*chunk != NULL && offset < HINT_OFFSET_LIMIT &&
		block <= PG_UINT32_MAX >> HINT_OFFSET_BITS)
		(*chunk)[isn % HINTS_PER_CHUNK] = block << HINT_OFFSET_BITS | offset;
}

/* The size that the storage manager saw last spares most calls of the kernel.
 */
static bool
has_block(AdaRecordScan *scan, BlockNumber block)
{
	BlockNumber known;

	if (scan->nblocks != 0)
		return block < scan->nblocks;
	known = RelationGetSmgr(scan->table)->smgr_cached_nblocks[MAIN_FORKNUM];
	if (known != InvalidBlockNumber && block < known)
		return true;
	scan->nblocks = RelationGetNumberOfBlocks(scan->table);
	return block < scan->nblocks;
}

/* The visible row at that offset of the locked page, if it has the ISN. */
static inline HeapTupleHeader
row_at(AdaRecordScan *scan, Page page, int64 offset, AdaIsn isn,
	   bool follows_chain)
{
	Snapshot snapshot = scan->store->snapshot;
	HeapTupleData row = {.t_tableOid = RelationGetRelid(scan->table)};
	ItemId item;

	if (offset < FirstOffsetNumber ||
		offset > (int) PageGetMaxOffsetNumber(page))
		return NULL;
	item = PageGetItemId(page, offset);
	ItemPointerSet(&row.t_self, scan->landmark.block, offset);
	if (ItemIdIsNormal(item))
	{
		row.t_data = (HeapTupleHeader) PageGetItem(page, item);
		row.t_len = ItemIdGetLength(item);
		if (record_row_at(row.t_data)->isn != isn)
			return NULL;
		if ((PageIsAllVisible(page) && !snapshot->takenDuringRecovery) ||
			HeapTupleSatisfiesVisibility(&row, snapshot, scan->buffer))
		{
			if (follows_chain)
				scan->place = row.t_self;
			return row.t_data;
		}
	}
	scan->place = follows_chain ? row.t_self : scan->place;
	return follows_chain &&
				   heap_hot_search_buffer(&scan->place, scan->table,
										  scan->buffer, snapshot, &row, NULL,
										  true) &&
				   record_row_at(row.t_data)->isn == isn
			   ? row.t_data
			   : NULL;
}

static void
note_landmark(AdaRecordScan *scan, Page page)
{
	scan->landmark.rows = PageGetMaxOffsetNumber(page);
	for (int offset = FirstOffsetNumber; offset <= scan->landmark.rows;
		 offset++)
	{
		ItemId item = PageGetItemId(page, offset);

		if (!ItemIdIsNormal(item))
			continue;
		scan->landmark.first_isn =
			record_row_at((HeapTupleHeader) PageGetItem(page, item))->isn -
			(offset - FirstOffsetNumber);
		return;
	}
	scan->landmark.rows = 0;
}

/*
 * Looks for the first ISN at an offset or, with none, where the page's first
 * row suggests.  Then takes the records after it that lie in step, under the
 * same lock.  Returns the number of all these.
 */
static int
fetch_from_page(AdaRecordScan *scan, BlockNumber block, int64 offset,
				const AdaIsn *isns, int count, AdaRecord *records)
{
	const Admission *admission = &scan->store->admission;
	Buffer previous = scan->buffer;
	HeapTupleHeader first;
	Page page;
	int taken = 1;

	if (!has_block(scan, block))
		return 0;
	scan->buffer = ReleaseAndReadBuffer(scan->buffer, scan->table, block);
	if (scan->buffer != previous)
		heap_page_prune_opt(scan->table, scan->buffer);
	page = BufferGetPage(scan->buffer);
	scan->landmark.block = block;
	LockBuffer(scan->buffer, BUFFER_LOCK_SHARE);
	if (offset == InvalidOffsetNumber)
	{
		note_landmark(scan, page);
		offset = isns[0] - scan->landmark.first_isn + FirstOffsetNumber;
	}
	else
	{
		scan->landmark.first_isn = isns[0] - (offset - FirstOffsetNumber);
		scan->landmark.rows = PageGetMaxOffsetNumber(page);
	}
	first = row_at(scan, page, offset, isns[0], true);
	for (; first != NULL && taken < count && admission->cipher == NULL &&
		   admission->criteria[FOR_READING] == NULL;
		 taken++)
	{
		int64 next = offset + isns[taken] - isns[0];
		HeapTupleHeader row = row_at(scan, page, next, isns[taken], false);
		struct varlena *bytes =
			row != NULL ? &record_row_at(row)->record : NULL;

		if (row == NULL || VARATT_IS_EXTERNAL(bytes) ||
			VARATT_IS_COMPRESSED(bytes))
			break;
		records[taken] = (AdaRecord){isns[taken], bytes_of_varlena(bytes)};
		remember(scan, isns[taken], block, next);
	}
	LockBuffer(scan->buffer, BUFFER_LOCK_UNLOCK);
	if (first == NULL)
		return 0;
	remember(scan, isns[0], block, offset);
	pgstat_count_heap_fetch(scan->table);
	if (!record_scan_read_row(scan, first, records))
		records[0].bytes = ADA_ABSENT;
	return taken;
}

/* Far from the landmark, the average of all pages before it is the better
 * guide. */
static int64
guess_block(const AdaRecordScan *scan, AdaIsn isn)
{
	double distance = (double) (isn - scan->landmark.first_isn);
	double rows = scan->landmark.rows;
	double average =
		(double) scan->landmark.first_isn / Max(scan->landmark.block, 1);

	if (fabs(distance) > 2 * rows && average > rows / 2 && average < rows * 2)
		rows = average;
	return scan->landmark.block + (int64) floor(distance / rows);
}

/* In a file that is out of order, guessing soon runs out of credit. */
static int
fetch_by_guess(AdaRecordScan *scan, const AdaIsn *isns, int count,
			   AdaRecord *records)
{
	int64 previous = -1;

	scan->credit = Min(scan->credit + 1, MAX_CREDIT);
	for (int i = 0;
		 scan->credit > 0 && i < PAGES_PER_GUESS && scan->landmark.rows > 0;
		 i++)
	{
		int64 block = Max(guess_block(scan, isns[0]), 0);
		int taken;

		if (block > MaxBlockNumber || !has_block(scan, block))
			block = (int64) scan->nblocks - 1;
		if (block == previous || block < 0)
			break;
		taken = fetch_from_page(scan, block, InvalidOffsetNumber, isns, count,
								records);
		if (taken > 0)
			return taken;
		previous = block;
	}
	if (previous >= 0)
		scan->credit -= COST_OF_MISS * PAGES_PER_GUESS;
	return 0;
}

static bool
fetch_by_index(AdaRecordScan *scan, AdaIsn isn, AdaRecord *record)
{
	ItemPointerData root;

	if (!record_scan_find(scan, isn, &root))
		return false;
	scan->place = scan->slot->tts_tid;
	scan->landmark.block = ItemPointerGetBlockNumber(&root);
	scan->landmark.first_isn =
		(int64) isn - (ItemPointerGetOffsetNumber(&root) - FirstOffsetNumber);
	scan->landmark.rows = PageGetMaxOffsetNumber(
		BufferGetPage(((BufferHeapTupleTableSlot *) scan->slot)->buffer));
	remember(scan, isn, scan->landmark.block,
			 ItemPointerGetOffsetNumber(&root));
	return record_scan_read_row(
		scan, ExecFetchSlotHeapTuple(scan->slot, false, NULL)->t_data, record);
}

int
ada_store_fetch_records(AdaRecordScan *scan, const AdaIsn *isns, int count,
						AdaRecord *records)
{
	const Hint *chunk = *chunk_for(scan, isns[0]);
	Hint hint = chunk != NULL ? chunk[isns[0] % HINTS_PER_CHUNK] : 0;
	int taken = 0;

	CHECK_FOR_INTERRUPTS();
	fetches++;

	/* Only the btree leaves the right predicate locks. */
	if (hint != 0 && !IsolationIsSerializable())
		taken =
			fetch_from_page(scan, hint >> HINT_OFFSET_BITS,
							hint % HINT_OFFSET_LIMIT, isns, count, records);
	else if (!IsolationIsSerializable())
		taken = fetch_by_guess(scan, isns, count, records);
	if (taken == 0 && !fetch_by_index(scan, isns[0], records))
		records[0].bytes = ADA_ABSENT;
	return Max(taken, 1);
}

bool
ada_store_fetch_record(AdaRecordScan *scan, AdaIsn isn, AdaRecord *record)
{
	ada_store_fetch_records(scan, &isn, 1, record);
	return record->bytes.data != NULL;
}
