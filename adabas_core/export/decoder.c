/*
 * decoder.c
 *	  From the bytes of one decompressed record to a builder.
 *
 *	record		= [isn] (field | group)...	in FDT order
 *	group		= count (field...)...		a PE; plain groups add nothing
 *	field		= value | count value...	the latter for MU
 *	value		= [indicator] [length] bytes [daylight]
 *
 * The indicator belongs to NC fields, and is 0000 or FFFF.  The length belongs
 * to variable fields, and counts itself.  The daylight-saving offset belongs
 * to TZ fields.  Logically deleted fields are left out.  A format buffer
 * replaces all of this but the ISN.
 */
#include "export/decoder.h"

#include <stdlib.h>

/* No transfer of text makes lines of more. */
#define MAX_PADDED_LENGTH ((size_t) 1024 * 1024)

/* No zone has saved more than two hours. */
#define MAX_DAYLIGHT 7200

/* One pass over a record. */
typedef struct Pass
{
	AdaDecoder *decoder;
	AdaBytes record;
	size_t at;         /* can pass the end while measuring */
	bool is_measuring; /* so values are skipped */
	bool saw_value;    /* one that is not empty */
	AdaError *error;
} Pass;

static bool
blame(Pass *pass, size_t length)
{
	pass->decoder->fault_offset = pass->at - length;
	pass->decoder->fault_length = length;
	return false;
}

static bool
fail_short(Pass *pass, const AdaField *field, size_t wanted)
{
	size_t left = pass->record.length - ADA_MIN(pass->at, pass->record.length);

	if (field == NULL)
		ada_error_set(pass->error, ADA_RSP_BUFFER_TOO_SHORT,
					  "record ends within its ISN");
	else
		ada_error_set(pass->error, ADA_RSP_BUFFER_TOO_SHORT,
					  "record ends within field %s",
					  ada_field_label(field).text);
	ada_error_detail(pass->error, "Only %zu of %zu bytes are there.", left,
					 wanted);
	pass->at = pass->record.length;
	return blame(pass, left);
}

static inline bool
take_unsigned(Pass *pass, const AdaField *field, size_t width,
			  uint32_t *number)
{
	if (pass->at + width > pass->record.length)
		return fail_short(pass, field, width);
	*number = ada_unsigned_read(pass->record.data + pass->at, width,
								pass->decoder->conventions.little_endian);
	pass->at += width;
	return true;
}

static bool
fail_prefix(Pass *pass, const AdaField *field, const char *what, size_t width)
{
	ada_error_set(pass->error, ADA_RSP_DATA, "invalid %s in field %s", what,
				  ada_field_label(field).text);
	return blame(pass, width);
}

static bool
take_indicator(Pass *pass, const AdaField *field, bool *is_null)
{
	uint32_t indicator = 0;

	if (pass->is_measuring)
	{
		pass->at += ADA_INDICATOR_BYTES;
		return true;
	}
	if (!take_unsigned(pass, field, ADA_INDICATOR_BYTES, &indicator))
		return false;
	*is_null = indicator == ADA_INDICATOR_NULL;
	return *is_null || indicator == 0 ||
		   fail_prefix(pass, field, "null indicator", ADA_INDICATOR_BYTES);
}

static bool
take_length(Pass *pass, const AdaField *field, size_t *length)
{
	size_t width = ada_field_prefix_length(field);
	uint32_t prefix = 0;

	if (!take_unsigned(pass, field, width, &prefix))
		return false;
	*length = prefix - width;
	return (prefix >= width && *length <= ADA_MAX_RECORD_LENGTH) ||
		   fail_prefix(pass, field, "length", width);
}

static inline bool
import_value(Pass *pass, const AdaField *field, int occurrence, int number,
			 AdaBytes bytes)
{
	AdaDecoder *decoder = pass->decoder;
	size_t length = bytes.length;

	/* A W field of odd length has half a blank left over in UTF-16. */
	if (field->format == 'W' && decoder->conventions.utf16 &&
		field->length % 2 == 1 && (bytes.data[length - 1] & ~' ') == 0)
		bytes.length--;
	if (!ada_builder_import(decoder->builder, field, occurrence, number,
							field->format, &decoder->conventions, bytes,
							pass->error))
		return blame(pass, length);
	if (field->format == 'U' && length > 0)
		decoder->foreign_zones +=
			(bytes.data[0] >= 0x80) != decoder->fdt->code_page->is_ebcdic;
	if (!pass->saw_value)
		pass->saw_value =
			ada_builder_value(decoder->builder, field, occurrence, number)
				.length > 0;
	return true;
}

/* Takes what follows a TZ value, and turns that from local time into UTC. */
static bool
finish_time(Pass *pass, const AdaField *field, int occurrence, int number,
			size_t length)
{
	AdaDecoder *decoder = pass->decoder;
	uint32_t bits = 0;
	AdaNumber utc;
	AdaBytes local;
	int daylight;

	if (decoder->layout.daylight_offsets)
	{
		if (pass->is_measuring)
			pass->at += ADA_DAYLIGHT_BYTES;
		else if (!take_unsigned(pass, field, ADA_DAYLIGHT_BYTES, &bits))
			return false;
		length = ADA_DAYLIGHT_BYTES;
	}
	daylight = (int16_t) bits;
	if (abs(daylight) > MAX_DAYLIGHT || daylight % 60 != 0)
		return fail_prefix(pass, field, "daylight-saving offset",
						   ADA_DAYLIGHT_BYTES);
	local = ada_builder_value(decoder->builder, field, occurrence, number);
	return decoder->zone == NULL || local.length == 0 ||
		   (ada_shift_exported_time(field, decoder->zone, true, local, &utc,
									&daylight, pass->error) &&
			ada_builder_set(decoder->builder, field, occurrence, number,
							ada_number_bytes(&utc), pass->error)) ||
		   blame(pass, length);
}

static inline bool
take_value(Pass *pass, const AdaField *field, int occurrence, int number)
{
	size_t length = field->length;
	bool is_null = false;

	if (ada_layout_has_indicator(&pass->decoder->layout, field) &&
		!take_indicator(pass, field, &is_null))
		return false;
	if (length == 0 && !take_length(pass, field, &length))
		return false;
	if (pass->at + length > pass->record.length && !pass->is_measuring)
		return fail_short(pass, field, length);
	pass->at += length;
	return (pass->is_measuring || is_null ||
			import_value(
				pass, field, occurrence, number,
				ada_bytes(pass->record.data + pass->at - length, length))) &&
		   (!ada_field_has(field, ADA_TZ) ||
			finish_time(pass, field, occurrence, number, length));
}

/* Also says whether the empty slots at the end are mere padding. */
static inline bool
take_count(Pass *pass, const AdaField *field, int *count, bool *is_padded)
{
	const AdaLayout *layout = &pass->decoder->layout;
	uint32_t number = ada_layout_slots(layout, field);

	*is_padded = number > 0;
	if (number == 0 &&
		!take_unsigned(pass, field, layout->count_bytes, &number))
		return false;
	*is_padded |= number == 1 && layout->empty_count == 1;
	*count = (int) number;
	return number <= ADA_MAX_OCCURRENCES ||
		   fail_prefix(pass, field, "count", layout->count_bytes);
}

static bool
take_values(Pass *pass, const AdaField *field, int occurrence)
{
	AdaRecordBuilder *builder = pass->decoder->builder;
	bool is_padded;
	int count;

	if (!take_count(pass, field, &count, &is_padded))
		return false;

	/* Detection tries many a wrong layout, under which counts are vast. */
	if (pass->is_measuring && field->length > 0 &&
		!ada_field_has(field, ADA_NC | ADA_TZ))
	{
		pass->at += (size_t) count * field->length;
		return true;
	}
	for (int number = 1; number <= count; number++)
	{
		if (!take_value(pass, field, occurrence, number))
			return false;
	}
	if (pass->is_measuring || !is_padded)
		return true;
	while (count > 0 &&
		   ada_builder_value(builder, field, occurrence, count).length == 0)
		ada_builder_cut(builder, field, occurrence, --count);
	return true;
}

static inline bool
take_field(Pass *pass, const AdaField *field, int occurrence)
{
	if (ada_field_has(field, ADA_DELF))
		return true;
	return field->is_multiple ? take_values(pass, field, occurrence)
							  : take_value(pass, field, occurrence, 1);
}

static bool
has_members_of_fixed_length(const AdaField *group)
{
	for (int m = 0; m < group->nmembers; m++)
	{
		if (group->members[m]->is_multiple || group->members[m]->length == 0)
			return false;
	}
	return true;
}

static bool
take_group(Pass *pass, const AdaField *group)
{
	bool is_padded;
	int count;
	int used = 0;

	if (ada_field_has(group, ADA_DELF))
		return true;
	if (!take_count(pass, group, &count, &is_padded))
		return false;
	for (int occurrence = 1; occurrence <= count; occurrence++)
	{
		size_t start = pass->at;

		ada_check_interrupts();
		pass->saw_value = !is_padded;
		for (int m = 0; m < group->nmembers; m++)
		{
			if (!take_field(pass, group->members[m], occurrence))
				return false;
		}
		if (pass->saw_value)
			used = occurrence;

		/* As in take_values, a vast count must not cost its length. */
		if (pass->is_measuring && has_members_of_fixed_length(group))
		{
			pass->at += (pass->at - start) * (count - 1);
			break;
		}
	}

	/* Outside a group nobody asks, so spare import_value the look. */
	pass->saw_value = true;
	ada_builder_set_occurrences(pass->decoder->builder, group, used);
	return true;
}

static bool
take_formatted(Pass *pass)
{
	AdaDecoder *decoder = pass->decoder;
	AdaFormatOutcome outcome;
	bool ok = ada_format_buffer_apply(decoder->format,
									  ada_bytes_after(pass->record, pass->at),
									  decoder->builder, &outcome, pass->error);

	pass->at += outcome.offset;
	return ok || blame(pass, 0);
}

static bool
take_isn(Pass *pass)
{
	AdaIsn *isn = &pass->decoder->isn;

	if (!take_unsigned(pass, NULL, ADA_ISN_BYTES, isn))
		return false;
	if (pass->is_measuring || (*isn > 0 && *isn <= ADA_MAX_ISN))
		return true;
	ada_error_set_because(pass->error, ADA_RSP_ISN, ADA_CAUSE_OUT_OF_RANGE,
						  "ISN %u is out of range", *isn);
	return blame(pass, ADA_ISN_BYTES);
}

static bool
take_record(Pass *pass)
{
	AdaDecoder *decoder = pass->decoder;
	const AdaFdt *fdt = decoder->fdt;

	ada_builder_clear(decoder->builder);
	decoder->isn = 0;
	if (decoder->layout.with_isn && !take_isn(pass))
		return false;
	if (decoder->format != NULL)
		return take_formatted(pass);
	for (int i = 0; i < fdt->nslots; i++)
	{
		const AdaField *field = fdt->slots[i];

		if (field->kind == ADA_ELEMENTARY ? !take_field(pass, field, 1)
										  : !take_group(pass, field))
			return false;
	}
	return true;
}

bool
ada_is_padding(const AdaCodePage *page, AdaBytes bytes)
{
	for (size_t i = 0; i < bytes.length; i++)
	{
		if (bytes.data[i] != page->blank && bytes.data[i] != 0)
			return false;
	}
	return true;
}

/*
 * ADACMP ignores whatever follows the fields of a fixed-length record.  Under
 * other structures the length may have been detected, so we are stricter.
 */
static bool
may_ignore_rest(const AdaDecoder *decoder, AdaBytes record, size_t at)
{
	return record.length == (size_t) decoder->layout.record_length &&
		   (decoder->layout.structure == ADA_FIXED ||
			ada_is_padding(decoder->fdt->code_page,
						   ada_bytes_after(record, at)));
}

static AdaBytes
with_lost_blanks(AdaDecoder *decoder, AdaBytes record)
{
	size_t length;

	if (ada_measure(decoder, record, &length) != ADA_MEASURED ||
		length <= record.length || length > MAX_PADDED_LENGTH)
		return record;
	ada_buffer_assign(&decoder->padded, record);
	ada_buffer_fill(&decoder->padded, decoder->fdt->code_page->blank,
					length - record.length);
	return ada_buffer_bytes(&decoder->padded);
}

bool
ada_decode(AdaDecoder *decoder, AdaBytes record, AdaError *error)
{
	Pass pass = {.decoder = decoder, .saw_value = true, .error = error};
	size_t surplus;

	if (decoder->layout.short_records)
		record = with_lost_blanks(decoder, record);
	pass.record = record;
	if (!take_record(&pass))
		return false;
	surplus = record.length - pass.at;
	if (surplus == 0 || may_ignore_rest(decoder, record, pass.at))
		return true;
	ada_error_set(error, ADA_RSP_DATA,
				  "record has %zu more %s than its fields take", surplus,
				  surplus == 1 ? "byte" : "bytes");
	pass.at = record.length;
	return blame(&pass, surplus);
}

AdaMeasure
ada_measure(AdaDecoder *decoder, AdaBytes bytes, size_t *length)
{
	AdaError error;
	Pass pass = {.decoder = decoder,
				 .record = bytes,
				 .is_measuring = true,
				 .error = &error};

	*length = decoder->fixed_length;
	if (*length > 0)
		return ADA_MEASURED;
	if (!take_record(&pass))
		return error.response == ADA_RSP_BUFFER_TOO_SHORT
				   ? ADA_MEASURE_NEEDS_MORE
				   : ADA_MEASURE_INVALID;
	*length = pass.at;
	return ADA_MEASURED;
}

/* The most bytes that a field or PE group can take, which can be vast. */
static double
longest(const AdaLayout *layout, const AdaField *field, bool *is_fixed)
{
	int slots = ada_layout_slots(layout, field);
	double length = field->length;

	if (ada_field_has(field, ADA_DELF))
		return 0;
	if (ada_layout_has_daylight(layout, field))
		length += ADA_DAYLIGHT_BYTES;
	for (int m = 0; m < field->nmembers; m++)
		length += longest(layout, field->members[m], is_fixed);
	if (ada_layout_has_indicator(layout, field))
		length += ADA_INDICATOR_BYTES;
	if (field->kind == ADA_ELEMENTARY && field->length == 0)
	{
		/* UTF-16 can double a value. */
		length += ada_field_prefix_length(field) +
				  2.0 * (double) ada_field_max_length(field);
		*is_fixed = false;
	}
	if (field->kind == ADA_ELEMENTARY && !field->is_multiple)
		return length;
	if (slots > 0)
		return length * slots;
	*is_fixed = false;
	return layout->count_bytes +
		   length *
			   (layout->count_bytes == 1 ? UINT8_MAX : ADA_MAX_OCCURRENCES);
}

static void
work_out_lengths(AdaDecoder *decoder)
{
	double length = decoder->layout.with_isn ? ADA_ISN_BYTES : 0;
	bool is_fixed = true;
	size_t formatted;

	if (decoder->format == NULL)
	{
		for (int i = 0; i < decoder->fdt->nslots; i++)
			length +=
				longest(&decoder->layout, decoder->fdt->slots[i], &is_fixed);
	}
	else
	{
		is_fixed = ada_format_buffer_fixed_length(decoder->format, &formatted);
		length += (double) (is_fixed ? formatted : ADA_MAX_RECORD_LENGTH);
	}
	decoder->max_length = (size_t) ADA_MIN(length, ADA_MAX_RECORD_LENGTH);
	decoder->fixed_length = is_fixed ? decoder->max_length : 0;
}

AdaDecoder *
ada_decoder_create(AdaArena *arena, const AdaFdt *fdt, const AdaLayout *layout,
				   AdaError *error)
{
	AdaDecoder *decoder = ada_alloc(arena, sizeof(AdaDecoder));
	AdaFormatOptions options;

	decoder->fdt = fdt;
	decoder->layout = *layout;
	decoder->builder = ada_builder_for_export(arena, fdt);
	decoder->padded.arena = arena;
	decoder->has_raw_bytes = ada_layout_has_raw_bytes(layout, fdt);
	if (!ada_layout_open(arena, layout, fdt, ADA_FORMAT_LOAD, &options,
						 &decoder->format, error))
		return NULL;
	decoder->conventions = options.conventions;
	decoder->zone = options.zone;
	work_out_lengths(decoder);
	return decoder;
}
