/*
 * estimate.c
 *	  Estimating how many records a search finds.
 *
 * The inverted lists know how many records have a value, so conditions on
 * descriptors are counted, not guessed, for as long as that is cheap.  All
 * else goes by PostgreSQL's statistics.
 */
#include "postgres.h"

#include "access/table.h"
#include "miscadmin.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "storage/bufmgr.h"
#include "utils/rel.h"
#include "utils/selfuncs.h"
#include "utils/snapmgr.h"

#include "base/options.h"
#include "scan/costs.h"
#include "table/bound_table.h"

/*
 * The blocks that one estimate may read, with statistics to fall back on and
 * without.
 */
#define BLOCKS_IF_ANALYZED 16
#define BLOCKS_UNLESS_ANALYZED 512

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
		else if (!condition_is_listed(info->map, condition, false))
			shares.tested = lappend(shares.tested, clause);
		else if (is_exact && condition_is_listed(info->map, condition, true) &&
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

/* The column that all the conditions with lists test; or NULL. */
static const Column *
only_listed_column(const TableMap *map, List *conditions)
{
	const Column *column = NULL;
	ListCell *cell;

	foreach(cell, conditions)
	{
		const Condition *condition = lfirst(cell);

		if (!condition_is_listed(map, condition, false))
			continue;
		if (condition->column == NULL ||
			(column != NULL && column != condition->column))
			return NULL;
		column = condition->column;
	}
	return column;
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

		if (!condition_is_listed(info->map, lfirst(cell), true))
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
		search.is_listed &= condition_is_listed(info->map, lfirst(cell), true);
	if (shares.counted != NIL && can_count)
		share = count_shares(
			estimator,
			condition_to_criterion(condition_of_all(shares.counted_conditions),
								   &evaluator),
			&listed);
	if (share == ADA_UNKNOWN_SHARE)
		share = clauses_selectivity(root, rel, shares.counted);
	search.candidates = estimator->records * share *
						clauses_selectivity(root, rel, shares.listed) *
						share_of_implied(root, info, estimator, &search);
	search.matches =
		search.candidates * clauses_selectivity(root, rel, shares.tested);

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
	search.rows = clamp_row_est(search.matches *
								clauses_selectivity(root, rel, shares.local));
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
