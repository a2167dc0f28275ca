/*
 * arguments.c
 *	  The command line of adabas_load.
 */
#include "arguments.h"

#include <stddef.h>
#include <string.h>

#include "common.h"

#define DRY_RUN_RECORDS "1000"

#define TEXT(name) .kind = FLAG_TEXT, .member = offsetof(Arguments, name)
#define SWITCH(name) .kind = FLAG_SWITCH, .member = offsetof(Arguments, name)
#define LOADS .kind = FLAG_LOADS

static const Flag flags[] = {
	{"table", "=NAME", "foreign table to create, or to add to", TEXT(table),
	 .letter = 't', .heading = "What to load"},
	{"server", "=NAME", "foreign server of a new table", TEXT(server),
	 .letter = 's'},
	{"fdt", "=FILE", "field definition table of a new table", TEXT(fdt_path)},
	{"ddm", "=FILE", "Natural DDM of a new table", TEXT(ddm_path)},
	{"ddm-name", "=NAME", "which of several DDMs in that file",
	 .kind = FLAG_DEFINES},
	{"file", "=NUMBER", "Adabas file number (default: the next free)",
	 .kind = FLAG_DEFINES},
	{"lob-directory", "=FOLDER", "of large objects in files of their own",
	 TEXT(lob_directory)},
	{"on-error", "=ACTION", "stop (default), or reject bad records", LOADS},
	{"max-records", "=NUMBER", "read no more than these from each export",
	 LOADS},
	{"dry-run", "", "show layout, columns and first rows only",
	 SWITCH(is_dry_run), .letter = 'n'},
	{"quiet", "", "print nothing but warnings and errors", SWITCH(is_quiet),
	 .letter = 'q'},
	{"version", "", "show the version, then exit", .kind = FLAG_VERSION,
	 .letter = 'V'},
	{"help", "", "show this help, then exit", .kind = FLAG_HELP,
	 .letter = '?'},

	{"format", "=FORMAT", "decompressed or jsonl", LOADS,
	 .heading = "Layout (what is left out is detected)"},
	{"encoding", "=NAME", "code page of the A fields, such as IBM273", LOADS},
	{"record-structure", "=NAME", "framing, such as rdw or elength_prefix",
	 LOADS},
	{"record-length", "=BYTES", "of records that are padded to one length",
	 LOADS},
	{"with-isn", "[=BOOLEAN]", "records begin with their ISN", LOADS},
	{"byte-order", "=ORDER", "little or big", LOADS},
	{"count-bytes", "=BYTES", "width of MU and PE counts: 1, 2 or 4", LOADS},
	{"empty-count", "=COUNT", "count of an empty MU or PE: 0 or 1", LOADS},
	{"null-indicators", "[=BOOLEAN]", "NC fields have them", LOADS},
	{"fixed-occurrences", "[=BOOLEAN]", "MU(n) and PE(n) have no count",
	 LOADS},
	{"wide-encoding", "=NAME", "of the W fields: UTF-8, UTF-16 or 300", LOADS},
	{"float-format", "=FORMAT", "ieee or ibm", LOADS},
	{"format-buffer", "=TEXT", "field list that the export was made with",
	 LOADS},
	{"implied-decimals", "[=BOOLEAN]", "JSON has 1234 for 12.34", LOADS},
	{"date-order", "=ORDER", "of 01/11/1996 in JSON: dmy or mdy", LOADS},
	{"time-zone", "=NAME", "of local times, such as Europe/Berlin", LOADS},
	{"daylight-offsets", "[=BOOLEAN]", "follow the local times", LOADS},
	{"short-records", "[=BOOLEAN]", "they have lost their trailing blanks",
	 LOADS},
	{"blank-numbers", "[=BOOLEAN]", "blanks stand for zeros in numbers",
	 LOADS},
	{"zero-fill", "[=BOOLEAN]", "zeros fill up blocks, and are no records",
	 LOADS},

	{"dbname", "=DBNAME", "database name or connection string", TEXT(dbname),
	 .letter = 'd', .heading = "Connection (as in psql, PG* variables too)"},
	{"host", "=HOSTNAME", "server host or socket directory", TEXT(host),
	 .letter = 'h'},
	{"port", "=PORT", "server port", TEXT(port), .letter = 'p'},
	{"username", "=USERNAME", "user name", TEXT(username), .letter = 'U'},
	{"no-password", "", "never prompt for a password",
	 SWITCH(never_asks_password), .letter = 'w'},
	{"password", "", "always prompt for a password", SWITCH(asks_password),
	 .letter = 'W'}};

#define NFLAGS ((int) (sizeof(flags) / sizeof(flags[0])))

_Static_assert(NFLAGS <= MAX_FLAGS, "each flag may set an option");

static const char usage[] = PROGRAM
	" loads Adabas exports into PostgreSQL, in one transaction.\n\n"
	"Usage:\n"
	"  " PROGRAM
	" [OPTION]... --table=NAME --server=NAME --fdt=FILE [EXPORT]...\n"
	"  " PROGRAM " [OPTION]... --table=NAME EXPORT...\n\n"
	"The first form creates the table, the second adds to one.  An export\n"
	"can be gzipped, and \"-\" is the standard input.\n";

/* The option's index, or else the number of options. */
static int
find_option(const Arguments *arguments, const char *name)
{
	int i = 0;

	while (i < arguments->noptions &&
		   strcmp(arguments->options[i].name, name) != 0)
		i++;
	return i;
}

/* Adds an option, or replaces its value. */
static void
set_option(Arguments *arguments, Option option)
{
	int i = find_option(arguments, option.name);

	arguments->options[i] = option;
	if (i == arguments->noptions)
		arguments->noptions++;
}

static const char *
option_name(const Flag *flag)
{
	char *name = format_string("%s", flag->name);

	for (char *hyphen; (hyphen = strchr(name, '-')) != NULL;)
		*hyphen = '_';
	return name;
}

static void
take_option(const Flag *flag, const char *value, void *arguments)
{
	set_option(arguments, (Option){option_name(flag), value ? value : "true",
								   flag->kind == FLAG_DEFINES});
}

void
parse_arguments(int argc, char **argv, Arguments *arguments)
{
	CommandLine line = {usage, flags, NFLAGS, take_option};
	int first_path = parse_flags(&line, argc, argv, arguments);
	bool defines;

	arguments->paths = argv + first_path;
	arguments->npaths = argc - first_path;

	if (arguments->is_dry_run &&
		find_option(arguments, "max_records") == arguments->noptions)
		set_option(arguments, (Option){"max_records", DRY_RUN_RECORDS, false});

	if (arguments->lob_directory != NULL)
		set_option(arguments, (Option){"lob_directory", "-", false});

	defines = arguments->server != NULL;
	for (int i = 0; i < arguments->noptions; i++)
		defines |= arguments->options[i].defines;
	if (arguments->table == NULL)
		fail(EXIT_USAGE, "no table given");
	if (creates_table(arguments) && arguments->server == NULL)
		fail(EXIT_USAGE, "a new table needs --server");
	if (!creates_table(arguments) && defines)
		fail(
			EXIT_USAGE,
			"a new table needs --fdt or --ddm; to add to a table, leave out --server, --file and --ddm-name");
	if (!creates_table(arguments) && arguments->npaths == 0)
		fail(EXIT_USAGE, "no export given");
}
