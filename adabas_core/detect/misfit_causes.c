/*
 * misfit_causes.c
 *	  Saying why an export cannot be read, and what to do about it.
 *
 * Damage is recognised by undoing it: if the sample then fits the FDT, that
 * was it.  The mended data is never loaded, since nothing says that the damage
 * was as regular all through.
 */
#include "detect/detection.h"

#include "base/utf8.h"
#include "export/recode.h"

#define SHOWN_BYTES 16
#define ADABCK_VERSION_OFFSET 15

/* Fewer records than this can come right by chance. */
#define ENOUGH_RECORDS 3

#define HINT_UNPACK "Unpack it first. Only gzip is read as it is."
#define HINT_DECOMPRESS                                                       \
	"with ADADCU on open systems, or ADACMP DECOMPRESS on a mainframe"
#define HINT_TRANSFER                                                         \
	"Transfer the file again with the FTP commands \"binary\" and \"quote site rdw\""

static const struct
{
	size_t offset;
	const char *magic;
	const char *what;
	const char *hint;
} signatures[] = {
	{0, "PK\x03\x04", "a zip archive", HINT_UNPACK},
	{0, "7z\xBC\xAF", "a 7-Zip archive", HINT_UNPACK},
	{257, "ustar", "a tar archive", HINT_UNPACK},
	{4, "1AY&SY", "compressed with bzip2", HINT_UNPACK},
	{0, "\3757zXZ", "compressed with xz", HINT_UNPACK},
	{0, "\x28\xB5\x2F\xFD", "compressed with zstd", HINT_UNPACK},
	{2, "\xC9\xD5\xD4\xD9\xF0\xF1", "a TSO TRANSMIT file",
	 "Unpack it with RECEIVE, and transfer the data set itself."},
	{0, "*H**", "a SYSTRANS file of Natural objects",
	 "If it holds the DDM, give it as that."}};

/* A binary header with a version such as "7.4.0" in it. */
static bool
is_adabck(AdaBytes bytes)
{
	const uint8_t *version;

	if (bytes.length < ADABCK_VERSION_OFFSET + 5 ||
		memchr(bytes.data, 0, ADABCK_VERSION_OFFSET) == NULL)
		return false;
	version = bytes.data + ADABCK_VERSION_OFFSET;
	return ada_is_digit(version[0]) && version[1] == '.' &&
		   ada_is_digit(version[2]) &&
		   (version[3] == '.' || version[4] == '.');
}

static bool
found(AdaError *error, const char *what, const char *hint)
{
	ada_error_set(error, ADA_RSP_EXPORT,
				  "file is %s, not a decompressed export", what);
	ada_error_hint(error, "%s", hint);
	return true;
}

bool
ada_diagnose_signature(const AdaSample *sample, AdaError *error)
{
	for (int i = 0; i < ADA_LENGTHOF(signatures); i++)
	{
		if (ada_bytes_have_at(sample->bytes, signatures[i].offset,
							  signatures[i].magic))
			return found(error, signatures[i].what, signatures[i].hint);
	}
	return is_adabck(sample->bytes) &&
		   found(
			   error, "an ADABCK backup",
			   "At the Adabas site, unload the file with ADAULD and decompress the result with ADADCU.");
}

/* Says what goes wrong first under a trial's layout; false if nothing does. */
static bool
first_error(const AdaSample *sample, const AdaTrial *trial, AdaError *error)
{
	AdaExportReader *reader = ada_trial_reader(sample, trial);
	AdaReadStatus status = ADA_READ_RECORD;

	while (status == ADA_READ_RECORD)
		status = ada_export_reader_next(reader, error);
	return status != ADA_READ_END;
}

/* Fills in the EBCDIC byte that each byte of Latin-1 was made from. */
static bool
tabulate_undoing(const AdaCodePage *page, AdaArena *arena, uint8_t table[256])
{
	AdaBuffer text = {.arena = arena};
	AdaBuffer bytes = {.arena = arena};

	for (uint32_t c = 0; c < 256; c++)
		ada_utf8_append(&text, c);
	if (!ada_code_page_encode(page, ada_buffer_bytes(&text), &bytes))
		return false;
	memcpy(table, bytes.data, 256);
	return true;
}

static void
translate(uint8_t *bytes, size_t length, const uint8_t table[256])
{
	for (size_t i = 0; i < length; i++)
		bytes[i] = table[bytes[i]];
}

/* Turns the sample back into EBCDIC: its records only, if given a framer. */
static AdaBytes
undo_conversion(const AdaSample *sample, AdaFramer *framer,
				const uint8_t table[256])
{
	size_t length = sample->bytes.length;
	uint8_t *copy = ada_alloc(sample->arena, length);
	AdaError ignored;

	memcpy(copy, sample->bytes.data, length);
	if (framer == NULL)
		translate(copy, length, table);
	while (framer != NULL &&
		   ada_frame_next(framer, &ignored) == ADA_FRAME_WHOLE &&
		   framer->nsegments == 1)
		translate(copy + ada_frame_offset(framer, 0), framer->record.length,
				  table);
	return ada_bytes(copy, length);
}

/* Takes each carriage return out again that stands before a line feed. */
static AdaBytes
undo_line_endings(const AdaSample *sample)
{
	AdaBuffer copy = {.arena = sample->arena};

	for (size_t i = 0; i < sample->bytes.length; i++)
	{
		if (!ada_bytes_have_at(sample->bytes, i, "\r\n"))
			ada_buffer_append_byte(&copy, sample->bytes.data[i]);
	}
	return ada_buffer_bytes(&copy);
}

static bool
reads_better(const AdaSample *mended, const AdaLayout *given, int structure,
			 const AdaTrial *best)
{
	AdaLayout layout = ada_open_layout(given, structure);
	AdaTrial trial = ada_search_layouts(mended, &layout).best;

	/* Text alone converts without harm, and fits any way. */
	return (ada_fdt_traits(trial.fdt) & ADA_HAS_RAW_BYTES) != 0 &&
		   ada_trial_convinces(&trial) &&
		   trial.good >=
			   best->good + (ada_trial_fits(best) ? ENOUGH_RECORDS : 1);
}

static bool
was_converted(const AdaSample *sample, const AdaLayout *given,
			  const AdaTrial *best, AdaError *error)
{
	const AdaCodePage *page =
		ada_code_page_open(sample->arena, ADA_ASSUMED_EBCDIC, error);
	AdaSample whole = *sample;
	AdaSample records;
	uint8_t table[256];

	if (page == NULL || !tabulate_undoing(page, sample->arena, table))
		return false;
	whole.fdts[0] =
		ada_fdt_in_code_page(sample->arena, sample->fdts[0], page, error);
	whole.nfdts = 1;
	if (whole.fdts[0] == NULL)
		return false;
	records = whole;
	whole.bytes = undo_conversion(sample, NULL, table);
	records.bytes = undo_conversion(
		sample, &ada_trial_reader(sample, best)->framer, table);
	return reads_better(&whole, given, ADA_UNSET, best) ||
		   reads_better(&whole, given, ADA_FIXED, best) ||
		   reads_better(&records, given, best->layout.structure, best);
}

bool
ada_diagnose_text_transfer(const AdaSample *sample, const AdaLayout *given,
						   const AdaTrial *best, AdaError *error)
{
	AdaSample mended = *sample;
	bool has_returns;

	mended.bytes = undo_line_endings(sample);
	has_returns = mended.bytes.length < sample->bytes.length &&
				  reads_better(&mended, given, ADA_UNSET, best);
	if (!has_returns && !was_converted(sample, given, best, error))
		return false;
	ada_error_set(error, ADA_RSP_EXPORT,
				  "export was damaged by a transfer in text mode");
	ada_error_detail(
		error,
		has_returns
			? "A carriage return was put before each byte that looks like a line feed."
			: "All of it was converted from EBCDIC as if it were text, packed numbers and counts included.");
	ada_error_hint(error, has_returns
							  ? "Transfer the file again, in binary mode."
							  : HINT_TRANSFER ".");
	return true;
}

/* Skips one compressed value; false if it is not one of this field. */
static bool
skip_compressed_value(const AdaField *field, AdaBytes *rest)
{
	size_t length = rest->length > 0 ? rest->data[0] : 0;

	if (length == 0 || length > rest->length ||
		length - 1 > ada_field_max_length(field))
		return false;
	*rest = ada_bytes_after(*rest, length);
	return true;
}

/*
 * After its ISN, a compressed record has a length byte before each value, and
 * one byte from C1 on for each run of empty NU fields.  Platforms differ in
 * the rest, so we stop at the first field that repeats or may be long.
 */
static bool
looks_compressed(const AdaFdt *fdt, AdaBytes record)
{
	AdaBytes rest =
		ada_bytes_after(record, ADA_MIN(record.length, ADA_ISN_BYTES));
	int values = 0;
	int run = 0;

	for (int i = 0; i < fdt->nslots && rest.length > 0; i++)
	{
		const AdaField *field = fdt->slots[i];

		if (field->kind != ADA_ELEMENTARY || field->is_multiple ||
			field->length == 0)
			return values > 0;
		if (run == 0 && ada_field_has(field, ADA_NU | ADA_NC) &&
			rest.data[0] > ADA_LONG_ITEM)
			run = *ada_take_bytes(&rest, 1).data - ADA_LONG_ITEM;

		if (run > 0)
			run--;
		else if (ada_field_has(field, ADA_FI))
			ada_take_bytes(&rest,
						   ADA_MIN(rest.length, (size_t) field->length));
		else if (skip_compressed_value(field, &rest))
			values++;
		else
			return false;
	}
	return values > 0 && rest.length == 0;
}

static bool
diagnose_compressed(const AdaSample *sample, const AdaLayout *given,
					AdaError *error)
{
	AdaFramer *framer;
	AdaTrial trial;
	int records = 0;
	int compressed = 0;

	if (!ada_trial_by_framing(sample, given, &trial))
		return false;
	framer = &ada_trial_reader(sample, &trial)->framer;
	for (; ada_frame_next(framer, error) == ADA_FRAME_WHOLE; records++)
		compressed += looks_compressed(trial.fdt, framer->record);

	/* Some of the records of an unload hold its FDT instead. */
	return compressed * 2 > records &&
		   found(error, "made of compressed records",
				 "Decompress it at the Adabas site: " HINT_DECOMPRESS ".");
}

static bool
diagnose_options(const AdaSample *sample, const AdaLayout *given,
				 const AdaTrial *best, AdaError *error)
{
	AdaLayout layout = ada_open_layout(given, ADA_UNSET);
	AdaTrial trial = ada_search_layouts(sample, &layout).best;

	if (!ada_trial_fits(&trial) || !ada_trial_convinces(&trial) ||
		!first_error(sample, best, error))
		return false;
	ada_error_hint(
		error, "The export does not fit the options given, but it fits %s.",
		ada_layout_describe(sample->arena, &trial.layout, &ada_unset_layout,
							trial.fdt));
	return true;
}

static bool
diagnose_lost_headers(const AdaSample *sample, const AdaLayout *given,
					  AdaError *error)
{
	AdaLayout layout = ada_open_layout(given, ADA_FIXED);
	AdaTrial trial = ada_search_layouts(sample, &layout).best;
	bool little_endian;

	if (!ada_trial_convinces(&trial) || !trial.is_framed ||
		ada_sample_structure(sample, &little_endian) != ADA_UNSET)
		return false;
	ada_error_set(error, ADA_RSP_EXPORT, "export has lost its record headers");
	ada_error_detail(
		error,
		"Its records fit the FDT, but no RDW or length stands before them. FTP drops these unless it is told to keep them.");
	ada_error_hint(
		error, HINT_TRANSFER
		", or set record_structure 'fixed' to let the FDT alone say where each record ends.");
	return true;
}

bool
ada_diagnose_misfit(const AdaSample *sample, const AdaLayout *given,
					const AdaTrial *best, AdaError *error)
{
	return diagnose_options(sample, given, best, error) ||
		   diagnose_lost_headers(sample, given, error) ||
		   diagnose_compressed(sample, given, error) ||
		   ada_diagnose_text_transfer(sample, given, best, error);
}

/* The first line, if it is one of text; else nothing. */
static const char *
first_line(const AdaSample *sample)
{
	AdaBytes bytes = sample->bytes;

	for (size_t i = 0; i < bytes.length; i++)
	{
		if (bytes.data[i] == '\n' || bytes.data[i] == '\r')
			return ada_string_copy(sample->arena, ada_bytes(bytes.data, i));
		if (bytes.data[i] < ' ' && bytes.data[i] != '\t')
			break;
	}
	return "";
}

bool
ada_diagnose_short_lines(const AdaSample *sample, const AdaLayout *given,
						 AdaError *error)
{
	AdaLayout layout = ada_open_layout(given, ADA_NEWLINE_SEPARATOR);
	AdaTrial trial;

	if (given->short_records != ADA_UNSET ||
		(ada_fdt_traits(sample->fdts[0]) & ADA_HAS_RAW_BYTES) != 0)
		return false;
	layout.short_records = layout.blank_numbers = true;
	layout.with_isn = false;
	trial = ada_search_layouts(sample, &layout).best;
	if (!ada_trial_convinces(&trial))
		return false;
	trial.layout.short_records = false;
	if (!first_error(sample, &trial, error))
		return false;
	if (strpbrk(first_line(sample), ",;|\t") != NULL)
		ada_error_hint(error, "%s",
					   ADA_HINT_SHORT_RECORDS " Load CSV with COPY.");
	return true;
}

void
ada_diagnose_wrong_fdt(const AdaSample *sample, const AdaLayout *given,
					   const AdaTrial *best, AdaError *error)
{
	const char *line = first_line(sample);
	AdaTrial trial = *best;
	AdaError first;

	/*
	 * Lines of text can be records, but hardly with delimiters or packed
	 * fields.
	 */
	if (strpbrk(line, ",;|\t") != NULL ||
		(strlen(line) > 2 &&
		 (ada_fdt_traits(best->fdt) & ADA_HAS_RAW_BYTES) != 0))
	{
		ada_error_set(
			error, ADA_RSP_EXPORT,
			"file is text, but neither JSON nor records of this FDT");
		ada_error_hint(
			error,
			"Load CSV with COPY, into a table that was created without data. JSON must begin with an object or array.");
		return;
	}

	/* A good record vouches for an RDW, but two bytes of length prove little.
	 */
	if (((trial.good > 0 &&
		  ada_structure_is_mainframe(trial.layout.structure)) ||
		 ada_trial_by_framing(sample, given, &trial) || trial.good > 0) &&
		first_error(sample, &trial, &first))
	{
		ada_error_set_because(error, ADA_RSP_EXPORT, first.cause,
							  "export does not fit the FDT: %s",
							  first.message);
		ada_error_detail(error, "%s The closest layout is %s.", first.detail,
						 ada_layout_describe(sample->arena, &trial.layout,
											 &ada_unset_layout, trial.fdt));
		ada_error_hint(
			error,
			"Check that the FDT belongs to this export. If it was made with a field list, give that as format_buffer. If only some records are bad, set record_structure and on_error 'reject'.");
		return;
	}
	ada_error_set(error, ADA_RSP_EXPORT,
				  "cannot tell the layout of the export");
	ada_error_detail(
		error, "No record structure fits. The file begins with %s.",
		ada_hex(ada_bytes(sample->bytes.data,
						  ADA_MIN(sample->bytes.length, SHOWN_BYTES)))
			.text);
	ada_error_hint(
		error,
		"Check that the FDT belongs to this export, that it was decompressed (" HINT_DECOMPRESS
		"), and that it was transferred in binary mode. For records that are padded to one length, set record_length.");
}
