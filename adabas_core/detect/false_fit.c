/*
 * false_fit.c
 *	  Noticing that a layout fits only by accident.
 *
 * Any bytes are valid as text or as an ISN, so the lengths can add up although
 * the FDT or an option is wrong.  Each function here knows one such accident.
 */
#include "detect/detection.h"

#include "export/recode.h"

/* The longest record of a fixed-length data set on z/OS. */
#define MAX_PADDED_LENGTH 32760

/* How many padded records make a pattern, and how many settle it. */
#define FEWEST_PERIODS 2
#define MOST_PERIODS 64

/* It takes more to doubt the user's word than a job's. */
static bool
doubts_encoding(const AdaLayout *given, const AdaTrial *best)
{
	bool is_odd = best->text.odd * 2 > best->text.values;

	if (best->text.foreign * 8 > best->text.values)
		return true;
	if (given->job_keyword == NULL)
		return is_odd && best->foreign_zones > 0;
	return is_odd || best->foreign_zones > 0 || !ada_trial_fits(best);
}

bool
ada_suspect_encoding(const AdaSample *sample, const AdaLayout *given,
					 const AdaTrial *best, AdaError *error)
{
	const AdaCodePage *page = best->fdt->code_page;
	AdaSample other = *sample;
	AdaLayout layout =
		ada_open_layout(given, ada_trial_fits(best) ? best->layout.structure
													: given->structure);
	AdaTrial trial;

	if (!doubts_encoding(given, best))
		return false;
	page = page->is_ebcdic
			   ? &ada_utf8_page
			   : ada_code_page_open(sample->arena, ADA_ASSUMED_EBCDIC, error);
	if (page == NULL)
		return false;
	other.fdts[0] =
		ada_fdt_in_code_page(sample->arena, best->fdt, page, error);
	if (other.fdts[0] == NULL)
		return false;
	layout.record_length = best->layout.record_length;
	trial = ada_search_layouts(&other, &layout).best;
	if (!ada_trial_convinces(&trial) ||
		(ada_trial_fits(best) && trial.text.odd + trial.foreign_zones >=
									 best->text.odd + best->foreign_zones))
		return false;
	ada_error_set_because(error, ADA_RSP_EXPORT, ADA_CAUSE_CHARACTER,
						  "export is not in encoding \"%s\"", given->encoding);
	if (given->job_keyword != NULL)
		ada_error_set_because(
			error, ADA_RSP_EXPORT, ADA_CAUSE_CHARACTER,
			"export is not in encoding \"%s\", which the job's %s names",
			given->encoding, given->job_keyword);
	ada_error_detail(error, "Its text has the letters and blanks of %s.",
					 page->is_ebcdic ? "EBCDIC" : "ASCII");
	ada_error_hint(
		error,
		"Set option \"encoding\" to a code page of that kind, such as %s%s.",
		page->name, given->job_keyword != NULL ? "" : ", or leave it out");
	return true;
}

/* Is the sample made of "length" bytes of data, each time padded to "period"?
 */
static bool
has_period(const AdaSample *sample, const AdaCodePage *page, size_t length,
		   size_t period)
{
	size_t count = sample->bytes.length / period;

	if (count < FEWEST_PERIODS ||
		(sample->is_whole && sample->bytes.length % period != 0))
		return false;
	for (size_t i = 0; i < ADA_MIN(count, MOST_PERIODS); i++)
	{
		const uint8_t *record = sample->bytes.data + i * period;

		if (ada_is_padding(page, ada_bytes(record, length)) ||
			!ada_is_padding(page, ada_bytes(record + length, period - length)))
			return false;
	}
	return true;
}

/* Where nothing frames the records, padding passes for more of them. */
static bool
suspect_padding(const AdaSample *sample, const AdaTrial *best, AdaError *error)
{
	const AdaCodePage *page = best->fdt->code_page;
	size_t length = ada_trial_reader(sample, best)->decoder->fixed_length;

	for (size_t period = length + 1;
		 period <= ADA_MIN(MAX_PADDED_LENGTH, sample->bytes.length) &&
		 ada_is_padding(page, ada_bytes(sample->bytes.data + period - 1, 1));
		 period++)
	{
		ada_check_interrupts();
		if (!has_period(sample, page, length, period))
			continue;
		ada_error_set(error, ADA_RSP_EXPORT, "export can be read in two ways");
		ada_error_detail(
			error,
			"The fields take %zu bytes, and the rest of every %zu bytes is blank.",
			length, period);
		ada_error_hint(
			error,
			"Set record_length '%zu' if that is padding, or record_structure 'fixed' if it is records.",
			period);
		return true;
	}
	return false;
}

/*
 * Blanks after the fields may be padding, or the end of text that a wrong FDT
 * has shifted.  Only a valid decimal number in last place rules that out.
 */
static bool
suspect_blanks(const AdaTrial *best, AdaError *error)
{
	const AdaField *last = best->fdt->slots[best->fdt->nslots - 1];

	if (last->nmembers > 0)
		last = last->members[last->nmembers - 1];
	if ((last->format == 'P' || last->format == 'U') &&
		!ada_field_has(last, ADA_DELF) && best->layout.format_buffer == NULL)
		return false;
	ada_error_set(
		error, ADA_RSP_EXPORT,
		"export does not fit the FDT: records are longer than their fields");
	ada_error_detail(error, "All have %d bytes, and end in blanks.",
					 best->layout.record_length);
	ada_error_hint(
		error,
		"Check that the FDT belongs to this export. If the blanks are padding, set %s and record_length '%d'.",
		ada_layout_structure(&best->layout).text, best->layout.record_length);
	return true;
}

bool
ada_suspect_fit(const AdaSample *sample, const AdaLayout *given,
				const AdaTrial *best, AdaError *error)
{
	return ada_suspect_shift(sample, given, best, error) ||
		   (given->structure == ADA_UNSET &&
			best->layout.structure == ADA_FIXED &&
			suspect_padding(sample, best, error)) ||
		   (given->record_length == ADA_UNSET &&
			best->layout.record_length > 0 && suspect_blanks(best, error));
}
