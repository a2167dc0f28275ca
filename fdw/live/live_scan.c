/*
 * live_scan.c
 *	  Running and explaining a scan of a live table.
 *
 * Adabas may send more records than match, so the plan tests every clause
 * again.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "utils/memutils.h"
#include "utils/ruleutils.h"
#include "utils/snapmgr.h"

#include "base/host.h"
#include "live/live_scan.h"
#include "scan/plan.h"
#include "scan/scan.h"

typedef struct LiveScan
{
	const LiveFile *file;
	Condition *condition;
	bool *is_wanted; /* by AdaField.index */
	RowReader *rows;
	LiveReader *reader;
	MemoryContext search_context;
	bool is_started;
	uint64 records_read;
} LiveScan;

static void
begin_scan(ForeignScanState *node, int eflags)
{
	ForeignScan *plan = castNode(ForeignScan, node->ss.ps.plan);
	Relation relation = node->ss.ss_currentRelation;
	LiveScan *scan = node->fdw_state = palloc0(sizeof(LiveScan));
	Bitmapset *attnums = NULL;
	const TableMap *map;
	ListCell *cell;

	scan->file = live_file(relation);
	map = mapping_get(relation, &scan->file->definition);
	scan->condition = condition_restore(
		map, list_nth(plan->fdw_private, PRIVATE_SHAPE), plan->fdw_exprs);
	foreach(cell, list_nth(plan->fdw_private, PRIVATE_COLUMNS))
		attnums = bms_add_member(attnums, lfirst_int(cell));
	scan->rows = row_reader_create(map, attnums);
	scan->is_wanted = palloc0(sizeof(bool) * map->fdt->nfields);
	for (int i = 0; i < map->ncolumns; i++)
	{
		const Column *column = &map->columns[i];

		if (column->kind != COLUMN_NO_FIELD && column->kind != COLUMN_ISN &&
			(bms_is_member(0, attnums) || bms_is_member(i + 1, attnums)))
			scan->is_wanted[column->source.field->index] = true;
	}
	scan->reader = live_reader_create(scan->file);
	scan->search_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas search", ALLOCSET_DEFAULT_SIZES);
}

/* False if no record can match.  The criterion is in the current context. */
static bool
make_request(ForeignScanState *node, bool is_explaining,
			 AdaRemoteRequest *request)
{
	LiveScan *scan = node->fdw_state;
	Evaluator evaluator = {.parent = &node->ss.ps,
						   .is_explaining = is_explaining};

	*request = (AdaRemoteRequest){.is_wanted = scan->is_wanted};
	if (scan->condition == NULL)
		return true;
	request->criterion = condition_to_criterion(scan->condition, &evaluator);
	return !criterion_is_constant(request->criterion, false);
}

static void
start_search(ForeignScanState *node)
{
	LiveScan *scan = node->fdw_state;
	MemoryContext caller = MemoryContextSwitchTo(scan->search_context);
	AdaRemoteRequest request;

	MemoryContextReset(scan->search_context);
	if (make_request(node, false, &request))
		live_reader_start(scan->reader, request);
	scan->is_started = true;
	MemoryContextSwitchTo(caller);
}

static TupleTableSlot *
iterate_scan(ForeignScanState *node)
{
	LiveScan *scan = node->fdw_state;
	TupleTableSlot *slot = node->ss.ss_ScanTupleSlot;
	const AdaRemoteRead *read;

	if (!scan->is_started)
		start_search(node);
	read = live_reader_next(scan->reader);
	if (read == NULL)
		return ExecClearTuple(slot);
	scan->records_read++;
	row_read(scan->rows, &read->record, slot);
	return slot;
}

static void
stop_scan(ForeignScanState *node)
{
	LiveScan *scan = node->fdw_state;

	live_reader_stop(scan->reader);
	scan->is_started = false;
}

static void
explain_read(const AdaRemoteRead *read, ExplainState *es)
{
	ExplainPropertyText("Adabas Command", read->command, es);
	if (read->descriptor != NULL)
		ExplainPropertyText("Descriptor", read->descriptor->name, es);
	if (read->search_buffer != NULL)
	{
		ExplainPropertyText("Search Buffer", read->search_buffer, es);
		ExplainPropertyText("Value Buffer", read->shown_values, es);
	}
	ExplainPropertyText("Format Buffer", read->format_buffer, es);
}

static void
explain_scan(ForeignScanState *node, ExplainState *es)
{
	LiveScan *scan = node->fdw_state;
	AdaBufferStyle style = explain_buffer_style(
		set_deparse_context_plan(es->deparse_cxt, node->ss.ps.plan, NIL));
	AdaRemoteRequest request;
	bool may_match;

	/* auto_explain comes when there is no active snapshot any more. */
	PushActiveSnapshot(node->ss.ps.state->es_snapshot);
	may_match = make_request(node, true, &request);
	PopActiveSnapshot();
	request.style = &style;
	if (may_match)
		explain_read(live_prepare(scan->file, request), es);
	else
		ExplainPropertyText("Adabas Command", "none", es);
	if (es->analyze)
	{
		ExplainPropertyUInteger("Records Read", NULL, scan->records_read, es);
		ExplainPropertyUInteger("Remote Calls", NULL,
								live_reader_calls(scan->reader), es);
	}
}

void
live_scan_set_callbacks(FdwRoutine *routine)
{
	routine->BeginForeignScan = begin_scan;
	routine->IterateForeignScan = iterate_scan;
	routine->ReScanForeignScan = stop_scan;
	routine->EndForeignScan = stop_scan;
	routine->ExplainForeignScan = explain_scan;
}
