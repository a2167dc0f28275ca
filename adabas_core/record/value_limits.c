/*
 * value_limits.c
 *	  Which stored values a field has room for.
 */
#include <math.h>

#include "base/utf8.h"
#include "fdt/keywords.h"
#include "record/field_value.h"

/* A B value that is shown as a number stays within ADA_MAX_DIGITS. */
#define MAX_BINARY_NUMBER_LENGTH 12

bool
ada_fail_out_of_range(const AdaField *field, char format, size_t length,
					  AdaError *error)
{
	ada_error_set_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_OUT_OF_RANGE,
						  "value out of range for field %s",
						  ada_field_label(field).text);
	ada_error_detail(error, "It does not fit format %c of length %zu.", format,
					 length);
	return false;
}

bool
ada_fail_too_long(const AdaField *field, size_t length, size_t limit,
				  AdaError *error)
{
	ada_error_set_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_TOO_LONG,
						  "value too long for field %s",
						  ada_field_label(field).text);
	ada_error_detail(error, "It has %zu bytes, and there is room for %zu.",
					 length, limit);
	error->subcode = 1;
	return false;
}

static bool
number_fits(const AdaField *field, size_t length, AdaBytes stored)
{
	size_t digits = field->format == 'P' ? length * 2 - 1 : length;
	AdaInteger integer;
	double real;

	switch (field->format)
	{
		case 'B':
			return !ada_number_is_negative(stored) &&
				   ada_number_unsigned_bytes(stored).length <= length;
		case 'F':
			return stored.length <= length;
		case 'G':
			real = ada_number_to_double(stored);
			return length == sizeof(double) || !isfinite(real) ||
				   (isfinite((float) real) &&
					((float) real != 0 || real == 0));
		default:
			return ada_number_to_integer(stored, &integer) &&
				   integer < ada_powers_of_ten[(int) digits] &&
				   integer > -ada_powers_of_ten[(int) digits];
	}
}

static bool
fits_length(const AdaField *field, size_t limit, AdaBytes stored,
			AdaError *error)
{
	if (!ada_format_is_text(field->format))
		return number_fits(field, limit, stored) ||
			   ada_fail_out_of_range(field, field->format, limit, error);

	/*
	 * The length of a W field counts UTF-8 on some platforms, UTF-16 on
	 * others.
	 */
	return stored.length <= limit ||
		   (field->format == 'W' &&
			ada_utf8_length_in_utf16(stored) <= limit) ||
		   ada_fail_too_long(field, stored.length, limit, error);
}

bool
ada_value_fits(const AdaField *field, AdaBytes stored, AdaError *error)
{
	return fits_length(field, ada_field_max_length(field), stored, error);
}

bool
ada_value_can_be_held(const AdaField *field, AdaBytes stored, AdaError *error)
{
	size_t limit = ada_field_max_length(field);

	if (field->format == 'B' && limit <= sizeof(int64_t))
		limit = MAX_BINARY_NUMBER_LENGTH;
	else if (field->format != 'F' && field->format != 'G')
		limit = ADA_MAX(limit, (size_t) ada_format_limit(field->format));
	return ada_field_has(field, ADA_FI)
			   ? ada_value_fits(field, stored, error)
			   : fits_length(field, limit, stored, error);
}

bool
ada_value_breaks_mask(const AdaField *field, AdaBytes stored)
{
	AdaInteger number;
	AdaMoment moment;

	return field->mask != ADA_MASK_NONE && stored.length > 0 &&
		   !(ada_number_to_integer(stored, &number) &&
			 ada_moment_of_number(field->mask, number, &moment));
}
