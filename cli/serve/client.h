/*
 * client.h
 *	  The conversation with one client.
 */
#ifndef SERVE_CLIENT_H
#define SERVE_CLIENT_H

/* Returns when it is over, with all that was not committed backed out. */
extern void serve_client(int socket);

#endif /* SERVE_CLIENT_H */
