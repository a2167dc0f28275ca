/*
 * live.h
 *	  Tables that read a running Adabas.
 *
 * These functions raise errors.
 */
#ifndef ADABAS_LIVE_H
#define ADABAS_LIVE_H

#include "foreign/fdwapi.h"

#include "table/bound_table.h"

/*
 * live_file.c
 */

/* Valid until the end of the transaction, even if it is outdated by then. */
typedef struct LiveFile
{
	Oid server;
	AdaRemoteFile remote;
	FileDefinition definition; /* has no relations */
} LiveFile;

/* The file of a live table, as it was defined when this statement asked. */
extern const LiveFile *live_file(Relation table);

/* That of any table, live or not; NULL if a stored file does not exist. */
extern const FileDefinition *definition_of_table(Relation table);

/* As bound_table_open for SELECT.  The table has no open file. */
extern BoundTable *live_table_open(Oid relid, const LiveFile **file);

/* What a DDM has added to an FDT, as the value of the option "names". */
extern const char *live_names_option(const AdaFdt *fdt);

/*
 * live_reader.c
 */
typedef struct LiveReader LiveReader;

/* If the current context goes first, the reader's connection is closed. */
extern LiveReader *live_reader_create(const LiveFile *file);

/* Fills in the request's file and fetch size.  Makes no call. */
extern AdaRemoteRead *live_prepare(const LiveFile *file,
								   AdaRemoteRequest request);

/* What the request points to must last until the reader stops. */
extern void live_reader_start(LiveReader *reader, AdaRemoteRequest request);

/* Has the next record or value; NULL at the end. */
extern const AdaRemoteRead *live_reader_next(LiveReader *reader);

/* Gives the connection back.  The reader can be started again. */
extern void live_reader_stop(LiveReader *reader);

/* The calls that it has made so far. */
extern uint64 live_reader_calls(const LiveReader *reader);

/*
 * callbacks.c: has a routine that is complete otherwise serve live tables too.
 */
extern void live_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_LIVE_H */
