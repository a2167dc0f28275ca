/*
 * result_list.c
 *	  Reading and sorting the results of searches.
 *
 * A place in a sorted list is the number of ISNs read.  In an ascending list
 * it is the distance of the next ISN from the end at which reading began.
 */
#include "command/session.h"

typedef struct SortRow
{
	AdaIsn isn;
	AdaBytes keys[ADA_MAX_SORT_KEYS];
} SortRow;

typedef struct Sorter
{
	AdaArena *arena;
	const AdaField *const *keys;
	int nkeys;
	bool descending;
	AdaBuffer scratch;

	/* The lowest value so far of one key of one record. */
	const AdaField *field;
	AdaBuffer lowest;
	bool has_lowest;
} Sorter;

AdaResultList
ada_result_copy(AdaArena *arena, const AdaResultList *list)
{
	AdaResultList copy = {ada_isns_copy(arena, list->isns), NULL};
	size_t size = sizeof(AdaIsn) * ada_isns_count(list->isns);

	if (list->order != NULL)
		copy.order = memcpy(ada_alloc(arena, size), list->order, size);
	return copy;
}

int
ada_result_read(const AdaResultList *list, bool backward,
				AdaResultPlace *place, AdaIsn *isns, int room)
{
	uint64_t total;
	int count = 0;

	if (list->order == NULL)
	{
		if (*place <= ADA_MAX_ISN)
			count = ada_isns_read(list->isns,
								  backward ? ADA_MAX_ISN - *place : *place,
								  backward, isns, room);
		if (count > 0)
			*place =
				(backward ? ADA_MAX_ISN - isns[count - 1] : isns[count - 1]) +
				1;
		return count;
	}
	total = ada_isns_count(list->isns);
	for (; count < room && *place < total; ++*place)
		isns[count++] = list->order[backward ? total - 1 - *place : *place];
	return count;
}

bool
ada_result_place_after(const AdaResultList *list, AdaIsn isn,
					   AdaResultPlace *place)
{
	if (!ada_isns_contains(list->isns, isn))
		return false;
	*place = list->order == NULL ? isn : 0;
	while (list->order != NULL && list->order[*place] != isn)
		++*place;
	++*place;
	return true;
}

static bool
keep_lowest(void *arg, AdaBytes value, int occurrence)
{
	Sorter *sorter = arg;

	(void) occurrence;
	if (value.data == NULL)
		return true;
	value = ada_value_significant(sorter->field, value);
	if (!sorter->has_lowest ||
		ada_value_compare(ada_field_order(sorter->field), value,
						  ada_buffer_bytes(&sorter->lowest)) < 0)
		ada_buffer_assign(&sorter->lowest, value);
	sorter->has_lowest = true;
	return true;
}

static AdaBytes
sort_key(Sorter *sorter, const AdaField *field, AdaBytes record)
{
	sorter->field = field;
	sorter->has_lowest = false;
	ada_visit_values(field, record, &sorter->scratch, keep_lowest, sorter);
	return sorter->has_lowest
			   ? ada_bytes_copy(sorter->arena,
								ada_buffer_bytes(&sorter->lowest))
			   : ADA_ABSENT;
}

static bool
goes_before(const Sorter *sorter, const SortRow *a, const SortRow *b)
{
	int order = sorter->nkeys > 0 ? 0 : a->isn < b->isn ? -1 : 1;

	for (int i = 0; order == 0 && i < sorter->nkeys; i++)
	{
		if (a->keys[i].data == NULL || b->keys[i].data == NULL)
			order = (a->keys[i].data != NULL) - (b->keys[i].data != NULL);
		else
			order = ada_value_compare(ada_field_order(sorter->keys[i]),
									  a->keys[i], b->keys[i]);
	}
	return sorter->descending ? order > 0 : order < 0;
}

/* Unlike qsort, this is stable, and can be cancelled without a leak. */
static void
merge_sort(const Sorter *sorter, const SortRow **rows, const SortRow **spare,
		   size_t count)
{
	size_t half = count / 2;
	size_t left = 0;
	size_t right = half;

	if (count < 2)
		return;
	ada_check_interrupts();
	merge_sort(sorter, rows, spare, half);
	merge_sort(sorter, rows + half, spare, count - half);
	memcpy(spare, rows, sizeof(SortRow *) * half);
	for (size_t out = 0; left < half; out++)
		rows[out] =
			right < count && goes_before(sorter, rows[right], spare[left])
				? rows[right++]
				: spare[left++];
}

AdaResultList
ada_result_sort(AdaArena *arena, AdaReader *reader, const AdaIsnList *isns,
				const AdaField *const *keys, int nkeys, bool descending)
{
	AdaArena *work = ada_arena_create(arena);
	Sorter sorter = {work,
					 keys,
					 nkeys,
					 descending,
					 .scratch.arena = work,
					 .lowest.arena = work};
	size_t room = ada_isns_count(isns);
	SortRow *rows = ada_alloc(work, sizeof(SortRow) * room);
	const SortRow **sorted = ada_alloc(work, sizeof(SortRow *) * room);
	AdaResultList list = {ada_isns_create(arena),
						  ada_alloc(arena, sizeof(AdaIsn) * room)};
	AdaRecord record;
	size_t count = 0;

	ada_reader_start(reader, ada_criterion_of_isns(arena, isns),
					 ADA_ASCENDING);
	for (; ada_reader_next(reader, &record); count++)
	{
		ada_isns_add(list.isns, record.isn);
		rows[count].isn = record.isn;
		for (int i = 0; i < nkeys; i++)
			rows[count].keys[i] = sort_key(&sorter, keys[i], record.bytes);
		sorted[count] = &rows[count];
	}
	merge_sort(&sorter, sorted, ada_alloc(work, sizeof(SortRow *) * count / 2),
			   count);
	for (size_t i = 0; i < count; i++)
		list.order[i] = sorted[i]->isn;
	ada_arena_destroy(work);
	return list;
}
