/*
 * batch.c
 *	  Sorting many index changes, within maintenance_work_mem.
 *
 * A record has a dozen index entries, and most of them repeat values that
 * other records have, so handing each to tuplesort would cost several times
 * the rest of a load.  Instead a hash table numbers the distinct entries, and
 * the changes are only logged under those numbers.  When memory is full, the
 * entries are sorted, the log is dealt out among them, and all goes to a tape
 * as one run.  Reading merges the runs.
 *
 *	run = (GroupHeader key AdaDelta...)...
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "lib/binaryheap.h"
#include "miscadmin.h"
#include "nodes/pg_list.h"
#include "port/pg_bswap.h"
#include "utils/logtape.h"
#include "utils/memutils.h"

#include "fdw/host.h"
#include "fdw/store/batch.h"

/* A group has the ISNs of one zone, which bounds the memory that it needs. */
#define ZONE_BITS 20

/* Keeps every offset and count within 31 bits. */
#define MAX_RUN_BYTES ((size_t) 1 << 30)

#define INITIAL_SLOTS 1024
#define LOOK_AHEAD 32
#define MINUS_FLAG ((uint32) 1 << 31)

typedef struct GroupHeader
{
	uint32 count;
	uint16 key_length;
	uint16 occurrence;
	uint32 zone;
} GroupHeader;

typedef struct RunGroup
{
	GroupHeader header;
	uint32 key_offset;
} RunGroup;

typedef struct Slot
{
	uint32 hash;
	uint32 group; /* from 1; 0 is free */
} Slot;

typedef struct LoggedChange
{
	uint32 group; /* with MINUS_FLAG */
	AdaIsn isn;
} LoggedChange;

/*
 * Most comparisons end within the first bytes of the key, which are at hand.
 */
typedef struct SortItem
{
	uint64 prefix[2];
	uint32 group;
} SortItem;

typedef struct Run
{
	LogicalTape *tape;
	GroupHeader header; /* of its next group, whose key has been read too */
	AdaBuffer key;
} Run;

struct IndexBatch
{
	MemoryContext context;
	size_t budget;

	/* The run being collected, all in its own context. */
	MemoryContext run_context;
	size_t used;
	Slot *slots;
	uint32 nslots;
	RunGroup *groups;
	int ngroups;
	int group_capacity;
	AdaBuffer keys;
	LoggedChange *log;
	int log_length;
	int log_capacity;

	LogicalTapeSet *tapes;
	List *runs;

	/* Reading. */
	binaryheap *heap;
	AdaBuffer key;
	AdaDelta *deltas;
	int delta_capacity;
};

/* What a run needs for each, with the slack of arrays that double. */
#define BYTES_PER_GROUP                                                       \
	(2 * sizeof(RunGroup) + 4 * sizeof(Slot) + sizeof(SortItem))
#define BYTES_PER_CHANGE (2 * sizeof(LoggedChange) + sizeof(AdaDelta))

static inline int
compare_groups(AdaBytes a_key, const GroupHeader *a, AdaBytes b_key,
			   const GroupHeader *b)
{
	int order = ada_bytes_compare(a_key, b_key);

	if (order != 0)
		return order;
	return a->occurrence != b->occurrence ? a->occurrence - b->occurrence
										  : (int) a->zone - (int) b->zone;
}

static inline AdaBytes
key_of_group(const IndexBatch *batch, const RunGroup *group)
{
	return ada_bytes(batch->keys.data + group->key_offset,
					 group->header.key_length);
}

static inline int
compare_items(const SortItem *a, const SortItem *b, const IndexBatch *batch)
{
	const RunGroup *x;
	const RunGroup *y;

	if (a->prefix[0] != b->prefix[0])
		return a->prefix[0] < b->prefix[0] ? -1 : 1;
	if (a->prefix[1] != b->prefix[1])
		return a->prefix[1] < b->prefix[1] ? -1 : 1;
	x = &batch->groups[a->group];
	y = &batch->groups[b->group];
	return compare_groups(key_of_group(batch, x), &x->header,
						  key_of_group(batch, y), &y->header);
}

#define ST_SORT sort_items
#define ST_ELEMENT_TYPE SortItem
#define ST_COMPARE(a, b, batch) compare_items(a, b, batch)
#define ST_COMPARE_ARG_TYPE const IndexBatch
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

#define ST_SORT sort_deltas
#define ST_ELEMENT_TYPE AdaDelta
#define ST_COMPARE(a, b) (((a)->isn > (b)->isn) - ((a)->isn < (b)->isn))
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

static void
begin_run(IndexBatch *batch)
{
	MemoryContextReset(batch->run_context);
	batch->used = 0;
	batch->nslots = INITIAL_SLOTS;
	batch->slots =
		ada_alloc(arena_of(batch->run_context), sizeof(Slot) * batch->nslots);
	batch->groups = NULL;
	batch->log = NULL;
	batch->ngroups = batch->group_capacity = batch->log_length =
		batch->log_capacity = 0;
	ada_buffer_init(&batch->keys, arena_of(batch->run_context));
}

IndexBatch *
batch_create(MemoryContext parent)
{
	MemoryContext context = AllocSetContextCreate(parent, "Adabas index batch",
												  ALLOCSET_DEFAULT_SIZES);
	IndexBatch *batch = MemoryContextAllocZero(context, sizeof(IndexBatch));

	batch->context = context;
	batch->run_context = AllocSetContextCreate(context, "Adabas index run",
											   ALLOCSET_DEFAULT_SIZES);
	batch->budget = Min((size_t) maintenance_work_mem * 1024, MAX_RUN_BYTES);
	ada_buffer_init(&batch->key, arena_of(context));
	begin_run(batch);
	return batch;
}

static SortItem *
sort_groups(IndexBatch *batch)
{
	SortItem *items = ada_alloc(arena_of(batch->run_context),
								sizeof(SortItem) * batch->ngroups);

	for (int i = 0; i < batch->ngroups; i++)
	{
		AdaBytes key = key_of_group(batch, &batch->groups[i]);

		memcpy(items[i].prefix, key.data,
			   Min(key.length, sizeof(items[i].prefix)));
		items[i].prefix[0] = pg_ntoh64(items[i].prefix[0]);
		items[i].prefix[1] = pg_ntoh64(items[i].prefix[1]);
		items[i].group = i;
	}
	sort_items(items, batch->ngroups, batch);
	return items;
}

/* Returns the log by group, and in *ends where each group's part ends. */
static AdaDelta *
deal_out_log(IndexBatch *batch, uint32 **ends)
{
	AdaDelta *deltas = ada_resize(arena_of(batch->run_context), NULL,
								  sizeof(AdaDelta) * batch->log_length);
	uint32 *next = (uint32 *) batch->slots; /* done with, and large enough */
	uint32 total = 0;

	for (int i = 0; i < batch->ngroups; i++)
	{
		next[i] = total;
		total += batch->groups[i].header.count;
	}
	for (int i = 0; i < batch->log_length; i++)
	{
		LoggedChange change = batch->log[i];

		deltas[next[change.group & ~MINUS_FLAG]++] =
			(AdaDelta){change.isn, change.group & MINUS_FLAG ? -1 : 1};
	}
	*ends = next;
	return deltas;
}

static void
write_run(IndexBatch *batch)
{
	MemoryContext caller = MemoryContextSwitchTo(batch->context);
	SortItem *items = sort_groups(batch);
	Run *run = palloc0(sizeof(Run));
	uint32 *ends;
	AdaDelta *deltas = deal_out_log(batch, &ends);

	if (batch->tapes == NULL)
		batch->tapes = LogicalTapeSetCreate(false, NULL, -1);
	run->tape = LogicalTapeCreate(batch->tapes);
	ada_buffer_init(&run->key, arena_of(batch->context));
	for (int i = 0; i < batch->ngroups; i++)
	{
		RunGroup *group = &batch->groups[items[i].group];

		CHECK_FOR_INTERRUPTS();
		LogicalTapeWrite(run->tape, &group->header, sizeof(GroupHeader));
		LogicalTapeWrite(run->tape, batch->keys.data + group->key_offset,
						 group->header.key_length);
		LogicalTapeWrite(run->tape,
						 deltas + ends[items[i].group] - group->header.count,
						 sizeof(AdaDelta) * group->header.count);
	}
	LogicalTapeRewindForRead(run->tape, BLCKSZ);
	batch->runs = lappend(batch->runs, run);
	begin_run(batch);
	MemoryContextSwitchTo(caller);
}

static void
double_slots(IndexBatch *batch)
{
	Slot *old = batch->slots;
	uint32 nold = batch->nslots;

	batch->nslots *= 2;
	batch->slots =
		ada_alloc(arena_of(batch->run_context), sizeof(Slot) * batch->nslots);
	for (uint32 i = 0; i < nold; i++)
	{
		uint32 at = old[i].hash & (batch->nslots - 1);

		if (old[i].group == 0)
			continue;
		while (batch->slots[at].group != 0)
			at = (at + 1) & (batch->nslots - 1);
		batch->slots[at] = old[i];
	}
	pfree(old);
}

static inline GroupHeader
header_of(AdaEntryKey entry, AdaIsn isn)
{
	return (GroupHeader){0, entry.key.length, entry.occurrence,
						 isn >> ZONE_BITS};
}

static inline uint32
hash_of(AdaEntryKey entry, AdaIsn isn)
{
	return hash_bytes(entry.key.data, (int) entry.key.length) +
		   (entry.occurrence + (isn >> ZONE_BITS << 16)) * 0x9E3779B1;
}

static inline uint32
find_or_add_group(IndexBatch *batch, AdaBytes key, GroupHeader header,
				  uint32 hash)
{
	uint32 at = hash & (batch->nslots - 1);

	for (; batch->slots[at].group != 0; at = (at + 1) & (batch->nslots - 1))
	{
		const RunGroup *group = &batch->groups[batch->slots[at].group - 1];

		if (batch->slots[at].hash == hash &&
			compare_groups(key, &header, key_of_group(batch, group),
						   &group->header) == 0)
			return batch->slots[at].group - 1;
	}
	ADA_RESERVE(arena_of(batch->run_context), batch->groups,
				batch->group_capacity, batch->ngroups + 1);
	batch->groups[batch->ngroups++] = (RunGroup){header, batch->keys.length};
	batch->slots[at] = (Slot){hash, batch->ngroups};
	ada_buffer_append(&batch->keys, key);
	batch->used += BYTES_PER_GROUP + 2 * key.length;
	if ((uint32) batch->ngroups > batch->nslots / 2)
		double_slots(batch);
	return batch->ngroups - 1;
}

static inline void
add_change(IndexBatch *batch, AdaEntryKey entry, AdaIsn isn, int sign,
		   uint32 hash)
{
	uint32 group;

	if (entry.key.length > PG_UINT16_MAX)
		ada_corrupted("index key");
	group = find_or_add_group(batch, entry.key, header_of(entry, isn), hash);
	batch->groups[group].header.count++;
	ADA_RESERVE(arena_of(batch->run_context), batch->log, batch->log_capacity,
				batch->log_length + 1);
	batch->log[batch->log_length++] =
		(LoggedChange){sign < 0 ? group | MINUS_FLAG : group, isn};
	batch->used += BYTES_PER_CHANGE;
	if (batch->used > batch->budget)
		write_run(batch);
}

void
batch_add(IndexBatch *batch, AdaEntryKey entry, AdaIsn isn, int sign)
{
	add_change(batch, entry, isn, sign, hash_of(entry, isn));
}

/*
 * Each look-up misses the CPU's cache up to three times in a row: slot, group,
 * key.  Taking several entries through each step lets the misses overlap.
 */
void
batch_add_entries(IndexBatch *batch, const AdaEntryList *entries, AdaIsn isn)
{
	for (int first = 0; first < entries->count; first += LOOK_AHEAD)
	{
		const AdaEntryKey *items = entries->items + first;
		int count = Min(entries->count - first, LOOK_AHEAD);
		const RunGroup *candidates[LOOK_AHEAD];
		uint32 hashes[LOOK_AHEAD];
		int ncandidates = 0;

		for (int i = 0; i < count; i++)
		{
			hashes[i] = hash_of(items[i], isn);
			__builtin_prefetch(&batch->slots[hashes[i] & (batch->nslots - 1)]);
		}
		for (int i = 0; i < count; i++)
		{
			Slot slot = batch->slots[hashes[i] & (batch->nslots - 1)];

			if (slot.group != 0 && slot.hash == hashes[i])
				__builtin_prefetch(candidates[ncandidates++] =
									   &batch->groups[slot.group - 1]);
		}
		for (int i = 0; i < ncandidates; i++)
			__builtin_prefetch(batch->keys.data + candidates[i]->key_offset);
		for (int i = 0; i < count; i++)
			add_change(batch, items[i], isn, 1, hashes[i]);
	}
}

static void
read_exactly(Run *run, void *into, size_t length)
{
	if (LogicalTapeRead(run->tape, into, length) != length)
		elog(ERROR, "unexpected end of tape");
}

static bool
read_header(Run *run)
{
	if (LogicalTapeRead(run->tape, &run->header, sizeof(GroupHeader)) == 0)
		return false;
	run->key.length = 0;
	read_exactly(run, ada_buffer_extend(&run->key, run->header.key_length),
				 run->header.key_length);
	return true;
}

/* Puts the least group on top and, among equals, that of the earliest run. */
static int
compare_runs(Datum a, Datum b, void *arg)
{
	const Run *x = list_nth(arg, DatumGetInt32(a));
	const Run *y = list_nth(arg, DatumGetInt32(b));
	int order = compare_groups(ada_buffer_bytes(&y->key), &y->header,
							   ada_buffer_bytes(&x->key), &x->header);

	return order != 0 ? order : DatumGetInt32(b) - DatumGetInt32(a);
}

static void
begin_reading(IndexBatch *batch)
{
	ListCell *cell;

	if (batch->ngroups > 0)
		write_run(batch);
	batch->heap = binaryheap_allocate(list_length(batch->runs), compare_runs,
									  batch->runs);
	foreach(cell, batch->runs)
	{
		if (read_header(lfirst(cell)))
			binaryheap_add(batch->heap,
						   Int32GetDatum(foreach_current_index(cell)));
	}
}

static Run *
top_run(const IndexBatch *batch)
{
	return binaryheap_empty(batch->heap)
			   ? NULL
			   : list_nth(batch->runs,
						  DatumGetInt32(binaryheap_first(batch->heap)));
}

/*
 * Sorts the deltas, and adds up those of each ISN.  Returns how many are left.
 */
static int
net_deltas(AdaDelta *deltas, int count)
{
	int kept = 0;

	sort_deltas(deltas, count);
	for (int i = 0; i < count;)
	{
		AdaDelta delta = deltas[i++];

		for (; i < count && deltas[i].isn == delta.isn; i++)
			delta.sum += deltas[i].sum;
		if (delta.sum != 0)
			deltas[kept++] = delta;
	}
	return kept;
}

/* Gathers the top group from every run that has it. */
static void
read_group(IndexBatch *batch, BatchGroup *group)
{
	Run *run = top_run(batch);
	GroupHeader header = run->header;
	AdaBytes key = ada_buffer_assign(&batch->key, ada_buffer_bytes(&run->key));
	int count = 0;

	do
	{
		ADA_RESERVE(arena_of(batch->context), batch->deltas,
					batch->delta_capacity, count + (int) run->header.count);
		read_exactly(run, batch->deltas + count,
					 sizeof(AdaDelta) * run->header.count);
		count += (int) run->header.count;
		if (read_header(run))
			binaryheap_replace_first(batch->heap,
									 binaryheap_first(batch->heap));
		else
			binaryheap_remove_first(batch->heap);
		run = top_run(batch);
	} while (run != NULL &&
			 compare_groups(key, &header, ada_buffer_bytes(&run->key),
							&run->header) == 0);

	*group = (BatchGroup){{key, header.occurrence},
						  batch->deltas,
						  net_deltas(batch->deltas, count)};
}

bool
batch_next(IndexBatch *batch, BatchGroup *group)
{
	MemoryContext caller = MemoryContextSwitchTo(batch->context);

	if (batch->heap == NULL)
		begin_reading(batch);
	for (group->count = 0; group->count == 0 && top_run(batch) != NULL;)
	{
		CHECK_FOR_INTERRUPTS();
		read_group(batch, group);
	}
	MemoryContextSwitchTo(caller);
	return group->count > 0;
}

void
batch_free(IndexBatch *batch)
{
	if (batch->tapes != NULL)
		LogicalTapeSetClose(batch->tapes);
	MemoryContextDelete(batch->context);
}
