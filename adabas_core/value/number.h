/*
 * number.h
 *	  Comparing stored numbers, and the packed, unpacked and IBM forms.
 */
#ifndef ADA_NUMBER_H
#define ADA_NUMBER_H

#include "adabas/bytes.h"
#include "adabas/value.h"

/* The bytes of a non-negative stored number, without the one for its sign. */
static inline AdaBytes
ada_number_unsigned_bytes(AdaBytes stored)
{
	return stored.length > 0 && stored.data[0] == 0
			   ? ada_bytes_after(stored, 1)
			   : stored;
}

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

/* Lengths, counts and ISNs, of up to four bytes. */
static inline uint32_t
ada_unsigned_read(const uint8_t *bytes, size_t width, bool little_endian)
{
	uint32_t number = 0;

	for (size_t i = 0; i < width; i++)
		number = number << 8 | bytes[little_endian ? width - 1 - i : i];
	return number;
}

/* False if the number does not fit. */
static inline bool
ada_unsigned_write(uint64_t number, uint8_t *bytes, size_t width,
				   bool little_endian)
{
	for (size_t i = 0; i < width; i++, number >>= 8)
		bytes[little_endian ? i : width - 1 - i] = (uint8_t) number;
	return number == 0;
}

#endif /* ADA_NUMBER_H */
