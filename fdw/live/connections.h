/*
 * connections.h
 *	  This backend's connections to running databases, which it keeps for
 *	  reuse.
 */
#ifndef ADABAS_CONNECTIONS_H
#define ADABAS_CONNECTIONS_H

#include "adabas/call.h"

/* The use of a connection by one reader.  It has none between reads. */
typedef struct Lease Lease;

/* If the current context goes while the lease has a connection, that closes.
 */
extern Lease *lease_create(Oid server, int file);

/* Takes a connection, unless it has one.  Raises an error if it cannot. */
extern AdaLink *lease_link(Lease *lease);

/* The connection must have no command ID left. */
extern void lease_return(Lease *lease);
extern void lease_close(Lease *lease);

/*
 * Closes the connection, and raises the error.  But it returns if the work may
 * begin again, and failed only because the connection had lain idle too long.
 */
extern void lease_fail(Lease *lease, const AdaError *error, bool may_repeat);

#endif /* ADABAS_CONNECTIONS_H */
