/*
 * adabas_fdw.c
 *	  The module's entry points.
 */
#include "postgres.h"

#include "utils/guc.h"

#include "call/call.h"
#include "ddl/ddl.h"
#include "functions/dbfind.h"
#include "modify/modify.h"
#include "scan/plan.h"
#include "scan/scan.h"

PG_MODULE_MAGIC;

/* NOLINTNEXTLINE(bugprone-reserved-identifier): PostgreSQL's choice */
extern PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
	DefineCustomBoolVariable(
		"adabas_fdw.pushdown",
		"Lets the Adabas engine search, sort and count for a scan.", NULL,
		&pushdown_enabled, true, PGC_USERSET, GUC_EXPLAIN, NULL, NULL, NULL);
	DefineCustomBoolVariable(
		"adabas_fdw.allow_publication",
		"Allows writing to Adabas files although a publication includes their tables.",
		NULL, &allow_publication, false, PGC_SUSET, 0, NULL, NULL, NULL);
	store_init();
	call_init();
	dbfind_define_settings();
	MarkGUCPrefixReserved("adabas_fdw");
	estimate_install_hook();
}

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
	PG_RETURN_POINTER(routine);
}
