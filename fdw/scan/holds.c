/*
 * holds.c
 *	  Holding the records that a scan has read.
 *
 * FOR UPDATE and its kin hold a record late, once it has passed all joins and
 * any sort, so that SKIP LOCKED with LIMIT takes only what it returns.  UPDATE
 * and DELETE do the same in modify.c.  But a row trigger is shown the old row
 * before we get to act on it, and must not be shown a stale one.  So the scan
 * of a target with such triggers holds each row that passes its own clauses.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "scan/scan.h"

/*
 * The target of an INSERT is never scanned under the same range table index.
 */
static bool
is_target(const TableScan *scan)
{
	EState *estate = scan->node->ss.ps.state;

	return list_member_int(estate->es_plannedstmt->resultRelations,
						   (int) ((Scan *) scan->node->ss.ps.plan)->scanrelid);
}

/* Sets the scan up for holding, and says how its file has to be opened. */
StoreAccess
holds_prepare(TableScan *scan, Relation relation, int eflags)
{
	PlanState *node = &scan->node->ss.ps;
	Index relid = ((Scan *) node->plan)->scanrelid;
	ExecRowMark *mark;

	if (relid == 0 || (eflags & EXEC_FLAG_EXPLAIN_ONLY) ||
		node->state->es_epq_active != NULL)
		return STORE_READ;
	mark = ExecFindRowMark(node->state, relid, true);
	if (mark != NULL && RowMarkRequiresRowShareLock(mark->markType))
	{
		mark->ermExtra = scan;
		return STORE_HOLD;
	}
	if (!is_target(scan) || !relation_has_row_triggers(relation))
		return STORE_READ;

	/* The clauses have to be tested before the hold, and only once. */
	scan->holds_records = true;
	scan->local_quals = node->qual;
	node->qual = NULL;

	/* As a writer, it objects to a record that a trigger has changed. */
	return STORE_WRITE;
}

/*
 * Returns whether the row in the slot, or its newest version, is to be
 * returned.
 */
bool
holds_take(TableScan *scan, AdaIsn isn, TupleTableSlot *slot)
{
	ExprContext *context = scan->node->ss.ps.ps_ExprContext;
	AdaHoldResult result;
	AdaRecord record;

	context->ecxt_scantuple = slot;
	slot->tts_tableOid = RelationGetRelid(scan->table->relation);
	if (!ExecQual(scan->local_quals, context))
	{
		InstrCountFiltered1(scan->node, 1);
		return false;
	}
	result = ada_store_hold(scan->table->file->store, isn, ADA_HOLD_UPDATE,
							true, &record);
	if (result != ADA_HELD_NEWER)
		return result == ADA_HELD;
	row_read(scan->rows, &record, slot);
	return ExecQual(scan->node->fdw_recheck_quals, context) &&
		   ExecQual(scan->local_quals, context);
}

static RowMarkType
get_row_mark_type(RangeTblEntry *entry, LockClauseStrength strength)
{
	static const RowMarkType types[] = {[LCS_NONE] = ROW_MARK_COPY,
										[LCS_FORKEYSHARE] = ROW_MARK_KEYSHARE,
										[LCS_FORSHARE] = ROW_MARK_SHARE,
										[LCS_FORNOKEYUPDATE] =
											ROW_MARK_NOKEYEXCLUSIVE,
										[LCS_FORUPDATE] = ROW_MARK_EXCLUSIVE};

	return types[strength];
}

static void
refetch_row(EState *estate, ExecRowMark *mark, Datum ctid,
			TupleTableSlot *slot, bool *updated)
{
	static const AdaHoldMode modes[] = {
		[ROW_MARK_KEYSHARE] = ADA_HOLD_KEY_SHARE,
		[ROW_MARK_SHARE] = ADA_HOLD_SHARE,
		[ROW_MARK_NOKEYEXCLUSIVE] = ADA_HOLD_UPDATE,
		[ROW_MARK_EXCLUSIVE] = ADA_HOLD_EXCLUSIVE};
	TableScan *scan = mark->ermExtra;
	MemoryContext caller;
	AdaRecord record;
	AdaHoldResult result = ada_store_hold(
		scan->table->file->store, isn_of_ctid(ctid), modes[mark->markType],
		mark->waitPolicy == LockWaitBlock, &record);

	if (result == ADA_HOLD_BUSY && mark->waitPolicy == LockWaitError)
		ereport(ERROR, errcode(ERRCODE_LOCK_NOT_AVAILABLE),
				errmsg("could not obtain lock on row in relation \"%s\"",
					   RelationGetRelationName(mark->relation)));
	ExecClearTuple(slot);
	if (result != ADA_HELD && result != ADA_HELD_NEWER)
		return;
	*updated = result == ADA_HELD_NEWER;

	if (scan->refetch_context == NULL)
		scan->refetch_context = AllocSetContextCreate(
			scan->context, "Adabas held row", ALLOCSET_DEFAULT_SIZES);
	MemoryContextReset(scan->refetch_context);
	caller = MemoryContextSwitchTo(scan->refetch_context);
	row_read(row_reader_create(scan->table->map, bms_make_singleton(0)),
			 &record, slot);
	slot->tts_tableOid = RelationGetRelid(mark->relation);
	MemoryContextSwitchTo(caller);
}

void
holds_set_callbacks(FdwRoutine *routine)
{
	routine->GetForeignRowMarkType = get_row_mark_type;
	routine->RefetchForeignRow = refetch_row;
}
