/*
 * framing.c
 *	  Finding where each record of an export begins and ends.
 *
 *	[i][4]length_prefix	length record		2 or 4 bytes; "i" counts itself
 *	[ei]word_prefix		LL 00 00 record		or 00 00 LL, low-order byte first
 *	rdw					segment...			one, unless the record is spanned
 *	variable_blocked	(BDW segment...)...
 *	header				ADAH segment (ADAC segment)...
 *	rdw_header			the same, with an RDW before each header
 *	newline_separator	record [CR] LF
 *	fixed				record
 *
 *	record	= fields [padding]
 *	segment	= RDW bytes
 *	RDW		= LL flag 00	LL counts the word too, high-order byte first
 *	BDW		= LL 00 00		or 31 bits of length under a set top bit
 *
 * Transfer programs may add X'1A' at the end, or fill blocks up with zeros.
 */
#include "export/framing.h"

/* A record longer than its fields can be is still a record, up to here. */
#define LEAST_LIMIT ((size_t) 1024 * 1024)

#define LONG_BLOCK UINT32_C(0x80000000)

/* What stands before a record, or before a segment of a spanned one. */
typedef struct Head
{
	size_t own_length;
	size_t payload;
	bool more_follows;
} Head;

void
ada_framer_init(AdaFramer *framer, AdaArena *arena, AdaInput *input,
				AdaDecoder *decoder)
{
	*framer = (AdaFramer){.input = input,
						  .decoder = decoder,
						  .limit = ADA_MAX(decoder->max_length, LEAST_LIMIT)};
	framer->limit =
		ADA_MAX(framer->limit, (size_t) decoder->layout.record_length);
	framer->joined = (AdaBuffer){.arena = arena};
}

static AdaFrameStatus
broken(const char *what, AdaError *error)
{
	ada_error_set(error, ADA_RSP_EXPORT, "invalid %s", what);
	return ADA_FRAME_BROKEN;
}

static AdaFrameStatus
too_long(const AdaFramer *framer, AdaError *error)
{
	ada_error_set_because(error, ADA_RSP_EXPORT, ADA_CAUSE_LIMIT,
						  "record is longer than the limit of %zu bytes",
						  framer->limit);
	return ADA_FRAME_BROKEN;
}

static AdaFrameStatus
read_prefix(AdaFramer *framer, Head *head, AdaError *error)
{
	const AdaLayout *layout = &framer->decoder->layout;
	size_t width = ada_prefix_width(layout->structure);
	size_t counted = ada_prefix_counted(layout->structure);
	int shift = ada_prefix_shift(layout->structure);
	AdaBytes bytes = ada_input_peek(framer->input, width);
	size_t length;

	if (bytes.length < width)
		return ADA_FRAME_CUT;
	length = ada_unsigned_read(
		bytes.data, width, layout->little_endian != layout->swapped_prefix);
	if (length >> shift <= counted || length >> shift << shift != length)
		return broken("length prefix", error);
	*head = (Head){width, (length >> shift) - counted, false};
	return ADA_FRAME_WHOLE;
}

static AdaFrameStatus
read_rdw(AdaFramer *framer, bool continues, Head *head, AdaError *error)
{
	AdaBytes bytes = ada_input_peek(framer->input, ADA_WORD_BYTES);
	size_t length;
	int flag;

	if (bytes.length < ADA_WORD_BYTES)
		return ADA_FRAME_CUT;
	length = ada_unsigned_read(bytes.data, 2, false);
	flag = bytes.data[2];
	if (length <= ADA_WORD_BYTES || bytes.data[3] != 0 ||
		flag > (ADA_SEGMENT_MORE_FOLLOWS | ADA_SEGMENT_CONTINUES))
		return broken("record descriptor word", error);
	if (((flag & ADA_SEGMENT_CONTINUES) != 0) != continues)
		return broken("order of segments in a spanned record", error);
	*head = (Head){ADA_WORD_BYTES, length - ADA_WORD_BYTES,
				   (flag & ADA_SEGMENT_MORE_FOLLOWS) != 0};
	return ADA_FRAME_WHOLE;
}

static AdaFrameStatus
enter_block(AdaFramer *framer, AdaError *error)
{
	AdaBytes bytes = ada_input_peek(framer->input, ADA_WORD_BYTES);
	uint32_t word;
	size_t length;

	if (bytes.length < ADA_WORD_BYTES)
		return ADA_FRAME_CUT;
	word = ada_unsigned_read(bytes.data, ADA_WORD_BYTES, false);
	length = word >= LONG_BLOCK     ? word - LONG_BLOCK
			 : (word & 0xFFFF) == 0 ? word >> 16
									: 0;
	if (length <= ADA_WORD_BYTES)
		return broken("block descriptor word", error);
	ada_input_skip(framer->input, ADA_WORD_BYTES);
	framer->block_left = length - ADA_WORD_BYTES;
	return ADA_FRAME_WHOLE;
}

static AdaFrameStatus
read_blocked_rdw(AdaFramer *framer, bool continues, Head *head,
				 AdaError *error)
{
	AdaFrameStatus status = ADA_FRAME_WHOLE;

	if (framer->block_left == 0)
		status = enter_block(framer, error);
	if (status == ADA_FRAME_WHOLE)
		status = read_rdw(framer, continues, head, error);
	if (status != ADA_FRAME_WHOLE)
		return status;
	if (head->own_length + head->payload > framer->block_left)
		return broken("record descriptor word: it overruns its block", error);
	framer->block_left -= head->own_length + head->payload;
	return ADA_FRAME_WHOLE;
}

/* The header lies "at" bytes into the input. */
static AdaFrameStatus
read_header(AdaFramer *framer, size_t at, bool continues, Head *head,
			AdaError *error)
{
	const char *what = continues ? "ADAC header" : "ADAH header";
	AdaBytes bytes = ada_input_peek(framer->input, at + ADA_HEADER_BYTES);
	bool little_endian;
	size_t length;
	int flag;

	if (bytes.length < at + ADA_HEADER_BYTES)
		return ADA_FRAME_CUT;
	bytes = ada_bytes_after(bytes, at);
	if (!ada_bytes_have_at(bytes, 0, continues ? "ADAC" : "ADAH") &&
		!ada_bytes_have_at(bytes, 0,
						   continues ? ADA_EBCDIC_ADAC : ADA_EBCDIC_ADAH))
		return broken(what, error);

	/* The header's own length is small, which gives its byte order away. */
	little_endian = bytes.data[ADA_HEADER_AT_LENGTH] != 0;
	length =
		ada_unsigned_read(bytes.data + ADA_HEADER_AT_LENGTH, 2, little_endian);
	flag = bytes.data[ADA_HEADER_AT_FLAG];
	*head = (Head){at + length,
				   ada_unsigned_read(bytes.data + ADA_HEADER_AT_PAYLOAD, 4,
									 little_endian),
				   flag == 'C' || flag == ADA_EBCDIC_MORE};
	if (length < ADA_HEADER_BYTES || head->payload == 0 ||
		!(head->more_follows || flag == 'E' || flag == ADA_EBCDIC_LAST))
		return broken(what, error);
	if (continues && ada_unsigned_read(bytes.data + ADA_HEADER_AT_OFFSET, 4,
									   little_endian) != framer->record.length)
		return broken("order of segments in a spanned record", error);
	return ADA_FRAME_WHOLE;
}

static AdaFrameStatus
read_rdw_and_header(AdaFramer *framer, bool continues, Head *head,
					AdaError *error)
{
	Head rdw;
	AdaFrameStatus status = read_rdw(framer, false, &rdw, error);

	if (status == ADA_FRAME_WHOLE)
		status = read_header(framer, rdw.own_length, continues, head, error);
	if (status == ADA_FRAME_WHOLE &&
		rdw.own_length + rdw.payload != head->own_length + head->payload)
		return broken("header: it disagrees with its RDW", error);
	return status;
}

static AdaFrameStatus
read_head(AdaFramer *framer, Head *head, AdaError *error)
{
	bool continues = framer->nsegments > 0;

	switch (framer->decoder->layout.structure)
	{
		case ADA_RDW:
			return read_rdw(framer, continues, head, error);
		case ADA_VARIABLE_BLOCKED:
			return read_blocked_rdw(framer, continues, head, error);
		case ADA_HEADER:
			return read_header(framer, 0, continues, head, error);
		case ADA_RDW_HEADER:
			return read_rdw_and_header(framer, continues, head, error);
		default:
			return read_prefix(framer, head, error);
	}
}

/* Adds the input's next segment to the record.  A sole segment is not copied.
 */
static AdaFrameStatus
take_piece(AdaFramer *framer, Head head)
{
	AdaInput *input = framer->input;
	size_t wanted = head.own_length + head.payload;
	size_t present = ada_input_peek(input, wanted).length;
	AdaBytes segment;

	ada_input_skip(input, ADA_MIN(present, head.own_length));
	segment = ada_bytes(input->window.data,
						ADA_MIN(input->window.length, head.payload));
	ADA_RESERVE(framer->joined.arena, framer->segments, framer->capacity,
				framer->nsegments + 1);
	framer->segments[framer->nsegments++] =
		(AdaSegment){framer->record.length, input->offset};
	ada_input_skip(input, segment.length);
	framer->missing = head.payload - segment.length;

	framer->record = segment;
	if (head.more_follows || framer->nsegments > 1)
	{
		ada_buffer_append(&framer->joined, segment);
		framer->record = ada_buffer_bytes(&framer->joined);
	}
	return present < wanted ? ADA_FRAME_CUT : ADA_FRAME_WHOLE;
}

static AdaFrameStatus
frame_by_heads(AdaFramer *framer, AdaError *error)
{
	AdaFrameStatus status;
	Head head = {0};

	do
	{
		status = read_head(framer, &head, error);
		if (status != ADA_FRAME_WHOLE)
			return status;
		if (head.payload > framer->limit - framer->record.length)
			return too_long(framer, error);
		status = take_piece(framer, head);
	} while (status == ADA_FRAME_WHOLE && head.more_follows);
	return status;
}

/* Measures the record at the front of the input, reading on as it must. */
static AdaMeasure
measure_input(AdaFramer *framer, size_t *length)
{
	AdaInput *input = framer->input;

	for (;;)
	{
		AdaMeasure result =
			ada_measure(framer->decoder, input->window, length);

		if (result != ADA_MEASURE_NEEDS_MORE || input->ended ||
			input->window.length > framer->limit)
			return result;
		ada_input_peek(input, input->window.length * 2);
	}
}

static AdaFrameStatus
frame_fixed(AdaFramer *framer, AdaError *error)
{
	AdaInput *input = framer->input;
	size_t length = framer->decoder->layout.record_length;

	if (length > 0)
		return take_piece(framer, (Head){0, length, false});
	switch (measure_input(framer, &length))
	{
		case ADA_MEASURED:
			if (length == 0)
				return broken("record: it has no fields", error);
			break;
		case ADA_MEASURE_NEEDS_MORE:
			length = input->window.length + 1;
			break;
		case ADA_MEASURE_INVALID:
			ada_decode(framer->decoder, input->window, error);
			ada_input_skip(input, framer->decoder->fault_offset);
			return ADA_FRAME_BROKEN;
	}
	return length > framer->limit
			   ? too_long(framer, error)
			   : take_piece(framer, (Head){0, length, false});
}

/* The length of the line ending at this place; 0 if there is none. */
static size_t
line_ending(const AdaFramer *framer, AdaBytes bytes, size_t at)
{
	size_t end = at + (at < bytes.length && bytes.data[at] == '\r');

	if (end < bytes.length &&
		ada_is_newline(framer->decoder->fdt->code_page, bytes.data[end]))
		return end + 1 - at;
	return 0;
}

/* Is the line's end here?  That of the input will do. */
static bool
line_ends_at(AdaFramer *framer, size_t at)
{
	AdaBytes bytes = ada_input_peek(framer->input, at + 2);

	return bytes.length == at || line_ending(framer, bytes, at) > 0;
}

/* Does the line end where the record's own counts and lengths say? */
static bool
ends_as_measured(AdaFramer *framer, size_t *length)
{
	if (measure_input(framer, length) != ADA_MEASURED)
		return false;
	*length = ADA_MAX(*length, (size_t) framer->decoder->layout.record_length);
	return *length <= framer->limit && line_ends_at(framer, *length);
}

/*
 * Counts and packed numbers can hold a newline's byte, so where a record has
 * such bytes its own length is tried first.  Short lines could add up to that.
 */
static size_t
find_line_end(AdaFramer *framer)
{
	size_t length;

	if (framer->decoder->has_raw_bytes &&
		!framer->decoder->layout.short_records &&
		ends_as_measured(framer, &length))
		return length;
	for (length = 0; length <= framer->limit; length++)
	{
		AdaBytes bytes = ada_input_peek(framer->input, length + 1);

		/* All that can end a line is below this. */
		while (length < bytes.length &&
			   bytes.data[length] > ADA_EBCDIC_LINE_FEED)
			length++;
		if (line_ends_at(framer, length))
			break;
	}
	return length;
}

/* An editor may have added one, unless the record needs those bytes. */
static void
skip_byte_order_mark(AdaFramer *framer)
{
	AdaInput *input = framer->input;
	size_t length;

	if (framer->decoder->fdt->code_page->kind == ADA_PAGE_UTF8 &&
		ada_bytes_have_at(ada_input_peek(input, strlen(ADA_BYTE_ORDER_MARK)),
						  0, ADA_BYTE_ORDER_MARK) &&
		!ends_as_measured(framer, &length))
		ada_input_skip(input, strlen(ADA_BYTE_ORDER_MARK));
}

static bool
is_at_end(AdaBytes rest)
{
	return rest.length == 0 ||
		   (rest.length == 1 && rest.data[0] == ADA_DOS_END_OF_FILE);
}

static AdaFrameStatus
frame_line(AdaFramer *framer, AdaError *error)
{
	AdaInput *input = framer->input;
	size_t length = 0;

	if (input->offset == 0)
		skip_byte_order_mark(framer);

	/* Empty lines hold no record, unless they may have lost their blanks. */
	while (length == 0)
	{
		if (is_at_end(ada_input_peek(input, 2)))
			return ADA_FRAME_END;
		framer->start = input->offset;
		length = find_line_end(framer);
		if (length > framer->limit)
			return too_long(framer, error);
		if (length > 0)
			take_piece(framer, (Head){0, length, false});
		ada_input_skip(input, line_ending(framer, input->window, 0));
		if (length == 0 && framer->decoder->layout.short_records &&
			!is_at_end(ada_input_peek(input, 2)))
			break;
	}
	return ADA_FRAME_WHOLE;
}

static bool
is_zero(AdaBytes bytes)
{
	return bytes.length == 0 ||
		   (bytes.data[0] == 0 &&
			memcmp(bytes.data, bytes.data + 1, bytes.length - 1) == 0);
}

static void
note_fill(AdaFramer *framer, uint64_t start, size_t length)
{
	if (framer->fill_length == 0)
		framer->fill_start = start;
	framer->fill_length += length;
}

/* Consumes the rest of the input if it is all zeros, but for an X'1A'. */
static bool
skip_final_zeros(AdaFramer *framer)
{
	AdaInput *input = framer->input;

	for (size_t wanted = 2 * ADA_WORD_BYTES;;
		 wanted = ADA_MIN(2 * wanted, framer->limit))
	{
		AdaBytes rest = ada_input_peek(input, wanted);

		if (input->ended && rest.length > 0 &&
			rest.data[rest.length - 1] == ADA_DOS_END_OF_FILE)
			rest.length--;
		if (!is_zero(rest))
			return false;

		/* Keep back what makes a head invalid, should anything else follow. */
		if (!input->ended && wanted < framer->limit)
			continue;
		rest.length -= input->ended ? 0 : ADA_WORD_BYTES;
		note_fill(framer, input->offset, rest.length);
		ada_input_skip(input, rest.length);
		if (input->ended)
			return true;
	}
}

static AdaFrameStatus
frame_record(AdaFramer *framer, AdaError *error)
{
	const AdaLayout *layout = &framer->decoder->layout;
	AdaBytes rest = ada_input_peek(framer->input, 2);

	framer->start = framer->input->offset;
	framer->record = ADA_EMPTY;
	framer->missing = 0;
	framer->nsegments = 0;
	framer->joined.length = 0;
	if (is_at_end(rest) &&
		(rest.length == 0 || layout->structure != ADA_FIXED ||
		 framer->decoder->max_length > 1))
		return framer->block_left > 0 ? ADA_FRAME_CUT : ADA_FRAME_END;
	if (layout->structure == ADA_FIXED)
		return frame_fixed(framer, error);
	if (rest.data[0] == 0 && layout->zero_fill != false &&
		framer->block_left == 0 && skip_final_zeros(framer))
		return ADA_FRAME_END;
	return layout->structure == ADA_NEWLINE_SEPARATOR
			   ? frame_line(framer, error)
			   : frame_by_heads(framer, error);
}

/* Where nothing frames the records, zeros pass for more of them. */
AdaFrameStatus
ada_frame_next(AdaFramer *framer, AdaError *error)
{
	const AdaLayout *layout = &framer->decoder->layout;

	for (;;)
	{
		AdaFrameStatus status = frame_record(framer, error);

		if (layout->structure != ADA_FIXED || layout->zero_fill == false ||
			framer->record.length == 0 || !is_zero(framer->record))
			return status;
		note_fill(framer, framer->start, framer->record.length);
		ada_check_interrupts();
	}
}

uint64_t
ada_frame_offset(const AdaFramer *framer, size_t position)
{
	for (int i = framer->nsegments - 1; i >= 0; i--)
	{
		const AdaSegment *segment = &framer->segments[i];

		if (segment->position <= position)
			return segment->offset + (position - segment->position);
	}
	return framer->start;
}
