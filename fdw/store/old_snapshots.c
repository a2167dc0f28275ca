/*
 * old_snapshots.c
 *	  Reading a file under a snapshot from before it was redefined or emptied.
 *
 * We work with a file's newest definition and relations, as PostgreSQL does
 * with a table's.  An older snapshot gets the right answer all the same, or a
 * serialization failure where there is none to be had.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

static bool
sees_transaction(Snapshot snapshot, TransactionId xid)
{
	return TransactionIdIsCurrentTransactionId(xid) ||
		   !XidInMVCCSnapshot(xid, snapshot);
}

static bool
sees_definition(Snapshot snapshot, const FileDefinition *definition)
{
	return TransactionIdIsCurrentTransactionId(definition->xmin)
			   ? definition->command <= snapshot->curcid
			   : !XidInMVCCSnapshot(definition->xmin, snapshot);
}

static void
fail_to_serialize(const AdaStore *store, const char *detail)
{
	ereport(
		ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
		errmsg(
			"could not serialize access due to concurrent change of Adabas file %d",
			store->file.number),
		errdetail_internal("%s", detail));
}

static bool
is_defined_alike(const AdaFdt *fdt, const AdaField *descriptor)
{
	const AdaField *other = ada_fdt_field(fdt, descriptor->name);

	return other != NULL && other->has_old_keys == descriptor->has_old_keys &&
		   other->natural_type == descriptor->natural_type &&
		   strcmp(ada_field_text(current_arena(), other).line,
				  ada_field_text(current_arena(), descriptor).line) == 0;
}

static int
number_of_name(const char *name)
{
	return (uint8) name[0] << 8 | (uint8) name[1];
}

/* Notes the descriptors that the other definition lacks, or has otherwise. */
static void
note_changed_lists(AdaStore *store, const AdaFdt *fdt, const AdaFdt *other)
{
	for (int i = 0; i < fdt->ndescriptors; i++)
	{
		if (!is_defined_alike(other, fdt->descriptors[i]))
			store->changed_lists =
				bms_add_member(store->changed_lists,
							   number_of_name(fdt->descriptors[i]->name));
	}
}

/*
 * A new column gets its default by an update of every record.  So if we see
 * even one record that nobody has replaced since, there was no default.
 */
static bool
all_records_are_replaced(AdaStore *store)
{
	Relation table = store_table(store, STORE_RECORDS);
	TableScanDesc scan = table_beginscan(table, store->snapshot, 0, NULL);
	TupleTableSlot *slot = table_slot_create(table, NULL);
	bool has_replaced = false;
	bool has_kept = false;

	while (!has_kept &&
		   table_scan_getnextslot(scan, ForwardScanDirection, slot))
	{
		HeapTuple row = ExecFetchSlotHeapTuple(slot, false, NULL);

		if (TransactionIdIsCurrentTransactionId(
				HeapTupleHeaderGetXmin(row->t_data)))
			continue;
		has_kept = table_tuple_satisfies_snapshot(table, slot, SnapshotSelf);
		has_replaced |= !has_kept;
	}
	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
	return has_replaced && !has_kept;
}

/*
 * A snapshot from before a descriptor was added does not see its blocks, and
 * one from before it was released still does.
 */
static void
compare_definitions(AdaStore *store)
{
	const AdaFdt *seen =
		catalog_read_fdt(store->definition->id, store->snapshot);

	if (seen == NULL)
		return;
	note_changed_lists(store, store->file.fdt, seen);
	note_changed_lists(store, seen, store->file.fdt);
	if (seen->nslots < store->file.fdt->nslots && !store->reads_unobserved &&
		!TransactionIdIsCurrentTransactionId(store->definition->xmin) &&
		all_records_are_replaced(store))
		fail_to_serialize(
			store,
			"A field was added and the records were updated after the snapshot was taken.");
}

/*
 * To a snapshot from before TRUNCATE, or before the file was created, the file
 * is empty and has no gate.  Above READ COMMITTED an ordinary table is empty
 * then too.  But at READ COMMITTED a statement locks a table before it takes
 * its snapshot, and a file only afterwards.
 */
static void
check_contents(AdaStore *store)
{
	if (!IsolationUsesXactSnapshot() &&
		!sees_transaction(store->snapshot, store->definition->storage_xmin) &&
		gate_read(store) == NULL)
		fail_to_serialize(
			store,
			"The file was created or truncated after the statement began.");
}

/*
 * The statements that a rule adds go on under the snapshot of the first, yet
 * see all that their transaction has done.  That may be lists built from
 * records which they do not see.
 */
static void
check_own_lists(const AdaStore *store)
{
	const WrittenFile *written = written_file_find(store);
	Snapshot ours = store->snapshot;

	if (written == NULL ||
		!TransactionIdIsCurrentTransactionId(written->rebuilt.by) ||
		ours->curcid <= written->rebuilt.command)
		return;
	if (ours->xmax != written->rebuilt.xmax
			? TransactionIdPrecedes(ours->xmax, written->rebuilt.xmax)
			: ours->xcnt > written->rebuilt.xcnt)
		fail_to_serialize(
			store,
			"Its inverted lists were rebuilt after the statement began.");
}

/*
 * We hold the lock from the first time on, so only that time counts, unless it
 * is rolled back.
 */
void
store_note_rebuilding(AdaStore *store)
{
	WrittenFile *written = written_file_of(store);

	if (TransactionIdIsCurrentTransactionId(written->rebuilt.by))
		return;
	written->rebuilt.by = GetCurrentTransactionId();
	written->rebuilt.command = store->command;
	written->rebuilt.xmax = store->snapshot->xmax;
	written->rebuilt.xcnt = store->snapshot->xcnt;
}

void
store_check_snapshot(AdaStore *store)
{
	MemoryContext caller = MemoryContextSwitchTo(store->context);

	store->is_snapshot_checked = true;
	if (store->access != STORE_ESTIMATE)
	{
		check_contents(store);
		check_own_lists(store);
	}
	if (!sees_definition(store->snapshot, store->definition))
		compare_definitions(store);
	MemoryContextSwitchTo(caller);
}

bool
ada_store_has_lists(AdaStore *store, const char *descriptor)
{
	store_begin_reading(store);
	return !bms_is_member(number_of_name(descriptor), store->changed_lists);
}

void
store_require_lists(AdaFile *file, const AdaField *descriptor)
{
	if (!ada_store_has_lists(file->store, descriptor->name))
		ereport(
			ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			errmsg(
				"could not serialize access due to concurrent change of descriptor %s",
				descriptor->name));
}
