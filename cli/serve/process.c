/*
 * process.c
 *	  What each process of adabas_serve does: log, wait, and stop when told to.
 *
 * Signals are blocked except within ppoll, so none can slip in between a look
 * at the flag and the wait.
 */
#include "process.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static volatile sig_atomic_t must_stop;
static sigset_t signals_while_waiting;
static const char *client_prefix = "";

void
log_set_client(const char *address)
{
	client_prefix = format_string("client %s: ", address);
}

void
log_line(const char *format, ...)
{
	char text[2048];
	size_t length;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	length = strlen(text);
	if (length > 0 && text[length - 1] == '\n')
		text[length - 1] = '\0';
	fprintf(stderr, PROGRAM ": %s%s\n", client_prefix, text);
}

static void
note_signal(int number)
{
	if (number != SIGCHLD)
		must_stop = true;
}

void
process_catch_signals(void)
{
	static const int numbers[] = {SIGTERM, SIGINT, SIGCHLD};
	struct sigaction action = {.sa_handler = note_signal};
	sigset_t blocked;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals_while_waiting);
	sigemptyset(&blocked);
	for (size_t i = 0; i < sizeof(numbers) / sizeof(numbers[0]); i++)
	{
		sigaddset(&blocked, numbers[i]);
		sigaction(numbers[i], &action, NULL);
	}
	sigprocmask(SIG_BLOCK, &blocked, NULL);
}

/* ppoll leaves a signal pending if an event is there at once. */
bool
process_must_stop(void)
{
	sigset_t pending;

	sigpending(&pending);
	return must_stop || sigismember(&pending, SIGTERM) ||
		   sigismember(&pending, SIGINT);
}

Deadline
deadline_in(double seconds)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (Deadline) now.tv_sec * 1000 + now.tv_nsec / 1000000 +
		   (Deadline) (seconds * 1000);
}

bool
wait_until(struct pollfd *watched, int count, Deadline deadline)
{
	Deadline left = deadline - deadline_in(0);
	struct timespec timeout = {left / 1000, left % 1000 * 1000000};

	for (int i = 0; i < count; i++)
		watched[i].revents = 0;
	return left > 0 &&
		   ppoll(watched, count, deadline != NO_DEADLINE ? &timeout : NULL,
				 &signals_while_waiting) != 0;
}
