/*
 * call.h
 *	  What the rest of the wrapper uses of direct calls.
 */
#ifndef ADABAS_CALL_H
#define ADABAS_CALL_H

#include "command/result_list.h"
#include "table/bound_table.h"

/* Defines the settings. */
extern void call_init(void);

/* Raises an error if the current role's file lists forbid this. */
extern void call_check_file_lists(FileId id, bool for_update);

/* Saves a copy for the current role, in place of any list of that name. */
extern void call_save_list(const BoundTable *table, const char *name,
						   const AdaResultList *list);

/* Uncouples a file that is being dropped. */
extern void call_forget_file(FileId id);

/* adabas_fdw.trace */
extern bool call_trace;

/* Logs a command that SQL issues.  Any of the buffers may be NULL. */
extern void call_trace_command(const char *command, FileId id,
							   const char *search_buffer,
							   const char *value_buffer,
							   const char *format_buffer);

#endif /* ADABAS_CALL_H */
