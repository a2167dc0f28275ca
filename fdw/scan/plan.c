/*
 * plan.c
 *	  Sizing a table for the planner, and turning a path into a plan.
 */
#include "postgres.h"

#include "access/sysattr.h"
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

static List *
columns_to_read(RelOptInfo *rel, List *local_exprs)
{
	Bitmapset *used = NULL;
	List *attnums = NIL;

	pull_varattnos((Node *) rel->reltarget->exprs, rel->relid, &used);
	pull_varattnos((Node *) local_exprs, rel->relid, &used);
	for (int member = -FirstLowInvalidHeapAttributeNumber - 1;
		 (member = bms_next_member(used, member)) >= 0;)
		attnums =
			lappend_int(attnums, member + FirstLowInvalidHeapAttributeNumber);
	return attnums;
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
	lfirst(list_nth_cell(private, PRIVATE_ORDER)) = path->fdw_private;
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
