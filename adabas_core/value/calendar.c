/*
 * calendar.c
 *	  Dates and times, as numbers under a date-time mask.
 *
 * The calendar is proleptic Gregorian.
 */
#include "adabas/value.h"

#include <strings.h>

#define SECOND INT64_C(1000000)

/* Days from 0000-03-01, where the 400-year cycle begins, to 1970-01-01. */
#define CYCLE_START 719468
#define DAYS_PER_CYCLE 146097

/* A store clock counts parts of a microsecond, which are dropped. */
#define STCK_TICKS 4096

const AdaMaskRule ada_masks[] = {
	[ADA_MASK_NONE] = {"", 1, 0, 0, true, false},
	[ADA_MASK_DATE] = {"DATE", ADA_MOMENTS_PER_DAY, 0, 12, false, true},
	[ADA_MASK_TIME] = {"TIME", SECOND, 0, 6, false, false},
	[ADA_MASK_DATETIME] = {"DATETIME", SECOND, 0, 6, false, true},
	[ADA_MASK_TIMESTAMP] = {"TIMESTAMP", 1, 0, 0, false, true},
	[ADA_MASK_NATDATE] = {"NATDATE", ADA_MOMENTS_PER_DAY,
						  ADA_NATURAL_DAY_OF_1970, 0, true, true},
	[ADA_MASK_NATTIME] = {"NATTIME", SECOND / 10,
						  ADA_NATURAL_DAY_OF_1970 * 864000, 0, true, true},
	[ADA_MASK_UNIXTIME] = {"UNIXTIME", SECOND, 0, 0, true, false},
	[ADA_MASK_XTIMESTAMP] = {"XTIMESTAMP", 1, 0, 0, true, false},
	[ADA_MASK_STCK] = {"STCK", 1, INT64_C(2208988800) * SECOND, 0, true, true},
};

AdaMask
ada_mask_named(AdaBytes name)
{
	for (int mask = ADA_MASK_DATE; mask < ADA_MASK_STCK; mask++)
	{
		if (name.length == strlen(ada_masks[mask].name) &&
			strncasecmp((const char *) name.data, ada_masks[mask].name,
						name.length) == 0)
			return mask;
	}
	return ADA_MASK_NONE;
}

static int64_t
floor_divide(int64_t dividend, int64_t divisor)
{
	return dividend / divisor - (dividend % divisor < 0);
}

/* Years are taken to begin in March, so that leap days come last. */
static int64_t
day_of_date(int64_t yyyymmdd)
{
	int64_t month = yyyymmdd / 100 % 100;
	int64_t year = yyyymmdd / 10000 - (month <= 2);

	return year * 365 + year / 4 - year / 100 + year / 400 +
		   (153 * ((month + 9) % 12) + 2) / 5 + yyyymmdd % 100 - 1 -
		   CYCLE_START;
}

static int64_t
date_of_day(int64_t day)
{
	int64_t cycle = floor_divide(day + CYCLE_START, DAYS_PER_CYCLE);
	int64_t rest = day + CYCLE_START - cycle * DAYS_PER_CYCLE;
	int64_t year = (rest - rest / 1460 + rest / 36524 - rest / 146096) / 365;
	int64_t month;

	rest -= year * 365 + year / 4 - year / 100;
	month = (5 * rest + 2) / 153;
	rest -= (153 * month + 2) / 5;
	month = (month + 2) % 12 + 1;
	return (cycle * 400 + year + (month <= 2)) * 10000 + month * 100 + rest +
		   1;
}

static bool
is_supported_date(int64_t yyyymmdd)
{
	return yyyymmdd >= 10101 && yyyymmdd <= 99991231;
}

static bool
moment_of_digits(AdaMask mask, AdaInteger number, AdaMoment *moment)
{
	int dropped = ada_masks[mask].dropped_digits;
	int64_t date;
	int64_t time;
	int64_t hhiiss;

	if (number < 0 || number >= ada_powers_of_ten[20 - dropped])
		return false;
	number *= ada_powers_of_ten[dropped];
	date = (int64_t) (number / ada_powers_of_ten[12]);
	time = (int64_t) (number % ada_powers_of_ten[12]);
	hhiiss = time / SECOND;
	if (hhiiss / 10000 > 23 || hhiiss / 100 % 100 > 59 || hhiiss % 100 > 59)
		return false;
	*moment =
		(hhiiss / 10000 * 3600 + hhiiss / 100 % 100 * 60 + hhiiss % 100) *
			SECOND +
		time % SECOND;
	if (mask == ADA_MASK_TIME)
		return date == 0;
	*moment += day_of_date(date) * ADA_MOMENTS_PER_DAY;
	return is_supported_date(date) && date_of_day(day_of_date(date)) == date;
}

bool
ada_moment_of_number(AdaMask mask, AdaInteger number, AdaMoment *moment)
{
	const AdaMaskRule *rule = &ada_masks[mask];

	if (!rule->counts)
		return moment_of_digits(mask, number, moment);
	if (mask == ADA_MASK_STCK)
		number /= STCK_TICKS;
	return number > INT64_MIN / 2 && number <= INT64_MAX &&
		   !__builtin_mul_overflow((int64_t) number - rule->origin, rule->unit,
								   moment);
}

bool
ada_number_of_moment(AdaMask mask, AdaMoment moment, AdaInteger *number,
					 bool *exact)
{
	const AdaMaskRule *rule = &ada_masks[mask];
	int64_t day;
	int64_t time;
	int64_t seconds;
	int64_t date;

	*exact = moment % rule->unit == 0;
	if (rule->counts)
	{
		*number = (AdaInteger) floor_divide(moment, rule->unit) + rule->origin;
		if (mask == ADA_MASK_STCK)
			*number *= STCK_TICKS;
		return true;
	}
	day = floor_divide(moment, ADA_MOMENTS_PER_DAY);
	date = mask == ADA_MASK_TIME ? 0 : date_of_day(day);
	if (mask == ADA_MASK_TIME ? day != 0 : !is_supported_date(date))
		return false;
	time = moment - day * ADA_MOMENTS_PER_DAY;
	seconds = time / SECOND;
	time = (seconds / 3600 * 10000 + seconds / 60 % 60 * 100 + seconds % 60) *
			   SECOND +
		   time % SECOND;
	*number = (date * ada_powers_of_ten[12] + time) /
			  ada_powers_of_ten[rule->dropped_digits];
	return true;
}
