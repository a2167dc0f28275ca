/*
 * transaction.c
 *	  A client's transaction and holds, as a transaction of PostgreSQL.
 *
 * The transaction begins with the first hold or write.  So a client that only
 * reads keeps neither a snapshot nor a lock between its calls.
 *
 * A hold is a row lock, which only a rollback releases.  So each hold since
 * the last write gets a savepoint, and RI rolls back as many of the latest as
 * have been released.  Any other hold lasts longer than it would in Adabas,
 * until the transaction ends, and so can only make others wait.
 */
#include "transaction.h"

#include <stdio.h>

#include "database.h"

/* Later holds share the last savepoint. */
#define MAX_SAVEPOINTS 64

typedef enum Effect
{
	READS,
	HOLDS,
	WRITES,
	RELEASES,
	COMMITS,
	BACKS_OUT,
	OPENS
} Effect;

static const struct
{
	const char *command;
	Effect effect;
} effects[] = {
	{"L4", HOLDS},  {"L5", HOLDS},     {"L6", HOLDS},   {"S4", HOLDS},
	{"HI", HOLDS},  {"N1", WRITES},    {"N2", WRITES},  {"A1", WRITES},
	{"E1", WRITES}, {"RI", RELEASES},  {"ET", COMMITS}, {"CL", COMMITS},
	{"OP", OPENS},  {"BT", BACKS_OUT},
};

/* What is held under one savepoint.  0 stands for several files or ISNs. */
typedef struct Hold
{
	uint32_t file;
	uint64_t isn;
	uint8_t command_id[ADA_COMMAND_ID_LENGTH];
	bool ends_with_next_read; /* under that command ID */
	bool is_released;
} Hold;

static bool is_open;
static bool has_written;
static Hold holds[MAX_SAVEPOINTS];
static int nholds;
static bool has_stale_savepoints; /* from before the last write */
static bool call_has_savepoint;

static Effect
effect_of(const AdaControlBlock *block)
{
	for (int i = 0; i < ADA_LENGTHOF(effects); i++)
	{
		if (strcmp(effects[i].command, block->command) == 0)
			return effects[i].effect;
	}
	return READS;
}

static bool
has_option(const AdaControlBlock *block, char letter)
{
	return memchr(block->options, letter, 3) != NULL;
}

static bool
has_work(void)
{
	return has_written || nholds > 0;
}

static AdaResponse
end(const char *sql)
{
	bool was_open = is_open;

	is_open = has_written = has_stale_savepoints = false;
	nholds = 0;
	return was_open ? database_run(sql) : ADA_RSP_OK;
}

/* A client that loses earlier work must be told just that. */
static AdaResponse
back_out(AdaResponse response)
{
	bool loses_work = has_work();

	if (response == ADA_RSP_UNAVAILABLE || end("ROLLBACK") != ADA_RSP_OK)
		return ADA_RSP_UNAVAILABLE;
	return loses_work ? ADA_RSP_BACKED_OUT : response;
}

static AdaResponse
run(const char *sql)
{
	AdaResponse response = database_run(sql);

	return response == ADA_RSP_OK ? response : back_out(response);
}

/* Undoes the savepoints from this one on. */
static AdaResponse
roll_back_to(int savepoint)
{
	char sql[64];

	if (savepoint == 0 && !has_written)
		return end("ROLLBACK");
	snprintf(sql, sizeof(sql), "ROLLBACK TO hold%d; RELEASE hold%d", savepoint,
			 savepoint);
	nholds = savepoint;
	return run(sql);
}

static AdaResponse
drop_released(void)
{
	int kept = nholds;

	while (kept > 0 && holds[kept - 1].is_released)
		kept--;
	return kept < nholds ? roll_back_to(kept) : ADA_RSP_OK;
}

static AdaResponse
release(const AdaControlBlock *request)
{
	for (int i = 0; i < nholds; i++)
		holds[i].is_released |=
			request->isn == 0
				? request->file == 0 || request->file == holds[i].file
				: request->file == holds[i].file &&
					  request->isn == holds[i].isn;
	return drop_released();
}

static AdaResponse
begin_hold(const AdaControlBlock *request)
{
	AdaResponse response;
	char sql[64];
	bool was_open;

	for (int i = 0; i < nholds; i++)
		holds[i].is_released |=
			holds[i].ends_with_next_read &&
			memcmp(holds[i].command_id, request->command_id,
				   ADA_COMMAND_ID_LENGTH) == 0;
	response = drop_released();
	call_has_savepoint = response == ADA_RSP_OK && nholds < MAX_SAVEPOINTS;
	if (!call_has_savepoint)
		return response;
	was_open = is_open;
	snprintf(sql, sizeof(sql), "%sSAVEPOINT hold%d",
			 !was_open              ? "BEGIN; "
			 : has_stale_savepoints ? "RELEASE hold0; "
									: "",
			 nholds);
	is_open = true;
	has_stale_savepoints = false;
	return run(sql);
}

static AdaResponse
note_hold(const AdaControlBlock *request, const AdaControlBlock *reply)
{
	bool is_batch = has_option(request, 'M') || has_option(request, 'O');
	Hold hold = {.file = request->file,
				 .isn = is_batch ? 0 : reply->isn,
				 .ends_with_next_read = has_option(request, 'Q'),
				 .is_released = has_option(request, 'C')};

	memcpy(hold.command_id, reply->command_id, ADA_COMMAND_ID_LENGTH);
	if (!call_has_savepoint)
	{
		Hold *last = &holds[nholds - 1];

		*last = (Hold){.file = last->file == hold.file ? hold.file : 0};
		return ADA_RSP_OK;
	}
	hold.is_released |= reply->response != ADA_RSP_OK ||
						(request->command[0] == 'S' && reply->isn == 0);
	holds[nholds++] = hold;
	return drop_released();
}

AdaResponse
transaction_before_call(const AdaControlBlock *request)
{
	Effect effect = effect_of(request);

	call_has_savepoint = false;
	if (effect == OPENS && is_open)
		return back_out(ADA_RSP_OK);
	if (effect == HOLDS)
		return begin_hold(request);
	if (effect != WRITES || is_open)
		return ADA_RSP_OK;
	is_open = true;
	return run("BEGIN");
}

/* A write that fails may still have taken a hold. */
static AdaResponse
note_write(const AdaControlBlock *reply)
{
	if (reply->response != ADA_RSP_OK && !has_work())
		return end("ROLLBACK");
	has_written = true;
	has_stale_savepoints |= nholds > 0;
	nholds = 0;
	return ADA_RSP_OK;
}

AdaResponse
transaction_after_call(const AdaControlBlock *request,
					   const AdaControlBlock *reply)
{
	AdaResponse response;

	switch (effect_of(request))
	{
		case HOLDS:
			return note_hold(request, reply);
		case WRITES:
			return note_write(reply);
		case RELEASES:
			return release(request);
		case BACKS_OUT:
			return end("ROLLBACK");
		case COMMITS:
			response =
				reply->response == ADA_RSP_OK ? end("COMMIT") : ADA_RSP_OK;
			return response == ADA_RSP_OK || response == ADA_RSP_UNAVAILABLE
					   ? response
					   : ADA_RSP_BACKED_OUT;
		default:
			return ADA_RSP_OK;
	}
}

/* A hold that could not be had costs only its savepoint. */
AdaResponse
transaction_after_error(const AdaControlBlock *request, AdaResponse response)
{
	AdaResponse undoing;

	if (effect_of(request) != HOLDS || !call_has_savepoint ||
		response != ADA_RSP_HOLD_BUSY)
		return back_out(response);
	undoing = roll_back_to(nholds);
	return undoing != ADA_RSP_OK ? undoing : response;
}
