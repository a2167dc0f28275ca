/*
 * grouping.c
 *	  Counting records by the values of several descriptors, from their lists.
 *
 * Intersecting every list of one descriptor with every list of the next would
 * take time in proportion to the number of pairs.  Instead an array says which
 * group each ISN is in so far, and one pass over the next descriptor's lists
 * splits all groups at once.  If the array would be too large for all ISNs,
 * that is done for one window of them after another.
 */
#include "record/record_builder.h"
#include "search/reader.h"

#define MIN_WINDOW 65536

/* Reading a record costs as much as so many ISNs of a list. */
#define ISNS_PER_RECORD 32

/* The records that have one value, among those of a larger group. */
typedef struct Group
{
	uint32_t parent;
	uint32_t value;
	uint32_t seen_in; /* the last entry that had some of its records */
	uint32_t share;   /* the group that those went to, or their number */
} Group;

typedef struct AdaGrouping
{
	AdaReader *reader;
	AdaArena *arena;  /* of one window */
	AdaIsnList *isns; /* that match */
	bool reads_records;
	AdaValueSet all_values;

	uint32_t *group_of; /* by ISN, from "low" on; 0 if it does not match */
	uint64_t low;
	uint32_t width;
	Group *groups; /* the first is unused, and the second has all records */
	int ngroups;
	int group_capacity;
	AdaBytes *values;
	int nvalues;
	int value_capacity;

	/* The groups that the current entry of the last descriptor has. */
	uint32_t entries;
	uint32_t *found;
	int nfound;
	int found_capacity;
} AdaGrouping;

static uint32_t
add_group(AdaGrouping *grouping, uint32_t parent, uint32_t value)
{
	ADA_RESERVE(grouping->arena, grouping->groups, grouping->group_capacity,
				grouping->ngroups + 1);
	grouping->groups[grouping->ngroups] = (Group){parent, value, 0, 0};
	return grouping->ngroups++;
}

/* An entry has met a group for the first time.  Returns the group's share. */
static uint32_t
begin_share(AdaGrouping *grouping, uint32_t group, AdaBytes value,
			bool is_last)
{
	ADA_RESERVE(grouping->arena, grouping->found, grouping->found_capacity,
				grouping->nfound + 1);
	grouping->found[grouping->nfound++] = group;
	if (is_last)
		return 0;
	if (grouping->nfound == 1)
	{
		ADA_RESERVE(grouping->arena, grouping->values,
					grouping->value_capacity, grouping->nvalues + 1);
		grouping->values[grouping->nvalues++] =
			ada_bytes_copy(grouping->arena, value);
	}
	return add_group(grouping, group, grouping->nvalues - 1);
}

/* Moves the entry's records to groups of their own or, at last, counts them.
 */
static inline void
split_groups(AdaGrouping *grouping, AdaBytes value, bool is_last)
{
	uint32_t entry = ++grouping->entries;
	uint32_t *group_of = grouping->group_of;
	const AdaIsn *isns;
	int count;

	grouping->nfound = 0;
	while ((count = ada_lists_next_part(grouping->reader->cursor, &isns)) > 0)
	{
		for (int i = 0; i < count; i++)
		{
			uint64_t at = isns[i] - grouping->low;
			uint32_t group = at < grouping->width ? group_of[at] : 0;

			if (group == 0)
				continue;
			if (grouping->groups[group].seen_in != entry)
			{
				uint32_t share = begin_share(grouping, group, value, is_last);

				grouping->groups[group].seen_in = entry;
				grouping->groups[group].share = share;
			}
			if (is_last)
				grouping->groups[group].share++;
			else
				group_of[at] = grouping->groups[group].share;
		}
	}
}

static void
seek_field(AdaGrouping *grouping, int number)
{
	const AdaField *field = grouping->reader->options.fields[number];

	grouping->all_values = ada_set_of_all(ada_field_order(field));
	grouping->all_values.has_null = true;
	ada_lists_seek(grouping->reader->cursor, field, &grouping->all_values,
				   ADA_LISTS_WITH_ISNS);
}

/* Splits by all descriptors but the last.  False if no ISN is left. */
static bool
begin_window(AdaGrouping *grouping, uint64_t from)
{
	AdaReader *reader = grouping->reader;
	AdaIsn *isns = reader->portion;
	AdaListEntry entry;
	int count = from <= ADA_MAX_ISN ? ada_isns_read(grouping->isns, from,
													false, isns, ADA_PORTION)
									: 0;

	if (count == 0)
		return false;
	ada_arena_reset(grouping->arena);
	*grouping = (AdaGrouping){.reader = reader,
							  .arena = grouping->arena,
							  .isns = grouping->isns,
							  .low = isns[0],
							  .width = grouping->width};
	grouping->group_of =
		ada_alloc(grouping->arena, sizeof(uint32_t) * grouping->width);
	while (count > 0 && isns[0] - grouping->low < grouping->width)
	{
		for (int i = 0; i < count && isns[i] - grouping->low < grouping->width;
			 i++)
			grouping->group_of[isns[i] - grouping->low] = 1;
		count = ada_isns_read(grouping->isns, isns[count - 1] + 1, false, isns,
							  ADA_PORTION);
	}
	add_group(grouping, 0, 0);
	add_group(grouping, 0, 0);
	for (int i = 0; i < reader->options.nfields - 1; i++)
	{
		seek_field(grouping, i);
		while (ada_lists_next(reader->cursor, &entry))
			split_groups(grouping, entry.value, false);
	}
	grouping->nfound = 0;
	seek_field(grouping, reader->options.nfields - 1);
	return true;
}

/* False if few records match, or their ISNs lie far apart. */
static bool
begin_splitting(AdaGrouping *grouping, const AdaCriterion *criterion)
{
	AdaReader *reader = grouping->reader;
	uint64_t limit =
		ADA_MAX(reader->file->work_memory / sizeof(uint32_t), MIN_WINDOW);
	AdaIsn first = 0;
	AdaIsn last = 0;
	uint64_t span;

	grouping->isns = ada_find(grouping->arena, reader->file, criterion);
	grouping->arena = ada_arena_create(grouping->arena);
	ada_isns_read(grouping->isns, 0, false, &first, 1);
	ada_isns_read(grouping->isns, ADA_MAX_ISN, true, &last, 1);
	span = (uint64_t) last - first + 1;
	grouping->width = (uint32_t) ADA_MIN(span, limit);
	return ada_isns_count(grouping->isns) * ISNS_PER_RECORD >
			   ada_reader_records(reader) * ((span + limit - 1) / limit) &&
		   begin_window(grouping, 0);
}

void
ada_groups_start(AdaReader *reader, const AdaCriterion *criterion)
{
	const AdaReaderOptions *options = &reader->options;
	AdaGrouping *grouping;
	bool has_lists = options->wants_few_fields;

	if (reader->grouping == NULL)
	{
		reader->grouping = ada_alloc(reader->arena, sizeof(AdaGrouping));
		reader->grouping_arena = ada_arena_create(reader->arena);
	}
	ada_arena_reset(reader->grouping_arena);
	grouping = reader->grouping;
	*grouping =
		(AdaGrouping){.reader = reader, .arena = reader->grouping_arena};
	for (int i = 0; i < options->nfields; i++)
		has_lists &= ada_has_lists(reader->file, options->fields[i]);
	if (has_lists && options->nfields == 1)
		ada_histogram_start(reader, criterion, options->fields[0], NULL,
							false);
	else if (!has_lists || !begin_splitting(grouping, criterion))
	{
		grouping->reads_records = true;
		ada_reader_start(
			reader,
			grouping->isns != NULL
				? ada_criterion_of_isns(grouping->arena, grouping->isns)
				: criterion,
			ADA_PHYSICAL);
	}
}

/* Fills in reader->known. */
static uint64_t
next_of_several(AdaGrouping *grouping)
{
	AdaReader *reader = grouping->reader;
	int last = reader->options.nfields - 1;
	const Group *group;
	AdaListEntry entry;
	uint64_t count;

	while (grouping->nfound == 0)
	{
		if (ada_lists_next(reader->cursor, &entry))
		{
			reader->known[last] = entry.value;
			split_groups(grouping, entry.value, true);
		}
		else if (!begin_window(grouping, grouping->low + grouping->width))
			return 0;
	}
	group = &grouping->groups[grouping->found[--grouping->nfound]];
	count = group->share;
	for (int i = last - 1; i >= 0;
		 i--, group = &grouping->groups[group->parent])
		reader->known[i] = grouping->values[group->value];
	return count;
}

uint64_t
ada_groups_next(AdaReader *reader, AdaRecord *group)
{
	AdaListEntry entry = {0};

	if (reader->grouping->reads_records)
		return ada_reader_next(reader, group);
	if (reader->options.nfields > 1)
		entry.count = next_of_several(reader->grouping);
	else if (ada_histogram_next(reader, &entry))
		reader->known[0] = entry.value;
	else
		return 0;
	if (entry.count > 0)
		*group = (AdaRecord){0, ada_record_of_values(reader->options.fields,
													 reader->known,
													 reader->options.nfields,
													 &reader->stand_in_space)};
	return entry.count;
}
