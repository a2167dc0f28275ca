/*
 * aggregate_scan.c
 *	  Giving the partial aggregates that aggregate_paths.c plans.
 *
 * Each descriptor among the outputs takes a pass over its values.  In it, the
 * outputs of the other descriptors are NULL, which every aggregate here
 * ignores when it combines; count(*) goes with the first pass.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/int.h"
#include "executor/executor.h"

#include "base/host.h"
#include "scan/plan.h"
#include "scan/scan.h"

void
aggregates_init(TableScan *scan, List *outputs)
{
	scan->aggregates.outputs = outputs;
	for (int i = 0; i < list_length(outputs); i += 2)
	{
		int attnum = list_nth_int(outputs, i + 1);

		if (attnum != 0)
			scan->aggregates.columns =
				list_append_unique_ptr(scan->aggregates.columns,
									   &scan->table->map->columns[attnum - 1]);
	}
}

static Datum
sum_of(const Column *column, Datum value, int64 count)
{
	int64 sum;

	if (pg_mul_s64_overflow(column->conversion.type == INT2OID
								? DatumGetInt16(value)
								: DatumGetInt32(value),
							count, &sum))
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("bigint out of range"));
	return Int64GetDatum(sum);
}

/* Stores the row for "count" records that have one value of the column. */
static void
store_outputs(const ScanAggregates *aggregates, const Column *column,
			  NullableDatum value, int64 count, TupleTableSlot *slot)
{
	ExecClearTuple(slot);
	for (int i = 0; i < list_length(aggregates->outputs) / 2; i++)
	{
		OutputKind kind = list_nth_int(aggregates->outputs, 2 * i);
		bool has_value =
			column != NULL &&
			column->attnum == list_nth_int(aggregates->outputs, 2 * i + 1) &&
			!value.isnull;

		slot->tts_isnull[i] =
			kind == OUTPUT_COUNT_ROWS ? aggregates->pass > 0 : !has_value;
		if (kind == OUTPUT_VALUE)
			slot->tts_values[i] = value.value;
		else
			slot->tts_values[i] = kind == OUTPUT_SUM && has_value
									  ? sum_of(column, value.value, count)
									  : Int64GetDatum(count);
	}
	ExecStoreVirtualTuple(slot);
}

static int64
count_records(TableScan *scan)
{
	AdaRecord record;
	int64 count = 0;

	if (!scan->node->ss.ps.plan->parallel_aware)
		return (int64) ada_count(scan->reader, scan->criterion);
	ada_reader_start(scan->reader, scan->criterion, ADA_PHYSICAL);
	while (ada_reader_next(scan->reader, &record))
		count++;
	return count;
}

/* A snapshot that is older than the lists has to go through the records. */
static void
begin_pass(TableScan *scan, const Column *column)
{
	ScanAggregates *aggregates = &scan->aggregates;

	aggregates->in_pass = true;
	aggregates->reads_records =
		!column_is_scalar_descriptor(column) ||
		ada_list_state(scan->reader, column->source.field) == ADA_NO_LISTS;
	if (aggregates->reads_records)
		ada_reader_start(scan->reader, scan->criterion, ADA_PHYSICAL);
	else
		ada_histogram_start(scan->reader, scan->criterion,
							column->source.field, NULL, false);
}

static bool
next_in_pass(TableScan *scan, const Column *column, TupleTableSlot *slot)
{
	ScanAggregates *aggregates = &scan->aggregates;
	AdaListEntry entry = {.count = 1};
	NullableDatum value;
	AdaRecord record;

	if (aggregates->reads_records ? !ada_reader_next(scan->reader, &record)
								  : !ada_histogram_next(scan->reader, &entry))
		return false;
	value.value =
		aggregates->reads_records
			? column_read(column, &record, &value.isnull)
			: datum_of_value(&column->conversion, entry.value, &value.isnull);
	store_outputs(aggregates, column, value, (int64) entry.count, slot);
	return true;
}

bool
aggregates_next(TableScan *scan, TupleTableSlot *slot)
{
	ScanAggregates *aggregates = &scan->aggregates;

	if (scan->finds_nothing)
		return false;
	if (aggregates->columns == NIL)
	{
		store_outputs(aggregates, NULL, (NullableDatum){0, true},
					  count_records(scan), slot);
		scan->finds_nothing = true;
		return true;
	}
	for (; aggregates->pass < list_length(aggregates->columns);
		 aggregates->pass++, aggregates->in_pass = false)
	{
		const Column *column = list_nth(aggregates->columns, aggregates->pass);

		if (!aggregates->in_pass)
			begin_pass(scan, column);
		if (next_in_pass(scan, column, slot))
			return true;
	}
	return false;
}
