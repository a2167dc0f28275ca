/*
 * store.h
 *	  What the engine needs from the program around it: one file's storage.
 *
 * The host supplies these functions at link time.  All that one AdaStore
 * reads belongs to one consistent state of the file, which need not include
 * what is written through it.  Bytes that a scan hands out are valid until
 * that scan's next call.
 */
#ifndef ADA_STORE_H
#define ADA_STORE_H

#include "adabas/record.h"

typedef struct AdaStore AdaStore;

/* A file, opened for one piece of work. */
typedef struct AdaFile
{
	const AdaFdt *fdt;
	AdaStore *store;
	int number;
	uint64_t records_read; /* counted by the engine */
	size_t work_memory;    /* that a reader may use to be quicker */

	/*
	 * Security by value: what a record must match before and after a write; or
	 * NULL.
	 */
	const struct AdaCriterion *writable;
} AdaFile;

/*
 * Data Storage
 */
typedef struct AdaRecordScan AdaRecordScan;

typedef enum AdaSequence
{
	ADA_PHYSICAL,
	ADA_ASCENDING,
	ADA_DESCENDING
} AdaSequence;

extern AdaRecordScan *ada_store_open_records(AdaStore *store);
extern void ada_store_close_records(AdaRecordScan *scan);

/* Ends any sequence that the scan was in. */
extern bool ada_store_fetch_record(AdaRecordScan *scan, AdaIsn isn,
								   AdaRecord *record);

/*
 * Likewise for the first of some ISNs, and for as many after it as cost little
 * more.  Returns how many that is.  A record that is not there has no bytes.
 */
extern int ada_store_fetch_records(AdaRecordScan *scan, const AdaIsn *isns,
								   int count, AdaRecord *records);

/* The bounds are inclusive; a physical sequence ignores them. */
extern void ada_store_seek_records(AdaRecordScan *scan, AdaSequence sequence,
								   AdaIsn low, AdaIsn high);
extern bool ada_store_next_record(AdaRecordScan *scan, AdaRecord *record);

typedef enum AdaHoldMode
{
	ADA_HOLD_KEY_SHARE,
	ADA_HOLD_SHARE,
	ADA_HOLD_UPDATE,
	ADA_HOLD_EXCLUSIVE
} AdaHoldMode;

typedef enum AdaHoldResult
{
	ADA_HELD,
	ADA_HELD_NEWER,  /* held, but someone changed it first */
	ADA_HOLD_GONE,   /* no such record, or no longer */
	ADA_HOLD_BUSY,   /* someone else holds it, and we may not wait */
	ADA_HOLD_WRITTEN /* this very piece of work has changed it already */
} AdaHoldResult;

/*
 * Holds a record until the transaction ends, and returns its newest version,
 * valid until the next hold.
 */
extern AdaHoldResult ada_store_hold(AdaStore *store, AdaIsn isn,
									AdaHoldMode mode, bool wait,
									AdaRecord *record);

/* An ISN above all that the file ever had, or 0 if none is left. */
extern AdaIsn ada_store_next_isn(AdaStore *store);

typedef enum AdaWriteKind
{
	ADA_INSERT,
	ADA_UPDATE, /* of the record held last */
	ADA_DELETE, /* likewise */
	ADA_RECLAIM /* only the claims of a record that is held */
} AdaWriteKind;

typedef struct AdaWrite
{
	AdaWriteKind kind;
	AdaRecord record;
	const AdaBytes *claims; /* unique keys that the record gains */
	int nclaims;
	const AdaBytes *releases; /* and loses */
	int nreleases;
} AdaWrite;

#define ADA_CONFLICT_ON_ISN (-1)

/*
 * Writes all of it or nothing.  Returns false if the ISN or claims[*conflict]
 * belongs to another record, after waiting for that record's fate.
 */
extern bool ada_store_write(AdaStore *store, const AdaWrite *write,
							int *conflict);

/* Which record has claimed this unique key? */
extern bool ada_store_find_claim(AdaStore *store, AdaBytes key, AdaIsn *isn);

typedef void (*AdaClaimVisitor)(void *arg, AdaBytes key, AdaIsn isn);

/* Visits all claims, in any order. */
extern void ada_store_visit_claims(AdaStore *store, AdaClaimVisitor visit,
								   void *arg);

/* For lists that are being built.  The engine has ruled out duplicates. */
extern void ada_store_add_claim(AdaStore *store, AdaBytes key, AdaIsn isn);

/*
 * The Associator: blocks, and the changes not yet folded into them.  Both are
 * in order of key, then position.  To the store, a key is bytes and a position
 * is a number below 2 to the 48th.
 */
typedef uint64_t AdaPosition;

/* An absent bound is no bound. */
typedef struct AdaBound
{
	AdaBytes value;
	bool inclusive;
} AdaBound;

typedef struct AdaRange
{
	AdaBound low;
	AdaBound high;
} AdaRange;

/* The keys of all descriptors.  None is empty. */
extern const AdaRange ada_all_keys;

/* Known by the last key and position in it.  index/block.c has the layout. */
typedef struct AdaBlock
{
	AdaBytes last_key;
	AdaPosition last_position;
	AdaBytes directory;
} AdaBlock;

/* Says that a key gains (+1) or loses (-1) a position. */
typedef struct AdaChange
{
	AdaBytes key;
	AdaPosition position;
	int sign;
} AdaChange;

typedef struct AdaKeyScan AdaKeyScan;

extern AdaKeyScan *ada_store_open_blocks(AdaStore *store);
extern AdaKeyScan *ada_store_open_changes(AdaStore *store);
extern void ada_store_close_keys(AdaKeyScan *scan);

/* Both bounds are given.  The scan keeps its own copy. */
extern void ada_store_seek_keys(AdaKeyScan *scan, const AdaRange *keys,
								bool descending);
extern bool ada_store_next_block(AdaKeyScan *scan, AdaBlock *block);
extern bool ada_store_next_change(AdaKeyScan *scan, AdaChange *change);

/* The ISN lists of the current block, which cost more than its directory. */
extern AdaBytes ada_store_block_lists(AdaKeyScan *scan);

extern void ada_store_add_changes(AdaStore *store, const AdaChange *changes,
								  int count);

/* For one writer at a time.  The store's own scans do not see the result. */
extern void ada_store_add_block(AdaStore *store, const AdaBlock *block,
								AdaBytes lists);
extern void ada_store_remove_current(AdaKeyScan *scan);
extern void ada_store_remove_claims(AdaStore *store, const AdaRange *keys);

/*
 * Were the descriptor's inverted lists there in the state that we read?  One
 * that was added since is searched like any other field.
 */
extern bool ada_store_has_lists(AdaStore *store, const char *descriptor);

/*
 * Security by value.  The store keeps barred records to itself, and this says
 * which are not, so that the inverted lists can be read likewise.  NULL if all
 * records may be read.
 */
extern const struct AdaIsnList *ada_store_readable(AdaStore *store);

/*
 * Sorting more changes than memory may hold.  All are added before the first
 * is read.
 */
typedef struct AdaSorter AdaSorter;

/* The sum of the signs of all changes to one position of a key. */
typedef struct AdaDelta
{
	AdaPosition position;
	int32_t sum;
} AdaDelta;

/*
 * A key comes as one group, or as several in a row.  The positions in a group
 * ascend, and differ only in their lower 32 bits.  No sum is 0.
 */
typedef struct AdaChangeGroup
{
	AdaBytes key;
	const AdaDelta *deltas;
	int count;
} AdaChangeGroup;

extern AdaSorter *ada_store_open_sorter(AdaArena *arena);
extern void ada_store_close_sorter(AdaSorter *sorter);
extern void ada_store_sort(AdaSorter *sorter, const AdaChange *changes,
						   int count);
extern bool ada_store_next_sorted(AdaSorter *sorter, AdaChangeGroup *group);

#endif /* ADA_STORE_H */
