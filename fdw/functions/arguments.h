/*
 * arguments.h
 *	  The arguments and results of SQL functions.
 */
#ifndef ADABAS_ARGUMENTS_H
#define ADABAS_ARGUMENTS_H

#include "fmgr.h"

#include "adabas/call.h"

/*
 * Refuses NULL in the first "count" arguments.  A function that acts calls
 * this rather than be STRICT, which would make it do nothing and say nothing.
 */
extern void require_arguments(FunctionCallInfo fcinfo, int count);

/* NULL gives "", an absent buffer, 0, false or no limit. */
extern const char *string_argument(FunctionCallInfo fcinfo, int number);
extern AdaBytes text_argument(FunctionCallInfo fcinfo, int number);
extern AdaBytes bytea_argument(FunctionCallInfo fcinfo, int number);
extern AdaIsn isn_argument(FunctionCallInfo fcinfo, int number);
extern AdaIsn isn_of_datum(Datum datum);
extern bool boolean_argument(FunctionCallInfo fcinfo, int number);
extern size_t limit_argument(FunctionCallInfo fcinfo, int number);

/* Where a search or a read begins; unlike an ISN, it must not be negative. */
extern AdaIsn isn_bound_argument(FunctionCallInfo fcinfo, int number);

/* Adds a row to a materialized result. */
extern void return_isn(FunctionCallInfo fcinfo, AdaIsn isn);

/* The elements of an array, none of them NULL. */
extern int array_argument(FunctionCallInfo fcinfo, int number,
						  Datum **elements);

#endif /* ADABAS_ARGUMENTS_H */
