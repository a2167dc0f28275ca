/*
 * table.h
 *	  Loading and syncing one table, in the session's transaction.
 *
 * A table is named as the statements need it, in quotes.
 */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "adabas/bytes.h"
#include "arguments.h"

typedef struct Counts
{
	long long inserted;
	long long updated;
	long long deleted;
	long long unchanged;
	long long rejected;
} Counts;

/* Exits if it cannot.  "-" is the standard input. */
extern int open_file(const char *path);

/* A name is read as in SQL: it can be qualified, and quotes keep its case. */
extern const char *quote_name(const char *name);

/* The extension's schema, in quotes.  Exits if the database has none. */
extern const char *extension_schema(void);

extern bool table_exists(const char *table);

/* A definition may be absent, the file number 0, and the export NULL. */
extern Counts table_create(const Arguments *arguments, const char *table,
						   AdaBytes fdt, AdaBytes ddm, int file_number,
						   const char *export);

/* Adds the export's records, or with --sync follows them. */
extern Counts table_take(const Arguments *arguments, const char *table,
						 const char *export);

extern const char *describe_changes(Counts counts);

/*
 * preview.c: the clauses that will pick the loaded rows from a table that has
 * rows now.  Only their ISNs mark them, so this is NULL unless we may read
 * those.
 */
extern const char *clauses_for_new_rows(const char *table);
extern void print_preview(const char *table, const char *new_rows);

/* folder.c: returns the program's exit status. */
extern int load_folder(const Arguments *arguments);

#endif /* CLI_TABLE_H */
