/*
 * source.h
 *	  Taking a statement out of a program's lines.
 */
#ifndef ADA_NATIVE_SOURCE_H
#define ADA_NATIVE_SOURCE_H

#include "adabas/bytes.h"

typedef struct AdaSqlPlace
{
	int line;
	int position;
} AdaSqlPlace;

/* Outside its constants, the text has no comment, and no space but blanks. */
typedef struct AdaSqlSource
{
	const char *text;
	const AdaSqlPlace *places; /* of each byte, and of the NUL */
	bool has_remarks; /* something stands apart in column 73 of a line */
} AdaSqlSource;

/* The text must be regular UTF-8. */
extern AdaSqlSource ada_sql_source(AdaArena *arena, AdaBytes text,
								   bool is_in_columns);

#endif /* ADA_NATIVE_SOURCE_H */
