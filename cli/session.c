/*
 * session.c
 *	  The connection to the server.
 *
 * fdw/load/source.c describes the rounds in which a file is sent.
 */
#include "session.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "adabas/export.h"
#include "common.h"

#define MESSAGE_BYTES (128 * 1024)
#define ROUND_BYTES ((uint64_t) 16 * 1024 * 1024)

typedef struct Upload
{
	int file;
	const char *path;
	uint64_t size; /* or 0 */
	uint64_t sent;
	bool has_ended;
} Upload;

static PGconn *connection;
static PGcancel *canceller;
static bool is_quiet;
static const char *lob_directory; /* or NULL */
static const char *subject = "";  /* the export that the server is reading */
static bool subject_is_fixed;
static char *password;
static volatile sig_atomic_t was_interrupted;

static void
handle_interrupt(__attribute__((unused)) int signal_number)
{
	int saved_errno = errno;
	char ignored[256];

	was_interrupted = true;
	PQcancel(canceller, ignored, sizeof(ignored));
	errno = saved_errno;
}

static void
check_interrupt(void)
{
	if (was_interrupted)
		fail(EXIT_INTERRUPTED, "canceled; nothing was loaded");
}

static void
fail_with(const char *message)
{
	int length = (int) strlen(message);

	if (length > 0 && message[length - 1] == '\n')
		length--;
	fail(EXIT_FAILURE, "%s%.*s", subject, length, message);
}

/* The server's notices tell the layout, which is part of our output. */
static void
receive_notice(__attribute__((unused)) void *arg, const PGresult *notice)
{
	const char *severity =
		PQresultErrorField(notice, PG_DIAG_SEVERITY_NONLOCALIZED);

	progress_erase();
	if (severity == NULL || strcmp(severity, "NOTICE") != 0)
		fprintf(stderr, PROGRAM ": %s%s", subject,
				PQresultErrorMessage(notice));
	else if (!is_quiet)
		printf("%s%s\n", subject_is_fixed ? subject : "",
			   PQresultErrorField(notice, PG_DIAG_MESSAGE_PRIMARY));
	fflush(stdout);
}

static PGconn *
try_to_connect(const Arguments *arguments)
{
	const char *const keywords[] = {"host",
									"port",
									"user",
									"password",
									"client_encoding",
									"fallback_application_name",
									"dbname",
									NULL};
	const char *const values[] = {arguments->host,
								  arguments->port,
								  arguments->username,
								  password,
								  getenv("PGCLIENTENCODING") ? NULL : "auto",
								  PROGRAM,
								  arguments->dbname,
								  NULL};

	return allocated(PQconnectdbParams(keywords, values, true));
}

static void
ask_for_password(void)
{
	const char *typed = getpass("Password: ");

	password = format_string("%s", typed != NULL ? typed : "");
}

void
session_begin(const Arguments *arguments, const char *topic)
{
	/* Without SA_RESTART, so that a read from an idle pipe gives up. */
	struct sigaction action = {.sa_handler = handle_interrupt};

	subject_is_fixed = topic != NULL;
	if (subject_is_fixed)
		subject = format_string("%s: ", topic);
	if (arguments->asks_password && password == NULL)
		ask_for_password();
	connection = try_to_connect(arguments);
	if (PQstatus(connection) != CONNECTION_OK &&
		PQconnectionNeedsPassword(connection) && password == NULL &&
		!arguments->never_asks_password)
	{
		PQfinish(connection);
		ask_for_password();
		connection = try_to_connect(arguments);
	}
	if (PQstatus(connection) != CONNECTION_OK)
		fail_with(PQerrorMessage(connection));

	is_quiet = arguments->is_quiet;
	lob_directory = arguments->lob_directory;
	PQsetNoticeReceiver(connection, receive_notice, NULL);
	PQsetErrorContextVisibility(connection, PQSHOW_CONTEXT_NEVER);
	canceller = allocated(PQgetCancel(connection));
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	PQclear(session_query("BEGIN; SET LOCAL client_min_messages = notice"));
}

void
session_end(bool commit)
{
	PQclear(session_query(commit ? "COMMIT" : "ROLLBACK"));
	PQfinish(connection);
}

static void
send_bytes(const char *bytes, size_t length)
{
	if (PQputCopyData(connection, bytes, (int) length) != 1)
		fail_with(PQerrorMessage(connection));
}

/* Returns why the server should give up, or NULL. */
static const char *
send_file(Upload *upload, uint64_t end)
{
	static char bytes[MESSAGE_BYTES];

	while (upload->sent < end && !upload->has_ended && !was_interrupted)
	{
		ssize_t length = read(upload->file, bytes, sizeof(bytes));

		if (length < 0 && errno == EINTR)
			continue;
		if (length < 0)
			return format_string("could not read \"%s\": %s", upload->path,
								 strerror(errno));
		send_bytes(bytes, length);
		upload->sent += length;
		upload->has_ended = length == 0;
		if (end != UINT64_MAX)
			progress_show(upload->sent, upload->size);
	}
	return was_interrupted ? "canceled" : NULL;
}

/* Whatever name the server asks for, it gets nothing from outside the folder.
 */
static const char *
send_object(const char *name)
{
	char path[PATH_MAX];
	const char *fault = lob_directory != NULL
							? ada_object_path(lob_directory, name, path)
							: "the client has no --lob-directory";
	Upload object = {.path = path};

	if (fault == NULL && (object.file = open(path, O_RDONLY | O_NOFOLLOW)) < 0)
		fault = strerror(errno);
	send_bytes(fault == NULL ? "+" : "-", 1);
	if (fault != NULL)
	{
		send_bytes(fault, strlen(fault));
		return NULL;
	}
	fault = send_file(&object, UINT64_MAX);
	close(object.file);
	return fault;
}

static void
send_round(Upload *upload)
{
	const char *wanted = PQparameterStatus(connection, ADA_OBJECT_PARAMETER);
	bool is_object = wanted != NULL && wanted[0] != '\0';

	if (PQputCopyEnd(connection,
					 is_object
						 ? send_object(wanted)
						 : send_file(upload, upload->sent + ROUND_BYTES)) != 1)
		fail_with(PQerrorMessage(connection));
	if (upload->has_ended && lob_directory == NULL)
		progress_say("building the inverted lists");
}

static PGresult *
run(const char *sql, Upload *upload)
{
	PGresult *last = NULL;
	PGresult *result;

	check_interrupt();
	if (!PQsendQuery(connection, sql))
		fail_with(PQerrorMessage(connection));
	while ((result = PQgetResult(connection)) != NULL)
	{
		ExecStatusType status = PQresultStatus(result);

		PQclear(last);
		last = result;
		if (status == PGRES_COPY_IN && upload != NULL)
		{
			if (subject[0] == '\0')
				subject = format_string("%s: ", upload->path);
			send_round(upload);
		}
		else if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK)
		{
			check_interrupt();
			fail_with(PQerrorMessage(connection));
		}
	}
	progress_erase();
	if (!subject_is_fixed)
		subject = "";
	return last;
}

PGresult *
session_query(const char *sql)
{
	return run(sql, NULL);
}

PGresult *
session_query_with_file(const char *sql, int file, const char *path)
{
	Upload upload = {.file = file, .path = path};
	struct stat status;

	if (fstat(file, &status) == 0 && S_ISREG(status.st_mode))
		upload.size = status.st_size;
	return run(sql, &upload);
}

char *
session_value(const char *sql)
{
	PGresult *result = session_query(sql);
	char *value = PQntuples(result) > 0
					  ? format_string("%s", PQgetvalue(result, 0, 0))
					  : NULL;

	PQclear(result);
	return value;
}

char *
quote_literal(const char *text)
{
	char *quoted = PQescapeLiteral(connection, text, strlen(text));

	if (quoted == NULL)
		fail_with(PQerrorMessage(connection));
	return quoted;
}

char *
quote_bytes(const unsigned char *bytes, size_t length)
{
	size_t ignored;

	return format_string("'%s'", (char *) allocated(PQescapeByteaConn(
									 connection, bytes, length, &ignored)));
}
