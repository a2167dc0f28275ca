/*
 * progress.h
 *	  A progress bar, where the standard error is a terminal.
 */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdint.h>

extern void progress_enable(void);

/* The total is 0 if it is not known. */
extern void progress_show(uint64_t done, uint64_t total);
extern void progress_say(const char *text);

/* Makes way for other output. */
extern void progress_erase(void);

#endif /* CLI_PROGRESS_H */
