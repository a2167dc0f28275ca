/*
 * reader.c
 *	  Reading the records that match a criterion.
 *
 * The inverted lists give candidates.  They are fetched by ISN or, if they are
 * all records, read in sequence; then what the lists could not decide is
 * tested on their stored bytes.
 */
#include "search/reader.h"

#include "record/record_builder.h"

/*
 * The lists of a standing criterion cost about as much as reading so many
 * records, and one more for so many in the file.
 */
#define READS_FOR_LISTS 64
#define RECORDS_PER_READ 128

AdaReader *
ada_reader_open(AdaArena *arena, AdaFile *file)
{
	AdaReader *reader = ada_alloc(arena, sizeof(AdaReader));

	reader->file = file;
	reader->reading = ada_arena_create(arena);
	reader->arena = reader->scratch.arena = reader->stand_in_space.arena =
		arena;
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
ada_reader_configure(AdaReader *reader, const AdaReaderOptions *options)
{
	reader->options = *options;
	reader->has_searched_standing = false;
	reader->standing = (AdaCandidates){0};
}

static inline AdaRecordScan *
record_scan(AdaReader *reader)
{
	if (reader->records == NULL)
		reader->records = ada_store_open_records(reader->file->store);
	return reader->records;
}

/* With no list, there is only what the caller puts in the portion. */
static void
begin_list(AdaReader *reader, const AdaIsnList *list)
{
	reader->list = list;
	reader->is_sequence = false;
	reader->from = list == NULL         ? -1
				   : reader->descending ? (int64_t) ADA_MAX_ISN
										: 0;
	reader->portion_length = reader->portion_taken = 0;
	reader->run_length = reader->run_taken = 0;
	reader->portions_read = 0;
}

static void
reset(AdaReader *reader, bool descending)
{
	ada_arena_reset(reader->reading);
	reader->starts++;
	reader->descending = descending;
	reader->is_logical = false;
	reader->stand_in = ADA_ABSENT;
	begin_list(reader, NULL);
}

static void
search(AdaReader *reader, const AdaCriterion *criterion, AdaSearchGoal goal)
{
	reader->candidates = ada_search(reader, reader->reading, criterion, goal);
	begin_list(reader, reader->candidates.isns);
	reader->is_sequence = reader->list == NULL;
}

static void
keep_in_portion(AdaReader *reader, const AdaIsnList *among)
{
	int kept = 0;

	for (int i = 0; i < reader->portion_length; i++)
	{
		reader->portion[kept] = reader->portion[i];
		kept += ada_isns_contains(among, reader->portion[i]);
	}
	reader->portion_length = kept;
}

/* Its lists are read once, when testing the records has come to cost more. */
static void
apply_standing(AdaReader *reader)
{
	AdaIsnList **candidates = &reader->candidates.isns;
	uint64_t reads = reader->reads_in_vain +
					 (*candidates != NULL ? ada_isns_count(*candidates) : 0);

	if (!reader->has_searched_standing)
	{
		reader->standing =
			(AdaCandidates){.residual = reader->options.standing};
		if (!reader->is_sequence &&
			(reads < READS_FOR_LISTS ||
			 reads < ada_reader_records(reader) / RECORDS_PER_READ))
			return;
		reader->standing = ada_search(
			reader, reader->arena, reader->options.standing, ADA_FOR_READING);
		reader->has_searched_standing = true;
	}
	if (reader->standing.isns == NULL)
		return;
	if (reader->is_sequence)
	{
		reader->candidates.may_not_exist = reader->standing.may_not_exist;
		begin_list(reader, reader->standing.isns);
	}
	else if (*candidates != NULL)
		ada_isns_and(*candidates, reader->standing.isns);
	else
		keep_in_portion(reader, reader->standing.isns);
}

/* The one value that the criterion leaves a field; or absent. */
static AdaBytes
only_value(const AdaCriterion *criterion, const AdaField *field)
{
	AdaBytes value = ADA_ABSENT;

	if (criterion != NULL && criterion->field == field &&
		criterion->values.count == 1 && !criterion->values.has_null &&
		ada_set_is_points(&criterion->values))
		return criterion->values.ranges[0].low.value;
	for (int i = 0; criterion != NULL && criterion->kind == ADA_MATCH_ALL_OF &&
					i < criterion->noperands && value.data == NULL;
		 i++)
		value = only_value(criterion->operands[i], field);
	return value;
}

static void
make_stand_in(AdaReader *reader)
{
	reader->stand_in =
		ada_record_of_values(reader->options.fields, reader->known,
							 reader->options.nfields, &reader->stand_in_space);
}

/* A logical read learns the value of its descriptor from each entry. */
static void
try_stand_in(AdaReader *reader, const AdaCriterion *criterion,
			 const AdaField *descriptor)
{
	const AdaReaderOptions *options = &reader->options;

	if (!options->wants_few_fields || reader->candidates.residual != NULL ||
		reader->standing.residual != NULL ||
		reader->candidates.may_not_exist ||
		ada_store_readable(reader->file->store) != NULL)
		return;
	for (int i = 0; i < options->nfields; i++)
	{
		reader->known[i] = only_value(criterion, options->fields[i]);
		if (reader->known[i].data == NULL)
			reader->known[i] =
				only_value(options->standing, options->fields[i]);
		if (reader->known[i].data == NULL && options->fields[i] != descriptor)
			return;
	}
	make_stand_in(reader);
}

void
ada_reader_start(AdaReader *reader, const AdaCriterion *criterion,
				 AdaSequence sequence)
{
	const AdaReaderOptions *options = &reader->options;

	reset(reader, sequence == ADA_DESCENDING);
	if (options->shuns_lists)
	{
		reader->candidates = (AdaCandidates){.residual = criterion};
		reader->is_sequence = true;
	}
	else if (criterion == NULL || options->claim != NULL ||
			 !ada_search_few(reader, criterion, &reader->candidates))
		search(reader, criterion, ADA_FOR_READING);
	if (options->standing != NULL)
		apply_standing(reader);

	/* The list of all records can stand for them, unless their order must. */
	if (!reader->is_sequence || sequence == ADA_PHYSICAL)
		try_stand_in(reader, criterion, NULL);
	if (reader->is_sequence && reader->stand_in.data != NULL)
		search(reader, NULL, ADA_FOR_COUNTING);
	if (reader->is_sequence)
		ada_store_seek_records(record_scan(reader), sequence, 0, ADA_MAX_ISN);
}

void
ada_reader_start_sample(AdaReader *reader, const uint32_t *ranks, int count)
{
	AdaIsnList *chosen;
	AdaIsnList *all;
	uint64_t first_rank = 0; /* of those in the portion */
	int length = 0;

	reset(reader, false);
	search(reader, NULL, ADA_FOR_COUNTING);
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
	reset(reader, descending);
	criterion = ada_search_split(reader, reader->reading, criterion,
								 descriptor, &reader->own);
	search(reader, criterion, ADA_FOR_READING);
	try_stand_in(reader, criterion, descriptor);
	reader->is_logical = true;
	reader->descriptor = descriptor;
	reader->entry_isns = ada_isns_create(reader->reading);
	begin_list(reader, NULL);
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
	} while ((candidates != NULL && entry.count > ADA_PORTION &&
			  ada_lists_count_among(cursor, candidates) == 0) ||
			 (own != NULL && own->test != NULL &&
			  !own->test(own->test_arg, entry.value)));

	reader->place.value = entry.value;
	reader->place.occurrence = entry.occurrence;
	for (int i = 0;
		 reader->stand_in.data != NULL && i < reader->options.nfields; i++)
	{
		if (reader->options.fields[i] != reader->descriptor)
			continue;
		reader->known[i] = entry.value;
		make_stand_in(reader);
	}
	if (entry.count <= ADA_PORTION && reader->after == NULL)
	{
		begin_list(reader, NULL);
		ada_reader_take_entry(reader);
		if (candidates != NULL)
			keep_in_portion(reader, candidates);
		return true;
	}
	ada_lists_isns(cursor, reader->entry_isns);
	if (candidates != NULL)
		ada_isns_and(reader->entry_isns, candidates);
	begin_list(reader, reader->entry_isns);
	if (reader->after != NULL)
		resume(reader, reader->after);
	return true;
}

static bool
next_portion(AdaReader *reader)
{
	const AdaReaderOptions *options = &reader->options;
	uint64_t wanted = options->claim ? options->claim(options->claim_arg)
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

/* Fills the portion, if that is used up.  False at the end. */
static bool
has_isns(AdaReader *reader)
{
	while (reader->portion_taken == reader->portion_length)
	{
		ada_check_interrupts();
		if (!(reader->list != NULL && next_portion(reader)) &&
			!(reader->is_logical && next_entry(reader)))
			return false;
	}
	return true;
}

static inline bool
next_candidate(AdaReader *reader, AdaRecord *record)
{
	if (reader->is_sequence)
		return ada_store_next_record(reader->records, record);
	do
	{
		if (reader->run_taken == reader->run_length)
		{
			if (!has_isns(reader))
				return false;
			reader->run_length = ada_store_fetch_records(
				record_scan(reader), reader->portion + reader->portion_taken,
				ADA_MIN(reader->portion_length - reader->portion_taken,
						ADA_RUN),
				reader->run);
			reader->portion_taken += reader->run_length;
			reader->run_taken = 0;
		}
		*record = reader->run[reader->run_taken++];
	} while (record->bytes.data == NULL);
	return true;
}

bool
ada_reader_next(AdaReader *reader, AdaRecord *record)
{
	const AdaCriterion *residual = reader->candidates.residual;
	const AdaCriterion *standing = reader->standing.residual;

	if (reader->stand_in.data != NULL)
	{
		if (!has_isns(reader))
			return false;
		*record = (AdaRecord){reader->portion[reader->portion_taken++],
							  reader->stand_in};
		return true;
	}
	while (next_candidate(reader, record))
	{
		reader->file->records_read++;
		if (standing != NULL &&
			!ada_criterion_matches(standing, record, &reader->scratch))
			reader->reads_in_vain++;
		else if (residual == NULL ||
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

	search(reader, criterion, ADA_FOR_COUNTING);
	if (reader->candidates.residual == NULL)
		found = ada_isns_copy(arena, reader->candidates.isns);
	else
	{
		AdaIsnCollector *collector = ada_collector_create(work);

		if (reader->is_sequence)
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
