/*
 * live_plan.c
 *	  The ways to scan a live table, and their costs.
 *
 * Counting would cost as many calls as reading, so estimates go by what
 * ANALYZE has found.  The plan itself is made as for a stored file.
 */
#include "postgres.h"

#include "access/table.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "utils/selfuncs.h"

#include "base/host.h"
#include "live/live_scan.h"
#include "scan/plan.h"
#include "scan/scan.h"

/* Until ANALYZE has run, rather probe a small file than read a large one. */
#define ASSUMED_RECORDS 100000

/* Of the calls that every read makes, and of a record that is sent. */
#define READ_COST 10.0
#define TRANSFER_COST 0.1

typedef struct LiveInfo
{
	TableInfo table; /* first, for the code that plans any of our tables */
	const LiveFile *file;
} LiveInfo;

static void
get_relation_size(PlannerInfo *root, RelOptInfo *rel, Oid relid)
{
	Relation relation = table_open(relid, NoLock);
	LiveInfo *live = palloc0(sizeof(LiveInfo));
	TableInfo *info = rel->fdw_private = &live->table;

	live->file = live_file(relation);
	info->relid = relid;
	info->user = rel->userid;
	info->map = mapping_get(relation, &live->file->definition);
	table_close(relation, NoLock);

	if (rel->tuples < 0)
		rel->tuples = ASSUMED_RECORDS;
	info->records = rel->tuples;
	info->distinct_values = palloc(sizeof(double) * info->map->ncolumns);
	for (int i = 0; i < info->map->ncolumns; i++)
	{
		const Column *column = &info->map->columns[i];

		info->distinct_values[i] =
			column->kind == COLUMN_ISN ||
					(column->kind == COLUMN_SCALAR &&
					 ada_field_has(column->source.field, ADA_UQ))
				? Max(info->records, 1)
				: DEFAULT_NUM_DISTINCT;
	}
	info->restriction = restriction_of_clauses(rel, rel->baserestrictinfo);
	set_baserel_size_estimates(root, rel);
}

/* Another table's column cannot be spelled yet, and need not be. */
static const char *
show_any_unknown(void *arg, const AdaCriterion *criterion,
				 AdaComparator *comparator)
{
	return unknown_comparand(criterion, comparator) != NULL ? "?" : NULL;
}

/* What Adabas would be asked, if this were the only clause; or NULL. */
static const AdaRemoteRead *
read_for_clause(PlannerInfo *root, RelOptInfo *rel, RestrictInfo *clause)
{
	const LiveInfo *live = rel->fdw_private;
	Restriction restriction = restriction_of_clauses(rel, list_make1(clause));
	AdaBufferStyle style = explain_buffer_style(NIL);
	Evaluator evaluator = {.root = root};

	style.show_unknown = show_any_unknown;
	if (restriction.conditions == NIL)
		return NULL;
	return live_prepare(
		live->file,
		(AdaRemoteRequest){.criterion = condition_to_criterion(
							   linitial(restriction.conditions), &evaluator),
						   .style = &style});
}

static double
records_matching(PlannerInfo *root, RelOptInfo *rel, List *clauses)
{
	return rel->tuples * clauselist_selectivity(root, clauses,
												(int) rel->relid, JOIN_INNER,
												NULL);
}

static void
add_scan(PlannerInfo *root, RelOptInfo *rel, const ParamPathInfo *parameters)
{
	List *join_clauses = parameters != NULL ? parameters->ppi_clauses : NIL;
	List *clauses = list_concat_copy(rel->baserestrictinfo, join_clauses);
	bool is_probe = false;
	List *indexed = NIL;
	List *searched = NIL;
	QualCost recheck;
	Cost startup;
	ListCell *cell;

	foreach(cell, clauses)
	{
		const AdaRemoteRead *read = read_for_clause(root, rel, lfirst(cell));

		if (read != NULL && (read->uses_index || read->search_buffer != NULL))
			searched = lappend(searched, lfirst(cell));
		if (read != NULL && read->uses_index)
		{
			indexed = lappend(indexed, lfirst(cell));
			is_probe |= list_member_ptr(join_clauses, lfirst(cell));
		}
	}
	if (parameters != NULL && !is_probe)
		return;
	cost_qual_eval(&recheck, clauses, root);
	startup = READ_COST + recheck.startup;
	add_path(
		rel,
		(Path *) make_scan_path(
			root, rel, parameters != NULL ? parameters->ppi_rows : rel->rows,
			startup,
			startup + records_matching(root, rel, indexed) * cpu_tuple_cost +
				records_matching(root, rel, searched) *
					(TRANSFER_COST + recheck.per_tuple),
			parameters != NULL ? parameters->ppi_req_outer
							   : rel->lateral_relids));
}

static void
get_paths(PlannerInfo *root, RelOptInfo *rel, Oid relid)
{
	ListCell *cell;

	add_scan(root, rel, NULL);
	foreach(cell, pushdown_enabled ? ways_to_probe(root, rel) : NIL)
		add_scan(root, rel, lfirst(cell));
}

void
live_plan_set_callbacks(FdwRoutine *routine)
{
	routine->GetForeignRelSize = get_relation_size;
	routine->GetForeignPaths = get_paths;
}
