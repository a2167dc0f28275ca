/*
 * wire.c
 *	  A socket to a running Adabas, with or without TLS.
 */
#include "postgres.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <sys/socket.h>
#include <unistd.h>

#include "miscadmin.h"
#include "storage/fd.h"
#include "storage/latch.h"
#include "utils/timestamp.h"
#include "utils/wait_event.h"

#include "base/options.h"
#include "live/wire.h"

#define DEFAULT_PORT 60001
#define DEFAULT_CONNECT_SECONDS 10
#define DEFAULT_REPLY_SECONDS 300

#define fail(error, ...)                                                      \
	(ada_error_set((error), ADA_RSP_UNAVAILABLE, __VA_ARGS__), false)

static void
set_deadline(Wire *wire, const char *option, int seconds)
{
	wire->timeout_option = option;
	wire->deadline =
		seconds > 0 ? TimestampTzPlusMilliseconds(GetCurrentTimestamp(),
												  seconds * INT64CONST(1000))
					: 0;
}

/* Returns once the socket is ready. */
static bool
wait_for(Wire *wire, int socket_event, AdaError *error)
{
	int events = 0;

	while ((events & socket_event) == 0)
	{
		long left = wire->deadline != 0
						? TimestampDifferenceMilliseconds(
							  GetCurrentTimestamp(), wire->deadline)
						: -1;

		if (left == 0)
		{
			ada_error_set(error, ADA_RSP_UNAVAILABLE,
						  "timed out waiting for Adabas");
			ada_error_hint(error, "The server's option \"%s\" sets the limit.",
						   wire->timeout_option);
			return false;
		}
		events = WaitLatchOrSocket(
			MyLatch,
			WL_LATCH_SET | WL_EXIT_ON_PM_DEATH | socket_event |
				(left > 0 ? WL_TIMEOUT : 0),
			wire->socket, Min(left, INT_MAX), PG_WAIT_EXTENSION);
		if (events & WL_LATCH_SET)
			ResetLatch(MyLatch);
		CHECK_FOR_INTERRUPTS();
	}
	return true;
}

/* Empties OpenSSL's queue, which the server's own connection uses too. */
static const char *
reason_of_failure(int system_error)
{
	unsigned long code = ERR_get_error();
	const char *reason = ERR_GET_LIB(code) == ERR_LIB_SYS
							 ? strerror(ERR_GET_REASON(code))
							 : ERR_reason_error_string(code);

	ERR_clear_error();
	if (code != 0 && reason != NULL)
		return reason;
	return system_error != 0 ? strerror(system_error)
							 : "the other side has closed it";
}

/*
 * After an operation that got nowhere, waits until it is worth another try.
 * "event" is what it would need without TLS.
 */
static bool
wait_to_retry(Wire *wire, ssize_t status, int event, AdaError *error)
{
	int system_error = status < 0 ? errno : 0;
	int need = wire->tls != NULL ? SSL_get_error(wire->tls, (int) status) : 0;

	if (need == SSL_ERROR_WANT_READ || need == SSL_ERROR_WANT_WRITE)
		return wait_for(wire,
						need == SSL_ERROR_WANT_READ ? WL_SOCKET_READABLE
													: WL_SOCKET_WRITEABLE,
						error);
	if (wire->tls == NULL && (system_error == EAGAIN || system_error == EINTR))
		return wait_for(wire, event, error);
	wire->was_closed = !wire->has_answer;
	ada_error_set(error, ADA_RSP_UNAVAILABLE,
				  "connection to Adabas failed: %s",
				  reason_of_failure(system_error));
	if (wire->has_answer)
		ada_error_detail(error, "Only a part of the reply has come.");
	else if (!wire->link.is_open)
		ada_error_hint(
			error,
			"Check that the port is one for ADATCP, and whether it needs TLS or a client certificate.");
	return false;
}

static bool
send_bytes(AdaLink *link, AdaBytes bytes, AdaError *error)
{
	Wire *wire = (Wire *) link;

	/* Opening the session counts as connecting. */
	if (link->is_open)
		set_deadline(wire, "reply_timeout", wire->reply_seconds);
	wire->has_answer = false;
	ERR_clear_error();
	for (size_t sent = 0; sent < bytes.length;)
	{
		size_t left = bytes.length - sent;
		ssize_t count =
			wire->tls != NULL
				? SSL_write(wire->tls, bytes.data + sent, (int) left)
				: send(wire->socket, bytes.data + sent, left, 0);

		if (count > 0)
			sent += count;
		else if (!wait_to_retry(wire, count, WL_SOCKET_WRITEABLE, error))
			return false;
	}
	return true;
}

static size_t
receive_bytes(AdaLink *link, uint8_t *room, size_t length, AdaError *error)
{
	Wire *wire = (Wire *) link;
	ssize_t count;

	CHECK_FOR_INTERRUPTS();
	while ((count = wire->tls != NULL
						? SSL_read(wire->tls, room, (int) length)
						: recv(wire->socket, room, length, 0)) <= 0)
	{
		if (!wait_to_retry(wire, count, WL_SOCKET_READABLE, error))
			return 0;
	}
	wire->has_answer = true;
	return count;
}

void
wire_close(Wire *wire)
{
	SSL_free(wire->tls);
	wire->tls = NULL;
	if (wire->socket != PGINVALID_SOCKET)
	{
		closesocket(wire->socket);
		ReleaseExternalFD();
	}
	wire->socket = PGINVALID_SOCKET;
}

/* Returns 0, or why it has failed. */
static int
connect_to(Wire *wire, const struct addrinfo *address, AdaError *error)
{
	int status = 0;
	socklen_t length = sizeof(status);
	int on = 1;

	if (!AcquireExternalFD())
		return EMFILE;
	wire->socket = socket(address->ai_family,
						  SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (wire->socket == PGINVALID_SOCKET)
	{
		ReleaseExternalFD();
		return errno;
	}
	setsockopt(wire->socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	setsockopt(wire->socket, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof(on));
	if (connect(wire->socket, address->ai_addr, address->ai_addrlen) == 0)
		return 0;
	if (errno != EINPROGRESS && errno != EINTR)
		return errno;
	if (!wait_for(wire, WL_SOCKET_WRITEABLE, error))
		return ETIMEDOUT;
	getsockopt(wire->socket, SOL_SOCKET, SO_ERROR, &status, &length);
	return status;
}

/* As in libpq, each of the host's addresses gets the whole timeout. */
static bool
connect_socket(Wire *wire, List *options, AdaError *error)
{
	const char *host = option_value(options, "host");
	int port = option_integer(options, "port", DEFAULT_PORT);
	struct addrinfo *addresses;
	int status = getaddrinfo(host, psprintf("%d", port),
							 &(struct addrinfo){.ai_socktype = SOCK_STREAM},
							 &addresses);
	volatile int failure = ENOENT;

	if (status != 0)
		return fail(error, "could not resolve host \"%s\": %s",
					string_to_engine(host), gai_strerror(status));
	PG_TRY();
	{
		for (struct addrinfo *address = addresses;
			 address != NULL && failure != 0; address = address->ai_next)
		{
			wire_close(wire);
			set_deadline(wire, "connect_timeout",
						 option_integer(options, "connect_timeout",
										DEFAULT_CONNECT_SECONDS));
			failure = connect_to(wire, address, error);
		}
	}
	PG_FINALLY();
	{
		freeaddrinfo(addresses);
	}
	PG_END_TRY();
	return failure == 0 ||
		   fail(error, "could not connect to Adabas at \"%s\", port %d: %s",
				string_to_engine(host), port, strerror(failure));
}

/* A key with a passphrase fails, rather than ask at the server's terminal. */
static int
give_no_passphrase(char *buffer, int size, int is_writing, void *arg)
{
	return 0;
}

/* Returns the option whose file could not be loaded, or NULL. */
static const char *
load_certificates(SSL_CTX *settings, List *options)
{
	const char *root = option_value(options, "sslrootcert");
	const char *certificate = option_value(options, "sslcert");

	SSL_CTX_set_default_passwd_cb(settings, give_no_passphrase);
	if (root == NULL || strcmp(root, "system") == 0
			? SSL_CTX_set_default_verify_paths(settings) != 1
			: SSL_CTX_load_verify_locations(settings, root, NULL) != 1)
		return "sslrootcert";
	if (certificate == NULL)
		return NULL;
	if (SSL_CTX_use_certificate_chain_file(settings, certificate) != 1)
		return "sslcert";
	return SSL_CTX_use_PrivateKey_file(settings,
									   option_value(options, "sslkey"),
									   SSL_FILETYPE_PEM) == 1 &&
				   SSL_CTX_check_private_key(settings) == 1
			   ? NULL
			   : "sslkey";
}

static bool
set_up_tls(Wire *wire, List *options, SslMode mode, AdaError *error)
{
	const char *host = option_value(options, "host");
	SSL_CTX *settings = SSL_CTX_new(TLS_client_method());
	const char *faulty =
		settings ? load_certificates(settings, options) : NULL;
	X509_VERIFY_PARAM *checks;

	if (settings != NULL && faulty == NULL)
		wire->tls = SSL_new(settings);
	SSL_CTX_free(settings);
	if (faulty != NULL)
		return fail(error, "could not load the file of option \"%s\": %s",
					faulty, reason_of_failure(0));
	if (wire->tls == NULL || SSL_set_fd(wire->tls, wire->socket) != 1)
		return fail(error, "could not set up TLS: %s",
					reason_of_failure(ENOMEM));
	SSL_set_min_proto_version(wire->tls, TLS1_2_VERSION);
	SSL_set_verify(
		wire->tls,
		mode >= SSLMODE_VERIFY_CA ? SSL_VERIFY_PEER : SSL_VERIFY_NONE, NULL);
	checks = SSL_get0_param(wire->tls);
	if (mode != SSLMODE_VERIFY_FULL ||
		X509_VERIFY_PARAM_set1_ip_asc(checks, host) == 1)
		return true;
	return (X509_VERIFY_PARAM_set1_host(checks, host, 0) == 1 &&
			SSL_set_tlsext_host_name(wire->tls, host) == 1) ||
		   fail(error, "could not set up TLS: %s", reason_of_failure(EINVAL));
}

static bool
shake_hands(Wire *wire, SslMode mode, AdaError *error)
{
	int status;

	ERR_clear_error();
	while ((status = SSL_connect(wire->tls)) != 1)
	{
		long verdict;

		if (wait_to_retry(wire, status, WL_SOCKET_READABLE, error))
			continue;
		verdict = SSL_get_verify_result(wire->tls);
		if (mode >= SSLMODE_VERIFY_CA && verdict != X509_V_OK)
		{
			ada_error_set(error, ADA_RSP_UNAVAILABLE,
						  "could not verify the certificate of Adabas: %s",
						  X509_verify_cert_error_string(verdict));
			ada_error_hint(error,
						   "Check the options \"host\" and \"sslrootcert\".");
		}
		return false;
	}
	return true;
}

/* Adabas shows these in its list of users. */
static AdaGreeting
greeting_of(List *options)
{
	AdaGreeting greeting = {.user = "postgres",
							.process = MyProcPid,
							.dbid = option_integer(options, "dbid", 1),
							.time = GetCurrentTimestamp() +
									(POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) *
										USECS_PER_DAY};
	char host[256] = "";

	gethostname(host, sizeof(host) - 1);
	memset(greeting.host, ' ', sizeof(greeting.host));
	memcpy(greeting.host, host, Min(strlen(host), sizeof(greeting.host)));
	return greeting;
}

bool
wire_open(Wire *wire, List *options, AdaError *error)
{
	SslMode mode = option_ssl_mode(options);

	wire->link = (AdaLink){.send = send_bytes,
						   .receive = receive_bytes,
						   .greeting = greeting_of(options)};
	wire->reply_seconds =
		option_integer(options, "reply_timeout", DEFAULT_REPLY_SECONDS);
	return connect_socket(wire, options, error) &&
		   (mode == SSLMODE_DISABLE ||
			(set_up_tls(wire, options, mode, error) &&
			 shake_hands(wire, mode, error)));
}
