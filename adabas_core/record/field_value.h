/*
 * field_value.h
 *	  One value of a field: as stored, and as it appears in a buffer.
 *
 * The stored form of
 *	  A  is its bytes in the file's code page, less trailing blanks unless NB;
 *	  W  is UTF-8, likewise;
 *	  B, F, G, P, U  is in number.h;
 *	  a superdescriptor, phonetic or collation value  is all its bytes.
 * So an empty value has no bytes.  NULL is ADA_ABSENT.
 */
#ifndef ADA_FIELD_VALUE_H
#define ADA_FIELD_VALUE_H

#include "fdt/fdt.h"
#include "value/number.h"

/*
 * How the other side writes its values.  All false is the convention of SQL
 * functions.  Blanks, signs and zones follow the file's code page.
 */
typedef struct AdaConventions
{
	bool little_endian; /* B unless HF; F, G, UTF-16 */
	bool ibm_floats;
	bool utf16; /* W values */
} AdaConventions;

extern const AdaConventions ada_default_conventions;

/* Can a value of the field appear in this format?  Reading allows more. */
extern bool ada_format_converts(const AdaField *field, char format,
								bool reading);

/* Does the format have values of this length?  Zero always passes. */
extern bool ada_format_has_length(char format, size_t length);

/*
 * Appends the stored form of bytes in the given format.  It does not ask
 * whether the field can hold it.
 */
extern bool ada_value_import(const AdaField *field, char format,
							 const AdaConventions *conventions, AdaBytes bytes,
							 AdaBuffer *out, AdaError *error);

/*
 * Appends a stored value as exactly "length" bytes of the given format, or
 * fails: nothing is cut.  Length 0 asks for as few bytes as it needs, with no
 * prefix.  An absent value appears as an empty one.
 */
extern bool ada_value_export(const AdaField *field, char format, size_t length,
							 const AdaConventions *conventions,
							 AdaBytes stored, AdaBuffer *out, AdaError *error);

/* Can the field hold this stored value? */
extern bool ada_value_fits(const AdaField *field, AdaBytes stored,
						   AdaError *error);

/* Appends the stored form of UTF-8 text, for an A or W field. */
extern bool ada_value_from_text(const AdaField *field, AdaBytes text,
								AdaBuffer *out, AdaError *error);

/* Appends an A or W value as SQL shows it, in UTF-8. */
extern void ada_value_to_text(const AdaField *field, AdaBytes stored,
							  AdaBuffer *out);

/* How the values of a field compare. */
typedef enum AdaOrder
{
	ADA_BY_BYTES,
	ADA_BY_INTEGER,
	ADA_BY_FLOAT
} AdaOrder;

static inline AdaOrder
ada_field_order(const AdaField *field)
{
	if (field->kind > ADA_SUB || ada_format_is_text(field->format))
		return ADA_BY_BYTES;
	return field->format == 'G' ? ADA_BY_FLOAT : ADA_BY_INTEGER;
}

/* Are the field's values characters, rather than bytes or numbers? */
static inline bool
ada_field_is_text(const AdaField *field)
{
	return field->kind <= ADA_SUB && ada_format_is_text(field->format) &&
		   !ada_field_has(field, ADA_NV);
}

/*
 * The part of a stored value that counts in comparisons.  Records keep the
 * X'00' that some programs pad text with, but it is padding all the same.
 */
static inline AdaBytes
ada_value_significant(const AdaField *field, AdaBytes stored)
{
	if (stored.length > 0 && stored.data[stored.length - 1] == 0 &&
		ada_field_is_text(field))
	{
		uint8_t blank =
			ada_field_has(field, ADA_NB) ? 0 : field->code_page->blank;

		while (stored.length > 0 && (stored.data[stored.length - 1] == 0 ||
									 stored.data[stored.length - 1] == blank))
			stored.length--;
	}
	return stored;
}

extern int ada_float_compare(AdaBytes a, AdaBytes b);

/* Orders two significant values.  Neither may be absent. */
static inline int
ada_value_compare(AdaOrder order, AdaBytes a, AdaBytes b)
{
	if (order == ADA_BY_BYTES)
		return ada_bytes_compare(a, b);
	return order == ADA_BY_INTEGER ? ada_number_compare(a, b)
								   : ada_float_compare(a, b);
}

#endif /* ADA_FIELD_VALUE_H */
