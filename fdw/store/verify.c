/*
 * verify.c
 *	  Checking the Associator against the records.
 *
 * Every entry that a record calls for goes into one batch with a plus, and
 * every entry that the store has with a minus.  What does not cancel is wrong.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/rel.h"

#include "index/block.h"
#include "index/isn_list.h"
#include "store/store_internal.h"

/* Put before a claim, to tell it from a key.  No name begins so. */
#define CLAIM_MARK '!'

typedef struct Verifier
{
	AdaStore *store;
	IndexBatch *batch;
	AdaBuffer scratch;
	MismatchReport report;
	void *arg;
} Verifier;

static void
add_claim(Verifier *verifier, AdaEntryKey claim, AdaIsn isn, int sign)
{
	verifier->scratch.length = 0;
	ada_buffer_append_byte(&verifier->scratch, CLAIM_MARK);
	ada_claim_append(&verifier->scratch, claim);
	batch_add(verifier->batch,
			  (AdaEntryKey){ada_buffer_bytes(&verifier->scratch), 0}, isn,
			  sign, 0);
}

static void
add_records(Verifier *verifier)
{
	AdaRecordScan *scan = ada_store_open_records(verifier->store);
	AdaEntries entries;
	AdaRecord record;
	AdaError error;

	ada_entries_init(&entries, current_arena());
	ada_store_seek_records(scan, ADA_PHYSICAL, 0, ADA_MAX_ISN);
	while (ada_store_next_record(scan, &record))
	{
		if (!ada_entries_of_record(&entries, verifier->store->file.fdt, NULL,
								   record.bytes, &error))
			raise_engine_error(&error);
		batch_add_entries(verifier->batch, &entries.all, record.isn);
		for (int i = 0; i < entries.unique.count; i++)
			add_claim(verifier, entries.unique.items[i], record.isn, 1);
	}
	ada_store_close_records(scan);
}

/*
 * Searches rely on the order of the blocks, and on each being filed under its
 * end.
 */
static void
subtract_blocks(Verifier *verifier)
{
	AdaKeyScan *scan = ada_store_open_blocks(verifier->store);
	AdaBuffer key = {.arena = current_arena()};
	AdaDirectory directory = {0};
	AdaPosition position = 0;
	int capacity = 1;
	AdaIsn *isns = palloc0(sizeof(AdaIsn));
	AdaBlock block;

	ada_store_seek_keys(scan, &ada_all_keys, false);
	while (ada_store_next_block(scan, &block))
	{
		bool is_ordered = true;

		ada_directory_parse(&directory, current_arena(), block.directory);
		for (const AdaPiece *piece = directory.pieces;
			 piece < directory.pieces + directory.count; piece++)
		{
			int order =
				ada_bytes_compare(piece->entry.key, ada_buffer_bytes(&key));

			ADA_RESERVE(current_arena(), isns, capacity, (int) piece->count);
			ada_isns_load(ada_piece_list(piece, ada_store_block_lists(scan)),
						  piece->count, isns);
			for (uint32 i = 0; i < piece->count; i++)
				batch_add(verifier->batch, piece->entry, isns[i], -1, 0);
			is_ordered &= order > 0 ||
						  (order == 0 && ada_position(piece->entry.occurrence,
													  isns[0]) > position);
			ada_buffer_assign(&key, piece->entry.key);
			position =
				ada_position(piece->entry.occurrence, isns[piece->count - 1]);
		}
		if (!is_ordered || position != block.last_position ||
			!ada_bytes_equal(ada_buffer_bytes(&key), block.last_key))
			verifier->report(verifier->arg, block.last_key,
							 ada_position_occurrence(block.last_position),
							 ada_position_isn(block.last_position),
							 "block is out of order");
	}
	ada_store_close_keys(scan);
}

static void
subtract_changes(Verifier *verifier)
{
	AdaKeyScan *scan = ada_store_open_changes(verifier->store);
	AdaChange change;

	ada_store_seek_keys(scan, &ada_all_keys, false);
	while (ada_store_next_change(scan, &change))
		batch_add(verifier->batch,
				  (AdaEntryKey){change.key,
								ada_position_occurrence(change.position)},
				  ada_position_isn(change.position), -change.sign, 0);
	ada_store_close_keys(scan);
}

static void
subtract_claims(Verifier *verifier)
{
	Relation table = store_table(verifier->store, STORE_CLAIMS);
	TableScanDesc scan =
		table_beginscan(table, verifier->store->snapshot, 0, NULL);
	TupleTableSlot *slot = table_slot_create(table, NULL);

	while (table_scan_getnextslot(scan, ForwardScanDirection, slot))
	{
		slot_getallattrs(slot);
		add_claim(verifier,
				  (AdaEntryKey){bytes_of_datum(slot->tts_values[0]), 0},
				  DatumGetInt64(slot->tts_values[1]), -1);
	}
	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
}

static void
report_group(Verifier *verifier, const BatchGroup *group)
{
	static const char *const problems[2][2] = {
		{"inverted list has an entry that the record does not call for",
		 "entry is missing from the inverted list"},
		{"unique value is claimed but not in the record",
		 "unique value is not claimed"}};
	AdaBytes key = group->entry.key;
	bool is_claim = key.length > 0 && key.data[0] == CLAIM_MARK;
	char name[ADA_KEY_NAME_LENGTH + 1] = "";
	const AdaField *descriptor;

	key = ada_bytes_after(key, is_claim);
	descriptor = ada_key_descriptor(verifier->store->file.fdt, key);

	/* Lists that came or went after our snapshot cannot be judged. */
	memcpy(name, key.data, ADA_KEY_NAME_LENGTH);
	if (store_lists_have_changed(verifier->store, name))
		return;
	if (is_claim && descriptor != NULL && descriptor->periodic != NULL &&
		!ada_field_has(descriptor, ADA_XI))
		key.length -= sizeof(uint16);
	for (int i = 0; i < group->count; i++)
		verifier->report(verifier->arg, key, group->entry.occurrence,
						 group->deltas[i].isn,
						 problems[is_claim][group->deltas[i].sum > 0]);
}

void
store_verify(AdaFile *file, MismatchReport report, void *arg)
{
	Verifier verifier = {file->store,
						 batch_create(CurrentMemoryContext),
						 {.arena = current_arena()},
						 report,
						 arg};
	BatchScan *scan;
	BatchGroup group;

	store_require_all_records(file->store);
	add_records(&verifier);
	subtract_blocks(&verifier);
	subtract_changes(&verifier);
	subtract_claims(&verifier);
	scan = batch_begin_scan(verifier.batch, NULL, NULL);
	while (batch_next(scan, &group))
		report_group(&verifier, &group);
	batch_end_scan(scan);
	batch_free(verifier.batch);
}
