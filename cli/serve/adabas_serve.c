/*
 * adabas_serve.c
 *	  Listens for clients of ADATCP, and gives each a process of its own.
 *
 * So a client that is slow, or sends nonsense, holds up nobody else.
 */
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "channel.h"
#include "client.h"
#include "database.h"
#include "process.h"
#include "settings.h"

/* A host name can stand for several addresses. */
#define MAX_LISTENERS 8

/* How long the clients' processes get to back out. */
#define STOP_SECONDS 15

static struct pollfd listeners[MAX_LISTENERS];
static int nlisteners;
static pid_t *children;
static int nchildren;

static char *
address_text(const struct sockaddr_storage *address)
{
	char host[NI_MAXHOST] = "?";
	char port[NI_MAXSERV] = "?";

	getnameinfo((const struct sockaddr *) address, sizeof(*address), host,
				sizeof(host), port, sizeof(port),
				NI_NUMERICHOST | NI_NUMERICSERV);
	return address->ss_family == AF_INET6
			   ? format_string("[%s]:%s", host, port)
			   : format_string("%s:%s", host, port);
}

static bool
is_loopback(const struct addrinfo *entry)
{
	const struct sockaddr_in *v4 = (const void *) entry->ai_addr;
	const struct sockaddr_in6 *v6 = (const void *) entry->ai_addr;

	return entry->ai_family == AF_INET6
			   ? IN6_IS_ADDR_LOOPBACK(&v6->sin6_addr)
			   : ntohl(v4->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

/* Takes HOST:PORT or [HOST]:PORT.  The host "*" stands for every address. */
static struct addrinfo *
resolve_listen_address(void)
{
	struct addrinfo hints = {.ai_flags = AI_PASSIVE | AI_NUMERICSERV,
							 .ai_socktype = SOCK_STREAM};
	char *host = format_string("%s", settings.listen);
	char *port = strrchr(host, ':');
	struct addrinfo *addresses;
	int status;

	if (port == NULL || port == host || port[1] == '\0' ||
		port[1 + strspn(port + 1, "0123456789")] != '\0' ||
		strtol(port + 1, NULL, 10) > UINT16_MAX)
		fail(EXIT_USAGE, "--listen takes HOST:PORT, such as 127.0.0.1:60001");
	*port = '\0';
	if (host[0] == '[' && port[-1] == ']')
	{
		host++;
		port[-1] = '\0';
	}
	status = getaddrinfo(strcmp(host, "*") != 0 ? host : NULL, port + 1,
						 &hints, &addresses);
	if (status != 0)
		fail(EXIT_FAILURE, "could not resolve \"%s\": %s", host,
			 gai_strerror(status));
	for (const struct addrinfo *entry = addresses; entry != NULL;
		 entry = entry->ai_next)
	{
		if (!is_loopback(entry) && settings.client_authority == NULL &&
			!settings.waives_authentication)
			fail(
				EXIT_USAGE,
				"\"%s\" is not a loopback address, and ADATCP has no passwords; give --sslcert, --sslkey and --sslrootcert, or else --no-authentication",
				host);
	}
	return addresses;
}

/* Passes over a kind of address that this machine does not have. */
static void
listen_on(const struct addrinfo *entry)
{
	int fd = socket(entry->ai_family, SOCK_STREAM | SOCK_NONBLOCK, 0);
	struct sockaddr_storage address = {0};
	socklen_t length = sizeof(address);
	int on = 1;

	if (fd < 0)
		return;
	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	if (entry->ai_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof(on));
	if (bind(fd, entry->ai_addr, entry->ai_addrlen) == 0 &&
		listen(fd, SOMAXCONN) == 0)
	{
		listeners[nlisteners++] = (struct pollfd){fd, POLLIN, 0};
		getsockname(fd, (struct sockaddr *) &address, &length);
		log_line("listening on %s (%s)", address_text(&address),
				 settings.is_writable ? "writable" : "read-only");
	}
	else if (errno == EADDRNOTAVAIL)
		close(fd);
	else
		fail(EXIT_FAILURE, "could not listen on %s: %s", settings.listen,
			 strerror(errno));
}

static void
close_listeners(void)
{
	for (int i = 0; i < nlisteners; i++)
		close(listeners[i].fd);
}

static void
reap_children(void)
{
	int status;

	for (pid_t child; (child = waitpid(-1, &status, WNOHANG)) > 0;)
	{
		if (WIFSIGNALED(status))
			log_line("process %d was ended by signal %d", (int) child,
					 WTERMSIG(status));
		for (int i = 0; i < nchildren; i++)
		{
			if (children[i] == child)
				children[i] = children[--nchildren];
		}
	}
}

static void
start_child(int fd, const char *address)
{
	pid_t child = fork();

	if (child == 0)
	{
		close_listeners();
		log_set_client(address);
		serve_client(fd);
		exit(EXIT_SUCCESS);
	}
	if (child > 0)
		children[nchildren++] = child;
	else
		log_line("could not start a process: %s", strerror(errno));
}

static void
accept_client(int listener)
{
	struct sockaddr_storage peer = {0};
	socklen_t length = sizeof(peer);
	int fd =
		accept4(listener, (struct sockaddr *) &peer, &length, SOCK_NONBLOCK);
	char *address;

	if (fd < 0)
	{
		if (errno != EAGAIN && errno != ECONNABORTED)
		{
			log_line("could not accept a client: %s", strerror(errno));
			wait_until(NULL, 0, deadline_in(0.1));
		}
		return;
	}
	address = address_text(&peer);
	if (nchildren < settings.max_connections.value)
		start_child(fd, address);
	else
		log_line("refused client %s: there are %d connections already",
				 address, nchildren);
	free(address);
	close(fd);
}

static void
stop_children(int signal_number)
{
	Deadline deadline = deadline_in(STOP_SECONDS);

	for (int i = 0; i < nchildren; i++)
		kill(children[i], signal_number);
	while (nchildren > 0 && wait_until(NULL, 0, deadline))
		reap_children();
}

int
main(int argc, char **argv)
{
	struct addrinfo *addresses;

	settings_parse(argc, argv);
	addresses = resolve_listen_address();
	channel_prepare();
	process_catch_signals();
	database_check();
	for (const struct addrinfo *entry = addresses;
		 entry != NULL && nlisteners < MAX_LISTENERS; entry = entry->ai_next)
		listen_on(entry);
	if (nlisteners == 0)
		fail(EXIT_FAILURE, "this machine has no address %s", settings.listen);

	children =
		allocated(calloc(settings.max_connections.value, sizeof(pid_t)));
	while (!process_must_stop())
	{
		wait_until(listeners, nlisteners, NO_DEADLINE);
		reap_children();
		for (int i = 0; i < nlisteners; i++)
		{
			if (listeners[i].revents != 0)
				accept_client(listeners[i].fd);
		}
	}
	close_listeners();
	stop_children(SIGTERM);
	stop_children(SIGKILL);
	log_line("stopped");
	return EXIT_SUCCESS;
}
