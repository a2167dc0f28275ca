/*
 * json_record.h
 *	  Records as JSON objects, nested by group.
 */
#ifndef ADABAS_JSON_RECORD_H
#define ADABAS_JSON_RECORD_H

#include "lib/stringinfo.h"

#include "adabas_core/export/export_reader.h"
#include "fdw/load/load_options.h"

typedef struct JsonReader JsonReader;

extern JsonReader *json_reader_create(AdaInput *input, const AdaFdt *fdt,
									  const LoadOptions *options);

/* Like ada_export_read.  Leaves garbage in the current context. */
extern AdaReadStatus json_read(JsonReader *reader, AdaExportRecord *record,
							   AdaError *error);

/* Puts a record's line before an error's detail. */
extern void json_locate(AdaError *error, const AdaExportRecord *record);

typedef struct JsonStyle
{
	const AdaFdt *fdt;
	const bool *is_hidden; /* by AdaField.index */
	bool with_isn;
	bool long_names;
} JsonStyle;

/* Appends a line.  Leaves garbage in the current context. */
extern void json_write(const JsonStyle *style, AdaIsn isn,
					   const AdaDraft *draft, StringInfo out);

#endif /* ADABAS_JSON_RECORD_H */
