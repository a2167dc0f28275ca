/*
 * list_statistics.c
 *	  Statistics from the inverted lists, for a table that has none.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_statistic.h"
#include "utils/rel.h"
#include "utils/selfuncs.h"
#include "utils/syscache.h"

#include "scan/plan.h"

static get_relation_stats_hook_type next_stats_hook;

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
