/*
 * program.h
 *	  Statements of Native SQL, one after another, as a program has them.
 *
 * "function" is any of the extension's, by which its schema is found.
 */
#ifndef ADABAS_PROGRAM_H
#define ADABAS_PROGRAM_H

#include "utils/jsonb.h"

/* It changes nothing, but knows of the cursors that were declared. */
extern const char *program_translate(const char *text, Oid function);

/* Returns the statement's row, or NULL if it has none. */
extern Jsonb *program_run(const char *text, Jsonb *variables, Oid function);

#endif /* ADABAS_PROGRAM_H */
