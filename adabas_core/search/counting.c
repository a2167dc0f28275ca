/*
 * counting.c
 *	  Counting the records that match a criterion.
 */
#include "search/counting.h"

#include "search/reader.h"

void
ada_tally_start(AdaTally *tally, AdaSearcher *searcher, AdaArena *arena,
				const AdaCriterion *criterion, const AdaField *descriptor)
{
	AdaValueSet values = ada_set_of_all(ada_field_order(descriptor));

	values.has_null = true;
	criterion =
		ada_search_split(searcher, arena, criterion, descriptor, &tally->own);
	tally->among =
		criterion != NULL ? ada_find(arena, searcher->file, criterion) : NULL;
	tally->cursor = ada_searcher_cursor(searcher);
	ada_lists_seek(tally->cursor, descriptor,
				   tally->own != NULL ? &tally->own->values : &values,
				   tally->among != NULL ? ADA_LISTS_WITH_ISNS : 0);
}

bool
ada_tally_next(AdaTally *tally, AdaListEntry *entry)
{
	const AdaCriterion *own = tally->own;

	while (ada_lists_next(tally->cursor, entry))
	{
		if (own != NULL && own->test != NULL &&
			!own->test(own->test_arg, entry->value))
			continue;
		if (tally->among != NULL)
			entry->count = ada_lists_count_among(tally->cursor, tally->among);
		if (entry->count > 0)
			return true;
	}
	return false;
}

uint64_t
ada_count(AdaSearcher *searcher, AdaArena *arena,
		  const AdaCriterion *criterion)
{
	const AdaCriterion *own;
	AdaListEntry entry;
	AdaTally tally;
	uint64_t count = 0;

	if (criterion == NULL)
		return ada_lists_all_records(ada_searcher_cursor(searcher), NULL);

	/* Where each record has one value, the directory's counts add up. */
	if (criterion->kind != ADA_MATCH_VALUES ||
		!ada_has_lists(searcher->file, criterion->field) ||
		ada_search_split(searcher, arena, criterion, criterion->field, &own) !=
			NULL)
		return ada_isns_count(ada_find(arena, searcher->file, criterion));
	ada_tally_start(&tally, searcher, arena, criterion, criterion->field);
	while (ada_tally_next(&tally, &entry))
		count += entry.count;
	return count;
}
