/*
 * replies.c
 *	  Fuzzes the reading of a running Adabas, by spoiling its replies.
 *
 * The engine serves its own calls.  Each four bytes of the input say in which
 * reply to change a byte, where (two bytes), and to what.
 */
#include "test/fuzz/fuzz.h"
#include "test/unit/call_bench.h"

#define MAX_CALLS 60
#define LIMIT 100000

typedef struct Spoiler
{
	AdaLink link; /* first, so that its callbacks can find the rest */
	AdaArena *arena;
	Bench *bench;
	AdaBytes changes;
	AdaBytes unread;
} Spoiler;

static bool
send_request(AdaLink *link, AdaBytes bytes, AdaError *error)
{
	Spoiler *spoiler = (Spoiler *) link;
	AdaClientCall client = {.reply_limit = LIMIT, .encoding = "UTF-8"};
	AdaBuffer reply = {.arena = spoiler->arena};

	if (link->calls > MAX_CALLS)
		return ada_fail(error, ADA_RSP_UNAVAILABLE, "enough");
	REQUIRE(ada_frame_read(bytes, SIZE_MAX, &client.frame, error) ==
			ADA_FRAME_WHOLE);
	if (client.frame.type == ADA_CONNECT)
		client.frame.type = ADA_CONNECT_REPLY;
	else
	{
		REQUIRE(strstr("OP LF L1 L2 L3 L9 S2 RC", client.frame.block.command));
		ada_serve_call(spoiler->arena, spoiler->bench->session,
					   &spoiler->bench->host, &client);
	}
	ada_frame_write(&client.frame, &reply);
	for (AdaBytes rest = spoiler->changes; rest.length >= 4;)
	{
		const uint8_t *change = ada_take_bytes(&rest, 4).data;

		if (change[0] % 32 == link->calls)
			reply.data[(change[1] << 8 | change[2]) % reply.length] =
				change[3];
	}
	spoiler->unread = ada_buffer_bytes(&reply);
	return true;
}

static size_t
receive_reply(AdaLink *link, uint8_t *room, size_t length, AdaError *error)
{
	AdaBytes *unread = &((Spoiler *) link)->unread;

	length = ADA_MIN(length, unread->length);
	memcpy(room, ada_take_bytes(unread, length).data, length);
	if (length == 0)
		ada_error_set(error, ADA_RSP_UNAVAILABLE, "no more");
	return length;
}

/* Returns the read, or NULL after a failure. */
static AdaRemoteRead *
read_all(Spoiler *spoiler, AdaRemoteRequest request)
{
	AdaRemoteRead *read = ada_remote_prepare(spoiler->arena, &request);
	AdaError error;
	int count = 0;

	while (ada_remote_next(read, &spoiler->link, &error))
		count++;
	if (read->has_ended && ada_remote_release(read, &spoiler->link, &error))
	{
		REQUIRE(count > 0 || spoiler->changes.length >= 4);
		return read;
	}
	REQUIRE(spoiler->changes.length >= 4);
	fuzz_check_error(&error);
	return NULL;
}

static void
read_file(Spoiler *spoiler, const AdaRemoteFile *file)
{
	const AdaField *field = file->fdt->descriptors[0];
	AdaValueSet all = ada_set_of_all(ada_field_order(field));
	AdaValueSet some = ada_set_comparing(spoiler->arena, all.order, ADA_GT,
										 ada_bytes("1", 1));
	AdaRemoteRequest requests[] = {
		{.criterion = NULL},
		{.by_isn = true},
		{.criterion = ada_criterion_of_values(spoiler->arena, field, 0, some)},
		{.descriptor = field, .values = &all}};

	for (int i = 0; i < ADA_LENGTHOF(requests); i++)
	{
		requests[i].file = file;
		requests[i].fetch_size = 3;
		if (read_all(spoiler, requests[i]) == NULL)
			return;
	}
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);
	Spoiler spoiler = {
		.link = {.send = send_request, .receive = receive_reply},
		.arena = arena,
		.bench = bench_create(arena, "UTF-8"),
		.changes = ada_bytes(data, size)};
	AdaRemoteRead *read = read_all(
		&spoiler, (AdaRemoteRequest){.file = &(AdaRemoteFile){.number = 1}});
	AdaFdt *fdt = ada_fdt_create(arena);
	AdaError error;

	if (read != NULL && ada_fdt_parse(fdt, read->file.fdt_text, &error) &&
		ada_fdt_finish(fdt, &error) && fdt->ndescriptors > 0)
	{
		read->file.fdt = fdt;
		read_file(&spoiler, &read->file);
	}
	ada_arena_destroy(arena);
	return 0;
}
