/*
 * remote_call.c
 *	  One call to a running Adabas, and its reply.
 *
 * A reply is untrusted.  It may be no longer than the room that its request
 * offers, and must answer that request.
 */
#include "network/remote.h"

/* For all that a frame has besides the contents of its buffers. */
#define FRAME_OVERHEAD 4096

#define MAX_RECORD_ROOM ((size_t) 512 * 1024 * 1024)

const AdaConventions ada_remote_conventions = {.little_endian = true};

static const struct
{
	int response;
	const char *meaning;
	const char *hint;
} meanings[] = {
	{1, "The sort has run out of space or time.", NULL},
	{3, "The end of the file or list was reached.", NULL},
	{9, "The session has been ended, as by a time limit.", NULL},
	{17, "The file does not exist, or is not available.",
	 "Check the option \"file\"."},
	{19, "The user may only read.", NULL},
	{20, "The command ID is invalid.", NULL},
	{21, "The command ID is unknown, or in use for something else.", NULL},
	{22, "The command or its option is invalid, or not allowed.", NULL},
	{28, "The descriptor to read or sort by is invalid.", NULL},
	{40, "The format buffer has a syntax error.", NULL},
	{41, "The format buffer does not fit the file.", NULL},
	{44, "The format buffer cannot be used for this command.", NULL},
	{46, "There are too many command IDs.", NULL},
	{48, "The file or database is locked by a utility or another user.", NULL},
	{52, "A buffer has invalid data.", NULL},
	{53, "A record is too long for the record buffer.", NULL},
	{55, "A value cannot be converted, or does not fit.", NULL},
	{57, "The field is no descriptor.", NULL},
	{60, "The search buffer has a syntax error.", NULL},
	{61, "The search buffer does not fit the file.",
	 "With adabas_fdw.pushdown off, no search is sent."},
	{62, "The search and value buffer do not agree.", NULL},
	{98, "A unique descriptor would get a duplicate value.", NULL},
	{113, "There is no record with that ISN.", NULL},
	{144, "The record is not held.", NULL},
	{145, "The record is held by another user.", NULL},
	{148, "The database is not active, or cannot be reached.", NULL},
	{149, "The communication with the database has failed.", NULL},
	{200, "The database's security has refused the call.",
	 "Logins are not supported: adabas_fdw sends no user name, password or cipher code."},
	{201, "The file needs a password.", "Passwords are not supported."},
	{202, "The password does not allow the file.",
	 "Passwords are not supported."},
	{203, "The password does not allow the record.",
	 "Passwords are not supported."},
	{253, "A buffer's description is invalid.", NULL},
	{255, "The database has no room for buffers of that size.",
	 "Lower the server's option \"fetch_size\"."},
};

bool
ada_remote_fail(const AdaControlBlock *call, int response, int subcode,
				AdaError *error)
{
	/* Our own codes begin where those that Adabas documents end. */
	ada_error_set(error,
				  response < ADA_RSP_DEFINITION ? response : ADA_RSP_PROTOCOL,
				  "Adabas gave response %d, subcode %d, to command %s",
				  response, subcode, call->command);
	error->subcode = subcode;
	ada_error_detail(error, "Look it up in Adabas's \"Messages and Codes\".");
	for (int i = 0; i < ADA_LENGTHOF(meanings); i++)
	{
		if (meanings[i].response != response)
			continue;
		ada_error_detail(error, "%s", meanings[i].meaning);
		if (meanings[i].hint != NULL)
			ada_error_hint(error, "%s", meanings[i].hint);
	}
	return false;
}

AdaFrame
ada_remote_request(const char *command, int file)
{
	AdaFrame request = {
		.type = ADA_DATA,
		.little_endian = ada_remote_conventions.little_endian,
		.block = {.response = ADA_RSP_UNAVAILABLE, .file = file}};

	memcpy(request.block.command, command, 2);
	memset(request.block.options, ' ', sizeof(request.block.options));
	memset(request.block.additions1, ' ', sizeof(request.block.additions1));
	return request;
}

void
ada_remote_send(AdaFrame *request, char type, AdaBytes contents)
{
	request->buffers[request->nbuffers++] = (AdaFrameBuffer){
		.type = type, .size = contents.length, .contents = contents};
}

void
ada_remote_expect(AdaFrame *request, char type, size_t size)
{
	request->buffers[request->nbuffers++] =
		(AdaFrameBuffer){.type = type, .size = size};
}

AdaBytes
ada_remote_received(const AdaFrame *reply, char type)
{
	for (int i = 0; i < reply->nbuffers; i++)
	{
		if (reply->buffers[i].type == type)
			return reply->buffers[i].contents;
	}
	return ADA_EMPTY;
}

/* The type of a reply, and that of an error, follow the request's. */
static bool
exchange(AdaLink *link, AdaFrame *request, AdaBuffer *space, AdaFrame *reply,
		 AdaError *error)
{
	size_t limit = FRAME_OVERHEAD;
	AdaFrameState state;

	for (int i = 0; i < request->nbuffers; i++)
		limit += request->buffers[i].size;
	memcpy(request->connection_id, link->connection_id,
		   sizeof(link->connection_id));
	request->block.dbid = link->greeting.dbid;
	space->length = 0;
	ada_frame_write(request, space);
	link->calls++;
	if (!link->send(link, ada_buffer_bytes(space), error))
		return false;

	space->length = 0;
	while ((state = ada_frame_read(ada_buffer_bytes(space), limit, reply,
								   error)) == ADA_FRAME_PARTIAL)
	{
		size_t missing = reply->length - space->length;
		size_t count = link->receive(link, ada_buffer_reserve(space, missing),
									 missing, error);

		if (count == 0)
			return false;
		space->length += count;
	}
	if (state == ADA_FRAME_MALFORMED)
		return false;
	if (reply->type == ADA_CONNECT_ERROR || reply->type == ADA_DATA_ERROR)
		return ada_fail(error, ADA_RSP_UNAVAILABLE,
						"Adabas refused the %s with ADATCP error %u",
						request->type == ADA_CONNECT ? "connection" : "call",
						reply->error_code);
	return reply->type == request->type + 1 ||
		   ada_fail_reply(error, "A frame of type %d answers one of type %d.",
						  reply->type, request->type);
}

/* After a failure, a server may leave out the buffers. */
static bool
answers(const AdaFrame *reply, const AdaFrame *request, AdaError *error)
{
	bool has_same_buffers = reply->nbuffers == request->nbuffers;

	for (int i = 0; has_same_buffers && i < reply->nbuffers; i++)
		has_same_buffers =
			reply->buffers[i].type == request->buffers[i].type &&
			reply->buffers[i].contents.length <= request->buffers[i].size;
	if (reply->little_endian != request->little_endian)
		return ada_fail_reply(error, "It is in another byte order.");
	if (strcmp(reply->block.command, request->block.command) != 0)
		return ada_fail_reply(error, "It is for another command than %s.",
							  request->block.command);
	return has_same_buffers || reply->block.response != ADA_RSP_OK ||
		   ada_fail_reply(error, "Its buffers are not those of the call.");
}

static bool
enlarge_record_buffer(AdaFrame *request)
{
	for (int i = 0; i < request->nbuffers; i++)
	{
		AdaFrameBuffer *buffer = &request->buffers[i];

		if (buffer->type == 'R' && buffer->contents.length == 0 &&
			buffer->size < MAX_RECORD_ROOM)
		{
			buffer->size = ADA_MIN(4 * buffer->size, MAX_RECORD_ROOM);
			return true;
		}
	}
	return false;
}

bool
ada_remote_call(AdaLink *link, AdaFrame *request, AdaBuffer *space,
				AdaFrame *reply, AdaError *error)
{
	do
	{
		if (!exchange(link, request, space, reply, error) ||
			!answers(reply, request, error))
			return false;
	} while (reply->block.response == ADA_RSP_BUFFER_TOO_SHORT &&
			 enlarge_record_buffer(request));
	return reply->block.response == ADA_RSP_OK ||
		   ada_remote_fail(&request->block, reply->block.response,
						   reply->block.subcode, error);
}

/* As the vendor's clients do, it names the database only in the calls. */
static bool
greet(AdaLink *link, AdaBuffer *space, AdaError *error)
{
	AdaFrame request = {.type = ADA_CONNECT,
						.little_endian = ada_remote_conventions.little_endian,
						.greeting = link->greeting};
	AdaFrame reply;

	request.greeting.dbid = 0;
	request.greeting.is_ascii = request.greeting.has_ieee_floats = true;
	if (!exchange(link, &request, space, &reply, error))
		return false;
	memcpy(link->connection_id, reply.connection_id,
		   sizeof(link->connection_id));
	return true;
}

/* A database may lack the data for zones, so none is named without need. */
bool
ada_remote_open(AdaLink *link, AdaArena *arena, bool needs_zone,
				AdaError *error)
{
	AdaBuffer space = {.arena = arena};
	AdaFrame request;
	AdaFrame reply;

	if (link->is_open && (link->has_zone || !needs_zone))
		return true;
	request = ada_remote_request("OP", 0);
	memset(request.block.options, 0, sizeof(request.block.options));
	ada_remote_send(&request, 'F', ada_bytes_of_string(" "));
	ada_remote_send(
		&request, 'R',
		ada_bytes_of_string(needs_zone ? "ACC,TZ='UTC'." : "ACC."));
	if ((!link->is_open && !greet(link, &space, error)) ||
		!ada_remote_call(link, &request, &space, &reply, error))
		return false;
	link->is_open = true;
	link->has_zone = needs_zone;
	link->is_mainframe = (reply.block.isn_lower_limit >> 28 & 0xF) == 0;
	return true;
}
