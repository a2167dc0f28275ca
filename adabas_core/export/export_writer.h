/*
 * export_writer.h
 *	  Writing stored records as a decompressed export.
 */
#ifndef ADA_EXPORT_WRITER_H
#define ADA_EXPORT_WRITER_H

#include "export/lossless_layout.h"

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
