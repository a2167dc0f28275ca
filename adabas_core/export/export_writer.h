/*
 * export_writer.h
 *	  Writing a decompressed export, in a layout that loses nothing.
 */
#ifndef ADA_EXPORT_WRITER_H
#define ADA_EXPORT_WRITER_H

#include "export/layout.h"
#include "record/record.h"

typedef struct AdaExportNeeds
{
	AdaIsn last_isn;
	bool is_ebcdic;       /* the file */
	bool isns;            /* they are not 1, 2, 3, ... */
	bool null_indicators; /* there is a NULL */
	bool wide_counts;     /* one byte is too few */
	bool zero_counts;     /* an MU or PE has a sole, empty value */
	bool ieee_floats;     /* IBM's cannot hold a value */
} AdaExportNeeds;

/* Starts from all zero, and takes the records in the order of the export. */
extern void ada_export_survey(AdaExportNeeds *needs, const AdaFdt *fdt,
							  const AdaRecord *record);

/* Fills in those of the options that are unset. */
extern void ada_export_meet_needs(AdaLayout *layout,
								  const AdaExportNeeds *needs);

/*
 * Fills in a warning about a need that a complete layout does not meet, and
 * strikes that need off.  False if there is none left.
 */
extern bool ada_export_next_loss(const AdaLayout *layout,
								 AdaExportNeeds *needs, AdaError *warning);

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
