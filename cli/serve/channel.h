/*
 * channel.h
 *	  The connection to this process's client, with or without TLS.
 *
 * A function that returns false has logged why, unless the client has simply
 * left or the process must stop.  The connection is then of no further use.
 */
#ifndef SERVE_CHANNEL_H
#define SERVE_CHANNEL_H

#include "adabas/call.h"

/* Loads the certificates, if there are any.  A failure ends the program. */
extern void channel_prepare(void);

/* Takes over a socket, and has the client authenticate itself. */
extern bool channel_open(int socket);
extern void channel_close(void);
extern int channel_socket(void);

/*
 * Waits for the next frame.  It and its bytes are valid until the next call.
 * A malformed frame is answered here.
 */
extern bool channel_receive(AdaFrame *frame, AdaBytes *bytes);

extern bool channel_send(AdaBytes bytes);
extern bool channel_send_frame(const AdaFrame *frame);

#endif /* SERVE_CHANNEL_H */
