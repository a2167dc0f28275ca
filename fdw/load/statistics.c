/*
 * statistics.c
 *	  Keeping a loaded table's statistics fresh.
 *
 * Autovacuum passes over foreign tables, so the load does its work, by its
 * rule.  The sample is drawn by ISN, and takes no second pass over the file.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "storage/lmgr.h"
#include "utils/snapmgr.h"

#include "base/attempt.h"
#include "load/load.h"
#include "store/protection.h"

#define SHARE_THAT_OUTDATES 0.1

static bool
needs_statistics(Oid relid, uint64 changed_records)
{
	Relation table = table_open(relid, NoLock);
	const FileDefinition *file =
		catalog_lock_file(mapping_binding(table).id, AccessShareLock);
	bool is_outdated = (double) changed_records >
					   table->rd_rel->reltuples * SHARE_THAT_OUTDATES;

	table_close(table, NoLock);
	return changed_records > 0 && is_outdated && !protection_hides_data(file);
}

static void
analyze(void *relid)
{
	VacuumParams params = {.options = VACOPT_ANALYZE, .log_min_duration = -1};

	CommandCounterIncrement();
	PushActiveSnapshot(GetTransactionSnapshot());
	analyze_rel(*(Oid *) relid, NULL, &params, NIL, true, NULL);
	PopActiveSnapshot();
	CommandCounterIncrement();
}

/* A load neither waits for another's ANALYZE, nor fails on an older record. */
void
load_update_statistics(Oid relid, uint64 changed_records)
{
	if (owns_relation(relid) && needs_statistics(relid, changed_records) &&
		ConditionalLockRelationOid(relid, ShareUpdateExclusiveLock))
		(void) attempt(analyze, &relid);
}
