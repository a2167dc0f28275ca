/*
 * caller.h
 *	  Making direct calls from SQL functions.
 */
#ifndef ADABAS_CALLER_H
#define ADABAS_CALLER_H

#include "adabas/call.h"
#include "base/host.h"
#include "base/trace.h"
#include "functions/arguments.h"
#include "store/call_tables.h"
#include "table/bound_table.h"
#include "table/sessions.h"

#define CALLER_TABLES 2

/*
 * One invocation of a function.  It reads under one snapshot, taken as a
 * statement in a volatile function would take it.
 */
typedef struct Caller
{
	AdaCallHost host;
	Oid server;
	int dbid;
	AdaSession *session; /* the current role's */

	/* Files are reached through these, or else by USAGE on the server. */
	BoundTable *tables[CALLER_TABLES];
	int ntables;
	List *files;
} Caller;

/* adabas_fdw.allow_refresh */
extern bool call_allow_refresh;

extern void caller_begin_on_server(Caller *caller, Name server);

/* The caller must be able to read the table's ISNs. */
extern BoundTable *caller_begin_on_table(Caller *caller, Oid relid);
extern BoundTable *caller_add_table(Caller *caller, Oid relid);

/* A call with no arguments, and no limit on what it returns. */
extern AdaCall plain_call(const char *command, int file);

/* Begins on the table in the first argument, with a command for its file. */
extern AdaCall caller_begin_call(Caller *caller, FunctionCallInfo fcinfo,
								 int required, const char *command);
extern void caller_end(Caller *caller);

/* Results live in the current memory context. */
extern bool caller_try(Caller *caller, const AdaCall *call,
					   AdaCallResult *result);

/* Raises any response as an error. */
extern AdaCallResult caller_run(Caller *caller, const AdaCall *call);

#endif /* ADABAS_CALLER_H */
