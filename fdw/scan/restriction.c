/*
 * restriction.c
 *	  Sorting a table's clauses into those for the engine and those for SQL.
 */
#include "postgres.h"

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
	condition_flatten(condition_of_all(restriction->conditions), &shape,
					  exprs);
	return list_make5(list_make2_oid(info->relid, info->user), shape, NIL, NIL,
					  NIL);
}
