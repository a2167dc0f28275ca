/*
 * change_buffer.h
 *	  Index changes in the order in which they were made, until they are sorted
 *	  into a run.  An error leaves a log with the changes that it had.
 */
#ifndef ADABAS_CHANGE_BUFFER_H
#define ADABAS_CHANGE_BUFFER_H

#include "index/entries.h"
#include "store/sorted_run.h"

/* The caller keeps a log below this, so that its counts fit in 31 bits. */
#define MAX_LOG_MEMORY ((size_t) 1 << 30)

typedef struct ChangeLog ChangeLog;

/* In the current memory context. */
extern ChangeLog *change_log_create(void);
extern void change_log_clear(ChangeLog *log);

extern void change_log_add(ChangeLog *log, AdaEntryKey entry,
						   RunChange change);
extern void change_log_add_entries(ChangeLog *log, const AdaEntryList *entries,
								   RunChange change);

/* The most that it needs, for sorting too; 0 if it is empty. */
extern size_t change_log_memory(const ChangeLog *log);

extern void change_log_sort(const ChangeLog *log, Run *run);

#endif /* ADABAS_CHANGE_BUFFER_H */
