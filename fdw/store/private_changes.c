/*
 * private_changes.c
 *	  What this transaction has done to each file, and the index changes that
 *	  it keeps to itself until it commits.
 *
 * A transaction's first few changes to a file become rows of the file's table
 * of changes.  The rest go to a sorter in this backend.  No other transaction
 * may see them yet anyway, and this one finds them there: each is stamped with
 * its subtransaction and command, and a snapshot sees it exactly if it would
 * see a row with that xmin and cmin.  So rollbacks and cursors need no care.
 */
#include "postgres.h"

#include "access/xact.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/portal.h"

#include "store/store_internal.h"

#define CHANGES_PER_MEMORY_CHECK 4096
#define READS_BEFORE_COMPACTING 2

typedef struct Stamp
{
	TransactionId xid;
	CommandId command;
} Stamp;

/* All WrittenFiles, in TopTransactionContext. */
static List *written_files;

bool store_is_committing;
bool store_callback_is_in_time;

static ExecutorStart_hook_type next_executor_start;

static bool
is_current(const WrittenFile *file)
{
	return TransactionIdIsCurrentTransactionId(file->first_writer) &&
		   !TransactionIdIsCurrentTransactionId(file->truncated_by);
}

WrittenFile *
written_file_find(const AdaStore *store)
{
	ListCell *cell;

	foreach(cell, written_files)
	{
		WrittenFile *file = lfirst(cell);

		if (file->records == store->definition->relations[STORE_RECORDS] &&
			is_current(file))
			return file;
	}
	return NULL;
}

/*
 * Once the first writer has rolled back, so have all after it, and the struct
 * can serve again.  It is not freed, since a cursor may still point to it.
 */
static WrittenFile *
allocate_written_file(void)
{
	MemoryContext caller;
	ListCell *cell;

	foreach(cell, written_files)
	{
		WrittenFile *file = lfirst(cell);

		if (!TransactionIdIsCurrentTransactionId(file->first_writer))
			return file;
	}
	caller = MemoryContextSwitchTo(TopTransactionContext);
	written_files = lappend(written_files, palloc0(sizeof(WrittenFile)));
	MemoryContextSwitchTo(caller);
	return llast(written_files);
}

WrittenFile *
written_file_of(AdaStore *store)
{
	Oid records = store->definition->relations[STORE_RECORDS];
	WrittenFile *file = store->written;

	if (likely(file != NULL && file->records == records && is_current(file)))
		return file;
	file = written_file_find(store);
	if (file == NULL)
	{
		file = allocate_written_file();
		if (file->sorter != NULL)
			sorter_clear(file->sorter);
		*file = (WrittenFile){.id = store->definition->id,
							  .records = records,
							  .first_writer = GetCurrentTransactionId(),
							  .may_be_published = allow_publication,
							  .sorter = file->sorter,
							  .stamps = file->stamps,
							  .stamp_capacity = file->stamp_capacity};
	}
	return store->written = file;
}

static int
compare_written_files(const ListCell *a, const ListCell *b)
{
	Oid x = ((const WrittenFile *) lfirst(a))->records;
	Oid y = ((const WrittenFile *) lfirst(b))->records;

	return (x > y) - (x < y);
}

List *
written_files_in_order(void)
{
	List *files = NIL;
	ListCell *cell;

	foreach(cell, written_files)
	{
		if (is_current(lfirst(cell)))
			files = lappend(files, lfirst(cell));
	}
	list_sort(files, compare_written_files);
	return files;
}

void
written_files_forget(void)
{
	written_files = NIL;
}

/* An abort needs none of this, since it closes temporary files by itself. */
void
private_changes_discard(void)
{
	ListCell *cell;

	foreach(cell, written_files)
	{
		WrittenFile *file = lfirst(cell);

		if (file->sorter != NULL)
			ada_store_close_sorter(file->sorter);
		file->sorter = NULL;
		file->nstamps = 0;
	}
}

/* All the files of a transaction share one maintenance_work_mem. */
static void
limit_memory(void)
{
	AdaSorter *largest = NULL;
	size_t total = 0;
	ListCell *cell;

	foreach(cell, written_files)
	{
		AdaSorter *sorter = ((WrittenFile *) lfirst(cell))->sorter;

		if (sorter == NULL)
			continue;
		total += sorter_memory(sorter);
		if (largest == NULL || sorter_memory(sorter) > sorter_memory(largest))
			largest = sorter;
	}
	if (total > (size_t) maintenance_work_mem * 1024)
		sorter_make_run(largest);
}

static uint32
current_stamp(WrittenFile *file, CommandId command)
{
	Stamp stamp = {GetCurrentTransactionId(), command};

	if (file->nstamps == 0 ||
		memcmp(&file->stamps[file->nstamps - 1], &stamp, sizeof(Stamp)) != 0)
	{
		ADA_RESERVE(arena_of(TopTransactionContext), file->stamps,
					file->stamp_capacity, file->nstamps + 1);
		file->stamps[file->nstamps++] = stamp;
	}
	return file->nstamps - 1;
}

void
private_changes_add(AdaStore *store, const AdaChange *changes, int count)
{
	static int unchecked;
	WrittenFile *file = written_file_of(store);

	if (file->sorter == NULL)
		file->sorter = sorter_open_for_transaction();
	sorter_add(file->sorter, changes, count,
			   current_stamp(file, store->command));
	if ((unchecked += count) >= CHANGES_PER_MEMORY_CHECK)
	{
		unchecked = 0;
		limit_memory();
	}
}

void
private_changes_truncate(AdaStore *store)
{
	WrittenFile *file = written_file_find(store);

	if (file != NULL && has_private_changes(file))
		file->truncated_by = GetCurrentTransactionId();
}

typedef struct Viewer
{
	const WrittenFile *file;
	CommandId command;
} Viewer;

static bool
is_visible(void *arg, uint32 number)
{
	const Viewer *viewer = arg;
	const Stamp *stamp = &viewer->file->stamps[number];

	return stamp->command < viewer->command &&
		   TransactionIdIsCurrentTransactionId(stamp->xid);
}

SorterScan *
private_changes_begin_scan(const AdaStore *store)
{
	WrittenFile *file = written_file_find(store);
	Viewer *viewer;

	if (file == NULL || !has_private_changes(file))
		return NULL;

	/* Fewer runs repay only many reads: not a fold's, nor a load's ANALYZE. */
	if (!store_is_committing && ++file->reads > READS_BEFORE_COMPACTING)
		sorter_compact(file->sorter);
	viewer = palloc(sizeof(Viewer));
	*viewer = (Viewer){file, store->snapshot->curcid};
	return sorter_begin_scan(file->sorter, is_visible, viewer);
}

static bool
has_any_private_changes(void)
{
	ListCell *cell;

	foreach(cell, written_files)
	{
		if (has_private_changes(lfirst(cell)) && is_current(lfirst(cell)))
			return true;
	}
	return false;
}

/*
 * A parallel worker could not see private changes, and a function in any plan
 * may read a file.  So while there are some, plans run without workers, as
 * they do under a cursor.
 */
static void
start_executor(QueryDesc *query, int eflags)
{
	if (query->plannedstmt->parallelModeNeeded && has_any_private_changes())
	{
		PlannedStmt *copy = MemoryContextAlloc(GetMemoryChunkContext(query),
											   sizeof(PlannedStmt));

		*copy = *query->plannedstmt;
		copy->parallelModeNeeded = false;
		query->plannedstmt = copy;
	}
	if (next_executor_start != NULL)
		next_executor_start(query, eflags);
	else
		standard_ExecutorStart(query, eflags);
}

void
private_changes_install_hook(void)
{
	next_executor_start = ExecutorStart_hook;
	ExecutorStart_hook = start_executor;
}

/*
 * If another extension's callback loads this library, ours misses that commit.
 * The client's portal shows that it is not so, since a commit first drops that
 * or takes away its resources.
 */
bool
commit_is_ahead(void)
{
	if (unlikely(!store_callback_is_in_time))
	{
		Portal portal = GetPortalByName("");

		store_callback_is_in_time = portal != NULL && portal->resowner != NULL;
	}
	return store_callback_is_in_time && !store_is_committing;
}
