/*
 * json_value.c
 *	  One value of a field, to and from JSON.
 *
 * Bytes are written "\\x00ff", as to_json writes a bytea.  That could be the
 * text of a text field, so there bytes that are no characters are written
 * {"hex": "00ff"}.
 */
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "export/json.h"
#include "export/recode.h"
#include "fdt/keywords.h"

/* ISO 8601, over the digits of the mask TIMESTAMP. */
#define PICTURE "####-##-##T##:##:##.######"
#define DATE_LENGTH 10
#define TIME_START 11
#define MINUTES_END 16
#define SECONDS_END 19

#define MAX_NUMERIC_BINARY 8

bool
ada_json_fail_value(const AdaField *field, const AdaJson *node,
					AdaError *error)
{
	ada_error_set(error, ADA_RSP_CONVERSION, "invalid value for field %s",
				  ada_field_label(field).text);
	if (node->type == ADA_JSON_OBJECT)
		ada_error_detail(error, "It is an object.");
	else if (node->type == ADA_JSON_ARRAY)
		ada_error_detail(error, "It is an array.");
	else
		ada_error_detail(error, "It is \"%.60s\".", node->text.data);
	return false;
}

static bool
is_date_only(AdaMask mask)
{
	return mask == ADA_MASK_DATE || mask == ADA_MASK_NATDATE;
}

static bool
read_hex(AdaArena *scratch, const AdaField *field, const AdaJson *node,
		 AdaBytes digits, AdaBuffer *out, AdaError *error)
{
	uint8_t *bytes = ada_alloc(scratch, digits.length / 2 + 1);

	if (digits.length % 2 != 0 ||
		strspn((const char *) digits.data, "0123456789abcdefABCDEF") !=
			digits.length)
		return ada_json_fail_value(field, node, error);
	for (size_t i = 0; i < digits.length; i++)
		bytes[i / 2] =
			bytes[i / 2] << 4 | (ada_is_digit(digits.data[i])
									 ? digits.data[i] - '0'
									 : ada_upper(digits.data[i]) - 'A' + 10);
	return ada_value_import(field, field->format, &ada_default_conventions,
							ada_bytes(bytes, digits.length / 2), out, error);
}

static bool
read_hex_object(AdaArena *scratch, const AdaField *field, const AdaJson *node,
				AdaBuffer *out, AdaError *error)
{
	const AdaJson *member = node->count == 1 ? node->first : NULL;

	if (member == NULL || member->key == NULL ||
		strcmp(member->key, "hex") != 0 || member->type != ADA_JSON_STRING)
		return ada_json_fail_value(field, node, error);
	return read_hex(scratch, field, node, member->text, out, error);
}

static void
append_integer(AdaInteger integer, AdaBuffer *out)
{
	AdaNumber number = ada_number_of_integer(integer);

	ada_buffer_append(out, ada_number_bytes(&number));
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

static bool
read_moment(const AdaJsonKey *key, const char *text, AdaInteger *number)
{
	AdaMask mask = key->mask;
	size_t start = mask == ADA_MASK_TIME ? TIME_START : 0;
	AdaInteger digits = mask == ADA_MASK_TIME ? 19700101 : 0;
	size_t end = start + match_picture(&text, &PICTURE[start], &digits);
	AdaMoment moment;
	AdaMoment offset;
	bool exact;

	return (end == DATE_LENGTH || end == MINUTES_END || end >= SECONDS_END) &&
		   read_offset(text, &offset) && (offset == 0 || key->is_utc) &&
		   ada_moment_of_number(ADA_MASK_TIMESTAMP, digits, &moment) &&
		   ada_number_of_moment(mask, moment - offset, number, &exact) &&
		   exact;
}

static bool
read_integer(const AdaJsonKey *key, const AdaJson *node, AdaBuffer *out,
			 AdaError *error)
{
	const AdaField *field = key->field;
	AdaInteger integer = 0;
	AdaDecimalFit fit =
		node->text.length == 0
			? ADA_DECIMAL_EXACT
			: ada_integer_parse(node->text, key->scale, &integer);

	if (fit == ADA_DECIMAL_INEXACT)
		return ada_fail(error, ADA_RSP_CONVERSION,
						"value %.60s has too many decimal places for field %s",
						node->text.data, ada_field_label(field).text);
	if (fit == ADA_DECIMAL_TOO_LARGE)
		return ada_fail_because(
			error, ADA_RSP_CONVERSION, ADA_CAUSE_OUT_OF_RANGE,
			"value out of range for field %s", ada_field_label(field).text);
	if (fit == ADA_DECIMAL_MALFORMED &&
		(key->mask == ADA_MASK_NONE ||
		 !read_moment(key, (const char *) node->text.data, &integer)))
		return ada_json_fail_value(field, node, error);
	append_integer(integer, out);
	return true;
}

static bool
read_float(const AdaField *field, const AdaJson *node, AdaBuffer *out,
		   AdaError *error)
{
	const char *text = (const char *) node->text.data;
	AdaNumber number;
	char *end;
	double real;

	errno = 0;
	real = field->length == sizeof(float) ? strtof(text, &end)
										  : strtod(text, &end);
	if (end != text + node->text.length ||
		(errno == ERANGE && (real == 0 || isinf(real))))
		return ada_json_fail_value(field, node, error);
	number = ada_number_of_double(real);
	ada_buffer_append(out, ada_number_bytes(&number));
	return true;
}

void
ada_json_write_string(AdaBytes text, AdaBuffer *out)
{
	static const char special[] = "\b\f\n\r\t\"\\";

	ada_buffer_append_byte(out, '"');
	for (size_t i = 0; i < text.length; i++)
	{
		uint8_t c = text.data[i];
		const char *found;

		if (c >= ' ' && c != '"' && c != '\\')
			ada_buffer_append_byte(out, c);
		else if ((found = memchr(special, c, strlen(special))) != NULL)
			ada_buffer_printf(out, "\\%c", "bfnrt\"\\"[found - special]);
		else
			ada_buffer_printf(out, "\\u%04x", c);
	}
	ada_buffer_append_byte(out, '"');
}

static void
write_tree(const AdaJson *node, AdaBuffer *out)
{
	bool is_object = node->type == ADA_JSON_OBJECT;

	ada_check_stack_depth();
	if (node->type == ADA_JSON_STRING)
		ada_json_write_string(node->text, out);
	else if (!is_object && node->type != ADA_JSON_ARRAY)
		ada_buffer_append(out, node->text);
	else
	{
		ada_buffer_append_byte(out, is_object ? '{' : '[');
		for (const AdaJson *child = node->first; child != NULL;
			 child = child->next)
		{
			if (is_object)
			{
				ada_json_write_string(ada_bytes_of_string(child->key), out);
				ada_buffer_append_string(out, ": ");
			}
			write_tree(child, out);
			ada_buffer_append_string(out, child->next != NULL ? ", " : "");
		}
		ada_buffer_append_byte(out, is_object ? '}' : ']');
	}
}

static bool
read_document(AdaArena *scratch, const AdaField *field, const AdaJson *node,
			  AdaBuffer *out, AdaError *error)
{
	AdaBuffer text = {.arena = scratch};

	write_tree(node, &text);
	return ada_value_from_text(field, ada_buffer_bytes(&text), out, error);
}

bool
ada_json_value_read(AdaArena *scratch, const AdaJsonKey *key,
					const AdaJson *node, AdaBuffer *out, AdaError *error)
{
	const AdaField *field = key->field;
	bool is_text = ada_format_is_text(field->format);

	if (key->is_json && is_text)
		return read_document(scratch, field, node, out, error);
	if (node->type == ADA_JSON_OBJECT || node->type == ADA_JSON_ARRAY)
		return read_hex_object(scratch, field, node, out, error);
	if (node->type == ADA_JSON_TRUE || node->type == ADA_JSON_FALSE)
	{
		if (!key->is_logical)
			return ada_json_fail_value(field, node, error);
		if (node->type == ADA_JSON_TRUE || is_text)
			ada_buffer_append_byte(out, node->type == ADA_JSON_TRUE);
		return true;
	}
	if (key->is_bytes && ada_bytes_have_at(node->text, 0, "\\x"))
		return read_hex(scratch, field, node, ada_bytes_after(node->text, 2),
						out, error);
	if (is_text)
		return ada_value_from_text(field, node->text, out, error);
	return field->format == 'G' ? read_float(field, node, out, error)
								: read_integer(key, node, out, error);
}

static void
write_hex(const char *before, AdaBytes bytes, const char *after,
		  AdaBuffer *out)
{
	ada_buffer_append_string(out, before);
	for (size_t i = 0; i < 2 * bytes.length; i++)
		ada_buffer_append_byte(
			out,
			"0123456789abcdef"[bytes.data[i / 2] >> (i % 2 ? 0 : 4) & 0xF]);
	ada_buffer_append_string(out, after);
}

/* With as few digits as give the same number back. */
static void
write_float(const AdaField *field, double real, AdaBuffer *out)
{
	bool is_short = field->length == sizeof(float);
	int digits = is_short ? FLT_DIG : DBL_DIG;
	char text[32];

	if (is_short)
		real = (float) real;
	if (!isfinite(real))
	{
		ada_buffer_append_string(out, isnan(real) ? "\"NaN\""
									  : real < 0  ? "\"-Infinity\""
												  : "\"Infinity\"");
		return;
	}
	do
		snprintf(text, sizeof(text), "%.*g", digits++, real);
	while ((is_short ? strtof(text, NULL) : strtod(text, NULL)) != real &&
		   digits <= DBL_DECIMAL_DIG);
	ada_buffer_append_string(out, text);
}

/* False if the number is no moment, or none that ISO 8601 can spell. */
static bool
write_moment(const AdaField *field, AdaInteger number, AdaBuffer *out)
{
	AdaMask mask = ada_field_mask(field);
	char text[] = PICTURE;
	int start = mask == ADA_MASK_TIME ? TIME_START : 0;
	int end = (int) strlen(text);
	AdaMoment moment;
	bool exact;

	if (mask == ADA_MASK_NONE ||
		(number == 0 && ada_mask_zero_is_null(mask)) ||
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

static void
write_integer(const AdaField *field, AdaBytes stored, bool spelled_out,
			  AdaBuffer *out)
{
	AdaInteger integer;

	ada_number_to_integer(stored, &integer);
	if (spelled_out && field->natural_type == 'L' &&
		(integer == 0 || integer == 1))
		ada_buffer_append_string(out, integer == 1 ? "true" : "false");
	else if (!spelled_out || !write_moment(field, integer, out))
		ada_integer_print(integer, field->scale, out);
}

void
ada_json_value_write(AdaArena *scratch, const AdaField *field, AdaBytes stored,
					 bool spelled_out, AdaBuffer *out)
{
	AdaBuffer text = {.arena = scratch};
	AdaError ignored;

	if (stored.data == NULL)
		ada_buffer_append_string(out, "null");
	else if (ada_field_is_text(field))
	{
		if (ada_value_to_exact_text(field, stored, &text))
			ada_json_write_string(ada_buffer_bytes(&text), out);
		else
			write_hex("{\"hex\":\"", stored, "\"}", out);
	}
	else if (ada_format_is_text(field->format))
		write_hex("\"\\\\x", stored, "\"", out);
	else if (field->format == 'B' &&
			 ada_field_max_length(field) > MAX_NUMERIC_BINARY)
	{
		ada_value_export(field, 'B', field->length, &ada_default_conventions,
						 stored, &text, &ignored);
		write_hex("\"\\\\x", ada_buffer_bytes(&text), "\"", out);
	}
	else if (field->format == 'G')
		write_float(field, ada_number_to_double(stored), out);
	else
		write_integer(field, stored, spelled_out, out);
}
