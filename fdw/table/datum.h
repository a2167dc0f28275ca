/*
 * datum.h
 *	  Stored values as datums, and back.
 */
#ifndef ADABAS_DATUM_H
#define ADABAS_DATUM_H

#include "fmgr.h"

#include "adabas/record.h"
#include "adabas/value.h"

typedef enum DatumKind
{
	DATUM_TEXT,
	DATUM_PADDED, /* char(n) */
	DATUM_BYTEA,
	DATUM_INTEGER,
	DATUM_NUMERIC,
	DATUM_FLOAT,
	DATUM_BOOLEAN,
	DATUM_MOMENT,
	DATUM_THROUGH_TEXT /* any other type, by its input and output functions */
} DatumKind;

/* How the values of one field appear as one SQL type. */
typedef struct Conversion
{
	const AdaField *field;
	DatumKind kind;
	Oid type; /* not a domain */
	int32 typmod;
	int16 typlen;
	bool typbyval;
	char typalign;
	int scale;         /* of the stored integer */
	int display_scale; /* of the numeric */
	int max_digits;    /* -1, unless the numeric has fewer than the field */
	AdaMask mask;

	/* Which stored numbers the type can show; see shown_values.c. */
	bool hides_values;
	AdaInteger least;
	AdaInteger greatest;
	AdaBytes *infinities; /* those that mean infinity; the first is written */
	int ninfinities;

	bool is_plain_utf8;    /* well-formed text needs no conversion */
	bool has_one_spelling; /* DATUM_THROUGH_TEXT: equal values have equal text
							*/
	FmgrInfo input;
	FmgrInfo output;
	Oid input_parameter;
} Conversion;

/* The type that a field gets unless a column says otherwise. */
extern Oid default_type(const AdaField *field, int32 *typmod);

/*
 * Scale -1 and ADA_MASK_NONE stand for the field's own.  Raises an error if
 * the type cannot show the field.
 */
extern void conversion_init(Conversion *conversion, const AdaField *field,
							Oid type, int32 typmod, int scale, AdaMask mask);
extern void conversion_init_default(Conversion *conversion,
									const AdaField *field);

/* The mask that a column's option names; ADA_MASK_NONE for none, or for NULL.
 */
extern AdaMask column_mask_named(const char *name);

/* Is it a time of day, without whatever date the stored value has? */
static inline bool
conversion_drops_date(const Conversion *conversion)
{
	return conversion->type == TIMEOID && conversion->mask == ADA_MASK_NATTIME;
}

/* shown_values.c: works out hides_values, least and greatest. */
extern void conversion_find_limits(Conversion *conversion, int digits);

/* Parses the column option "infinity", and gives it to a conversion if any. */
extern void conversion_set_infinities(Conversion *conversion,
									  const char *list);

extern bool value_is_infinity(const Conversion *conversion, AdaBytes stored);

/* False for a value that reads as NULL because the type cannot show it. */
extern bool value_is_shown(const Conversion *conversion, AdaBytes stored);

/* Are there such values between those that it can show? */
static inline bool
conversion_has_gaps(const Conversion *conversion)
{
	return conversion->kind == DATUM_MOMENT &&
		   conversion->mask <= ADA_MASK_TIMESTAMP;
}

/* Allocates in the current context, and copies what it needs. */
extern Datum datum_of_value(const Conversion *conversion, AdaBytes stored,
							bool *is_null);

/* Likewise.  Raises an error rather than lose anything. */
extern AdaBytes value_of_datum(const Conversion *conversion, Datum datum);

/* Does a stored zero, or empty text, read as NULL? */
static inline bool
conversion_zero_is_null(const Conversion *conversion)
{
	if (conversion->kind != DATUM_MOMENT)
		return conversion->has_one_spelling &&
			   !ada_field_has(conversion->field, ADA_NC);
	return ada_masks[conversion->mask].zero_is_null &&
		   !conversion_drops_date(conversion);
}

/* Where a datum lies among the stored values. */
typedef enum Placement
{
	PLACED_AT,    /* the given value */
	PLACED_AFTER, /* it, and before the next */
	PLACED_BELOW_ALL,
	PLACED_ABOVE_ALL,
	PLACED_APART,  /* equal to none; order unknown */
	PLACED_UNKNOWN /* only SQL can compare it */
} Placement;

/* Of a date or a timestamp. */
extern bool datum_is_infinity(Oid type, Datum datum);

/* Can datums of this type be placed? */
extern bool conversion_compares_with(const Conversion *conversion, Oid type);
extern Placement place_datum(const Conversion *conversion, Oid type,
							 Datum datum, AdaBytes *stored);

/*
 * Are values equal, or ordered, in SQL just as they are in an inverted list?
 */
extern bool conversion_keeps_equality(const Conversion *conversion,
									  Oid collation);
extern bool conversion_keeps_order(const Conversion *conversion,
								   Oid collation);

static inline int
numeric_typmod_precision(int32 typmod)
{
	return ((typmod - VARHDRSZ) >> 16) & 0xFFFF;
}

/* Eleven bits, signed. */
static inline int
numeric_typmod_scale(int32 typmod)
{
	return (((typmod - VARHDRSZ) & 0x7FF) ^ 1024) - 1024;
}

#endif /* ADABAS_DATUM_H */
