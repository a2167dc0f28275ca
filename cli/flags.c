/*
 * flags.c
 *	  Reading a command line.  One table gives both the parser and the help.
 */
#include "flags.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "common.h"

#define HELP_COLUMN 32
#define FIRST_LONG_CODE 256

static void
print_help(const CommandLine *line)
{
	fputs(line->usage, stdout);
	for (int i = 0; i < line->nflags; i++)
	{
		const Flag *flag = &line->flags[i];
		int width;

		if (flag->heading != NULL)
			printf("\n%s:\n", flag->heading);
		width = flag->letter ? printf("  -%c, ", flag->letter) : printf("  ");
		width += printf("--%s%s", flag->name, flag->value);
		printf("%*s %s\n", HELP_COLUMN - width, "", flag->help);
	}
}

static void
apply_flag(const CommandLine *line, const Flag *flag, const char *value,
		   void *target)
{
	char *member = (char *) target + flag->member;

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
		case FLAG_SYNCS:
			line->take_option(flag, value, target);
			break;
		case FLAG_VERSION:
			printf(PROGRAM " (adabas_fdw) " VERSION "\n");
			exit(EXIT_SUCCESS);
		case FLAG_HELP:
			print_help(line);
			exit(EXIT_SUCCESS);
	}
}

/* getopt_long keeps "?" for its errors, so it is not told of that letter. */
static bool
has_letter(const Flag *flag)
{
	return flag->letter != '\0' && flag->letter != '?';
}

int
parse_flags(const CommandLine *line, int argc, char **argv, void *target)
{
	struct option long_flags[MAX_FLAGS + 1] = {{0}};
	char letters[2 * MAX_FLAGS + 2] = ":";
	char *end = letters + 1;
	int code;

	for (int i = 0; i < line->nflags; i++)
	{
		const Flag *flag = &line->flags[i];
		int takes = flag->value[0] == '='   ? required_argument
					: flag->value[0] == '[' ? optional_argument
											: no_argument;

		long_flags[i] = (struct option){
			flag->name, takes, NULL,
			has_letter(flag) ? flag->letter : FIRST_LONG_CODE + i};
		if (has_letter(flag))
			*end++ = flag->letter;
		if (flag->letter && takes == required_argument)
			*end++ = ':';
	}
	while ((code = getopt_long(argc, argv, letters, long_flags, NULL)) != -1)
	{
		if (code == ':')
			fail(EXIT_USAGE, "option \"%s\" needs a value", argv[optind - 1]);
		if (code == '?' && optopt != '?')
			fail(EXIT_USAGE, "invalid option \"%s\"", argv[optind - 1]);
		for (int i = 0; i < line->nflags; i++)
		{
			if (long_flags[i].val == code || line->flags[i].letter == code)
				apply_flag(line, &line->flags[i], optarg, target);
		}
	}
	return optind;
}
