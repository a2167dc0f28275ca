/*
 * versions.h
 *	  All that differs between the major versions of PostgreSQL.
 *
 * No other file tests PG_VERSION_NUM.  A name that a later major introduced is
 * supplied here for the earlier ones.  A call whose arguments changed gets a
 * name of ours, which takes only the arguments that we need.
 */
#ifndef ADABAS_VERSIONS_H
#define ADABAS_VERSIONS_H

#include "access/genam.h"
#include "access/heapam.h"
#include "catalog/index.h"
#include "catalog/pg_foreign_server.h"
#include "catalog/pg_tablespace.h"
#include "commands/explain.h"
#include "commands/vacuum.h"
#include "common/jsonapi.h"
#include "executor/executor.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "optimizer/appendinfo.h"
#include "optimizer/pathnode.h"
#include "replication/message.h"
#include "utils/acl.h"
#include "utils/fmgroids.h"
#include "utils/pg_locale.h"
#include "utils/rel.h"

#if PG_VERSION_NUM < 150000
#error "adabas_fdw needs PostgreSQL 15 or later"
#endif

/*
 * Names that later majors introduced
 */
#if PG_VERSION_NUM >= 180000
#include "commands/explain_format.h"
#include "commands/explain_state.h"
#else
#define pg_noreturn _Noreturn
#define F_REVERSE_TEXT F_REVERSE
#define ATTRIBUTE_GENERATED_VIRTUAL 'v' /* no column has it */
#endif

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#else
#define EXEC_FLAG_EXPLAIN_GENERIC 0
#endif

#if PG_VERSION_NUM < 170000
#define ACL_MAINTAIN ACL_NO_RIGHTS
#define AT_SetExpression ((AlterTableType) -1) /* no command has it */
#endif

/*
 * Privileges
 */
static inline bool
may_use_server(Oid server)
{
#if PG_VERSION_NUM >= 160000
	return object_aclcheck(ForeignServerRelationId, server, GetUserId(),
						   ACL_USAGE) == ACLCHECK_OK;
#else
	return pg_foreign_server_aclcheck(server, GetUserId(), ACL_USAGE) ==
		   ACLCHECK_OK;
#endif
}

static inline bool
may_create_in_tablespace(Oid tablespace)
{
#if PG_VERSION_NUM >= 160000
	return object_aclcheck(TableSpaceRelationId, tablespace, GetUserId(),
						   ACL_CREATE) == ACLCHECK_OK;
#else
	return pg_tablespace_aclcheck(tablespace, GetUserId(), ACL_CREATE) ==
		   ACLCHECK_OK;
#endif
}

static inline bool
owns_relation(Oid relid)
{
#if PG_VERSION_NUM >= 160000
	return object_ownercheck(RelationRelationId, relid, GetUserId());
#else
	return pg_class_ownercheck(relid, GetUserId());
#endif
}

/* On whose behalf a target is written: a view's owner, or the current user. */
static inline Oid
user_of_target(ResultRelInfo *target, EState *estate)
{
#if PG_VERSION_NUM >= 160000
	return ExecGetResultRelCheckAsUser(target, estate);
#else
	ResultRelInfo *named = target->ri_RootResultRelInfo != NULL
							   ? target->ri_RootResultRelInfo
							   : target;
	Oid user = exec_rt_fetch(named->ri_RangeTableIndex, estate)->checkAsUser;

	return OidIsValid(user) ? user : GetUserId();
#endif
}

/*
 * Tables and indexes
 */
static inline IndexScanDesc
begin_index_scan(Relation table, Relation index, Snapshot snapshot, int nkeys)
{
#if PG_VERSION_NUM >= 180000
	return index_beginscan(table, index, snapshot, NULL, nkeys, 0);
#else
	return index_beginscan(table, index, snapshot, nkeys, 0);
#endif
}

/* These two wait for whoever has locked the row. */
static inline TM_Result
delete_heap_row(Relation table, ItemPointer place, CommandId command)
{
	TM_FailureData failure;

	return heap_delete(table, place, command, InvalidSnapshot, true, &failure,
					   false);
}

static inline TM_Result
update_heap_row(Relation table, ItemPointer place, HeapTuple row,
				CommandId command)
{
	TM_FailureData failure;
	LockTupleMode mode;

#if PG_VERSION_NUM >= 160000
	TU_UpdateIndexes indexes;

	return heap_update(table, place, row, command, InvalidSnapshot, true,
					   &failure, &mode, &indexes);
#else
	return heap_update(table, place, row, command, InvalidSnapshot, true,
					   &failure, &mode);
#endif
}

static inline void
rebuild_indexes(Oid relid)
{
	ReindexParams params = {0};

#if PG_VERSION_NUM >= 170000
	reindex_relation(NULL, relid, 0, &params);
#else
	reindex_relation(relid, 0, &params);
#endif
}

static inline Oid
primary_key_of(Relation table)
{
#if PG_VERSION_NUM >= 180000
	return RelationGetPrimaryKeyIndex(table, false);
#else
	return RelationGetPrimaryKeyIndex(table);
#endif
}

static inline bool
holds_lock(const LOCKTAG *tag, LOCKMODE mode)
{
#if PG_VERSION_NUM >= 170000
	return LockHeldByMe(tag, mode, false);
#else
	return LockHeldByMe(tag, mode);
#endif
}

static inline void
analyze_delay_point(void)
{
#if PG_VERSION_NUM >= 180000
	vacuum_delay_point(true);
#else
	vacuum_delay_point();
#endif
}

/* It commits, or not, with the transaction. */
static inline void
log_transactional_message(const char *prefix, const void *data, size_t length)
{
#if PG_VERSION_NUM >= 170000
	LogLogicalMessage(prefix, data, length, true, false);
#else
	LogLogicalMessage(prefix, data, length, true);
#endif
}

/*
 * The planner
 *
 * No setting of the enable_ family covers a foreign scan, so none of our paths
 * counts as a disabled node.
 */
static inline ForeignPath *
make_scan_path(PlannerInfo *root, RelOptInfo *rel, double rows, Cost startup,
			   Cost total, Relids outer)
{
#if PG_VERSION_NUM >= 180000
	return create_foreignscan_path(root, rel, NULL, rows, 0, startup, total,
								   NIL, outer, NULL, NIL, NIL);
#elif PG_VERSION_NUM >= 170000
	return create_foreignscan_path(root, rel, NULL, rows, startup, total, NIL,
								   outer, NULL, NIL, NIL);
#else
	return create_foreignscan_path(root, rel, NULL, rows, startup, total, NIL,
								   outer, NULL, NIL);
#endif
}

static inline ForeignPath *
make_upper_path(PlannerInfo *root, RelOptInfo *rel, PathTarget *target,
				double rows, Cost startup, Cost total, List *private)
{
#if PG_VERSION_NUM >= 180000
	return create_foreign_upper_path(root, rel, target, rows, 0, startup,
									 total, NIL, NULL, NIL, private);
#elif PG_VERSION_NUM >= 170000
	return create_foreign_upper_path(root, rel, target, rows, startup, total,
									 NIL, NULL, NIL, private);
#else
	return create_foreign_upper_path(root, rel, target, rows, startup, total,
									 NIL, NULL, private);
#endif
}

static inline Node *
translate_for_child(PlannerInfo *root, Node *node, RelOptInfo *child,
					RelOptInfo *top_parent)
{
#if PG_VERSION_NUM >= 160000
	return adjust_appendrel_attrs_multilevel(root, node, child, top_parent);
#else
	return adjust_appendrel_attrs_multilevel(root, node, child->relids,
											 top_parent->relids);
#endif
}

static inline bool
pathkey_is_descending(const PathKey *key)
{
#if PG_VERSION_NUM >= 180000
	return key->pk_cmptype == COMPARE_GT;
#else
	return key->pk_strategy == BTGreaterStrategyNumber;
#endif
}

/*
 * The executor
 */

static inline void
run_executor_to_end(QueryDesc *query)
{
#if PG_VERSION_NUM >= 180000
	ExecutorRun(query, ForwardScanDirection, 0);
#else
	ExecutorRun(query, ForwardScanDirection, 0, true);
#endif
}

/*
 * Is the row that is being written the new version of another?  That can be so
 * in an insert too, if UPDATE or MERGE moves a row between partitions.
 */
static inline bool
is_writing_update(const ModifyTableState *node)
{
	if (node->operation != CMD_MERGE)
		return node->operation == CMD_UPDATE;
#if PG_VERSION_NUM >= 170000
	return node->mt_merge_action->mas_action->commandType == CMD_UPDATE;
#else
	/* The action is not shown to us, but only WHEN MATCHED has an old row. */
	return node->ps.ps_ExprContext->ecxt_scantuple != NULL;
#endif
}

/*
 * Types
 */
static inline bool
collation_is_c(Oid collation)
{
#if PG_VERSION_NUM >= 180000
	return OidIsValid(collation) &&
		   pg_newlocale_from_collation(collation)->collate_is_c;
#else
	return lc_collate_is_c(collation);
#endif
}

/* What an action of the JSON parser returns, and how it does so. */
#if PG_VERSION_NUM >= 160000
typedef JsonParseErrorType JsonActionResult;
#define END_JSON_ACTION() return JSON_SUCCESS
#else
typedef void JsonActionResult;
#define END_JSON_ACTION() ((void) 0)
#endif

static inline JsonLexContext *
make_utf8_json_lexer(const char *text, size_t length)
{
#if PG_VERSION_NUM >= 170000
	return makeJsonLexContextCstringLen(NULL, text, length, PG_UTF8, true);
#else
	return makeJsonLexContextCstringLen((char *) text, (int) length, PG_UTF8,
										true);
#endif
}

#endif /* ADABAS_VERSIONS_H */
