/*
 * field_value.h
 *	  One value of a field: as stored, and as it appears in a buffer.
 */
#ifndef ADA_FIELD_VALUE_H
#define ADA_FIELD_VALUE_H

#include "adabas/definition.h"
#include "adabas/record.h"
#include "record/ascii_side.h"
#include "value/number.h"

/* The last digits +0 to +9 and -0 to -9 of a U value, converted as text. */
#define ADA_SIGN_LETTERS "{ABCDEFGHI}JKLMNOPQR"

/* Bytes of the length that precedes a variable value, and counts itself. */
static inline int
ada_field_prefix_length(const AdaField *field)
{
	return ada_field_has(field, ADA_LB)   ? 4
		   : ada_field_has(field, ADA_LA) ? 2
										  : 1;
}

/* Can a value of the field appear in this format?  Reading allows more. */
extern bool ada_format_converts(const AdaField *field, char format,
								bool reading);

/* Does the format have values of this length?  Zero always passes. */
extern bool ada_format_has_length(char format, size_t length);

/* value_limits.c: these two fill in an error, and return false. */
extern bool ada_fail_out_of_range(const AdaField *field, char format,
								  size_t length, AdaError *error);
extern bool ada_fail_too_long(const AdaField *field, size_t length,
							  size_t limit, AdaError *error);

/* Is this stored value within the field's standard length? */
extern bool ada_value_fits(const AdaField *field, AdaBytes stored,
						   AdaError *error);

/* Could Adabas hold it?  It takes longer values, unless FI, F or G. */
extern bool ada_value_can_be_held(const AdaField *field, AdaBytes stored,
								  AdaError *error);

/* Is it no date or time, though the FDT gives the field a mask? */
extern bool ada_value_breaks_mask(const AdaField *field, AdaBytes stored);

/* Appends the stored form of UTF-8 text, for an A or W field. */
extern bool ada_value_from_text(const AdaField *field, AdaBytes text,
								AdaBuffer *out, AdaError *error);

/* Appends an A or W value as SQL shows it, in UTF-8. */
extern void ada_value_to_text(const AdaField *field, AdaBytes stored,
							  AdaBuffer *out);

extern int ada_float_compare(AdaBytes a, AdaBytes b);

/* Orders two significant values.  Neither may be absent. */
static inline int
ada_value_compare(AdaOrder order, AdaBytes a, AdaBytes b)
{
	if (order == ADA_BY_BYTES)
		return ada_bytes_compare(a, b);
	return order == ADA_BY_INTEGER ? ada_number_compare(a, b)
								   : ada_float_compare(a, b);
}

/*
 * Appends the bytes of the leading parts of a superdescriptor, from text that
 * shows them as ada_value_print does.  The last text part may be incomplete.
 */
extern bool ada_super_prefix_parse(const AdaField *field, AdaBytes text,
								   AdaBuffer *out, AdaError *error);

#endif /* ADA_FIELD_VALUE_H */
