/*
 * local_time.c
 *	  Between the UTC that TZ fields store and the local time of a zone.
 */
#include "record/local_time.h"

#include <unicode/ucal.h>
#include <unicode/ustring.h>

#define MAX_ZONE_NAME_LENGTH 64
#define MOMENTS_PER_MILLISECOND 1000

/* 0001-01-01 00:00:00 and 9999-12-31 23:59:59 */
#define FIRST_SECOND (INT64_C(-62135596800) * 1000000)
#define LAST_SECOND (INT64_C(253402300799) * 1000000)

struct AdaTimeZone
{
	UCalendar *calendar;
};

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

bool
ada_convert_moment(AdaMask from, AdaMask to, const AdaTimeZone *zone,
				   bool is_input, AdaInteger *number, int *daylight)
{
	AdaMoment moment;
	bool exact;

	if (*number == 0 && ada_masks[from].zero_is_null)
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

/* The first and the last second of the calendar stand for "always" and
 * "never". */
static bool
is_a_time(AdaMask mask, AdaInteger number)
{
	AdaMoment moment;

	return number != 0 && ada_moment_of_number(mask, number, &moment) &&
		   moment > FIRST_SECOND && moment < LAST_SECOND;
}

/* An offset that the zone does not have then shows that it is the wrong zone.
 */
static bool
has_daylight(AdaMask mask, const AdaTimeZone *zone, AdaInteger utc, int given)
{
	int daylight = 0;

	return given <= 0 || zone == NULL ||
		   (ada_convert_moment(mask, mask, zone, false, &utc, &daylight) &&
			daylight == given);
}

bool
ada_shift_exported_time(const AdaField *field, const AdaTimeZone *zone,
						bool is_input, AdaBytes value, AdaNumber *result,
						int *daylight, AdaError *error)
{
	AdaMask mask = ada_field_mask(field);
	AdaInteger number = 0;
	bool ok = ada_number_to_integer(value, &number);

	if (ok && is_a_time(mask, number))
		ok = ada_convert_moment(mask, mask, zone, is_input, &number,
								daylight) &&
			 (!is_input || has_daylight(mask, zone, number, *daylight));
	*result = ada_number_of_integer(number);
	if (ok)
		return true;
	ada_error_set_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_DATE,
						  "time in field %s does not exist in the time zone",
						  ada_field_label(field).text);
	ada_error_hint(error, "Check option \"time_zone\".");
	return false;
}
