/*
 * run.h
 *	  Running a translation, with values for its host variables.
 */
#ifndef ADABAS_RUN_H
#define ADABAS_RUN_H

#include "nodes/params.h"

#include "native/translate.h"

typedef struct Rows
{
	Datum *values;
	size_t count;
} Rows;

/* variables.c.  The variables are jsonb objects; the first with a name wins.
 */
extern ParamListInfo bind_variables(const Translation *translation,
									const List *variables, int64 cursor_isn);

/* Gives each row as jsonb, or just its ISN, in the given memory context. */
extern Rows run_translation(const Translation *translation,
							ParamListInfo parameters, bool wants_isns,
							MemoryContext context);

#endif /* ADABAS_RUN_H */
