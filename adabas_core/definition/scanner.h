/*
 * scanner.h
 *	  Taking a definition text apart into lines, words and numbers.
 *
 * Each function consumes from the front of a view.  Those that take words,
 * numbers and punctuation skip blanks first.
 */
#ifndef ADA_SCANNER_H
#define ADA_SCANNER_H

#include "adabas_core/base/error.h"

typedef struct AdaLines
{
	AdaBytes rest;
	AdaBytes line; /* without its end, and without trailing blanks */
	int number;    /* of that line, from 1 */
} AdaLines;

/* Start with {.rest = text}.  A line ends in LF, CRLF or CR. */
extern bool ada_next_line(AdaLines *lines);

static inline bool
ada_is_blank(int c)
{
	return c == ' ' || c == '\t';
}

extern AdaBytes ada_trim(AdaBytes text);

/* The part of a line from an offset, as far as the line has it. */
extern AdaBytes ada_columns(AdaBytes line, size_t offset, size_t width);

/* These take upper-case keywords, and pay no regard to the text's case. */
extern bool ada_starts_with(AdaBytes text, const char *keyword);

/* What follows the keyword's first occurrence; absent if there is none. */
extern AdaBytes ada_text_after(AdaBytes text, const char *keyword);

/* The next character that is no blank, or 0 at the end. */
extern int ada_peek(AdaBytes *text);
extern bool ada_accept(AdaBytes *text, char c);

/* Letters, digits and "_"; empty if none is next. */
extern AdaBytes ada_take_word(AdaBytes *text);
extern bool ada_accept_word(AdaBytes *text, const char *keyword);

/* All up to the next blank. */
extern AdaBytes ada_take_token(AdaBytes *text);

/* Up to nine digits, not counting leading zeros. */
extern bool ada_take_number(AdaBytes *text, int *number);

/* Is the text one such number, blanks aside? */
extern bool ada_is_number(AdaBytes text, int *number);

/* UTF-8 text for a message: printable, and cut short if long. */
typedef struct AdaExcerpt
{
	char text[128];
} AdaExcerpt;

extern AdaExcerpt ada_excerpt(AdaBytes text);

#endif /* ADA_SCANNER_H */
