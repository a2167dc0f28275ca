/*
 * remote_format.c
 *	  Asking a running Adabas for some fields, and making a stored record of
 *	  what it sends.
 *
 * The format buffer has, for each field in the order of the record:
 *
 *	a plain field		AA,0,A			after AAS if it can be NULL
 *	an MU field			MFC,4,B,MF1-N,0,A
 *	a PE group			GBC,4,B			then each member as BA1-N,0,A
 *	an MU field in it	CB1C,4,B,CB1(1-N),0,A,CB2C,4,B,CB2(1-N),0,A ...
 *
 * Values come with their lengths, because one can be longer than its field's
 * standard length, and Adabas would silently cut it.
 */
#include "network/remote.h"

#define COUNT_LENGTH 4
#define INDICATOR_LENGTH 2

/* For a guess at the length of a record. */
#define USUAL_REPEATS 4
#define USUAL_VARIABLE_LENGTH 200

struct AdaRemoteFormat
{
	const AdaFdt *fdt;
	const AdaField *descriptor; /* of a histogram; else NULL */
	bool *is_wanted;            /* by AdaField.index; PE groups too */
	AdaRecordBuilder *builder;
	AdaBuffer value;
};

typedef struct Taking
{
	AdaRemoteFormat *format;
	AdaBytes *bytes;
	AdaError *error;
} Taking;

/* A group stands for its members, and a derived field for its parents. */
static void
want(AdaRemoteFormat *format, const AdaField *field, bool with_members)
{
	for (int i = 0; i < field->nparts; i++)
		want(format, field->parts[i].parent, false);
	for (int i = 0; with_members && i < field->nmembers; i++)
		want(format, field->members[i], false);
	if (field->kind == ADA_PERIODIC_GROUP || ada_field_is_in_use(field))
		format->is_wanted[field->index] = true;
	if (field->periodic != NULL)
		format->is_wanted[field->periodic->index] = true;
}

AdaRemoteFormat *
ada_remote_format(AdaArena *arena, const AdaRemoteRequest *request)
{
	const AdaFdt *fdt = request->file->fdt;
	AdaRemoteFormat *format = ada_alloc(arena, sizeof(AdaRemoteFormat));

	*format = (AdaRemoteFormat){fdt, request->descriptor,
								ada_alloc(arena, sizeof(bool) * fdt->nfields),
								ada_builder_for_part(arena, fdt),
								.value.arena = arena};
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (request->descriptor != NULL
				? request->descriptor == fdt->fields[i]
				: request->is_wanted == NULL || request->is_wanted[i])
			want(format, fdt->fields[i], true);
	}
	return format;
}

bool
ada_remote_needs_zone(const AdaRemoteFormat *format)
{
	for (int i = 0; i < format->fdt->nfields; i++)
	{
		if (ada_field_has(format->fdt->fields[i], ADA_TZ))
			return true;
	}
	return false;
}

size_t
ada_remote_usual_length(const AdaRemoteFormat *format)
{
	size_t total = 0;

	for (int i = 0; i < format->fdt->nfields; i++)
	{
		const AdaField *field = format->fdt->fields[i];
		size_t length =
			COUNT_LENGTH +
			(field->length > 0 ? field->length : USUAL_VARIABLE_LENGTH);

		if (format->is_wanted[i])
			total += length * (field->is_multiple ? USUAL_REPEATS : 1) *
					 (field->periodic != NULL ? USUAL_REPEATS : 1);
	}
	return total;
}

/* 0 for a value that comes with its length. */
static size_t
fixed_length(const AdaField *field)
{
	if (field->format == 'F' || field->format == 'G')
		return field->length > 0 ? field->length : 8;
	return field->kind == ADA_SUPER || ada_field_has(field, ADA_FI)
			   ? field->length
			   : 0;
}

static bool
has_indicator(const AdaField *field)
{
	return ada_field_has(field, ADA_NC) && !field->is_multiple;
}

static void
ask_values(AdaBuffer *out, const AdaField *field, const char *indexes)
{
	ada_buffer_printf(out, "%s%s,%zu,%c,", field->name, indexes,
					  fixed_length(field), ada_remote_format_of(field));
}

static void
ask_field(AdaBuffer *out, const AdaField *field, int occurrences)
{
	const char *indexes = ada_field_repeats(field) ? "1-N" : "";

	if (field->is_multiple && field->periodic != NULL)
	{
		for (int i = 1; i <= occurrences; i++)
		{
			ada_buffer_printf(out, "%s%dC,%d,B,%s%d(1-N),%zu,%c,", field->name,
							  i, COUNT_LENGTH, field->name, i,
							  fixed_length(field),
							  ada_remote_format_of(field));
		}
		return;
	}
	if (field->is_multiple || field->kind == ADA_PERIODIC_GROUP)
		ada_buffer_printf(out, "%sC,%d,B,", field->name, COUNT_LENGTH);
	if (has_indicator(field))
		ada_buffer_printf(out, "%sS%s,", field->name, indexes);
	if (field->kind == ADA_ELEMENTARY)
		ask_values(out, field, indexes);
}

const char *
ada_remote_format_buffer(AdaArena *arena, const AdaRemoteFormat *format,
						 int occurrences)
{
	AdaBuffer out = {.arena = arena};

	if (format->descriptor != NULL)
		ask_values(&out, format->descriptor, "");
	for (int i = 0; format->descriptor == NULL && i < format->fdt->nfields;
		 i++)
	{
		if (format->is_wanted[i])
			ask_field(&out, format->fdt->fields[i], occurrences);
	}
	out.length -= out.length > 0;
	ada_buffer_append_byte(&out, '.');
	return ada_buffer_string(&out);
}

static bool
take(Taking *taking, const AdaField *field, size_t length, AdaBytes *bytes)
{
	if (length > taking->bytes->length)
		return ada_fail_reply(taking->error, "A record ends within field %s.",
							  ada_field_label(field).text);
	*bytes = ada_take_bytes(taking->bytes, length);
	return true;
}

static bool
take_number(Taking *taking, const AdaField *field, size_t width,
			uint32_t *number)
{
	AdaBytes bytes = ADA_EMPTY;

	if (!take(taking, field, width, &bytes))
		return false;
	*number = ada_unsigned_read(bytes.data, width,
								ada_remote_conventions.little_endian);
	return true;
}

static bool
take_count(Taking *taking, const AdaField *field, int *count)
{
	uint32_t number;

	if (!take_number(taking, field, COUNT_LENGTH, &number))
		return false;
	*count = (int) ADA_MIN(number, ADA_MAX_OCCURRENCES);
	return number <= ADA_MAX_OCCURRENCES ||
		   ada_fail_reply(taking->error, "Field %s has a count of %u.",
						  ada_field_label(field).text, number);
}

static bool
take_value(Taking *taking, const AdaField *field, AdaBytes *bytes)
{
	uint32_t width = ada_field_prefix_length(field);
	uint32_t length;

	if (fixed_length(field) > 0)
		return take(taking, field, fixed_length(field), bytes);
	if (!take_number(taking, field, width, &length))
		return false;
	if (length < width)
		return ada_fail_reply(taking->error, "Field %s has a length of %u.",
							  ada_field_label(field).text, length);
	return take(taking, field, length - width, bytes);
}

static bool
take_into(Taking *taking, const AdaField *field, int occurrence, int number,
		  bool is_null)
{
	AdaRecordBuilder *builder = taking->format->builder;
	AdaBytes bytes = ADA_EMPTY;

	return take_value(taking, field, &bytes) &&
		   (is_null ? ada_builder_set(builder, field, occurrence, number,
									  ADA_ABSENT, taking->error)
					: ada_builder_import(
						  builder, field, occurrence, number, field->format,
						  &ada_remote_conventions, bytes, taking->error));
}

/* The value of a field that is not MU, in each of some occurrences. */
static bool
take_singles(Taking *taking, const AdaField *field, int count)
{
	AdaBytes indicators = ADA_EMPTY;

	if (has_indicator(field) &&
		!take(taking, field, (size_t) count * INDICATOR_LENGTH, &indicators))
		return false;
	for (int i = 1; i <= count; i++)
	{
		bool is_null =
			indicators.length > 0 &&
			ada_bytes_equal(ada_take_bytes(&indicators, INDICATOR_LENGTH),
							ada_bytes_of_string("\xFF\xFF"));

		if (!take_into(taking, field, i, 1, is_null))
			return false;
	}
	return true;
}

/* The values of an MU field, of which "asked" occurrences were asked for. */
static bool
take_lists(Taking *taking, const AdaField *field, int asked, int present)
{
	for (int occurrence = 1; occurrence <= asked; occurrence++)
	{
		int count;

		ada_check_interrupts();
		if (!take_count(taking, field, &count))
			return false;
		if (count > 0 && occurrence > present)
			return ada_fail_reply(
				taking->error, "Field %s has values beyond its group's count.",
				ada_field_label(field).text);
		for (int number = 1; number <= count; number++)
		{
			if (!take_into(taking, field, occurrence, number, false))
				return false;
		}
	}
	return true;
}

bool
ada_remote_take_record(AdaRemoteFormat *format, AdaBytes *bytes,
					   int *occurrences, AdaBytes *stored, AdaError *error)
{
	Taking taking = {format, bytes, error};
	int needed = *occurrences;
	int count = 0; /* of the PE group that came last */

	ada_builder_clear(format->builder);
	for (int i = 0; i < format->fdt->nfields; i++)
	{
		const AdaField *field = format->fdt->fields[i];
		bool is_member = field->periodic != NULL;
		bool ok;

		if (!format->is_wanted[i])
			continue;
		if (field->kind == ADA_PERIODIC_GROUP)
		{
			ok = take_count(&taking, field, &count);
			ada_builder_set_occurrences(format->builder, field, count);
		}
		else if (field->is_multiple)
		{
			needed = ADA_MAX(needed, is_member ? count : 0);
			ok = take_lists(&taking, field, is_member ? *occurrences : 1,
							is_member ? count : 1);
		}
		else
			ok = take_singles(&taking, field, is_member ? count : 1);
		if (!ok)
			return false;
	}
	*stored = ADA_ABSENT;
	if (needed == *occurrences)
		return ada_builder_compress(format->builder, stored, error);
	*occurrences = needed;
	return true;
}

bool
ada_remote_take_value(AdaRemoteFormat *format, AdaBytes *bytes,
					  AdaBytes *stored, AdaError *error)
{
	const AdaField *field = format->descriptor;
	AdaBytes value = ADA_EMPTY;

	format->value.length = 0;
	if (!take_value(&(Taking){format, bytes, error}, field, &value) ||
		!ada_value_import(field, ada_remote_format_of(field),
						  &ada_remote_conventions, value, &format->value,
						  error))
		return false;
	*stored = ada_value_significant(field, ada_buffer_bytes(&format->value));
	return true;
}
