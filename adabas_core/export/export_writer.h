/*
 * export_writer.h
 *	  Writing stored records as a decompressed export.
 */
#ifndef ADA_EXPORT_WRITER_H
#define ADA_EXPORT_WRITER_H

#include "adabas_core/export/layout.h"
#include "adabas_core/record/record.h"

/* What a layout must offer if records are to come back from it unchanged. */
typedef struct AdaExportNeeds
{
	AdaIsn last_isn;
	bool isns;            /* they are not 1, 2, 3, ... */
	bool null_indicators; /* there is a NULL */
	bool wide_counts;     /* one byte is too few */
} AdaExportNeeds;

/* Starts from all zero, and takes the records in the order of the export. */
extern void ada_export_survey(AdaExportNeeds *needs, const AdaFdt *fdt,
							  const AdaRecord *record);

/* Fills in those of the options that are unset. */
extern void ada_export_meet_needs(AdaLayout *layout,
								  const AdaExportNeeds *needs);

typedef struct AdaExportWriter AdaExportWriter;

/* The layout is complete, and the FDT in its code page. */
extern AdaExportWriter *ada_export_writer_create(AdaArena *arena,
												 const AdaFdt *fdt,
												 const AdaLayout *layout,
												 AdaError *error);

/* Appends a record, or holds it back until its block is full. */
extern bool ada_export_write(AdaExportWriter *writer, const AdaRecord *record,
							 AdaBuffer *out, AdaError *error);

/* Appends what was held back. */
extern void ada_export_finish(AdaExportWriter *writer, AdaBuffer *out);

#endif /* ADA_EXPORT_WRITER_H */
