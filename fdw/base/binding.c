/*
 * binding.c
 *	  Which servers and tables are ours, and which files they stand for.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/reloptions.h"
#include "access/table.h"
#include "catalog/pg_foreign_server.h"
#include "catalog/pg_foreign_table.h"
#include "foreign/fdwapi.h"
#include "foreign/foreign.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/binding.h"
#include "base/options.h"

/*
 * Goes by the handler's symbol, so as not to load any other wrapper's library.
 */
bool
server_is_ours(Oid server)
{
	Oid handler =
		GetForeignDataWrapper(GetForeignServer(server)->fdwid)->fdwhandler;
	char *library;
	char *symbol;

	if (!OidIsValid(handler))
		return false;
	fmgr_symbol(handler, &library, &symbol);
	return symbol != NULL && strcmp(symbol, "adabas_fdw_handler") == 0;
}

bool
server_is_live(Oid server)
{
	return option_value(GetForeignServer(server)->options, "host") != NULL;
}

/* So USAGE on a live server opens no stored file, whatever its "dbid". */
static int
dbid_in_store(Oid server)
{
	List *options = GetForeignServer(server)->options;

	return option_value(options, "host") != NULL
			   ? LIVE_DBID
			   : option_integer(options, "dbid", 1);
}

int
server_dbid(Oid server)
{
	int dbid = dbid_in_store(server);

	if (dbid == LIVE_DBID)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("operation is not supported on live server \"%s\"",
				   GetForeignServer(server)->servername),
			errhint("Query its tables, or copy one with option \"copy_of\"."));
	return dbid;
}

Oid
server_for_use(const char *name)
{
	Oid server = get_foreign_server_oid(name, false);

	if (!server_is_ours(server))
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("server \"%s\" does not use adabas_fdw", name));
	if (!may_use_server(server))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FOREIGN_SERVER, name);
	return server;
}

List *
usable_servers(int dbid)
{
	Relation catalog = table_open(ForeignServerRelationId, AccessShareLock);
	SysScanDesc scan =
		systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
	List *servers = NIL;
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		Oid server = ((Form_pg_foreign_server) GETSTRUCT(row))->oid;

		if (server_is_ours(server) && dbid_in_store(server) == dbid &&
			may_use_server(server))
			servers = lappend_oid(servers, server);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return servers;
}

bool
table_is_ours(Oid relid)
{
	return get_rel_relkind(relid) == RELKIND_FOREIGN_TABLE &&
		   server_is_ours(GetForeignServerIdByRelId(relid));
}

void
require_our_table(Oid relid)
{
	const char *name = get_rel_name(relid);

	if (!table_is_ours(relid))
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("\"%s\" is not a foreign table of adabas_fdw",
					   name != NULL ? name : psprintf("%u", relid)));
}

bool
table_is_live(Oid relid)
{
	return table_is_ours(relid) &&
		   server_is_live(GetForeignServerIdByRelId(relid));
}

FileBinding
table_binding(Oid relid)
{
	ForeignTable *table = GetForeignTable(relid);

	return (FileBinding){table->serverid,
						 {dbid_in_store(table->serverid),
						  option_integer(table->options, "file", 0)}};
}

bool
table_is_updatable(Oid relid)
{
	ForeignTable *table = GetForeignTable(relid);

	return !server_is_live(table->serverid) &&
		   option_boolean(
			   table->options, "updatable",
			   option_boolean(GetForeignServer(table->serverid)->options,
							  "updatable", true));
}

List *
bound_tables(int dbid, List **numbers)
{
	Relation catalog = table_open(ForeignTableRelationId, AccessShareLock);
	SysScanDesc scan = systable_beginscan(catalog, ForeignTableRelidIndexId,
										  true, NULL, 0, NULL);
	List *tables = NIL;
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		Form_pg_foreign_table table = (Form_pg_foreign_table) GETSTRUCT(row);
		bool is_null;
		Datum options = heap_getattr(row, Anum_pg_foreign_table_ftoptions,
									 RelationGetDescr(catalog), &is_null);

		if (is_null || !server_is_ours(table->ftserver) ||
			dbid_in_store(table->ftserver) != dbid)
			continue;
		tables = lappend_oid(tables, table->ftrelid);
		*numbers = lappend_int(
			*numbers,
			option_integer(untransformRelOptions(options), "file", 0));
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return tables;
}

List *
tables_of_file(FileId id)
{
	List *numbers = NIL;
	List *all = bound_tables(id.dbid, &numbers);
	List *tables = NIL;

	for (int i = 0; i < list_length(all); i++)
	{
		if (list_nth_int(numbers, i) == id.number)
			tables = lappend_oid(tables, list_nth_oid(all, i));
	}
	return tables;
}
