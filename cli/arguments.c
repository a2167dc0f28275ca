/*
 * arguments.c
 *	  The command line of adabas_load.
 */
#include "arguments.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common.h"

#define DRY_RUN_RECORDS "1000"
#define MAX_JOBS 256

#define TEXT(name) .kind = FLAG_TEXT, .member = offsetof(Arguments, name)
#define SWITCH(name) .kind = FLAG_SWITCH, .member = offsetof(Arguments, name)
#define LOADS .kind = FLAG_LOADS

static const Flag flags[] = {
	{"table", "=NAME", "foreign table to create, or to add to", TEXT(table),
	 .letter = 't', .heading = "What to load"},
	{"server", "=NAME", "foreign server of a new table", TEXT(server),
	 .letter = 's'},
	{"schema", "=NAME", "for the tables of a folder", TEXT(schema)},
	{"jobs", "=NUMBER", "load so many files of a folder at once", TEXT(jobs),
	 .letter = 'j'},
	{"sync", "", "make existing tables equal to the exports", SWITCH(syncs)},
	{"key", "=NAME", "unique descriptor to sync by, instead of the ISN",
	 .kind = FLAG_SYNCS},
	{"delete-missing", "[=BOOLEAN]", "false if an export has only the changes",
	 .kind = FLAG_SYNCS},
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
	{"dry-run", "", "show what would be done, and keep nothing",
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
	" loads Adabas exports into PostgreSQL.\n\n"
	"Usage:\n"
	"  " PROGRAM
	" [OPTION]... --table=NAME --server=NAME --fdt=FILE [EXPORT]...\n"
	"  " PROGRAM " [OPTION]... --table=NAME EXPORT...\n"
	"  " PROGRAM " [OPTION]... --server=NAME FOLDER\n\n"
	"The first form creates the table, and the second adds to one or syncs it,\n"
	"in one transaction.  An export can be gzipped, and \"-\" is the standard\n"
	"input.  The third makes a table of each export in a folder, and commits\n"
	"each by itself.\n";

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

const char *
option_value(const Arguments *arguments, const char *name)
{
	int i = find_option(arguments, name);

	return i < arguments->noptions ? arguments->options[i].value : NULL;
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
								   flag->kind});
}

static bool
has_option_of_kind(const Arguments *arguments, FlagKind kind)
{
	for (int i = 0; i < arguments->noptions; i++)
	{
		if (arguments->options[i].kind == kind)
			return true;
	}
	return false;
}

static bool
is_folder(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static void
check_for_folder(Arguments *arguments)
{
	char *end = "";
	long jobs =
		arguments->jobs != NULL ? strtol(arguments->jobs, &end, 10) : 1;

	if (arguments->npaths != 1 || !is_folder(arguments->paths[0]))
		fail(EXIT_USAGE, "no table given, and no single folder");
	if (arguments->server == NULL)
		fail(EXIT_USAGE, "a folder needs --server");
	if (creates_table(arguments) ||
		has_option_of_kind(arguments, FLAG_DEFINES))
		fail(
			EXIT_USAGE,
			"a folder has its own definitions; leave out --fdt, --ddm, --file and --ddm-name");
	if (*end != '\0' || jobs < 1 || jobs > MAX_JOBS)
		fail(EXIT_USAGE, "--jobs must be a number from 1 to %d", MAX_JOBS);
	arguments->njobs = (int) jobs;
}

static void
check_for_table(Arguments *arguments)
{
	if (arguments->schema != NULL || arguments->jobs != NULL)
		fail(
			EXIT_USAGE,
			"--schema and --jobs are for a folder, and do not go with --table");
	if (creates_table(arguments) && arguments->server == NULL)
		fail(EXIT_USAGE, "a new table needs --server");
	if (!creates_table(arguments) && !arguments->syncs &&
		(arguments->server != NULL ||
		 has_option_of_kind(arguments, FLAG_DEFINES)))
		fail(
			EXIT_USAGE,
			"a new table needs --fdt or --ddm; to add to a table, leave out --server, --file and --ddm-name");
	if (!creates_table(arguments) && arguments->npaths == 0)
		fail(EXIT_USAGE, "no export given");
	if (arguments->syncs && arguments->npaths != 1)
		fail(EXIT_USAGE, "--sync takes one export");
	if (arguments->is_dry_run && !arguments->syncs &&
		option_value(arguments, "max_records") == NULL)
		set_option(arguments,
				   (Option){"max_records", DRY_RUN_RECORDS, FLAG_LOADS});
}

void
parse_arguments(int argc, char **argv, Arguments *arguments)
{
	CommandLine line = {usage, flags, NFLAGS, take_option};
	int first_path = parse_flags(&line, argc, argv, arguments);

	arguments->paths = argv + first_path;
	arguments->npaths = argc - first_path;
	if (arguments->lob_directory != NULL)
		set_option(arguments, (Option){"lob_directory", "-", FLAG_LOADS});
	if (!arguments->syncs && has_option_of_kind(arguments, FLAG_SYNCS))
		fail(EXIT_USAGE, "--key and --delete-missing need --sync");
	if (arguments->table == NULL)
		check_for_folder(arguments);
	else
		check_for_table(arguments);
}
