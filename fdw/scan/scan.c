/*
 * scan.c
 *	  Executing a scan.
 *
 *	condition -> criterion -> buffers -> engine -> records -> rows
 *
 * The search runs when the first row is wanted, since only then are the
 * values of parameters known, and again after each rescan.
 */
#include "postgres.h"

#include "access/parallel.h"
#include "access/table.h"
#include "access/tableam.h"
#include "executor/executor.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "base/trace.h"
#include "scan/plan.h"
#include "scan/scan.h"

static void
choose_columns(TableScan *scan, List *attnums)
{
	const TableMap *map = scan->table->map;
	Bitmapset *wanted = scan->holds_records ? bms_make_singleton(0) : NULL;
	List *columns = NIL;
	ListCell *cell;

	foreach(cell, attnums)
	{
		wanted = bms_add_member(wanted, lfirst_int(cell));
		if (lfirst_int(cell) > 0)
			columns = lappend(columns, &map->columns[lfirst_int(cell) - 1]);
	}
	scan->rows = row_reader_create(map, wanted);
	row_reader_reuse_memory(scan->rows);
	if (!bms_is_member(0, wanted))
		scan_want_only(scan, columns);
	ada_reader_configure(scan->reader, &scan->options);
}

/* The keys of a join come from no plan node that the planner knows of. */
static void
restore_condition(TableScan *scan, const ForeignScan *plan)
{
	const TableMap *map = scan->table->map;
	List *keys = list_nth(plan->fdw_private, PRIVATE_JOIN_KEYS);

	scan->condition = condition_restore(
		map, list_nth(plan->fdw_private, PRIVATE_SHAPE), plan->fdw_exprs);
	scan->has_parameters = has_exec_param((Node *) plan->fdw_exprs);
	if (keys != NIL)
	{
		Condition *among =
			condition_restore(map, linitial(keys), lsecond(keys));

		scan->condition =
			scan->condition != NULL
				? condition_of_all(list_make2(among, scan->condition))
				: among;
	}
	scan->varying = scan->condition;
}

static void
begin_scan(ForeignScanState *node, int eflags)
{
	ForeignScan *plan = castNode(ForeignScan, node->ss.ps.plan);
	List *table = list_nth(plan->fdw_private, PRIVATE_TABLE);
	List *order = list_nth(plan->fdw_private, PRIVATE_ORDER);
	Oid user =
		OidIsValid(lsecond_oid(table)) ? lsecond_oid(table) : GetUserId();
	Relation relation = node->ss.ss_currentRelation;
	EState *estate = node->ss.ps.state;
	TableScan *scan = palloc0(sizeof(TableScan));

	node->fdw_state = scan;
	scan->node = node;
	scan->context = CurrentMemoryContext;
	if (relation == NULL)
		relation = table_open(linitial_oid(table), AccessShareLock);
	scan->table = bound_table_attach(relation, user,
									 holds_prepare(scan, relation, eflags),
									 estate->es_snapshot);
	store_set_command(scan->table->file, estate->es_output_cid);

	restore_condition(scan, plan);
	scan->reader = ada_reader_open(current_arena(), scan->table->file);
	scan->options.shuns_lists =
		list_nth(plan->fdw_private, PRIVATE_IS_SEQUENTIAL) != NULL;
	choose_columns(scan, list_nth(plan->fdw_private, PRIVATE_COLUMNS));
	scan->search_context = AllocSetContextCreate(
		scan->context, "Adabas search", ALLOCSET_DEFAULT_SIZES);
	if (order != NIL)
	{
		scan->order.column =
			&scan->table->map->columns[list_nth_int(order, ORDER_COLUMN) - 1];
		scan->order.descending = list_nth_int(order, ORDER_DESCENDING);
		scan->order.nulls_first = list_nth_int(order, ORDER_NULLS_FIRST);
		scan->order.is_promised = list_nth_int(order, ORDER_IS_PROMISED);
	}
	aggregates_init(scan, list_nth(plan->fdw_private, PRIVATE_OUTPUTS));
	if (scan->has_parameters && order == NIL &&
		scan->aggregates.outputs == NIL)
		scan_split_condition(scan);
}

static uint64_t
claim_portion(void *arg)
{
	return pg_atomic_fetch_add_u64(&((SharedScan *) arg)->next_portion, 1);
}

static void
start_search(TableScan *scan)
{
	MemoryContext caller = MemoryContextSwitchTo(scan->search_context);

	order_end(scan);
	MemoryContextReset(scan->search_context);
	if (unlikely(trace_enabled))
		trace_scan(scan, scan_criterion(scan, false));
	scan->is_started = true;
	scan->finds_nothing = !scan_prepare_search(scan);
	scan->aggregates.pass = 0;
	scan->aggregates.in_pass = false;
	if (!scan->finds_nothing && scan->order.column != NULL)
		order_start(scan);
	else if (!scan->finds_nothing && scan->aggregates.outputs == NIL)
		ada_reader_start(scan->reader, scan->criterion, ADA_PHYSICAL);
	MemoryContextSwitchTo(caller);
}

static TupleTableSlot *
iterate_scan(ForeignScanState *node)
{
	TableScan *scan = node->fdw_state;
	TupleTableSlot *slot = node->ss.ss_ScanTupleSlot;
	AdaRecord record;

	if (unlikely(!scan->is_started))
		start_search(scan);
	if (scan->aggregates.outputs != NIL)
		return aggregates_next(scan, slot) ? slot : ExecClearTuple(slot);

	while (!scan->finds_nothing &&
		   (scan->order.column != NULL
				? order_next(scan, &record)
				: ada_reader_next(scan->reader, &record)))
	{
		row_read(scan->rows, &record, slot);
		if (likely(!scan->holds_records) || holds_take(scan, record.isn, slot))
			return slot;
		ResetExprContext(node->ss.ps.ps_ExprContext);
	}
	scan->finds_nothing = true;
	return ExecClearTuple(slot);
}

static void
rescan(ForeignScanState *node)
{
	((TableScan *) node->fdw_state)->is_started = false;
}

static void
end_scan(ForeignScanState *node)
{
	TableScan *scan = node->fdw_state;

	order_end(scan);
	ada_reader_close(scan->reader);
	if (node->ss.ss_currentRelation != NULL)
		bound_table_detach(scan->table);
	else
		bound_table_close(scan->table);
}

static ParallelTableScanDesc
shared_heap_scan(void *shared)
{
	return (ParallelTableScanDesc) ((char *) shared +
									MAXALIGN(sizeof(SharedScan)));
}

static Size
estimate_shared(ForeignScanState *node, ParallelContext *parallel)
{
	TableScan *scan = node->fdw_state;

	return add_size(
		MAXALIGN(sizeof(SharedScan)),
		table_parallelscan_estimate(store_records(scan->table->file),
									node->ss.ps.state->es_snapshot));
}

static void
attach_shared(ForeignScanState *node, shm_toc *toc, void *shared)
{
	TableScan *scan = node->fdw_state;

	/*
	 * The old reader may be using the old shared memory.  And all processes
	 * must find the same candidates, so none may learn from earlier searches.
	 */
	ada_reader_close(scan->reader);
	scan->reader = ada_reader_open(arena_of(scan->context), scan->table->file);
	scan->options.claim = shared != NULL ? claim_portion : NULL;
	scan->options.claim_arg = shared;
	ada_reader_configure(scan->reader, &scan->options);
	scan->is_started = scan->has_searched = false;
	scan->shared = shared;
	store_share_scan(scan->table->file,
					 shared != NULL ? shared_heap_scan(shared) : NULL);
}

static void
initialize_shared(ForeignScanState *node, ParallelContext *parallel,
				  void *space)
{
	TableScan *scan = node->fdw_state;
	SharedScan *shared = space;

	pg_atomic_init_u64(&shared->next_portion, 0);
	pg_atomic_init_u64(&shared->records_read, 0);
	table_parallelscan_initialize(store_records(scan->table->file),
								  shared_heap_scan(shared),
								  node->ss.ps.state->es_snapshot);
	attach_shared(node, NULL, shared);
}

static void
reinitialize_shared(ForeignScanState *node, ParallelContext *parallel,
					void *space)
{
	TableScan *scan = node->fdw_state;

	pg_atomic_write_u64(&((SharedScan *) space)->next_portion, 0);
	table_parallelscan_reinitialize(store_records(scan->table->file),
									shared_heap_scan(space));
	attach_shared(node, NULL, space);
}

static void
shut_down(ForeignScanState *node)
{
	TableScan *scan = node->fdw_state;

	if (scan->shared == NULL)
		return;
	if (IsParallelWorker())
		pg_atomic_add_fetch_u64(&scan->shared->records_read,
								(int64) scan->table->file->records_read);
	else
		scan->records_read_by_workers +=
			pg_atomic_read_u64(&scan->shared->records_read);
	attach_shared(node, NULL, NULL);
}

void
scan_set_callbacks(FdwRoutine *routine)
{
	routine->BeginForeignScan = begin_scan;
	routine->IterateForeignScan = iterate_scan;
	routine->ReScanForeignScan = rescan;
	routine->EndForeignScan = end_scan;
	routine->EstimateDSMForeignScan = estimate_shared;
	routine->InitializeDSMForeignScan = initialize_shared;
	routine->ReInitializeDSMForeignScan = reinitialize_shared;
	routine->InitializeWorkerForeignScan = attach_shared;
	routine->ShutdownForeignScan = shut_down;
}
