/*
 * paths.c
 *	  The ways to scan a table: plain, in order, as the inner side of a nested
 *	  loop, and in parallel.
 */
#include "postgres.h"

#include <math.h>

#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "utils/typcache.h"

#include "scan/costs.h"

/* In a smaller file, no other way is worth trying than the plain search. */
#define MIN_PAGES_TO_CHOOSE 10

/* Fewer ISNs are collected in no time. */
#define MIN_STREAMED 1000

/* Passing so many entries of a list takes as long as fetching one record. */
#define ENTRIES_PER_FETCH 16

/*
 * The cost of making rows of the matches, and of testing the local clauses on
 * them.
 */
static Cost
cost_of_rows(PlannerInfo *root, RelOptInfo *rel, const SearchCost *search)
{
	const TableInfo *info = rel->fdw_private;
	QualCost local;

	cost_qual_eval(&local, info->restriction.local_clauses, root);
	return search->matches * (cpu_tuple_cost + local.per_tuple) +
		   search->rows * rel->reltarget->cost.per_tuple;
}

ForeignPath *
make_table_path(PlannerInfo *root, RelOptInfo *rel, const SearchCost *search,
				Relids outer, double loops, double processes)
{
	Cost io;
	Cost cpu = cost_of_reading(root, rel, search, loops, &io) +
			   cost_of_rows(root, rel, search);

	return make_scan_path(root, rel, clamp_row_est(search->rows / processes),
						  search->lists, search->lists + io + cpu / processes,
						  outer);
}

void
path_set_private(ForeignPath *path, int item, void *value)
{
	while (list_length(path->fdw_private) <= item)
		path->fdw_private = lappend(path->fdw_private, NULL);
	lfirst(list_nth_cell(path->fdw_private, item)) = value;
}

/*
 * The column whose order, in an inverted list or by ISN, is that of the path
 * key.  A column that an outer join above may set to NULL does not match.
 */
static const Column *
column_in_order(RelOptInfo *rel, PathKey *key)
{
	ListCell *cell;

	foreach(cell, rel->reltarget->exprs)
	{
		const Column *column = column_of_expr(rel, lfirst(cell));

		if (column != NULL &&
			find_ec_member_matching_expr(key->pk_eclass, lfirst(cell),
										 rel->relids) != NULL &&
			(column->kind == COLUMN_ISN ||
			 column_is_scalar_descriptor(column)) &&
			conversion_keeps_order(&column->conversion,
								   key->pk_eclass->ec_collation) &&
			key->pk_opfamily == lookup_type_cache(column->conversion.type,
												  TYPECACHE_BTREE_OPFAMILY)
									->btree_opf)
			return column;
	}
	return NULL;
}

/*
 * Do all the conditions bound the reading itself, so that there is no search
 * before it?
 */
static bool
are_all_on(List *conditions, const Column *column)
{
	ListCell *cell;

	foreach(cell, conditions)
	{
		if (((Condition *) lfirst(cell))->column != column)
			return false;
	}
	return true;
}

/* The one descriptor whose list has all that the scan is to give; or NULL. */
static const Column *
covering_column(RelOptInfo *rel)
{
	const TableInfo *info = rel->fdw_private;
	List *columns;

	return info->search.is_listed && info->implied == NIL &&
				   listed_columns_to_read(rel, &info->restriction, &columns) &&
				   list_length(columns) == 1
			   ? linitial(columns)
			   : NULL;
}

static void
cost_logical_read(PlannerInfo *root, RelOptInfo *rel, const Column *column,
				  Path *path)
{
	const TableInfo *info = rel->fdw_private;
	const SearchCost *search = &info->search;
	bool is_bounded = are_all_on(info->restriction.conditions, column);
	double listed = is_bounded ? search->candidates : info->records;
	double weight = pow(estimate_correlation(rel, column), 2);
	Cost scattered =
		index_pages_fetched(search->candidates, info->pages, 0, root) *
		random_page_cost;
	Cost together =
		Min(ceil(listed / Max(info->records, 1) * info->pages) * seq_page_cost,
			scattered);

	path->startup_cost = is_bounded ? cpu_operator_cost * 100 : search->lists;
	path->total_cost = search->lists + cost_of_rows(root, rel, search) +
					   listed * cpu_index_tuple_cost;
	if (column != covering_column(rel))
		path->total_cost += search->candidates * cpu_tuple_cost + scattered +
							weight * (together - scattered);
}

/*
 * With so few candidates, even the first lies too far down another list.  The
 * costs cannot show that, since they assume that records come from disk.
 */
static bool
is_quicker_to_sort(const TableInfo *info, const Column *column)
{
	return column->kind != COLUMN_ISN &&
		   !are_all_on(info->restriction.conditions, column) &&
		   pow(info->search.candidates, 2) * ENTRIES_PER_FETCH < info->records;
}

/* Under a LIMIT, reading a range in order need not collect all of it first. */
static const Column *
column_to_stream(RelOptInfo *rel)
{
	const TableInfo *info = rel->fdw_private;
	List *conditions = info->restriction.conditions;
	const Column *column;

	if (!rel->consider_startup || conditions == NIL ||
		!info->search.is_listed || info->search.candidates < MIN_STREAMED)
		return NULL;
	column = ((Condition *) linitial(conditions))->column;
	return column != NULL && column_is_in_lists(column) &&
				   are_all_on(conditions, column)
			   ? column
			   : NULL;
}

/* Without a key, the order is only the way to get at the values. */
static void
add_ordered_path(PlannerInfo *root, RelOptInfo *rel, const Column *column,
				 PathKey *key)
{
	const SearchCost *search = &((TableInfo *) rel->fdw_private)->search;
	ForeignPath *path;

	if (column == NULL || is_quicker_to_sort(rel->fdw_private, column))
		return;
	path = make_table_path(root, rel, search, rel->lateral_relids, 1, 1);
	if (column->kind != COLUMN_ISN)
		cost_logical_read(root, rel, column, &path->path);
	else if (!search->uses_lists)
		path->path.total_cost +=
			search->candidates * cpu_index_tuple_cost +
			(search->reads_no_records ? rel->pages * seq_page_cost : 0);
	path->path.pathkeys = key != NULL ? list_make1(key) : NIL;
	path_set_private(path, PRIVATE_ORDER,
					 list_make4_int(column->attnum,
									key != NULL && pathkey_is_descending(key),
									key != NULL && key->pk_nulls_first,
									key != NULL));
	add_path(rel, (Path *) path);
}

/* For the order that the query wants, and for those that a merge join could
 * use. */
static void
add_ordered_paths(PlannerInfo *root, RelOptInfo *rel)
{
	const TableInfo *info = rel->fdw_private;

	if (root->query_pathkeys != NIL)
		add_ordered_path(root, rel,
						 column_in_order(rel, linitial(root->query_pathkeys)),
						 linitial(root->query_pathkeys));
	for (int i = -1; rel->has_eclass_joins &&
					 (i = bms_next_member(rel->eclass_indexes, i)) >= 0;)
	{
		EquivalenceClass *class = list_nth(root->eq_classes, i);
		PathKey *key;

		if (!eclass_useful_for_merging(root, class, rel) ||
			class->ec_has_volatile)
			continue;
		key = make_canonical_pathkey(root, class,
									 linitial_oid(class->ec_opfamilies),
									 BTLessStrategyNumber, false);
		add_ordered_path(root, rel, column_in_order(rel, key), key);
	}
	if (!info->search.reads_no_records && info->pages > MIN_PAGES_TO_CHOOSE)
		add_ordered_path(root, rel, covering_column(rel), NULL);
	add_ordered_path(root, rel, column_to_stream(rel), NULL);
}

static bool
is_member_for_column(PlannerInfo *root, RelOptInfo *rel,
					 EquivalenceClass *class, EquivalenceMember *member,
					 void *arg)
{
	return column_of_expr(rel, member->em_expr) == arg;
}

/*
 * The clauses that could be tested in a scan of the table, given rows of
 * others.
 */
static List *
movable_join_clauses(PlannerInfo *root, RelOptInfo *rel)
{
	const TableMap *map = ((TableInfo *) rel->fdw_private)->map;
	List *clauses = list_copy(rel->joininfo);
	List *movable = NIL;
	ListCell *cell;

	for (int i = 0; rel->has_eclass_joins && i < map->ncolumns; i++)
		clauses = list_concat(clauses,
							  generate_implied_equalities_for_column(
								  root, rel, is_member_for_column,
								  &map->columns[i], rel->lateral_referencers));
	foreach(cell, clauses)
	{
		if (join_clause_is_movable_to(lfirst(cell), rel))
			movable = lappend(movable, lfirst(cell));
	}
	return movable;
}

/*
 * As for an index scan: the rows of the smallest relation that gives
 * parameters.
 */
static double
count_loops(PlannerInfo *root, Relids outer)
{
	double loops = 0;

	for (int relid = -1; (relid = bms_next_member(outer, relid)) >= 0;)
	{
		RelOptInfo *rel = relid < root->simple_rel_array_size
							  ? root->simple_rel_array[relid]
							  : NULL;

		if (rel != NULL && rel->rows > 0 && (loops == 0 || rel->rows < loops))
			loops = rel->rows;
	}
	return Max(loops, 1);
}

List *
ways_to_probe(PlannerInfo *root, RelOptInfo *rel)
{
	List *ways = NIL;
	ListCell *cell;

	foreach(cell, movable_join_clauses(root, rel))
	{
		RestrictInfo *clause = lfirst(cell);
		Relids outer = bms_del_member(
			bms_union(clause->clause_relids, rel->lateral_relids),
			(int) rel->relid);

		if (!bms_is_empty(outer))
			ways = list_append_unique_ptr(
				ways, get_baserel_parampathinfo(root, rel, outer));
	}
	return ways;
}

static void
add_parameterized_paths(PlannerInfo *root, RelOptInfo *rel)
{
	ListCell *cell;

	foreach(cell, ways_to_probe(root, rel))
	{
		const ParamPathInfo *parameters = lfirst(cell);
		Relids outer = parameters->ppi_req_outer;
		SearchCost search = estimate_probe(root, rel, parameters->ppi_clauses,
										   count_loops(root, outer));

		if (search.uses_lists)
			add_path(rel,
					 (Path *) make_table_path(root, rel, &search, outer,
											  count_loops(root, outer), 1));
	}
}

/*
 * As in costsize.c: the leader does less, the more workers it has to listen
 * to.
 */
double
parallel_divisor(int workers)
{
	return workers +
		   (parallel_leader_participation ? Max(1.0 - 0.3 * workers, 0) : 0);
}

int
parallel_workers_for(PlannerInfo *root, RelOptInfo *rel)
{
	const TableInfo *info = rel->fdw_private;

	if (!rel->consider_parallel || !bms_is_empty(rel->lateral_relids))
		return 0;
	return compute_parallel_worker(
		rel,
		info->search.uses_lists ? Min(info->search.candidates, info->pages)
								: info->pages,
		-1, max_parallel_workers_per_gather);
}

/* Alone, and shared among workers. */
static void
add_plain_paths(PlannerInfo *root, RelOptInfo *rel, const SearchCost *search,
				bool is_sequential)
{
	int workers =
		search->reads_no_records ? 0 : parallel_workers_for(root, rel);

	for (int is_shared = false; is_shared <= (workers > 0); is_shared++)
	{
		ForeignPath *path =
			make_table_path(root, rel, search, rel->lateral_relids, 1,
							is_shared ? parallel_divisor(workers) : 1);

		if (is_sequential)
			path_set_private(path, PRIVATE_IS_SEQUENTIAL, makeBoolean(true));
		path->path.parallel_aware = is_shared;
		path->path.parallel_workers = is_shared ? workers : 0;
		(is_shared ? add_partial_path : add_path)(rel, (Path *) path);
	}
}

static void
get_paths(PlannerInfo *root, RelOptInfo *rel, Oid relid)
{
	const TableInfo *info = rel->fdw_private;
	SearchCost search = info->search;

	add_plain_paths(root, rel, &search, false);
	if (!pushdown_enabled)
		return;
	if (search.uses_lists && !search.reads_no_records &&
		search.candidates > info->records / 2 &&
		info->pages > MIN_PAGES_TO_CHOOSE)
	{
		search.uses_lists = search.is_listed = false;
		search.lists = 0;
		add_plain_paths(root, rel, &search, true);
	}
	add_ordered_paths(root, rel);
	add_parameterized_paths(root, rel);
}

static bool
scan_is_parallel_safe(PlannerInfo *root, RelOptInfo *rel, RangeTblEntry *entry)
{
	return true;
}

/* For joins of one partition with another. */
static List *
reparameterize(PlannerInfo *root, List *private, RelOptInfo *child)
{
	return private;
}

void
paths_set_callbacks(FdwRoutine *routine)
{
	routine->GetForeignPaths = get_paths;
	routine->IsForeignScanParallelSafe = scan_is_parallel_safe;
	routine->ReparameterizeForeignPathByChild = reparameterize;
}
