/*
 * access.c
 *	  The snapshot, tables and indexes of an open file.
 *
 * The store's tables are read and written through the heap and btree access
 * methods, without the executor.  So no privilege on them is checked, and
 * none needs to be granted.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

/* As relations.c creates them. */
static const Oid column_types[STORE_TABLES][5] = {
	[STORE_RECORDS] = {INT8OID, BYTEAOID},
	[STORE_CLAIMS] = {BYTEAOID, INT8OID},
	[STORE_BLOCKS] = {BYTEAOID, INT8OID, BYTEAOID, BYTEAOID},
	[STORE_CHANGES] = {BYTEAOID, INT8OID, INT2OID}};

void
store_set_snapshot(AdaStore *store, Snapshot snapshot)
{
	Snapshot old = store->snapshot;

	store->snapshot = RegisterSnapshot(snapshot);
	UnregisterSnapshot(old);
}

/* What the next statement would see; further writes are that statement's. */
void
store_take_new_snapshot(AdaStore *store)
{
	if (IsInParallelMode())
	{
		store_set_snapshot(store, GetActiveSnapshot());
		return;
	}
	CommandCounterIncrement();
	PushCopiedSnapshot(GetTransactionSnapshot());
	UpdateActiveSnapshotCommandId();
	store_set_snapshot(store, GetActiveSnapshot());
	PopActiveSnapshot();
	if (store->access >= STORE_HOLD)
		store->command = GetCurrentCommandId(true);
}

void
store_fail_to_serialize(void)
{
	ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			errmsg("could not serialize access due to concurrent update"));
}

static LOCKMODE
part_lock_mode(const AdaStore *store)
{
	return store->access >= STORE_WRITE ? RowExclusiveLock : AccessShareLock;
}

/* A commit may finish what its statements were allowed to begin. */
static bool
may_be_published(const AdaStore *store)
{
	const WrittenFile *written =
		store_is_committing ? written_file_find(store) : NULL;

	return written != NULL && written->may_be_published;
}

Relation
store_table(AdaStore *store, StorePart part)
{
	if (unlikely(store->tables[part] == NULL))
	{
		Relation table =
			table_open(store->definition->relations[part],
					   part == STORE_RECORDS ? NoLock : part_lock_mode(store));

		require_columns(table, column_types[part]);
		if (store->access >= STORE_WRITE && !may_be_published(store))
			require_unpublished(table);
		store->tables[part] = table;
	}
	return store->tables[part];
}

/* Besides ours, a table has a copy of it while REINDEX CONCURRENTLY runs. */
static Relation
open_index(AdaStore *store, StorePart part, Oid relid)
{
	Relation index = index_open(relid, part_lock_mode(store));

	require_index(index,
				  part == STORE_BLOCKS || part == STORE_CHANGES ? 2 : 1);
	return index;
}

Relation
store_index(AdaStore *store, StorePart part)
{
	List *indexes;
	ListCell *cell;

	if (likely(store->search_indexes[part] != NULL))
		return store->search_indexes[part];
	indexes = RelationGetIndexList(store_table(store, part));
	foreach(cell, indexes)
	{
		Relation index = open_index(store, part, lfirst_oid(cell));

		if (index->rd_index->indisvalid)
			return store->search_indexes[part] = index;
		index_close(index, NoLock);
	}
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("table \"%s.%s\" lacks its index", STORE_SCHEMA,
				   RelationGetRelationName(store->tables[part])),
			errhint("A restore may still be running, or may have failed."));
}

static List *
write_indexes(AdaStore *store, StorePart part)
{
	if (store->write_indexes[part] == NIL)
	{
		MemoryContext caller = MemoryContextSwitchTo(store->context);
		ListCell *cell;

		store_index(store, part);
		foreach(cell, RelationGetIndexList(store_table(store, part)))
			store->write_indexes[part] =
				lappend(store->write_indexes[part],
						open_index(store, part, lfirst_oid(cell)));
		MemoryContextSwitchTo(caller);
	}
	return store->write_indexes[part];
}

bool
store_index_row(AdaStore *store, StorePart part, HeapTuple row,
				IndexUniqueCheck check)
{
	Relation table = store_table(store, part);
	bool is_unique = true;
	Datum values[2];
	bool nulls[2];
	ListCell *cell;

	for (int i = 0; i < 2; i++)
		values[i] =
			heap_getattr(row, i + 1, RelationGetDescr(table), &nulls[i]);
	foreach(cell, write_indexes(store, part))
	{
		Relation index = lfirst(cell);
		IndexUniqueCheck its_check =
			index->rd_index->indisunique ? check : UNIQUE_CHECK_NO;

		if (index->rd_index->indisready &&
			!index_insert(index, values, nulls, &row->t_self, table, its_check,
						  false, NULL) &&
			its_check == UNIQUE_CHECK_PARTIAL)
			is_unique = false;
	}
	return is_unique;
}

ItemPointerData
store_insert_row(AdaStore *store, StorePart part, Datum *values, int count)
{
	Relation table = store_table(store, part);
	HeapTuple row = form_store_row(table, values, count);
	ItemPointerData place;

	heap_insert(table, row, store->command, 0, NULL);
	store_index_row(store, part, row, UNIQUE_CHECK_YES);
	place = row->t_self;
	heap_freetuple(row);
	return place;
}

void
store_close_indexes(AdaStore *store, StorePart part)
{
	ListCell *cell;

	foreach(cell, store->write_indexes[part])
		index_close(lfirst(cell), NoLock);
	if (store->search_indexes[part] != NULL)
		index_close(store->search_indexes[part], NoLock);
	store->write_indexes[part] = NIL;
	store->search_indexes[part] = NULL;
}
