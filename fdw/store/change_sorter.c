/*
 * change_sorter.c
 *	  Sorting and searching many index changes, within maintenance_work_mem.
 *
 * New changes go to a buffer.  When memory is full, or someone wants to read,
 * the buffer is sorted into a run.  A scan merges the runs.
 */
#include "postgres.h"

#include "lib/binaryheap.h"
#include "miscadmin.h"
#include "nodes/pg_list.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "store/change_sorter.h"
#include "store/sorted_run.h"

/* In a compact sorter, each run is this many times as long as all after it. */
#define RUN_RATIO 4

/*
 * A search that gives up on a common value has still read one whole group.  So
 * compacting makes groups narrow.  Wide ones are quicker to read in full.
 */
#define SEARCHED_SPAN 1024

struct AdaSorter
{
	MemoryContext context;
	ResourceOwner owner; /* of its temporary files */
	uint32 span;         /* of all its runs */
	size_t budget;
	ChangeBuffer *buffer;
	List *runs;       /* the oldest first */
	uint64 version;   /* goes up whenever that list changes */
	Run *unfinished;  /* being written, or left behind by an error */
	SorterScan *scan; /* of ada_store_next_sorted */
};

struct SorterScan
{
	MemoryContext context;
	AdaSorter *sorter;
	StampFilter filter;
	void *filter_arg;
	int first_run; /* it ignores those before */

	/* What is left to read: from low up to, but without, high. */
	GroupKey low;
	GroupKey high;
	AdaBuffer low_key;
	AdaBuffer high_key;
	bool descending;

	/* The cursors hold only as long as the sorter has this version. */
	uint64 version;
	RunCursor *cursors;
	int ncursors;
	binaryheap *heap; /* of the cursors that have not reached their end */

	/* The current group. */
	RunChange *changes;
	int change_capacity;
	AdaDelta *deltas;
	int delta_capacity;
};

AdaSorter *
ada_store_open_sorter(AdaArena *arena)
{
	MemoryContext context = AllocSetContextCreate(
		(MemoryContext) arena, "Adabas index sorter", ALLOCSET_SMALL_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(context);
	AdaSorter *sorter = palloc0(sizeof(AdaSorter));

	sorter->context = context;
	sorter->owner = CurrentResourceOwner;
	sorter->span = ZONE_SIZE;
	sorter->buffer = change_buffer_create();
	sorter->budget =
		Min((size_t) maintenance_work_mem * 1024, MAX_BUFFER_MEMORY);
	sorter->version = 1;
	MemoryContextSwitchTo(caller);
	return sorter;
}

AdaSorter *
sorter_open_for_transaction(void)
{
	AdaSorter *sorter = ada_store_open_sorter(arena_of(TopTransactionContext));

	sorter->owner = TopTransactionResourceOwner;
	return sorter;
}

/* Frees the runs from the given one on. */
static void
free_runs(AdaSorter *sorter, int first)
{
	sorter->version++;
	while (list_length(sorter->runs) > first)
	{
		run_free(llast(sorter->runs));
		sorter->runs = list_delete_last(sorter->runs);
	}
}

static void
free_unfinished(AdaSorter *sorter)
{
	if (sorter->unfinished != NULL)
		run_free(sorter->unfinished);
	sorter->unfinished = NULL;
}

void
sorter_clear(AdaSorter *sorter)
{
	free_unfinished(sorter);
	free_runs(sorter, 0);
	change_buffer_clear(sorter->buffer);
}

void
ada_store_close_sorter(AdaSorter *sorter)
{
	sorter_clear(sorter);
	MemoryContextDelete(sorter->context);
}

size_t
sorter_memory(const AdaSorter *sorter)
{
	return change_buffer_memory(sorter->buffer);
}

static Run *
begin_run(AdaSorter *sorter, uint32 span)
{
	free_unfinished(sorter);
	return sorter->unfinished =
			   run_create(sorter->context, sorter->owner, span);
}

/* The new run takes the place of those from the given one on. */
static void
end_run(AdaSorter *sorter, int first)
{
	if (first < list_length(sorter->runs))
	{
		free_runs(sorter, first + 1);
		run_free(llast(sorter->runs));
		llast(sorter->runs) = sorter->unfinished;
	}
	else
	{
		MemoryContext caller = MemoryContextSwitchTo(sorter->context);

		sorter->runs = lappend(sorter->runs, sorter->unfinished);
		MemoryContextSwitchTo(caller);
	}
	sorter->unfinished = NULL;
	sorter->version++;
}

void
sorter_make_run(AdaSorter *sorter)
{
	if (sorter_memory(sorter) == 0)
		return;
	change_buffer_sort(sorter->buffer, begin_run(sorter, sorter->span));
	end_run(sorter, list_length(sorter->runs));
	change_buffer_clear(sorter->buffer);
}

void
sorter_add(AdaSorter *sorter, const AdaChange *changes, int count,
		   uint32 stamp)
{
	change_buffer_add(sorter->buffer, changes, count, stamp);
	if (sorter_memory(sorter) > sorter->budget)
		sorter_make_run(sorter);
}

void
ada_store_sort(AdaSorter *sorter, const AdaChange *changes, int count)
{
	sorter_add(sorter, changes, count, 0);
}

SorterScan *
sorter_begin_scan(AdaSorter *sorter, StampFilter filter, void *arg)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas sorter scan", ALLOCSET_DEFAULT_SIZES);
	SorterScan *scan = MemoryContextAllocZero(context, sizeof(SorterScan));

	sorter_make_run(sorter);
	scan->context = context;
	scan->sorter = sorter;
	scan->filter = filter;
	scan->filter_arg = arg;
	scan->low_key.arena = scan->high_key.arena = arena_of(context);
	sorter_seek(scan, &ada_all_keys, false);
	return scan;
}

void
sorter_end_scan(SorterScan *scan)
{
	MemoryContextDelete(scan->context);
}

static AdaBytes
keep_key(AdaBuffer *space, AdaBytes key)
{
	space->length = 0;
	ada_buffer_append(space, key);
	return ada_buffer_bytes(space);
}

/* The bound before all groups of a key, or after them. */
static GroupKey
bound_at(AdaBuffer *space, AdaBytes key, bool is_after)
{
	return (GroupKey){keep_key(space, key), is_after ? PG_UINT64_MAX : 0};
}

void
sorter_seek(SorterScan *scan, const AdaRange *keys, bool descending)
{
	scan->low =
		bound_at(&scan->low_key, keys->low.value, !keys->low.inclusive);
	scan->high =
		bound_at(&scan->high_key, keys->high.value, keys->high.inclusive);
	scan->descending = descending;
	scan->version = 0;
}

/*
 * Puts the next group on top and, among equals, that of the oldest run, so
 * that the ISNs of a load come out sorted.
 */
static int
compare_cursors(Datum a, Datum b, void *arg)
{
	const RunCursor *x = (const RunCursor *) DatumGetPointer(a);
	const RunCursor *y = (const RunCursor *) DatumGetPointer(b);
	int order = x->descending ? group_key_compare(&x->group, &y->group)
							  : group_key_compare(&y->group, &x->group);

	return order != 0 ? order : (int) (y - x);
}

/* Sets a cursor in each run at the start of what is left to read. */
static void
place_cursors(SorterScan *scan)
{
	List *runs = scan->sorter->runs;

	if (scan->heap == NULL || scan->ncursors < list_length(runs))
	{
		scan->cursors = palloc0(sizeof(RunCursor) * list_length(runs));
		scan->heap =
			binaryheap_allocate(list_length(runs), compare_cursors, NULL);
		scan->ncursors = list_length(runs);
	}
	binaryheap_reset(scan->heap);
	for (int i = scan->first_run; i < list_length(runs); i++)
	{
		if (run_seek(&scan->cursors[i], list_nth(runs, i),
					 scan->descending ? &scan->high : &scan->low,
					 scan->descending))
			binaryheap_add(scan->heap, PointerGetDatum(&scan->cursors[i]));
	}
	scan->version = scan->sorter->version;
}

static RunCursor *
top_cursor(const SorterScan *scan)
{
	return binaryheap_empty(scan->heap)
			   ? NULL
			   : (RunCursor *) DatumGetPointer(binaryheap_first(scan->heap));
}

/*
 * Collects the next group from every run that has it, in scan->changes, and
 * returns the number of its changes; 0 at the end.
 */
static int
gather_group(SorterScan *scan, GroupKey *group)
{
	RunCursor *cursor;
	int count = 0;

	CHECK_FOR_INTERRUPTS();
	if (scan->version != scan->sorter->version)
		place_cursors(scan);
	cursor = top_cursor(scan);
	if (cursor == NULL ||
		(scan->descending
			 ? group_key_compare(&cursor->group, &scan->low) < 0
			 : group_key_compare(&cursor->group, &scan->high) >= 0))
		return 0;

	*group = cursor->group;
	group->key = keep_key(scan->descending ? &scan->high_key : &scan->low_key,
						  group->key);
	if (scan->descending)
		scan->high = *group;
	else
		scan->low = (GroupKey){group->key, group->start + 1};

	do
	{
		ADA_RESERVE(current_arena(), scan->changes, scan->change_capacity,
					count + cursor->count);
		memcpy(scan->changes + count, cursor->changes,
			   sizeof(RunChange) * cursor->count);
		count += cursor->count;
		if (run_advance(cursor))
			binaryheap_replace_first(scan->heap, PointerGetDatum(cursor));
		else
			binaryheap_remove_first(scan->heap);
		cursor = top_cursor(scan);
	} while (cursor != NULL && group_key_compare(&cursor->group, group) == 0);
	sort_changes(scan->changes, count);
	return count;
}

/* Sums the changes of each position, and returns how many sums are not 0. */
static int
add_up_changes(SorterScan *scan, const GroupKey *group, int count)
{
	const RunChange *end = scan->changes + count;
	AdaPosition zone_start = group->start - group->start % ZONE_SIZE;
	int ndeltas = 0;

	ADA_RESERVE(current_arena(), scan->deltas, scan->delta_capacity, count);
	for (const RunChange *change = scan->changes; change < end;)
	{
		uint32 offset = change->offset;
		AdaDelta delta = {zone_start + offset, 0};

		for (; change < end && change->offset == offset; change++)
		{
			if (scan->filter == NULL ||
				scan->filter(scan->filter_arg, change->stamp))
				delta.sum += change->is_removal ? -1 : 1;
		}
		if (delta.sum != 0)
			scan->deltas[ndeltas++] = delta;
	}
	return ndeltas;
}

bool
sorter_next(SorterScan *scan, AdaChangeGroup *group)
{
	MemoryContext caller = MemoryContextSwitchTo(scan->context);
	GroupKey key;
	int count;

	group->count = 0;
	while (group->count == 0 && (count = gather_group(scan, &key)) > 0)
	{
		group->key = key.key;
		group->count = add_up_changes(scan, &key, count);
		group->deltas = scan->deltas;
	}
	MemoryContextSwitchTo(caller);
	return group->count > 0;
}

bool
ada_store_next_sorted(AdaSorter *sorter, AdaChangeGroup *group)
{
	if (sorter->scan == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(sorter->context);

		sorter->scan = sorter_begin_scan(sorter, NULL, NULL);
		MemoryContextSwitchTo(caller);
	}
	return sorter_next(sorter->scan, group);
}

/*
 * Run lengths fall geometrically, so a sorter of n changes has O(log n)
 * runs, and each change is copied O(log n) times.
 */
void
sorter_compact(AdaSorter *sorter)
{
	MemoryContext caller;
	SorterScan *scan;
	uint64 later = 0;
	int first = -1;
	GroupKey group;
	Run *merged;

	sorter_make_run(sorter);
	for (int i = list_length(sorter->runs) - 1; i >= 0; i--)
	{
		uint64 length = run_length(list_nth(sorter->runs, i));

		if (length < RUN_RATIO * later || sorter->span != SEARCHED_SPAN)
			first = i;
		later += length;
	}
	if (first < 0)
		return;

	scan = sorter_begin_scan(sorter, NULL, NULL);
	scan->first_run = first;
	merged = begin_run(sorter, SEARCHED_SPAN);
	caller = MemoryContextSwitchTo(scan->context);
	for (int count; (count = gather_group(scan, &group)) > 0;)
		run_append(merged, &group, scan->changes, count);
	MemoryContextSwitchTo(caller);
	sorter_end_scan(scan);
	end_run(sorter, first);
	sorter->span = SEARCHED_SPAN;
}
