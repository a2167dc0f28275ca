/*
 * ascii_side.h
 *	  Exchanging the values of an EBCDIC file with a program that speaks ASCII.
 */
#ifndef ADA_ASCII_SIDE_H
#define ADA_ASCII_SIDE_H

#include "adabas/record.h"

typedef struct AdaAsciiSide
{
	const AdaCodePage *page; /* of the program's text */
	bool keeps_high_values;  /* X'FF' is a search's bound, not a character */
	AdaBuffer utf8;          /* scratch space; set the arenas */
	AdaBuffer recoded;
} AdaAsciiSide;

/* The page of the text, blanks, signs and zones that the other side sees. */
static inline const AdaCodePage *
ada_side_page(const AdaCodePage *file_page, const AdaConventions *conventions)
{
	return conventions->ascii_side != NULL && file_page->is_ebcdic
			   ? conventions->ascii_side->page
			   : file_page;
}

/* Does a value in this format differ between the file and the other side? */
static inline bool
ada_side_differs(const AdaField *field, char format,
				 const AdaConventions *conventions)
{
	return conventions->ascii_side != NULL &&
		   field->file_code_page->is_ebcdic && format != 'W' &&
		   field->kind <= ADA_SUPER && !ada_field_has(field, ADA_NV);
}

/* The field, as it would be in a file that has the other side's page. */
extern AdaField ada_side_field(const AdaAsciiSide *side,
							   const AdaField *field);

/*
 * Turns a stored value of a field into one of its ada_side_field(), or back.
 * The result is valid until the side is used again.
 */
extern bool ada_side_recode(AdaAsciiSide *side, const AdaField *field,
							bool to_ascii, AdaBytes *value, AdaError *error);

#endif /* ADA_ASCII_SIDE_H */
