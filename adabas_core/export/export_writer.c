/*
 * export_writer.c
 *	  Writing stored records as a decompressed export.
 *
 * decoder.c draws the layout of a record, and framing.c what goes around it.
 */
#include "export/export_writer.h"

#include "export/framing.h"

/* The usual limits of z/OS: on a record with its RDW, and on a disk block. */
#define MAX_SEGMENT 32756
#define BLOCK_SIZE 27998

struct AdaExportWriter
{
	const AdaFdt *fdt;
	AdaLayout layout;
	AdaConventions conventions;
	AdaTimeZone *zone;       /* or NULL */
	AdaFormatBuffer *format; /* or NULL */
	bool has_raw_bytes;
	AdaBytes *slots;   /* of the record */
	AdaBytes *members; /* of an occurrence */
	AdaBuffer body;
	AdaBuffer block; /* without its BDW */
};

AdaExportWriter *
ada_export_writer_create(AdaArena *arena, const AdaFdt *fdt,
						 const AdaLayout *layout, AdaError *error)
{
	AdaExportWriter *writer = ada_alloc(arena, sizeof(AdaExportWriter));
	AdaFormatOptions options;

	writer->fdt = fdt;
	writer->layout = *layout;
	writer->has_raw_bytes = ada_layout_has_raw_bytes(layout, fdt);
	writer->slots = ada_alloc(arena, sizeof(AdaBytes) * fdt->nslots);
	writer->members = ada_alloc(arena, sizeof(AdaBytes) * fdt->nfields);
	writer->body = (AdaBuffer){.arena = arena};
	writer->block = (AdaBuffer){.arena = arena};
	if (!ada_layout_open(arena, layout, fdt, ADA_FORMAT_UNLOAD, &options,
						 &writer->format, error))
		return NULL;
	writer->conventions = options.conventions;
	writer->zone = options.zone;
	return writer;
}

static bool
put_unsigned(AdaExportWriter *writer, uint64_t number, size_t width)
{
	return ada_unsigned_write(number, ada_buffer_extend(&writer->body, width),
							  width, writer->conventions.little_endian);
}

static bool
put_plain_value(AdaExportWriter *writer, const AdaField *field, AdaBytes value,
				AdaError *error)
{
	AdaBuffer *body = &writer->body;
	size_t width = field->length == 0 ? ada_field_prefix_length(field) : 0;
	size_t start;

	if (ada_layout_has_indicator(&writer->layout, field))
		put_unsigned(writer, value.data == NULL ? ADA_INDICATOR_NULL : 0,
					 ADA_INDICATOR_BYTES);
	start = body->length;
	ada_buffer_extend(body, width);
	if (!ada_value_export(field, field->format, field->length,
						  &writer->conventions, value, body, error))
	{
		if (error->cause == ADA_CAUSE_TOO_LONG ||
			error->cause == ADA_CAUSE_OUT_OF_RANGE)
			ada_error_hint(
				error,
				"Unload with format 'jsonl', or with a format_buffer that gives the field more room.");
		return false;
	}
	return width == 0 ||
		   ada_unsigned_write(body->length - start, body->data + start, width,
							  writer->conventions.little_endian) ||
		   ada_fail_because(
			   error, ADA_RSP_CONVERSION, ADA_CAUSE_TOO_LONG,
			   "value of field %s is too long for its length byte",
			   ada_field_label(field).text);
}

static bool
put_value(AdaExportWriter *writer, const AdaField *field, AdaBytes value,
		  AdaError *error)
{
	int daylight = 0;
	AdaNumber local;

	if (!ada_field_has(field, ADA_TZ))
		return put_plain_value(writer, field, value, error);
	if (!ada_shift_exported_time(field, writer->zone, false, value, &local,
								 &daylight, error) ||
		!put_plain_value(writer, field,
						 value.data != NULL ? ada_number_bytes(&local) : value,
						 error))
		return false;
	return !writer->layout.daylight_offsets ||
		   put_unsigned(writer, (uint16_t) daylight, ADA_DAYLIGHT_BYTES);
}

/* Writes the count, if there is one, and says how many slots follow. */
static bool
put_count(AdaExportWriter *writer, const AdaField *field, int count,
		  int *slots, AdaError *error)
{
	const AdaLayout *layout = &writer->layout;
	int fixed = ada_layout_slots(layout, field);

	*slots = fixed > 0 ? fixed : ADA_MAX(count, layout->empty_count);
	if (fixed > 0 ? count <= fixed
				  : put_unsigned(writer, *slots, layout->count_bytes))
		return true;
	ada_error_set_because(
		error, ADA_RSP_CONVERSION, ADA_CAUSE_LIMIT,
		"field %s occurs %d times, more than the layout allows",
		ada_field_label(field).text, count);
	ada_error_hint(error, "Set %s.",
				   fixed > 0 ? "fixed_occurrences 'false'"
							 : "count_bytes '2'");
	return false;
}

static AdaBytes
next_or_empty(AdaItems *items)
{
	AdaBytes item;

	return ada_items_next(items, &item) ? item : ADA_EMPTY;
}

static bool
put_field(AdaExportWriter *writer, const AdaField *field, AdaBytes slot,
		  AdaError *error)
{
	AdaItems values;
	int slots;

	if (ada_field_has(field, ADA_DELF))
		return true;
	if (!field->is_multiple)
		return put_value(writer, field, ada_slot_value(field, slot), error);
	values = ada_items(slot);
	if (!put_count(writer, field, values.count, &slots, error))
		return false;
	while (slots-- > 0)
	{
		if (!put_value(writer, field, next_or_empty(&values), error))
			return false;
	}
	return true;
}

static bool
put_group(AdaExportWriter *writer, const AdaField *group, AdaBytes slot,
		  AdaError *error)
{
	AdaItems occurrences = ada_items(slot);
	int slots;

	if (ada_field_has(group, ADA_DELF))
		return true;
	if (!put_count(writer, group, occurrences.count, &slots, error))
		return false;
	while (slots-- > 0)
	{
		ada_check_interrupts();
		if (writer->body.length > ADA_MAX_RECORD_LENGTH)
			return true; /* put_body refuses it */
		ada_split_slots(next_or_empty(&occurrences), group->nmembers,
						writer->members);
		for (int m = 0; m < group->nmembers; m++)
		{
			if (!put_field(writer, group->members[m], writer->members[m],
						   error))
				return false;
		}
	}
	return true;
}

static bool
fail_length(size_t limit, AdaError *error)
{
	return ada_fail_because(
		error, ADA_RSP_RECORD_TOO_LONG, ADA_CAUSE_LIMIT,
		"record is longer than the %zu bytes that the layout allows", limit);
}

static bool
put_body(AdaExportWriter *writer, const AdaRecord *record, AdaError *error)
{
	const AdaFdt *fdt = writer->fdt;

	writer->body.length = 0;
	if (writer->layout.with_isn)
		put_unsigned(writer, record->isn, ADA_ISN_BYTES);
	if (writer->format != NULL)
		return ada_format_buffer_read(writer->format, record->bytes,
									  ADA_MAX_RECORD_LENGTH, &writer->body,
									  error);
	ada_split_slots(record->bytes, fdt->nslots, writer->slots);
	for (int i = 0; i < fdt->nslots; i++)
	{
		const AdaField *field = fdt->slots[i];

		if (field->kind == ADA_ELEMENTARY
				? !put_field(writer, field, writer->slots[i], error)
				: !put_group(writer, field, writer->slots[i], error))
			return false;
	}
	return writer->body.length <= ADA_MAX_RECORD_LENGTH ||
		   fail_length(ADA_MAX_RECORD_LENGTH, error);
}

static bool
put_padding(AdaExportWriter *writer, AdaError *error)
{
	size_t length = writer->layout.record_length;

	if (length == 0)
		return true;
	if (writer->body.length > length)
		return fail_length(length, error);
	ada_buffer_fill(&writer->body, writer->fdt->code_page->blank,
					length - writer->body.length);
	return true;
}

static void
put_word(AdaBuffer *out, size_t payload, int flag)
{
	ada_unsigned_write((payload + ADA_WORD_BYTES) << 16 | flag << 8,
					   ada_buffer_extend(out, ADA_WORD_BYTES), ADA_WORD_BYTES,
					   false);
}

/* Appends as much of the body, from "at" on, as fits; returns its end. */
static size_t
put_segment(AdaBytes body, size_t at, size_t room, AdaBuffer *out)
{
	size_t length = ADA_MIN(body.length - at, room - ADA_WORD_BYTES);

	put_word(out, length,
			 (at > 0 ? ADA_SEGMENT_CONTINUES : 0) |
				 (at + length < body.length ? ADA_SEGMENT_MORE_FOLLOWS : 0));
	ada_buffer_append(out, ada_bytes(body.data + at, length));
	return at + length;
}

void
ada_export_finish(AdaExportWriter *writer, AdaBuffer *out)
{
	if (writer->block.length == 0)
		return;
	put_word(out, writer->block.length, 0);
	ada_buffer_append(out, ada_buffer_bytes(&writer->block));
	writer->block.length = 0;
}

/* A record is spanned only if no block can hold it. */
static void
frame_blocked(AdaExportWriter *writer, AdaBytes body, AdaBuffer *out)
{
	const size_t room = BLOCK_SIZE - ADA_WORD_BYTES;

	for (size_t at = 0; at < body.length;)
	{
		if (writer->block.length + ADA_WORD_BYTES + body.length - at > room)
			ada_export_finish(writer, out);
		at = put_segment(body, at, room, &writer->block);
	}
}

static void
frame_with_headers(const AdaExportWriter *writer, AdaBytes body,
				   AdaBuffer *out)
{
	const size_t room = MAX_SEGMENT - ADA_WORD_BYTES - ADA_HEADER_BYTES;
	bool swapped = writer->conventions.little_endian;

	for (size_t at = 0; at < body.length; at += room)
	{
		size_t length = ADA_MIN(body.length - at, room);
		uint8_t header[ADA_HEADER_BYTES] = {0};

		memcpy(header, at == 0 ? ADA_EBCDIC_ADAH : ADA_EBCDIC_ADAC,
			   ADA_HEADER_AT_LENGTH);
		ada_unsigned_write(ADA_HEADER_BYTES, header + ADA_HEADER_AT_LENGTH, 2,
						   swapped);
		header[ADA_HEADER_AT_FLAG] =
			at + length < body.length ? ADA_EBCDIC_MORE : ADA_EBCDIC_LAST;
		ada_unsigned_write(at == 0 ? body.length : at / room,
						   header + ADA_HEADER_AT_TOTAL, 4, swapped);
		ada_unsigned_write(at, header + ADA_HEADER_AT_OFFSET, 4, swapped);
		ada_unsigned_write(length, header + ADA_HEADER_AT_PAYLOAD, 4, swapped);

		if (writer->layout.structure == ADA_RDW_HEADER)
			put_word(out, ADA_HEADER_BYTES + length, 0);
		ada_buffer_append(out, ada_bytes(header, sizeof(header)));
		ada_buffer_append(out, ada_bytes(body.data + at, length));
	}
}

static bool
frame_with_prefix(const AdaExportWriter *writer, AdaBytes body, AdaBuffer *out,
				  AdaError *error)
{
	size_t width = ada_prefix_width(writer->layout.structure);
	size_t counted = ada_prefix_counted(writer->layout.structure);

	if (!ada_unsigned_write((uint64_t) (body.length + counted)
								<< ada_prefix_shift(writer->layout.structure),
							ada_buffer_extend(out, width), width,
							writer->conventions.little_endian))
		return fail_length(UINT16_MAX - counted, error);
	ada_buffer_append(out, body);
	return true;
}

static bool
frame_line(const AdaExportWriter *writer, AdaBytes body, AdaBuffer *out,
		   AdaError *error)
{
	const AdaCodePage *page = writer->fdt->code_page;

	for (size_t i = 0; !writer->has_raw_bytes && i < body.length; i++)
	{
		if (ada_is_newline(page, body.data[i]) ||
			(i == body.length - 1 && body.data[i] == '\r'))
			return ada_fail_because(
				error, ADA_RSP_CONVERSION, ADA_CAUSE_CHARACTER,
				"record has a line break, which its record_structure cannot hold");
	}
	ada_buffer_append(out, body);
	ada_buffer_append_byte(out, page->is_ebcdic ? ADA_EBCDIC_NEWLINE : '\n');
	return true;
}

bool
ada_export_write(AdaExportWriter *writer, const AdaRecord *record,
				 AdaBuffer *out, AdaError *error)
{
	AdaBytes body;

	if (!put_body(writer, record, error) || !put_padding(writer, error))
		return false;
	body = ada_buffer_bytes(&writer->body);
	if (body.length == 0)
		return ada_fail(error, ADA_RSP_CONVERSION,
						"format buffer leaves nothing of the record");
	switch (writer->layout.structure)
	{
		case ADA_RDW:
			for (size_t at = 0; at < body.length;)
				at = put_segment(body, at, MAX_SEGMENT, out);
			return true;
		case ADA_VARIABLE_BLOCKED:
			frame_blocked(writer, body, out);
			return true;
		case ADA_HEADER:
		case ADA_RDW_HEADER:
			frame_with_headers(writer, body, out);
			return true;
		case ADA_NEWLINE_SEPARATOR:
			return frame_line(writer, body, out, error);
		case ADA_FIXED:
			ada_buffer_append(out, body);
			return true;
		default:
			return frame_with_prefix(writer, body, out, error);
	}
}
