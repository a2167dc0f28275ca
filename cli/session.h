/*
 * session.h
 *	  The connection to the server.
 *
 * Any failure ends the program, which rolls its transaction back.
 */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include <libpq-fe.h>

#include "arguments.h"

/*
 * Connects, and begins the transaction.  If "topic" is not NULL, every message
 * begins with it.  A password is asked for only once, even across a fork.
 */
extern void session_begin(const Arguments *arguments, const char *topic);
extern void session_end(bool commit);

extern PGresult *session_query(const char *sql);

/* The same for a statement that asks for the bytes of this open file. */
extern PGresult *session_query_with_file(const char *sql, int file,
										 const char *path);

/* The first column of the first row; NULL if there is no row. */
extern char *session_value(const char *sql);

extern char *quote_literal(const char *text);
extern char *quote_bytes(const unsigned char *bytes, size_t length);

#endif /* CLI_SESSION_H */
