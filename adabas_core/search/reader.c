/*
 * reader.c
 *	  Reading the records that match a criterion.
 *
 * The inverted lists give candidates.  They are fetched by ISN or, if they are
 * all records, read in sequence; then what the lists could not decide is
 * tested on their stored bytes.
 */
#include "search/reader.h"

AdaReader *
ada_reader_open(AdaArena *arena, AdaFile *file)
{
	AdaReader *reader = ada_alloc(arena, sizeof(AdaReader));

	reader->file = file;
	reader->reading = ada_arena_create(arena);
	reader->arena = reader->scratch.arena = arena;
	return reader;
}

void
ada_reader_close(AdaReader *reader)
{
	if (reader->cursor != NULL)
		ada_lists_close(reader->cursor);
	if (reader->records != NULL)
		ada_store_close_records(reader->records);
	ada_arena_destroy(reader->reading);
}

void
ada_reader_share(AdaReader *reader, AdaPortionClaim claim, void *arg)
{
	reader->claim = claim;
	reader->claim_arg = arg;
}

static inline AdaRecordScan *
record_scan(AdaReader *reader)
{
	if (reader->records == NULL)
		reader->records = ada_store_open_records(reader->file->store);
	return reader->records;
}

static void
begin_list(AdaReader *reader, const AdaIsnList *list)
{
	reader->list = list;
	reader->from = reader->descending ? ADA_MAX_ISN : 0;
	reader->portion_length = reader->portion_taken = 0;
	reader->portions_read = 0;
}

static void
start(AdaReader *reader, const AdaCriterion *criterion, AdaSearchGoal goal,
	  bool descending)
{
	reader->candidates = ada_search(reader, reader->reading, criterion, goal);
	reader->descending = descending;
	reader->is_logical = false;
	begin_list(reader, reader->candidates.isns);
}

void
ada_reader_start(AdaReader *reader, const AdaCriterion *criterion,
				 AdaSequence sequence)
{
	ada_arena_reset(reader->reading);
	start(reader, criterion, ADA_FOR_READING, sequence == ADA_DESCENDING);
	if (reader->list == NULL)
		ada_store_seek_records(record_scan(reader), sequence, 0, ADA_MAX_ISN);
}

void
ada_reader_start_sample(AdaReader *reader, const uint32_t *ranks, int count)
{
	AdaIsnList *chosen;
	AdaIsnList *all;
	uint64_t first_rank = 0; /* of those in the portion */
	int length = 0;

	ada_arena_reset(reader->reading);
	start(reader, NULL, ADA_FOR_COUNTING, false);
	all = reader->candidates.isns;
	chosen = ada_isns_create(reader->reading);
	for (int i = 0; i < count; i++)
	{
		while (ranks[i] >= first_rank + length)
		{
			ada_check_interrupts();
			first_rank += length;
			length = ada_isns_read(
				all, length > 0 ? reader->portion[length - 1] + 1 : 0, false,
				reader->portion, ADA_PORTION);
			if (length == 0)
				ada_corrupted("list of all records");
		}
		ada_isns_add(chosen, reader->portion[ranks[i] - first_rank]);
	}
	begin_list(reader, chosen);
}

AdaListState
ada_list_state(AdaReader *reader, const AdaField *field)
{
	if (!ada_has_lists(reader->file, field))
		return ADA_NO_LISTS;
	return (ada_field_is_text(field) ||
			ada_field_order(field) == ADA_BY_INTEGER) &&
				   ada_lists_has_irregular(ada_reader_cursor(reader), field)
			   ? ADA_IRREGULAR_LISTS
			   : ADA_REGULAR_LISTS;
}

/* The values from a place on, in the direction of reading. */
static AdaValueSet
values_from(AdaReader *reader, AdaOrder order, AdaBytes value)
{
	AdaValueSet rest = ada_set_of_all(order);

	if (value.data != NULL)
		rest = ada_set_comparing(reader->reading, order,
								 reader->descending ? ADA_LE : ADA_GE, value);
	else if (!reader->descending)
		rest.count = 0;
	rest.has_null = value.data == NULL || !reader->descending;
	return rest;
}

void
ada_reader_start_logical(AdaReader *reader, const AdaCriterion *criterion,
						 const AdaField *descriptor, const AdaValueSet *values,
						 bool descending, const AdaLogicalPlace *after)
{
	ada_arena_reset(reader->reading);
	criterion = ada_search_split(reader, reader->reading, criterion,
								 descriptor, &reader->own);
	start(reader, criterion, ADA_FOR_READING, descending);
	reader->is_logical = true;
	reader->entry_isns = ada_isns_create(reader->reading);
	begin_list(reader, reader->entry_isns);
	reader->values = reader->own != NULL
						 ? ada_set_intersection(reader->reading, values,
												&reader->own->values)
						 : *values;
	reader->after = NULL;
	if (after != NULL)
	{
		AdaLogicalPlace *copy =
			ada_alloc(reader->reading, sizeof(AdaLogicalPlace));
		AdaValueSet rest;

		*copy = *after;
		copy->value = ada_bytes_copy(reader->reading, after->value);
		rest = values_from(reader, ada_field_order(descriptor), copy->value);
		reader->values =
			ada_set_intersection(reader->reading, &rest, &reader->values);
		reader->after = copy;
	}
	ada_lists_seek(ada_reader_cursor(reader), descriptor, &reader->values,
				   ADA_LISTS_WITH_ISNS |
					   (descending ? ADA_LISTS_DESCENDING : 0));
}

/* Skips what an earlier reading had of the current entry. */
static void
resume(AdaReader *reader, const AdaLogicalPlace *after)
{
	const AdaLogicalPlace *place = &reader->place;
	int step = reader->descending ? -1 : 1;

	if ((place->value.data == NULL) != (after->value.data == NULL) ||
		(place->value.data != NULL &&
		 ada_value_compare(reader->values.order, place->value, after->value) !=
			 0))
		return;
	if (place->occurrence == after->occurrence)
		reader->from = (int64_t) after->isn + step;
	else if ((place->occurrence - after->occurrence) * step < 0)
		reader->from = -1;
}

static bool
next_entry(AdaReader *reader)
{
	AdaListCursor *cursor = reader->cursor;
	const AdaIsnList *candidates = reader->candidates.isns;
	const AdaCriterion *own = reader->own;
	AdaListEntry entry;

	do
	{
		if (!ada_lists_next(cursor, &entry))
			return false;
	} while ((candidates != NULL &&
			  ada_lists_count_among(cursor, candidates) == 0) ||
			 (own != NULL && own->test != NULL &&
			  !own->test(own->test_arg, entry.value)));

	ada_lists_isns(cursor, reader->entry_isns);
	if (candidates != NULL)
		ada_isns_and(reader->entry_isns, candidates);
	reader->place.value = entry.value;
	reader->place.occurrence = entry.occurrence;
	begin_list(reader, reader->entry_isns);
	if (reader->after != NULL)
		resume(reader, reader->after);
	return true;
}

static bool
next_portion(AdaReader *reader)
{
	uint64_t wanted = reader->claim ? reader->claim(reader->claim_arg)
									: reader->portions_read;

	do
	{
		int length;

		if (reader->from < 0 || reader->from > UINT32_MAX)
			return false;
		length = ada_isns_read(reader->list, reader->from, reader->descending,
							   reader->portion, ADA_PORTION);
		reader->from = length < ADA_PORTION
						   ? -1
						   : (int64_t) reader->portion[length - 1] +
								 (reader->descending ? -1 : 1);
		reader->portion_length = reader->portion_taken = length;
	} while (reader->portions_read++ < wanted);
	reader->portion_taken = 0;
	return reader->portion_length > 0;
}

static bool
next_candidate(AdaReader *reader, AdaRecord *record)
{
	if (reader->list == NULL)
		return ada_store_next_record(reader->records, record);
	for (;;)
	{
		while (reader->portion_taken < reader->portion_length)
		{
			if (ada_store_fetch_record(
					record_scan(reader),
					reader->portion[reader->portion_taken++], record))
				return true;
		}
		if (!next_portion(reader) &&
			!(reader->is_logical && next_entry(reader)))
			return false;
	}
}

bool
ada_reader_next(AdaReader *reader, AdaRecord *record)
{
	const AdaCriterion *residual = reader->candidates.residual;

	while (next_candidate(reader, record))
	{
		reader->file->records_read++;
		if (residual == NULL ||
			ada_criterion_matches(residual, record, &reader->scratch))
		{
			reader->place.isn = record->isn;
			return true;
		}
	}
	return false;
}

AdaLogicalPlace
ada_reader_place(const AdaReader *reader)
{
	return reader->place;
}

bool
ada_reader_fetch(AdaReader *reader, AdaIsn isn, AdaRecord *record)
{
	if (!ada_store_fetch_record(record_scan(reader), isn, record))
		return false;
	reader->file->records_read++;
	return true;
}

AdaIsnList *
ada_find(AdaArena *arena, AdaFile *file, const AdaCriterion *criterion)
{
	AdaArena *work = ada_arena_create(arena);
	AdaReader *reader = ada_reader_open(work, file);
	AdaIsnList *found;
	AdaRecord record;

	start(reader, criterion, ADA_FOR_COUNTING, false);
	if (reader->candidates.residual == NULL)
		found = ada_isns_copy(arena, reader->candidates.isns);
	else
	{
		AdaIsnCollector *collector = ada_collector_create(work);

		if (reader->list == NULL)
			ada_store_seek_records(record_scan(reader), ADA_PHYSICAL, 0,
								   ADA_MAX_ISN);
		while (ada_reader_next(reader, &record))
			ada_collector_add(collector, record.isn);
		found = ada_isns_create(arena);
		ada_collector_finish(collector, found);
	}
	ada_reader_close(reader);
	ada_arena_destroy(work);
	return found;
}
