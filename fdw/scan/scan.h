/*
 * scan.h
 *	  Executing scans.
 */
#ifndef ADABAS_SCAN_H
#define ADABAS_SCAN_H

#include "commands/explain.h"
#include "foreign/fdwapi.h"
#include "port/atomics.h"
#include "utils/tuplesort.h"

#include "adabas/search.h"
#include "scan/condition.h"
#include "table/bound_table.h"
#include "table/row.h"

/*
 * What the processes of a parallel scan share.  A heap scan's state follows.
 */
typedef struct SharedScan
{
	pg_atomic_uint64 next_portion;
	pg_atomic_uint64 records_read; /* by the workers */
} SharedScan;

/* Reading in the order of a column. */
typedef struct ScanOrder
{
	const Column *column; /* NULL for no order */
	bool descending;
	bool nulls_first;
	bool is_promised;
	int stretches_read; /* of the two: NULLs and other values */
	AdaValueSet values;
	Tuplesortstate *sort; /* if the inverted lists cannot give the order */
	TupleTableSlot *sort_input;
	TupleTableSlot *sort_output;
} ScanOrder;

/* Giving partial aggregates: one pass for all columns, or one for each. */
typedef struct ScanAggregates
{
	List *outputs;
	List *columns;
	bool is_grouped;
	int pass;
	bool in_pass;
} ScanAggregates;

typedef struct TableScan
{
	ForeignScanState *node;
	MemoryContext context; /* of the whole scan */
	BoundTable *table;
	Condition *condition;
	RowReader *rows;
	AdaReader *reader;
	AdaReaderOptions options;
	bool has_parameters; /* from other plan nodes */

	/* The part of the condition that each search evaluates, and the rest. */
	Condition *varying;
	Condition *standing;
	bool has_searched;
	bool never_finds;

	/* The current search. */
	MemoryContext search_context;
	bool is_started;
	bool finds_nothing;
	const AdaCriterion *criterion; /* NULL for all records */

	ScanOrder order;
	ScanAggregates aggregates;

	/* For a scan that holds each record before it returns it. */
	bool holds_records;

	ExprState *local_quals;

	MemoryContext refetch_context; /* of the row that FOR UPDATE held last */

	SharedScan *shared;
	uint64 records_read_by_workers;
} TableScan;

/* scan_search.c: the results are in the current context. */
extern AdaCriterion *scan_criterion(TableScan *scan, bool is_explaining);

/* Sets aside the conditions that no rescan changes. */
extern void scan_split_condition(TableScan *scan);

/* Sets scan->criterion, and says whether any record can match. */
extern bool scan_prepare_search(TableScan *scan);

/* Has the reader do without records, if the lists have all these columns. */
extern bool scan_want_only(TableScan *scan, List *columns);

/* There are none for a constant criterion. */
extern AdaBufferPairs scan_buffers(AdaCriterion *criterion,
								   const AdaBufferStyle *style);

/* order.c */
extern void order_start(TableScan *scan);
extern bool order_next(TableScan *scan, AdaRecord *record);
extern void order_end(TableScan *scan);

/* aggregate_scan.c */
extern void aggregates_init(TableScan *scan, List *outputs);
extern bool aggregates_next(TableScan *scan, TupleTableSlot *slot);

/* holds.c */
extern StoreAccess holds_prepare(TableScan *scan, Relation relation,
								 int eflags);
extern bool holds_take(TableScan *scan, AdaIsn isn, TupleTableSlot *slot);

/* explain.c */
extern void trace_scan(TableScan *scan, AdaCriterion *criterion);

/* How values are shown; those of parameters as in that context. */
extern AdaBufferStyle explain_buffer_style(List *deparse_context);

/* analyze.c: a record as a row of the sample.  Resets the scratch context. */
extern HeapTuple sample_row(RowReader *reader, const TableMap *map,
							const AdaRecord *record, TupleTableSlot *slot,
							MemoryContext scratch);

/* Each fills in its callbacks. */
extern void scan_set_callbacks(FdwRoutine *routine);
extern void holds_set_callbacks(FdwRoutine *routine);
extern void explain_set_callbacks(FdwRoutine *routine);
extern void analyze_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_SCAN_H */
