/*
 * value_text.h
 *	  Stored values as people read and write them, in UTF-8.
 */
#ifndef ADA_VALUE_TEXT_H
#define ADA_VALUE_TEXT_H

#include "adabas/record.h"
#include "record/field_value.h"

/*
 * Appends the bytes of the leading parts of a superdescriptor, from text that
 * shows them as ada_value_print does.  The last text part may be incomplete.
 */
extern bool ada_super_prefix_parse(const AdaField *field, AdaBytes text,
								   AdaBuffer *out, AdaError *error);

#endif /* ADA_VALUE_TEXT_H */
