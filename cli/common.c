/*
 * common.c
 *	  Ending the program with a message, and putting strings together.
 */
#include "common.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void
fail(int status, const char *format, ...)
{
	va_list args;

	progress_erase();
	fflush(stdout);
	fprintf(stderr, PROGRAM ": ");
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	if (status == EXIT_USAGE)
		fprintf(stderr, "Try \"" PROGRAM " --help\" for more information.\n");
	exit(status);
}

void *
allocated(void *pointer)
{
	if (pointer == NULL)
		fail(EXIT_FAILURE, "out of memory");
	return pointer;
}

char *
format_string(const char *format, ...)
{
	va_list args;
	char *string;

	va_start(args, format);
	if (vasprintf(&string, format, args) < 0)
		string = NULL;
	va_end(args);
	return allocated(string);
}
