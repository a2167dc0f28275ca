/*
 * host.h
 *	  Where the engine meets the server: memory, text and errors.
 */
#ifndef ADABAS_HOST_H
#define ADABAS_HOST_H

#include "fmgr.h"
#include "lib/stringinfo.h"
#include "nodes/pg_list.h"

#include "adabas/definition.h"
#include "adabas/error.h"
#include "adabas/value.h"
#include "base/versions.h"

/* The engine counts time from 1970, and PostgreSQL from 2000. */
#define EPOCH_DAYS (POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE)

/* An arena is a memory context. */
static inline AdaArena *
arena_of(MemoryContext context)
{
	return (AdaArena *) context;
}

static inline AdaArena *
current_arena(void)
{
	return arena_of(CurrentMemoryContext);
}

/* The data of a text or bytea that is not toasted. */
static inline AdaBytes
bytes_of_varlena(const void *varlena)
{
	return ada_bytes(VARDATA_ANY(varlena), VARSIZE_ANY_EXHDR(varlena));
}

static inline AdaBytes
bytes_of_datum(Datum datum)
{
	return bytes_of_varlena(PG_DETOAST_DATUM_PACKED(datum));
}

/* A new text or bytea. */
extern Datum datum_of_bytes(AdaBytes bytes);

/* What the type's output function makes of a datum. */
extern char *string_of_datum(Datum datum, Oid type);

/* The separator comes first, unless the list is empty. */
extern void append_item(StringInfo list, const char *separator,
						const char *item);

/* PostgreSQL takes X'00' for invalid. */
extern bool is_valid_utf8(AdaBytes text);

/* The engine's text is UTF-8.  The result may be the argument. */
extern AdaBytes text_to_engine(AdaBytes text);
extern AdaBytes text_from_engine(AdaBytes utf8);
extern const char *string_to_engine(const char *string);
extern const char *string_from_engine(const char *utf8);

/*
 * Does the text come back from the engine as it went in?  An encoding may have
 * characters that Unicode lacks, and two codes for one character.
 */
extern bool text_survives_engine(AdaBytes text);

/* These raise the engine's errors. */
extern const AdaCodePage *open_code_page(const char *name);
extern void parse_fdt(AdaFdt *fdt, AdaBytes text);
extern void finish_fdt(AdaFdt *fdt);

/* For list_sort: fields in the order of their default columns. */
extern int compare_positions(const ListCell *a, const ListCell *b);

/* A field as messages name it: "AS (salary)". */
extern const char *field_label(const AdaField *field);

/* An engine's message, in a form that any server encoding has. */
extern const char *printable(const char *message);

/* If so, text_from_engine puts a question mark for U+FFFD. */
extern bool database_lacks_replacement_character(void);

extern void report_engine_error(int level, const AdaError *error);
extern void warn_of_engine_error(void *unused, const AdaError *warning);
pg_noreturn extern void raise_engine_error(const AdaError *error);

#endif /* ADABAS_HOST_H */
