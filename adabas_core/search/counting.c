/*
 * counting.c
 *	  Counting the records that match a criterion: in all, or by value.
 */
#include "search/reader.h"
#include "search/search_buffer.h"

void
ada_histogram_start(AdaReader *reader, const AdaCriterion *criterion,
					const AdaField *descriptor, const AdaValueSet *values,
					bool descending)
{
	AdaArena *arena = reader->reading;

	ada_arena_reset(arena);
	reader->values = ada_set_of_all(ada_field_order(descriptor));
	reader->values.has_null = true;
	if (values != NULL)
	{
		AdaValueSet visible = ada_visible_values(arena, descriptor);

		reader->values = ada_set_intersection(arena, &visible, values);
	}
	criterion =
		ada_search_split(reader, arena, criterion, descriptor, &reader->own);
	if (reader->own != NULL)
		reader->values =
			ada_set_intersection(arena, &reader->values, &reader->own->values);
	reader->among =
		criterion != NULL ? ada_find(arena, reader->file, criterion) : NULL;
	ada_lists_seek(ada_reader_cursor(reader), descriptor, &reader->values,
				   (reader->among != NULL ? ADA_LISTS_WITH_ISNS : 0) |
					   (descending ? ADA_LISTS_DESCENDING : 0));
}

bool
ada_histogram_next(AdaReader *reader, AdaListEntry *entry)
{
	AdaListCursor *cursor = reader->cursor;
	const AdaCriterion *own = reader->own;

	while (ada_lists_next(cursor, entry))
	{
		if (own != NULL && own->test != NULL &&
			!own->test(own->test_arg, entry->value))
			continue;
		if (reader->among != NULL)
			entry->count = ada_lists_count_among(cursor, reader->among);
		if (entry->count > 0)
			return true;
	}
	return false;
}

uint64_t
ada_count(AdaReader *reader, const AdaCriterion *criterion)
{
	const AdaCriterion *own;
	AdaListEntry entry;
	uint64_t count = 0;

	ada_arena_reset(reader->reading);
	if (criterion == NULL)
		return ada_lists_all_records(ada_reader_cursor(reader), NULL);

	/* Where each record has one value, the directory's counts add up. */
	if (criterion->kind != ADA_MATCH_VALUES ||
		!ada_has_lists(reader->file, criterion->field) ||
		ada_search_split(reader, reader->reading, criterion, criterion->field,
						 &own) != NULL)
		return ada_isns_count(
			ada_find(reader->reading, reader->file, criterion));
	ada_histogram_start(reader, criterion, criterion->field, NULL, false);
	while (ada_histogram_next(reader, &entry))
		count += entry.count;
	return count;
}

bool
ada_set_of_super_bound(AdaArena *arena, const AdaField *field,
					   AdaComparator comparator, AdaBytes bound, bool is_text,
					   AdaValueSet *values, AdaError *error)
{
	AdaBuffer prefix = {.arena = arena};
	size_t end = 0;
	AdaRange range;

	if (!is_text)
		ada_buffer_append(&prefix, bound);
	else if (!ada_super_prefix_parse(field, bound, &prefix, error))
		return false;
	for (int i = 0; is_text && i < field->nparts && end < prefix.length; i++)
		end += field->parts[i].to - field->parts[i].from + 1;
	if (comparator == ADA_LE && end > prefix.length)
		ada_buffer_fill(&prefix, field->code_page->blank, end - prefix.length);

	range = ada_set_of_prefix(arena, ada_buffer_bytes(&prefix)).ranges[0];
	*(comparator == ADA_GE ? &range.high : &range.low) =
		(AdaBound){ADA_ABSENT, false};
	*values = ada_set_of_range(arena, ADA_BY_BYTES, range);
	return true;
}
