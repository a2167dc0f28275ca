/*
 * generate.h
 *	  Declarations of a record buffer in a programming language, and the format
 *	  buffer that fills it.
 */
#ifndef ADA_GENERATE_H
#define ADA_GENERATE_H

#include "adabas/definition.h"

/* How often a field repeats if nobody says. */
#define ADA_DEFAULT_OCCURRENCES 191

/* Which values of an MU field, or which occurrences of a PE group. */
typedef struct AdaSpan
{
	int first; /* 0: the last one alone */
	int last;
	bool is_array;
	bool is_open; /* Adabas stops at the last value that a record has */
} AdaSpan;

typedef enum AdaCounted
{
	ADA_COUNTS_NOTHING,
	ADA_COUNTS_OCCURRENCES,
	ADA_COUNTS_VALUES
} AdaCounted;

/* One field expression.  A span is ignored if the field does not have it. */
typedef struct AdaSelection
{
	const AdaField *field;
	const char *name;
	bool is_named_as_is; /* the name tells its spans apart already */
	AdaCounted counted;
	AdaSpan occurrences;
	AdaSpan values;

	/* Of a group: elementary fields, whose occurrences are the group's. */
	struct AdaSelection *members;
	int nmembers;
} AdaSelection;

/* All strings are UTF-8, and none is NULL. */
typedef struct AdaGenerateOptions
{
	const char *language; /* COBOL, PL/I, FORTRAN or Ada, in any case */
	const char *record_name;
	const char *cursor_name;
	const char *prefix;
	const char *suffix;
	int name_length; /* 0 for the language's usual limit */
	bool is_indexed; /* COBOL */
	bool is_static;  /* PL/I */
	bool is_signed;  /* unpacked numbers */
} AdaGenerateOptions;

typedef struct AdaGenerated
{
	const char *declarations;
	const char *format_buffer;
} AdaGenerated;

/* The result lives in the arena. */
extern bool ada_generate(AdaArena *arena, const AdaSelection *selections,
						 int nselections, const AdaGenerateOptions *options,
						 AdaGenerated *result, AdaError *error);

#endif /* ADA_GENERATE_H */
