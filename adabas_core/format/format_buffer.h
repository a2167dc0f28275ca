/*
 * format_buffer.h
 *	  Format buffers: which values a record buffer holds, and in what shape.
 */
#ifndef ADA_FORMAT_BUFFER_H
#define ADA_FORMAT_BUFFER_H

#include "record/local_time.h"
#include "record/record_builder.h"

typedef struct AdaFormatBuffer AdaFormatBuffer;

typedef enum AdaFormatUse
{
	/* As in direct calls. */
	ADA_FORMAT_READ,
	ADA_FORMAT_UPDATE,
	ADA_FORMAT_HISTOGRAM,

	/*
	 * Reading that never cuts text, and gives NULL as an empty value where
	 * there is no indicator.  Without a zone, times stay in UTC.  The period
	 * is optional.
	 */
	ADA_FORMAT_UNLOAD,

	/*
	 * The reverse of that.  A count says how far "1-N" runs and how many of a
	 * fixed range's slots are in use; without one, empty slots at the end are
	 * padding.  Numbers may come as text, and derived fields are skipped.
	 */
	ADA_FORMAT_LOAD
} AdaFormatUse;

typedef struct AdaFormatOptions
{
	AdaFormatUse use;
	AdaConventions conventions;
	int count_length;  /* of a count that gives none; 0 means 1 */
	AdaTimeZone *zone; /* of the caller, for TZ fields; or NULL */
	size_t position;   /* bytes before a segment that is given as "(*,n)" */

	/*
	 * As the clients of ADATCP expect: text is cut to fit, NULL reads as an
	 * empty value, and writing a segment drops what followed it.
	 */
	bool is_for_client;
} AdaFormatOptions;

/* The text is UTF-8.  What follows its period is ignored. */
extern AdaFormatBuffer *
ada_format_buffer_parse(AdaArena *arena, const AdaFdt *fdt, AdaBytes text,
						const AdaFormatOptions *options, AdaError *error);

/* Does every record take the same number of bytes, and how many? */
extern bool ada_format_buffer_fixed_length(const AdaFormatBuffer *format,
										   size_t *length);

/* The one field that it names, as for L9.  NULL if there is no such one. */
extern const AdaField *
ada_format_buffer_sole_field(const AdaFormatBuffer *format);

/* Appends a stored record's values; fails with 53 past "room" bytes. */
extern bool ada_format_buffer_read(AdaFormatBuffer *format, AdaBytes record,
								   size_t room, AdaBuffer *out,
								   AdaError *error);

/* The same for one stored value of the sole field. */
extern bool ada_format_buffer_read_value(AdaFormatBuffer *format,
										 AdaBytes value, size_t room,
										 AdaBuffer *out, AdaError *error);

typedef struct AdaFormatOutcome
{
	size_t offset;         /* bytes consumed; on failure, where the fault is */
	size_t consumed;       /* the record's length, also with lost_data */
	const AdaField *field; /* at fault; NULL for a literal or a gap */

	/*
	 * A load failed only because a count exceeds its slots, or an indicator
	 * shows that a value was cut.  The builder has all that there was.
	 */
	bool lost_data;
} AdaFormatOutcome;

/*
 * Changes a builder by the values at the front of a record buffer, and fails
 * with 53 if that ends early.  The error's message names the field.
 */
extern bool ada_format_buffer_apply(AdaFormatBuffer *format, AdaBytes buffer,
									AdaRecordBuilder *builder,
									AdaFormatOutcome *outcome,
									AdaError *error);

/*
 * The length of its segment "(*,n)", or 0 if it has none.  *was_beyond says
 * whether the value that was read last had nothing at that position.
 */
extern size_t ada_format_buffer_piece(const AdaFormatBuffer *format,
									  bool *was_beyond);

/* Does it ask for a daylight-saving offset, as "AAD" does? */
extern bool ada_format_buffer_has_daylight(const AdaFormatBuffer *format);

#endif /* ADA_FORMAT_BUFFER_H */
