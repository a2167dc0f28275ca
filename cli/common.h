/*
 * common.h
 *	  Ending the program with a message, and putting strings together.
 *
 * The program is short-lived, so it frees none of its strings.
 */
#ifndef CLI_COMMON_H
#define CLI_COMMON_H

#include <stdbool.h>

#define PROGRAM "adabas_load"
#define VERSION "1.1.0"

/* Exit statuses besides EXIT_SUCCESS and EXIT_FAILURE. */
#define EXIT_USAGE 2
#define EXIT_INTERRUPTED 130

#define PRINTF_LIKE(string)                                                   \
	__attribute__((format(printf, (string), (string) + 1)))

extern void fail(int status, const char *format, ...) PRINTF_LIKE(2)
	__attribute__((noreturn));

extern char *format_string(const char *format, ...) PRINTF_LIKE(1);

/* Ends the program if an allocation has failed. */
extern void *allocated(void *pointer);

#endif /* CLI_COMMON_H */
