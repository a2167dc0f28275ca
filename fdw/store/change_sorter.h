/*
 * change_sorter.h
 *	  Sorting and searching many index changes, within maintenance_work_mem.
 *
 * An error in any of these functions leaves the sorter with the changes that
 * it had, so a sorter can outlive a subtransaction that fails.
 */
#ifndef ADABAS_CHANGE_SORTER_H
#define ADABAS_CHANGE_SORTER_H

#include "adabas/store.h"

/*
 * store.h has the functions that open and close one within a statement.  Those
 * here let it be searched while it grows.
 */

/* One that outlasts subtransactions.  Close it before the commit. */
extern AdaSorter *sorter_open_for_transaction(void);

/* The stamp is the caller's own number for whoever made the changes. */
extern void sorter_add(AdaSorter *sorter, const AdaChange *changes, int count,
					   uint32 stamp);

/* Forgets all changes.  Scans may be open. */
extern void sorter_clear(AdaSorter *sorter);

/* How many bytes sorter_make_run would free. */
extern size_t sorter_memory(const AdaSorter *sorter);

/* Makes a run of the changes that were added since the last one. */
extern void sorter_make_run(AdaSorter *sorter);

/*
 * Also merges runs until they are few, which makes seeking quick.  No scan may
 * be open the first time.
 */
extern void sorter_compact(AdaSorter *sorter);

/*
 * Reading
 */
typedef struct SorterScan SorterScan;

/* Do the changes with this stamp count? */
typedef bool (*StampFilter)(void *arg, uint32 stamp);

/*
 * Starts on all keys, in a child of the current memory context.  The filter
 * may be NULL.  The sorter may change while the scan is open, and changes that
 * are added meanwhile may or may not be seen.
 */
extern SorterScan *sorter_begin_scan(AdaSorter *sorter, StampFilter filter,
									 void *arg);
extern void sorter_end_scan(SorterScan *scan);

/* Both bounds are given.  The scan keeps its own copy. */
extern void sorter_seek(SorterScan *scan, const AdaRange *keys,
						bool descending);

/* The group is valid until the next call. */
extern bool sorter_next(SorterScan *scan, AdaChangeGroup *group);

#endif /* ADABAS_CHANGE_SORTER_H */
