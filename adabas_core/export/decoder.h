/*
 * decoder.h
 *	  From the bytes of one decompressed record to a builder.
 */
#ifndef ADA_DECODER_H
#define ADA_DECODER_H

#include "export/layout.h"

#define ADA_ISN_BYTES 4
#define ADA_INDICATOR_BYTES 2
#define ADA_DAYLIGHT_BYTES 2
#define ADA_INDICATOR_NULL 0xFFFF

typedef struct AdaDecoder
{
	const AdaFdt *fdt; /* in the export's code page */
	AdaLayout layout;
	AdaConventions conventions;
	AdaTimeZone *zone;       /* or NULL */
	AdaFormatBuffer *format; /* or NULL */
	size_t fixed_length;     /* of every record; or 0 */
	size_t max_length;       /* of any record */
	bool has_raw_bytes;      /* so a newline can lie within a record */

	/* U values so far with the zones of ASCII in EBCDIC, or the reverse. */
	int64_t foreign_zones;

	/* The last record. */
	AdaIsn isn; /* or 0 */
	AdaRecordBuilder *builder;
	AdaBuffer padded;    /* with the blanks that a short one has lost */
	size_t fault_offset; /* where it went wrong */
	size_t fault_length;
} AdaDecoder;

/* The layout is complete.  Fails only on bad options. */
extern AdaDecoder *ada_decoder_create(AdaArena *arena, const AdaFdt *fdt,
									  const AdaLayout *layout,
									  AdaError *error);

/* The error's message names the field; the caller adds the place. */
extern bool ada_decode(AdaDecoder *decoder, AdaBytes record, AdaError *error);

#define ADA_HINT_SHORT_RECORDS                                                \
	"If a transfer in text mode dropped the trailing blanks of its lines, set short_records 'true'. Otherwise check that the FDT belongs to this export."

/* Nothing but blanks and X'00'? */
extern bool ada_is_padding(const AdaCodePage *page, AdaBytes bytes);

typedef enum AdaMeasure
{
	ADA_MEASURED,
	ADA_MEASURE_NEEDS_MORE,
	ADA_MEASURE_INVALID
} AdaMeasure;

/*
 * How long is the record at the front of these bytes, by its own counts and
 * lengths?  The answer can exceed the bytes.  The builder is spoilt.
 */
extern AdaMeasure ada_measure(AdaDecoder *decoder, AdaBytes bytes,
							  size_t *length);

#endif /* ADA_DECODER_H */
