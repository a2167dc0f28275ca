/*
 * format_mask.c
 *	  Edit masks for numbers, and date-time masks with their time zones.
 */
#include "format/format_element.h"

#include <unicode/ucal.h>
#include <unicode/ustring.h>

#define MAX_ZONE_NAME_LENGTH 64
#define MOMENTS_PER_MILLISECOND 1000

#define SUBCODE_NO_TIME_ZONE 30

/* "9" is a digit; "z" and "*" are digits that hide a leading zero. */
static const char *const edit_masks[ADA_LAST_EDIT_MASK + 1] = {
	[1] = "zzzzzzzzzzzzzzz",       [2] = "zzzzzzzzzzzzzz9-",
	[3] = "zzzzzzzzz99.99.99",     [4] = "zzzzzzzzz99/99/99",
	[5] = "z.zzz.zzz.zzz.zzz,zz",  [6] = "z,zzz,zzz,zzz,zzz.zz",
	[7] = "z,zzz,zzz,zzz,zz9.99-", [8] = "z.zzz.zzz.zzz.zz9,99-",
	[9] = "*,***,***,***,**9.99-", [10] = "*.***.***.***.**9,99-",
};

struct AdaTimeZone
{
	UCalendar *calendar;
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
ada_edit_mask_apply(const AdaFormatElement *element, AdaBytes stored,
					AdaBuffer *out, AdaError *error)
{
	const char *mask = edit_masks[element->edit_mask];
	char text[32];
	AdaInteger integer;

	memcpy(text, mask + strlen(mask) - element->length, element->length);
	if (ada_number_to_integer(stored, &integer) &&
		edit(text, element->length, mask[0] == '*' ? '*' : ' ', integer) &&
		ada_code_page_encode(element->field->file_code_page,
							 ada_bytes(text, element->length), out))
		return true;
	return ada_fail_because(
		error, ADA_RSP_CONVERSION, ADA_CAUSE_OUT_OF_RANGE,
		"value of field %s does not fit %zu places of edit mask E%d",
		ada_field_label(element->field).text, element->length,
		element->edit_mask);
}

static void
close_zone(void *calendar)
{
	ucal_close(calendar);
}

AdaTimeZone *
ada_time_zone_open(AdaArena *arena, const char *name)
{
	UChar given[MAX_ZONE_NAME_LENGTH];
	UChar canonical[MAX_ZONE_NAME_LENGTH];
	UErrorCode status = U_ZERO_ERROR;
	int32_t length = 0;
	UBool is_system;
	AdaTimeZone *zone;

	/* ICU opens a zone of any name; only this call refuses an unknown one. */
	u_strFromUTF8(given, ADA_LENGTHOF(given), &length, name, -1, &status);
	ucal_getCanonicalTimeZoneID(given, length, canonical,
								ADA_LENGTHOF(canonical), &is_system, &status);
	if (U_FAILURE(status))
		return NULL;
	zone = ada_alloc(arena, sizeof(AdaTimeZone));
	zone->calendar = ucal_open(given, length, "", UCAL_GREGORIAN, &status);
	if (U_FAILURE(status))
		ada_out_of_memory();
	ada_arena_on_release(arena, close_zone, zone->calendar);
	return zone;
}

static UDate
milliseconds_of(AdaMoment moment)
{
	AdaMoment whole = moment / MOMENTS_PER_MILLISECOND;

	return (UDate) (whole - (moment % MOMENTS_PER_MILLISECOND < 0));
}

static bool
shift(AdaMoment *moment, int32_t milliseconds)
{
	return !__builtin_add_overflow(
		*moment, (AdaMoment) milliseconds * MOMENTS_PER_MILLISECOND, moment);
}

static bool
to_local_time(const AdaTimeZone *zone, AdaMoment *moment, int *daylight)
{
	UErrorCode status = U_ZERO_ERROR;
	int32_t standard;
	int32_t saving;

	ucal_setMillis(zone->calendar, milliseconds_of(*moment), &status);
	standard = ucal_get(zone->calendar, UCAL_ZONE_OFFSET, &status);
	saving = ucal_get(zone->calendar, UCAL_DST_OFFSET, &status);
	*daylight = saving / 1000;
	return U_SUCCESS(status) && shift(moment, standard + saving);
}

/* False for a time that the clocks skip. */
static bool
to_universal_time(const AdaTimeZone *zone, AdaMoment *moment, int daylight)
{
	UErrorCode status = U_ZERO_ERROR;
	AdaMoment local = *moment;
	AdaMoment back;
	int32_t standard = 0;
	int32_t saving = 0;

	ucal_setMillis(zone->calendar, milliseconds_of(local), &status);
	ucal_getTimeZoneOffsetFromLocal(zone->calendar, UCAL_TZ_LOCAL_FORMER,
									daylight != 0
										? UCAL_TZ_LOCAL_DAYLIGHT_FORMER
										: UCAL_TZ_LOCAL_STANDARD_LATTER,
									&standard, &saving, &status);
	if (U_FAILURE(status) || !shift(moment, -(standard + saving)))
		return false;
	back = *moment;
	return to_local_time(zone, &back, &daylight) && back == local;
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

static bool
convert_number(AdaMask from, AdaMask to, const AdaTimeZone *zone,
			   bool is_input, AdaInteger *number, int *daylight)
{
	AdaMoment moment;
	bool exact;

	if (*number == 0 && ada_mask_zero_is_null(from))
		return true;
	if (!ada_moment_of_number(from, *number, &moment))
		return false;
	if (zone != NULL &&
		!(is_input ? to_universal_time(zone, &moment, *daylight)
				   : to_local_time(zone, &moment, daylight)))
		return false;
	if (to == ADA_MASK_TIME)
		moment = (moment % ADA_MOMENTS_PER_DAY + ADA_MOMENTS_PER_DAY) %
				 ADA_MOMENTS_PER_DAY;
	return ada_number_of_moment(to, moment, number, &exact);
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
	bool is_local =
		ada_field_has(field, ADA_TZ) && ada_format_is_for_call(format);
	AdaInteger number;

	if (is_local && format->options.zone == NULL)
		return fail_without_zone(field, error);
	if (!ada_number_to_integer(value, &number) ||
		!convert_number(is_input ? given : stored, is_input ? stored : given,
						is_local ? format->options.zone : NULL, is_input,
						&number, daylight))
		return ada_fail_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_DATE,
								"invalid %s value in field %s",
								ada_mask_name(given),
								ada_field_label(field).text);
	*result = ada_number_of_integer(number);
	return true;
}
