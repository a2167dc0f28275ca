/*
 * wire.h
 *	  A socket to a running Adabas, with or without TLS.
 *
 * Every wait can be cancelled, and has a deadline.
 */
#ifndef ADABAS_WIRE_H
#define ADABAS_WIRE_H

#include "datatype/timestamp.h"
#include "nodes/pg_list.h"

#include "adabas/call.h"

/* To make one, zero it and set the socket to PGINVALID_SOCKET. */
typedef struct Wire
{
	AdaLink link; /* first, so that its callbacks can find the rest */
	pgsocket socket;
	struct ssl_st *tls;

	int reply_seconds;
	TimestampTz deadline;       /* 0 for none */
	const char *timeout_option; /* that has set the deadline */

	/* The last call found the connection closed, and got no byte. */
	bool was_closed;
	bool has_answer;
} Wire;

/* Takes a server's options.  Close the wire even if this fails. */
extern bool wire_open(Wire *wire, List *options, AdaError *error);
extern void wire_close(Wire *wire);

#endif /* ADABAS_WIRE_H */
