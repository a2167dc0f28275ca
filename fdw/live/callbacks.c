/*
 * callbacks.c
 *	  Sending PostgreSQL's calls for a live table to the code for live tables.
 *
 * A wrapper has one routine for all its tables.  But the planner and the
 * executor each keep a pointer to it beside the table, so the first callback
 * of each can change that for all that follow.
 */
#include "postgres.h"

#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "live/live_scan.h"

static FdwRoutine stored;
static FdwRoutine live = {.type = T_FdwRoutine};

static void
get_relation_size(PlannerInfo *root, RelOptInfo *rel, Oid relid)
{
	if (server_is_live(rel->serverid))
	{
		rel->fdwroutine = &live;
		live.GetForeignRelSize(root, rel, relid);
	}
	else
		stored.GetForeignRelSize(root, rel, relid);
}

static void
begin_scan(ForeignScanState *node, int eflags)
{
	Relation relation = node->ss.ss_currentRelation;

	if (relation != NULL && mapping_is_live(relation))
	{
		node->fdwroutine = &live;
		live.BeginForeignScan(node, eflags);
	}
	else
		stored.BeginForeignScan(node, eflags);
}

/* A worker would need a connection of its own, and read the same again. */
static bool
is_parallel_safe(PlannerInfo *root, RelOptInfo *rel, RangeTblEntry *entry)
{
	return !table_is_live(entry->relid) &&
		   stored.IsForeignScanParallelSafe(root, rel, entry);
}

static RowMarkType
get_row_mark_type(RangeTblEntry *entry, LockClauseStrength strength)
{
	if (!table_is_live(entry->relid))
		return stored.GetForeignRowMarkType(entry, strength);
	if (strength != LCS_NONE)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot lock rows of live table \"%s\"",
					   get_rel_name(entry->relid)),
				errhint("Name the other tables, as in FOR UPDATE OF."));
	return ROW_MARK_COPY;
}

static bool
analyze_table(Relation relation, AcquireSampleRowsFunc *function,
			  BlockNumber *pages)
{
	return (mapping_is_live(relation) ? &live : &stored)
		->AnalyzeForeignTable(relation, function, pages);
}

void
live_set_callbacks(FdwRoutine *routine)
{
	stored = *routine;
	live.GetForeignPlan = stored.GetForeignPlan;
	live.ReparameterizeForeignPathByChild =
		stored.ReparameterizeForeignPathByChild;
	live_plan_set_callbacks(&live);
	live_scan_set_callbacks(&live);
	live_analyze_set_callbacks(&live);

	routine->GetForeignRelSize = get_relation_size;
	routine->BeginForeignScan = begin_scan;
	routine->IsForeignScanParallelSafe = is_parallel_safe;
	routine->GetForeignRowMarkType = get_row_mark_type;
	routine->AnalyzeForeignTable = analyze_table;
}
