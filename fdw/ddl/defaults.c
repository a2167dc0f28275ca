/*
 * defaults.c
 *	  Giving existing records the defaults of added columns, and the values
 *	  of a new generation expression.
 *
 * PostgreSQL does that only in a table of its own, so we run an UPDATE.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "rewrite/rewriteHandler.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/typcache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "store/store.h"

/* Names each column that has a default, or may object to having none. */
static char *
assignments_for(Oid relid, List *attnums)
{
	Relation table = table_open(relid, NoLock);
	StringInfoData sql;
	ListCell *cell;

	initStringInfo(&sql);
	foreach(cell, attnums)
	{
		Form_pg_attribute column =
			TupleDescAttr(RelationGetDescr(table), lfirst_int(cell) - 1);

		if (column->attnotnull || DomainHasConstraints(column->atttypid) ||
			build_column_default(table, column->attnum) != NULL)
			appendStringInfo(&sql, "%s%s = DEFAULT", sql.len > 0 ? ", " : "",
							 quote_identifier(NameStr(column->attname)));
	}
	table_close(table, NoLock);
	return sql.data;
}

static uint64
count_records(Oid relid, Snapshot snapshot)
{
	AdaFile *file =
		store_open(table_binding(relid), GetUserId(), STORE_INSPECT, snapshot);
	uint64 count = store_count_records(file);

	store_close(file);
	return count;
}

void
fill_in_defaults(Oid relid, List *attnums)
{
	const char *assignments = assignments_for(relid, attnums);
	uint64 records;

	if (assignments[0] == '\0')
		return;

	/*
	 * The UPDATE fails on a record deleted since the snapshot, but would miss
	 * one that was added.
	 */
	records = count_records(relid, NULL);
	if (IsolationUsesXactSnapshot() &&
		records != count_records(relid, GetLatestSnapshot()))
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not serialize access due to concurrent insert"));

	if (execute_as_caller(psprintf("UPDATE ONLY %s SET %s",
								   qualified_name(relid), assignments)) !=
		records)
		ereport(ERROR, errcode(ERRCODE_TRIGGERED_ACTION_EXCEPTION),
				errmsg("could not give every row of \"%s\" the new default",
					   get_rel_name(relid)),
				errdetail("A trigger or rule kept some from being updated."),
				errhint("Disable it while you add the column."));
}
