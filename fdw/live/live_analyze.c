/*
 * live_analyze.c
 *	  ANALYZE of a live table: it reads every record, and keeps a sample.
 */
#include "postgres.h"

#include "common/pg_prng.h"
#include "executor/executor.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "live/live_scan.h"
#include "scan/scan.h"

static int
acquire_sample(Relation relation, int level, HeapTuple *rows, int wanted,
			   double *total_rows, double *dead_rows)
{
	MemoryContext row_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas sample row", ALLOCSET_DEFAULT_SIZES);
	const LiveFile *file = live_file(relation);
	const TableMap *map = mapping_get(relation, &file->definition);
	RowReader *row_reader = row_reader_create(map, bms_make_singleton(0));
	TupleTableSlot *slot =
		MakeSingleTupleTableSlot(RelationGetDescr(relation), &TTSOpsVirtual);
	LiveReader *reader = live_reader_create(file);
	const AdaRemoteRead *read;
	uint64 records = 0;

	live_reader_start(reader, (AdaRemoteRequest){0});
	for (; (read = live_reader_next(reader)) != NULL; records++)
	{
		/* Once the sample is full, a record may take the place of another. */
		uint64 place =
			records < (uint64) wanted
				? records
				: pg_prng_uint64_range(&pg_global_prng_state, 0, records);

		if (place >= (uint64) wanted)
			continue;
		if (place < records)
			heap_freetuple(rows[place]);
		rows[place] =
			sample_row(row_reader, map, &read->record, slot, row_context);
	}
	ExecDropSingleTupleTableSlot(slot);
	*total_rows = (double) records;
	*dead_rows = 0;
	ereport(level,
			errmsg("\"%s\": file contains %.0f records; %d rows in sample",
				   RelationGetRelationName(relation), *total_rows,
				   (int) Min(records, (uint64) wanted)));
	return (int) Min(records, (uint64) wanted);
}

static bool
analyze_table(Relation relation, AcquireSampleRowsFunc *function,
			  BlockNumber *pages)
{
	*function = acquire_sample;
	*pages = 1;
	return true;
}

void
live_analyze_set_callbacks(FdwRoutine *routine)
{
	routine->AnalyzeForeignTable = analyze_table;
}
