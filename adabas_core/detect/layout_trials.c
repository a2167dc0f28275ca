/*
 * layout_trials.c
 *	  Trying layouts on the start of an export.
 *
 * A layout scores by three shares: of records whose counts and lengths add up
 * to what their framing says, of records whose values are all valid, and of
 * text values that look like text.  So dirty records lower every layout's
 * score alike, and do not hide the right one.
 */
#include "detect/detection.h"

#define MAX_RECORDS 500
#define VAST_ISN (UINT32_C(1) << 28)

/* A layout is given up once its misfits outnumber its fits by this many. */
#define PATIENCE 16

/* Two bytes of anything make a length; a mean below this is no accident. */
#define SHORT_RECORD 4096

/* One open choice.  The first value is taken where it makes no difference. */
typedef struct Choice
{
	int *member;
	int values[3];
	int count;
} Choice;

typedef struct Enumeration
{
	const AdaSample *sample;
	const AdaLayout *given;
	unsigned traits;
	const AdaFdt *fdt;
	AdaLayout layout;
	AdaArena *scratch;
	AdaSearch search;
} Enumeration;

static AdaExportReader *
open_reader(AdaArena *arena, const AdaSample *sample, const AdaFdt *fdt,
			const AdaLayout *layout)
{
	AdaError ignored;

	return ada_export_reader_create(arena,
									ada_input_of_bytes(arena, sample->bytes),
									fdt, layout, &ignored);
}

AdaExportReader *
ada_trial_reader(const AdaSample *sample, const AdaTrial *trial)
{
	return open_reader(sample->arena, sample, trial->fdt, &trial->layout);
}

/* Does the last record, good or not, have the length that its fields ask? */
static bool
is_shaped(AdaExportReader *reader)
{
	const AdaFramer *framer = &reader->framer;
	size_t framed = framer->record.length + framer->missing;
	size_t length;

	return reader->frame != ADA_FRAME_BROKEN &&
		   ada_measure(reader->decoder, framer->record, &length) ==
			   ADA_MEASURED &&
		   (length == framed ||
			(length < framed ? reader->decoder->layout.record_length > 0
							 : reader->decoder->layout.short_records));
}

/*
 * A record that is cut only because the sample is speaks neither for a layout
 * nor against it.  Nor does a sole line without an end.
 */
static bool
tells_nothing(const AdaSample *sample, AdaExportReader *reader)
{
	const AdaFramer *framer = &reader->framer;
	size_t length;

	if (reader->decoder->layout.structure == ADA_NEWLINE_SEPARATOR)
		return sample->is_whole ? framer->record.length == sample->bytes.length
								: framer->input->window.length == 0;
	return !sample->is_whole && reader->frame == ADA_FRAME_CUT &&
		   (ada_measure(reader->decoder, framer->record, &length) ==
				ADA_MEASURE_NEEDS_MORE ||
			length > framer->record.length || is_shaped(reader));
}

static void
run_trial(const AdaSample *sample, AdaExportReader *reader, AdaTrial *trial)
{
	AdaIsn last_isn = 0;
	AdaError error;

	trial->is_framed = true;
	trial->has_one_length = reader->decoder->fixed_length > 0;
	trial->progress = UINT64_MAX;
	while (
		trial->is_framed && trial->records < MAX_RECORDS &&
		(trial->records < 2 * trial->shaped + PATIENCE || sample->is_patient))
	{
		AdaReadStatus status = ada_export_reader_next(reader, &error);
		AdaIsn isn = reader->record.isn;

		if (status == ADA_READ_END || tells_nothing(sample, reader))
			break;
		trial->records++;
		trial->is_framed = reader->frame == ADA_FRAME_WHOLE;
		if (status == ADA_READ_RECORD && (isn == 0 || isn != last_isn))
		{
			trial->shaped++;
			trial->good++;
			trial->top_isn = ADA_MAX(trial->top_isn, isn);
			ada_judge_text(reader->decoder, &trial->text);
			last_isn = isn;
			continue;
		}
		if (trial->progress == UINT64_MAX)
			trial->progress = ada_frame_offset(&reader->framer,
											   reader->decoder->fault_offset);
		trial->shaped += is_shaped(reader);
	}
	trial->foreign_zones = reader->decoder->foreign_zones;
}

bool
ada_trial_fits(const AdaTrial *trial)
{
	return trial->shaped > 0 &&
		   2 * trial->shaped + trial->is_framed > trial->records;
}

bool
ada_trial_convinces(const AdaTrial *trial)
{
	return trial->good > 0 && trial->good * 4 >= trial->records * 3 &&
		   trial->text.odd * 4 <= trial->text.values;
}

static double
score(const AdaTrial *trial)
{
	const AdaTextLikeness *text = &trial->text;
	double plain =
		text->values > 0 ? 1 - (double) text->odd / (double) text->values : 1;

	if (trial->records == 0)
		return 0;
	return (trial->shaped + trial->good * (1 + plain)) / trial->records;
}

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Positive if "a" is the better. */
static int
compare_trials(const AdaTrial *a, const AdaTrial *b)
{
	if (ada_trial_fits(a) != ada_trial_fits(b))
		return COMPARE(ada_trial_fits(a), ada_trial_fits(b));
	if (score(a) != score(b))
		return COMPARE(score(a), score(b));

	if (a->text.bad_dates != b->text.bad_dates && a->good == b->good)
		return COMPARE(b->text.bad_dates, a->text.bad_dates);

	/* Numbers are read in either zone, but tell the platform. */
	if (a->fdt != b->fdt && a->good > 0 &&
		a->foreign_zones != b->foreign_zones)
		return COMPARE(b->foreign_zones, a->foreign_zones);

	/* ISNs count up from 1.  Swapped ones, or other data, make vast ones. */
	if ((a->top_isn > 0 && b->top_isn > 0) ||
		ADA_MAX(a->top_isn, b->top_isn) >= VAST_ISN)
		return COMPARE(b->top_isn, a->top_isn);
	if (a->good > 0)
		return 0;
	if (a->is_framed != b->is_framed)
		return COMPARE(a->is_framed, b->is_framed);
	return COMPARE(a->progress, b->progress);
}

static void
try_layout(Enumeration *all)
{
	AdaSearch *search = &all->search;
	AdaTrial trial = {.fdt = all->fdt, .layout = all->layout};
	AdaExportReader *reader;
	int order;

	ada_layout_complete(&trial.layout, all->fdt->code_page);

	/* That is an RDW, which has been tried. */
	if (trial.layout.structure == ADA_IWORD_PREFIX &&
		all->given->structure == ADA_UNSET &&
		trial.layout.little_endian == trial.layout.swapped_prefix)
		return;
	ada_arena_reset(all->scratch);
	reader = open_reader(all->scratch, all->sample, all->fdt, &trial.layout);
	if (reader != NULL)
		run_trial(all->sample, reader, &trial);

	order =
		search->best.fdt == NULL ? 1 : compare_trials(&trial, &search->best);
	if (order > 0)
	{
		search->best = trial;
		search->nties = 0;
	}
	else if (order == 0 && ada_trial_fits(&trial) &&
			 search->nties < ADA_MAX_RIVALS)
		search->ties[search->nties++] = trial;
}

/* Tries the byte order that the platform suggests, then the other. */
static void
try_byte_orders(Enumeration *all)
{
	AdaLayout *layout = &all->layout;
	AdaLayout usual = *layout;
	bool is_in_fields = (all->traits & ADA_HAS_BYTE_ORDER) != 0 ||
						layout->format_buffer != NULL || layout->with_isn ||
						layout->count_bytes > 1 ||
						layout->wide_encoding == ADA_WIDE_UTF16 ||
						layout->daylight_offsets;
	bool is_ebcdic = all->fdt->code_page->is_ebcdic;
	bool is_given = layout->little_endian != ADA_UNSET;
	bool has_prefix = ada_structure_is_prefix(layout->structure);

	try_layout(all);
	if (!is_given && (has_prefix || (is_in_fields && !is_ebcdic)))
	{
		ada_layout_complete(&usual, all->fdt->code_page);
		layout->little_endian = !usual.little_endian;
		try_layout(all);
		layout->little_endian = ADA_UNSET;
	}

	/* EBCDIC machines are big-endian, though a PC may redo the framing. */
	if (has_prefix && (is_given || is_ebcdic))
	{
		layout->swapped_prefix = true;
		try_layout(all);
		layout->swapped_prefix = false;
	}
}

static void
try_choices(Enumeration *all, const Choice *choices, int count)
{
	int given;

	if (count == 0)
	{
		try_byte_orders(all);
		return;
	}
	given = *choices->member;
	for (int i = 0; i < (given == ADA_UNSET ? choices->count : 1); i++)
	{
		*choices->member = given == ADA_UNSET ? choices->values[i] : given;
		try_choices(all, choices + 1, count - 1);
	}
	*choices->member = given;
}

static void
try_code_page(Enumeration *all, const AdaFdt *fdt)
{
	AdaLayout *layout = &all->layout;
	bool is_ebcdic = fdt->code_page->is_ebcdic;

	/* A format buffer spells its own counts and indicators out. */
	unsigned open = layout->format_buffer == NULL ? all->traits : 0;
	const Choice choices[] = {
		{&layout->with_isn, {false, true}, 2},
		{&layout->count_bytes, {1, 2, 4}, open & ADA_HAS_COUNTS ? 3 : 1},
		{&layout->null_indicators,
		 {false, true},
		 open & ADA_HAS_NULLS ? 2 : 1},
		{&layout->fixed_occurrences,
		 {false, true},
		 open & ADA_HAS_FIXED_COUNTS ? 2 : 1},
		{&layout->daylight_offsets,
		 {false, true},
		 open & ADA_HAS_TIME_ZONES ? 2 : 1},
		{&layout->wide_encoding,
		 {is_ebcdic ? ADA_WIDE_UTF16 : ADA_WIDE_UTF8,
		  is_ebcdic ? ADA_WIDE_UTF8 : ADA_WIDE_UTF16},
		 all->traits & ADA_HAS_WIDE_TEXT ? 2 : 1}};

	all->fdt = fdt;
	try_choices(all, choices, ADA_LENGTHOF(choices));
}

static void
try_structure(Enumeration *all, int structure)
{
	const AdaSample *sample = all->sample;
	bool second_is_ebcdic =
		sample->nfdts > 1 && sample->fdts[1]->code_page->is_ebcdic;
	int first = second_is_ebcdic && ada_structure_is_mainframe(structure);
	int count = sample->nfdts;

	/* Where no text or zone can tell, the framing speaks for its platform. */
	if (second_is_ebcdic && ada_structure_is_prefix(structure) &&
		(all->traits & ADA_HAS_TEXT) == 0 &&
		((all->traits & ADA_HAS_ZONES) == 0 ||
		 all->given->format_buffer != NULL))
		count = 1;
	all->layout = *all->given;
	all->layout.structure = structure;
	for (int i = 0; i < count; i++)
		try_code_page(all, sample->fdts[i ^ first]);
}

AdaSearch
ada_search_layouts(const AdaSample *sample, const AdaLayout *given)
{
	Enumeration all = {.sample = sample,
					   .given = given,
					   .traits = ada_fdt_traits(sample->fdts[0]),
					   .scratch = ada_arena_create(sample->arena)};
	const AdaTrial *best = &all.search.best;

	if (given->structure != ADA_UNSET)
		try_structure(&all, given->structure);
	else
	{
		for (int structure = 0; structure < ADA_NEWLINE_SEPARATOR; structure++)
			try_structure(&all, structure);

		/*
		 * Looking for line ends costs most, and cannot beat so many lengths.
		 */
		if (best->good < PATIENCE || best->good < best->records)
			try_structure(&all, ADA_NEWLINE_SEPARATOR);
	}
	ada_arena_destroy(all.scratch);
	return all.search;
}

static bool
frames_sample(const AdaSample *sample, int structure, bool little_endian)
{
	AdaLayout layout = ada_unset_layout;
	AdaFrameStatus status;
	AdaFramer *framer;
	AdaError ignored;
	size_t records = 0;

	layout.structure = structure;
	layout.little_endian = little_endian;
	ada_layout_complete(&layout, sample->fdts[0]->code_page);
	framer =
		&open_reader(sample->arena, sample, sample->fdts[0], &layout)->framer;

	/* Line feeds among binary data, such as ISNs, vouch for nothing. */
	if (structure == ADA_NEWLINE_SEPARATOR &&
		(framer->decoder->has_raw_bytes ||
		 memchr(sample->bytes.data, 0,
				ADA_MIN(sample->bytes.length, ADA_ISN_BYTES)) != NULL))
		return false;
	while ((status = ada_frame_next(framer, &ignored)) == ADA_FRAME_WHOLE)
		records++;

	/* Any length ends somewhere in a long run of zeros. */
	if (status == ADA_FRAME_END && structure != ADA_NEWLINE_SEPARATOR &&
		(framer->fill_length == 0 || structure < ADA_ELENGTH_PREFIX))
		return records > 0;
	return status != ADA_FRAME_BROKEN && records > 1 &&
		   (structure < ADA_ELENGTH_PREFIX ||
			sample->bytes.length / records < SHORT_RECORD);
}

int
ada_sample_structure(const AdaSample *sample, bool *little_endian)
{
	for (int structure = 0; structure < ADA_FIXED; structure++)
	{
		for (int order = 0; order <= ada_structure_is_prefix(structure);
			 order++)
		{
			*little_endian = order;
			if (frames_sample(sample, structure, order))
				return structure;
		}
	}
	return ADA_UNSET;
}

AdaLayout
ada_open_layout(const AdaLayout *given, int structure)
{
	AdaLayout layout = ada_unset_layout;

	layout.structure = structure;
	layout.format_buffer = given->format_buffer;
	layout.blank_numbers = given->blank_numbers;
	layout.short_records = given->short_records;
	return layout;
}

bool
ada_trial_by_framing(const AdaSample *sample, const AdaLayout *given,
					 AdaTrial *trial)
{
	bool little_endian;
	AdaLayout layout =
		ada_open_layout(given, ada_sample_structure(sample, &little_endian));

	if (layout.structure == ADA_UNSET)
		return false;
	if (ada_structure_is_prefix(layout.structure))
		layout.little_endian = little_endian;
	*trial = ada_search_layouts(sample, &layout).best;
	return true;
}
