/*
 * framing.h
 *	  Finding where each record of an export begins and ends.
 */
#ifndef ADA_FRAMING_H
#define ADA_FRAMING_H

#include "export/decoder.h"
#include "export/input.h"

/* Record and block descriptor words. */
#define ADA_WORD_BYTES 4

/* The third byte of an RDW. */
typedef enum AdaSegmentFlag
{
	ADA_SEGMENT_MORE_FOLLOWS = 1,
	ADA_SEGMENT_CONTINUES = 2
} AdaSegmentFlag;

/* ADAH and ADAC headers: the offsets of their parts, and their length. */
enum
{
	ADA_HEADER_AT_LENGTH = 4,
	ADA_HEADER_AT_FLAG = 6,
	ADA_HEADER_AT_TOTAL = 8, /* in ADAC, the sequence number */
	ADA_HEADER_AT_OFFSET = 12,
	ADA_HEADER_AT_PAYLOAD = 16,
	ADA_HEADER_BYTES = 32
};

#define ADA_EBCDIC_ADAH "\xC1\xC4\xC1\xC8"
#define ADA_EBCDIC_ADAC "\xC1\xC4\xC1\xC3"
#define ADA_EBCDIC_MORE 0xC3
#define ADA_EBCDIC_LAST 0xC5
#define ADA_EBCDIC_NEWLINE 0x15
#define ADA_EBCDIC_LINE_FEED 0x25
#define ADA_DOS_END_OF_FILE 0x1A

static inline bool
ada_is_newline(const AdaCodePage *page, uint8_t byte)
{
	return byte == '\n' || (page->is_ebcdic && (byte == ADA_EBCDIC_NEWLINE ||
												byte == ADA_EBCDIC_LINE_FEED));
}

static inline size_t
ada_prefix_width(int structure)
{
	return structure < ADA_ELENGTH_PREFIX ? 4 : 2;
}

/* How many of its own bytes a length prefix counts. */
static inline size_t
ada_prefix_counted(int structure)
{
	return structure == ADA_ILENGTH_PREFIX ||
				   structure == ADA_I4LENGTH_PREFIX ||
				   structure == ADA_IWORD_PREFIX
			   ? ada_prefix_width(structure)
			   : 0;
}

/* In a word, the length has the half that a number's high order would have. */
static inline int
ada_prefix_shift(int structure)
{
	return structure == ADA_EWORD_PREFIX || structure == ADA_IWORD_PREFIX ? 16
																		  : 0;
}

typedef enum AdaFrameStatus
{
	ADA_FRAME_WHOLE,
	ADA_FRAME_END,
	ADA_FRAME_CUT,   /* the input ends within the record */
	ADA_FRAME_BROKEN /* there is no telling where the next one begins */
} AdaFrameStatus;

/* Says that a record's bytes from "position" on lie at "offset". */
typedef struct AdaSegment
{
	size_t position;
	uint64_t offset;
} AdaSegment;

typedef struct AdaFramer
{
	AdaInput *input;
	AdaDecoder *decoder; /* for its layout, and to measure records */
	size_t limit;        /* on a record's length */
	size_t block_left;
	uint64_t fill_start;  /* where zeros were first taken for fill */
	uint64_t fill_length; /* of all that were */

	/* The last record, or what there is of it; valid until the next call. */
	uint64_t start; /* in the input */
	AdaBytes record;
	size_t missing; /* bytes known to be cut off */
	AdaSegment *segments;
	int nsegments;
	int capacity;
	AdaBuffer joined;
} AdaFramer;

extern void ada_framer_init(AdaFramer *framer, AdaArena *arena,
							AdaInput *input, AdaDecoder *decoder);

/* Only ADA_FRAME_BROKEN comes with an error; the input stays at the fault. */
extern AdaFrameStatus ada_frame_next(AdaFramer *framer, AdaError *error);

/* Where in the input a byte of the last record lies. */
extern uint64_t ada_frame_offset(const AdaFramer *framer, size_t position);

#endif /* ADA_FRAMING_H */
