/*
 * export_kit.c
 *	  What the tests of exports share.
 */
#include "test/unit/export_kit.h"

#include "export/recode.h"
#include "record/field_value.h"

#define PIECE_BYTES 997

AdaLayout
kit_layout(AdaArena *arena, const char *options)
{
	AdaLayout layout = ada_unset_layout;
	char *rest = ada_string_copy(arena, ada_bytes_of_string(options));
	AdaError error;

	for (char *value; (value = strsep(&rest, " ")) != NULL && *value;)
	{
		const char *name = strsep(&value, "=");

		CHECK_OK(ada_layout_set(&layout, name, value, &error), error);
	}
	return layout;
}

static size_t
read_piece(void *arg, uint8_t *into, size_t room,
		   __attribute__((unused)) AdaError *error)
{
	AdaBytes *rest = arg;
	size_t length = ADA_MIN(rest->length, ADA_MIN(room, PIECE_BYTES));

	memcpy(into, ada_take_bytes(rest, length).data, length);
	return length;
}

static void
read_records(AdaArena *arena, AdaExportReader *reader, Reading *reading)
{
	int capacity = 0;

	while (!reading->was_stopped)
	{
		AdaError error;
		AdaReadStatus status = ada_export_reader_next(reader, &error);
		AdaIsn isn = reader->record.isn;
		AdaBytes bytes;

		if (status == ADA_READ_END)
			return;
		if (status != ADA_READ_RECORD)
		{
			reading->error = error;
			reading->nbad += status == ADA_READ_BAD;
			reading->was_stopped = status == ADA_READ_FATAL;
			continue;
		}
		CHECK_OK(ada_builder_compress(reader->record.builder, &bytes, &error),
				 error);
		ADA_RESERVE(arena, reading->records, capacity, reading->nrecords + 1);
		reading->records[reading->nrecords++] =
			(AdaRecord){isn != 0 ? isn : (AdaIsn) reader->record.number,
						ada_bytes_copy(arena, bytes)};
	}
}

Reading
kit_read(AdaArena *arena, const char *fdt, const char *options, AdaBytes bytes)
{
	AdaLayout given = kit_layout(arena, options);
	Reading reading = {0};
	AdaExportReader *reader = ada_detect_layout(
		arena, ada_input_open(arena, read_piece, &bytes),
		unit_fdt(arena, fdt, "UTF-8"), &given, &reading.error);

	reading.was_stopped = reader == NULL;
	if (reader == NULL)
		return reading;
	reading.fdt = reader->decoder->fdt;
	reading.layout = reader->decoder->layout;
	reading.options = ada_layout_describe(arena, &reading.layout,
										  &ada_unset_layout, reading.fdt);
	read_records(arena, reader, &reading);
	return reading;
}

AdaBytes
kit_write(AdaArena *arena, const Reading *reading, const char *options,
		  AdaError *error)
{
	AdaLayout layout = kit_layout(arena, options);
	AdaBuffer out = {.arena = arena};
	AdaExportNeeds needs = {0};
	AdaExportWriter *writer;

	CHECK_OK(reading->fdt != NULL, reading->error);
	for (int i = 0; i < reading->nrecords; i++)
		ada_export_survey(&needs, reading->fdt, &reading->records[i]);
	ada_export_meet_needs(&layout, &needs);
	ada_layout_complete(&layout, reading->fdt->code_page);
	writer = ada_export_writer_create(arena, reading->fdt, &layout, error);
	if (writer == NULL)
		return ADA_ABSENT;
	for (int i = 0; i < reading->nrecords; i++)
	{
		if (!ada_export_write(writer, &reading->records[i], &out, error))
			return ADA_ABSENT;
	}
	ada_export_finish(writer, &out);
	return ada_buffer_bytes(&out);
}

static AdaNumber
random_number(const AdaField *field, uint64_t *seed)
{
	int integer =
		(int) unit_random(seed, 1999) - (field->format == 'B' ? 0 : 999);
	AdaNumber number = ada_number_of_integer(integer);
	AdaError ignored;

	while (ada_format_is_integer(field->format) &&
		   !ada_value_fits(field, ada_number_bytes(&number), &ignored))
		number = ada_number_of_integer(integer /= 10);
	return number;
}

static void
set_random_value(AdaRecordBuilder *builder, const AdaField *field,
				 int occurrence, int number, uint64_t *seed,
				 AdaBuffer *scratch)
{
	size_t room = field->length > 0
					  ? field->length / (field->format == 'W' ? 2 : 1)
				  : ada_field_has(field, ADA_LB) ? 90000
												 : 100;
	AdaNumber stored = random_number(field, seed);
	AdaBytes value = ada_number_bytes(&stored);
	AdaError error;

	if (ada_format_is_text(field->format))
	{
		scratch->length = 0;
		for (size_t n = unit_random(seed, room + 1); n > 0; n--)
			CHECK(ada_code_page_encode(
				field->code_page,
				ada_bytes(&"AEIKNRSTaeinrst0159"[unit_random(seed, 19)], 1),
				scratch));
		value = ada_buffer_bytes(scratch);
	}
	if (ada_field_has(field, ADA_NC) && unit_random(seed, 3) == 0)
		value = ADA_ABSENT;
	CHECK_OK(
		ada_builder_set(builder, field, occurrence, number, value, &error),
		error);
}

Reading
kit_random_records(AdaArena *arena, const char *text, const char *encoding,
				   int count, uint64_t *seed)
{
	Reading made = {.fdt = unit_fdt(arena, text, encoding), .nrecords = count};
	AdaRecordBuilder *builder = ada_builder_create(arena, made.fdt);
	AdaBuffer scratch = {.arena = arena};
	AdaError error;
	AdaBytes bytes;

	made.records = ada_alloc(arena, sizeof(AdaRecord) * count);
	for (int r = 0; r < count; r++)
	{
		ada_builder_clear(builder);
		for (int i = 0; i < made.fdt->nfields; i++)
		{
			const AdaField *field = made.fdt->fields[i];

			if (field->kind != ADA_ELEMENTARY)
				continue;
			for (int o = field->periodic ? unit_random(seed, 4) : 1; o > 0;
				 o--)
			{
				for (int n = field->is_multiple ? unit_random(seed, 12) : 1;
					 n > 0; n--)
					set_random_value(builder, field, o, n, seed, &scratch);
			}
		}
		CHECK_OK(ada_builder_compress(builder, &bytes, &error), error);
		made.records[r] = (AdaRecord){r + 1, ada_bytes_copy(arena, bytes)};
	}
	return made;
}

static void
show_field(const AdaField *field, AdaBytes record, AdaBuffer *out)
{
	AdaValueWalk walk;
	AdaBytes value;

	ada_walk_start(&walk, field, ada_find_slot(record, field->record_slot));
	for (int i = 0; ada_walk_next(&walk, &value); i++)
	{
		if (i > 0)
			ada_buffer_append_byte(out, ',');
		if (field->periodic != NULL)
			ada_buffer_printf(out, "%d/", walk.occurrences.taken);
		if (value.data == NULL)
			ada_buffer_printf(out, "NULL");
		else
			ada_value_print(field, value, out);
	}
}

const char *
kit_show(AdaArena *arena, const Reading *reading)
{
	AdaBuffer out = {.arena = arena};

	CHECK_OK(reading->fdt != NULL, reading->error);
	for (int r = 0; r < reading->nrecords; r++)
	{
		char before = ':';

		ada_buffer_printf(&out, "%s%u", r > 0 ? ";" : "",
						  reading->records[r].isn);
		for (int i = 0; i < reading->fdt->nfields; i++)
		{
			if (reading->fdt->fields[i]->kind != ADA_ELEMENTARY)
				continue;
			ada_buffer_append_byte(&out, before);
			show_field(reading->fdt->fields[i], reading->records[r].bytes,
					   &out);
			before = '|';
		}
	}
	return ada_buffer_string(&out);
}
