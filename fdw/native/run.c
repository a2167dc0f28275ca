/*
 * run.c
 *	  Running a translation, with the caller's privileges.
 *
 * The names in it are looked up with only pg_catalog on the search path, so
 * that nobody's function or operator can take the place of one that we mean.
 * But a table's triggers and defaults may need the caller's path.  SPI would
 * parse and run under the same one, so we take the steps ourselves.
 */
#include "postgres.h"

#include "access/xact.h"
#include "tcop/tcopprot.h"
#include "utils/datum.h"
#include "utils/guc.h"
#include "utils/snapmgr.h"

#include "base/host.h"
#include "native/run.h"

typedef struct Collector
{
	DestReceiver receiver;
	MemoryContext context;
	Rows rows;
	size_t capacity;
} Collector;

static bool
collect_row(TupleTableSlot *slot, DestReceiver *receiver)
{
	Collector *collector = (Collector *) receiver;
	Form_pg_attribute attribute = TupleDescAttr(slot->tts_tupleDescriptor, 0);
	Rows *rows = &collector->rows;
	bool is_null;
	Datum value = slot_getattr(slot, 1, &is_null);
	MemoryContext caller = MemoryContextSwitchTo(collector->context);

	if (rows->count == collector->capacity)
	{
		collector->capacity = 2 * collector->capacity + 1;
		rows->values = ada_resize(current_arena(), rows->values,
								  sizeof(Datum) * collector->capacity);
	}
	if (!is_null)
		rows->values[rows->count++] =
			datumCopy(value, attribute->attbyval, attribute->attlen);
	MemoryContextSwitchTo(caller);
	return true;
}

/* An error's position is in our SQL, not in that of the caller. */
static void
describe_translation(void *sql)
{
	int position = geterrposition();

	if (position > 0)
	{
		errposition(0);
		internalerrposition(position);
		internalerrquery(sql);
	}
}

static Query *
analyze(const char *sql, ParamListInfo parameters)
{
	Oid *types = palloc(sizeof(Oid) * parameters->numParams);
	int level = NewGUCNestLevel();
	List *queries;

	for (int i = 0; i < parameters->numParams; i++)
		types[i] = parameters->params[i].ptype;
	(void) set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET,
							 PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
	queries = pg_analyze_and_rewrite_fixedparams(
		linitial_node(RawStmt, pg_parse_query(sql)), sql, types,
		parameters->numParams, NULL);
	AtEOXact_GUC(true, level);

	/* A foreign table has no rules, which could make several of one. */
	return linitial_node(Query, queries);
}

static void
execute(Query *query, const char *sql, ParamListInfo parameters,
		DestReceiver *receiver)
{
	PlannedStmt *plan = pg_plan_query(query, sql, 0, parameters);
	QueryDesc *description;

	CommandCounterIncrement();
	PushCopiedSnapshot(GetTransactionSnapshot());
	UpdateActiveSnapshotCommandId();
	description =
		CreateQueryDesc(plan, sql, GetActiveSnapshot(), InvalidSnapshot,
						receiver, parameters, NULL, 0);
	ExecutorStart(description, 0);
	run_executor_to_end(description);
	ExecutorFinish(description);
	ExecutorEnd(description);
	FreeQueryDesc(description);
	PopActiveSnapshot();
	CommandCounterIncrement();
}

Rows
run_translation(const Translation *translation, ParamListInfo parameters,
				bool wants_isns, MemoryContext context)
{
	const char *sql =
		!translation->has_rows
			? translation->command
			: psprintf("WITH result AS (%s)\nSELECT %s FROM result",
					   translation->command,
					   wants_isns ? "isn::bigint" : "to_jsonb(result.*)");
	ErrorContextCallback callback = {error_context_stack, describe_translation,
									 (void *) sql};
	Collector collector = {.receiver = *None_Receiver, .context = context};
	Query *query;

	if (translation->has_rows)
		collector.receiver.receiveSlot = collect_row;
	error_context_stack = &callback;
	query = analyze(sql, parameters);
	if (query->commandType == CMD_UTILITY)
		ExecSetVariableStmt(castNode(VariableSetStmt, query->utilityStmt),
							false);
	else
		execute(query, sql, parameters, &collector.receiver);
	error_context_stack = callback.previous;
	return collector.rows;
}
