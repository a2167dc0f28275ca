/*
 * process.h
 *	  What each process of adabas_serve does: log, wait, and stop when told to.
 */
#ifndef SERVE_PROCESS_H
#define SERVE_PROCESS_H

#include <poll.h>
#include <stdint.h>

#include "../common.h"

/* Writes a line to the standard error.  It names the client, if there is one.
 */
extern void log_line(const char *format, ...) PRINTF_LIKE(1);
extern void log_set_client(const char *address);

/* From here on, signals arrive only in wait_until. */
extern void process_catch_signals(void);

/* Has SIGTERM or SIGINT come? */
extern bool process_must_stop(void);

/* In milliseconds, on a clock that never goes back. */
typedef int64_t Deadline;

#define NO_DEADLINE INT64_MAX

extern Deadline deadline_in(double seconds);

/*
 * Waits for an event, a signal or the deadline, and returns false at the
 * deadline.  After a signal, no event is set.
 */
extern bool wait_until(struct pollfd *watched, int count, Deadline deadline);

#endif /* SERVE_PROCESS_H */
