/*
 * trace.h
 *	  Logging Adabas commands.
 */
#ifndef ADABAS_TRACE_H
#define ADABAS_TRACE_H

#include "adabas/call.h"
#include "base/binding.h"

/* adabas_fdw.trace */
extern bool trace_enabled;

extern void trace_call(int dbid, const AdaCall *call,
					   const AdaCallResult *result);

/* For a command that SQL issues.  Any of the buffers may be NULL. */
extern void trace_command(const char *command, FileId id,
						  const char *search_buffer, const char *value_buffer,
						  const char *format_buffer);

#endif /* ADABAS_TRACE_H */
