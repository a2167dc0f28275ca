/*
 * sync.c
 *	  Making a file equal to a source, and writing only what differs.
 *
 * Each record of the source is compared with its stored counterpart, and set
 * aside if it differs.  Nothing is written until the source has ended well.
 * Then the missing records are deleted, the changed ones give up the unique
 * values that they lose, and only then are new values claimed.  So such values
 * can move between records in any order.
 */
#include "command/writer.h"
#include "index/entries.h"
#include "search/reader.h"

typedef struct Syncing
{
	AdaSync *sync;
	AdaArena *arena;
	AdaFile *file;
	AdaRecordScan *records;
	AdaWriter *writer;
	AdaEntries entries;
	AdaBuffer scratch;
	AdaIsnList *seen; /* the ISNs that the source has spoken for */
	AdaIsn last_isn;
	bool goes_in_order; /* the last record was the one after its predecessor */
	bool has_stranger;  /* a bad record that matched no stored one */
} Syncing;

static bool
check_key(const AdaField *key, AdaError *error)
{
	if (key == NULL ||
		(ada_field_has(key, ADA_UQ) && !ada_field_has(key, ADA_TR) &&
		 !ada_field_repeats(key)))
		return true;
	ada_error_set(error, ADA_RSP_DESCRIPTOR, "field %s cannot be the key",
				  ada_field_label(key).text);
	ada_error_detail(
		error,
		"That takes a unique descriptor with one value in each record.");
	return false;
}

/* *isn becomes that of the stored record with the same key, or 0. */
static bool
look_up_key(Syncing *syncing, AdaBytes bytes, AdaIsn *isn, AdaError *error)
{
	const AdaField *key = syncing->sync->key;
	const AdaEntryList *claimed = &syncing->entries.unique;

	*isn = 0;
	if (!ada_entries_of_record(&syncing->entries, syncing->file->fdt, key,
							   bytes, error))
		return false;
	if (claimed->count == 0)
		return ada_fail_because(error, ADA_RSP_DATA, ADA_CAUSE_NULL,
								"record has no value for its key %s",
								ada_field_label(key).text);
	ada_store_find_claim(syncing->file->store, claimed->items[0].key, isn);
	return true;
}

/* Exports mostly come in the file's order, which saves looking up the key. */
static bool
is_next_in_file(Syncing *syncing, AdaBytes bytes, AdaRecord *old)
{
	return syncing->goes_in_order &&
		   ada_store_fetch_record(syncing->records, syncing->last_isn + 1,
								  old) &&
		   ada_bytes_equal(old->bytes, bytes);
}

/* Gives the stored record that one of the source stands for; or absent. */
static bool
find_counterpart(Syncing *syncing, AdaRecord *record, AdaRecord *old,
				 AdaError *error)
{
	bool is_found = false;

	if (syncing->sync->key != NULL)
	{
		is_found = is_next_in_file(syncing, record->bytes, old) &&
				   !ada_isns_contains(syncing->seen, old->isn);
		if (is_found)
			record->isn = old->isn;
		else if (!look_up_key(syncing, record->bytes, &record->isn, error))
			return false;
		syncing->goes_in_order = record->isn == syncing->last_isn + 1;
		syncing->last_isn = record->isn;
	}
	if (!is_found &&
		(record->isn == 0 ||
		 !ada_store_fetch_record(syncing->records, record->isn, old)))
		old->bytes = ADA_ABSENT;
	return true;
}

static bool
fail_repeated(Syncing *syncing, AdaIsn isn, AdaError *error)
{
	const AdaField *key = syncing->sync->key;

	if (key == NULL)
		return ada_fail_because(error, ADA_RSP_ISN, ADA_CAUSE_DUPLICATE,
								"an earlier record has ISN %u too", isn);
	ada_fail_duplicate(syncing->file->fdt,
					   syncing->entries.unique.items[0].key, &syncing->scratch,
					   error);
	return false;
}

/* A good record of the source.  Sets *is_known once its counterpart is. */
static bool
compare_record(Syncing *syncing, AdaRecord record, bool *is_known,
			   AdaError *error)
{
	AdaSync *sync = syncing->sync;
	AdaRecord old;

	if (!find_counterpart(syncing, &record, &old, error))
		return false;
	*is_known = true;
	if (record.isn != 0 && ada_isns_contains(syncing->seen, record.isn))
		return fail_repeated(syncing, record.isn, error);
	ada_isns_add(syncing->seen, record.isn);
	if (old.bytes.data != NULL && ada_bytes_equal(old.bytes, record.bytes))
	{
		sync->unchanged++;
		return true;
	}
	return ada_entries_of_record(&syncing->entries, syncing->file->fdt, NULL,
								 record.bytes, error) &&
		   sync->keep(sync, &(AdaDifference){record, old.bytes.data == NULL},
					  old.bytes, error);
}

/*
 * The stored version of a bad record stays.  If none is found, the damage may
 * lie in the very ISN or key, and then any missing record may be the one.
 */
static void
spare_counterpart(Syncing *syncing, AdaIsn isn, AdaRecordBuilder *builder)
{
	AdaRecord record = {isn, ADA_EMPTY};
	AdaRecord old = {0, ADA_ABSENT};
	AdaError ignored;

	if (syncing->sync->key == NULL ||
		(builder != NULL &&
		 ada_builder_compress(builder, &record.bytes, &ignored)))
		find_counterpart(syncing, &record, &old, &ignored);
	if (old.bytes.data != NULL && record.isn == old.isn)
		ada_isns_add(syncing->seen, old.isn);
	else
		syncing->has_stranger = true;
}

static bool
compare_source(Syncing *syncing, AdaError *error)
{
	AdaSync *sync = syncing->sync;
	AdaRecordBuilder *builder;
	bool is_empty = true;
	AdaRecord record;
	bool is_bad;

	while (sync->next(sync, &record.isn, &builder, &is_bad))
	{
		bool is_known = false;

		is_empty = false;
		if (!is_bad && record.isn == 0 && sync->key == NULL)
		{
			ada_error_set(error, ADA_RSP_EXPORT,
						  "export has a record without an ISN");
			ada_error_hint(
				error,
				"Export the records with their ISNs, or name a unique descriptor in option \"key\".");
			return false;
		}
		if (!is_bad && ada_builder_compress(builder, &record.bytes, error) &&
			compare_record(syncing, record, &is_known, error))
			continue;
		if (!is_bad)
			sync->reject(sync, error);
		if (!is_known)
			spare_counterpart(syncing, record.isn, builder);
	}
	if (!is_empty)
		return true;
	ada_error_set(error, ADA_RSP_EXPORT, "cannot follow an empty source");
	ada_error_hint(error, "To delete all records, use TRUNCATE.");
	return false;
}

/* Only a snapshot from before the caller's lock can show a record that is
 * gone. */
static bool
hold(Syncing *syncing, AdaIsn isn, AdaHoldMode mode, AdaRecord *held,
	 AdaError *error)
{
	ada_check_interrupts();
	return ada_store_hold(syncing->file->store, isn, mode, true, held) ==
			   ADA_HELD ||
		   ada_fail(error, ADA_RSP_NOT_HELD,
					"record with ISN %u was changed meanwhile", isn);
}

static bool
delete_missing(Syncing *syncing, AdaError *error)
{
	AdaIsnList *missing = ada_find(syncing->arena, syncing->file, NULL);
	AdaRecord held;
	AdaIsn isn = 0;

	ada_isns_but_not(missing, syncing->seen);
	if (syncing->has_stranger)
		syncing->sync->spared = ada_isns_count(missing);
	while (!syncing->has_stranger &&
		   ada_isns_read(missing, isn + 1, false, &isn, 1) > 0)
	{
		syncing->sync->before_delete(syncing->sync);
		syncing->sync->deleted++;
		if (!hold(syncing, isn, ADA_HOLD_EXCLUSIVE, &held, error) ||
			!ada_writer_delete(syncing->writer, &held, error))
			return false;
	}
	return true;
}

static bool
vacate_changed(Syncing *syncing, AdaError *error)
{
	AdaDifference difference;
	AdaRecord held;

	while (syncing->sync->recall(syncing->sync, &difference))
	{
		if (difference.is_new)
			continue;
		if (!hold(syncing, difference.record.isn, ADA_HOLD_UPDATE, &held,
				  error))
			return false;
		ada_writer_vacate(syncing->writer, &held, difference.record.bytes);
	}
	return true;
}

static bool
write_difference(Syncing *syncing, const AdaDifference *difference,
				 AdaError *error)
{
	AdaSync *sync = syncing->sync;
	AdaRecord record = difference->record;
	AdaRecord held;

	if (!difference->is_new &&
		!hold(syncing, record.isn, ADA_HOLD_UPDATE, &held, error))
		return false;
	if (ada_writer_put(syncing->writer, difference->is_new ? NULL : &held,
					   record, error))
	{
		++*(difference->is_new ? &sync->inserted : &sync->updated);
		return true;
	}
	sync->reject(sync, error);
	if (difference->is_new ||
		ada_writer_reoccupy(syncing->writer, &held, record.bytes, error))
		return true;
	ada_error_hint(
		error,
		"The record with ISN %u was rejected and must keep this value, which the source gives to another.",
		record.isn);
	return false;
}

bool
ada_sync(AdaArena *arena, AdaFile *file, AdaSync *sync, AdaError *error)
{
	Syncing syncing = {
		.sync = sync, .arena = arena, .file = file, .scratch.arena = arena};
	AdaDifference difference;
	bool ok;

	if (!check_key(sync->key, error))
		return false;
	ada_entries_init(&syncing.entries, arena);
	syncing.seen = ada_isns_create(arena);
	syncing.writer = ada_writer_create(arena, file, (AdaWriterOptions){0});
	syncing.records = ada_store_open_records(file->store);
	ok = compare_source(&syncing, error);
	ada_store_close_records(syncing.records);

	ok = ok && (!sync->deletes_missing || delete_missing(&syncing, error)) &&
		 vacate_changed(&syncing, error);
	while (ok && sync->recall(sync, &difference))
		ok = write_difference(&syncing, &difference, error);
	return ok;
}
