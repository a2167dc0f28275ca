/*
 * load.h
 *	  Defining and loading a file from the options of CREATE FOREIGN TABLE.
 *
 * Options are lists of DefElem.  These functions raise errors.
 */
#ifndef ADABAS_LOAD_H
#define ADABAS_LOAD_H

#include "nodes/parsenodes.h"

#include "adabas/store.h"

/* The name of the n-th option that is used once, at creation; then NULL. */
extern const char *load_option_name(int n);

/* Checks one such option's value, and the privilege that a path needs. */
extern void load_validate_option(DefElem *option);

/* The definitions that the options give, finished; NULL if they give none. */
extern AdaFdt *load_read_definitions(List *options);

typedef struct LoadJob LoadJob;

/*
 * Settles the code page of a file that is yet to be created, and finishes the
 * FDT again.  Returns NULL if the options name no data.
 */
extern LoadJob *load_prepare(AdaFdt *fdt, List *options);

/* Loads the data into that file, which is new and empty, through its table. */
extern void load_run(LoadJob *job, Oid relid, AdaFile *file);

#endif /* ADABAS_LOAD_H */
