/*
 * caller.c
 *	  The host of direct calls, on PostgreSQL.
 */
#include "postgres.h"

#include "access/xact.h"
#include "foreign/foreign.h"
#include "miscadmin.h"
#include "replication/message.h"
#include "utils/acl.h"
#include "utils/snapmgr.h"

#include "base/options.h"
#include "functions/caller.h"

#define LOG_MESSAGE_PREFIX "adabas_fdw"

bool call_allow_refresh;

static const StoreAccess store_access[] = {[ADA_TO_READ] = STORE_READ,
										   [ADA_TO_HOLD] = STORE_HOLD,
										   [ADA_TO_UPDATE] = STORE_WRITE};

static BoundTable *
table_of_file(const Caller *caller, int number)
{
	for (int i = 0; i < caller->ntables; i++)
	{
		if (caller->tables[i]->binding.id.number == number)
			return caller->tables[i];
	}
	return NULL;
}

static bool
may_access(const Caller *caller, AdaAccess access, AdaError *error)
{
	ForeignServer *server = GetForeignServer(caller->server);

	if (!may_use_server(caller->server))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FOREIGN_SERVER,
					   server->servername);
	if (access != ADA_TO_READ && XactReadOnly)
		ada_error_set(error, ADA_RSP_READ_ONLY, "transaction is read-only");
	else if (access == ADA_TO_UPDATE &&
			 !option_boolean(server->options, "updatable", true))
		ada_error_set(error, ADA_RSP_READ_ONLY,
					  "server does not allow writes");
	else
		return true;
	return false;
}

/*
 * A call reads all its files under one snapshot.  The first file supplies it,
 * since it has to be taken after any wait for that file's lock.
 */
static Snapshot
snapshot_for_file(const Caller *caller)
{
	return caller->ntables > 0 || caller->files != NIL ? GetActiveSnapshot()
													   : NULL;
}

static void
adopt_snapshot(const AdaFile *file)
{
	PopActiveSnapshot();
	PushActiveSnapshot(store_snapshot(file));
}

static AdaFile *
open_file(AdaCallHost *host, int number, AdaAccess access, AdaError *error)
{
	Caller *caller = (Caller *) host;
	const BoundTable *table = table_of_file(caller, number);
	AdaFile *file = NULL;

	if (table != NULL && access == ADA_TO_READ)
		return table->file;
	if (!may_access(caller, access, error))
		return NULL;
	file = store_try_open(
		(FileBinding){caller->server, {caller->dbid, number}}, GetUserId(),
		store_access[access], snapshot_for_file(caller), error);
	if (file == NULL)
		return NULL;
	adopt_snapshot(file);
	caller->files = lappend(caller->files, file);
	return file;
}

static uint64_t
file_identity(AdaCallHost *host, const AdaFile *file)
{
	return identity_of_file(file);
}

static void
check_field(AdaCallHost *host, const AdaFile *file, const AdaField *field)
{
	const BoundTable *table = table_of_file((Caller *) host, file->number);

	if (table != NULL)
		bound_table_require(table, field, ACL_SELECT);
}

static bool
is_held(AdaCallHost *host, AdaFile *file, AdaIsn isn)
{
	return record_is_held(file, isn);
}

static bool
find_coupling(AdaCallHost *host, int file, int other_file, char field[3],
			  char other_field[3])
{
	return coupling_find((FileId){((Caller *) host)->dbid, file}, other_file,
						 field, other_field);
}

static AdaBytes
read_user_data(AdaCallHost *host, const char *user_id)
{
	return user_data_read(((Caller *) host)->dbid, user_id);
}

static void
write_user_data(AdaCallHost *host, const char *user_id, AdaBytes data)
{
	user_data_write(((Caller *) host)->dbid, user_id, data);
}

static void
write_checkpoint(AdaCallHost *host, const char *user_id, const char *name)
{
	checkpoint_write(((Caller *) host)->dbid, user_id, name);
}

static void
write_log(AdaCallHost *host, AdaBytes data)
{
	PreventCommandIfReadOnly("WRITE TO LOG");
	log_transactional_message(LOG_MESSAGE_PREFIX, data.data, data.length);
}

/* What earlier calls of this very statement wrote is visible too. */
static void
begin(Caller *caller)
{
	CommandCounterIncrement();
	PushCopiedSnapshot(GetTransactionSnapshot());
	UpdateActiveSnapshotCommandId();
	*caller = (Caller){.host = {.open_file = open_file,
								.file_identity = file_identity,
								.check_field = check_field,
								.is_held = is_held,
								.find_coupling = find_coupling,
								.read_user_data = read_user_data,
								.write_user_data = write_user_data,
								.write_checkpoint = write_checkpoint,
								.write_log = write_log,
								.system_values = store_system_values(),
								.allows_refresh = call_allow_refresh}};
}

static void
use_server(Caller *caller, Oid server)
{
	caller->server = server;
	caller->dbid = server_dbid(server);
	caller->session = session_of_database(caller->dbid);
}

void
caller_begin_on_server(Caller *caller, Name server)
{
	begin(caller);
	use_server(caller, server_for_use(NameStr(*server)));
}

BoundTable *
caller_begin_on_table(Caller *caller, Oid relid)
{
	begin(caller);
	return caller_add_table(caller, relid);
}

AdaCall
plain_call(const char *command, int file)
{
	return (AdaCall){.command = command,
					 .file = file,
					 .command_id = "",
					 .options = "",
					 .additions1 = "",
					 .additions4 = "",
					 .record_room = ADA_UNLIMITED,
					 .isn_room = ADA_UNLIMITED};
}

AdaCall
caller_begin_call(Caller *caller, FunctionCallInfo fcinfo, int required,
				  const char *command)
{
	require_arguments(fcinfo, required);
	return plain_call(
		command,
		caller_begin_on_table(caller, PG_GETARG_OID(0))->file->number);
}

BoundTable *
caller_add_table(Caller *caller, Oid relid)
{
	BoundTable *table = bound_table_open(relid, ACL_SELECT, STORE_READ,
										 snapshot_for_file(caller));

	Assert(caller->ntables < CALLER_TABLES);
	adopt_snapshot(table->file);
	bound_table_require(table, &ada_isn_field, ACL_SELECT);
	if (caller->ntables == 0)
		use_server(caller, table->binding.server);
	else if (table->binding.id.dbid != caller->dbid)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg(
				"foreign tables \"%s\" and \"%s\" are in different Adabas databases",
				caller->tables[0]->map->name, table->map->name));
	return caller->tables[caller->ntables++] = table;
}

void
caller_end(Caller *caller)
{
	ListCell *cell;

	foreach(cell, caller->files)
		store_close(lfirst(cell));
	for (int i = 0; i < caller->ntables; i++)
		bound_table_close(caller->tables[i]);
	PopActiveSnapshot();
}

bool
caller_try(Caller *caller, const AdaCall *call, AdaCallResult *result)
{
	bool ok = ada_call(current_arena(), caller->session, &caller->host, call,
					   result);

	if (trace_enabled)
		trace_call(caller->dbid, call, result);
	return ok;
}

AdaCallResult
caller_run(Caller *caller, const AdaCall *call)
{
	AdaCallResult result;

	if (!caller_try(caller, call, &result))
		raise_engine_error(&result.error);
	return result;
}
