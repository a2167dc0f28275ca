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
#include "utils/lsyscache.h"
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
#define ISN_COST 0.4
#define FILTER_COST 1.0

/* Likewise: seeking a value in a list, and one of many in order. */
#define SEEK_COST 180
#define KEY_COST 60

/* The engine reads the lists of a probe's other conditions after so many. */
#define RECORDS_PER_READ_IN_VAIN 128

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
guess_records(Relation records, BlockNumber pages)
{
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
estimator_attach(Estimator *estimator, const TableInfo *info)
{
	*estimator = (Estimator){
		.table = bound_table_attach(
			table_open(info->relid, NoLock),
			OidIsValid(info->user) ? info->user : GetUserId(), STORE_ESTIMATE,
			ActiveSnapshotSet() ? GetActiveSnapshot()
								: GetTransactionSnapshot())};
}

static void
estimator_count(Estimator *estimator, BlockNumber pages)
{
	AdaFile *file = estimator->table->file;
	double counted = 0;

	estimator->reader = ada_reader_open(current_arena(), file);
	if (store_hides_records(file))
		estimator->records = pages * RECORDS_PER_PAGE;
	else
	{
		estimator->records = counted =
			(double) ada_count(estimator->reader, NULL);
		if (store_has_skipped_changes(file))
			estimator->records =
				Max(counted, guess_records(store_records(file), pages));
	}

	/* A plan for a new, empty file may be kept while a loop fills it. */
	if (counted == 0 && store_records(file)->rd_rel->reltuples < 0)
		estimator->records = Max(estimator->records, 10 * RECORDS_PER_PAGE);
	estimator->may_count =
		!store_hides_records(file) && 2 * counted >= estimator->records;
	estimator->budget = estimator->table->relation->rd_rel->reltuples > 0
							? BLOCKS_IF_ANALYZED
							: BLOCKS_UNLESS_ANALYZED;
}

static void
estimator_close(Estimator *estimator)
{
	if (estimator->reader != NULL)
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

double
estimate_correlation(RelOptInfo *rel, const Column *column)
{
	const TableInfo *info = rel->fdw_private;
	double correlation = column != NULL && column->kind == COLUMN_ISN;
	HeapTuple row =
		column == NULL || correlation > 0
			? NULL
			: SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(info->relid),
							  Int16GetDatum(column->attnum),
							  BoolGetDatum(false));
	AttStatsSlot slot;

	if (!HeapTupleIsValid(row))
		return correlation;
	if (get_attstatsslot(&slot, row, STATISTIC_KIND_CORRELATION, InvalidOid,
						 ATTSTATSSLOT_NUMBERS))
	{
		correlation = slot.numbers[0];
		free_attstatsslot(&slot);
	}
	ReleaseSysCache(row);
	return correlation;
}

/* The column that all the conditions with lists test; or NULL. */
static const Column *
only_listed_column(const TableMap *map, List *conditions)
{
	const Column *column = NULL;
	ListCell *cell;

	foreach(cell, conditions)
	{
		const Condition *condition = lfirst(cell);

		if (!is_listed(map, condition, false))
			continue;
		if (condition->column == NULL ||
			(column != NULL && column != condition->column))
			return NULL;
		column = condition->column;
	}
	return column;
}

/* Do the conditions leave each column that is to be read just one value? */
static bool
needs_no_records(RelOptInfo *rel, const Restriction *restriction)
{
	const TableInfo *info = rel->fdw_private;
	List *columns;
	ListCell *cell;

	if (info->implied != NIL ||
		!listed_columns_to_read(rel, restriction, &columns))
		return false;
	foreach(cell, restriction->conditions)
	{
		const Condition *condition = lfirst(cell);

		if (!is_listed(info->map, condition, true))
			return false;
		if (condition_is_equality(condition))
			columns = list_delete_ptr(columns, (void *) condition->column);
	}
	return columns == NIL && pushdown_enabled;
}

/* The share that is left by all operands.  *listed gains the share of each. */
static double
count_shares(Estimator *estimator, const AdaCriterion *criterion,
			 double *listed)
{
	bool is_and = criterion->kind == ADA_MATCH_ALL_OF;
	double product = 1;
	double sum = 0;

	for (int i = 0; i < (is_and ? criterion->noperands : 1); i++)
	{
		double share =
			share_of(estimator, is_and ? criterion->operands[i] : criterion);

		if (share == ADA_UNKNOWN_SHARE)
			return share;
		product *= share;
		sum += share;
	}
	*listed += sum;
	return product;
}

/* No clause of the table stands for them, so there are no statistics. */
static double
share_of_implied(PlannerInfo *root, const TableInfo *info,
				 Estimator *estimator, SearchCost *search)
{
	double product = 1;
	ListCell *cell;

	foreach(cell, info->implied)
	{
		Evaluator evaluator = {.root = root};
		double share = ADA_UNKNOWN_SHARE;

		if (!is_listed(info->map, lfirst(cell), true))
			continue;
		if (estimator->may_count && estimator->records > 0)
			share = share_of(estimator,
							 condition_to_criterion(lfirst(cell), &evaluator));
		product *= share != ADA_UNKNOWN_SHARE ? share : DEFAULT_MATCH_SEL;
		search->uses_lists = true;
	}
	return product;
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
	double listed =
		0; /* the share of the records in all lists that are read */
	ListCell *cell;

	foreach(cell, info->restriction.conditions)
		search.is_listed &= is_listed(info->map, lfirst(cell), true);
	if (shares.counted != NIL && can_count)
		share = count_shares(
			estimator,
			condition_to_criterion(condition_of_all(shares.counted_conditions),
								   &evaluator),
			&listed);
	if (share == ADA_UNKNOWN_SHARE)
		share = selectivity(root, rel, shares.counted);
	search.candidates = estimator->records * share *
						selectivity(root, rel, shares.listed) *
						share_of_implied(root, info, estimator, &search);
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
	search.reads_no_records = needs_no_records(rel, &info->restriction);
	if (!search.uses_lists)
		return search;
	search.lists =
		shares.test_cost +
		cpu_operator_cost *
			(SEEK_COST +
			 Max(search.candidates, estimator->records * listed) * ISN_COST);
	search.correlation = estimate_correlation(
		rel, only_listed_column(info->map, info->restriction.conditions));
	return search;
}

/* A look-up by key gives one row, however many records there are. */
static bool
is_look_up(const TableInfo *info)
{
	ListCell *cell;

	foreach(cell, info->restriction.conditions)
	{
		const Condition *condition = lfirst(cell);

		if (condition_is_equality(condition) &&
			(condition->column->kind == COLUMN_ISN ||
			 (condition->column->kind == COLUMN_SCALAR &&
			  ada_field_has(condition->column->source.field, ADA_UQ))))
			return true;
	}
	return false;
}

void
estimate_table(PlannerInfo *root, RelOptInfo *rel)
{
	TableInfo *info = rel->fdw_private;
	Estimator estimator;
	Relation records;

	estimator_attach(&estimator, info);
	records = store_records(estimator.table->file);

	/* A change of the file's definition then invalidates the plan. */
	root->glob->relationOids =
		lappend_oid(root->glob->relationOids, RelationGetRelid(records));
	info->map = estimator.table->map;
	info->distinct_values = palloc0(sizeof(double) * info->map->ncolumns);
	info->pages = rel->pages = RelationGetNumberOfBlocks(records);
	info->restriction = restriction_of_clauses(rel, rel->baserestrictinfo);
	if (pushdown_enabled)
		info->implied = conditions_implied_by_joins(info->map, rel);
	if (is_look_up(info))
	{
		info->records = rel->tuples = info->pages * RECORDS_PER_PAGE;
		info->search = (SearchCost){.uses_lists = true,
									.is_listed = true,
									.lists = cpu_operator_cost * SEEK_COST,
									.candidates = 1,
									.matches = 1,
									.rows = 1};
	}
	else
	{
		estimator_count(&estimator, info->pages);
		info->records = rel->tuples = estimator.records;
		info->search = estimate_search(root, rel, &estimator);
	}
	rel->rows = info->search.rows;
	estimator_close(&estimator);
}

/* A list that a probe may read. */
typedef struct ProbedList
{
	const Column *column;
	double length;
} ProbedList;

static int
compare_lengths(const ListCell *a, const ListCell *b)
{
	double x = ((const ProbedList *) lfirst(a))->length;
	double y = ((const ProbedList *) lfirst(b))->length;

	return (x > y) - (x < y);
}

/* The shortest first. */
static List *
lists_of_probe(PlannerInfo *root, RelOptInfo *rel, List *join_clauses)
{
	const TableInfo *info = rel->fdw_private;
	List *lists = NIL;
	ListCell *cell;

	foreach(cell, join_clauses)
	{
		bool is_exact;
		Condition *condition = condition_of_clause(
			info->map, rel, lfirst(cell), false, &is_exact);
		ProbedList *list;

		if (condition == NULL || !is_listed(info->map, condition, false) ||
			(condition->column != NULL &&
			 !value_test_narrows(condition->compiled)))
			continue;
		list = palloc(sizeof(ProbedList));
		list->column = condition->column;
		list->length =
			info->records * selectivity(root, rel, list_make1(lfirst(cell)));
		lists = lappend(lists, list);
	}
	list_sort(lists, compare_lengths);
	return lists;
}

/*
 * One search of many that a nested loop makes; uses_lists says if the join
 * clauses help.  Each list is paid for, unless too few candidates are left to
 * read it.  The lists of the table's own conditions are read once at most.
 */
SearchCost
estimate_probe(PlannerInfo *root, RelOptInfo *rel, List *join_clauses,
			   double loops)
{
	const TableInfo *info = rel->fdw_private;
	Restriction joined = restriction_of_clauses(rel, join_clauses);
	SearchCost search = {.is_listed = info->search.is_listed,
						 .candidates = info->records};
	ListCell *cell;

	foreach(cell, lists_of_probe(root, rel, join_clauses))
	{
		const ProbedList *list = lfirst(cell);
		double cost = SEEK_COST + list->length * ISN_COST;

		if (!search.uses_lists)
			search.correlation = estimate_correlation(rel, list->column);
		else if (cost > search.candidates * KEY_COST)
		{
			search.is_listed = false;
			break;
		}
		search.uses_lists = true;
		search.lists += cost * cpu_operator_cost;
		search.candidates *= list->length / Max(info->records, 1);
	}
	search.candidates = clamp_row_est(search.candidates);
	if (info->search.uses_lists &&
		search.candidates * loops > info->records / RECORDS_PER_READ_IN_VAIN)
	{
		search.lists +=
			info->search.lists / loops + search.candidates * cpu_operator_cost;
		search.candidates = Max(search.candidates * info->search.candidates /
									Max(info->records, 1),
								1.0 / loops);
	}
	search.matches = search.rows = clamp_row_est(
		info->search.rows * selectivity(root, rel, join_clauses));
	joined.conditions =
		list_concat(joined.conditions, info->restriction.conditions);
	joined.local_clauses =
		list_concat(joined.local_clauses, info->restriction.local_clauses);
	search.reads_no_records = needs_no_records(rel, &joined);
	return search;
}

/* One search for all the keys of a join, which have that share of the records.
 */
SearchCost
estimate_keys(RelOptInfo *rel, double keys, double share)
{
	const TableInfo *info = rel->fdw_private;
	SearchCost search = info->search;

	search.uses_lists = true;
	search.lists +=
		cpu_operator_cost * (SEEK_COST + keys * (SEEK_COST + KEY_COST) +
							 info->records * share * ISN_COST);
	search.candidates *= share;
	search.matches *= share;
	search.rows = clamp_row_est(search.rows * share);
	search.correlation = 0;
	return search;
}

/* As for a bitmap scan: the more pages, the nearer to each other they are. */
static Cost
cost_of_pages(const TableInfo *info, double pages)
{
	return pages *
		   (random_page_cost - (random_page_cost - seq_page_cost) *
								   sqrt(Min(pages / Max(info->pages, 1), 1)));
}

/*
 * The CPU cost of fetching and testing the candidates; *io gets that of their
 * pages.  As for an index scan, that lies between all scattered and all in a
 * row, by the square of the correlation.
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
	double in_a_row =
		ceil(search->candidates / Max(info->records, 1) * info->pages);
	double weight = search->correlation * search->correlation;
	Cost scattered;
	Cost together;

	*io = 0;
	if (search->reads_no_records)
		return search->candidates * cpu_operator_cost;
	if (!search->uses_lists)
	{
		*io = seq_page_cost * info->pages;
		return info->records * cpu_operator_cost * (1 + filters);
	}
	scattered =
		cost_of_pages(info, index_pages_fetched(search->candidates * loops,
												info->pages, 0, root));
	together =
		loops > 1
			? cost_of_pages(info, index_pages_fetched(in_a_row * loops,
													  info->pages, 0, root))
			: random_page_cost + (in_a_row - 1) * seq_page_cost;
	*io =
		(scattered + weight * (Min(together, scattered) - scattered)) / loops;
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
		estimator_attach(&estimator, info);
		estimator_count(&estimator, info->pages);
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
	for (int i = 1; i < root->simple_rel_array_size; i++)
	{
		RelOptInfo *rel = root->simple_rel_array[i];

		if (root->simple_rte_array[i] == entry && rel != NULL &&
			table_info_of(rel) != NULL)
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
	RelOptInfo *rel =
		attnum > 0 && entry->relkind == RELKIND_FOREIGN_TABLE &&
				!SearchSysCacheExists3(
					STATRELATTINH, ObjectIdGetDatum(entry->relid),
					Int16GetDatum(attnum), BoolGetDatum(false))
			? our_relation(root, entry)
			: NULL;
	const TableInfo *info = rel != NULL ? rel->fdw_private : NULL;
	const Column *column = info != NULL && info->map != NULL
							   ? &info->map->columns[attnum - 1]
							   : NULL;

	if (column == NULL ||
		!(column->kind == COLUMN_ISN || column_is_scalar_descriptor(column)))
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
