/*
 * scanner.h
 *	  Taking a definition text apart into lines, words and numbers.
 *
 * Each function consumes from the front of a view.  Those that take words,
 * numbers and punctuation skip blanks first.
 */
#ifndef ADA_SCANNER_H
#define ADA_SCANNER_H

#include "adabas/error.h"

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

/* The part of a line from a byte offset, as far as the line has it. */
extern AdaBytes ada_columns(AdaBytes line, size_t offset, size_t width);

/* Takes all before the first "c", and drops that; or takes all there is. */
extern AdaBytes ada_take_until(AdaBytes *text, char c);

/* These take upper-case keywords, and pay no regard to the text's case. */
extern bool ada_starts_with(AdaBytes text, const char *keyword);
extern bool ada_starts_with_any(AdaBytes text, const char *const *keywords,
								int count);

/* What follows the keyword's first occurrence; absent if there is none. */
extern AdaBytes ada_text_after(AdaBytes text, const char *keyword);

static inline bool
ada_contains(AdaBytes text, const char *keyword)
{
	return ada_text_after(text, keyword).data != NULL;
}

/* Is the character one of those in "set"? */
static inline bool
ada_is_one_of(int c, const char *set)
{
	return c != 0 && strchr(set, c) != NULL;
}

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
