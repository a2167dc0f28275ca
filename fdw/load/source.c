/*
 * source.c
 *	  Where an export's bytes come from: a file on the server, or the client.
 *
 * The client is asked with the protocol of COPY FROM STDIN, in rounds: it
 * answers each CopyInResponse with as much as it likes and a CopyDone, and an
 * empty round ends the file.  In a single round it could not learn that we
 * have failed, or have had enough, before it had sent everything.
 *
 * A large object in a file of its own takes one round, while the parameter
 * ADA_OBJECT_PARAMETER has its name.  The answer is "+" and the file's bytes,
 * or "-" and the reason why there are none.
 */
#include "postgres.h"

/* Or else libpq-be.h would need Kerberos' headers, for nothing that we use. */
#undef ENABLE_GSS

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "catalog/pg_authid.h"
#include "libpq/libpq.h"
#include "libpq/pqformat.h"
#include "miscadmin.h"
#include "tcop/pquery.h"
#include "tcop/tcopprot.h"
#include "utils/acl.h"

#include "base/host.h"
#include "load/load_internal.h"

#define PIECE_BYTES 65536

void
source_require_server_files(void)
{
	if (!has_privs_of_role(GetUserId(), ROLE_PG_READ_SERVER_FILES))
		ereport(
			ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg(
				"must be superuser or have privileges of the pg_read_server_files role to read a file on the server"),
			errhint(
				"The client program adabas_load loads local files, and works for anyone."));
}

static size_t
read_file(void *arg, uint8_t *into, size_t room, AdaError *error)
{
	Source *source = arg;
	ssize_t length;

	while ((length = read(source->file, into, room)) < 0)
	{
		if (errno != EINTR)
			ereport(ERROR, errcode_for_file_access(),
					errmsg("could not read file \"%s\": %m", source->path));
		CHECK_FOR_INTERRUPTS();
	}
	source->position += length;
	return length;
}

static void
open_file(Source *source)
{
	struct stat status;

	source_require_server_files();
	source->file = OpenTransientFile(source->path, O_RDONLY | PG_BINARY);
	if (source->file < 0 || fstat(source->file, &status) != 0)
		ereport(
			ERROR, errcode_for_file_access(),
			errmsg("could not open file \"%s\" for reading: %m", source->path),
			errhint(
				"The server process reads the file. The client program adabas_load loads local files."));
	source->size = S_ISREG(status.st_mode) ? status.st_size : 0;
}

static void
begin_round(Source *source)
{
	StringInfoData response;

	pq_beginmessage(&response, 'G');
	pq_sendbyte(&response, 1); /* binary */
	pq_sendint16(&response, 0);
	pq_endmessage(&response);
	pq_flush();
	source->is_in_round = true;
	source->round_start = source->position;
}

/* Reads one message; only CopyData leaves bytes in "message". */
static void
receive_message(Source *source, StringInfo message)
{
	int type;

	HOLD_CANCEL_INTERRUPTS();
	pq_startmsgread();
	type = pq_getbyte();
	if (type == EOF || pq_getmessage(message, PQ_LARGE_MESSAGE_LIMIT))
		ereport(ERROR, errcode(ERRCODE_CONNECTION_FAILURE),
				errmsg("unexpected EOF on client connection during a load"));
	RESUME_CANCEL_INTERRUPTS();
	CHECK_FOR_INTERRUPTS();

	if (type == 'f')
		ereport(ERROR, errcode(ERRCODE_QUERY_CANCELED),
				errmsg("load from the client failed: %s",
					   pq_getmsgstring(message)));

	/* Like COPY, we pass over Flush and Sync. */
	if (type != 'd' && type != 'c' && type != 'H' && type != 'S')
		ereport(ERROR, errcode(ERRCODE_PROTOCOL_VIOLATION),
				errmsg("unexpected message type 0x%02X during a load", type));
	if (type != 'd')
		resetStringInfo(message);
	source->is_in_round = type != 'c';
}

static size_t
read_client(void *arg, uint8_t *into, size_t room, AdaError *error)
{
	Source *source = arg;
	StringInfo message = &source->message;
	int length;

	while (message->cursor == message->len)
	{
		if (!source->is_in_round)
			begin_round(source);
		receive_message(source, message);
		if (!source->is_in_round && source->position == source->round_start)
			return 0;
	}
	length = (int) Min(room, (size_t) (message->len - message->cursor));
	pq_copymsgbytes(message, (char *) into, length);
	source->position += length;
	return length;
}

static void
open_client(Source *source)
{
	/* A client that has been promised rows would not understand us. */
	if (whereToSendOutput != DestRemote || ActivePortal == NULL ||
		ActivePortal->strategy == PORTAL_ONE_SELECT)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot load from the client within a query"),
				errhint("Use the client program adabas_load."));
	source->file = -1;
	initStringInfo(&source->message);
}

Source *
source_open(const char *path)
{
	Source *source = palloc0(sizeof(Source));
	bool is_client = strcmp(path, CLIENT_PATH) == 0;

	source->path = path;
	if (is_client)
		open_client(source);
	else
		open_file(source);
	source->input = ada_input_open(
		current_arena(), is_client ? read_client : read_file, source);
	return source;
}

static bool
fail_object(const char *name, const char *reason, AdaError *error)
{
	ada_error_set(error, ADA_RSP_DATA,
				  "could not read large object \"%.200s\": %.200s", name,
				  reason);
	ada_error_hint(
		error,
		"Option \"lob_directory\" names the folder that holds these files.");
	return false;
}

static bool
read_server_object(void *arg, const char *name, AdaBuffer *out,
				   AdaError *error)
{
	const Source *source = arg;
	char *path = palloc(PATH_MAX);
	const char *fault = ada_object_path(source->lob_directory, name, path);
	Source object = {.path = path};
	uint8_t *piece = palloc(PIECE_BYTES);
	size_t length;

	if (fault != NULL)
		return fail_object(name, fault, error);
	object.file = OpenTransientFile(path, O_RDONLY | O_NOFOLLOW | PG_BINARY);
	if (object.file < 0)
		return fail_object(name, strerror(errno), error);
	while (out->length <= ADA_MAX_RECORD_LENGTH &&
		   (length = read_file(&object, piece, PIECE_BYTES, error)) > 0)
	{
		CHECK_FOR_INTERRUPTS();
		ada_buffer_append(out, ada_bytes(piece, length));
	}
	CloseTransientFile(object.file);
	pfree(piece);
	pfree(path);
	return true;
}

static void
send_wanted_name(const char *name)
{
	StringInfoData status;

	pq_beginmessage(&status, 'S');
	pq_send_ascii_string(&status, ADA_OBJECT_PARAMETER);
	pq_sendbytes(&status, name, (int) strlen(name) + 1);
	pq_endmessage(&status);
}

/* Appends all that is left of the current round. */
static void
receive_round(Source *source, StringInfo into)
{
	StringInfoData message;

	initStringInfo(&message);
	while (source->is_in_round)
	{
		receive_message(source, &message);
		appendBinaryStringInfo(into, message.data, message.len);
	}
	pfree(message.data);
}

static bool
read_client_object(void *arg, const char *name, AdaBuffer *out,
				   AdaError *error)
{
	Source *source = arg;
	StringInfoData answer;

	receive_round(source, &source->message);
	send_wanted_name(name);
	begin_round(source);
	initStringInfo(&answer);
	receive_round(source, &answer);
	send_wanted_name("");
	if (answer.data[0] != '+')
		return fail_object(name, answer.data + (answer.len > 0), error);
	ada_buffer_append(out, ada_bytes(answer.data + 1, answer.len - 1));
	pfree(answer.data);
	return true;
}

void
source_use_lob_directory(Source *source, const char *folder, AdaExport *export)
{
	bool is_client = strcmp(folder, CLIENT_PATH) == 0;
	struct stat status;

	if (is_client && source->file >= 0)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg(
				"large objects can come from the client only if the export does"));
	if (!is_client)
	{
		source_require_server_files();
		if (stat(folder, &status) != 0)
			ereport(ERROR, errcode_for_file_access(),
					errmsg("could not open directory \"%s\": %m", folder));
	}
	source->lob_directory = folder;
	export->read_object = is_client ? read_client_object : read_server_object;
	export->read_object_arg = source;
}

void
source_close(Source *source)
{
	while (source->is_in_round)
		receive_message(source, &source->message);
	if (source->file >= 0)
		CloseTransientFile(source->file);
}
