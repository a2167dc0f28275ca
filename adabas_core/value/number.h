/*
 * number.h
 *	  Numbers as records store them, and as programs exchange them.
 *
 * B, F, P and U values are all stored as the shortest two's complement
 * integer, high-order byte first.  G values are stored as an IEEE double,
 * high-order byte first, without trailing zero bytes.  Zero takes no bytes:
 *
 *		0: (none)	 127: 7F	128: 00 80	  -1: FF	1.5: 3F F8
 */
#ifndef ADA_NUMBER_H
#define ADA_NUMBER_H

#include "adabas/bytes.h"

/* Holds 38 digits.  Arenas align to eight bytes only. */
typedef __int128 AdaInteger __attribute__((aligned(8)));

#define ADA_MAX_DIGITS 29

/* A stored number of at most 16 bytes, by value. */
typedef struct AdaNumber
{
	uint8_t length;
	uint8_t bytes[16];
} AdaNumber;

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
extern double ada_number_to_double(AdaBytes stored);

/* Orders two stored integers. */
static inline int
ada_number_compare(AdaBytes a, AdaBytes b)
{
	int a_size = ada_number_is_negative(a) ? -(int) a.length : (int) a.length;
	int b_size = ada_number_is_negative(b) ? -(int) b.length : (int) b.length;

	if (a_size != b_size)
		return a_size - b_size;
	for (size_t i = 0; i < a.length; i++)
	{
		if (a.data[i] != b.data[i])
			return a.data[i] - b.data[i];
	}
	return 0;
}

/* For exponents from 0 to 38. */
extern AdaInteger ada_power_of_ten(int exponent);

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
 * The readers return false on a bad digit or sign.  They take every sign that
 * Adabas does, and unpacked digits with EBCDIC or ASCII zones.  The writers
 * return false if the number does not fit.  An EBCDIC writer signs with F and
 * D; an ASCII one packs with C and D, and zones with 3 and 7.
 */
extern bool ada_packed_read(AdaBytes packed, AdaInteger *integer);
extern bool ada_packed_write(AdaInteger integer, bool ebcdic, uint8_t *out,
							 size_t length);
extern bool ada_unpacked_read(AdaBytes unpacked, AdaInteger *integer);
extern bool ada_unpacked_write(AdaInteger integer, bool ebcdic, uint8_t *out,
							   size_t length);

/* IBM hexadecimal floating point of 4 or 8 bytes, high-order first. */
extern double ada_ibm_float_read(AdaBytes bytes);
extern bool ada_ibm_float_write(double real, uint8_t *out, size_t length);

#endif /* ADA_NUMBER_H */
