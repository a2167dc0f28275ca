/*
 * bulk_load.c
 *	  Adding many records at once, and building inverted lists from scratch.
 *
 * A fresh file is written as COPY writes a table, and its lists are built at
 * the end.  Any other gets ordinary inserts.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/index.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "index/isn_list.h"
#include "store/bulk_load.h"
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

struct BulkLoad
{
	AdaStore *store;
	MemoryContext context;
	MemoryContext record_context;
	AdaWriter *writer; /* unless the file is fresh */

	RowBuffer *records;
	IndexBatch *batch;
	AdaEntries entries;
	AdaIsnList *isns;
	AdaIsn top_isn;
};

static RowBuffer *
begin_rows(AdaStore *store, StorePart part, bool updates_index)
{
	RowBuffer *rows = palloc0(sizeof(RowBuffer));

	rows->store = store;
	rows->part = part;
	rows->updates_index = updates_index;
	rows->state = GetBulkInsertState();
	rows->context = AllocSetContextCreate(CurrentMemoryContext, "Adabas rows",
										  ALLOCSET_DEFAULT_SIZES);
	return rows;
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

static void
end_rows(RowBuffer *rows)
{
	flush_rows(rows);
	for (int i = 0; i < ROWS_PER_INSERT && rows->slots[i] != NULL; i++)
		ExecDropSingleTupleTableSlot(rows->slots[i]);
	FreeBulkInsertState(rows->state);
	if (!rows->updates_index)
	{
		store_close_indexes(rows->store, rows->part);
		CommandCounterIncrement();
		rebuild_indexes(rows->store->definition->relations[rows->part]);
	}
}

/* Turns sorted entries into claims.  Duplicates are neighbors. */
typedef struct ClaimBuilder
{
	RowBuffer *rows;
	const AdaField
		*descriptor; /* of the last entry; NULL for the list of all records */
	char name[ADA_KEY_NAME_LENGTH];
	AdaBuffer claim;
	AdaBuffer previous;
	AdaIsn previous_isn;
} ClaimBuilder;

static void
fail_duplicate(ClaimBuilder *builder, AdaIsn isn)
{
	AdaError error;

	ada_fail_duplicate(builder->rows->store->file.fdt,
					   ada_buffer_bytes(&builder->claim), &builder->previous,
					   &error);
	ada_error_detail(
		&error, "%s%sThe records with ISNs %u and %u both have it.",
		error.detail, error.detail[0] ? " " : "", builder->previous_isn, isn);
	raise_engine_error(&error);
}

static void
add_claims(ClaimBuilder *builder, const BatchGroup *group)
{
	AdaStore *store = builder->rows->store;
	AdaEntryKey entry = group->entry;
	AdaNumber space;

	if (memcmp(builder->name, entry.key.data, ADA_KEY_NAME_LENGTH) != 0)
	{
		memcpy(builder->name, entry.key.data, ADA_KEY_NAME_LENGTH);
		builder->descriptor = ada_key_descriptor(store->file.fdt, entry.key);
	}
	if (builder->descriptor == NULL ||
		!ada_field_has(builder->descriptor, ADA_UQ) ||
		!ada_value_is_claimed(
			builder->descriptor,
			ada_key_value(builder->descriptor, entry.key, &space)))
		return;
	if (ada_field_has(builder->descriptor, ADA_XI))
		entry.occurrence = 0;
	builder->claim.length = 0;
	ada_claim_append(&builder->claim, entry);

	for (int i = 0; i < group->count; i++)
	{
		AdaBytes claim = ada_buffer_bytes(&builder->claim);
		AdaIsn isn = group->deltas[i].isn;

		if (!ada_bytes_equal(claim, ada_buffer_bytes(&builder->previous)))
		{
			MemoryContext caller =
				MemoryContextSwitchTo(builder->rows->context);
			HeapTuple row = claim_row(store, claim, isn);

			MemoryContextSwitchTo(caller);
			add_row(builder->rows, row);
			ada_buffer_assign(&builder->previous, claim);
			builder->previous_isn = isn;
		}
		else if (isn != builder->previous_isn)
			fail_duplicate(builder, isn);
	}
}

/* Writes the blocks and claims of descriptors that have none yet. */
static void
build_lists(AdaStore *store, IndexBatch *batch, bool is_fresh)
{
	ClaimBuilder claims = {.rows = begin_rows(store, STORE_CLAIMS, !is_fresh),
						   .claim.arena = current_arena(),
						   .previous.arena = current_arena()};
	AdaMerge *merge = ada_merge_begin(current_arena(), store);
	BatchScan *scan = batch_begin_scan(batch, NULL, NULL);
	BatchGroup group;

	while (batch_next(scan, &group))
	{
		add_claims(&claims, &group);
		ada_merge_apply(merge, group.entry, group.deltas, group.count);
	}
	ada_merge_end(merge);
	batch_end_scan(scan);
	batch_free(batch);
	end_rows(claims.rows);
	CommandCounterIncrement();
}

BulkLoad *
bulk_begin(AdaFile *file, bool fresh)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas bulk load", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(context);
	BulkLoad *bulk = palloc0(sizeof(BulkLoad));

	bulk->store = file->store;
	bulk->context = context;
	if (fresh)
	{
		bulk->records = begin_rows(bulk->store, STORE_RECORDS, true);
		bulk->batch = batch_create(context);
		bulk->isns = ada_isns_create(current_arena());
		ada_entries_init(&bulk->entries, current_arena());
	}
	else
	{
		bulk->record_context = AllocSetContextCreate(context, "Adabas record",
													 ALLOCSET_DEFAULT_SIZES);
		bulk->writer = ada_writer_create(current_arena(), file, NULL);
	}
	MemoryContextSwitchTo(caller);
	return bulk;
}

static bool
insert_fresh(BulkLoad *bulk, AdaIsn isn, AdaRecordBuilder *builder,
			 AdaError *error)
{
	AdaRecord record = {isn != 0 ? isn : bulk->top_isn + 1, ADA_ABSENT};
	MemoryContext caller;
	HeapTuple row;

	if (record.isn > ADA_MAX_ISN)
		return ada_fail_because(error, ADA_RSP_ISN, ADA_CAUSE_OUT_OF_RANGE,
								"ISN %u is out of range", record.isn);
	if (record.isn <= bulk->top_isn &&
		ada_isns_contains(bulk->isns, record.isn))
		return ada_fail_because(error, ADA_RSP_ISN, ADA_CAUSE_DUPLICATE,
								"ISN %u is already in use", record.isn);
	if (!ada_builder_compress(builder, &record.bytes, error) ||
		!ada_entries_of_record(&bulk->entries, bulk->store->file.fdt, NULL,
							   record.bytes, error))
		return false;

	/* A btree is cheap to fill as we go only while the ISNs ascend. */
	if (record.isn < bulk->top_isn)
		bulk->records->updates_index = false;
	ada_isns_add(bulk->isns, record.isn);
	bulk->top_isn = Max(bulk->top_isn, record.isn);
	batch_add_entries(bulk->batch, &bulk->entries.all, record.isn);
	caller = MemoryContextSwitchTo(bulk->records->context);
	row = record_row(bulk->store, record);
	MemoryContextSwitchTo(caller);
	add_row(bulk->records, row);
	return true;
}

bool
bulk_insert(BulkLoad *bulk, AdaIsn isn, AdaRecordBuilder *builder,
			AdaError *error)
{
	MemoryContext caller;
	AdaRecord written;
	bool ok;

	CHECK_FOR_INTERRUPTS();
	if (bulk->writer == NULL)
		return insert_fresh(bulk, isn, builder, error);
	caller = MemoryContextSwitchTo(bulk->record_context);
	ok = ada_writer_insert(bulk->writer, isn, builder, &written, error);
	MemoryContextSwitchTo(caller);
	MemoryContextReset(bulk->record_context);
	return ok;
}

void
bulk_end(BulkLoad *bulk)
{
	MemoryContext caller = MemoryContextSwitchTo(bulk->context);

	if (bulk->writer == NULL)
	{
		flush_rows(bulk->records);
		build_lists(bulk->store, bulk->batch, true);
		end_rows(bulk->records);
		store_retire_isns(bulk->store, bulk->top_isn);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(bulk->context);
}

/*
 * Lists are built once, for every later snapshot, so a transaction whose own
 * snapshot is out of date cannot build them.
 */
static void
require_current_snapshot(AdaStore *store)
{
	Relation table = store_table(store, STORE_RECORDS);
	TableScanDesc scan = table_beginscan(table, SnapshotAny, 0, NULL);
	TupleTableSlot *slot = table_slot_create(table, NULL);

	while (table_scan_getnextslot(scan, ForwardScanDirection, slot))
	{
		if (table_tuple_satisfies_snapshot(table, slot, store->snapshot) !=
			table_tuple_satisfies_snapshot(table, slot, SnapshotSelf))
			store_fail_to_serialize();
	}
	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
}

static void
begin_rebuilding(AdaStore *store)
{
	if (IsolationUsesXactSnapshot())
		require_current_snapshot(store);
	store_begin_rebuilding(store);
	store_note_rebuilding(store);
}

/* For one descriptor or, if it is NULL, for all. */
static void
invert(AdaStore *store, const AdaField *descriptor)
{
	IndexBatch *batch = batch_create(CurrentMemoryContext);
	AdaRecordScan *scan = ada_store_open_records(store);
	AdaEntries entries;
	AdaRecord record;
	AdaError error;

	ada_entries_init(&entries, current_arena());
	ada_store_seek_records(scan, ADA_PHYSICAL, 0, ADA_MAX_ISN);
	while (ada_store_next_record(scan, &record))
	{
		if (!ada_entries_of_record(&entries, store->file.fdt, descriptor,
								   record.bytes, &error))
		{
			ada_error_detail(&error, "%s The record with ISN %u has more.",
							 error.detail, record.isn);
			raise_engine_error(&error);
		}
		batch_add_entries(batch, &entries.all, record.isn);
	}
	ada_store_close_records(scan);
	build_lists(store, batch, false);
}

static void
release(AdaStore *store, const AdaRange *keys)
{
	ada_release_lists(store, keys);
	store_release_claims_in(store, keys);
	store_take_new_snapshot(store);
}

void
store_invert(AdaFile *file, const AdaField *descriptor)
{
	begin_rebuilding(file->store);
	invert(file->store, descriptor);
}

void
store_release(AdaFile *file, const char *name)
{
	AdaBuffer space = {.arena = current_arena()};
	AdaRange keys = ada_keys_of_descriptor(&space, name);

	begin_rebuilding(file->store);
	release(file->store, &keys);
}

void
store_rebuild(AdaFile *file)
{
	begin_rebuilding(file->store);
	release(file->store, &ada_all_keys);
	invert(file->store, NULL);
}
