/*
 * value_text.h
 *	  Stored values as people read and write them, in UTF-8.
 */
#ifndef ADA_VALUE_TEXT_H
#define ADA_VALUE_TEXT_H

#include "record/field_value.h"

/*
 * Appends text as it is, numbers with their decimal places, and bytes as \x
 * and hexadecimal digits.  A superdescriptor shows its parts in turn: text and
 * unpacked digits as they are, other numbers in decimal between blanks.
 */
extern void ada_value_print(const AdaField *field, AdaBytes stored,
							AdaBuffer *out);

/*
 * Appends the bytes of the leading parts of a superdescriptor, from text that
 * shows them as ada_value_print does.  The last text part may be incomplete.
 */
extern bool ada_super_prefix_parse(const AdaField *field, AdaBytes text,
								   AdaBuffer *out, AdaError *error);

#endif /* ADA_VALUE_TEXT_H */
