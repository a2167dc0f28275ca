/*
 * client.c
 *	  The conversation with one client.
 *
 * A call goes to the server as it came, and its reply likewise comes back.
 * This program looks into both only to keep the client's transaction.
 */
#include "client.h"

#include <unistd.h>

#include "channel.h"
#include "database.h"
#include "process.h"
#include "settings.h"
#include "transaction.h"

static bool
refuse(AdaFrame *frame, AdaFrameType type, AdaResponse response)
{
	frame->type = type;
	frame->error_code = response;
	channel_send_frame(frame);
	return false;
}

static bool
greet(void)
{
	AdaGreeting ours = {.version = VERSION,
						.database_name = "adabas_fdw",
						.process = getpid(),
						.is_ascii = true,
						.has_ieee_floats = true};
	AdaFrame frame;
	AdaBytes bytes;

	if (!channel_receive(&frame, &bytes))
		return false;
	if (frame.type != ADA_CONNECT)
	{
		log_line("the first frame has type %d, and does not connect",
				 frame.type);
		return refuse(&frame, ADA_DATA_ERROR, ADA_RSP_PROTOCOL);
	}
	if (!frame.greeting.is_ascii || !frame.greeting.has_ieee_floats)
	{
		log_line("only clients with ASCII and IEEE floats are served");
		return refuse(&frame, ADA_CONNECT_ERROR, ADA_RSP_PROTOCOL);
	}
	if (!database_connect())
		return refuse(&frame, ADA_CONNECT_ERROR, ADA_RSP_UNAVAILABLE);

	/* The socket tells clients apart, so the ID need not be a secret. */
	memcpy(frame.connection_id, &ours.process, sizeof(ours.process));
	ours.dbid = frame.greeting.dbid;
	frame.type = ADA_CONNECT_REPLY;
	frame.greeting = ours;
	return channel_send_frame(&frame);
}

/* Answers a call with a response of our own. */
static bool
respond(AdaFrame *request, AdaResponse response)
{
	request->type = ADA_DATA_REPLY;
	request->block.response = response;
	request->block.subcode = 0;
	for (int i = 0; i < request->nbuffers; i++)
		request->buffers[i].contents = ADA_ABSENT;
	return channel_send_frame(request) && response != ADA_RSP_UNAVAILABLE;
}

static bool
pass_call(AdaFrame *request, AdaBytes request_bytes)
{
	AdaResponse response = transaction_before_call(&request->block);
	AdaBytes reply_bytes = ADA_ABSENT;
	AdaFrame reply;
	AdaError error;

	if (response != ADA_RSP_OK)
		return respond(request, response);
	response = database_call(request_bytes, channel_socket(), &reply_bytes);
	if (response != ADA_RSP_OK)
		return respond(request,
					   transaction_after_error(&request->block, response));
	if (ada_frame_read(reply_bytes, ADA_MAX_FRAME_LENGTH, &reply, &error) !=
		ADA_FRAME_WHOLE)
		return respond(request, ADA_RSP_UNAVAILABLE);
	response = transaction_after_call(&request->block, &reply.block);
	return response == ADA_RSP_OK ? channel_send(reply_bytes)
								  : respond(request, response);
}

static bool
answer_next_frame(void)
{
	AdaFrame frame;
	AdaBytes bytes;

	if (!channel_receive(&frame, &bytes))
		return false;
	if (frame.type == ADA_DATA)
		return pass_call(&frame, bytes);
	if (frame.type != ADA_DISCONNECT)
	{
		log_line("a frame of type %d is out of place", frame.type);
		return refuse(&frame, ADA_DATA_ERROR, ADA_RSP_PROTOCOL);
	}
	database_disconnect();
	frame.type = ADA_DISCONNECT_REPLY;
	channel_send_frame(&frame);
	return false;
}

void
serve_client(int socket)
{
	bool goes_on = channel_open(socket) && greet();

	while (goes_on)
		goes_on = answer_next_frame();
	database_disconnect();
	channel_close();
}
