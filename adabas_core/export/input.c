/*
 * input.c
 *	  A window that slides over a stream of bytes, and gzip beneath it.
 */
#include "export/input.h"

#include <inttypes.h>
#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>

#define READ_SIZE ((size_t) 128 * 1024)
#define GZIP_MAGIC "\x1F\x8B\x08"
#define GZIP_WINDOW_BITS (MAX_WBITS + 16)

typedef struct Unzipper
{
	AdaInput *zipped;
	z_stream stream;
	bool between_members;
} Unzipper;

static AdaInput *
open_input(AdaArena *arena, AdaReadFunction read, void *arg)
{
	AdaInput *input = ada_alloc(arena, sizeof(AdaInput));

	input->window = ADA_EMPTY;
	input->read = read;
	input->arg = arg;
	input->buffer = (AdaBuffer){.arena = arena};
	return input;
}

AdaInput *
ada_input_of_bytes(AdaArena *arena, AdaBytes bytes)
{
	AdaInput *input = open_input(arena, NULL, NULL);

	input->window = bytes;
	input->ended = true;
	return input;
}

void
ada_input_fill(AdaInput *input, size_t wanted)
{
	AdaBuffer *buffer = &input->buffer;

	if (input->window.length > 0)
		memmove(buffer->data, input->window.data, input->window.length);
	buffer->length = input->window.length;
	while (buffer->length < wanted && !input->ended)
	{
		uint8_t *room = ada_buffer_reserve(buffer, READ_SIZE);
		size_t length;

		ada_check_interrupts();
		length = input->read(input->arg, room, READ_SIZE, &input->error);
		buffer->length += length;
		input->ended = length == 0 || ada_input_failed(input);
	}
	input->window = ada_buffer_bytes(buffer);
}

static void *
allocate_for_zlib(void *arena, unsigned count, unsigned size)
{
	return ada_alloc(arena, (size_t) count * size);
}

static void
leave_to_arena(__attribute__((unused)) void *arena,
			   __attribute__((unused)) void *pointer)
{
}

static void
fail_gzip(const Unzipper *unzipper, const char *reason, AdaError *error)
{
	ada_error_set(error, ADA_RSP_EXPORT, "damaged gzip data: %s", reason);
	ada_error_detail(error, "Byte offset %" PRIu64 " of the compressed file.",
					 unzipper->zipped->offset);
	ada_error_hint(error, "Transfer the file again, in binary mode.");
}

/* Feeds zlib once; false at the end of the data, or on failure. */
static bool
inflate_some(Unzipper *unzipper, AdaError *error)
{
	z_stream *stream = &unzipper->stream;
	AdaBytes zipped = ada_input_peek(unzipper->zipped, 1);
	int status;

	/* A file can hold several members, and tapes pad it with zeros. */
	if (unzipper->between_members && zipped.length == 0)
		return false;
	if (unzipper->between_members && zipped.data[0] == 0)
	{
		ada_input_skip(unzipper->zipped, 1);
		return true;
	}
	stream->next_in = zipped.data;
	stream->avail_in = ADA_MIN(zipped.length, UINT_MAX);
	status = inflate(stream, Z_NO_FLUSH);
	ada_input_skip(unzipper->zipped, stream->next_in - zipped.data);

	unzipper->between_members = status == Z_STREAM_END;
	if (status == Z_STREAM_END)
		status = inflateReset(stream);
	if (status != Z_OK)
		fail_gzip(unzipper, stream->msg ? stream->msg : "it ends early",
				  error);
	return status == Z_OK;
}

static size_t
read_unzipped(void *arg, uint8_t *into, size_t room, AdaError *error)
{
	Unzipper *unzipper = arg;

	unzipper->stream.next_out = into;
	unzipper->stream.avail_out = room;
	while (unzipper->stream.avail_out == room && inflate_some(unzipper, error))
		;
	return room - unzipper->stream.avail_out;
}

AdaInput *
ada_input_open(AdaArena *arena, AdaReadFunction read, void *arg)
{
	AdaInput *input = open_input(arena, read, arg);
	Unzipper *unzipper;

	if (!ada_bytes_have_at(ada_input_peek(input, strlen(GZIP_MAGIC)), 0,
						   GZIP_MAGIC))
		return input;
	unzipper = ada_alloc(arena, sizeof(Unzipper));
	unzipper->zipped = input;
	unzipper->stream.zalloc = allocate_for_zlib;
	unzipper->stream.zfree = leave_to_arena;
	unzipper->stream.opaque = arena;
	if (inflateInit2(&unzipper->stream, GZIP_WINDOW_BITS) != Z_OK)
		ada_out_of_memory();
	return open_input(arena, read_unzipped, unzipper);
}

bool
ada_input_start(AdaInput *input, size_t wanted, AdaBytes *bytes,
				AdaError *error)
{
	*bytes = ada_input_peek(input, wanted);
	*error = input->error;
	return !ada_input_failed(input);
}
