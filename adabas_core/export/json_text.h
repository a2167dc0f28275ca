/*
 * json_text.h
 *	  Cutting a JSON export into the texts of its records.
 *
 * Parsing them is the host's job.  Besides JSON Lines this takes an array of
 * objects, and objects that are spread over several lines; in UTF-8 or UTF-16,
 * with or without a byte order mark.
 */
#ifndef ADA_JSON_TEXT_H
#define ADA_JSON_TEXT_H

#include "adabas/export.h"
#include "export/export_reader.h"

#define ADA_MAX_JSON_LENGTH ((size_t) 256 * 1024 * 1024)

typedef struct AdaJsonSplitter AdaJsonSplitter;

/* Does the input begin like such an export?  Consumes nothing. */
extern bool ada_json_is_next(AdaInput *input);

/* An envelope cannot be told from a record that has a key "Records". */
extern AdaJsonSplitter *ada_json_splitter_create(AdaArena *arena,
												 AdaInput *input,
												 bool knows_envelopes);

/*
 * Fills in a record's place and bytes, which are UTF-8 if the export is
 * Unicode.  Its number is that of its first line.  One that is nested too
 * deeply is bad.
 */
extern AdaReadStatus ada_json_next(AdaJsonSplitter *splitter,
								   AdaExportRecord *record, AdaError *error);

#endif /* ADA_JSON_TEXT_H */
