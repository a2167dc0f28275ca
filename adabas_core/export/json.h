/*
 * json.h
 *	  Records as JSON objects, nested by group.
 */
#ifndef ADA_JSON_H
#define ADA_JSON_H

#include "export/json_text.h"
#include "record/local_time.h"

/* json_key.c: the field as the file defines it. */
extern AdaJsonKey ada_json_key_of_field(const AdaField *field);

/* Only a record's own keys can be columns. */
extern AdaJsonKey ada_json_key_look_up(const AdaFdt *fdt,
									   const AdaJsonOptions *options,
									   const char *name, bool is_in_group);

/* The name under which a field, written as the file defines it, loads back. */
extern const char *ada_json_key_name(const AdaFdt *fdt,
									 const AdaJsonOptions *options,
									 const AdaField *field, AdaError *error);

/* json_time.c: dates and times as text. */
typedef struct AdaJsonTimes
{
	int month_first;   /* in 01/11/1996; or ADA_UNSET */
	AdaTimeZone *zone; /* of TZ values that have no offset; NULL for UTC */
} AdaJsonTimes;

/* Gives the number under the key's mask, and says if the text had an offset.
 */
extern bool ada_json_time_read(const AdaJsonKey *key,
							   const AdaJsonTimes *times, const char *text,
							   AdaInteger *number, bool *has_offset);

/* False if the number is no moment, or none that ISO 8601 can spell. */
extern bool ada_json_time_write(const AdaField *field, AdaInteger number,
								AdaBuffer *out);

/* json_value.c: appends the stored form.  Leaves garbage in "scratch". */
extern bool ada_json_value_read(AdaArena *scratch, const AdaJsonKey *key,
								const AdaJsonTimes *times, const AdaJson *node,
								AdaBuffer *out, AdaError *error);
extern bool ada_json_fail_value(const AdaField *field, const AdaJson *node,
								AdaError *error);

/* If "spelled_out", dates and logical values appear as such, not as numbers.
 */
extern void ada_json_value_write(AdaArena *scratch, const AdaField *field,
								 AdaBytes stored, bool spelled_out,
								 AdaBuffer *out);
extern void ada_json_write_string(AdaBytes text, AdaBuffer *out);

/* json_read.c */
typedef struct AdaJsonReader AdaJsonReader;

extern AdaJsonReader *ada_json_reader_create(AdaArena *arena, AdaInput *input,
											 const AdaFdt *fdt,
											 const AdaLayout *given,
											 const AdaJsonOptions *options,
											 AdaError *error);

/* An error's detail does not say where it is. */
extern AdaReadStatus ada_json_read(AdaJsonReader *reader,
								   AdaExportRecord *record, AdaError *error);

/* json_write.c */
typedef struct AdaJsonStyle
{
	const AdaFdt *fdt;
	const char **keys; /* by AdaField.index; NULL leaves the field out */
	bool with_isn;
	bool long_names;
} AdaJsonStyle;

/* Appends a line.  Leaves garbage in "scratch". */
extern void ada_json_write(AdaArena *scratch, const AdaJsonStyle *style,
						   AdaIsn isn, const AdaRecordBuilder *builder,
						   AdaBuffer *out);

#endif /* ADA_JSON_H */
