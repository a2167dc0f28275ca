/*
 * aggregate_paths.c
 *	  Answering aggregates and DISTINCT from the inverted lists.
 *
 * The scan gives one row for each value of a descriptor, or each combination
 * of several, with the partial aggregates of the records that have it, and an
 * ordinary Agg node finishes them.  So collations, HAVING, grouping by an
 * expression, and stored values that look alike in SQL all come out right
 * without being known here.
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

#include "scan/costs.h"

#define LEAVES                                                                \
	(PVC_INCLUDE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS |                       \
	 PVC_INCLUDE_PLACEHOLDERS)

static create_upper_paths_hook_type next_upper_paths_hook;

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

	*kind = IsA(expr, Aggref) ? OUTPUT_VALUE : OUTPUT_KEY;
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
	return *column != NULL && column_is_in_lists(*column);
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
	return list_length(*columns) <= ADA_MAX_WANTED_FIELDS;
}

static Path *
make_scan_of_aggregates(PlannerInfo *root, RelOptInfo *rel, RelOptInfo *upper,
						PathTarget *target, List *columns, bool is_grouped,
						int workers)
{
	const SearchCost *search = &((TableInfo *) rel->fdw_private)->search;
	Cost cost = search->lists;
	double rows = is_grouped;
	ForeignPath *path;
	ListCell *cell;

	if (!search->is_listed)
	{
		Cost io;
		Cost cpu = cost_of_reading(root, rel, search, 1, &io);

		cost += io + cpu / (workers > 0 ? parallel_divisor(workers) : 1);
	}
	cost *= is_grouped ? 1 : Max(list_length(columns), 1);
	foreach(cell, columns)
	{
		double values = estimate_distinct_values(root, rel, lfirst(cell));

		/* With a condition, every list has to be compared with its result. */
		cost += values * cpu_index_tuple_cost;
		if (is_grouped && list_length(columns) > 1)
			cost += rel->tuples * cpu_operator_cost;
		else if (rel->baserestrictinfo != NIL)
			cost += rel->tuples * cpu_operator_cost * 0.2;
		rows = is_grouped ? Min(rows * values, search->matches)
						  : rows + Min(values, search->matches);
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
	bool is_grouped = root->parse->groupClause != NIL;
	List *columns;

	if (!root->parse->hasAggs && root->parse->groupClause == NIL)
		return;
	if (!find_descriptors(rel, target->exprs, &columns) ||
		(is_grouped && columns == NIL))
		return;
	add_aggregation(root, upper,
					make_scan_of_aggregates(root, rel, upper, target, columns,
											is_grouped, 0),
					AGGSPLIT_FINAL_DESERIAL);

	/* A count that has to test records can be shared out. */
	if (columns == NIL && workers > 0 &&
		!((TableInfo *) rel->fdw_private)->search.is_listed)
	{
		double rows = workers + 1;
		Path *partial = make_scan_of_aggregates(root, rel, upper, target, NIL,
												false, workers);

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

	if (!find_descriptors(rel, target->exprs, &columns) || columns == NIL)
		return NULL;
	return make_scan_of_aggregates(root, rel, upper, target, columns, true, 0);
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

/* Older minor releases take such a scan for a join when they recheck a row. */
static bool
may_be_tallied(PlannerInfo *root, RelOptInfo *rel)
{
	const TableInfo *info = stored_table_info(rel);

	return pushdown_enabled && info != NULL &&
		   list_length(info->restriction.exact_clauses) ==
			   list_length(rel->baserestrictinfo) &&
		   is_never_rechecked(root);
}

static void
get_upper_paths(PlannerInfo *root, UpperRelationKind stage, RelOptInfo *rel,
				RelOptInfo *upper, void *extra)
{
	Query *query = root->parse;
	Path *values;

	if (rel->reloptkind != RELOPT_BASEREL || !may_be_tallied(root, rel))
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

static PathTarget *
target_for_child(PlannerInfo *root, RelOptInfo *parent, RelOptInfo *child,
				 PathTarget *target)
{
	target = copy_pathtarget(target);
	target->exprs = (List *) translate_for_child(root, (Node *) target->exprs,
												 child, parent);
	return target;
}

/* From the lists if the child is ours and can, and else from its rows. */
static Path *
partial_aggregates_of(PlannerInfo *root, RelOptInfo *parent, RelOptInfo *child,
					  PathTarget *target, bool *is_tallied)
{
	List *groups = root->parse->groupClause;
	RelOptInfo *upper = makeNode(RelOptInfo);
	AggClauseCosts costs = {0};
	List *columns;
	Path *input;

	upper->reloptkind = RELOPT_OTHER_UPPER_REL;
	upper->relids = child->relids;
	upper->reltarget = target_for_child(root, parent, child, target);
	upper->serverid = child->serverid;
	upper->fdwroutine = child->fdwroutine;
	if (may_be_tallied(root, child) &&
		find_descriptors(child, upper->reltarget->exprs, &columns) &&
		(groups == NIL || columns != NIL))
	{
		*is_tallied = true;
		return make_scan_of_aggregates(root, child, upper, upper->reltarget,
									   columns, groups != NIL, 0);
	}
	input = (Path *) create_projection_path(
		root, child, child->cheapest_total_path,
		target_for_child(root, parent, child, parent->reltarget));
	get_agg_clause_costs(root, AGGSPLIT_INITIAL_SERIAL, &costs);
	return (Path *) create_agg_path(root, upper, input, upper->reltarget,
									groups != NIL ? AGG_HASHED : AGG_PLAIN,
									AGGSPLIT_INITIAL_SERIAL, groups, NIL,
									&costs, count_groups(root, groups, input));
}

/* A parent of partitions or of heirs is no foreign table, so it takes a hook.
 */
static void
add_paths_for_parent(PlannerInfo *root, UpperRelationKind stage,
					 RelOptInfo *rel, RelOptInfo *upper, void *extra)
{
	List *children = NIL;
	List *paths = NIL;
	bool has_ours = false;
	bool is_tallied = false;
	PathTarget *target;
	ListCell *cell;
	Path *append;

	if (next_upper_paths_hook != NULL)
		next_upper_paths_hook(root, stage, rel, upper, extra);
	if (stage != UPPERREL_GROUP_AGG || rel->reloptkind != RELOPT_BASEREL ||
		rel->rtekind != RTE_RELATION ||
		!root->simple_rte_array[rel->relid]->inh ||
		(((GroupPathExtraData *) extra)->flags & GROUPING_CAN_PARTIAL_AGG) ==
			0 ||
		!grouping_is_hashable(root->parse->groupClause))
		return;
	for (int i = 1; i < root->simple_rel_array_size; i++)
	{
		RelOptInfo *child = root->simple_rel_array[i];

		if (child == NULL ||
			!bms_equal(child->top_parent_relids, rel->relids) ||
			root->simple_rte_array[i]->inh || IS_DUMMY_REL(child))
			continue;
		children = lappend(children, child);
		has_ours |= stored_table_info(child) != NULL;
	}
	target = has_ours ? make_partial_target(root, upper->reltarget) : NULL;
	if (target == NULL || may_differ_each_time((Node *) target->exprs))
		return;
	foreach(cell, children)
		paths = lappend(paths, partial_aggregates_of(root, rel, lfirst(cell),
													 target, &is_tallied));
	if (!is_tallied)
		return;
	append = (Path *) create_append_path(root, upper, paths, NIL, NIL, NULL, 0,
										 false, -1);
	append->pathtarget = target;
	add_aggregation(root, upper, append, AGGSPLIT_FINAL_DESERIAL);
}

void
aggregate_paths_install_hook(void)
{
	next_upper_paths_hook = create_upper_paths_hook;
	create_upper_paths_hook = add_paths_for_parent;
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
