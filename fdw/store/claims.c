/*
 * claims.c
 *	  The values of unique descriptors, in a real unique index.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/snapmgr.h"

#include "store/store_internal.h"

HeapTuple
claim_row(AdaStore *store, AdaBytes key, AdaIsn isn)
{
	Datum values[] = {datum_of_bytes(key), Int64GetDatum(isn)};
	HeapTuple row = form_store_row(store_table(store, STORE_CLAIMS), values,
								   lengthof(values));

	pfree(DatumGetPointer(values[0]));
	return row;
}

bool
ada_store_find_claim(AdaStore *store, AdaBytes key, AdaIsn *isn)
{
	MemoryContext caller = MemoryContextSwitchTo(store->context);
	ScanKeyData scan_key;
	bool is_null;
	bool found;

	if (store->claim_scan == NULL)
	{
		Relation table = store_table(store, STORE_CLAIMS);

		store_begin_reading(store);
		store->claim_slot = table_slot_create(table, NULL);
		store->claim_scan = begin_index_scan(
			table, store_index(store, STORE_CLAIMS), store->snapshot, 1);
	}
	ScanKeyInit(&scan_key, 1, BTEqualStrategyNumber, F_BYTEAEQ,
				datum_of_bytes(key));
	index_rescan(store->claim_scan, &scan_key, 1, NULL, 0);
	found = index_getnext_slot(store->claim_scan, ForwardScanDirection,
							   store->claim_slot);
	if (found)
		*isn = DatumGetInt64(slot_getattr(store->claim_slot, 2, &is_null));
	pfree(DatumGetPointer(scan_key.sk_argument));
	MemoryContextSwitchTo(caller);
	return found;
}

void
ada_store_visit_claims(AdaStore *store, AdaClaimVisitor visit, void *arg)
{
	Relation table = store_table(store, STORE_CLAIMS);
	TableScanDesc scan = table_beginscan(table, store->snapshot, 0, NULL);
	TupleTableSlot *slot = table_slot_create(table, NULL);

	while (table_scan_getnextslot(scan, ForwardScanDirection, slot))
	{
		slot_getallattrs(slot);
		visit(arg, bytes_of_datum(slot->tts_values[0]),
			  DatumGetInt64(slot->tts_values[1]));
	}
	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
}

/*
 * Nobody else touches the claims of a record that we hold, or of a file that
 * we have locked.
 */
static void
delete_claims(AdaStore *store, ScanKey keys, int nkeys)
{
	Relation table = store_table(store, STORE_CLAIMS);
	IndexScanDesc scan = begin_index_scan(
		table, store_index(store, STORE_CLAIMS), SnapshotSelf, nkeys);
	TupleTableSlot *slot = table_slot_create(table, NULL);

	index_rescan(scan, keys, nkeys, NULL, 0);
	while (index_getnext_slot(scan, ForwardScanDirection, slot))
	{
		CHECK_FOR_INTERRUPTS();
		if (delete_heap_row(table, &slot->tts_tid, store->command) != TM_Ok)
			ada_corrupted("claim");
	}
	ExecDropSingleTupleTableSlot(slot);
	index_endscan(scan);
}

void
store_release_claim(AdaStore *store, AdaBytes key)
{
	ScanKeyData scan_key;

	ScanKeyInit(&scan_key, 1, BTEqualStrategyNumber, F_BYTEAEQ,
				datum_of_bytes(key));
	delete_claims(store, &scan_key, 1);
}

void
ada_store_remove_claims(AdaStore *store, const AdaRange *keys)
{
	ScanKeyData bounds[2];

	ScanKeyInit(&bounds[0], 1, BTGreaterStrategyNumber, F_BYTEAGT,
				datum_of_bytes(keys->low.value));
	ScanKeyInit(&bounds[1], 1, BTLessStrategyNumber, F_BYTEALT,
				datum_of_bytes(keys->high.value));
	delete_claims(store, bounds, 2);
}
