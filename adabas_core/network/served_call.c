/*
 * served_call.c
 *	  Answering the call in a client's frame.
 *
 * A client reuses its control block, so a call may carry options, numbers and
 * buffers that are left over from the last one.  Each command takes only what
 * it has a use for, and the reply changes only what the command returns.
 */
#include "command/command.h"
#include "network/client_ids.h"

/* What OP says of the database: Adabas 6.7 for open systems. */
#define VERSION 0x06070000
#define BIG_ENDIAN_PLATFORM 0x20000000
#define LITTLE_ENDIAN_PLATFORM 0x21000000

/* The control block, and the descriptions of the buffers. */
#define REPLY_OVERHEAD 2048

typedef struct Serving
{
	AdaArena *arena;
	AdaSession *session;
	AdaFrame *frame;
	AdaControlBlock *block;
	AdaCall *call;
	AdaCallResult *result;
	AdaError *error;

	char *id_name;
	bool id_is_new; /* it was generated for this call */
	AdaFrameBuffer *record_buffer;
	AdaFrameBuffer *isn_buffer; /* or the multifetch buffer */
} Serving;

/* "codes" are separated by blanks. */
static bool
is_command(const Serving *serving, const char *codes)
{
	for (size_t i = 0; i < strlen(codes); i += 3)
	{
		if (memcmp(codes + i, serving->block->command, 2) == 0)
			return true;
	}
	return false;
}

static bool
has_option(const Serving *serving, char letter)
{
	return strchr(serving->call->options, letter) != NULL;
}

static bool
is_multifetch(const Serving *serving)
{
	return serving->block->command[0] == 'L' &&
		   (has_option(serving, 'M') || has_option(serving, 'O'));
}

/* Unused places may be X'00'.  No other byte beyond ASCII has a meaning. */
static const char *
text_of(AdaArena *arena, const char *bytes, size_t length)
{
	char *text = ada_alloc(arena, length + 1);

	for (size_t i = 0; i < length; i++)
	{
		uint8_t byte = bytes[i];

		text[i] = (char) (byte == 0 ? ' ' : byte < 0x80 ? byte : '?');
	}
	while (length > 0 && text[length - 1] == ' ')
		text[--length] = '\0';
	return text;
}

/* An option of LF that we lack would ask for another layout, so it stays. */
static const char *
options_of(const Serving *serving)
{
	const char *known = ada_command_letters(serving->call->command);
	const char *given = text_of(serving->arena, serving->block->options, 3);
	AdaBuffer options = {.arena = serving->arena};

	for (int i = 0; known != NULL && given[i] != '\0'; i++)
	{
		if (strchr(known, given[i]) != NULL ||
			(i == 1 && is_command(serving, "LF")))
			ada_buffer_append_byte(&options, given[i]);
	}
	return ada_buffer_string(&options);
}

static AdaFrameBuffer *
buffer_of(const Serving *serving, char type)
{
	for (int i = 0; i < serving->frame->nbuffers; i++)
	{
		if (serving->frame->buffers[i].type == type)
			return &serving->frame->buffers[i];
	}
	return NULL;
}

static AdaBytes
contents_of(const Serving *serving, char type)
{
	const AdaFrameBuffer *buffer = buffer_of(serving, type);

	return buffer != NULL && buffer->contents.length > 0 ? buffer->contents
														 : ADA_ABSENT;
}

/* Adabas takes several pairs of format and record buffers; we take one. */
static bool
check_buffers(const Serving *serving)
{
	for (int i = 0; i < serving->frame->nbuffers; i++)
	{
		const AdaFrameBuffer *buffer = &serving->frame->buffers[i];

		if (buffer->type == 'F' && buffer != buffer_of(serving, 'F') &&
			buffer->contents.length > 0)
			return ada_fail_because(serving->error, ADA_RSP_BUFFER_DESCRIPTION,
									ADA_CAUSE_UNSUPPORTED,
									"a call can have only one format buffer");
	}
	return true;
}

static void
take_isn_buffer(const Serving *serving)
{
	AdaBytes bytes = contents_of(serving, 'I');
	size_t count = bytes.length / sizeof(AdaIsn);
	AdaIsn *isns = ada_alloc(serving->arena, sizeof(AdaIsn) * count);

	for (size_t i = 0; i < count; i++)
		isns[i] =
			ada_unsigned_read(bytes.data + sizeof(AdaIsn) * i, sizeof(AdaIsn),
							  serving->frame->little_endian);
	serving->call->isn_buffer = count > 0 ? isns : NULL;
	serving->call->isn_buffer_count = count;
}

/* If the client has more room than a reply may take, the ISNs get half. */
static void
take_buffers(Serving *serving, size_t reply_limit)
{
	AdaCall *call = serving->call;
	size_t room = reply_limit - ADA_MIN(reply_limit, REPLY_OVERHEAD);

	call->format_buffer = contents_of(serving, 'F');
	call->record_buffer = contents_of(serving, 'R');
	call->search_buffer = contents_of(serving, 'S');
	call->value_buffer = contents_of(serving, 'V');
	if (is_command(serving, "S9") && call->isn_quantity > 0)
		take_isn_buffer(serving);

	serving->record_buffer = buffer_of(serving, 'R');
	serving->isn_buffer = buffer_of(serving, 'I');
	if (is_multifetch(serving) && buffer_of(serving, 'M') != NULL)
		serving->isn_buffer = buffer_of(serving, 'M');
	if (serving->isn_buffer != NULL)
		call->isn_room =
			ADA_MIN(serving->isn_buffer->size, room / 2) / sizeof(AdaIsn);
	if (serving->record_buffer != NULL)
		call->record_room = ADA_MIN(serving->record_buffer->size,
									room - call->isn_room * sizeof(AdaIsn));
}

static bool
take_conventions(const Serving *serving, const char *encoding)
{
	AdaSession *session = serving->session;
	AdaAsciiSide *side = ada_alloc(serving->arena, sizeof(AdaAsciiSide));

	if (session->ascii_page_name == NULL ||
		strcmp(session->ascii_page_name, encoding) != 0)
	{
		const AdaCodePage *page =
			ada_code_page_open(session->arena, encoding, serving->error);
		const char *name =
			ada_string_copy(session->arena, ada_bytes_of_string(encoding));

		if (page == NULL)
			return false;
		if (page->is_ebcdic)
			return ada_fail(serving->error, ADA_RSP_DEFINITION,
							"the encoding of clients cannot be EBCDIC");
		session->ascii_page = page;
		session->ascii_page_name = name;
	}
	*side = (AdaAsciiSide){session->ascii_page, .utf8.arena = serving->arena,
						   .recoded.arena = serving->arena};
	serving->call->conventions = (AdaConventions){
		.little_endian = serving->frame->little_endian, .ascii_side = side};
	return true;
}

static void
take_control_block(Serving *serving)
{
	AdaControlBlock *block = serving->block;
	AdaArena *arena = serving->arena;

	serving->id_name = ada_alloc(arena, ADA_ID_NAME_SIZE);
	serving->id_is_new = ada_client_id_name(
		serving->session, block->command_id, serving->id_name);
	*serving->call = (AdaCall){
		.command = text_of(arena, block->command, 2),
		.file = (int) ADA_MIN(block->file, INT32_MAX),
		.isn = ADA_MIN(block->isn, UINT32_MAX),
		.isn_lower_limit = ADA_MIN(block->isn_lower_limit, UINT32_MAX),
		.isn_quantity = ADA_MIN(block->isn_quantity, UINT32_MAX),
		.command_id = serving->id_name,
		.additions1 = text_of(
			arena, block->additions1,
			is_command(serving, "L3 L6 L9") ? 2 : sizeof(block->additions1)),
		.additions4 =
			is_command(serving, "S9")
				? text_of(arena, block->additions4, ADA_COMMAND_ID_LENGTH)
				: "",
		.keeps_transactions = true,
		.is_from_client = true,
	};
	serving->call->options = options_of(serving);
}

/*
 * The session forgets an ID as soon as its list or read has ended.  A read
 * under such an ID starts again, but one that was dropped midway must not.
 */
static bool
check_unknown_id(const Serving *serving)
{
	bool reads_list = is_command(serving, "L1 L4") && has_option(serving, 'N');

	if ((reads_list || is_command(serving, "L2 L3 L5 L6 L9")) &&
		!serving->id_is_new && serving->session->has_dropped_id &&
		ada_client_id_is_generated(serving->id_name))
		return ada_fail(serving->error, ADA_RSP_COMMAND_ID_USE,
						"command ID \"%s\" has ended, or has been dropped",
						serving->id_name);
	if (reads_list)
		return ada_fail(serving->error, ADA_RSP_END, "end of list");
	return is_command(serving, "L1 L4") ||
		   ada_client_ids_make_room(serving->session, 1, serving->error);
}

static bool
check_command_id(const Serving *serving)
{
	const AdaCall *call = serving->call;
	AdaSession *session = serving->session;
	AdaCommandId *id;

	if (serving->id_name[0] == '\0' || is_command(serving, "LF") ||
		(call->command[0] != 'L' && call->command[0] != 'S'))
		return true;
	id = ada_client_id_use(session, serving->id_name);
	if (id == NULL)
		return check_unknown_id(serving);

	/* A search can replace its list by a longer one. */
	if (call->command[0] == 'S')
		return ada_client_ids_make_room(session, 0, serving->error);

	/* The vendor's Node client starts each sorted read under the same ID. */
	if (id->progress.was_told_of_end && call->isn == 0 &&
		call->search_buffer.length == 0 && is_command(serving, "L3 L6"))
		ada_progress_end(id);
	return true;
}

/*
 * A client that sets no batch size learns of the end by a last entry.  So does
 * one that reads by ISN: the vendor's Go client begins each batch with the
 * last record of the one before, and so would never get response 3 to a call.
 */
static bool
tells_of_end(const Serving *serving)
{
	return is_multifetch(serving) && serving->result->met_end &&
		   (serving->call->isn_lower_limit == 0 || has_option(serving, 'I')) &&
		   serving->result->isn_count + ADA_FETCHED_WIDTH <=
			   serving->call->isn_room;
}

static AdaBytes
isn_buffer_of(const Serving *serving)
{
	const AdaCallResult *result = serving->result;
	bool little_endian = serving->frame->little_endian;
	size_t width = sizeof(AdaIsn);
	size_t count =
		result->isn_count + (tells_of_end(serving) ? ADA_FETCHED_WIDTH : 0);
	uint8_t *bytes = ada_alloc(serving->arena, width * count);

	for (size_t i = 0; i < result->isn_count; i++)
		ada_unsigned_write(result->isn_buffer[i], bytes + width * i, width,
						   little_endian);
	if (tells_of_end(serving))
	{
		ada_unsigned_write(result->isn_buffer[0] + 1, bytes, width,
						   little_endian);
		ada_unsigned_write(
			ADA_RSP_END,
			bytes + width * (result->isn_count + ADA_FETCHED_RESPONSE), width,
			little_endian);
	}
	return ada_bytes(bytes, width * count);
}

static void
put_success(const Serving *serving)
{
	const AdaCallResult *result = serving->result;
	AdaControlBlock *block = serving->block;

	if (serving->record_buffer != NULL)
		serving->record_buffer->contents = result->record_buffer;
	if (serving->isn_buffer != NULL)
		serving->isn_buffer->contents = isn_buffer_of(serving);
	if (is_command(serving, "OP"))
	{
		block->isn_lower_limit = serving->frame->little_endian
									 ? LITTLE_ENDIAN_PLATFORM
									 : BIG_ENDIAN_PLATFORM;
		block->isn_quantity = VERSION;
	}
	if (block->command[0] == 'S' || is_command(serving, "L9"))
		block->isn_quantity = result->quantity;
	if (has_option(serving, 'L'))
		block->isn_lower_limit = result->isn_lower_limit;
	if (is_command(serving, "ET"))
		ada_unsigned_write(++serving->session->transactions, block->command_id,
						   ADA_COMMAND_ID_LENGTH,
						   serving->frame->little_endian);
	block->isn = result->isn;
}

static void
put_failure(const Serving *serving)
{
	const AdaError *error = serving->error;
	AdaControlBlock *block = serving->block;

	block->response = error->response == ADA_RSP_DUPLICATE
						  ? ADA_RSP_OPEN_SYSTEMS_DUPLICATE
						  : error->response;
	block->subcode = error->subcode;
	memcpy(block->error_field, error->field, sizeof(block->error_field));
	if (error->response == ADA_RSP_HOLD_BUSY)
		block->isn = serving->result->isn;
	if (serving->id_is_new)
		memset(block->command_id, 0xFF, sizeof(block->command_id));
}

static void
tidy_command_id(const Serving *serving, bool ok)
{
	AdaCommandId *id = ada_client_id_use(serving->session, serving->id_name);

	if (id != NULL && id->progress.kind == ADA_PROGRESS_NONE)
		ada_session_release(serving->session, id->file_identity,
							serving->id_name);
	else if (id != NULL && ok && serving->block->command[0] == 'L')
		id->progress.was_told_of_end = tells_of_end(serving);
}

void
ada_serve_call(AdaArena *arena, AdaSession *session, AdaCallHost *host,
			   AdaClientCall *client)
{
	AdaFrame *frame = &client->frame;
	Serving serving = {.arena = arena,
					   .session = session,
					   .frame = frame,
					   .block = &frame->block,
					   .call = &client->call,
					   .result = &client->result,
					   .error = &client->result.error};
	bool ok;

	client->result = (AdaCallResult){0};
	take_control_block(&serving);
	take_buffers(&serving, client->reply_limit);
	ok = take_conventions(&serving, client->encoding) &&
		 check_buffers(&serving) && check_command_id(&serving) &&
		 ada_call(arena, session, host, &client->call, &client->result);
	tidy_command_id(&serving, ok);

	frame->type = ADA_DATA_REPLY;
	frame->error_code = 0;
	frame->block.response = frame->block.subcode = 0;
	memset(frame->block.error_field, 0, sizeof(frame->block.error_field));
	for (int i = 0; i < frame->nbuffers; i++)
		frame->buffers[i].contents = ADA_ABSENT;
	if (ok)
		put_success(&serving);
	else
		put_failure(&serving);
}
