/*
 * frame.c
 *	  The frames of ADATCP, for both ends of a connection.
 *
 * No specification is public; the layout is that which the vendor's clients
 * use.  Offsets are decimal, and a width in brackets is in bytes.  Each frame
 * begins with a header whose numbers are high-order byte first:
 *
 *	  0 "ADATCP01"	8 length[4]	12 type[4]	16 connection ID[16]
 *	 32 error code[4]	36 "C" in a connect reply	37 spare[3]
 *
 * So are those of a connect frame:
 *
 *	 40 version[16]	56 database name[16]	72 user[8]	80 host[8]
 *	 88 process[4]	92 database[4]	96 time[8]
 *	104 byte order	105 character set	106 floats	107 spare[5]
 *
 * A disconnect frame has 8 zero bytes.  The rest of a data frame is in the
 * client's byte order:
 *
 *	 40 "DATA0001"	48 length from 40 on[4]	52 kind[4]	56 buffers[4]
 *	 60 error code[4]	64 control block[192]
 *	256 a description of each buffer[48], then the contents of each
 *
 * The control block (ACBX):
 *
 *	  2 "F2"	4 length[2]	6 command[2]	10 response[2]	12 command ID[4]
 *	 16 database[4]	20 file[4]	24 ISN[8]	32 ISN lower limit[8]
 *	 40 ISN quantity[8]	48 options[8]	56 Additions 1[8]	64 Additions 2[4]
 *	 76 Additions 4[8]	112 field in error[2]	114 subcode[2]
 *
 * A buffer's description (ABD):
 *
 *	  0 length[2]	2 "G2"	4 type	6 "I"	16 size[8]	24 sent[8]
 *	 32 received[8]
 */
#include "adabas/call.h"

#define HEADER_LENGTH 40
#define CONNECT_LENGTH 112
#define DISCONNECT_LENGTH 48
#define BLOCK_OFFSET 64
#define BUFFERS_OFFSET (BLOCK_OFFSET + ADA_CONTROL_BLOCK_LENGTH)
#define DESCRIPTION_LENGTH 48

#define MAGIC "ADATCP01"
#define DATA_MAGIC "DATA0001"
#define MAGIC_LENGTH 8

#define KIND_CALL 1
#define KIND_REPLY 2
#define BIG_ENDIAN_CODE 1
#define LITTLE_ENDIAN_CODE 2
#define ASCII_CODE 1
#define IEEE_CODE 1

/* A place in a frame that is being read or written. */
typedef struct Source
{
	const uint8_t *bytes;
	bool little_endian;
} Source;

typedef struct Target
{
	uint8_t *bytes;
	bool little_endian;
} Target;

static uint64_t
get(Source from, int offset, int width)
{
	uint64_t number = 0;

	for (int i = 0; i < width; i++)
		number = number << 8 |
				 from.bytes[offset + (from.little_endian ? width - 1 - i : i)];
	return number;
}

static void
put(Target to, int offset, int width, uint64_t number)
{
	for (int i = 0; i < width; i++, number >>= 8)
		to.bytes[offset + (to.little_endian ? i : width - 1 - i)] =
			(uint8_t) number;
}

#define GET_BYTES(from, offset, array)                                        \
	memcpy((array), (from).bytes + (offset), sizeof(array))
#define PUT_BYTES(to, offset, array)                                          \
	memcpy((to).bytes + (offset), (array), sizeof(array))

static void
put_letters(Target to, int offset, const char *letters)
{
	while (*letters != '\0')
		to.bytes[offset++] = *letters++;
}

#define fail(error, ...)                                                      \
	(ada_error_set((error), ADA_RSP_PROTOCOL, "malformed ADATCP frame"),      \
	 ada_error_detail((error), __VA_ARGS__), false)

static bool
read_greeting(Source from, AdaFrame *frame, AdaError *error)
{
	AdaGreeting *greeting = &frame->greeting;

	if (frame->length < CONNECT_LENGTH)
		return fail(error, "A connect frame has %d bytes, not %zu.",
					CONNECT_LENGTH, frame->length);
	GET_BYTES(from, 40, greeting->version);
	GET_BYTES(from, 56, greeting->database_name);
	GET_BYTES(from, 72, greeting->user);
	GET_BYTES(from, 80, greeting->host);
	greeting->process = get(from, 88, 4);
	greeting->dbid = get(from, 92, 4);
	greeting->time = (AdaMoment) get(from, 96, 8);
	frame->little_endian = from.bytes[104] == LITTLE_ENDIAN_CODE;
	greeting->is_ascii = from.bytes[105] == ASCII_CODE;
	greeting->has_ieee_floats = from.bytes[106] == IEEE_CODE;
	return true;
}

static void
write_greeting(Target to, const AdaFrame *frame)
{
	const AdaGreeting *greeting = &frame->greeting;

	if (frame->type == ADA_CONNECT_REPLY)
		put_letters(to, 36, "C");
	PUT_BYTES(to, 40, greeting->version);
	PUT_BYTES(to, 56, greeting->database_name);
	PUT_BYTES(to, 72, greeting->user);
	PUT_BYTES(to, 80, greeting->host);
	put(to, 88, 4, greeting->process);
	put(to, 92, 4, greeting->dbid);
	put(to, 96, 8, greeting->time);
	to.bytes[104] =
		frame->little_endian ? LITTLE_ENDIAN_CODE : BIG_ENDIAN_CODE;
	to.bytes[105] = greeting->is_ascii ? ASCII_CODE : 0;
	to.bytes[106] = greeting->has_ieee_floats ? IEEE_CODE : 0;
}

static void
read_block(Source from, AdaControlBlock *block)
{
	GET_BYTES(from, 0, block->bytes);
	memcpy(block->command, from.bytes + 6, 2);
	block->response = (int) get(from, 10, 2);
	GET_BYTES(from, 12, block->command_id);
	block->dbid = get(from, 16, 4);
	block->file = get(from, 20, 4);
	block->isn = get(from, 24, 8);
	block->isn_lower_limit = get(from, 32, 8);
	block->isn_quantity = get(from, 40, 8);
	GET_BYTES(from, 48, block->options);
	GET_BYTES(from, 56, block->additions1);
	GET_BYTES(from, 76, block->additions4);
	GET_BYTES(from, 112, block->error_field);
	block->subcode = (int) get(from, 114, 2);
}

static void
write_block(Target to, const AdaControlBlock *block)
{
	PUT_BYTES(to, 0, block->bytes);
	put_letters(to, 2, "F2");
	put(to, 4, 2, ADA_CONTROL_BLOCK_LENGTH);
	memcpy(to.bytes + 6, block->command, 2);
	put(to, 10, 2, block->response);
	PUT_BYTES(to, 12, block->command_id);
	put(to, 16, 4, block->dbid);
	put(to, 20, 4, block->file);
	put(to, 24, 8, block->isn);
	put(to, 32, 8, block->isn_lower_limit);
	put(to, 40, 8, block->isn_quantity);
	PUT_BYTES(to, 48, block->options);
	PUT_BYTES(to, 56, block->additions1);
	put(to, 64, 2, 0);
	put(to, 66, 2, block->subcode);
	PUT_BYTES(to, 76, block->additions4);
	PUT_BYTES(to, 112, block->error_field);
	put(to, 114, 2, block->subcode);
}

/*
 * Clients disagree on how much of a buffer they transmit, so the frame's
 * length decides between these ways.
 */
typedef enum Transmission
{
	WHAT_IS_SAID,
	WHOLE_IF_ANY,
	WHOLE_ALWAYS
} Transmission;

static uint64_t
transmitted(const AdaFrameBuffer *buffer, Transmission way)
{
	return way == WHAT_IS_SAID ||
				   (way == WHOLE_IF_ANY && buffer->contents.length == 0)
			   ? buffer->contents.length
			   : buffer->size;
}

/* The contents have their lengths already. */
static bool
find_contents(AdaFrame *frame, AdaBytes rest, AdaError *error)
{
	Transmission last = frame->type == ADA_DATA ? WHOLE_ALWAYS : WHAT_IS_SAID;

	for (Transmission way = WHAT_IS_SAID; way <= last; way++)
	{
		uint64_t total = 0;

		for (int i = 0; i < frame->nbuffers; i++)
			total += transmitted(&frame->buffers[i], way);
		if (total != rest.length)
			continue;
		for (int i = 0; i < frame->nbuffers; i++)
			frame->buffers[i].contents.data =
				ada_take_bytes(&rest, transmitted(&frame->buffers[i], way))
					.data;
		return true;
	}
	return fail(error, "Its buffers do not add up to the %zu bytes it has.",
				rest.length);
}

static bool
read_description(Source from, bool is_reply, int number,
				 AdaFrameBuffer *buffer, AdaError *error)
{
	uint64_t length = get(from, is_reply ? 32 : 24, 8);

	if (from.bytes[2] != 'G')
		return fail(error, "Buffer %d has no valid description.", number);
	buffer->type = (char) from.bytes[4];
	buffer->size = get(from, 16, 8);
	buffer->sent = get(from, 24, 8);
	if (buffer->size > UINT32_MAX || length > buffer->size)
		return fail(error, "Buffer %d has %llu bytes in a size of %llu.",
					number, (unsigned long long) length,
					(unsigned long long) buffer->size);
	buffer->contents.length = length;
	return true;
}

static bool
read_data(AdaBytes bytes, AdaFrame *frame, AdaError *error)
{
	bool is_reply = frame->type == ADA_DATA_REPLY;
	uint64_t kind = is_reply ? KIND_REPLY : KIND_CALL;
	Source from = {bytes.data, false};
	uint64_t count;

	if (bytes.length < BUFFERS_OFFSET)
		return fail(error, "Its %zu bytes are too few for a control block.",
					bytes.length);
	if (memcmp(bytes.data + 40, DATA_MAGIC, MAGIC_LENGTH) != 0)
		return fail(error, "It lacks the mark \"%s\".", DATA_MAGIC);
	frame->little_endian = from.little_endian = get(from, 52, 4) != kind;
	if (get(from, 52, 4) != kind)
		return fail(error, "It is no %s.", is_reply ? "reply" : "call");
	read_block((Source){bytes.data + BLOCK_OFFSET, from.little_endian},
			   &frame->block);

	/* Clients read no further after a failure, so a server need not go on. */
	if (is_reply && frame->block.response > ADA_RSP_END)
		return true;
	count = get(from, 56, 4);
	bytes = ada_bytes_after(bytes, BUFFERS_OFFSET);
	if (count > ADA_MAX_FRAME_BUFFERS ||
		count * DESCRIPTION_LENGTH > bytes.length)
		return fail(error, "It cannot have %u buffers.", (uint32_t) count);
	frame->nbuffers = (int) count;
	for (int i = 0; i < frame->nbuffers; i++)
	{
		from.bytes = ada_take_bytes(&bytes, DESCRIPTION_LENGTH).data;
		if (!read_description(from, is_reply, i + 1, &frame->buffers[i],
							  error))
			return false;
	}
	return find_contents(frame, bytes, error);
}

static void
write_data(Target to, size_t length, const AdaFrame *frame)
{
	bool is_reply = frame->type != ADA_DATA;
	uint8_t *contents;

	to.little_endian = frame->little_endian;
	put_letters(to, 40, DATA_MAGIC);
	put(to, 48, 4, length - HEADER_LENGTH);
	put(to, 52, 4, is_reply ? KIND_REPLY : KIND_CALL);
	put(to, 60, 4, frame->error_code);
	if (frame->type == ADA_DATA_ERROR)
		return;
	put(to, 56, 4, frame->nbuffers);
	write_block((Target){to.bytes + BLOCK_OFFSET, to.little_endian},
				&frame->block);
	to.bytes += BUFFERS_OFFSET;
	contents = to.bytes + (size_t) frame->nbuffers * DESCRIPTION_LENGTH;
	for (int i = 0; i < frame->nbuffers; i++, to.bytes += DESCRIPTION_LENGTH)
	{
		const AdaFrameBuffer *buffer = &frame->buffers[i];
		size_t carried = buffer->contents.length;

		memset(to.bytes, 0, DESCRIPTION_LENGTH);
		put(to, 0, 2, DESCRIPTION_LENGTH);
		put_letters(to, 2, "G2");
		to.bytes[4] = buffer->type;
		put_letters(to, 6, "I");
		put(to, 16, 8, buffer->size);
		put(to, 24, 8, is_reply ? buffer->sent : carried);
		put(to, 32, 8, is_reply ? carried : buffer->size);
		if (carried > 0)
			memcpy(contents, buffer->contents.data, carried);
		contents += carried;
	}
}

static bool
read_header(AdaBytes bytes, size_t limit, AdaFrame *frame, AdaError *error)
{
	Source from = {bytes.data, false};
	uint64_t type;

	if (bytes.length > 0 &&
		memcmp(bytes.data, MAGIC, ADA_MIN(bytes.length, MAGIC_LENGTH)) != 0)
		return fail(
			error, "It begins with %s instead of \"%s\".",
			ada_hex(ada_bytes(bytes.data, ADA_MIN(bytes.length, MAGIC_LENGTH)))
				.text,
			MAGIC);
	if (bytes.length < HEADER_LENGTH)
		return true;
	frame->length = get(from, 8, 4);
	type = get(from, 12, 4);
	GET_BYTES(from, 16, frame->connection_id);
	frame->error_code = get(from, 32, 4);
	if (frame->length < HEADER_LENGTH || frame->length > limit)
		return fail(error, "Its length %zu is not from %d to %zu bytes.",
					frame->length, HEADER_LENGTH, limit);
	if (type < ADA_CONNECT || type > ADA_DATA_ERROR)
		return fail(error, "Its type %u is unknown.", (uint32_t) type);
	frame->type = (AdaFrameType) type;
	return true;
}

static bool
read_body(AdaBytes bytes, AdaFrame *frame, AdaError *error)
{
	/* This is how a server says that a call did not reach the database. */
	if (frame->type == ADA_DATA_REPLY && bytes.length == BLOCK_OFFSET)
		frame->type = ADA_DATA_ERROR;
	if (frame->type == ADA_CONNECT || frame->type == ADA_CONNECT_REPLY)
		return read_greeting((Source){bytes.data, false}, frame, error);
	if (frame->type == ADA_DATA || frame->type == ADA_DATA_REPLY)
		return read_data(bytes, frame, error);
	return true;
}

AdaFrameState
ada_frame_read(AdaBytes bytes, size_t limit, AdaFrame *frame, AdaError *error)
{
	*frame = (AdaFrame){.length = HEADER_LENGTH};
	if (!read_header(bytes, limit, frame, error))
		return ADA_FRAME_MALFORMED;
	if (bytes.length < frame->length)
		return ADA_FRAME_PARTIAL;
	return read_body(ada_bytes(bytes.data, frame->length), frame, error)
			   ? ADA_FRAME_WHOLE
			   : ADA_FRAME_MALFORMED;
}

static size_t
length_of(const AdaFrame *frame)
{
	size_t length = BUFFERS_OFFSET;

	if (frame->type <= ADA_CONNECT_ERROR)
		return CONNECT_LENGTH;
	if (frame->type <= ADA_DISCONNECT_ERROR)
		return DISCONNECT_LENGTH;
	if (frame->type == ADA_DATA_ERROR)
		return BLOCK_OFFSET;
	for (int i = 0; i < frame->nbuffers; i++)
		length += DESCRIPTION_LENGTH + frame->buffers[i].contents.length;
	return length;
}

void
ada_frame_write(const AdaFrame *frame, AdaBuffer *out)
{
	size_t length = length_of(frame);
	Target to = {ada_buffer_extend(out, length), false};

	memset(to.bytes, 0, ADA_MIN(length, BUFFERS_OFFSET));
	put_letters(to, 0, MAGIC);
	put(to, 8, 4, length);
	put(to, 12, 4, frame->type);
	PUT_BYTES(to, 16, frame->connection_id);
	put(to, 32, 4, frame->error_code);
	if (frame->type <= ADA_CONNECT_ERROR)
		write_greeting(to, frame);
	else if (frame->type >= ADA_DATA)
		write_data(to, length, frame);
}
