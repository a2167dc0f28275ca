/*
 * value.h
 *	  Text, numbers and times, whatever field they belong to.
 */
#ifndef ADA_VALUE_H
#define ADA_VALUE_H

#include "adabas/error.h"

/*
 * Text.  That of A fields is stored in the file's code page.  All other text,
 * and all that leaves the engine, is UTF-8.
 */
typedef enum AdaCodePageKind
{
	ADA_PAGE_UTF8,
	ADA_PAGE_SINGLE_BYTE,
	ADA_PAGE_MULTIBYTE
} AdaCodePageKind;

typedef struct AdaCodePage
{
	const char *name; /* as iconv knows it */
	AdaCodePageKind kind;
	bool is_ebcdic;
	bool is_one_to_one; /* no character has two spellings */
	uint8_t blank;
	struct AdaConverter *converter; /* NULL for UTF-8 */
} AdaCodePage;

extern const AdaCodePage ada_utf8_page;

/* Takes iconv's or PostgreSQL's name, or a bare number such as 37 or 1252. */
extern const AdaCodePage *ada_code_page_open(AdaArena *arena, const char *name,
											 AdaError *error);

/* Appends UTF-8, with U+FFFD for X'00' and for bytes that the page lacks. */
extern void ada_code_page_decode(const AdaCodePage *page, AdaBytes bytes,
								 AdaBuffer *out);

/* Appends UTF-8 text in the page's bytes; false unless they read back as it.
 */
extern bool ada_code_page_encode(const AdaCodePage *page, AdaBytes text,
								 AdaBuffer *out);

/*
 * Numbers.  B, F, P and U values are all stored as the shortest two's
 * complement integer, high-order byte first.  G values are stored as an IEEE
 * double, high-order byte first, without trailing zero bytes.  Zero takes no
 * bytes:
 *
 *		0: (none)	 127: 7F	128: 00 80	  -1: FF	1.5: 3F F8
 */

/* Holds 38 digits.  Arenas align to eight bytes only. */
typedef __int128 AdaInteger __attribute__((aligned(8)));

#define ADA_MAX_DIGITS 29

/* A stored number of at most 16 bytes, by value. */
typedef struct AdaNumber
{
	uint8_t length;
	uint8_t bytes[16];
} AdaNumber;

/* The stored form of a number, a view of its bytes, and its sign. */
extern AdaNumber ada_number_of_integer(AdaInteger integer);
extern AdaNumber ada_number_of_double(double real);

static inline AdaBytes
ada_number_bytes(const AdaNumber *number)
{
	return ada_bytes(number->bytes, number->length);
}

static inline bool
ada_number_is_negative(AdaBytes stored)
{
	return stored.length > 0 && stored.data[0] >= 0x80;
}

/* For a stored number of at most 8 bytes. */
static inline int64_t
ada_number_to_int64(AdaBytes stored)
{
	uint64_t bits = ada_number_is_negative(stored) ? UINT64_MAX : 0;

	for (size_t i = 0; i < stored.length; i++)
		bits = bits << 8 | stored.data[i];
	return (int64_t) bits;
}

/* False if it has more than 16 bytes, which only a B value can. */
extern bool ada_number_to_integer(AdaBytes stored, AdaInteger *integer);

/* For a stored G value. */
extern double ada_number_to_double(AdaBytes stored);

/* For exponents from 0 to 38. */
extern const AdaInteger ada_powers_of_ten[39];

/* Appends a decimal with "scale" places, as in -12.34.  Scale is to 38. */
extern void ada_integer_print(AdaInteger integer, int scale, AdaBuffer *out);

typedef enum AdaDecimalFit
{
	ADA_DECIMAL_EXACT,
	ADA_DECIMAL_INEXACT,   /* had more places; the result is rounded down */
	ADA_DECIMAL_TOO_LARGE, /* over 37 digits; the result has the sign only */
	ADA_DECIMAL_MALFORMED
} AdaDecimalFit;

/* Reads a decimal such as -12.34 or 1e3, and scales it to an integer. */
extern AdaDecimalFit ada_integer_parse(AdaBytes text, int scale,
									   AdaInteger *integer);

/*
 * Dates and times are stored as numbers, under a mask: DT=E(...) in an FDT.
 */
typedef enum AdaMask
{
	ADA_MASK_NONE,
	ADA_MASK_DATE,
	ADA_MASK_TIME,
	ADA_MASK_DATETIME,
	ADA_MASK_TIMESTAMP,
	ADA_MASK_NATDATE,
	ADA_MASK_NATTIME,
	ADA_MASK_UNIXTIME,
	ADA_MASK_XTIMESTAMP,
	ADA_MASK_STCK /* the store clock of z/OS; only a column can have it */
} AdaMask;

/* Microseconds since 1970-01-01; under the mask TIME, since midnight. */
typedef int64_t AdaMoment;

#define ADA_MOMENTS_PER_DAY (INT64_C(86400) * 1000000)
#define ADA_NATURAL_DAY_OF_1970 INT64_C(719527)

/* A mask counts units from an origin, or spells out YYYYMMDDHHIISSUUUUUU. */
typedef struct AdaMaskRule
{
	const char *name;   /* as the FDT spells it */
	int64_t unit;       /* its finest step */
	int64_t origin;     /* counting: the number of 1970-01-01 */
	int dropped_digits; /* spelling: how many it lacks on the right */
	bool counts;
	bool zero_is_null; /* it is no valid value, and stands for "unknown" */
} AdaMaskRule;

extern const AdaMaskRule ada_masks[]; /* by AdaMask */

/* ADA_MASK_NONE if no FDT has such a mask. */
extern AdaMask ada_mask_named(AdaBytes name);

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

#endif /* ADA_VALUE_H */
