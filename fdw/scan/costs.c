/*
 * costs.c
 *	  What searches and the reading of their records cost.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_statistic.h"
#include "miscadmin.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/options.h"
#include "scan/costs.h"

/* The engine reads the lists of a probe's other conditions after so many. */
#define RECORDS_PER_READ_IN_VAIN 128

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

bool
condition_is_listed(const TableMap *map, const Condition *condition,
					bool wholly)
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
		if (condition_is_listed(map, lfirst(cell), wholly) != needs_all)
			return !needs_all;
	}
	return needs_all;
}

Selectivity
clauses_selectivity(PlannerInfo *root, RelOptInfo *rel, List *clauses)
{
	return clauselist_selectivity(root, clauses, (int) rel->relid, JOIN_INNER,
								  NULL);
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

bool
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

		if (!condition_is_listed(info->map, condition, true))
			return false;
		if (condition_is_equality(condition))
			columns = list_delete_ptr(columns, (void *) condition->column);
	}
	return columns == NIL && pushdown_enabled;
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

		if (condition == NULL ||
			!condition_is_listed(info->map, condition, false) ||
			(condition->column != NULL &&
			 !value_test_narrows(condition->compiled)))
			continue;
		list = palloc(sizeof(ProbedList));
		list->column = condition->column;
		list->length =
			info->records *
			clauses_selectivity(root, rel, list_make1(lfirst(cell)));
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
		info->search.rows * clauses_selectivity(root, rel, join_clauses));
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
