/*
 * narrowing.c
 *	  Answering as much of a criterion as the inverted lists can.
 *
 * Each part of the criterion narrows a list of candidates, in which NULL
 * stands for all records, and returns what it could not decide.
 */
#include "search/reader.h"

#include "index/entries.h"

/*
 * Testing this many records costs about as much as reading one block.  A
 * search for reading gives up on a list once it has cost more than testing the
 * candidates would.  Only a reader's first search always reads a few blocks.
 */
#define RECORDS_PER_BLOCK 16
#define BLOCKS_ALWAYS_READ 16
#define CLAIMS_PER_BLOCK 64

/* The operands of an AND are taken in this order. */
typedef enum Rank
{
	RANK_FEW_RECORDS,
	RANK_VALUES,
	RANK_ISN_RANGES,
	RANK_RANGES,
	RANK_EVERY_VALUE,
	RANK_NEGATION,
	RANK_COUNT
} Rank;

typedef struct Search
{
	AdaReader *reader;
	AdaArena *arena;
	AdaSearchGoal goal;
	bool names_isns;
} Search;

static const AdaCriterion *
narrow(Search *search, const AdaCriterion *criterion, AdaIsnList **candidates);

AdaListCursor *
ada_reader_cursor(AdaReader *reader)
{
	if (reader->cursor == NULL)
	{
		reader->cursor = ada_lists_open(reader->arena, reader->file);
		reader->collector = ada_collector_create(reader->arena);
	}
	return reader->cursor;
}

uint64_t
ada_reader_records(AdaReader *reader)
{
	if (reader->records_in_file == 0)
		reader->records_in_file =
			ada_lists_all_records(ada_reader_cursor(reader), NULL);
	return reader->records_in_file;
}

void
ada_reader_take_entry(AdaReader *reader)
{
	const AdaIsn *isns;
	int count;

	while ((count = ada_lists_next_part(reader->cursor, &isns)) > 0)
	{
		for (int i = 0; i < count; i++)
			reader->portion[reader->portion_length++] =
				isns[reader->descending ? count - 1 - i : i];
	}
}

bool
ada_has_lists(const AdaFile *file, const AdaField *field)
{
	return ada_field_has(field, ADA_DE) &&
		   ada_store_has_lists(file->store, field->name);
}

/* Can lists narrow the criterion or, if "wholly", decide it? */
static bool
is_listed(const Search *search, const AdaCriterion *criterion, bool wholly)
{
	bool needs_all = wholly || criterion->kind != ADA_MATCH_ALL_OF;

	if (criterion->kind == ADA_MATCH_ISNS)
		return true;
	if (criterion->kind == ADA_MATCH_VALUES)
		return criterion->field == &ada_isn_field
				   ? criterion->test == NULL
				   : ada_has_lists(search->reader->file, criterion->field);

	ada_check_stack_depth();
	for (int i = 0; i < criterion->noperands; i++)
	{
		if (is_listed(search, criterion->operands[i],
					  wholly || criterion->kind == ADA_MATCH_NOT) != needs_all)
			return !needs_all;
	}
	return needs_all;
}

/* Consumes "found". */
static void
restrict_to(AdaIsnList **candidates, AdaIsnList *found)
{
	if (*candidates != NULL)
		ada_isns_and(*candidates, found);
	else
		*candidates = found;
}

static void
spell_out(Search *search, AdaIsnList **candidates)
{
	if (*candidates != NULL)
		return;
	*candidates = ada_isns_create(search->arena);
	ada_lists_all_records(ada_reader_cursor(search->reader), *candidates);
}

/* A bound's value, brought to within one of the range of ISNs. */
static int64_t
isn_of_value(AdaBytes value)
{
	if (ada_number_is_negative(value))
		return -1;
	return value.length >= sizeof(int64_t)
			   ? INT64_C(1) << 32
			   : ADA_MIN(ada_number_to_int64(value), INT64_C(1) << 32);
}

static void
narrow_by_isn(Search *search, const AdaValueSet *set, AdaIsnList **candidates)
{
	AdaValueSet outside;

	if (search->goal == ADA_FOR_READING && ada_set_is_points(set))
	{
		AdaIsnList *named = ada_isns_create(search->arena);

		for (int i = 0; i < set->count; i++)
		{
			int64_t isn = isn_of_value(set->ranges[i].low.value);

			if (isn > 0 && isn <= ADA_MAX_ISN)
				ada_isns_add(named, isn);
		}
		restrict_to(candidates, named);
		search->names_isns = true;
		return;
	}

	spell_out(search, candidates);
	outside = ada_set_complement(search->arena, set);
	for (int i = 0; i < outside.count; i++)
	{
		AdaBound low = outside.ranges[i].low;
		AdaBound high = outside.ranges[i].high;
		int64_t first =
			low.value.data ? isn_of_value(low.value) + !low.inclusive : 0;
		int64_t last = high.value.data
						   ? isn_of_value(high.value) - !high.inclusive
						   : UINT32_MAX;

		if (first <= UINT32_MAX && last >= 0)
			ada_isns_remove_range(*candidates, ADA_MAX(first, 0),
								  ADA_MIN(last, UINT32_MAX));
	}
}

/* Does the criterion name values that each belong to one record at most? */
static bool
names_claimed_values(const AdaCriterion *criterion)
{
	const AdaValueSet *set = &criterion->values;

	if (!ada_field_has(criterion->field, ADA_UQ) ||
		ada_field_has(criterion->field, ADA_TR) ||
		criterion->field->periodic != NULL || criterion->test != NULL ||
		set->has_null || !ada_set_is_points(set))
		return false;
	for (int i = 0; i < set->count; i++)
	{
		if (!ada_value_is_claimed(criterion->field, set->ranges[i].low.value))
			return false;
	}
	return true;
}

/*
 * One look-up in the claims is quicker than one in the blocks and one in the
 * changes, unless there are so many that most find their block in the cache.
 */
static bool
prefers_claims(AdaReader *reader, const AdaCriterion *criterion)
{
	uint64_t probes = reader->starts + criterion->values.count;

	return names_claimed_values(criterion) &&
		   (probes < CLAIMS_PER_BLOCK ||
			probes < ada_reader_records(reader) / CLAIMS_PER_BLOCK ||
			!ada_lists_has_room(ada_reader_cursor(reader)));
}

static bool
find_claim(AdaReader *reader, const AdaField *descriptor, AdaBytes value,
		   AdaIsn *isn)
{
	reader->scratch.length = 0;
	ada_key_append(&reader->scratch, descriptor, value);
	return ada_store_find_claim(reader->file->store,
								ada_buffer_bytes(&reader->scratch), isn);
}

static AdaIsnList *
find_claims(Search *search, const AdaCriterion *criterion)
{
	AdaIsnList *found = ada_isns_create(search->arena);
	const AdaIsnList *readable =
		search->goal == ADA_FOR_COUNTING
			? ada_store_readable(search->reader->file->store)
			: NULL;

	for (int i = 0; i < criterion->values.count; i++)
	{
		AdaIsn isn;

		ada_check_interrupts();
		if (find_claim(search->reader, criterion->field,
					   criterion->values.ranges[i].low.value, &isn))
			ada_isns_add(found, isn);
	}
	if (readable != NULL)
		ada_isns_and(found, readable);
	return found;
}

/* Returns NULL if that would take more than "budget" blocks. */
static AdaIsnList *
read_lists(Search *search, const AdaCriterion *criterion, uint64_t budget)
{
	AdaReader *reader = search->reader;
	AdaListCursor *cursor = ada_reader_cursor(reader);
	const AdaField *field = criterion->field;
	bool cuts_values = ada_field_has(field, ADA_TR);
	bool is_irregular = (criterion->as_displayed || cuts_values) &&
						ada_lists_has_irregular(cursor, field);
	AdaIsnList *found = ada_isns_create(search->arena);
	AdaValueSet values = criterion->values;
	AdaListEntry entry;

	if (is_irregular && cuts_values)
		return NULL;
	if (is_irregular)
	{
		values = ada_set_of_all(values.order);
		values.has_null = criterion->values.has_null;
	}
	ada_lists_seek(cursor, field, &values, ADA_LISTS_WITH_ISNS);
	ada_lists_set_budget(cursor, budget);
	while (ada_lists_next(cursor, &entry))
	{
		if ((criterion->occurrence == 0 ||
			 criterion->occurrence == entry.occurrence) &&
			(is_irregular
				 ? ada_criterion_accepts(criterion, entry.value,
										 &reader->scratch)
				 : criterion->test == NULL ||
					   criterion->test(criterion->test_arg, entry.value)))
			ada_lists_collect(cursor, reader->collector);
	}
	ada_collector_finish(reader->collector, found);
	return ada_lists_gave_up(cursor) ? NULL : found;
}

static const AdaCriterion *
narrow_by_values(Search *search, const AdaCriterion *criterion,
				 AdaIsnList **candidates)
{
	uint64_t budget = UINT64_MAX;
	AdaIsnList *found;

	if (criterion->field == &ada_isn_field)
	{
		narrow_by_isn(search, &criterion->values, candidates);
		return NULL;
	}
	if (*candidates != NULL && search->goal == ADA_FOR_READING)
	{
		uint64_t count = ada_isns_count(*candidates);

		budget = count / RECORDS_PER_BLOCK;
		if (search->reader->starts <= 1 &&
			(count > 1 || (criterion->test == NULL &&
						   ada_set_is_points(&criterion->values))))
			budget += BLOCKS_ALWAYS_READ;
		if (budget == 0)
			return criterion;
	}
	found = prefers_claims(search->reader, criterion)
				? find_claims(search, criterion)
				: read_lists(search, criterion, budget);
	if (found == NULL)
		return criterion;
	restrict_to(candidates, found);
	return NULL;
}

static Rank
rank_of(const AdaCriterion *criterion)
{
	bool is_isn = criterion->field == &ada_isn_field;

	if (criterion->kind == ADA_MATCH_ISNS)
		return RANK_FEW_RECORDS;
	if (criterion->kind != ADA_MATCH_VALUES)
		return criterion->kind == ADA_MATCH_NOT ? RANK_NEGATION : RANK_RANGES;
	if (criterion->test != NULL)
		return RANK_EVERY_VALUE;
	if (!ada_set_is_points(&criterion->values))
		return is_isn ? RANK_ISN_RANGES : RANK_RANGES;
	return is_isn || ada_field_has(criterion->field, ADA_UQ) ? RANK_FEW_RECORDS
															 : RANK_VALUES;
}

static const AdaCriterion *
narrow_by_all(Search *search, const AdaCriterion *criterion,
			  AdaIsnList **candidates)
{
	AdaCriterion *residual = ada_criterion(search->arena, ADA_MATCH_ALL_OF);

	for (Rank rank = 0; rank < RANK_COUNT; rank++)
	{
		for (int i = 0; i < criterion->noperands; i++)
		{
			const AdaCriterion *rest;

			if (rank_of(criterion->operands[i]) != rank)
				continue;
			rest = narrow(search, criterion->operands[i], candidates);
			if (*candidates != NULL && ada_isns_count(*candidates) == 0)
				return NULL;
			if (rest != NULL)
				ada_criterion_add(search->arena, residual,
								  (AdaCriterion *) rest);
		}
	}
	return residual->noperands > 1    ? residual
		   : residual->noperands == 1 ? residual->operands[0]
									  : NULL;
}

/*
 * Narrows a copy of the candidates, and adds the outcome to "target".
 * Returns whether the operand was decided.
 */
static bool
add_operand(Search *search, const AdaCriterion *operand,
			const AdaIsnList *candidates, AdaIsnList *target)
{
	Search inner = {search->reader, ada_arena_create(search->arena),
					search->goal, false};
	AdaIsnList *found =
		candidates != NULL ? ada_isns_copy(inner.arena, candidates) : NULL;
	bool decided = narrow(&inner, operand, &found) == NULL;

	spell_out(&inner, &found);
	ada_isns_or(target, found);
	search->names_isns |= inner.names_isns;
	ada_arena_destroy(inner.arena);
	return decided;
}

static const AdaCriterion *
narrow_by_any(Search *search, const AdaCriterion *criterion,
			  AdaIsnList **candidates)
{
	AdaIsnList *united = ada_isns_create(search->arena);
	bool decided = true;

	for (int i = 0; i < criterion->noperands; i++)
		decided &=
			add_operand(search, criterion->operands[i], *candidates, united);
	*candidates = united;
	return decided ? NULL : criterion;
}

static const AdaCriterion *
narrow_by_negation(Search *search, const AdaCriterion *criterion,
				   AdaIsnList **candidates)
{
	AdaIsnList *found = ada_isns_create(search->arena);

	if (!add_operand(search, criterion->operands[0], *candidates, found))
		return criterion;
	spell_out(search, candidates);
	ada_isns_but_not(*candidates, found);
	return NULL;
}

static const AdaCriterion *
narrow(Search *search, const AdaCriterion *criterion, AdaIsnList **candidates)
{
	ada_check_interrupts();
	ada_check_stack_depth();
	if (criterion->kind == ADA_MATCH_ALL_OF)
		return narrow_by_all(search, criterion, candidates);
	if (!is_listed(search, criterion, false))
		return criterion;
	if (criterion->kind == ADA_MATCH_ANY_OF)
		return narrow_by_any(search, criterion, candidates);
	if (criterion->kind == ADA_MATCH_NOT)
		return narrow_by_negation(search, criterion, candidates);
	if (criterion->kind == ADA_MATCH_VALUES)
		return narrow_by_values(search, criterion, candidates);
	restrict_to(candidates, ada_isns_copy(search->arena, criterion->isns));
	return NULL;
}

AdaCandidates
ada_search(AdaReader *reader, AdaArena *arena, const AdaCriterion *criterion,
		   AdaSearchGoal goal)
{
	Search search = {reader, arena, goal, false};
	AdaCandidates candidates = {0};

	if (criterion != NULL)
		candidates.residual = narrow(&search, criterion, &candidates.isns);
	candidates.may_not_exist = search.names_isns;
	if (goal == ADA_FOR_COUNTING && candidates.residual == NULL)
		spell_out(&search, &candidates.isns);
	return candidates;
}

/* Does it ask for one value, which a list has under one entry? */
static bool
is_probe(const Search *search, const AdaCriterion *criterion)
{
	return criterion->kind == ADA_MATCH_VALUES &&
		   criterion->values.count == 1 && !criterion->values.has_null &&
		   criterion->test == NULL && criterion->field->periodic == NULL &&
		   !ada_field_has(criterion->field, ADA_TR) &&
		   ada_set_is_points(&criterion->values) &&
		   is_listed(search, criterion, true);
}

/* False if the value has too many records for a portion. */
static bool
probe(AdaReader *reader, const AdaCriterion *criterion)
{
	AdaBytes value = criterion->values.ranges[0].low.value;
	AdaListCursor *cursor;
	AdaListEntry entry;

	if (criterion->field == &ada_isn_field)
	{
		reader->portion[0] = (AdaIsn) isn_of_value(value);
		reader->portion_length = reader->portion[0] == isn_of_value(value);
		return true;
	}
	if (prefers_claims(reader, criterion))
	{
		reader->portion_length =
			find_claim(reader, criterion->field, value, reader->portion);
		return true;
	}
	cursor = ada_reader_cursor(reader);
	ada_lists_seek(cursor, criterion->field, &criterion->values,
				   ADA_LISTS_WITH_ISNS);
	ada_lists_set_budget(cursor, 2);
	reader->portion_length = 0;
	if (!ada_lists_next(cursor, &entry))
		return !ada_lists_gave_up(cursor);
	if (entry.count <= ADA_PORTION)
		ada_reader_take_entry(reader);
	return entry.count <= ADA_PORTION;
}

bool
ada_search_few(AdaReader *reader, const AdaCriterion *criterion,
			   AdaCandidates *candidates)
{
	Search search = {reader, reader->reading, ADA_FOR_READING, false};
	int count = criterion->kind == ADA_MATCH_ALL_OF ? criterion->noperands : 0;
	const AdaCriterion *lead = is_probe(&search, criterion) ? criterion : NULL;
	AdaCriterion *rest =
		count > 1 ? ada_criterion(search.arena, ADA_MATCH_ALL_OF) : NULL;
	int few = reader->starts > 1 ? RECORDS_PER_BLOCK : 1;

	for (int i = 0; i < count; i++)
	{
		if (is_probe(&search, criterion->operands[i]) &&
			(lead == NULL || rank_of(criterion->operands[i]) < rank_of(lead)))
			lead = criterion->operands[i];
	}
	if (lead == NULL || !probe(reader, lead))
		return false;
	for (int i = 0; rest != NULL && i < count; i++)
	{
		if (criterion->operands[i] != lead)
			ada_criterion_add(search.arena, rest, criterion->operands[i]);
	}
	*candidates = (AdaCandidates){NULL, rest, lead->field == &ada_isn_field};
	return rest == NULL || reader->portion_length <= few ||
		   !is_listed(&search, rest, false);
}

const AdaCriterion *
ada_search_split(AdaReader *reader, AdaArena *arena,
				 const AdaCriterion *criterion, const AdaField *descriptor,
				 const AdaCriterion **own)
{
	AdaCriterion *rest;

	*own = NULL;
	if (criterion == NULL || ada_field_repeats(descriptor))
		return criterion;
	if (criterion->kind == ADA_MATCH_VALUES &&
		criterion->field == descriptor &&
		!((criterion->as_displayed || ada_field_has(descriptor, ADA_TR)) &&
		  ada_lists_has_irregular(ada_reader_cursor(reader), descriptor)))
	{
		*own = criterion;
		return NULL;
	}
	if (criterion->kind != ADA_MATCH_ALL_OF)
		return criterion;

	rest = ada_criterion(arena, ADA_MATCH_ALL_OF);
	for (int i = 0; i < criterion->noperands; i++)
	{
		const AdaCriterion *operand = criterion->operands[i];

		if (*own == NULL)
			operand =
				ada_search_split(reader, arena, operand, descriptor, own);
		if (operand != NULL)
			ada_criterion_add(arena, rest, (AdaCriterion *) operand);
	}
	return rest->noperands > 0 ? rest : NULL;
}
