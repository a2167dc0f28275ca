/*
 * program_values.c
 *	  Values as programs write them, in constants and in host variables.
 *
 * Any value can be given as SQL would take it for the field's column.  But a
 * program has a date as the number that Adabas stores, so digits mean that.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/lsyscache.h"

#include "base/host.h"
#include "native/program_values.h"

/* No day of Natural's has so many digits, so they can only be YYYYMMDD. */
#define DIGITS_OF_A_DATE 8

bool
is_stored_moment(const Conversion *conversion, const char *text,
				 AdaBytes *stored)
{
	const char *digits = text + strspn(text, " 0");
	size_t length = strspn(digits, "0123456789");
	AdaInteger integer = 0;
	AdaNumber number;

	if (conversion->kind != DATUM_MOMENT || length > ADA_MAX_DIGITS ||
		digits[length + strspn(digits + length, " ")] != '\0' ||
		(conversion->mask == ADA_MASK_NATDATE && length == DIGITS_OF_A_DATE))
		return false;
	for (size_t i = 0; i < length; i++)
		integer = integer * 10 + (digits[i] - '0');
	number = ada_number_of_integer(integer);
	*stored = ada_bytes_copy(current_arena(), ada_number_bytes(&number));
	return true;
}

const char *
input_text(const Conversion *conversion, const char *text, bool is_written)
{
	AdaBytes stored;
	bool is_null;
	Datum moment;

	if (!is_stored_moment(conversion, text, &stored))
		return text;
	if (stored.length == 0 && conversion_zero_is_null(conversion))
		return is_written ? NULL : "-infinity";
	moment = datum_of_value(conversion, stored, &is_null);
	if (is_null)
		ereport(ERROR, errcode(ERRCODE_DATETIME_FIELD_OVERFLOW),
				errmsg("%s is no date or time of field %s", text,
					   field_label(conversion->field)));
	return JsonEncodeDateTime(NULL, moment, conversion->type, NULL);
}

Datum
datum_of_text(Oid type, const char *text)
{
	Oid input;
	Oid parameter;

	getTypeInputInfo(type, &input, &parameter);
	return OidInputFunctionCall(input, (char *) text, parameter, -1);
}

void
check_written_text(const Conversion *conversion, const char *text)
{
	(void) value_of_datum(conversion, datum_of_text(conversion->type, text));
}

static bool
has_only_characters(const AdaField *super)
{
	for (int i = 0; i < super->nparts; i++)
	{
		if (!ada_field_is_text(super->parts[i].parent) &&
			super->parts[i].parent->format != 'U')
			return false;
	}
	return true;
}

/* As adabas_histogram shows it; or in hexadecimal, if it has binary parts. */
static AdaBytes
super_value(const AdaField *field, const char *text)
{
	AdaBytes given = text_to_engine(ada_bytes_of_string(text));
	AdaBuffer value = {.arena = current_arena()};
	AdaValueSet from_here_on;
	AdaError error;

	if (strncmp(text, "\\x", 2) == 0 && !has_only_characters(field))
		return bytes_of_datum(datum_of_text(BYTEAOID, text));
	while (given.length > 0 && given.data[given.length - 1] == ' ')
		given.length--;
	if (!ada_set_of_super_bound(current_arena(), field, ADA_GE, given, true,
								&from_here_on, &error))
		raise_engine_error(&error);
	ada_buffer_append(&value, from_here_on.ranges[0].low.value);
	while (field->format != 'U' && field->format != 'P' &&
		   value.length < (size_t) field->length)
		ada_buffer_append(&value, ada_bytes(&field->code_page->blank, 1));
	return ada_buffer_bytes(&value);
}

void
append_search_value(const Conversion *conversion, const char *text,
					AdaBuffer *buffer)
{
	const AdaField *field = conversion->field;
	AdaBytes stored;
	AdaError error;

	if (field->kind == ADA_SUPER)
		stored = super_value(field, text);
	else if (!is_stored_moment(conversion, text, &stored))
		stored =
			value_of_datum(conversion, datum_of_text(conversion->type, text));
	if (!ada_value_export(field, field->format, ADA_WITH_LENGTH,
						  &ada_default_conventions, stored, buffer, &error))
		raise_engine_error(&error);
}

void
describe_value(void *word)
{
	const AdaSqlWord *value = word;

	if (value->is_variable)
		errcontext("variable :%s at line %d, position %d of the statement",
				   printable(value->text), value->line, value->position);
	else
		errcontext("constant at line %d, position %d of the statement",
				   value->line, value->position);
}
