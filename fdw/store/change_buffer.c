/*
 * change_buffer.c
 *	  Collecting index changes, and sorting them.
 *
 * A record has a dozen index entries, and most of them repeat values that
 * other records have, so handing each to tuplesort would cost several times
 * the rest of a load.  Instead a hash table numbers the distinct groups, and
 * the changes are only kept under those numbers.  Then only the groups need
 * sorting, and the changes are dealt out among them.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "miscadmin.h"
#include "port/pg_bswap.h"

#include "base/host.h"
#include "store/sorted_run.h"

#define INITIAL_SLOTS 64
#define LOOK_AHEAD 32

typedef struct BufferedGroup
{
	uint32 count;
	uint32 key_offset;
	uint32 key_length;
	uint32 zone;
} BufferedGroup;

typedef struct Slot
{
	uint32 hash;
	uint32 group; /* from 1; 0 is free */
} Slot;

typedef struct BufferedChange
{
	uint32 group;
	RunChange change;
} BufferedChange;

/*
 * Most comparisons end within the first bytes of the key, which are at hand.
 */
typedef struct SortItem
{
	uint64 prefix[2];
	uint32 group;
} SortItem;

struct ChangeBuffer
{
	AdaArena *arena; /* of all the arrays */
	size_t used;
	Slot *slots;
	uint32 nslots;
	BufferedGroup *groups;
	int ngroups;
	int group_capacity;
	AdaBuffer keys;
	BufferedChange *changes;
	int length;
	int capacity;
};

/* What the buffer needs for each, with the slack of arrays that double. */
#define BYTES_PER_GROUP                                                       \
	(2 * sizeof(BufferedGroup) + 4 * sizeof(Slot) + sizeof(SortItem))
#define BYTES_PER_CHANGE (2 * sizeof(BufferedChange) + sizeof(RunChange))

static inline GroupKey
key_of_group(const ChangeBuffer *buffer, uint32 number)
{
	const BufferedGroup *group = &buffer->groups[number];

	return (GroupKey){
		ada_bytes(buffer->keys.data + group->key_offset, group->key_length),
		(AdaPosition) group->zone * ZONE_SIZE};
}

static inline int
compare_items(const SortItem *a, const SortItem *b, const ChangeBuffer *buffer)
{
	GroupKey x;
	GroupKey y;

	if (a->prefix[0] != b->prefix[0])
		return a->prefix[0] < b->prefix[0] ? -1 : 1;
	if (a->prefix[1] != b->prefix[1])
		return a->prefix[1] < b->prefix[1] ? -1 : 1;
	x = key_of_group(buffer, a->group);
	y = key_of_group(buffer, b->group);
	return group_key_compare(&x, &y);
}

#define ST_SORT sort_items
#define ST_ELEMENT_TYPE SortItem
#define ST_COMPARE(a, b, buffer) compare_items(a, b, buffer)
#define ST_COMPARE_ARG_TYPE const ChangeBuffer
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

ChangeBuffer *
change_buffer_create(void)
{
	ChangeBuffer *buffer = palloc0(sizeof(ChangeBuffer));

	buffer->arena = buffer->keys.arena = ada_arena_create(current_arena());
	return buffer;
}

void
change_buffer_clear(ChangeBuffer *buffer)
{
	AdaArena *arena = buffer->arena;

	ada_arena_reset(arena);
	*buffer = (ChangeBuffer){.arena = arena, .keys.arena = arena};
}

size_t
change_buffer_memory(const ChangeBuffer *buffer)
{
	return buffer->used;
}

static void
double_slots(ChangeBuffer *buffer)
{
	uint32 nslots = Max(2 * buffer->nslots, INITIAL_SLOTS);
	Slot *slots = ada_alloc(buffer->arena, sizeof(Slot) * nslots);

	for (uint32 i = 0; i < buffer->nslots; i++)
	{
		uint32 at = buffer->slots[i].hash & (nslots - 1);

		if (buffer->slots[i].group == 0)
			continue;
		while (slots[at].group != 0)
			at = (at + 1) & (nslots - 1);
		slots[at] = buffer->slots[i];
	}
	if (buffer->slots != NULL)
		pfree(buffer->slots);
	buffer->slots = slots;
	buffer->nslots = nslots;
}

static inline void
keep_slots_free(ChangeBuffer *buffer)
{
	if (unlikely((uint32) buffer->ngroups >= buffer->nslots / 2))
		double_slots(buffer);
}

static inline uint32
hash_of(const AdaChange *change)
{
	return hash_bytes(change->key.data, (int) change->key.length) +
		   (uint32) (change->position >> ZONE_BITS) * 0x9E3779B1;
}

static inline uint32
find_or_add_group(ChangeBuffer *buffer, const GroupKey *group, uint32 hash)
{
	uint32 key_offset = buffer->keys.length;
	uint32 at;

	keep_slots_free(buffer);
	for (at = hash & (buffer->nslots - 1); buffer->slots[at].group != 0;
		 at = (at + 1) & (buffer->nslots - 1))
	{
		GroupKey other;

		if (buffer->slots[at].hash != hash)
			continue;
		other = key_of_group(buffer, buffer->slots[at].group - 1);
		if (group_key_compare(group, &other) == 0)
			return buffer->slots[at].group - 1;
	}
	ada_buffer_append(&buffer->keys, group->key);
	ADA_RESERVE(buffer->arena, buffer->groups, buffer->group_capacity,
				buffer->ngroups + 1);
	buffer->groups[buffer->ngroups++] = (BufferedGroup){
		0, key_offset, group->key.length, group->start / ZONE_SIZE};
	buffer->slots[at] = (Slot){hash, buffer->ngroups};
	buffer->used += BYTES_PER_GROUP + 2 * group->key.length;
	return buffer->ngroups - 1;
}

static inline void
add_change(ChangeBuffer *buffer, const AdaChange *given, uint32 stamp,
		   uint32 hash)
{
	RunChange change = {given->position % ZONE_SIZE, stamp, given->sign < 0};
	uint32 group = find_or_add_group(
		buffer, &(GroupKey){given->key, given->position - change.offset},
		hash);

	ADA_RESERVE(buffer->arena, buffer->changes, buffer->capacity,
				buffer->length + 1);
	buffer->changes[buffer->length++] = (BufferedChange){group, change};
	buffer->groups[group].count++;
	buffer->used += BYTES_PER_CHANGE;
}

/*
 * Each look-up misses the CPU's cache up to three times in a row: slot, group,
 * key.  Taking several changes through each step lets the misses overlap.
 */
void
change_buffer_add(ChangeBuffer *buffer, const AdaChange *changes, int total,
				  uint32 stamp)
{
	for (int first = 0; first < total; first += LOOK_AHEAD)
	{
		const AdaChange *items = changes + first;
		int count = Min(total - first, LOOK_AHEAD);
		const BufferedGroup *candidates[LOOK_AHEAD];
		uint32 hashes[LOOK_AHEAD];
		int ncandidates = 0;

		keep_slots_free(buffer);
		for (int i = 0; i < count; i++)
		{
			hashes[i] = hash_of(&items[i]);
			__builtin_prefetch(
				&buffer->slots[hashes[i] & (buffer->nslots - 1)]);
		}
		for (int i = 0; i < count; i++)
		{
			Slot slot = buffer->slots[hashes[i] & (buffer->nslots - 1)];

			if (slot.group != 0 && slot.hash == hashes[i])
				__builtin_prefetch(candidates[ncandidates++] =
									   &buffer->groups[slot.group - 1]);
		}
		for (int i = 0; i < ncandidates; i++)
			__builtin_prefetch(buffer->keys.data + candidates[i]->key_offset);
		for (int i = 0; i < count; i++)
			add_change(buffer, &items[i], stamp, hashes[i]);
	}
}

static SortItem *
sort_groups(const ChangeBuffer *buffer)
{
	SortItem *items =
		ada_alloc(buffer->arena, sizeof(SortItem) * buffer->ngroups);

	for (int i = 0; i < buffer->ngroups; i++)
	{
		AdaBytes key = key_of_group(buffer, i).key;

		memcpy(items[i].prefix, key.data,
			   Min(key.length, sizeof(items[i].prefix)));
		items[i].prefix[0] = pg_ntoh64(items[i].prefix[0]);
		items[i].prefix[1] = pg_ntoh64(items[i].prefix[1]);
		items[i].group = i;
	}
	sort_items(items, buffer->ngroups, buffer);
	return items;
}

/* Returns the changes by group, and in *ends where each group's part ends. */
static RunChange *
deal_out_changes(const ChangeBuffer *buffer, uint32 **ends)
{
	RunChange *changes =
		ada_resize(buffer->arena, NULL, sizeof(RunChange) * buffer->length);
	uint32 *next =
		ada_resize(buffer->arena, NULL, sizeof(uint32) * buffer->ngroups);
	uint32 total = 0;

	for (int i = 0; i < buffer->ngroups; i++)
	{
		next[i] = total;
		total += buffer->groups[i].count;
	}
	for (int i = 0; i < buffer->length; i++)
		changes[next[buffer->changes[i].group]++] = buffer->changes[i].change;
	*ends = next;
	return changes;
}

void
change_buffer_sort(const ChangeBuffer *buffer, Run *run)
{
	SortItem *items = sort_groups(buffer);
	uint32 *ends;
	RunChange *changes = deal_out_changes(buffer, &ends);

	for (int i = 0; i < buffer->ngroups; i++)
	{
		uint32 number = items[i].group;
		uint32 count = buffer->groups[number].count;
		GroupKey group = key_of_group(buffer, number);

		CHECK_FOR_INTERRUPTS();
		run_append(run, &group, changes + ends[number] - count, (int) count);
	}
}
