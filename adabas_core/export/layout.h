/*
 * layout.h
 *	  The choices that an export was made with, under their option names.
 */
#ifndef ADA_LAYOUT_H
#define ADA_LAYOUT_H

#include "adabas/export.h"
#include "format/format_buffer.h"

/* Fills in what is unset, with what the platform's utility would choose. */
extern void ada_layout_complete(AdaLayout *layout, const AdaCodePage *page);

/* Opens the layout's time zone; NULL if it has none. */
extern bool ada_layout_time_zone(AdaArena *arena, const AdaLayout *layout,
								 AdaTimeZone **zone, AdaError *error);

/*
 * Works out how the values of a complete layout are written, and parses its
 * format buffer; that is NULL if it has none.
 */
extern bool ada_layout_open(AdaArena *arena, const AdaLayout *layout,
							const AdaFdt *fdt, AdaFormatUse use,
							AdaFormatOptions *options,
							AdaFormatBuffer **format, AdaError *error);

/*
 * The options that matter to this FDT, as OPTIONS spells them.  NULL if all of
 * them were given.
 */
extern const char *ada_layout_describe(AdaArena *arena,
									   const AdaLayout *layout,
									   const AdaLayout *given,
									   const AdaFdt *fdt);

/* The same for a load, in ADA_ORIGINS texts. */
extern void
ada_layout_describe_by_origin(AdaArena *arena, const AdaLayout *layout,
							  const AdaLayout *given, const AdaFdt *fdt,
							  AdaOrigin page_origin, const char **options);

typedef struct AdaOptionText
{
	char text[96];
} AdaOptionText;

/* As in "record_structure 'rdw'". */
extern AdaOptionText ada_layout_structure(const AdaLayout *layout);

/* The first option in which two complete layouts differ, as "a" has it. */
extern AdaOptionText ada_layout_difference(const AdaLayout *a,
										   const AdaLayout *b);

/* What an FDT has that makes an option matter. */
typedef enum AdaTrait
{
	ADA_HAS_COUNTS = 1 << 0,
	ADA_HAS_FIXED_COUNTS = 1 << 1,
	ADA_HAS_NULLS = 1 << 2,
	ADA_HAS_FLOATS = 1 << 3,
	ADA_HAS_WIDE_TEXT = 1 << 4,
	ADA_HAS_BYTE_ORDER = 1 << 5,
	ADA_HAS_TEXT = 1 << 6,      /* in the code page */
	ADA_HAS_ZONES = 1 << 7,     /* U values, whose digits are in it too */
	ADA_HAS_RAW_BYTES = 1 << 8, /* any of which may look like a newline */
	ADA_HAS_TIME_ZONES = 1 << 9
} AdaTrait;

extern unsigned ada_fdt_traits(const AdaFdt *fdt);

static inline bool
ada_layout_has_raw_bytes(const AdaLayout *layout, const AdaFdt *fdt)
{
	return layout->with_isn || layout->daylight_offsets ||
		   (ada_fdt_traits(fdt) & ADA_HAS_RAW_BYTES) != 0;
}

static inline bool
ada_structure_is_mainframe(int structure)
{
	return structure >= ADA_RDW_HEADER && structure <= ADA_RDW;
}

static inline bool
ada_structure_is_prefix(int structure)
{
	return structure >= ADA_E4LENGTH_PREFIX && structure <= ADA_ILENGTH_PREFIX;
}

static inline bool
ada_layout_has_daylight(const AdaLayout *layout, const AdaField *field)
{
	return layout->daylight_offsets && ada_field_has(field, ADA_TZ);
}

/* How many slots an MU field or PE group has in place of a count; or 0. */
static inline int
ada_layout_slots(const AdaLayout *layout, const AdaField *field)
{
	return layout->fixed_occurrences ? field->fixed_count : 0;
}

static inline bool
ada_layout_has_indicator(const AdaLayout *layout, const AdaField *field)
{
	return layout->null_indicators && ada_field_has(field, ADA_NC);
}

#endif /* ADA_LAYOUT_H */
