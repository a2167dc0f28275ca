/*
 * export_reader.h
 *	  Reading a decompressed export, record by record, in constant memory.
 */
#ifndef ADA_EXPORT_READER_H
#define ADA_EXPORT_READER_H

#include "adabas/export.h"
#include "export/ambiguity.h"
#include "export/framing.h"
#include "export/object_files.h"

#define ADA_MAX_RIVALS 8

typedef struct AdaExportReader
{
	AdaArena *arena;
	AdaDecoder *decoder;
	AdaFramer framer;
	AdaFrameStatus frame; /* of the last record */
	AdaExportRecord record;

	AdaObjectFiles objects;

	/* What detection left open. */
	bool asks_about_fill;
	AdaPageCheck *page_check;
	bool checks_wide_text; /* that it is UTF-8 */
	AdaDecoder *rivals[ADA_MAX_RIVALS];
	int nrivals;
} AdaExportReader;

/* The layout is complete, and the FDT in its code page. */
extern AdaExportReader *
ada_export_reader_create(AdaArena *arena, AdaInput *input, const AdaFdt *fdt,
						 const AdaLayout *layout, AdaError *error);

/* Fills in reader->record.  An error's detail says where it is. */
extern AdaReadStatus ada_export_reader_next(AdaExportReader *reader,
											AdaError *error);

/* Puts a place, and the bytes there if any, before an error's detail. */
extern void ada_locate_bytes(AdaError *error, uint64_t number, uint64_t offset,
							 AdaBytes bytes);

#endif /* ADA_EXPORT_READER_H */
