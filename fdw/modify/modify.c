/*
 * modify.c
 *	  INSERT, UPDATE, DELETE, COPY FROM and TRUNCATE.
 *
 * A row is identified by the ISN that the scan puts in its ctid.  The executor
 * leaves to a foreign table two things that it does for an ordinary one, so
 * they are done here: following a row that someone else has changed meanwhile,
 * and checking constraints and a parent's row security.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "commands/explain.h"
#include "executor/executor.h"
#include "executor/nodeModifyTable.h"
#include "nodes/makefuncs.h"
#include "optimizer/appendinfo.h"
#include "rewrite/rewriteHandler.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"

#include "base/options.h"
#include "base/trace.h"
#include "modify/modify.h"
#include "table/bound_table.h"
#include "table/row.h"
#include "table/sessions.h"

typedef struct Modification
{
	ModifyTableState *node;
	ResultRelInfo *target;
	int users; /* an UPDATE can also move rows into its own target */
	BoundTable *table;
	AdaWriter *writer;
	AdaRecordBuilder *builder;
	MemoryContext row_context;

	AttrNumber ctid_column; /* in the rows of the plan */
	Bitmapset *updated;     /* columns that may have changed; 0 is all */
	ExprState **generators; /* by attnum - 1; made when first needed */
	bool ignores_duplicates;

	/* The row as it was stored, if anyone is going to look at it. */
	RowReader *rows;
	TupleTableSlot *stored;
	bool needs_stored;
	TupleTableSlot *given; /* the row as it came */
} Modification;

static bool check_record(void *arg, const AdaRecord *record, AdaError *error);

static void
add_update_targets(PlannerInfo *root, Index relid, RangeTblEntry *entry,
				   Relation relation)
{
	add_row_identity_var(root,
						 makeVar((int) relid, SelfItemPointerAttributeNumber,
								 TIDOID, -1, InvalidOid, 0),
						 relid, "ctid");
}

static int
is_updatable(Relation relation)
{
	return table_is_updatable(RelationGetRelid(relation))
			   ? 1 << CMD_INSERT | 1 << CMD_UPDATE | 1 << CMD_DELETE
			   : 0;
}

static Modification *
begin(ModifyTableState *node, ResultRelInfo *target)
{
	EState *estate = node->ps.state;
	ModifyTable *plan = (ModifyTable *) node->ps.plan; /* NULL for COPY */
	Relation relation = target->ri_RelationDesc;
	Modification *state = palloc0(sizeof(Modification));

	state->node = node;
	state->target = target;
	state->users = 1;
	state->table = bound_table_attach(
		relation, user_of_target(target, estate), STORE_WRITE,
		plan != NULL ? estate->es_snapshot : GetActiveSnapshot());
	store_set_command(state->table->file, plan != NULL
											  ? estate->es_output_cid
											  : GetActiveSnapshot()->curcid);
	state->builder =
		ada_builder_create(current_arena(), state->table->file->fdt);
	state->row_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas written row", ALLOCSET_DEFAULT_SIZES);
	state->ignores_duplicates =
		plan != NULL && plan->onConflictAction == ONCONFLICT_NOTHING;

	state->rows = row_reader_create(state->table->map, bms_make_singleton(0));
	state->stored = ExecInitExtraTupleSlot(estate, RelationGetDescr(relation),
										   &TTSOpsVirtual);
	state->needs_stored =
		RelationGetDescr(relation)->constr != NULL ||
		relation->rd_rel->relispartition || relation->trigdesc != NULL ||
		(plan != NULL &&
		 (plan->returningLists != NIL || plan->withCheckOptionLists != NIL));
	state->writer = store_writer(
		state->table->file,
		(AdaWriterOptions){.check = state->needs_stored ? check_record : NULL,
						   .check_arg = state});
	return state;
}

static Bitmapset *
updated_columns(ResultRelInfo *target, EState *estate)
{
	const TriggerDesc *triggers = target->ri_TrigDesc;
	Bitmapset *named = ExecGetAllUpdatedCols(target, estate);
	Bitmapset *attnums = NULL;

	if (triggers != NULL && triggers->trig_update_before_row)
		return bms_make_singleton(0);
	for (int member = -1; (member = bms_next_member(named, member)) >= 0;)
		attnums = bms_add_member(attnums,
								 member + FirstLowInvalidHeapAttributeNumber);
	return attnums;
}

static void
begin_modify(ModifyTableState *node, ResultRelInfo *target, List *private,
			 int subplan, int eflags)
{
	Modification *state;

	if (eflags & EXEC_FLAG_EXPLAIN_ONLY)
		return;
	target->ri_FdwState = state = begin(node, target);
	if (node->operation == CMD_INSERT)
		return;
	state->ctid_column = ExecFindJunkAttributeInTlist(
		outerPlanState(node)->plan->targetlist, "ctid");
	if (!AttributeNumberIsValid(state->ctid_column))
		elog(ERROR, "could not find junk ctid column");
	if (node->operation == CMD_UPDATE)
		state->updated = updated_columns(target, node->ps.state);
}

static void
begin_insert(ModifyTableState *node, ResultRelInfo *target)
{
	if (target->ri_FdwState != NULL)
		((Modification *) target->ri_FdwState)->users++;
	else
		target->ri_FdwState = begin(node, target);
}

static void
end_modify(EState *estate, ResultRelInfo *target)
{
	Modification *state = target->ri_FdwState;

	if (state != NULL && --state->users == 0)
		bound_table_detach(state->table);
}

/* What it stores in the slot lasts until the next row. */
static TupleTableSlot *
read_into(Modification *state, const AdaRecord *record, TupleTableSlot *slot)
{
	MemoryContext caller = MemoryContextSwitchTo(state->row_context);

	row_read(state->rows, record, slot);
	slot->tts_tableOid = RelationGetRelid(state->table->relation);
	MemoryContextSwitchTo(caller);
	return slot;
}

/*
 * NULL is stored as an empty value in most fields, so the stored row would not
 * show it.
 */
static void
check_not_null(const Modification *state, TupleTableSlot *slot)
{
	TupleDesc columns = RelationGetDescr(state->table->relation);

	for (int i = 0; columns->constr != NULL && i < columns->natts; i++)
	{
		const Column *column = &state->table->map->columns[i];

		if (TupleDescAttr(columns, i)->attnotnull && column->is_writable &&
			column->kind != COLUMN_ISN && slot_attisnull(slot, i + 1))
			ereport(
				ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
				errmsg(
					"null value in column \"%s\" of relation \"%s\" violates not-null constraint",
					column->name, state->table->map->name),
				errtablecol(state->table->relation, i + 1));
	}
}

/*
 * The planner trusts constraints, so it is the row as it will be stored that
 * has to meet them.  The order is the executor's: policies, constraints, and
 * only then, in the writer, uniqueness.
 */
static bool
check_record(void *arg, const AdaRecord *record, AdaError *error)
{
	Modification *state = arg;
	Relation relation = state->table->relation;
	EState *estate = state->node->ps.state;

	read_into(state, record, state->stored);
	if (state->target->ri_WithCheckOptions != NIL)
		ExecWithCheckOptions(is_writing_update(state->node)
								 ? WCO_RLS_UPDATE_CHECK
								 : WCO_RLS_INSERT_CHECK,
							 state->target, state->stored, estate);
	check_not_null(state, state->given);
	if (RelationGetDescr(relation)->constr != NULL)
		ExecConstraints(state->target, state->stored, estate);
	if (relation->rd_rel->relispartition)
		ExecPartitionCheck(state->target, state->stored, estate, true);
	return true;
}

static TupleTableSlot *
finish_row(Modification *state, const char *command)
{
	if (unlikely(trace_enabled))
		trace_command(command, state->table->binding.id, NULL, NULL, NULL);
	return state->needs_stored ? state->stored : state->given;
}

static void
name_table(void *arg)
{
	Relation relation = arg;

	errtable(relation);
	if (relation->rd_rel->relispartition)
		errcontext("partition \"%s\"", RelationGetRelationName(relation));
}

/*
 * A trigger or a generated column may have supplied the value.  So, as for an
 * index, it takes the right to read it, and no row security.
 */
static bool
may_see_duplicate(const Modification *state, const char *descriptor)
{
	const ResultRelInfo *named = state->target->ri_RootResultRelInfo;

	return (named == NULL ||
			check_enable_rls(RelationGetRelid(named->ri_RelationDesc),
							 InvalidOid, true) != RLS_ENABLED) &&
		   bound_table_reaches(
			   state->table, ada_fdt_field(state->table->map->fdt, descriptor),
			   ACL_SELECT);
}

static void
fail_to_write(const Modification *state, AdaError *error)
{
	ErrorContextCallback context = {error_context_stack, name_table,
									state->table->relation};

	if (error->response == ADA_RSP_DUPLICATE &&
		!may_see_duplicate(state, error->field))
		error->detail[0] = '\0';
	error_context_stack = &context;
	raise_engine_error(error);
}

static TupleTableSlot *
insert_row(EState *estate, ResultRelInfo *target, TupleTableSlot *slot,
		   TupleTableSlot *plan_slot)
{
	Modification *state = target->ri_FdwState;
	MemoryContext caller;
	AdaRecord written;
	AdaError error;
	AdaIsn isn;
	bool ok;

	state->given = slot;
	MemoryContextReset(state->row_context);
	caller = MemoryContextSwitchTo(state->row_context);
	isn = row_write_new(state->table->map, slot, state->builder);
	ok = ada_writer_insert(state->writer, isn, state->builder, &written,
						   &error);
	MemoryContextSwitchTo(caller);
	if (ok)
		return finish_row(state, isn != 0 ? "N2" : "N1");

	if (!state->ignores_duplicates || error.cause != ADA_CAUSE_DUPLICATE)
		fail_to_write(state, &error);
	if (IsolationUsesXactSnapshot() &&
		store_conflict_is_invisible(state->table->file))
		store_fail_to_serialize();
	return NULL;
}

/*
 * Holds the record of a row that the plan gave.  If it has changed since, runs
 * the plan again on the newest version, as EvalPlanQual does for a table.
 * Returns the plan's row for the record that is held, or NULL to leave it be.
 */
static TupleTableSlot *
hold_record(Modification *state, TupleTableSlot *plan_slot, AdaHoldMode mode,
			AdaRecord *record)
{
	EPQState *recheck = &state->node->mt_epqstate;
	Relation relation = state->table->relation;
	Index relid = state->target->ri_RangeTableIndex;
	bool is_null;
	Datum ctid = ExecGetJunkAttribute(plan_slot, state->ctid_column, &is_null);
	AdaHoldResult result;

	if (is_null)
		elog(ERROR, "ctid is NULL");
	MemoryContextReset(state->row_context);
	result = ada_store_hold(state->table->file->store, isn_of_ctid(ctid), mode,
							true, record);
	if (result != ADA_HELD_NEWER)
		return result == ADA_HELD ? plan_slot : NULL;

	/*
	 * With row triggers, the scan has followed the record and tested it again.
	 */
	if (relation_has_row_triggers(relation))
		return plan_slot;
	plan_slot = EvalPlanQual(
		recheck, relation, relid,
		read_into(state, record, EvalPlanQualSlot(recheck, relation, relid)));
	return TupIsNull(plan_slot) ? NULL : plan_slot;
}

/*
 * The executor generates a column anew only if one that it depends on is set.
 * Ours can be out of date without that: it has just been added, or the record
 * was written through another table.  So SET ... = DEFAULT generates it too.
 */
static void
generate_named_columns(Modification *state, TupleTableSlot *slot)
{
	EState *estate = state->node->ps.state;
	Relation relation = state->table->relation;
	TupleDesc columns = RelationGetDescr(relation);
	ExprContext *context = GetPerTupleExprContext(estate);

	if (state->generators == NULL)
		state->generators = MemoryContextAllocZero(
			estate->es_query_cxt, sizeof(ExprState *) * columns->natts);
	slot_getallattrs(slot);
	context->ecxt_scantuple = slot;
	for (int i = 0; i < columns->natts; i++)
	{
		if (TupleDescAttr(columns, i)->attgenerated !=
				ATTRIBUTE_GENERATED_STORED ||
			!bms_is_member(i + 1 - FirstLowInvalidHeapAttributeNumber,
						   ExecGetUpdatedCols(state->target, estate)))
			continue;
		if (state->generators[i] == NULL)
			state->generators[i] = ExecPrepareExpr(
				(Expr *) build_column_default(relation, i + 1), estate);
		slot->tts_values[i] = ExecEvalExprSwitchContext(
			state->generators[i], context, &slot->tts_isnull[i]);
	}
}

static TupleTableSlot *
update_row(EState *estate, ResultRelInfo *target, TupleTableSlot *slot,
		   TupleTableSlot *plan_slot)
{
	Modification *state = target->ri_FdwState;
	const TupleConstr *constraints =
		RelationGetDescr(target->ri_RelationDesc)->constr;
	bool has_generated =
		constraints != NULL && constraints->has_generated_stored;
	MemoryContext caller;
	AdaRecord held;
	AdaRecord written;
	AdaError error;
	TupleTableSlot *current =
		hold_record(state, plan_slot, ADA_HOLD_UPDATE, &held);

	if (current == NULL)
		return NULL;
	if (current != plan_slot)
	{
		slot = ExecGetUpdateNewTuple(
			target, current, read_into(state, &held, target->ri_oldTupleSlot));
		if (has_generated)
			ExecComputeStoredGenerated(target, estate, slot, CMD_UPDATE);
	}
	if (has_generated)
		generate_named_columns(state, slot);
	state->given = slot;
	caller = MemoryContextSwitchTo(state->row_context);
	row_write_changes(state->table->map, state->updated, slot, &held,
					  state->builder);
	if (!ada_writer_update(state->writer, &held, state->builder, &written,
						   &error))
		fail_to_write(state, &error);
	MemoryContextSwitchTo(caller);
	return finish_row(state, "A1");
}

static TupleTableSlot *
delete_row(EState *estate, ResultRelInfo *target, TupleTableSlot *slot,
		   TupleTableSlot *plan_slot)
{
	Modification *state = target->ri_FdwState;
	MemoryContext caller;
	AdaRecord held;
	AdaError error;

	if (hold_record(state, plan_slot, ADA_HOLD_EXCLUSIVE, &held) == NULL)
		return NULL;
	if (target->ri_projectReturning != NULL)
		slot = read_into(state, &held, state->stored);
	caller = MemoryContextSwitchTo(state->row_context);
	if (!ada_writer_delete(state->writer, &held, &error))
		fail_to_write(state, &error);
	MemoryContextSwitchTo(caller);
	if (unlikely(trace_enabled))
		trace_command("E1", state->table->binding.id, NULL, NULL, NULL);
	return slot;
}

static void
truncate_tables(List *relations, DropBehavior behavior, bool restart_sequences)
{
	ListCell *cell;

	foreach(cell, relations)
	{
		Relation relation = lfirst(cell);
		AdaFile *file;

		if (!table_is_updatable(RelationGetRelid(relation)))
			ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
					errmsg("foreign table \"%s\" does not allow truncates",
						   RelationGetRelationName(relation)));
		session_check_file_lists(mapping_binding(relation).id, true);
		file = store_open(mapping_binding(relation), GetUserId(),
						  STORE_EXCLUSIVE, NULL);
		store_truncate(file, restart_sequences);
		store_close(file);
	}
}

static void
explain_modify(ModifyTableState *node, ResultRelInfo *target, List *private,
			   int subplan, ExplainState *es)
{
	ExplainPropertyText("Adabas Command",
						node->operation == CMD_INSERT   ? "N1"
						: node->operation == CMD_UPDATE ? "A1"
														: "E1",
						es);
}

void
modify_set_callbacks(FdwRoutine *routine)
{
	routine->IsForeignRelUpdatable = is_updatable;
	routine->AddForeignUpdateTargets = add_update_targets;
	routine->BeginForeignModify = begin_modify;
	routine->BeginForeignInsert = begin_insert;
	routine->ExecForeignInsert = insert_row;
	routine->ExecForeignUpdate = update_row;
	routine->ExecForeignDelete = delete_row;
	routine->EndForeignModify = end_modify;
	routine->EndForeignInsert = end_modify;
	routine->ExecForeignTruncate = truncate_tables;
	routine->ExplainForeignModify = explain_modify;
}
