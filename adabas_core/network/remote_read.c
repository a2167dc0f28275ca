/*
 * remote_read.c
 *	  Reading the records or values of a running Adabas, in batches.
 *
 * The commands, options and buffers are those that the vendor's Go client
 * sends for the same reads, since no others are known to work:
 *
 *	the definition					LF X
 *	all records						L2 M
 *	a range of ISNs					L1 MI
 *	one ISN							L1
 *	a descriptor's value or range	L3 MA
 *	any other search				S2 H, then L1 MN
 *	a histogram						L9 MA
 */
#include "network/remote.h"

#include "index/value_set.h"

#define MIN_RECORD_ROOM ((size_t) 8 * 1024)
#define MAX_BATCH_ROOM ((size_t) 1024 * 1024)

/* A record with more occurrences of a PE group costs a call of its own. */
#define USUAL_OCCURRENCES 6

#define NUMBER_WIDTH 4
#define ENTRY_WIDTH ((size_t) NUMBER_WIDTH * ADA_FETCHED_WIDTH)

typedef struct AdaRemoteState
{
	AdaArena *arena;
	AdaRemoteRequest request;
	AdaRemoteFormat *format;
	AdaRemoteSearch *search; /* or NULL */

	/* A read by ISN goes through these, and has got as far as "next_isn". */
	const AdaValueSet *isns;
	int range;
	uint64_t next_isn;

	AdaFrame call; /* the next one */
	size_t record_room;
	bool has_called;
	bool has_command_id;

	/* What is left of the last reply */
	AdaBuffer space;
	AdaBytes entries;
	AdaBytes records;
	uint8_t lone_entry[ENTRY_WIDTH]; /* for a call without multifetch */

	AdaArena *long_record_arena;
} State;

static uint32_t
take_number(AdaBytes *bytes)
{
	return ada_unsigned_read(ada_take_bytes(bytes, NUMBER_WIDTH).data,
							 NUMBER_WIDTH,
							 ada_remote_conventions.little_endian);
}

static bool
is_command(const AdaRemoteRead *read, const char *command)
{
	return strcmp(read->command, command) == 0;
}

/*
 * Choosing the command
 */

/* A test of the ISN that every record has to pass; or NULL. */
static const AdaCriterion *
isn_test(const AdaCriterion *criterion)
{
	for (int i = 0;
		 criterion->kind == ADA_MATCH_ALL_OF && i < criterion->noperands; i++)
	{
		const AdaCriterion *test = isn_test(criterion->operands[i]);

		if (test != NULL)
			return test;
	}
	return criterion->kind == ADA_MATCH_VALUES &&
				   criterion->field == &ada_isn_field
			   ? criterion
			   : NULL;
}

static const char *
choose_for_criterion(AdaRemoteRead *read, const AdaCriterion *criterion)
{
	State *state = read->state;
	const AdaCriterion *test = isn_test(criterion);
	AdaRemoteSearch *search =
		ada_remote_search(state->arena, &state->request, criterion);
	const AdaField *field = search != NULL ? search->sole_field : NULL;
	AdaComparator comparator = ADA_NE;

	if (test != NULL)
		ada_remote_unknown(&state->request, test, &comparator);
	if (test != NULL && (search == NULL || comparator == ADA_EQ ||
						 ada_set_is_points(&test->values)))
	{
		state->isns = &test->values;
		read->uses_index = test->test == NULL || comparator != ADA_NE;
		return "L1";
	}
	if (search == NULL)
		return "L2";
	state->search = search;
	read->uses_index = search->uses_descriptor;

	/* On a mainframe, a single value would only be where L3 starts. */
	if (field == NULL || !search->uses_descriptor ||
		ada_field_repeats(field) || state->request.file->is_in_ebcdic)
		return "S2";
	read->descriptor = field;
	return "L3";
}

static const char *
choose_command(AdaRemoteRead *read)
{
	State *state = read->state;
	const AdaRemoteRequest *request = &state->request;
	AdaValueSet *all;

	if (request->descriptor != NULL)
	{
		read->descriptor = request->descriptor;
		state->search = ada_remote_bounds(state->arena, request);
		return "L9";
	}
	if (!request->by_isn)
		return request->criterion != NULL
				   ? choose_for_criterion(read, request->criterion)
				   : "L2";
	all = ada_alloc(state->arena, sizeof(AdaValueSet));
	*all = ada_set_of_all(ADA_BY_INTEGER);
	state->isns = all;
	return "L1";
}

AdaRemoteRead *
ada_remote_prepare(AdaArena *arena, const AdaRemoteRequest *request)
{
	AdaRemoteRead *read = ada_alloc(arena, sizeof(AdaRemoteRead));
	State *state = read->state = ada_alloc(arena, sizeof(State));

	state->arena = state->space.arena = arena;
	state->request = *request;
	read->file = *request->file;
	if (read->file.fdt == NULL)
	{
		read->command = "LF";
		read->format_buffer = ".";
		return read;
	}
	state->format = ada_remote_format(arena, request);
	state->record_room = ADA_MAX(
		ADA_MIN(ada_remote_usual_length(state->format) * request->fetch_size,
				MAX_BATCH_ROOM),
		MIN_RECORD_ROOM);
	read->command = choose_command(read);
	read->format_buffer =
		ada_remote_format_buffer(arena, state->format, USUAL_OCCURRENCES);
	if (state->search != NULL)
	{
		ada_buffer_append_byte(&state->search->search, '.');
		read->search_buffer = ada_buffer_string(&state->search->search);
		read->shown_values = ada_buffer_string(&state->search->shown);
	}
	return read;
}

/*
 * Fetching batches
 */

static void
set_options(State *state, const char *options)
{
	memcpy(state->call.block.options, options, 2);
	state->call.block.isn_lower_limit =
		options[0] == 'M' ? state->request.fetch_size : 0;
}

static void
set_up_call(AdaRemoteRead *read, const char *options)
{
	State *state = read->state;
	AdaFrame *call = &state->call;
	uint8_t command_id[ADA_COMMAND_ID_LENGTH] = {0xFF, 0xFF, 0xFF, 0xFF};

	if (state->has_command_id)
		memcpy(command_id, call->block.command_id, sizeof(command_id));
	*call = ada_remote_request(read->command, state->request.file->number);
	memcpy(call->block.command_id, command_id, sizeof(command_id));
	set_options(state, options);
	if (read->descriptor != NULL)
		memcpy(call->block.additions1, read->descriptor->name, 2);
	else if (is_command(read, "S2"))
		memcpy(call->block.additions1, "ISN", 3);

	ada_remote_send(call, 'F', ada_bytes_of_string(read->format_buffer));
	ada_remote_expect(call, 'R', state->record_room);
	if (state->search != NULL)
	{
		ada_remote_send(call, 'S', ada_bytes_of_string(read->search_buffer));
		ada_remote_send(call, 'V', ada_buffer_bytes(&state->search->values));
	}
	if (options[0] != ' ')
		ada_remote_expect(
			call, 'M', NUMBER_WIDTH + ENTRY_WIDTH * state->request.fetch_size);
}

/*
 * Of the control block that comes back, the next call takes only what says
 * where the read stands.  So no reply can make us send another command.
 */
static bool
make_call(State *state, AdaLink *link, AdaFrame *reply, AdaError *error)
{
	AdaControlBlock *block = &state->call.block;
	bool ok = ada_remote_call(link, &state->call, &state->space, reply, error);

	state->record_room = state->call.buffers[1].size;
	if (!ok)
		return false;
	state->has_called = state->has_command_id = true;
	memcpy(block->command_id, reply->block.command_id,
		   sizeof(block->command_id));
	memcpy(block->additions1, reply->block.additions1,
		   sizeof(block->additions1));
	block->isn = reply->block.isn;
	return true;
}

static bool
fetch_batch(State *state, AdaLink *link, AdaError *error)
{
	AdaFrame reply;
	AdaBytes entries;
	uint32_t count;

	if (!make_call(state, link, &reply, error))
		return false;
	entries = ada_remote_received(&reply, 'M');
	count = entries.length >= NUMBER_WIDTH ? take_number(&entries) : 0;
	if (count == 0 || count > entries.length / ENTRY_WIDTH)
		return ada_fail_reply(
			error, "Its multifetch buffer counts %u entries, and has %zu.",
			count, entries.length / ENTRY_WIDTH);
	state->entries = ada_bytes(entries.data, count * ENTRY_WIDTH);
	state->records = ada_remote_received(&reply, 'R');
	return true;
}

/* The ISNs from "next_isn" on, of the current range; false if it has none. */
static bool
isns_ahead(const State *state, uint64_t *low, uint64_t *high)
{
	const AdaRange *range = &state->isns->ranges[state->range];
	AdaInteger from = 0;
	AdaInteger to = ADA_MAX_ISN;

	if (range->low.value.data != NULL &&
		ada_number_to_integer(range->low.value, &from))
		from += !range->low.inclusive;
	if (range->high.value.data != NULL &&
		ada_number_to_integer(range->high.value, &to))
		to -= !range->high.inclusive;
	from = ADA_MAX(from, (AdaInteger) ADA_MAX(state->next_isn, 1));
	to = ADA_MIN(to, ADA_MAX_ISN);
	*low = (uint64_t) from;
	*high = (uint64_t) to;
	return from <= to;
}

/* Skips the ranges that lie behind. */
static bool
has_isns_ahead(State *state, uint64_t *low, uint64_t *high)
{
	while (state->range < state->isns->count && !isns_ahead(state, low, high))
		state->range++;
	return state->range < state->isns->count;
}

/* Makes its reply look like a batch of one, or of none. */
static bool
fetch_lone_isn(AdaRemoteRead *read, AdaLink *link, AdaIsn isn, AdaError *error)
{
	State *state = read->state;
	uint32_t numbers[ADA_FETCHED_WIDTH] = {[ADA_FETCHED_ISN] = isn};
	AdaFrame reply;

	set_up_call(read, "  ");
	state->call.block.isn = isn;
	if (!make_call(state, link, &reply, error))
	{
		state->next_isn = (uint64_t) isn + 1;
		return error->response == ADA_RSP_ISN;
	}
	state->records = ada_remote_received(&reply, 'R');
	numbers[ADA_FETCHED_LENGTH] = state->records.length;
	for (size_t i = 0; i < ADA_FETCHED_WIDTH; i++)
		ada_unsigned_write(numbers[i], state->lone_entry + NUMBER_WIDTH * i,
						   NUMBER_WIDTH, ada_remote_conventions.little_endian);
	state->entries = ada_bytes(state->lone_entry, ENTRY_WIDTH);
	return true;
}

static bool
fetch_by_isn(AdaRemoteRead *read, AdaLink *link, AdaError *error)
{
	State *state = read->state;
	uint64_t low = 0;
	uint64_t high = 0;

	if (!has_isns_ahead(state, &low, &high))
		return ada_fail(error, ADA_RSP_END, "end of file");
	if (low == high)
		return fetch_lone_isn(read, link, (AdaIsn) low, error);
	set_up_call(read, "MI");
	state->call.block.isn = low;
	state->call.block.isn_lower_limit =
		ADA_MIN(state->call.block.isn_lower_limit, high - low + 1);
	return fetch_batch(state, link, error);
}

static bool
begin_with_search(AdaRemoteRead *read, AdaLink *link, AdaError *error)
{
	State *state = read->state;
	AdaFrame reply;

	set_up_call(read, "H ");
	if (!make_call(state, link, &reply, error))
		return false;
	if (reply.block.isn_quantity == 0)
		return ada_fail(error, ADA_RSP_END, "end of list");
	memcpy(state->call.block.command, "L1", 2);
	set_options(state, "MN");
	return fetch_batch(state, link, error);
}

/* Fails with 3 at the end. */
static bool
fetch(AdaRemoteRead *read, AdaLink *link, AdaError *error)
{
	State *state = read->state;

	if (state->isns != NULL)
		return fetch_by_isn(read, link, error);
	if (state->has_called)
		return fetch_batch(state, link, error);
	if (is_command(read, "S2"))
		return begin_with_search(read, link, error);
	set_up_call(read, is_command(read, "L2")      ? "M "
					  : state->request.descending ? "MD"
												  : "MA");
	return fetch_batch(state, link, error);
}

/* A value that Adabas cannot take is no reason to fail: we do without. */
static bool
drop_search(AdaRemoteRead *read, const AdaError *error)
{
	State *state = read->state;

	if (error->response != ADA_RSP_CONVERSION || state->search == NULL ||
		state->has_called)
		return false;
	state->search = NULL;
	if (!is_command(read, "L9"))
	{
		read->command = "L2";
		read->descriptor = NULL;
	}
	return true;
}

/*
 * Taking records from a batch
 */

/* Reads it whole again, so that all its values are of one moment. */
static bool
fetch_long_record(AdaRemoteRead *read, AdaLink *link, int occurrences,
				  AdaError *error)
{
	State *state = read->state;

	if (state->long_record_arena == NULL)
		state->long_record_arena = ada_arena_create(state->arena);
	while (read->record.bytes.data == NULL)
	{
		AdaFrame call = ada_remote_request("L1", state->request.file->number);
		AdaBuffer space = {.arena = state->long_record_arena};
		AdaFrame reply;
		AdaBytes bytes;

		ada_arena_reset(space.arena);
		call.block.isn = read->record.isn;
		ada_remote_send(&call, 'F',
						ada_bytes_of_string(ada_remote_format_buffer(
							space.arena, state->format, occurrences)));
		ada_remote_expect(&call, 'R', state->record_room);
		if (!ada_remote_call(link, &call, &space, &reply, error))
			return error->response == ADA_RSP_ISN;
		bytes = ada_remote_received(&reply, 'R');
		if (!ada_remote_take_record(state->format, &bytes, &occurrences,
									&read->record.bytes, error))
			return false;
	}
	return true;
}

static bool
is_used_up(const State *state, AdaBytes rest, AdaError *error)
{
	/* Without multifetch, the whole record buffer may come back. */
	return rest.length == 0 || state->call.block.options[0] != 'M' ||
		   ada_fail_reply(error,
						  "A record has %zu bytes more than were asked for.",
						  rest.length);
}

/* Leaves the record absent if it is not to be given. */
static bool
take_record(AdaRemoteRead *read, AdaLink *link, AdaIsn isn, AdaBytes bytes,
			AdaError *error)
{
	State *state = read->state;
	int occurrences = USUAL_OCCURRENCES;

	if (isn == 0 || isn > ADA_MAX_ISN || isn < state->next_isn)
		return ada_fail_reply(error, "ISN %u is invalid, or out of order.",
							  isn);
	if (state->isns != NULL)
		state->next_isn = (uint64_t) isn + 1;
	read->record.isn = isn;
	if (!ada_remote_take_record(state->format, &bytes, &occurrences,
								&read->record.bytes, error))
	{
		ada_error_detail(error, "ISN %u.%s%s", isn,
						 error->detail[0] != '\0' ? " " : "", error->detail);
		return false;
	}
	return is_used_up(state, bytes, error) &&
		   fetch_long_record(read, link, occurrences, error);
}

/* Leaves the value absent if it is not to be given. */
static bool
take_value(AdaRemoteRead *read, const uint32_t *numbers, AdaBytes bytes,
		   AdaError *error)
{
	State *state = read->state;
	AdaListEntry *entry = &read->entry;

	entry->count = numbers[ADA_FETCHED_QUANTITY];
	entry->occurrence =
		read->descriptor->periodic != NULL
			? (int) ADA_MIN(numbers[ADA_FETCHED_ISN], ADA_MAX_OCCURRENCES)
			: 0;
	if (!ada_remote_take_value(state->format, &bytes, &entry->value, error))
		return false;
	if (!ada_set_contains(state->request.values, entry->value))
		entry->value = ADA_ABSENT;
	return is_used_up(state, bytes, error);
}

static bool
take_entry(AdaRemoteRead *read, AdaLink *link, AdaError *error)
{
	State *state = read->state;
	uint32_t numbers[ADA_FETCHED_WIDTH];
	AdaBytes bytes;

	for (int i = 0; i < ADA_FETCHED_WIDTH; i++)
		numbers[i] = take_number(&state->entries);
	if (numbers[ADA_FETCHED_RESPONSE] != ADA_RSP_OK)
		return ada_remote_fail(
			&state->call.block,
			(int) ADA_MIN(numbers[ADA_FETCHED_RESPONSE], UINT16_MAX), 0,
			error);
	if (numbers[ADA_FETCHED_LENGTH] > state->records.length)
		return ada_fail_reply(
			error, "A record of %u bytes does not fit the %zu that are left.",
			numbers[ADA_FETCHED_LENGTH], state->records.length);
	bytes = ada_take_bytes(&state->records, numbers[ADA_FETCHED_LENGTH]);
	return is_command(read, "L9")
			   ? take_value(read, numbers, bytes, error)
			   : take_record(read, link, numbers[ADA_FETCHED_ISN], bytes,
							 error);
}

/* Would a further call only bring response 3? */
static bool
is_complete(const AdaRemoteRead *read)
{
	const State *state = read->state;

	return state->has_called && is_command(read, "L3") &&
		   state->search->is_one_value &&
		   ada_field_has(read->descriptor, ADA_UQ) &&
		   state->request.fetch_size > 1;
}

bool
ada_remote_next(AdaRemoteRead *read, AdaLink *link, AdaError *error)
{
	State *state = read->state;

	if (state->format == NULL)
	{
		read->has_ended = read->file.fdt_text.data != NULL;
		return !read->has_ended &&
			   ada_remote_definition(state->arena, link, &read->file, error);
	}
	read->record.bytes = read->entry.value = ADA_ABSENT;
	if (!state->has_called &&
		!ada_remote_open(link, state->arena,
						 ada_remote_needs_zone(state->format), error))
		return false;
	while (read->record.bytes.data == NULL && read->entry.value.data == NULL)
	{
		bool ok;

		ada_check_interrupts();
		if (state->entries.length > 0)
			ok = take_entry(read, link, error);
		else if (is_complete(read))
			ok = ada_fail(error, ADA_RSP_END, "end of file");
		else
			ok = fetch(read, link, error) || drop_search(read, error);
		if (!ok)
		{
			read->has_ended = error->response == ADA_RSP_END;
			return false;
		}
	}
	return true;
}

bool
ada_remote_release(AdaRemoteRead *read, AdaLink *link, AdaError *error)
{
	State *state = read->state;
	AdaFrame call = ada_remote_request("RC", state->request.file->number);
	AdaFrame reply;

	if (!state->has_command_id)
		return true;
	state->has_command_id = false;
	memcpy(call.block.command_id, state->call.block.command_id,
		   sizeof(call.block.command_id));
	return ada_remote_call(link, &call, &state->space, &reply, error);
}
