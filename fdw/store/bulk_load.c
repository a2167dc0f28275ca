/*
 * bulk_load.c
 *	  Adding many records or claims at once, as COPY adds rows to a table.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "store/store_internal.h"

#define ROWS_PER_INSERT 1000
#define BYTES_PER_INSERT (256 * 1024)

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
		if (rows->updates_index)
			store_index_row(rows->store, rows->part, row, UNIQUE_CHECK_YES);
		ExecClearTuple(rows->slots[i]);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextReset(rows->context);
	rows->count = 0;
	rows->bytes = 0;
}

/* The row was made in rows->context. */
static void
add_row(RowBuffer *rows, HeapTuple row)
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
	store->bulk_rows[part] = NULL;
	CommandCounterIncrement();
	if (!rows->updates_index)
	{
		store_close_indexes(store, part);
		rebuild_indexes(store->definition->relations[part]);
		CommandCounterIncrement();
	}
}

void
bulk_add_record(AdaStore *store, AdaRecord record)
{
	RowBuffer *rows = store->bulk_rows[STORE_RECORDS];
	MemoryContext caller = MemoryContextSwitchTo(rows->context);
	HeapTuple row = record_row(store, record);

	MemoryContextSwitchTo(caller);

	/* A btree is cheap to fill as we go only while the ISNs ascend. */
	if (record.isn < store->top_isn)
		rows->updates_index = false;
	add_row(rows, row);
}

void
ada_store_add_claim(AdaStore *store, AdaBytes key, AdaIsn isn)
{
	RowBuffer *rows = store->bulk_rows[STORE_CLAIMS];
	MemoryContext caller = MemoryContextSwitchTo(rows->context);
	HeapTuple row = claim_row(store, key, isn);

	MemoryContextSwitchTo(caller);
	add_row(rows, row);
}

void
store_begin_load(AdaFile *file)
{
	bulk_begin(file->store, STORE_RECORDS, true);
	bulk_begin(file->store, STORE_CLAIMS, false);
}

void
store_end_load(AdaFile *file)
{
	flush_rows(file->store->bulk_rows[STORE_RECORDS]);
	bulk_end(file->store, STORE_CLAIMS);
	bulk_end(file->store, STORE_RECORDS);
	store_retire_isns(file->store, file->store->top_isn);
}
