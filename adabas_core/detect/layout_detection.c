/*
 * layout_detection.c
 *	  Working out how an export was made, by trying layouts against its FDT.
 *
 * layout_trials.c finds the best layout for a sample, and those that do as
 * well.  If none fits, misfit_causes.c says why.  If several do and they
 * differ, ambiguity.c has the user choose.  One that fits must still get past
 * false_fit.c.
 */
#include "detect/detection.h"

#include "detect/detection.h"
#include "export/json_text.h"
#include "export/recode.h"

#define SAMPLE_BYTES ((size_t) 1024 * 1024)
#define LARGE_SAMPLE_BYTES (64 * SAMPLE_BYTES)

AdaExportFormat
ada_detect_format(AdaInput *input, const AdaLayout *given)
{
	if (given->format != ADA_UNSET)
		return given->format;
	return given->structure == ADA_UNSET && given->format_buffer == NULL &&
				   ada_json_is_next(input)
			   ? ADA_JSONL
			   : ADA_DECOMPRESSED;
}

static bool
add_code_page(AdaSample *sample, const AdaFdt *fdt, const char *name,
			  AdaError *error)
{
	const AdaCodePage *page = ada_code_page_open(sample->arena, name, error);

	if (page == NULL)
		return false;
	sample->fdts[sample->nfdts] =
		ada_fdt_in_code_page(sample->arena, fdt, page, error);
	return sample->fdts[sample->nfdts++] != NULL;
}

static bool
choose_code_pages(AdaSample *sample, const AdaFdt *fdt, const char *encoding,
				  AdaError *error)
{
	if (encoding != NULL)
		return add_code_page(sample, fdt, encoding, error);
	return add_code_page(sample, fdt, fdt->code_page->name, error) &&
		   add_code_page(sample, fdt,
						 fdt->code_page->is_ebcdic ? ada_utf8_page.name
												   : ADA_ASSUMED_EBCDIC,
						 error);
}

/* Reports what is wrong with the options themselves. */
static bool
check_given(const AdaSample *sample, const AdaLayout *given, AdaError *error)
{
	AdaLayout layout = *given;

	for (int i = 0; i < sample->nfdts; i++)
	{
		ada_layout_complete(&layout, sample->fdts[i]->code_page);
		if (!ada_decoder_create(sample->arena, sample->fdts[i], &layout,
								error))
			return false;
	}
	return true;
}

/* Large objects can leave an ordinary sample without one whole record. */
static size_t
sample_size(const AdaFdt *fdt)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (ada_field_has(fdt->fields[i], ADA_LB))
			return LARGE_SAMPLE_BYTES;
	}
	return SAMPLE_BYTES;
}

static AdaSearch
sample_and_search(AdaSample *sample, AdaInput *input, const AdaLayout *given)
{
	for (size_t size = SAMPLE_BYTES;; size *= 4)
	{
		AdaSearch search;

		sample->bytes = ada_input_peek(input, size);
		sample->is_whole = input->ended;
		search = ada_search_layouts(sample, given);
		if (ada_trial_fits(&search.best) || sample->is_whole ||
			size >= sample_size(sample->fdts[0]))
			return search;
	}
}

/*
 * Records with no framing fit too easily to compete with the other structures,
 * so they come last, and only where the FDT gives them all one length.
 */
static bool
search_unframed(const AdaSample *sample, const AdaLayout *given,
				AdaSearch *search)
{
	AdaLayout layout = *given;
	AdaSearch unframed;
	bool little_endian;

	if (given->structure != ADA_UNSET ||
		ada_sample_structure(sample, &little_endian) != ADA_UNSET)
		return false;
	layout.structure = ADA_FIXED;
	unframed = ada_search_layouts(sample, &layout);
	if (!unframed.best.has_one_length || !unframed.best.is_framed ||
		!ada_trial_convinces(&unframed.best))
		return false;
	*search = unframed;
	return true;
}

/*
 * Where the framing is sound though the records misfit, looks again: past a
 * run of bad records at the start, and for padding to the first one's length.
 */
static void
search_within_framing(const AdaSample *sample, const AdaLayout *given,
					  AdaSearch *search)
{
	AdaSample patient = *sample;
	AdaLayout layout = *given;
	AdaSearch found;
	AdaTrial framed;
	AdaFramer *framer;
	AdaError ignored;

	if (given->structure == ADA_FIXED ||
		!ada_trial_by_framing(sample, given, &framed) ||
		(given->structure != ADA_UNSET &&
		 given->structure != framed.layout.structure))
		return;
	layout.structure = framed.layout.structure;
	patient.is_patient = true;
	found = ada_search_layouts(&patient, &layout);
	if (ada_trial_fits(&found.best) && found.best.good > 0)
	{
		*search = found;
		return;
	}
	framer = &ada_trial_reader(sample, &framed)->framer;
	if (given->record_length != ADA_UNSET ||
		ada_frame_next(framer, &ignored) != ADA_FRAME_WHOLE)
		return;
	layout.record_length = (int) framer->record.length;
	found = ada_search_layouts(sample, &layout);
	if (found.best.good == found.best.records &&
		ada_trial_convinces(&found.best))
		*search = found;
}

/* Decides whether to go on with the best layout, or a better one. */
static bool
accept_search(const AdaSample *sample, const AdaLayout *given,
			  AdaSearch *search, AdaError *error)
{
	const AdaTrial *best = &search->best;

	if (sample->bytes.length == 0)
		return true;
	if (!ada_trial_fits(best) || best->good == 0)
		search_within_framing(sample, given, search);
	if (ada_trial_fits(best))
		return best->good == best->records ||
			   !ada_diagnose_text_transfer(sample, given, best, error);
	if (ada_diagnose_signature(sample, error))
		return false;
	if (given->structure == ADA_UNSET &&
		ada_diagnose_short_lines(sample, given, error))
		return false;
	if (search_unframed(sample, given, search))
		return true;
	if (ada_diagnose_misfit(sample, given, best, error))
		return false;

	/* Whoever names the structure gets to hear about each record. */
	if (given->structure != ADA_UNSET)
		return true;
	ada_diagnose_wrong_fdt(sample, given, best, error);
	return false;
}

/* Fails if the two layouts read a record of the sample differently. */
static bool
check_tie(const AdaSample *sample, const AdaTrial *best, const AdaTrial *tie,
		  AdaError *error)
{
	AdaExportReader *a = ada_trial_reader(sample, best);
	AdaExportReader *b = ada_trial_reader(sample, tie);

	for (int i = 0; i < ADA_MIN(best->records, tie->records); i++)
	{
		AdaReadStatus in_a = ada_export_reader_next(a, error);
		AdaReadStatus in_b = ada_export_reader_next(b, error);

		if (in_a == ADA_READ_RECORD && in_b == ADA_READ_RECORD &&
			!ada_readings_agree(sample->arena, a->decoder, b->decoder, error))
		{
			ada_locate_bytes(error, a->record.number, a->record.offset,
							 ADA_EMPTY);
			return false;
		}
	}
	return true;
}

/* Better to hear of a disputed byte now than after a long load. */
static bool
check_code_page(const AdaSample *sample, const AdaTrial *best,
				AdaPageCheck *check, AdaError *error)
{
	AdaExportReader *reader = ada_trial_reader(sample, best);
	AdaReadStatus status;

	reader->page_check = check;
	do
		status = ada_export_reader_next(reader, error);
	while (status == ADA_READ_RECORD || status == ADA_READ_BAD);
	return status == ADA_READ_END || reader->frame != ADA_FRAME_WHOLE;
}

static bool
frames_alike(const AdaLayout *a, const AdaLayout *b)
{
	return a->structure == b->structure &&
		   ((a->little_endian != a->swapped_prefix) ==
				(b->little_endian != b->swapped_prefix) ||
			!ada_structure_is_prefix(a->structure));
}

static bool
add_rivals(AdaExportReader *reader, const AdaSample *sample,
		   const AdaSearch *search, AdaError *error)
{
	for (int i = 0; i < search->nties; i++)
	{
		const AdaTrial *tie = &search->ties[i];

		if (!check_tie(sample, &search->best, tie, error))
			return false;

		/* One that frames otherwise cannot part from ours unnoticed. */
		if (frames_alike(&search->best.layout, &tie->layout))
			reader->rivals[reader->nrivals++] =
				ada_trial_reader(sample, tie)->decoder;
	}
	return true;
}

/* Only local times come with daylight-saving offsets. */
static bool
check_zone_is_known(const AdaDecoder *decoder, AdaError *error)
{
	if (decoder->zone != NULL ||
		!(decoder->format != NULL
			  ? ada_format_buffer_has_daylight(decoder->format)
			  : decoder->layout.daylight_offsets &&
					(ada_fdt_traits(decoder->fdt) & ADA_HAS_TIME_ZONES) != 0))
		return true;
	ada_error_set(error, ADA_RSP_EXPORT,
				  "cannot tell the time zone of the export");
	ada_error_detail(
		error,
		"Its times have daylight-saving offsets, so they are local times.");
	ada_error_hint(
		error,
		"Set option \"time_zone\" to the TZ that the export was made with, such as Europe/Berlin.");
	return false;
}

/* Is it the FDT's own page, and one that somebody chose? */
static bool
vouches_for(const AdaFdt *fdt, const AdaCodePage *page)
{
	return page->kind != ADA_PAGE_UTF8 && !fdt->code_page_is_assumed &&
		   ada_code_page_same(page, fdt->code_page);
}

AdaExportReader *
ada_detect_layout(AdaArena *arena, AdaInput *input, const AdaFdt *fdt,
				  const AdaLayout *given, AdaError *error)
{
	AdaSample sample = {.arena = arena};
	AdaLayout layout = *given;
	AdaExportReader *reader;
	AdaSearch search;

	if (layout.structure == ADA_FIXED && layout.zero_fill == ADA_UNSET)
		layout.zero_fill = false;
	if (layout.record_length > 0 && layout.structure == ADA_UNSET)
		layout.structure = ADA_FIXED;
	if (!choose_code_pages(&sample, fdt, layout.encoding, error) ||
		!check_given(&sample, &layout, error))
		return NULL;

	/* An empty export fits any layout, and says nothing against the FDT's. */
	if (ada_input_peek(input, 1).length == 0)
		sample.nfdts = 1;
	search = sample_and_search(&sample, input, &layout);
	if (ada_input_failed(input))
	{
		*error = input->error;
		return NULL;
	}
	if ((layout.encoding != NULL &&
		 ada_suspect_encoding(&sample, &layout, &search.best, error)) ||
		!accept_search(&sample, &layout, &search, error) ||
		ada_suspect_fit(&sample, &layout, &search.best, error))
		return NULL;

	reader = ada_export_reader_create(arena, input, search.best.fdt,
									  &search.best.layout, error);
	if (reader == NULL || !check_zone_is_known(reader->decoder, error) ||
		!add_rivals(reader, &sample, &search, error))
		return NULL;
	reader->asks_about_fill = layout.zero_fill == ADA_UNSET;
	reader->checks_wide_text =
		layout.wide_encoding == ADA_UNSET &&
		search.best.layout.wide_encoding == ADA_WIDE_UTF8 &&
		(ada_fdt_traits(fdt) & ADA_HAS_WIDE_TEXT) != 0;
	if (layout.encoding != NULL ||
		vouches_for(fdt, search.best.fdt->code_page))
		return reader;
	reader->page_check = ada_page_check_create(arena, search.best.fdt);
	return check_code_page(&sample, &search.best, reader->page_check, error)
			   ? reader
			   : NULL;
}
