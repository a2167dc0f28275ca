/*
 * key_join.c
 *	  Letting the keys of a hash join become one search.
 *
 *	Hash Join
 *	  -> Foreign Scan, which searches for "column = ANY (keys)"
 *	  -> Hash
 *		   -> Adabas Keys, which notes the key of each row that passes
 *
 * Unlike a nested loop, that intersects the keys' lists with those of the
 * table's other conditions, and fetches the records in order, each page once.
 * The keys are NULL until all are known, or if they are too many.  The scan
 * then passes all records, so the join is right whatever runs first.
 */
#include "postgres.h"

#include "nodes/extensible.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/paramassign.h"
#include "optimizer/paths.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "scan/costs.h"

/* Reading the whole file is as quick if the keys have more of its records. */
#define MAX_SHARE 0.25

/* About what the search takes for each key. */
#define BYTES_PER_KEY 256

typedef struct KeysState
{
	CustomScanState node;
	ExprState *key;
	Oid type;
	ParamExecData *result;
	MemoryContext context; /* of the keys */
	ArrayBuildState *keys; /* NULL once they are too many, or complete */
} KeysState;

static set_join_pathlist_hook_type next_join_hook;

static void
forget_keys(KeysState *state)
{
	state->result->isnull = true;
	MemoryContextReset(state->context);
	state->keys = initArrayResult(state->type, state->context, false);
}

static void
begin_keys(CustomScanState *node, EState *estate, int eflags)
{
	const CustomScan *plan = (const CustomScan *) node->ss.ps.plan;
	KeysState *state = (KeysState *) node;

	node->custom_ps =
		list_make1(ExecInitNode(linitial(plan->custom_plans), estate, eflags));
	state->key = ExecInitExpr(linitial(plan->custom_exprs), &node->ss.ps);
	state->type = exprType(linitial(plan->custom_exprs));
	state->result =
		&estate->es_param_exec_vals[intVal(linitial(plan->custom_private))];
	state->context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas join keys", ALLOCSET_DEFAULT_SIZES);
	forget_keys(state);
}

static TupleTableSlot *
next_row(ScanState *node)
{
	KeysState *state = (KeysState *) node;
	TupleTableSlot *row = ExecProcNode(linitial(state->node.custom_ps));
	TupleTableSlot *slot = ExecClearTuple(node->ss_ScanTupleSlot);
	bool is_null;
	Datum key;

	if (TupIsNull(row))
	{
		if (state->keys != NULL)
			*state->result = (ParamExecData){
				NULL, makeArrayResult(state->keys, state->context), false};
		state->keys = NULL;
		return slot;
	}
	slot_getallattrs(row);
	memcpy(slot->tts_values, row->tts_values, sizeof(Datum) * row->tts_nvalid);
	memcpy(slot->tts_isnull, row->tts_isnull, row->tts_nvalid);
	node->ps.ps_ExprContext->ecxt_scantuple = ExecStoreVirtualTuple(slot);
	if (state->keys == NULL)
		return slot;
	key = ExecEvalExprSwitchContext(state->key, node->ps.ps_ExprContext,
									&is_null);
	if (!is_null)
		accumArrayResult(state->keys, key, false, state->type, state->context);
	if ((size_t) state->keys->nelems * BYTES_PER_KEY > get_hash_memory_limit())
		state->keys = NULL;
	return slot;
}

/* Under EvalPlanQual, ExecScan would take us for a join that was pushed down.
 */
static TupleTableSlot *
execute_keys(CustomScanState *node)
{
	ProjectionInfo *projection = node->ss.ps.ps_ProjInfo;
	TupleTableSlot *row;

	ResetExprContext(node->ss.ps.ps_ExprContext);
	row = next_row(&node->ss);
	return projection == NULL || TupIsNull(row) ? row
												: ExecProject(projection);
}

static void
end_keys(CustomScanState *node)
{
	ExecEndNode(linitial(node->custom_ps));
}

static void
rescan_keys(CustomScanState *node)
{
	forget_keys((KeysState *) node);
	ExecReScan(linitial(node->custom_ps));
}

static Node *
create_keys_state(CustomScan *plan)
{
	static const CustomExecMethods methods = {.CustomName = "Adabas Keys",
											  .BeginCustomScan = begin_keys,
											  .ExecCustomScan = execute_keys,
											  .EndCustomScan = end_keys,
											  .ReScanCustomScan = rescan_keys};
	KeysState *state = palloc0(sizeof(KeysState));

	NodeSetTag(state, T_CustomScanState);
	state->node.methods = &methods;
	return (Node *) state;
}

static const CustomScanMethods keys_plan_methods = {"Adabas Keys",
													create_keys_state};

static Plan *
plan_keys(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *tlist,
		  List *clauses, List *children)
{
	CustomScan *plan = makeNode(CustomScan);

	plan->scan.plan.targetlist = tlist;
	plan->custom_plans = children;
	plan->custom_scan_tlist =
		copyObjectImpl(((Plan *) linitial(children))->targetlist);
	plan->custom_private = list_make1(linitial(path->custom_private));
	plan->custom_exprs = list_make1(lsecond(path->custom_private));
	plan->methods = &keys_plan_methods;
	return &plan->scan.plan;
}

static Path *
make_keys_path(Path *input, Expr *key, int parameter)
{
	static const CustomPathMethods methods = {.CustomName = "Adabas Keys",
											  .PlanCustomPath = plan_keys};
	CustomPath *path = makeNode(CustomPath);

	path->path = *input;
	path->path.type = T_CustomPath;
	path->path.pathtype = T_CustomScan;
	path->path.parallel_aware = path->path.parallel_safe = false;
	path->path.total_cost += input->rows * cpu_tuple_cost;
	path->custom_paths = list_make1(input);
	path->custom_private = list_make2(makeInteger(parameter), key);
	path->methods = &methods;
	return &path->path;
}

/* If a parameter changed the keys, a rescan could still search for the old. */
static bool
keys_stay_the_same(PlannerInfo *root)
{
	for (PlannerInfo *level = root; level != NULL; level = level->parent_root)
	{
		if (level->hasRecursion ||
			(level != root && level->plan_params != NIL))
			return false;
	}
	return is_never_rechecked(root);
}

/* As hash_inner_and_outer() finds them. */
static List *
find_hash_clauses(RelOptInfo *join, RelOptInfo *outer, RelOptInfo *inner,
				  JoinType type, List *clauses)
{
	List *found = NIL;
	ListCell *cell;

	foreach(cell, clauses)
	{
		RestrictInfo *clause = lfirst(cell);

		if (!clause->can_join || !OidIsValid(clause->hashjoinoperator) ||
			!OidIsValid(get_commutator(clause->hashjoinoperator)) ||
			(IS_OUTER_JOIN(type) &&
			 RINFO_IS_PUSHED_DOWN(clause, join->relids)))
			continue;
		clause->outer_is_left =
			bms_is_subset(clause->left_relids, outer->relids);
		if (bms_is_subset(clause->outer_is_left ? clause->right_relids
												: clause->left_relids,
						  inner->relids) &&
			(clause->outer_is_left ||
			 bms_is_subset(clause->right_relids, outer->relids)))
			found = lappend(found, clause);
	}
	return found;
}

/* The equality on a descriptor that leaves the fewest records; or NULL. */
static Condition *
choose_key(PlannerInfo *root, RelOptInfo *rel, List *clauses, double keys,
		   double *least_share)
{
	const TableInfo *info = rel->fdw_private;
	Condition *best = NULL;
	ListCell *cell;

	*least_share = MAX_SHARE;
	foreach(cell, clauses)
	{
		bool is_exact;
		Condition *condition = condition_of_clause(
			info->map, rel, lfirst(cell), false, &is_exact);
		double share;

		if (condition == NULL || !condition_is_equality(condition) ||
			!(condition->column->kind == COLUMN_ISN ||
			  column_is_scalar_descriptor(condition->column)))
			continue;
		share = keys * clause_selectivity(root, lfirst(cell), (int) rel->relid,
										  JOIN_INNER, NULL);
		if (share < *least_share)
			best = condition;
		*least_share = Min(*least_share, share);
	}
	return best;
}

static void
add_key_join(PlannerInfo *root, RelOptInfo *join, RelOptInfo *outer,
			 RelOptInfo *inner, JoinType type, JoinPathExtraData *extra)
{
	Path *keys = inner->cheapest_total_path;
	Param *array = makeNode(Param);
	List *clauses =
		find_hash_clauses(join, outer, inner, type, extra->restrictlist);
	double share;
	Condition *equality = choose_key(root, outer, clauses, keys->rows, &share);
	Expr *key = equality != NULL ? equality->compiled->argument : NULL;
	List *shape = NIL;
	List *exprs = NIL;
	JoinCostWorkspace costs;
	SearchCost search;
	ForeignPath *scan;
	HashPath *path;

	if (key == NULL ||
		keys->rows * BYTES_PER_KEY > (double) get_hash_memory_limit() ||
		!OidIsValid(get_array_type(exprType((Node *) key))))
		return;
	*array = (Param){.xpr = array->xpr,
					 .paramkind = PARAM_EXEC,
					 .paramid = assign_special_exec_param(root),
					 .paramtype = get_array_type(exprType((Node *) key)),
					 .paramtypmod = -1,
					 .paramcollid = exprCollation((Node *) key),
					 .location = -1};
	condition_flatten(condition_among_keys(equality, (Expr *) array), &shape,
					  &exprs);
	search = estimate_keys(outer, keys->rows, share);
	scan = make_table_path(root, outer, &search, NULL, 1, 1);
	scan->path.parallel_safe = false;
	path_set_private(scan, PRIVATE_JOIN_KEYS, list_make2(shape, exprs));
	keys = make_keys_path(keys, key, array->paramid);
	initial_cost_hashjoin(root, &costs, type, clauses, &scan->path, keys,
						  extra, false);
	path =
		create_hashjoin_path(root, join, type, &costs, extra, &scan->path,
							 keys, false, extra->restrictlist, NULL, clauses);

	/* The executor builds the hash table first, if the scan is slower to
	 * start. */
	scan->path.startup_cost += keys->total_cost;
	scan->path.total_cost += keys->total_cost;
	add_path(join, (Path *) path);
}

static void
add_join_paths(PlannerInfo *root, RelOptInfo *join, RelOptInfo *outer,
			   RelOptInfo *inner, JoinType type, JoinPathExtraData *extra)
{
	if (next_join_hook != NULL)
		next_join_hook(root, join, outer, inner, type, extra);
	if (pushdown_enabled && enable_hashjoin &&
		(type == JOIN_INNER || type == JOIN_SEMI || type == JOIN_RIGHT) &&
		outer->reloptkind == RELOPT_BASEREL &&
		stored_table_info(outer) != NULL &&
		bms_is_empty(outer->lateral_relids) &&
		bms_is_empty(join->lateral_relids) &&
		inner->cheapest_total_path->param_info == NULL &&
		keys_stay_the_same(root))
		add_key_join(root, join, outer, inner, type, extra);
}

void
key_join_install_hook(void)
{
	RegisterCustomScanMethods(&keys_plan_methods);
	next_join_hook = set_join_pathlist_hook;
	set_join_pathlist_hook = add_join_paths;
}
