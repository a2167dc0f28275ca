/*
 * sync.c
 *	  Making a table's file equal to an export, or to another table's file.
 *
 * The engine compares and writes.  Here are its source, its privileges, and
 * the store for the differences, which spills to disk.
 */
#include "postgres.h"

#include "catalog/pg_trigger.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/tuplestore.h"

#include "base/options.h"
#include "load/job.h"

#define WRITE_PRIVILEGES (ACL_INSERT | ACL_UPDATE | ACL_DELETE)

/* A difference, with what it takes to reject its record later. */
enum
{
	KEPT_ISN,
	KEPT_IS_NEW,
	KEPT_NUMBER,
	KEPT_OFFSET,
	KEPT_SOURCE_ISN,
	KEPT_RECORD,
	KEPT_SOURCE_BYTES,
	KEPT_COLUMNS
};

typedef struct Sync
{
	AdaSync engine; /* first, so that its callbacks can find the rest */
	LoadJob *job;
	MemoryContext record_context; /* is current while the engine works */
	Tuplestorestate *kept;
	TupleTableSlot *slot;
	AdaExportRecord current;
	List *not_updatable; /* fields */
} Sync;

static bool
field_differs(const AdaField *field, AdaBytes old, AdaBytes new)
{
	AdaItems olds;
	AdaItems news;

	old = ada_find_slot(old, field->record_slot);
	new = ada_find_slot(new, field->record_slot);
	if (field->periodic == NULL)
		return !ada_bytes_equal(old, new) ||
			   (old.data == NULL) != (new.data == NULL);
	olds = ada_items(old);
	news = ada_items(new);
	while (olds.count == news.count && ada_items_next(&olds, &old) &&
		   ada_items_next(&news, &new))
	{
		old = ada_find_slot(old, field->slot);
		new = ada_find_slot(new, field->slot);
		if (!ada_bytes_equal(old, new) ||
			(old.data == NULL) != (new.data == NULL))
			return true;
	}
	return olds.count != news.count;
}

static void
require_write(const Sync *sync, AdaRecord record, AdaBytes old)
{
	ListCell *cell;

	require_any_privilege(RelationGetRelid(sync->job->relation),
						  old.data == NULL ? ACL_INSERT : ACL_UPDATE);
	if (old.data == NULL)
		job_require_insert(sync->job, record.bytes, record.isn != 0);
	foreach(cell, old.data != NULL ? sync->not_updatable : NIL)
	{
		if (field_differs(lfirst(cell), old, record.bytes))
			export_require(sync->job->table, lfirst(cell), ACL_UPDATE);
	}
}

static bool
next_record(AdaSync *engine, AdaIsn *isn, AdaRecordBuilder **builder,
			bool *is_bad)
{
	Sync *sync = (Sync *) engine;
	AdaReadStatus status;

	MemoryContextReset(sync->record_context);
	status = job_read(sync->job);
	sync->current = sync->job->export->record;
	*isn = sync->current.isn;
	*builder = sync->current.builder;
	*is_bad = status == ADA_READ_BAD;
	return status != ADA_READ_END;
}

static void
reject_record(AdaSync *engine, AdaError *error)
{
	Sync *sync = (Sync *) engine;

	ada_export_locate(sync->job->export, &sync->current, error);
	job_reject(sync->job, &sync->current, error);
}

static bool
keep_difference(AdaSync *engine, const AdaDifference *difference, AdaBytes old,
				AdaError *error)
{
	Sync *sync = (Sync *) engine;
	AdaRecord record = difference->record;
	Datum values[] = {
		[KEPT_ISN] = Int64GetDatum(record.isn),
		[KEPT_IS_NEW] = Int64GetDatum(difference->is_new),
		[KEPT_NUMBER] = Int64GetDatum((int64) sync->current.number),
		[KEPT_OFFSET] = Int64GetDatum((int64) sync->current.offset),
		[KEPT_SOURCE_ISN] = Int64GetDatum(sync->current.isn),
		[KEPT_RECORD] = datum_of_bytes(record.bytes),
		[KEPT_SOURCE_BYTES] = datum_of_bytes(
			sync->job->options.rejects ? sync->current.bytes : ADA_EMPTY)};
	bool nulls[KEPT_COLUMNS] = {false};

	require_write(sync, record, old);

	/* A new ISN is not known yet, so a constraint is shown that of the source.
	 */
	if (record.isn == 0)
		record.isn = Max(sync->current.isn, 1);
	if (!job_table_takes(sync->job, &record, error))
		return false;
	misfits_count(sync->job->misfits, record.bytes);
	tuplestore_putvalues(sync->kept, sync->slot->tts_tupleDescriptor, values,
						 nulls);
	return true;
}

static bool
recall_difference(AdaSync *engine, AdaDifference *difference)
{
	Sync *sync = (Sync *) engine;
	const Datum *values = sync->slot->tts_values;

	ExecClearTuple(sync->slot);
	MemoryContextReset(sync->record_context);
	if (!tuplestore_gettupleslot(sync->kept, true, false, sync->slot))
	{
		tuplestore_rescan(sync->kept);
		return false;
	}
	slot_getallattrs(sync->slot);
	*difference = (AdaDifference){
		{DatumGetInt64(values[KEPT_ISN]), bytes_of_datum(values[KEPT_RECORD])},
		DatumGetInt64(values[KEPT_IS_NEW])};
	sync->current =
		(AdaExportRecord){.number = DatumGetInt64(values[KEPT_NUMBER]),
						  .offset = DatumGetInt64(values[KEPT_OFFSET]),
						  .bytes = bytes_of_datum(values[KEPT_SOURCE_BYTES]),
						  .isn = DatumGetInt64(values[KEPT_SOURCE_ISN])};
	return true;
}

static void
before_delete(AdaSync *engine)
{
	Sync *sync = (Sync *) engine;

	MemoryContextReset(sync->record_context);
	if (engine->deleted == 0)
		require_any_privilege(RelationGetRelid(sync->job->relation),
							  ACL_DELETE);
}

static TupleTableSlot *
slot_for_differences(void)
{
	TupleDesc columns = CreateTemplateTupleDesc(KEPT_COLUMNS);

	for (int i = 0; i < KEPT_COLUMNS; i++)
		TupleDescInitEntry(columns, (AttrNumber) (i + 1), NULL,
						   i < KEPT_RECORD ? INT8OID : BYTEAOID, -1, 0);
	return MakeSingleTupleTableSlot(columns, &TTSOpsMinimalTuple);
}

/*
 * Other writers are kept out, and readers are not.  The lock comes before the
 * file is opened, since two who shared a lock could not both raise it.
 */
static BoundTable *
open_target(Oid relid)
{
	FileBinding binding = lock_table_binding(relid);
	BoundTable *table;

	if (has_any_privilege(relid, WRITE_PRIVILEGES))
		catalog_lock_file(binding.id, ShareRowExclusiveLock);
	table = bound_table_open(relid, WRITE_PRIVILEGES, STORE_WRITE, NULL);

	/* The counts tell whether a record has the values that were guessed. */
	export_require_all(table);
	store_require_all_records(table->file);
	job_require_no_triggers(table->relation, TRIGGER_TYPE_INSERT |
												 TRIGGER_TYPE_UPDATE |
												 TRIGGER_TYPE_DELETE);
	return table;
}

static void
run_sync(Sync *sync, const BoundTable *table)
{
	AdaArena *arena = current_arena();
	MemoryContext caller;
	AdaError error;

	sync->record_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas export record", ALLOCSET_DEFAULT_SIZES);
	sync->not_updatable = export_denied_fields(table, ACL_UPDATE);
	sync->slot = slot_for_differences();

	/* The rest of the memory is for the index changes. */
	sync->kept = tuplestore_begin_heap(false, false, maintenance_work_mem / 8);
	job_start(sync->job, table->relation, table->file);
	caller = MemoryContextSwitchTo(sync->record_context);
	if (!ada_sync(arena, table->file, &sync->engine, &error))
		raise_engine_error(&error);
	MemoryContextSwitchTo(caller);
	ExecDropSingleTupleTableSlot(sync->slot);
	tuplestore_end(sync->kept);
	job_end(sync->job);
	misfits_report(sync->job->misfits, false);
}

SyncCounts
sync_table(Oid relid, const char *path, Oid source, LoadOptions options)
{
	Sync sync = {.engine = {.deletes_missing = options.delete_missing,
							.next = next_record,
							.reject = reject_record,
							.keep = keep_difference,
							.recall = recall_difference,
							.before_delete = before_delete}};
	const AdaSync *done = &sync.engine;
	BoundTable *table;

	if (options.max_records != 0 && options.delete_missing)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"max_records\" needs delete_missing false"),
				errdetail("The records after those would be deleted."));
	table = open_target(relid);
	if (options.key != NULL)
		sync.engine.key = bound_table_field(table, options.key);
	sync.job = path != NULL
				   ? job_of_export(table, path, options, table->file->fdt)
				   : job_of_table(table, source, options);
	run_sync(&sync, table);
	bound_table_close(table);
	if (done->spared > 0)
		ereport(
			WARNING,
			errmsg(
				"records that the source lacks were not deleted: " UINT64_FORMAT,
				done->spared),
			errdetail(
				"A rejected record matches no stored one, so it may be any of them."),
			errhint("Mend the rejected records, and sync again."));
	load_update_statistics(relid,
						   done->inserted + done->updated + done->deleted);
	return (SyncCounts){done->inserted, done->updated, done->deleted,
						done->unchanged, sync.job->rejected};
}
