/*
 * program_values.h
 *	  Values as programs write them, in constants and in host variables.
 */
#ifndef ADABAS_PROGRAM_VALUES_H
#define ADABAS_PROGRAM_VALUES_H

#include "native/translate.h"

/* If the text is a date or time as the field stores it, gives that number. */
extern bool is_stored_moment(const Conversion *conversion, const char *text,
							 AdaBytes *stored);

/*
 * The text for the input function of the conversion's type.  A date of zero is
 * "-infinity" in a search, and NULL if it is to be written.
 */
extern const char *input_text(const Conversion *conversion, const char *text,
							  bool is_written);

extern Datum datum_of_text(Oid type, const char *text);

/* Raises an error if the column's type would round the value, or refuse it. */
extern void check_written_text(const Conversion *conversion, const char *text);

/* Appends a search value to a value buffer, after its length. */
extern void append_search_value(const Conversion *conversion, const char *text,
								AdaBuffer *buffer);

/* An error context callback, whose argument is the value's AdaSqlWord. */
extern void describe_value(void *word);

#endif /* ADABAS_PROGRAM_VALUES_H */
