/*
 * ambiguity.h
 *	  Noticing that an export can be read in two ways that differ.
 *
 * Detection sees only the start of an export.  What it had to leave open there
 * is checked again on every record, so nothing is ever guessed in silence.
 * The errors name an option to set, and show a value under each reading.
 */
#ifndef ADA_AMBIGUITY_H
#define ADA_AMBIGUITY_H

#include "export/decoder.h"

/* The code page that stands in for its family until a byte tells. */
#define ADA_ASSUMED_EBCDIC "IBM037"

typedef struct AdaPageCheck AdaPageCheck;

/* The FDT is in UTF-8 or in ADA_ASSUMED_EBCDIC. */
extern AdaPageCheck *ada_page_check_create(AdaArena *arena, const AdaFdt *fdt);

/* Fails on an A value that another likely code page would read otherwise. */
extern bool ada_page_check(AdaPageCheck *check,
						   const AdaRecordBuilder *builder, AdaError *error);

/* Fails on a W value of the last record that is not UTF-8 after all. */
extern bool ada_wide_text_check(const AdaDecoder *decoder, AdaError *error);

/* Fails unless two decoders have just read the same record. */
extern bool ada_readings_agree(AdaArena *arena, const AdaDecoder *a,
							   const AdaDecoder *b, AdaError *error);

/*
 * text_likeness.c: judging whether values look like text, or like misread
 * bytes.
 */

typedef struct AdaTextLikeness
{
	int64_t values;    /* that are not empty */
	int64_t odd;       /* those that look misread */
	int64_t foreign;   /* those that end in the blank of the other family */
	int64_t bad_dates; /* numbers that break their mask, which Adabas allows */
} AdaTextLikeness;

/* Adds the record that the decoder has just read. */
extern void ada_judge_text(const AdaDecoder *decoder,
						   AdaTextLikeness *likeness);

/* Free of control bytes, and at least half letters, digits and blanks? */
extern bool ada_looks_like_text(const AdaCodePage *page, AdaBytes bytes);

/* Without what programs fill text up with: blanks, X'00' and X'FF'. */
extern AdaBytes ada_without_filler(const AdaField *field, AdaBytes value);

#endif /* ADA_AMBIGUITY_H */
