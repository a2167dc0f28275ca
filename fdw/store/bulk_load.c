/*
 * bulk_load.c
 *	  Adding many records or claims at once, as COPY adds rows to a table.
 *
 * A row that waits in a buffer can no longer be refused.  For a new file the
 * engine has ruled out duplicates.  For any other, a record takes this way
 * only if the indexes have no trace of its ISN and unique values.
 */
#include "postgres.h"

#include "access/xact.h"
#include "common/hashfn.h"
#include "lib/bloomfilter.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

#define ROWS_PER_INSERT 1000
#define BYTES_PER_INSERT (256 * 1024)
#define WAITING_HASHES 65536

/* With more, the filter only spares fewer looks into the index. */
#define FILTERED_KEYS 4000000

/* Rows on their way into one table. */
typedef struct RowBuffer
{
	AdaStore *store;
	StorePart part;
	bool updates_index; /* else it is rebuilt at the end */
	BulkInsertState state;
	MemoryContext context; /* of the rows */
	TupleTableSlot *slots[ROWS_PER_INSERT];
	int count;
	size_t bytes;

	/* Unless the file is new. */
	IndexScanDesc rivals;
	bloom_filter *all_keys;        /* if no others can be in the table */
	bool may_wait[WAITING_HASHES]; /* by the hash of a row's key */
} RowBuffer;

void
bulk_begin(AdaStore *store, StorePart part, bool updates_index)
{
	RowBuffer *rows = palloc0(sizeof(RowBuffer));

	rows->store = store;
	rows->part = part;
	rows->updates_index = updates_index;
	rows->state = GetBulkInsertState();
	rows->context = AllocSetContextCreate(CurrentMemoryContext, "Adabas rows",
										  ALLOCSET_DEFAULT_SIZES);
	store->bulk_rows[part] = rows;
}

static void
flush_rows(RowBuffer *rows)
{
	MemoryContext caller = MemoryContextSwitchTo(rows->context);

	if (rows->count > 0)
		heap_multi_insert(store_table(rows->store, rows->part), rows->slots,
						  rows->count, rows->store->command, 0, rows->state);
	for (int i = 0; i < rows->count; i++)
	{
		HeapTuple row = ExecFetchSlotHeapTuple(rows->slots[i], false, NULL);

		row->t_self = rows->slots[i]->tts_tid;

		/* Another transaction may have taken the key since we looked. */
		if (rows->updates_index && !store_index_row(rows->store, rows->part,
													row, UNIQUE_CHECK_PARTIAL))
			store_fail_to_serialize();
		ExecClearTuple(rows->slots[i]);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextReset(rows->context);
	memset(rows->may_wait, 0, sizeof(rows->may_wait));
	rows->count = 0;
	rows->bytes = 0;
}

/* The row was made in rows->context. */
static void
add_row(RowBuffer *rows, HeapTuple row, uint32 hash)
{
	TupleTableSlot **slot = &rows->slots[rows->count++];

	if (*slot == NULL)
	{
		MemoryContext caller =
			MemoryContextSwitchTo(MemoryContextGetParent(rows->context));

		*slot = MakeSingleTupleTableSlot(
			RelationGetDescr(store_table(rows->store, rows->part)),
			&TTSOpsHeapTuple);
		MemoryContextSwitchTo(caller);
	}
	ExecStoreHeapTuple(row, *slot, true);
	rows->may_wait[hash % WAITING_HASHES] = true;
	rows->bytes += row->t_len;
	if (rows->count == ROWS_PER_INSERT || rows->bytes >= BYTES_PER_INSERT)
		flush_rows(rows);
}

void
bulk_end(AdaStore *store, StorePart part)
{
	RowBuffer *rows = store->bulk_rows[part];

	flush_rows(rows);
	for (int i = 0; i < ROWS_PER_INSERT && rows->slots[i] != NULL; i++)
		ExecDropSingleTupleTableSlot(rows->slots[i]);
	FreeBulkInsertState(rows->state);
	if (rows->rivals != NULL)
		index_endscan(rows->rivals);
	if (rows->all_keys != NULL)
		bloom_free(rows->all_keys);
	store->bulk_rows[part] = NULL;
	CommandCounterIncrement();
	if (!rows->updates_index)
	{
		store_close_indexes(store, part);
		rebuild_indexes(store->definition->relations[part]);
		CommandCounterIncrement();
	}
}

static void
add_record(AdaStore *store, AdaRecord record)
{
	RowBuffer *rows = store->bulk_rows[STORE_RECORDS];
	MemoryContext caller = MemoryContextSwitchTo(rows->context);
	HeapTuple row = record_row(store, record);

	MemoryContextSwitchTo(caller);
	add_row(rows, row, record.isn);
}

void
ada_store_add_claim(AdaStore *store, AdaBytes key, AdaIsn isn)
{
	RowBuffer *rows = store->bulk_rows[STORE_CLAIMS];
	MemoryContext caller = MemoryContextSwitchTo(rows->context);
	HeapTuple row = claim_row(store, key, isn);

	MemoryContextSwitchTo(caller);
	add_row(rows, row, hash_bytes(key.data, (int) key.length));
}

/* Has the index an entry for this key, dead or alive? */
static bool
has_trace(RowBuffer *rows, uint32 hash, RegProcedure equal, Datum value)
{
	ScanKeyData key;

	if (rows->may_wait[hash % WAITING_HASHES])
		flush_rows(rows);
	ScanKeyInit(&key, 1, BTEqualStrategyNumber, equal, value);
	index_rescan(rows->rivals, &key, 1, NULL, 0);
	return index_getnext_tid(rows->rivals, ForwardScanDirection) != NULL;
}

static bool
may_be_refused(AdaStore *store, const AdaWrite *write)
{
	RowBuffer *claims = store->bulk_rows[STORE_CLAIMS];
	AdaIsn isn = write->record.isn;

	/* An old snapshot may see records above those that are left. */
	bool may_be = (isn <= store->top_isn || IsolationUsesXactSnapshot()) &&
				  has_trace(store->bulk_rows[STORE_RECORDS], isn, F_INT8EQ,
							Int64GetDatum(isn));

	for (int i = 0; i < write->nclaims; i++)
	{
		AdaBytes key = write->claims[i];
		bool is_unknown = false;

		if (claims->all_keys != NULL)
		{
			unsigned char *bytes = unconstify(uint8 *, key.data);

			is_unknown =
				bloom_lacks_element(claims->all_keys, bytes, key.length);
			bloom_add_element(claims->all_keys, bytes, key.length);
		}
		may_be |= !is_unknown &&
				  has_trace(claims, hash_bytes(key.data, (int) key.length),
							F_BYTEAEQ, datum_of_bytes(key));
	}
	return may_be;
}

bool
bulk_try_to_add(AdaStore *store, const AdaWrite *write)
{
	RowBuffer *records = store->bulk_rows[STORE_RECORDS];

	if (records == NULL)
		return false;
	if (records->rivals != NULL && may_be_refused(store, write))
	{
		/* The ordinary way asks the indexes about all of its keys. */
		flush_rows(records);
		flush_rows(store->bulk_rows[STORE_CLAIMS]);
		return false;
	}
	add_record(store, write->record);
	for (int i = 0; i < write->nclaims; i++)
		ada_store_add_claim(store, write->claims[i], write->record.isn);
	return true;
}

static void
begin_appending(AdaStore *store, StorePart part)
{
	bulk_begin(store, part, true);
	store->bulk_rows[part]->rivals = begin_index_scan(
		store_table(store, part), store_index(store, part), SnapshotAny, 1);
}

void
store_begin_load(AdaFile *file, bool is_new)
{
	AdaStore *store = file->store;
	Relation claims = store_table(store, STORE_CLAIMS);

	if (is_new)
	{
		bulk_begin(store, STORE_RECORDS, false);
		bulk_begin(store, STORE_CLAIMS, false);
		return;
	}
	begin_appending(store, STORE_RECORDS);
	begin_appending(store, STORE_CLAIMS);
	store->top_isn = store_highest_isn(store, 0);
	if (claims->rd_createSubid != InvalidSubTransactionId &&
		RelationGetNumberOfBlocks(claims) == 0)
		store->bulk_rows[STORE_CLAIMS]->all_keys =
			bloom_create(FILTERED_KEYS, maintenance_work_mem / 8, 0);
}

void
store_end_load(AdaFile *file)
{
	AdaStore *store = file->store;
	bool is_new = store->bulk_rows[STORE_RECORDS]->rivals == NULL;

	flush_rows(store->bulk_rows[STORE_RECORDS]);
	bulk_end(store, STORE_CLAIMS);
	bulk_end(store, STORE_RECORDS);
	if (is_new)
		store_retire_isns(store, store->top_isn);
}
