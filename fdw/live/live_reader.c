/*
 * live_reader.c
 *	  Reading a live file, over a connection that is taken for that read.
 */
#include "postgres.h"

#include "foreign/foreign.h"
#include "utils/memutils.h"

#include "base/options.h"
#include "base/trace.h"
#include "live/connections.h"
#include "live/live.h"

#define DEFAULT_FETCH_SIZE 1000

struct LiveReader
{
	const LiveFile *file;
	Lease *lease;
	uint64 calls;

	/* The current read */
	MemoryContext context;
	AdaRemoteRequest request;
	AdaRemoteRead *read; /* NULL if there is none */
	AdaLink *link;       /* NULL until it is needed */
	uint64 link_calls;   /* that the link had made before */
	bool has_delivered;
};

LiveReader *
live_reader_create(const LiveFile *file)
{
	LiveReader *reader = palloc0(sizeof(LiveReader));

	reader->file = file;
	reader->lease = lease_create(file->server, file->remote.number);
	reader->context = AllocSetContextCreate(
		CurrentMemoryContext, "live Adabas read", ALLOCSET_DEFAULT_SIZES);
	return reader;
}

AdaRemoteRead *
live_prepare(const LiveFile *file, AdaRemoteRequest request)
{
	request.file = &file->remote;
	request.fetch_size =
		option_integer(GetForeignServer(file->server)->options, "fetch_size",
					   DEFAULT_FETCH_SIZE);
	return ada_remote_prepare(current_arena(), &request);
}

void
live_reader_start(LiveReader *reader, AdaRemoteRequest request)
{
	MemoryContext caller;

	live_reader_stop(reader);
	MemoryContextReset(reader->context);
	caller = MemoryContextSwitchTo(reader->context);
	reader->request = request;
	reader->read = live_prepare(reader->file, request);
	reader->has_delivered = false;
	MemoryContextSwitchTo(caller);
	if (trace_enabled)
		trace_command(reader->read->command,
					  (FileId){LIVE_DBID, reader->file->remote.number},
					  reader->read->search_buffer, NULL,
					  reader->read->format_buffer);
}

const AdaRemoteRead *
live_reader_next(LiveReader *reader)
{
	AdaError error;

	while (reader->read != NULL)
	{
		if (reader->link == NULL)
		{
			reader->link = lease_link(reader->lease);
			reader->link_calls = reader->link->calls;
		}
		if (ada_remote_next(reader->read, reader->link, &error))
		{
			reader->has_delivered = true;
			return reader->read;
		}
		if (reader->read->has_ended)
			live_reader_stop(reader);
		else
		{
			reader->link = NULL;
			lease_fail(reader->lease, &error, !reader->has_delivered);
			live_reader_start(reader, reader->request);
		}
	}
	return NULL;
}

uint64
live_reader_calls(const LiveReader *reader)
{
	return reader->calls + (reader->link != NULL
								? reader->link->calls - reader->link_calls
								: 0);
}

/* Closing the connection releases the command ID just as well. */
void
live_reader_stop(LiveReader *reader)
{
	AdaError ignored;

	if (reader->link != NULL)
	{
		bool is_released =
			ada_remote_release(reader->read, reader->link, &ignored);

		reader->calls = live_reader_calls(reader);
		(is_released ? lease_return : lease_close)(reader->lease);
	}
	reader->link = NULL;
	reader->read = NULL;
}
