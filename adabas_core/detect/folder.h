/*
 * folder.h
 *	  What the files of a folder hold.
 */
#ifndef ADA_FOLDER_H
#define ADA_FOLDER_H

#include "adabas/export.h"
#include "fdt/reading.h"

typedef enum AdaContent
{
	ADA_HOLDS_FDTS,
	ADA_HOLDS_DDMS,
	ADA_HOLDS_EXPORT, /* JSON, or bytes that are no text */
	ADA_HOLDS_TEXT,   /* which can be an export too */
	ADA_HOLDS_NOTHING /* of use to us */
} AdaContent;

typedef struct AdaFolderFile
{
	const char *path;
	AdaBytes stem; /* its name before the first dot */
	AdaContent content;
	AdaBytes bytes;       /* of definitions, unzipped */
	AdaSections sections; /* likewise */
	uint64_t size;
	bool is_used;
} AdaFolderFile;

typedef struct AdaFolderFiles
{
	AdaArena *arena;
	const AdaFolderOptions *options;
	AdaFolderFile *items; /* in order of path */
	int count;
	int capacity;
} AdaFolderFiles;

/* Adds the files of a folder and of all beneath it. */
extern bool ada_folder_survey(AdaFolderFiles *files, const char *path,
							  AdaError *error);

/* Is the file an export of that FDT, in a layout that can be detected? */
extern bool ada_folder_file_fits(const AdaFolderFiles *files,
								 const AdaFolderFile *file,
								 const AdaDefinitionSource *source);

#endif /* ADA_FOLDER_H */
