/*
 * datum.c
 *	  Stored values as datums, and back.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/float.h"
#include "utils/guc.h"
#include "utils/numeric.h"
#include "utils/timestamp.h"

#include "base/host.h"
#include "table/datum.h"

#define TENTHS_PER_DAY (SECS_PER_DAY * 10)

static void
fail_to_read(const Conversion *conversion, int code, AdaBytes stored)
{
	AdaBuffer text = {.arena = current_arena()};

	ada_value_print(conversion->field, stored, &text);
	ereport(
		ERROR, errcode(code),
		errmsg("value %s of field %s is not valid for type %s",
			   ada_buffer_string(&text), field_label(conversion->field),
			   format_type_with_typemod(conversion->type, conversion->typmod)),
		errhint("Map the field to another type to see it."));
}

static Datum
text_datum(const Conversion *conversion, AdaBytes stored)
{
	AdaBytes text = ada_value_significant(conversion->field, stored);

	if (!conversion->is_plain_utf8 || !is_valid_utf8(text))
	{
		AdaBuffer decoded = {.arena = current_arena()};

		ada_code_page_decode(conversion->field->code_page, text, &decoded);
		text = text_from_engine(ada_buffer_bytes(&decoded));
	}

	if (conversion->kind == DATUM_PADDED)
		return DirectFunctionCall3(bpchar, datum_of_bytes(text),
								   Int32GetDatum(conversion->typmod),
								   BoolGetDatum(false));

	/* Not even blanks are cut: the lists would no longer say what is equal. */
	if (conversion->typmod >= 0 &&
		text.length + VARHDRSZ > (size_t) conversion->typmod &&
		pg_mbstrlen_with_len((const char *) text.data, (int) text.length) >
			conversion->typmod - VARHDRSZ)
		ereport(ERROR, errcode(ERRCODE_STRING_DATA_RIGHT_TRUNCATION),
				errmsg("value too long for type %s",
					   format_type_with_typemod(conversion->type,
												conversion->typmod)));
	return datum_of_bytes(text);
}

/* The bytes that an export would have. */
static Datum
bytea_datum(const AdaField *field, AdaBytes stored)
{
	AdaBuffer bytes = {.arena = current_arena()};
	bool is_raw =
		field->kind > ADA_SUB || (ada_field_order(field) == ADA_BY_BYTES &&
								  stored.length >= (size_t) field->length);
	AdaError error;

	if (is_raw)
		return datum_of_bytes(stored);
	if (ada_value_export(field, field->format, field->length,
						 &ada_default_conventions, stored, &bytes, &error))
		return datum_of_bytes(ada_buffer_bytes(&bytes));

	/* A number beyond its standard length takes the bytes that it needs. */
	bytes.length = 0;
	if (!ada_value_export(field, field->format, 0, &ada_default_conventions,
						  stored, &bytes, &error))
		raise_engine_error(&error);
	return datum_of_bytes(ada_buffer_bytes(&bytes));
}

static inline Datum
integer_datum(const Conversion *conversion, AdaBytes stored, bool *is_null)
{
	int64 integer;

	/* A stored integer has no more bytes than it needs. */
	if (stored.length > (size_t) conversion->typlen)
	{
		if (!conversion->hides_values)
			fail_to_read(conversion, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
						 stored);
		*is_null = true;
		return (Datum) 0;
	}
	integer = ada_number_to_int64(stored);
	if (conversion->type == INT8OID)
		return Int64GetDatum(integer);
	if (conversion->type == INT4OID)
		return Int32GetDatum((int32) integer);
	return Int16GetDatum((int16) integer);
}

static char *
integer_text(const Conversion *conversion, AdaBytes stored)
{
	AdaBuffer text = {.arena = current_arena()};
	AdaField scaled = *conversion->field;
	AdaInteger integer;

	if (!ada_number_to_integer(stored, &integer))
		fail_to_read(conversion, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE, stored);
	scaled.scale = conversion->scale;
	ada_value_print(&scaled, stored, &text);
	return (char *) ada_buffer_string(&text);
}

static Datum
numeric_datum(const Conversion *conversion, AdaBytes stored, bool *is_null)
{
	AdaInteger integer;
	Datum datum;

	*is_null = !value_is_shown(conversion, stored);
	if (*is_null)
		return (Datum) 0;
	if (conversion->max_digits >= 0 &&
		(!ada_number_to_integer(stored, &integer) ||
		 (integer < 0 ? -integer : integer) >=
			 ada_powers_of_ten[conversion->max_digits]))
		fail_to_read(conversion, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE, stored);
	if (stored.length <= sizeof(int64))
		datum = NumericGetDatum(int64_div_fast_to_numeric(
			ada_number_to_int64(stored), conversion->scale));
	else
		datum = DirectFunctionCall3(
			numeric_in, CStringGetDatum(integer_text(conversion, stored)),
			ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
	if (conversion->display_scale != conversion->scale)
		datum = DirectFunctionCall2(numeric_round, datum,
									Int32GetDatum(conversion->display_scale));
	return datum;
}

static Datum
moment_datum(const Conversion *conversion, AdaBytes stored, bool *is_null)
{
	AdaInteger number;
	AdaMoment moment = 0;

	if (conversion->mask == ADA_MASK_NATDATE && conversion->type == DATEOID &&
		stored.length <= 3)
	{
		int64 day =
			ada_number_to_int64(stored) - ADA_NATURAL_DAY_OF_1970 - EPOCH_DAYS;

		if (IS_VALID_DATE(day))
			return DateADTGetDatum(day);
	}
	*is_null = !ada_number_to_integer(stored, &number) ||
			   number < conversion->least || number > conversion->greatest ||
			   !ada_moment_of_number(conversion->mask,
									 conversion_drops_date(conversion)
										 ? number % TENTHS_PER_DAY
										 : number,
									 &moment);
	if (conversion->type == TIMEOID)
		return TimeADTGetDatum((moment % USECS_PER_DAY + USECS_PER_DAY) %
							   USECS_PER_DAY);
	if (*is_null)
		return (Datum) 0;
	if (conversion->type == DATEOID)
		return DateADTGetDatum(moment / USECS_PER_DAY - EPOCH_DAYS);
	return TimestampGetDatum(moment - EPOCH_DAYS * USECS_PER_DAY);
}

static Datum
datum_through_text(const Conversion *conversion, AdaBytes stored,
				   bool *is_null)
{
	const AdaField *field = conversion->field;
	AdaBuffer printed = {.arena = current_arena()};
	const char *text;

	if (ada_field_order(field) == ADA_BY_INTEGER &&
		stored.length <= sizeof(AdaInteger))
		text = integer_text(conversion, stored);
	else if (ada_field_order(field) == ADA_BY_FLOAT)
		text = float8out_internal(ada_number_to_double(stored));
	else
	{
		ada_value_print(field, stored, &printed);
		text = string_from_engine(ada_buffer_string(&printed));
	}

	/* Few types have an empty value. */
	*is_null = text[0] == '\0' && conversion->type != TEXTOID &&
			   conversion->type != VARCHAROID &&
			   conversion->type != BPCHAROID && conversion->type != NAMEOID &&
			   !ada_field_has(field, ADA_NC);
	return *is_null
			   ? (Datum) 0
			   : InputFunctionCall((FmgrInfo *) &conversion->input,
								   (char *) text, conversion->input_parameter,
								   conversion->typmod);
}

Datum
datum_of_value(const Conversion *conversion, AdaBytes stored, bool *is_null)
{
	*is_null = false;
	if (conversion->ninfinities > 0 && stored.data != NULL &&
		value_is_infinity(conversion, stored))
		return conversion->type == DATEOID ? DateADTGetDatum(DATEVAL_NOEND)
										   : TimestampGetDatum(DT_NOEND);
	*is_null = stored.data == NULL ||
			   (stored.length == 0 && conversion_zero_is_null(conversion));
	if (*is_null)
		return (Datum) 0;
	switch (conversion->kind)
	{
		case DATUM_TEXT:
		case DATUM_PADDED:
			return text_datum(conversion, stored);
		case DATUM_BYTEA:
			return bytea_datum(conversion->field, stored);
		case DATUM_INTEGER:
			return integer_datum(conversion, stored, is_null);
		case DATUM_NUMERIC:
			return numeric_datum(conversion, stored, is_null);
		case DATUM_FLOAT:
			return conversion->type == FLOAT4OID
					   ? Float4GetDatum((float4) ada_number_to_double(stored))
					   : Float8GetDatum(ada_number_to_double(stored));
		case DATUM_BOOLEAN:
			return BoolGetDatum(stored.length > 1 ||
								(stored.length == 1 && stored.data[0] != 0));
		case DATUM_MOMENT:
			return moment_datum(conversion, stored, is_null);
		default:
			return datum_through_text(conversion, stored, is_null);
	}
}

static AdaBytes
stored_number(AdaNumber number)
{
	return ada_bytes_copy(current_arena(), ada_number_bytes(&number));
}

/* No field holds more digits, so none need ever be written into a buffer. */
static Placement
place_integer(AdaInteger integer, bool is_exact, AdaBytes *stored)
{
	if ((integer > PG_INT64_MAX || integer < PG_INT64_MIN) &&
		(integer < 0 ? -integer : integer) >=
			ada_powers_of_ten[ADA_MAX_DIGITS])
		return integer < 0 ? PLACED_BELOW_ALL : PLACED_ABOVE_ALL;
	*stored = stored_number(ada_number_of_integer(integer));
	return is_exact ? PLACED_AT : PLACED_AFTER;
}

static Placement
place_decimal(const Conversion *conversion, const char *text, AdaBytes *stored)
{
	AdaInteger integer;
	AdaDecimalFit fit = ada_integer_parse(ada_bytes_of_string(text),
										  conversion->scale, &integer);

	/* NaN sorts above Infinity. */
	if (fit == ADA_DECIMAL_MALFORMED)
		return text[0] == '-' ? PLACED_BELOW_ALL : PLACED_ABOVE_ALL;
	return place_integer(integer, fit == ADA_DECIMAL_EXACT, stored);
}

static Placement
place_number(const Conversion *conversion, Oid type, Datum datum,
			 AdaBytes *stored)
{
	int64 integer;

	if (type == NUMERICOID)
		return place_decimal(
			conversion,
			DatumGetCString(DirectFunctionCall1(numeric_out, datum)), stored);
	integer = type == INT8OID   ? DatumGetInt64(datum)
			  : type == INT4OID ? DatumGetInt32(datum)
								: DatumGetInt16(datum);
	if (conversion->scale > 0)
		return place_decimal(conversion, psprintf(INT64_FORMAT, integer),
							 stored);
	return place_integer(integer, true, stored);
}

bool
datum_is_infinity(Oid type, Datum datum)
{
	return type == DATEOID ? DATE_IS_NOEND(DatumGetDateADT(datum))
						   : TIMESTAMP_IS_NOEND(DatumGetTimestamp(datum));
}

static Placement
place_moment(const Conversion *conversion, Oid type, Datum datum,
			 AdaBytes *stored)
{
	AdaInteger moment;
	AdaInteger number;
	bool is_exact;

	if (conversion_drops_date(conversion) &&
		DatumGetTimeADT(datum) == USECS_PER_DAY)
		return PLACED_ABOVE_ALL;
	if (conversion_drops_date(conversion))
		moment =
			DatumGetTimeADT(datum) - ADA_NATURAL_DAY_OF_1970 * USECS_PER_DAY;
	else if (type == TIMEOID)
		moment = DatumGetTimeADT(datum);
	else if (type == DATEOID)
		moment =
			((AdaInteger) DatumGetDateADT(datum) + EPOCH_DAYS) * USECS_PER_DAY;
	else
		moment =
			(AdaInteger) DatumGetTimestamp(datum) + EPOCH_DAYS * USECS_PER_DAY;

	/* The infinities fall out here too. */
	if (moment > PG_INT64_MAX || moment < MIN_TIMESTAMP ||
		!ada_number_of_moment(conversion->mask, (AdaMoment) moment, &number,
							  &is_exact))
		return moment < 0 ? PLACED_BELOW_ALL : PLACED_ABOVE_ALL;
	return place_integer(number, is_exact, stored);
}

/*
 * Could other stored text read as this UTF-8 does?  What is no character reads
 * as U+FFFD or as a question mark, and EUC_JP has one code for two broken
 * bars.
 */
static bool
has_look_alikes(AdaBytes text)
{
	const char *full_width_bar = "\xEF\xBF\xA4";

	if (GetDatabaseEncoding() == PG_UTF8 &&
		memchr(text.data, ADA_REPLACEMENT_UTF8[0], text.length) == NULL)
		return false;
	return !is_valid_utf8(text) ||
		   memmem(text.data, text.length, ADA_REPLACEMENT_UTF8,
				  strlen(ADA_REPLACEMENT_UTF8)) != NULL ||
		   (database_lacks_replacement_character() &&
			memchr(text.data, '?', text.length) != NULL) ||
		   (GetDatabaseEncoding() == PG_EUC_JP &&
			memmem(text.data, text.length, full_width_bar,
				   strlen(full_width_bar)) != NULL);
}

/* Blanks are kept: to SQL, 'ab ' is not 'ab'. */
static Placement
place_text(const Conversion *conversion, AdaBytes text, AdaBytes *stored)
{
	const AdaCodePage *page = conversion->field->code_page;
	AdaBuffer encoded = {.arena = current_arena()};

	if (!text_survives_engine(text))
		return PLACED_UNKNOWN;
	text = text_to_engine(text);
	if (has_look_alikes(text))
		return PLACED_UNKNOWN;
	*stored = text;
	if (page->kind == ADA_PAGE_UTF8)
		return PLACED_AT;
	if (!ada_code_page_encode(page, text, &encoded))
		return PLACED_APART;
	*stored = ada_buffer_bytes(&encoded);
	return PLACED_AT;
}

/* Only to char(n) do the blanks at the end mean nothing. */
static AdaBytes
text_to_compare(Oid type, Datum datum)
{
	AdaBytes text = type == NAMEOID
						? ada_bytes_of_string(NameStr(*DatumGetName(datum)))
						: bytes_of_datum(datum);

	if (type == BPCHAROID)
		text.length = bpchartruelen((char *) text.data, (int) text.length);
	return text;
}

static AdaBytes
import_value(const AdaField *field, char format, AdaBytes bytes)
{
	AdaBuffer stored = {.arena = current_arena()};
	AdaError error;

	if (!ada_value_import(field, format, &ada_default_conventions, bytes,
						  &stored, &error))
		raise_engine_error(&error);
	return ada_buffer_bytes(&stored);
}

/* A field of fixed length reads padded to it, but a value can be longer. */
static Placement
place_bytes(const AdaField *field, AdaBytes bytes, AdaBytes *stored)
{
	*stored = bytes;
	if (field->length == 0)
		return PLACED_AT;
	if (bytes.length < (size_t) field->length)
		return PLACED_APART;
	if (bytes.length > (size_t) field->length || ada_field_has(field, ADA_NB))
		return PLACED_UNKNOWN;
	*stored = import_value(field, field->format, bytes);
	return PLACED_AT;
}

bool
conversion_compares_with(const Conversion *conversion, Oid type)
{
	switch (conversion->kind)
	{
		case DATUM_TEXT:
		case DATUM_PADDED:
			return type == TEXTOID || type == VARCHAROID || type == NAMEOID ||
				   (type == BPCHAROID &&
					!ada_field_has(conversion->field, ADA_NB));
		case DATUM_THROUGH_TEXT:
			return type == conversion->type && conversion->has_one_spelling;
		case DATUM_INTEGER:
		case DATUM_NUMERIC:
			return type == INT2OID || type == INT4OID || type == INT8OID ||
				   type == NUMERICOID;
		case DATUM_FLOAT:
			return type == FLOAT4OID || type == FLOAT8OID;
		case DATUM_MOMENT:
			/* Any other mixture depends on the time zone. */
			return type == conversion->type ||
				   (type == DATEOID && conversion->type == TIMESTAMPOID) ||
				   (type == TIMESTAMPOID && conversion->type == DATEOID);
		default:
			return type == BYTEAOID && conversion->kind == DATUM_BYTEA;
	}
}

Placement
place_datum(const Conversion *conversion, Oid type, Datum datum,
			AdaBytes *stored)
{
	switch (conversion->kind)
	{
		case DATUM_TEXT:
		case DATUM_PADDED:
			return place_text(conversion, text_to_compare(type, datum),
							  stored);
		case DATUM_THROUGH_TEXT:
			return place_text(conversion,
							  ada_bytes_of_string(OutputFunctionCall(
								  (FmgrInfo *) &conversion->output, datum)),
							  stored);
		case DATUM_BYTEA:
			return place_bytes(conversion->field, bytes_of_datum(datum),
							   stored);
		case DATUM_INTEGER:
		case DATUM_NUMERIC:
			return place_number(conversion, type, datum, stored);
		case DATUM_FLOAT:
			*stored = stored_number(ada_number_of_double(
				type == FLOAT4OID ? DatumGetFloat4(datum)
								  : DatumGetFloat8(datum)));
			return PLACED_AT;
		case DATUM_MOMENT:
			return place_moment(conversion, type, datum, stored);
		default:
			return PLACED_UNKNOWN;
	}
}

static AdaBytes
import_text(const AdaField *field, AdaBytes text)
{
	AdaBytes stored;

	/* Such a database vouches for no encoding, and we take it for UTF-8. */
	if (GetDatabaseEncoding() == PG_SQL_ASCII)
		pg_verify_mbstr(PG_UTF8, (const char *) text.data, (int) text.length,
						false);
	stored = import_value(field, 'W', text_to_engine(text));

	/* The conversion has refused what Unicode lacks. */
	if (pg_database_encoding_max_length() > 1 && !text_survives_engine(text))
		ereport(
			ERROR, errcode(ERRCODE_UNTRANSLATABLE_CHARACTER),
			errmsg("value of field %s would not read back as it was given",
				   field_label(field)),
			errdetail(
				"Encoding \"%s\" has another code for one of its characters, and Unicode does not tell the two apart.",
				GetDatabaseEncodingName()));
	return stored;
}

static void
require_exact(const Conversion *conversion, Placement placement)
{
	bool is_moment = conversion->kind == DATUM_MOMENT;
	int code = is_moment ? ERRCODE_DATETIME_FIELD_OVERFLOW
						 : ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;

	if (placement == PLACED_AFTER)
		ereport(
			ERROR, errcode(code),
			errmsg("value is too precise for field %s",
				   field_label(conversion->field)),
			is_moment ? errdetail("The field has the mask %s.",
								  ada_masks[conversion->mask].name)
					  : errdetail("The field has %d decimal places.",
								  conversion->scale),
			errhint("Round the value, or give the column a type that does."));
	if (placement != PLACED_AT)
		ereport(ERROR, errcode(code),
				errmsg("value out of range for field %s",
					   field_label(conversion->field)));
}

/* The geometric types round their text if extra_float_digits says so. */
static char *
exact_text(const Conversion *conversion, Datum datum)
{
	FmgrInfo *output = (FmgrInfo *) &conversion->output;
	char *text;
	int level;

	if (extra_float_digits > 0)
		return OutputFunctionCall(output, datum);
	level = NewGUCNestLevel();
	(void) set_config_option("extra_float_digits", "1", PGC_USERSET,
							 PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
	text = OutputFunctionCall(output, datum);
	AtEOXact_GUC(true, level);
	return text;
}

static AdaBytes
value_through_text(const Conversion *conversion, Datum datum)
{
	const AdaField *field = conversion->field;
	char *text = exact_text(conversion, datum);
	AdaBytes stored = ADA_EMPTY;

	if (ada_field_order(field) == ADA_BY_FLOAT)
		return stored_number(ada_number_of_double(DatumGetFloat8(
			DirectFunctionCall1(float8in, CStringGetDatum(text)))));
	if (ada_field_is_text(field))
		return import_text(field, ada_bytes_of_string(text));
	if (ada_field_order(field) == ADA_BY_BYTES)
		return import_value(field, field->format,
							bytes_of_datum(DirectFunctionCall1(
								byteain, CStringGetDatum(text))));
	datum =
		DirectFunctionCall3(numeric_in, CStringGetDatum(text),
							ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
	require_exact(conversion,
				  place_number(conversion, NUMERICOID, datum, &stored));
	return stored;
}

AdaBytes
value_of_datum(const Conversion *conversion, Datum datum)
{
	const AdaField *field = conversion->field;
	AdaBytes stored = ADA_EMPTY;
	Placement placement;

	switch (conversion->kind)
	{
		case DATUM_TEXT:
		case DATUM_PADDED:
			return import_text(field, bytes_of_datum(datum));
		case DATUM_BYTEA:
			return import_value(field, field->format, bytes_of_datum(datum));
		case DATUM_BOOLEAN:
			return DatumGetBool(datum)
					   ? ada_bytes("\1", 1)
					   : ada_bytes("", ada_field_order(field) == ADA_BY_BYTES);
		case DATUM_THROUGH_TEXT:
			return value_through_text(conversion, datum);
		default:
			if (conversion->ninfinities > 0 &&
				datum_is_infinity(conversion->type, datum))
				return conversion->infinities[0];
			placement =
				place_datum(conversion, conversion->type, datum, &stored);
			if (placement == PLACED_AT && stored.length == 0 &&
				conversion_zero_is_null(conversion))
				placement = PLACED_BELOW_ALL;
			require_exact(conversion, placement);
			return stored;
	}
}
