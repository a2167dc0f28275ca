/*
 * rejects.h
 *	  The bad records that loads with on_error 'reject' have set aside.
 */
#ifndef ADABAS_REJECTS_H
#define ADABAS_REJECTS_H

#include "adabas/export.h"
#include "store/catalog.h"

/* "source" is the path that the record came from. */
extern void rejects_keep(const FileDefinition *definition, const char *source,
						 const AdaExportRecord *record, const AdaError *error);

/* For a file that is being dropped. */
extern void rejects_forget(int dbid, int file);

#endif /* ADABAS_REJECTS_H */
