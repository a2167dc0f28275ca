/*
 * quick_datum.h
 *	  The commonest values as datums, without a call or an allocation.
 *
 * Whatever is the least unusual is left to datum_of_value(), which gives the
 * same datums.
 */
#ifndef ADABAS_QUICK_DATUM_H
#define ADABAS_QUICK_DATUM_H

#include "catalog/pg_type.h"
#include "utils/date.h"

#include "base/host.h"
#include "table/datum.h"

/* The short form of numeric on disk, which pg_upgrade keeps as it is. */
#define SHORT_NUMERIC 0x8000
#define SHORT_NUMERIC_NEGATIVE 0x2000
#define SHORT_NUMERIC_SCALE_SHIFT 7
#define SHORT_NUMERIC_WEIGHT_MASK 0x7F
#define NUMERIC_BASE 10000
#define NUMERIC_BASE_DIGITS 4
#define MAX_QUICK_GROUPS 5

/* Times 1,000, a number of so many bytes still fits into 64 bits. */
#define MAX_QUICK_NUMERIC_BYTES 6
#define MAX_QUICK_SCALE 16

typedef enum QuickKind
{
	QUICK_NONE,
	QUICK_INTEGER,
	QUICK_DATE,
	QUICK_NUMERIC,
	QUICK_TEXT
} QuickKind;

/* Room for the datums of one row. */
typedef struct DatumSpace
{
	char *next;
	char *end;
} DatumSpace;

static inline QuickKind
quick_kind_of(const Conversion *conversion)
{
	if (conversion->kind == DATUM_INTEGER)
		return QUICK_INTEGER;
	if (conversion->type == DATEOID && conversion->mask == ADA_MASK_NATDATE &&
		conversion->kind == DATUM_MOMENT && conversion->ninfinities == 0)
		return QUICK_DATE;
	if (conversion->kind == DATUM_NUMERIC &&
		conversion->display_scale == conversion->scale &&
		conversion->scale <= MAX_QUICK_SCALE)
		return QUICK_NUMERIC;
	return conversion->is_plain_utf8 ? QUICK_TEXT : QUICK_NONE;
}

static inline char *
take_space(DatumSpace *space, size_t length)
{
	char *varlena = space->next;

	SET_VARSIZE(varlena, VARHDRSZ + length);
	space->next += INTALIGN(VARHDRSZ + length);
	return varlena;
}

static inline bool
quick_numeric(const Conversion *conversion, AdaBytes stored, DatumSpace *space,
			  Datum *datum)
{
	static const int padding[] = {1, 1000, 100, 10};
	int scale = conversion->scale;
	int weight = -1 - (scale + NUMERIC_BASE_DIGITS - 1) / NUMERIC_BASE_DIGITS;
	int16 groups[MAX_QUICK_GROUPS];
	int count = 0;
	int64 integer;
	uint16 *out;

	if (stored.length > MAX_QUICK_NUMERIC_BYTES ||
		space->end - space->next < 32)
		return false;
	integer = ada_number_to_int64(stored);
	if (conversion->typmod >= 0 &&
		(integer > conversion->greatest || integer < conversion->least))
		return false;

	/* From the low-order end, where zeros are left out. */
	for (uint64 rest = (uint64) Max(integer, -integer) *
					   padding[scale % NUMERIC_BASE_DIGITS];
		 rest != 0; rest /= NUMERIC_BASE, weight++)
	{
		groups[count] = (int16) (rest % NUMERIC_BASE);
		count += count > 0 || groups[count] != 0;
	}
	*datum = PointerGetDatum(take_space(space, sizeof(int16) * (1 + count)));
	out = (uint16 *) VARDATA(DatumGetPointer(*datum));
	*out++ = SHORT_NUMERIC | (integer < 0 ? SHORT_NUMERIC_NEGATIVE : 0) |
			 scale << SHORT_NUMERIC_SCALE_SHIFT |
			 (count > 0 ? weight & SHORT_NUMERIC_WEIGHT_MASK : 0);
	while (count > 0)
		*out++ = groups[--count];
	return true;
}

/* False unless all is ASCII, and none of it X'00'. */
static inline bool
copy_ascii(char *out, AdaBytes text)
{
	const uint64 ones = UINT64CONST(0x0101010101010101);
	uint64 odd = 0;
	uint64 word;

	for (size_t i = 0; text.length < sizeof(word) && i < text.length; i++)
	{
		out[i] = (char) text.data[i];
		odd |= (uint8) (text.data[i] - 1) | text.data[i];
	}
	for (size_t i = 0; text.length >= sizeof(word) && i < text.length;
		 i += sizeof(word))
	{
		size_t at = Min(i, text.length - sizeof(word));

		memcpy(&word, text.data + at, sizeof(word));
		memcpy(out + at, &word, sizeof(word));
		odd |= (word - ones) | word;
	}
	return (odd & ones << 7) == 0;
}

static inline bool
quick_text(const Conversion *conversion, AdaBytes stored, DatumSpace *space,
		   Datum *datum)
{
	size_t limit = conversion->typmod >= 0
					   ? (size_t) (conversion->typmod - VARHDRSZ)
					   : stored.length;
	size_t length = conversion->kind == DATUM_PADDED ? limit : stored.length;
	char *text = space->next + VARHDRSZ;

	if (stored.length > limit ||
		(size_t) (space->end - space->next) < VARHDRSZ + length ||
		!copy_ascii(text, stored))
		return false;
	if (length > stored.length)
		memset(text + stored.length, ' ', length - stored.length);
	*datum = PointerGetDatum(take_space(space, length));
	return true;
}

/* For a value that is not absent.  The datum is never NULL. */
static pg_attribute_always_inline bool
quick_datum(QuickKind kind, const Conversion *conversion, AdaBytes stored,
			DatumSpace *space, Datum *datum)
{
	switch (kind)
	{
		case QUICK_INTEGER:
			if (stored.length > (size_t) conversion->typlen)
				return false;
			*datum = Int64GetDatum(ada_number_to_int64(stored));
			return true;
		case QUICK_DATE:
			if (stored.length != 3 || ada_number_to_int64(stored) < 0)
				return false;
			*datum = DateADTGetDatum(ada_number_to_int64(stored) -
									 ADA_NATURAL_DAY_OF_1970 - EPOCH_DAYS);
			return true;
		case QUICK_NUMERIC:
			return quick_numeric(conversion, stored, space, datum);
		case QUICK_TEXT:
			return quick_text(conversion, stored, space, datum);
		default:
			return false;
	}
}

#endif /* ADABAS_QUICK_DATUM_H */
