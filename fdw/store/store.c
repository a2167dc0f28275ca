/*
 * store.c
 *	  Opening and closing a file, and access to its relations.
 *
 * The store's tables are read and written through the heap and btree access
 * methods, without the executor.  So no privilege on them is checked, and
 * none needs to be granted.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/guc.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

#include "search/reader.h"
#include "store/relations.h"
#include "store/store_internal.h"
#include "store/tables.h"

static const LOCKMODE lock_modes[] = {[STORE_ESTIMATE] = AccessShareLock,
									  [STORE_INSPECT] = AccessShareLock,
									  [STORE_READ] = AccessShareLock,
									  [STORE_HOLD] = RowShareLock,
									  [STORE_WRITE] = RowExclusiveLock,
									  [STORE_EXCLUSIVE] = AccessExclusiveLock};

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
store_require_all_records(const AdaStore *store)
{
	if (store->admission.criteria[FOR_READING] != NULL ||
		store->admission.criteria[FOR_UPDATING] != NULL)
		ereport(ERROR,
				(errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				 errmsg("password allows only some records of Adabas file %d",
						store->file.number),
				 errdetail("This operation works on the whole file.")));
}

bool
store_hides_records(const AdaFile *file)
{
	return file->store->admission.criteria[FOR_READING] != NULL;
}

const AdaIsnList *
ada_store_readable(AdaStore *store)
{
	const AdaCriterion *criterion = store->admission.criteria[FOR_READING];

	/* The search for them reads the lists unrestricted. */
	if (criterion != NULL && store->readable == NULL &&
		!store->is_finding_readable)
	{
		AdaFile uncounted = store->file;

		store->is_finding_readable = true;
		store->readable =
			ada_find(arena_of(store->context), &uncounted, criterion);
		store->is_finding_readable = false;
	}
	return store->readable;
}

static bool
admit(AdaStore *store, Oid server, Oid user, AdaError *error)
{
	MemoryContext caller = MemoryContextSwitchTo(store->context);
	bool is_admitted = !OidIsValid(server) ||
					   protection_admit(store->definition, server, user,
										store->access >= STORE_HOLD,
										&store->admission, error);

	MemoryContextSwitchTo(caller);
	store->file.writable = store->admission.criteria[FOR_UPDATING];
	if (store->access == STORE_EXCLUSIVE)
		store_require_all_records(store);
	return is_admitted;
}

AdaFile *
store_try_open(FileBinding binding, Oid user, StoreAccess access,
			   Snapshot snapshot, AdaError *error)
{
	const FileDefinition *definition;
	MemoryContext context;
	AdaStore *store;

	if (access >= STORE_HOLD && !store_is_committing())
	{
		PreventCommandIfReadOnly("a write to an Adabas file");
		PreventCommandIfParallelMode("a write to an Adabas file");
	}
	definition = catalog_lock_file(binding.id, lock_modes[access]);
	if (definition == NULL)
	{
		catalog_describe_missing(binding.id, error);
		return NULL;
	}

	context = AllocSetContextCreate(CurrentMemoryContext, "Adabas file",
									ALLOCSET_DEFAULT_SIZES);
	store = MemoryContextAllocZero(context, sizeof(AdaStore));
	store->file = (AdaFile){
		.fdt = definition->fdt, .store = store, .number = binding.id.number};
	store->definition = definition;
	store->context = context;
	store->access = access;
	store->reads_unobserved = access < STORE_READ;
	store->scratch = (AdaBuffer){.arena = arena_of(context)};
	if (!admit(store, binding.server, user, error))
	{
		MemoryContextDelete(context);
		return NULL;
	}
	if (snapshot == NULL)
		store_take_new_snapshot(store);
	else
		store_set_snapshot(store, snapshot);
	if (access >= STORE_HOLD)
		store->command = GetCurrentCommandId(true);

	/* Opened at once, so that the count of references covers every user. */
	store_table(store, STORE_RECORDS);
	if (access == STORE_EXCLUSIVE &&
		store->tables[STORE_RECORDS]->rd_refcnt > 1)
		ereport(
			ERROR,
			(errcode(ERRCODE_OBJECT_IN_USE),
			 errmsg(
				 "cannot change Adabas file %d because it is being used by active queries in this session",
				 binding.id.number)));
	return &store->file;
}

AdaFile *
store_open(FileBinding binding, Oid user, StoreAccess access,
		   Snapshot snapshot)
{
	AdaError error;
	AdaFile *file = store_try_open(binding, user, access, snapshot, &error);

	if (file == NULL)
		raise_engine_error(&error);
	return file;
}

static void
close_scans(AdaStore *store)
{
	if (store->hold_scan != NULL)
		ada_store_close_records(store->hold_scan);
	if (store->claim_scan != NULL)
	{
		index_endscan(store->claim_scan);
		ExecDropSingleTupleTableSlot(store->claim_slot);
	}
	store->hold_scan = NULL;
	store->claim_scan = NULL;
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

static void
close_relations(AdaStore *store)
{
	for (StorePart part = 0; part < STORE_TABLES; part++)
	{
		store_close_indexes(store, part);
		if (store->tables[part] != NULL)
			table_close(store->tables[part], NoLock);
		store->tables[part] = NULL;
	}
}

void
store_close(AdaFile *file)
{
	AdaStore *store = file->store;

	close_scans(store);
	store_retire_isns(store, store->top_deleted);
	close_relations(store);
	UnregisterSnapshot(store->snapshot);
	MemoryContextDelete(store->context);
}

void
store_truncate(AdaFile *file, bool restart_isns)
{
	AdaStore *store = file->store;

	if (!restart_isns)
		store_retire_isns(store, store_highest_isn(store, 0));
	private_changes_truncate(store);
	close_scans(store);
	close_relations(store);
	relations_truncate(store->definition->id, restart_isns);
	store_take_new_snapshot(store);
}

static LOCKMODE
part_lock_mode(const AdaStore *store)
{
	return store->access >= STORE_WRITE ? RowExclusiveLock : AccessShareLock;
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
		if (store->access >= STORE_WRITE)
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
	ereport(ERROR,
			(errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			 errmsg("table \"%s.%s\" lacks its index", STORE_SCHEMA,
					RelationGetRelationName(store->tables[part])),
			 errhint("A restore may still be running, or may have failed.")));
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

const FileDefinition *
store_definition(const AdaFile *file)
{
	return file->store->definition;
}

Snapshot
store_snapshot(const AdaFile *file)
{
	return file->store->snapshot;
}

void
store_set_command(AdaFile *file, CommandId command)
{
	file->store->command = command;
}

void
store_fail_to_serialize(void)
{
	ereport(ERROR,
			(errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			 errmsg("could not serialize access due to concurrent update")));
}

bool
store_conflict_is_invisible(const AdaFile *file)
{
	return file->store->conflict_is_invisible;
}

bool
store_has_skipped_changes(const AdaFile *file)
{
	return file->store->has_skipped_changes;
}

Relation
store_records(AdaFile *file)
{
	return store_table(file->store, STORE_RECORDS);
}

void
store_share_scan(AdaFile *file, ParallelTableScanDesc shared)
{
	file->store->shared_scan = shared;
}

static bool
has_system_fields(const AdaFdt *fdt)
{
	for (int i = 0; i < fdt->nslots; i++)
	{
		if (fdt->slots[i]->system_value != ADA_SY_NONE)
			return true;
	}
	return false;
}

AdaSystemValues
store_system_values(void)
{
	return (AdaSystemValues){
		.time = GetCurrentStatementStartTimestamp() +
				(POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) * USECS_PER_DAY,
		.session_id = psprintf("%lx.%x", (long) MyStartTime, MyProcPid),
		.op_user = string_to_engine(GetUserNameFromId(GetUserId(), false)),
		.session_user =
			string_to_engine(GetUserNameFromId(GetSessionUserId(), false)),
		.job_name = pstrdup(application_name)};
}

AdaWriter *
store_writer(AdaFile *file)
{
	MemoryContext caller = MemoryContextSwitchTo(file->store->context);
	AdaSystemValues *values = NULL;

	if (has_system_fields(file->fdt))
	{
		values = palloc(sizeof(AdaSystemValues));
		*values = store_system_values();
	}
	MemoryContextSwitchTo(caller);
	return ada_writer_create(arena_of(file->store->context), file, values);
}
