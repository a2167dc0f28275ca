/*
 * build.c
 *	  Building inverted lists from scratch, out of sorted entries.
 */
#include "index/merge.h"

#include "index/entries.h"
#include "index/merge.h"

/* Turns sorted entries into claims.  Duplicates are neighbors. */
typedef struct Claims
{
	AdaFile *file;
	char name[ADA_KEY_NAME_LENGTH];
	const AdaField *descriptor; /* of that name; NULL for all records */
	AdaBuffer claim;
	AdaBuffer previous;
	AdaIsn previous_isn;
} Claims;

static bool
is_claimed(Claims *claims, AdaBytes key)
{
	AdaNumber space;

	if (memcmp(claims->name, key.data, ADA_KEY_NAME_LENGTH) != 0)
	{
		memcpy(claims->name, key.data, ADA_KEY_NAME_LENGTH);
		claims->descriptor = ada_key_descriptor(claims->file->fdt, key);
	}
	return claims->descriptor != NULL &&
		   ada_field_has(claims->descriptor, ADA_UQ) &&
		   ada_value_is_claimed(
			   claims->descriptor,
			   ada_key_value(claims->descriptor, key, &space));
}

static bool
add_claim(Claims *claims, AdaBytes key, AdaPosition position, AdaError *error)
{
	int occurrence = ada_field_has(claims->descriptor, ADA_XI)
						 ? 0
						 : ada_position_occurrence(position);
	AdaIsn isn = ada_position_isn(position);
	AdaBytes claim;

	claims->claim.length = 0;
	ada_claim_append(&claims->claim, (AdaEntryKey){key, occurrence});
	claim = ada_buffer_bytes(&claims->claim);
	if (!ada_bytes_equal(claim, ada_buffer_bytes(&claims->previous)))
	{
		ada_store_add_claim(claims->file->store, claim, isn);
		ada_buffer_assign(&claims->previous, claim);
		claims->previous_isn = isn;
	}
	if (isn == claims->previous_isn)
		return true;
	ada_fail_duplicate(claims->file->fdt, claim, &claims->previous, error);
	ada_error_detail(
		error, "%s%sThe records with ISNs %u and %u both have it.",
		error->detail, error->detail[0] ? " " : "", claims->previous_isn, isn);
	return false;
}

bool
ada_build_lists(AdaArena *arena, AdaFile *file, AdaSorter *sorter,
				AdaError *error)
{
	Claims claims = {
		.file = file, .claim.arena = arena, .previous.arena = arena};
	AdaMerge *merge = ada_merge_begin(arena, file->store);
	AdaChangeGroup group;
	bool ok = true;

	while (ok && ada_store_next_sorted(sorter, &group))
	{
		int count = is_claimed(&claims, group.key) ? group.count : 0;

		for (int i = 0; ok && i < count; i++)
			ok =
				add_claim(&claims, group.key, group.deltas[i].position, error);
		ada_merge_apply(merge, &group);
	}
	ada_merge_end(merge);
	ada_store_close_sorter(sorter);
	return ok;
}

bool
ada_invert(AdaArena *arena, AdaFile *file, const AdaField *descriptor,
		   AdaError *error)
{
	AdaSorter *sorter = ada_store_open_sorter(arena);
	AdaRecordScan *scan = ada_store_open_records(file->store);
	AdaEntries entries;
	AdaRecord record;
	bool ok = true;

	ada_entries_init(&entries, arena);
	ada_store_seek_records(scan, ADA_PHYSICAL, 0, ADA_MAX_ISN);
	while (ok && ada_store_next_record(scan, &record))
	{
		ok = ada_entries_of_record(&entries, file->fdt, descriptor,
								   record.bytes, error);
		if (ok)
			ada_entries_sort(&entries, record.isn, sorter);
	}
	ada_store_close_records(scan);
	if (ok)
		return ada_build_lists(arena, file, sorter, error);
	ada_store_close_sorter(sorter);
	ada_error_detail(error, "%s The record with ISN %u has more.",
					 error->detail, record.isn);
	return false;
}
