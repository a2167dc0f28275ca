/*
 * store_internal.h
 *	  Shared by the files that implement the store.
 */
#ifndef ADABAS_STORE_INTERNAL_H
#define ADABAS_STORE_INTERNAL_H

#include "access/genam.h"
#include "access/heapam.h"

#include "base/host.h"
#include "store/change_sorter.h"
#include "store/protection.h"
#include "store/store.h"

typedef enum FoldNeed
{
	FOLD_NOT_DUE,
	FOLD_DUE,
	FOLD_REQUESTED /* by adabas_reorder */
} FoldNeed;

/* What this transaction has done to a file.  See private_changes.c. */
typedef struct WrittenFile
{
	FileId id;
	Oid records;

	/* It counts while the first of these stands and the second does not. */
	TransactionId first_writer;
	TransactionId truncated_by;

	uint64 changes;
	FoldNeed fold;
	bool may_be_published; /* the setting may be gone by the commit */

	AdaSorter *sorter; /* of the private changes */
	uint64 reads;      /* of those */
	struct Stamp *stamps;
	int nstamps;
	int stamp_capacity;

	/* When it first rebuilt or folded lists, and how old its snapshot was. */
	struct
	{
		TransactionId by; /* counts while it stands */
		CommandId command;
		TransactionId xmax;
		uint32 xcnt;
	} rebuilt;
} WrittenFile;

static inline bool
has_private_changes(const WrittenFile *file)
{
	return file->nstamps > 0;
}

struct AdaStore
{
	AdaFile file;
	const FileDefinition *definition;
	MemoryContext context;
	StoreAccess access;
	CommandId command;
	Snapshot snapshot; /* registered */

	/*
	 * Estimates and folds are no part of what a transaction reads, so in a
	 * serializable one they must not be seen to read anything.
	 */
	bool reads_unobserved;
	bool has_skipped_changes; /* as an estimate may */
	bool skips_change_rows;   /* in a fold of only the private changes */

	Admission admission;
	const AdaIsnList *readable; /* found when first needed */
	bool is_finding_readable;
	AdaBuffer scratch;

	/* Each is opened when first needed. */
	Relation tables[STORE_TABLES];
	Relation search_indexes[STORE_TABLES];
	List *write_indexes[STORE_TABLES];

	/* By short name: descriptors that came or went after the snapshot. */
	Bitmapset *changed_lists;
	bool is_snapshot_checked;

	ParallelTableScanDesc shared_scan;
	IndexScanDesc claim_scan;
	TupleTableSlot *claim_slot;

	/* Writing. */
	WrittenFile *written;
	struct RowBuffer *bulk_rows[STORE_TABLES]; /* see bulk_load.c */
	AdaRecordScan *hold_scan;
	ItemPointerData held;
	bool conflict_is_invisible;
	bool top_is_known; /* top_isn covers all committed records */
	AdaIsn top_isn;    /* the highest that we know to have been used */
	AdaIsn top_deleted;
};

/* access.c */
extern Relation store_table(AdaStore *store, StorePart part);
extern Relation store_index(AdaStore *store, StorePart part);
extern void store_close_indexes(AdaStore *store, StorePart part);
extern void store_set_snapshot(AdaStore *store, Snapshot snapshot);
extern void store_take_new_snapshot(AdaStore *store);

/* Returns false if UNIQUE_CHECK_PARTIAL suspects a duplicate. */
extern bool store_index_row(AdaStore *store, StorePart part, HeapTuple row,
							IndexUniqueCheck check);
extern ItemPointerData store_insert_row(AdaStore *store, StorePart part,
										Datum *values, int count);

/* records.c */
extern HeapTuple record_row(AdaStore *store, AdaRecord record);

/* isns.c */
extern void store_retire_isns(AdaStore *store, AdaIsn through);

/* 0 if no record has an ISN from "low" on. */
extern AdaIsn store_highest_isn(AdaStore *store, int64 low);

/* claims.c */
extern HeapTuple claim_row(AdaStore *store, AdaBytes key, AdaIsn isn);
extern void store_release_claim(AdaStore *store, AdaBytes key);

/* bulk_load.c: without "updates_index", the index is rebuilt at the end. */
extern void bulk_begin(AdaStore *store, StorePart part, bool updates_index);
extern void bulk_end(AdaStore *store, StorePart part);

/* Takes an insert, if a load is running and nothing can refuse the record. */
extern bool bulk_try_to_add(AdaStore *store, const AdaWrite *write);

/* associator.c */
extern void store_write_change(AdaStore *store, const AdaChange *change);

/* old_snapshots.c */
extern void store_check_snapshot(AdaStore *store);
extern void store_note_rebuilding(AdaStore *store);

/* Whatever reads under the store's snapshot calls this first. */
static inline void
store_begin_reading(AdaStore *store)
{
	if (unlikely(!store->is_snapshot_checked))
		store_check_snapshot(store);
}

/* Was the callback that folds registered before this commit began? */
extern bool store_callback_is_in_time;

/* Is that callback certain to see to the private changes that come now? */
extern bool commit_is_ahead(void);

/* private_changes.c */
extern bool store_is_committing;
extern WrittenFile *written_file_find(const AdaStore *store); /* or NULL */
extern WrittenFile *written_file_of(AdaStore *store);
extern List *written_files_in_order(void);
extern void written_files_forget(void);
extern void private_changes_discard(void);
extern void private_changes_add(AdaStore *store, const AdaChange *changes,
								int count);
extern void private_changes_truncate(AdaStore *store);
extern void private_changes_install_hook(void);

/* Those that the store's snapshot sees; NULL if there are none at all. */
extern SorterScan *private_changes_begin_scan(const AdaStore *store);

/* gate.c: a copy of the gate as the store's snapshot sees it, or NULL. */
extern HeapTuple gate_read(AdaStore *store);
extern bool gate_update(AdaStore *store, HeapTuple gate,
						LockWaitPolicy policy);

#endif /* ADABAS_STORE_INTERNAL_H */
