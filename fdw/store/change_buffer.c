/*
 * change_buffer.c
 *	  Collecting index changes, and sorting them.
 *
 * A record has a dozen index entries, and most of them repeat values that
 * other records have, so handing each to tuplesort would cost several times
 * the rest of a load.  Instead a hash table numbers the distinct groups, and
 * the changes are only logged under those numbers.  Then only the groups need
 * sorting, and the changes are dealt out among them.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "miscadmin.h"
#include "port/pg_bswap.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "store/change_buffer.h"

#define INITIAL_SLOTS 64
#define LOOK_AHEAD 32

typedef struct LoggedGroup
{
	uint32 count;
	uint32 key_offset;
	uint32 key_length;
	uint16 occurrence;
	uint16 zone;
} LoggedGroup;

typedef struct Slot
{
	uint32 hash;
	uint32 group; /* from 1; 0 is free */
} Slot;

typedef struct LoggedChange
{
	uint32 group;
	RunChange change;
} LoggedChange;

/*
 * Most comparisons end within the first bytes of the key, which are at hand.
 */
typedef struct SortItem
{
	uint64 prefix[2];
	uint32 group;
} SortItem;

struct ChangeLog
{
	AdaArena *arena; /* of all the arrays */
	size_t used;
	Slot *slots;
	uint32 nslots;
	LoggedGroup *groups;
	int ngroups;
	int group_capacity;
	AdaBuffer keys;
	LoggedChange *changes;
	int length;
	int capacity;
};

/* What the log needs for each, with the slack of arrays that double. */
#define BYTES_PER_GROUP                                                       \
	(2 * sizeof(LoggedGroup) + 4 * sizeof(Slot) + sizeof(SortItem))
#define BYTES_PER_CHANGE (2 * sizeof(LoggedChange) + sizeof(RunChange))

static inline GroupKey
key_of_group(const ChangeLog *log, uint32 number)
{
	const LoggedGroup *group = &log->groups[number];

	return (GroupKey){
		ada_bytes(log->keys.data + group->key_offset, group->key_length),
		group->occurrence, group->zone};
}

static inline int
compare_items(const SortItem *a, const SortItem *b, const ChangeLog *log)
{
	GroupKey x;
	GroupKey y;

	if (a->prefix[0] != b->prefix[0])
		return a->prefix[0] < b->prefix[0] ? -1 : 1;
	if (a->prefix[1] != b->prefix[1])
		return a->prefix[1] < b->prefix[1] ? -1 : 1;
	x = key_of_group(log, a->group);
	y = key_of_group(log, b->group);
	return group_key_compare(&x, &y);
}

#define ST_SORT sort_items
#define ST_ELEMENT_TYPE SortItem
#define ST_COMPARE(a, b, log) compare_items(a, b, log)
#define ST_COMPARE_ARG_TYPE const ChangeLog
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

ChangeLog *
change_log_create(void)
{
	ChangeLog *log = palloc0(sizeof(ChangeLog));

	log->arena = log->keys.arena = ada_arena_create(current_arena());
	return log;
}

void
change_log_clear(ChangeLog *log)
{
	AdaArena *arena = log->arena;

	ada_arena_reset(arena);
	*log = (ChangeLog){.arena = arena, .keys.arena = arena};
}

size_t
change_log_memory(const ChangeLog *log)
{
	return log->used;
}

static void
double_slots(ChangeLog *log)
{
	uint32 nslots = Max(2 * log->nslots, INITIAL_SLOTS);
	Slot *slots = ada_alloc(log->arena, sizeof(Slot) * nslots);

	for (uint32 i = 0; i < log->nslots; i++)
	{
		uint32 at = log->slots[i].hash & (nslots - 1);

		if (log->slots[i].group == 0)
			continue;
		while (slots[at].group != 0)
			at = (at + 1) & (nslots - 1);
		slots[at] = log->slots[i];
	}
	if (log->slots != NULL)
		pfree(log->slots);
	log->slots = slots;
	log->nslots = nslots;
}

static inline void
keep_slots_free(ChangeLog *log)
{
	if (unlikely((uint32) log->ngroups >= log->nslots / 2))
		double_slots(log);
}

static inline uint32
hash_of(AdaEntryKey entry, AdaIsn isn)
{
	return hash_bytes(entry.key.data, (int) entry.key.length) +
		   (entry.occurrence + (isn >> ZONE_BITS << 16)) * 0x9E3779B1;
}

static inline uint32
find_or_add_group(ChangeLog *log, const GroupKey *group, uint32 hash)
{
	uint32 key_offset = log->keys.length;
	uint32 at;

	keep_slots_free(log);
	for (at = hash & (log->nslots - 1); log->slots[at].group != 0;
		 at = (at + 1) & (log->nslots - 1))
	{
		GroupKey other;

		if (log->slots[at].hash != hash)
			continue;
		other = key_of_group(log, log->slots[at].group - 1);
		if (group_key_compare(group, &other) == 0)
			return log->slots[at].group - 1;
	}
	ada_buffer_append(&log->keys, group->key);
	ADA_RESERVE(log->arena, log->groups, log->group_capacity,
				log->ngroups + 1);
	log->groups[log->ngroups++] = (LoggedGroup){
		0, key_offset, group->key.length, group->occurrence, group->zone};
	log->slots[at] = (Slot){hash, log->ngroups};
	log->used += BYTES_PER_GROUP + 2 * group->key.length;
	return log->ngroups - 1;
}

static inline void
add_change(ChangeLog *log, AdaEntryKey entry, RunChange change, uint32 hash)
{
	uint32 group = find_or_add_group(
		log, &(GroupKey){entry.key, entry.occurrence, change.isn >> ZONE_BITS},
		hash);

	ADA_RESERVE(log->arena, log->changes, log->capacity, log->length + 1);
	log->changes[log->length++] = (LoggedChange){group, change};
	log->groups[group].count++;
	log->used += BYTES_PER_CHANGE;
}

void
change_log_add(ChangeLog *log, AdaEntryKey entry, RunChange change)
{
	add_change(log, entry, change, hash_of(entry, change.isn));
}

/*
 * Each look-up misses the CPU's cache up to three times in a row: slot, group,
 * key.  Taking several entries through each step lets the misses overlap.
 */
void
change_log_add_entries(ChangeLog *log, const AdaEntryList *entries,
					   RunChange change)
{
	for (int first = 0; first < entries->count; first += LOOK_AHEAD)
	{
		const AdaEntryKey *items = entries->items + first;
		int count = Min(entries->count - first, LOOK_AHEAD);
		const LoggedGroup *candidates[LOOK_AHEAD];
		uint32 hashes[LOOK_AHEAD];
		int ncandidates = 0;

		keep_slots_free(log);
		for (int i = 0; i < count; i++)
		{
			hashes[i] = hash_of(items[i], change.isn);
			__builtin_prefetch(&log->slots[hashes[i] & (log->nslots - 1)]);
		}
		for (int i = 0; i < count; i++)
		{
			Slot slot = log->slots[hashes[i] & (log->nslots - 1)];

			if (slot.group != 0 && slot.hash == hashes[i])
				__builtin_prefetch(candidates[ncandidates++] =
									   &log->groups[slot.group - 1]);
		}
		for (int i = 0; i < ncandidates; i++)
			__builtin_prefetch(log->keys.data + candidates[i]->key_offset);
		for (int i = 0; i < count; i++)
			add_change(log, items[i], change, hashes[i]);
	}
}

static SortItem *
sort_groups(const ChangeLog *log)
{
	SortItem *items = ada_alloc(log->arena, sizeof(SortItem) * log->ngroups);

	for (int i = 0; i < log->ngroups; i++)
	{
		AdaBytes key = key_of_group(log, i).key;

		memcpy(items[i].prefix, key.data,
			   Min(key.length, sizeof(items[i].prefix)));
		items[i].prefix[0] = pg_ntoh64(items[i].prefix[0]);
		items[i].prefix[1] = pg_ntoh64(items[i].prefix[1]);
		items[i].group = i;
	}
	sort_items(items, log->ngroups, log);
	return items;
}

/* Returns the changes by group, and in *ends where each group's part ends. */
static RunChange *
deal_out_changes(const ChangeLog *log, uint32 **ends)
{
	RunChange *changes =
		ada_resize(log->arena, NULL, sizeof(RunChange) * log->length);
	uint32 *next = ada_resize(log->arena, NULL, sizeof(uint32) * log->ngroups);
	uint32 total = 0;

	for (int i = 0; i < log->ngroups; i++)
	{
		next[i] = total;
		total += log->groups[i].count;
	}
	for (int i = 0; i < log->length; i++)
		changes[next[log->changes[i].group]++] = log->changes[i].change;
	*ends = next;
	return changes;
}

void
change_log_sort(const ChangeLog *log, Run *run)
{
	SortItem *items = sort_groups(log);
	uint32 *ends;
	RunChange *changes = deal_out_changes(log, &ends);

	for (int i = 0; i < log->ngroups; i++)
	{
		uint32 number = items[i].group;
		uint32 count = log->groups[number].count;
		GroupKey group = key_of_group(log, number);

		CHECK_FOR_INTERRUPTS();
		run_append(run, &group, changes + ends[number] - count, (int) count);
	}
}
