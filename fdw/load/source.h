/*
 * source.h
 *	  Where an export's bytes come from: a file on the server, or the client.
 */
#ifndef ADABAS_SOURCE_H
#define ADABAS_SOURCE_H

#include "adabas/export.h"

/* The path that stands for the client. */
#define CLIENT_PATH "-"

typedef struct Source Source;

extern void source_require_server_files(void);

/* Checks the privilege.  The input is already unzipped. */
extern Source *source_open(const char *path);
extern AdaInput *source_input(const Source *source);

/* Its bytes in all, or 0 if they are not known; and those read so far. */
extern uint64 source_size(const Source *source);
extern uint64 source_position(const Source *source);

/* The input need not have been read to its end. */
extern void source_close(Source *source);

#endif /* ADABAS_SOURCE_H */
