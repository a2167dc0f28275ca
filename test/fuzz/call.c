/*
 * call.c
 *	  Fuzzes sequences of direct calls, with their coupled search buffers.
 *
 * Each line is a call, with these between bars: command, file, ISN, ISN lower
 * limit, room in the ISN buffer, command ID, options, Additions 1 and 4, and
 * the format, record, search and value buffers.
 */
#include "test/fuzz/fuzz.h"
#include "test/unit/call_bench.h"

#define RECORD_ROOM 2000

static AdaBytes
take_until(AdaBytes *text, char mark)
{
	const uint8_t *end = memchr(text->data, mark, text->length);
	AdaBytes taken =
		ada_take_bytes(text, end ? (size_t) (end - text->data) : text->length);

	ada_take_bytes(text, end != NULL);
	return taken;
}

static const char *
take_text(AdaArena *arena, AdaBytes *line)
{
	return ada_string_copy(arena, take_until(line, '|'));
}

static uint32_t
take_number(AdaArena *arena, AdaBytes *line)
{
	return strtoul(take_text(arena, line), NULL, 10);
}

static void
run_line(Bench *bench, AdaArena *arena, AdaBytes line)
{
	AdaCall call = {.command = take_text(arena, &line)};

	call.file = (int) take_number(arena, &line);
	call.isn = take_number(arena, &line);
	call.isn_quantity = call.isn_lower_limit = take_number(arena, &line);
	call.isn_room = (size_t) take_number(arena, &line) - 1;
	call.record_room = RECORD_ROOM;
	call.command_id = take_text(arena, &line);
	call.options = take_text(arena, &line);
	call.additions1 = take_text(arena, &line);
	call.additions4 = take_text(arena, &line);
	call.format_buffer = take_until(&line, '|');
	call.record_buffer = take_until(&line, '|');
	call.search_buffer = take_until(&line, '|');
	call.value_buffer = line;
	if (bench_call(bench, &call) != ADA_RSP_OK)
		REQUIRE(bench->result.error.message[0] != '\0');
	REQUIRE(bench->result.isn_count <= call.isn_room);
	REQUIRE(bench->result.record_buffer.length <= RECORD_ROOM);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);
	Bench *bench = bench_create(arena, "UTF-8");
	AdaBytes input = ada_bytes(data, size);

	while (input.length > 0)
		run_line(bench, arena, take_until(&input, '\n'));
	ada_arena_destroy(arena);
	return 0;
}
