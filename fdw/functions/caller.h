/*
 * caller.h
 *	  Making direct calls from SQL functions.  Private to fdw/call/.
 */
#ifndef ADABAS_CALLER_H
#define ADABAS_CALLER_H

#include "base/arguments.h"
#include "base/host.h"
#include "call/call.h"
#include "command/call.h"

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

extern bool call_allow_refresh;

/* caller.c */
extern void caller_begin_on_server(Caller *caller, Name server);

/* The caller must be able to read the table's ISNs. */
extern BoundTable *caller_begin_on_table(Caller *caller, Oid relid);
extern BoundTable *caller_add_table(Caller *caller, Oid relid);

/* Begins on the table in the first argument, with a command for its file. */
extern AdaCall caller_begin_call(Caller *caller, FunctionCallInfo fcinfo,
								 int required, const char *command);
extern void caller_end(Caller *caller);

/* Results live in the current memory context. */
extern bool caller_try(Caller *caller, const AdaCall *call,
					   AdaCallResult *result);

/* Raises any response as an error. */
extern AdaCallResult caller_run(Caller *caller, const AdaCall *call);

/* sessions.c */
extern AdaSession *session_of_database(int dbid);
extern uint64 identity_of_file(const AdaFile *file);

/* holds.c */
extern bool record_is_held(AdaFile *file, AdaIsn isn);

/* kept.c: what the store keeps for a database.  Texts are UTF-8. */
extern AdaBytes user_data_read(int dbid, const char *user_id);
extern void user_data_write(int dbid, const char *user_id, AdaBytes data);
extern void checkpoint_write(int dbid, const char *user_id, const char *name);
extern bool coupling_find(FileId id, int other_file, char field[3],
						  char other_field[3]);
extern int coupling_count(FileId id);
extern void coupling_add(FileId id, const char *field, int other_file,
						 const char *other_field);

/* Other file 0 means all.  Returns whether there was one. */
extern bool coupling_remove(FileId id, int other_file);

/* trace.c */
extern void trace_call(int dbid, const AdaCall *call,
					   const AdaCallResult *result);

#endif /* ADABAS_CALLER_H */
