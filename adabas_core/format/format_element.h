/*
 * format_element.h
 *	  A parsed format buffer.  Private to the files format_*.c.
 */
#ifndef ADA_FORMAT_ELEMENT_H
#define ADA_FORMAT_ELEMENT_H

#include "format/format_buffer.h"

typedef enum AdaElementKind
{
	ADA_ELEMENT_GAP,        /* 5X */
	ADA_ELEMENT_LITERAL,    /* 'ab' */
	ADA_ELEMENT_COMPRESSED, /* C */
	ADA_ELEMENT_VALUE,      /* AA */
	ADA_ELEMENT_MEMBERS,    /* a group, or a series such as AA-AC */
	ADA_ELEMENT_SEGMENT,    /* L1(1,4096) */

	/* Numbers that say something about a field. */
	ADA_ELEMENT_COUNT,     /* MFC */
	ADA_ELEMENT_INDICATOR, /* AAS */
	ADA_ELEMENT_LENGTH,    /* L1L */
	ADA_ELEMENT_DAYLIGHT   /* TSD */
} AdaElementKind;

/* The index "N". */
#define ADA_INDEX_LAST (ADA_MAX_OCCURRENCES + 1)

/* Both are 0 where the text gives none; checking then makes them 1. */
typedef struct AdaIndexRange
{
	int first;
	int last;
} AdaIndexRange;

#define ADA_LAST_EDIT_MASK 15
#define ADA_NULL_INDICATOR (-1)

typedef struct AdaFormatElement
{
	AdaElementKind kind;
	size_t offset; /* in the format buffer, for messages */
	AdaBytes literal;

	const AdaField *field;
	const AdaField *last_field; /* of its members; otherwise the field */
	AdaIndexRange occurrences;
	AdaIndexRange values;
	size_t segment_start; /* from 1 */
	bool is_piece;        /* the segment starts at the current position */
	bool keeps_rest;      /* writing the segment leaves what follows it */

	bool has_length;
	size_t length;     /* 0: the value begins with its length */
	bool is_unbounded; /* "*": neither prefix nor padding */
	char format;
	int edit_mask;
	AdaMask date_mask;

	/* Set by checking. */
	bool replaces_list;     /* an MU field that is never given an index */
	bool has_indicator;     /* some element shows whether it is NULL */
	const AdaField *number; /* stands in for the field, in a number about it */
} AdaFormatElement;

/* A layout, with the condition that a record must meet for it. */
typedef struct AdaFormatChoice
{
	const AdaField *guard; /* NULL: any record */
	int accepted;          /* which of ADA_LESS, ADA_EQUAL and ADA_GREATER */
	AdaBytes *values;
	int nvalues;
	int values_capacity;

	AdaFormatElement *elements;
	int nelements;
	int capacity;
	uint64_t least_length; /* of a record buffer; set by checking */

	/*
	 * For each field that has a null indicator: that, and its shortest element
	 * in each format.
	 */
	const AdaFormatElement **summary;
	int nsummary;
} AdaFormatChoice;

#define ADA_LESS 0x1
#define ADA_EQUAL 0x2
#define ADA_GREATER 0x4

struct AdaFormatBuffer
{
	AdaArena *arena;
	const AdaFdt *fdt;
	AdaFormatOptions options;
	AdaFormatChoice *choices;
	int nchoices;
	int capacity;

	size_t piece_length;
	bool piece_was_beyond;

	/* Kept from record to record. */
	AdaBuffer scratch;
	AdaBuffer derived;
	struct AdaFormatSlices *slices;
};

static inline bool
ada_format_is_input(const AdaFormatBuffer *format)
{
	return format->options.use == ADA_FORMAT_UPDATE ||
		   format->options.use == ADA_FORMAT_LOAD;
}

static inline bool
ada_format_is_for_call(const AdaFormatBuffer *format)
{
	return format->options.use != ADA_FORMAT_LOAD &&
		   format->options.use != ADA_FORMAT_UNLOAD;
}

/* Of the text, blanks and digits in the record buffer. */
static inline const AdaCodePage *
ada_format_page(const AdaFormatBuffer *format)
{
	return ada_side_page(format->fdt->code_page, &format->options.conventions);
}

/* Segments and lengths count the bytes of a value that the caller sees. */
static inline bool
ada_long_value_as_seen(const AdaFormatBuffer *format, const AdaField *field,
					   AdaBytes *value, uint8_t *blank, AdaError *error)
{
	const AdaConventions *conventions = &format->options.conventions;
	bool differs = ada_side_differs(field, field->format, conventions);

	*blank = (differs ? ada_format_page(format) : field->code_page)->blank;
	return !differs ||
		   ada_side_recode(conventions->ascii_side, field, true, value, error);
}

/* As in "2-N". */
static inline bool
ada_range_is_open(AdaIndexRange range)
{
	return range.last == ADA_INDEX_LAST && range.first != ADA_INDEX_LAST;
}

/* The PE group whose occurrences the element runs through, or NULL. */
static inline const AdaField *
ada_element_group(const AdaFormatElement *element)
{
	if (element->field->kind != ADA_PERIODIC_GROUP)
		return element->field->periodic;
	return element->kind == ADA_ELEMENT_COUNT ? NULL : element->field;
}

/* The element by which one member of a group or series is exchanged. */
static inline AdaFormatElement
ada_member_element(const AdaFormatElement *members, const AdaField *field)
{
	return (AdaFormatElement){
		.kind = ADA_ELEMENT_VALUE,
		.field = field,
		.last_field = field,
		.occurrences = members->occurrences,
		.values = members->values,
		.length = field->length,
		.format = field->format,
		.has_indicator = members->has_indicator,
	};
}

/* format_check.c: fills in defaults, and refuses what the use forbids. */
extern bool ada_format_check(AdaFormatBuffer *format, AdaFormatChoice *choice,
							 AdaError *error);

/* format_compare.c: an element that gives a value a second time; or NULL. */
extern const AdaFormatElement *
ada_format_repeated_element(AdaArena *work, const AdaFormatChoice *choice);
extern void ada_format_summarize(AdaArena *arena, AdaFormatChoice *choice);

/* format_mask.c: numeric edit masks.  The width is 0 if there is no such. */
extern size_t ada_edit_mask_width(int mask);
extern bool ada_edit_mask_apply(const AdaFormatElement *element,
								const AdaCodePage *page, AdaBytes stored,
								AdaBuffer *out, AdaError *error);

/* Is the value in the buffer a local time? */
static inline bool
ada_element_is_local(const AdaFormatBuffer *format,
					 const AdaFormatElement *element)
{
	return ada_field_has(element->field, ADA_TZ) &&
		   (ada_format_is_for_call(format) || format->options.zone != NULL);
}

/* Does a date-time mask or a time zone stand between buffer and record? */
static inline bool
ada_element_converts_time(const AdaFormatBuffer *format,
						  const AdaFormatElement *element)
{
	return element->date_mask != ADA_MASK_NONE ||
		   ada_element_is_local(format, element);
}

/*
 * Converts a stored number in the direction of the format's use.  *daylight is
 * as in ada_convert_moment.
 */
extern bool ada_convert_time(const AdaFormatBuffer *format,
							 const AdaFormatElement *element, AdaBytes value,
							 AdaNumber *result, int *daylight,
							 AdaError *error);

#endif /* ADA_FORMAT_ELEMENT_H */
