/*
 * export_reader.c
 *	  Reading a decompressed export, record by record, in constant memory.
 */
#include "export/export_reader.h"

#include <inttypes.h>

/* Shown where a fault has no length of its own. */
#define SHOWN_BYTES 8

AdaExportReader *
ada_export_reader_create(AdaArena *arena, AdaInput *input, const AdaFdt *fdt,
						 const AdaLayout *layout, AdaError *error)
{
	AdaExportReader *reader = ada_alloc(arena, sizeof(AdaExportReader));

	reader->arena = arena;
	reader->decoder = ada_decoder_create(arena, fdt, layout, error);
	if (reader->decoder == NULL)
		return NULL;
	ada_framer_init(&reader->framer, arena, input, reader->decoder);
	return reader;
}

void
ada_locate_bytes(AdaError *error, uint64_t number, uint64_t offset,
				 AdaBytes bytes)
{
	AdaHex hex = ada_hex(bytes);

	ada_error_detail(error,
					 "Record %" PRIu64 ", byte offset %" PRIu64 "%s%s%s%s%s",
					 number, offset, bytes.length > 0 ? ": " : "", hex.text,
					 strchr(hex.text, '.') ? "" : ".",
					 error->detail[0] ? " " : "", error->detail);
}

static AdaBytes
front(AdaBytes bytes, size_t length)
{
	return ada_bytes(bytes.data, ADA_MIN(bytes.length, length));
}

static void
locate_fault(const AdaExportReader *reader, AdaError *error)
{
	const AdaDecoder *decoder = reader->decoder;
	AdaBytes rest = ada_bytes_after(
		reader->record.bytes,
		ADA_MIN(decoder->fault_offset, reader->record.bytes.length));

	/* The detail of an invalid value is its bytes, which we show anyway. */
	if (error->response == ADA_RSP_DATA && decoder->fault_length > 0)
		error->detail[0] = '\0';
	ada_locate_bytes(error, reader->record.number,
					 ada_frame_offset(&reader->framer, decoder->fault_offset),
					 front(rest, decoder->fault_length > 0
									 ? decoder->fault_length
									 : SHOWN_BYTES));
}

static AdaReadStatus
fail_at_input(const AdaExportReader *reader, AdaError *error)
{
	const AdaInput *input = reader->framer.input;

	ada_locate_bytes(error, reader->record.number, input->offset,
					 front(input->window, SHOWN_BYTES));
	if (error->hint[0] == '\0')
		ada_error_hint(
			error,
			"The file is damaged from here on, or has another record_structure.");
	return ADA_READ_FATAL;
}

/*
 * The input ends within a record.  That is just one bad record if its fields
 * say so too.  Otherwise a length may be wrong, and hide any number of them.
 */
static AdaReadStatus
fail_cut(AdaExportReader *reader, AdaError *error)
{
	const AdaFramer *framer = &reader->framer;
	AdaDecoder *decoder = reader->decoder;

	if (framer->nsegments == 0 || ada_decode(decoder, framer->record, error) ||
		error->response != ADA_RSP_BUFFER_TOO_SHORT)
	{
		ada_error_set(error, ADA_RSP_EXPORT, "export ends within a record");
		ada_locate_bytes(error, reader->record.number, framer->start,
						 ADA_EMPTY);
		ada_error_hint(
			error,
			"The file was cut short, or this record's length is damaged.");
		return ADA_READ_FATAL;
	}
	locate_fault(reader, error);
	if (decoder->layout.structure == ADA_FIXED)
	{
		ada_error_hint(
			error,
			"The file was cut short, or the FDT does not belong to it.");
		return ADA_READ_FATAL;
	}
	ada_error_hint(error, "The file was cut short. Transfer it again.");
	return ADA_READ_BAD;
}

static bool
is_odder(const AdaDecoder *a, const AdaDecoder *b)
{
	AdaTextLikeness in_a = {0};
	AdaTextLikeness in_b = {0};

	ada_judge_text(a, &in_a);
	ada_judge_text(b, &in_b);
	return in_a.odd + in_a.bad_dates > in_b.odd + in_b.bad_dates;
}

/* A rival stays until a record rules it out, or reads otherwise under it. */
static bool
check_rivals(AdaExportReader *reader, AdaError *error)
{
	for (int i = reader->nrivals - 1; i >= 0; i--)
	{
		AdaDecoder *rival = reader->rivals[i];

		if (ada_decode(rival, reader->record.bytes, error))
		{
			if (ada_readings_agree(reader->arena, reader->decoder, rival,
								   error))
				continue;
			if (!is_odder(rival, reader->decoder))
				return false;
		}
		reader->rivals[i] = reader->rivals[--reader->nrivals];
	}
	return true;
}

static const char *
hint_for_bad_record(const AdaDecoder *decoder, const AdaError *error)
{
	if (error->cause == ADA_CAUSE_LETTER_SIGN &&
		!decoder->conventions.letter_signs)
		return "A transfer in text mode turns the signs of unpacked numbers into such letters. If that happened, transfer the file again in binary mode.";
	if (error->cause == ADA_CAUSE_BLANK_NUMBER &&
		!decoder->layout.blank_numbers)
		return "Check that the FDT belongs to this export. Set blank_numbers 'true' if blanks stand for zeros, or load with on_error 'reject'.";
	if (error->response == ADA_RSP_BUFFER_TOO_SHORT &&
		decoder->layout.structure == ADA_NEWLINE_SEPARATOR)
		return ADA_HINT_SHORT_RECORDS;
	return "Check that the FDT belongs to this export, or load with on_error 'reject'.";
}

static AdaReadStatus
ask_about_fill(const AdaExportReader *reader, AdaError *error)
{
	bool is_unframed = reader->decoder->layout.structure == ADA_FIXED;

	ada_error_set(error, ADA_RSP_EXPORT,
				  is_unframed ? "export can be read in two ways"
							  : "export ends in zero fill");
	ada_error_detail(error, "%" PRIu64 " bytes of zeros follow.",
					 reader->framer.fill_length);
	ada_locate_bytes(error, reader->record.number, reader->framer.fill_start,
					 ADA_EMPTY);
	ada_error_hint(
		error, "Set zero_fill 'true' if they only fill up a block. %s",
		is_unframed
			? "Set zero_fill 'false' or record_structure 'fixed' if they are records."
			: "A transfer that broke off can leave zeros too, so check the number of records.");
	return ADA_READ_FATAL;
}

static AdaReadStatus
fail_at_record(const AdaExportRecord *record, AdaReadStatus status,
			   AdaError *error)
{
	ada_locate_bytes(error, record->number, record->offset, ADA_EMPTY);
	return status;
}

static AdaReadStatus
decode_record(AdaExportReader *reader, AdaError *error)
{
	AdaExportRecord *record = &reader->record;
	AdaDecoder *decoder = reader->decoder;
	bool is_good = ada_decode(decoder, record->bytes, error);

	record->isn = decoder->isn;
	record->builder = decoder->builder;
	if (!is_good)
	{
		locate_fault(reader, error);
		if (error->hint[0] == '\0')
			ada_error_hint(error, "%s", hint_for_bad_record(decoder, error));
		return ADA_READ_BAD;
	}
	if (!check_rivals(reader, error))
		return fail_at_record(record, ADA_READ_FATAL, error);
	if (reader->objects.read != NULL &&
		!ada_object_files_read(&reader->objects, decoder, error))
		return fail_at_record(record, ADA_READ_BAD, error);
	if ((reader->checks_wide_text && !ada_wide_text_check(decoder, error)) ||
		(reader->page_check != NULL &&
		 !ada_page_check(reader->page_check, decoder->builder, error)))
		return fail_at_record(record, ADA_READ_FATAL, error);
	return ADA_READ_RECORD;
}

AdaReadStatus
ada_export_reader_next(AdaExportReader *reader, AdaError *error)
{
	AdaFramer *framer = &reader->framer;

	/* Nothing follows a cut record, not even the rest of its block. */
	if (reader->frame == ADA_FRAME_CUT)
		return ADA_READ_END;
	ada_check_interrupts();
	reader->frame = ada_frame_next(framer, error);
	reader->record = (AdaExportRecord){.number = reader->record.number + 1,
									   .offset = framer->start,
									   .bytes = framer->record};
	if (ada_input_failed(framer->input))
	{
		*error = framer->input->error;
		return ADA_READ_FATAL;
	}
	if (framer->fill_length > 0 && reader->asks_about_fill &&
		(reader->frame == ADA_FRAME_END ||
		 reader->decoder->layout.structure == ADA_FIXED))
		return ask_about_fill(reader, error);
	switch (reader->frame)
	{
		case ADA_FRAME_WHOLE:
			return decode_record(reader, error);
		case ADA_FRAME_END:
			return ADA_READ_END;
		case ADA_FRAME_CUT:
			reader->record.is_cut = true;
			return fail_cut(reader, error);
		default:
			return fail_at_input(reader, error);
	}
}
