/*
 * store.h
 *	  Opening a file, and what the server can do with it beyond the engine's
 *	  store.h.
 */
#ifndef ADABAS_STORE_H
#define ADABAS_STORE_H

#include "access/relscan.h"
#include "nodes/lockoptions.h"

#include "adabas/call.h"
#include "store/catalog.h"

typedef enum StoreAccess
{
	STORE_ESTIMATE, /* as STORE_INSPECT, but may skip pending changes */
	STORE_INSPECT,  /* as STORE_READ, but leaves no predicate locks */
	STORE_READ,
	STORE_HOLD,
	STORE_WRITE,
	STORE_EXCLUSIVE
} StoreAccess;

/* Called once, when the library is loaded. */
extern void store_init(void);

/*
 * Opens a file in a child of the current memory context, on behalf of a user.
 * With a NULL snapshot it reads all that this transaction has done so far, as
 * a statement in a volatile function would.  Writes belong to the current
 * command.  store_try_open returns NULL if there is no such file, or if the
 * user's mapping lacks its password or cipher code.  A binding without a
 * server checks neither; it is only for looking at a file from outside.
 */
extern AdaFile *store_open(FileBinding binding, Oid user, StoreAccess access,
						   Snapshot snapshot);
extern AdaFile *store_try_open(FileBinding binding, Oid user,
							   StoreAccess access, Snapshot snapshot,
							   AdaError *error);

/* All its scans must be closed. */
extern void store_close(AdaFile *file);

extern const FileDefinition *store_definition(const AdaFile *file);
extern Snapshot store_snapshot(const AdaFile *file);

/* Makes writes belong to a command that began before the file was opened. */
extern void store_set_command(AdaFile *file, CommandId command);

/* What system fields get now, and a writer that gives it to them. */
extern AdaSystemValues store_system_values(void);
extern AdaWriter *store_writer(AdaFile *file, AdaWriterOptions options);

pg_noreturn extern void store_fail_to_serialize(void);

/* Was the record that refused the last write invisible to our snapshot? */
extern bool store_conflict_is_invisible(const AdaFile *file);

/* Makes the transaction fold as it commits, after waiting for other folds. */
extern void store_request_fold(AdaFile *file);

/* The records and the pending changes that the snapshot sees. */
extern uint64 store_count_records(AdaFile *file);
extern uint64 store_count_changes(AdaFile *file);

/* Has an estimate skipped any, so that its counts may be too low? */
extern bool store_has_skipped_changes(const AdaFile *file);

/* For the planner and ANALYZE. */
extern Relation store_records(AdaFile *file);

/* Does security by value hide records from this reader? */
extern bool store_hides_records(const AdaFile *file);

/* Makes physical sequences take their pages from a parallel scan. */
extern void store_share_scan(AdaFile *file, ParallelTableScanDesc shared);

/* Raises a serialization failure unless a descriptor's lists can be read. */
extern void store_require_lists(AdaFile *file, const AdaField *descriptor);

/*
 * These need STORE_EXCLUSIVE.  The descriptor is new in the definition, or has
 * just left it.
 */
extern void store_invert(AdaFile *file, const AdaField *descriptor);
extern void store_release(AdaFile *file, const char *name);

/* Makes all inverted lists and claims anew, from the records. */
extern void store_rebuild(AdaFile *file);

extern void store_truncate(AdaFile *file, bool restart_isns);

/* For work on the whole file, which security by value would leave half done.
 */
extern void store_require_all_records(const AdaFile *file);

/*
 * These bracket the life of a writer that only inserts.  "is_new" goes with
 * its option fills_new_file; then nothing else may use the file in between.
 */
extern void store_begin_load(AdaFile *file, bool is_new);
extern void store_end_load(AdaFile *file);

/* Does this transaction hold the record for update, or has it written it? */
extern bool record_is_held(AdaFile *file, AdaIsn isn);

#endif /* ADABAS_STORE_H */
