/*
 * json_record.h
 *	  Records as JSON objects, nested by group.
 */
#ifndef ADABAS_JSON_RECORD_H
#define ADABAS_JSON_RECORD_H

#include "lib/stringinfo.h"

#include "export/export_reader.h"
#include "load/load_options.h"
#include "table/mapping.h"

typedef struct JsonReader JsonReader;

extern JsonReader *json_reader_create(AdaInput *input, const TableMap *map,
									  const LoadOptions *options);

/* Like ada_export_read.  Leaves garbage in the current context. */
extern AdaReadStatus json_read(JsonReader *reader, AdaExportRecord *record,
							   AdaError *error);

/* Puts a record's line before an error's detail. */
extern void json_locate(AdaError *error, const AdaExportRecord *record);

typedef struct JsonStyle
{
	const AdaFdt *fdt;
	const char **keys; /* by AdaField.index; NULL leaves the field out */
	bool with_isn;
	bool long_names;
} JsonStyle;

/* "is_hidden" goes by AdaField.index. */
extern JsonStyle json_style(const TableMap *map, const bool *is_hidden,
							bool with_isn, bool long_names);

/* Appends a line.  Leaves garbage in the current context. */
extern void json_write(const JsonStyle *style, AdaIsn isn,
					   const AdaRecordBuilder *builder, StringInfo out);

#endif /* ADABAS_JSON_RECORD_H */
