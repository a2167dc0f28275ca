/*
 * json_time.c
 *	  Dates and times as text in JSON.
 *
 * They are written in ISO 8601.  They are read with the date in any form that
 * has one meaning: 1996-11-01, 1996/11/1, 1 Nov 1996, November 1, 1996.
 */
#include <strings.h>

#include "export/json.h"
#include "fdt/keywords.h"

/* ISO 8601, over the digits of the mask TIMESTAMP. */
#define PICTURE "####-##-##T##:##:##.######"
#define DATE_LENGTH 10
#define TIME_START 11
#define MINUTES_END 16
#define SECONDS_END 19

/* A year, a month or a day, as digits or as the name of a month. */
typedef struct DatePart
{
	int number;
	int digits; /* 0 for a name */
} DatePart;

static bool
is_date_only(AdaMask mask)
{
	return mask == ADA_MASK_DATE || mask == ADA_MASK_NATDATE;
}

static bool
take_date_part(const char **text, DatePart *part)
{
	static const char *const months[] = {
		"January", "February", "March",     "April",   "May",      "June",
		"July",    "August",   "September", "October", "November", "December"};
	size_t letters = 0;

	*part = (DatePart){0};
	for (; ada_is_digit(**text) && part->digits < 4; part->digits++)
		part->number = part->number * 10 + *(*text)++ - '0';
	while (part->digits == 0 && ada_is_letter((*text)[letters]))
		letters++;
	for (int i = 0; letters >= 3 && i < ADA_LENGTHOF(months); i++)
	{
		if (strncasecmp(months[i], *text, letters) == 0)
			part->number = i + 1;
	}
	*text += letters;
	return part->number > 0 && part->digits != 3;
}

/* Consumes a date, and gives it as YYYYMMDD. */
static bool
take_date(const char **text, int month_first, AdaInteger *date)
{
	DatePart parts[3];
	int year = 2;
	int month;

	for (int i = 0; i < ADA_LENGTHOF(parts); i++)
	{
		*text += i > 0 ? strspn(*text, "-/., ") : 0;
		if (!take_date_part(text, &parts[i]))
			return false;
	}
	if (parts[0].digits == 4)
		year = 0;
	if (year == 0 || parts[1].digits == 0)
		month = 1;
	else if (parts[0].digits == 0 || month_first != ADA_UNSET)
		month = parts[0].digits == 0 || month_first ? 0 : 1;
	else
		return false;
	*date = parts[year].number * 10000 + parts[month].number * 100 +
			parts[3 - year - month].number;
	return parts[year].digits == 4 && parts[month].digits < 4 &&
		   parts[3 - year - month].digits > 0 &&
		   parts[3 - year - month].digits < 4;
}

/* Consumes as much text as follows the picture, and adds up its digits. */
static size_t
match_picture(const char **text, const char *picture, AdaInteger *digits)
{
	size_t matched = 0;

	for (size_t i = 0; picture[i] != '\0'; i++)
	{
		char c = **text;
		bool is_digit = ada_is_digit(c);
		bool matches =
			matched == i &&
			(picture[i] == '#'
				 ? is_digit
				 : c == picture[i] || (c == ' ' && picture[i] == 'T'));

		if (picture[i] == '#')
			*digits = *digits * 10 + (matches ? c - '0' : 0);
		matched += matches;
		*text += matches;
	}
	return matched;
}

/*
 * Reads nothing, "Z", "+01", "+0100" or "+01:00"; or "+00:53:28", as to_json
 * writes a time from before the zones.
 */
static bool
read_offset(const char *text, AdaMoment *offset)
{
	int sign = *text == '-' ? -1 : 1;
	AdaInteger digits = 0;
	AdaMoment moment;
	size_t length;

	*offset = 0;
	if (*text != '+' && *text != '-')
		return *text == '\0' || strcmp(text, "Z") == 0;
	text++;
	length = strlen(text);
	if (!(length == 2 || length == 4 || length == 5 || length == 8) ||
		match_picture(&text, length == 4 ? "######" : "##:##:##", &digits) !=
			length ||
		!ada_moment_of_number(ADA_MASK_TIME, digits, &moment))
		return false;
	*offset = sign * moment;
	return true;
}

bool
ada_json_time_read(const AdaJsonKey *key, const AdaJsonTimes *times,
				   const char *text, AdaInteger *number, bool *has_offset)
{
	bool has_date = key->mask != ADA_MASK_TIME && !key->is_time_of_day;
	size_t start = has_date ? DATE_LENGTH : TIME_START;
	AdaInteger digits = 19700101;
	AdaMoment moment;
	AdaMoment offset;
	size_t end;
	bool exact;

	if (has_date && !take_date(&text, times->month_first, &digits))
		return false;
	end = start + match_picture(&text, &PICTURE[start], &digits);
	*has_offset = *text != '\0';
	if (!(end == DATE_LENGTH || end == MINUTES_END || end >= SECONDS_END) ||
		!read_offset(text, &offset) || (offset != 0 && !key->is_utc) ||
		!ada_moment_of_number(ADA_MASK_TIMESTAMP, digits, &moment))
		return false;
	if (!has_date && key->mask == ADA_MASK_NATTIME)
		offset = ADA_NATURAL_DAY_OF_1970 * ADA_MOMENTS_PER_DAY;
	return ada_number_of_moment(key->mask, moment - offset, number, &exact) &&
		   exact;
}

bool
ada_json_time_write(const AdaField *field, AdaInteger number, AdaBuffer *out)
{
	AdaMask mask = ada_field_mask(field);
	char text[] = PICTURE;
	int start = mask == ADA_MASK_TIME ? TIME_START : 0;
	int end = (int) strlen(text);
	AdaMoment moment;
	bool exact;

	if (mask == ADA_MASK_NONE ||
		(number == 0 && ada_masks[mask].zero_is_null) ||
		!ada_moment_of_number(mask, number, &moment) ||
		!ada_number_of_moment(ADA_MASK_TIMESTAMP, moment, &number, &exact))
		return false;
	for (int i = end - 1; i >= 0; i--)
	{
		if (text[i] != '#')
			continue;
		text[i] = (char) ('0' + number % 10);
		number /= 10;
	}
	while (end > SECONDS_END && (text[end - 1] == '0' || text[end - 1] == '.'))
		end--;
	ada_buffer_printf(
		out, "\"%.*s%s\"", (is_date_only(mask) ? DATE_LENGTH : end) - start,
		text + start, ada_json_key_of_field(field).is_utc ? "Z" : "");
	return true;
}
