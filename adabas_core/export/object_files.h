/*
 * object_files.h
 *	  Large objects that ADADCU wrote to files of their own.
 */
#ifndef ADA_OBJECT_FILES_H
#define ADA_OBJECT_FILES_H

#include "export/decoder.h"

typedef struct AdaObjectFiles
{
	AdaReadObject read; /* NULL if the records hold the values themselves */
	void *arg;
	AdaBuffer name;
	AdaBuffer contents;
} AdaObjectFiles;

/* Replaces each name in the record just decoded by what its file holds. */
extern bool ada_object_files_read(AdaObjectFiles *files, AdaDecoder *decoder,
								  AdaError *error);

/* Is this value of a large object likely to be such a name? */
extern bool ada_looks_like_file_name(AdaObjectFiles *files,
									 const AdaField *field, AdaBytes value);

#endif /* ADA_OBJECT_FILES_H */
