/*
 * change_sorter.h
 *	  Sorting and searching many index changes, within maintenance_work_mem.
 *
 * An error in any of these functions leaves the batch with the changes that it
 * had, so a batch can outlive a subtransaction that fails.
 */
#ifndef ADABAS_CHANGE_SORTER_H
#define ADABAS_CHANGE_SORTER_H

#include "index/entries.h"
#include "index/merge.h"

typedef struct IndexBatch IndexBatch;

/* It has to be freed before the transaction commits. */
extern IndexBatch *batch_create(MemoryContext parent);
extern void batch_free(IndexBatch *batch);

/* The stamp is the caller's own number for whoever made the change. */
extern void batch_add(IndexBatch *batch, AdaEntryKey entry, AdaIsn isn,
					  int sign, uint32 stamp);

/* Adds all the entries of a record, with stamp 0. */
extern void batch_add_entries(IndexBatch *batch, const AdaEntryList *entries,
							  AdaIsn isn);

/* Forgets all changes.  Scans may be open. */
extern void batch_clear(IndexBatch *batch);

/* How many bytes batch_sort would free. */
extern size_t batch_memory(const IndexBatch *batch);

/* Makes a run of the changes that were added since the last one. */
extern void batch_sort(IndexBatch *batch);

/* Also merges runs until they are few, which makes seeking quick. */
extern void batch_compact(IndexBatch *batch);

/*
 * Reading
 */
typedef struct BatchScan BatchScan;

/* Do the changes with this stamp count? */
typedef bool (*StampFilter)(void *arg, uint32 stamp);

/* An entry with very many ISNs comes as several groups in a row. */
typedef struct BatchGroup
{
	AdaEntryKey entry;
	const AdaDelta *deltas; /* ascending; none has the sum 0 */
	int count;
} BatchGroup;

/*
 * Starts on all keys, in a child of the current memory context.  The filter
 * may be NULL.  The batch may change while the scan is open, and changes that
 * are added meanwhile may or may not be seen.
 */
extern BatchScan *batch_begin_scan(IndexBatch *batch, StampFilter filter,
								   void *arg);
extern void batch_end_scan(BatchScan *scan);

/* Both bounds are given.  The scan keeps its own copy. */
extern void batch_seek(BatchScan *scan, const AdaRange *keys, bool descending);

/* The group is valid until the next call. */
extern bool batch_next(BatchScan *scan, BatchGroup *group);

#endif /* ADABAS_CHANGE_SORTER_H */
