/*
 * arguments.c
 *	  The command line.  One table gives both the parser and the help.
 */
#include "arguments.h"

#include <getopt.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common.h"

#define HELP_COLUMN 32
#define FIRST_LONG_CODE 256
#define DRY_RUN_RECORDS "1000"

typedef enum FlagKind
{
	FLAG_TEXT,    /* a member of Arguments */
	FLAG_SWITCH,  /* likewise */
	FLAG_DEFINES, /* an option of the new table */
	FLAG_LOADS,   /* an option of each load */
	FLAG_VERSION,
	FLAG_HELP
} FlagKind;

typedef struct Flag
{
	const char *name;
	const char *value; /* as the help shows it; "[=" makes it optional */
	const char *help;
	FlagKind kind;
	char letter;
	size_t member;
	const char *heading; /* of the section that it opens */
} Flag;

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

static void
print_help(void)
{
	printf(
		PROGRAM
		" loads Adabas exports into PostgreSQL, in one transaction.\n\n"
		"Usage:\n"
		"  " PROGRAM
		" [OPTION]... --table=NAME --server=NAME --fdt=FILE [EXPORT]...\n"
		"  " PROGRAM " [OPTION]... --table=NAME EXPORT...\n\n"
		"The first form creates the table, the second adds to one.  An export\n"
		"can be gzipped, and \"-\" is the standard input.\n");
	for (const Flag *flag = flags; flag < flags + NFLAGS; flag++)
	{
		int width;

		if (flag->heading != NULL)
			printf("\n%s:\n", flag->heading);
		width = flag->letter ? printf("  -%c, ", flag->letter) : printf("  ");
		width += printf("--%s%s", flag->name, flag->value);
		printf("%*s %s\n", HELP_COLUMN - width, "", flag->help);
	}
}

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
apply_flag(const Flag *flag, const char *value, Arguments *arguments)
{
	char *member = (char *) arguments + flag->member;

	switch (flag->kind)
	{
		case FLAG_TEXT:
			*(const char **) member = value;
			break;
		case FLAG_SWITCH:
			*(bool *) member = true;
			break;
		case FLAG_DEFINES:
		case FLAG_LOADS:
			set_option(arguments,
					   (Option){option_name(flag), value ? value : "true",
								flag->kind == FLAG_DEFINES});
			break;
		case FLAG_VERSION:
			printf(PROGRAM " (adabas_fdw) " VERSION "\n");
			exit(EXIT_SUCCESS);
		case FLAG_HELP:
			print_help();
			exit(EXIT_SUCCESS);
	}
}

/* getopt_long keeps "?" for its errors, so it is not told of that letter. */
static bool
has_letter(const Flag *flag)
{
	return flag->letter != '\0' && flag->letter != '?';
}

static int
code_of(const Flag *flag)
{
	return has_letter(flag) ? flag->letter
							: FIRST_LONG_CODE + (int) (flag - flags);
}

static void
parse_flags(int argc, char **argv, Arguments *arguments)
{
	struct option long_flags[NFLAGS + 1] = {{0}};
	char letters[2 * NFLAGS + 2] = ":";
	char *end = letters + 1;
	int code;

	for (int i = 0; i < NFLAGS; i++)
	{
		int takes = flags[i].value[0] == '='   ? required_argument
					: flags[i].value[0] == '[' ? optional_argument
											   : no_argument;

		long_flags[i] =
			(struct option){flags[i].name, takes, NULL, code_of(&flags[i])};
		if (has_letter(&flags[i]))
			*end++ = flags[i].letter;
		if (flags[i].letter && takes == required_argument)
			*end++ = ':';
	}
	while ((code = getopt_long(argc, argv, letters, long_flags, NULL)) != -1)
	{
		if (code == ':')
			fail(EXIT_USAGE, "option \"%s\" needs a value", argv[optind - 1]);
		if (code == '?' && optopt != '?')
			fail(EXIT_USAGE, "invalid option \"%s\"", argv[optind - 1]);
		for (const Flag *flag = flags; flag < flags + NFLAGS; flag++)
		{
			if (code_of(flag) == code || flag->letter == code)
				apply_flag(flag, optarg, arguments);
		}
	}
}

void
parse_arguments(int argc, char **argv, Arguments *arguments)
{
	bool defines;

	parse_flags(argc, argv, arguments);
	arguments->paths = argv + optind;
	arguments->npaths = argc - optind;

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
