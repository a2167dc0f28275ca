/*
 * settings.h
 *	  The command line of adabas_serve.
 */
#ifndef SERVE_SETTINGS_H
#define SERVE_SETTINGS_H

#include <stddef.h>

#include "../common.h"

#define MEGABYTE ((size_t) 1024 * 1024)

typedef struct Limit
{
	const char *text; /* as given */
	int value;
} Limit;

/* A text that was not given is NULL. */
typedef struct Settings
{
	/* Of PostgreSQL */
	const char *dbname;
	const char *host;
	const char *port;
	const char *username;
	const char *server;

	const char *listen;
	const char *encoding;
	bool is_writable;

	const char *certificate;
	const char *key;
	const char *client_authority; /* clients need a certificate from it */
	bool waives_authentication;

	Limit max_connections;
	Limit max_frame_megabytes;
	Limit idle_seconds;
} Settings;

extern Settings settings;

/* Ends the program if the command line is wrong, or asks for help. */
extern void settings_parse(int argc, char **argv);

static inline size_t
max_frame_length(void)
{
	return MEGABYTE * settings.max_frame_megabytes.value;
}

#endif /* SERVE_SETTINGS_H */
