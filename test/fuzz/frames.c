/*
 * frames.c
 *	  Fuzzes the frames of ADATCP, and the serving of the calls in them.
 *
 * The input is a client's frames, back to back.  One length in sixteen is
 * served from files in EBCDIC, whose code page is slow to open.
 */
#include "test/fuzz/fuzz.h"
#include "test/unit/call_bench.h"

#define LIMIT 10000

/* What we write, we can read, and would write the same again. */
static void
check_round_trip(AdaArena *arena, const AdaFrame *frame)
{
	AdaBuffer first = {.arena = arena};
	AdaBuffer second = {.arena = arena};
	AdaFrame copy;
	AdaError error;

	ada_frame_write(frame, &first);
	REQUIRE(ada_frame_read(ada_buffer_bytes(&first), LIMIT, &copy, &error) ==
			ADA_FRAME_WHOLE);
	REQUIRE(copy.length == first.length);
	if (copy.type == ADA_DATA_REPLY && copy.block.response > ADA_RSP_END)
		return;
	ada_frame_write(&copy, &second);
	REQUIRE(
		ada_bytes_equal(ada_buffer_bytes(&first), ada_buffer_bytes(&second)));
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);
	Bench *bench = bench_create(arena, size % 16 == 1 ? "IBM037" : "UTF-8");
	AdaClientCall client = {.reply_limit = LIMIT, .encoding = "UTF-8"};
	AdaBytes input = ada_bytes(data, size);
	AdaFrameState state;
	AdaError error;

	while ((state = ada_frame_read(input, LIMIT, &client.frame, &error)) ==
		   ADA_FRAME_WHOLE)
	{
		ada_take_bytes(&input, client.frame.length);
		check_round_trip(arena, &client.frame);
		if (client.frame.type != ADA_DATA)
			continue;
		ada_serve_call(arena, bench->session, &bench->host, &client);
		check_round_trip(arena, &client.frame);
	}
	if (state == ADA_FRAME_MALFORMED)
		fuzz_check_error(&error);
	else
		REQUIRE(client.frame.length > input.length);
	ada_arena_destroy(arena);
	return 0;
}
