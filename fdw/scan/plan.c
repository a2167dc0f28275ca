/*
 * plan.c
 *	  Sizing a table for the planner, and turning a path into a plan.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "access/table.h"
#include "optimizer/optimizer.h"
#include "optimizer/planmain.h"
#include "optimizer/restrictinfo.h"

#include "scan/plan.h"

bool pushdown_enabled = true;

Restriction
restriction_of_clauses(RelOptInfo *rel, List *clauses)
{
	const TableInfo *info = rel->fdw_private;
	Restriction restriction = {NIL, NIL, NIL};
	ListCell *cell;

	foreach(cell, clauses)
	{
		RestrictInfo *clause = lfirst_node(RestrictInfo, cell);
		Condition *condition = NULL;
		bool is_exact = false;

		/* A Result node above the scan tests those. */
		if (clause->pseudoconstant)
			continue;
		if (pushdown_enabled)
			condition = condition_of_clause(
				info->map, rel, clause, list_length(clauses) == 1, &is_exact);
		if (condition != NULL)
			restriction.conditions =
				lappend(restriction.conditions, condition);
		if (is_exact)
			restriction.exact_clauses =
				lappend(restriction.exact_clauses, clause);
		else
			restriction.local_clauses =
				lappend(restriction.local_clauses, clause);
	}
	return restriction;
}

/* The column that an expression simply is, or NULL. */
const Column *
column_of_expr(RelOptInfo *rel, Expr *expr)
{
	const TableInfo *info = rel->fdw_private;
	Var *var;

	while (IsA(expr, RelabelType))
		expr = ((RelabelType *) expr)->arg;
	var = (Var *) expr;
	if (!IsA(var, Var) || (Index) var->varno != rel->relid ||
		var->varlevelsup != 0 || var->varattno <= 0)
		return NULL;
	return &info->map->columns[var->varattno - 1];
}

static void
get_relation_size(PlannerInfo *root, RelOptInfo *rel, Oid relid)
{
	TableInfo *info = palloc0(sizeof(TableInfo));

	info->relid = relid;
	info->user = rel->userid;
	rel->fdw_private = info;
	estimate_table(root, rel);
}

/* The items of fdw_private that all plans have. */
List *
plan_private(RelOptInfo *rel, const Restriction *restriction, List **exprs)
{
	const TableInfo *info = rel->fdw_private;
	List *shape = NIL;

	*exprs = NIL;
	condition_flatten(condition_of_all(restriction->conditions), &shape,
					  exprs);
	return list_make5(list_make2_oid(info->relid, info->user), shape, NIL, NIL,
					  NIL);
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
