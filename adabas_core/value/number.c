/*
 * number.c
 *	  Stored numbers, decimal text, and the packed, unpacked and IBM forms.
 */
#include "value/number.h"

#include <math.h>

#include "base/utf8.h"

typedef unsigned __int128 Magnitude;

#define MAX_PARSED_DIGITS 37

static Magnitude
magnitude_of(AdaInteger integer)
{
	return integer < 0 ? -(Magnitude) integer : (Magnitude) integer;
}

/* Removes the last decimal digit; most numbers need no 128-bit division. */
static inline int
take_digit(Magnitude *magnitude)
{
	Magnitude rest = *magnitude <= UINT64_MAX ? (uint64_t) *magnitude / 10
											  : *magnitude / 10;
	int digit = (int) (*magnitude - rest * 10);

	*magnitude = rest;
	return digit;
}

AdaNumber
ada_number_of_integer(AdaInteger integer)
{
	AdaNumber number = {0};
	Magnitude bits = (Magnitude) integer;

	if (integer == 0)
		return number;
	number.length = 1;
	for (Magnitude rest = (integer < 0 ? ~bits : bits) >> 7; rest != 0;
		 rest >>= 8)
		number.length++;
	for (int i = number.length - 1; i >= 0; i--, bits >>= 8)
		number.bytes[i] = (uint8_t) bits;
	return number;
}

bool
ada_number_to_integer(AdaBytes stored, AdaInteger *integer)
{
	Magnitude bits = ada_number_is_negative(stored) ? ~(Magnitude) 0 : 0;

	for (size_t i = 0; i < stored.length; i++)
		bits = bits << 8 | stored.data[i];
	*integer = (AdaInteger) bits;
	return stored.length <= sizeof(AdaInteger);
}

AdaNumber
ada_number_of_double(double real)
{
	AdaNumber number = {0};
	uint64_t bits;

	memcpy(&bits, &real, sizeof(bits));
	for (; bits != 0; bits <<= 8)
		number.bytes[number.length++] = bits >> 56;
	return number;
}

double
ada_number_to_double(AdaBytes stored)
{
	uint64_t bits = 0;
	double real;

	for (size_t i = 0; i < sizeof(bits); i++)
		bits = bits << 8 | (i < stored.length ? stored.data[i] : 0);
	memcpy(&real, &bits, sizeof(real));
	return real;
}

#define FOUR_POWERS(from) (from), (from) *10, (from) *100, (from) *1000
#define TWELVE_POWERS(from)                                                   \
	FOUR_POWERS(from), FOUR_POWERS((from) *10000),                            \
		FOUR_POWERS((from) *100000000)
#define TRILLION ((AdaInteger) INT64_C(1000000000000))

const AdaInteger ada_powers_of_ten[] = {
	1,
	10,
	100,
	TWELVE_POWERS((AdaInteger) 1000),
	TWELVE_POWERS(1000 * TRILLION),
	TWELVE_POWERS(1000 * TRILLION * TRILLION)};

void
ada_integer_print(AdaInteger integer, int scale, AdaBuffer *out)
{
	uint8_t text[48];
	uint8_t *start = text + sizeof(text);
	Magnitude rest = magnitude_of(integer);

	for (int places = 0; rest != 0 || places <= scale; places++)
	{
		if (places == scale && places > 0)
			*--start = '.';
		*--start = '0' + take_digit(&rest);
	}
	if (integer < 0)
		*--start = '-';
	ada_buffer_append(out, ada_bytes(start, text + sizeof(text) - start));
}

/* Consumes a sign, if there is one, and says whether it was minus. */
static bool
take_sign(AdaBytes *text)
{
	bool negative = text->length > 0 && text->data[0] == '-';

	if (negative || (text->length > 0 && text->data[0] == '+'))
		*text = ada_bytes_after(*text, 1);
	return negative;
}

/* Reads all that follows a mantissa: nothing, or an exponent. */
static bool
parse_exponent(AdaBytes text, int64_t *exponent)
{
	bool negative;

	*exponent = 0;
	if (text.length == 0)
		return true;
	if (text.data[0] != 'e' && text.data[0] != 'E')
		return false;
	text = ada_bytes_after(text, 1);
	negative = take_sign(&text);
	for (size_t i = 0; i < text.length; i++)
	{
		if (!ada_is_digit(text.data[i]))
			return false;
		*exponent = ADA_MIN(*exponent * 10 + (text.data[i] - '0'), INT32_MAX);
	}
	if (negative)
		*exponent = -*exponent;
	return text.length > 0;
}

AdaDecimalFit
ada_integer_parse(AdaBytes text, int scale, AdaInteger *integer)
{
	const AdaInteger limit = ada_powers_of_ten[MAX_PARSED_DIGITS];
	bool negative = take_sign(&text);
	bool has_point = false;
	bool inexact = false;
	int64_t wanted = 0; /* digits before the point, once scaled */
	int64_t exponent;
	AdaInteger result = 0;
	size_t end = 0;

	for (; end < text.length; end++)
	{
		if (text.data[end] == '.' && !has_point)
			has_point = true;
		else if (!ada_is_digit(text.data[end]))
			break;
		else if (!has_point)
			wanted++;
	}
	if (end == (size_t) has_point ||
		!parse_exponent(ada_bytes_after(text, end), &exponent))
		return ADA_DECIMAL_MALFORMED;

	wanted += exponent + scale;
	for (size_t i = 0; i < end && result < limit; i++)
	{
		if (text.data[i] == '.')
			continue;
		if (wanted-- > 0)
			result = result * 10 + (text.data[i] - '0');
		else if (text.data[i] != '0')
			inexact = true;
	}
	for (; wanted > 0 && result != 0 && result < limit; wanted--)
		result *= 10;

	if (result >= limit)
	{
		*integer = negative ? -limit : limit;
		return ADA_DECIMAL_TOO_LARGE;
	}
	*integer = negative ? -result - inexact : result;
	return inexact ? ADA_DECIMAL_INEXACT : ADA_DECIMAL_EXACT;
}

static bool
is_minus(int nibble)
{
	return nibble == 0xB || nibble == 0xD;
}

bool
ada_packed_read(AdaBytes packed, AdaInteger *integer)
{
	AdaInteger result = 0;
	int last;

	if (packed.length == 0 || packed.length * 2 - 1 > ADA_MAX_DIGITS)
		return false;
	for (size_t i = 0; i < packed.length - 1; i++)
	{
		int high = packed.data[i] >> 4;
		int low = packed.data[i] & 0xF;

		if (high > 9 || low > 9)
			return false;
		result = result * 100 + (high * 10 + low);
	}
	last = packed.data[packed.length - 1];
	if (last >> 4 > 9 || (last & 0xF) <= 9)
		return false;
	result = result * 10 + (last >> 4);
	*integer = is_minus(last & 0xF) ? -result : result;
	return true;
}

bool
ada_packed_write(AdaInteger integer, bool ebcdic, uint8_t *out, size_t length)
{
	Magnitude rest = magnitude_of(integer);
	int low = integer < 0 ? 0xD : ebcdic ? 0xF : 0xC;

	for (size_t i = length; i-- > 0;)
	{
		if (i < length - 1)
			low = take_digit(&rest);
		out[i] = take_digit(&rest) << 4 | low;
	}
	return rest == 0;
}

bool
ada_unpacked_read(AdaBytes unpacked, AdaInteger *integer)
{
	AdaInteger result = 0;
	int zone = 0;

	if (unpacked.length == 0 || unpacked.length > ADA_MAX_DIGITS)
		return false;
	for (size_t i = 0; i < unpacked.length; i++)
	{
		int digit = unpacked.data[i] & 0xF;
		bool is_sign;

		zone = unpacked.data[i] >> 4;
		is_sign = i == unpacked.length - 1 && (zone >= 0xA || zone == 0x7);
		if (digit > 9 || (zone != 0x3 && zone != 0xF && !is_sign))
			return false;
		result = result * 10 + digit;
	}
	*integer = is_minus(zone) || zone == 0x7 ? -result : result;
	return true;
}

bool
ada_unpacked_write(AdaInteger integer, bool ebcdic, uint8_t *out,
				   size_t length)
{
	Magnitude rest = magnitude_of(integer);

	for (size_t i = length; i-- > 0;)
	{
		int zone = ebcdic ? 0xF0 : 0x30;

		if (integer < 0 && i == length - 1)
			zone = ebcdic ? 0xD0 : 0x70;
		out[i] = zone | take_digit(&rest);
	}
	return rest == 0;
}

/* A sign bit, seven bits of a power of 16 plus 64, then a fraction. */
double
ada_ibm_float_read(AdaBytes bytes)
{
	int exponent = (bytes.data[0] & 0x7F) - 64;
	uint64_t fraction = 0;
	double real;

	for (size_t i = 1; i < bytes.length; i++)
		fraction = fraction << 8 | bytes.data[i];
	real =
		ldexp((double) fraction, 4 * exponent - 8 * (int) (bytes.length - 1));
	return bytes.data[0] & 0x80 ? -real : real;
}

bool
ada_ibm_float_write(double real, uint8_t *out, size_t length)
{
	int bits = 8 * (int) (length - 1);
	int exponent;
	uint64_t fraction;

	memset(out, 0, length);
	if (real == 0 || !isfinite(real))
		return real == 0;
	frexp(real, &exponent);
	exponent = (int) ceil(exponent / 4.0);
	fraction = (uint64_t) llround(ldexp(fabs(real), bits - 4 * exponent));
	if (fraction >> bits != 0)
	{
		fraction >>= 4;
		exponent++;
	}
	if (exponent < -64 || exponent > 63)
		return false;
	out[0] = (real < 0 ? 0x80 : 0) | (exponent + 64);
	for (size_t i = length - 1; i > 0; i--, fraction >>= 8)
		out[i] = (uint8_t) fraction;
	return true;
}
