/*
 * restriction.c
 *	  Sorting a table's clauses into those for the engine and those for SQL.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "optimizer/optimizer.h"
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

/* The items of fdw_private that all plans have. */
List *
plan_private(RelOptInfo *rel, const Restriction *restriction, List **exprs)
{
	const TableInfo *info = rel->fdw_private;
	List *shape = NIL;

	*exprs = NIL;
	condition_flatten(condition_of_all(list_concat_copy(
						  restriction->conditions, info->implied)),
					  &shape, exprs);
	return list_concat(list_make5(list_make2_oid(info->relid, info->user),
								  shape, NIL, NIL, NIL),
					   list_make2(NULL, NIL));
}

List *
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

bool
listed_columns_to_read(RelOptInfo *rel, const Restriction *restriction,
					   List **columns)
{
	const TableInfo *info = rel->fdw_private;
	ListCell *cell;

	*columns = NIL;
	foreach(cell, columns_to_read(rel, extract_actual_clauses(
										   restriction->local_clauses, false)))
	{
		Column *column = lfirst_int(cell) > 0
							 ? &info->map->columns[lfirst_int(cell) - 1]
							 : NULL;

		if (column == NULL ||
			!(column->kind == COLUMN_ISN || column_is_in_lists(column)))
		{
			*columns = NIL;
			return false;
		}
		if (column->kind != COLUMN_ISN)
			*columns = lappend(*columns, column);
	}
	return true;
}

bool
is_never_rechecked(PlannerInfo *root)
{
	for (; root != NULL; root = root->parent_root)
	{
		if (root->parse->rowMarks != NIL || root->parse->hasModifyingCTE ||
			(root->parse->commandType != CMD_SELECT &&
			 root->parse->commandType != CMD_INSERT))
			return false;
	}
	return true;
}

TableInfo *
table_info_of(RelOptInfo *rel)
{
	return IS_SIMPLE_REL(rel) && rel->fdw_private != NULL &&
				   !IS_DUMMY_REL(rel) && server_is_ours(rel->serverid)
			   ? rel->fdw_private
			   : NULL;
}

TableInfo *
stored_table_info(RelOptInfo *rel)
{
	TableInfo *info = table_info_of(rel);

	return info != NULL && !info->map->is_live ? info : NULL;
}
