/*
 * flags.h
 *	  Reading a command line.  One table gives both the parser and the help.
 */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#define MAX_FLAGS 64

typedef enum FlagKind
{
	FLAG_TEXT,    /* a member of the program's struct */
	FLAG_SWITCH,  /* likewise */
	FLAG_DEFINES, /* an option of a new table */
	FLAG_LOADS,   /* an option of each load */
	FLAG_SYNCS,   /* an option of a sync */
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
	unsigned member;     /* its offset */
	const char *heading; /* of the section that it opens */
} Flag;

typedef struct CommandLine
{
	const char *usage; /* what the help begins with */
	const Flag *flags;
	int nflags;

	/* Takes a flag that is an option.  The value may be NULL. */
	void (*take_option)(const Flag *flag, const char *value, void *target);
} CommandLine;

/*
 * Fills the program's struct, and returns the index of the first operand.
 * Does not return after --help, --version or a mistake.
 */
extern int parse_flags(const CommandLine *line, int argc, char **argv,
					   void *target);

#endif /* CLI_FLAGS_H */
