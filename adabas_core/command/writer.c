/*
 * writer.c
 *	  Adding, changing and deleting records, with their index entries.
 *
 * A write is the difference between the entries of the old record and those
 * of the new.  The record and its unique values go to the store together,
 * since they can be refused; the rest follows as pending changes.
 */
#include "command/writer.h"

#include "base/utf8.h"
#include "index/entries.h"
#include "index/merge.h"
#include "record/record_builder.h"
#include "search/criterion.h"

/* How many values an MU system field remembers. */
#define SYSTEM_HISTORY 20

typedef struct ClaimList
{
	AdaBytes *items;
	int count;
	int capacity;
} ClaimList;

struct AdaWriter
{
	AdaArena *arena;
	AdaFile *file;
	AdaWriterOptions options;
	AdaEntries old;
	AdaEntries new;
	ClaimList claims;
	ClaimList releases;
	AdaBuffer claim_bytes;
	AdaChange *changes;
	int nchanges;
	int change_capacity;
	AdaBuffer scratch;
	AdaIsn isn; /* of the record being written */

	/* For a new file. */
	AdaSorter *sorter;
	AdaIsnList *isns;
	AdaIsn top_isn;
};

AdaWriter *
ada_writer_create(AdaArena *arena, AdaFile *file, AdaWriterOptions options)
{
	AdaWriter *writer = ada_alloc(arena, sizeof(AdaWriter));

	writer->arena = arena;
	writer->file = file;
	writer->options = options;
	ada_entries_init(&writer->old, arena);
	ada_entries_init(&writer->new, arena);
	writer->claim_bytes = (AdaBuffer){.arena = arena};
	writer->scratch = (AdaBuffer){.arena = arena};
	if (options.fills_new_file)
	{
		writer->sorter = ada_store_open_sorter(arena);
		writer->isns = ada_isns_create(arena);
	}
	return writer;
}

bool
ada_writer_finish(AdaWriter *writer, AdaError *error)
{
	return writer->sorter == NULL ||
		   ada_build_lists(writer->arena, writer->file, writer->sorter, error);
}

/* The current time under the field's mask. */
static void
append_system_time(AdaWriter *writer, const AdaField *field)
{
	AdaMask mask = ada_field_mask(field) != ADA_MASK_NONE
					   ? ada_field_mask(field)
					   : ADA_MASK_UNIXTIME;
	AdaMoment time = writer->options.system_values->time;
	AdaInteger integer = 0;
	AdaNumber number;
	bool exact;

	ada_number_of_moment(
		mask, mask == ADA_MASK_TIME ? time % ADA_MOMENTS_PER_DAY : time,
		&integer, &exact);
	number = ada_number_of_integer(integer);
	ada_buffer_append(&writer->scratch, ada_number_bytes(&number));
}

/*
 * As much of a name as the field has room for, and its code page has
 * characters.
 */
static void
append_system_name(AdaWriter *writer, const AdaField *field, const char *name)
{
	AdaBytes text = ada_bytes_of_string(name != NULL ? name : "");
	AdaBuffer *out = &writer->scratch;
	uint32_t c;

	for (int length; (length = ada_utf8_next(text, &c)) > 0;
		 text = ada_bytes_after(text, length))
	{
		size_t before = out->length;

		if (!ada_code_page_encode(field->code_page,
								  ada_bytes(text.data, length), out) ||
			out->length > ada_field_max_length(field))
		{
			out->length = before;
			break;
		}
	}
	while (out->length > 0 &&
		   out->data[out->length - 1] == field->code_page->blank)
		out->length--;
}

static AdaBytes
system_value(AdaWriter *writer, const AdaField *field)
{
	const AdaSystemValues *values = writer->options.system_values;
	const char *names[] = {[ADA_SY_SESSIONID] = values->session_id,
						   [ADA_SY_OPUSER] = values->op_user,
						   [ADA_SY_SESSIONUSER] = values->session_user,
						   [ADA_SY_JOBNAME] = values->job_name,
						   [ADA_SY_SECUID] = values->session_user};

	writer->scratch.length = 0;
	if (field->system_value == ADA_SY_TIME &&
		ada_format_is_integer(field->format))
		append_system_time(writer, field);
	else if (ada_format_is_text(field->format))
		append_system_name(writer, field, names[field->system_value]);
	return ada_buffer_bytes(&writer->scratch);
}

/*
 * Overrides whatever the caller put there.  An MU field keeps a history,
 * newest first.
 */
static bool
fill_system_field(AdaWriter *writer, const AdaField *field, AdaBytes old,
				  AdaRecordBuilder *builder, AdaError *error)
{
	bool is_kept = old.data != NULL && ada_field_has(field, ADA_CR);
	int room = field->is_multiple
				   ? (is_kept ? ADA_MAX_OCCURRENCES : SYSTEM_HISTORY)
				   : 1;
	AdaValueWalk walk;
	AdaBytes value;
	int count = 0;

	ada_builder_cut(builder, field, 1, 0);
	if (!is_kept && !ada_builder_set(builder, field, 1, ++count,
									 system_value(writer, field), error))
		return false;
	ada_walk_start(&walk, field,
				   old.data != NULL ? ada_find_slot(old, field->slot)
									: ADA_ABSENT);
	while (count < room && ada_walk_next(&walk, &value))
	{
		if (!ada_builder_set(builder, field, 1, ++count, value, error))
			return false;
	}
	return true;
}

static bool
may_write(AdaWriter *writer, AdaBytes record, AdaError *error)
{
	const AdaCriterion *writable = writer->file->writable;

	return writable == NULL ||
		   ada_criterion_matches(writable, &(AdaRecord){0, record},
								 &writer->scratch) ||
		   ada_fail(
			   error, ADA_RSP_PASSWORD_RECORD,
			   "password does not allow writing this record of Adabas file %d",
			   writer->file->number);
}

/*
 * Finishes the new record, and lists its entries.  "old" is absent for an
 * insert.
 */
static bool
prepare(AdaWriter *writer, AdaBytes old, AdaRecordBuilder *builder,
		AdaBytes *record, AdaError *error)
{
	const AdaFdt *fdt = writer->file->fdt;

	for (int i = 0; writer->options.system_values != NULL && i < fdt->nslots;
		 i++)
	{
		if (fdt->slots[i]->system_value != ADA_SY_NONE &&
			!fill_system_field(writer, fdt->slots[i], old, builder, error))
			return false;
	}
	return ada_builder_compress(builder, record, error) &&
		   may_write(writer, *record, error) &&
		   ada_entries_of_record(&writer->new, fdt, NULL, *record, error);
}

static void
list_entries(AdaWriter *writer, AdaEntries *entries, AdaBytes record)
{
	AdaError error;

	if (!ada_entries_of_record(entries, writer->file->fdt, NULL, record,
							   &error))
		ada_corrupted("record");
}

/*
 * Reports each entry that only one list has: sign 1 if that is "new", else -1.
 */
static void
compare_lists(AdaWriter *writer, const AdaEntryList *old,
			  const AdaEntryList *new,
			  void (*report)(AdaWriter *, AdaEntryKey, int))
{
	for (int i = 0, j = 0; i < old->count || j < new->count;)
	{
		int order = i == old->count ? 1
					: j == new->count
						? -1
						: ada_entry_key_compare(old->items[i], new->items[j]);

		if (order != 0)
			report(writer, order < 0 ? old->items[i] : new->items[j],
				   order < 0 ? -1 : 1);
		i += order <= 0;
		j += order >= 0;
	}
}

static void
note_claim(AdaWriter *writer, AdaEntryKey entry, int sign)
{
	ClaimList *list = sign > 0 ? &writer->claims : &writer->releases;
	size_t start = writer->claim_bytes.length;

	ada_claim_append(&writer->claim_bytes, entry);
	ADA_RESERVE(writer->arena, list->items, list->capacity, list->count + 1);
	list->items[list->count++] =
		ada_bytes_after(ada_buffer_bytes(&writer->claim_bytes), start);
}

static void
note_change(AdaWriter *writer, AdaEntryKey entry, int sign)
{
	ADA_RESERVE(writer->arena, writer->changes, writer->change_capacity,
				writer->nchanges + 1);
	writer->changes[writer->nchanges++] = (AdaChange){
		entry.key, ada_position(entry.occurrence, writer->isn), sign};
}

static size_t
room_for_claims(const AdaEntries *entries)
{
	return entries->keys.length + sizeof(uint16_t) * entries->unique.count;
}

static bool
fail_isn_in_use(AdaIsn isn, AdaError *error)
{
	return ada_fail_because(error, ADA_RSP_ISN, ADA_CAUSE_DUPLICATE,
							"ISN %u is already in use", isn);
}

/* The store gets neither claims nor changes, and so has nothing to refuse. */
static bool
add_to_new_file(AdaWriter *writer, AdaRecord record, AdaError *error)
{
	int conflict;

	if (record.isn <= writer->top_isn &&
		ada_isns_contains(writer->isns, record.isn))
		return fail_isn_in_use(record.isn, error);
	ada_isns_add(writer->isns, record.isn);
	writer->top_isn = ADA_MAX(writer->top_isn, record.isn);
	ada_entries_sort(&writer->new, record.isn, writer->sorter);
	return ada_store_write(writer->file->store,
						   &(AdaWrite){.kind = ADA_INSERT, .record = record},
						   &conflict) ||
		   fail_isn_in_use(record.isn, error);
}

/* Lists the unique values in which the old and the new entries differ. */
static void
list_claims(AdaWriter *writer)
{
	/* With all the room reserved, the claims stay where they are. */
	writer->claims.count = writer->releases.count = 0;
	writer->claim_bytes.length = 0;
	ada_buffer_reserve(&writer->claim_bytes,
					   room_for_claims(&writer->old) +
						   room_for_claims(&writer->new));
	compare_lists(writer, &writer->old.unique, &writer->new.unique,
				  note_claim);
}

static bool
write_with_claims(AdaWriter *writer, AdaWriteKind kind, AdaRecord record,
				  AdaError *error)
{
	int conflict;

	if (ada_store_write(writer->file->store,
						&(AdaWrite){kind, record, writer->claims.items,
									writer->claims.count,
									writer->releases.items,
									writer->releases.count},
						&conflict))
		return true;
	if (conflict == ADA_CONFLICT_ON_ISN)
		return fail_isn_in_use(record.isn, error);
	ada_fail_duplicate(writer->file->fdt, writer->claims.items[conflict],
					   &writer->scratch, error);
	return false;
}

static bool
write_record(AdaWriter *writer, AdaWriteKind kind, AdaRecord record,
			 bool is_vacated, AdaError *error)
{
	if (writer->options.check != NULL && kind != ADA_DELETE &&
		!writer->options.check(writer->options.check_arg, &record, error))
		return false;
	if (writer->sorter != NULL)
		return add_to_new_file(writer, record, error);
	list_claims(writer);
	if (is_vacated)
		writer->releases.count = 0;
	if (!write_with_claims(writer, kind, record, error))
		return false;
	writer->isn = record.isn;
	writer->nchanges = 0;
	compare_lists(writer, &writer->old.all, &writer->new.all, note_change);
	ada_store_add_changes(writer->file->store, writer->changes,
						  writer->nchanges);
	return true;
}

static AdaIsn
next_isn(AdaWriter *writer)
{
	if (writer->sorter == NULL)
		return ada_store_next_isn(writer->file->store);
	return writer->top_isn < ADA_MAX_ISN ? writer->top_isn + 1 : 0;
}

/* The new entries are listed.  ISN 0 is replaced by a new one. */
static bool
insert_record(AdaWriter *writer, AdaRecord *record, AdaError *error)
{
	AdaIsn isn = record->isn;

	if (isn > ADA_MAX_ISN)
		return ada_fail_because(error, ADA_RSP_ISN, ADA_CAUSE_OUT_OF_RANGE,
								"ISN %u is out of range", isn);
	writer->old.all.count = writer->old.unique.count = 0;

	/* Someone may name the very ISN that we have just been given. */
	do
	{
		record->isn = isn != 0 ? isn : next_isn(writer);
		if (record->isn == 0)
			return ada_fail_because(error, ADA_RSP_ISN, ADA_CAUSE_LIMIT,
									"file %d has no ISN left",
									writer->file->number);
		if (write_record(writer, ADA_INSERT, *record, false, error))
			return true;
	} while (isn == 0 && error->response == ADA_RSP_ISN);
	return false;
}

bool
ada_writer_insert(AdaWriter *writer, AdaIsn isn, AdaRecordBuilder *builder,
				  AdaRecord *written, AdaError *error)
{
	written->isn = isn;
	return prepare(writer, ADA_ABSENT, builder, &written->bytes, error) &&
		   insert_record(writer, written, error);
}

bool
ada_writer_update(AdaWriter *writer, const AdaRecord *held,
				  AdaRecordBuilder *builder, AdaRecord *written,
				  AdaError *error)
{
	written->isn = held->isn;
	list_entries(writer, &writer->old, held->bytes);
	return may_write(writer, held->bytes, error) &&
		   prepare(writer, held->bytes, builder, &written->bytes, error) &&
		   write_record(writer, ADA_UPDATE, *written, false, error);
}

bool
ada_writer_delete(AdaWriter *writer, const AdaRecord *held, AdaError *error)
{
	list_entries(writer, &writer->old, held->bytes);
	writer->new.all.count = writer->new.unique.count = 0;
	return may_write(writer, held->bytes, error) &&
		   write_record(writer, ADA_DELETE, *held, false, error);
}

/* Lists the claims that would turn one version of a record into another. */
static void
list_claims_between(AdaWriter *writer, AdaBytes from, AdaBytes to)
{
	list_entries(writer, &writer->old, from);
	list_entries(writer, &writer->new, to);
	list_claims(writer);
}

void
ada_writer_vacate(AdaWriter *writer, const AdaRecord *held, AdaBytes bytes)
{
	AdaError unused;

	list_claims_between(writer, held->bytes, bytes);
	writer->claims.count = 0;
	write_with_claims(writer, ADA_RECLAIM, *held, &unused);
}

bool
ada_writer_reoccupy(AdaWriter *writer, const AdaRecord *held, AdaBytes bytes,
					AdaError *error)
{
	list_claims_between(writer, bytes, held->bytes);
	writer->releases.count = 0;
	return write_with_claims(writer, ADA_RECLAIM, *held, error);
}

bool
ada_writer_put(AdaWriter *writer, const AdaRecord *held, AdaRecord record,
			   AdaError *error)
{
	list_entries(writer, &writer->new, record.bytes);
	if (held == NULL)
		return insert_record(writer, &record, error);
	list_entries(writer, &writer->old, held->bytes);
	return write_record(writer, ADA_UPDATE, record, true, error);
}
