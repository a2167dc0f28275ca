/*
 * export_reader.h
 *	  Reading a decompressed export, record by record, in constant memory.
 */
#ifndef ADA_EXPORT_READER_H
#define ADA_EXPORT_READER_H

#include "export/ambiguity.h"
#include "export/framing.h"
#include "export/text_likeness.h"

#define ADA_MAX_RIVALS 8

typedef enum AdaReadStatus
{
	ADA_READ_RECORD,
	ADA_READ_END,
	ADA_READ_BAD,  /* this record is, but the next can be read */
	ADA_READ_FATAL /* nothing more can */
} AdaReadStatus;

/* Valid until the next is read.  A bad record has no builder. */
typedef struct AdaExportRecord
{
	uint64_t number; /* from 1 */
	uint64_t offset;
	AdaBytes bytes; /* with its ISN, without its framing */
	AdaIsn isn;     /* or 0 */
	AdaRecordBuilder *builder;
} AdaExportRecord;

typedef struct AdaExportReader
{
	AdaArena *arena;
	AdaDecoder *decoder;
	AdaFramer framer;
	AdaFrameStatus frame; /* of the last record */
	AdaExportRecord record;

	/* What detection left open. */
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
extern AdaReadStatus ada_export_read(AdaExportReader *reader, AdaError *error);

/* Puts a place, and the bytes there if any, before an error's detail. */
extern void ada_export_locate(AdaError *error, uint64_t number,
							  uint64_t offset, AdaBytes bytes);

#endif /* ADA_EXPORT_READER_H */
