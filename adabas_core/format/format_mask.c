/*
 * format_mask.c
 *	  Edit masks for numbers, and date-time masks with their time zones.
 */
#include "format/format_element.h"

#define SUBCODE_NO_TIME_ZONE 30

/* "9" is a digit; "z" and "*" are digits that hide a leading zero. */
static const char *const edit_masks[ADA_LAST_EDIT_MASK + 1] = {
	[1] = "zzzzzzzzzzzzzzz",       [2] = "zzzzzzzzzzzzzz9-",
	[3] = "zzzzzzzzz99.99.99",     [4] = "zzzzzzzzz99/99/99",
	[5] = "z.zzz.zzz.zzz.zzz,zz",  [6] = "z,zzz,zzz,zzz,zzz.zz",
	[7] = "z,zzz,zzz,zzz,zz9.99-", [8] = "z.zzz.zzz.zzz.zz9,99-",
	[9] = "*,***,***,***,**9.99-", [10] = "*.***.***.***.**9,99-",
};

size_t
ada_edit_mask_width(int mask)
{
	return edit_masks[mask] != NULL ? strlen(edit_masks[mask]) : 0;
}

/* Edits from the right, in place.  False if digits are left over. */
static bool
edit(char *text, size_t length, char filler, AdaInteger integer)
{
	bool negative = integer < 0;

	for (char *place = text + length; place-- > text;)
	{
		int digit = (int) (integer % 10);

		if (*place == '-')
			*place = negative ? '-' : ' ';
		else if (integer == 0 && memchr(text, '9', place - text + 1) == NULL)
			*place = filler;
		else if (strchr("9z*", *place) != NULL)
		{
			*place = (char) ('0' + (negative ? -digit : digit));
			integer /= 10;
		}
	}
	return integer == 0;
}

bool
ada_edit_mask_apply(const AdaFormatElement *element, const AdaCodePage *page,
					AdaBytes stored, AdaBuffer *out, AdaError *error)
{
	const char *mask = edit_masks[element->edit_mask];
	char text[32];
	AdaInteger integer;

	memcpy(text, mask + strlen(mask) - element->length, element->length);
	if (ada_number_to_integer(stored, &integer) &&
		edit(text, element->length, mask[0] == '*' ? '*' : ' ', integer) &&
		ada_code_page_encode(page, ada_bytes(text, element->length), out))
		return true;
	return ada_fail_because(
		error, ADA_RSP_CONVERSION, ADA_CAUSE_OUT_OF_RANGE,
		"value of field %s does not fit %zu places of edit mask E%d",
		ada_field_label(element->field).text, element->length,
		element->edit_mask);
}

static bool
fail_without_zone(const AdaField *field, AdaError *error)
{
	ada_error_set_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_DATE,
						  "field %s needs a time zone",
						  ada_field_label(field).text);
	ada_error_hint(error, "Name one in the OP command, as in TZ='UTC'.");
	error->subcode = SUBCODE_NO_TIME_ZONE;
	return false;
}

bool
ada_convert_time(const AdaFormatBuffer *format,
				 const AdaFormatElement *element, AdaBytes value,
				 AdaNumber *result, int *daylight, AdaError *error)
{
	const AdaField *field = element->field;
	AdaMask stored = ada_field_mask(field);
	AdaMask given =
		element->date_mask != ADA_MASK_NONE ? element->date_mask : stored;
	bool is_input = ada_format_is_input(format);
	bool is_local = ada_element_is_local(format, element);
	AdaInteger number;

	if (!ada_format_is_for_call(format) && element->date_mask == ADA_MASK_NONE)
		return ada_shift_exported_time(field, format->options.zone, is_input,
									   value, result, daylight, error);
	if (is_local && format->options.zone == NULL)
		return fail_without_zone(field, error);
	if (!ada_number_to_integer(value, &number) ||
		!ada_convert_moment(is_input ? given : stored,
							is_input ? stored : given,
							is_local ? format->options.zone : NULL, is_input,
							&number, daylight))
		return ada_fail_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_DATE,
								"invalid %s value in field %s",
								ada_masks[given].name,
								ada_field_label(field).text);
	*result = ada_number_of_integer(number);
	return true;
}

bool
ada_format_buffer_has_daylight(const AdaFormatBuffer *format)
{
	for (int i = 0; i < format->choices[0].nelements; i++)
	{
		if (format->choices[0].elements[i].kind == ADA_ELEMENT_DAYLIGHT)
			return true;
	}
	return false;
}
