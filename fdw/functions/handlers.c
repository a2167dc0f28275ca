/*
 * handlers.c
 *	  The functions that PostgreSQL itself calls: for the wrapper, and for DDL.
 */
#include "postgres.h"

#include "commands/event_trigger.h"

#include "ddl/ddl.h"
#include "live/live.h"
#include "modify/modify.h"
#include "scan/plan.h"
#include "scan/scan.h"

PG_FUNCTION_INFO_V1(adabas_fdw_handler);

Datum
adabas_fdw_handler(PG_FUNCTION_ARGS)
{
	FdwRoutine *routine = makeNode(FdwRoutine);

	plan_set_callbacks(routine);
	paths_set_callbacks(routine);
	aggregate_paths_set_callbacks(routine);
	scan_set_callbacks(routine);
	holds_set_callbacks(routine);
	explain_set_callbacks(routine);
	analyze_set_callbacks(routine);
	modify_set_callbacks(routine);
	import_set_callbacks(routine);
	live_set_callbacks(routine);
	PG_RETURN_POINTER(routine);
}

PG_FUNCTION_INFO_V1(adabas_fdw_ddl);

Datum
adabas_fdw_ddl(PG_FUNCTION_ARGS)
{
	if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
		elog(ERROR, "not fired by event trigger manager");
	ddl_after_command(((EventTriggerData *) fcinfo->context)->parsetree);
	PG_RETURN_NULL();
}
