/*
 * relations.c
 *	  Creating, finding and dropping the relations that hold a file.
 *
 * They are found by name, since OIDs do not survive a dump, and they are not
 * members of the extension, so that pg_dump takes them like any table.  They
 * belong to the owner of the store's schema: a file's owner who could alter
 * them could make the server misread them.  Who owns the file is recorded as
 * the ownership of an empty type, which DROP ROLE, REASSIGN OWNED and
 * pg_restore --no-owner all know how to treat.
 *
 * Each relation that a transaction creates takes a lock until it ends, also on
 * a standby.  So a file has as few as it can: no TOAST table for its short
 * rows, and an enum for the type.  Release 1.0 made a composite type.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/relation.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_class.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_type.h"
#include "commands/event_trigger.h"
#include "commands/tablespace.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/tcopprot.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/host.h"
#include "store/relations.h"

static const char *const part_names[] = {"records", "claims", "blocks",
										 "changes", "isn"};

/* "@" stands for the qualified start of the file's names. */
static const char *const creation =
	"CREATE TABLE @records (isn bigint PRIMARY KEY, record bytea NOT NULL) USING heap;"
	"ALTER TABLE @records ALTER isn SET STATISTICS 0, ALTER record SET STATISTICS 0;"

	"CREATE TABLE @claims (key bytea PRIMARY KEY, isn bigint NOT NULL) USING heap;"
	"ALTER TABLE @claims ALTER key SET STATISTICS 0, ALTER isn SET STATISTICS 0;"

	/*
	 * Only the lists ever move out of line, and only if the row exceeds a
	 * page. A btree scan with an open end tests the whole rest of its first
	 * page, so the index has few entries to a page.
	 */
	"CREATE TABLE @blocks (key bytea, position bigint, directory bytea NOT NULL,"
	"  lists bytea NOT NULL, PRIMARY KEY (key, position) WITH (fillfactor = 25))"
	"  USING heap WITH (toast_tuple_target = 8160, autovacuum_vacuum_scale_factor = 0.05);"
	"ALTER TABLE @blocks ALTER key SET STATISTICS 0, ALTER position SET STATISTICS 0,"
	"  ALTER directory SET STATISTICS 0, ALTER lists SET STATISTICS 0,"
	"  ALTER directory SET STORAGE MAIN, ALTER lists SET STORAGE EXTERNAL;"

	/* Readers step over dead changes until they are vacuumed. */
	"CREATE TABLE @changes (key bytea NOT NULL, position bigint NOT NULL, sign smallint NOT NULL)"
	"  USING heap WITH (autovacuum_vacuum_scale_factor = 0,"
	"  autovacuum_vacuum_threshold = 1000, vacuum_index_cleanup = on, vacuum_truncate = off);"
	"ALTER TABLE @changes ALTER key SET STATISTICS 0, ALTER position SET STATISTICS 0,"
	"  ALTER sign SET STATISTICS 0;"
	"CREATE INDEX ON @changes (key, position);"

	"CREATE SEQUENCE @isn OWNED BY @records.isn;"
	"CREATE TYPE @owner AS ENUM ();";

/* The row that a fold locks and updates; see gate.c. */
static const char *const gate_creation =
	"INSERT INTO @blocks VALUES ('', 0, '', '');";

static Oid
store_owner(void)
{
	HeapTuple row =
		SearchSysCache1(NAMESPACEOID, ObjectIdGetDatum(store_schema()));
	Oid owner;

	if (!HeapTupleIsValid(row))
		elog(ERROR, "cache lookup failed for schema \"%s\"", STORE_SCHEMA);
	owner = ((Form_pg_namespace) GETSTRUCT(row))->nspowner;
	ReleaseSysCache(row);
	return owner;
}

static char *
part_name(FileId id, const char *suffix)
{
	return psprintf("db%d_file%d_%s", id.dbid, id.number, suffix);
}

Oid
relation_of_file(FileId id, StorePart part)
{
	return get_relname_relid(part_name(id, part_names[part]), store_schema());
}

void
relations_look_up(FileId id, Oid *relations)
{
	for (StorePart part = 0; part <= STORE_SEQUENCE; part++)
		relations[part] = store_table_oid(part_name(id, part_names[part]));
}

void
describe_missing_file(FileId id, AdaError *error)
{
	ada_error_set(error, ADA_RSP_FILE,
				  "Adabas file %d of database %d does not exist", id.number,
				  id.dbid);
	ada_error_hint(error, "The view adabas_files lists the files.");
}

void
fail_missing_file(FileId id)
{
	AdaError error;

	describe_missing_file(id, &error);
	raise_engine_error(&error);
}

Privileged
privileged_begin(void)
{
	Oid owner = store_owner();
	Privileged saved;

	GetUserIdAndSecContext(&saved.user, &saved.security_context);
	SetUserIdAndSecContext(owner, saved.security_context |
									  SECURITY_LOCAL_USERID_CHANGE |
									  SECURITY_RESTRICTED_OPERATION);
	saved.guc_level = NewGUCNestLevel();
	set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET,
					  PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
	return saved;
}

void
privileged_end(Privileged saved)
{
	AtEOXact_GUC(false, saved.guc_level);
	SetUserIdAndSecContext(saved.user, saved.security_context);
}

uint64
privileged_execute(const char *sql, int nargs, Oid *types, Datum *values)
{
	Privileged saved;
	uint64 processed;
	int result;

	table_close(open_shared_table("files", RowExclusiveLock), NoLock);
	saved = privileged_begin();
	SPI_connect();
	result = SPI_execute_with_args(sql, nargs, types, values, NULL, false, 0);
	if (result < 0)
		elog(ERROR, "could not execute \"%s\": %s", sql,
			 SPI_result_code_string(result));
	processed = SPI_processed;
	SPI_finish();
	privileged_end(saved);
	return processed;
}

/* PostgreSQL 15 has no syntax for this in CREATE TABLE. */
static void
keep_keys_in_line(CreateStmt *statement)
{
	ColumnDef *first = linitial_node(ColumnDef, statement->tableElts);

	if (strcmp(first->colname, "key") == 0)
		first->storage = TYPSTORAGE_PLAIN;
}

/* As a subcommand it fires no event trigger. */
static void
run_subcommand(const char *sql, RawStmt *raw)
{
	PlannedStmt *statement = makeNode(PlannedStmt);

	if (IsA(raw->stmt, CreateStmt))
		keep_keys_in_line((CreateStmt *) raw->stmt);
	statement->commandType = CMD_UTILITY;
	statement->utilityStmt = raw->stmt;
	statement->stmt_location = raw->stmt_location;
	statement->stmt_len = raw->stmt_len;
	ProcessUtility(statement, sql, false, PROCESS_UTILITY_SUBCOMMAND, NULL,
				   NULL, None_Receiver, NULL);
	CommandCounterIncrement();
}

/*
 * The store's DDL is hidden from event triggers, which are written for users'
 * tables and may alter whatever they are shown.
 */
static void
execute_ddl(const char *sql)
{
	Privileged saved = privileged_begin();
	ListCell *cell;

	EventTriggerInhibitCommandCollection();
	PG_TRY();
	{
		foreach(cell, pg_parse_query(sql))
			run_subcommand(sql, lfirst(cell));
	}
	PG_FINALLY();
	{
		EventTriggerUndoInhibitCommandCollection();
	}
	PG_END_TRY();
	privileged_end(saved);
}

static const char *
sql_for_file(FileId id, const char *template)
{
	StringInfoData sql;

	initStringInfo(&sql);
	for (const char *c = template; *c != '\0'; c++)
	{
		if (*c == '@')
			appendStringInfo(&sql, "%s.%s", STORE_SCHEMA, part_name(id, ""));
		else
			appendStringInfoChar(&sql, *c);
	}
	return sql.data;
}

/* InvalidOid if it does not exist. */
static Oid
owner_type(FileId id)
{
	return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid,
						   CStringGetDatum(part_name(id, "owner")),
						   ObjectIdGetDatum(store_schema()));
}

/* Takes back whatever ALTER DEFAULT PRIVILEGES has granted. */
static void
revoke_defaults(FileId id, StorePart part)
{
	HeapTuple row = SearchSysCacheCopy1(
		RELOID, ObjectIdGetDatum(relation_of_file(id, part)));
	const char *name = quote_qualified_identifier(
		STORE_SCHEMA, part_name(id, part_names[part]));
	bool is_null;
	Datum acl = SysCacheGetAttr(RELOID, row, Anum_pg_class_relacl, &is_null);
	Oid *roles;

	if (is_null)
		return;
	execute_ddl(psprintf("REVOKE ALL ON %s FROM PUBLIC", name));
	for (int i = aclmembers(DatumGetAclP(acl), &roles) - 1; i >= 0; i--)
	{
		if (roles[i] != store_owner())
			execute_ddl(psprintf(
				"REVOKE ALL ON %s FROM %s", name,
				quote_identifier(GetUserNameFromId(roles[i], false))));
	}
}

/* The store's owner creates the tables, and would not be asked. */
static void
require_tablespace_privilege(void)
{
	Oid tablespace = GetDefaultTablespace(RELPERSISTENCE_PERMANENT, false);

	if (OidIsValid(tablespace) && !may_create_in_tablespace(tablespace))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_TABLESPACE,
					   get_tablespace_name(tablespace));
}

static void
unlock_new_object(Oid catalog, Oid object)
{
	LOCKTAG tag;

	SET_LOCKTAG_OBJECT(tag, MyDatabaseId, catalog, object, 0);
	while (holds_lock(&tag, AccessShareLock) &&
		   LockRelease(&tag, AccessShareLock, false))
		continue;
}

void
relation_spare_locks(Oid relid)
{
	Relation relation = relation_open(relid, NoLock);
	ListCell *cell;

	unlock_new_object(TypeRelationId, relation->rd_rel->reltype);
	foreach(cell, RelationGetIndexList(relation))
		unlock_new_object(ConstraintRelationId,
						  get_index_constraint(lfirst_oid(cell)));
	relation_close(relation, NoLock);
}

void
relations_create(FileId id, Oid owner)
{
	require_tablespace_privilege();
	execute_ddl(sql_for_file(id, creation));
	privileged_execute(sql_for_file(id, gate_creation), 0, NULL, NULL);
	for (StorePart part = 0; part <= STORE_SEQUENCE; part++)
	{
		revoke_defaults(id, part);
		relation_spare_locks(relation_of_file(id, part));
	}
	unlock_new_object(TypeRelationId, owner_type(id));
	execute_ddl(psprintf("%s %s",
						 sql_for_file(id, "ALTER TYPE @owner OWNER TO"),
						 quote_identifier(GetUserNameFromId(owner, false))));
}

void
relations_truncate(FileId id, bool restart_isns)
{
	execute_ddl(sql_for_file(
		id,
		restart_isns
			? "TRUNCATE @records, @claims, @blocks, @changes RESTART IDENTITY"
			: "TRUNCATE @records, @claims, @blocks, @changes"));
	privileged_execute(sql_for_file(id, gate_creation), 0, NULL, NULL);
}

void
relations_drop(FileId id)
{
	execute_ddl(
		sql_for_file(id, "DROP TABLE @records, @claims, @blocks, @changes"));
	if (OidIsValid(owner_type(id)))
		execute_ddl(sql_for_file(id, "DROP TYPE @owner"));
}

/* After DROP OWNED the records remain, and fall to the owner of the store. */
Oid
file_owner(FileId id)
{
	HeapTuple row =
		SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(owner_type(id)));

	return HeapTupleIsValid(row) ? ((Form_pg_type) GETSTRUCT(row))->typowner
								 : store_owner();
}

void
require_file_owner(FileId id)
{
	if (!has_privs_of_role(GetUserId(), file_owner(id)))
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("must be owner of Adabas file %d of database %d",
					   id.number, id.dbid));
}

/*
 * The owner is checked before the lock, so that a stranger cannot block the
 * file, and after it, since the number may have gone to another file by then.
 */
void
lock_own_file(FileId id)
{
	Oid locked = InvalidOid;

	for (;;)
	{
		Oid records = relation_of_file(id, STORE_RECORDS);

		if (!OidIsValid(records))
			fail_missing_file(id);
		require_file_owner(id);
		if (records == locked)
			return;
		LockRelationOid(records, AccessExclusiveLock);
		locked = records;
	}
}
