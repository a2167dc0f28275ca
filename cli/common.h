/*
 * common.h
 *	  Messages, progress, and putting strings together.
 *
 * The program is short-lived, so it frees none of its strings.
 */
#ifndef CLI_COMMON_H
#define CLI_COMMON_H

#include <stdbool.h>

#include <stdint.h>

#ifndef PROGRAM
#define PROGRAM "adabas_load"
#endif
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

/* progress.c: a bar, where the standard error is a terminal. */
extern void progress_enable(bool is_wanted);

/* The total is 0 if it is not known. */
extern void progress_show(uint64_t done, uint64_t total);
extern void progress_say(const char *text);

/* Makes way for other output. */
extern void progress_erase(void);

#endif /* CLI_COMMON_H */
