/*
 * store.c
 *	  Opening and closing a file.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

#include "store/relations.h"
#include "store/store_internal.h"

static const LOCKMODE lock_modes[] = {[STORE_ESTIMATE] = AccessShareLock,
									  [STORE_INSPECT] = AccessShareLock,
									  [STORE_READ] = AccessShareLock,
									  [STORE_HOLD] = RowShareLock,
									  [STORE_WRITE] = RowExclusiveLock,
									  [STORE_EXCLUSIVE] = AccessExclusiveLock};

void
store_require_all_records(const AdaFile *file)
{
	const AdaStore *store = file->store;

	if (store->admission.criteria[FOR_READING] != NULL ||
		store->admission.criteria[FOR_UPDATING] != NULL)
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("password allows only some records of Adabas file %d",
					   store->file.number),
				errdetail("This operation works on the whole file."));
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
		store_require_all_records(&store->file);
	return is_admitted;
}

AdaFile *
store_try_open(FileBinding binding, Oid user, StoreAccess access,
			   Snapshot snapshot, AdaError *error)
{
	const FileDefinition *definition;
	MemoryContext context;
	AdaStore *store;

	if (access >= STORE_HOLD && !store_is_committing)
	{
		PreventCommandIfReadOnly("a write to an Adabas file");
		PreventCommandIfParallelMode("a write to an Adabas file");
	}
	definition = catalog_lock_file(binding.id, lock_modes[access]);
	if (definition == NULL)
	{
		describe_missing_file(binding.id, error);
		return NULL;
	}

	context = AllocSetContextCreate(CurrentMemoryContext, "Adabas file",
									ALLOCSET_DEFAULT_SIZES);
	store = MemoryContextAllocZero(context, sizeof(AdaStore));
	store->file = (AdaFile){.fdt = definition->fdt,
							.store = store,
							.number = binding.id.number,
							.work_memory = get_hash_memory_limit()};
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
			ERROR, errcode(ERRCODE_OBJECT_IN_USE),
			errmsg(
				"cannot change Adabas file %d because it is being used by active queries in this session",
				binding.id.number));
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
		.time =
			GetCurrentStatementStartTimestamp() + EPOCH_DAYS * USECS_PER_DAY,
		.session_id = psprintf("%lx.%x", (long) MyStartTime, MyProcPid),
		.op_user = string_to_engine(GetUserNameFromId(GetUserId(), false)),
		.session_user =
			string_to_engine(GetUserNameFromId(GetSessionUserId(), false)),
		.job_name = pstrdup(application_name)};
}

AdaWriter *
store_writer(AdaFile *file, AdaWriterOptions options)
{
	MemoryContext caller = MemoryContextSwitchTo(file->store->context);

	if (has_system_fields(file->fdt))
	{
		AdaSystemValues *values = palloc(sizeof(AdaSystemValues));

		*values = store_system_values();
		options.system_values = values;
	}
	MemoryContextSwitchTo(caller);
	return ada_writer_create(arena_of(file->store->context), file, options);
}

uint64
store_count_records(AdaFile *file)
{
	AdaReader *reader = ada_reader_open(current_arena(), file);
	uint64 count = ada_count(reader, NULL);

	ada_reader_close(reader);
	return count;
}
