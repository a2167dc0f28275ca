/*
 * arguments.h
 *	  The command line of adabas_load.
 */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <stdbool.h>

#include "flags.h"

/* An option that the server takes, under the name that it has there. */
typedef struct Option
{
	const char *name;
	const char *value;
	FlagKind kind; /* which says what statements take it */
} Option;

/* What was not given is NULL. */
typedef struct Arguments
{
	const char *dbname;
	const char *host;
	const char *port;
	const char *username;
	bool asks_password;
	bool never_asks_password;

	const char *server;
	const char *table;
	const char *schema;
	const char *jobs;
	const char *fdt_path;
	const char *ddm_path;
	const char *lob_directory;
	bool syncs;
	bool is_dry_run;
	bool is_quiet;

	Option options[MAX_FLAGS];
	int noptions;
	char **paths;
	int npaths;
	int njobs;
} Arguments;

/* Does not return after --help, --version or a mistake. */
extern void parse_arguments(int argc, char **argv, Arguments *arguments);

/* The value of an option, or NULL. */
extern const char *option_value(const Arguments *arguments, const char *name);

static inline bool
creates_table(const Arguments *arguments)
{
	return arguments->fdt_path || arguments->ddm_path;
}

#endif /* CLI_ARGUMENTS_H */
