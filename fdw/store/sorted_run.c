/*
 * sorted_run.c
 *	  A sorted sequence of index changes, in memory and in a temporary file.
 *
 * A run is a row of pages in PostgreSQL's layout, whose items are pieces of
 * groups:
 *
 *	item = PieceHeader RunChange... key
 *
 * The first few pages and the last one stay in memory, and so does the group
 * that each page begins with.  Finding a key therefore reads one page at most.
 */
#include "postgres.h"

#include "commands/tablespace.h"
#include "pgstat.h"
#include "storage/fd.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "store/sorted_run.h"

#define PAGES_IN_MEMORY 4

typedef struct PieceHeader
{
	uint16 count;
	uint16 key_length;
	uint32 zone;
} PieceHeader;

struct Run
{
	MemoryContext context;
	ResourceOwner owner;
	uint32 span;
	uint64 length;
	GroupKey *first_groups; /* by page */
	int npages;
	int capacity;
	Page first_pages[PAGES_IN_MEMORY];
	Page last_page;
	File file; /* 0 until it is needed */
};

#define ST_SORT sort_changes
#define ST_ELEMENT_TYPE RunChange
#define ST_COMPARE(a, b) ((int) (a)->offset - (int) (b)->offset)
#define ST_SCOPE
#define ST_DEFINE
#include "lib/sort_template.h"

Run *
run_create(MemoryContext parent, ResourceOwner owner, uint32 span)
{
	MemoryContext context =
		AllocSetContextCreate(parent, "Adabas run", ALLOCSET_SMALL_SIZES);
	Run *run = MemoryContextAllocZero(context, sizeof(Run));

	run->context = context;
	run->owner = owner;
	run->span = span;
	return run;
}

void
run_free(Run *run)
{
	if (run->file > 0)
		FileClose(run->file);
	MemoryContextDelete(run->context);
}

uint64
run_length(const Run *run)
{
	return run->length;
}

static off_t
place_in_file(int page_number)
{
	return (off_t) (page_number - PAGES_IN_MEMORY) * BLCKSZ;
}

static void
write_last_page(Run *run)
{
	if (run->file == 0)
	{
		ResourceOwner caller = CurrentResourceOwner;

		PrepareTempTablespaces();
		CurrentResourceOwner = run->owner;
		run->file = OpenTemporaryFile(false);
		CurrentResourceOwner = caller;
	}
	if (FileWrite(run->file, run->last_page, BLCKSZ,
				  place_in_file(run->npages - 1),
				  WAIT_EVENT_BUFFILE_WRITE) != BLCKSZ)
		ereport(ERROR, errcode_for_file_access(),
				errmsg("could not write to file \"%s\": %m",
					   FilePathName(run->file)));
}

static void
begin_page(Run *run, const GroupKey *first)
{
	AdaArena *arena = arena_of(run->context);

	if (run->npages > PAGES_IN_MEMORY)
		write_last_page(run);
	else
		run->last_page = MemoryContextAlloc(run->context, BLCKSZ);
	if (run->npages < PAGES_IN_MEMORY)
		run->first_pages[run->npages] = run->last_page;
	PageInit(run->last_page, BLCKSZ, 0);

	ADA_RESERVE(arena, run->first_groups, run->capacity, run->npages + 1);
	run->first_groups[run->npages++] =
		(GroupKey){ada_bytes_copy(arena, first->key), first->start};
}

/* How many changes of the group fit on the last page?  May be negative. */
static int
room_for_changes(const Run *run, const GroupKey *group)
{
	int space = run->npages > 0 ? (int) PageGetFreeSpace(run->last_page) : 0;

	return (space - (int) MAXALIGN(sizeof(PieceHeader) + group->key.length)) /
		   (int) sizeof(RunChange);
}

static inline AdaPosition
start_of_span(const Run *run, uint32 zone, const RunChange *change)
{
	return (AdaPosition) zone * ZONE_SIZE +
		   (change->offset & ~(run->span - 1));
}

static void
append_group(Run *run, const GroupKey *group, const RunChange *changes,
			 int count)
{
	while (count > 0)
	{
		PieceHeader header = {0, group->key.length, group->start / ZONE_SIZE};
		PGAlignedBlock item;
		size_t key_offset;

		if (room_for_changes(run, group) <= 0)
			begin_page(run, group);
		header.count = Min(count, room_for_changes(run, group));
		key_offset = sizeof(header) + sizeof(RunChange) * header.count;
		memcpy(item.data, &header, sizeof(header));
		memcpy(item.data + sizeof(header), changes,
			   key_offset - sizeof(header));
		memcpy(item.data + key_offset, group->key.data, group->key.length);
		if (PageAddItem(run->last_page, item.data,
						key_offset + group->key.length, InvalidOffsetNumber,
						false, false) == InvalidOffsetNumber)
			elog(ERROR, "could not add a piece to a run");
		changes += header.count;
		count -= header.count;
	}
}

void
run_append(Run *run, const GroupKey *group, RunChange *changes, int count)
{
	uint32 zone = group->start / ZONE_SIZE;

	if (group->key.length > BLCKSZ / 2)
		ada_corrupted("index key");
	run->length += count;
	sort_changes(changes, count);
	for (int first = 0, end = 0; first < count; first = end)
	{
		GroupKey part = {group->key,
						 start_of_span(run, zone, &changes[first])};

		while (end < count &&
			   start_of_span(run, zone, &changes[end]) == part.start)
			end++;
		append_group(run, &part, changes + first, end - first);
	}
}

static void
go_to_page(RunCursor *cursor, int number)
{
	const Run *run = cursor->run;

	cursor->page_number = number;
	if (number < PAGES_IN_MEMORY)
		cursor->page = run->first_pages[number];
	else if (number == run->npages - 1)
		cursor->page = run->last_page;
	else
	{
		if (cursor->space == NULL)
			cursor->space = palloc(BLCKSZ);
		cursor->page = cursor->space;
		if (FileRead(run->file, cursor->page, BLCKSZ, place_in_file(number),
					 WAIT_EVENT_BUFFILE_READ) != BLCKSZ)
			ereport(ERROR, errcode_for_file_access(),
					errmsg("could not read file \"%s\": %m",
						   FilePathName(run->file)));
	}
}

static inline void
go_to_piece(RunCursor *cursor, OffsetNumber offset)
{
	const PieceHeader *header = (const PieceHeader *) PageGetItem(
		cursor->page, PageGetItemId(cursor->page, offset));

	cursor->offset = offset;
	cursor->changes = (const RunChange *) (header + 1);
	cursor->count = header->count;
	cursor->group = (GroupKey){
		ada_bytes(cursor->changes + header->count, header->key_length),
		start_of_span(cursor->run, header->zone, cursor->changes)};
}

bool
run_advance(RunCursor *cursor)
{
	int step = cursor->descending ? -1 : 1;
	int offset = cursor->offset + step;

	if (offset < FirstOffsetNumber ||
		offset > (int) PageGetMaxOffsetNumber(cursor->page))
	{
		int number = cursor->page_number + step;

		if (number < 0 || number == cursor->run->npages)
			return false;
		go_to_page(cursor, number);
		offset = cursor->descending ? PageGetMaxOffsetNumber(cursor->page)
									: FirstOffsetNumber;
	}
	go_to_piece(cursor, offset);
	return true;
}

static int
count_pages_before(const Run *run, const GroupKey *bound)
{
	int low = 0;
	int high = run->npages;

	while (low < high)
	{
		int middle = low + (high - low) / 2;

		if (group_key_compare(&run->first_groups[middle], bound) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static int
count_pieces_before(RunCursor *cursor, const GroupKey *bound)
{
	int low = 0;
	int high = PageGetMaxOffsetNumber(cursor->page);

	while (low < high)
	{
		int middle = (low + high) / 2;

		go_to_piece(cursor, FirstOffsetNumber + middle);
		if (group_key_compare(&cursor->group, bound) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool
run_seek(RunCursor *cursor, const Run *run, const GroupKey *bound,
		 bool descending)
{
	int before;

	if (run->npages == 0)
		return false;
	cursor->run = run;
	cursor->descending = descending;
	before = count_pages_before(run, bound);
	go_to_page(cursor, Max(before - 1, 0));

	/* Stand one step short of the piece. */
	before = count_pieces_before(cursor, bound);
	cursor->offset = descending ? before + 1 : before;
	return run_advance(cursor);
}
