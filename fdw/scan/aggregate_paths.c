/*
 * aggregate_paths.c
 *	  Answering aggregates and DISTINCT from the inverted lists.
 *
 * The scan gives one row for each value of a descriptor, holding the partial
 * aggregates of the records that have it, and an ordinary Agg node finishes
 * them.  So collations, HAVING, grouping by an expression, and stored values
 * that look alike in SQL all come out right without being known here.
 */
#include "postgres.h"

#include "catalog/pg_namespace.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/planmain.h"
#include "optimizer/planner.h"
#include "optimizer/prep.h"
#include "optimizer/tlist.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "scan/plan.h"

#define LEAVES                                                                \
	(PVC_INCLUDE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS |                       \
	 PVC_INCLUDE_PLACEHOLDERS)

static bool
is_never_null(RelOptInfo *rel, Expr *expr)
{
	const Column *column = column_of_expr(rel, expr);

	return IsA(expr, Const) ? !((Const *) expr)->constisnull
							: column != NULL && column->kind == COLUMN_ISN;
}

/* Is it evaluated for each record to some purpose?  A subplan may be. */
static bool
may_differ_each_time(Node *node)
{
	return contain_volatile_functions(node) || contain_subplans(node);
}

/* Tells what a Var or Aggref asks of the scan; false if that is too much. */
static bool
classify_output(RelOptInfo *rel, Expr *expr, OutputKind *kind,
				const Column **column)
{
	Aggref *aggregate = (Aggref *) expr;

	*kind = OUTPUT_VALUE;
	*column = NULL;
	if (IsA(expr, Aggref))
	{
		const char *name = get_func_name(aggregate->aggfnoid);

		if (aggregate->aggfilter != NULL || aggregate->aggdistinct != NIL ||
			aggregate->aggorder != NIL ||
			get_func_namespace(aggregate->aggfnoid) != PG_CATALOG_NAMESPACE)
			return false;
		if (aggregate->aggstar)
		{
			*kind = OUTPUT_COUNT_ROWS;
			return aggregate->aggfnoid == F_COUNT_;
		}
		if (aggregate->aggfnoid == F_COUNT_ANY)
			*kind = OUTPUT_COUNT;
		else if (aggregate->aggfnoid == F_SUM_INT4 ||
				 aggregate->aggfnoid == F_SUM_INT2)
			*kind = OUTPUT_SUM;
		else if (strcmp(name, "min") != 0 && strcmp(name, "max") != 0)
			return false;
		expr = linitial_node(TargetEntry, aggregate->args)->expr;
		if (*kind == OUTPUT_COUNT && is_never_null(rel, expr))
		{
			*kind = OUTPUT_COUNT_ROWS;
			return true;
		}
	}
	*column = column_of_expr(rel, expr);
	return *column != NULL && column_is_scalar_descriptor(*column) &&
		   ada_field_order((*column)->source.field) != ADA_BY_FLOAT;
}

/*
 * Collects the descriptors that the expressions are made of; false if there is
 * more to them.
 */
static bool
find_descriptors(RelOptInfo *rel, List *exprs, List **columns)
{
	ListCell *cell;

	*columns = NIL;
	if (may_differ_each_time((Node *) exprs) ||
		expression_returns_set((Node *) exprs))
		return false;
	foreach(cell, pull_var_clause((Node *) exprs, LEAVES))
	{
		const Column *column;
		OutputKind kind;

		if (!classify_output(rel, lfirst(cell), &kind, &column))
			return false;
		if (column != NULL)
			*columns = list_append_unique_ptr(*columns, (void *) column);
	}
	return true;
}

static Path *
make_scan_of_aggregates(PlannerInfo *root, RelOptInfo *rel, RelOptInfo *upper,
						PathTarget *target, List *columns, int workers)
{
	const SearchCost *search = &((TableInfo *) rel->fdw_private)->search;
	Cost cost = search->lists;
	double rows = 0;
	ForeignPath *path;
	ListCell *cell;

	if (!search->is_listed)
	{
		Cost io;
		Cost cpu = cost_of_reading(root, rel, search, 1, &io);

		cost += io + cpu / (workers > 0 ? parallel_divisor(workers) : 1);
	}
	cost *= Max(list_length(columns), 1);
	foreach(cell, columns)
	{
		double values = estimate_distinct_values(root, rel, lfirst(cell));

		/* With a condition, every list has to be compared with its result. */
		cost += values * cpu_index_tuple_cost;
		if (rel->baserestrictinfo != NIL)
			cost += rel->tuples * cpu_operator_cost * 0.2;
		rows += Min(values, search->matches);
	}
	rows = clamp_row_est(rows);
	path = make_upper_path(
		root, upper, target, rows, search->lists,
		cost + rows * (cpu_tuple_cost + target->cost.per_tuple),
		list_make1(rel));
	path->path.parallel_aware = workers > 0;
	path->path.parallel_workers = workers;
	return (Path *) path;
}

static double
count_groups(PlannerInfo *root, List *clauses, Path *input)
{
	return clauses == NIL
			   ? 1
			   : estimate_num_groups(
					 root,
					 get_sortgrouplist_exprs(clauses, root->processed_tlist),
					 input->rows, NULL, NULL);
}

static void
add_aggregation(PlannerInfo *root, RelOptInfo *upper, Path *input,
				AggSplit split)
{
	List *groups = root->parse->groupClause;
	AggClauseCosts costs = {0};

	get_agg_clause_costs(root, split, &costs);
	add_path(upper, (Path *) create_agg_path(
						root, upper, input, upper->reltarget,
						groups != NIL ? AGG_HASHED : AGG_PLAIN, split, groups,
						(List *) root->parse->havingQual, &costs,
						count_groups(root, groups, input)));
}

/* The grouping columns and the partial aggregates, as for a parallel plan. */
static PathTarget *
make_partial_target(PlannerInfo *root, PathTarget *final)
{
	PathTarget *partial = create_empty_pathtarget();
	List *others = list_make1(root->parse->havingQual);
	ListCell *cell;

	foreach(cell, final->exprs)
	{
		Index ref =
			get_pathtarget_sortgroupref(final, foreach_current_index(cell));

		if (ref != 0 && get_sortgroupref_clause_noerr(
							ref, root->parse->groupClause) != NULL)
			add_column_to_pathtarget(partial, lfirst(cell), ref);
		else
			others = lappend(others, lfirst(cell));
	}
	add_new_columns_to_pathtarget(partial,
								  pull_var_clause((Node *) others, LEAVES));
	foreach(cell, partial->exprs)
	{
		if (IsA(lfirst(cell), Aggref))
		{
			lfirst(cell) = copyObjectImpl(lfirst(cell));
			mark_partial_aggref(lfirst(cell), AGGSPLIT_INITIAL_SERIAL);
		}
	}
	return set_pathtarget_cost_width(root, partial);
}

static void
add_partial_tallies(PlannerInfo *root, RelOptInfo *rel, RelOptInfo *upper)
{
	PathTarget *target = make_partial_target(root, upper->reltarget);
	int workers =
		upper->consider_parallel ? parallel_workers_for(root, rel) : 0;
	List *columns;

	if (!root->parse->hasAggs && root->parse->groupClause == NIL)
		return;
	if (!find_descriptors(rel, target->exprs, &columns) ||
		(root->parse->groupClause != NIL && list_length(columns) != 1))
		return;
	add_aggregation(
		root, upper,
		make_scan_of_aggregates(root, rel, upper, target, columns, 0),
		AGGSPLIT_FINAL_DESERIAL);

	/* A count that has to test records can be shared out. */
	if (columns == NIL && workers > 0 &&
		!((TableInfo *) rel->fdw_private)->search.is_listed)
	{
		double rows = workers + 1;
		Path *partial =
			make_scan_of_aggregates(root, rel, upper, target, NIL, workers);

		add_aggregation(root, upper,
						(Path *) create_gather_path(root, upper, partial,
													target, NULL, &rows),
						AGGSPLIT_FINAL_DESERIAL);
	}
}

/*
 * A scan that gives each value once, for whoever does not care how often it
 * occurs; or NULL.
 */
static Path *
make_values_path(PlannerInfo *root, RelOptInfo *rel, RelOptInfo *upper)
{
	PathTarget *target = rel->cheapest_total_path->pathtarget;
	List *columns;

	if (!find_descriptors(rel, target->exprs, &columns) ||
		list_length(columns) != 1)
		return NULL;
	return make_scan_of_aggregates(root, rel, upper, target, columns, 0);
}

static bool
has_only_distinct_aggregates(PlannerInfo *root, RelOptInfo *upper)
{
	ListCell *cell;

	foreach(cell, pull_var_clause((Node *) list_make2(upper->reltarget->exprs,
													  root->parse->havingQual),
								  LEAVES))
	{
		if (!IsA(lfirst(cell), Aggref) ||
			lfirst_node(Aggref, cell)->aggdistinct == NIL ||
			may_differ_each_time(lfirst(cell)))
			return false;
	}
	return root->parse->hasAggs && root->parse->groupClause == NIL;
}

/* From 16 on, the planner has promised DISTINCT aggregates a sorted input. */
static Path *
sort_for_aggregates(PlannerInfo *root, RelOptInfo *upper, Path *input)
{
	if (root->group_pathkeys == NIL)
		return input;
	return (Path *) create_sort_path(root, upper, input, root->group_pathkeys,
									 -1);
}

static bool
may_be_tallied(PlannerInfo *root, RelOptInfo *rel)
{
	if (!pushdown_enabled || rel->reloptkind != RELOPT_BASEREL ||
		rel->fdw_private == NULL || IS_DUMMY_REL(rel) ||
		list_length(
			((TableInfo *) rel->fdw_private)->restriction.exact_clauses) !=
			list_length(rel->baserestrictinfo))
		return false;

	/*
	 * Older minor releases take such a scan for a join when they recheck a
	 * locked row.
	 */
	for (; root != NULL; root = root->parent_root)
	{
		if (root->parse->rowMarks != NIL ||
			(root->parse->commandType != CMD_SELECT &&
			 root->parse->commandType != CMD_INSERT))
			return false;
	}
	return true;
}

static void
get_upper_paths(PlannerInfo *root, UpperRelationKind stage, RelOptInfo *rel,
				RelOptInfo *upper, void *extra)
{
	Query *query = root->parse;
	Path *values;

	if (!may_be_tallied(root, rel))
		return;
	if (stage == UPPERREL_GROUP_AGG && query->groupingSets == NIL &&
		grouping_is_hashable(query->groupClause))
	{
		if (!has_only_distinct_aggregates(root, upper))
			add_partial_tallies(root, rel, upper);
		else if ((values = make_values_path(root, rel, upper)) != NULL)
			add_aggregation(root, upper,
							sort_for_aggregates(root, upper, values),
							AGGSPLIT_SIMPLE);
	}
	if (stage == UPPERREL_DISTINCT && !query->hasDistinctOn &&
		!query->hasTargetSRFs && grouping_is_hashable(query->distinctClause) &&
		(values = make_values_path(root, rel, upper)) != NULL)
		add_path(upper,
				 (Path *) create_agg_path(
					 root, upper, values, values->pathtarget, AGG_HASHED,
					 AGGSPLIT_SIMPLE, query->distinctClause, NIL, NULL,
					 count_groups(root, query->distinctClause, values)));
}

ForeignScan *
aggregate_plan(PlannerInfo *root, ForeignPath *path, List *tlist)
{
	RelOptInfo *rel = linitial(path->fdw_private);
	List *scan_tlist = add_to_flat_tlist(
		NIL, pull_var_clause((Node *) path->path.pathtarget->exprs, LEAVES));
	List *outputs = NIL;
	List *private;
	List *exprs;
	ListCell *cell;

	foreach(cell, scan_tlist)
	{
		const Column *column;
		OutputKind kind;

		classify_output(rel, lfirst_node(TargetEntry, cell)->expr, &kind,
						&column);
		outputs = list_concat(
			outputs,
			list_make2_int(kind, column != NULL ? column->attnum : 0));
	}
	private = plan_private(rel, &((TableInfo *) rel->fdw_private)->restriction,
						   &exprs);
	lfirst(list_nth_cell(private, PRIVATE_OUTPUTS)) = outputs;
	return make_foreignscan(tlist, NIL, 0, exprs, private, scan_tlist, NIL,
							NULL);
}

void
aggregate_paths_set_callbacks(FdwRoutine *routine)
{
	routine->GetForeignUpperPaths = get_upper_paths;
}
