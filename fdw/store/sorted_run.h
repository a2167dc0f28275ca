/*
 * sorted_run.h
 *	  A sorted sequence of index changes that is written once, and can then be
 *	  read from any key in either direction.
 */
#ifndef ADABAS_SORTED_RUN_H
#define ADABAS_SORTED_RUN_H

#include "storage/bufpage.h"
#include "utils/resowner.h"

#include "adabas/record.h"
#include "adabas/store.h"

/*
 * Changes come in groups.  A group has one key's changes to one span of
 * positions, which bounds the memory and time that reading it takes.  A span
 * is a power of two, and at most a zone.
 */
#define ZONE_BITS 20
#define ZONE_SIZE ((uint32) 1 << ZONE_BITS)

typedef struct GroupKey
{
	AdaBytes key;
	AdaPosition start; /* of the span */
} GroupKey;

static inline int
group_key_compare(const GroupKey *a, const GroupKey *b)
{
	int order = ada_bytes_compare(a->key, b->key);

	return order != 0 ? order : (a->start > b->start) - (a->start < b->start);
}

typedef struct RunChange
{
	uint32 offset;     /* of the position, in its zone */
	uint32 stamp : 31; /* see sorter_add */
	uint32 is_removal : 1;
} RunChange;

extern void sort_changes(RunChange *data, size_t n);

typedef struct Run Run;

/* A run that outgrows memory gets a temporary file, under that owner. */
extern Run *run_create(MemoryContext parent, ResourceOwner owner, uint32 span);
extern void run_free(Run *run);

/*
 * Groups come in ascending order.  The run sorts their changes in place, and
 * cuts a group that is wider than its own span.
 */
extern void run_append(Run *run, const GroupKey *group, RunChange *changes,
					   int count);

/* The number of changes in it. */
extern uint64 run_length(const Run *run);

typedef struct RunCursor
{
	/*
	 * The current piece of a group, valid until the cursor moves.  A large
	 * group comes as several pieces in a row.
	 */
	GroupKey group;
	const RunChange *changes;
	int count;

	/* Private; zero it to begin. */
	const Run *run;
	bool descending;
	int page_number;
	OffsetNumber offset;
	Page page;
	Page space; /* made in the current context, to read pages into */
} RunCursor;

/*
 * Goes to the first piece at or after the bound or, if descending, to the last
 * piece before it.  These two return false if there is no such piece.
 */
extern bool run_seek(RunCursor *cursor, const Run *run, const GroupKey *bound,
					 bool descending);
extern bool run_advance(RunCursor *cursor);

/*
 * change_buffer.c: changes in the order in which they were made, until they
 * are sorted into a run.  An error leaves a buffer with the changes that it
 * had.
 */

/* The caller keeps a buffer below this, so that its counts fit in 31 bits. */
#define MAX_BUFFER_MEMORY ((size_t) 1 << 30)

typedef struct ChangeBuffer ChangeBuffer;

/* In the current memory context. */
extern ChangeBuffer *change_buffer_create(void);
extern void change_buffer_clear(ChangeBuffer *buffer);

extern void change_buffer_add(ChangeBuffer *buffer, const AdaChange *changes,
							  int total, uint32 stamp);

/* The most that it needs, for sorting too; 0 if it is empty. */
extern size_t change_buffer_memory(const ChangeBuffer *buffer);

extern void change_buffer_sort(const ChangeBuffer *buffer, Run *run);

#endif /* ADABAS_SORTED_RUN_H */
