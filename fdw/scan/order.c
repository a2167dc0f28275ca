/*
 * order.c
 *	  Reading in the order of the ISN, or of a descriptor: READ LOGICAL.
 *
 * A descriptor is also read that way if the query needs no other field.  But
 * mostly the planner has been promised the order.  If the inverted list turns
 * out not to have it, because of an irregular, hidden or infinite value or an
 * old snapshot, we sort.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "base/host.h"
#include "scan/hidden_values.h"
#include "scan/scan.h"

enum
{
	SORTED_VALUE,
	SORTED_ISN,
	SORTED_RECORD,
	SORTED_COLUMNS
};

static bool
lists_have_order(TableScan *scan)
{
	const Column *column = scan->order.column;
	const AdaField *field = column->source.field;

	return conversion_keeps_order(&column->conversion, C_COLLATION_OID) &&
		   (!ada_field_is_text(field) ||
			ada_list_state(scan->reader, field) == ADA_REGULAR_LISTS) &&
		   column->conversion.ninfinities == 0 &&
		   !lists_have_gaps(scan->reader, column);
}

static void
begin_sort(ScanOrder *order)
{
	const Conversion *conversion = &order->column->conversion;
	TypeCacheEntry *type = lookup_type_cache(
		conversion->type, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR);
	TupleDesc columns = CreateTemplateTupleDesc(SORTED_COLUMNS);
	AttrNumber key = SORTED_VALUE + 1;
	Oid operator= order->descending ? type->gt_opr : type->lt_opr;
	Oid collation = C_COLLATION_OID;

	TupleDescInitEntry(columns, SORTED_VALUE + 1, NULL, conversion->type, -1,
					   0);
	TupleDescInitEntry(columns, SORTED_ISN + 1, NULL, INT8OID, -1, 0);
	TupleDescInitEntry(columns, SORTED_RECORD + 1, NULL, BYTEAOID, -1, 0);
	order->sort_input = MakeSingleTupleTableSlot(columns, &TTSOpsVirtual);
	order->sort_output =
		MakeSingleTupleTableSlot(columns, &TTSOpsMinimalTuple);
	order->sort = tuplesort_begin_heap(
		columns, 1, &key, &operator, & collation, &order->nulls_first,
		work_mem, NULL, TUPLESORT_NONE);
}

static void
sort_matches(TableScan *scan)
{
	MemoryContext row_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas sort input", ALLOCSET_SMALL_SIZES);
	ScanOrder *order = &scan->order;
	MemoryContext caller;
	AdaRecord record;

	begin_sort(order);
	ada_reader_start(scan->reader, scan->criterion, ADA_PHYSICAL);
	caller = MemoryContextSwitchTo(row_context);
	while (ada_reader_next(scan->reader, &record))
	{
		TupleTableSlot *slot = ExecClearTuple(order->sort_input);

		slot->tts_values[SORTED_VALUE] = column_read(
			order->column, &record, &slot->tts_isnull[SORTED_VALUE]);
		slot->tts_values[SORTED_ISN] = Int64GetDatum(record.isn);
		slot->tts_values[SORTED_RECORD] = datum_of_bytes(record.bytes);
		slot->tts_isnull[SORTED_ISN] = slot->tts_isnull[SORTED_RECORD] = false;
		tuplesort_puttupleslot(order->sort, ExecStoreVirtualTuple(slot));
		MemoryContextReset(row_context);
	}
	MemoryContextSwitchTo(caller);
	tuplesort_performsort(order->sort);
}

/* NULL, and a zero date, sort at whichever end SQL wants them. */
static bool
begin_stretch(TableScan *scan)
{
	ScanOrder *order = &scan->order;
	MemoryContext caller;

	if (order->stretches_read == 2)
		return false;
	caller = MemoryContextSwitchTo(scan->search_context);
	order->values =
		values_shown_as(&order->column->conversion,
						(order->stretches_read++ == 0) == order->nulls_first);
	order->values.has_null &=
		ada_field_has(order->column->source.field, ADA_NC);
	MemoryContextSwitchTo(caller);
	if (order->values.count == 0 && !order->values.has_null)
		return begin_stretch(scan);
	ada_reader_start_logical(scan->reader, scan->criterion,
							 order->column->source.field, &order->values,
							 order->descending, NULL);
	return true;
}

void
order_start(TableScan *scan)
{
	ScanOrder *order = &scan->order;
	const Column *column = order->column;
	bool has_lists = column_is_scalar_descriptor(column) &&
					 ada_store_has_lists(scan->table->file->store,
										 column->source.field->name);

	order->stretches_read = 2;
	if (column->kind == COLUMN_ISN)
		ada_reader_start(scan->reader, scan->criterion,
						 order->descending ? ADA_DESCENDING : ADA_ASCENDING);
	else if (has_lists && (!order->is_promised || lists_have_order(scan)))
	{
		order->stretches_read = 0;
		begin_stretch(scan);
	}
	else if (order->is_promised)
		sort_matches(scan);
	else
		ada_reader_start(scan->reader, scan->criterion, ADA_PHYSICAL);
}

static bool
next_sorted(const ScanOrder *order, AdaRecord *record)
{
	TupleTableSlot *slot = order->sort_output;

	if (!tuplesort_gettupleslot(order->sort, true, false, slot, NULL))
		return false;
	slot_getallattrs(slot);
	*record = (AdaRecord){DatumGetInt64(slot->tts_values[SORTED_ISN]),
						  bytes_of_datum(slot->tts_values[SORTED_RECORD])};
	return true;
}

bool
order_next(TableScan *scan, AdaRecord *record)
{
	if (scan->order.sort != NULL)
		return next_sorted(&scan->order, record);
	while (!ada_reader_next(scan->reader, record))
	{
		if (!begin_stretch(scan))
			return false;
	}
	return true;
}

void
order_end(TableScan *scan)
{
	ScanOrder *order = &scan->order;

	if (order->sort == NULL)
		return;
	ExecDropSingleTupleTableSlot(order->sort_input);
	ExecDropSingleTupleTableSlot(order->sort_output);
	tuplesort_end(order->sort);
	order->sort = NULL;
}
