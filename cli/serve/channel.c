/*
 * channel.c
 *	  The connection to this process's client, with or without TLS.
 */
#include "channel.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "process.h"
#include "settings.h"

/* Unless the idle timeout is shorter. */
#define HANDSHAKE_SECONDS 10
#define FRAME_SECONDS 60

/* Memory is taken as bytes arrive, not as a header promises them. */
#define READ_SIZE ((size_t) 256 * 1024)

static SSL_CTX *tls_settings;
static SSL *tls;
static int client = -1;
static AdaBuffer input;
static size_t last_length; /* of the frame at the front of the input */
static AdaBuffer output;

static const char *
tls_reason(void)
{
	unsigned long code = ERR_get_error();
	const char *reason = ERR_GET_LIB(code) == ERR_LIB_SYS
							 ? strerror(ERR_GET_REASON(code))
							 : ERR_reason_error_string(code);

	return reason != NULL ? reason : "the connection has ended";
}

static void
require_loaded(int status, const char *what, const char *path)
{
	if (status != 1)
		fail(EXIT_FAILURE, "could not load %s \"%s\": %s", what, path,
			 tls_reason());
}

void
channel_prepare(void)
{
	const char *authority = settings.client_authority;

	if (settings.certificate == NULL)
		return;
	tls_settings = allocated(SSL_CTX_new(TLS_server_method()));
	SSL_CTX_set_min_proto_version(tls_settings, TLS1_2_VERSION);
	SSL_CTX_set_options(tls_settings,
						SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET);
	SSL_CTX_set_num_tickets(tls_settings, 0);
	SSL_CTX_set_session_cache_mode(tls_settings, SSL_SESS_CACHE_OFF);
	require_loaded(
		SSL_CTX_use_certificate_chain_file(tls_settings, settings.certificate),
		"certificate", settings.certificate);
	require_loaded(SSL_CTX_use_PrivateKey_file(tls_settings, settings.key,
											   SSL_FILETYPE_PEM) == 1 &&
					   SSL_CTX_check_private_key(tls_settings) == 1,
				   "private key", settings.key);
	if (authority == NULL)
		return;
	require_loaded(
		SSL_CTX_load_verify_locations(tls_settings, authority, NULL),
		"root certificate", authority);
	SSL_CTX_set_client_CA_list(tls_settings,
							   SSL_load_client_CA_file(authority));
	SSL_CTX_set_verify(
		tls_settings, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, NULL);
}

static Deadline
deadline_within_idle(int seconds)
{
	return deadline_in(ADA_MIN(seconds, settings.idle_seconds.value));
}

/*
 * After an operation that got nowhere, waits until it is worth another try.
 * "events" is what it would need without TLS.
 */
static bool
wait_to_retry(ssize_t status, short events, Deadline deadline,
			  const char *awaited)
{
	struct pollfd watched = {client, events, 0};
	int need = tls != NULL ? SSL_get_error(tls, (int) status) : 0;

	if (need == SSL_ERROR_WANT_READ || need == SSL_ERROR_WANT_WRITE)
		watched.events = need == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
	else if (tls != NULL || status == 0 || errno != EAGAIN)
	{
		if (tls != NULL && !SSL_is_init_finished(tls))
			log_line("TLS handshake failed: %s", tls_reason());
		return false;
	}
	if (process_must_stop())
		return false;
	if (wait_until(&watched, 1, deadline))
		return true;
	log_line("timed out waiting for %s", awaited);
	return false;
}

bool
channel_open(int socket)
{
	Deadline deadline = deadline_within_idle(HANDSHAKE_SECONDS);
	int on = 1;
	int status;

	client = socket;
	input.arena = ada_arena_create(NULL);
	output.arena = input.arena;
	setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	setsockopt(client, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof(on));
	if (tls_settings == NULL)
		return true;
	tls = allocated(SSL_new(tls_settings));
	SSL_set_fd(tls, client);
	while ((status = SSL_accept(tls)) != 1)
	{
		if (!wait_to_retry(status, POLLIN, deadline, "the TLS handshake"))
			return false;
	}
	return true;
}

void
channel_close(void)
{
	if (tls != NULL && SSL_is_init_finished(tls))
		SSL_shutdown(tls);
	close(client);
}

int
channel_socket(void)
{
	return client;
}

static bool
receive_more(Deadline deadline)
{
	size_t length = input.length;
	uint8_t *room = ada_buffer_extend(&input, READ_SIZE);
	ssize_t count;

	while ((count = tls != NULL ? SSL_read(tls, room, READ_SIZE)
								: read(client, room, READ_SIZE)) <= 0)
	{
		if (!wait_to_retry(count, POLLIN, deadline,
						   length > 0 ? "the rest of a frame" : "a request"))
			return false;
	}
	input.length = length + count;
	return true;
}

bool
channel_receive(AdaFrame *frame, AdaBytes *bytes)
{
	AdaFrameState state;
	Deadline deadline;
	AdaError error;

	/* A client may send a request before it has read the last reply. */
	input.length -= last_length;
	if (input.length > 0)
		memmove(input.data, input.data + last_length, input.length);
	else if (!receive_more(deadline_in(settings.idle_seconds.value)))
		return false;
	deadline = deadline_within_idle(FRAME_SECONDS);
	while ((state = ada_frame_read(ada_buffer_bytes(&input),
								   max_frame_length(), frame, &error)) ==
		   ADA_FRAME_PARTIAL)
	{
		if (!receive_more(deadline))
			return false;
	}
	if (state == ADA_FRAME_MALFORMED)
	{
		log_line("%s: %s", error.message, error.detail);
		frame->type =
			frame->type == ADA_CONNECT ? ADA_CONNECT_ERROR : ADA_DATA_ERROR;
		frame->error_code = error.response;
		channel_send_frame(frame);
		return false;
	}
	last_length = frame->length;
	*bytes = ada_bytes(input.data, frame->length);
	return !process_must_stop();
}

bool
channel_send(AdaBytes bytes)
{
	Deadline deadline = deadline_within_idle(FRAME_SECONDS);

	while (bytes.length > 0)
	{
		ssize_t count = tls != NULL
							? SSL_write(tls, bytes.data, (int) bytes.length)
							: write(client, bytes.data, bytes.length);

		if (count > 0)
			bytes = ada_bytes(bytes.data + count, bytes.length - count);
		else if (!wait_to_retry(count, POLLOUT, deadline,
								"a reply to be taken"))
			return false;
	}
	return true;
}

bool
channel_send_frame(const AdaFrame *frame)
{
	output.length = 0;
	ada_frame_write(frame, &output);
	return channel_send(ada_buffer_bytes(&output));
}
