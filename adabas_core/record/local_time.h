/*
 * local_time.h
 *	  Between the UTC that TZ fields store and the local time of a zone.
 */
#ifndef ADA_LOCAL_TIME_H
#define ADA_LOCAL_TIME_H

#include "adabas/definition.h"

typedef struct AdaTimeZone AdaTimeZone;

/* By a name such as Europe/Berlin.  NULL if there is no such zone. */
extern AdaTimeZone *ada_time_zone_open(AdaArena *arena, const char *name);

/*
 * Puts a number under another mask, and with a zone from local time to UTC if
 * it is input, or else back.  *daylight is the seconds of daylight saving: a
 * result of output, and in input what decides an hour that the clocks repeat.
 */
extern bool ada_convert_moment(AdaMask from, AdaMask to,
							   const AdaTimeZone *zone, bool is_input,
							   AdaInteger *number, int *daylight);

/*
 * The same for a value in an export, under its field's mask.  One that is
 * empty or no time at all stays as it is.
 */
extern bool ada_shift_exported_time(const AdaField *field,
									const AdaTimeZone *zone, bool is_input,
									AdaBytes value, AdaNumber *result,
									int *daylight, AdaError *error);

#endif /* ADA_LOCAL_TIME_H */
