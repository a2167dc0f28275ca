/*
 * calendar.h
 *	  Dates and times, as numbers under a date-time mask.
 */
#ifndef ADA_CALENDAR_H
#define ADA_CALENDAR_H

#include "fdt/fdt.h"
#include "value/number.h"

/* Microseconds since 1970-01-01; under the mask TIME, since midnight. */
typedef int64_t AdaMoment;

#define ADA_MOMENTS_PER_DAY (INT64_C(86400) * 1000000)
#define ADA_NATURAL_DAY_OF_1970 INT64_C(719527)

/* The field's DT mask, or the one that its Natural type implies. */
static inline AdaMask
ada_field_mask(const AdaField *field)
{
	if (field->mask != ADA_MASK_NONE)
		return field->mask;
	return field->natural_type == 'D'   ? ADA_MASK_NATDATE
		   : field->natural_type == 'T' ? ADA_MASK_NATTIME
										: ADA_MASK_NONE;
}

/* As the FDT spells it.  ada_mask_named gives ADA_MASK_NONE for no mask. */
extern const char *ada_mask_name(AdaMask mask);
extern AdaMask ada_mask_named(AdaBytes name);

/* Zero stands for "unknown" under each mask where it is no valid value. */
extern bool ada_mask_zero_is_null(AdaMask mask);

/* False if the number is no valid value of the mask. */
extern bool ada_moment_of_number(AdaMask mask, AdaInteger number,
								 AdaMoment *moment);

/*
 * The largest number that is not after the moment; *exact says whether it is
 * the moment itself.  False, if the moment's year is not from 1 to 9999 and
 * the mask spells years out.
 */
extern bool ada_number_of_moment(AdaMask mask, AdaMoment moment,
								 AdaInteger *number, bool *exact);

#endif /* ADA_CALENDAR_H */
