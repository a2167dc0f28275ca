/*
 * change_sorter.c
 *	  Sorting and searching many index changes, within maintenance_work_mem.
 *
 * New changes go to a log.  When memory is full, or someone wants to read, the
 * log is sorted into a run.  A scan merges the runs.
 */
#include "postgres.h"

#include "lib/binaryheap.h"
#include "miscadmin.h"
#include "nodes/pg_list.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "store/change_buffer.h"
#include "store/change_sorter.h"

/* In a compact batch, each run is this many times as long as all after it. */
#define RUN_RATIO 4

struct IndexBatch
{
	MemoryContext context;
	size_t budget;
	ChangeLog *log;
	List *runs;      /* the oldest first */
	uint64 version;  /* goes up whenever that list changes */
	Run *unfinished; /* being written, or left behind by an error */
};

struct BatchScan
{
	MemoryContext context;
	IndexBatch *batch;
	StampFilter filter;
	void *filter_arg;
	int first_run; /* it ignores those before */

	/* What is left to read: from low up to, but without, high. */
	GroupKey low;
	GroupKey high;
	AdaBuffer low_key;
	AdaBuffer high_key;
	bool descending;

	/* The cursors hold only as long as the batch has this version. */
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

#define ST_SORT sort_changes
#define ST_ELEMENT_TYPE RunChange
#define ST_COMPARE(a, b) (((a)->isn > (b)->isn) - ((a)->isn < (b)->isn))
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

IndexBatch *
batch_create(MemoryContext parent)
{
	MemoryContext context = AllocSetContextCreate(parent, "Adabas index batch",
												  ALLOCSET_SMALL_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(context);
	IndexBatch *batch = palloc0(sizeof(IndexBatch));

	batch->context = context;
	batch->log = change_log_create();
	batch->budget = Min((size_t) maintenance_work_mem * 1024, MAX_LOG_MEMORY);
	batch->version = 1;
	MemoryContextSwitchTo(caller);
	return batch;
}

/* Frees the runs from the given one on. */
static void
free_runs(IndexBatch *batch, int first)
{
	batch->version++;
	while (list_length(batch->runs) > first)
	{
		run_free(llast(batch->runs));
		batch->runs = list_delete_last(batch->runs);
	}
}

static void
free_unfinished(IndexBatch *batch)
{
	if (batch->unfinished != NULL)
		run_free(batch->unfinished);
	batch->unfinished = NULL;
}

void
batch_clear(IndexBatch *batch)
{
	free_unfinished(batch);
	free_runs(batch, 0);
	change_log_clear(batch->log);
}

void
batch_free(IndexBatch *batch)
{
	batch_clear(batch);
	MemoryContextDelete(batch->context);
}

size_t
batch_memory(const IndexBatch *batch)
{
	return change_log_memory(batch->log);
}

static Run *
begin_run(IndexBatch *batch)
{
	free_unfinished(batch);
	return batch->unfinished = run_create(batch->context);
}

/* The new run takes the place of those from the given one on. */
static void
end_run(IndexBatch *batch, int first)
{
	if (first < list_length(batch->runs))
	{
		free_runs(batch, first + 1);
		run_free(llast(batch->runs));
		llast(batch->runs) = batch->unfinished;
	}
	else
	{
		MemoryContext caller = MemoryContextSwitchTo(batch->context);

		batch->runs = lappend(batch->runs, batch->unfinished);
		MemoryContextSwitchTo(caller);
	}
	batch->unfinished = NULL;
	batch->version++;
}

void
batch_sort(IndexBatch *batch)
{
	if (batch_memory(batch) == 0)
		return;
	change_log_sort(batch->log, begin_run(batch));
	end_run(batch, list_length(batch->runs));
	change_log_clear(batch->log);
}

void
batch_add(IndexBatch *batch, AdaEntryKey entry, AdaIsn isn, int sign,
		  uint32 stamp)
{
	change_log_add(batch->log, entry, (RunChange){isn, stamp, sign < 0});
	if (batch_memory(batch) > batch->budget)
		batch_sort(batch);
}

void
batch_add_entries(IndexBatch *batch, const AdaEntryList *entries, AdaIsn isn)
{
	change_log_add_entries(batch->log, entries, (RunChange){.isn = isn});
	if (batch_memory(batch) > batch->budget)
		batch_sort(batch);
}

BatchScan *
batch_begin_scan(IndexBatch *batch, StampFilter filter, void *arg)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas batch scan", ALLOCSET_DEFAULT_SIZES);
	BatchScan *scan = MemoryContextAllocZero(context, sizeof(BatchScan));

	batch_sort(batch);
	scan->context = context;
	scan->batch = batch;
	scan->filter = filter;
	scan->filter_arg = arg;
	scan->low_key.arena = scan->high_key.arena = arena_of(context);
	batch_seek(scan, &ada_all_keys, false);
	return scan;
}

void
batch_end_scan(BatchScan *scan)
{
	MemoryContextDelete(scan->context);
}

/* The bound before all groups of a key, or after them. */
static GroupKey
bound_at(AdaBuffer *space, AdaBytes key, bool is_after)
{
	uint16 limit = is_after ? PG_UINT16_MAX : 0;

	return (GroupKey){ada_buffer_assign(space, key), limit, limit};
}

void
batch_seek(BatchScan *scan, const AdaRange *keys, bool descending)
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
place_cursors(BatchScan *scan)
{
	List *runs = scan->batch->runs;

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
	scan->version = scan->batch->version;
}

static RunCursor *
top_cursor(const BatchScan *scan)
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
gather_group(BatchScan *scan, GroupKey *group)
{
	RunCursor *cursor;
	int count = 0;

	CHECK_FOR_INTERRUPTS();
	if (scan->version != scan->batch->version)
		place_cursors(scan);
	cursor = top_cursor(scan);
	if (cursor == NULL ||
		(scan->descending
			 ? group_key_compare(&cursor->group, &scan->low) < 0
			 : group_key_compare(&cursor->group, &scan->high) >= 0))
		return 0;

	*group = cursor->group;
	group->key = ada_buffer_assign(
		scan->descending ? &scan->high_key : &scan->low_key, group->key);
	if (scan->descending)
		scan->high = *group;
	else
		scan->low = (GroupKey){group->key, group->occurrence, group->zone + 1};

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

/* Adds up the changes of each ISN, and returns how many sums are not 0. */
static int
add_up_changes(BatchScan *scan, int count)
{
	const RunChange *end = scan->changes + count;
	int ndeltas = 0;

	ADA_RESERVE(current_arena(), scan->deltas, scan->delta_capacity, count);
	for (const RunChange *change = scan->changes; change < end;)
	{
		AdaDelta delta = {change->isn, 0};

		for (; change < end && change->isn == delta.isn; change++)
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
batch_next(BatchScan *scan, BatchGroup *group)
{
	MemoryContext caller = MemoryContextSwitchTo(scan->context);
	GroupKey key;
	int count;

	group->count = 0;
	while (group->count == 0 && (count = gather_group(scan, &key)) > 0)
	{
		group->entry = (AdaEntryKey){key.key, key.occurrence};
		group->count = add_up_changes(scan, count);
		group->deltas = scan->deltas;
	}
	MemoryContextSwitchTo(caller);
	return group->count > 0;
}

/*
 * Run lengths fall geometrically, so a batch of n changes has O(log n) runs,
 * and each change is copied O(log n) times.
 */
void
batch_compact(IndexBatch *batch)
{
	MemoryContext caller;
	BatchScan *scan;
	uint64 later = 0;
	int first = -1;
	GroupKey group;
	Run *merged;

	batch_sort(batch);
	for (int i = list_length(batch->runs) - 1; i >= 0; i--)
	{
		uint64 length = run_length(list_nth(batch->runs, i));

		if (length < RUN_RATIO * later)
			first = i;
		later += length;
	}
	if (first < 0)
		return;

	scan = batch_begin_scan(batch, NULL, NULL);
	scan->first_run = first;
	merged = begin_run(batch);
	caller = MemoryContextSwitchTo(scan->context);
	for (int count; (count = gather_group(scan, &group)) > 0;)
		run_append(merged, &group, scan->changes, count);
	MemoryContextSwitchTo(caller);
	batch_end_scan(scan);
	end_run(batch, first);
}
