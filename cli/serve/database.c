/*
 * database.c
 *	  This process's connection to PostgreSQL.
 */
#include "database.h"

#include <libpq-fe.h>
#include <stdlib.h>

#include "process.h"
#include "settings.h"

#define STATEMENT "call"
#define CONNECT_SECONDS "10"

/* A client that leaves right after its request still gets this much done. */
#define GRACE_SECONDS 1

/* Whatever the role's defaults, each call must see the latest records. */
#define SETUP_SQL "SET default_transaction_isolation = 'read committed';"
#define READ_ONLY_SQL SETUP_SQL "SET default_transaction_read_only = on"

#define FIND_FUNCTION_SQL                                                     \
	"SELECT pg_catalog.format("                                               \
	"  'SELECT %s.adabas_call_frame($1, $2, $3, $4)',"                        \
	"  extnamespace::pg_catalog.regnamespace), extversion "                   \
	"FROM pg_catalog.pg_extension "                                           \
	"WHERE extname OPERATOR(pg_catalog.=) 'adabas_fdw'"

static const struct
{
	const char *sqlstate;
	AdaResponse response;
} responses[] = {
	{"42501", ADA_RSP_SECURITY},  /* insufficient_privilege */
	{"25006", ADA_RSP_READ_ONLY}, /* read_only_sql_transaction */
	{"55P03", ADA_RSP_HOLD_BUSY}, /* lock_not_available */
	{"40P01", ADA_RSP_HOLD_BUSY}, /* deadlock_detected */
};

static PGconn *connection;
static PGresult *last_reply;
static const char *call_sql;
static const char *reply_limit;

static void
log_notice(__attribute__((unused)) void *arg, const char *message)
{
	log_line("%s", message);
}

static AdaResponse
response_to(const PGresult *result)
{
	const char *sqlstate = PQresultErrorField(result, PG_DIAG_SQLSTATE);

	if (PQresultStatus(result) == PGRES_COMMAND_OK ||
		PQresultStatus(result) == PGRES_TUPLES_OK)
		return ADA_RSP_OK;
	log_line("%s", PQerrorMessage(connection));
	if (PQstatus(connection) != CONNECTION_OK)
		return ADA_RSP_UNAVAILABLE;
	for (int i = 0; sqlstate != NULL && i < ADA_LENGTHOF(responses); i++)
	{
		if (strcmp(responses[i].sqlstate, sqlstate) == 0)
			return responses[i].response;
	}
	return ADA_RSP_BACKED_OUT;
}

static AdaResponse
consume(PGresult *result)
{
	AdaResponse response = response_to(result);

	PQclear(result);
	return response;
}

AdaResponse
database_run(const char *sql)
{
	return consume(PQexec(connection, sql));
}

static bool
log_in(void)
{
	const char *const keywords[] = {"host",
									"port",
									"user",
									"connect_timeout",
									"fallback_application_name",
									"dbname",
									NULL};
	const char *const values[] = {settings.host,
								  settings.port,
								  settings.username,
								  CONNECT_SECONDS,
								  PROGRAM,
								  settings.dbname,
								  NULL};

	connection = allocated(PQconnectdbParams(keywords, values, true));
	PQsetNoticeProcessor(connection, log_notice, NULL);
	if (PQstatus(connection) != CONNECTION_OK)
	{
		log_line("%s", PQerrorMessage(connection));
		return false;
	}
	return database_run(settings.is_writable ? SETUP_SQL : READ_ONLY_SQL) ==
		   ADA_RSP_OK;
}

static bool
prepare_call(void)
{
	return consume(PQprepare(connection, STATEMENT, call_sql, 0, NULL)) ==
		   ADA_RSP_OK;
}

bool
database_connect(void)
{
	return log_in() && prepare_call();
}

void
database_disconnect(void)
{
	if (PQtransactionStatus(connection) == PQTRANS_ACTIVE)
	{
		PGcancel *cancel = PQgetCancel(connection);
		char ignored[256];

		PQcancel(cancel, ignored, sizeof(ignored));
		PQfreeCancel(cancel);
	}

	/* PQexec first waits for the canceled call to end. */
	if (PQstatus(connection) == CONNECTION_OK &&
		PQtransactionStatus(connection) != PQTRANS_IDLE)
		PQclear(PQexec(connection, "ABORT"));
	PQfinish(connection);
	connection = NULL;
}

/* False if nobody is left to take the result. */
static bool
wait_for_result(int client_socket)
{
	struct pollfd watched[] = {{PQsocket(connection), POLLIN, 0},
							   {client_socket, POLLRDHUP, 0}};
	Deadline grace = deadline_in(GRACE_SECONDS);

	while (PQisBusy(connection))
	{
		if (!wait_until(watched, grace != NO_DEADLINE ? 1 : 2, grace))
			grace = NO_DEADLINE;
		if (watched[0].revents == 0 &&
			(process_must_stop() || watched[1].revents != 0))
			return false;
		if (watched[0].revents != 0 && !PQconsumeInput(connection))
			break;
	}
	return true;
}

AdaResponse
database_call(AdaBytes request, int client_socket, AdaBytes *reply)
{
	const char *const values[] = {settings.server, (const char *) request.data,
								  settings.encoding, reply_limit};
	const int lengths[] = {0, (int) request.length, 0, 0};
	const int is_binary[] = {false, true, false, false};
	AdaResponse response;

	PQclear(last_reply);
	last_reply = NULL;
	if (PQsendQueryPrepared(connection, STATEMENT, ADA_LENGTHOF(values),
							values, lengths, is_binary, true) &&
		!wait_for_result(client_socket))
		return ADA_RSP_UNAVAILABLE;
	last_reply = PQgetResult(connection);

	/* The end of the statement can fail too. */
	for (PGresult *later; (later = PQgetResult(connection)) != NULL;)
	{
		PQclear(last_reply);
		last_reply = later;
	}
	response = response_to(last_reply);
	if (response == ADA_RSP_OK)
		*reply = ada_bytes(PQgetvalue(last_reply, 0, 0),
						   PQgetlength(last_reply, 0, 0));
	return response;
}

static void
find_function(void)
{
	PGresult *result = PQexec(connection, FIND_FUNCTION_SQL);

	if (response_to(result) != ADA_RSP_OK)
		exit(EXIT_FAILURE);
	if (PQntuples(result) == 0)
		fail(EXIT_FAILURE, "database \"%s\" lacks the extension adabas_fdw",
			 PQdb(connection));
	if (strcmp(PQgetvalue(result, 0, 1), "1.0") == 0)
		fail(
			EXIT_FAILURE,
			"the extension is too old; run ALTER EXTENSION adabas_fdw UPDATE");
	call_sql = format_string("%s", PQgetvalue(result, 0, 0));
	PQclear(result);
}

void
database_check(void)
{
	AdaBuffer request = {.arena = ada_arena_create(NULL)};
	AdaBytes reply;

	reply_limit = format_string("%zu", max_frame_length());
	ada_frame_write(&(AdaFrame){.type = ADA_DATA, .block.command = "RC"},
					&request);
	if (!log_in())
		exit(EXIT_FAILURE);
	find_function();
	if (!prepare_call() ||
		database_call(ada_buffer_bytes(&request), -1, &reply) != ADA_RSP_OK)
		exit(EXIT_FAILURE);
	database_disconnect();
	ada_arena_destroy(request.arena);
}
