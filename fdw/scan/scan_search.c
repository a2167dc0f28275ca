/*
 * scan_search.c
 *	  What a scan searches for now, both to run it and to show it.
 */
#include "postgres.h"

#include "base/host.h"
#include "scan/scan.h"

AdaCriterion *
scan_criterion(TableScan *scan, bool is_explaining)
{
	Evaluator evaluator = {.parent = &scan->node->ss.ps,
						   .is_explaining = is_explaining,
						   .reader = is_explaining ? NULL : scan->reader};

	if (scan->condition == NULL)
		return ada_criterion(current_arena(), ADA_MATCH_ALL_OF);
	return ada_choose_derived(
		scan->reader, current_arena(),
		condition_to_criterion(scan->condition, &evaluator));
}

AdaBufferPairs
scan_buffers(AdaCriterion *criterion, const AdaBufferStyle *style)
{
	AdaBufferPairs pairs = {0};
	AdaError error;

	if (criterion_is_constant(criterion, true) ||
		criterion_is_constant(criterion, false) ||
		ada_buffers_write(current_arena(), criterion, style, &pairs, &error))
		return pairs;
	if (error.cause == ADA_CAUSE_LIMIT)
		ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
				errmsg("%s", error.message),
				errhint("Set adabas_fdw.pushdown to off."));
	raise_engine_error(&error);
}
