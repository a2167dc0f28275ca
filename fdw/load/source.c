/*
 * source.c
 *	  Where an export's bytes come from: a file on the server, or the client.
 *
 * The client is asked with the protocol of COPY FROM STDIN, in rounds: it
 * answers each CopyInResponse with as much as it likes and a CopyDone, and an
 * empty round ends the file.  In a single round it could not learn that we
 * have failed, or have had enough, before it had sent everything.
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

/* Reads one message; only CopyData leaves bytes in source->message. */
static void
receive_message(Source *source)
{
	int type;

	HOLD_CANCEL_INTERRUPTS();
	pq_startmsgread();
	type = pq_getbyte();
	if (type == EOF || pq_getmessage(&source->message, PQ_LARGE_MESSAGE_LIMIT))
		ereport(ERROR, errcode(ERRCODE_CONNECTION_FAILURE),
				errmsg("unexpected EOF on client connection during a load"));
	RESUME_CANCEL_INTERRUPTS();
	CHECK_FOR_INTERRUPTS();

	if (type == 'f')
		ereport(ERROR, errcode(ERRCODE_QUERY_CANCELED),
				errmsg("load from the client failed: %s",
					   pq_getmsgstring(&source->message)));

	/* Like COPY, we pass over Flush and Sync. */
	if (type != 'd' && type != 'c' && type != 'H' && type != 'S')
		ereport(ERROR, errcode(ERRCODE_PROTOCOL_VIOLATION),
				errmsg("unexpected message type 0x%02X during a load", type));
	if (type != 'd')
		resetStringInfo(&source->message);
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
		receive_message(source);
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

void
source_close(Source *source)
{
	while (source->is_in_round)
		receive_message(source);
	if (source->file >= 0)
		CloseTransientFile(source->file);
}
