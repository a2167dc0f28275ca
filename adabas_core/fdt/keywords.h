/*
 * keywords.h
 *	  The vocabulary of field definitions, for reading and writing them.
 */
#ifndef ADA_KEYWORDS_H
#define ADA_KEYWORDS_H

#include "adabas/definition.h"
#include "base/utf8.h"

#define ADA_MAX_LA_LENGTH 16381
#define ADA_MAX_DERIVED_LENGTH 1144

/* A disabled descriptor.  Only the parser sees this option. */
#define ADA_DELD (1 << 30)

/* The options of a derived field that do not follow from its parents. */
#define ADA_DERIVED_OPTIONS                                                   \
	(ADA_UQ | ADA_XI | ADA_HE | ADA_TR | ADA_DELF | ADA_DELD)

/* In stored text, marks the keys that release 1.0 did not have. */
#define ADA_NEW_KEYS_WORD "V2"

/* A list of these ends with a NULL word.  Values are never 0. */
typedef struct AdaKeyword
{
	const char *word;
	int value;
} AdaKeyword;

extern const AdaKeyword ada_option_keywords[];   /* AdaOption */
extern const AdaKeyword ada_system_keywords[];   /* AdaSystemValue */
extern const AdaKeyword ada_strength_keywords[]; /* AdaField.strength */

/* Compares with an upper-case keyword, without regard to case. */
extern bool ada_word_is(AdaBytes word, const char *keyword);

/* Are they one name, if case is ignored and "_" may stand for "-"? */
extern bool ada_names_match(AdaBytes a, AdaBytes b);

/* 0 if the word is not in the list. */
extern int ada_keyword_value(const AdaKeyword *list, AdaBytes word);

/* The first word with that value, or NULL. */
extern const char *ada_keyword_word(const AdaKeyword *list, int value);

/* Adds the hint 'Valid <what> are A, B and C.' */
extern void ada_keyword_hint(AdaError *error, const char *what,
							 const AdaKeyword *list);

/* The most bytes of a value without LA or LB; 0 if it is no format. */
extern int ada_format_limit(char format);

/* Short names are numbered in the order in which new fields get them. */
#define ADA_SHORT_NAMES (52 * 62)

/* -1 if it is no short name. */
extern int ada_short_name_number(const char *name);
extern void ada_short_name_of(int number, char name[3]);

/* Unlike <ctype.h>, these do not depend on the locale. */
static inline char
ada_upper(int c)
{
	return (char) (c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static inline bool
ada_is_letter(int c)
{
	return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/* How a character of a long name is spelled in a column's name. */
static inline char
ada_column_letter(char c)
{
	if (c == '-')
		return '_';
	return (char) (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Likewise for any character.  Beyond ASCII, it knows Latin-1's capitals. */
static inline uint32_t
ada_column_character(uint32_t c)
{
	if (c < 0x80)
		return (uint8_t) ada_column_letter((char) c);
	return c >= 0xC0 && c <= 0xDE && c != 0xD7 ? c + 0x20 : c;
}

static inline bool
ada_has_capital(const char name[3])
{
	return ada_column_letter(name[0]) != name[0] ||
		   ada_column_letter(name[1]) != name[1];
}

static inline void
ada_capitalize(char name[3])
{
	name[0] = ada_upper(name[0]);
	name[1] = ada_upper(name[1]);
}

/* In a format buffer, E0 to E9 are edit masks. */
static inline bool
ada_short_name_is_reserved(const char *name)
{
	return name[0] == 'E' && ada_is_digit(name[1]);
}

#endif /* ADA_KEYWORDS_H */
