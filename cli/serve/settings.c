/*
 * settings.c
 *	  The command line of adabas_serve.
 */
#include "settings.h"

#include <stdlib.h>

#include "../flags.h"
#include "adabas/call.h"

#define MAX_CONNECTIONS 10000
#define MAX_IDLE_SECONDS (7 * 24 * 60 * 60)

Settings settings = {.listen = "127.0.0.1:60001",
					 .encoding = "ISO-8859-1",
					 .max_connections.text = "100",
					 .max_frame_megabytes.text = "64",
					 .idle_seconds.text = "1800"};

#define TEXT(name) .kind = FLAG_TEXT, .member = offsetof(Settings, name)
#define SWITCH(name) .kind = FLAG_SWITCH, .member = offsetof(Settings, name)

static const Flag flags[] = {
	{"server", "=NAME", "foreign server whose files are served", TEXT(server),
	 .letter = 's', .heading = "What to serve"},
	{"listen", "=HOST:PORT", "address (default: 127.0.0.1:60001)",
	 TEXT(listen), .letter = 'l'},
	{"writable", "", "let clients write and hold records",
	 SWITCH(is_writable)},
	{"encoding", "=NAME", "for text in EBCDIC (default: ISO-8859-1)",
	 TEXT(encoding)},
	{"version", "", "show the version, then exit", .kind = FLAG_VERSION,
	 .letter = 'V'},
	{"help", "", "show this help, then exit", .kind = FLAG_HELP,
	 .letter = '?'},

	{"sslcert", "=FILE", "use TLS, with this certificate", TEXT(certificate),
	 .heading = "Authentication (any address but loopback needs it)"},
	{"sslkey", "=FILE", "its private key", TEXT(key)},
	{"sslrootcert", "=FILE", "clients need a certificate from this authority",
	 TEXT(client_authority)},
	{"no-authentication", "", "serve whoever can reach the address",
	 SWITCH(waives_authentication)},

	{"max-connections", "=NUMBER", "clients at once (default: 100)",
	 TEXT(max_connections.text), .heading = "Limits"},
	{"max-frame-size", "=MB", "of a request or a reply (default: 64)",
	 TEXT(max_frame_megabytes.text)},
	{"idle-timeout", "=SECONDS", "back out and disconnect (default: 1800)",
	 TEXT(idle_seconds.text)},

	{"dbname", "=DBNAME", "database name or connection string", TEXT(dbname),
	 .letter = 'd', .heading = "Connection (as in psql, PG* variables too)"},
	{"host", "=HOSTNAME", "server host or socket directory", TEXT(host),
	 .letter = 'h'},
	{"port", "=PORT", "server port", TEXT(port), .letter = 'p'},
	{"username", "=USERNAME", "role whose privileges every client has",
	 TEXT(username), .letter = 'U'}};

static const char usage[] =
	PROGRAM " lets Adabas programs call PostgreSQL over ADATCP.\n\n"
			"Usage:\n"
			"  " PROGRAM " [OPTION]... --server=NAME\n";

static void
parse_limit(Limit *limit, const char *flag, int most)
{
	char *end;
	long number = strtol(limit->text, &end, 10);

	if (*end != '\0' || number < 1 || number > most)
		fail(EXIT_USAGE, "%s takes a number from 1 to %d", flag, most);
	limit->value = (int) number;
}

void
settings_parse(int argc, char **argv)
{
	CommandLine line = {usage, flags, ADA_LENGTHOF(flags), NULL};
	int first_operand = parse_flags(&line, argc, argv, &settings);

	if (first_operand < argc)
		fail(EXIT_USAGE, "unexpected argument \"%s\"", argv[first_operand]);
	if (settings.server == NULL)
		fail(EXIT_USAGE, "no foreign server given");
	if ((settings.certificate == NULL) != (settings.key == NULL))
		fail(EXIT_USAGE, "--sslcert and --sslkey go together");
	if (settings.client_authority != NULL && settings.certificate == NULL)
		fail(EXIT_USAGE, "--sslrootcert needs --sslcert and --sslkey");
	if (settings.client_authority != NULL && settings.waives_authentication)
		fail(EXIT_USAGE, "--sslrootcert contradicts --no-authentication");
	parse_limit(&settings.max_connections, "--max-connections",
				MAX_CONNECTIONS);
	parse_limit(&settings.max_frame_megabytes, "--max-frame-size",
				ADA_MAX_FRAME_LENGTH / MEGABYTE);
	parse_limit(&settings.idle_seconds, "--idle-timeout", MAX_IDLE_SECONDS);
}
