/*
 * analyze.c
 *	  ANALYZE: a uniform sample of records, drawn from the list of all ISNs.
 */
#include "postgres.h"

#include "common/pg_prng.h"
#include "executor/executor.h"
#include "mb/pg_wchar.h"
#include "storage/bufmgr.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/sampling.h"
#include "utils/snapmgr.h"

#include "base/host.h"
#include "scan/scan.h"
#include "store/protection.h"

#define MAX_SAMPLED_STRING 2048
#define MAX_SAMPLED_ARRAY 65536

static void
start_sample(AdaReader *reader, uint64 records, int wanted)
{
	uint32 *ranks = palloc(sizeof(uint32) * wanted);
	BlockSamplerData sampler;
	int count = 0;

	/* It samples numbers, whatever they are numbers of. */
	BlockSampler_Init(&sampler, (BlockNumber) records, wanted,
					  pg_prng_uint32(&pg_global_prng_state));
	while (BlockSampler_HasMore(&sampler))
		ranks[count++] = BlockSampler_Next(&sampler);
	ada_reader_start_sample(reader, ranks, count);
}

/*
 * An ordinary table's sample leaves wide values out of line.  ANALYZE looks at
 * none of them anyway, so a wide string is cut, and anything else dropped.
 */
static void
narrow_values(TupleTableSlot *slot, const TableMap *map)
{
	for (int i = 0; i < map->ncolumns; i++)
	{
		const Column *column = &map->columns[i];
		struct varlena *value =
			(struct varlena *) DatumGetPointer(slot->tts_values[i]);
		DatumKind kind = column->conversion.kind;

		if (slot->tts_isnull[i] ||
			TupleDescAttr(slot->tts_tupleDescriptor, i)->attlen != -1)
			continue;
		if (column->kind == COLUMN_GROUP || column->dimensions > 0 ||
			(kind != DATUM_TEXT && kind != DATUM_BYTEA))
			slot->tts_isnull[i] = VARSIZE_ANY(value) > MAX_SAMPLED_ARRAY;
		else if (VARSIZE_ANY_EXHDR(value) > MAX_SAMPLED_STRING)
			SET_VARSIZE(value, VARHDRSZ + (kind == DATUM_TEXT
											   ? pg_mbcliplen(
													 VARDATA(value),
													 VARSIZE(value) - VARHDRSZ,
													 MAX_SAMPLED_STRING)
											   : MAX_SAMPLED_STRING));
	}
}

HeapTuple
sample_row(RowReader *reader, const TableMap *map, const AdaRecord *record,
		   TupleTableSlot *slot, MemoryContext scratch)
{
	MemoryContext caller = MemoryContextSwitchTo(scratch);
	HeapTuple row;

	analyze_delay_point();
	row_read(reader, record, slot);
	narrow_values(slot, map);
	MemoryContextSwitchTo(caller);
	row = ExecCopySlotHeapTuple(slot);
	MemoryContextReset(scratch);
	return row;
}

static int
acquire_sample(Relation relation, int level, HeapTuple *rows, int wanted,
			   double *total_rows, double *dead_rows)
{
	MemoryContext row_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas sample row", ALLOCSET_DEFAULT_SIZES);
	BoundTable *table = bound_table_attach(
		relation, relation->rd_rel->relowner, STORE_READ, NULL);
	RowReader *row_reader =
		row_reader_create(table->map, bms_make_singleton(0));
	TupleTableSlot *slot =
		MakeSingleTupleTableSlot(RelationGetDescr(relation), &TTSOpsVirtual);
	AdaReader *reader = ada_reader_open(current_arena(), table->file);
	uint64 records = ada_count(reader, NULL);
	AdaRecord record;
	int count = 0;

	start_sample(reader, records, wanted);
	while (ada_reader_next(reader, &record))
		rows[count++] =
			sample_row(row_reader, table->map, &record, slot, row_context);
	*total_rows = (double) records;
	*dead_rows = 0;
	ereport(level,
			errmsg("\"%s\": file contains %.0f records; %d rows in sample",
				   RelationGetRelationName(relation), *total_rows, count));

	ada_reader_close(reader);
	ExecDropSingleTupleTableSlot(slot);
	bound_table_detach(table);
	return count;
}

static bool
analyze_table(Relation relation, AcquireSampleRowsFunc *function,
			  BlockNumber *pages)
{
	AdaError error;
	AdaFile *file = store_try_open(
		(FileBinding){InvalidOid, mapping_binding(relation).id}, GetUserId(),
		STORE_INSPECT, GetActiveSnapshot(), &error);
	bool may_be_sampled;

	/* A table may have outlived its file. */
	if (file == NULL)
		return false;

	/* Statistics hold values in the clear, for anyone with SELECT. */
	may_be_sampled = !protection_hides_data(store_definition(file));
	*function = acquire_sample;
	*pages = RelationGetNumberOfBlocks(store_records(file));
	store_close(file);
	return may_be_sampled;
}

void
analyze_set_callbacks(FdwRoutine *routine)
{
	routine->AnalyzeForeignTable = analyze_table;
}
