/*
 * text_likeness.h
 *	  Judging whether values look like text, or like misread bytes.
 */
#ifndef ADA_TEXT_LIKENESS_H
#define ADA_TEXT_LIKENESS_H

#include "export/decoder.h"

typedef struct AdaTextLikeness
{
	int64_t values;  /* that are not empty */
	int64_t odd;     /* those that look misread */
	int64_t foreign; /* those that end in the blank of the other family */
} AdaTextLikeness;

/* Adds the record that the decoder has just read. */
extern void ada_judge_text(const AdaDecoder *decoder,
						   AdaTextLikeness *likeness);

/* Free of control bytes, and at least half letters, digits and blanks? */
extern bool ada_looks_like_text(const AdaCodePage *page, AdaBytes bytes);

/* Without what programs fill text up with: blanks, X'00' and X'FF'. */
extern AdaBytes ada_without_filler(const AdaField *field, AdaBytes value);

#endif /* ADA_TEXT_LIKENESS_H */
