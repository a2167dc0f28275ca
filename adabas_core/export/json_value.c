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
#include "record/field_value.h"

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

static bool
fail_time(const AdaJsonKey *key, const AdaJson *node, AdaError *error)
{
	const char *text = (const char *) node->text.data;
	AdaInteger number;
	bool has_offset;

	ada_json_fail_value(key->field, node, error);
	if (ada_json_time_read(key, &(AdaJsonTimes){.month_first = true}, text,
						   &number, &has_offset) ||
		ada_json_time_read(key, &(AdaJsonTimes){.month_first = false}, text,
						   &number, &has_offset))
		ada_error_hint(
			error,
			"Set option \"date_order\" to 'dmy' if the day comes first, or to 'mdy' if the month does.");
	return false;
}

static bool
read_integer(const AdaJsonKey *key, const AdaJsonTimes *times,
			 const AdaJson *node, AdaBuffer *out, AdaError *error)
{
	const AdaField *field = key->field;
	AdaInteger integer = 0;
	bool has_offset = false;
	int daylight = 0;
	AdaNumber number;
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
	if (fit == ADA_DECIMAL_MALFORMED && key->mask == ADA_MASK_NONE)
		return ada_json_fail_value(field, node, error);
	if (fit == ADA_DECIMAL_MALFORMED &&
		!ada_json_time_read(key, times, (const char *) node->text.data,
							&integer, &has_offset))
		return fail_time(key, node, error);
	number = ada_number_of_integer(integer);
	if (times->zone != NULL && ada_field_has(field, ADA_TZ) && !has_offset &&
		!ada_shift_exported_time(field, times->zone, true,
								 ada_number_bytes(&number), &number, &daylight,
								 error))
		return false;
	ada_buffer_append(out, ada_number_bytes(&number));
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
		else if ((found = strchr(special, c)) != NULL && c != 0)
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
					const AdaJsonTimes *times, const AdaJson *node,
					AdaBuffer *out, AdaError *error)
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
								: read_integer(key, times, node, out, error);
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
	char text[40];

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

static void
write_integer(const AdaField *field, AdaBytes stored, bool spelled_out,
			  AdaBuffer *out)
{
	AdaInteger integer;

	ada_number_to_integer(stored, &integer);
	if (spelled_out && field->natural_type == 'L' &&
		(integer == 0 || integer == 1))
		ada_buffer_append_string(out, integer == 1 ? "true" : "false");
	else if (!spelled_out || !ada_json_time_write(field, integer, out))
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
		ada_value_export(
			field, 'B',
			ada_value_fits(field, stored, &ignored) ? field->length : 0,
			&ada_default_conventions, stored, &text, &ignored);
		write_hex("\"\\\\x", ada_buffer_bytes(&text), "\"", out);
	}
	else if (field->format == 'G')
		write_float(field, ada_number_to_double(stored), out);
	else
		write_integer(field, stored, spelled_out, out);
}
