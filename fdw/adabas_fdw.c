/*
 * adabas_fdw.c
 *	  Loading the library: its settings and hooks.
 */
#include "postgres.h"

#include "utils/guc.h"

#include "functions/caller.h"
#include "functions/dbfind.h"
#include "scan/plan.h"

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
	DefineCustomBoolVariable(
		"adabas_fdw.trace", "Logs each Adabas command with its buffers.", NULL,
		&trace_enabled, false, PGC_SUSET, 0, NULL, NULL, NULL);
	DefineCustomBoolVariable("adabas_fdw.allow_refresh",
							 "Lets the command E1 with ISN 0 empty a file.",
							 NULL, &call_allow_refresh, false, PGC_USERSET, 0,
							 NULL, NULL, NULL);
	dbfind_define_settings();
	MarkGUCPrefixReserved("adabas_fdw");
	store_init();
	estimate_install_hook();
	aggregate_paths_install_hook();
	key_join_install_hook();
}
