/*
 * store_internal.h
 *	  Shared by the files that implement the store.
 */
#ifndef ADABAS_STORE_INTERNAL_H
#define ADABAS_STORE_INTERNAL_H

#include "access/genam.h"
#include "access/heapam.h"

#include "fdw/host.h"
#include "fdw/security/protection.h"
#include "fdw/store/batch.h"
#include "fdw/store/store.h"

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
	bool knows_changed_lists;
	ParallelTableScanDesc shared_scan;
	IndexScanDesc claim_scan;
	TupleTableSlot *claim_slot;

	/* Writing. */
	AdaRecordScan *hold_scan;
	ItemPointerData held;
	bool conflict_is_invisible;
	bool top_is_known; /* top_isn covers all committed records */
	AdaIsn top_isn;    /* the highest that we know to have been used */
	AdaIsn top_deleted;
	uint64 changes_written;
	uint64 changes_deferred;
	bool fold_is_due;
	bool defers_changes;
	IndexBatch *deferred;
};

/* store.c */
extern Relation store_table(AdaStore *store, StorePart part);
extern Relation store_index(AdaStore *store, StorePart part);
extern void store_close_indexes(AdaStore *store, StorePart part);
extern void store_set_snapshot(AdaStore *store, Snapshot snapshot);
extern void store_take_new_snapshot(AdaStore *store);

/*
 * For work on the whole file, which security by value would leave half done.
 */
extern void store_require_all_records(const AdaStore *store);

/* Returns false if UNIQUE_CHECK_PARTIAL suspects a duplicate. */
extern bool store_index_row(AdaStore *store, StorePart part, HeapTuple row,
							IndexUniqueCheck check);
extern ItemPointerData store_insert_row(AdaStore *store, StorePart part,
										Datum *values);

/* records.c */
extern HeapTuple record_row(AdaStore *store, AdaRecord record);
extern TupleTableSlot *record_scan_slot(AdaRecordScan *scan);

/* Returns whether the record may be read. */
extern bool record_scan_read_slot(AdaRecordScan *scan, AdaRecord *record);

/* isns.c */
extern void store_retire_isns(AdaStore *store, AdaIsn through);
extern AdaIsn store_highest_isn(AdaStore *store);

/* claims.c */
extern HeapTuple claim_row(AdaStore *store, AdaBytes key, AdaIsn isn);
extern void store_release_claim(AdaStore *store, AdaBytes key);
extern void store_release_claims_of(AdaStore *store, const char *name);

/* associator.c */
extern TupleTableSlot *key_scan_slot(AdaKeyScan *scan);
extern void store_write_change(AdaStore *store, const AdaChange *change);

/* changed_lists.c */
extern bool store_lists_have_changed(AdaStore *store, const char *name);

/* deferring.c */
extern void store_check_deferrers(const AdaStore *reader);

/* folding.c */
extern void store_check_snapshot(AdaStore *store);
extern bool store_take_gate(AdaStore *store, bool wait);
extern void store_finish_changes(AdaStore *store, bool wait);

#endif /* ADABAS_STORE_INTERNAL_H */
