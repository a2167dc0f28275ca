/*
 * shifted_fields.c
 *	  Noticing that an FDT of the wrong length has shifted its fields.
 *
 * If it is short, data is taken for an ISN.  If it is long, its fields swallow
 * what frames them: half an RDW, an ISN, a null indicator.  Sites do keep
 * binary data in text fields, so only these patterns count, and options
 * overrule each.
 */
#include "detect/detection.h"

#include "record/record_builder.h"

#define MAX_RECORDS 100

/* Fewer ISNs than this can be in any order by chance. */
#define ENOUGH_ISNS 8

/* The first records of an export hardly have ISNs beyond this. */
#define MODEST_ISN (UINT32_C(1) << 24)

/* How many of the sample's good records show each pattern. */
typedef struct Signs
{
	int records;
	int zero_led;  /* they begin with X'0000' */
	int counting;  /* or with a modest number that is larger than the last */
	int text_isns; /* or with an ISN that looks like text */
	int half_text_isns;
	int round_isns; /* a multiple of 256 */
	int falling_isns;
	int *texts;     /* by AdaField.index: first values that are not empty */
	int *led_texts; /* and those with binary bytes before text */
	AdaExportRecord first;
} Signs;

static bool
is_binary(const AdaField *field, uint8_t byte)
{
	return byte < field->code_page->blank || byte == UINT8_MAX;
}

static void
look_at_text(Signs *signs, const AdaField *field, AdaBytes value)
{
	size_t lead = 0;

	value = ada_without_filler(field, value);
	while (lead < value.length && is_binary(field, value.data[lead]))
		lead++;
	if (lead == value.length)
		return;
	signs->texts[field->index]++;
	signs->led_texts[field->index] +=
		lead > 0 && lead <= ADA_ISN_BYTES &&
		(memchr(value.data, 0, lead) != NULL || value.data[0] == UINT8_MAX) &&
		ada_looks_like_text(field->code_page, ada_bytes_after(value, lead));
}

static void
look_at_start(Signs *signs, const AdaDecoder *decoder, AdaBytes bytes,
			  uint32_t *last)
{
	const AdaCodePage *page = decoder->fdt->code_page;
	bool is_zero_led =
		bytes.length >= 2 && bytes.data[0] == 0 && bytes.data[1] == 0;
	bool ends_in_text;
	uint32_t number;

	signs->zero_led += is_zero_led;
	if (bytes.length < ADA_ISN_BYTES)
		return;
	number = ada_unsigned_read(bytes.data, ADA_ISN_BYTES,
							   decoder->layout.little_endian);
	ends_in_text = ada_looks_like_text(page, ada_bytes(bytes.data + 2, 2));
	signs->counting += number > *last && number < MODEST_ISN &&
					   !ada_looks_like_text(page, ada_bytes(bytes.data, 2)) &&
					   !ends_in_text;
	signs->falling_isns += number < *last;
	signs->round_isns += number % 256 == 0;
	signs->text_isns +=
		ada_looks_like_text(page, ada_bytes(bytes.data, ADA_ISN_BYTES));
	signs->half_text_isns += is_zero_led && ends_in_text;
	*last = number;
}

static Signs
look_at_sample(const AdaSample *sample, const AdaTrial *best)
{
	AdaExportReader *reader = ada_trial_reader(sample, best);
	const AdaFdt *fdt = best->fdt;
	Signs signs = {
		.texts = ada_alloc(sample->arena, sizeof(int) * fdt->nfields),
		.led_texts = ada_alloc(sample->arena, sizeof(int) * fdt->nfields)};
	uint32_t last = 0;
	AdaError ignored;

	for (int n = 0; n < best->records && signs.records < MAX_RECORDS; n++)
	{
		if (ada_export_reader_next(reader, &ignored) != ADA_READ_RECORD)
			continue;
		if (signs.records++ == 0)
		{
			signs.first = reader->record;
			signs.first.bytes = ada_bytes_copy(
				sample->arena, ada_bytes(reader->record.bytes.data,
										 ADA_MIN(reader->record.bytes.length,
												 ADA_ISN_BYTES)));
		}
		look_at_start(&signs, reader->decoder, reader->record.bytes, &last);
		for (int i = 0; i < fdt->nfields; i++)
		{
			AdaBuilderWalk walk;

			if (fdt->fields[i]->kind != ADA_ELEMENTARY ||
				!ada_field_is_text(fdt->fields[i]))
				continue;
			walk = ada_builder_walk(reader->decoder->builder, fdt->fields[i]);
			if (ada_builder_walk_next(&walk) && walk.value.data != NULL)
				look_at_text(&signs, walk.field, walk.value);
		}
	}
	return signs;
}

/* Is text the first thing in a record, but for its null indicator? */
static bool
begins_with_text(const AdaTrial *best)
{
	const AdaField *const *first = best->fdt->slots;

	while (first < best->fdt->slots + best->fdt->nslots - 1 &&
		   ada_field_has(*first, ADA_DELF))
		first++;
	return ada_field_is_text(*first) && !(*first)->is_multiple &&
		   (*first)->length > 0 && !best->layout.with_isn &&
		   best->layout.format_buffer == NULL;
}

static bool
is_in_no_order(const Signs *signs)
{
	return signs->records >= ENOUGH_ISNS &&
		   signs->falling_isns * 4 > signs->records;
}

/* A file can be unloaded in any order, so that alone says nothing. */
static const char *
fault_of_isns(const AdaTrial *best, const Signs *signs)
{
	if (signs->text_isns * 2 > signs->records)
		return "look like text";
	if (signs->records >= ENOUGH_ISNS && signs->round_isns == signs->records)
		return "are all multiples of 256";
	return is_in_no_order(signs) && best->top_isn >= MODEST_ISN * 16
			   ? "are vast, and in no order"
			   : NULL;
}

static bool
suspect_isns(const AdaTrial *best, const Signs *signs, AdaError *error)
{
	const char *fault =
		best->layout.with_isn ? fault_of_isns(best, signs) : NULL;

	if (fault == NULL)
		return false;
	ada_error_set(
		error, ADA_RSP_EXPORT,
		"export does not fit the FDT: records have 4 more bytes than their fields take");
	ada_error_detail(error, "As an ISN these would be %u, but they %s.",
					 signs->first.isn, fault);
	ada_locate_bytes(error, signs->first.number, signs->first.offset,
					 signs->first.bytes);
	ada_error_hint(
		error,
		"Check that the FDT belongs to this export. If the records do begin with ISNs, set with_isn 'true'.");
	return true;
}

/* With the two bytes before it, X'0000' would make an RDW. */
static bool
is_half_an_rdw(const AdaTrial *best, const Signs *signs)
{
	const AdaLayout *layout = &best->layout;

	if (layout->structure != ADA_ILENGTH_PREFIX ||
		layout->little_endian != layout->swapped_prefix ||
		signs->zero_led < signs->records)
		return false;
	if (layout->with_isn)
		return signs->half_text_isns * 2 > signs->records ||
			   signs->falling_isns * 4 > signs->records;
	return begins_with_text(best) || best->fdt->code_page->is_ebcdic;
}

static const AdaField *
field_with_binary_lead(const AdaFdt *fdt, const Signs *signs)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (signs->led_texts[i] * 2 > signs->texts[i])
			return fdt->fields[i];
	}
	return NULL;
}

static bool
suspect_swallowing(const AdaLayout *given, const AdaTrial *best,
				   const Signs *signs, AdaError *error)
{
	const AdaField *field = field_with_binary_lead(best->fdt, signs);
	bool is_rdw = given->structure == ADA_UNSET && is_half_an_rdw(best, signs);

	if (is_rdw || (given->with_isn == ADA_UNSET && begins_with_text(best) &&
				   signs->counting == signs->records && signs->records > 1))
	{
		ada_error_set(
			error, ADA_RSP_EXPORT,
			"export does not fit the FDT: its fields take the bytes of %s",
			is_rdw ? "half an RDW" : "an ISN");
		ada_locate_bytes(error, signs->first.number, signs->first.offset,
						 signs->first.bytes);
	}
	else if (field != NULL)
	{
		ada_error_set(
			error, ADA_RSP_EXPORT,
			"export does not fit the FDT: the text of field %s follows binary bytes",
			ada_field_label(field).text);
		ada_error_detail(
			error,
			"They are more likely part of an RDW, an ISN, a count or a null indicator.");
	}
	else
		return false;
	ada_error_hint(
		error,
		"Check that the FDT belongs to this export, and marks its deleted fields. If the bytes are data, set %s and with_isn '%s'.",
		ada_layout_structure(&best->layout).text,
		best->layout.with_isn ? "true" : "false");
	return true;
}

bool
ada_suspect_shift(const AdaSample *sample, const AdaLayout *given,
				  const AdaTrial *best, AdaError *error)
{
	Signs signs;

	if (best->good == 0 ||
		(given->structure != ADA_UNSET && given->with_isn != ADA_UNSET))
		return false;
	signs = look_at_sample(sample, best);
	return (given->with_isn == ADA_UNSET &&
			suspect_isns(best, &signs, error)) ||
		   suspect_swallowing(given, best, &signs, error);
}
