/*
 * layout_detection.h
 *	  Working out how an export was made, by trying layouts against its FDT.
 */
#ifndef ADA_LAYOUT_DETECTION_H
#define ADA_LAYOUT_DETECTION_H

#include "export/export_reader.h"

/* The given format, or else what the first bytes suggest.  Consumes none. */
extern AdaExportFormat ada_detect_format(AdaInput *input,
										 const AdaLayout *given);

/*
 * Returns a reader of a decompressed export.  Its decoder has the complete
 * layout, and a twin of the FDT in the export's code page.
 *
 * If no encoding is given, the FDT's own is taken for granted where it is of
 * the right family, EBCDIC or ASCII.  One that was only assumed is not, and
 * nor is UTF-8: it is what a file has when nobody knew better.
 */
extern AdaExportReader *ada_detect_layout(AdaArena *arena, AdaInput *input,
										  const AdaFdt *fdt,
										  const AdaLayout *given,
										  AdaError *error);

#endif /* ADA_LAYOUT_DETECTION_H */
