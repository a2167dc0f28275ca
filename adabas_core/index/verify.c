/*
 * verify.c
 *	  Checking the inverted lists and claims against the records.
 *
 * Every entry that a record calls for goes into one sorter with a plus, and
 * every entry that the store has with a minus.  What does not cancel is wrong.
 */

#include "index/block.h"
#include "index/entries.h"
#include "index/isn_list.h"

/* Put before a claim, to tell it from a key.  No name begins so. */
#define CLAIM_MARK '!'

typedef struct Verifier
{
	AdaArena *arena;
	AdaFile *file;
	AdaSorter *sorter;
	AdaBuffer scratch;
	AdaMismatchReport report;
	void *arg;
} Verifier;

static void
sort_change(Verifier *verifier, AdaBytes key, AdaPosition position, int sign)
{
	ada_store_sort(verifier->sorter, &(AdaChange){key, position, sign}, 1);
}

static void
sort_claim(Verifier *verifier, AdaEntryKey claim, AdaIsn isn, int sign)
{
	verifier->scratch.length = 0;
	ada_buffer_append_byte(&verifier->scratch, CLAIM_MARK);
	ada_claim_append(&verifier->scratch, claim);
	sort_change(verifier, ada_buffer_bytes(&verifier->scratch), isn, sign);
}

static void
report_mismatch(Verifier *verifier, AdaBytes key, AdaPosition position,
				const char *problem)
{
	const AdaField *descriptor = ada_key_descriptor(verifier->file->fdt, key);
	AdaMismatch mismatch = {descriptor, ADA_ABSENT,
							ada_position_occurrence(position),
							ada_position_isn(position), problem};
	AdaNumber space;

	if (descriptor != NULL && !ada_field_is_group(descriptor))
		mismatch.value = ada_key_value(descriptor, key, &space);
	verifier->report(verifier->arg, &mismatch);
}

static bool
add_records(Verifier *verifier, AdaError *error)
{
	AdaRecordScan *scan = ada_store_open_records(verifier->file->store);
	AdaEntries entries;
	AdaRecord record;
	bool ok = true;

	ada_entries_init(&entries, verifier->arena);
	ada_store_seek_records(scan, ADA_PHYSICAL, 0, ADA_MAX_ISN);
	while (ada_store_next_record(scan, &record))
	{
		ok = ada_entries_of_record(&entries, verifier->file->fdt, NULL,
								   record.bytes, error);
		if (!ok)
			break;
		ada_entries_sort(&entries, record.isn, verifier->sorter);
		for (int i = 0; i < entries.unique.count; i++)
			sort_claim(verifier, entries.unique.items[i], record.isn, 1);
	}
	ada_store_close_records(scan);
	return ok;
}

/* Searches need the blocks in order, and each filed under its last entry. */
static void
subtract_blocks(Verifier *verifier)
{
	AdaKeyScan *scan = ada_store_open_blocks(verifier->file->store);
	AdaBuffer key = {.arena = verifier->arena};
	AdaDirectory directory = {0};
	AdaPosition position = 0;
	int capacity = 1;
	AdaIsn *isns = ada_alloc(verifier->arena, sizeof(AdaIsn));
	AdaBlock block;

	ada_store_seek_keys(scan, &ada_all_keys, false);
	while (ada_store_next_block(scan, &block))
	{
		bool is_ordered = true;

		ada_directory_parse(&directory, verifier->arena, block.directory);
		for (int p = 0; p < directory.count; p++)
		{
			const AdaPiece *piece = &directory.pieces[p];
			AdaEntryKey entry = piece->entry;
			int order = ada_bytes_compare(entry.key, ada_buffer_bytes(&key));

			ADA_RESERVE(verifier->arena, isns, capacity, (int) piece->count);
			ada_isns_load(ada_piece_list(piece, ada_store_block_lists(scan)),
						  piece->count, isns);
			for (uint32_t i = 0; i < piece->count; i++)
				sort_change(verifier, entry.key,
							ada_position(entry.occurrence, isns[i]), -1);
			is_ordered &= order > 0 ||
						  (order == 0 &&
						   ada_position(entry.occurrence, isns[0]) > position);
			ada_buffer_assign(&key, entry.key);
			position = ada_position(entry.occurrence, isns[piece->count - 1]);
		}
		if (!is_ordered || position != block.last_position ||
			!ada_bytes_equal(ada_buffer_bytes(&key), block.last_key))
			report_mismatch(verifier, block.last_key, block.last_position,
							"block is out of order");
	}
	ada_store_close_keys(scan);
}

static void
subtract_changes(Verifier *verifier)
{
	AdaKeyScan *scan = ada_store_open_changes(verifier->file->store);
	AdaChange change;

	ada_store_seek_keys(scan, &ada_all_keys, false);
	while (ada_store_next_change(scan, &change))
		sort_change(verifier, change.key, change.position, -change.sign);
	ada_store_close_keys(scan);
}

static void
subtract_claim(void *verifier, AdaBytes claim, AdaIsn isn)
{
	sort_claim(verifier, (AdaEntryKey){claim, 0}, isn, -1);
}

static void
report_group(Verifier *verifier, const AdaChangeGroup *group)
{
	static const char *const problems[2][2] = {
		{"inverted list has an entry that the record does not call for",
		 "entry is missing from the inverted list"},
		{"unique value is claimed but not in the record",
		 "unique value is not claimed"}};
	bool is_claim = group->key.length > 0 && group->key.data[0] == CLAIM_MARK;
	AdaBytes key = ada_bytes_after(group->key, is_claim);
	const AdaField *descriptor = ada_key_descriptor(verifier->file->fdt, key);
	char name[ADA_KEY_NAME_LENGTH + 1] = "";

	/* Lists that came or went after the state that we read cannot be judged.
	 */
	memcpy(name, key.data, ADA_KEY_NAME_LENGTH);
	if (!ada_store_has_lists(verifier->file->store, name))
		return;
	if (is_claim && descriptor != NULL)
		key = ada_key_of_claim(descriptor, key);
	for (int i = 0; i < group->count; i++)
		report_mismatch(verifier, key, group->deltas[i].position,
						problems[is_claim][group->deltas[i].sum > 0]);
}

bool
ada_verify(AdaArena *arena, AdaFile *file, AdaMismatchReport report, void *arg,
		   AdaError *error)
{
	Verifier verifier = {
		arena,  file, ada_store_open_sorter(arena), {.arena = arena},
		report, arg};
	bool ok = add_records(&verifier, error);
	AdaChangeGroup group;

	if (ok)
	{
		subtract_blocks(&verifier);
		subtract_changes(&verifier);
		ada_store_visit_claims(file->store, subtract_claim, &verifier);
		while (ada_store_next_sorted(verifier.sorter, &group))
			report_group(&verifier, &group);
	}
	ada_store_close_sorter(verifier.sorter);
	return ok;
}
