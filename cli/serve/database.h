/*
 * database.h
 *	  This process's connection to PostgreSQL.
 */
#ifndef SERVE_DATABASE_H
#define SERVE_DATABASE_H

#include "adabas/call.h"

/*
 * Tries a call before any client comes, and finds out what the others need.
 * A failure ends the program.
 */
extern void database_check(void);

/* Logs a failure. */
extern bool database_connect(void);

/* Cancels the call that is running, and backs out. */
extern void database_disconnect(void);

/*
 * These two return ADA_RSP_OK, or else log PostgreSQL's error and return the
 * response that is nearest to it.  ADA_RSP_UNAVAILABLE means that there can be
 * no further call.
 */
extern AdaResponse database_run(const char *sql);

/*
 * Has a request answered.  The reply is valid until the next call.  The wait
 * is given up if the client closes its socket, or the process must stop.
 */
extern AdaResponse database_call(AdaBytes request, int client_socket,
								 AdaBytes *reply);

#endif /* SERVE_DATABASE_H */
