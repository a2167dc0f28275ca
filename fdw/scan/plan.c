/*
 * plan.c
 *	  Sizing a table for the planner, and turning a path into a plan.
 */
#include "postgres.h"

#include "optimizer/optimizer.h"
#include "optimizer/planmain.h"
#include "optimizer/restrictinfo.h"

#include "scan/plan.h"

static void
get_relation_size(PlannerInfo *root, RelOptInfo *rel, Oid relid)
{
	TableInfo *info = palloc0(sizeof(TableInfo));

	info->relid = relid;
	info->user = rel->userid;
	rel->fdw_private = info;
	estimate_table(root, rel);
}

static ForeignScan *
get_plan(PlannerInfo *root, RelOptInfo *rel, Oid relid, ForeignPath *path,
		 List *tlist, List *clauses, Plan *outer)
{
	Restriction restriction;
	List *local_exprs;
	List *private;
	List *exprs;

	if (IS_UPPER_REL(rel))
		return aggregate_plan(root, path, tlist);

	restriction = path->path.param_info == NULL
					  ? ((TableInfo *) rel->fdw_private)->restriction
					  : restriction_of_clauses(rel, clauses);

	/*
	 * The planner has put the clauses in the order in which they may be
	 * tested.
	 */
	local_exprs = extract_actual_clauses(
		list_difference_ptr(clauses, restriction.exact_clauses), false);
	private = plan_private(rel, &restriction, &exprs);
	lfirst(list_nth_cell(private, PRIVATE_COLUMNS)) =
		columns_to_read(rel, local_exprs);
	for (int i = PRIVATE_ORDER; i < list_length(path->fdw_private); i++)
		lfirst(list_nth_cell(private, i)) = list_nth(path->fdw_private, i);
	return make_foreignscan(
		tlist, local_exprs, rel->relid, exprs, private, NIL,
		extract_actual_clauses(restriction.exact_clauses, false), NULL);
}

void
plan_set_callbacks(FdwRoutine *routine)
{
	routine->GetForeignRelSize = get_relation_size;
	routine->GetForeignPlan = get_plan;
}
