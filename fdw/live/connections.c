/*
 * connections.c
 *	  This backend's connections to running databases, which it keeps for
 *	  reuse.
 *
 * A read has a connection to itself.  So whatever goes wrong, closing that one
 * is all the clean-up there is, and Adabas then frees what the read had.
 */
#include "postgres.h"

#include "access/xact.h"
#include "foreign/foreign.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "live/connections.h"
#include "live/wire.h"

#define MAX_IDLE_CONNECTIONS 8

typedef struct Connection
{
	Wire wire;
	Oid server;
	TimestampTz last_statement;          /* in which it has worked; or 0 */
	char options[FLEXIBLE_ARRAY_MEMBER]; /* of the server, when it was made */
} Connection;

struct Lease
{
	Oid server;
	int file;
	Connection *connection; /* or NULL */
	MemoryContextCallback on_reset;
};

/* The one that was used last comes last. */
static Connection *idle[MAX_IDLE_CONNECTIONS];
static int nidle;

static void
close_connection(Connection *connection)
{
	wire_close(&connection->wire);
	pfree(connection);
}

static Connection *
take_idle(int index)
{
	Connection *connection = idle[index];

	nidle--;
	memmove(&idle[index], &idle[index + 1],
			sizeof(Connection *) * (nidle - index));
	return connection;
}

void
lease_close(Lease *lease)
{
	if (lease->connection != NULL)
		close_connection(lease->connection);
	lease->connection = NULL;
}

static void
close_on_reset(void *lease)
{
	lease_close(lease);
}

Lease *
lease_create(Oid server, int file)
{
	Lease *lease = palloc(sizeof(Lease));

	*lease = (Lease){server, file, NULL, {close_on_reset, lease, NULL}};
	MemoryContextRegisterResetCallback(CurrentMemoryContext, &lease->on_reset);
	return lease;
}

/* Closes those that it meets from before an ALTER SERVER. */
static Connection *
find_idle(Oid server, const char *options)
{
	for (int i = nidle - 1; i >= 0; i--)
	{
		if (idle[i]->server != server)
			continue;
		if (strcmp(idle[i]->options, options) == 0)
			return take_idle(i);
		close_connection(take_idle(i));
	}
	return NULL;
}

AdaLink *
lease_link(Lease *lease)
{
	List *options;
	char *text;
	AdaError error;

	if (lease->connection != NULL)
		return &lease->connection->wire.link;
	options = GetForeignServer(lease->server)->options;
	text = nodeToString(options);
	lease->connection = find_idle(lease->server, text);
	if (lease->connection == NULL)
	{
		lease->connection = MemoryContextAllocZero(
			TopMemoryContext, sizeof(Connection) + strlen(text) + 1);
		lease->connection->wire.socket = PGINVALID_SOCKET;
		lease->connection->server = lease->server;
		memcpy(lease->connection->options, text, strlen(text));
		if (!wire_open(&lease->connection->wire, options, &error))
			lease_fail(lease, &error, false);
	}
	return &lease->connection->wire.link;
}

void
lease_return(Lease *lease)
{
	if (nidle == MAX_IDLE_CONNECTIONS)
		close_connection(take_idle(0));
	lease->connection->last_statement = GetCurrentStatementStartTimestamp();
	idle[nidle++] = lease->connection;
	lease->connection = NULL;
}

static void
describe_place(void *arg)
{
	errcontext("%s", (const char *) arg);
}

void
lease_fail(Lease *lease, const AdaError *error, bool may_repeat)
{
	const Connection *connection = lease->connection;
	bool is_stale =
		connection->last_statement != 0 &&
		connection->last_statement != GetCurrentStatementStartTimestamp() &&
		(connection->wire.was_closed || error->response == ADA_RSP_BACKED_OUT);
	ErrorContextCallback context = {error_context_stack, describe_place, NULL};

	lease_close(lease);
	if (may_repeat && is_stale)
		return;
	context.arg = psprintf("file %d of server \"%s\"", lease->file,
						   GetForeignServer(lease->server)->servername);
	error_context_stack = &context;
	raise_engine_error(error);
}
