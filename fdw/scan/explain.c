/*
 * explain.c
 *	  Showing a scan's command and buffers, in EXPLAIN and in the trace.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/formatting.h"
#include "utils/ruleutils.h"
#include "utils/snapmgr.h"

#include "base/host.h"
#include "base/trace.h"
#include "scan/scan.h"

static const char *
command_of(const TableScan *scan, const AdaCriterion *criterion)
{
	const Column *order = scan->order.column;

	if (criterion_is_constant(criterion, false))
		return "none";
	if (scan->aggregates.columns != NIL)
		return "L9";
	if (scan->options.shuns_lists)
		return "L2";
	if (order != NULL && order->kind != COLUMN_ISN)
		return "L3";
	if (criterion->field == &ada_isn_field && scan->aggregates.outputs == NIL)
		return "L1";
	if (!criterion_is_constant(criterion, true) ||
		scan->aggregates.outputs != NIL)
		return "S1";
	return order != NULL ? "L1" : "L2";
}

/* The descriptors that L3 or L9 reads; NULL for another command. */
static const char *
descriptors_of(const TableScan *scan)
{
	StringInfoData names;
	ListCell *cell;

	if (scan->order.column != NULL && scan->order.column->kind != COLUMN_ISN)
		return scan->order.column->source.field->name;
	initStringInfo(&names);
	foreach(cell, scan->aggregates.columns)
		appendStringInfo(&names, "%s%s", names.len > 0 ? ", " : "",
						 ((Column *) lfirst(cell))->source.field->name);
	return names.len > 0 ? names.data : NULL;
}

/*
 * A wrapper is not shown the plan nodes above it, so it cannot say where a
 * parameter comes from.  Each is shown by its number, as a client's is.
 */
static Node *
number_parameters(Node *node, void *context)
{
	if (node == NULL)
		return NULL;
	node = expression_tree_mutator(node, number_parameters, context);
	if (IsA(node, Param))
		((Param *) node)->paramkind = PARAM_EXTERN;
	return node;
}

static const char *
show_expr(void *context, Expr *expr)
{
	return deparse_expression(number_parameters((Node *) expr, NULL), context,
							  false, false);
}

static const char *
show_unknown(void *context, const AdaCriterion *criterion,
			 AdaComparator *comparator)
{
	Expr *comparand = unknown_comparand(criterion, comparator);

	return comparand != NULL ? show_expr(context, comparand) : NULL;
}

static bool
is_printable(const char *text)
{
	for (const unsigned char *c = (const unsigned char *) text; *c != 0; c++)
	{
		if (*c < ' ' || *c == 0x7F ||
			(IS_HIGHBIT_SET(*c) && GetDatabaseEncoding() != PG_UTF8))
			return false;
	}
	return strstr(text, ADA_REPLACEMENT_UTF8) == NULL;
}

static const char *
show_value(const AdaCodePage *page, AdaBytes bytes)
{
	AdaBuffer text = {.arena = current_arena()};
	char *hex;

	if (page != NULL)
	{
		ada_code_page_decode(page, bytes, &text);
		if (is_printable(ada_buffer_string(&text)))
			return quote_literal_cstr(ada_buffer_string(&text));
	}
	hex = palloc0(2 * bytes.length + 1);
	hex_encode((const char *) bytes.data, bytes.length, hex);
	return psprintf("X'%s'", asc_toupper(hex, strlen(hex)));
}

AdaBufferStyle
explain_buffer_style(List *deparse_context)
{
	return (AdaBufferStyle){.show_value = show_value,
							.show_unknown = show_unknown,
							.arg = deparse_context};
}

static AdaBufferPairs
pairs_to_show(const TableScan *scan, AdaCriterion *criterion,
			  List *deparse_context)
{
	AdaBufferStyle style = explain_buffer_style(deparse_context);

	style.has_length_prefixes = scan->has_parameters;
	return scan_buffers(criterion, &style);
}

static const char *
name_in_buffer(const AdaField *field)
{
	return field == &ada_isn_field ? "ISN" : field->name;
}

static const char *
describe_saved(AdaBufferPair *pair, List *deparse_context)
{
	const Condition *leaf;

	if (pair->direct == NULL)
		return psprintf("%s: %s%s with %s", pair->command_id,
						pair->is_negated ? "NOT " : "",
						ada_buffer_string(&pair->search),
						pair->shown_values.length > 0
							? ada_buffer_string(&pair->shown_values)
							: "no values");
	if (pair->direct->test == NULL)
		return psprintf("%s: %d values or ranges of %s", pair->command_id,
						pair->direct->values.count,
						name_in_buffer(pair->direct->field));
	leaf = ((LeafTest *) pair->direct->test_arg)->leaf;
	if (leaf->column == NULL)
		return psprintf("%s: %s %s", pair->command_id,
						leaf->kind == CONDITION_CTID ? "the record at"
													 : "all if",
						show_expr(deparse_context, leaf->test));
	return psprintf("%s: each value of %s where %s", pair->command_id,
					name_in_buffer(leaf->column->source.field),
					show_expr(deparse_context, leaf->test));
}

static void
explain_buffers(AdaBufferPairs pairs, List *deparse_context, ExplainState *es)
{
	AdaBufferPair *first = pairs.items[0];
	List *saved = NIL;

	ExplainPropertyText("Search Buffer", ada_buffer_string(&first->search),
						es);
	if (first->shown_values.length > 0)
		ExplainPropertyText("Value Buffer",
							ada_buffer_string(&first->shown_values), es);
	for (int i = 1; i < pairs.count; i++)
	{
		const char *text = describe_saved(pairs.items[i], deparse_context);

		if (es->format == EXPLAIN_FORMAT_TEXT)
			ExplainPropertyText("Saved List", text, es);
		else
			saved = lappend(saved, (char *) text);
	}
	if (saved != NIL)
		ExplainPropertyList("Saved Lists", saved, es);
}

static void
explain_scan(ForeignScanState *node, ExplainState *es)
{
	TableScan *scan = node->fdw_state;
	List *deparse_context =
		set_deparse_context_plan(es->deparse_cxt, node->ss.ps.plan, NIL);
	AdaCriterion *criterion;
	AdaBufferPairs pairs;

	/* auto_explain comes when there is no active snapshot any more. */
	PushActiveSnapshot(node->ss.ps.state->es_snapshot);
	criterion = scan_criterion(scan, true);
	PopActiveSnapshot();
	pairs = pairs_to_show(scan, criterion, deparse_context);

	if (node->ss.ss_currentRelation == NULL)
		ExplainPropertyText("Table", scan->table->map->name, es);
	ExplainPropertyText("Adabas Command", command_of(scan, criterion), es);
	if (descriptors_of(scan) != NULL)
		ExplainPropertyText("Descriptor", descriptors_of(scan), es);
	if (scan->order.descending)
		ExplainPropertyText("Direction", "descending", es);
	if (pairs.count > 0)
		explain_buffers(pairs, deparse_context, es);
	if (scan->aggregates.outputs == NIL)
		ExplainPropertyText("Format Buffer",
							row_reader_format_buffer(scan->rows), es);

	/* Workers can report only to a scan that they share. */
	if (es->analyze)
		ExplainPropertyUInteger(node->ss.ps.worker_instrument != NULL &&
										!node->ss.ps.plan->parallel_aware
									? "Records Read by Leader"
									: "Records Read",
								NULL,
								scan->table->file->records_read +
									scan->records_read_by_workers,
								es);
}

void
trace_scan(TableScan *scan, AdaCriterion *criterion)
{
	AdaBufferPair *first;
	AdaBufferPairs pairs;

	pairs = pairs_to_show(scan, criterion, NIL);
	first = pairs.count > 0 ? pairs.items[0] : NULL;
	trace_command(command_of(scan, criterion), scan->table->binding.id,
				  first ? ada_buffer_string(&first->search) : NULL,
				  first ? ada_buffer_string(&first->shown_values) : NULL,
				  row_reader_format_buffer(scan->rows));
}

void
explain_set_callbacks(FdwRoutine *routine)
{
	routine->ExplainForeignScan = explain_scan;
}
