/*
 * field_value.c
 *	  Converting values between their stored form and the buffer formats.
 */
#include "record/field_value.h"

#include <math.h>

#include "base/utf8.h"
#include "fdt/scanner.h"
#include "value/code_page.h"

#define MAX_BINARY_LENGTH 126

const AdaConventions ada_default_conventions = {0};

bool
ada_format_converts(const AdaField *field, char format, bool reading)
{
	if (format == field->format)
		return true;
	if (field->kind == ADA_SUPER && (format == 'A' || format == 'B'))
		return true;
	if (ada_format_is_text(field->format))
		return ada_format_is_text(format) && !ada_field_has(field, ADA_NV) &&
			   field->kind != ADA_SUPER;
	if (ada_format_is_integer(field->format))
		return ada_format_is_integer(format) || (reading && format == 'A');
	return false;
}

bool
ada_format_has_length(char format, size_t length)
{
	switch (format)
	{
		case 'B':
			return length <= MAX_BINARY_LENGTH;
		case 'F':
			return length <= 2 || length == 4 || length == 8;
		case 'G':
			return length == 0 || length == 4 || length == 8;
		case 'P':
			return length <= (ADA_MAX_DIGITS + 1) / 2;
		case 'U':
			return length <= ADA_MAX_DIGITS;
		default:
			return length <= ADA_MAX_RECORD_LENGTH;
	}
}

static bool
check_shape(const AdaField *field, char format, size_t length, bool reading,
			AdaError *error)
{
	if (!ada_format_converts(field, format, reading))
		return ada_fail(error, ADA_RSP_CONVERSION,
						"field %s of format %c cannot be given in format %c",
						ada_field_label(field).text, field->format, format);
	if (!ada_format_has_length(format, length))
		return ada_fail(error, ADA_RSP_CONVERSION,
						"invalid length %zu for format %c in field %s", length,
						format, ada_field_label(field).text);
	return true;
}

static bool
fail_invalid(const AdaField *field, const char *what, AdaBytes bytes,
			 AdaError *error)
{
	ada_error_set(error, ADA_RSP_DATA, "invalid %s in field %s", what,
				  ada_field_label(field).text);
	ada_error_detail(error, "The bytes are %s.", ada_hex(bytes).text);
	return false;
}

static bool
fail_untranslatable(const AdaField *field, const AdaCodePage *page,
					AdaError *error)
{
	return ada_fail_because(
		error, ADA_RSP_CONVERSION, ADA_CAUSE_CHARACTER,
		"value of field %s has a character that encoding \"%s\" lacks",
		ada_field_label(field).text, page->name);
}

static bool
is_swapped(const AdaField *field, char format,
		   const AdaConventions *conventions)
{
	return conventions->little_endian &&
		   !(format == 'B' && ada_field_has(field, ADA_HF));
}

static void
reverse(uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i < length / 2; i++)
	{
		uint8_t byte = bytes[i];

		bytes[i] = bytes[length - 1 - i];
		bytes[length - 1 - i] = byte;
	}
}

/* Drops trailing blanks from the text that begins at "start". */
static void
trim(const AdaField *field, AdaBuffer *out, size_t start)
{
	uint8_t blank = field->code_page->blank;
	size_t length = out->length;

	if (ada_field_has(field, ADA_NB))
		return;
	while (length > start && out->data[length - 1] == blank)
		length--;
	out->length = length;
}

bool
ada_value_from_text(const AdaField *field, AdaBytes text, AdaBuffer *out,
					AdaError *error)
{
	size_t start = out->length;

	if (!ada_code_page_encode(field->code_page, text, out))
		return fail_untranslatable(field, field->code_page, error);
	trim(field, out, start);
	return true;
}

void
ada_value_to_text(const AdaField *field, AdaBytes stored, AdaBuffer *out)
{
	ada_code_page_decode(field->code_page,
						 ada_value_significant(field, stored), out);
}

/* A buffer whose contents are needed only while another one is filled. */
static AdaBuffer
temporary_buffer(const AdaBuffer *beside)
{
	return (AdaBuffer){.arena = ada_arena_create(beside->arena)};
}

/* Both bytes of its blank are the single blank of EBCDIC. */
static bool
import_double_bytes(const AdaField *field, const AdaCodePage *page,
					AdaBytes bytes, AdaBuffer *out, AdaError *error)
{
	AdaBuffer text = temporary_buffer(out);
	size_t length = bytes.length;
	bool ok;

	while (length > 0 && (bytes.data[length - 1] == page->blank ||
						  bytes.data[length - 1] == 0))
		length--;
	length = ADA_MIN(length + length % 2, bytes.length);
	ok = ada_decode_exactly(page, ada_bytes(bytes.data, length), &text)
			 ? ada_value_from_text(field, ada_buffer_bytes(&text), out, error)
			 : fail_invalid(field, "double-byte text", bytes, error);
	ada_arena_destroy(text.arena);
	return ok;
}

static bool
import_text(const AdaField *field, char format,
			const AdaConventions *conventions, AdaBytes bytes, AdaBuffer *out,
			AdaError *error)
{
	size_t start = out->length;
	bool is_utf16 = format == 'W' && conventions->utf16;
	AdaBuffer text;
	bool ok;

	if (format == 'W' && conventions->wide_page != NULL &&
		ada_field_is_text(field))
		return import_double_bytes(field, conventions->wide_page, bytes, out,
								   error);
	if (format == 'A' && field->format == 'W')
	{
		while (bytes.length > 0 && bytes.data[bytes.length - 1] == 0)
			bytes.length--;
		if (!ada_decode_exactly(field->file_code_page, bytes, out))
			return ada_fail_because(
				error, ADA_RSP_CONVERSION, ADA_CAUSE_CHARACTER,
				"value of field %s has bytes that are no characters in encoding \"%s\"",
				ada_field_label(field).text, field->file_code_page->name);
	}
	else if (format == field->format && !is_utf16)
		ada_buffer_append(out, bytes);
	else if (!is_utf16)
		return ada_value_from_text(field, bytes, out, error);
	else if (field->format == 'W')
	{
		if (!ada_utf8_from_utf16(bytes, conventions->little_endian, out))
			return fail_invalid(field, "UTF-16", bytes, error);
	}
	else
	{
		text = temporary_buffer(out);
		ok = ada_utf8_from_utf16(bytes, conventions->little_endian, &text)
				 ? ada_value_from_text(field, ada_buffer_bytes(&text), out,
									   error)
				 : fail_invalid(field, "UTF-16", bytes, error);
		ada_arena_destroy(text.arena);
		return ok;
	}
	trim(field, out, start);
	return true;
}

/* B and F: strips the bytes that only repeat the sign. */
static void
import_binary(AdaBytes bytes, bool is_signed, bool swapped, AdaBuffer *out)
{
	uint8_t wide[MAX_BINARY_LENGTH + 1];
	AdaBytes number = {wide, bytes.length + 1};

	if (bytes.length == 0)
		return;
	memcpy(wide + 1, bytes.data, bytes.length);
	if (swapped)
		reverse(wide + 1, bytes.length);
	wide[0] = is_signed && wide[1] >= 0x80 ? 0xFF : 0;
	while (number.length > 1 &&
		   number.data[0] == (number.data[1] >= 0x80 ? 0xFF : 0))
		number = ada_bytes_after(number, 1);
	if (number.length > 1 || number.data[0] != 0)
		ada_buffer_append(out, number);
}

static double
import_float(const AdaConventions *conventions, AdaBytes bytes)
{
	uint64_t bits = 0;
	uint32_t narrow_bits;
	float narrow;
	double real;

	if (conventions->ibm_floats)
		return ada_ibm_float_read(bytes);
	for (size_t i = 0; i < bytes.length; i++)
		bits =
			bits << 8 |
			bytes.data[conventions->little_endian ? bytes.length - 1 - i : i];
	narrow_bits = (uint32_t) bits;
	memcpy(&narrow, &narrow_bits, sizeof(narrow));
	memcpy(&real, &bits, sizeof(real));
	return bytes.length == sizeof(narrow) ? narrow : real;
}

/* Reads a P or U value that is invalid as it stands, if the conventions may.
 */
static bool
read_dirty_decimal(const AdaField *field, char format,
				   const AdaConventions *conventions, AdaBytes bytes,
				   AdaInteger *integer)
{
	const char *letters = ADA_SIGN_LETTERS;
	uint8_t digits[ADA_MAX_DIGITS];
	const char *sign;

	while (conventions->blank_numbers && bytes.length > 0 &&
		   bytes.data[0] == field->file_code_page->blank)
		bytes = ada_bytes_after(bytes, 1);
	*integer = 0;
	if (bytes.length == 0 || format == 'P')
		return bytes.length == 0;
	memcpy(digits, bytes.data, bytes.length);
	sign = strchr(letters, bytes.data[bytes.length - 1]);
	if (conventions->letter_signs && sign != NULL && *sign != 0)
		digits[bytes.length - 1] =
			0xC0 + (sign - letters) / 10 * 0x10 + (sign - letters) % 10;
	return ada_unpacked_read(ada_bytes(digits, bytes.length), integer);
}

static bool
fail_decimal(const AdaField *field, char format, AdaBytes bytes,
			 AdaError *error)
{
	fail_invalid(field, format == 'P' ? "packed decimal" : "unpacked decimal",
				 bytes, error);
	if (format == 'U' && !field->file_code_page->is_ebcdic &&
		ada_is_one_of(bytes.data[bytes.length - 1], ADA_SIGN_LETTERS))
		error->cause = ADA_CAUSE_LETTER_SIGN;
	else if (bytes.data[0] == field->file_code_page->blank &&
			 (format == 'U' || bytes.data[bytes.length - 1] == bytes.data[0]))
		error->cause = ADA_CAUSE_BLANK_NUMBER;
	return false;
}

static bool
import_number(const AdaField *field, char format,
			  const AdaConventions *conventions, AdaBytes bytes,
			  AdaBuffer *out, AdaError *error)
{
	AdaInteger integer = 0;
	AdaNumber number;

	if (bytes.length == 0)
		return true;
	if (format == 'B' || format == 'F')
	{
		import_binary(bytes, format == 'F',
					  is_swapped(field, format, conventions), out);
		return true;
	}
	if (format != 'G' &&
		!(format == 'P' ? ada_packed_read : ada_unpacked_read)(bytes,
															   &integer) &&
		!read_dirty_decimal(field, format, conventions, bytes, &integer))
		return fail_decimal(field, format, bytes, error);
	number = format == 'G'
				 ? ada_number_of_double(import_float(conventions, bytes))
				 : ada_number_of_integer(integer);
	ada_buffer_append(out, ada_number_bytes(&number));
	return true;
}

static size_t
count_digits(AdaInteger integer)
{
	size_t digits = 1;

	for (integer /= 10; integer != 0; integer /= 10)
		digits++;
	return digits;
}

static bool
export_binary(AdaBytes stored, char format, size_t length, bool swapped,
			  AdaBuffer *out)
{
	bool negative = ada_number_is_negative(stored);
	AdaBytes bytes =
		format == 'B' ? ada_number_unsigned_bytes(stored) : stored;

	if (length == 0)
		length = format == 'B' ? bytes.length : sizeof(int64_t);
	if (bytes.length > length || (negative && format == 'B'))
		return false;
	ada_buffer_fill(out, negative ? 0xFF : 0, length - bytes.length);
	ada_buffer_append(out, bytes);
	if (swapped)
		reverse(out->data + out->length - length, length);
	return true;
}

static bool
export_float(double real, size_t length, const AdaConventions *conventions,
			 AdaBuffer *out)
{
	uint8_t *bytes = ada_buffer_extend(out, length);
	float narrow = (float) real;
	uint32_t narrow_bits;
	uint64_t bits;

	if (conventions->ibm_floats)
		return ada_ibm_float_write(real, bytes, length);
	memcpy(&narrow_bits, &narrow, sizeof(narrow));
	memcpy(&bits, &real, sizeof(real));
	if (length == sizeof(narrow))
		bits = narrow_bits;
	for (size_t i = 0; i < length; i++, bits >>= 8)
		bytes[conventions->little_endian ? i : length - 1 - i] =
			(uint8_t) bits;
	return length == sizeof(real) || !isfinite(real) || isfinite(narrow);
}

/* Digits from the left, as format A shows a number. */
static bool
export_digits(const AdaCodePage *page, AdaInteger integer, size_t length,
			  AdaBuffer *out)
{
	size_t start = out->length;

	ada_integer_print(integer, 0, out);
	for (size_t i = start; page->is_ebcdic && i < out->length; i++)
		out->data[i] = out->data[i] == '-' ? 0x60 : out->data[i] | 0xF0;
	if (length > 0 && out->length - start > length)
		return false;
	if (length > 0)
		ada_buffer_fill(out, page->blank, length - (out->length - start));
	return true;
}

static bool
export_number(const AdaField *field, char format, size_t length,
			  const AdaConventions *conventions, AdaBytes stored,
			  AdaBuffer *out)
{
	bool ebcdic = field->file_code_page->is_ebcdic;
	AdaInteger integer;

	if (format == 'G')
		return export_float(ada_number_to_double(stored),
							length > 0 ? length : sizeof(double), conventions,
							out);
	if (format == 'B' || format == 'F')
		return export_binary(stored, format, length,
							 is_swapped(field, format, conventions), out);
	if (!ada_number_to_integer(stored, &integer))
		return false;
	if (format == 'A')
		return export_digits(field->file_code_page, integer, length, out);
	if (length == 0)
		length = format == 'P' ? count_digits(integer) / 2 + 1
							   : count_digits(integer);
	return format == 'P'
			   ? ada_packed_write(integer, ebcdic,
								  ada_buffer_extend(out, length), length)
			   : ada_unpacked_write(integer, ebcdic,
									ada_buffer_extend(out, length), length);
}

/* Appends an A or W value as format W. */
static bool
export_wide(const AdaField *field, const AdaConventions *conventions,
			AdaBytes stored, AdaBuffer *out, AdaError *error)
{
	AdaBuffer text = {0};
	bool ok = true;

	if (field->format == 'A')
	{
		text = temporary_buffer(out);
		ada_value_to_text(field, stored, &text);
		stored = ada_buffer_bytes(&text);
	}
	if (conventions->wide_page != NULL && ada_field_is_text(field))
		ok = ada_code_page_encode(conventions->wide_page, stored, out) ||
			 fail_untranslatable(field, conventions->wide_page, error);
	else if (!conventions->utf16)
		ada_buffer_append(out, stored);
	else if (!ada_utf8_to_utf16(stored, conventions->little_endian, out))
		ok = fail_invalid(field, "UTF-8", stored, error);
	if (text.arena != NULL)
		ada_arena_destroy(text.arena);
	return ok;
}

static bool
export_text(const AdaField *field, char format, size_t length,
			const AdaConventions *conventions, AdaBytes stored, AdaBuffer *out,
			AdaError *error)
{
	size_t start = out->length;
	size_t written;

	if (format == 'W')
	{
		if (!export_wide(field, conventions, stored, out, error))
			return false;
	}
	else if (field->format == 'A')
		ada_buffer_append(out, stored);
	else if (!ada_code_page_encode(field->file_code_page, stored, out))
		return fail_untranslatable(field, field->file_code_page, error);

	written = out->length - start;
	if (length == 0)
		return true;
	if (written > length)
		return ada_fail_too_long(field, written, length, error);
	if (format == 'W' && conventions->utf16)
	{
		for (; written < length; written++)
			ada_buffer_append_byte(
				out, written % 2 != conventions->little_endian ? ' ' : 0);
	}
	else
		ada_buffer_fill(out,
						format == 'W' && conventions->wide_page == NULL ? ' '
						: format == 'W' ? conventions->wide_page->blank
										: field->file_code_page->blank,
						length - written);
	return true;
}

/* Is a superdescriptor's value in this format simply its bytes? */
static bool
is_raw_format(const AdaField *field, char format)
{
	return ada_format_is_text(format) || ada_format_is_text(field->format) ||
		   (format == 'B' && field->format == 'B');
}

/*
 * A superdescriptor's bytes are taken as they are, signs included.  Short
 * text is padded with blanks, and a short binary value with leading zeros.
 */
static bool
import_super(const AdaField *field, char format,
			 const AdaConventions *conventions, AdaBytes bytes, AdaBuffer *out,
			 AdaError *error)
{
	size_t length = field->length;
	AdaBuffer number;
	bool ok;

	if (is_raw_format(field, format))
	{
		size_t start = out->length;
		bool is_binary = format == 'B' && field->format == 'B';
		uint8_t blank = field->code_page->blank;
		uint8_t padding = is_binary && conventions->little_endian ? 0 : blank;

		while (bytes.length > length &&
			   bytes.data[bytes.length - 1] == padding)
			bytes.length--;
		if (is_binary && bytes.length < length)
			ada_buffer_fill(out, 0, length - bytes.length);
		ada_buffer_append(out, bytes);
		if (is_binary && conventions->little_endian && bytes.length > 0)
			reverse(out->data + out->length - bytes.length, bytes.length);
		if (out->length - start < length)
			ada_buffer_fill(out, blank, length - (out->length - start));
		return true;
	}
	number = temporary_buffer(out);
	ok = import_number(field, format, conventions, bytes, &number, error) &&
		 (export_number(field, field->format, length, &ada_default_conventions,
						ada_buffer_bytes(&number), out) ||
		  ada_fail_out_of_range(field, field->format, length, error));
	ada_arena_destroy(number.arena);
	return ok;
}

static bool
export_raw(const AdaField *field, char format, size_t length, AdaBytes stored,
		   AdaBuffer *out, AdaError *error)
{
	uint8_t blank = field->code_page->blank;
	bool pads_left = format == 'B' && field->format == 'B';

	if (length == 0)
		length = stored.length;
	while (stored.length > length && pads_left && stored.data[0] == 0)
		stored = ada_bytes_after(stored, 1);
	while (stored.length > length && !pads_left &&
		   stored.data[stored.length - 1] == blank)
		stored.length--;
	if (stored.length > length)
		return ada_fail_too_long(field, stored.length, length, error);
	ada_buffer_fill(out, 0, pads_left ? length - stored.length : 0);
	ada_buffer_append(out, stored);
	ada_buffer_fill(out, blank, pads_left ? 0 : length - stored.length);
	return true;
}

static bool
export_super(const AdaField *field, char format, size_t length,
			 const AdaConventions *conventions, AdaBytes stored,
			 AdaBuffer *out, AdaError *error)
{
	AdaBuffer number;
	bool ok;

	if (is_raw_format(field, format))
	{
		size_t start = out->length;

		ok = export_raw(field, format, length, stored, out, error);
		if (ok && format == 'B' && field->format == 'B' &&
			conventions->little_endian)
			reverse(out->data + start, out->length - start);
		return ok;
	}
	number = temporary_buffer(out);
	ok = import_number(field, field->format, &ada_default_conventions, stored,
					   &number, error) &&
		 (export_number(field, format, length, conventions,
						ada_buffer_bytes(&number), out) ||
		  ada_fail_out_of_range(field, format, length, error));
	ada_arena_destroy(number.arena);
	return ok;
}

static bool
import_value(const AdaField *field, char format,
			 const AdaConventions *conventions, AdaBytes bytes, AdaBuffer *out,
			 AdaError *error)
{
	if (field->kind == ADA_SUPER)
		return import_super(field, format, conventions, bytes, out, error);
	if (field->kind > ADA_SUPER)
	{
		ada_buffer_append(out, bytes);
		return true;
	}
	if (ada_format_is_text(format))
		return import_text(field, format, conventions, bytes, out, error);
	return import_number(field, format, conventions, bytes, out, error);
}

bool
ada_value_import(const AdaField *field, char format,
				 const AdaConventions *conventions, AdaBytes bytes,
				 AdaBuffer *out, AdaError *error)
{
	size_t start = out->length;
	AdaBytes stored;
	AdaField seen;

	if (!check_shape(field, format, bytes.length, false, error))
		return false;
	if (!ada_side_differs(field, format, conventions))
		return import_value(field, format, conventions, bytes, out, error);

	seen = ada_side_field(conventions->ascii_side, field);
	if (!import_value(&seen, format, conventions, bytes, out, error))
		return false;
	if (field->kind != ADA_SUPER && field->format != 'A')
		return true;
	stored = ada_bytes_after(ada_buffer_bytes(out), start);
	if (!ada_side_recode(conventions->ascii_side, field, false, &stored,
						 error))
		return false;
	out->length = start;
	ada_buffer_append(out, stored);
	return true;
}

static bool
export_value(const AdaField *field, char format, size_t length,
			 const AdaConventions *conventions, AdaBytes stored,
			 AdaBuffer *out, AdaError *error)
{
	AdaField seen;

	if (stored.data == NULL)
		stored = ADA_EMPTY;
	if (!check_shape(field, format, length, true, error))
		return false;
	if (ada_side_differs(field, format, conventions))
	{
		if (!ada_side_recode(conventions->ascii_side, field, true, &stored,
							 error))
			return false;
		seen = ada_side_field(conventions->ascii_side, field);
		field = &seen;
	}
	if (field->kind == ADA_SUPER)
		return export_super(field, format, length, conventions, stored, out,
							error);
	if (field->kind > ADA_SUPER)
		return export_raw(field, format, length, stored, out, error);
	if (ada_format_is_text(field->format))
		return export_text(field, format, length, conventions, stored, out,
						   error);
	return export_number(field, format, length, conventions, stored, out) ||
		   ada_fail_out_of_range(field, format, length, error);
}

bool
ada_value_export(const AdaField *field, char format, size_t length,
				 const AdaConventions *conventions, AdaBytes stored,
				 AdaBuffer *out, AdaError *error)
{
	size_t start = out->length;
	size_t width = ada_field_prefix_length(field);

	if (length != ADA_WITH_LENGTH)
		return export_value(field, format, length, conventions, stored, out,
							error);
	ada_buffer_extend(out, width);
	return export_value(field, format, 0, conventions, stored, out, error) &&
		   (ada_unsigned_write(out->length - start, out->data + start, width,
							   conventions->little_endian) ||
			ada_fail_because(
				error, ADA_RSP_CONVERSION, ADA_CAUSE_TOO_LONG,
				"value of field %s is too long for its length prefix",
				ada_field_label(field).text));
}

/* As in PostgreSQL, NaN equals itself and exceeds all else. */
int
ada_float_compare(AdaBytes a, AdaBytes b)
{
	double x = ada_number_to_double(a);
	double y = ada_number_to_double(b);

	if (isnan(x) || isnan(y))
		return (isnan(x) != 0) - (isnan(y) != 0);
	return (x > y) - (x < y);
}
