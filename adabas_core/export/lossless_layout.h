/*
 * lossless_layout.h
 *	  Choosing a layout from which records come back unchanged.
 */
#ifndef ADA_LOSSLESS_LAYOUT_H
#define ADA_LOSSLESS_LAYOUT_H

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

#endif /* ADA_LOSSLESS_LAYOUT_H */
