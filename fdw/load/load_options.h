/*
 * load_options.h
 *	  The options of a load or unload, from a table's list or from jsonb.
 */
#ifndef ADABAS_LOAD_OPTIONS_H
#define ADABAS_LOAD_OPTIONS_H

#include "fmgr.h"
#include "nodes/pg_list.h"

#include "adabas/export.h"
#include "table/mapping.h"

typedef enum OptionUse
{
	USE_CREATE = 1 << 0,
	USE_APPEND = 1 << 1,
	USE_UNLOAD = 1 << 2,
	USE_SYNC = 1 << 3,
	USE_SYNC_FROM = 1 << 4,
	USE_FOLDER = 1 << 5,
	USE_CONVERT = 1 << 6,
	USE_COPY = 1 << 7 /* CREATE FOREIGN TABLE with copy_of */
} OptionUse;

typedef struct LoadOptions
{
	AdaLayout layout;
	bool rejects;         /* on_error 'reject' */
	uint64 max_records;   /* or 0 */
	int implied_decimals; /* or ADA_UNSET */
	bool long_names;
	const char *lob_directory; /* or NULL */
	const char *key;           /* or NULL */
	bool delete_missing;
	bool keeps_arrays; /* layout 'arrays' */
} LoadOptions;

/* Takes a list of DefElem, and passes over those that are not its business. */
extern LoadOptions load_options_parse(List *list);

/* From jsonb; NULL gives none.  Refuses an option that the use does not have.
 */
extern LoadOptions load_options_argument(FunctionCallInfo fcinfo, int number,
										 OptionUse use);

/* Raises an error unless the use has such an option. */
extern void load_options_require(OptionUse use, const char *name);

/* The page of that name, or the other one for NULL. */
extern const AdaCodePage *load_options_code_page(const char *encoding,
												 const AdaCodePage *otherwise);

/* How JSON is read or written through a table. */
extern AdaJsonOptions load_options_for_json(const LoadOptions *options,
											const TableMap *map);

/* json_parser.c: the one that those options name. */
extern const AdaJson *json_parse(AdaArena *arena, AdaBytes text,
								 AdaError *error);

#endif /* ADABAS_LOAD_OPTIONS_H */
