/*
 * estimate.c
 *	  Row counts and costs.
 *
 * The inverted lists know how many records have a value, so conditions on
 * descriptors are counted, not guessed, for as long as that is cheap.  All
 * else goes by PostgreSQL's statistics.
 */
#include "postgres.h"

#include <math.h>

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_statistic.h"
#include "miscadmin.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "storage/bufmgr.h"
#include "utils/rel.h"
#include "utils/selfuncs.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "base/options.h"
#include "scan/plan.h"
#include "table/bound_table.h"

/*
 * The blocks that one estimate may read, with statistics to fall back on and
 * without.
 */
#define BLOCKS_IF_ANALYZED 16
#define BLOCKS_UNLESS_ANALYZED 512

/*
 * As parts of cpu_operator_cost: adding an ISN to a list, and testing a
 * field's stored bytes.
 */
#define ISN_COST 0.1
#define FILTER_COST 1.0

#define RECORDS_PER_PAGE 40.0

typedef struct Estimator
{
	BoundTable *table;
	AdaReader *reader;
	double records;
	int budget;

	/*
	 * Under security by value, counting all records would tell of hidden ones,
	 * and counting the others may mean reading the file.  Nor do counts help
	 * if they miss most records, because those are still pending changes.
	 */
	bool may_count;
} Estimator;

static get_relation_stats_hook_type next_stats_hook;

/* As for a table: by its size, and how full its pages were last found. */
static double
guess_records(Relation records)
{
	BlockNumber pages = RelationGetNumberOfBlocks(records);
	double density = 0;

	if (records->rd_rel->relpages > 0 && records->rd_rel->reltuples > 0)
		density = records->rd_rel->reltuples / records->rd_rel->relpages;
	else if (pages > 0)
	{
		Buffer buffer = ReadBuffer(records, 0);

		LockBuffer(buffer, BUFFER_LOCK_SHARE);
		density = PageGetMaxOffsetNumber(BufferGetPage(buffer));
		UnlockReleaseBuffer(buffer);
	}
	return pages * density;
}

static void
estimator_open(Estimator *estimator, Oid relid, Oid user)
{
	Relation relation = table_open(relid, NoLock);
	double counted = 0;
	AdaFile *file;

	estimator->table = bound_table_attach(
		relation, OidIsValid(user) ? user : GetUserId(), STORE_ESTIMATE,
		ActiveSnapshotSet() ? GetActiveSnapshot() : GetTransactionSnapshot());
	file = estimator->table->file;
	estimator->reader = ada_reader_open(current_arena(), file);
	if (store_hides_records(file))
		estimator->records =
			RelationGetNumberOfBlocks(store_records(file)) * RECORDS_PER_PAGE;
	else
	{
		estimator->records = counted =
			(double) ada_count(estimator->reader, NULL);
		if (store_has_skipped_changes(file))
			estimator->records =
				Max(counted, guess_records(store_records(file)));
	}

	/* A plan for a new, empty file may be kept while a loop fills it. */
	if (counted == 0 && store_records(file)->rd_rel->reltuples < 0)
		estimator->records = Max(estimator->records, 10 * RECORDS_PER_PAGE);
	estimator->may_count =
		!store_hides_records(file) && 2 * counted >= estimator->records;
	estimator->budget = relation->rd_rel->reltuples > 0
							? BLOCKS_IF_ANALYZED
							: BLOCKS_UNLESS_ANALYZED;
}

static void
estimator_close(Estimator *estimator)
{
	ada_reader_close(estimator->reader);
	bound_table_close(estimator->table);
}

static double
share_of(Estimator *estimator, const AdaCriterion *criterion)
{
	return ada_estimate_share(estimator->reader, criterion, estimator->records,
							  estimator->budget);
}

/*
 * Might a sub- or superdescriptor answer for the field, once the values are
 * known?
 */
static bool
leads_derived(const AdaFdt *fdt, const AdaField *field)
{
	for (int i = 0; i < fdt->ndescriptors; i++)
	{
		const AdaField *derived = fdt->descriptors[i];
		bool is_usable =
			(derived->kind == ADA_SUB || derived->kind == ADA_SUPER) &&
			derived->parts[0].parent == field;

		for (int part = 1; is_usable && part < derived->nparts; part++)
			is_usable =
				!ada_field_has(derived->parts[part].parent, ADA_NU | ADA_NC) &&
				!ada_field_repeats(derived->parts[part].parent);
		if (is_usable)
			return true;
	}
	return false;
}

/* Can the lists narrow the condition or, if "wholly", decide it? */
static bool
is_listed(const TableMap *map, const Condition *condition, bool wholly)
{
	bool needs_all = wholly || condition->kind == CONDITION_OR;
	const AdaField *field;
	ListCell *cell;

	if (condition->kind == CONDITION_CONSTANT ||
		condition->kind == CONDITION_CTID)
		return true;
	if (condition->column != NULL)
	{
		field = condition->column->source.field;
		return field == &ada_isn_field || ada_field_has(field, ADA_DE) ||
			   (!wholly && condition->compiled->kind == TEST_COMPARE &&
				condition->compiled->comparator == ADA_EQ &&
				leads_derived(map->fdt, field));
	}
	check_stack_depth();
	foreach(cell, condition->operands)
	{
		if (is_listed(map, lfirst(cell), wholly) != needs_all)
			return !needs_all;
	}
	return needs_all;
}

static double
count_distinct(Estimator *estimator, const AdaField *field)
{
	if (field == &ada_isn_field || ada_field_has(field, ADA_UQ))
		return estimator->records;
	return estimator->may_count
			   ? ada_estimate_distinct(estimator->reader, field,
									   estimator->records)
			   : DEFAULT_NUM_DISTINCT;
}

/* What it costs to show a test every value of a descriptor. */
static Cost
cost_of_value_tests(PlannerInfo *root, Estimator *estimator,
					const Condition *condition)
{
	Cost cost = 0;
	QualCost test;
	ListCell *cell;

	foreach(cell, condition->operands)
		cost += cost_of_value_tests(root, estimator, lfirst(cell));
	if (condition->column == NULL || value_test_narrows(condition->compiled))
		return cost;
	cost_qual_eval_node(&test, (Node *) condition->test, root);
	return count_distinct(estimator, condition->column->source.field) *
		   (test.per_tuple + cpu_operator_cost);
}

/* The clauses, sorted by how their share of the records is to be found. */
typedef struct Shares
{
	List *counted_conditions; /* exact, on descriptors and known values */
	List *counted;
	List *listed; /* others that the lists narrow */
	List *tested; /* the rest of those that have a condition */
	List *local;
	Cost test_cost;
} Shares;

static Shares
sort_clauses(PlannerInfo *root, RelOptInfo *rel, Estimator *estimator)
{
	const TableInfo *info = rel->fdw_private;
	Shares shares = {0};
	ListCell *cell;

	foreach(cell, rel->baserestrictinfo)
	{
		RestrictInfo *clause = lfirst(cell);
		Evaluator evaluator = {.root = root};
		Condition *condition = NULL;
		bool is_exact;

		if (pushdown_enabled && !clause->pseudoconstant)
			condition = condition_of_clause(
				info->map, rel, clause,
				list_length(rel->baserestrictinfo) == 1, &is_exact);
		if (condition == NULL)
			shares.local = lappend(shares.local, clause);
		else if (!is_listed(info->map, condition, false))
			shares.tested = lappend(shares.tested, clause);
		else if (is_exact && is_listed(info->map, condition, true) &&
				 condition_to_criterion(condition, &evaluator) != NULL &&
				 !evaluator.met_unknown &&
				 (condition->column == NULL ||
				  value_test_narrows(condition->compiled)))
		{
			shares.counted = lappend(shares.counted, clause);
			shares.counted_conditions =
				lappend(shares.counted_conditions, condition);
		}
		else
		{
			shares.listed = lappend(shares.listed, clause);
			shares.test_cost +=
				cost_of_value_tests(root, estimator, condition);
		}
	}
	return shares;
}

static Selectivity
selectivity(PlannerInfo *root, RelOptInfo *rel, List *clauses)
{
	return clauselist_selectivity(root, clauses, (int) rel->relid, JOIN_INNER,
								  NULL);
}

/*
 * The share that a sub- or superdescriptor leaves, if one is going to be
 * chosen.
 */
static double
share_of_derived(PlannerInfo *root, Estimator *estimator, List *conditions)
{
	Evaluator evaluator = {.root = root};
	AdaCriterion *criterion =
		condition_to_criterion(condition_of_all(conditions), &evaluator);

	criterion =
		ada_choose_derived(estimator->reader, current_arena(), criterion);
	if (criterion->kind == ADA_MATCH_ALL_OF && criterion->noperands > 0)
		criterion = criterion->operands[0];
	return criterion->kind == ADA_MATCH_VALUES &&
				   ada_field_is_derived(criterion->field)
			   ? share_of(estimator, criterion)
			   : ADA_UNKNOWN_SHARE;
}

static SearchCost
estimate_search(PlannerInfo *root, RelOptInfo *rel, Estimator *estimator)
{
	const TableInfo *info = rel->fdw_private;
	Shares shares = sort_clauses(root, rel, estimator);
	SearchCost search = {.uses_lists =
							 shares.counted != NIL || shares.listed != NIL,
						 .is_listed = true};
	Evaluator evaluator = {.root = root};
	bool can_count = estimator->may_count && estimator->records > 0;
	double share = ADA_UNKNOWN_SHARE;
	ListCell *cell;

	foreach(cell, info->restriction.conditions)
		search.is_listed &= is_listed(info->map, lfirst(cell), true);
	if (shares.counted != NIL && can_count)
		share = share_of(
			estimator,
			condition_to_criterion(condition_of_all(shares.counted_conditions),
								   &evaluator));
	if (share == ADA_UNKNOWN_SHARE)
		share = selectivity(root, rel, shares.counted);
	search.candidates =
		estimator->records * share * selectivity(root, rel, shares.listed);
	search.matches = search.candidates * selectivity(root, rel, shares.tested);

	share =
		search.is_listed || !can_count
			? ADA_UNKNOWN_SHARE
			: share_of_derived(root, estimator, info->restriction.conditions);
	if (share != ADA_UNKNOWN_SHARE)
	{
		search.uses_lists = true;
		search.candidates = Min(search.candidates, estimator->records * share);
		search.matches = Min(search.matches, search.candidates);
	}
	search.rows =
		clamp_row_est(search.matches * selectivity(root, rel, shares.local));
	if (search.uses_lists)
		search.lists =
			shares.test_cost +
			cpu_operator_cost * (100 + search.candidates * ISN_COST);
	return search;
}

void
estimate_table(PlannerInfo *root, RelOptInfo *rel)
{
	TableInfo *info = rel->fdw_private;
	Estimator estimator;
	Relation records;

	estimator_open(&estimator, info->relid, info->user);
	records = store_records(estimator.table->file);

	/* A change of the file's definition then invalidates the plan. */
	root->glob->relationOids =
		lappend_oid(root->glob->relationOids, RelationGetRelid(records));
	info->map = estimator.table->map;
	info->distinct_values = palloc0(sizeof(double) * info->map->ncolumns);
	info->records = rel->tuples = estimator.records;
	info->pages = rel->pages = RelationGetNumberOfBlocks(records);
	info->restriction = restriction_of_clauses(rel, rel->baserestrictinfo);
	info->search = estimate_search(root, rel, &estimator);
	rel->rows = info->search.rows;
	estimator_close(&estimator);
}

/*
 * One search of many that a nested loop makes; uses_lists says if the join
 * clauses help.
 */
SearchCost
estimate_probe(PlannerInfo *root, RelOptInfo *rel, List *join_clauses)
{
	const TableInfo *info = rel->fdw_private;
	SearchCost search = info->search;
	List *listed = NIL;
	ListCell *cell;

	foreach(cell, join_clauses)
	{
		bool is_exact;
		Condition *condition = condition_of_clause(
			info->map, rel, lfirst(cell), false, &is_exact);

		if (condition != NULL && is_listed(info->map, condition, false) &&
			(condition->column == NULL ||
			 value_test_narrows(condition->compiled)))
			listed = lappend(listed, lfirst(cell));
	}
	search.uses_lists = listed != NIL;
	search.candidates =
		clamp_row_est(info->records * selectivity(root, rel, listed));
	search.lists = cpu_operator_cost * (100 + search.candidates * ISN_COST);
	search.matches = search.rows =
		clamp_row_est(search.rows * selectivity(root, rel, join_clauses));
	return search;
}

/*
 * The CPU cost of fetching and testing the candidates; *io gets that of their
 * pages.
 */
Cost
cost_of_reading(PlannerInfo *root, RelOptInfo *rel, const SearchCost *search,
				double loops, Cost *io)
{
	const TableInfo *info = rel->fdw_private;
	double filters =
		search->is_listed
			? 0
			: list_length(info->restriction.conditions) * FILTER_COST;
	double all_pages = Max(info->pages, 1);
	double pages;

	if (!search->uses_lists)
	{
		*io = seq_page_cost * info->pages;
		return info->records * cpu_operator_cost * (1 + filters);
	}

	/*
	 * As for a bitmap scan: the more pages, the nearer to each other they are.
	 */
	pages = loops > 1 ? index_pages_fetched(search->candidates * loops,
											info->pages, 0, root) /
							loops
					  : Min(2 * all_pages * search->candidates /
								(2 * all_pages + search->candidates),
							all_pages);
	*io = pages * (random_page_cost - (random_page_cost - seq_page_cost) *
										  sqrt(Min(pages / all_pages, 1)));
	return search->candidates *
		   (cpu_index_tuple_cost + cpu_operator_cost * filters);
}

double
estimate_distinct_values(PlannerInfo *root, RelOptInfo *rel,
						 const Column *column)
{
	const TableInfo *info = rel->fdw_private;
	Estimator estimator;
	double *values = &info->distinct_values[column->attnum - 1];

	if (*values == 0)
	{
		estimator_open(&estimator, info->relid, info->user);
		*values = count_distinct(&estimator, column->source.field);
		estimator_close(&estimator);
	}
	return *values;
}

/* A row of pg_statistic that has only the number of distinct values. */
static HeapTuple
make_statistics(double distinct)
{
	Relation catalog = table_open(StatisticRelationId, AccessShareLock);
	Datum values[Natts_pg_statistic] = {0};
	bool nulls[Natts_pg_statistic] = {false};
	HeapTuple row;

	for (int i = Anum_pg_statistic_stanumbers1 - 1; i < Natts_pg_statistic;
		 i++)
		nulls[i] = true;
	values[Anum_pg_statistic_stadistinct - 1] =
		Float4GetDatum((float4) distinct);
	row = heap_form_tuple(RelationGetDescr(catalog), values, nulls);
	table_close(catalog, AccessShareLock);
	return row;
}

/* The base relation of ours that a range table entry is, or NULL. */
static RelOptInfo *
our_relation(PlannerInfo *root, RangeTblEntry *entry)
{
	for (int i = 1; entry->relkind == RELKIND_FOREIGN_TABLE &&
					i < root->simple_rel_array_size;
		 i++)
	{
		RelOptInfo *rel = root->simple_rel_array[i];

		if (root->simple_rte_array[i] == entry && rel != NULL &&
			rel->fdw_private != NULL && server_is_ours(rel->serverid))
			return rel;
	}
	return NULL;
}

/*
 * Until ANALYZE has run, joins and groups go by the number of a descriptor's
 * values.
 */
static bool
get_statistics(PlannerInfo *root, RangeTblEntry *entry, AttrNumber attnum,
			   VariableStatData *statistics)
{
	RelOptInfo *rel = attnum > 0 ? our_relation(root, entry) : NULL;
	const TableInfo *info = rel != NULL ? rel->fdw_private : NULL;
	const Column *column = info != NULL && info->map != NULL
							   ? &info->map->columns[attnum - 1]
							   : NULL;

	if (column == NULL ||
		!(column->kind == COLUMN_ISN || column_is_scalar_descriptor(column)) ||
		SearchSysCacheExists3(STATRELATTINH, ObjectIdGetDatum(entry->relid),
							  Int16GetDatum(attnum), BoolGetDatum(false)))
		return next_stats_hook != NULL &&
			   next_stats_hook(root, entry, attnum, statistics);
	statistics->statsTuple =
		make_statistics(estimate_distinct_values(root, rel, column));
	statistics->freefunc = heap_freetuple;
	statistics->acl_ok = true;
	return true;
}

void
estimate_install_hook(void)
{
	next_stats_hook = get_relation_stats_hook;
	get_relation_stats_hook = get_statistics;
}
