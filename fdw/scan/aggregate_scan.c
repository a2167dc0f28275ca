/*
 * aggregate_scan.c
 *	  Giving the partial aggregates that aggregate_paths.c plans.
 *
 * With GROUP BY, one pass gives the combinations of all descriptors among the
 * outputs.  Without, each takes a pass over its values.  In it, the outputs of
 * the other descriptors are NULL, which every aggregate here ignores when it
 * combines; count(*) goes with the first pass.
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

		scan->aggregates.is_grouped |= list_nth_int(outputs, i) == OUTPUT_KEY;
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

/* Stores the row for "count" records that have the values of the group. */
static void
store_outputs(const TableScan *scan, const AdaRecord *group, int64 count,
			  TupleTableSlot *slot)
{
	const ScanAggregates *aggregates = &scan->aggregates;

	ExecClearTuple(slot);
	for (int i = 0; i < list_length(aggregates->outputs) / 2; i++)
	{
		OutputKind kind = list_nth_int(aggregates->outputs, 2 * i);
		int attnum = list_nth_int(aggregates->outputs, 2 * i + 1);
		const Column *column =
			attnum > 0 ? &scan->table->map->columns[attnum - 1] : NULL;
		Datum *value = &slot->tts_values[i];

		slot->tts_isnull[i] = column != NULL || aggregates->pass > 0;
		if (column != NULL &&
			(aggregates->is_grouped ||
			 column == list_nth(aggregates->columns, aggregates->pass)))
			*value = column_read(column, group, &slot->tts_isnull[i]);
		if (!slot->tts_isnull[i] && kind > OUTPUT_VALUE)
			*value = column != NULL && kind == OUTPUT_SUM
						 ? sum_of(column, *value, count)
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

/* False at the end of the pass. */
static bool
next_in_pass(TableScan *scan, TupleTableSlot *slot)
{
	ScanAggregates *aggregates = &scan->aggregates;
	AdaRecord group;
	uint64 count;

	if (!aggregates->in_pass)
	{
		scan_want_only(scan, aggregates->is_grouped
								 ? aggregates->columns
								 : list_make1(list_nth(aggregates->columns,
													   aggregates->pass)));
		ada_groups_start(scan->reader, scan->criterion);
	}
	count = ada_groups_next(scan->reader, &group);
	aggregates->in_pass = count > 0;
	if (count > 0)
		store_outputs(scan, &group, (int64) count, slot);
	return count > 0;
}

bool
aggregates_next(TableScan *scan, TupleTableSlot *slot)
{
	ScanAggregates *aggregates = &scan->aggregates;
	int passes = aggregates->is_grouped ? 1 : list_length(aggregates->columns);

	if (scan->finds_nothing)
		return false;
	if (passes == 0)
	{
		store_outputs(scan, NULL, count_records(scan), slot);
		scan->finds_nothing = true;
		return true;
	}
	while (aggregates->pass < passes && !next_in_pass(scan, slot))
		aggregates->pass++;
	return aggregates->pass < passes;
}
